//! Which vertices each round contracts, and when the rounds end.
//!
//! *Shallow* rounds go by degree alone, cost about a pass over the arcs each, and end once they no
//! longer make a full search cheaper. *Deep* rounds, for routes, go on from there to the last
//! vertex. They order vertices as a contraction hierarchy does (Geisberger et al., 2008): by the
//! shortcuts that each would need, and by how many layers hang below it. Rounds of either kind also end
//! when the [`Budget`] says so.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::budget::{Budget, Size};
use super::contract::Contraction;
use super::witness::Witnesses;
use super::{shortcuts, stage};
use crate::allowance::Mark;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory::{bytes_of, zeroed};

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
/// The times that a deep round reads each path of two arcs.
pub(super) const DEEP_LOOKS: f64 = 3.0;

pub(super) struct Rounds<'a, 'c, K> {
    team: &'a Team<'a>,
    contraction: &'a mut Contraction<'c, K>,
    budget: Budget,
    /// Since this, nothing lasts but the contraction and what the rounds keep for each vertex.
    mark: Mark,
    whole: Size,
    left: Size,
}

/// How many arcs contracting a vertex adds at most, less those that it removes.
fn growth(ins: usize, outs: usize, symmetric: bool) -> isize {
    (ins * outs) as isize - (ins + outs + if symmetric { outs } else { 0 }) as isize
}

impl<'a, 'c, K: Key> Rounds<'a, 'c, K> {
    pub(super) fn new(
        team: &'a Team,
        contraction: &'a mut Contraction<'c, K>,
        budget: Budget,
        mark: Mark,
    ) -> Self {
        let whole = Size::of(&contraction.rows);
        Self { team, contraction, budget, mark, whole, left: whole }
    }

    /// Runs the rounds that are asked for while they pay, and returns the share of a search's cost
    /// that is left.
    pub(super) fn run(mut self, shallow: bool, deep: bool) -> Result<f64> {
        if shallow {
            self.run_shallow(deep)?;
        }
        if deep && self.deep_pays()? {
            self.run_deep()?;
        }
        Ok(self.left.cost() / self.whole.cost())
    }

    fn deep_price(&self) -> f64 {
        self.left.price(DEEP_LOOKS, self.contraction.rows.paths(DEEP_ARCS))
    }

    fn deep_pays(&self) -> Result<bool> {
        let Contraction { ref rows, arithmetic, .. } = *self.contraction;
        Ok(self.budget.may_begin(self.deep_price())
            && shortcuts::for_each_arc(rows, arithmetic, DEEP_ARCS)? <= MOST_NEEDED)
    }

    /// Runs a round of this `price`, beside which so many `bytes` are held. Says whether more of its kind are
    /// worth their price.
    fn round(
        &mut self,
        price: f64,
        bytes: usize,
        work: impl FnOnce(&Team, &mut Contraction<K>) -> Result<()>,
    ) -> Result<bool> {
        let (team, before) = (self.team, self.left);
        let done = 0.8 - 0.5 * (before.cost() / self.whole.cost()).min(1.0);
        stage(team, done, || work(team, self.contraction))?;
        self.mark.holds(self.contraction.bytes() + bytes);
        self.left = Size::of(&self.contraction.rows);
        Ok(self.budget.pay(price, before, self.left))
    }

    fn run_shallow(&mut self, deep: bool) -> Result<()> {
        let (arithmetic, symmetric) =
            (self.contraction.arithmetic, self.contraction.entering.is_none());
        let witnesses = Witnesses { arithmetic, most_arcs: SHALLOW_WITNESS_ARCS, ties: false };
        let mut most_growth = FIRST_GROWTH;
        loop {
            let (before, prunes) = (self.left, most_growth > FIRST_GROWTH);
            let paths =
                if prunes { self.contraction.rows.paths(SHALLOW_WITNESS_ARCS) } else { 0.0 };
            let pays = self.round(
                before.price(f64::from(u8::from(prunes)), paths),
                0,
                |team, contraction| {
                    contraction.round(team, SHALLOW_ARCS, |_, ins, outs| {
                        (growth(ins, outs, symmetric) <= most_growth).then_some((ins * outs) as u32)
                    })?;
                    if prunes { witnesses.prune(team, &mut contraction.rows) } else { Ok(()) }
                },
            )?;
            let (after, rows) = (self.left, &self.contraction.rows);
            let runs_out = after.vertices > RUNNING_OUT * before.vertices;
            if runs_out && deep && self.deep_pays()? {
                return Ok(());
            }
            // Where many shortcuts have a witness, as on roads, higher degrees pay too.
            let grows = runs_out && (prunes || witnesses.share(rows)? >= LEAST_WITNESSED);
            let stalled = after.cost() >= LEAST_PROGRESS * before.cost() && (prunes || !grows);
            if !(pays || grows && !prunes)
                || stalled
                || after.cost() < SMALL_ENOUGH * self.whole.cost()
            {
                return Ok(());
            }
            if grows {
                most_growth = LAST_GROWTH.min(2 * most_growth + 2);
            }
        }
    }

    /// Every atomic access here is relaxed: a pass reads only what earlier passes wrote.
    fn run_deep(&mut self) -> Result<()> {
        let (arithmetic, vertices) = (self.contraction.arithmetic, self.whole.vertices as usize);
        let (needed, depths) = (zeroed::<AtomicU32>(vertices)?, zeroed::<AtomicU32>(vertices)?);
        let witnesses = Witnesses { arithmetic, most_arcs: DEEP_ARCS, ties: true };
        witnesses.prune(self.team, &mut self.contraction.rows)?;
        while self.left.vertices > 0.0 {
            let bytes = bytes_of(&needed) + bytes_of(&depths);
            let pays = self.round(self.deep_price(), bytes, |team, contraction| {
                shortcuts::count(team, &contraction.rows, arithmetic, DEEP_ARCS, &needed)?;
                let first = contraction.contracted();
                let layer = contraction.round(team, DEEP_ARCS, |vertex, ins, outs| {
                    let (added, removed) =
                        (needed[vertex as usize].load(Relaxed) as usize, ins + outs);
                    let depth = depths[vertex as usize].load(Relaxed);
                    let priority = (PER_ADDED * added / removed.max(1)) as u32 + PER_LAYER * depth;
                    (added <= MOST_ADDED * removed).then_some(priority)
                })?;
                deepen(team, contraction, first, &layer, &depths)?;
                witnesses.prune(team, &mut contraction.rows)
            })?;
            if !pays {
                break;
            }
        }
        Ok(())
    }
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
