//! A small set of vertices that cuts a connected graph into balanced parts, by Inertial Flow (Schild and Sommer,
//! 2015): sort the vertices along a few lines, and for each find the least cut between the two ends.
//!
//! There are no coordinates, so a vertex's place on an axis is the difference of its hops from two vertices that lie
//! far apart.

use super::Adjacency;
use super::adjacency::UNSEEN;
use super::flow::{Cut, End, least_cut};
use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// The lines, as mixtures of the two axes. Only the first two would take 60% of the time, and give a query a tenth
/// more to read.
const LINES: [[i64; 2]; 4] = [[1, 0], [0, 1], [1, 1], [1, -1]];
/// Each end of a line has one vertex in this many. Larger ends give better balance, and larger cuts.
const END_SHARE: usize = 4;

/// `None` if each line's has more than `most` vertices. The graph has at least [`END_SHARE`].
pub(super) fn find(team: &Team, graph: &Adjacency, most: usize) -> Result<Option<Vec<u32>>> {
    let axes = axes(team, graph)?;
    let found = team.jobs(LINES.len(), LINES.len(), |team, line, found: &mut Vec<_>| {
        let cut = least_cut(team, graph, &ends(&axes, LINES[line])?, most)?;
        cut.map_or(Ok(()), |cut| found.try_push((line, cut)))
    })?;
    let sparsity = |cut: &Cut| {
        cut.vertices.len() as f64 / (cut.near as f64 * (graph.vertices() - cut.near) as f64)
    };
    let best =
        found.into_iter().flatten().min_by_key(|(line, cut)| (sparsity(cut).to_bits(), *line));
    Ok(best.map(|(_, cut)| cut.vertices))
}

/// Two coordinates for each vertex. The graph's last vertex is one that a breadth-first search reached last.
fn axes(team: &Team, graph: &Adjacency) -> Result<Vec<[i32; 2]>> {
    let (len, mut queue) = (graph.vertices(), memory::zeroed(graph.vertices() + 1)?);
    let mut hops_from = |start: u32| -> Result<_> {
        team.report(0, 0)?;
        let mut hops = memory::filled(len, UNSEEN)?;
        graph.spread(start, &mut hops, &mut queue);
        Ok((hops, queue[len - 1]))
    };
    let (west, far) = hops_from(len as u32 - 1)?;
    let (east, _) = hops_from(far)?;
    let aside = (0..len).max_by_key(|&it| west[it].min(east[it])).unwrap_or(0);
    let (south, far) = hops_from(aside as u32)?;
    let (north, _) = hops_from(far)?;
    let between = |one: u32, other: u32| one.wrapping_sub(other) as i32;
    memory::collect((0..len).map(|it| [between(west[it], east[it]), between(south[it], north[it])]))
}

/// At which end of a line each vertex lies. Ties go by id.
fn ends(axes: &[[i32; 2]], line: [i64; 2]) -> Result<Vec<End>> {
    let place = |(axes, vertex): (&[i32; 2], i64)| {
        (line[0] * i64::from(axes[0]) + line[1] * i64::from(axes[1])) << 31 | vertex
    };
    let (places, share) = (axes.iter().zip(0..).map(place), axes.len() / END_SHARE);
    let mut sorted = memory::collect(places.clone())?;
    let (_, &mut low, rest) = sorted.select_nth_unstable(share - 1);
    let (_, &mut high, _) = rest.select_nth_unstable(rest.len() - share);
    memory::collect(places.map(|place| match place {
        _ if place <= low => End::Source,
        _ if place >= high => End::Target,
        _ => End::Neither,
    }))
}
