//! The shortest routes that pass no vertex twice, in order. It is Yen's method, with each search put off until its
//! route may be the next (Al Zoobi, Coudert and Nisse, *Finding the k Shortest Simple Paths: Time and Space
//! Trade-offs*, 2023).
//!
//! Every route that is still to come follows one that was delivered, and leaves it at a *fork*. A heap has each fork
//! with a lower bound on its routes, which at first comes from one look at its arcs and the distances to the target.
//! Only the fork on top is searched, and only up to a limit. That gives the next route, or a higher bound.

mod lengths;
mod spur;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) use lengths::Lengths;
use spur::{Outcome, Spurs, Start};

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};
use crate::params::{Method, Statistics};

/// Lower bounds on the way from each vertex to the target.
#[derive(Clone, Copy)]
pub(crate) struct Guide<'a> {
    pub(crate) lengths: Lengths,
    /// Those below the `radius` are distances. Any that is missing is taken to be beyond it.
    pub(crate) distances: &'a [u64],
    /// `None` if a vertex with no distance has no way.
    pub(crate) radius: Option<u64>,
    /// The wasted work, in arcs, that would have paid for a better guide.
    pub(crate) patience: u64,
}

impl Guide<'_> {
    #[inline(always)]
    fn rest(&self, vertex: u32) -> Option<u64> {
        let distance = self.distances.get(vertex as usize).copied().unwrap_or(u64::MAX);
        match self.radius {
            Some(radius) => Some(distance.min(radius)),
            None => Some(distance).filter(|&it| it < self.lengths.arithmetic().unreachable()),
        }
    }

    /// Whether no guide would be better at this vertex.
    fn is_tight(&self, vertex: u32) -> bool {
        !self.lengths.is_single() && self.rest(vertex) != self.radius
    }
}

/// A vertex of a route, with the arc to it and the length up to it.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) vertex: u32,
    pub(crate) arc: usize,
    pub(crate) length: u64,
}

struct Route {
    steps: Vec<Step>,
    /// The route that it leaves, and at which place.
    parent: usize,
    fork: usize,
}

/// The routes that follow a known one up to a `place`, and leave it by an arc that no known one takes from there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fork {
    bound: u64,
    /// Of equal bounds, that of a later route and a later place is likely to be the cheapest to search.
    route: Reverse<usize>,
    place: Reverse<usize>,
}

pub(crate) enum Next<'a> {
    Route(&'a [Step]),
    /// There are no more.
    End,
    /// The guide's patience has run out.
    NeedsGuide,
}

pub(crate) struct Routes<'a> {
    spurs: Spurs<'a>,
    /// The source by itself, and then the routes that were delivered.
    known: Vec<Route>,
    /// How many of those have had their forks put in the heap.
    forked: usize,
    /// The one whose vertices the searches have marked.
    marked: usize,
    forks: BinaryHeap<Reverse<Fork>>,
    taken: Vec<usize>,
}

impl<'a> Routes<'a> {
    pub(crate) fn new(
        team: &Team,
        graph: &'a ValidCsr<'a>,
        source: u32,
        target: u32,
    ) -> Result<Self> {
        let steps = memory::filled(1, Step { vertex: source, arc: 0, length: 0 })?;
        let (mut spurs, fork) = (
            Spurs::new(team, graph, target)?,
            Fork { bound: 0, route: Reverse(0), place: Reverse(0) },
        );
        spurs.mark(&[], &steps);
        Ok(Self {
            spurs,
            known: memory::collect([Route { steps, parent: 0, fork: 0 }])?,
            forked: 1,
            marked: 0,
            forks: memory::filled(1, Reverse(fork))?.into(),
            taken: Vec::new(),
        })
    }

    /// Gives the scratch memory back, and returns the work.
    pub(crate) fn finish(mut self, team: &Team) -> Statistics {
        self.spurs.mark(&self.known[self.marked].steps, &[]);
        team.keep_scratch(self.spurs.scratch);
        self.spurs.work.by_one_thread(Method::Deviations)
    }

    pub(crate) fn next(&mut self, team: &Team, guide: &Guide) -> Result<Next<'_>> {
        self.add_forks(guide)?;
        let last = self.length(self.known.len() - 1);
        while self.spurs.waste < guide.patience {
            let Some(Reverse(fork)) = self.forks.pop() else { return Ok(Next::End) };
            let (route, place, least) = (fork.route.0, fork.place.0, fork.bound.max(last));
            let next = self.forks.peek().map_or(u64::MAX, |next| next.0.bound).max(least);
            // The limit at least doubles its lead over the first route, so that a fork is searched only a few times.
            let first = if self.known.len() > 1 { self.length(1) } else { 0 };
            let limit = next.max(guide.lengths.doubled(first, least));
            let step = self.prepare(route, place)?;
            let start = Start { step, place, taken: &self.taken };
            match self.spurs.shortest(team, guide, start, least, limit)? {
                Outcome::Length(length) if length <= next => {
                    let steps = self.spurs.route(&self.known[route].steps[..=place])?;
                    self.known.try_push(Route { steps, parent: route, fork: place })?;
                    return Ok(Next::Route(&self.known[self.known.len() - 1].steps));
                }
                Outcome::Length(bound) | Outcome::AtLeast(bound) => {
                    self.forks.push(Reverse(Fork { bound, ..fork }));
                }
                Outcome::NoRoute => {}
            }
        }
        Ok(Next::NeedsGuide)
    }

    fn length(&self, route: usize) -> u64 {
        self.known[route].steps.last().map_or(0, |step| step.length)
    }

    /// Puts the forks of the last route in the heap, unless they are there.
    fn add_forks(&mut self, guide: &Guide) -> Result<()> {
        for route in std::mem::replace(&mut self.forked, self.known.len())..self.known.len() {
            let places = self.known[route].fork..self.known[route].steps.len() - 1;
            self.forks.try_reserve(places.len())?;
            for place in places {
                let start = Start { step: self.prepare(route, place)?, place, taken: &self.taken };
                if let Some(bound) = self.spurs.first_bound(guide, start)? {
                    let bound = bound.max(self.length(route));
                    self.forks.push(Reverse(Fork {
                        bound,
                        route: Reverse(route),
                        place: Reverse(place),
                    }));
                }
            }
        }
        Ok(())
    }

    /// Marks a `route`, lists the arcs that known ones take from its fork at a `place`, and returns its step there.
    fn prepare(&mut self, route: usize, place: usize) -> Result<Step> {
        let (known, old) = (&self.known, std::mem::replace(&mut self.marked, route));
        if old != route {
            self.spurs.mark(&known[old].steps, &known[route].steps);
        }
        let left =
            |&route: &usize| Some(known[route].parent).filter(|_| known[route].fork == place);
        self.taken.clear();
        for route in std::iter::successors(Some(route), left).take_while(|&route| route > 0) {
            self.taken.try_push(known[route].steps[place + 1].arc)?;
        }
        self.taken.sort_unstable();
        Ok(known[route].steps[place])
    }
}
