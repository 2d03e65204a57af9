//! Whether a graph is a *small world*: one in which every search soon passes through the same hubs, so
//! that any sources can share work. A mesh or a road network is not.

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};
use crate::search::walk::walk;

/// A ball of so many vertices, or a quarter of all, tells how fast the graph spreads.
const BALL: usize = 1 << 12;
/// In a small world each hop makes a ball at least this many times larger, on average.
const GROWTH: f64 = 2.6;
/// Balls that vote, and the sources that are tried to find them. More are surer, and slower.
const VOTES: usize = 5;
const TRIES: usize = 40;

/// Whether balls around most of the first sources that reach far grow as in a small world.
pub(crate) fn is_small_world(
    team: &Team,
    graph: &ValidCsr,
    sources: impl Iterator<Item = u32>,
) -> Result<bool> {
    let (size, mut votes) = (BALL.min(graph.vertices() / 4), Vec::new());
    let (mut is_member, mut members) =
        (memory::zeroed(graph.vertices())?, memory::with_capacity(size + 2)?);
    let most_hops = (size as f64).log(GROWTH);
    for source in sources.take(TRIES) {
        is_member[source as usize] = true;
        members.push(source as usize);
        let way = walk(team, source as usize, |tail, listed| {
            for head in graph.row(tail).map(|arc| graph.target(arc)) {
                if !std::mem::replace(&mut is_member[head], true) {
                    members.push(head);
                    listed.try_push(head)?;
                }
                if members.len() >= size {
                    return Ok(true);
                }
            }
            Ok(false)
        })?;
        members.drain(..).for_each(|member| is_member[member] = false);
        votes.extend((!way.is_empty()).then_some(way.len() as f64 <= most_hops));
        if votes.len() == VOTES {
            break;
        }
    }
    Ok(2 * votes.iter().filter(|&&vote| vote).count() > votes.len())
}
