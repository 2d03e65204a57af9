//! The rows of a table: a batch with targets.

use super::plan::{self, TableMethod};
use super::search::Searcher;
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::{self, at_least};
use crate::params::{Columns, NONE, Request, Statistics, Wanted};
use crate::paths::batch::{Read, RowSearch};
use crate::paths::routes::{Router, Table};

/// What is ready for the rows.
enum Ready<'a> {
    Nothing,
    WholeRows,
    Pairs(&'a Router<'a>),
    Buckets(Table<'a>),
}

pub(super) struct Tabulator<'a, K> {
    searcher: Searcher<'a, K>,
    ready: Ready<'a>,
}

/// Room for a whole row, which a context keeps for the next.
#[derive(Default)]
struct WholeRow<K> {
    distances: Vec<K>,
    ids: [Vec<u64>; 2],
}

/// Lends `rows` what finds the rows by `method`, and adds the work of getting ready to theirs.
pub(super) fn tabulate<K: Key>(
    team: &Team,
    searcher: Searcher<K>,
    (method, router): (TableMethod, Option<&Router>),
    rows: impl FnOnce(&Tabulator<K>) -> Result<Statistics>,
) -> Result<Statistics> {
    let (targets, mut work) = (&searcher.request.targets, Statistics::default());
    let ready = match (method, router) {
        (TableMethod::WholeRows, _) => Ready::WholeRows,
        (TableMethod::Pairs, Some(router)) => Ready::Pairs(router),
        (TableMethod::Buckets(sizes), Some(router)) => {
            Ready::Buckets(Table::new(team, router, targets, sizes, &mut work)?)
        }
        _ => Ready::Nothing,
    };
    let tabulator = Tabulator { searcher, ready };
    work.add(&rows(&tabulator)?);
    if let Ready::Buckets(table) = tabulator.ready {
        table.recycle(team);
    }
    Ok(work)
}

impl<K: Key> Tabulator<'_, K> {
    /// `None` if the row is left to a plain search, which has the last word on overflow.
    fn shortcut(
        &self,
        team: &Team,
        source: Entry<K>,
        row: &mut Columns<K>,
    ) -> Result<Option<Statistics>> {
        let Request { arithmetic, ref targets, .. } = *self.searcher.request;
        let mut work = Statistics::default();
        match (&self.ready, row.distances.as_deref_mut()) {
            (Ready::WholeRows, _) => match self.whole_row(team, source, row) {
                Err(error) if error.kind() == ErrorKind::Overflow => Ok(None),
                result => result.map(Some),
            },
            (Ready::Buckets(table), Some(distances)) => Ok(table
                .row(team, source.vertex, arithmetic, distances, &mut work)?
                .then_some(work)),
            (Ready::Pairs(router), Some(distances)) => {
                for (slot, &target) in distances.iter_mut().zip(targets) {
                    team.report(0, 0)?;
                    match router.pair(team, [source.vertex, target], arithmetic, None, &mut work)? {
                        Some(distance) => *slot = distance,
                        None => return Ok(None),
                    }
                }
                Ok(Some(work))
            }
            _ => Ok(None),
        }
    }

    fn whole_row(&self, team: &Team, source: Entry<K>, row: &mut Columns<K>) -> Result<Statistics> {
        let Searcher { graph, request, .. } = self.searcher;
        // A method such as a sweep needs a search with no targets. Any other may stop at the last.
        let everywhere = &Request { sources: Vec::new(), targets: Vec::new(), ..*request };
        let is_faster = plan::choose(team, graph, everywhere) != plan::choose(team, graph, request);
        let mut room =
            team.take_scratch().map_or_else(|| memory::boxed(WholeRow::default()), Ok)?;
        let (WholeRow { distances, ids: [parents, arcs] }, len) = (&mut *room, graph.vertices());
        let [wants_parents, wants_arcs, _] = row.wanted();
        let mut whole = Columns {
            distances: Some(at_least(distances, len, K::ZERO)?),
            parents: wants_parents.then(|| at_least(parents, len, NONE)).transpose()?,
            arcs: wants_arcs.then(|| at_least(arcs, len, NONE)).transpose()?,
            nearest: None,
        };
        let searcher = Searcher::new(graph, if is_faster { everywhere } else { request });
        let work = searcher.dense(team, &[source], whole.reborrow(), &mut Vec::new())?;
        row.gather(&whole, &request.targets);
        team.keep_scratch(room);
        Ok(work)
    }
}

impl<K: Key> RowSearch<K> for Tabulator<'_, K> {
    fn dense(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        columns: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        self.searcher.dense(team, sources, columns, cycle)
    }

    fn listed(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        wanted: Wanted,
        cycle: &mut Vec<u64>,
        read: Read<K>,
    ) -> Result<Statistics> {
        self.searcher.listed(team, sources, wanted, cycle, read)
    }

    fn table_row(
        &self,
        team: &Team,
        (source, targets): (Entry<K>, &[u32]),
        mut row: Columns<K>,
        cycle: &mut Vec<u64>,
    ) -> Result<Statistics> {
        match self.shortcut(team, source, &mut row)? {
            Some(work) => Ok(work),
            None => self.searcher.table_row(team, (source, targets), row, cycle),
        }
    }
}
