//! The summary of a search, in words or as JSON.

use std::io::Write;

use anyhow::Result;
use serde_json::{Value, json};
use sssp::io::Name;

use super::distance::Distance;
use super::{Answer, Job};
use crate::info::file_json;
use crate::input::zones;
use crate::terminal::say;
use crate::text::{self, Amount, Count, Shown, counted};

/// Of the vertices or pairs that were asked about: how many have a distance, and the farthest.
#[derive(Default)]
pub(super) struct Reach<D> {
    asked: usize,
    reached: usize,
    farthest: Option<(u64, D)>,
}

impl<D: Distance> Reach<D> {
    pub(super) fn of(job: &Job, distances: &[D]) -> Self {
        let all = 0..if job.targets.is_empty() { job.file.names.vertices() as u64 } else { 0 };
        let mut reach = Self::default();
        all.chain(job.targets.iter().copied()).for_each(|it| reach.add(it, distances[it as usize]));
        reach
    }

    pub(super) fn add(&mut self, vertex: u64, distance: D) {
        self.asked += 1;
        if distance != D::UNREACHABLE {
            self.reached += 1;
            self.farthest =
                self.farthest.filter(|it| it.1 >= distance).or(Some((vertex, distance)));
        }
    }

    fn farthest<'a>(&self, job: &Job<'a>) -> Option<(Name<'a>, Amount)> {
        self.farthest.map(|(vertex, it)| (text::name(&job.file.names, vertex), it.amount()))
    }
}

pub(super) fn write<D: Distance>(job: &Job, answer: &Answer<D>, reach: &Reach<D>) -> Result<()> {
    match (&job.arguments.stats, &job.stats) {
        (_, Some(file)) => file.write(|out| writeln!(out, "{}", json(job, answer, reach)))?,
        (Some(_), None) => say(json(job, answer, reach)),
        (None, None) if job.arguments.input.quiet => {}
        (None, None) => summarise(job, answer, reach),
    }
    Ok(())
}

fn summarise<D: Distance>(job: &Job, answer: &Answer<D>, reach: &Reach<D>) {
    let (graph, method) = (&job.file.graph, &job.arguments.method);
    let vertices = counted(job.file.names.vertices(), "vertex", "vertices");
    let (name, arcs) =
        (job.arguments.input.name(), counted(graph.arcs() - zones(job.file), "arc", "arcs"));
    say(format_args!("read {name} in {}: {vertices}, {arcs}", text::time(job.read_time)));
    say(&job.file.reading);
    if let Some((prepared, time)) = &job.prepared
        && let Some(preparation) = prepared.preparation()
    {
        say(format_args!("prepared in {}: {preparation}", text::time(*time)));
    }
    let parameter = method.parameter().map(|(name, value)| format!(" ({name} {value})"));
    say(format_args!(
        "searched in {}: algorithm {}{}, {}, {}, by {}",
        text::time(answer.time),
        method.name(),
        parameter.unwrap_or_default(),
        counted(job.context.threads(), "thread", "threads"),
        job.context.vector_form(),
        answer.statistics.method(),
    ));
    if let Some(time) = answer.verify_time {
        say(format_args!("verified in {}", text::time(time)));
    }
    if job.arguments.betweenness.is_some() {
        return;
    } else if job.arguments.k_routes.is_some() {
        let last = reach.farthest(job).map(|it| format!("; the last has length {}", it.1));
        let routes = counted(reach.reached, "route", "routes");
        return say(format_args!("found {routes}{}", last.unwrap_or_default()));
    }
    let asked = match job.targets.len() {
        _ if job.arguments.is_streamed() => counted(reach.asked, "pair", "pairs"),
        0 => vertices,
        targets => counted(targets, "target", "targets"),
    };
    let farthest =
        reach.farthest(job).map(|it| format!("; the farthest is {}, at {}", Shown(it.0), it.1));
    say(format_args!(
        "reached {} of {asked}{}",
        Count(reach.reached),
        farthest.unwrap_or_default()
    ));
}

fn json<D: Distance>(job: &Job, answer: &Answer<D>, reach: &Reach<D>) -> Value {
    let mut report = file_json(&job.arguments.input.name(), job.file, job.read_time);
    let (method, statistics) = (&job.arguments.method, &answer.statistics);
    report["algorithm"] = json!(method.name());
    if let Some((name, value)) = method.parameter() {
        report[name] = value;
    }
    report["method"] = json!(statistics.method());
    report["threads"] = json!(job.context.threads());
    report["vector_form"] = json!(job.context.vector_form());
    report["distance_type"] = json!(D::TYPE.to_string().to_lowercase());
    report["prepare_seconds"] = json!(job.prepared.as_ref().map(|it| it.1.as_secs_f64()));
    report["search_seconds"] = json!(answer.time.as_secs_f64());
    report["verify_seconds"] = json!(answer.verify_time.map(|time| time.as_secs_f64()));
    report["reached"] = json!(reach.reached);
    report["farthest_vertex"] = json!(reach.farthest(job).map(|it| Shown(it.0).to_string()));
    report["farthest_distance"] = json!(reach.farthest(job).map(|it| it.1.json()));
    report["steps"] = json!(statistics.steps);
    report["vertices_extracted"] = json!(statistics.vertices_extracted);
    report["vertices_relaxed"] = json!(statistics.vertices_relaxed);
    report["arcs_relaxed"] = json!(statistics.arcs_relaxed);
    report
}
