//! The *tight* arcs of a source: those whose tail's distance and weight add up to their head's distance. The shortest
//! paths are the paths of tight arcs.

use super::{Distances, GRAIN};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::Scope;
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::search::relax::kernels::{Candidates, Scalar, pick};
use crate::search::relax::sweep::{BLOCK, Sweep};

/// Places in the list have 32 bits.
const MOST_ARCS: usize = u32::MAX as usize - 2 * BLOCK;

#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
pub(super) struct Ends {
    pub(super) tail: u32,
    pub(super) head: u32,
}

struct Buffers<K> {
    sweep: Sweep<K>,
    candidates: Candidates<K>,
    picked: [u16; BLOCK],
}

// SAFETY: the buffers hold only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Buffers<K> {}

/// The tight arcs up to the cutoff, but for loops, in the order of the graph.
#[derive(Default)]
pub(super) struct TightArcs<K> {
    pub(super) ends: Vec<Ends>,
    pub(super) ids: Vec<usize>,
    buffers: Option<Box<Buffers<K>>>,
}

impl<K: Key> TightArcs<K> {
    pub(super) fn find(&mut self, team: &Team, found: Distances<K>) -> Result<()> {
        self.ends.clear();
        self.ids.clear();
        let len = match found.scope {
            Scope::All(_) => found.state.graph().arcs(),
            Scope::Listed(vertices) => vertices.len(),
        };
        for first in (0..len).step_by(GRAIN) {
            team.report(0, 0)?;
            match found.scope {
                Scope::All(_) => self.sweep(found, first..len.min(first + GRAIN))?,
                Scope::Listed(vertices) => {
                    self.visit(found, &vertices[first..len.min(first + GRAIN)])?
                }
            }
        }
        if self.ends.len() > MOST_ARCS {
            fail!(Limit, "the shortest paths from one source have more than {MOST_ARCS} arcs");
        }
        Ok(())
    }

    /// Tests some `arcs` in blocks, with no branch that depends on a distance.
    fn sweep(&mut self, found: Distances<K>, arcs: std::ops::Range<usize>) -> Result<()> {
        let (Distances { state, cutoff, .. }, Self { ends, ids, buffers }) = (found, self);
        let Buffers { sweep, candidates, picked } = match buffers {
            Some(buffers) => &mut **buffers,
            None => buffers.insert(memory::zeroed_box()?),
        };
        sweep.run(state, arcs, cutoff, candidates, |sweep, first, candidates| {
            ends.try_grow(BLOCK)?;
            ids.try_grow(BLOCK)?;
            state.form().compiled_for(
                #[inline(always)]
                || {
                    // SAFETY: the sweep is of the state's graph.
                    unsafe { candidates.load_from(state.distances(), !state.is_cached) };
                    let ((heads, sums, current), tails) =
                        (candidates.front::<BLOCK>(), &sweep.tails[..BLOCK]);
                    let is_tight = |at: usize| {
                        (sums[at] == current[at]) & (sums[at] <= cutoff) & (heads[at] != tails[at])
                    };
                    let places = pick(candidates.len(), picked, is_tight);
                    let places = || places.iter().map(|&place| usize::from(place) % BLOCK);
                    ends.extend(places().map(|at| Ends { tail: tails[at], head: heads[at] }));
                    ids.extend(places().map(|at| first + at));
                },
            );
            Ok(())
        })
    }

    /// Tests the rows of some `tails`.
    fn visit(
        &mut self,
        Distances { state, cutoff, .. }: Distances<K>,
        tails: &[u32],
    ) -> Result<()> {
        let distance = |vertex: u32| K::load(&state.distances()[vertex as usize]);
        Scalar::new(state.graph(), state.arithmetic()).specialised(
            #[inline(always)]
            |rows| {
                for &tail in tails {
                    for (id, (head, weight)) in rows.range(tail).zip(rows.row(tail)) {
                        let sum = rows.add(distance(tail), weight);
                        if (sum == distance(head)) & (sum <= cutoff) & (head != tail) {
                            self.ends.try_push(Ends { tail, head })?;
                            self.ids.try_push(id)?;
                        }
                    }
                }
                Ok(())
            },
        )
    }
}
