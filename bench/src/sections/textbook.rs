//! The default against the textbook's methods, on the graphs that suit those best.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use anyhow::{Context as _, Result};

use crate::Bench;
use crate::capi::{Context, Engine};
use crate::case::compare;
use crate::report::{Report, Row, Title};
use crate::shapes::{Draw, Graph, NEGATIVE, Shape, THIN};
use crate::times::{Times, timed};

const THIN_GRAPHS: Title = Title(
    "Thin and dense graphs",
    "`sssp_distances` against a plain Dijkstra on a binary heap, with the vertices in order and shuffled.",
);

const NEGATIVE_WEIGHTS: Title = Title(
    "Negative weights",
    "`sssp_distances` against Bellman-Ford on a queue, with the vertices in order and shuffled.",
);

/// The graphs are this many powers of two smaller than the headline's.
const SMALLER: u32 = 2;

pub fn thin(bench: &Bench, report: &mut Report) -> Result<()> {
    THIN.iter().try_for_each(|&shape| {
        race(bench, shape.0, shape.1, dijkstra).map(|row| report.add(THIN_GRAPHS, row))
    })
}

pub fn negative(bench: &Bench, report: &mut Report) -> Result<()> {
    NEGATIVE.iter().try_for_each(|&shape| {
        race(bench, shape.0, shape.1, bellman_ford).map(|row| report.add(NEGATIVE_WEIGHTS, row))
    })
}

fn race(bench: &Bench, name: &str, draw: Draw, rival: fn(&Graph, &mut [i32])) -> Result<Row> {
    let (settings, mut row) = (&bench.settings, Row::new(name));
    for (shuffled, suffix) in [(false, ""), (true, ", shuffled")] {
        let graph = Shape::build(draw, 1 << (settings.scale - SMALLER), settings.seed, shuffled);
        let engine = Engine::new(graph.csr(), Context::new(settings.threads)?)?;
        let (mut found, mut expected) =
            (vec![1; graph.offsets.len() - 1], vec![1; graph.offsets.len() - 1]);
        let (mut ours, mut theirs) = (Times::default(), Times::default());
        for _ in 0..settings.rounds {
            theirs.push(timed(|| rival(&graph, &mut expected)).1);
            found.fill(1);
            let (outcome, seconds) = timed(|| engine.search(0, &mut found));
            outcome
                .and_then(|()| compare(0, &found, &expected))
                .with_context(|| format!("on {name}"))?;
            ours.push(seconds);
        }
        row = row.with(&format!("sssp{suffix}"), &ours).with(&format!("Textbook{suffix}"), &theirs);
        row = row.ratio(&format!("Speed-up{suffix}"), theirs.median() / ours.median());
    }
    Ok(row)
}

fn dijkstra(graph: &Graph, distances: &mut [i32]) {
    distances.fill(i32::MAX);
    distances[0] = 0;
    let mut heap = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((distance, tail))) = heap.pop() {
        if distance > distances[tail as usize] {
            continue;
        }
        for (head, weight) in graph.row(tail) {
            if distance + weight < distances[head as usize] {
                distances[head as usize] = distance + weight;
                heap.push(Reverse((distance + weight, head)));
            }
        }
    }
}

fn bellman_ford(graph: &Graph, distances: &mut [i32]) {
    distances.fill(i32::MAX);
    distances[0] = 0;
    let (mut queue, mut queued) = (VecDeque::from([0]), vec![false; distances.len()]);
    while let Some(tail) = queue.pop_front() {
        queued[tail as usize] = false;
        let distance = distances[tail as usize];
        for (head, weight) in graph.row(tail) {
            if distance + weight < distances[head as usize] {
                distances[head as usize] = distance + weight;
                if !std::mem::replace(&mut queued[head as usize], true) {
                    queue.push_back(head);
                }
            }
        }
    }
}
