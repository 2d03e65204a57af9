//! Bellman-Ford for a block of sources at once, on a dense graph. Each arc is read once for a cache line of
//! distances, and paths have so few arcs that a few passes do.
//!
//! An arc is skipped if it is too heavy to improve the farthest vertex. What is left is about the work of Floyd-Warshall, but each path is summed from its source, as floats must be.

use super::blocks::{Block, BlockSearch};
use super::line::{Line, write_rows};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::memory;
use crate::params::{Method, Statistics};
use crate::search::relax::kernels::Scalar;

/// Rows after which the farthest vertex is looked for again, which costs as much as one.
const ROWS_PER_LOOK: u64 = 16;
/// The arcs of which the light ones are picked at once.
const PIECE: usize = u32::BITS as usize;
/// Arcs between two chances to cancel.
const REPORTED: u64 = 1 << 20;

pub(crate) struct BlockBellmanFord<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) arithmetic: Arithmetic<K>,
}

impl<K: Key> BlockSearch<K> for BlockBellmanFord<'_, K> {
    fn lanes(&self) -> usize {
        Line::lanes::<K>()
    }

    fn search(
        &self,
        team: &Team,
        block: &mut Block<K>,
        lines: &mut Vec<Line>,
    ) -> Result<Option<(Statistics, K)>> {
        let Self { graph, arithmetic } = *self;
        let (vertices, unreachable) = (graph.vertices(), arithmetic.unreachable());
        let lines = memory::room(lines, 2 * vertices)?;
        lines.fill(Line::splat(unreachable));
        // Each vertex's distances, and what they were when it was last relaxed.
        let (lines, relaxed) = lines.split_at_mut(vertices);
        for (lane, source) in block.sources.iter().enumerate() {
            lines[source.vertex as usize].as_mut()[lane] = K::ZERO;
        }
        // A pass costs about what one source's search does.
        let (rows, budget) =
            (Scalar::new(graph, arithmetic), (graph.arcs() * block.sources.len()) as u64);
        let first = block.sources.iter().map(|source| source.vertex);
        let (mut work, mut calm, mut farthest) = (Statistics::default(), 0, unreachable);
        let heaviest = arithmetic.to_f64(graph.profile().heaviest_key(arithmetic));
        for tail in first.chain((0..vertices as u32).cycle()) {
            let line = lines[tail as usize];
            if std::mem::replace(&mut relaxed[tail as usize], line).0 == line.0 {
                calm += 1;
                if calm > vertices + block.sources.len() {
                    break;
                }
                continue;
            }
            if work.vertices_relaxed % ROWS_PER_LOOK == ROWS_PER_LOOK - 1 {
                let most = team.form().compiled_for(
                    #[inline(always)]
                    || greatest::<K>(lines),
                );
                farthest = most.as_ref::<K>()[..block.sources.len()]
                    .iter()
                    .fold(K::ZERO, |most, &key| most.max(key));
            }
            let nearest = line.as_ref::<K>().iter().fold(K::MAX, |least, &key| least.min(key));
            let picks = 2.0 * (arithmetic.to_f64(farthest) - arithmetic.to_f64(nearest)) < heaviest;
            team.form().compiled_for(
                #[inline(always)]
                || {
                    rows.specialised(
                        #[inline(always)]
                        |rows| relax(rows, tail, line, lines, picks.then_some((nearest, farthest))),
                    )
                },
            );
            let before = work.arcs_relaxed;
            (work.vertices_relaxed, calm) = (work.vertices_relaxed + 1, 0);
            work.arcs_relaxed += rows.range(tail).len() as u64;
            if work.arcs_relaxed > budget {
                return Ok(None);
            }
            if work.arcs_relaxed / REPORTED > before / REPORTED {
                team.report(0, 0)?;
            }
        }
        let farthest =
            write_rows(team, lines, |it| it, &mut block.distances(), unreachable, |_, key| key)?;
        let steps = work.vertices_relaxed.div_ceil(vertices as u64);
        Ok(Some((Statistics { steps, ..work }.by_one_thread(Method::BlockBellmanFord), farthest)))
    }
}

/// Offers the heads of `tail` its `line` of distances. With `bounds`, which are the least of those and the greatest
/// of any vertex, it picks the arcs that may improve one.
#[inline(always)]
fn relax<K: Key>(
    rows: Scalar<K>,
    tail: u32,
    line: Line,
    lines: &mut [Line],
    bounds: Option<(K, K)>,
) {
    let row = rows.range(tail);
    let Some((nearest, farthest)) = bounds.filter(|_| row.len() >= PIECE) else {
        for arc in rows.arcs(row) {
            offer(rows, arc, line, lines);
        }
        return;
    };
    for start in row.clone().step_by(PIECE) {
        // The last piece overlaps the one before. To offer an arc twice does no harm.
        let (first, mut light) = (start.min(row.end - PIECE), 0);
        for (bit, (_, weight)) in rows.arcs(first..first + PIECE).enumerate() {
            light |= u32::from(rows.add(nearest, weight) < farthest) << bit;
        }
        while light != 0 {
            offer(rows, rows.arc(first + light.trailing_zeros() as usize), line, lines);
            light &= light - 1;
        }
    }
}

#[inline(always)]
fn offer<K: Key>(rows: Scalar<K>, (head, weight): (u32, K), line: Line, lines: &mut [Line]) {
    let (own, float) = (&mut lines[head as usize], rows.is_float());
    *own = line.add::<K>(Line::splat(weight), float).min::<K>(*own, float);
}

/// In each lane.
#[inline(always)]
fn greatest<K: Key>(lines: &[Line]) -> Line {
    let mut most = Line::splat(K::ZERO);
    for &line in lines {
        most = most.zip(line, K::max);
    }
    most
}
