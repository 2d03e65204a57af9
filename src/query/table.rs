//! The rows of a table: a batch with targets.

use super::plan::{Approach, SearchPlan};
use super::search::{Searcher, Shortcut};
use super::survey::Call;
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::{Columns, Request, Statistics};
use crate::paths::batch::{RowBuffer, RowSearch};
use crate::paths::routes::{Ends, Table};

/// Lends `rows` what finds the rows by this approach, and adds the work of getting ready to theirs.
pub(super) fn tabulate<K: Key>(
    team: &Team,
    searcher: Searcher<K>,
    approach: Approach,
    rows: impl FnOnce(&Searcher<K>) -> Result<Statistics>,
) -> Result<Statistics> {
    let Searcher { graph, request, .. } = searcher;
    let router = |network| Call { graph, request }.router(network);
    match approach {
        Approach::WholeRows(plan) => {
            rows(&Searcher { shortcut: Some(Shortcut::WholeRows(plan)), ..searcher })
        }
        Approach::Pairs(network) => {
            rows(&Searcher { shortcut: Some(Shortcut::Pairs(&router(network)?)), ..searcher })
        }
        Approach::Buckets(network, sizes) => {
            let (router, mut work) = (router(network)?, Statistics::default());
            let table = Table::new(team, &router, &request.targets, sizes, &mut work)?;
            work.add(&rows(&Searcher { shortcut: Some(Shortcut::Buckets(&table)), ..searcher })?);
            table.recycle(team);
            Ok(work)
        }
        _ => rows(&searcher),
    }
}

impl<K: Key> Searcher<'_, K> {
    /// `None` if the row is left to a plain search, which has the last word on overflow.
    pub(super) fn row_by_shortcut(
        &self,
        team: &Team,
        source: Entry<K>,
        row: &mut Columns<K>,
    ) -> Result<Option<Statistics>> {
        let Request { arithmetic, ref targets, .. } = *self.request;
        let mut work = Statistics::default();
        match (self.shortcut, row.distances.as_deref_mut()) {
            (Some(Shortcut::WholeRows(plan)), _) => match self.whole_row(team, plan, source, row) {
                Err(error) if error.kind() == ErrorKind::Overflow => Ok(None),
                result => result.map(Some),
            },
            (Some(Shortcut::Buckets(table)), Some(distances)) => Ok(table
                .row(team, source.vertex, arithmetic, distances, &mut work)?
                .then_some(work)),
            (Some(Shortcut::Pairs(router)), Some(distances)) => {
                for (slot, &target) in distances.iter_mut().zip(targets) {
                    team.report(0, 0)?;
                    let ends = Ends { source: source.vertex, target };
                    match router.pair(team, ends, arithmetic, None, &mut work)? {
                        Some(distance) => *slot = distance,
                        None => return Ok(None),
                    }
                }
                Ok(Some(work))
            }
            _ => Ok(None),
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
        let searcher = Searcher { request, plan, ..*self };
        let work = searcher.dense(team, &[source], whole.reborrow(), &mut Vec::new())?;
        row.gather(&whole, &self.request.targets);
        team.keep_scratch(buffer);
        Ok(work)
    }
}
