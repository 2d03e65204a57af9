//! The command line.

use std::path::PathBuf;

use clap::{Parser, value_parser};

use crate::generate::Weights;
use crate::sections::Section;

/// Times sssp against other shortest-path codes, and prints Markdown tables.
#[derive(Parser)]
pub struct Settings {
    /// Families to generate (kron, urand, social, mesh, road, tiled), or graph files, as FILE or
    /// NAME=FILE [default: the six families; tiled needs --map]
    #[arg(value_name = "GRAPH")]
    pub graphs: Vec<String>,
    /// What to measure
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "headline")]
    pub sections: Vec<Section>,
    /// Of the section `cliffs`, only the cases whose names hold one of these words
    #[arg(long, value_name = "LIST", value_delimiter = ';')]
    pub cases: Vec<String>,
    /// Generate about 2^N vertices, and twice that for road and tiled
    #[arg(long, value_name = "N", default_value_t = 22, value_parser = value_parser!(u32).range(10..=29))]
    pub scale: u32,
    /// Seeds the graphs and the choice of sources
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// A real road map, to tile
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
    /// Draw new weights for the graphs, as for a file that has none
    #[arg(long, value_name = "KIND")]
    pub weights: Option<Weights>,

    /// The GAP Benchmark Suite's `sssp` program
    #[arg(long, value_name = "PROGRAM")]
    pub gapbs: Option<PathBuf>,
    /// Its `bfs` program, for the section `unweighted`
    #[arg(long, value_name = "PROGRAM")]
    pub gapbs_bfs: Option<PathBuf>,
    /// Wasp's `sssp-int32` program
    #[arg(long, value_name = "PROGRAM")]
    pub wasp: Option<PathBuf>,
    /// Parallel-SSSP's `sssp` program
    #[arg(long, value_name = "PROGRAM")]
    pub parallel_sssp: Option<PathBuf>,
    /// RoutingKit's folder of built tools, for the section `routes`
    #[arg(long, value_name = "FOLDER")]
    pub routingkit: Option<PathBuf>,

    /// Threads for every parallel contender
    #[arg(long, value_name = "N", default_value_t = cpus(), value_parser = value_parser!(u32).range(1..))]
    pub threads: u32,
    /// Sources on each graph
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u32).range(1..))]
    pub sources: u32,
    /// Rounds of a race against the peers, and the most in a pass of the search for cliffs
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u32).range(1..))]
    pub rounds: u32,
    /// Rounds of a comparison between two ways of calling sssp
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = value_parser!(u32).range(1..))]
    pub passes: u32,

    /// Keeps generated graphs and the peers' best parameters for the next run
    #[arg(long, value_name = "FOLDER", default_value = "target/bench")]
    pub work: PathBuf,
    /// Sweep the peers' parameters again
    #[arg(long)]
    pub resweep: bool,
    /// Where to draw the headline [default: headline.svg in the work folder]
    #[arg(long, value_name = "FILE")]
    pub chart: Option<PathBuf>,
}

fn cpus() -> u32 {
    std::thread::available_parallelism().map_or(1, |cpus| cpus.get() as u32)
}
