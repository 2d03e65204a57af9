//! The sections, each of which adds rows to a table or two.

mod along_paths;
mod batches;
mod cliffs;
mod counts;
mod headline;
mod loops;
mod pairs;
mod parents;
mod prepared;
mod reading;
mod routes;
mod textbook;
mod topology;
mod unweighted;
mod variants;

use anyhow::{Context, Result};

use crate::Bench;
use crate::case::Case;
use crate::chart;
use crate::inputs::Input;
use crate::report::Report;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
pub enum Section {
    /// Every section
    All,
    /// sssp_distances against the tuned peers; the limit, set-up time and memory; the chart
    Headline,
    /// Interleaved, float and 64-bit arrays; AVX2 and portable kernels
    Layouts,
    /// 1, 2 and 16 threads, and 1 and 2 beside a busy thread
    Threads,
    /// Steps and relaxations at 2 and 96 threads
    Counts,
    /// Trees with parent arcs: against distances, prepared, and against a plain Dijkstra
    Parents,
    /// Queries on prepared graphs, and the cost of preparing
    Prepared,
    /// Pairs against a two-sided Dijkstra, and a table against plain queries
    Pairs,
    /// Preparing for routes, opening, pairs, paths and tables, against RoutingKit and fast_paths
    Routes,
    /// The three ways of preparing, and new weights on a prepared graph
    Topology,
    /// Min-cost flow, assignment, betweenness and k routes, around the library and around a plain Dijkstra
    Loops,
    /// The graphs with no weights, against GAPBS's bfs
    Unweighted,
    /// Thin and dense graphs, against a plain Dijkstra
    Thin,
    /// Negative weights, against Bellman-Ford on a queue
    Negative,
    /// A row of a batch of 64 sources against one query: weighted, with no weights, and prepared
    Shared,
    /// All sources of a mesh, to a callback
    AllPairs,
    /// Many shapes and questions: the default against the textbook and against our other methods
    Cliffs,
    /// Reading text files, against GAPBS
    Reading,
}

type OnEachGraph = fn(&Case, &mut Report) -> Result<()>;
type OnItsOwnGraphs = fn(&Bench, &mut Report) -> Result<()>;

const ON_EACH_GRAPH: &[(Section, OnEachGraph)] = &[
    (Section::Headline, headline::measure),
    (Section::Layouts, variants::layouts),
    (Section::Threads, variants::threads),
    (Section::Counts, counts::measure),
    (Section::Parents, parents::measure),
    (Section::Unweighted, unweighted::measure),
    (Section::Prepared, prepared::measure),
    (Section::Pairs, pairs::measure),
    (Section::Routes, routes::measure),
    (Section::Topology, topology::measure),
    (Section::Loops, loops::measure),
    (Section::Loops, along_paths::measure),
    (Section::Shared, batches::shared),
];

const ON_THEIR_OWN_GRAPHS: &[(Section, OnItsOwnGraphs)] = &[
    (Section::Thin, textbook::thin),
    (Section::Negative, textbook::negative),
    (Section::AllPairs, batches::all_pairs),
    (Section::Cliffs, cliffs::measure),
    (Section::Reading, reading::measure),
];

/// Loads each graph once, and runs every chosen section on it before the next.
pub fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let settings = &bench.settings;
    let chosen = |section| settings.sections.iter().any(|&it| it == section || it == Section::All);
    let on_each: Vec<_> = ON_EACH_GRAPH.iter().filter(|(section, _)| chosen(*section)).collect();
    let mut races = Vec::new();
    for input in if on_each.is_empty() { Vec::new() } else { Input::chosen(settings)? } {
        with_case(bench, &input, |case| {
            on_each.iter().try_for_each(|(_, measure)| measure(case, report))?;
            if chosen(Section::Headline) {
                races.push((case.name.clone(), case.race()?.clone()));
            }
            Ok(())
        })?;
    }
    if !races.is_empty() {
        let path = settings.chart.clone().unwrap_or(settings.work.join("headline.svg"));
        let chart = chart::draw(&races, settings.threads)?;
        std::fs::write(&path, chart).with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("The chart is in {}.", path.display());
    }
    let mut others = ON_THEIR_OWN_GRAPHS.iter().filter(|(section, _)| chosen(*section));
    others.try_for_each(|(_, measure)| measure(bench, report))
}

/// Loads a graph for `work`, and names it in any error.
fn with_case<T>(bench: &Bench, input: &Input, work: impl FnOnce(&Case) -> Result<T>) -> Result<T> {
    let outcome = Case::load(bench, input).and_then(|case| work(&case));
    outcome.with_context(|| format!("on the graph {}", input.name))
}
