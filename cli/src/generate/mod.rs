//! `sssp generate`: seeded benchmark graphs.
//!
//! The benchmark compiles this module too, so it uses nothing else of the command.

mod edges;
mod geometric;
mod random;
mod real;
mod weights;
mod wsg;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use fastrand::Rng;

use edges::EdgeList;
pub use weights::Weights;
pub use wsg::Summary;

const EXAMPLES: &str = "Examples:
  sssp generate kron --scale 22 -o kron.wsg
  sssp generate mesh --weights unit --seed 7 -o mesh.wsg
  sssp generate tiled --from USA-road-d.NY.gr.gz --scale 23 -o ny5.wsg
  sssp generate file --from wiki-Vote.txt --weights wide -o votes.wsg";

/// The command line of `sssp generate`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    recipe: Recipe,
    /// The .wsg file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Show no summary and no progress
    #[arg(short, long)]
    pub quiet: bool,
}

/// Everything that decides a generated graph.
#[derive(clap::Args, Clone)]
pub struct Recipe {
    /// The kind of graph
    pub family: Family,
    /// Make about 2^N vertices
    #[arg(long, value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u32).range(4..=30))]
    pub scale: u32,
    /// How to draw the weights [default: the family's own]
    #[arg(long, value_name = "KIND")]
    pub weights: Option<Weights>,
    /// The same seed gives the same graph
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// The real graph that `tiled` and `file` start from
    #[arg(long, value_name = "FILE")]
    #[arg(required_if_eq_any = [("family", "tiled"), ("family", "file")])]
    pub from: Option<PathBuf>,
}

/// The shapes of graph.
#[derive(ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Graph500's Kronecker graph, 16 edges a vertex; wide weights
    Kron,
    /// Uniformly random, 8 edges a vertex; byte weights
    Urand,
    /// Directed, with power-law degrees, 15 arcs a vertex; wide weights
    Social,
    /// A 3-D mesh with 14 neighbours; lengths
    Mesh,
    /// A street grid with gaps and two tiers of faster roads; lengths
    Road,
    /// Copies of the map in --from, joined in the largest square that the scale allows; lengths
    Tiled,
    /// The graph in --from, at its own size; its own weights
    File,
    /// Two dense halves joined by a long path; byte weights
    Bridge,
    /// A dense graph with a long tail, which ends at vertex 0; byte weights
    Tail,
}

impl Family {
    fn usual_weights(self) -> Weights {
        match self {
            Self::Kron | Self::Social => Weights::Wide,
            Self::Urand | Self::Bridge | Self::Tail => Weights::Byte,
            Self::Mesh | Self::Road | Self::Tiled | Self::File => Weights::Length,
        }
    }
}

impl Recipe {
    /// Makes the graph and writes it to `path`, whole or not at all. `stage` hears of each step.
    pub fn write(&self, path: &Path, stage: impl Fn(&'static str)) -> Result<Summary> {
        if let (Some(from), Ok(path)) = (&self.from, path.canonicalize())
            && from.canonicalize().is_ok_and(|from| from == path)
        {
            bail!("{} is the input; give --output another name", path.display());
        }
        let cannot_write = || format!("cannot write {}", path.display());
        let file = wsg::Draft::beside(path).with_context(cannot_write)?;
        stage("[1/3] drawing edges");
        file.finish(self.edges()?, stage).with_context(cannot_write)
    }

    fn edges(&self) -> Result<EdgeList> {
        let weights = self.weights.unwrap_or(self.family.usual_weights());
        let keep_lengths = weights == Weights::Length;
        if keep_lengths && self.family.usual_weights() != Weights::Length {
            bail!("only mesh, road, tiled and file have lengths; choose other --weights");
        }
        let (rng, vertices) = (&mut Rng::with_seed(self.seed), 1 << self.scale);
        let mut list = match (self.family, &self.from) {
            (Family::Kron, None) => random::kronecker(self.scale, rng),
            (Family::Urand, None) => random::uniform(vertices, rng),
            (Family::Social, None) => random::social(vertices, rng),
            (Family::Bridge, None) => random::bridge(vertices, rng),
            (Family::Tail, None) => random::tail(vertices, rng),
            (Family::Mesh, None) => geometric::mesh(vertices, rng),
            (Family::Road, None) => geometric::road(vertices, rng),
            (Family::File, Some(path)) => real::read(path, keep_lengths),
            (Family::Tiled, Some(path)) => {
                real::tile(&real::read(path, keep_lengths)?, vertices, rng)
            }
            _ => bail!("--from goes with the families tiled and file, and with no other"),
        }?;
        list.update(rng, |edge, rng| edge.weight = weights.draw(edge.weight, rng));
        Ok(list)
    }
}

/// Makes the graph, writes it, and says so on standard error.
pub fn run(arguments: &Arguments, stage: impl Fn(&'static str)) -> Result<()> {
    let Summary { vertices, arcs, directed } = arguments.recipe.write(&arguments.output, stage)?;
    let kind = if directed { "directed" } else { "undirected" };
    if !arguments.quiet {
        eprintln!("{}: {vertices} vertices, {arcs} arcs, {kind}", arguments.output.display());
    }
    Ok(())
}
