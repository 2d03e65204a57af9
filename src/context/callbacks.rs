//! What a call tells its caller while it runs, always on the calling thread.

use std::ops::ControlFlow;

/// The caller's progress callback: work done, and the work expected.
pub(crate) type Progress<'a> = &'a dyn Fn(u64, u64) -> ControlFlow<()>;

/// The caller's callback for each step of a search.
pub(crate) type Trace<'a> = &'a dyn Fn(&Step);

/// One step of a search, or one substep, for [`Options::trace`](crate::Options::trace).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// Its number in its search, from 0.
    pub index: u64,
    /// It extracted the vertices up to this distance, which may be infinite.
    pub threshold: f64,
    /// Vertices extracted from the queue.
    pub vertices_extracted: u64,
    /// Those, and the vertices that a thread found under the threshold and relaxed at once.
    pub vertices_relaxed: u64,
    /// The arcs of those vertices.
    pub arcs_relaxed: u64,
}
