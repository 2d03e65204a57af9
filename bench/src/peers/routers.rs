//! The contraction hierarchies of RoutingKit, through its own tools, and of the `fast_paths` crate.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::process::Process;
use crate::arrays::Arrays;
use crate::settings::Settings;
use crate::times::timed;

/// The side of the table that RoutingKit's test of pinned targets computes.
pub const PINNED_SIDE: usize = 500;
/// The seconds that one of its tools may take.
const PATIENCE: f64 = 3600.0;

/// Seconds. A peer has no time for what it cannot do.
pub struct Timings {
    pub preparing: f64,
    pub pair: Option<f64>,
    pub route: f64,
    pub table: Option<f64>,
}

/// Pairs and their distances.
pub type Asked<'a> = (&'a [Vec<u64>; 2], &'a [u32]);

pub fn fast_paths(graph: &Arrays, ([sources, targets], expected): Asked) -> Result<Timings> {
    let mut input = fast_paths::InputGraph::new();
    for (tail, head, weight) in graph.triples().filter(|arc| arc.0 != arc.1) {
        ensure!(weight > 0, "fast_paths takes no weight of 0");
        input.add_edge(tail as usize, head as usize, weight as usize);
    }
    input.freeze();
    let (prepared, preparing) = timed(|| fast_paths::prepare(&input));
    let mut calculator = fast_paths::create_calculator(&prepared);
    let distance = |(&from, &to): (&u64, &u64)| {
        let path = calculator.calc_path(&prepared, from as usize, to as usize);
        path.map_or(u32::MAX, |path| path.get_weight() as u32)
    };
    let (found, seconds) = timed(|| Vec::from_iter(sources.iter().zip(targets).map(distance)));
    ensure!(found == expected, "fast_paths gave other distances");
    Ok(Timings { preparing, pair: None, route: seconds / found.len() as f64, table: None })
}

/// `tools` is RoutingKit's `bin`. The time of preparing includes its check and its writing.
pub fn routingkit(
    tools: &Path,
    settings: &Settings,
    graph: &Arrays,
    asked: Asked,
) -> Result<Timings> {
    let (folder, tools) = (tempfile::tempdir_in(&settings.work)?, tools.canonicalize()?);
    let write = |name, numbers: &mut dyn Iterator<Item = u32>| {
        std::fs::write(folder.path().join(name), Vec::from_iter(numbers.flat_map(u32::to_le_bytes)))
    };
    write("first_out", &mut graph.offsets.iter().map(|&offset| offset as u32))?;
    write("head", &mut graph.targets.iter().copied())?;
    write("weight", &mut graph.weights.iter().copied())?;
    write("source", &mut asked.0[0].iter().map(|&vertex| vertex as u32))?;
    write("target", &mut asked.0[1].iter().map(|&vertex| vertex as u32))?;
    write("distance", &mut asked.1.iter().map(|&distance| distance.min(i32::MAX as u32)))?;
    let command = |tool: &str, files: &str| {
        let mut command = Process::command(&tools.join(tool), settings);
        command.args(files.split(' ')).current_dir(&folder);
        command
    };
    let mut contract = command("compute_contraction_hierarchy", "first_out head weight ch");
    let (output, preparing) = timed(|| contract.output());
    ensure!(output?.status.success() && folder.path().join("ch").exists(), "{contract:?} failed");

    let files = "first_out head weight ch source target distance";
    let mut paths = Process::start(&mut command("test_contraction_hierarchy_path_query", files))?;
    let pair = microseconds(&mut paths, "avg dist running time : ")?;
    let route = pair + microseconds(&mut paths, "avg node path running time : ")?;
    let mut pinned = Process::start(&mut command("test_contraction_hierarchy_pinned_query", "ch"))?;
    let table = microseconds(&mut pinned, "Running forward pinning ... done [")?;
    Ok(Timings { preparing, pair: Some(pair), route, table: Some(table) })
}

/// The seconds that the next line with this prefix gives in microseconds.
fn microseconds(tool: &mut Process, prefix: &str) -> Result<f64> {
    let rest = tool.line(prefix, PATIENCE)?.context("RoutingKit ran out of time")?;
    Ok(1e-6 * rest.split("musec").next().unwrap_or_default().parse::<f64>()?)
}
