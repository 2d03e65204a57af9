//! The (k, rho) estimator: within how many hops do vertices reach their rho nearest?

use super::check_job;
use crate::context::{Blank, Team};
use crate::error::Result;
use crate::graph::ValidCsr;
use crate::memory::{self, TryGrow, at_least};
use crate::params::Settings;
use crate::search::dijkstra::Queue;

/// The paper's number of samples.
const DEFAULT_SAMPLES: u64 = 100;
/// What a counter takes for each vertex: a label, a place in `touched`, and about one in the heap.
const WORKER_BYTES: u64 = 48;

/// The bits of a distance, and the fewest hops that give it.
type Label = (u64, u32);
const UNREACHED: Label = (f64::INFINITY.to_bits(), 0);

#[derive(Default)]
struct HopCounter {
    labels: Blank<Label>,
    /// For each rho in rising order, the most hops to a vertex whose rank is first covered by it.
    hops: Vec<u32>,
}

impl HopCounter {
    /// Searches from `source`, and prefers fewer hops among equal distances.
    fn count(&mut self, team: &Team, graph: &ValidCsr, source: u32, rhos: &[u64]) -> Result<()> {
        let labels = self.labels.ready(graph.vertices(), UNREACHED)?;
        let hops = at_least(&mut self.hops, rhos.len(), 0)?;
        let (mut queue, mut touched, mut settled) = (Queue::new(), vec![source], 0);
        labels[source as usize] = (0, 0);
        queue.push((0, 0), source)?;
        queue.run(team, |label, tail, queue| {
            if label > labels[tail as usize] {
                return Ok(true);
            }
            let Some(most) = hops.get_mut(rhos.partition_point(|&rho| rho < settled)) else {
                return Ok(false);
            };
            (*most, settled) = (label.1.max(*most), settled + 1);
            for arc in graph.row(tail as usize) {
                let distance = f64::from_bits(label.0) + graph.weight(arc).to_f64();
                let (head, offer) = (graph.target(arc), (distance.to_bits(), label.1 + 1));
                if offer < labels[head] {
                    if std::mem::replace(&mut labels[head], offer) == UNREACHED {
                        touched.try_push(head as u32)?;
                    }
                    queue.push(offer, head as u32)?;
                }
            }
            Ok(true)
        })?;
        self.labels.reset(touched.into_iter());
        Ok(())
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
    let affordable = (settings.memory_limit() / worker_bytes.max(1)) as usize;
    let mut rising = memory::collect(rhos.iter().copied())?;
    rising.sort_unstable();

    // One vertex from each of `samples` equal ranges: none twice, and all if there are that many.
    let mut random = fastrand::Rng::with_seed(0);
    let start = |sample: usize| (sample as u64 * vertices as u64 / samples as u64) as usize;
    let sources = memory::collect((0..samples).map(|it| random.usize(start(it)..start(it + 1))))?;
    let counters = team.jobs(samples, affordable, |team, sample, counter: &mut HopCounter| {
        counter.count(team, graph, sources[sample] as u32, &rising)
    })?;

    let mut most = 0;
    let within = memory::collect((0..rising.len()).map(|index| {
        most = counters
            .iter()
            .filter_map(|counter| counter.hops.get(index))
            .fold(most, |most, &it| most.max(it));
        u64::from(most)
    }))?;
    memory::collect(rhos.iter().map(|&rho| within[rising.partition_point(|&less| less < rho)]))
}
