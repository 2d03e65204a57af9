//! Which vertices each round contracts, and when the rounds end.
//!
//! *Shallow* rounds go by degree alone, cost about a pass over the arcs each, and end once they no
//! longer make a full search cheaper. *Deep* rounds, for routes, go on from there to the last
//! vertex. They order vertices as a contraction hierarchy does (Geisberger et al., 2008): by the
//! shortcuts that each would need, and by how many layers hang below it.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::contract::Contraction;
use super::remaining::Remaining;
use super::witness::Witnesses;
use super::{shortcuts, stage};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory::zeroed;
use crate::search::relax::VERTEX_COST;

/// The most arcs each way that a vertex of a shallow round has. More make the sweep dearer.
pub(super) const SHALLOW_ARCS: usize = 14;
/// The longest row that looks for witnesses in a shallow round.
const SHALLOW_WITNESS_ARCS: usize = 32;
/// Shallow rounds end when one leaves more than this share of the cost of a search.
const LEAST_PROGRESS: f64 = 0.91;
/// Or when the core costs less than this share of the graph, and the sweep far more.
const SMALL_ENOUGH: f64 = 0.03;
/// A round that leaves more than this share of the vertices has run out of cheap ones. A higher
/// share keeps to the cheap rounds for longer, and takes more of them.
const RUNNING_OUT: f64 = 0.8;
/// The arcs that one vertex may add at first (degree 4, if symmetric), and in the end (degree 10).
const FIRST_GROWTH: isize = 4;
const LAST_GROWTH: isize = 70;
/// The share of the arcs that must have a witness for contraction to go beyond the first growth.
const LEAST_WITNESSED: f64 = 0.04;

/// The most arcs each way that a vertex of a deep round has. Any other is a hub, and stays.
const DEEP_ARCS: usize = 400;
/// Deep rounds begin if vertices need at most this many shortcuts for each arc. Roads need about 3,
/// and a random graph as many as its degree.
const MOST_NEEDED: f64 = 6.0;
/// The most shortcuts that a vertex may need for each arc that it takes away.
const MOST_ADDED: usize = 3;
/// What a priority counts for one shortcut added for each arc removed, and for one layer below.
/// More for a layer spreads the rounds more evenly, and adds shortcuts.
const PER_ADDED: usize = 1024;
const PER_LAYER: u32 = 256;
/// Deep rounds end when one makes a search dearer, unless the core is below this share of the graph.
const SUMMIT: f64 = 0.02;
/// Or when they have looked at this many paths of two arcs for each arc and vertex of the graph.
/// New York takes about 60.
const MOST_PATHS: f64 = 1000.0;

/// The size of the graph that is left.
#[derive(Clone, Copy)]
struct Size {
    vertices: f64,
    arcs: f64,
}

impl Size {
    fn of<K: Key>(rows: &Remaining<K>) -> Self {
        Self { vertices: rows.vertices() as f64, arcs: rows.arcs() as f64 }
    }

    /// What a search pays, in arcs.
    fn cost(self) -> f64 {
        (VERTEX_COST as f64 * self.vertices + self.arcs).max(1.0)
    }
}

/// Runs the rounds that are asked for while they pay, and returns the share of a search's cost
/// that is left.
pub(super) fn run<K: Key>(
    team: &Team,
    contraction: &mut Contraction<K>,
    shallow: bool,
    deep: bool,
) -> Result<f64> {
    let whole = Size::of(&contraction.rows);
    let deep_pays = |left: &Contraction<K>| {
        Ok(deep && shortcuts::for_each_arc(&left.rows, left.arithmetic, DEEP_ARCS)? <= MOST_NEEDED)
    };
    if shallow {
        run_shallow(team, contraction, whole, deep_pays)?;
    }
    if deep_pays(contraction)? {
        run_deep(team, contraction, whole)?;
    }
    Ok(Size::of(&contraction.rows).cost() / whole.cost())
}

/// How many arcs contracting a vertex adds at most, less those that it removes.
fn growth(ins: usize, outs: usize, symmetric: bool) -> isize {
    (ins * outs) as isize - (ins + outs + if symmetric { outs } else { 0 }) as isize
}

/// Runs a round that starts with `left` of the `whole` graph.
fn round<T>(team: &Team, left: Size, whole: Size, work: impl FnOnce() -> T) -> T {
    stage(team, 0.8 - 0.5 * (left.cost() / whole.cost()).min(1.0), work)
}

fn run_shallow<K: Key>(
    team: &Team,
    contraction: &mut Contraction<K>,
    whole: Size,
    deep_pays: impl Fn(&Contraction<K>) -> Result<bool>,
) -> Result<()> {
    let (arithmetic, symmetric) = (contraction.arithmetic, contraction.entering.is_none());
    let witnesses = Witnesses { arithmetic, most_arcs: SHALLOW_WITNESS_ARCS, ties: false };
    let (mut before, mut most_growth) = (whole, FIRST_GROWTH);
    loop {
        let prunes = most_growth > FIRST_GROWTH;
        round(team, before, whole, || {
            contraction.round(team, SHALLOW_ARCS, |_, ins, outs| {
                (growth(ins, outs, symmetric) <= most_growth).then_some((ins * outs) as u32)
            })?;
            if prunes { witnesses.prune(team, &mut contraction.rows) } else { Ok(()) }
        })?;
        let after = Size::of(&contraction.rows);
        let runs_out = after.vertices > RUNNING_OUT * before.vertices;
        if runs_out && deep_pays(contraction)? {
            return Ok(());
        }
        // Where many shortcuts have a witness, as on roads, higher degrees pay too.
        let grows = runs_out && (prunes || witnesses.share(&contraction.rows)? >= LEAST_WITNESSED);
        let stalled = after.cost() >= LEAST_PROGRESS * before.cost() && (prunes || !grows);
        if stalled || after.cost() < SMALL_ENOUGH * whole.cost() {
            return Ok(());
        }
        if grows {
            most_growth = LAST_GROWTH.min(2 * most_growth + 2);
        }
        before = after;
    }
}

/// Every atomic access here is relaxed: a pass reads only what earlier passes wrote.
fn run_deep<K: Key>(team: &Team, contraction: &mut Contraction<K>, whole: Size) -> Result<()> {
    let (arithmetic, vertices) = (contraction.arithmetic, whole.vertices as usize);
    let (needed, depths) = (zeroed::<AtomicU32>(vertices)?, zeroed::<AtomicU32>(vertices)?);
    let witnesses = Witnesses { arithmetic, most_arcs: DEEP_ARCS, ties: true };
    let mut paths_left = MOST_PATHS * (whole.arcs + whole.vertices);
    let mut before = Size::of(&contraction.rows);
    witnesses.prune(team, &mut contraction.rows)?;
    while before.vertices > 0.0 && paths_left > 0.0 {
        round(team, before, whole, || {
            paths_left -=
                shortcuts::count(team, &contraction.rows, arithmetic, DEEP_ARCS, &needed)?;
            let first = contraction.contracted();
            let layer = contraction.round(team, DEEP_ARCS, |vertex, ins, outs| {
                let (added, removed) = (needed[vertex as usize].load(Relaxed) as usize, ins + outs);
                let depth = depths[vertex as usize].load(Relaxed);
                let priority = (PER_ADDED * added / removed.max(1)) as u32 + PER_LAYER * depth;
                (added <= MOST_ADDED * removed).then_some(priority)
            })?;
            deepen(team, contraction, first, &layer, &depths)?;
            witnesses.prune(team, &mut contraction.rows)
        })?;
        let after = Size::of(&contraction.rows);
        let is_dearer = after.cost() >= before.cost() && after.cost() > SUMMIT * whole.cost();
        if is_dearer || after.vertices == before.vertices {
            break;
        }
        before = after;
    }
    Ok(())
}

/// Puts the neighbours of a layer, whose ranks start at `first`, one deeper than it.
fn deepen<K: Key>(
    team: &Team,
    contraction: &Contraction<K>,
    first: usize,
    layer: &[u32],
    depths: &[AtomicU32],
) -> Result<()> {
    /// Vertices in one task.
    const GRAIN: usize = 1 << 10;
    let entering = contraction.entering.as_ref().map(|(upward, _)| upward);
    team.ranges(layer.len(), GRAIN, |range| {
        for index in range {
            let depth = depths[layer[index] as usize].load(Relaxed) + 1;
            let directions = entering.into_iter().chain([&contraction.leaving]);
            for link in directions.flat_map(|upward| upward.row(first + index)) {
                depths[link.vertex as usize].fetch_max(depth, Relaxed);
            }
        }
        Ok(())
    })
}
