//! Dijkstra from one vertex until it has found the rho nearest, in memory that depends on rho alone.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use foldhash::fast::FixedState;

use super::light::LightArcs;
use crate::error::Result;
use crate::memory;
use crate::params::Hop;

pub(super) struct Neighbourhood {
    rho: usize,
    /// The centre and the vertices found, with their distances.
    members: Vec<(u32, f64)>,
    hops: Vec<Hop>,
    seen: HashSet<u32, FixedState>,
    /// Each member's lightest untried arc: the bits of the distance that it gives, the member, and
    /// the arc's index among its light ones.
    next: BinaryHeap<Reverse<(u64, u32, u32)>>,
}

impl Neighbourhood {
    /// About what [`Self::new`] takes.
    pub(super) fn bytes(rho: usize) -> u128 {
        64 * (rho as u128 + 1)
    }

    pub(super) fn new(rho: usize) -> Result<Self> {
        let mut seen = HashSet::default();
        seen.try_reserve(rho + 1)?;
        let (members, hops) = (memory::with_capacity(rho + 1)?, memory::with_capacity(rho)?);
        Ok(Self { rho, members, hops, seen, next: memory::with_capacity(rho + 1)?.into() })
    }

    /// Forgets the last neighbourhood, and finds that of `centre`.
    pub(super) fn grow(&mut self, light: &LightArcs, centre: u32) {
        self.members.clear();
        self.hops.clear();
        self.seen.clear();
        self.next.clear();
        self.seen.insert(centre);
        self.members.push((centre, 0.0));
        self.queue_arc(light, 0, 0);
        while self.hops.len() < self.rho
            && let Some(Reverse((distance, from, index))) = self.next.pop()
        {
            let arc = light.of(self.members[from as usize].0)[index as usize];
            if self.seen.insert(arc.head) {
                self.members.push((arc.head, f64::from_bits(distance)));
                self.hops.push(Hop { from, place: arc.place });
                self.queue_arc(light, self.hops.len() as u32, 0);
            }
            self.queue_arc(light, from, index + 1);
        }
    }

    /// Queues a member's first arc from `start` on that leaves the neighbourhood.
    #[inline]
    fn queue_arc(&mut self, light: &LightArcs, member: u32, start: u32) {
        let (vertex, distance) = self.members[member as usize];
        let mut arcs = light.of(vertex)[start as usize..].iter().zip(start..);
        if let Some((arc, index)) = arcs.find(|(arc, _)| !self.seen.contains(&arc.head)) {
            self.next.push(Reverse(((distance + arc.weight).to_bits(), member, index)));
        }
    }

    /// The distance of the rho-th nearest other vertex; infinite if there are fewer.
    pub(super) fn radius(&self) -> f64 {
        self.members.get(self.rho).map_or(f64::INFINITY, |member| member.1)
    }

    /// The members but for the centre, nearest first.
    pub(super) fn hops(&self) -> &[Hop] {
        &self.hops
    }
}
