//! Bellman-Ford in passes on one thread, in the order of Goldberg and Radzik (*A heuristic
//! improvement of the Bellman-Ford algorithm*, 1993).
//!
//! A pass relaxes the vertices that the last one lowered, as they come. That costs least while few are
//! lowered twice. Once many are, each pass first follows the arcs that offer their heads no more than
//! those have, and relaxes what it finds in topological order: a lower distance then runs down a
//! whole subtree in one pass. Neither order depends on potentials that tilt the weights.
//! Sorting does not start with the first pass, because on a grid that multiplies the work.
//!
//! If that takes long, a pass now and then follows *all* arcs. One such pass finishes any part that is acyclic.

use std::hint::select_unpredictable;

use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow};
use crate::params::{Method, Statistics};
use crate::search::relax::Work;

/// Sorting starts once the relaxations exceed the vertices reached, or the arcs of the graph, by one part in
/// this many, and by `GRACE`. A sorted pass reads each row two or three times.
const REPEAT_SHARE: u64 = 4;
const GRACE: u64 = 64;
/// The passes' worth of work after which one follows all arcs, and how much the work then grows until the next.
/// On a grid such a pass winds like a snake, and does harm while many vertices are not reached.
const FIRST_FULL_SORT: u64 = 12;
const GROWTH: u64 = 2;
/// Vertices between two chances to cancel.
const VERTICES_PER_REPORT: usize = 1 << 12;
/// How many vertices ahead a row is prefetched.
const LOOKAHEAD: usize = 8;

/// A vertex is to be relaxed, and has its place in the pass in hand. With either it is in a list.
const LOWERED: u8 = 1;
const PLACED: u8 = 2;

pub(super) struct Passes<'a> {
    graph: &'a ValidCsr<'a>,
    flags: Vec<u8>,
    pending: Vec<u32>,
    /// The pass in hand, and the path of the search that sorts it, with each vertex's next arc.
    order: Vec<u32>,
    path: Vec<(u32, usize)>,
    total: Work,
    count: u64,
    is_sorting: bool,
    /// The arcs after which a pass is next to follow all.
    next_full_sort: u64,
}

impl<'a> Passes<'a> {
    pub(super) fn new(graph: &'a ValidCsr) -> Result<Self> {
        let (pending, order, path, total) = Default::default();
        let flags = memory::zeroed(graph.vertices())?;
        Ok(Self {
            graph,
            flags,
            pending,
            order,
            path,
            total,
            count: 0,
            is_sorting: false,
            next_full_sort: FIRST_FULL_SORT * graph.arcs() as u64,
        })
    }

    pub(super) fn offer<T: PartialOrd>(
        &mut self,
        keys: &mut [T],
        vertex: u32,
        key: T,
    ) -> Result<()> {
        if key < keys[vertex as usize] {
            keys[vertex as usize] = key;
            self.total.reached += 1;
            return self.add(vertex);
        }
        Ok(())
    }

    /// Has a vertex relaxed, in this pass if it is still to come and else in the next.
    pub(super) fn add(&mut self, vertex: u32) -> Result<()> {
        let flags = &mut self.flags[vertex as usize];
        match std::mem::replace(flags, *flags | LOWERED) {
            0 => self.pending.try_push(vertex),
            _ => Ok(()),
        }
    }

    pub(super) fn pending(&self) -> usize {
        self.pending.len()
    }

    /// Leaves the next pass to another method. Whatever comes back from it is sorted.
    pub(super) fn take_pending(&mut self) -> impl Iterator<Item = u32> {
        self.is_sorting = true;
        self.pending.drain(..).inspect(|&vertex| self.flags[vertex as usize] = 0)
    }

    pub(super) fn is_sorting(&self) -> bool {
        self.is_sorting
    }

    pub(super) fn statistics(&self) -> Statistics {
        let Work { vertices, arcs, .. } = self.total;
        let work = Statistics {
            steps: self.count,
            vertices_relaxed: vertices,
            arcs_relaxed: arcs,
            ..Default::default()
        };
        work.by_one_thread(Method::GoldbergRadzik)
    }

    /// One pass. `add(key, arc)` is what an arc offers its head; with no arc, at least `unreached`.
    #[inline(always)]
    pub(super) fn run<T: Copy + PartialOrd>(
        &mut self,
        team: &Team,
        keys: &mut [T],
        unreached: T,
        add: impl Fn(T, usize) -> T,
    ) -> Result<Work> {
        let (graph, mut work) = (self.graph, Work::default());
        let (targets, base) = (graph.targets(), graph.index_base());
        if self.is_sorting {
            let is_full = self.total.arcs >= self.next_full_sort;
            work.arcs = self.sort(team, keys, unreached, is_full, &add)?;
            if is_full {
                self.next_full_sort = GROWTH * self.total.arcs;
            }
        } else {
            std::mem::swap(&mut self.order, &mut self.pending);
        }
        self.pending.clear();
        for place in 0..self.order.len() {
            if let Some(&later) = self.order.get(place + LOOKAHEAD) {
                let first = graph.first_arc(later as usize);
                graph.prefetch(first..first);
            }
            let tail = self.order[place] as usize;
            if std::mem::take(&mut self.flags[tail]) & LOWERED == 0 {
                continue;
            }
            if ((self.total.vertices + work.vertices) as usize).is_multiple_of(VERTICES_PER_REPORT)
            {
                team.report(self.total.arcs + work.arcs, graph.arcs() as u64)?;
            }
            let (key, row) = (keys[tail], graph.row(tail));
            (work.vertices, work.arcs) = (work.vertices + 1, work.arcs + row.len() as u64);
            // Which arcs lower their heads cannot be foreseen, so this takes no branch on it.
            self.pending.try_grow(row.len())?;
            let (room, flags, mut count) =
                (self.pending.spare_capacity_mut(), &mut self.flags[..keys.len()], 0);
            for arc in row {
                let (head, sum) = (targets.bits(arc) as usize - base, add(key, arc));
                let (old, known) = (keys[head], flags[head]);
                (keys[head], flags[head]) = (
                    select_unpredictable(sum < old, sum, old),
                    known | (LOWERED * u8::from(sum < old)),
                );
                work.reached += u64::from((sum < old) & (old == unreached));
                room[count].write(head as u32);
                count += usize::from((sum < old) & (known == 0));
            }
            // SAFETY: that many were just written after the end.
            unsafe { self.pending.set_len(self.pending.len() + count) };
        }
        self.order.clear();
        self.total.add(&work);
        self.count += 1;
        let Work { vertices, reached, arcs, .. } = self.total;
        let repeats = |done: u64, once: u64| done > once + once / REPEAT_SHARE + GRACE;
        self.is_sorting |= repeats(vertices, reached) || repeats(arcs, graph.arcs() as u64);
        Ok(work)
    }

    /// Puts in `order` the pending vertices that can lower another, and all that those lead to: over any
    /// arcs if it `is_full`, and else over those that offer no more than their heads have. Returns the arcs that it read.
    #[inline(always)]
    fn sort<T: Copy + PartialOrd>(
        &mut self,
        team: &Team,
        keys: &[T],
        unreached: T,
        is_full: bool,
        add: impl Fn(T, usize) -> T,
    ) -> Result<u64> {
        let Self { graph, flags, pending, order, path, total, .. } = self;
        let mut read = 0;
        for &root in pending.iter() {
            let (key, mut row) = (keys[root as usize], graph.row(root as usize));
            if flags[root as usize] & PLACED != 0 {
                continue;
            }
            let first = row.start;
            let lowers = row.any(|arc| add(key, arc) < keys[graph.target(arc)]);
            read += row.start - first;
            flags[root as usize] = if lowers { LOWERED | PLACED } else { 0 };
            if lowers {
                path.try_push((root, first))?;
            }
            while let Some((tail, next)) = path.last_mut() {
                let (key, end) = (keys[*tail as usize], graph.first_arc(*tail as usize + 1));
                let mut row = *next..if key == unreached && !is_full { *next } else { end };
                let leads_on = |&arc: &usize| {
                    flags[graph.target(arc)] & PLACED == 0
                        && (is_full || add(key, arc) <= keys[graph.target(arc)])
                };
                let found = row.find(leads_on).map(|arc| graph.target(arc));
                read += row.start - std::mem::replace(next, row.start);
                if let Some(head) = found {
                    flags[head] |= PLACED;
                    path.try_push((head as u32, graph.first_arc(head)))?;
                    continue;
                }
                order.try_push(*tail)?;
                path.pop();
                if order.len().is_multiple_of(VERTICES_PER_REPORT) {
                    team.report(total.arcs, graph.arcs() as u64)?;
                }
            }
        }
        order.reverse();
        Ok(read as u64)
    }
}
