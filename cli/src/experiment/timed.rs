//! The experiments that time. Each round runs every case once, so that noise falls on all alike.

use std::time::Instant;

use anyhow::Result;
use sssp::{Algorithm, Context, LabPq, Options, QueueKind};

use super::Bench;
use super::figure::Figure;

/// The powers of `base` below `last`, and `last`.
pub(super) fn powers(base: u64, last: u64) -> Vec<u64> {
    let all = std::iter::successors(Some(1), |power: &u64| power.checked_mul(base));
    all.take_while(|&power| power < last).chain([last]).collect()
}

/// Fills in the median of `time(index of the name, index of the x)`, in milliseconds.
fn measure(
    mut figure: Figure,
    rounds: u32,
    names: &[&'static str],
    xs: &[f64],
    mut time: impl FnMut(usize, usize) -> Result<f64>,
) -> Result<Figure> {
    let mut times = vec![vec![Vec::new(); xs.len()]; names.len()];
    for _ in 0..rounds {
        for x in 0..xs.len() {
            for (name, times) in times.iter_mut().enumerate() {
                times[x].push(1e3 * time(name, x)?);
            }
        }
    }
    let median =
        |mut times: Vec<f64>| *times.select_nth_unstable_by(rounds as usize / 2, f64::total_cmp).1;
    for (&name, times) in names.iter().zip(times) {
        figure.series.push((name, xs.iter().copied().zip(times.into_iter().map(median)).collect()));
    }
    Ok(figure)
}

/// The mean seconds of a search from each of these sources.
fn seconds(bench: &mut Bench, sources: &[u64], by: Algorithm, options: &Options) -> Result<f64> {
    let start = Instant::now();
    sources.iter().try_for_each(|&source| bench.search(source, by, options).map(drop))?;
    Ok(start.elapsed().as_secs_f64() / sources.len() as f64)
}

fn reals(numbers: &[u64]) -> Vec<f64> {
    numbers.iter().map(|&number| number as f64).collect()
}

/// Over powers of four, up to the greatest distance from the first source.
pub(super) fn delta(bench: &mut Bench) -> Result<Figure> {
    let (sources, options) = (bench.sources.clone(), bench.options);
    bench.search(sources[0], Algorithm::Auto, &options)?;
    let farthest = bench.distances().map(|it| it.1).fold(0.0, f64::max);
    let top = if farthest > 0.0 { farthest.log(4.0).ceil() as i32 } else { 0 };
    let least = if bench.real.is_empty() { (top - 9).max(0) } else { top - 9 };
    let deltas: Vec<_> = (least..=top).map(|power| 4f64.powi(power)).collect();
    let figure = Figure::new("Time against delta", "delta", "milliseconds");
    measure(figure, bench.arguments.rounds, &["delta-star", "delta"], &deltas, |name, x| {
        let algorithm = [Algorithm::DeltaStar, Algorithm::Delta][name](deltas[x]);
        seconds(bench, &sources, algorithm, &options)
    })
}

pub(super) fn rho(bench: &mut Bench) -> Result<Figure> {
    let (sources, options) = (bench.sources.clone(), bench.options);
    // A step for every few vertices of a large graph would take most of the time.
    let mut rhos = powers(4, bench.graph.vertices() as u64);
    rhos.drain(..rhos.len().saturating_sub(9));
    let figure = Figure::new("Time against rho", "rho", "milliseconds");
    measure(figure, bench.arguments.rounds, &["rho-stepping"], &reals(&rhos), |_, x| {
        seconds(bench, &sources, Algorithm::Rho(rhos[x]), &options)
    })
}

pub(super) fn sources(bench: &mut Bench) -> Result<Figure> {
    let (sources, options) = (bench.sources.clone(), bench.options);
    let (names, algorithms): (Vec<_>, Vec<_>) = bench.compared().into_iter().unzip();
    let places: Vec<_> = (1..=sources.len()).map(|place| place as f64).collect();
    let figure =
        Figure { linear: true, ..Figure::new("Time from each source", "sample", "milliseconds") };
    measure(figure, bench.arguments.rounds, &names, &places, |name, x| {
        seconds(bench, &sources[x..=x], algorithms[name], &options)
    })
}

pub(super) fn threads(bench: &mut Bench) -> Result<Figure> {
    let (sources, options) = (bench.sources.clone(), bench.options);
    let (names, algorithms): (Vec<_>, Vec<_>) = bench.compared().into_iter().unzip();
    let counts = powers(2, bench.threads as u64);
    let contexts = counts.iter().map(|&count| Context::new(count as usize));
    let contexts = contexts.collect::<Result<Vec<_>, _>>()?;
    let figure =
        Figure { linear: true, ..Figure::new("Time against threads", "threads", "milliseconds") };
    measure(figure, bench.arguments.rounds, &names, &reals(&counts), |name, x| {
        seconds(bench, &sources, algorithms[name], &options.context(&contexts[x]))
    })
}

/// Extracts the rho least of a full queue of shuffled keys. Putting them back is not timed.
pub(super) fn extract(bench: &mut Bench) -> Result<Figure> {
    let mut keys: Vec<u32> = (1..=bench.graph.vertices() as u32).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut keys);
    let (universe, mut queues) = (keys.len() as u64, Vec::new());
    for kind in [QueueKind::Tree, QueueKind::Array] {
        let queue = LabPq::new(kind, universe, &bench.options)?;
        (0..universe as u32).try_for_each(|id| queue.update(id))?;
        queues.push(queue);
    }
    let (rhos, figure) =
        (powers(4, universe), Figure::new("Time to extract rho", "rho", "milliseconds"));
    measure(figure, bench.arguments.rounds, &["tree", "array"], &reals(&rhos), |name, x| {
        queues[name].size(&keys)?;
        let start = Instant::now();
        let ids = queues[name].extract(&keys, rhos[x] as u32)?;
        let seconds = start.elapsed().as_secs_f64();
        queues[name].update_batch(&ids)?;
        Ok(seconds)
    })
}
