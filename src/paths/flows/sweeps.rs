//! Loading a block of sources at once, on a hierarchy that has no core (Buchhold, Sanders and Wagner, *Real-Time
//! Traffic Assignment Using Fast Queries in Customizable Contraction Hierarchies*, 2018).
//!
//! A vertex has a cache line of distances, with a *lane* for each source. One sweep goes up from the sources, and one
//! comes down to the targets. Each visits only the vertices above its ends, and notes where each lane came from. The
//! demand then goes back the same ways. It stays on the shortcuts, which are unpacked once, when all sources are loaded.

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::mem::replace;

use bytemuck::Zeroable;

use super::line::{FAR, LANES, Line, Links, NONE, lower};
use super::totals::{Layout, Totals, add, power_of_two};
use super::zeros::rounding;
use super::{Band, GRAIN, Row, Trips};
use crate::context::Team;
use crate::error::Result;
use crate::graph::{ValidCsr, VertexSet};
use crate::index::{Hierarchy, UpwardArcs};
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::params::{Method, Statistics};

/// One thread's memory, by rank, which a context keeps. After a failure it is dropped.
#[derive(Default)]
struct Scratch {
    /// The distances, and later the loads. Between blocks they are infinite.
    lines: Vec<Line>,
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
        2 * size_of::<Line>() * self.graph.vertices() + self.layout(true).bytes()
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
        if rows.len() > LANES {
            let places = self.hierarchy.places_in_tree()?;
            let rank = |row: usize| self.hierarchy.ranks[self.trips.sources[row] as usize];
            rows.sort_unstable_by_key(|&row| (places[rank(row) as usize], row));
        }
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
                let (farthest, arcs) = match W::BITS == 64 && hierarchy.arithmetic.ty().is_float() {
                    true => self.sweep(team, sources, &mut scratch, |it| f64::from_bits(it.bits())),
                    false => self.sweep(team, sources, &mut scratch, whole),
                }?;
                let is_near = |lane: usize| farthest.0[lane] < self.limit();
                for lane in (0..rows.len()).filter(|&lane| !is_near(lane)) {
                    loaded.left.try_push(rows[lane])?;
                }
                let rows = from_fn(|lane| rows.get(lane).copied().filter(|_| is_near(lane)));
                self.place(rows, &mut scratch);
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
        memory::at_least(&mut scratch.lines, len, FAR)?;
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

    /// Sweeps up from the `sources` and down to the targets, with the `length` of each weight. Returns the greatest
    /// distance of each lane on the way down, and how many arcs it has read.
    #[inline(always)]
    fn sweep(
        &self,
        team: &Team,
        sources: [u32; LANES],
        Scratch { lines, tails, places, rising, falling, .. }: &mut Scratch,
        length: impl Fn(W) -> f64,
    ) -> Result<(Line, usize)> {
        let (lines, tails, places) = (&mut lines[..], &mut tails[..], &mut places[..]);
        let (up, down, mut arcs) =
            (self.hierarchy.leaving.view(), self.hierarchy.entering().view(), 0);
        rising.iter().for_each(|&rank| tails[rank as usize] = [NONE; LANES]);
        for (lane, &rank) in sources.iter().enumerate().filter(|it| *it.1 != NONE) {
            (lines[rank as usize].0[lane], tails[rank as usize][lane]) = (0.0, rank);
        }
        for &rank in &*rising {
            let (from, (heads, weights)) = (lines[rank as usize], up.row(rank));
            for (head, &weight) in heads.iter().map(|&it| it as usize).zip(weights) {
                (lines[head], tails[head]) =
                    lower((lines[head], tails[head]), from, length(weight), rank);
            }
            arcs += heads.len();
        }
        let (offsets, mut farthest) = (&self.hierarchy.entering().rows.offsets[..], Line::zeroed());
        for ranks in falling.rchunks(GRAIN) {
            team.report(0, 0)?;
            for &rank in ranks.iter().rev() {
                let (mut best, (above, weights)) =
                    ((lines[rank as usize], [u64::from(NONE); LANES]), down.row(rank));
                for ((&tail, &weight), place) in
                    above.iter().zip(weights).zip(u64::from(offsets[rank as usize])..)
                {
                    best = lower(best, lines[tail as usize], length(weight), place);
                }
                (lines[rank as usize], places[rank as usize]) =
                    (best.0, from_fn(|lane| best.1[lane] as u32));
                farthest.raise_to_finite(best.0);
                arcs += above.len();
            }
        }
        Ok((farthest, arcs))
    }

    /// Replaces the distances with the demand of some `rows`, each in its lane.
    #[inline(always)]
    fn place(&self, rows: [Option<usize>; LANES], scratch: &mut Scratch) {
        let (lines, ranks, band) =
            (&mut scratch.lines[..], &self.hierarchy.ranks[..], self.band.clone());
        scratch
            .rising
            .iter()
            .chain(&scratch.falling)
            .for_each(|&it| lines[it as usize] = Line::zeroed());
        let rows = rows.map(|row| row.map(|row| self.trips.row(self.band, row)));
        if self.trips.shares_targets()
            && let Some(Row { targets, amounts: any, .. }) = rows.into_iter().flatten().next()
        {
            let amounts = rows.map(|row| &row.map_or(any, |row| row.amounts)[..targets.len()]);
            let used = rows.map(|row| f64::from(row.is_some()));
            for (column, &target) in targets.iter().enumerate() {
                let line = Line(from_fn(|lane| band.scaled(amounts[lane][column]) * used[lane]));
                lines[ranks[target as usize] as usize].add(line);
            }
            return;
        }
        for (lane, row) in rows.into_iter().enumerate() {
            for (&target, &amount) in row.iter().flat_map(|row| row.targets.iter().zip(row.amounts))
            {
                lines[ranks[target as usize] as usize].0[lane] += band.scaled(amount);
            }
        }
    }

    /// Below this distance integers are exact, and rounding cannot hide a cycle, so no way passes a vertex twice.
    fn limit(&self) -> f64 {
        match self.hierarchy.arithmetic.ty().is_float() {
            true => self.graph.profile().lightest() / rounding(self.hierarchy.layers.len()),
            false => power_of_two(f64::MANTISSA_DIGITS as i32),
        }
    }

    /// Sends the loads back to the `sources`, and leaves the lines infinite. A load that has no way is unrouted.
    #[inline(always)]
    fn pass_back(&self, sources: [u32; LANES], scratch: &mut Scratch, totals: &mut Totals) {
        let Scratch { lines, tails, places, rising, falling, .. } = scratch;
        let (lines, places, through) = (&mut lines[..], &places[..], &mut totals.vertices[..]);
        let (leaving, above) =
            (&*self.hierarchy.leaving.rows, &self.hierarchy.entering().rows.heads[..]);
        let (format, (up, down)) =
            (self.band.format, totals.arcs.split_at_mut(leaving.heads.len()));
        let (mut rest, mut unrouted) = (rising.iter().copied().peekable(), Line::zeroed());
        for &rank in &*falling {
            let (mut own, places) =
                (replace(&mut lines[rank as usize], FAR), Links::of(places[rank as usize]));
            // Sources that lie close together mostly come by the same arc.
            while let Some((place, moved)) = own.take_some(places) {
                let tail = above[place as usize];
                lines[tail as usize].add(moved);
                down[place as usize] += format.of(moved.sum());
                if let Some(through) = through.get_mut(tail as usize) {
                    *through += format.of(moved.only(|lane| sources[lane] != tail).sum());
                }
            }
            while rest.next_if(|&it| it < rank).is_some() {}
            match rest.peek() == Some(&rank) {
                true => lines[rank as usize] = own,
                false => unrouted.add(own),
            }
        }
        for &rank in rising.iter().rev() {
            let (mut own, tails) =
                (replace(&mut lines[rank as usize], FAR), Links::of(tails[rank as usize]));
            while let Some((tail, moved)) = own.take_some(tails) {
                // A source is its own tail.
                let Some(place) = leaving.find(tail as usize, rank) else { continue };
                lines[tail as usize].add(moved);
                up[place] += format.of(moved.sum());
                add(
                    through,
                    tail as usize,
                    format.of(moved.only(|lane| sources[lane] != tail).sum()),
                );
            }
            unrouted.add(own);
        }
        totals.unrouted += format.of(unrouted.sum());
    }
}

/// The length of an integer weight.
#[inline(always)]
fn whole<W: Key>(weight: W) -> f64 {
    select_unpredictable(weight == W::MAX, f64::INFINITY, weight.bits() as i64 as f64)
}
