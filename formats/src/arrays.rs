//! The arcs of a file, as plain arrays.

use super::names::ArcNames;
use crate::memory::zeroed;
use crate::prelude::*;
use crate::with_weights;

/// Arcs in any order, between vertices that count from 0.
#[derive(Default)]
pub struct Arcs {
    /// The vertex that each arc leaves.
    pub tails: Vec<u32>,
    /// The vertex that it enters.
    pub heads: Vec<u32>,
    /// Its weight.
    pub weights: Weights,
    /// Empty, unless the caller asked for them.
    pub(super) names: Texts,
}

impl Arcs {
    /// Adds the reverse of each of these arcs that is no loop.
    pub(super) fn mirror(&mut self, arcs: impl ExactSizeIterator<Item = usize>) -> Result<()> {
        let Self { tails, heads, weights, names } = self;
        let (weighted, named) = (!weights.is_empty(), names.len() > 0);
        tails.try_reserve_exact(arcs.len())?;
        heads.try_reserve_exact(arcs.len())?;
        with_weights!(weights, weights => {
            weights.try_reserve_exact(if weighted { arcs.len() } else { 0 })?;
            for arc in arcs {
                if tails[arc] != heads[arc] {
                    tails.push(heads[arc]);
                    heads.push(tails[arc]);
                    if weighted {
                        weights.push(weights[arc]);
                    }
                    if named {
                        names.repeat(arc)?;
                    }
                }
            }
        });
        Ok(())
    }

    /// Takes the names, and finds where the sort into rows will put each.
    pub(super) fn take_names(&mut self, vertices: usize) -> Result<ArcNames> {
        let (mut next, mut places) = (zeroed::<usize>(vertices)?, zeroed(self.tails.len())?);
        self.tails.iter().for_each(|&tail| next[tail as usize] += 1);
        next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for (place, &tail) in self.tails.iter().enumerate() {
            places[next[tail as usize]] = place;
            next[tail as usize] += 1;
        }
        Ok(ArcNames { texts: std::mem::take(&mut self.names), places })
    }
}

/// Rows that have not been checked. They count from 0.
pub struct Csr {
    /// Where each row starts, and where the last one ends.
    pub offsets: Vec<u64>,
    /// The vertex that each arc enters.
    pub targets: Vec<u32>,
    /// Its weight.
    pub weights: Weights,
}

/// The arcs, as the file has them.
pub enum Body {
    /// In any order.
    Arcs(Arcs),
    /// By their tails.
    Csr(Csr),
}

impl Body {
    pub(super) fn arcs(&self) -> usize {
        match self {
            Self::Arcs(arcs) => arcs.heads.len(),
            Self::Csr(rows) => rows.targets.len(),
        }
    }

    pub(super) fn drop_weights(&mut self) {
        let (Self::Arcs(Arcs { weights, .. }) | Self::Csr(Csr { weights, .. })) = self;
        *weights = Weights::default();
    }

    /// Gives each arc but a loop its reverse. Csr that are symmetric already stay as they are.
    pub(super) fn both_ways(self, host: &dyn Host) -> Result<Self> {
        let mut arcs = match self {
            Self::Csr(rows) if host.is_symmetric(&rows)? => return Ok(Self::Csr(rows)),
            Self::Csr(rows) => rows.into_arcs()?,
            Self::Arcs(arcs) => arcs,
        };
        arcs.mirror(0..arcs.tails.len())?;
        Ok(Self::Arcs(arcs))
    }
}

impl Csr {
    /// The rows must have been checked.
    fn into_arcs(self) -> Result<Arcs> {
        let mut tails = memory::with_capacity(self.targets.len())?;
        for (tail, &end) in self.offsets[1..].iter().enumerate() {
            tails.resize(end as usize, tail as u32);
        }
        Ok(Arcs { tails, heads: self.targets, weights: self.weights, names: Texts::default() })
    }
}
