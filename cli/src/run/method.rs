//! The flags that choose how to search. None of them changes a distance.

use anyhow::{Result, bail};
use clap::ValueEnum;
use sssp::{Algorithm, Options, QueueKind};

use crate::Usage;
use crate::input::{bytes, either};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Name {
    Auto,
    Rho,
    DeltaStar,
    BellmanFord,
    Dijkstra,
    Delta,
    Radius,
    ShiSpencer,
}

#[derive(Clone, Copy, ValueEnum)]
enum Queue {
    Auto,
    Tree,
    Array,
}

#[derive(clap::Args)]
#[command(next_help_heading = "How to search")]
pub(super) struct Method {
    /// The algorithm [default: auto; with --rho, rho; with --delta, delta-star]
    #[arg(short, long, value_name = "NAME", ignore_case = true)]
    algorithm: Option<Name>,
    /// The vertices of a step, for rho, radius and shi-spencer [default: chosen]
    #[arg(long, value_name = "N", conflicts_with = "delta")]
    rho: Option<u64>,
    /// The width of a step, for delta-star and delta [default: chosen]
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = delta)]
    delta: Option<f64>,
    /// Prepare the graph first, as for many queries, and time that apart
    #[arg(long)]
    pub(super) prepare: bool,
    /// Search on one of the paper's queues
    #[arg(long, value_name = "KIND", ignore_case = true, default_value = "auto")]
    queue: Queue,
    /// Take rho-stepping's threshold from a sample, as the paper does
    #[arg(long, value_name = "SWITCH", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "on", value_parser = either(["on", "off"]))]
    sampled_threshold: Option<bool>,
    /// In a symmetric graph, let a vertex take what its neighbours offer before it relaxes them
    #[arg(long, value_name = "SWITCH", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "on", value_parser = either(["on", "off"]))]
    bidirectional: Option<bool>,
    /// Let a thread at once relax what it finds under the threshold
    #[arg(long, value_name = "SWITCH", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "on", value_parser = either(["on", "off"]))]
    local_search: Option<bool>,
    /// The most memory that a query may take to go faster, and for radii or shortcuts
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    memory_limit: Option<u64>,
}

fn delta(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&delta| delta >= 0.0)
        .ok_or("give a number above 0, or 0 to have it chosen")
}

impl Method {
    fn chosen(&self) -> Name {
        let implied = self.rho.map(|_| Name::Rho).or(self.delta.map(|_| Name::DeltaStar));
        self.algorithm.or(implied).unwrap_or(Name::Auto)
    }

    /// The algorithm as `--algorithm` names it.
    pub(super) fn name(&self) -> String {
        self.chosen().to_possible_value().map(|it| it.get_name().into()).unwrap_or_default()
    }

    /// The parameter that was given: its name and value.
    pub(super) fn parameter(&self) -> Option<(&'static str, serde_json::Value)> {
        self.rho.map(|rho| ("rho", rho.into())).or(self.delta.map(|delta| ("delta", delta.into())))
    }

    pub(super) fn algorithm(&self) -> Result<Algorithm<'static>> {
        let (rho, delta) = (self.rho.unwrap_or(0), self.delta.unwrap_or(0.0));
        let (algorithm, takes) = match self.chosen() {
            Name::Auto => (Algorithm::Auto, ""),
            Name::Rho => (Algorithm::Rho(rho), "rho"),
            Name::DeltaStar => (Algorithm::DeltaStar(delta), "delta"),
            Name::BellmanFord => (Algorithm::BellmanFord, ""),
            Name::Dijkstra => (Algorithm::Dijkstra, ""),
            Name::Delta => (Algorithm::Delta(delta), "delta"),
            Name::Radius => (Algorithm::Radius(rho), "rho"),
            Name::ShiSpencer => (Algorithm::ShiSpencer(rho), "rho"),
        };
        if let Some((given, _)) = self.parameter().filter(|given| given.0 != takes) {
            bail!(Usage(format!("--algorithm {} takes no --{given}", self.name())));
        }
        Ok(algorithm)
    }

    pub(super) fn configure<'a>(&self, options: Options<'a>) -> Options<'a> {
        let options = match self.queue {
            Queue::Auto => options,
            Queue::Tree => options.queue(QueueKind::Tree),
            Queue::Array => options.queue(QueueKind::Array),
        };
        let options = self.sampled_threshold.map_or(options, |on| options.sampled_threshold(on));
        let options = self.bidirectional.map_or(options, |on| options.bidirectional(on));
        let options = self.local_search.map_or(options, |on| options.local_search(on));
        options.memory_limit(self.memory_limit.unwrap_or(0))
    }
}
