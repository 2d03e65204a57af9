//! Whether a graph is a *small world*: one in which every search soon passes through the same hubs, so
//! that any sources can share work. A mesh or a road network is not.

use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};

/// A ball of so many vertices, or a quarter of all, tells how fast the graph spreads.
const BALL: usize = 1 << 12;
/// In a small world each hop makes a ball at least this many times larger, on average.
const GROWTH: f64 = 2.6;
/// Balls that vote, and the sources that are tried to find them. More are surer, and slower.
const VOTES: usize = 5;
const TRIES: usize = 40;

/// Whether balls around most of the first sources that reach far grow as in a small world.
pub(crate) fn is_small_world(graph: &ValidCsr, sources: impl Iterator<Item = u32>) -> Result<bool> {
    let (size, mut votes) = (BALL.min(graph.vertices() / 4), Vec::new());
    let (mut is_member, mut members) = (memory::zeroed(graph.vertices())?, Vec::new());
    let most_hops = (size as f64).log(GROWTH);
    for source in sources.take(TRIES) {
        let radius = grow(graph, source, size, (&mut is_member, &mut members))?;
        members.drain(..).for_each(|member| is_member[member] = false);
        votes.extend(radius.map(|radius| f64::from(radius) <= most_hops));
        if votes.len() == VOTES {
            break;
        }
    }
    Ok(2 * votes.iter().filter(|&&vote| vote).count() > votes.len())
}

/// The hops in which a ball reaches `size` vertices, if it does.
fn grow(
    graph: &ValidCsr,
    centre: u32,
    size: usize,
    (is_member, members): (&mut [bool], &mut Vec<usize>),
) -> Result<Option<i32>> {
    is_member[centre as usize] = true;
    members.try_push(centre as usize)?;
    let (mut level, mut radius) = (0..1, 1);
    while !level.is_empty() {
        for place in level.clone() {
            for head in graph.row(members[place]).map(|arc| graph.target(arc)) {
                if !std::mem::replace(&mut is_member[head], true) {
                    members.try_push(head)?;
                }
                if members.len() >= size {
                    return Ok(Some(radius));
                }
            }
        }
        (level, radius) = (level.end..members.len(), radius + 1);
    }
    Ok(None)
}
