//! Which arcs a graph has, and all that follows from that alone.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, OnceLock};

use super::reversal::Reversal;
use super::sample::spread;
use super::{Array, OwnedArray, dead_ends};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory::{collect, zeroed};

/// One arc in this many is sampled, and at most so many. Each costs a binary search for its tail.
const ARCS_PER_SAMPLE: usize = 64;
const SAMPLE: usize = 256;
/// Ids are close if they differ by less than this share of all; an eighth of random pairs do.
const CLOSE: usize = 16;
/// The most arcs in a short row.
const SHORT_ROW: f64 = 5.0;
/// Arcs whose twins are looked for directly, and the longest row that is read for one.
const TWINS_SOUGHT: usize = 32;
const LONGEST_ROW: usize = 512;

/// Offsets that rise from 0 to the number of arcs, and targets that are all vertices. That is what
/// makes the kernels' unchecked reads sound.
///
/// Its methods count vertices and arcs from 0, whatever the index base. A clone shares everything.
#[derive(Clone)]
pub(crate) struct Topology<'a> {
    pub(super) offsets: Array<'a>,
    pub(super) targets: Array<'a>,
    pub(super) index_base: usize,
    pub(super) shape: Arc<Shape>,
}

/// What is known of a topology.
#[derive(Default)]
pub(crate) struct Shape {
    /// Whether most arcs join vertices with close ids, as in a road network or a mesh.
    pub(crate) has_local_ids: bool,
    /// Whether three quarters of the arcs lie in short rows, as in a road network.
    pub(crate) has_short_rows: bool,
    /// The degrees of the tails of random arcs, in rising order.
    pub(crate) degree_sample: Vec<f64>,
    /// Whether an arc was found to lack a twin, so that no weights can make the graph symmetric.
    pub(super) has_one_way_arc: bool,
    /// A bit for each vertex that is a dead end, or nothing if few are.
    pub(crate) dead_ends: Vec<u32>,
    pub(crate) dead_end_count: usize,
    /// The work, in arcs, of the questions that had an end, which pays for what would speed them up. Relaxed:
    /// it only steers the speed.
    pub(crate) spent: AtomicU64,
    /// Each is made when it is first needed.
    tails: OnceLock<Vec<u32>>,
    empty_rows: OnceLock<Vec<u32>>,
    pub(super) reversal: OnceLock<Reversal>,
    pub(super) order: OnceLock<Option<Vec<u32>>>,
    /// What the offsets and the targets point into, if the library owns them.
    _storage: Option<[OwnedArray; 2]>,
}

impl Shape {
    /// Half of the arcs lie in rows no longer than this.
    pub(crate) fn median_degree(&self) -> f64 {
        self.degree_sample.get(self.degree_sample.len() / 2).copied().unwrap_or(0.0)
    }

    pub(super) fn find(
        team: &Team,
        graph: &Topology,
        storage: Option<[OwnedArray; 2]>,
    ) -> Result<Self> {
        let arcs = spread(graph.arcs(), graph.arcs().div_ceil(ARCS_PER_SAMPLE).min(SAMPLE));
        let ends = collect(arcs.map(|arc| (graph.tail(arc), graph.target(arc))))?;
        let mut degree_sample = collect(ends.iter().map(|ends| graph.row(ends.0).len() as f64))?;
        degree_sample.sort_unstable_by(f64::total_cmp);
        let short = degree_sample.iter().filter(|&&degree| degree <= SHORT_ROW);
        let has_short_rows = 4 * short.count() > 3 * ends.len();
        let close = ends.iter().filter(|ends| ends.0.abs_diff(ends.1) < graph.vertices() / CLOSE);
        let dead_ends = dead_ends::find(team, graph, has_short_rows)?;
        Ok(Self {
            has_local_ids: 2 * close.count() > ends.len(),
            has_short_rows,
            degree_sample,
            has_one_way_arc: graph.lacks_twin(|_, _| true),
            dead_end_count: dead_ends.iter().map(|word| word.count_ones() as usize).sum(),
            dead_ends,
            spent: 0.into(),
            tails: OnceLock::new(),
            empty_rows: OnceLock::new(),
            reversal: OnceLock::new(),
            order: OnceLock::new(),
            _storage: storage,
        })
    }
}

impl Topology<'_> {
    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline]
    pub(crate) fn vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub(crate) fn arcs(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub(crate) fn index_base(&self) -> usize {
        self.index_base
    }

    /// The offsets as they were given, index base included.
    #[inline]
    pub(crate) fn offsets(&self) -> Array<'_> {
        self.offsets
    }

    /// The targets as they were given, index base included.
    #[inline]
    pub(crate) fn targets(&self) -> Array<'_> {
        self.targets
    }

    /// The arcs that leave `vertex`.
    #[inline(always)]
    pub(crate) fn row(&self, vertex: usize) -> Range<usize> {
        self.first_arc(vertex)..self.first_arc(vertex + 1)
    }

    /// The number of arcs that leave the vertices before `vertex`, which may be one past the last.
    #[inline(always)]
    pub(crate) fn first_arc(&self, vertex: usize) -> usize {
        self.offsets.bits(vertex) as usize - self.index_base
    }

    #[inline(always)]
    pub(crate) fn target(&self, arc: usize) -> usize {
        self.targets.bits(arc) as usize - self.index_base
    }

    /// The rows that hold `arcs`, each with its vertex and cut to those arcs. Tasks that are cut by arcs
    /// share out a hub's row.
    #[inline(always)]
    pub(crate) fn rows_within(
        &self,
        arcs: Range<usize>,
    ) -> impl Iterator<Item = (usize, Range<usize>)> {
        let mut first = arcs.start;
        (self.tail(first)..).map_while(move |tail| {
            let row = (first < arcs.end).then(|| first..self.first_arc(tail + 1).min(arcs.end))?;
            first = row.end;
            Some((tail, row))
        })
    }

    /// Finds the tails of a `block` of arcs with few branches: `write` gets a place in the block and a vertex,
    /// which it gives to `N` places from there on, and a later call overwrites what was too much. The search
    /// starts at `tail`, whose row starts no later than the block, and returns the last one.
    #[inline(always)]
    pub(crate) fn spread_tails<const N: usize>(
        &self,
        block: Range<usize>,
        tail: usize,
        write: impl FnMut(usize, usize),
    ) -> usize {
        assert!(block.start < block.end && block.end <= self.arcs());
        assert!(self.first_arc(tail) <= block.start);
        match self.offsets.element_type().size() {
            4 => self.spread_tails_as::<u32, N>(block, tail, write),
            _ => self.spread_tails_as::<u64, N>(block, tail, write),
        }
    }

    /// `O` has the width of an offset.
    #[inline(always)]
    fn spread_tails_as<O: Key, const N: usize>(
        &self,
        block: Range<usize>,
        mut tail: usize,
        mut write: impl FnMut(usize, usize),
    ) -> usize {
        let (data, stride) = (self.offsets.data(), self.offsets.stride());
        let (start, len, mut place) = (block.start + self.index_base, block.len(), 0);
        loop {
            // SAFETY: this row or a later one holds the arc at `place`, so this is a vertex.
            let end = unsafe { data.add((tail + 1) * stride).cast::<O>().read() }.bits() as usize;
            let end = end.saturating_sub(start).min(len);
            loop {
                write(place, tail);
                place += N;
                if place >= end {
                    break;
                }
            }
            if end == len {
                return tail;
            }
            (tail, place) = (tail + 1, end);
        }
    }

    /// The vertex that each arc leaves, for a small graph. It is kept.
    pub(crate) fn tails(&self) -> Result<&[u32]> {
        kept(&self.shape.tails, |tails| {
            *tails = zeroed(self.arcs())?;
            (0..self.vertices()).for_each(|tail| tails[self.row(tail)].fill(tail as u32));
            Ok(())
        })
    }

    /// A bit for each vertex that has no arc. It is kept.
    pub(crate) fn empty_rows(&self, team: &Team) -> Result<&[u32]> {
        kept(&self.shape.empty_rows, |bits| dead_ends::mark(team, self, 0, bits))
    }

    /// Whether one of a few arcs has none that goes the other way and `matches` it.
    pub(super) fn lacks_twin(&self, matches: impl Fn(usize, usize) -> bool) -> bool {
        (0..self.arcs()).step_by(self.arcs() / TWINS_SOUGHT + 1).any(|arc| {
            let (mut row, tail) = (self.row(self.target(arc)), self.tail(arc));
            row.len() <= LONGEST_ROW
                && !row.any(|twin| self.target(twin) == tail && matches(arc, twin))
        })
    }

    /// The vertex that `arc` leaves, by binary search.
    pub(crate) fn tail(&self, arc: usize) -> usize {
        last_where(0..self.vertices(), |vertex| self.first_arc(vertex) <= arc)
    }
}

/// What `place` holds, after `fill` has made that if need be. Threads that come at once each make one, so
/// that none waits for another.
fn kept(
    place: &OnceLock<Vec<u32>>,
    fill: impl FnOnce(&mut Vec<u32>) -> Result<()>,
) -> Result<&[u32]> {
    let mut made = Vec::new();
    if place.get().is_none() {
        fill(&mut made)?;
    }
    Ok(place.get_or_init(|| made))
}

/// The last index that passes `test`, or else the start of the `range`. It is a binary search, so
/// those that pass must come first.
#[inline]
pub(crate) fn last_where(range: Range<usize>, test: impl Fn(usize) -> bool) -> usize {
    let Range { mut start, mut end } = range;
    while end - start > 1 {
        let middle = start.midpoint(end);
        (start, end) =
            std::hint::select_unpredictable(test(middle), (middle, end), (start, middle));
    }
    start
}
