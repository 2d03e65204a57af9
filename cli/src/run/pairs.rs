//! `--table` and `--pairs`: a line for each source and target, written as it is found.

use std::io;
use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context, Result};
use sssp::{Batch, Options, Output, Query, Row, RowContents, Statistics};

use super::distance::Distance;
use super::lines::Lines;
use super::report::{self, Reach};
use super::{Answer, Job, lists};
use crate::terminal;

struct Printer<'a, 'w, D> {
    lines: Lines<'a, 'w>,
    cutoff: D,
    reach: Reach<D>,
    /// What stopped the search, if that was not the library.
    failure: Option<anyhow::Error>,
}

impl<D: Distance> Printer<'_, '_, D> {
    fn write(&mut self, pairs: impl Iterator<Item = (u64, u64, D)>) -> ControlFlow<()> {
        let written = pairs.into_iter().try_for_each(|(source, target, distance)| {
            let distance = if distance <= self.cutoff { distance } else { D::UNREACHABLE };
            self.reach.add(target, distance);
            self.lines.vertex(source)?;
            self.lines.vertex(target)?;
            self.lines.number(distance.amount())?;
            self.lines.end()
        });
        let flushed = written.and_then(|()| self.lines.flush());
        self.stop_on(flushed.context("cannot write the result"))
    }

    /// Searches for the path of a pair, and prints it as `--source` and `--target` would.
    fn write_path(
        &mut self,
        job: &Job,
        [source, target]: [u64; 2],
        options: &Options,
    ) -> Result<Statistics> {
        let explain = |error| job.explain(error, &[]);
        let (from, to) = if job.arguments.reverse { (target, source) } else { (source, target) };
        let from = if from == to { from } else { job.file.names.origin(from) };
        let route = job.graph().route::<D>(from, to, options).map_err(explain)?;
        let is_found = !route.vertices.is_empty() && route.distance <= self.cutoff;
        let mut path = if is_found { route.vertices } else { Vec::new() };
        let (mut distances, end) = (
            vec![D::UNREACHABLE; path.len()],
            vec![if job.arguments.reverse { to } else { from }; path.len()],
        );
        let (tails, heads) = if job.arguments.reverse { (&path, &end) } else { (&end, &path) };
        let work = job.graph().pairs(tails, heads, &mut distances, options).map_err(explain)?;
        if !is_found {
            (path, distances) = (vec![target], vec![D::UNREACHABLE]);
        }
        self.reach.add(target, if is_found { route.distance } else { D::UNREACHABLE });
        let lines = &mut self.lines;
        let written = lines.start_path().and_then(|()| {
            path.into_iter().zip(distances).try_for_each(|(vertex, distance)| {
                lines.path_ends(&[source, target])?;
                lines.vertex(vertex)?;
                lines.number(distance.amount())?;
                lines.end()
            })
        });
        written.and_then(|()| lines.flush()).context("cannot write the result").map(|()| work)
    }

    fn stop_on(&mut self, outcome: Result<()>) -> ControlFlow<()> {
        self.failure = outcome.err();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Searches, prints and reports. A file that is not finished is not kept.
pub(super) fn stream<D: Distance>(job: &Job) -> Result<()> {
    let quiet = job.arguments.input.quiet || job.output.is_terminal();
    let mut outcome = None;
    let written = job.output.write(|out| {
        let cutoff = job.arguments.cutoff.map_or(D::UNREACHABLE, D::at_most);
        let vertex = job.arguments.path.then_some("vertex");
        let header =
            Vec::from_iter(["source", "target"].into_iter().chain(vertex).chain(["distance"]));
        let lines = Lines::new(job, out, &header)?;
        let mut printer = Printer { lines, cutoff, reach: Reach::default(), failure: None };
        let (statistics, time) = terminal::watch("searching", quiet, &job.options, |options| {
            match &job.arguments.pairs {
                Some(path) => listed(job, path, options, &mut printer),
                None => table(job, options, &mut printer),
            }
        });
        let found = printer.failure.map_or(statistics, Err);
        let found = outcome.insert(found.map(|it| (Answer::bare(it, time), printer.reach)));
        if found.is_ok() { Ok(()) } else { Err(io::ErrorKind::Interrupted.into()) }
    });
    let found = outcome.transpose()?;
    written?;
    found.map_or(Ok(()), |(answer, reach)| report::write(job, &answer, &reach))
}

fn table<D: Distance>(
    job: &Job,
    options: &Options,
    printer: &mut Printer<D>,
) -> Result<Statistics> {
    let sources = Vec::from_iter(job.sources.iter().map(|&it| job.start(it)));
    let targets = Vec::from_iter(job.targets.iter().map(|&it| job.end(it)));
    let query = Query::new(&sources).targets(&targets).algorithm(job.algorithm);
    let mut write = |row: &Row<D>| {
        let (source, all) = (job.sources[row.index], 0..job.file.names.vertices() as u64);
        match job.targets.is_empty() {
            true => printer.write(all.map(|it| (source, it, row.distances[job.end(it) as usize]))),
            false => printer
                .write(job.targets.iter().zip(row.distances).map(|it| (source, *it.0, *it.1))),
        }
    };
    let query = job.arguments.cutoff.map_or(query, |cutoff| query.cutoff(D::at_most(cutoff)));
    let mut cycle = Vec::new();
    let output = Output::new().rows(RowContents::new(), &mut write).negative_cycle(&mut cycle);
    let solved = job.graph().solve(&query.batch(Batch::Auto), output, options);
    solved.map_err(|error| job.explain(error, &cycle))
}

fn listed<D: Distance>(
    job: &Job,
    path: &Path,
    options: &Options,
    printer: &mut Printer<D>,
) -> Result<Statistics> {
    let mut total = Statistics::default();
    let answer = |sources: &[u64], targets: &[u64]| {
        if job.arguments.path {
            let written = sources.iter().zip(targets).try_for_each(|(&source, &target)| {
                printer.write_path(job, [source, target], options).map(|it| total = sum(it, &total))
            });
            return printer.stop_on(written);
        }
        let mut distances = vec![D::UNREACHABLE; sources.len()];
        let (from, to) =
            if job.arguments.reverse { (targets, sources) } else { (sources, targets) };
        let from = Vec::from_iter(from.iter().map(|&it| job.file.names.origin(it)));
        match job.graph().pairs(&from, to, &mut distances, options) {
            Ok(statistics) => total = sum(statistics, &total),
            Err(error) => return printer.stop_on(Err(job.explain(error, &[]))),
        }
        printer.write(sources.iter().zip(targets).zip(distances).map(|((&s, &t), it)| (s, t, it)))
    };
    let read = lists::open(path).map_err(anyhow::Error::from).and_then(|(stream, size)| {
        Ok(sssp::io::read_pairs(stream, size, &job.file.names, options, answer)?)
    });
    read.with_context(|| lists::name(path))?;
    Ok(total)
}

fn sum(mut later: Statistics, before: &Statistics) -> Statistics {
    later.steps += before.steps;
    later.vertices_extracted += before.vertices_extracted;
    later.vertices_relaxed += before.vertices_relaxed;
    later.arcs_relaxed += before.arcs_relaxed;
    later
}
