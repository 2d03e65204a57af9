//! From the algorithm and options that a caller names to a policy, a queue and a run.

use super::bellman_ford::BellmanFord;
use super::custom::Custom;
use super::delta_star::DeltaStar;
use super::dijkstra::Dijkstra;
use super::forecast::Forecast;
use super::horizon::{Foresight, Horizon};
use super::pace::Pace;
use super::radius::Radius;
use super::ranked::Ranked;
use super::rho::Rho;
use super::shi_spencer::ShiSpencer;
use super::substeps::Substeps;
use super::trace::Traced;
use super::{Outcome, Policy, Search, run};
use crate::api::{Algorithm, Options, QueueKind, Tactics};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::labpq::{Buckets, Exact};
use crate::relax::{Field, Tuning};

/// Runs one search. The algorithm has passed its check and has its [`Tables`](super::Tables),
/// and no weight is negative.
pub(crate) fn search<K: Key>(
    team: &Team,
    search: &Search<K>,
    algorithm: Algorithm,
    options: &Options,
) -> Result<Outcome<K>> {
    let (field, scale, tactics) = (search.field, search.field.scale(), options.tactics());
    let ranked = |rho| Ranked::new(rho, field.graph().vertices(), tactics.sampled == Some(true));
    let is_exact = queue_kind(algorithm, tactics).is_some();
    let policy: &mut dyn Policy<K> = match algorithm {
        Algorithm::Auto if is_exact => &mut ranked(0),
        Algorithm::Rho(rho) if is_exact => &mut ranked(rho),
        Algorithm::RadiusWith(_) => &mut Substeps::new(Radius),
        Algorithm::ShiSpencerWith(shortcuts) => &mut ShiSpencer::new(team, field, shortcuts)?,
        Algorithm::Custom(caller) => &mut Custom::new(caller, scale),
        _ => &mut *policy(team, field, algorithm)?,
    };
    match options.tracer() {
        Some(trace) => {
            on_queue(team, search, algorithm, tactics, &mut Traced::new(policy, trace, scale))
        }
        None => on_queue(team, search, algorithm, tactics, policy),
    }
}

/// The policy of an algorithm that has passed its check, if it can run on any queue.
pub(crate) fn policy<K: Key>(
    team: &Team,
    field: &Field<K>,
    algorithm: Algorithm,
) -> Result<Box<dyn Policy<K>>> {
    let pace = Pace::new(Tuning::default().lanes(team, field.graph()), field.graph().arcs());
    Ok(match algorithm {
        Algorithm::Auto | Algorithm::Rho(0) | Algorithm::DeltaStar(0.0) => Box::new(pace),
        Algorithm::Rho(rho) => Box::new(Rho::new(rho)),
        Algorithm::DeltaStar(delta) => Box::new(DeltaStar::new(field.scale(), delta)),
        Algorithm::BellmanFord => Box::new(BellmanFord),
        Algorithm::Dijkstra => Box::new(Dijkstra),
        Algorithm::Delta(0.0) => Box::new(Substeps::new(pace)),
        Algorithm::Delta(delta) => Box::new(Substeps::new(DeltaStar::new(field.scale(), delta))),
        other => fail!(Argument, "{} needs the whole graph in one process", other.name()),
    })
}

/// Whether a search calls back, and so must be led by the thread that asked for it.
pub(crate) fn needs_caller(algorithm: Algorithm, options: &Options) -> bool {
    matches!(algorithm, Algorithm::Custom(_)) || options.tracer().is_some()
}

fn on_queue<K: Key>(
    team: &Team,
    search: &Search<K>,
    algorithm: Algorithm,
    tactics: Tactics,
    policy: &mut dyn Policy<K>,
) -> Result<Outcome<K>> {
    let (field, tuning) = (search.field, tuning(algorithm, tactics));
    if let Some(kind) = queue_kind(algorithm, tactics) {
        let values = match algorithm {
            Algorithm::RadiusWith(radii) => Some(radii.as_slice().into()),
            Algorithm::Custom(caller) => caller.values(field.graph().vertices())?,
            _ => None,
        };
        let (keys, sampled) = ((field.distances(), field.scale()), tactics.sampled != Some(false));
        let mut queue = Exact::new(team, kind, keys, values, sampled)?;
        let outcome = run(team, search, &mut queue, policy, tuning, Horizon::new(field, None))?;
        return queue.recycle(team).map(|()| outcome);
    }
    // The forecast reads the thresholds as a clock, which suits only these.
    let has_clock =
        matches!(algorithm, Algorithm::Auto | Algorithm::Rho(_) | Algorithm::DeltaStar(_));
    let mut forecast = Forecast::new(field.graph()).filter(|_| has_clock);
    let horizon =
        Horizon::new(field, forecast.as_mut().map(|forecast| forecast as &mut dyn Foresight));
    let mut queue = Buckets::new(team, field.distances())?;
    let outcome = run(team, search, &mut queue, policy, tuning, horizon)?;
    queue.recycle(team).map(|()| outcome)
}

/// `None` for the buckets, which can be neither sampled nor reduced, and count stale entries.
fn queue_kind(algorithm: Algorithm, tactics: Tactics) -> Option<QueueKind> {
    use Algorithm::*;
    tactics.queue.or(match algorithm {
        RadiusWith(_) | ShiSpencerWith(_) | Custom(_) => Some(QueueKind::Tree),
        Auto | Rho(_) if tactics.sampled == Some(true) => Some(QueueKind::Array),
        _ => None,
    })
}

/// Unless asked, the local search is kept from the algorithms that are defined by their steps.
fn tuning(algorithm: Algorithm, tactics: Tactics) -> Tuning {
    use Algorithm::*;
    let mut tuning = Tuning::default();
    let is_practical = matches!(algorithm, Auto | Rho(_) | DeltaStar(_) | BellmanFord);
    if !tactics.local_search.unwrap_or(is_practical) {
        tuning.local_arcs = 0;
    }
    tuning.bidirectional = tactics.bidirectional.unwrap_or(tuning.bidirectional);
    tuning
}
