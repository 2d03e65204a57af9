//! A call, and the facts that the planner goes by.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::plan::{self, Entering, Facts, Hierarchy, Network, Question, Trials, Weights};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::graph::sample::share;
use crate::handle::Graph;
use crate::index::{self, Width, either_width};
use crate::key::Key;
use crate::number::Type;
use crate::params::{Output, Request, Statistics};
use crate::paths::routes::{Router, search_cost};
use crate::search::list;

/// One call.
#[derive(Clone, Copy)]
pub(super) struct Call<'a, K> {
    pub(super) graph: &'a Graph<'a>,
    pub(super) request: &'a Request<'a, K>,
    /// How many small searches in a row have given up. Relaxed: it only steers the speed.
    pub(super) misses: &'a AtomicU32,
}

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
                None if graph.is_for_routes() || graph.is_for_topology() => f64::INFINITY,
                None => csr.shape().spent.load(Relaxed) as f64,
            },
            hierarchy: graph.hierarchy().map(|width| {
                either_width!(Width, width, it => Hierarchy {
                    for_routes: graph.is_for_routes(),
                    has_layers: it.contracted() > 0,
                    upward_arcs: it.leaving.weights.len(),
                    core_cost: search_cost(&it.core),
                    entering: entering_of(&it.core),
                    sums: it.type_of_sums(request, id_columns > 0),
                })
            }),
            may_reorder: are_exact || profile.has_equal_weights() && !graph.is_reduced(),
            rounds_by_method: !has_integer_weights
                && (graph.hierarchy().is_some() || graph.is_for_routes()),
            may_prepare: !graph.is_reduced()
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

    /// Counts the work of a question that had an end towards what would speed such questions up.
    pub(super) fn note(self, work: &Statistics) {
        let (csr, spent) = (&self.graph.csr, &self.graph.csr.shape().spent);
        // Threads that ask at once are not to pass the count back and forth for ever.
        if spent.load(Relaxed) as f64 <= plan::dearest(search_cost(csr), entering_of(csr)) {
            spent.fetch_add(work.cost(), Relaxed);
        }
    }

    pub(super) fn router(self, network: Network) -> Result<Router<'a>> {
        let hierarchy = self.graph.hierarchy().filter(|_| network == Network::Hierarchy);
        Router::new(self.graph, hierarchy, self.request)
    }
}

pub(super) fn entering_of(graph: &ValidCsr) -> Entering {
    match graph.entering() {
        Some(_) => Entering::AtHand,
        None if graph.may_have_entering() && !graph.is_updated() => Entering::Unproved,
        None => Entering::Lacking,
    }
}
