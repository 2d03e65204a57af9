//! An order of contraction that suits any weights, by nested dissection (George, 1973): a separator comes after the
//! parts that it leaves, and each of those is ordered in the same way. No shortcut then joins two parts.
//!
//! A part that has no small separator stays in the core, with the separators around it. The order is the same at every
//! thread count.

mod adjacency;
mod flow;
mod greedy;
mod peel;
mod separator;

use std::ops::Range;

pub(crate) use adjacency::Adjacency;
use adjacency::UNSEEN;

use crate::context::Team;
use crate::error::Result;
use crate::key::{Key, as_cells};
use crate::memory::{self, TryGrow};

/// A separator is small if it has at most this many times the root of its part's vertices, and a few more. A planar graph
/// always has one within that (Lipton and Tarjan, 1979).
const SMALL_SEPARATOR: usize = 3;
const FEW: usize = 64;

pub(crate) struct Order {
    /// From the first to be contracted on.
    pub(crate) vertices: Vec<u32>,
    /// How many of them are. The others are the core.
    pub(crate) contracted: usize,
}

/// A connected part that is still to be ordered.
struct Part {
    graph: Adjacency,
    /// Those of its vertices in the whole graph.
    ids: Vec<u32>,
    /// Its first place in the order.
    first: usize,
}

/// What became of some parts.
#[derive(Default)]
struct Outcome {
    /// The parts that they left.
    parts: Vec<Part>,
    /// The places of each, and how many of the last belong to its separator.
    separators: Vec<(Range<usize>, usize)>,
    /// The first place of each that has no small separator, and so is all separator.
    stuck: Vec<usize>,
}

struct Dissection<'a> {
    whole: &'a Adjacency,
    /// The vertex at each place. Each part writes its own.
    order: &'a [<u32 as Key>::Cell],
}

impl Order {
    pub(crate) fn find(team: &Team, graph: &Adjacency) -> Result<Self> {
        let mut vertices = memory::with_capacity(graph.vertices())?;
        let (whole, ids) = peel::peel(team, graph, &mut vertices)?;
        let mut order = memory::zeroed::<u32>(whole.vertices())?;
        let is_core = Dissection { whole: &whole, order: as_cells(&mut order) }.run(team)?;
        let those = |core| order.iter().zip(&is_core).filter(move |it| *it.1 == core);
        vertices.extend(those(false).map(|it| ids[*it.0 as usize]));
        let contracted = vertices.len();
        vertices.extend(those(true).map(|it| ids[*it.0 as usize]));
        Ok(Self { vertices, contracted })
    }
}

fn largest_separator(vertices: usize) -> usize {
    FEW + SMALL_SEPARATOR * vertices.isqrt()
}

impl Dissection<'_> {
    /// Returns whether each place is in the core.
    fn run(&self, team: &Team) -> Result<Vec<bool>> {
        let (ids, mut all) = (memory::collect(0..self.order.len() as u32)?, Outcome::default());
        // A few hubs, such as a source that leads everywhere, would make all vertices seem near each other.
        let most = largest_separator(ids.len());
        let hubs =
            memory::collect(ids.iter().copied().filter(|&it| self.whole.row(it).len() > most))?;
        self.split(self.whole, &ids, 0, if hubs.len() > FEW { &[] } else { &hubs }, &mut all)?;
        while !all.parts.is_empty() {
            let mut parts = std::mem::take(&mut all.parts);
            if let [part] = &parts[..] {
                self.dissect(team, part, &mut all)?;
                continue;
            }
            parts.sort_unstable_by_key(|part| std::cmp::Reverse(part.ids.len()));
            let job =
                |team: &Team, index: usize, done: &mut _| self.dissect(team, &parts[index], done);
            for done in team.jobs(parts.len(), team.workers(), job)? {
                done.parts.into_iter().try_for_each(|part| all.parts.try_push(part))?;
                done.separators.into_iter().try_for_each(|it| all.separators.try_push(it))?;
                all.stuck.try_extend(&done.stuck)?;
            }
        }
        all.stuck.sort_unstable();
        let stuck_before = |place: usize| all.stuck.partition_point(|&first| first < place);
        let mut is_core = memory::filled(ids.len(), false)?;
        for (Range { start, end }, len) in all.separators {
            is_core[end - len..end].fill(stuck_before(end) > stuck_before(start));
        }
        Ok(is_core)
    }

    fn dissect(&self, team: &Team, part: &Part, outcome: &mut Outcome) -> Result<()> {
        let Part { graph, ids, first } = part;
        let separator = match separator::find(team, graph, largest_separator(ids.len()))? {
            Some(separator) => separator,
            None => outcome.stuck.try_push(*first).and(memory::collect(0..ids.len() as u32))?,
        };
        self.split(graph, ids, *first, &separator, outcome)
    }

    /// Gives the `separator` the last places of a part. Of the parts that it leaves, the small ones are ordered at once.
    fn split(
        &self,
        graph: &Adjacency,
        ids: &[u32],
        mut first: usize,
        separator: &[u32],
        outcome: &mut Outcome,
    ) -> Result<()> {
        let (id, len) = (|&vertex: &u32| ids[vertex as usize], ids.len());
        self.place(first + len - separator.len(), separator.iter().map(id));
        outcome.separators.try_push((first..first + len, separator.len()))?;
        let (mut hops, mut queue) = (memory::filled(len, UNSEEN)?, memory::zeroed(len + 1)?);
        let mut places = memory::copy(&hops)?;
        separator.iter().for_each(|&vertex| hops[vertex as usize] = 0);
        for start in 0..len {
            if hops[start] != UNSEEN {
                continue;
            }
            let len = graph.spread(start as u32, &mut hops, &mut queue);
            let mut ids = memory::collect(queue[..len].iter().map(id))?;
            if len <= greedy::SMALL {
                greedy::sort(self.whole, &mut ids)?;
                self.place(first, ids.into_iter());
            } else {
                let graph = graph.among(&queue[..len], &mut places)?;
                outcome.parts.try_push(Part { graph, ids, first })?;
            }
            first += len;
        }
        Ok(())
    }

    fn place(&self, first: usize, ids: impl Iterator<Item = u32>) {
        self.order[first..].iter().zip(ids).for_each(|(cell, id)| u32::store(cell, id));
    }
}
