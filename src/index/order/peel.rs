//! Takes out the vertices of lowest degree, which leaves a far smaller graph to dissect. They go in rounds of
//! which no two are neighbours, so a chain or a tree gets a hierarchy of logarithmic height.

use super::Adjacency;
use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// The highest degree that is taken out. Each one more leaves a quarter less to dissect, and gives a query 5% more to read.
const MOST_NEIGHBOURS: usize = 4;
/// The rounds of one degree end with one that takes less than one part in so many of the graph.
const LEAST_PART: usize = 16;
/// Vertices in one task.
const GRAIN: usize = 1 << 12;
const TAKEN: u32 = u32::MAX;

/// Appends to `order` what it takes out. Returns the graph that is left, and the ids of its vertices.
pub(super) fn peel(
    team: &Team,
    graph: &Adjacency,
    order: &mut Vec<u32>,
) -> Result<(Adjacency, Vec<u32>)> {
    let size = |graph: &Adjacency| graph.vertices() + graph.arcs();
    let mut ids = memory::collect(0..graph.vertices() as u32)?;
    let mut left = round(team, graph, 2, &mut ids, order)?;
    for most in 2..=MOST_NEIGHBOURS {
        loop {
            let before = size(&left);
            left = round(team, &left, most, &mut ids, order)?;
            if before.saturating_sub(size(&left)) * LEAST_PART <= before {
                break;
            }
        }
    }
    Ok((left, ids))
}

/// Takes out vertices of at `most` this degree, and joins the neighbours of each.
fn round(
    team: &Team,
    graph: &Adjacency,
    most: usize,
    ids: &mut Vec<u32>,
    order: &mut Vec<u32>,
) -> Result<Adjacency> {
    // An odd factor scatters the ids, and gives no two the same number.
    let priority = |vertex: u32| (graph.row(vertex).len(), vertex.wrapping_mul(0x9e37_79b1));
    let is_first = |vertex: u32| {
        let (row, own) = (graph.row(vertex), priority(vertex));
        row.len() <= most && row.iter().all(|&neighbour| own < priority(neighbour))
    };
    let mut places = memory::zeroed::<u32>(graph.vertices())?;
    team.chunks(&mut places, GRAIN, |first, piece| {
        piece.iter_mut().zip(first as u32..).for_each(|(it, vertex)| *it = is_first(vertex).into());
        Ok(())
    })?;
    let mut kept = memory::with_capacity(graph.vertices())?;
    for (vertex, place) in places.iter_mut().enumerate() {
        if *place == 1 {
            *place = TAKEN;
            order.try_push(ids[vertex])?;
        } else {
            (*place, ids[kept.len()]) = (kept.len() as u32, ids[vertex]);
            kept.push(vertex as u32);
        }
    }
    ids.truncate(kept.len());
    Adjacency::from_lists(team, kept.len(), |place, list| {
        graph.row(kept[place]).iter().try_for_each(|&neighbour| match places[neighbour as usize] {
            TAKEN => {
                graph.row(neighbour).iter().try_for_each(|&it| list.try_push(places[it as usize]))
            }
            place => list.try_push(place),
        })
    })
}
