//! Which sources can share work.
//!
//! In a *small world* every search soon passes through the same hubs, so any sources can. On a mesh or
//! a road network only sources that lie near each other can.

use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};

/// A ball of so many vertices, or a quarter of all, tells how fast the graph spreads.
const BALL: usize = 1 << 12;
/// In a small world each hop makes a ball at least this many times larger, on average.
const GROWTH: f64 = 2.6;
/// Vertices from which that is tried.
const TRIES: usize = 5;
/// Neighbours are near enough if one vertex in this many is a source.
const SPACING: usize = 96;

pub(super) fn are_dense(sources: usize, vertices: usize) -> bool {
    sources * SPACING >= vertices
}

/// Breadth-first searches that stop early.
struct Balls<'a> {
    graph: &'a ValidCsr<'a>,
    is_member: Vec<bool>,
    members: Vec<u32>,
}

impl<'a> Balls<'a> {
    fn new(graph: &'a ValidCsr) -> Result<Self> {
        Ok(Self { graph, is_member: memory::zeroed(graph.vertices())?, members: Vec::new() })
    }

    /// Grows a ball until `is_enough` of a new member, and returns its radius then; `None` if it ends.
    fn grow(
        &mut self,
        centre: u32,
        mut is_enough: impl FnMut(u32, usize) -> bool,
    ) -> Result<Option<i32>> {
        self.members.drain(..).for_each(|member| self.is_member[member as usize] = false);
        let (mut heads, mut place, mut level_end, mut radius) = (0..0, 0, 0, 0);
        let mut next = centre;
        loop {
            if !std::mem::replace(&mut self.is_member[next as usize], true) {
                self.members.try_push(next)?;
                if is_enough(next, self.members.len()) {
                    return Ok(Some(radius));
                }
            }
            while heads.is_empty() {
                let Some(&tail) = self.members.get(place) else { return Ok(None) };
                if place == level_end {
                    (level_end, radius) = (self.members.len(), radius + 1);
                }
                (heads, place) = (self.graph.row(tail as usize), place + 1);
            }
            next = self.graph.target(heads.start) as u32;
            heads.start += 1;
        }
    }
}

/// Whether balls around most of the first sources that reach far grow as in a small world.
pub(crate) fn is_small_world(graph: &ValidCsr, sources: impl Iterator<Item = u32>) -> Result<bool> {
    let (mut balls, size, mut votes) =
        (Balls::new(graph)?, BALL.min(graph.vertices() / 4), Vec::new());
    for source in sources.take(8 * TRIES) {
        let radius = balls.grow(source, |_, len| len >= size)?;
        votes.extend(radius.map(|radius| GROWTH.powi(radius) <= size as f64));
        if votes.len() == TRIES {
            break;
        }
    }
    Ok(2 * votes.iter().filter(|&&vote| vote).count() > votes.len())
}

/// The places of the sources, in an order in which each `size` of them are mostly near each other.
pub(super) fn by_neighbourhood(
    graph: &ValidCsr,
    sources: &[u32],
    size: usize,
) -> Result<Vec<usize>> {
    const NONE: usize = usize::MAX;
    // The first place that is left of each vertex. A source that is listed twice is found once by others.
    let mut place_of = memory::filled(graph.vertices(), NONE)?;
    sources.iter().enumerate().rev().for_each(|(place, &source)| place_of[source as usize] = place);
    let (mut balls, mut is_placed) = (Balls::new(graph)?, memory::filled(sources.len(), false)?);
    let (mut order, mut stragglers) = (memory::with_capacity(sources.len())?, Vec::new());
    let largest = 8 * size * graph.vertices().div_ceil(sources.len());
    for (place, &source) in sources.iter().enumerate() {
        if is_placed[place] {
            continue;
        }
        let first = order.len();
        place_of[source as usize] = place;
        balls.grow(source, |member, len| {
            if let place @ ..NONE = std::mem::replace(&mut place_of[member as usize], NONE) {
                is_placed[place] = true;
                order.push(place);
            }
            order.len() - first == size || len >= largest
        })?;
        if order.len() - first < size {
            stragglers.try_extend(&order[first..])?;
            order.truncate(first);
        }
    }
    order.append(&mut stragglers);
    Ok(order)
}
