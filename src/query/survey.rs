//! Gathers the facts that the planner goes by, and does the tasks that it asks for.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::plan::{
    self, Approach, Entering, Facts, Hierarchy, Network, Plan, Question, SmallTrial, Task, Trials,
    Weights,
};
use super::small::Ask;
use crate::allowance::{self, Mark};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::{share, spread};
use crate::handle::Graph;
use crate::index::{self, Reductions, Width, either_width};
use crate::key::Key;
use crate::memory;
use crate::number::Type;
use crate::params::{Output, Request, Statistics, Wanted};
use crate::paths::batch::is_small_world;
use crate::paths::routes::{Costs, Ends, Router, plain_cost, search_cost};
use crate::search::list;

/// One call.
#[derive(Clone, Copy)]
pub(super) struct Call<'a, K> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) request: &'a Request<'a, K>,
    /// How many small searches in a row have given up. Relaxed: it only steers the speed.
    pub(super) misses: &'a AtomicU32,
}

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
    /// What is known with no work.
    pub(super) fn facts(self, team: &Team, question: Question, output: &Output<K>) -> Facts<'a> {
        let Self { graph, request, .. } = self;
        let (csr, profile, id_columns) = (&graph.csr, graph.csr.profile(), output.wanted().ids());
        let has_integer_weights = !csr.weight_type().is_float();
        let longest = profile.heaviest().max(-profile.lightest()) * csr.vertices() as f64;
        let are_exact =
            has_integer_weights && longest < index::trusted_below(Type::U64, request.arithmetic);
        // A block finds no trees through so many.
        let has_many_zeros = || {
            let zeros =
                || share(csr.arcs(), |arc| csr.weight(arc).to_f64() == 0.0) * csr.arcs() as f64;
            question != Question::Search
                && profile.lightest() == 0.0
                && zeros() > csr.vertices() as f64
        };
        let (sources, targets) = (request.sources.len(), request.targets.len());
        Facts {
            vertices: csr.vertices(),
            arcs: csr.arcs(),
            suits_list: list::suits(team, csr, request.algorithm, request.settings),
            median_degree: csr.shape().median_degree(),
            dead_ends: csr.shape().dead_end_count,
            is_acyclic: csr.is_acyclic(),
            weights: match profile.negative_arc {
                Some(_) => Weights::Negative,
                None if profile.has_equal_weights() => Weights::Equal,
                None if profile.heaviest() > 2.0 * profile.lightest() => Weights::Varied,
                None => Weights::Close,
            },
            has_integer_weights,
            entering: entering_of(csr),
            spent: match graph.hierarchy() {
                Some(_) => 0.0,
                None if graph.is_for_routes() => f64::INFINITY,
                None => csr.shape().spent.load(Relaxed) as f64,
            },
            hierarchy: graph.hierarchy().map(|width| {
                either_width!(Width, width, it => Hierarchy {
                    for_routes: graph.is_for_routes(),
                    has_layers: it.contracted() > 0,
                    upward_arcs: it.leaving.links.len(),
                    core_cost: search_cost(&it.core),
                    entering: entering_of(&it.core),
                    sums: it.type_of_sums(request, id_columns > 0),
                })
            }),
            may_reorder: are_exact || profile.has_equal_weights() && graph.index.is_none(),
            rounds_by_method: !has_integer_weights
                && (graph.hierarchy().is_some() || graph.is_for_routes()),
            may_prepare: graph.index.is_none()
                && (are_exact || !has_integer_weights)
                && (id_columns == 0 || !has_many_zeros()),
            question,
            sources,
            targets,
            pairs: if question == Question::Pairs {
                sources
            } else {
                sources.saturating_mul(targets.max(1))
            },
            has_cutoff: request.cutoff.is_some() || request.nearest_targets > 0,
            has_potentials: request.potentials.is_some(),
            has_starts: request.has_starts,
            signed: request.signed,
            algorithm: request.algorithm,
            distance_bytes: size_of::<K>(),
            id_columns,
            link_columns: usize::from(output.wanted().parents) + usize::from(output.wanted().arcs),
            has_distances: output.columns.distances.is_some(),
            sparse: output.wanted().sparse,
            streamed: output.rows.is_some(),
            settings: request.settings,
            traced: team.trace().is_some(),
            workers: team.workers(),
            room: request.settings.room(team.workers(), csr.bytes()),
            forced_share: team.forced_share(),
            trials: Trials::default(),
        }
    }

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
        let (Request { sources, targets, .. }, mut total) = (self.request, 0.0);
        let count = (sources.len() / (SOURCES_PER_TRIAL * facts.waiting())).clamp(1, MOST_TRIALS);
        let small = SmallTrial { thin_is_free: false, may_rest: false, ..plan::small_trial(facts) };
        for at in spread(sources.len(), count) {
            let targets =
                if facts.question == Question::Pairs { &targets[at..=at] } else { targets };
            let cost = if budget as u64 <= small.budget {
                let (ask, mut work) = (
                    Ask { sources: &sources[at..=at], targets, wanted: Wanted::default() },
                    Statistics::default(),
                );
                let trial = SmallTrial { budget: budget as u64, ..small };
                self.try_small(team, trial, ask, &mut work, |_| Ok(()))?
                    .map(|()| work.cost() as f64)
            } else {
                plain_cost(
                    team,
                    &self.graph.csr,
                    self.request,
                    sources[at].vertex,
                    targets,
                    budget,
                )?
            };
            let Some(cost) = cost else { return Ok(None) };
            total += cost;
        }
        Ok(Some(total / count as f64))
    }

    /// Counts the work of a question that had an end towards what would speed such questions up.
    pub(super) fn note(self, work: &Statistics) {
        let (csr, spent) = (&self.graph.csr, &self.graph.csr.shape().spent);
        // Threads that ask at once are not to pass the count back and forth for ever.
        if spent.load(Relaxed) as f64 <= plan::dearest(search_cost(csr), entering_of(csr)) {
            spent.fetch_add(work.cost(), Relaxed);
        }
    }

    fn searched(self, network: Network) -> &'a ValidCsr<'a> {
        if network == Network::Hierarchy { self.graph.core() } else { &self.graph.csr }
    }

    pub(super) fn router(self, network: Network) -> Result<Router<'a>> {
        let hierarchy = self.graph.hierarchy().filter(|_| network == Network::Hierarchy);
        Router::new(self.graph, hierarchy, self.request)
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

fn entering_of(graph: &ValidCsr) -> Entering {
    match graph.entering() {
        Some(_) => Entering::AtHand,
        None if graph.may_have_entering() && !graph.is_updated() => Entering::Unproved,
        None => Entering::Lacking,
    }
}
