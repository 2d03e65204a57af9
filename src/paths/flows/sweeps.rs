//! Loading a block of sources at once, on a hierarchy that has no core (Buchhold, Sanders and Wagner, *Real-Time
//! Traffic Assignment Using Fast Queries in Customizable Contraction Hierarchies*, 2018).
//!
//! A vertex has a cache line of distances, with a *lane* for each source. One sweep goes up from the sources, and one
//! comes down to the targets. Each visits only the vertices above its ends, and notes where each lane came from. The
//! demand then goes back the same ways. It stays on the shortcuts, which are unpacked once, when all sources are loaded.

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::mem::take;

use bytemuck::{Pod, Zeroable};

use super::totals::{Layout, Totals, add, power_of_two};
use super::{Band, Row, Trips};
use crate::context::Team;
use crate::error::Result;
use crate::graph::{OwnedArray, ValidCsr, VertexSet};
use crate::index::{Hierarchy, UpwardArcs};
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::number::{Type, Value};
use crate::params::{Method, Statistics};

/// The sources of a block.
pub(crate) const LANES: usize = 8;
/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 13;
/// In place of a source, or of the last arc down of a way that only rises.
const NONE: u32 = u32::MAX;
/// Where a weight of 0 is raised, paths may be this many times as long as the least other weight. More raises it more.
const RANGE: f64 = (1 << 20) as f64;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Line([f64; LANES]);

// SAFETY: it is 64 bytes of floats.
unsafe impl Zeroable for Line {}
// SAFETY: it has no padding, and any bits are a value.
unsafe impl Pod for Line {}

const FAR: Line = Line([f64::INFINITY; LANES]);

/// One thread's memory, by rank, which a context keeps. After a failure it is dropped.
#[derive(Default)]
struct Scratch {
    /// Between blocks these are infinite, and the loads 0.
    distances: Vec<Line>,
    loads: Vec<Line>,
    /// For each lane, the lower vertex of the last arc of its way up; and the place of the last arc of its way down.
    tails: Vec<[u32; LANES]>,
    places: Vec<[u32; LANES]>,
    set: VertexSet,
    /// The vertices above the sources and above the targets, in rising order.
    rising: Vec<u32>,
    falling: Vec<u32>,
}

/// What one thread has loaded.
#[derive(Default)]
struct Loaded {
    /// Its vertices are ranks, and its arcs the hierarchy's: the leaving ones, and then the entering ones.
    totals: Totals,
    scratch: Option<Box<Scratch>>,
    left: Vec<usize>,
    work: Statistics,
}

/// The hierarchy has middles and no core, and is that of `graph`. No weight is 0, and no sum overflows.
pub(crate) struct Sweeps<'a, W> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) hierarchy: &'a Hierarchy<W>,
    pub(crate) trips: &'a Trips<'a>,
    pub(crate) band: &'a Band,
}

impl<W: Key> Sweeps<'_, W> {
    /// The memory of one thread.
    pub(crate) fn bytes(&self) -> usize {
        3 * size_of::<Line>() * self.graph.vertices() + self.layout(true).bytes()
    }

    fn layout(&self, has_vertices: bool) -> Layout {
        let vertices = if has_vertices { self.graph.vertices() } else { 0 };
        Layout { arcs: self.hierarchy.arcs_both_ways(), vertices }
    }

    /// Loads the `rows` on so many `threads`, and returns their totals on the graph. It leaves among the `rows` those
    /// whose targets are too far for it to vouch for their paths.
    pub(crate) fn load(
        &self,
        team: &Team,
        threads: usize,
        wanted: Layout,
        rows: &mut Vec<usize>,
        work: &mut Statistics,
    ) -> Result<Totals> {
        let (layout, blocks) = (self.layout(wanted.vertices > 0), rows.len().div_ceil(LANES));
        let all = team.jobs(blocks, threads, |team, block, loaded: &mut Loaded| {
            loaded.totals.ready(layout)?;
            self.load_block(team, &rows[block * LANES..rows.len().min((block + 1) * LANES)], loaded)
        })?;
        rows.clear();
        work.add_threads(all.iter().map(|loaded| loaded.work));
        let mut totals = memory::with_capacity(all.len())?;
        for loaded in all {
            loaded.scratch.into_iter().for_each(|scratch| team.keep_scratch(scratch));
            rows.try_extend(&loaded.left)?;
            totals.push(loaded.totals);
        }
        rows.sort_unstable();
        team.with_fixed_progress(blocks as u64, blocks as u64, || {
            self.unpack(team, Totals::sum(team, layout, totals)?, wanted)
        })
    }

    /// Turns totals on the hierarchy into those on the graph.
    fn unpack(&self, team: &Team, totals: Totals, wanted: Layout) -> Result<Totals> {
        let (Totals { mut arcs, mut vertices, unrouted }, mut unpacked) =
            (totals, Totals::default());
        unpacked.ready(wanted)?.unrouted = unrouted;
        self.hierarchy
            .unpack_flows(team, &mut arcs, |rank, flow| add(&mut vertices, rank, flow))?;
        if wanted.arcs > 0 {
            self.hierarchy.move_flows(team, &mut arcs, self.graph, &mut unpacked.arcs)?;
        }
        let ranks = self.hierarchy.ranks.iter();
        unpacked.vertices.iter_mut().zip(ranks).for_each(|(sum, &it)| *sum = vertices[it as usize]);
        Ok(unpacked)
    }

    fn load_block(&self, team: &Team, rows: &[usize], loaded: &mut Loaded) -> Result<()> {
        let Self { hierarchy, trips, .. } = *self;
        let is_first = loaded.scratch.is_none();
        let mut scratch = loaded.scratch.take().map_or_else(|| self.scratch(team), Ok)?;
        let Scratch { set, rising, falling, .. } = &mut *scratch;
        self.above(&hierarchy.leaving, rows.iter().map(|&row| trips.sources[row]), set, rising)?;
        if is_first || !trips.shares_targets() {
            let rows = if trips.shares_targets() { &rows[..1] } else { rows };
            let targets = rows.iter().flat_map(|&row| trips.row(self.band, row).targets).copied();
            self.above(hierarchy.entering(), targets, set, falling)?;
        }
        let vertices = (rising.len() + falling.len()) as u64;
        let sources = from_fn(|lane| {
            rows.get(lane).map_or(NONE, |&row| hierarchy.ranks[trips.sources[row] as usize])
        });
        let arcs = team.form().compiled_for(
            #[inline(always)]
            || -> Result<usize> {
                let arcs = self.sweep_up(&sources[..rows.len()], &mut scratch)
                    + self.sweep_down(team, &mut scratch)?;
                for (lane, &row) in rows.iter().enumerate() {
                    match self.place(lane, row, &mut scratch) {
                        Some(unrouted) => loaded.totals.unrouted += self.band.format.of(unrouted),
                        None => loaded.left.try_push(row)?,
                    }
                }
                self.pass_back(sources, &mut scratch, &mut loaded.totals);
                Ok(arcs)
            },
        )?;
        let work = Statistics {
            vertices_relaxed: vertices,
            arcs_relaxed: arcs as u64,
            ..Default::default()
        };
        loaded.work.add(&work.by_one_thread(Method::BlockPhast));
        loaded.scratch = Some(scratch);
        Ok(())
    }

    fn scratch(&self, team: &Team) -> Result<Box<Scratch>> {
        let (mut scratch, len) = (team.scratch::<Scratch>()?, self.graph.vertices());
        memory::at_least(&mut scratch.distances, len, FAR)?;
        memory::room(&mut scratch.loads, len)?;
        memory::room(&mut scratch.tails, len)?;
        memory::room(&mut scratch.places, len)?;
        scratch.set.grow(len).map(|()| scratch)
    }

    /// Lists the ranks of some `vertices`, and all that `upward` arcs lead to from them.
    fn above(
        &self,
        upward: &UpwardArcs<W>,
        vertices: impl Iterator<Item = u32>,
        set: &mut VertexSet,
        ranks: &mut Vec<u32>,
    ) -> Result<()> {
        vertices.for_each(|vertex| _ = set.insert(self.hierarchy.ranks[vertex as usize]));
        ranks.clear();
        // In a skeleton, a row's first head has arcs to all the others.
        let (most, mut word) = (self.hierarchy.skeleton.as_ref().map_or(usize::MAX, |_| 1), 0);
        while let Some(rank) = set.take_lowest(&mut word) {
            ranks.try_push(rank)?;
            upward.rows.heads(rank as usize).iter().take(most).for_each(|&it| _ = set.insert(it));
        }
        Ok(())
    }

    /// The heads of a row, each with its weight. Integers are exact in a double as far as [`Self::limit`].
    #[inline(always)]
    fn row(&self, upward: &UpwardArcs<W>, rank: u32) -> impl Iterator<Item = (usize, f64)> {
        let (places, is_float) =
            (upward.rows.places(rank as usize), self.hierarchy.arithmetic.ty().is_float());
        let length = move |weight: W| match W::BITS == 64 && is_float {
            true => f64::from_bits(weight.bits()),
            false => select_unpredictable(weight == W::MAX, f64::INFINITY, weight.bits() as f64),
        };
        let arcs = upward.rows.heads[places.clone()].iter().zip(&upward.weights[places]);
        arcs.map(move |(&head, &weight)| (head as usize, length(weight)))
    }

    /// Returns how many arcs it has read.
    #[inline(always)]
    fn sweep_up(&self, sources: &[u32], scratch: &mut Scratch) -> usize {
        let (distances, tails, mut arcs) = (&mut scratch.distances[..], &mut scratch.tails[..], 0);
        for (lane, &rank) in sources.iter().enumerate() {
            (distances[rank as usize].0[lane], tails[rank as usize][lane]) = (0.0, rank);
        }
        for &rank in &scratch.rising {
            let from = distances[rank as usize];
            for (head, weight) in self.row(&self.hierarchy.leaving, rank) {
                (distances[head], tails[head]) =
                    lower((distances[head], tails[head]), from, weight, rank);
                arcs += 1;
            }
        }
        arcs
    }

    /// Returns how many arcs it has read.
    #[inline(always)]
    fn sweep_down(&self, team: &Team, scratch: &mut Scratch) -> Result<usize> {
        let (distances, places) = (&mut scratch.distances[..], &mut scratch.places[..]);
        let (entering, mut arcs) = (self.hierarchy.entering(), 0);
        for ranks in scratch.falling.rchunks(GRAIN) {
            team.report(0, 0)?;
            for &rank in ranks.iter().rev() {
                let (mut best, row) = (
                    (distances[rank as usize], [NONE; LANES]),
                    entering.rows.places(rank as usize),
                );
                for ((tail, weight), place) in self.row(entering, rank).zip(row.start as u32..) {
                    best = lower(best, distances[tail], weight, place);
                }
                (distances[rank as usize], places[rank as usize]) = best;
                arcs += row.len();
            }
        }
        Ok(arcs)
    }

    /// Puts the demand of a `row` on its targets, and returns what has no path. If one is beyond the limit, it puts none.
    #[inline(always)]
    fn place(&self, lane: usize, row: usize, scratch: &mut Scratch) -> Option<f64> {
        let (distances, loads) = (&scratch.distances[..], &mut scratch.loads[..]);
        let (ranks, Row { targets, amounts, .. }) =
            (&self.hierarchy.ranks[..], self.trips.row(self.band, row));
        let (limit, mut unrouted, mut is_beyond) = (self.limit(), 0.0, false);
        for (&target, &amount) in targets.iter().zip(amounts) {
            let (rank, amount) = (ranks[target as usize] as usize, self.band.scaled(amount));
            match distances[rank].0[lane] {
                distance if distance < limit => loads[rank].0[lane] += amount,
                f64::INFINITY => unrouted += amount,
                _ => is_beyond |= amount > 0.0,
            }
        }
        if is_beyond {
            targets.iter().for_each(|&it| loads[ranks[it as usize] as usize].0[lane] = 0.0);
        }
        (!is_beyond).then_some(unrouted)
    }

    /// Below this distance integers are exact, and rounding cannot hide a cycle, so no way passes a vertex twice.
    fn limit(&self) -> f64 {
        match self.hierarchy.arithmetic.ty().is_float() {
            true => self.graph.profile().lightest() / rounding(self.hierarchy.layers.len()),
            false => power_of_two(f64::MANTISSA_DIGITS as i32),
        }
    }

    /// Sends the loads back to the sources, and leaves the scratch blank.
    #[inline(always)]
    fn pass_back(&self, sources: [u32; LANES], scratch: &mut Scratch, totals: &mut Totals) {
        let (distances, loads) = (&mut scratch.distances[..], &mut scratch.loads[..]);
        let (leaving, entering) = (&self.hierarchy.leaving.rows, &self.hierarchy.entering().rows);
        let (format, (up, down)) =
            (self.band.format, totals.arcs.split_at_mut(leaving.heads.len()));
        for &rank in &scratch.falling {
            distances[rank as usize] = FAR;
            let (mut own, places) = (loads[rank as usize], scratch.places[rank as usize]);
            let mut lanes = lanes_where(|lane| (own.0[lane] > 0.0) & (places[lane] != NONE));
            // Sources that lie close together mostly come by the same arc.
            while lanes != 0 {
                let place = places[lanes.trailing_zeros() as usize % LANES];
                let (mut moved, tail) =
                    (own.take_where(|lane| places[lane] == place), entering.heads[place as usize]);
                loads[tail as usize].add(moved);
                down[place as usize] += format.of(moved.sum());
                if let Some(through) = totals.vertices.get_mut(tail as usize) {
                    *through += format.of(moved.take_where(|lane| sources[lane] != tail).sum());
                }
                lanes &= !lanes_where(|lane| places[lane] == place);
            }
            loads[rank as usize] = own;
        }
        for &rank in scratch.rising.iter().rev() {
            distances[rank as usize] = FAR;
            let (own, tails) = (take(&mut loads[rank as usize].0), scratch.tails[rank as usize]);
            for (lane, (load, tail)) in own.into_iter().zip(tails).enumerate() {
                if load > 0.0
                    && let Some(place) = leaving.find(tail as usize, rank)
                {
                    loads[tail as usize].0[lane] += load;
                    up[place] += format.of(load);
                    if tail != sources[lane] {
                        add(&mut totals.vertices, tail as usize, format.of(load));
                    }
                }
            }
        }
    }
}

/// Lowers each lane of a line to that of `from` plus a `weight`, and gives those that it lowers the `link`.
#[inline(always)]
fn lower(
    (line, links): (Line, [u32; LANES]),
    from: Line,
    weight: f64,
    link: u32,
) -> (Line, [u32; LANES]) {
    let sums: [f64; LANES] = from_fn(|lane| from.0[lane] + weight);
    let is_less = |lane: usize| sums[lane] < line.0[lane];
    (
        Line(from_fn(|lane| select_unpredictable(is_less(lane), sums[lane], line.0[lane]))),
        from_fn(|lane| select_unpredictable(is_less(lane), link, links[lane])),
    )
}

/// A bit for each lane that passes `test`.
#[inline(always)]
fn lanes_where(test: impl Fn(usize) -> bool) -> u32 {
    (0..LANES).fold(0, |lanes, lane| lanes | u32::from(test(lane)) << lane)
}

impl Line {
    /// Moves the lanes that pass `test` to a line of their own.
    #[inline(always)]
    fn take_where(&mut self, test: impl Fn(usize) -> bool) -> Self {
        let taken = Self(from_fn(|lane| select_unpredictable(test(lane), self.0[lane], 0.0)));
        *self = Self(from_fn(|lane| self.0[lane] - taken.0[lane]));
        taken
    }

    #[inline(always)]
    fn add(&mut self, other: Self) {
        *self = Self(from_fn(|lane| self.0[lane] + other.0[lane]));
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let halves: [f64; LANES / 2] = from_fn(|lane| self.0[lane] + self.0[lane + LANES / 2]);
        (halves[0] + halves[2]) + (halves[1] + halves[3])
    }
}

/// The share of its length by which a way through a hierarchy of so many `layers` may be off. It goes up and down, over
/// shortcuts that are nested at most as deep.
fn rounding(layers: usize) -> f64 {
    1.5 * f64::EPSILON * layers as f64
}

/// The graph with each weight of 0 raised a little, for a hierarchy of so many `layers`. A way through shortcuts could
/// otherwise go round a cycle for nothing. Integers are multiplied by more than the zeros of a path can add, so their
/// shortest paths stay shortest; `None` if that leaves no room for the sums.
pub(crate) fn without_zeros<'a>(
    team: &Team,
    graph: &ValidCsr<'a>,
    layers: usize,
) -> Result<Option<ValidCsr<'a>>> {
    let (mut zeros, mut least) = (0, f64::MAX);
    for weight in (0..graph.arcs()).map(|arc| graph.weight(arc).to_f64()) {
        zeros += usize::from(weight == 0.0);
        least = if weight > 0.0 { least.min(weight) } else { least };
    }
    let factor = 1 + zeros.min(graph.vertices()) as u64;
    let little = least.min(graph.profile().heaviest().max(1.0))
        * (RANGE * rounding(layers)).min(1.0 / RANGE);
    let longest = graph.profile().heaviest() * factor as f64 * graph.vertices() as f64;
    let (ty, is_possible) = match graph.weight_type().is_float() {
        true => (Type::F64, little > 0.0),
        false => (Type::U64, longest < i64::MAX as f64),
    };
    let raised = |arc| match graph.weight(arc) {
        Value::Integer(weight) => (weight as u64 * factor).max(1),
        Value::Float(weight) if ty == Type::F64 => weight.max(little).to_bits(),
        Value::Float(_) => u64::MAX,
    };
    let make =
        || graph.with_own_weights(team, OwnedArray::from_fn(team, ty, graph.arcs(), raised)?);
    is_possible.then(make).transpose()
}
