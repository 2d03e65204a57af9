//! A list of pairs. Those that share an end form a table, if that is cheaper than each by itself.

use super::plan::{self, TableMethod};
use super::search::Searcher;
use super::table::tabulate;
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::handle::Graph;
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Columns, Request, Statistics};
use crate::paths::batch::RowSearch;
use crate::paths::routes::{Costs, Router};

/// A list is one table if it asks for one in this many of that table's entries.
const FILLED: usize = 4;
/// The fewest pairs with one end that are worth the trials of what a table would cost.
const LEAST_SHARED: usize = 3;

#[derive(Clone, Copy)]
struct Pair {
    ends: [u32; 2],
    /// In the caller's list.
    place: usize,
    /// Which end it shares with more pairs, and with how many.
    shared: (usize, usize),
}

/// Pairs in the order of their ends, which are all one unless they form a table.
struct Job<'a> {
    pairs: &'a [Pair],
    is_table: bool,
}

struct List<'a, K: Key> {
    graph: &'a Graph<'a>,
    request: &'a Request<'a, K>,
    router: Option<&'a Router<'a>>,
    costs: Option<Costs>,
    distances: &'a [K::Cell],
}

/// The distance from each of the request's sources to the target beside it.
pub(super) fn answer<K: Key>(
    team: &Team,
    graph: &Graph,
    request: &Request<K>,
    distances: &mut [K],
) -> Result<Statistics> {
    let ends = |place: usize| [request.sources[place].vertex, request.targets[place]];
    team.report(0, distances.len() as u64)?;
    let router = plan::router_for_pairs(team, graph, request, false)?;
    let pairs = (0..distances.len()).map(|place| Pair { ends: ends(place), place, shared: (0, 0) });
    let mut pairs = memory::collect(pairs)?;
    let [sources, targets] = group(&mut pairs, router.is_some());
    let is_shared = pairs.iter().any(|pair| pair.shared.1 >= LEAST_SHARED);
    let costs = router.as_ref().filter(|_| is_shared);
    let costs = costs.map(|router| router.costs(team, (pairs.len(), ends), sources)).transpose()?;
    let distances = as_cells(distances);
    let list = List { graph, request, router: router.as_ref(), costs, distances };

    let is_grid = sources.saturating_mul(targets) <= FILLED * pairs.len();
    if is_grid && matches!(list.cheapest([sources, targets], pairs.len()), TableMethod::Buckets(_))
    {
        pairs.sort_unstable_by_key(|pair| pair.ends);
        return list.table(team, &pairs);
    }
    let jobs = list.jobs(&pairs)?;
    // A job that is a whole thread's share of the list gets all threads.
    let is_large =
        |job: &&Job| job.pairs.len() * team.workers().min(2 * jobs.len()) > pairs.len() * 3 / 2;
    let mut work = Statistics::default();
    jobs.iter().filter(is_large).try_for_each(|job| list.run(team, job, &mut work))?;
    let small = memory::collect(jobs.iter().filter(|job| !is_large(job)))?;
    let each = team.jobs(small.len(), list.bytes_per_job(), |team, index, work| {
        list.run(team, small[index], work)
    })?;
    each.iter().filter(|done| **done != Statistics::default()).for_each(|done| work.add(done));
    Ok(work)
}

/// Sorts the pairs by the end that each shares with more others, which is the source unless
/// `either` may be. Returns how many sources and targets there are.
fn group(pairs: &mut [Pair], either: bool) -> [usize; 2] {
    let distinct = [0, 1].map(|end| {
        pairs.sort_unstable_by_key(|pair| pair.ends[end]);
        let runs = pairs.chunk_by_mut(|left, right| left.ends[end] == right.ends[end]);
        let share = |run: &mut [Pair]| {
            let len = run.len();
            let gain = run.iter_mut().filter(|pair| len > pair.shared.1 && (end == 0 || either));
            gain.for_each(|pair| pair.shared = (end, len));
        };
        runs.map(share).count()
    });
    pairs.sort_unstable_by_key(|pair| (pair.group(), pair.ends));
    distinct
}

impl Pair {
    fn group(&self) -> (usize, u32) {
        (self.shared.0, self.ends[self.shared.0])
    }
}

impl<K: Key> List<'_, K> {
    fn bytes_per_job(&self) -> usize {
        4 * size_of::<K>() * self.graph.vertices()
    }

    fn cheapest(&self, shape: [usize; 2], pairs: usize) -> TableMethod {
        match (self.router, self.costs) {
            (Some(_), None) => TableMethod::Pairs,
            _ => plan::cheapest_table(self.graph, self.request, self.costs, shape, pairs).0,
        }
    }

    fn jobs<'p>(&self, pairs: &'p [Pair]) -> Result<Vec<Job<'p>>> {
        let mut jobs = Vec::new();
        for pairs in pairs.chunk_by(|left, right| left.group() == right.group()) {
            let mut distinct = pairs.chunk_by(|left, right| left.ends == right.ends);
            let (len, shares_source) = (distinct.clone().count(), pairs[0].shared.0 == 0);
            let is_table = match self.cheapest(if shares_source { [1, len] } else { [len, 1] }, len)
            {
                TableMethod::Pairs => false,
                TableMethod::Buckets(_) => true,
                _ => shares_source,
            };
            match is_table {
                true => jobs.try_push(Job { pairs, is_table })?,
                false => distinct.try_for_each(|pairs| jobs.try_push(Job { pairs, is_table }))?,
            }
        }
        Ok(jobs)
    }

    fn run(&self, team: &Team, job: &Job, work: &mut Statistics) -> Result<()> {
        match job.is_table {
            true => self.table(team, job.pairs).map(|done| work.add(&done)),
            false => self.same_pairs(team, job.pairs, work),
        }
    }

    fn same_pairs(&self, team: &Team, pairs: &[Pair], work: &mut Statistics) -> Result<()> {
        let (ends, arithmetic) = (pairs[0].ends, self.request.arithmetic);
        let found = self.router.map(|router| router.pair(team, ends, arithmetic, None, work));
        let distance = match found.transpose()?.flatten() {
            Some(distance) => distance,
            None => super::route::forward(team, self.graph, self.request, ends, None, work)?,
        };
        pairs.iter().for_each(|pair| K::store(&self.distances[pair.place], distance));
        Ok(())
    }

    /// The pairs are in the order of their ends.
    fn table(&self, team: &Team, pairs: &[Pair]) -> Result<Statistics> {
        let rows = memory::collect(pairs.chunk_by(|left, right| left.ends[0] == right.ends[0]))?;
        let sources = rows.iter().map(|row| Entry { vertex: row[0].ends[0], key: K::ZERO });
        let mut targets = memory::collect(pairs.iter().map(|pair| pair.ends[1]))?;
        targets.sort_unstable();
        targets.dedup();
        let request = &Request { sources: memory::collect(sources)?, targets, ..*self.request };
        let method = plan::choose_table(team, self.graph, request, self.costs)?;
        let searcher = Searcher::new(self.graph, request);
        tabulate(team, searcher, (method, self.router), |tabulator| {
            let row = |team: &Team, index: usize, work: &mut Statistics| {
                self.row(team, (tabulator, request), rows[index], work)
            };
            let mut work = Statistics::default();
            match rows.len() {
                1 => row(team, 0, &mut work)?,
                len => {
                    team.jobs(len, self.bytes_per_job(), row)?.iter().for_each(|it| work.add(it))
                }
            }
            Ok(work)
        })
    }

    /// The pairs of one source, from its row of a table.
    fn row(
        &self,
        team: &Team,
        (table, request): (&dyn RowSearch<K>, &Request<K>),
        pairs: &[Pair],
        work: &mut Statistics,
    ) -> Result<()> {
        let (source, targets) =
            (Entry { vertex: pairs[0].ends[0], key: K::ZERO }, &request.targets);
        let mut found = memory::filled(targets.len(), K::ZERO)?;
        let row = Columns { distances: Some(&mut found[..]), ..Columns::default() };
        match table.table_row(team, (source, targets), row, &mut Vec::new()) {
            // Only a pair that was asked about may overflow.
            Err(error) if error.kind() == ErrorKind::Overflow && request.sources.len() > 1 => {
                let mut distinct = pairs.chunk_by(|left, right| left.ends == right.ends);
                return distinct.try_for_each(|pairs| self.same_pairs(team, pairs, work));
            }
            result => work.add(&result?),
        }
        for pair in pairs {
            let column = targets.partition_point(|&target| target < pair.ends[1]);
            K::store(&self.distances[pair.place], found[column]);
        }
        Ok(())
    }
}
