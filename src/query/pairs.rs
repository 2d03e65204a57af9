//! A list of pairs. Those that share an end form a table, if that is cheaper than each by itself.

use std::collections::HashMap;
use std::ops::ControlFlow;

use foldhash::fast::FixedState;

use super::plan::{self, Approach, Facts, Question};
use super::reweighted;
use super::search::Searcher;
use super::survey::Call;
use super::tasks::Next;
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::params::{Batch, Output, Request, Row, RowContents, Statistics};
use crate::paths::routes::{Ends, Router};

/// The pairs that one thread tries in a row, before any plan.
const SMALL_PIECE: usize = 1 << 9;

#[derive(Clone, Copy)]
struct Pair {
    ends: Ends,
    /// In the caller's list.
    place: usize,
    /// Whether it is grouped with the pairs of its target, and not those of its source.
    by_target: bool,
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
    let (Request { sources, targets, .. }, mut work) = (call.request, Statistics::default());
    let ends = |place: usize| Ends { source: sources[place].vertex, target: targets[place] };
    if let [distance] = distances {
        *distance = call.one_pair(team, Question::Pairs, ends(0), None, &mut work)?;
        return Ok(work);
    }
    let mut facts = call.facts(team, Question::Pairs, &Output::new());
    if facts.signed
        && call.plan(team, &mut facts)?.approach == Approach::Reweighted
        && let Some(weights) = reweighted::find(team, call, &mut facts, &mut work)?
        && reweighted::pairs(team, call, &facts, &weights, distances, &mut work)?
    {
        return Ok(work);
    }
    let distances = as_cells(distances);
    let (trial, pieces) = (plan::small_trial(&facts), distances.len().div_ceil(SMALL_PIECE));
    let tried =
        team.jobs(pieces, facts.at_once(), |team, piece, (left, work): &mut (Vec<_>, _)| {
            for place in (piece * SMALL_PIECE..distances.len()).take(SMALL_PIECE) {
                match call.small_pair(team, trial, ends(place), None, work)? {
                    Some(distance) => K::store(&distances[place], distance),
                    None => left.try_push(Pair { ends: ends(place), place, by_target: false })?,
                }
            }
            Ok(())
        })?;
    tried.iter().for_each(|it| work.add(&it.1));
    let mut left = memory::collect(tried.into_iter().flat_map(|it| it.0))?;
    if !left.is_empty() {
        let counts = choose_groups(&mut left)?;
        let request = &Request {
            sources: memory::collect(
                left.iter().map(|it| Entry { vertex: it.ends.source, key: K::ZERO }),
            )?,
            targets: memory::collect(left.iter().map(|it| it.ends.target))?,
            ..*call.request
        };
        work.add(&large(team, Call { request, ..call }, &mut left, counts, distances)?);
    }
    Ok(work)
}

/// The pairs that are not small, which are the request's. `counts` are those of their sources and targets.
fn large<K: Key>(
    team: &Team,
    call: Call<K>,
    pairs: &mut [Pair],
    counts: [usize; 2],
    distances: &[K::Cell],
) -> Result<Statistics> {
    let mut facts = call.facts(team, Question::Pairs, &Output::new());
    [facts.sources, facts.targets] = counts;
    let plan = match call.plan_or_prepare(team, &mut facts)? {
        Next::Run(plan) => plan,
        Next::Again(ready) => return large(team, ready.call(call), pairs, counts, distances),
    };
    let (searcher, router) =
        (Searcher::new(call, &facts, plan.search), call.pair_router(plan.approach)?);
    let list = List { searcher, facts, router, distances };
    if !matches!(plan.approach, Approach::Searches | Approach::Reweighted | Approach::Pairs(_)) {
        return list.table(team, pairs, facts.room);
    }
    let len = pairs.len();
    let jobs = list.jobs(pairs, plan.approach)?;
    // A job that is a whole thread's share of the list gets all threads.
    let is_large = |job: &&Job| job.pairs.len() * team.workers().min(2 * jobs.len()) > len * 3 / 2;
    let mut work = Statistics::default();
    jobs.iter().filter(is_large).try_for_each(|job| list.run(team, job, facts.room, &mut work))?;
    let small = memory::collect(jobs.iter().filter(|job| !is_large(job)))?;
    let each = team.jobs(small.len(), facts.at_once(), |team, index, work| {
        list.run(team, small[index], facts.spare_room() / facts.at_once(), work)
    })?;
    each.iter().filter(|done| **done != Statistics::default()).for_each(|done| work.add(done));
    Ok(work)
}

/// Groups each pair by the end that it shares with more others, and leaves them in the order of their ends. Returns
/// how many sources and targets there are.
fn choose_groups(pairs: &mut [Pair]) -> Result<[usize; 2]> {
    pairs.sort_unstable_by_key(|pair| pair.ends.key());
    let mut shares = HashMap::with_hasher(FixedState::default());
    shares.try_reserve(pairs.len())?;
    pairs.iter().for_each(|pair| *shares.entry(pair.ends.target).or_insert(0) += 1);
    let choose = |row: &mut [Pair]| {
        let len = row.len();
        row.iter_mut().for_each(|pair| pair.by_target = shares[&pair.ends.target] > len);
    };
    let sources =
        pairs.chunk_by_mut(|left, right| left.ends.source == right.ends.source).map(choose).count();
    Ok([sources, shares.len()])
}

impl<K: Key> List<'_, K> {
    /// With no router, all pairs are grouped by their source.
    fn jobs<'p>(&self, pairs: &'p mut [Pair], approach: Approach) -> Result<Vec<Job<'p>>> {
        let group = |pair: &Pair| match pair.by_target && self.router.is_some() {
            true => (true, pair.ends.target),
            false => (false, pair.ends.source),
        };
        pairs.sort_unstable_by_key(|pair| (group(pair), pair.ends.key()));
        let mut jobs = Vec::new();
        for pairs in pairs.chunk_by(|left, right| group(left) == group(right)) {
            let mut distinct = pairs.chunk_by(|left, right| left.ends == right.ends);
            let (len, shares_target) = (distinct.clone().count(), group(&pairs[0]).0);
            let (sources, targets) = if shares_target { (len, 1) } else { (1, len) };
            match plan::is_table(&Facts { sources, targets, pairs: len, ..self.facts }, approach) {
                true => jobs.try_push(Job { pairs, is_table: true })?,
                false => {
                    distinct.try_for_each(|pairs| jobs.try_push(Job { pairs, is_table: false }))?
                }
            }
        }
        Ok(jobs)
    }

    fn run(&self, team: &Team, job: &Job, room: usize, work: &mut Statistics) -> Result<()> {
        match job.is_table {
            true => self.table(team, job.pairs, room).map(|done| work.add(&done)),
            false => self.same_pairs(team, job.pairs, work),
        }
    }

    fn same_pairs(&self, team: &Team, pairs: &[Pair], work: &mut Statistics) -> Result<()> {
        let (searcher, ends) = (&self.searcher, pairs[0].ends);
        let distance =
            match searcher.small_pair(team, plan::thin_trial(&self.facts), ends, None, work)? {
                Some(distance) => distance,
                None => searcher.pair(team, self.router.as_ref(), ends, None, work)?,
            };
        pairs.iter().for_each(|pair| K::store(&self.distances[pair.place], distance));
        Ok(())
    }

    /// The pairs are in the order of their ends.
    fn table(&self, team: &Team, pairs: &[Pair], room: usize) -> Result<Statistics> {
        let rows =
            memory::collect(pairs.chunk_by(|left, right| left.ends.source == right.ends.source))?;
        let sources = rows.iter().map(|row| Entry { vertex: row[0].ends.source, key: K::ZERO });
        let mut targets = memory::collect(pairs.iter().map(|pair| pair.ends.target))?;
        targets.sort_unstable();
        targets.dedup();
        let request =
            &Request { sources: memory::collect(sources)?, targets, ..*self.searcher.request };
        let call = Call { request, ..self.searcher.call };
        let mut done = 0;
        let mut pick = |row: &Row<K>| {
            for pair in rows[row.index] {
                let column = request.targets.partition_point(|&target| target < pair.ends.target);
                K::store(&self.distances[pair.place], row.distances[column]);
            }
            done += 1;
            ControlFlow::Continue(())
        };
        let output = Output::new().rows(RowContents::new(), &mut pick);
        let mut facts = call.facts(team, Question::Batch(Batch::Auto), &output);
        (facts.trials, facts.room, facts.may_prepare) = (self.facts.trials, room, false);
        match super::batch::answer(team, call, facts, output) {
            // Only a pair that was asked about may overflow.
            Err(error) if error.kind() == ErrorKind::Overflow && rows.len() > 1 => {
                let mut work = Statistics::default();
                rows[done..]
                    .iter()
                    .try_for_each(|row| self.table(team, row, room).map(|done| work.add(&done)))?;
                Ok(work)
            }
            result => result,
        }
    }
}
