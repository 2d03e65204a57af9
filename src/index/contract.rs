//! Contraction: takes vertices out of the graph, and joins their neighbours by shortcuts, so that
//! distances among the rest stay as they are.
//!
//! Each round takes a set of vertices of which no two are neighbours, so all go at once. Which ones
//! depends on the graph alone, and not on the threads. Every atomic access here is relaxed: a pass
//! reads only what earlier passes wrote, or counts.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, Ordering::Relaxed};

use super::detours::Detours;
use super::growing::GrowingArcs;
use super::remaining::{CLASSES, Link, Remaining, rank, tidy};
use crate::context::Scatter;
use crate::context::Team;
use crate::error::Result;
use crate::key::{Arithmetic, Key};
use crate::memory::{TryGrow, bytes_of, zeroed};

/// The priority of a vertex that stays.
const STAYS: u32 = u32::MAX;
/// The ids within which a layer is sorted by degree. Their distances fit a core's cache, and fewer
/// would make the runs of a sweep shorter.
const TILE: usize = 1 << 15;
/// The layers may hold this many times the graph's arcs in each direction, and a few more.
/// Roads need about 1.2.
const ROOM: usize = 3;
const FREE_ROOM: usize = 1 << 10;

pub(super) struct Contraction<'a, K> {
    pub(super) rows: Remaining<K>,
    pub(super) arithmetic: Arithmetic<K>,
    /// The rank at which each layer ends.
    layers: Vec<u32>,
    pub(super) leaving: GrowingArcs<K>,
    /// With the number of arcs into each vertex. `None` if the graph is symmetric.
    pub(super) entering: Option<(GrowingArcs<K>, Vec<AtomicU16>)>,
    /// The place of each contracted vertex in the order of the layers.
    ranks: &'a [AtomicU32],
    detours: Option<&'a Detours<K>>,
    priorities: Vec<AtomicU32>,
    /// Whether each vertex goes in this round.
    chosen: Vec<AtomicU8>,
    /// The most links of the layers, in each direction.
    most_links: usize,
}

impl<'a, K: Key> Contraction<'a, K> {
    pub(super) fn new(
        rows: Remaining<K>,
        ranks: &'a [AtomicU32],
        arithmetic: Arithmetic<K>,
        detours: Option<&'a Detours<K>>,
        symmetric: bool,
    ) -> Result<Self> {
        let vertices = ranks.len();
        let most_links = (ROOM * rows.arcs() + FREE_ROOM).min(u32::MAX as usize);
        let upward = || GrowingArcs::with_room(vertices, rows.arcs() / 2);
        let entering = if symmetric { None } else { Some((upward()?, zeroed(vertices)?)) };
        let (leaving, layers) = (upward()?, Vec::new());
        let (priorities, chosen) = (zeroed(vertices)?, zeroed(vertices)?);
        Ok(Self {
            rows,
            arithmetic,
            layers,
            leaving,
            entering,
            ranks,
            detours,
            priorities,
            chosen,
            most_links,
        })
    }

    /// The memory that it owns.
    pub(super) fn bytes(&self) -> usize {
        let entering =
            self.entering.as_ref().map(|(upward, degrees)| upward.bytes() + bytes_of(degrees));
        let each_vertex = bytes_of(&self.priorities) + bytes_of(&self.chosen);
        self.rows.bytes() + self.leaving.bytes() + entering.unwrap_or(0) + each_vertex
    }

    pub(super) fn contracted(&self) -> usize {
        self.layers.last().map_or(0, |&end| end as usize)
    }

    /// Contracts each vertex that has a lower `priority(vertex, arcs in, arcs out)` than its
    /// neighbours, and at most `most_arcs` each way. Returns those vertices, by rank.
    pub(super) fn round(
        &mut self,
        team: &Team,
        most_arcs: usize,
        priority: impl Fn(u32, usize, usize) -> Option<u32> + Sync,
    ) -> Result<Vec<u32>> {
        self.prioritise(team, most_arcs, priority)?;
        self.choose(team)?;
        let class = |vertex: u32| match self.chosen[vertex as usize].load(Relaxed) {
            0 => CLASSES,
            _ => self.in_degree(vertex).min(CLASSES - 1),
        };
        let (vertices, first) = (self.rows.sort(team, TILE, class)?, self.contracted());
        let (rows, end, most) = (&self.rows, first + vertices.len(), self.most_links);
        let mut fits =
            self.leaving.add_rows(team, first, &vertices, most, |it| rows.row(it).len())?;
        if let Some((upward, degrees)) = &mut self.entering {
            let degree = |vertex: u32| degrees[vertex as usize].load(Relaxed).into();
            fits &= upward.add_rows(team, first, &vertices, most, degree)?;
        }
        if vertices.is_empty() || !fits {
            return Ok(Vec::new());
        }
        rank(team, &vertices, first, self.ranks)?;
        self.leaving.change_rows(team, first..end, |rank, row| {
            row.copy_from_slice(rows.row(vertices[rank - first]));
        })?;
        self.bypass(team)?;
        self.layers.try_push(end as u32)?;
        Ok(vertices)
    }

    /// The rows that are left, the ends of the layers, and their leaving and entering arcs.
    pub(super) fn finish(self) -> (Remaining<K>, Vec<u32>, GrowingArcs<K>, Option<GrowingArcs<K>>) {
        let contracted = self.contracted();
        let (mut leaving, mut entering) = (self.leaving, self.entering.map(|(upward, _)| upward));
        entering.iter_mut().chain([&mut leaving]).for_each(|upward| upward.truncate(contracted));
        (self.rows, self.layers, leaving, entering)
    }

    fn in_degree(&self, vertex: u32) -> usize {
        match &self.entering {
            Some((_, degrees)) => degrees[vertex as usize].load(Relaxed).into(),
            None => self.rows.row(vertex).len(),
        }
    }

    fn prioritise(
        &self,
        team: &Team,
        most_arcs: usize,
        priority: impl Fn(u32, usize, usize) -> Option<u32> + Sync,
    ) -> Result<()> {
        // Two arcs that are not this heavy make a shortcut that fits.
        let is_heavy = |link: &Link<K>| {
            self.arithmetic.add(link.weight, link.weight) == self.arithmetic.unreachable()
        };
        if let Some((_, degrees)) = &self.entering {
            let too_many = most_arcs as u16 + 1;
            self.rows.visit(team, |vertex, _| degrees[vertex as usize].store(0, Relaxed))?;
            self.rows.visit(team, |_, row| {
                for link in row {
                    let step = if is_heavy(link) { too_many } else { 1 };
                    let more = |count| (count < too_many).then(|| count + step);
                    _ = degrees[link.vertex as usize].fetch_update(Relaxed, Relaxed, more);
                }
            })?;
        }
        self.rows.visit(team, |vertex, row| {
            let (ins, outs) = (self.in_degree(vertex), row.len());
            let may_go = ins.max(outs) <= most_arcs && !row.iter().any(is_heavy);
            let priority = may_go.then(|| priority(vertex, ins, outs)).flatten();
            self.priorities[vertex as usize].store(priority.unwrap_or(STAYS), Relaxed);
            self.chosen[vertex as usize].store(priority.is_some().into(), Relaxed);
        })
    }

    /// Of two neighbours that may both go, keeps back the one of the higher priority.
    fn choose(&self, team: &Team) -> Result<()> {
        let priority = |vertex: u32| self.priorities[vertex as usize].load(Relaxed);
        // Ties go by a hash that differs in each round, and then by id.
        let hasher = foldhash::fast::FixedState::with_seed(self.layers.len() as u64);
        let order = |vertex: u32| {
            (u64::from(priority(vertex)) << 32 | u64::from(hasher.hash_one(vertex) as u32), vertex)
        };
        self.rows.visit(team, |vertex, row| {
            if priority(vertex) == STAYS {
                return;
            }
            let (own, mut beaten) = (order(vertex), false);
            for link in row {
                let loses = order(link.vertex) < own;
                beaten |= loses;
                // The head of a directed arc does not see it.
                if self.entering.is_some() && !loses && priority(link.vertex) != STAYS {
                    self.chosen[link.vertex as usize].store(0, Relaxed);
                }
            }
            if beaten {
                self.chosen[vertex as usize].store(0, Relaxed);
            }
        })
    }

    /// Takes the chosen vertices out, and replaces each arc into one by shortcuts past it.
    fn bypass(&mut self, team: &Team) -> Result<()> {
        let Self { ranks, arithmetic, detours, ref chosen, ref leaving, .. } = *self;
        let entering = self.entering.as_mut().map(|(GrowingArcs { offsets, links }, degrees)| {
            (&*offsets, Scatter::new(links), &*degrees)
        });
        let stays = |vertex: u32| chosen[vertex as usize].load(Relaxed) == 0;
        self.rows.change(team, |_, block, room: &mut Vec<Link<K>>| {
            block.vertices.retain(|&vertex| stays(vertex));
            block.rewrite(room, |tail, row, out| {
                let start = out.len();
                for &link in row {
                    if stays(link.vertex) {
                        out.try_push(link)?;
                        continue;
                    }
                    let rank = ranks[link.vertex as usize].load(Relaxed) as usize;
                    if let Some((offsets, links, degrees)) = &entering {
                        let left = degrees[link.vertex as usize].fetch_sub(1, Relaxed) - 1;
                        let place = offsets[rank] as usize + usize::from(left);
                        // SAFETY: the count of the arcs into the vertex hands out each place once.
                        unsafe { links.write(place, Link { vertex: tail, ..link }) };
                    }
                    for &Link { vertex, weight } in leaving.row(rank) {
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
