//! How demand is loaded. Where paths tie, sweeps and searches pick different ones, so that choice goes only by the
//! graph and the demand: never by the threads, or by earlier calls.

use super::facts::Facts;

/// What sweeps cost before their first source, in searches: adding up and unpacking, and customizing anew.
const SWEEP_SET_UP: f64 = 3.0;
const CUSTOMIZING: f64 = 5.0;
/// Finding an order and customizing it, in searches.
const SWEEP_ORDER: f64 = 150.0;
/// An order, its hierarchy and one thread's sums take about this many times the memory of a road network.
const ORDER_MEMORY: usize = 32;
/// A search that costs more than this share of a whole one is made whole.
const FAR: f64 = 0.25;
/// A trial takes one source in so many, and at most so many.
const SOURCES_PER_TRIAL: usize = 8;
const MOST_TRIALS: usize = 16;
/// With less, a few far pairs among near ones are too often taken for the rule.
const LEAD: u32 = 2;

/// What a demand adds to the [`Facts`] of a batch from its sources.
#[derive(Clone, Copy)]
pub(in crate::query) struct Demand {
    /// Whether each pair takes one path, there is no cutoff, and the answer may be that of a hierarchy.
    pub may_sweep: bool,
    pub has: Sweepable,
    pub has_zero_weights: bool,
    /// Whether a distance may not fit 64 bits. Only a search for the targets can tell whether that matters.
    pub may_overflow: bool,
    /// Whether only the graph ends a search.
    pub is_unbounded: bool,
    /// The room of a call on one thread, in multiples of the graph's arrays.
    pub room: usize,
    /// The share of a whole search that one costs on average, if that was tried.
    pub reach: Option<f64>,
}

/// What a graph has that sweeps could use.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::query) enum Sweepable {
    None,
    /// It was prepared for topology, and has a core or nothing.
    Useless,
    ForRoutes,
    Customizable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::query) enum Loading {
    /// Sweeps of the graph's hierarchy.
    Sweeps,
    /// The same, if an order can be found for this call.
    SweepsOfNewOrder,
    /// All distances from each source, by the plan of a batch.
    Rows,
    /// From each source, a search that costs what it visits.
    Balls,
}

/// A trial of so many small searches, each of which gives up after so much work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::query) struct TryReach {
    pub count: usize,
    pub budget: u64,
    /// It ends early once those that gave up lead the others by more than this.
    pub lead: u32,
    /// What a whole search costs.
    pub whole: f64,
}

pub(in crate::query) fn loading(facts: &Facts, demand: &Demand) -> Result<Loading, TryReach> {
    let (count, whole) = (MOST_TRIALS.min(facts.sources / SOURCES_PER_TRIAL), facts.search_cost());
    let reach = match demand.reach {
        _ if demand.may_overflow => return Ok(Loading::Balls),
        Some(reach) => reach,
        None if count > 0 => {
            return Err(TryReach { count, budget: (FAR * whole) as u64, lead: LEAD, whole });
        }
        None if demand.is_unbounded => 1.0,
        None => 0.0,
    };
    let (sweeps, set_up) = match demand.has {
        Sweepable::Customizable if demand.has_zero_weights => (Loading::Sweeps, CUSTOMIZING),
        Sweepable::Customizable => (Loading::Sweeps, 0.0),
        Sweepable::ForRoutes if !demand.has_zero_weights => (Loading::Sweeps, 0.0),
        Sweepable::None | Sweepable::ForRoutes
            if facts.has_road_degrees() && demand.room >= ORDER_MEMORY =>
        {
            (Loading::SweepsOfNewOrder, SWEEP_ORDER)
        }
        _ => (Loading::Sweeps, f64::INFINITY),
    };
    Ok(match reach {
        _ if demand.may_sweep && reach * facts.sources as f64 >= SWEEP_SET_UP + set_up => sweeps,
        FAR.. => Loading::Rows,
        _ => Loading::Balls,
    })
}

/// How many threads share jobs of so much `work` in all, if each takes these `bytes`.
pub(in crate::query) fn loading_threads(facts: &Facts, work: f64, bytes: usize) -> usize {
    /// The work, in arcs, that repays waking a thread and adding up its sums.
    const SHARE: usize = 1 << 16;
    let busy = work as usize / facts.forced_share.unwrap_or(SHARE).max(1);
    facts.workers.min(busy).min(1 + facts.room / bytes.max(1)).max(1)
}
