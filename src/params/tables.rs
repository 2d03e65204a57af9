//! What two of the paper's algorithms need to know of each vertex's nearest vertices.

use std::fmt;

/// The radii of Radius-stepping, for any number of searches of one graph until its weights change.
pub struct Radii {
    pub(crate) radii: Vec<f64>,
    /// That of the weights.
    pub(crate) version: u64,
}

impl Radii {
    /// The radius of each vertex; infinite if it reaches fewer than `rho` others.
    pub fn as_slice(&self) -> &[f64] {
        &self.radii
    }
}

/// The shortcuts of Shi-Spencer, for any number of searches of one graph until its weights change.
pub struct Shortcuts {
    /// At least 1.
    pub(crate) rho: usize,
    pub(crate) hops: Vec<Hop>,
    /// That of the weights.
    pub(crate) version: u64,
}

impl Shortcuts {
    pub(crate) fn of(&self, vertex: u32) -> &[Hop] {
        &self.hops[vertex as usize * self.rho..][..self.rho]
    }
}

/// The last arc of the path to a member of a vertex's neighbourhood of nearest others.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    /// The member that it leaves: 0 for the centre, `i + 1` for the head of hop `i`.
    pub(crate) from: u32,
    /// Its place in that vertex's row.
    pub(crate) place: u32,
}

impl Hop {
    /// Fills the list of a vertex that reaches fewer than rho others.
    pub(crate) const NONE: Self = Self { from: u32::MAX, place: 0 };
}

impl fmt::Debug for Radii {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Radii").field("vertices", &self.radii.len()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Shortcuts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Shortcuts").field("rho", &self.rho).finish_non_exhaustive()
    }
}

/// Like every table that an [`Algorithm`](crate::Algorithm) borrows, these equal only themselves.
impl PartialEq for Radii {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl PartialEq for Shortcuts {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
