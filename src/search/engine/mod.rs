//! The one way into a search. It sets up the policy, the queue, the tuning, the horizon and the
//! trace that an algorithm and the settings call for, and runs the stepping loop.

pub(crate) mod overflow;
mod trace;

use trace::Traced;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::Key;
use crate::labpq::{Buckets, Exact};
use crate::params::{Algorithm, Settings};
use crate::search::relax::Tuning;
use crate::search::stepping::{self, Forecast, Horizon, HorizonChooser, Policy};
pub(crate) use crate::search::stepping::{Outcome, Search};

/// How a search steps.
pub(crate) struct Setup<'a> {
    pub(crate) algorithm: Algorithm<'a>,
    pub(crate) settings: Settings,
    pub(crate) tuning: Tuning,
}

/// Runs one search. The algorithm has passed its check and has its [`Tables`](stepping::Tables),
/// and no weight is negative.
pub(crate) fn search<K: Key>(
    team: &Team,
    search: &Search<K>,
    algorithm: Algorithm,
    settings: Settings,
) -> Result<Outcome<K>> {
    let (state, mut tuning) = (search.state, tuning(team, algorithm, settings));
    state.graph().prove_if_missed(team)?;
    tuning.bidirectional =
        settings.bidirectional == Some(true) && state.graph().is_symmetric(team)?;
    // The paper's queues and its bidirectional relaxation get none of our shortcuts.
    let is_plain = settings.queue_for(algorithm).is_none() && !tuning.bidirectional;
    let is_fused = is_plain && tuning.local_arcs > 0;
    (tuning.thin, tuning.stores_plainly) = (tuning.thin && is_fused, is_fused);
    tuning.skips_dead_ends = is_fused && team.trace().is_none();
    let policy = &mut *stepping::policy(team, state, algorithm, settings)?;
    let mut forecast = forecast(state.graph(), algorithm, settings);
    let chooser = forecast.as_mut().map(|forecast| forecast as &mut dyn HorizonChooser);
    let distance = |key| state.arithmetic().to_f64(key);
    let setup = Setup { algorithm, settings, tuning };
    run(team, search, setup, policy, Horizon::new(state, chooser), &distance)
}

/// Runs a policy on the queue that the settings call for. `distance` says what a key stands for.
pub(crate) fn run<K: Key>(
    team: &Team,
    search: &Search<K>,
    Setup { algorithm, settings, tuning }: Setup,
    policy: &mut dyn Policy<K>,
    horizon: Horizon<K>,
    distance: &dyn Fn(K) -> f64,
) -> Result<Outcome<K>> {
    let state = search.state;
    let policy: &mut dyn Policy<K> = match team.trace() {
        Some(trace) => &mut Traced::new(policy, trace, state.arithmetic().last(), distance),
        None => policy,
    };
    let Some(kind) = settings.queue_for(algorithm) else {
        let mut queue = Buckets::new(team, state.distances())?;
        let outcome = stepping::run(team, search, &mut queue, policy, tuning, horizon)?;
        return queue.recycle(team).map(|()| outcome);
    };
    let values = match algorithm {
        Algorithm::RadiusWith(radii) => Some(radii.as_slice().into()),
        Algorithm::Custom(caller) => caller.values(state.graph().vertices())?,
        _ => None,
    };
    let sampled = settings.sampled != Some(false);
    let mut queue = Exact::new(team, kind, state.distances(), state.arithmetic(), values, sampled)?;
    let outcome = stepping::run(team, search, &mut queue, policy, tuning, horizon)?;
    queue.recycle(team).map(|()| outcome)
}

/// What chooses horizons, if any can pay. It reads the thresholds as a clock, and Bellman-Ford's
/// never moves.
pub(crate) fn forecast<'a>(
    graph: &'a ValidCsr,
    algorithm: Algorithm,
    settings: Settings,
) -> Option<Forecast<'a>> {
    let has_clock = algorithm.is_practical() && algorithm != Algorithm::BellmanFord;
    Forecast::new(graph).filter(|_| has_clock && settings.queue_for(algorithm).is_none())
}

/// Unless asked, the local search is kept from the algorithms that are defined by their steps.
pub(crate) fn tuning(team: &Team, algorithm: Algorithm, settings: Settings) -> Tuning {
    let mut tuning = Tuning::new(team);
    if !settings.local_search.unwrap_or(algorithm.is_practical()) {
        tuning.local_arcs = 0;
    }
    // A context that shares out every arc has none left for thin steps.
    tuning.thin = tuning.local_arcs > 0 && tuning.worker_arcs > 1;
    tuning
}
