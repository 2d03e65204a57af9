//! What a worker, a step or a whole search did.

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Work {
    /// Entries that came from the queue, stale ones included.
    pub(crate) entries: u64,
    /// Vertices that came from the queue.
    pub(crate) extracted: u64,
    /// Those, and the vertices that workers found and relaxed on their own.
    pub(crate) vertices: u64,
    /// The batches in which they were relaxed.
    pub(crate) batches: u64,
    /// The arcs of those vertices.
    pub(crate) arcs: u64,
    /// Improvements of a vertex that was already under the threshold, and so may be relaxed twice.
    pub(crate) repeats: u64,
    /// Vertices that got their first distance. Workers that store plainly may both count one.
    pub(crate) reached: u64,
    /// The bits of the greatest key that was relaxed.
    pub(crate) farthest: u64,
    /// Whether a step that took one vertex at a time met too many. Its threshold then says nothing
    /// about the width that suits the search.
    pub(crate) widened: bool,
}

impl Work {
    pub(crate) fn add(&mut self, other: &Self) {
        self.extracted += other.extracted;
        self.vertices += other.vertices;
        self.batches += other.batches;
        self.arcs += other.arcs;
        self.repeats += other.repeats;
        self.reached += other.reached;
        self.farthest = self.farthest.max(other.farthest);
    }
}
