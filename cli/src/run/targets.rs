//! One source and its targets, as pairs.

use anyhow::Result;
use sssp::{ErrorKind, NONE, Options, Statistics};

use super::distance::Distance;
use super::{Answer, Job};
use crate::arcs::filled;
use crate::terminal;

/// An answer for the targets, and with `--path` for the vertices on the way to the one target. `None`
/// if there is a negative cycle, which pairs cannot show.
pub(super) fn search<D: Distance>(
    job: &Job,
    source: u64,
    targets: &[u64],
) -> Result<Option<Answer<D>>> {
    let (graph, wants_path) = (job.graph(), job.arguments.path);
    let mut distances = filled(graph.vertices(), D::UNREACHABLE)?;
    let mut parents = filled(if wants_path { graph.vertices() } else { 0 }, NONE)?;
    let find = |options: &Options| -> sssp::Result<Statistics> {
        let mut asked = targets.to_vec();
        if wants_path {
            let path = graph.route::<D>(source, targets[0], options)?.vertices;
            for (&parent, &vertex) in path.first().into_iter().chain(&path).zip(&path) {
                parents[vertex as usize] = parent;
            }
            asked.extend(path);
        }
        let mut found = vec![D::UNREACHABLE; asked.len()];
        let statistics = graph.pairs(&vec![source; asked.len()], &asked, &mut found, options)?;
        asked.iter().zip(found).for_each(|(&vertex, it)| distances[vertex as usize] = it);
        Ok(statistics)
    };
    match terminal::watch("searching", job.arguments.input.quiet, &job.options, find) {
        (Ok(work), time) => Ok(Some(Answer { distances, parents, ..Answer::bare(work, time) })),
        (Err(error), _) if error.kind() == ErrorKind::NegativeCycle => Ok(None),
        (Err(error), _) => Err(job.explain(error, &[])),
    }
}
