//! Contraction: takes vertices of low degree out of the graph, and joins their neighbours by
//! shortcuts, so that distances among the rest stay as they are.
//!
//! Each round takes a set of vertices of which no two are neighbours, so all go at once. Which ones
//! depends on the graph alone, and not on the threads. Every atomic access here is relaxed: a pass
//! reads only what earlier passes wrote, or counts.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

use super::detours::Detours;
use super::layer::{Layer, MOST_ARCS, Side, class_of, degrees_of};
use super::rows::{Link, NO_CLASS, Rows, tidy};
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::{TryGrow, zeroed};

/// An in-degree that rules a vertex out.
const TOO_MANY: u8 = MOST_ARCS as u8 + 1;

pub(super) struct Contraction<'a, K> {
    pub(super) rows: Rows<K>,
    layers: Vec<Layer<K>>,
    /// The place of each contracted vertex in the order of the layers.
    ranks: &'a [AtomicU32],
    arithmetic: Arithmetic<K>,
    detours: Option<&'a Detours<K>>,
    /// The class of each vertex that may go in this round.
    classes: Vec<AtomicU8>,
    /// Whether a neighbour goes first.
    beaten: Vec<AtomicU8>,
    /// `None` if the graph is symmetric.
    in_degrees: Option<Vec<AtomicU8>>,
}

/// How many arcs contracting a vertex adds at most, less those that it removes.
fn growth(ins: usize, outs: usize, symmetric: bool) -> isize {
    (ins * outs) as isize - (ins + outs + if symmetric { outs } else { 0 }) as isize
}

impl<'a, K: Key> Contraction<'a, K> {
    pub(super) fn new(
        rows: Rows<K>,
        ranks: &'a [AtomicU32],
        arithmetic: Arithmetic<K>,
        detours: Option<&'a Detours<K>>,
        symmetric: bool,
    ) -> Result<Self> {
        let bytes = || zeroed(ranks.len());
        let (classes, beaten) = (bytes()?, bytes()?);
        let in_degrees = (!symmetric).then(bytes).transpose()?;
        Ok(Self {
            rows,
            layers: Vec::new(),
            ranks,
            arithmetic,
            detours,
            classes,
            beaten,
            in_degrees,
        })
    }

    pub(super) fn contracted(&self) -> usize {
        self.layers.last().map_or(0, |layer| layer.ranks.end)
    }

    /// Contracts some of the vertices whose [`growth`] is at most `most_growth`.
    pub(super) fn round(&mut self, team: &Team, most_growth: isize) -> Result<()> {
        self.classify(team, most_growth)?;
        self.choose(team)?;
        let sorted = self.rows.sort(team, |vertex| self.classes[vertex as usize].load(Relaxed))?;
        let ranks = self.contracted()..self.contracted() + sorted.vertices.len();
        if ranks.is_empty() {
            return Ok(());
        }
        sorted.rank(team, ranks.start, self.ranks)?;
        let leaving = Side::leaving(team, &self.rows, ranks.start, &sorted)?;
        let entering = || Side::new(ranks.start, &sorted, |class| degrees_of(class).0);
        let entering = self.in_degrees.is_some().then(entering).transpose()?;
        let mut layer = Layer { ranks, tiles: sorted.tiles, leaving, entering };
        self.bypass(team, &mut layer)?;
        self.layers.try_push(layer)
    }

    pub(super) fn finish(self) -> (Rows<K>, Vec<Layer<K>>) {
        (self.rows, self.layers)
    }

    fn classify(&self, team: &Team, most_growth: isize) -> Result<()> {
        // Two arcs that are not this heavy make a shortcut that fits.
        let is_heavy = |link: &Link<K>| {
            self.arithmetic.add(link.weight, link.weight) == self.arithmetic.unreachable()
        };
        if let Some(in_degrees) = &self.in_degrees {
            self.rows.visit(team, |vertex, _| in_degrees[vertex as usize].store(0, Relaxed))?;
            self.rows.visit(team, |_, row| {
                for link in row {
                    let step = if is_heavy(link) { TOO_MANY } else { 1 };
                    let more = |count| (count < TOO_MANY).then(|| count + step);
                    _ = in_degrees[link.vertex as usize].fetch_update(Relaxed, Relaxed, more);
                }
            })?;
        }
        self.rows.visit(team, |vertex, row| {
            let (vertex, outs) = (vertex as usize, row.len());
            let ins = self.in_degrees.as_ref().map_or(outs, |all| all[vertex].load(Relaxed).into());
            let may_go = ins.max(outs) <= MOST_ARCS
                && growth(ins, outs, self.in_degrees.is_none()) <= most_growth
                && !row.iter().any(is_heavy);
            self.classes[vertex]
                .store(if may_go { class_of(ins, outs) } else { NO_CLASS }, Relaxed);
            self.beaten[vertex].store(0, Relaxed);
        })
    }

    /// Leaves a class only to the vertices that are cheaper to contract than their neighbours.
    fn choose(&self, team: &Team) -> Result<()> {
        let salt = (self.layers.len() as u32).wrapping_mul(0x85eb_ca6b);
        let class = |vertex: u32| self.classes[vertex as usize].load(Relaxed);
        // Each step can be undone, so no two vertices tie.
        let cost = |vertex: u32| {
            let ((ins, outs), mixed) =
                (degrees_of(class(vertex)), (vertex ^ salt).wrapping_mul(0x9e37_79b9));
            ((ins * outs) as u64) << 32 | u64::from((mixed ^ mixed >> 15).wrapping_mul(0x2c1b_3c6d))
        };
        self.rows.visit(team, |vertex, row| {
            if class(vertex) == NO_CLASS {
                return;
            }
            let (own, mut beaten) = (cost(vertex), false);
            for link in row {
                let loses = cost(link.vertex) < own;
                beaten |= loses;
                // The head of a directed arc does not see it.
                if self.in_degrees.is_some() && !loses && class(link.vertex) != NO_CLASS {
                    self.beaten[link.vertex as usize].store(1, Relaxed);
                }
            }
            if beaten {
                self.beaten[vertex as usize].store(1, Relaxed);
            }
        })?;
        self.rows.visit(team, |vertex, _| {
            let beaten = self.beaten[vertex as usize].load(Relaxed) != 0;
            let class = if beaten { NO_CLASS } else { class(vertex) };
            self.classes[vertex as usize].store(class, Relaxed);
        })
    }

    /// Takes the layer's vertices out, and replaces each arc into one by shortcuts past it.
    fn bypass(&mut self, team: &Team, layer: &mut Layer<K>) -> Result<()> {
        let Self { ranks, arithmetic, detours, ref classes, ref in_degrees, ref mut rows, .. } =
            *self;
        let (leaving, entering) = (&layer.leaving, layer.entering.as_mut().map(Side::writer));
        let entering = entering.as_ref().zip(in_degrees.as_ref());
        let class = |vertex: u32| classes[vertex as usize].load(Relaxed);
        rows.change(team, |_, block, room: &mut Vec<Link<K>>| {
            block.vertices.retain(|&vertex| class(vertex) == NO_CLASS);
            block.rewrite(room, |tail, row, out| {
                let start = out.len();
                for &link in row {
                    let (class, middle) = (class(link.vertex), link.vertex as usize);
                    if class == NO_CLASS {
                        out.try_push(link)?;
                        continue;
                    }
                    let rank = ranks[middle].load(Relaxed) as usize;
                    if let Some(((first, links), in_degrees)) = entering {
                        let left = usize::from(in_degrees[middle].fetch_sub(1, Relaxed)) - 1;
                        // SAFETY: the count of the arcs into `middle` hands out each place once.
                        unsafe {
                            links.write(first(class, rank) + left, Link { vertex: tail, ..link })
                        };
                    }
                    for &Link { vertex, weight } in leaving.row_in_class(class, rank) {
                        let weight = arithmetic.add(link.weight, weight);
                        let beats =
                            |way: &Detours<K>| way.beat(tail as usize, vertex as usize, weight);
                        if vertex != tail && !detours.is_some_and(beats) {
                            out.try_push(Link { vertex, weight })?;
                        }
                    }
                }
                tidy(out, start);
                Ok(())
            })
        })
    }
}
