//! One source and its targets, searched from both ends.

use anyhow::Result;
use sssp::{NONE, Options, Statistics};

use super::distance::Distance;
use super::{Answer, Job};
use crate::arcs::filled;
use crate::terminal;

/// An answer for the targets, and with `--path` for the vertices on the way to them.
pub(super) fn search<D: Distance>(job: &Job, source: u64, targets: &[u64]) -> Result<Answer<D>> {
    let (graph, wants_paths) = (job.graph(), job.arguments.path);
    let mut distances = filled(graph.vertices(), D::UNREACHABLE)?;
    let mut parents = filled(if wants_paths { graph.vertices() } else { 0 }, NONE)?;
    let find = |options: &Options| -> sssp::Result<Statistics> {
        let mut asked = targets.to_vec();
        for &target in targets.iter().filter(|_| wants_paths) {
            let path = graph.route::<D>(source, target, options)?.vertices;
            // Where paths tie, the first keeps its way, so that the parents form a tree.
            for (&parent, &vertex) in path.first().into_iter().chain(&path).zip(&path) {
                if parents[vertex as usize] == NONE {
                    parents[vertex as usize] = parent;
                    asked.push(vertex);
                }
            }
        }
        let mut found = vec![D::UNREACHABLE; asked.len()];
        let statistics = graph.pairs(&vec![source; asked.len()], &asked, &mut found, options)?;
        asked.iter().zip(found).for_each(|(&vertex, it)| distances[vertex as usize] = it);
        Ok(statistics)
    };
    let (statistics, time) =
        terminal::watch("searching", job.arguments.input.quiet, &job.options, find);
    let statistics = statistics.map_err(|error| job.explain(error, &[]))?;
    Ok(Answer { distances, parents, ..Answer::bare(statistics, time) })
}
