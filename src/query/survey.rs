//! Gathers the facts that the planner goes by, and does the tasks that it asks for.

use super::plan::{
    self, Entering, Facts, Hierarchy, Network, Plan, Question, Task, Trials, Weights,
};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::index::{self, Width, either_width};
use crate::key::Key;
use crate::number::Type;
use crate::params::{Output, Request};
use crate::paths::batch::is_small_world;
use crate::paths::routes::{Ends, Router, is_near, search_cost};
use crate::search::list;

/// One call.
#[derive(Clone, Copy)]
pub(super) struct Call<'a, K> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) request: &'a Request<'a, K>,
}

impl<'a, K: Key> Call<'a, K> {
    /// What is known with no work.
    pub(super) fn facts(self, team: &Team, question: Question, output: &Output<K>) -> Facts<'a> {
        let Self { graph, request } = self;
        let (csr, profile, id_columns) = (&graph.csr, graph.csr.profile(), output.wanted().ids());
        let has_integer_weights = !csr.weight_type().is_float();
        let longest = profile.heaviest() * csr.vertices() as f64;
        Facts {
            vertices: csr.vertices(),
            arcs: csr.arcs(),
            bytes: csr.bytes(),
            suits_list: list::suits(team, csr, request.algorithm, request.settings),
            median_degree: csr.shape().median_degree(),
            weights: match profile.negative_arc {
                Some(_) => Weights::Negative,
                None if profile.has_equal_weights() => Weights::Equal,
                None if profile.heaviest() > 2.0 * profile.lightest() => Weights::Varied,
                None => Weights::Close,
            },
            has_integer_weights,
            entering: entering_of(csr),
            searched: csr.searched() as f64,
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
            may_prepare: graph.index.is_none()
                && has_integer_weights
                && longest < index::trusted_below(Type::U64, request.arithmetic),
            question,
            sources: request.sources.len(),
            targets: request.targets.len(),
            pairs: 1,
            most_with_one_end: 1,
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

    fn run(self, team: &Team, task: Task, facts: &mut Facts) -> Result<()> {
        let (csr, Request { sources, targets, .. }) = (&self.graph.csr, self.request);
        let (is_table, trials) = (matches!(facts.question, Question::Batch(_)), &mut facts.trials);
        match task {
            Task::ProveSymmetry(network) => _ = self.searched(network).is_symmetric(team)?,
            Task::BuildEntering(network) => _ = self.searched(network).build_entering(team)?,
            Task::TrySmallWorld => {
                let sources = sources.iter().map(|source| source.vertex);
                trials.small_world = Some(is_small_world(team, csr, sources)?);
            }
            Task::TryPruning => trials.pruned_share = Some(index::prunable_share(team, csr)?),
            Task::TryPairs(network) => {
                let ends = |at: usize| Ends {
                    source: sources[at % sources.len()].vertex,
                    target: targets[if is_table { at / sources.len() } else { at }],
                };
                let pairs = sources.len() * if is_table { targets.len() } else { 1 };
                trials.costs =
                    Some(self.router(network)?.costs(team, pairs, ends, facts.sources)?);
            }
            Task::TryNear(budget) => {
                let targets = |at: usize| if is_table { &targets[..] } else { &targets[at..=at] };
                match is_near(team, csr, self.request, targets, budget)? {
                    true => trials.near_within = Some(budget),
                    false => trials.far_beyond = Some(budget),
                }
            }
        }
        facts.entering = entering_of(csr);
        if let Some(hierarchy) = &mut facts.hierarchy {
            hierarchy.entering = entering_of(self.graph.core());
        }
        Ok(())
    }

    fn searched(self, network: Network) -> &'a ValidCsr<'a> {
        if network == Network::Hierarchy { self.graph.core() } else { &self.graph.csr }
    }

    pub(super) fn router(self, network: Network) -> Result<Router<'a>> {
        let hierarchy = self.graph.hierarchy().filter(|_| network == Network::Hierarchy);
        Router::new(self.graph, hierarchy, self.request)
    }
}

fn entering_of(graph: &ValidCsr) -> Entering {
    match graph.entering() {
        Some(_) => Entering::AtHand,
        None if graph.may_have_entering() && !graph.is_updated() => Entering::Unproved,
        None => Entering::Lacking,
    }
}
