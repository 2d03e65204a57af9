//! `--table` and `--pairs`: a line for each source and target, written as it is found.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use sssp::{Batch, Options, Output, Query, Row, RowContents, Statistics};

use super::distance::Distance;
use super::report::{self, Reach};
use super::rows::Namer;
use super::{Answer, Job};
use crate::destination::{Destination, Writer};
use crate::input::Input;
use crate::text::inert;
use crate::{Usage, terminal};

struct Lines<'a, 'w, D> {
    out: &'a mut Writer<'w>,
    namer: Namer<'a>,
    cutoff: D,
    reach: Reach<D>,
    /// What stopped the search, if that was not the library.
    failure: Option<anyhow::Error>,
}

impl<D: Distance> Lines<'_, '_, D> {
    fn write(&mut self, pairs: impl Iterator<Item = (u64, u64, D)>) -> ControlFlow<()> {
        let written = pairs.into_iter().try_for_each(|(source, target, distance)| {
            let distance = if distance <= self.cutoff { distance } else { D::UNREACHABLE };
            self.reach.add(target, distance);
            self.namer.write_name(source, self.out)?;
            self.out.write_all(b"\t")?;
            self.namer.write_name(target, self.out)?;
            writeln!(self.out, "\t{}", distance.amount())
        });
        let flushed = written.and_then(|()| self.out.flush());
        self.stop_on(flushed.context("cannot write the result"))
    }

    fn stop_on(&mut self, outcome: Result<()>) -> ControlFlow<()> {
        self.failure = outcome.err();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Refuses a list of pairs that cannot be read, or would be written over, before the graph is read.
pub(super) fn check<'a>(
    path: &Path,
    input: &Input,
    outputs: impl Iterator<Item = &'a Destination>,
) -> Result<()> {
    let name = inert(&path.to_string_lossy()).into_owned();
    if path == Path::new("-") {
        ensure!(!input.is_stdin(), Usage("the graph and the pairs cannot both be piped in".into()));
        return Ok(());
    }
    // Opening a named pipe to compare it would wait for a writer.
    let is_file = path.metadata().with_context(|| name.clone())?.is_file();
    for output in outputs.filter_map(Destination::path).filter(|it| is_file && it.is_file()) {
        let is_same = same_file::is_same_file(output, path).unwrap_or(false);
        ensure!(!is_same, "{name} is the list of pairs, and is never written over");
    }
    Ok(())
}

/// Searches, prints and reports. A file that is not finished is not kept.
pub(super) fn stream<D: Distance>(job: &Job) -> Result<()> {
    let quiet = job.arguments.input.quiet || job.output.is_terminal();
    let mut outcome = None;
    let written = job.output.write(|out| {
        let cutoff = job.arguments.cutoff.map_or(D::UNREACHABLE, D::at_most);
        let (namer, reach) = (Namer::new(job), Reach::default());
        let mut lines = Lines { out, namer, cutoff, reach, failure: None };
        let (statistics, time) = terminal::watch("searching", quiet, &job.options, |options| {
            match &job.arguments.pairs {
                Some(path) => listed(job, path, options, &mut lines),
                None => table(job, options, &mut lines),
            }
        });
        let found = lines.failure.map_or(statistics, Err);
        let found = outcome.insert(found.map(|it| (Answer::bare(it, time), lines.reach)));
        if found.is_ok() { Ok(()) } else { Err(io::ErrorKind::Interrupted.into()) }
    });
    let found = outcome.transpose()?;
    written?;
    found.map_or(Ok(()), |(answer, reach)| report::write(job, &answer, &reach))
}

fn table<D: Distance>(job: &Job, options: &Options, lines: &mut Lines<D>) -> Result<Statistics> {
    let sources = Vec::from_iter(job.sources.iter().map(|&it| job.start(it)));
    let targets = Vec::from_iter(job.targets.iter().map(|&it| job.end(it)));
    let query = Query::new(&sources).targets(&targets).algorithm(job.algorithm);
    let mut write = |row: &Row<D>| {
        let (source, all) = (job.sources[row.index], 0..job.file.names.vertices() as u64);
        match job.targets.is_empty() {
            true => lines.write(all.map(|it| (source, it, row.distances[job.end(it) as usize]))),
            false => {
                lines.write(job.targets.iter().zip(row.distances).map(|it| (source, *it.0, *it.1)))
            }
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
    lines: &mut Lines<D>,
) -> Result<Statistics> {
    let mut total = Statistics::default();
    let answer = |sources: &[u64], targets: &[u64]| {
        let mut distances = vec![D::UNREACHABLE; sources.len()];
        let (from, to) =
            if job.arguments.reverse { (targets, sources) } else { (sources, targets) };
        let from = Vec::from_iter(from.iter().map(|&it| job.file.names.origin(it)));
        match job.graph().pairs(&from, to, &mut distances, options) {
            Ok(statistics) => total = sum(statistics, &total),
            Err(error) => return lines.stop_on(Err(job.explain(error, &[]))),
        }
        lines.write(sources.iter().zip(targets).zip(distances).map(|((&s, &t), it)| (s, t, it)))
    };
    let read = open(path).map_err(anyhow::Error::from).and_then(|(stream, size)| {
        Ok(sssp::io::read_pairs(stream, size, &job.file.names, options, answer)?)
    });
    read.with_context(|| inert(&path.to_string_lossy()).into_owned())?;
    Ok(total)
}

/// The file, or with `-` standard input, and its size if that is known.
fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), None));
    }
    let file = File::open(path)?;
    let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    Ok((Box::new(file), size))
}

fn sum(mut later: Statistics, before: &Statistics) -> Statistics {
    later.steps += before.steps;
    later.vertices_extracted += before.vertices_extracted;
    later.vertices_relaxed += before.vertices_relaxed;
    later.arcs_relaxed += before.arcs_relaxed;
    later
}
