//! A question is first taken to be small, and goes to the planned method only if it is not.

use std::sync::atomic::Ordering::Relaxed;

use super::plan::SmallTrial;
use super::survey::Call;
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory;
use crate::params::{Columns, NONE, Statistics, Wanted};
use crate::paths::routes::Ends;
use crate::search::relax::kernels::Scalar;
use crate::search::small::{Found, Goal, Small};

/// After so many searches in a row have given up, each further one halves the share that is tried, up to so many
/// misses. More waste less on large questions, and notice later that they have become small.
const FREE_MISSES: u32 = 3;
const MOST_MISSES: u32 = 9;

/// What is wanted of a small search.
#[derive(Clone, Copy)]
pub(super) struct Ask<'a, K> {
    pub(super) sources: &'a [Entry<K>],
    pub(super) targets: &'a [u32],
    pub(super) wanted: Wanted,
}

impl<K: Key> Call<'_, K> {
    /// What `read` makes of the search, if that ends within the `trial`.
    pub(super) fn try_small<T>(
        self,
        team: &Team,
        trial: SmallTrial,
        Ask { sources, targets, wanted }: Ask<K>,
        work: &mut Statistics,
        read: impl FnOnce(&mut Found<K>) -> Result<T>,
    ) -> Result<Option<T>> {
        let (Self { graph, request, .. }, misses) = (self, self.misses.load(Relaxed));
        let ends =
            sources.first().map_or(0, |it| it.vertex) ^ targets.first().map_or(0, |it| it << 1);
        let rests =
            trial.may_rest && ends.wrapping_mul(0x9e37_79b9).leading_zeros() + FREE_MISSES < misses;
        if rests || wanted.nearest || wanted.order || sources.len() as u64 > trial.budget {
            return Ok(None);
        }
        let goal = Goal {
            sources,
            targets,
            nearest_targets: request.nearest_targets,
            cutoff: request.cutoff,
            has_tree: wanted.ids() > 0,
            is_ball: wanted.sparse || request.nearest_targets > 0,
            budget: trial.budget,
            thin_is_free: trial.thin_is_free,
        };
        let mut small = team.scratch::<Small>()?;
        let found = small.search(team, &graph.csr, request.arithmetic, &goal, work)?;
        let now = if found.is_some() { 0 } else { MOST_MISSES.min(misses + 1) };
        if now != misses {
            self.misses.store(now, Relaxed);
        }
        let answer = found.map(|mut found| read(&mut found)).transpose();
        team.keep_scratch(small);
        answer
    }

    /// The distance of a pair, if it is small. A `path`, if given, gets its vertices.
    pub(super) fn small_pair(
        self,
        team: &Team,
        trial: SmallTrial,
        Ends { source, target }: Ends,
        path: Option<&mut Vec<u32>>,
        work: &mut Statistics,
    ) -> Result<Option<K>> {
        let wanted = Wanted { parents: path.is_some(), ..Wanted::default() };
        let ask =
            Ask { sources: &[Entry { vertex: source, key: K::ZERO }], targets: &[target], wanted };
        self.try_small(team, trial, ask, work, |small| {
            let distance = small.distance(target);
            if let Some(path) = path {
                *path = memory::collect(std::iter::successors(distance.map(|_| target), |&it| {
                    small.parent(it)
                }))?;
                path.reverse();
            }
            Ok(distance.unwrap_or(self.request.arithmetic.unreachable()))
        })
    }

    /// Writes what a small search found of each vertex, at the place that comes with it.
    pub(super) fn write(
        self,
        small: &Found<K>,
        into: &mut Columns<K>,
        vertices: impl Iterator<Item = (usize, u32)> + Clone,
    ) {
        let (arithmetic, base) = (self.request.arithmetic, self.graph.index_base());
        if let Some(distances) = &mut into.distances {
            for (place, vertex) in vertices.clone() {
                distances[place] = small.distance(vertex).unwrap_or(arithmetic.unreachable());
            }
        }
        if let Some(parents) = &mut into.parents {
            for (place, vertex) in vertices.clone() {
                let id = |_| u64::from(small.parent(vertex).unwrap_or(vertex)) + base;
                parents[place] = small.distance(vertex).map_or(NONE, id);
            }
        }
        if let Some(arcs) = &mut into.arcs {
            let rows = Scalar::new(&self.graph.csr, arithmetic);
            let first_tight = |head: u32| {
                let (key, tail) =
                    small.distance(head).and_then(|key| Some((key, small.parent(head)?)))?;
                let before = small.distance(tail)?;
                let is_tight =
                    |(to, weight): (u32, K)| to == head && rows.add(before, weight) == key;
                Some(
                    self.graph
                        .caller_arc(rows.range(tail).start + rows.row(tail).position(is_tight)?),
                )
            };
            for (place, vertex) in vertices {
                arcs[place] = first_tight(vertex).map_or(NONE, |arc| arc as u64 + base);
            }
        }
    }
}
