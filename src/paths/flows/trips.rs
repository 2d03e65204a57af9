//! Demand that has been checked, as a row of targets and amounts for each source.

use std::borrow::Cow;
use std::hint::select_unpredictable;
use std::ops::Range;

use super::Distances;
use super::totals::{FixedPoint, exponent, power_of_two};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::graph::{Scope, ValidCsr};
use crate::key::Key;
use crate::memory::{self, TryGrow};
use crate::params::{Demand, Ties, vertices_of};

/// The bits that a sum has for the least amount of a [`Band`].
const LEAST_PRECISION: i32 = 45;

pub(crate) struct Trips<'a> {
    /// That of each row.
    pub(crate) sources: Vec<u32>,
    /// Those of one row, which all share; or of a list, those of all rows.
    targets: Vec<u32>,
    amounts: Cow<'a, [f64]>,
    shape: Shape,
    /// Whether the targets are all vertices, and the amounts all 1.
    pub(crate) is_everywhere: bool,
    pub(crate) ties: Ties,
    pub(crate) cutoff: Option<f64>,
    /// The amounts that are loaded first, if any is above 0.
    pub(crate) first_band: Option<Band>,
}

enum Shape {
    /// Every row has the same amounts. It holds their sum for each vertex.
    Uniform(Vec<f64>),
    Matrix,
    /// It holds where each row starts, and where the last one ends.
    List(Vec<usize>),
}

/// The amounts that are loaded together. That is all of them, unless some are too small beside others to keep their
/// digits in one sum.
#[derive(Clone)]
pub(crate) struct Band {
    amounts: Range<f64>,
    /// A power of two that makes each less than 2, so that no sum overflows on the way.
    pub(super) scale: f64,
    pub(super) format: FixedPoint,
    /// Whether there are smaller amounts.
    has_next: bool,
}

impl Band {
    /// What is to be loaded of an amount.
    #[inline(always)]
    pub(super) fn scaled(&self, amount: f64) -> f64 {
        let is_within = (self.amounts.start <= amount) & (amount < self.amounts.end);
        select_unpredictable(is_within, amount * self.scale, 0.0)
    }
}

/// The demand of one source, of which a band is to be loaded.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(super) source: u32,
    pub(super) targets: &'a [u32],
    pub(super) amounts: &'a [f64],
    /// If all amounts are 1, their sum for each vertex.
    pub(crate) by_vertex: Option<&'a [f64]>,
    pub(super) band: &'a Band,
}

impl Row<'_> {
    /// Gives `put` each target that has a path, with what is to be loaded there. Returns the rest, as a total.
    #[inline(always)]
    pub(super) fn place<K: Key>(
        self,
        Distances { state, scope, cutoff }: Distances<K>,
        mut put: impl FnMut(u32, f64) -> Result<()>,
    ) -> Result<u128> {
        let (keys, band, mut unrouted) = (state.distances(), self.band.clone(), 0.0);
        let has_path = |target: u32| K::load(&keys[target as usize]) <= cutoff;
        if let (Some(amounts), Scope::Listed(reached)) = (self.by_vertex, scope) {
            // The search may have reached far fewer vertices than there are targets.
            unrouted = self.targets.len() as f64;
            for &vertex in reached.iter().filter(|&&it| has_path(it) && amounts[it as usize] > 0.0)
            {
                put(vertex, amounts[vertex as usize])?;
                unrouted -= amounts[vertex as usize];
            }
        } else {
            for (&target, &amount) in self.targets.iter().zip(self.amounts) {
                match has_path(target) {
                    true => put(target, band.scaled(amount))?,
                    false => unrouted += band.scaled(amount),
                }
            }
        }
        Ok(band.format.of(unrouted))
    }

    /// Those that have something to load.
    pub(crate) fn loaded_targets(self) -> impl Iterator<Item = u32> {
        let pairs = self.targets.iter().zip(self.amounts);
        pairs.filter(move |it| self.band.scaled(*it.1) > 0.0).map(|it| *it.0)
    }
}

/// The bits of some amounts, which order as they do.
#[derive(Clone, Copy)]
struct Extremes {
    /// One less than the least that is not 0.
    least: u64,
    /// Below a ceiling.
    greatest: u64,
}

impl<'a> Trips<'a> {
    pub(crate) fn new(team: &Team, graph: &ValidCsr, demand: &Demand<'a>) -> Result<Self> {
        let mut sources = memory::collect(vertices_of(graph, "source", demand.sources)?)?;
        let has_all_targets = demand.targets.is_empty() && !demand.is_paired;
        let mut targets = match has_all_targets {
            true => memory::collect(0..graph.vertices() as u32)?,
            false => memory::collect(vertices_of(graph, "target", demand.targets)?)?,
        };
        demand.check(graph.vertices())?;
        let mut amounts = match demand.amounts {
            Some(amounts) => Cow::Borrowed(amounts),
            None => Cow::Owned(memory::filled(targets.len(), 1.0)?),
        };
        let pairs =
            if demand.is_paired { 1.0 } else { sources.len() as f64 } * targets.len() as f64;
        let first_band = band_below(team, &amounts, pairs, f64::INFINITY)?;
        let shape = if demand.is_paired {
            let order = by_source(&sources)?;
            targets = memory::collect(order.iter().map(|it| targets[it.1]))?;
            amounts = memory::collect(order.iter().map(|it| amounts[it.1]))?.into();
            let mut firsts = memory::filled(1, 0)?;
            sources.clear();
            for row in order.chunk_by(|left, right| left.0 == right.0) {
                firsts.try_push(firsts[sources.len()] + row.len())?;
                sources.push(row[0].0);
            }
            Shape::List(firsts)
        } else if demand.amounts.is_none() {
            let mut sums = memory::zeroed(graph.vertices())?;
            targets.iter().for_each(|&target| sums[target as usize] += 1.0);
            Shape::Uniform(sums)
        } else {
            Shape::Matrix
        };
        Ok(Self {
            sources,
            targets,
            amounts,
            shape,
            is_everywhere: has_all_targets && demand.amounts.is_none(),
            ties: demand.ties,
            cutoff: demand.cutoff.filter(|cutoff| cutoff.is_finite()),
            first_band,
        })
    }

    pub(crate) fn band_after(&self, team: &Team, band: &Band) -> Result<Option<Band>> {
        match band.has_next {
            true => band_below(team, &self.amounts, self.amounts.len() as f64, band.amounts.start),
            false => Ok(None),
        }
    }

    /// The rows that have something to load.
    pub(crate) fn rows_in(&self, band: &Band) -> Result<Vec<usize>> {
        let has_some = |&row: &usize| self.row(band, row).loaded_targets().next().is_some();
        memory::collect((0..self.sources.len()).filter(has_some))
    }

    pub(crate) fn row<'r>(&'r self, band: &'r Band, row: usize) -> Row<'r> {
        let width = self.targets.len();
        let (targets, first, by_vertex) = match &self.shape {
            Shape::Uniform(by_vertex) => (0..width, 0, Some(&by_vertex[..])),
            Shape::Matrix => (0..width, row * width, None),
            Shape::List(firsts) => (firsts[row]..firsts[row + 1], firsts[row], None),
        };
        let (targets, amounts) =
            (&self.targets[targets.clone()], &self.amounts[first..][..targets.len()]);
        Row { source: self.sources[row], targets, amounts, by_vertex, band }
    }

    /// Whether all rows have the same targets.
    pub(super) fn shares_targets(&self) -> bool {
        !matches!(self.shape, Shape::List(_))
    }
}

/// Each source with its place, in rising order.
fn by_source(sources: &[u32]) -> Result<Vec<(u32, usize)>> {
    let mut order = memory::collect(sources.iter().copied().zip(0..))?;
    order.sort_unstable();
    Ok(order)
}

/// The band of the greatest of the `amounts` below `ceiling`, if one is above 0. Refuses any that is no amount.
fn band_below(team: &Team, amounts: &[f64], pairs: f64, ceiling: f64) -> Result<Option<Band>> {
    // Adding 0 turns -0.0 into 0. Whatever else is no amount then has bits above those of any that is one.
    let (bits, is_bad) = (|it: f64| (it + 0.0).to_bits(), |bits| bits > f64::MAX.to_bits());
    let (none, form) = (Extremes { least: u64::MAX, greatest: 0 }, team.form());
    let join = |left: Extremes, right: Extremes| Extremes {
        least: left.least.min(right.least),
        greatest: left.greatest.max(right.greatest),
    };
    let of_one = |amount: &f64| {
        let own = bits(*amount);
        let counts = (own < ceiling.to_bits()) | is_bad(own);
        Extremes { least: own.wrapping_sub(1), greatest: own & u64::from(counts).wrapping_neg() }
    };
    let add = |found: &mut Extremes, range: Range<usize>| {
        *found = form.compiled_for(
            #[inline(always)]
            || amounts[range].iter().map(of_one).fold(*found, join),
        );
        Ok(())
    };
    let Extremes { least, greatest } =
        team.fold(amounts.len(), STREAM_GRAIN, || none, add)?.into_iter().fold(none, join);
    if is_bad(greatest)
        && let Some(index) = amounts.iter().position(|&amount| is_bad(bits(amount)))
    {
        let amount = amounts[index];
        fail!(Argument, "amounts[{index}] is {amount:?}, and must be finite and 0 or more");
    }
    let (greatest, top) = (f64::from_bits(greatest), exponent(pairs.max(1.0)) + 3);
    let floor = greatest * power_of_two(top + LEAST_PRECISION - FixedPoint::BITS);
    Ok((greatest > 0.0).then(|| Band {
        amounts: floor..ceiling,
        scale: 1.0 / power_of_two(exponent(greatest).max(f64::MIN_EXP)),
        format: FixedPoint { top },
        has_next: f64::from_bits(least + 1) < floor,
    }))
}
