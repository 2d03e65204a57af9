//! Finding a negative cycle from the distances of a search that is under way.
//!
//! An arc is *admissible* if it offers its head no more than the head has, and *strict* if it offers
//! less. Around a cycle the distances cancel, so admissible arcs with a strict one among them form
//! a negative cycle. Every vertex got its distance over an arc that is admissible from then on, so
//! while the search goes round a negative cycle, there soon is such a cycle for good.

use std::cmp::Ordering;
use std::ops::Range;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};
use crate::search::walk::walk;

/// Words of the bitmaps in one task.
const GRAIN: usize = 1 << 9;
/// Arcs followed between two chances to cancel.
const ARCS_PER_REPORT: usize = 1 << 16;
/// In place of a depth: the vertex is not yet visited, or can lie on no cycle still to be found.
const FRESH: u32 = 0;
const DONE: u32 = u32::MAX;

/// A bit for each of 64 arcs.
#[derive(Clone, Copy, Default)]
struct Marks {
    admissible: u64,
    strict: u64,
}

/// The arcs of a negative cycle, in order, if the distances show one. `compare(tail, arc)` orders
/// what the arc offers against what its head has, and is asked only of tails that `is_reached`.
pub(super) fn find(
    team: &Team,
    graph: &ValidCsr,
    is_reached: impl Fn(usize) -> bool + Sync,
    compare: impl Fn(usize, usize) -> Ordering + Sync,
) -> Result<Option<Vec<usize>>> {
    let mut marks = memory::filled(graph.arcs().div_ceil(64), Marks::default())?;
    team.chunks(&mut marks, GRAIN, |first_word, words| {
        let arcs = 64 * first_word..graph.arcs().min(64 * (first_word + words.len()));
        for (tail, row) in graph.rows_within(arcs).filter(|row| is_reached(row.0)) {
            for arc in row {
                let (word, order) = (&mut words[arc / 64 - first_word], compare(tail, arc));
                word.admissible |= u64::from(order.is_le()) << (arc % 64);
                word.strict |= u64::from(order.is_lt()) << (arc % 64);
            }
        }
        Ok(())
    })?;
    let Some(strict) = strict_arc_on_a_cycle(team, graph, &marks)? else { return Ok(None) };
    close(team, graph, &marks, strict).map(Some)
}

/// Takes the first admissible arc from `arcs`, and all before it.
fn next_admissible(marks: &[Marks], arcs: &mut Range<usize>) -> Option<usize> {
    while arcs.start < arcs.end {
        let word = marks[arcs.start / 64].admissible >> (arcs.start % 64);
        if word != 0 {
            arcs.start += word.trailing_zeros() as usize;
            return arcs.next();
        }
        arcs.start = (arcs.start / 64 + 1) * 64;
    }
    None
}

/// A vertex on the path of the depth-first search.
struct Visit {
    vertex: u32,
    arcs: Range<usize>,
    /// The last strict arc on the path to here, and the depth of its head.
    strict: Option<(usize, u32)>,
}

/// Gabow's search for strong components, which ends when one would contain a strict arc.
fn strict_arc_on_a_cycle(team: &Team, graph: &ValidCsr, marks: &[Marks]) -> Result<Option<usize>> {
    let is_strict = |arc: usize| marks[arc / 64].strict >> (arc % 64) & 1 == 1;
    // A vertex's depth is its place in `open`, from 1. `starts` has the depth at which each
    // component on the path begins.
    let mut depths = memory::filled(graph.vertices(), FRESH)?;
    let (mut open, mut starts, mut path) = (Vec::new(), Vec::new(), Vec::<Visit>::new());
    let mut seeds = marks
        .iter()
        .enumerate()
        .filter(|word| word.1.strict != 0)
        .flat_map(|(index, _)| (64 * index..64 * (index + 1)).filter(|&arc| is_strict(arc)));
    for followed in 0usize.. {
        if followed % ARCS_PER_REPORT == 0 {
            team.report(0, 0)?;
        }
        let (arc, above) = match path.last_mut() {
            None => match seeds.next() {
                Some(arc) => (arc, None),
                None => break,
            },
            Some(visit) => match next_admissible(marks, &mut visit.arcs) {
                Some(arc) => (arc, visit.strict),
                None => {
                    let depth = depths[visit.vertex as usize];
                    if starts.pop_if(|start| *start == depth).is_some() {
                        open.drain(depth as usize - 1..)
                            .for_each(|vertex| depths[vertex as usize] = DONE);
                    }
                    path.pop();
                    continue;
                }
            },
        };
        let head = graph.target(arc);
        match depths[head] {
            DONE => {}
            FRESH => {
                open.try_push(head as u32)?;
                depths[head] = open.len() as u32;
                starts.try_push(depths[head])?;
                let strict = if is_strict(arc) { Some((arc, depths[head])) } else { above };
                path.try_push(Visit { vertex: head as u32, arcs: graph.row(head), strict })?;
            }
            _ if is_strict(arc) => return Ok(Some(arc)),
            depth => match above {
                Some((strict, below)) if below > depth => return Ok(Some(strict)),
                _ => while starts.pop_if(|start| *start > depth).is_some() {},
            },
        }
    }
    Ok(None)
}

/// The cycle of fewest admissible arcs through `strict`, which lies on one.
fn close(team: &Team, graph: &ValidCsr, marks: &[Marks], strict: usize) -> Result<Vec<usize>> {
    let (start, goal) = (graph.target(strict), graph.tail(strict));
    let mut seen = memory::filled(graph.vertices(), false)?;
    seen[start] = true;
    walk(team, strict, |last, listed| {
        let mut arcs = graph.row(graph.target(last));
        while let Some(arc) = next_admissible(marks, &mut arcs) {
            if !std::mem::replace(&mut seen[graph.target(arc)], true) {
                listed.try_push(arc)?;
            }
        }
        Ok(graph.target(last) == goal)
    })
}
