//! All weights of a hierarchy, from the bottom up, as the [schedule](super::schedule) shares them out.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::Arc;

use super::skeleton::Skeleton;
use super::triangles::{Room, Triangles};
use crate::context::{Scatter, Team};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::index::hierarchy::{Hierarchy, Parts};
use crate::index::layer::UpwardArcs;
use crate::index::unpack::Middles;
use crate::key::{Arithmetic, Key, add_keys};
use crate::memory::{self, zeroed};
use crate::number::Type;
use crate::search::relax::kernels::Scalar;

/// The work between two chances to cancel, in triangles.
const REPORT_WORK: usize = 1 << 16;

/// The arrays of each direction, while they are filled.
struct Filling<'a, W> {
    skeleton: &'a Skeleton,
    graph: &'a ValidCsr<'a>,
    arithmetic: Arithmetic<W>,
    weights: [Scatter<'a, W>; 2],
    middles: [Scatter<'a, u32>; 2],
}

impl<W: Key> Hierarchy<W> {
    /// No weight of the graph is negative, and each fits the type `ty`.
    pub(super) fn customized(
        team: &Team,
        skeleton: &Arc<Skeleton>,
        graph: &ValidCsr,
        ty: Type,
    ) -> Result<Self> {
        let (arithmetic, len) = (Arithmetic::<W>::new(ty), skeleton.rows.heads.len());
        let (mut weights, mut middles) = ([zeroed(len)?, zeroed(len)?], zeroed(2 * len)?);
        let (leaving, entering) = middles.split_at_mut(len);
        let filling = Filling {
            skeleton,
            graph,
            arithmetic,
            weights: weights.each_mut().map(|it| Scatter::new(it)),
            middles: [leaving, entering].map(Scatter::new),
        };
        let heaviest = filling.all(team)?.max(graph.profile().heaviest_key(arithmetic));
        let core = skeleton.core.with_weights(team, ty, &weights)?;
        let [leaving, entering] = weights.map(|weights| UpwardArcs {
            rows: skeleton.rows.clone(),
            weights,
            has_gaps: true,
        });
        let (ranks, layers) = (skeleton.ranks.clone(), memory::copy(&skeleton.layers)?);
        Ok(Self {
            parts: Parts { arithmetic, ranks, layers, leaving, entering: Some(entering), core },
            heaviest,
            probes: memory::copy(&skeleton.probes)?,
            middles: Some(Middles { ranks: middles, vertices: skeleton.vertices.clone() }),
            skeleton: Some(skeleton.clone()),
        })
    }
}

impl<W: Key> Filling<'_, W> {
    /// Returns the greatest finite weight.
    fn all(&self, team: &Team) -> Result<W> {
        let (schedule, mut heaviest) = (&self.skeleton.schedule, W::ZERO);
        // The rooms of all threads together take no more than half of the graph's memory.
        let most = 2 + self.graph.bytes() / (1 + 2 * Room::<W>::bytes(self.skeleton));
        for tasks in schedule.stages() {
            let job = |team: &Team, index: usize, heaviest: &mut W| {
                self.task(team, schedule.task(tasks.start + index), heaviest)
            };
            let run = || team.jobs(tasks.len(), team.worthwhile(most), job);
            let each =
                team.with_fixed_progress(tasks.start as u64, schedule.tasks() as u64, run)?;
            heaviest = each.into_iter().fold(heaviest, W::max);
        }
        Ok(heaviest)
    }

    /// Raises `heaviest` to the greatest finite weight of these `ranks`.
    fn task(&self, team: &Team, mut ranks: &[u32], heaviest: &mut W) -> Result<()> {
        let mut room = Room::take(team, self.skeleton, self.arithmetic)?;
        while !ranks.is_empty() {
            team.report(0, 0)?;
            let most = team.form().compiled_for(
                #[inline(always)]
                || match self.arithmetic.ty().is_float() {
                    true => self.rows::<true>(&mut room, &mut ranks),
                    false => self.rows::<false>(&mut room, &mut ranks),
                },
            );
            *heaviest = most.max(*heaviest);
        }
        team.keep_scratch(room);
        Ok(())
    }

    /// Takes the next `ranks` of a task, which no other thread has, until it is time to report. Returns their
    /// greatest finite weight.
    #[inline(always)]
    fn rows<const FLOAT: bool>(&self, room: &mut Room<W>, ranks: &mut &[u32]) -> W {
        let Self { skeleton, graph, arithmetic, weights, middles } = *self;
        let (mut triangles, arcs) =
            (Triangles::new(skeleton, arithmetic, room), Scalar::new(graph, arithmetic));
        // SAFETY: the lower neighbours of a rank are of earlier stages or earlier in this task, so their rows are
        // no longer written.
        let lower = move |places: Range<usize>| unsafe {
            [weights[0].view(places.clone()), weights[1].view(places)]
        };
        let (infinity, mut heaviest) = (arithmetic.unreachable(), W::ZERO);
        let mut work = 0;
        while work < REPORT_WORK
            && let Some(&rank) = ranks.split_off_first()
        {
            let rank = rank as usize;
            work += triangles.find::<FLOAT>(
                rank,
                lower,
                #[inline(always)]
                |arc| add_keys(W::ZERO, arcs.arc(arc).1, FLOAT),
            );
            for (place, &head) in skeleton.rows.places(rank).zip(skeleton.rows.heads(rank)) {
                for (direction, way) in triangles.take(head).into_iter().enumerate() {
                    // SAFETY: the row is this thread's, and no other task of its stage reads it.
                    unsafe {
                        weights[direction].write(place, way.weight());
                        middles[direction].write(place, way.middle());
                    }
                    heaviest = heaviest.max(select_unpredictable(
                        way.weight() < infinity,
                        way.weight(),
                        W::ZERO,
                    ));
                }
            }
        }
        heaviest
    }
}
