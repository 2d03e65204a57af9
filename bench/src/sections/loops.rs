//! Whole loops of a host, around the library and around a pasted Dijkstra.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::capi::Context;
use crate::case::Case;
use crate::min_cost_flow::{CAPACITY, Flow, Library, Network, Pasted, Shipment};
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const MIN_COST_FLOW: Title = Title(
    "Min-cost flow",
    "Successive shortest paths with `int64_t` costs: the host's whole loop, around updates and searches \
     with potentials, and around a plain Dijkstra that costs what it visits. Ours includes making the graph.",
);

/// A small graph has one shipment for so many vertices.
const SHIPMENTS: usize = 500;
const VERTICES_PER_SHIPMENT: usize = 10;
/// The random steps from a supply to a near demand.
const NEAR: usize = 400;
/// On a small graph, a round has one flow for so many queries that it would repeat.
const QUERIES_PER_FLOW: usize = 10;

pub fn measure(case: &Case, report: &mut Report) -> Result<()> {
    for (demands, is_near) in [("near", true), ("anywhere", false)] {
        let (settings, mut paths) = (&case.bench.settings, 0);
        let (shipments, mut ours, mut theirs) =
            (draw(case, is_near), Times::default(), Times::default());
        for _ in 0..settings.rounds as usize * case.repeats.div_ceil(QUERIES_PER_FLOW) {
            let network = &Network::new(&case.graph);
            let (expected, seconds) =
                timed(|| Flow::find(network, &shipments, Pasted::new(network)));
            theirs.push(seconds);
            let (network, context) = (&Network::new(&case.graph), Context::new(settings.threads)?);
            let (flow, seconds) =
                timed(|| Flow::find(network, &shipments, Library::new(network, context)?));
            ours.push(seconds);
            let (flow, units) = (flow?, expected?.units);
            ensure!(flow.units == units, "WRONG FLOW: {} units, and not {units}", flow.units);
            flow.check(network)?;
            paths = flow.paths;
        }
        let row = Row::new(&case.name).with("Demands", demands).with("Paths", paths);
        let row = row.with("sssp", &ours).with("Dijkstra", &theirs);
        report.add(MIN_COST_FLOW, row.ratio("Speed-up", theirs.median() / ours.median()));
    }
    Ok(())
}

fn draw(case: &Case, is_near: bool) -> Vec<Shipment> {
    let (graph, rng) = (&case.graph, &mut Rng::with_seed(case.bench.settings.seed));
    let count = SHIPMENTS.min(graph.vertices() / VERTICES_PER_SHIPMENT);
    let ends = case.giant.members(2 * count, rng);
    let shipment = |ends: &[u32]| {
        let step =
            |vertex, _| rng.choice(&graph.targets[graph.row(vertex)]).map_or(vertex, |&it| it);
        let demand = if is_near { (0..NEAR).fold(ends[0], step) } else { ends[1] };
        Shipment { supply: ends[0], demand, units: rng.i64(1..=CAPACITY) }
    };
    ends.chunks_exact(2).map(shipment).collect()
}
