//! The other codes: how each is started, and which of its lines is a query's time.

mod boost;
mod process;
pub mod routers;
mod tuning;
mod two_sided;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::case::Case;
use crate::settings::Settings;
pub use boost::{Boost, Dijkstra};
use process::{LOADING, Process};
pub use two_sided::TwoSided;

/// All three programs take half of the range of a 32-bit integer, or more, for infinity.
pub const FARTHEST: u32 = i32::MAX as u32 / 2;

/// Parallel-SSSP's fixed plan: so many sources, each with a warm-up and so many rounds.
const OWN_SOURCES: usize = 10;
const OWN_ROUNDS: usize = 5;

/// Where the Dijkstra takes under this many seconds, a probe can afford to be repeated.
const QUICK: f64 = 0.5;
const FEWEST_PROBES: usize = 3;
const MOST_PROBES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Gapbs,
    Wasp,
    PaperRho,
    PaperDelta,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gapbs => "GAPBS",
            Self::Wasp => "Wasp",
            Self::PaperRho => "Parallel-SSSP ρ",
            Self::PaperDelta => "Parallel-SSSP Δ*",
        }
    }

    pub fn picks_its_source(self) -> bool {
        matches!(self, Self::PaperRho | Self::PaperDelta)
    }
}

pub struct Peer {
    pub kind: Kind,
    program: PathBuf,
}

/// How much of a case a peer is run on.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// The first source only, to compare parameters.
    Probe,
    Round,
}

impl Peer {
    /// The peers whose programs the command line names.
    pub fn given(settings: &Settings) -> Result<Vec<Self>> {
        let programs = [
            (Kind::Gapbs, &settings.gapbs),
            (Kind::Wasp, &settings.wasp),
            (Kind::PaperRho, &settings.parallel_sssp),
            (Kind::PaperDelta, &settings.parallel_sssp),
        ];
        let given = programs.into_iter().filter_map(|(kind, path)| Some((kind, path.as_ref()?)));
        given
            .map(|(kind, path)| {
                let missing = || format!("cannot find {} at {}", kind.name(), path.display());
                Ok(Self { kind, program: path.canonicalize().with_context(missing)? })
            })
            .collect()
    }

    /// The seconds that GAPBS takes to parse a text file, and then to build its graph.
    pub fn reading_times(&self, settings: &Settings, path: &Path) -> Result<(f64, f64)> {
        let mut command = Process::command(&self.program, settings);
        let mut process = Process::start(command.arg("-f").arg(path).args(["-n", "0"]))?;
        Ok((process.number("Read Time", LOADING)?, process.number("Build Time", LOADING)?))
    }

    /// The seconds of each query with the parameter `2^exponent`, as the peer timed it. One that is given
    /// up after `limit` seconds counts as infinite.
    pub fn run(&self, case: &Case, exponent: u32, extent: Extent, limit: f64) -> Result<Vec<f64>> {
        let (count, repeats, limit) = match extent {
            Extent::Round => (case.answers.len(), case.repeats, limit),
            // The fastest of them counts, so one slow query must not end the probe.
            Extent::Probe if case.answers[0].seconds < QUICK => {
                (1, case.repeats.clamp(FEWEST_PROBES, MOST_PROBES), 2.0 * limit)
            }
            Extent::Probe => (1, 1, limit),
        };
        let sources: Vec<_> =
            case.answers[..count].iter().map(|it| it.source.to_string()).collect();
        let parameter = (1u32 << exponent).to_string();
        let command = || Process::command(&self.program, &case.bench.settings);
        let delta_stepping = || {
            let mut command = command();
            command.arg("-f").arg(&case.path);
            command.args(["-d", &parameter, "-n", &repeats.to_string()]);
            command
        };
        let mut times = Vec::new();
        match self.kind {
            Kind::Gapbs => {
                for source in &sources {
                    let mut process = Process::start(delta_stepping().args(["-r", source]))?;
                    process.line("Graph has", LOADING)?;
                    times.extend(process.times("Trial Time", repeats, limit)?);
                }
            }
            Kind::Wasp => {
                let list = tempfile::NamedTempFile::new()?;
                std::fs::write(&list, sources.join("\n"))?;
                let mut command = delta_stepping();
                command.arg("-s").arg(list.path()).args(["-S", &count.to_string()]);
                let mut process = Process::start(&mut command)?;
                process.line("Graph has", LOADING)?;
                times = process.times("External Trial Time", count * repeats, limit)?;
            }
            Kind::PaperRho | Kind::PaperDelta => {
                let rho = self.kind == Kind::PaperRho;
                let algorithm = if rho { "rho-stepping" } else { "delta-stepping" };
                let mut command = command();
                command.args(["-w", "-a", algorithm, "-p", &parameter]);
                return parallel_sssp(command, case, extent, limit);
            }
        }
        Ok(times)
    }
}

/// The seconds of each of so many runs of GAPBS's `bfs`.
pub fn gapbs_bfs(
    settings: &Settings,
    program: &Path,
    graph: &Path,
    source: u32,
    repeats: usize,
) -> Result<Vec<f64>> {
    let mut command = Process::command(&program.canonicalize()?, settings);
    command.arg("-f").arg(graph).args(["-r", &source.to_string(), "-n", &repeats.to_string()]);
    Process::start(&mut command)?.times("Trial Time", repeats, LOADING)
}

/// Waits for the first of its sources that is in the giant component, and stops it after that.
fn parallel_sssp(
    mut command: Command,
    case: &Case,
    extent: Extent,
    limit: f64,
) -> Result<Vec<f64>> {
    command.arg("-i").arg(&case.path).args((!case.graph.directed).then_some("-s"));
    let mut process = Process::start(&mut command)?;
    for _ in 0..OWN_SOURCES {
        let source = process.number("source ", LOADING)? as u32;
        if !case.giant.is_searched_from(&case.graph, source) {
            continue;
        }
        // Its authors leave the warm-up out. A probe of a large graph cannot wait for more.
        let enough = extent == Extent::Probe && case.repeats == 1;
        let warm_up_limit = if enough { limit } else { 2.0 * limit };
        let mut times = vec![process.number("Warmup Round", warm_up_limit)?];
        if times[0].is_finite() && !enough {
            times = process.times("Round ", case.repeats.min(OWN_ROUNDS), limit)?;
        }
        return Ok(times);
    }
    bail!("none of its sources is in the giant component")
}
