//! One search of one graph, by each method. Nothing here chooses among them: `query::plan` does.

pub(crate) mod astar;
pub(crate) mod dijkstra;
pub(crate) mod engine;
pub(crate) mod levels;
pub(crate) mod list;
pub(crate) mod negative;
pub(crate) mod relax;
pub(crate) mod small;
pub(crate) mod stepping;
pub(crate) mod tree;
pub(crate) mod walk;
