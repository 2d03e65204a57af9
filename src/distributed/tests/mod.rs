//! The search across ranks, with threads as ranks, tiny messages and forced horizons.

mod threads;

use std::ops::Range;

use fastrand::Rng;
use threads::{Thread, on_ranks};

use super::query::RankQuery;
use super::{Part, Ranks, Request, Transport, solve};
use crate::key::Arithmetic;
use crate::search::stepping::HorizonChooser;
use crate::testing::{Arc, build, dijkstra, random_arcs};
use crate::{Algorithm, Context, Csr, ErrorKind, Graph, Options, Output, Query, Type};

/// One rank's arrays.
struct Rows {
    offsets: Vec<u64>,
    targets: Vec<u64>,
    weights: Vec<u32>,
}

impl Rows {
    fn of(arcs: &[Arc], own: Range<u32>) -> Self {
        let mut arcs: Vec<_> = arcs.iter().filter(|arc| own.contains(&arc.0)).collect();
        arcs.sort_by_key(|arc| arc.0);
        let offset = |tail| arcs.partition_point(|arc| arc.0 < tail) as u64;
        Self {
            offsets: (own.start..=own.end).map(offset).collect(),
            targets: arcs.iter().map(|arc| arc.1.into()).collect(),
            weights: arcs.iter().map(|arc| arc.2).collect(),
        }
    }

    fn csr(&self) -> Csr<'_> {
        Csr::new(&self.offsets, &self.targets).with_weights(&self.weights)
    }
}

/// Sets horizons just ahead of the search, and pulls or pushes at random.
struct Whim(Rng);

impl HorizonChooser for Whim {
    fn propose(&mut self, now: f64, _: u64, _: bool) -> Option<f64> {
        self.0.bool().then(|| (now + 1.0) * (1.0 + self.0.f64()))
    }

    fn reached(&mut self, _: u64) -> bool {
        self.0.bool()
    }
}

/// The first vertex of each rank, and the end. Some ranks are empty.
fn random_starts(random: &mut Rng, vertices: u32) -> Vec<u32> {
    let cuts = (0..random.usize(..4)).map(|_| random.u32(..=vertices + vertices / 4).min(vertices));
    let mut starts: Vec<_> = cuts.chain([0, vertices]).collect();
    starts.sort_unstable();
    starts
}

fn random_algorithm(random: &mut Rng) -> Algorithm<'static> {
    match random.u8(..5) {
        0 => Algorithm::Auto,
        1 => Algorithm::Rho(random.u64(..20)),
        2 => Algorithm::DeltaStar(f64::from(random.u32(..200))),
        3 => Algorithm::DeltaStar([1e-300, f64::INFINITY][random.usize(..2)]),
        _ => Algorithm::BellmanFord,
    }
}

#[test]
fn any_partition_and_horizon_give_the_answer_of_one_process() {
    let contexts = [1, 3].map(|threads| Context::with_share(threads, 1));
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let vertices = random.u32(1..150);
        let symmetric = random.bool();
        let arcs = random_arcs(random, vertices, symmetric);
        let (starts, source) = (random_starts(random, vertices), random.u32(..vertices));
        let (algorithm, arithmetic) = (random_algorithm(random), Arithmetic::<u32>::new(Type::U32));
        let cutoff = (random.u8(..4) == 0).then(|| random.u32(..500));

        let answers = on_ranks(starts.len() - 1, [3, 1000][random.usize(..2)], |thread| {
            let own = starts[thread.rank()]..starts[thread.rank() + 1];
            let (rows, team) =
                (Rows::of(&arcs, own.clone()), contexts[seed as usize % 2].team(None)?);
            let (mut distances, mut parents) = (vec![0; own.len()], vec![0; own.len()]);
            let part = &Ranks::call(thread, |ranks| Part::new(ranks, &team, &rows.csr()))?;
            let sources = own.contains(&source).then(|| source - own.start).into_iter().collect();
            let query = RankQuery { part, arithmetic, algorithm, sources, cutoff };
            let mut whim = Whim(Rng::with_seed(seed));
            let chooser =
                (part.largest && seed % 3 > 0).then_some(&mut whim as &mut dyn HorizonChooser);
            Ranks::call(thread, |ranks| {
                query.answer(ranks, &team, chooser, Some(&mut distances), Some(&mut parents))
            })?;
            crate::Result::Ok((distances, parents, part.symmetric))
        });

        let graph = Graph::new(build(vertices, &arcs, Type::U32));
        let (mut distances, mut parents) = (vec![0; graph.vertices()], vec![0; graph.vertices()]);
        let sources = [source.into()];
        let query = cutoff.into_iter().fold(Query::new(&sources), Query::cutoff);
        let output = Output::new().distances(&mut distances).parents(&mut parents);
        let expected = graph.solve(&query, output, &Options::new().context(&contexts[0]));
        if expected.is_ok() && cutoff.is_none() {
            assert_eq!(distances, dijkstra(&graph.csr, arithmetic, source as usize));
        }
        for (answer, own) in answers.into_iter().zip(starts.windows(2)) {
            let own = own[0] as usize..own[1] as usize;
            let share =
                (distances[own.clone()].to_vec(), parents[own].to_vec(), graph.is_symmetric());
            let expected = expected.as_ref().map(|_| share).map_err(|error| error.kind());
            assert_eq!(answer.map_err(|error| error.kind()), expected, "seed {seed}");
        }
    }
}

/// Searches from vertex 0, with the vertices shared out evenly.
fn search_evenly(
    thread: &Thread,
    team: &crate::context::Team,
    arcs: &[Arc],
    vertices: u32,
) -> crate::Result<()> {
    let [start, end] =
        [0, 1].map(|more| vertices * (thread.rank() as u32 + more) / thread.size() as u32);
    let (rows, mut parents) = (Rows::of(arcs, start..end), vec![0; (end - start) as usize]);
    let part = Ranks::call(thread, |ranks| Part::new(ranks, team, &rows.csr()))?;
    let (algorithm, parents) = (Algorithm::Auto, Some(&mut parents[..]));
    let request =
        Request::<u64> { sources: &[0], algorithm, cutoff: None, distances: None, parents };
    Ranks::call(thread, |ranks| solve(ranks, team, &part, request)).map(drop)
}

#[test]
fn a_long_path_takes_far_fewer_exchanges_than_hops() {
    let arcs: Vec<_> =
        (1..30_000).flat_map(|head| [(head - 1, head, 7), (head, head - 1, 7)]).collect();
    let exchanges = on_ranks(3, 1000, |thread| {
        search_evenly(thread, &crate::context::Team::serial(), &arcs, 30_000).unwrap();
        thread.exchanges.get()
    });
    assert!(exchanges.iter().all(|&count| count < 100), "{exchanges:?}");
}

#[test]
fn a_panic_on_one_rank_ends_the_call_on_all() {
    let arcs = random_arcs(&mut Rng::with_seed(1), 100, true);
    let context = Context::new(1).unwrap();
    let errors = on_ranks(3, 1000, |thread| {
        let progress = |_, _| match thread.rank() {
            1 => panic!("this rank"),
            _ => std::ops::ControlFlow::Continue(()),
        };
        search_evenly(thread, &context.team(Some(&progress)).unwrap(), &arcs, 100).unwrap_err()
    });
    for error in errors {
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert_eq!(error.message(), "rank 1: a bug in sssp: this rank");
    }
}
