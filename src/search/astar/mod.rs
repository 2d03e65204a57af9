//! A*: Dijkstra's algorithm in the order of distance + potential (Hart, Nilsson and Raphael, 1968).
//!
//! Good potentials leave a narrow front and wide plateaus of equal labels, which steps on many threads
//! would have to cross whole. So it runs on one thread, takes a plateau breadth-first and without a
//! heap, and stops within it. Parents and the order are those in which vertices were settled.

mod sums;

use sums::Sum;

use super::dijkstra::Queue;
use crate::context::{Blank, Team};
use crate::error::Result;
use crate::graph::{Scope, ValidCsr};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::TryGrow;
use crate::number::Type;
use crate::params::{Method, Promise, Request, Statistics, broken_promise, check_potential};
use crate::search::engine::overflow;
use crate::search::tree::Tree;

/// What the searches of one call share.
pub(crate) struct AStar<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) request: &'a Request<'a, K>,
    pub(crate) potentials: &'a [K],
    /// The place of an arc in the caller's weights, for messages.
    pub(crate) caller_arc: &'a dyn Fn(usize) -> usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Vertex<S> {
    distance: S,
    /// The arc that gave the distance, and its tail. A source that keeps its start is its own tail.
    arc: usize,
    tail: u32,
    is_reached: bool,
    is_settled: bool,
    is_target: bool,
}

/// What a context keeps for the next search, with the lists empty.
#[derive(Default)]
struct Scratch<S> {
    vertices: Blank<Vertex<S>>,
    touched: Vec<u32>,
    settled: Vec<u32>,
}

/// Where the answer goes. All of it is blank at first.
struct Answer<'a, 't, K> {
    distances: &'a mut [K],
    tree: Option<Tree<'t>>,
    order: Option<&'a mut [u64]>,
    reached: Option<&'a mut Vec<u32>>,
}

impl<K: Key> AStar<'_, K> {
    /// Fills in blank distances and a blank tree. The vertices that get a distance go to `reached`,
    /// and their ids to `order`.
    pub(crate) fn answer<'a>(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        distances: &'a mut [K],
        tree: Option<Tree>,
        order: Option<&'a mut [u64]>,
        reached: Option<&'a mut Vec<u32>>,
    ) -> Result<Statistics> {
        let answer = &mut Answer { distances, tree, order, reached };
        team.report(0, self.graph.arcs() as u64)?;
        let found = match self.request.arithmetic.ty().is_float() {
            true => self.answer_in::<f64>(team, sources, answer)?,
            false => match self.answer_in::<i64>(team, sources, answer)? {
                None => self.answer_in::<i128>(team, sources, answer)?,
                found => found,
            },
        };
        Ok(found.unwrap_or_default().by_one_thread(Method::AStar))
    }

    /// `None`, with the answer still blank, if a number is too large for `S`.
    fn answer_in<S: Sum>(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        answer: &mut Answer<K>,
    ) -> Result<Option<Statistics>> {
        let mut scratch = team.scratch::<Scratch<S>>()?;
        scratch
            .vertices
            .ready(self.graph.vertices(), Vertex { distance: S::UNREACHED, ..Vertex::default() })?;
        let (weights, distances) = (self.graph.weight_type(), self.request.arithmetic.ty());
        // Naming the common types compiles a loop for each.
        let work = match (weights, distances) {
            (Type::I64, Type::I64) if K::BITS == 64 => {
                self.search(team, sources, &mut scratch, Type::I64, Type::I64)
            }
            _ => self.search(team, sources, &mut scratch, weights, distances),
        }?;
        if work.is_some() {
            self.write(team, &scratch, answer)?;
        }
        let Scratch { vertices, touched, settled } = &mut *scratch;
        vertices.reset(touched.drain(..));
        settled.clear();
        team.keep_scratch(scratch);
        Ok(work)
    }

    #[inline(always)]
    fn search<S: Sum>(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        Scratch { vertices, touched, settled }: &mut Scratch<S>,
        weight_type: Type,
        ty: Type,
    ) -> Result<Option<Statistics>> {
        let Self { graph, request, potentials, .. } = *self;
        let (vertices, closed) = (&mut vertices[..], request.arithmetic.unreachable());
        let (promise, read) = (Promise::new(graph, ty), |key: K| S::read(ty, key.bits()));
        // With a negative number, a path may come back from beyond the cutoff.
        let limit = request.cutoff.filter(|_| !request.signed).map_or(S::UNREACHED, read);
        for &target in &request.targets {
            if !std::mem::replace(&mut vertices[target as usize].is_target, true) {
                touched.try_push(target)?;
            }
        }
        let mut open_targets = touched.len();
        let spare_targets = match request.nearest_targets {
            0 => 0,
            count => open_targets.saturating_sub(count),
        };
        let (mut queue, mut is_small) = (Queue::new(), true);
        for &Entry { vertex, key } in sources {
            let (potential, start) = (potentials[vertex as usize], read(key));
            check_potential(vertex as usize, request.arithmetic.value(potential))?;
            let state = &mut vertices[vertex as usize];
            if potential != closed && key != closed && start < state.distance && start <= limit {
                if !(start.is_small() && read(potential).is_small()) {
                    return Ok(None);
                }
                (state.distance, state.tail, state.is_reached) = (start, vertex, true);
                touched.try_push(vertex)?;
                queue.push(start.label(read(potential)), vertex)?;
            }
        }
        let (rows, mut arcs, mut last_label) = (Bits::new(graph), 0, None);
        queue.run(
            team,
            #[inline(always)]
            |label, tail, queue| {
                if last_label.is_some_and(|last| label > last) {
                    return Ok(false);
                }
                let state = &mut vertices[tail as usize];
                if std::mem::replace(&mut state.is_settled, true) {
                    return Ok(true);
                }
                settled.try_push(tail)?;
                if state.is_target {
                    open_targets -= 1;
                    // Those that tie with the last target needed are reported too.
                    last_label = last_label.or((open_targets == spare_targets).then_some(label));
                    if open_targets == 0 {
                        return Ok(false);
                    }
                }
                let (distance, from) = (state.distance, read(potentials[tail as usize]));
                let row = graph.row(tail as usize);
                arcs += row.len() as u64;
                for arc in row {
                    let (head, bits) = rows.read(arc);
                    if Some(bits) == rows.closed || potentials[head] == closed {
                        continue;
                    }
                    let (weight, to) = (S::read(weight_type, bits), read(potentials[head]));
                    if !(distance.is_small() & weight.is_small() & to.is_small()) {
                        is_small = false;
                        return Ok(false);
                    }
                    if !weight.keeps(promise, from, to) {
                        let potential =
                            |vertex: usize| request.arithmetic.value(potentials[vertex]);
                        return Err(broken_promise(graph, arc, (self.caller_arc)(arc), potential));
                    }
                    let (offer, state) = (distance.plus(weight, ty), &mut vertices[head]);
                    if (offer < state.distance || !state.is_reached)
                        && offer <= limit
                        && !state.is_settled
                    {
                        if !std::mem::replace(&mut state.is_reached, true) {
                            touched.try_push(head as u32)?;
                        }
                        (state.distance, state.arc, state.tail) = (offer, arc, tail);
                        // Only rounding can put a label below the last.
                        queue.push(offer.label(to).max(label), head as u32)?;
                    }
                }
                Ok(true)
            },
        )?;
        let count = settled.len() as u64;
        let work = Statistics {
            steps: count,
            vertices_relaxed: count,
            arcs_relaxed: arcs,
            ..Statistics::default()
        };
        Ok(is_small.then_some(work))
    }

    /// A settled vertex whose distance does not fit is left out, unless it is asked about or is a parent.
    fn write<S: Sum>(
        &self,
        team: &Team,
        scratch: &Scratch<S>,
        answer: &mut Answer<K>,
    ) -> Result<()> {
        let (graph, Request { arithmetic, targets, cutoff, .. }) = (self.graph, self.request);
        let (ty, mut len) = (arithmetic.ty(), 0);
        let cutoff = cutoff.map_or(S::UNREACHED, |cutoff| S::read(ty, cutoff.bits()));
        let mut unlisted = Vec::new();
        let reached = answer.reached.as_deref_mut().unwrap_or(&mut unlisted);
        reached.try_reserve(scratch.settled.len())?;
        for &vertex in &scratch.settled {
            let Vertex { distance, arc, tail, is_target, .. } = scratch.vertices[vertex as usize];
            if distance > cutoff {
                continue;
            }
            let Some(bits) = arithmetic.fit(distance.value()) else {
                if is_target || targets.is_empty() {
                    return overflow::report(graph, vertex as usize, ty);
                }
                continue;
            };
            answer.distances[vertex as usize] = bits;
            if let Some(tree) = answer.tree {
                if tail != vertex && !tree.has(tail as usize) {
                    return overflow::report(graph, tail as usize, ty);
                }
                tree.set(vertex as usize, (tail != vertex).then_some((tail as usize, arc)));
            }
            if let Some(order) = &mut answer.order {
                order[len] = (vertex as usize + graph.index_base()) as u64;
            }
            reached.push(vertex);
            len += 1;
        }
        answer.tree.map_or(Ok(()), |tree| tree.find_nearest(team, Scope::Listed(reached)))
    }
}

/// The heads of arcs, and the bits of their weights.
struct Bits<'a> {
    graph: &'a ValidCsr<'a>,
    closed: Option<u64>,
}

impl<'a> Bits<'a> {
    fn new(graph: &'a ValidCsr<'a>) -> Self {
        let closed = match graph.weight_type() {
            Type::F32 => Some(f32::INFINITY.to_bits().into()),
            Type::F64 => Some(f64::INFINITY.to_bits()),
            _ => graph.closed_bits(),
        };
        Self { graph, closed }
    }

    #[inline(always)]
    fn read(&self, arc: usize) -> (usize, u64) {
        (self.graph.target(arc), self.graph.weights().bits(arc))
    }
}
