//! The methods that can answer a query. `query::plan` chooses among them.

use std::ffi::CStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Stepping,
    Phast,
    List,
    Dijkstra,
    AStar,
    BreadthFirst,
    BellmanFord,
    Bidirectional,
    Hierarchy,
    BucketTable,
    Backward,
    Topological,
    GoldbergRadzik,
    Johnson,
    BlockPhast,
    BlockBreadthFirst,
    BlockBellmanFord,
    Deviations,
}

impl Method {
    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Stepping => c"stepping",
            Self::Phast => c"hierarchy sweep",
            Self::List => c"stepping on a list",
            Self::Dijkstra => c"Dijkstra on a heap",
            Self::AStar => c"A*",
            Self::BreadthFirst => c"breadth-first search",
            Self::BellmanFord => c"Bellman-Ford",
            Self::Bidirectional => c"two-sided search",
            Self::Hierarchy => c"hierarchy search",
            Self::BucketTable => c"bucket table",
            Self::Backward => c"backward search",
            Self::Topological => c"topological order",
            Self::GoldbergRadzik => c"Goldberg-Radzik",
            Self::Deviations => c"lazy Yen",
            Self::Johnson => c"Johnson",
            Self::BlockBellmanFord => c"many-source Bellman-Ford",
            Self::BlockPhast => c"many-source sweep",
            Self::BlockBreadthFirst => c"many-source breadth-first search",
        }
    }
}
