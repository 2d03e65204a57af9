//! The (k, rho) estimator: within how many hops do vertices reach their rho nearest?
//!
//! Each counter runs a Dijkstra that prefers fewer hops among equal distances, from one sampled vertex
//! after another. It pauses now and then, so that the caller can report progress and cancel.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::check_job;
use crate::context::Team;
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::params::Settings;

use crate::memory::{self, TryGrow};

/// The paper's number of samples.
const DEFAULT_SAMPLES: u64 = 100;
/// Arcs that a counter relaxes between pauses.
const ROUND_ARCS: usize = 1 << 17;
/// What a counter takes for each vertex: a label, a place in `touched`, and about one in the heap.
const WORKER_BYTES: u64 = 48;

/// The bits of a distance, and the fewest hops that give it.
type Label = (u64, u32);
const UNREACHED: Label = (f64::INFINITY.to_bits(), 0);

#[derive(Default)]
struct HopCounter {
    sources: Vec<u32>,
    labels: Vec<Label>,
    touched: Vec<u32>,
    heap: BinaryHeap<Reverse<(Label, u32)>>,
    settled: u64,
    /// For each rho in rising order, the most hops to a vertex whose rank is first covered by it.
    hops: Vec<u32>,
}

impl HopCounter {
    fn offer(&mut self, vertex: u32, label: Label) -> Result<()> {
        let known = &mut self.labels[vertex as usize];
        if label < *known {
            if *known == UNREACHED {
                self.touched.try_push(vertex)?;
            }
            *known = label;
            self.heap.try_reserve(1)?;
            self.heap.push(Reverse((label, vertex)));
        }
        Ok(())
    }

    fn advance(&mut self, graph: &ValidCsr, rhos: &[u64]) -> Result<()> {
        let mut work = 0;
        while work < ROUND_ARCS {
            let Some(Reverse((label, vertex))) = self.heap.pop() else {
                self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = UNREACHED);
                let Some(source) = self.sources.pop() else { break };
                self.settled = 0;
                self.offer(source, (0, 0))?;
                continue;
            };
            if label > self.labels[vertex as usize] {
                continue;
            }
            let Some(hops) = self.hops.get_mut(rhos.partition_point(|&rho| rho < self.settled))
            else {
                self.heap.clear();
                continue;
            };
            (*hops, self.settled) = (label.1.max(*hops), self.settled + 1);
            work += 1 + graph.row(vertex as usize).len();
            for arc in graph.row(vertex as usize) {
                let distance = f64::from_bits(label.0) + graph.weight(arc).to_f64();
                self.offer(graph.target(arc) as u32, (distance.to_bits(), label.1 + 1))?;
            }
        }
        Ok(())
    }

    /// The searches that are not yet over.
    fn left(&self) -> usize {
        self.sources.len() + usize::from(!self.heap.is_empty())
    }
}

/// For each rho, the most hops from any sampled vertex to one of its rho nearest.
pub(crate) fn estimate_hops(
    team: &Team,
    graph: &ValidCsr,
    rhos: &[u64],
    samples: u64,
    settings: Settings,
) -> Result<Vec<u64>> {
    let vertices = graph.vertices();
    let samples =
        (if samples == 0 { DEFAULT_SAMPLES } else { samples }).min(vertices as u64) as usize;
    let worker_bytes = WORKER_BYTES * vertices as u64;
    check_job(graph, "the searches that estimate k", worker_bytes.into(), settings)?;
    let affordable = settings.memory_limit() / worker_bytes.max(1);
    let mut rising = memory::collect(rhos.iter().copied())?;
    rising.sort_unstable();

    let mut counters = Vec::new();
    for _ in 0..affordable.min(team.workers().min(samples) as u64) {
        let (labels, hops) = (memory::filled(vertices, UNREACHED)?, memory::filled(rhos.len(), 0)?);
        counters.try_push(HopCounter { labels, hops, ..HopCounter::default() })?;
    }
    // One vertex from each of `samples` equal ranges: none twice, and all if there are that many.
    let (mut random, count) = (fastrand::Rng::with_seed(0), counters.len());
    let start = |sample: usize| (sample as u64 * vertices as u64 / samples as u64) as usize;
    for sample in 0..samples {
        let source = random.usize(start(sample)..start(sample + 1));
        counters[sample % count].sources.try_push(source as u32)?;
    }
    while let left @ 1.. = counters.iter().map(HopCounter::left).sum::<usize>() {
        team.report((samples - left) as u64, samples as u64)?;
        team.each(&mut counters, |_, counter| counter.advance(graph, &rising))?;
    }

    let mut most = 0;
    let within = memory::collect((0..rising.len()).map(|index| {
        most = counters.iter().map(|counter| counter.hops[index]).fold(most, u32::max);
        u64::from(most)
    }))?;
    memory::collect(rhos.iter().map(|&rho| within[rising.partition_point(|&less| less < rho)]))
}
