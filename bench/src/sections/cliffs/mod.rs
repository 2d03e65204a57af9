//! A search for cliffs: questions on which the default is far behind an obvious method.
//!
//! Every shape meets every question, at two sizes, on new and on used handles. Each case goes to
//! standard error as it ends, and the tables have the worst.

mod methods;
mod questions;
mod race;
mod rival;

use anyhow::{Context as _, Result};
use fastrand::Rng;
use sssp::Options;

use crate::Bench;
use crate::arrays::Arrays;
use crate::inputs::Input;
use crate::report::{Report, Row, Title};
use crate::settings::Settings;
use crate::shapes::{Graph, Shape, VARIED};
use crate::textbook::{Search, Weight};
use crate::times::{least, rounded, timed};
use race::{Outcome, Track};
use rival::Rival;

const TEXTBOOK: Title = Title(
    "Cliffs against the textbook",
    "How many times as fast the default is: the worst cases that take over a millisecond.",
);
const OWN: Title = Title(
    "Cliffs against our own methods",
    "The default's time over that of the best method, set-up included: the worst cases that take over a millisecond.",
);
const GROWTH: Title = Title(
    "Growth from N to 10N",
    "The default's growth in time over the textbook's: the worst cases that take over a millisecond at 10N.",
);
const PREPARING: Title =
    Title("The cost of preparing", "In plain Dijkstras: the worst cases that take over 50 ms.");

/// The smaller shapes have this many powers of two fewer arcs than the headline's graphs have vertices.
const SMALLER: u32 = 6;
/// Below this scale, some shapes would have no arc.
const LEAST_SCALE: u32 = 13;
/// The shapes that also get float weights, as the named graphs do.
const ALSO_FLOAT: [&str; 6] =
    ["path", "grid, one-way streets", "hubs", "full matrix", "geometric matrix", "negative grid"];
/// The rows of each table.
const WORST: usize = 20;

/// What was measured of one question on one graph.
struct Case {
    graph: String,
    question: String,
    arcs: usize,
    outcome: Outcome,
}

struct Hunt<'a> {
    settings: &'a Settings,
    questions: Vec<Case>,
    /// The textbook's time is that of one Dijkstra.
    preparing: Vec<Case>,
}

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let settings = &bench.settings;
    let mut hunt = Hunt { settings, questions: Vec::new(), preparing: Vec::new() };
    for input in if settings.graphs.is_empty() { Vec::new() } else { Input::chosen(settings)? } {
        let Arrays { offsets, targets, weights, .. } = Arrays::read(&input.wsg(&settings.work)?)?;
        let weights = weights.into_iter().map(u32::cast_signed).collect();
        hunt.on_each_type(&input.name, &Graph { offsets, targets, weights }, true)?;
    }
    for &(name, draw) in VARIED {
        for arcs in [1, 10].map(|times| times << (settings.scale.max(LEAST_SCALE) - SMALLER)) {
            let graph = Shape::build(draw, arcs, settings.seed, false);
            hunt.on_each_type(name, &graph, ALSO_FLOAT.contains(&name))?;
        }
    }
    hunt.report(report);
    Ok(())
}

impl Hunt<'_> {
    fn on_each_type(&mut self, name: &str, graph: &Graph, also_float: bool) -> Result<()> {
        self.on(name, graph)?;
        if also_float {
            self.on(&format!("{name}, double"), &graph.weighted(|_, _, it| f64::from_whole(it)))?;
        }
        Ok(())
    }

    fn on<W: Weight>(&mut self, name: &str, graph: &Graph<W>) -> Result<()> {
        let (settings, arcs) = (self.settings, graph.targets.len());
        let is_chosen = |question: &str| {
            let case = format!("{name}: {question}");
            settings.cases.is_empty() || settings.cases.iter().any(|word| case.contains(word))
        };
        let is_elsewhere =
            |word: &String| word.split_once(':').is_some_and(|it| !name.ends_with(it.0));
        if !settings.cases.is_empty() && settings.cases.iter().all(is_elsewhere) {
            return Ok(());
        }
        let case = |question, outcome| Case { graph: name.into(), question, arcs, outcome }.shown();
        let rival = &Rival::new(graph);
        let questions = questions::all(graph, rival, &mut Rng::with_seed(settings.seed));
        let (track, source, mut used) =
            (Track { settings, graph, rival }, questions[0].sources[0], None);
        for (question, is_used) in questions.iter().flat_map(|it| [(it, false), (it, true)]) {
            let label = format!("{}, {}", question.name, if is_used { "used" } else { "new" });
            if !is_chosen(&label) {
                continue;
            }
            if is_used && used.is_none() {
                used = Some([
                    track.used_handle(settings.threads, source)?,
                    track.used_handle(1, source)?,
                ]);
            }
            let outcome = track.race(question, used.as_ref().filter(|_| is_used));
            self.questions.push(case(label.clone(), outcome.context(format!("{name}: {label}"))?));
        }
        for (label, routes) in [("preparing", false), ("preparing for routes", true)] {
            if is_chosen(label) && !rival.is_signed() {
                self.preparing.push(case(label.into(), preparing(&track, source, routes)?));
            }
        }
        Ok(())
    }

    fn report(&self, report: &mut Report) {
        let (questions, is_timed) = (&self.questions, |case: &&Case| case.outcome.default > 1e-3);
        let timed = || questions.iter().filter(is_timed);
        let rows = timed().map(|it| (-it.speed_up(), it.row().number("Speed-up", it.speed_up())));
        add_worst(report, TEXTBOOK, rows);
        let rows = timed().map(|case| {
            let row = case.row().with("Best method", format!("{:?}", case.outcome.best.1));
            (case.over_best(), row.number("Over the best", case.over_best()))
        });
        add_worst(report, OWN, rows);
        let rows = questions.iter().chain(&self.preparing).filter(is_timed).filter_map(|large| {
            let is_smaller = |it: &&Case| {
                (&it.graph, &it.question) == (&large.graph, &large.question) && it.arcs < large.arcs
            };
            Some(large.growth(questions.iter().chain(&self.preparing).find(is_smaller)?))
        });
        add_worst(report, GROWTH, rows);
        let rows = self.preparing.iter().filter(|case| case.outcome.default > 0.05);
        let dijkstras = |case: &Case| 1.0 / case.speed_up();
        let rows = rows.map(|it| (dijkstras(it), it.row().number("Dijkstras", dijkstras(it))));
        add_worst(report, PREPARING, rows);
    }
}

fn add_worst(report: &mut Report, title: Title, rows: impl Iterator<Item = (f64, Row)>) {
    let mut rows = Vec::from_iter(rows);
    rows.sort_by(|left, right| right.0.total_cmp(&left.0));
    rows.into_iter().take(WORST).for_each(|row| report.add(title, row.1));
}

fn preparing<W: Weight>(track: &Track<W>, source: u64, routes: bool) -> Result<Outcome> {
    let (graph, mut ours, mut theirs) = (track.graph, Vec::new(), Vec::new());
    let (mut search, mut bytes) = (Search::new(graph.vertices(), false), 0.0);
    // On a graph of many parts, a Dijkstra of it is one from each.
    let (mut is_reached, mut roots) = (vec![false; graph.vertices()], Vec::new());
    for root in [source as u32].into_iter().chain(0..graph.vertices() as u32) {
        if !is_reached[root as usize] {
            search.dijkstra(graph, root, W::UNREACHABLE, |_| false);
            search.touched.iter().for_each(|&it| is_reached[it as usize] = true);
            roots.push(root);
        }
        if 2 * search.touched.len() > graph.vertices() {
            break;
        }
    }
    for _ in 0..track.settings.passes {
        let mut from = |&root: &u32| search.dijkstra(graph, root, W::UNREACHABLE, |_| false);
        theirs.push(timed(|| roots.iter().for_each(&mut from)).1);
        let ((handle, context), peak) =
            (track.handle(track.settings.threads)?, crate::machine::Peak::start()?);
        let options = &Options::new().context(&context);
        let (prepared, seconds) =
            timed(|| if routes { handle.prepare_routes(options) } else { handle.prepare(options) });
        bytes = prepared.map(|_| peak.bytes())??;
        ours.push(seconds);
    }
    let (default, textbook) = (least(&ours), least(&theirs));
    Ok(Outcome { default, textbook, best: (default, methods::Method::Default), bytes })
}

impl Case {
    fn speed_up(&self) -> f64 {
        self.outcome.textbook / self.outcome.default
    }

    fn over_best(&self) -> f64 {
        self.outcome.default / self.outcome.best.0
    }

    fn row(&self) -> Row {
        let row = Row::new(&self.graph).with("Arcs", self.arcs).with("Question", &self.question);
        row.number("sssp", 1e3 * self.outcome.default)
            .number("Textbook", 1e3 * self.outcome.textbook)
    }

    /// Our growth over the textbook's, since the `small` case, and its row.
    fn growth(&self, small: &Self) -> (f64, Row) {
        let (large, small) = (self.outcome, small.outcome);
        let (ours, theirs) = (large.default / small.default, large.textbook / small.textbook);
        let row = self.row().number("Growth", ours).number("The textbook's", theirs);
        let megabytes = [small, large].map(|it| rounded(it.bytes / 1e6)).join(" to ");
        let row = row.number("Over the textbook's", ours / theirs).with("Megabytes", megabytes);
        eprintln!("{row}");
        (ours / theirs, row)
    }

    fn shown(self) -> Self {
        let row = self.row().number("Speed-up", self.speed_up());
        let row = row.number("Over the best", self.over_best());
        eprintln!("{}", row.with("Best method", format!("{:?}", self.outcome.best.1)));
        self
    }
}
