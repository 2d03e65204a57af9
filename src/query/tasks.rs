//! Asks the planner, and does the tasks that it names.

use std::sync::atomic::Ordering::Relaxed;

use super::plan::{self, Approach, Entering, Facts, Network, Plan, Question, SmallTrial, Task};
use super::small::Ask;
use super::survey::{Call, entering_of};
use crate::allowance::{self, Mark};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::spread;
use crate::handle::Graph;
use crate::index::Reductions;
use crate::key::Key;
use crate::memory;
use crate::params::{Request, Statistics, Wanted};
use crate::paths::batch::is_small_world;
use crate::paths::routes::{Costs, Ends, plain_cost};

/// What follows planning.
pub(super) enum Next<'a, K> {
    Run(Plan),
    Again(Box<Ready<'a, K>>),
}

/// A graph that was prepared for one call, and the request with the room that this leaves.
pub(super) struct Ready<'a, K> {
    graph: Graph<'a>,
    request: Request<'a, K>,
}

impl<K> Ready<'_, K> {
    pub(super) fn call<'c>(&'c self, before: Call<'c, K>) -> Call<'c, K> {
        Call { graph: &self.graph, request: &self.request, ..before }
    }
}

/// A trial of plain searches takes one source in so many for each thread, and at most so many.
const SOURCES_PER_TRIAL: usize = 16;
const MOST_TRIALS: usize = 32;

impl<'a, K: Key> Call<'a, K> {
    /// Asks the planner until it has all the facts that it needs.
    pub(super) fn plan(self, team: &Team, facts: &mut Facts) -> Result<Plan> {
        loop {
            match plan::plan(facts) {
                Ok(plan) => return Ok(plan),
                Err(task) => team
                    .with_fixed_progress(0, facts.sources as u64, || self.run(team, task, facts))?,
            }
        }
    }

    /// As [`Self::plan`], and prepares the graph if that is the plan and there is room.
    pub(super) fn plan_or_prepare(self, team: &Team, facts: &mut Facts) -> Result<Next<'a, K>> {
        let (Self { graph, request, .. }, plan) = (self, self.plan(team, facts)?);
        let Approach::Prepared(searches) = plan.approach else { return Ok(Next::Run(plan)) };
        let reductions = Reductions::for_one_call(
            &graph.csr,
            request.arithmetic.ty(),
            facts.targets > 0,
            searches,
        );
        let reductions = if facts.has_cutoff { reductions.only_pruning() } else { reductions };
        let prepare = || graph.prepared_for_a_call(team, reductions);
        let prepared = facts.buy(team, prepare)?;
        let Some(graph) = prepared else {
            facts.may_prepare = false;
            return self.plan(team, facts).map(Next::Run);
        };
        let request =
            Request { settings: request.settings.with_room(facts.room), ..request.try_clone()? };
        Ok(Next::Again(memory::boxed(Ready { graph, request })?))
    }

    fn run(self, team: &Team, task: Task, facts: &mut Facts) -> Result<()> {
        let (csr, Request { sources, targets, .. }) = (&self.graph.csr, self.request);
        let is_table = matches!(facts.question, Question::Batch(_));
        match task {
            Task::ProveSymmetry(network) => _ = self.searched(network).is_symmetric(team)?,
            Task::BuildEntering(network) => {
                let graph = self.searched(network);
                let (held, build) = (graph.entering_bytes(), || graph.build_entering(team));
                let is_built = allowance::within(facts.spare_room(), build)?.is_some();
                facts.room = facts.room.saturating_sub(graph.entering_bytes() - held);
                if !is_built {
                    // The next attempt is to be paid for anew.
                    csr.shape().spent.store(0, Relaxed);
                    *facts.entering_mut(network) = Entering::Refused;
                    return Ok(());
                }
            }
            Task::FindOrder => facts.is_acyclic = Some(csr.topological_order(team)?.is_some()),
            Task::TrySmallWorld => {
                let sources = sources.iter().map(|source| source.vertex);
                facts.trials.small_world = Some(is_small_world(team, csr, sources)?);
            }
            Task::TryPairs(network, budget) => {
                let ends = |at: usize| Ends {
                    source: sources[at % sources.len()].vertex,
                    target: targets[if is_table { at / sources.len() } else { at }],
                };
                let (router, pairs, at_once) =
                    (self.router(network)?, facts.pairs, facts.at_once());
                let costs = facts.buy(team, || router.costs(team, pairs, ends, budget, at_once))?;
                facts.trials.costs = Some(costs.unwrap_or(Costs::untried(self.searched(network))));
            }
            Task::CountSmall(count, budget) => {
                let (count, mut small) = (count.min(MOST_TRIALS), 0.0);
                for at in spread(sources.len(), count) {
                    small += f64::from(self.small_cost(team, facts, at, budget)?.is_some());
                }
                // One more is taken to be large, so that the rows never seem to cost nothing.
                facts.trials.small_share = Some(small / (count + 1) as f64);
            }
            Task::TryPlain(budget) => {
                let known = *facts;
                let trial = || team.alone(|team| self.try_plain(team, &known, budget));
                // A small search takes only the memory that the call's own do.
                let is_small = budget as u64 <= plan::small_trial(facts).budget;
                match if is_small { trial()? } else { facts.buy(team, trial)?.flatten() } {
                    None => facts.trials.plain_beyond = budget,
                    plain => facts.trials.plain = plain,
                }
            }
        }
        if let Task::ProveSymmetry(network) | Task::BuildEntering(network) = task {
            *facts.entering_mut(network) = entering_of(self.searched(network));
        }
        Ok(())
    }

    /// What plain searches from some of the sources cost on average, if none costs more than `budget`.
    fn try_plain(self, team: &Team, facts: &Facts, budget: f64) -> Result<Option<f64>> {
        let (Self { graph, request, .. }, mut total) = (self, 0.0);
        let count = request.sources.len() / (SOURCES_PER_TRIAL * facts.waiting());
        let count = count.clamp(1, MOST_TRIALS);
        for at in spread(request.sources.len(), count) {
            let cost = if budget as u64 <= plan::small_trial(facts).budget {
                self.small_cost(team, facts, at, budget as u64)?
            } else {
                let (source, targets) = (request.sources[at].vertex, self.targets_of(facts, at));
                plain_cost(team, &graph.csr, request, source, targets, budget)?
            };
            let Some(cost) = cost else { return Ok(None) };
            total += cost;
        }
        Ok(Some(total / count as f64))
    }

    /// What a small search from the source at this place costs, if that is at most `budget`.
    fn small_cost(self, team: &Team, facts: &Facts, at: usize, budget: u64) -> Result<Option<f64>> {
        let (sources, targets) = (&self.request.sources[at..=at], self.targets_of(facts, at));
        let (ask, mut work) =
            (Ask { sources, targets, wanted: Wanted::default() }, Statistics::default());
        let done = self.try_small(team, SmallTrial::within(budget), ask, &mut work, |_| Ok(()))?;
        Ok(done.map(|()| work.cost() as f64))
    }

    fn targets_of(self, facts: &Facts, at: usize) -> &'a [u32] {
        let all = &self.request.targets;
        if facts.question == Question::Pairs { &all[at..=at] } else { all }
    }

    fn searched(self, network: Network) -> &'a ValidCsr<'a> {
        if network == Network::Hierarchy { self.graph.core() } else { &self.graph.csr }
    }
}

impl Facts<'_> {
    /// What `make` makes, if it fits the spare room. It is taken out of that.
    pub(super) fn buy<T>(
        &mut self,
        team: &Team,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let (spare, make) = (self.spare_room(), || Ok((make()?, Mark::now())));
        let made =
            team.with_fixed_progress(0, self.sources as u64, || allowance::within(spare, make))?;
        Ok(made.map(|(made, left)| {
            self.room -= spare.saturating_sub(left.bytes());
            made
        }))
    }
}
