//! `--k-routes` and `--betweenness`.

use std::io;
use std::ops::ControlFlow;

use anyhow::{Result, anyhow, ensure};
use sssp::{Demand, ErrorKind, Flows, Graph, Options, Route, Statistics, Ties};

use super::distance::Distance;
use super::lines::Lines;
use super::report::{self, Reach};
use super::{Answer, Job};
use crate::arcs::{Arcs, filled};
use crate::text::Amount;
use crate::{Usage, terminal};

/// What `--betweenness` is of.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Of {
    Vertices,
    Arcs,
}

/// Prints a line for each of the `k` shortest routes, as it is found.
pub(super) fn k_routes<D: Distance>(job: &Job, k: u64) -> Result<()> {
    let (&[source], &[target]) = (&job.sources[..], &job.targets[..]) else {
        return Err(Usage("--k-routes needs one --source and one --target".into()).into());
    };
    let (graph, file) = (job.graph(), job.arguments.input.name());
    ensure!(
        graph.preparation().is_none_or(|done| done.arcs_dropped == 0),
        "{file} lost arcs when it was prepared, which the next-best routes may need; use the \
         original, or prepare it with --topology"
    );
    let cutoff = job.arguments.cutoff.map_or(D::UNREACHABLE, D::at_most);
    let (quiet, mut outcome) = (job.arguments.input.quiet || job.output.is_terminal(), None);
    let written = job.output.write(|out| {
        let lines = &mut Lines::new(job, out, &["route", "length", "vertex"])?;
        let (mut reach, mut count, mut written) = (Reach::default(), 0, Ok(()));
        let print = &mut |route: &Route<D>| {
            if route.distance > cutoff {
                return ControlFlow::Break(());
            }
            reach.add(target, route.distance);
            count += 1;
            written = write_route(route, count, lines);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let start = if source == target { source } else { job.start(source) };
        let find = |options: &Options| graph.k_routes(start, target, k, print, options);
        let (found, time) = terminal::watch("searching", quiet, &job.options, find);
        let found = match found {
            Err(error) if error.kind() == ErrorKind::Cancelled => Ok(Statistics::default()),
            found => found.map_err(|error| job.explain(error, &[])),
        };
        match outcome.insert(found.map(|work| (Answer::bare(work, time), reach))) {
            Ok(_) => written,
            Err(_) => Err(io::ErrorKind::Interrupted.into()),
        }
    });
    let found = outcome.transpose()?;
    written?;
    found.map_or(Ok(()), |(answer, reach)| report::write(job, &answer, &reach))
}

/// In CSV each vertex has a line, with the route's `number`, so that all lines are of one width.
fn write_route<D: Distance>(route: &Route<D>, number: u64, lines: &mut Lines) -> io::Result<()> {
    for vertices in route.vertices.chunks(if lines.csv { 1 } else { usize::MAX }) {
        if lines.csv {
            lines.number(number)?;
        }
        lines.number(route.distance.amount())?;
        vertices.iter().try_for_each(|&vertex| lines.vertex(vertex))?;
        lines.end()?;
    }
    lines.flush()
}

/// Prints a line for each vertex or arc. With no sources or no targets, those are all vertices.
pub(super) fn betweenness(job: &Job, of: Of) -> Result<()> {
    let (arcs, named) = (Arcs::of(&job.file.graph), job.file.names.vertices());
    let sources = Vec::from_iter(job.sources.iter().map(|&it| job.start(it)));
    let mut demand = Demand::matrix(&sources, &job.targets).ties(Ties::Split);
    if let Some(cutoff) = job.arguments.cutoff {
        demand = demand.cutoff(cutoff.to_f64());
    }
    // The arcs of a saved graph may have other ids than their places in its arrays.
    let plain = (of == Of::Arcs)
        .then(|| Graph::from_csr(&job.file.graph.csr(), &job.options))
        .transpose()?;
    let mut values =
        filled(if of == Of::Arcs { arcs.targets.len() } else { arcs.vertices() }, 0.0)?;
    let flows = if of == Of::Arcs {
        Flows::new().arcs(&mut values)
    } else {
        Flows::new().vertices(&mut values)
    };
    let load =
        |options: &Options| plain.as_ref().unwrap_or(job.graph()).flows(&demand, flows, options);
    let (work, time) = terminal::watch("searching", job.arguments.input.quiet, &job.options, load);
    let work = work.map_err(|error| match error.kind() {
        ErrorKind::Weight if !arcs.has_negative() => anyhow!(
            "{}: shortest paths can go round a cycle of length 0, so they cannot be counted; give \
             its arcs a length, or use --unweighted",
            job.arguments.input.name()
        ),
        _ => job.explain(error, &[]),
    })?;
    let header =
        [if of == Of::Arcs { &["tail", "head"][..] } else { &["vertex"] }, &["betweenness"]];
    job.output.write(|out| {
        let mut lines = Lines::new(job, out, &header.concat())?;
        let mut line = |ends: &[usize], value: f64| {
            ends.iter().try_for_each(|&vertex| lines.vertex(vertex as u64))?;
            lines.number(Amount::Real(value))?;
            lines.end()
        };
        match of {
            Of::Vertices => (0..named).try_for_each(|vertex| line(&[vertex], values[vertex])),
            // The arc from a zone's origin to the zone is not the file's.
            Of::Arcs => (arcs.iter().zip(&values))
                .filter(|((tail, head, _), _)| *tail != head + named)
                .try_for_each(|((tail, head, _), &value)| line(&[tail, head], value)),
        }
    })?;
    report::write(job, &Answer::<f64>::bare(work, time), &Reach::default())
}
