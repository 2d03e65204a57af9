//! `sssp experiment`: the paper's experiments, each as a table and a plot.

mod axis;
mod counted;
mod figure;
mod timed;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::ValueEnum;
use clap::builder::{PathBufValueParser, TypedValueParser};
use sssp::{Algorithm, Graph, Options, Output, Query, QueueKind, Statistics, Type};

use crate::Usage;
use crate::arcs::filled;
use crate::destination::Destination;
use crate::input::Input;

#[derive(Clone, Copy, ValueEnum)]
enum Experiment {
    /// Vertices relaxed in each step
    Steps,
    /// Visits for each vertex and each arc, by algorithm
    Visits,
    /// Time against delta
    Delta,
    /// Time against rho
    Rho,
    /// Time from each source
    Sources,
    /// Time against the number of threads, up to --threads
    Threads,
    /// Hops to the rho nearest vertices, against rho
    KRho,
    /// Extract time of the tree and the array, with an id for each vertex
    Extract,
}

/// The command line of `sssp experiment`.
#[derive(clap::Args)]
pub struct Arguments {
    /// What to measure
    experiment: Experiment,
    #[command(flatten)]
    input: Input,
    /// Write the table to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the plot in this SVG file
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(svg_file))]
    plot: Option<PathBuf>,
    /// Search from this vertex; may be repeated [default: random ones that have an arc]
    #[arg(short, long, value_name = "V")]
    source: Vec<String>,
    /// How many random sources [default: 3; for `sources`, 20; for `k-rho`, 100]
    #[arg(long, value_name = "N", conflicts_with = "source", value_parser = clap::value_parser!(u32).range(1..))]
    samples: Option<u32>,
    /// Run everything this many times, in turn, and report the median time
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The rho of rho-stepping, where it is not what varies [default: chosen]
    #[arg(long, value_name = "N")]
    rho: Option<u64>,
    /// The delta of delta- and delta*-stepping, where it is not what varies [default: chosen]
    #[arg(long, value_name = "D")]
    delta: Option<f64>,
    /// Search as the paper does: array queue, sampled threshold, bidirectional relaxation
    #[arg(long)]
    paper: bool,
}

/// Refuses a name that promises another kind of picture.
fn svg_file(path: PathBuf) -> Result<PathBuf, &'static str> {
    let others = ["png", "jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "pdf", "eps", "ps"];
    match path.extension().filter(|it| others.iter().any(|other| it.eq_ignore_ascii_case(other))) {
        Some(_) => Err("plots are drawn only as SVG; give a name that ends in .svg"),
        None => Ok(path),
    }
}

/// What every experiment works on.
struct Bench<'a> {
    arguments: &'a Arguments,
    graph: &'a Graph<'a>,
    sources: Vec<u64>,
    threads: usize,
    options: Options<'a>,
    /// Room for the distances: whole ones if the weights are, else real ones.
    whole: Vec<u64>,
    real: Vec<f64>,
}

impl Bench<'_> {
    /// The three algorithms that the paper compares.
    fn compared(&self) -> Vec<(&'static str, Algorithm<'static>)> {
        vec![
            ("rho", Algorithm::Rho(self.arguments.rho.unwrap_or(0))),
            ("delta-star", Algorithm::DeltaStar(self.arguments.delta.unwrap_or(0.0))),
            ("bellman-ford", Algorithm::BellmanFord),
        ]
    }

    fn search(&mut self, source: u64, by: Algorithm, options: &Options) -> Result<Statistics> {
        let (graph, sources) = (self.graph, &[source]);
        Ok(if self.real.is_empty() {
            let output = Output::new().distances(&mut self.whole);
            graph.solve(&Query::new(sources).algorithm(by), output, options)?
        } else {
            let output = Output::new().distances(&mut self.real);
            graph.solve(&Query::new(sources).algorithm(by), output, options)?
        })
    }

    /// The distances that the last search found.
    fn distances(&self) -> impl Iterator<Item = (usize, f64)> {
        let whole =
            self.whole.iter().map(|&it| if it == u64::MAX { f64::INFINITY } else { it as f64 });
        whole.chain(self.real.iter().copied()).enumerate().filter(|it| it.1.is_finite())
    }
}

/// Vertices in proportion to their degree, so that they lie in the bulk of the graph.
fn random_sources(graph: &Graph, count: u32) -> Vec<u64> {
    let offsets = graph.csr().offsets.as_slice::<u64>().unwrap_or_default();
    let mut random = fastrand::Rng::with_seed(1);
    let tail = |arc| offsets.partition_point(|&first| first <= arc).saturating_sub(1) as u64;
    (0..count).map(|_| tail(random.u64(..graph.arcs() as u64))).collect()
}

/// Runs the experiment.
pub fn run(arguments: &Arguments) -> Result<()> {
    let input = &arguments.input;
    let table = Destination::new(arguments.output.as_deref(), input)?;
    let plot =
        arguments.plot.as_deref().map(|path| Destination::new(Some(path), input)).transpose()?;
    if plot.as_ref().is_some_and(|plot| plot.collides_with(&table)) {
        bail!(Usage("--plot and the table go to the same place".into()));
    }
    let context = input.context()?;
    let mut options = Options::new().context(&context);
    let (file, _) = input.read(&options)?;
    let graph = &file.graph;
    if graph.arcs() == 0 {
        bail!("{} has no arcs, so there is nothing to measure", input.name());
    }
    if arguments.paper {
        options = options.queue(QueueKind::Array).sampled_threshold(true).bidirectional(true);
    }
    let samples = if matches!(arguments.experiment, Experiment::Sources) { 20 } else { 3 };
    let sources = match &arguments.source[..] {
        [] => random_sources(graph, arguments.samples.unwrap_or(samples)),
        names => {
            let origin = |name: &String| Ok(file.names.origin(input.vertex(&file, name)?));
            names.iter().map(origin).collect::<Result<_>>()?
        }
    };
    let (whole, real) = match graph.weight_type() {
        Type::F32 | Type::F64 => (Vec::new(), filled(graph.vertices(), 0.0)?),
        _ => (filled(graph.vertices(), 0)?, Vec::new()),
    };
    let bench =
        &mut Bench { arguments, graph, sources, threads: context.threads(), options, whole, real };
    let figure = match arguments.experiment {
        Experiment::Steps => counted::steps(bench),
        Experiment::Visits => counted::visits(bench),
        Experiment::KRho => counted::k_rho(bench),
        Experiment::Delta => timed::delta(bench),
        Experiment::Rho => timed::rho(bench),
        Experiment::Sources => timed::sources(bench),
        Experiment::Threads => timed::threads(bench),
        Experiment::Extract => timed::extract(bench),
    }?;
    table.write(|out| figure.write_table(out))?;
    let Some(plot) = plot else { return Ok(()) };
    let name = input.name();
    let svg = figure.draw(name.rsplit('/').next().unwrap_or_default())?;
    plot.write(|out| out.write_all(svg.as_bytes()))
}
