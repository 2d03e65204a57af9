//! Bidirectional search: a half grows from each end until no shorter path can lie between them
//! (Dong, Li, Gu and Sun, *Parallel Point-to-Point Shortest Paths and Batch Queries*, 2025).
//!
//! The half that has cost less takes the next step. A candidate is dropped if it and the other
//! half's radius add up to more than the best meeting. That loses no shorter path: the other half
//! has then relaxed the candidate's vertex, and has labelled the one before it.

use super::half::{HalfSearch, with_half};
use super::{Network, corridor, farthest, minus};
use crate::context::Team;
use crate::error::Result;
use crate::index::Direction;
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::Statistics;

/// One search between the seeds of two ends, each in the order of their vertices.
pub(super) struct Meeting<'a, K> {
    pub(super) seeds: [&'a [Entry<K>]; 2],
    /// The length of a path that is known already, or infinity.
    pub(super) known: K,
    /// Gets the vertices of a path that is shorter than that, from the last back to the first.
    pub(super) path: Option<&'a mut Vec<u32>>,
    /// The work, in arcs, after which it gives up.
    pub(super) budget: u64,
}

impl<K: Key> Network<'_, K> {
    /// The length of the shortest path, or `None` if the budget ran out or a sum may have overflowed.
    pub(super) fn meet(
        &self,
        team: &Team,
        meeting: Meeting<K>,
        work: &mut Statistics,
    ) -> Result<Option<K>> {
        let [sources, targets] = meeting.seeds;
        with_half(team, self.ground(Direction::Forward), sources, work, |forward, work| {
            with_half(team, self.ground(Direction::Backward), targets, work, |backward, _| {
                self.meet_in(team, meeting, forward, backward)
            })
        })
    }

    fn meet_in(
        &self,
        team: &Team,
        Meeting { seeds, known, path, budget }: Meeting<K>,
        forward: &mut HalfSearch<K>,
        backward: &mut HalfSearch<K>,
    ) -> Result<Option<K>> {
        let (arithmetic, is_float) = (self.arithmetic, self.arithmetic.ty().is_float());
        let lightest =
            if is_float { K::ZERO } else { self.forward.profile().lightest_key(arithmetic) };
        // A path must not depend on which of several ties was met first, nor a float on where.
        let needs_ties = is_float || path.is_some();
        let mut best = known.min(self.least_sum(forward.log, backward));
        while let (Some(out), Some(back)) = (forward.radius, backward.radius) {
            let bound = match needs_ties {
                true => arithmetic.with_margin(best, backward.vertices_relaxed()),
                false => K::truncate(best.bits().saturating_sub(1)),
            };
            if arithmetic.add(arithmetic.add(out, back), lightest) > bound {
                break;
            }
            if forward.work() + backward.work() > budget {
                return Ok(None);
            }
            if forward.work() <= backward.work() {
                let seen = forward.log.len();
                forward.step(team, minus(arithmetic, bound, back))?;
                best = best.min(self.least_sum(&forward.log[seen..], backward));
            } else {
                // The step itself makes the sums longer, so the margin must hold for any.
                let bound =
                    bound.max(arithmetic.with_margin(bound, self.forward.vertices() as u64));
                let seen = backward.log.len();
                backward.step(team, minus(arithmetic, bound, out))?;
                best = best.min(self.least_sum(&backward.log[seen..], forward));
            }
        }
        let bound = arithmetic.with_margin(best, backward.vertices_relaxed());
        if best == arithmetic.unreachable() || is_float && bound == arithmetic.last() {
            let farthest = arithmetic.add(farthest(forward.log), farthest(backward.log));
            return Ok((best > bound && !self.may_overflow(farthest)).then_some(best));
        }
        if !needs_ties {
            return Ok(Some(best));
        }
        corridor::label(team, arithmetic, forward, backward, bound)?;
        let ends =
            seeds[1].iter().map(|end| (arithmetic.add(forward.label(end.vertex), end.key), end));
        let Some((length, end)) = ends.min_by_key(|end| end.0).filter(|end| end.0 < known) else {
            return Ok(Some(known));
        };
        if let Some(path) = path {
            *path = corridor::walk_back(
                team,
                arithmetic,
                forward,
                self.backward,
                seeds[0],
                end.vertex,
            )?;
        }
        Ok(Some(length))
    }

    /// The shortest way through any of the vertices that one half has just labelled.
    fn least_sum(&self, labelled: &[Entry<K>], other: &HalfSearch<K>) -> K {
        let sum = |entry: &Entry<K>| self.arithmetic.add(entry.key, other.label(entry.vertex));
        labelled.iter().map(sum).fold(self.arithmetic.unreachable(), K::min)
    }
}
