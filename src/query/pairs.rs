//! A list of pairs. Those that share an end form a table, if that is cheaper than each by itself.

use super::plan::{self, Approach, Facts, Question};
use super::search::Searcher;
use super::survey::Call;
use super::table::tabulate;
use crate::context::{Team, affordable};
use crate::error::{ErrorKind, Result};
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Batch, Columns, Output, Request, Statistics};
use crate::paths::batch::RowSearch;
use crate::paths::routes::{Ends, Router};

#[derive(Clone, Copy)]
struct Pair {
    ends: Ends,
    /// In the caller's list.
    place: usize,
    /// How many pairs have its source, and its target.
    shares: [usize; 2],
}

/// Pairs in the order of their ends, which are all one unless they form a table.
struct Job<'a> {
    pairs: &'a [Pair],
    is_table: bool,
}

struct List<'a, K: Key> {
    searcher: Searcher<'a, K>,
    facts: Facts<'a>,
    router: Option<Router<'a>>,
    distances: &'a [K::Cell],
}

/// The distance from each of the request's sources to the target beside it.
pub(super) fn answer<K: Key>(
    team: &Team,
    call: Call<K>,
    distances: &mut [K],
) -> Result<Statistics> {
    team.report(0, distances.len() as u64)?;
    let ends = call.request.sources.iter().zip(&call.request.targets).enumerate();
    let mut pairs = memory::collect(ends.map(|(place, (source, &target))| Pair {
        ends: Ends { source: source.vertex, target },
        place,
        shares: [0; 2],
    }))?;
    let mut facts = call.facts(team, Question::Pairs, &Output::new());
    [facts.sources, facts.targets] = count_shares(&mut pairs);
    facts.pairs = pairs.len();
    facts.most_with_one_end = pairs.iter().flat_map(|pair| pair.shares).max().unwrap_or(0);
    let plan = call.plan(team, &mut facts)?;
    let (searcher, router) = (Searcher::new(call, plan.search), call.pair_router(plan.approach)?);
    let list = List { searcher, facts, router, distances: as_cells(distances) };
    if let Approach::Buckets(..) = plan.approach {
        pairs.sort_unstable_by_key(|pair| pair.ends);
        return list.table(team, &pairs);
    }
    let len = pairs.len();
    let jobs = list.jobs(&mut pairs, plan.approach)?;
    // A job that is a whole thread's share of the list gets all threads.
    let is_large = |job: &&Job| job.pairs.len() * team.workers().min(2 * jobs.len()) > len * 3 / 2;
    let mut work = Statistics::default();
    jobs.iter().filter(is_large).try_for_each(|job| list.run(team, job, &mut work))?;
    let small = memory::collect(jobs.iter().filter(|job| !is_large(job)))?;
    let each = team.jobs(small.len(), list.most_jobs(), |team, index, work| {
        list.run(team, small[index], work)
    })?;
    each.iter().filter(|done| **done != Statistics::default()).for_each(|done| work.add(done));
    Ok(work)
}

/// Fills in the shares, and returns how many sources and targets there are.
fn count_shares(pairs: &mut [Pair]) -> [usize; 2] {
    [0, 1].map(|end| {
        let vertex = |pair: &Pair| [pair.ends.source, pair.ends.target][end];
        pairs.sort_unstable_by_key(vertex);
        let share =
            |run: &mut [Pair]| (0..run.len()).for_each(|at| run[at].shares[end] = run.len());
        pairs.chunk_by_mut(|left, right| vertex(left) == vertex(right)).map(share).count()
    })
}

impl<K: Key> List<'_, K> {
    fn most_jobs(&self) -> usize {
        affordable(4 * size_of::<K>() * self.facts.vertices)
    }

    /// Groups the pairs by the end that each shares with more others; with no router, by the source.
    fn jobs<'p>(&self, pairs: &'p mut [Pair], approach: Approach) -> Result<Vec<Job<'p>>> {
        let group = |pair: &Pair| match pair.shares[1] > pair.shares[0] && self.router.is_some() {
            true => (true, pair.ends.target),
            false => (false, pair.ends.source),
        };
        pairs.sort_unstable_by_key(|pair| (group(pair), pair.ends));
        let mut jobs = Vec::new();
        for pairs in pairs.chunk_by(|left, right| group(left) == group(right)) {
            let mut distinct = pairs.chunk_by(|left, right| left.ends == right.ends);
            let (len, shares_target) = (distinct.clone().count(), group(&pairs[0]).0);
            let (sources, targets) = if shares_target { (len, 1) } else { (1, len) };
            match plan::is_table(&Facts { sources, targets, ..self.facts }, approach) {
                true => jobs.try_push(Job { pairs, is_table: true })?,
                false => {
                    distinct.try_for_each(|pairs| jobs.try_push(Job { pairs, is_table: false }))?
                }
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
        let distance = self.searcher.pair(team, self.router.as_ref(), pairs[0].ends, None, work)?;
        pairs.iter().for_each(|pair| K::store(&self.distances[pair.place], distance));
        Ok(())
    }

    /// The pairs are in the order of their ends.
    fn table(&self, team: &Team, pairs: &[Pair]) -> Result<Statistics> {
        let rows =
            memory::collect(pairs.chunk_by(|left, right| left.ends.source == right.ends.source))?;
        let sources = rows.iter().map(|row| Entry { vertex: row[0].ends.source, key: K::ZERO });
        let mut targets = memory::collect(pairs.iter().map(|pair| pair.ends.target))?;
        targets.sort_unstable();
        targets.dedup();
        let request =
            &Request { sources: memory::collect(sources)?, targets, ..*self.searcher.request };
        let call = Call { graph: self.searcher.graph, request };
        let mut facts = call.facts(team, Question::Batch(Batch::Within), &Output::new());
        facts.trials.costs = self.facts.trials.costs;
        let plan = call.plan(team, &mut facts)?;
        tabulate(team, Searcher::new(call, plan.search), plan.approach, |table| {
            let row = |team: &Team, index: usize, work: &mut Statistics| {
                self.row(team, table, rows[index], work)
            };
            let mut work = Statistics::default();
            match rows.len() {
                1 => row(team, 0, &mut work)?,
                len => team.jobs(len, self.most_jobs(), row)?.iter().for_each(|it| work.add(it)),
            }
            Ok(work)
        })
    }

    /// The pairs of one source, from its row of a table.
    fn row(
        &self,
        team: &Team,
        table: &Searcher<K>,
        pairs: &[Pair],
        work: &mut Statistics,
    ) -> Result<()> {
        let Request { sources, targets, .. } = table.request;
        let mut found = memory::filled(targets.len(), K::ZERO)?;
        let row = Columns { distances: Some(&mut found[..]), ..Columns::default() };
        let source = Entry { vertex: pairs[0].ends.source, key: K::ZERO };
        match table.table_row(team, source, row, &mut Vec::new()) {
            // Only a pair that was asked about may overflow.
            Err(error) if error.kind() == ErrorKind::Overflow && sources.len() > 1 => {
                let mut distinct = pairs.chunk_by(|left, right| left.ends == right.ends);
                return distinct.try_for_each(|pairs| self.same_pairs(team, pairs, work));
            }
            result => work.add(&result?),
        }
        for pair in pairs {
            let column = targets.partition_point(|&target| target < pair.ends.target);
            K::store(&self.distances[pair.place], found[column]);
        }
        Ok(())
    }
}
