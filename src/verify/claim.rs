//! What the checker is given, and what it finds.

use std::fmt;

use crate::error::{Error, ErrorKind};
use crate::number::Number;

/// An answer to be checked, in the arrays that an [`Output`](crate::Output) describes.
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a, D> {
    pub(crate) distances: &'a [D],
    pub(crate) parents: Option<&'a [u64]>,
    pub(crate) parent_arcs: Option<&'a [u64]>,
    pub(crate) nearest_sources: Option<&'a [u64]>,
    pub(crate) vertices: Option<&'a [u64]>,
    pub(crate) tolerance: f64,
}

impl<'a, D: Number> Claim<'a, D> {
    /// These are the distances.
    pub fn new(distances: &'a [D]) -> Self {
        let (parents, parent_arcs, nearest_sources, vertices, tolerance) = Default::default();
        Self { distances, parents, parent_arcs, nearest_sources, vertices, tolerance }
    }

    /// These parents form a tree of shortest paths; any such tree passes.
    pub fn parents(self, parents: &'a [u64]) -> Self {
        Self { parents: Some(parents), ..self }
    }

    /// So do these arcs.
    pub fn parent_arcs(self, arcs: &'a [u64]) -> Self {
        Self { parent_arcs: Some(arcs), ..self }
    }

    /// A shortest path leads to each vertex from this source, through vertices that name it too.
    pub fn nearest_sources(self, sources: &'a [u64]) -> Self {
        Self { nearest_sources: Some(sources), ..self }
    }

    /// Entry `i` of each array is about `vertices[i]`, and no other vertex has a distance.
    pub fn sparse(self, vertices: &'a [u64]) -> Self {
        Self { vertices: Some(vertices), ..self }
    }

    /// For floats: along one arc, two distances count as equal if they differ by no more than this
    /// share of the largest number involved. It is 0 by default.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }
}

/// Where and why an answer is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    pub(crate) vertex: u64,
    pub(crate) reason: String,
}

impl Flaw {
    /// The vertex that is wrong.
    pub fn vertex(&self) -> u64 {
        self.vertex
    }

    /// What is wrong with it, in words that name no vertex.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "vertex {} is wrong: {}", self.vertex, self.reason)
    }
}

impl From<Flaw> for Error {
    fn from(flaw: Flaw) -> Self {
        Error::new(ErrorKind::Wrong, flaw.to_string())
    }
}
