//! Which method answers a query. The first row that fits is taken.
//!
//! | Request | Graph | Method | Why |
//! |---|---|---|---|
//! | A batch of three or more | negative integer weights | Johnson | One costly search makes all the others ordinary |
//! | Any that does not ask for steps | negative weights | Goldberg-Radzik | Topological passes spare most repeats |
//! | Any, with a negative weight or start | any | Bellman-Ford | A trace, a queue and the local search are about steps |
//! | A batch of whole rows of distances, over 256 vertices | prepared | many-source sweep | An arc is read once for 16 sources |
//! | The same, and a long one | integer weights, a small world with many needless arcs | prepares it, for this call | The searches then read few arcs |
//! | The same | equal weights, a small world | many-source breadth-first search | A source needs one bit |
//! | Every distance, by a practical algorithm, untraced | prepared | hierarchy sweep | Most vertices need no queue |
//! | A pair or a route | entering arcs known, or a long list | two-sided search, up the hierarchy if there is one | Two small balls cost less than a large one |
//! | A table whose targets are near | any | stepping | It costs what it visits |
//! | A table | as for a pair | the cheapest of buckets, pairs and whole rows | Trials of a few pairs tell (see `routes::costs`) |
//! | A table | prepared | hierarchy sweep | A whole row is cheaper than a search that stops early |
//! | No targets, by the default | up to 256 vertices | Dijkstra | A queue would cost more than the search |
//! | Every distance, by the default, with no starts | equal weights | breadth-first search | A bit stands for a distance |
//! | Any other | any | stepping | |
//!
//! A hierarchy may still leave a search to stepping, for a reason that only its sources or its
//! sums show (see `prepare::sweep`), and so may a two-sided search; reweighting may leave one to
//! passes, and a many-source method the rest of a batch to single searches. The statistics name the
//! method that gave the answer.

use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::graph::ValidCsr;
use crate::handle::Graph;
use crate::index::{self, Reductions};
use crate::key::Key;
use crate::number::Type;
use crate::params::{Algorithm, Method, Request};
use crate::paths::batch::{self, Bits, BlockPhast, BlockSearch};
use crate::paths::routes::{Costs, Demand, Router, Sizes, is_near, row_cost, search_cost};
use crate::search::engine::tiny;

/// Building the entering arcs is repaid by searches from one end that cost this many whole ones...
const SEARCHES_TO_REVERSE: f64 = 8.0;
/// ...and for a table, by this many rows of a graph in which most arcs have a tail with more than
/// `ROAD_ARCS`. On roads its balls would not pay.
const ROWS_TO_REVERSE: usize = 24;
const ROAD_ARCS: f64 = 4.0;
/// The share of a table's cost that finding out whether its targets are near may take.
const NEAR_TRIAL: f64 = 1.0 / 32.0;

/// How the rows of a table are found.
#[derive(Clone, Copy, Debug)]
pub(super) enum TableMethod {
    /// Each costs what it visits.
    Stepping,
    /// Each has an entry for every vertex.
    WholeRows,
    Pairs,
    Buckets(Sizes),
}

/// The fewest sources that repay reweighting, which costs a search and two passes.
const LEAST_REWEIGHTED: usize = 3;
/// The fewest sources for each thread for which it is worth finding out whether they can share work.
const LEAST_SHARED: usize = 7;
/// Preparing costs 7 to 17 searches on all threads. This many rows repay that, or a quarter as many for
/// each thread, if pruning drops this share of the arcs.
const ROWS_TO_PREPARE: usize = 48;
const LEAST_PRUNED: f64 = 0.4;
/// The most memory that preparing takes, in multiples of the caller's arrays.
const PREPARING_MEMORY: usize = 3;

pub(super) fn choose<K>(team: &Team, graph: &Graph, request: &Request<K>) -> Method {
    // Radii, shortcuts and a caller's policy or trace speak of the caller's own vertices.
    let takes_any_graph = request.algorithm.is_practical() && team.trace().is_none();
    match !request.signed && wants_all(request) && takes_any_graph && graph.index.is_some() {
        true => Method::Phast,
        false => without_hierarchy(team, &graph.csr, request),
    }
}

pub(super) fn without_hierarchy<K>(team: &Team, graph: &ValidCsr, request: &Request<K>) -> Method {
    let (profile, Request { algorithm, settings, .. }) = (graph.profile(), request);
    let wants_steps = team.trace().is_some()
        || settings.queue_for(*algorithm).is_some()
        || settings.local_search.is_some();

    let is_default = is_free(team, request) && !wants_steps;
    if profile.negative_arc.is_some() && !wants_steps {
        Method::GoldbergRadzik
    } else if request.signed {
        Method::BellmanFord
    } else if is_default && request.targets.is_empty() && tiny::suits(team, graph) {
        Method::Dijkstra
    } else if profile.has_equal_weights() && is_default && wants_all(request) && !request.has_starts
    {
        Method::BreadthFirst
    } else {
        Method::Stepping
    }
}

/// Whether the library is free to choose the method: the caller names no way to search.
fn is_free<K>(team: &Team, request: &Request<K>) -> bool {
    let Request { algorithm, settings, signed, .. } = *request;
    !signed
        && algorithm == Algorithm::Auto
        && team.trace().is_none()
        && settings.queue_for(algorithm).is_none()
        && settings.bidirectional != Some(true)
}

fn router<'a, K: Key>(
    team: &Team,
    (graph, request): (&'a Graph, &Request<K>),
    wants_path: bool,
    repays: impl FnOnce() -> Result<bool>,
) -> Result<Option<Router<'a>>> {
    let Request { arithmetic, settings, .. } = *request;
    let demand = Demand { distance_type: arithmetic.ty(), settings, wants_path };
    if is_free(team, request) { Router::new(team, graph, demand, repays) } else { Ok(None) }
}

/// What searches from both ends of each source and the target beside it, if anything should.
pub(super) fn router_for_pairs<'a, K: Key>(
    team: &Team,
    graph: &'a Graph,
    request: &Request<K>,
    wants_path: bool,
) -> Result<Option<Router<'a>>> {
    let Request { arithmetic, settings, ref sources, ref targets, .. } = *request;
    let repays = || {
        let mut distinct = crate::memory::collect(sources.iter().map(|source| source.vertex))?;
        distinct.sort_unstable();
        distinct.dedup();
        let share = SEARCHES_TO_REVERSE / distinct.len() as f64;
        let pairs = (sources.len(), |at: usize| (sources[at].vertex, &targets[at..=at]));
        let (search, budget) =
            ((&graph.csr, arithmetic, settings), share * search_cost(&graph.csr));
        Ok(share < 0.5 && !is_near(team, search, pairs, budget / 2.0)?)
    };
    router(team, (graph, request), wants_path, repays)
}

/// The same for a table that asks only for distances.
pub(super) fn router_for_table<'a, K: Key>(
    team: &Team,
    graph: &'a Graph,
    request: &Request<K>,
) -> Result<Option<Router<'a>>> {
    let (rows, degrees) = (request.sources.len(), &graph.csr.shape().degree_sample);
    let repays = || {
        let budget = SEARCHES_TO_REVERSE * NEAR_TRIAL * search_cost(&graph.csr);
        Ok(rows >= ROWS_TO_REVERSE
            && !graph.weight_type().is_float()
            && degrees.get(degrees.len() / 2).is_some_and(|&median| median > ROAD_ARCS)
            && !are_targets_near(team, graph, request, budget)?)
    };
    match request.sources.iter().all(|source| { source.key } == K::ZERO) {
        true => router(team, (graph, request), false, repays),
        false => Ok(None),
    }
}

/// The method for a table, given the `costs` of searching from both ends if that can be done.
pub(super) fn choose_table<K: Key>(
    team: &Team,
    graph: &Graph,
    request: &Request<K>,
    costs: Option<Costs>,
) -> Result<TableMethod> {
    let shape @ [sources, targets] = [request.sources.len(), request.targets.len()];
    let (method, cost) = cheapest_table(graph, request, costs, shape, sources * targets);
    if matches!(method, TableMethod::Stepping) || team.trace().is_some() {
        return Ok(TableMethod::Stepping);
    }
    let is_near =
        are_targets_near(team, graph, request, cost * NEAR_TRIAL.min(1.0 / sources as f64));
    Ok(if is_near? { TableMethod::Stepping } else { method })
}

/// The cheapest way to so many `pairs` of a table whose targets are far, and its cost.
pub(super) fn cheapest_table<K>(
    graph: &Graph,
    request: &Request<K>,
    costs: Option<Costs>,
    [sources, targets]: [usize; 2],
    pairs: usize,
) -> (TableMethod, f64) {
    let by_rows = if request.signed { TableMethod::Stepping } else { TableMethod::WholeRows };
    let by_pairs = costs.map(|costs| (TableMethod::Pairs, costs.of_pairs(pairs)));
    let by_buckets = costs.and_then(|costs| costs.of_buckets(sources, targets));
    let by_buckets = by_buckets.map(|(cost, sizes)| (TableMethod::Buckets(sizes), cost));
    let cheaper = |best: (_, f64), next: (_, f64)| if next.1 < best.1 { next } else { best };
    by_pairs
        .into_iter()
        .chain(by_buckets)
        .fold((by_rows, sources as f64 * row_cost(graph)), cheaper)
}

fn are_targets_near<K: Key>(
    team: &Team,
    graph: &Graph,
    request: &Request<K>,
    budget: f64,
) -> Result<bool> {
    let Request { arithmetic, settings, ref sources, ref targets, .. } = *request;
    let rows = (sources.len(), |row: usize| (sources[row].vertex, &targets[..]));
    is_near(team, (&graph.csr, arithmetic, settings), rows, budget)
}

fn wants_all<K>(request: &Request<K>) -> bool {
    request.cutoff.is_none() && request.targets.is_empty()
}

/// Whether a batch is to be reweighted.
pub(super) fn reweights<K>(team: &Team, graph: &Graph, request: &Request<K>) -> bool {
    let bytes = (size_of::<K>() * graph.csr.arcs()) as u64;
    choose(team, graph, request) == Method::GoldbergRadzik
        && !graph.weight_type().is_float()
        && request.sources.len() >= LEAST_REWEIGHTED
        && bytes <= request.settings.memory_limit()
}

/// Whether the rows of a batch are whole, and may be found by any method.
fn are_rows_free<K>(team: &Team, request: &Request<K>) -> bool {
    is_free(team, request) && wants_all(request) && !request.has_starts
}

/// The graph prepared for one batch whose rows have only distances, if that pays and changes no bit.
pub(super) fn prepared_for_rows<K: Key>(
    team: &Team,
    graph: &Graph,
    request: &Request<K>,
) -> Result<Option<Graph<'static>>> {
    let (csr, profile, sources) = (&graph.csr, graph.csr.profile(), &request.sources);
    let longest = profile.heaviest() * csr.vertices() as f64;
    let is_exact = !graph.weight_type().is_float()
        && longest < index::trusted_below(Type::U64, request.arithmetic);
    let least = match team.forced_share() {
        Some(_) => 2 * LEAST_SHARED,
        None => ROWS_TO_PREPARE.max(ROWS_TO_PREPARE / 4 * team.workers()),
    };
    let is_candidate = graph.index.is_none()
        && sources.len() >= least
        && are_rows_free(team, request)
        && !tiny::suits(team, csr)
        && is_exact
        && profile.heaviest() > 2.0 * profile.lightest()
        && PREPARING_MEMORY * csr.bytes() <= batch::budget(csr, request.settings);
    team.with_fixed_progress(0, sources.len() as u64, || {
        let pays = is_candidate
            && batch::is_small_world(csr, sources.iter().map(|source| source.vertex))?
            && index::prunable_share(team, csr)? >= LEAST_PRUNED;
        match pays.then(|| graph.prepared(team, Reductions::default())).transpose() {
            Err(error) if error.kind() == ErrorKind::Memory => Ok(None),
            prepared => prepared,
        }
    })
}

/// What lets the searches of a batch share their work, if its rows have only distances.
pub(super) fn blocks<'a, K: Key>(
    team: &Team,
    graph: &'a Graph,
    request: &Request<K>,
) -> Result<Option<Box<dyn BlockSearch<K> + 'a>>> {
    let (csr, Request { arithmetic, sources, .. }) = (&graph.csr, request);
    let least = if team.forced_share().is_some() { 2 } else { LEAST_SHARED * team.workers() };
    if !are_rows_free(team, request) || sources.len() < least || tiny::suits(team, csr) {
        return Ok(None);
    }
    if graph.hierarchy().is_some() {
        return Ok(BlockPhast::new(graph, *arithmetic).map(|sweep| Box::new(sweep) as _));
    }
    let has_bits = csr.profile().has_equal_weights()
        && batch::is_small_world(csr, sources.iter().map(|source| source.vertex))?;
    let bits = || Ok(Box::new(Bits::new(team, csr, *arithmetic)?) as _);
    team.with_fixed_progress(0, sources.len() as u64, || has_bits.then(bits).transpose())
}
