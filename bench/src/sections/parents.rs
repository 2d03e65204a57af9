//! What asking for parents adds to a query.

use anyhow::{Result, ensure};

use crate::arrays::Arrays;
use crate::case::{Answer, Case, Trial};
use crate::report::{Report, Row, Title};

const PARENTS: Title = Title("Parents", "`sssp_solve` with parents, against `sssp_distances`.");

/// Checking every parent would take longer than the queries.
const CHECK_EVERY: usize = 16;

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    let (threads, vertices) = (case.bench.settings.threads, case.graph.vertices());
    let (engine, mut distances, mut parents) =
        (case.engine(threads)?, vec![0; vertices], vec![0; vertices]);
    let with_parents: Trial = Box::new(|answer| {
        parents.fill(u64::MAX);
        let query = |out: &mut _| engine.parents(answer.source, out, &mut parents);
        let seconds = case.checked(answer, &mut distances, query)?;
        check(&case.graph, answer, &parents).map(|()| seconds)
    });
    let plain = case.trial::<u32>(case.engine(threads)?);
    let times = case.interleave(&mut [plain, with_parents])?;
    let row = Row::new(&case.name)
        .with("Distances", &times[0])
        .with("With parents", &times[1])
        .ratio("Ratio", times[1].median() / times[0].median());
    report.add(PARENTS, row);
    Ok(())
}

fn check(graph: &Arrays, answer: &Answer, parents: &[u64]) -> Result<()> {
    let sample = (0..).zip(answer.distances.iter().zip(parents)).step_by(CHECK_EVERY);
    for (vertex, (&distance, &parent)) in sample {
        if vertex == answer.source || distance == u32::MAX {
            continue;
        }
        let right = answer.distances.get(parent as usize).is_some_and(|&before| {
            let row = graph.row(parent as u32);
            let is_tight = |arc: usize| {
                graph.targets[arc] == vertex
                    && before.saturating_add(graph.weights[arc]) == distance
            };
            // In a sorted row the arc is the first one tried.
            let likely = row.start + graph.targets[row.clone()].partition_point(|&it| it < vertex);
            (likely..row.end).chain(row.start..likely).any(is_tight)
        });
        ensure!(right, "WRONG PARENT of {vertex} from {}: {parent}", answer.source);
    }
    Ok(())
}
