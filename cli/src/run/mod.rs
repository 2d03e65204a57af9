//! `sssp run`: reads a graph, searches it, and prints the distances.

mod along;
mod cycle;
mod distance;
mod lines;
mod lists;
mod method;
mod pairs;
mod report;
mod rows;
mod targets;

use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use clap::{ArgGroup, ValueHint};
use sssp::io::{Format, GraphFile};
use sssp::{Algorithm, Claim, Context, ErrorKind, Graph, Options, Output, Query, Statistics, Type};

use crate::arcs::{Arcs, filled};
use crate::destination::Destination;
use crate::input::{Input, zones};
use crate::text::{self, Amount, Shown};
use crate::{Usage, terminal};
use distance::Distance;
use method::Method;

/// The flags that need an answer for each vertex.
const PER_VERTEX: [&str; 4] = ["parents", "nearest", "arcs", "verify"];

/// The flags that neither k routes nor betweenness have a use for.
const OF_SEARCHES: [&str; 8] =
    ["table", "pairs", "path", "reverse", "prepare", "algorithm", "rho", "delta"];

/// The command line of `sssp run`.
#[derive(clap::Args)]
#[command(group(ArgGroup::new("ends").args(["targets", "target_list", "pairs"]).multiple(true)))]
#[command(after_help = "\
Prints `vertex<TAB>distance`, a line for each vertex, with `inf` where there is no path.

Examples:
  sssp run roads.gr --source 1 --output distances.tsv
  sssp run trips.csv --undirected --source Ash --target Oak --path
  sssp run roads.gr --source 7 --source 912 --cutoff 5000 --nearest
  sssp run roads.gr --table -s 7 -s 912 -t 40 -t 41 -t 42
  sssp run roads.gr --table --sources depots.txt --csv --output table.csv
  sssp run roads.sssp --pairs trips.csv --path
  sssp run roads.gr --source 7 --target 912 --k-routes 10
  sssp run friends.csv --undirected --betweenness
  zstdcat web.el.zst | sssp run - --source 0 --algorithm rho --stats")]
pub struct Arguments {
    /// Where paths start; of several, each vertex takes the nearest
    #[arg(
        short,
        long = "source",
        value_name = "V",
        required_unless_present_any = ["source_list", "table", "pairs", "betweenness"],
        allow_negative_numbers = true
    )]
    sources: Vec<String>,
    /// Print only this vertex, and stop once it is settled; may be repeated
    #[arg(short, long = "target", value_name = "V", allow_negative_numbers = true)]
    targets: Vec<String>,
    /// Take sources from this file, one on each line; - for standard input
    #[arg(long = "sources", value_name = "FILE", value_hint = ValueHint::FilePath)]
    source_list: Option<PathBuf>,
    /// Take targets from this file, one on each line; - for standard input
    #[arg(long = "targets", value_name = "FILE", value_hint = ValueHint::FilePath)]
    target_list: Option<PathBuf>,
    /// Give the distances to the sources, not from them
    #[arg(long)]
    reverse: bool,
    /// Search from each source by itself, and print source, target and distance; by default of all pairs
    #[arg(long, conflicts_with_all = PER_VERTEX, conflicts_with = "path")]
    table: bool,
    /// Print source, target and distance for each row of this list or table; - for standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = PER_VERTEX)]
    #[arg(conflicts_with_all = ["sources", "targets", "source_list", "target_list"])]
    #[arg(conflicts_with_all = ["table", "algorithm", "rho", "delta"])]
    pairs: Option<PathBuf>,
    /// Print the K shortest routes that pass no vertex twice, each as its length and its vertices
    #[arg(short, long, value_name = "K", requires = "ends", conflicts_with_all = PER_VERTEX)]
    #[arg(conflicts_with_all = OF_SEARCHES, conflicts_with = "betweenness")]
    k_routes: Option<u64>,
    /// Print how many shortest paths pass each vertex, or each arc; by default of all ordered pairs
    #[arg(long, value_name = "OF", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "vertices", conflicts_with_all = PER_VERTEX, conflicts_with_all = OF_SEARCHES)]
    betweenness: Option<along::Of>,
    /// Search no farther than this; what lies beyond is `inf`
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = distance::cutoff)]
    cutoff: Option<Amount>,
    /// Add a column: the vertex before each on a shortest path, or `-`
    #[arg(short, long)]
    parents: bool,
    /// Add a column: the source that is nearest to each vertex, or `-`
    #[arg(long)]
    nearest: bool,
    /// Print the vertices along a shortest path to each target, or of each pair
    #[arg(long, requires = "ends")]
    path: bool,
    /// Add a column: the row by which each vertex is reached, as its line number or its cell in COLUMN
    #[arg(long, value_name = "COLUMN", num_args = 0..=1, require_equals = true)]
    arcs: Option<Option<String>>,
    /// Prove the answer with an independent checker before printing it
    #[arg(long)]
    verify: bool,
    /// Write to this file, whole or not at all; gzipped if its name ends in .gz
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Write CSV, with a header and quotes, in place of tabs
    #[arg(long)]
    csv: bool,
    /// Give the summary as JSON, on standard error or in FILE
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    stats: Option<Option<PathBuf>>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    method: Method,
}

impl Arguments {
    /// Whether the result has a line for each pair or route, which is written as it is found.
    fn is_streamed(&self) -> bool {
        self.table || self.pairs.is_some() || self.k_routes.is_some()
    }
}

/// A query, ready to be answered in any type.
struct Job<'a> {
    arguments: &'a Arguments,
    file: &'a GraphFile,
    read_time: Duration,
    /// The graph that `--reverse` made.
    reversed: Option<Graph<'static>>,
    /// The graph that `--prepare` made, and the time that it took.
    prepared: Option<(Graph<'static>, Duration)>,
    sources: Vec<u64>,
    targets: Vec<u64>,
    algorithm: Algorithm<'static>,
    context: &'a Context,
    options: Options<'a>,
    output: Destination,
    stats: Option<Destination>,
}

/// What a search found. The arrays that were not asked for are empty.
struct Answer<D> {
    distances: Vec<D>,
    parents: Vec<u64>,
    nearest: Vec<u64>,
    parent_arcs: Vec<u64>,
    statistics: Statistics,
    time: Duration,
    verify_time: Option<Duration>,
}

impl<D> Answer<D> {
    /// One with no arrays.
    fn bare(statistics: Statistics, time: Duration) -> Self {
        let (distances, parents, nearest, parent_arcs, verify_time) = Default::default();
        Self { distances, parents, nearest, parent_arcs, statistics, time, verify_time }
    }
}

/// Reads the graph, searches it and prints the answer.
pub fn run(arguments: &Arguments) -> Result<()> {
    let (input, algorithm) = (&arguments.input, arguments.method.algorithm()?);
    let output =
        Destination::new(arguments.output.as_deref(), input)?.hushed(arguments.is_streamed());
    let stats = arguments.stats.as_ref().and_then(Option::as_deref);
    let stats = stats.map(|path| Destination::new(Some(path), input)).transpose()?;
    if stats.as_ref().is_some_and(|stats| stats.collides_with(&output)) {
        bail!(Usage("--stats and --output name the same file".into()));
    }
    let (source_list, target_list) =
        (arguments.source_list.as_deref(), arguments.target_list.as_deref());
    let lists =
        [("sources", source_list), ("targets", target_list), ("pairs", arguments.pairs.as_deref())];
    lists::check(&lists, input, &Vec::from_iter(stats.iter().chain([&output])))?;
    if output.path().and_then(Format::from_path) == Some(Format::Csv) && !arguments.csv {
        let name = output.name();
        terminal::warn(format_args!(
            "{name} gets tabs and no header; --csv writes CSV for a spreadsheet"
        ));
    }
    let context = input.context()?;
    let options = Options::new().context(&context);
    let mut how = input.how();
    (how.name_arcs, how.id_column) = (arguments.arcs.is_some(), arguments.arcs.clone().flatten());
    let (file, read_time) = input.read_as(how, &options)?;
    let mut sources = lists::vertices(input, &file, &arguments.sources, source_list, &options)?;
    let targets = lists::vertices(input, &file, &arguments.targets, target_list, &options)?;
    if sources.is_empty() && (arguments.table || arguments.betweenness.is_some()) {
        sources.extend(0..file.names.vertices() as u64);
    }
    // A list of pairs is turned round instead, which keeps what was prepared.
    let reversed = (arguments.reverse && arguments.pairs.is_none())
        .then(|| terminal::watch("reversing", input.quiet, &options, |it| file.graph.reverse(it)).0)
        .transpose()?;
    let prepared = arguments.method.prepare.then(|| {
        let graph = reversed.as_ref().unwrap_or(&file.graph);
        let prepare = if arguments.is_streamed() { Graph::prepare_routes } else { Graph::prepare };
        let (graph, time) =
            terminal::watch("preparing", input.quiet, &options, |it| prepare(graph, it));
        graph.map(|graph| (graph, time))
    });
    let job = Job {
        arguments,
        file: &file,
        read_time,
        prepared: prepared.transpose()?,
        reversed,
        sources,
        targets,
        algorithm,
        context: &context,
        options: arguments.method.configure(options),
        output,
        stats,
    };
    job.finish()
}

/// A distance in this file does not fit its type, which is told only once no type is wider.
#[derive(Debug)]
struct TooFar(String);

impl fmt::Display for TooFar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: a distance overflows 64 bits; scale the weights down", self.0)
    }
}

impl std::error::Error for TooFar {}

impl Job<'_> {
    /// The graph that is searched, and the same before `--prepare`.
    fn graph(&self) -> &Graph<'static> {
        self.prepared.as_ref().map_or(self.unprepared(), |prepared| &prepared.0)
    }

    fn unprepared(&self) -> &Graph<'static> {
        self.reversed.as_ref().unwrap_or(&self.file.graph)
    }

    /// The vertex at which the search starts for a source. Paths leave a zone from its origin.
    fn start(&self, source: u64) -> u64 {
        if self.arguments.reverse { source } else { self.file.names.origin(source) }
    }

    /// The vertex at which it ends for a target.
    fn end(&self, target: u64) -> u64 {
        if self.arguments.reverse { self.file.names.origin(target) } else { target }
    }

    /// Answers in the narrowest type that is exact, since that is the fastest.
    fn finish(&self) -> Result<()> {
        if let Some(of) = self.arguments.betweenness {
            return along::betweenness(self, of);
        }
        let graph = &self.file.graph;
        let below_zero = self.arguments.cutoff.is_some_and(|cutoff| cutoff.to_f64() < 0.0);
        match graph.weight_type() {
            Type::F32 | Type::F64 => self.finish_in::<f64>(),
            _ if Arcs::of(graph).has_negative() || below_zero => self.finish_in::<i64>(),
            // Lines that are printed cannot be taken back for a second try.
            _ if self.arguments.is_streamed() => self.finish_in::<u64>(),
            // To prove that a target has no path takes every distance, which may not fit.
            _ if self.arguments.verify && !self.targets.is_empty() => self.finish_in::<u64>(),
            Type::I32 | Type::U32 => match self.finish_in::<u32>() {
                Err(error) if error.is::<TooFar>() => self.finish_in::<u64>(),
                outcome => outcome,
            },
            _ => self.finish_in::<u64>(),
        }
    }

    fn finish_in<D: Distance>(&self) -> Result<()> {
        if let Some(k) = self.arguments.k_routes {
            return along::k_routes::<D>(self, k);
        } else if self.arguments.is_streamed() {
            return pairs::stream::<D>(self);
        }
        // A zone stays a source beside its origin, so that it has no parent.
        let origins = self.sources.iter().map(|&it| self.start(it));
        let origins = origins.filter(|&it| it >= self.file.names.vertices() as u64);
        let sources = Vec::from_iter(self.sources.iter().copied().chain(origins));
        let is_source = HashSet::<&u64>::from_iter(&self.sources);
        let end = |&target| if is_source.contains(&target) { target } else { self.end(target) };
        let targets = Vec::from_iter(self.targets.iter().map(end));
        let mut query = Query::new(&sources).targets(&targets).algorithm(self.algorithm);
        if let Some(cutoff) = self.arguments.cutoff {
            query = query.cutoff(D::at_most(cutoff));
        }
        let pairs = match sources[..] {
            [source] if self.asks_for_pairs() => targets::search(self, source, &targets)?,
            _ => None,
        };
        let mut answer = pairs.map_or_else(|| self.search(&query), Ok)?;
        if self.arguments.verify {
            answer.verify_time = Some(self.verify(&query, &answer)?);
        }
        self.give_zones_their_ends(&mut answer);
        rows::write(self, &answer)?;
        report::write(self, &answer, &report::Reach::of(self, &answer.distances))
    }

    /// Whether the flags ask for nothing but the distances of targets, or for the path to one.
    fn asks_for_pairs(&self) -> bool {
        let Arguments { cutoff, parents, nearest, path, ref arcs, verify, .. } = *self.arguments;
        !(self.targets.is_empty() || parents || nearest || verify || arcs.is_some())
            && (cutoff.is_none() && self.algorithm == Algorithm::Auto)
            && (!path || self.targets.len() == 1)
    }

    /// A reversed search reaches a zone at its origin, whose answer is the zone's.
    fn give_zones_their_ends<D: Copy>(&self, answer: &mut Answer<D>) {
        let zones = (0..zones(self.file) as u64).filter(|zone| !self.sources.contains(zone));
        for (zone, end) in zones.map(|zone| (zone as usize, self.end(zone) as usize)) {
            answer.distances[zone] = answer.distances[end];
            let ids = [&mut answer.parents, &mut answer.nearest, &mut answer.parent_arcs];
            ids.into_iter().filter(|ids| !ids.is_empty()).for_each(|ids| ids[zone] = ids[end]);
        }
    }

    fn search<D: Distance>(&self, query: &Query<D>) -> Result<Answer<D>> {
        let (arguments, vertices) = (self.arguments, self.file.graph.vertices());
        let wants_parents = arguments.parents || arguments.path;
        let column = |wanted| filled(if wanted { vertices } else { 0 }, sssp::NONE);
        let (mut parents, mut nearest) = (column(wants_parents)?, column(arguments.nearest)?);
        let mut parent_arcs = column(arguments.arcs.is_some())?;
        let (mut distances, mut cycle) = (filled(vertices, D::UNREACHABLE)?, Vec::new());
        let mut output = Output::new().distances(&mut distances).negative_cycle(&mut cycle);
        if wants_parents {
            output = output.parents(&mut parents);
        }
        if arguments.arcs.is_some() {
            output = output.parent_arcs(&mut parent_arcs);
        }
        if arguments.nearest {
            output = output.nearest_sources(&mut nearest);
        }
        let solve = |options: &Options| self.graph().solve(query, output, options);
        match terminal::watch("searching", arguments.input.quiet, &self.options, solve) {
            (Ok(statistics), time) => Ok(Answer {
                distances,
                parents,
                nearest,
                parent_arcs,
                statistics,
                time,
                verify_time: None,
            }),
            (Err(error), _) => Err(self.explain(error, &cycle)),
        }
    }

    /// Checks the answer against the graph as it was read, and says how long that took.
    fn verify<D: Distance>(&self, query: &Query<D>, answer: &Answer<D>) -> Result<Duration> {
        let graph = self.unprepared();
        let mut claim = Claim::new(&answer.distances);
        if !answer.parents.is_empty() {
            claim = claim.parents(&answer.parents);
        }
        if !answer.parent_arcs.is_empty() {
            claim = claim.parent_arcs(&answer.parent_arcs);
        }
        if !answer.nearest.is_empty() {
            claim = claim.nearest_sources(&answer.nearest);
        }
        // Only here may the sum along a path be rounded in another order.
        if D::TYPE == Type::F64
            && (self.graph().preparation().is_some() || Arcs::of(&self.file.graph).has_negative())
        {
            claim = claim.tolerance(2.0 * graph.vertices() as f64 * f64::EPSILON);
        }
        let verify = |options: &Options| graph.verify(query, &claim, options);
        let (flaw, time) =
            terminal::watch("verifying", self.arguments.input.quiet, &self.options, verify);
        if let Some(flaw) = flaw? {
            let vertex = Shown(text::name(&self.file.names, flaw.vertex()));
            bail!("the answer is wrong at vertex {vertex}, which is a bug: {}", flaw.reason());
        }
        Ok(time)
    }

    /// The library counts vertices and arcs its own way; a message here names them as the file does.
    fn explain(&self, error: sssp::Error, cycle: &[u64]) -> anyhow::Error {
        let (file, names) = (self.arguments.input.name(), &self.file.names);
        let negative = || Arcs::of(&self.file.graph).iter().find(|arc| arc.2.to_f64() < 0.0);
        match (error.kind(), (error.kind() == ErrorKind::Weight).then(negative).flatten()) {
            (ErrorKind::NegativeCycle, _) if cycle.is_empty() => {
                anyhow!(
                    "{file}: a source reaches a negative cycle; run it with --source to see one"
                )
            }
            (ErrorKind::NegativeCycle, _) => {
                let mut cycle = cycle.to_vec();
                self.reversed.iter().for_each(|_| cycle.reverse());
                anyhow!(
                    "{file}: a source reaches a negative cycle: {}",
                    cycle::describe(self.file, &cycle)
                )
            }
            (_, Some((tail, head, weight))) => {
                let [tail, head] = [tail, head].map(|end| Shown(text::name(names, end as u64)));
                let refusal = match (self.arguments.k_routes, self.arguments.betweenness) {
                    (Some(_), _) => "--k-routes takes no negative weight".into(),
                    (_, Some(_)) => "--betweenness takes no negative weight".into(),
                    _ => format!(
                        "{} takes no negative weight; use --algorithm auto or bellman-ford",
                        self.arguments.method.name()
                    ),
                };
                anyhow!("{file}: the arc from {tail} to {head} weighs {weight}, and {refusal}")
            }
            (ErrorKind::Overflow, _) => TooFar(file).into(),
            _ => error.into(),
        }
    }
}
