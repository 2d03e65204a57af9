//! The methods that can answer a query. `query::plan` chooses among them.

use std::ffi::CStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Stepping,
    Sweep,
    BellmanFord,
    TwoSided,
    Hierarchy,
    Buckets,
}

impl Method {
    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Stepping => c"stepping",
            Self::Sweep => c"hierarchy sweep",
            Self::BellmanFord => c"Bellman-Ford",
            Self::TwoSided => c"two-sided search",
            Self::Hierarchy => c"hierarchy search",
            Self::Buckets => c"bucket table",
        }
    }
}
