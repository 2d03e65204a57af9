//! The result: a line for each vertex.

use std::io;

use anyhow::Result;
use sssp::NONE;
use sssp::io::Name;

use super::distance::Distance;
use super::lines::Lines;
use super::{Answer, Job};
use crate::text::Count;

/// A terminal is shown a result of up to this many lines whole...
const SCREENFUL: u64 = 50;
/// ...and this many from each end of a longer one.
const ENDS_SHOWN: u64 = 10;

pub(super) fn write<D: Distance>(job: &Job, answer: &Answer<D>) -> Result<()> {
    let (arguments, vertices) = (job.arguments, job.file.names.vertices() as u64);
    let columns = [
        ("target", arguments.path),
        ("vertex", true),
        ("distance", true),
        ("parent", arguments.parents),
        ("nearest", arguments.nearest),
        ("arc", arguments.arcs.is_some()),
    ];
    let header = Vec::from_iter(columns.iter().filter(|it| it.1).map(|it| it.0));
    job.output.write(|out| {
        let lines = &mut Lines::new(job, out, &header)?;
        let line = |lines: &mut Lines, vertex| write_line(job, answer, vertex, lines);
        if arguments.path {
            job.targets.iter().try_for_each(|&target| write_path(job, answer, target, lines))
        } else if !job.targets.is_empty() {
            job.targets.iter().try_for_each(|&target| line(lines, target))
        } else if job.output.is_terminal() && vertices > SCREENFUL {
            (0..ENDS_SHOWN).try_for_each(|vertex| line(lines, vertex))?;
            let hidden = Count((vertices - 2 * ENDS_SHOWN) as usize);
            lines.number(format_args!(
                "... {hidden} more lines, which a pipe or --output would get ..."
            ))?;
            lines.end()?;
            (vertices - ENDS_SHOWN..vertices).try_for_each(|vertex| line(lines, vertex))
        } else {
            (0..vertices).try_for_each(|vertex| line(lines, vertex))
        }
    })
}

/// A target that has no path gets its own line alone.
fn write_path<D: Distance>(
    job: &Job,
    answer: &Answer<D>,
    target: u64,
    lines: &mut Lines,
) -> io::Result<()> {
    let mut path = job.file.graph.path(&answer.parents, target).map_err(io::Error::other)?;
    if job.arguments.reverse {
        path.reverse();
    }
    lines.start_path()?;
    for vertex in if path.is_empty() { vec![target] } else { path } {
        lines.path_ends(&[target])?;
        write_line(job, answer, vertex, lines)?;
    }
    Ok(())
}

fn write_line<D: Distance>(
    job: &Job,
    answer: &Answer<D>,
    vertex: u64,
    lines: &mut Lines,
) -> io::Result<()> {
    lines.vertex(vertex)?;
    lines.number(answer.distances[vertex as usize].amount())?;
    if job.arguments.parents {
        let parent = answer.parents[vertex as usize];
        lines.vertex(if parent == vertex { NONE } else { parent })?;
    }
    if job.arguments.nearest {
        lines.vertex(answer.nearest[vertex as usize])?;
    }
    if let Some(names) = &job.file.arc_names {
        lines.name(names.name(answer.parent_arcs[vertex as usize]).map(Name::Text))?;
    }
    lines.end()
}
