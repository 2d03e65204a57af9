//! Making up for the candidates that were dropped beyond a horizon.
//!
//! A dropped candidate was above the horizon, so it matters only to a *far* vertex: one whose
//! distance still is. Either every far vertex pulls, or every relaxed vertex pushes again.

use super::kernels::Candidates;
use super::pipeline::BATCH;
use super::sweep::{BLOCK, Sweep};
use super::{Relaxer, Round};
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Key, as_cells};
use crate::labpq::{Entry, LabPq};
use crate::memory;

/// Vertices in one task.
const GRAIN: usize = 1 << 12;

impl<K: Key> Relaxer<'_, K> {
    /// Pulls if there are `entering` arcs to pull over, and else pushes again.
    pub(crate) fn catch_up(
        &mut self,
        team: &Team,
        entering: Option<&ValidCsr>,
        queue: &dyn LabPq<K>,
        horizon: K,
        limit: K,
    ) -> Result<()> {
        match entering {
            Some(entering) => self.pull_far(team, entering, queue, horizon, limit),
            None => self.push_again(team, queue, horizon, limit),
        }
    }

    /// Every far vertex pulls over the arcs that enter it, which are its row in `entering`.
    fn pull_far(
        &mut self,
        team: &Team,
        entering: &ValidCsr,
        queue: &dyn LabPq<K>,
        horizon: K,
        limit: K,
    ) -> Result<()> {
        let state = &self.state.over(entering);
        let round = Round { state, ..self.round(team, queue, limit, self.crew.most)? };
        let (graph, distances) = (entering, state.distances);
        let symmetric = std::ptr::eq(entering, self.state.graph);
        self.has_gaps |= symmetric;
        team.ranges_with(
            &mut self.pipelines[..self.crew.most],
            distances.len(),
            GRAIN,
            |pipeline, vertices| {
                let (mut batch, mut len) = ([Entry::default(); BATCH], 0);
                for vertex in vertices {
                    let key = K::load(&distances[vertex]);
                    batch[len] = Entry { vertex: vertex as u32, key };
                    len += usize::from((key > horizon) & !graph.row(vertex).is_empty());
                    if len == BATCH {
                        pipeline.pull(&round, &mut batch, symmetric)?;
                        len = 0;
                    }
                }
                pipeline.pull(&round, &mut batch[..len], symmetric)
            },
        )
    }

    /// Every relaxed vertex pushes again, to far vertices only. A bitmap of those is small enough to stay in
    /// cache. The rows are read in the order in which they are stored, so some other vertices push too.
    fn push_again(
        &mut self,
        team: &Team,
        queue: &dyn LabPq<K>,
        horizon: K,
        limit: K,
    ) -> Result<()> {
        let round = self.round(team, queue, limit, self.crew.most)?;
        let (graph, distances) = (self.state.graph, self.state.distances);
        let mut far = far_vertices::<K>(team, distances, horizon)?;
        let far = as_cells(&mut far);
        let relaxed = K::truncate(self.total.farthest).min(limit);
        let mut pipelines =
            memory::collect(self.pipelines[..self.crew.most].iter_mut().map(|it| (it, None)))?;
        team.ranges_with(&mut pipelines, graph.arcs(), 16 * GRAIN, |(pipeline, room), arcs| {
            let room: &mut Box<Room<K>> = match room {
                Some(room) => room,
                None => room.insert(memory::zeroed_box()?),
            };
            let Room(sweep, swept) = &mut **room;
            pipeline.buffers.candidates.clear();
            sweep.run(round.state, arcs, relaxed, swept, |_, _, swept| {
                round.form.compiled_for(
                    #[inline(always)]
                    || swept.load_members(far),
                );
                swept.keep_improvements(round.form);
                swept.drop_above(limit, 0, round.form);
                let kept = &mut pipeline.buffers.candidates;
                kept.append(swept);
                if kept.room() < BLOCK {
                    pipeline.commit(&round)?;
                    pipeline.buffers.candidates.clear();
                }
                Ok(())
            })?;
            pipeline.commit(&round)
        })?;
        self.mend(team)
    }
}

struct Room<K>(Sweep<K>, Candidates<K>);

// SAFETY: it holds only numbers and flags, and a list of zeros is empty.
unsafe impl<K: Key> bytemuck::Zeroable for Room<K> {}

/// A bit for each vertex, set if its distance is above `horizon`.
pub(crate) fn far_vertices<K: Key>(
    team: &Team,
    distances: &[K::Cell],
    horizon: K,
) -> Result<Vec<u32>> {
    let (mut far, form) = (memory::zeroed(distances.len().div_ceil(32))?, team.form());
    team.chunks(&mut far, GRAIN, |first, words| {
        // SAFETY: a cell has the layout of a key, and no round that writes distances is running.
        let keys: &[K] =
            unsafe { std::slice::from_raw_parts(distances.as_ptr().cast(), distances.len()) };
        let bits = move |keys: &[K]| {
            (0..keys.len()).fold(0, |bits, bit| bits | u32::from(keys[bit] > horizon) << bit)
        };
        let (whole, rest) = keys[32 * first..].as_chunks::<32>();
        words.iter_mut().skip(whole.len()).for_each(|word| *word = bits(rest));
        form.compiled_for(
            #[inline(always)]
            || {
                for (word, keys) in words.iter_mut().zip(whole) {
                    *word = bits(keys)
                }
            },
        );
        Ok(())
    })?;
    Ok(far)
}
