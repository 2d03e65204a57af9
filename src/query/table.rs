//! The rows of a table: a batch with targets.

use super::plan::{Question, SearchPlan, SmallTrial};
use super::search::{Searcher, Shortcut};
use super::survey::Call;
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory;
use crate::params::{Batch, Columns, Method, Output, Request, Statistics};
use crate::paths::batch::{RowBuffer, RowSearch};
use crate::paths::routes::Ends;

/// A table that was found as a whole.
pub(super) struct Matrix<K> {
    pub(super) keys: Vec<K>,
    /// In rising order.
    pub(super) sources: Vec<u32>,
    /// From the entry of one source to that of the next, and the same for targets.
    pub(super) strides: (usize, usize),
    pub(super) method: Method,
}

/// Each once, in rising order.
pub(super) fn distinct_sources<K: Key>(request: &Request<K>) -> Result<Vec<Entry<K>>> {
    let mut sources = memory::copy(&request.sources)?;
    sources.sort_unstable_by_key(|source| source.vertex);
    sources.dedup_by_key(|source| source.vertex);
    Ok(sources)
}

/// `None` after a failure that the call itself need not have. A plain search then has the last word.
pub(super) fn unless_unfit<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if [ErrorKind::Overflow, ErrorKind::Memory].contains(&error.kind()) => Ok(None),
        result => result.map(Some),
    }
}

impl<K: Key> Call<'_, K> {
    /// The matrix of a batch that another call makes for itself, within the request's room.
    pub(super) fn whole_table(self, team: &Team, work: &mut Statistics) -> Result<Option<Vec<K>>> {
        let Request { sources, targets, .. } = self.request;
        let width = if targets.is_empty() { self.graph.vertices() } else { targets.len() };
        let (mut facts, len) = (
            self.facts(team, Question::Batch(Batch::Auto), &Output::new()),
            width.saturating_mul(sources.len()),
        );
        let Some(room) = facts.room.checked_sub(len.saturating_mul(size_of::<K>())) else {
            return Ok(None);
        };
        (facts.room, facts.has_distances) = (room, true);
        unless_unfit(memory::zeroed(len).and_then(|mut keys| {
            let search =
                || super::batch::answer(team, self, facts, Output::new().distances(&mut keys));
            work.add(&team.with_fixed_progress(0, sources.len() as u64, search)?);
            Ok(keys)
        }))
    }
}

impl<K: Key> Searcher<'_, K> {
    /// Writes the row, unless it is left to a plain search, which has the last word on overflow.
    pub(super) fn row_by_shortcut(
        &self,
        team: &Team,
        source: Entry<K>,
        row: &mut Columns<K>,
        work: &mut Statistics,
    ) -> Result<bool> {
        let Request { arithmetic, ref targets, .. } = *self.request;
        match (self.shortcut, row.distances.as_deref_mut()) {
            (Some(Shortcut::WholeRows(plan)), _) => {
                let done = unless_unfit(self.whole_row(team, plan, source, row))?;
                Ok(done.map(|done| work.add(&done)).is_some())
            }
            (Some(Shortcut::Buckets(table)), Some(distances)) => {
                table.row(team, source.vertex, arithmetic, distances, work)
            }
            (Some(Shortcut::Matrix(matrix)), Some(distances)) => {
                let first =
                    matrix.sources.partition_point(|&it| it < source.vertex) * matrix.strides.0;
                let found = matrix.keys[first..].iter().step_by(matrix.strides.1);
                distances.iter_mut().zip(found).for_each(|(slot, &key)| *slot = key);
                work.method = matrix.method;
                Ok(true)
            }
            (Some(Shortcut::Pairs(router)), Some(distances)) => {
                for (slot, &target) in distances.iter_mut().zip(targets) {
                    team.report(0, 0)?;
                    let ends = Ends { source: source.vertex, target };
                    match router.pair(team, ends, arithmetic, None, work)? {
                        Some(distance) => *slot = distance,
                        None => return Ok(false),
                    }
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn whole_row(
        &self,
        team: &Team,
        plan: SearchPlan,
        source: Entry<K>,
        row: &mut Columns<K>,
    ) -> Result<Statistics> {
        // The plan for a search with targets may stop at the last. Any other needs to have none.
        let everywhere = &Request { sources: Vec::new(), targets: Vec::new(), ..*self.request };
        let request = if plan == self.plan { self.request } else { everywhere };
        let mut buffer = team.scratch::<RowBuffer<K>>()?;
        let mut whole = buffer.columns(row.wanted(), self.graph.vertices())?;
        let searcher =
            Searcher { plan, small: SmallTrial { budget: 0, ..self.small }, ..self.asked(request) };
        let work = searcher.dense(team, &[source], whole.reborrow(), &mut Vec::new())?;
        row.gather(&whole, &self.request.targets);
        team.keep_scratch(buffer);
        Ok(work)
    }
}
