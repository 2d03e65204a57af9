//! The methods that can answer a query. `query::plan` chooses among them.

use std::ffi::CStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Stepping,
    Sweep,
    Dijkstra,
    BreadthFirst,
    BellmanFord,
    TwoSided,
    Hierarchy,
    Buckets,
    GoldbergRadzik,
    Johnson,
    BlockSweep,
    Bits,
}

impl Method {
    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Stepping => c"stepping",
            Self::Sweep => c"hierarchy sweep",
            Self::Dijkstra => c"Dijkstra",
            Self::BreadthFirst => c"breadth-first search",
            Self::BellmanFord => c"Bellman-Ford",
            Self::TwoSided => c"two-sided search",
            Self::Hierarchy => c"hierarchy search",
            Self::Buckets => c"bucket table",
            Self::GoldbergRadzik => c"Goldberg-Radzik",
            Self::Johnson => c"Johnson",
            Self::BlockSweep => c"many-source sweep",
            Self::Bits => c"many-source breadth-first search",
        }
    }
}
