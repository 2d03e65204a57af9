//! The textbook's search, for a question so small that setting up any other method would be most of the work:
//! Dijkstra's algorithm on a heap, or with equal weights a breadth-first search. It gives up at a budget, and so
//! costs little where the question proves large.
//!
//! Its arrays are blank when they are zero, so a new context pays only for the pages that it touches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::relax::VERTEX_COST;
use super::relax::kernels::Scalar;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow, Untouched};
use crate::params::{Method, Statistics};

/// While the heap and the row hold no more than this together, no other method is faster.
const THIN: usize = 6;
/// With more in the heap it gives up, whatever its budget. That bounds its memory.
const CROWDED: usize = 1 << 14;
/// Vertices between two chances to cancel.
const REPORTED: u64 = 1 << 12;
/// The labels in a page of memory, at least.
const PAGE: usize = 1 << 9;
/// The link of a source at which paths start. It wins every tie.
const ROOT: u64 = 0;

#[derive(Clone, Copy)]
pub(crate) struct Goal<'a, K> {
    pub(crate) sources: &'a [Entry<K>],
    pub(crate) targets: &'a [u32],
    /// How many different targets end the search; with 0, all.
    pub(crate) nearest_targets: usize,
    pub(crate) cutoff: Option<K>,
    pub(crate) has_tree: bool,
    /// Whether all vertices up to the last target are wanted, and not only the targets.
    pub(crate) is_ball: bool,
    /// The work, in arcs, after which it gives up.
    pub(crate) budget: u64,
    /// Whether a thin stretch, such as a path, takes nothing from the budget.
    pub(crate) thin_is_free: bool,
}

/// The memory of a search, which serves the next.
#[derive(Default)]
pub(crate) struct Small {
    labels: Untouched,
    links: Untouched,
    is_target: Untouched,
    pages: Pages,
    touched: Vec<u32>,
    heap: BinaryHeap<Reverse<Waiting>>,
}

/// Which pages of the labels were ever written, and how many were not.
#[derive(Default)]
struct Pages {
    is_warm: Vec<bool>,
    cold: usize,
}

/// From the top: a distance, the high half of a link, and a vertex.
type Waiting = u128;

/// What a search has found. Dropping it blanks the arrays.
pub(crate) struct Found<'a, K: Key> {
    /// The complement of each distance.
    labels: &'a mut [K],
    /// In the high half, the arcs of no length at the end of the vertex's path. In the low, its parent plus 1.
    /// The least link is the one that the rule of a [tree](super::tree) picks.
    links: &'a mut [u64],
    touched: &'a mut Vec<u32>,
    /// Labels up to this are distances.
    bound: K,
}

enum End<K> {
    Targets,
    /// It has the distance of the farthest vertex.
    Exhausted(K),
    Budget,
}

impl Small {
    /// Searches, and adds to `work`. Besides giving up at the
    /// budget, it leaves a sum that may have overflowed to the engine.
    pub(crate) fn search<K: Key>(
        &mut self,
        team: &Team,
        graph: &ValidCsr,
        arithmetic: Arithmetic<K>,
        goal: &Goal<K>,
        work: &mut Statistics,
    ) -> Result<Option<Found<'_, K>>> {
        let len = |is_used: bool| if is_used { graph.vertices() } else { 0 };
        let mut found = Found {
            labels: self.labels.room(graph.vertices())?,
            links: self.links.room(len(goal.has_tree))?,
            touched: &mut self.touched,
            bound: goal.cutoff.unwrap_or(arithmetic.last()),
        };
        let mut targets = Targets::new(goal, self.is_target.room(len(goal.targets.len() > 1))?);
        let (lightest, all_arcs) = (graph.profile().lightest_key(arithmetic), graph.arcs() as u64);
        let pages = self.pages.cover(graph.vertices())?;
        let (heap, mut done) = (&mut self.heap, Statistics::default());
        let is_fifo = graph.profile().has_equal_weights()
            && goal.sources.iter().all(|it| { it.key } == K::ZERO);
        let end = Scalar::new(graph, arithmetic).specialised(
            #[inline(always)]
            |rows| {
                let run = Run { team, rows, all_arcs, goal, lightest, pages, done: &mut done };
                match (goal.has_tree, is_fifo) {
                    (true, true) => run.run::<true, true>(&mut found, &mut targets, heap),
                    (true, false) => run.run::<true, false>(&mut found, &mut targets, heap),
                    (false, true) => run.run::<false, true>(&mut found, &mut targets, heap),
                    (false, false) => run.run::<false, false>(&mut found, &mut targets, heap),
                }
            },
        )?;
        let method = if is_fifo { Method::BreadthFirst } else { Method::Dijkstra };
        work.add(&Statistics { steps: done.vertices_relaxed, ..done }.by_one_thread(method));
        let fits = |farthest| {
            arithmetic.add(farthest, graph.profile().heaviest_key(arithmetic))
                < arithmetic.unreachable()
        };
        Ok(match end {
            End::Targets => Some(found),
            End::Exhausted(farthest) if goal.cutoff.is_some() || fits(farthest) => Some(found),
            _ => None,
        })
    }
}

impl Pages {
    fn cover(&mut self, vertices: usize) -> Result<&mut Self> {
        if vertices > PAGE * self.is_warm.len() {
            self.is_warm = memory::filled(vertices.div_ceil(PAGE), false)?;
            self.cold = self.is_warm.len();
        }
        Ok(self)
    }

    /// Writes the vertex's page if it is new, since one that is first read and then written takes two faults.
    #[inline(always)]
    fn warm<K: Key>(&mut self, labels: &mut [K], vertex: u32) {
        if !std::mem::replace(&mut self.is_warm[vertex as usize / PAGE], true) {
            (labels[vertex as usize], self.cold) = (K::ZERO, self.cold - 1);
        }
    }
}

impl<K: Key> Found<'_, K> {
    /// That of a target, or in a ball of any vertex.
    pub(crate) fn distance(&self, vertex: u32) -> Option<K> {
        Some(complement(self.labels[vertex as usize])).filter(|&label| label <= self.bound)
    }

    /// That of a vertex that has a distance, unless paths start there.
    pub(crate) fn parent(&self, vertex: u32) -> Option<u32> {
        (self.links[vertex as usize] as u32).checked_sub(1)
    }

    /// Makes [`Self::ball`] list the vertices that have a distance, in rising order.
    pub(crate) fn sort(&mut self) {
        let Self { labels, touched, bound, .. } = self;
        touched.retain(|&vertex| {
            let label = &mut labels[vertex as usize];
            *label = if complement(*label) <= *bound { *label } else { K::ZERO };
            *label != K::ZERO
        });
        touched.sort_unstable();
    }

    pub(crate) fn ball(&self) -> &[u32] {
        self.touched
    }
}

impl<K: Key> Drop for Found<'_, K> {
    fn drop(&mut self) {
        self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = K::ZERO);
    }
}

/// The targets of a search. Dropping it blanks their marks, of which a single one needs none.
struct Targets<'a> {
    all: &'a [u32],
    marks: &'a mut [u8],
    /// How many different ones end the search.
    needed: usize,
}

impl<'a> Targets<'a> {
    fn new<K>(goal: &Goal<'a, K>, marks: &'a mut [u8]) -> Self {
        let is_new = |&&it: &&u32| {
            marks.get_mut(it as usize).is_none_or(|mark| std::mem::replace(mark, 1) == 0)
        };
        let different = goal.targets.iter().filter(is_new).count();
        let needed =
            if goal.nearest_targets == 0 { different } else { different.min(goal.nearest_targets) };
        Self { all: goal.targets, marks, needed }
    }
}

impl Drop for Targets<'_> {
    fn drop(&mut self) {
        self.all
            .iter()
            .for_each(|&it| self.marks.get_mut(it as usize).into_iter().for_each(|mark| *mark = 0));
    }
}

struct Run<'a, K> {
    team: &'a Team<'a>,
    rows: Scalar<'a, K>,
    all_arcs: u64,
    goal: &'a Goal<'a, K>,
    lightest: K,
    pages: &'a mut Pages,
    done: &'a mut Statistics,
}

impl<K: Key> Run<'_, K> {
    /// With `FIFO`, vertices are touched in the order of their distances, and so need no other queue.
    #[inline(always)]
    fn run<const TREE: bool, const FIFO: bool>(
        self,
        found: &mut Found<K>,
        targets: &mut Targets,
        heap: &mut BinaryHeap<Reverse<Waiting>>,
    ) -> Result<End<K>> {
        let Self { team, rows, all_arcs, goal, lightest, pages, done } = self;
        let (labels, links, touched) = (&mut *found.labels, &mut *found.links, &mut *found.touched);
        let (only, marks) =
            (if let &[only] = goal.targets { only } else { u32::MAX }, &*targets.marks);
        let thin = if goal.thin_is_free { THIN } else { 0 };
        let (mut bound, mut needed, mut farthest) = (found.bound, targets.needed, K::ZERO);
        let (mut queue, mut spent, mut vertices, mut arcs) = (Queue::new(heap), 0, 0u64, 0);
        // With no cutoff, the farthest vertex tells whether a sum may have overflowed.
        let (queues_all, mut pushed) = (!goal.targets.is_empty() || goal.cutoff.is_none(), 0);
        // A vertex that can lead to no other matters only if it may be a target.
        let may_matter = |key: K, bound: K| queues_all || rows.add(key, lightest) <= bound;
        macro_rules! offer {
            ($vertex:expr, $key:expr, $link:expr) => {{
                let (label, key, link) = (&mut labels[$vertex as usize], $key, $link);
                let mut is_nearer = key < complement(*label);
                if TREE && key <= complement(*label) {
                    let own = &mut links[$vertex as usize];
                    if is_nearer {
                        *own = link;
                    } else {
                        (is_nearer, *own) = (link >> 32 < *own >> 32, link.min(*own));
                    }
                }
                if is_nearer {
                    if FIFO || *label == K::ZERO {
                        touched.try_push($vertex)?;
                    }
                    *label = complement(key);
                    let flat = if TREE { link >> 32 << 32 } else { 0 };
                    bound = if $vertex == only { key } else { bound };
                    if !FIFO && may_matter(key, bound) {
                        queue.push(
                            u128::from(key.bits()) << 64 | u128::from(flat | u64::from($vertex)),
                        )?;
                        pushed += 1;
                    }
                }
            }};
        }
        for &Entry { vertex, key } in goal.sources {
            if key <= bound {
                pages.warm(labels, vertex);
                offer!(vertex, key, ROOT);
            }
        }
        loop {
            let flat_of = |vertex: u32| if TREE { links[vertex as usize] >> 32 } else { 0 };
            let next = match FIFO {
                true => touched
                    .get(vertices as usize)
                    .map(|&it| (complement(labels[it as usize]), flat_of(it), it)),
                false => queue
                    .pop()
                    .map(|it| (K::truncate((it >> 64) as u64), it as u64 >> 32, it as u32)),
            };
            let Some((key, flat, tail)) =
                next.filter(|it| it.0 <= bound && may_matter(it.0, bound))
            else {
                break;
            };
            if !FIFO && (key, flat) != (complement(labels[tail as usize]), flat_of(tail)) {
                continue;
            }
            if needed > 0 && (tail == only || marks.get(tail as usize) == Some(&1)) {
                needed -= 1;
                bound = if needed == 0 { key } else { bound };
                if needed == 0 && !goal.is_ball {
                    break;
                }
            }
            let row = rows.row(tail);
            let waiting = if FIFO { touched.len() - vertices as usize } else { queue.len() };
            if !FIFO && waiting > CROWDED {
                spent = u64::MAX;
            } else if waiting + row.len() >= thin {
                spent += (row.len() + VERTEX_COST * pushed) as u64;
            }
            pushed = 0;
            if spent > goal.budget {
                break;
            }
            (vertices, arcs, farthest) = (vertices + 1, arcs + row.len() as u64, key);
            if vertices.is_multiple_of(REPORTED) {
                team.report(arcs, all_arcs)?;
            }
            if pages.cold > 0 {
                for (head, weight) in rows.row(tail) {
                    if rows.add(key, weight) <= bound {
                        pages.warm(labels, head);
                    }
                }
            }
            let mut sums = row.map(|(head, weight)| (head, rows.add(key, weight)));
            while let Some((head, sum)) = next_offer::<K, TREE>(&mut sums, labels, bound) {
                let flat = if sum == key { (flat + 1) << 32 } else { 0 };
                offer!(head, sum, flat | (u64::from(tail) + 1));
            }
        }
        (found.bound, done.vertices_relaxed, done.arcs_relaxed) = (bound, vertices, arcs);
        Ok(match needed {
            _ if spent > goal.budget => End::Budget,
            0 if !goal.targets.is_empty() => End::Targets,
            _ => End::Exhausted(farthest),
        })
    }
}

/// Skips the arcs that change nothing. As a loop of its own, it keeps all that it needs in registers.
#[inline(always)]
fn next_offer<K: Key, const TIES: bool>(
    sums: &mut impl Iterator<Item = (u32, K)>,
    labels: &[K],
    bound: K,
) -> Option<(u32, K)> {
    loop {
        let (head, sum) = sums.next()?;
        if sum <= bound {
            let label = complement(labels[head as usize]);
            if sum < label || TIES && sum == label {
                return Some((head, sum));
            }
        }
    }
}

/// A heap, of which the entry that came last waits outside. A push and a pop are then one sift, or none.
struct Queue<'a> {
    heap: &'a mut BinaryHeap<Reverse<Waiting>>,
    last: Option<Waiting>,
}

impl<'a> Queue<'a> {
    fn new(heap: &'a mut BinaryHeap<Reverse<Waiting>>) -> Self {
        heap.clear();
        Self { heap, last: None }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.heap.len()
    }

    #[inline(always)]
    fn push(&mut self, entry: Waiting) -> Result<()> {
        if let Some(before) = self.last.replace(entry) {
            self.heap.try_reserve(1)?;
            self.heap.push(Reverse(before));
        }
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Waiting> {
        let Some(last) = self.last.take() else { return self.heap.pop().map(|top| top.0) };
        if self.heap.peek().is_none_or(|top| last <= top.0) {
            return Some(last);
        }
        self.heap.peek_mut().map(|mut top| std::mem::replace(&mut top.0, last))
    }
}

#[inline(always)]
fn complement<K: Key>(key: K) -> K {
    K::truncate(!key.bits())
}
