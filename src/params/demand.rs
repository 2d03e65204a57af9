//! What is asked of [`Graph::flows`](crate::Graph::flows), and where its answer goes.

use super::cutoff_key;
use crate::error::{Result, fail};

/// What a pair's demand does where several paths are shortest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ties {
    /// It takes one of them.
    #[default]
    One,
    /// It takes all of them, in equal shares.
    Split,
}

/// How much is to go from where to where. Vertices count from the graph's index base.
#[derive(Clone, Copy, Debug, Default)]
pub struct Demand<'a> {
    pub(crate) sources: &'a [u64],
    pub(crate) targets: &'a [u64],
    pub(crate) amounts: Option<&'a [f64]>,
    pub(crate) is_paired: bool,
    pub(crate) ties: Ties,
    pub(crate) cutoff: Option<f64>,
}

impl<'a> Demand<'a> {
    /// 1 from each of `sources` to each of `targets`; with no targets, to every vertex.
    pub fn matrix(sources: &'a [u64], targets: &'a [u64]) -> Self {
        Self { sources, targets, ..Self::default() }
    }

    /// 1 from each of `sources` to the one of `targets` beside it.
    pub fn pairs(sources: &'a [u64], targets: &'a [u64]) -> Self {
        Self { is_paired: true, ..Self::matrix(sources, targets) }
    }

    /// These amounts in place of 1: for a matrix a row for each source, or one for each pair. They
    /// are finite and not negative.
    pub fn amounts(self, amounts: &'a [f64]) -> Self {
        Self { amounts: Some(amounts), ..self }
    }

    /// What to do where paths tie.
    pub fn ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }

    /// Leaves unrouted the demand of pairs that are farther apart than this.
    pub fn cutoff(self, cutoff: f64) -> Self {
        Self { cutoff: Some(cutoff), ..self }
    }

    /// How many amounts it has on a graph of so many `vertices`.
    pub(crate) fn pair_count(&self, vertices: usize) -> u64 {
        let columns = match self.targets.len() {
            _ if self.is_paired => 1,
            0 => vertices,
            targets => targets,
        };
        (self.sources.len() as u64).saturating_mul(columns as u64)
    }

    /// Checks all but the ids and the amounts themselves.
    pub(crate) fn check(&self, vertices: usize) -> Result<()> {
        let (sources, targets) = (self.sources.len(), self.targets.len());
        if self.is_paired && sources != targets {
            fail!(Argument, "a list of pairs has {sources} sources and {targets} targets");
        }
        let pairs = self.pair_count(vertices);
        if let Some(amounts) = self.amounts.filter(|it| it.len() as u64 != pairs) {
            fail!(Argument, "there are {} amounts for {pairs} pairs", amounts.len());
        }
        cutoff_key::<u64, f64>(self.cutoff, false).map(drop)
    }
}

/// Where the flows of a [`Demand`] go.
#[derive(Debug, Default)]
pub struct Flows<'a> {
    pub(crate) arcs: Option<&'a mut [f64]>,
    pub(crate) vertices: Option<&'a mut [f64]>,
    pub(crate) unrouted: Option<&'a mut f64>,
}

impl<'a> Flows<'a> {
    /// Nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// What each arc carries, by its id: its place in the arrays of the original graph.
    pub fn arcs(self, flows: &'a mut [f64]) -> Self {
        Self { arcs: Some(flows), ..self }
    }

    /// What passes through each vertex, and neither starts nor ends there.
    pub fn vertices(self, flows: &'a mut [f64]) -> Self {
        Self { vertices: Some(flows), ..self }
    }

    /// The sum of the demand that has no path.
    pub fn unrouted(self, amount: &'a mut f64) -> Self {
        Self { unrouted: Some(amount), ..self }
    }
}
