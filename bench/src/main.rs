//! Times sssp against other shortest-path codes. `docs/benchmark.md` gives the method.

mod along_paths;
mod arrays;
mod capi;
mod case;
mod chart;
mod climb;
#[path = "../../cli/src/generate/mod.rs"]
#[expect(dead_code, reason = "the benchmark uses the recipes, but not the command around them")]
mod generate;
mod inputs;
mod machine;
mod min_cost_flow;
mod peers;
mod race;
mod report;
mod sections;
mod settings;
mod shapes;
mod sources;
mod textbook;
mod times;

use anyhow::{Context, Result};
use clap::Parser;

use peers::{Boost, Peer};
use report::Report;
use settings::Settings;

/// What every section works with.
struct Bench {
    settings: Settings,
    boost: Boost,
    peers: Vec<Peer>,
}

fn main() -> Result<()> {
    let mut settings = Settings::parse();
    let work = &settings.work;
    settings.work = std::fs::create_dir_all(work)
        .and_then(|()| work.canonicalize())
        .with_context(|| format!("cannot use {} as the work folder", work.display()))?;
    let peers = Peer::given(&settings)?;
    let bench = Bench { boost: Boost::compile(&settings.work)?, peers, settings };

    let mut report = Report::default();
    let outcome = sections::run(&bench, &mut report);
    // What was measured before a failure is still worth having.
    println!("{}\n{report}", machine::describe(&bench.settings)?);
    outcome
}
