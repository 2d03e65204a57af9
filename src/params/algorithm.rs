//! The algorithms that a query can name.

use super::{Policy, Radii, Shortcuts};
use crate::error::{Result, fail};

/// A stepping algorithm and its parameter. All give the same distances; only the time differs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Algorithm<'a> {
    /// The library chooses.
    #[default]
    Auto,
    /// Rho-stepping: each step extracts about this many nearest vertices. With 0 the library
    /// chooses, step by step.
    Rho(u64),
    /// Delta*-stepping: each step raises the threshold by this much. With 0 the library chooses,
    /// step by step.
    DeltaStar(f64),
    /// Bellman-Ford: each step extracts the whole queue.
    BellmanFord,
    /// Dijkstra: each step extracts the nearest vertex, and any that tie with it.
    Dijkstra,
    /// Classic delta-stepping: as [`Self::DeltaStar`], but each threshold stays, for substeps, until
    /// no vertex falls under it.
    Delta(f64),
    /// Radius-stepping, on [`Radii`] for this rho that are made for this query alone.
    Radius(u64),
    /// Radius-stepping: each threshold is the least distance + radius in the queue, with substeps.
    RadiusWith(&'a Radii),
    /// Shi-Spencer, on [`Shortcuts`] for this rho that are made for this query alone.
    ShiSpencer(u64),
    /// Shi-Spencer: each step extracts the rho nearest vertices, and follows their shortcuts.
    ShiSpencerWith(&'a Shortcuts),
    /// The caller's own.
    Custom(&'a dyn Policy),
}

impl Algorithm<'_> {
    /// Refuses a parameter that makes no sense.
    pub(crate) fn check(self) -> Result<()> {
        match self {
            Self::DeltaStar(delta) | Self::Delta(delta) if delta.is_nan() || delta < 0.0 => {
                fail!(Argument, "delta is {delta:?}; give a positive one, or 0 to have it chosen")
            }
            _ => Ok(()),
        }
    }

    /// Whether it is one of those that are meant to be fast, and need nothing but a graph. The others
    /// are defined by their steps, or by tables that speak of the caller's vertices.
    pub(crate) fn is_practical(self) -> bool {
        matches!(self, Self::Auto | Self::Rho(_) | Self::DeltaStar(_) | Self::BellmanFord)
    }

    /// The name for messages.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "the default algorithm",
            Self::Rho(_) => "rho-stepping",
            Self::DeltaStar(_) => "delta*-stepping",
            Self::BellmanFord => "Bellman-Ford",
            Self::Dijkstra => "Dijkstra",
            Self::Delta(_) => "delta-stepping",
            Self::Radius(_) | Self::RadiusWith(_) => "Radius-stepping",
            Self::ShiSpencer(_) | Self::ShiSpencerWith(_) => "Shi-Spencer",
            Self::Custom(_) => "a custom policy",
        }
    }
}
