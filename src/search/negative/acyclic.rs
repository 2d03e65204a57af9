//! An acyclic graph in one pass, in topological order and in the caller's own numbers.

use std::hint::select_unpredictable;

use super::SignedSearch;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ArcReader;
use crate::key::{Key, number_of};
use crate::labpq::Entry;
use crate::number::{Number, Value};
use crate::params::{Method, NONE, Statistics};
use crate::search::tree::Tree;

/// Vertices between two chances to cancel.
const REPORTED: usize = 1 << 14;

/// A type of distance that has a sign.
trait Signed: Number {
    /// The sum, and whether it is a distance.
    fn plus(self, weight: Self) -> (Self, bool);
    /// A weight of a type that suits this one, unless it does not fit.
    fn of(weight: Value) -> Option<Self>;
}

macro_rules! signed {
    ($($integer:ty, $float:ty;)+) => {$(
        impl Signed for $integer {
            #[inline(always)]
            fn plus(self, weight: Self) -> (Self, bool) {
                let (sum, wraps) = self.overflowing_add(weight);
                (sum, !wraps & (sum != Self::MAX))
            }

            fn of(weight: Value) -> Option<Self> {
                if let Value::Integer(weight) = weight { weight.try_into().ok() } else { None }
            }
        }

        impl Signed for $float {
            #[inline(always)]
            fn plus(self, weight: Self) -> (Self, bool) {
                (self + weight, (self + weight).abs() < Self::INFINITY)
            }

            fn of(weight: Value) -> Option<Self> {
                Some(weight.to_f64() as Self)
            }
        }
    )+};
}

signed! { i32, f32; i64, f64; }

impl<K: Key> SignedSearch<'_, K> {
    /// Fills in blank distances and a blank tree. If some sum does not fit, it leaves them blank.
    pub(super) fn in_order(
        &self,
        team: &Team,
        order: &[u32],
        sources: &[Entry<K>],
        distances: &mut [K],
        tree: Option<Tree>,
    ) -> Result<Option<Statistics>> {
        let pass = Pass { search: self, team, order, sources, tree };
        match (K::BITS, self.request.arithmetic.ty().is_float()) {
            (32, false) => pass.run::<i32>(bytemuck::cast_slice_mut(distances)),
            (32, true) => pass.run::<f32>(bytemuck::cast_slice_mut(distances)),
            (_, false) => pass.run::<i64>(bytemuck::cast_slice_mut(distances)),
            (_, true) => pass.run::<f64>(bytemuck::cast_slice_mut(distances)),
        }
    }
}

struct Pass<'a, K> {
    search: &'a SignedSearch<'a, K>,
    team: &'a Team<'a>,
    order: &'a [u32],
    sources: &'a [Entry<K>],
    tree: Option<Tree<'a>>,
}

impl<K: Key> Pass<'_, K> {
    fn run<D: Signed>(&self, distances: &mut [D]) -> Result<Option<Statistics>> {
        let (graph, request) = (self.search.graph, self.search.request);
        let links = self.tree.map_or(&[][..], Tree::links);
        for source in
            self.sources.iter().filter(|it| { it.key } != request.arithmetic.unreachable())
        {
            let distance = &mut distances[source.vertex as usize];
            // Adding 0 turns -0.0 into 0.
            let start = number_of::<D, K>(source.key).plus(D::default()).0;
            *distance = if start < *distance { start } else { *distance };
            links.get(source.vertex as usize).inspect(|link| u64::store(link, 0));
        }
        let work = match self.tree {
            None => self.by_any_reader::<D, false>(distances),
            Some(_) => self.by_any_reader::<D, true>(distances),
        }?;
        if work.is_none() {
            distances.fill(D::UNREACHABLE);
            links.iter().for_each(|link| u64::store(link, NONE));
        } else if let Some(tree) = self.tree {
            tree.resolve(self.team, |tail, arc, head| {
                D::of(graph.weight(arc))
                    .is_some_and(|it| distances[tail].plus(it).0 == distances[head])
            })?;
        }
        if let Some(cutoff) = request.cutoff.map(number_of::<D, K>) {
            distances.iter_mut().filter(|it| **it > cutoff).for_each(|it| *it = D::UNREACHABLE);
        }
        Ok(work)
    }

    fn by_any_reader<D: Signed, const TREE: bool>(
        &self,
        distances: &mut [D],
    ) -> Result<Option<Statistics>> {
        let graph = self.search.graph;
        let reader = ArcReader::of(graph);
        match reader.packed(D::TYPE).filter(|_| !graph.profile().has_closed_arc) {
            Some(packed) => self.relax::<D, TREE>(packed, distances, |_, bits| {
                Some(Some(number_of(K::truncate(bits))))
            }),
            None => self.relax::<D, TREE>(reader, distances, |arc, _| {
                Some(graph.weight(arc)).filter(|weight| weight.to_f64().is_finite()).map(D::of)
            }),
        }
    }

    /// `weight(arc, its bits)` is `None` for a closed arc, and `Some(None)` for one that does not fit.
    #[inline(always)]
    fn relax<D: Signed, const TREE: bool>(
        &self,
        reader: ArcReader,
        distances: &mut [D],
        weight: impl Fn(usize, u64) -> Option<Option<D>>,
    ) -> Result<Option<Statistics>> {
        let (links, all) =
            (self.tree.map_or(&[][..], Tree::links), self.search.graph.arcs() as u64);
        let (mut vertices_relaxed, mut arcs_relaxed, mut fits) = (0, 0, true);
        for piece in self.order.chunks(REPORTED) {
            self.team.report(arcs_relaxed, all)?;
            for &tail in piece {
                let distance = distances[tail as usize];
                if distance == D::UNREACHABLE {
                    continue;
                }
                // A path of fewer arcs wins a tie, and then the lesser tail.
                let link = if TREE {
                    ((u64::load(&links[tail as usize]) >> 32) + 1) << 32 | u64::from(tail)
                } else {
                    0
                };
                let row = reader.row(tail as usize);
                (vertices_relaxed, arcs_relaxed) =
                    (vertices_relaxed + 1, arcs_relaxed + row.len() as u64);
                for arc in row {
                    let (head, bits) = reader.arc(arc);
                    let Some(weight) = weight(arc, bits) else { continue };
                    let ((sum, is_distance), own) =
                        (distance.plus(weight.unwrap_or_default()), &mut distances[head as usize]);
                    fits &= is_distance & weight.is_some();
                    if TREE {
                        let old = u64::load(&links[head as usize]);
                        let wins = (sum < *own) | (sum == *own) & (link < old);
                        u64::store(&links[head as usize], select_unpredictable(wins, link, old));
                    }
                    *own = select_unpredictable(sum < *own, sum, *own);
                }
            }
        }
        let work = Statistics { steps: 1, vertices_relaxed, arcs_relaxed, ..Statistics::default() };
        Ok(fits.then(|| work.by_one_thread(Method::Topological)))
    }
}
