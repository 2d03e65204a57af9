//! The work of searches with negative numbers, counted at two sizes, and each method against the others.

use fastrand::Rng;

use super::watch::Schedule;
use crate::search::relax::Work;
use crate::{Batch, Context, Csr, Graph, Number, Options, Output, Query, Statistics};

fn with_graph<W: Number, T>(
    vertices: u32,
    mut arcs: Vec<(u32, u32, W)>,
    test: impl FnOnce(&Graph) -> T,
) -> T {
    arcs.sort_by_key(|arc| arc.0);
    let offsets: Vec<_> =
        (0..=vertices).map(|tail| arcs.partition_point(|arc| arc.0 < tail) as u64).collect();
    let (targets, weights): (Vec<_>, Vec<_>) = arcs.iter().map(|arc| (arc.1, arc.2)).unzip();
    test(
        &Graph::from_csr(&Csr::new(&offsets, &targets).with_weights(&weights), &Options::new())
            .unwrap(),
    )
}

/// Asserts that a query of the graph of each size makes at most so many passes over the arcs.
fn assert_passes<W: Number>(most: u64, query: Query<W>, arcs: impl Fn(u32) -> Vec<(u32, u32, W)>) {
    for vertices in [3000, 30_000] {
        with_graph(vertices, arcs(vertices), |graph| {
            let distances = &mut vec![W::default(); graph.vertices()];
            let work =
                graph.solve(&query, Output::new().distances(distances), &Options::new()).unwrap();
            assert!(
                work.arcs_relaxed <= most * graph.arcs() as u64,
                "{work:?} for {} arcs",
                graph.arcs()
            );
        });
    }
}

#[test]
fn layers_of_negative_weights_take_one_pass() {
    assert_passes(1, Query::new(&[0]), |vertices| {
        let mut random = Rng::with_seed(1);
        let ends = (0..vertices - 10)
            .flat_map(|tail| (10..20).map(move |next| (tail, tail / 10 * 10 + next)));
        ends.map(|(tail, head)| (tail, head, -random.i32(1..100))).collect()
    });
}

#[test]
fn an_acyclic_graph_with_arcs_that_skip_takes_few_passes() {
    assert_passes(8, Query::new(&[0]), |vertices| {
        let mut random = Rng::with_seed(1);
        let heads = (4..4 * vertices).map(|arc| arc / 4);
        heads
            .map(|head| (head - random.u32(1..=head.min(40)), head, random.i32(-100..100)))
            .collect()
    });
}

#[test]
fn an_overflow_beside_the_target_takes_few_passes() {
    for chain in [1, -1] {
        let query = Query::new(&[0]).source_distances(&[-1i64]).targets(&[1]);
        assert_passes(30, query, |vertices| {
            let fan = (1..vertices - 2).rev().map(|head| (0, head, 2 * i64::from(head)));
            let path = (2..vertices - 2).map(|head| (head - 1, head, chain));
            let far = [3, 2].map(|back| (vertices - back, vertices - back + 1, i64::MAX - 1));
            fan.chain(path).chain(far).collect()
        });
    }
}

#[test]
fn float_cycles_of_length_zero_take_few_passes() {
    assert_passes(12, Query::new(&[0]), |vertices| {
        let mut random = Rng::with_seed(1);
        let edges = (1..vertices).map(|head| (random.u32(..head), head, random.f64() - 0.5));
        edges
            .flat_map(|(tail, head, weight)| [(tail, head, weight), (head, tail, -weight)])
            .collect()
    });
}

/// Rows and parents, or the failure.
type Answer<D> = Result<(Vec<D>, Vec<u64>), crate::ErrorKind>;

fn rows<D: Number>(graph: &Graph, sources: &[u64], options: &Options) -> (Answer<D>, Statistics) {
    let len = sources.len() * graph.vertices();
    let (mut distances, mut parents) = (vec![D::default(); len], vec![0; len]);
    let output = Output::new().distances(&mut distances).parents(&mut parents);
    match graph.solve(&Query::new(sources).batch(Batch::Auto), output, options) {
        Ok(work) => (Ok((distances, parents)), work),
        Err(error) => (Err(error.kind()), Statistics::default()),
    }
}

fn compare_methods<D: Number>(
    graph: &Graph,
    sources: &[u64],
    options: Options,
) -> [&'static str; 3] {
    let (expected, by_steps) = rows::<D>(graph, sources, &options.local_search(true));
    // With no memory for other weights, each row is a search of its own.
    let others =
        [options.memory_limit(1), options].map(|options| rows::<D>(graph, sources, &options));
    assert!(others.iter().all(|other| other.0 == expected));
    [by_steps.method(), others[0].1.method(), others[1].1.method()]
}

#[test]
fn steps_passes_and_reweighting_give_the_same_rows_and_trees() {
    let (contexts, mut all_three) = ([Context::new(1).unwrap(), Context::with_share(3, 2)], 0);
    for seed in 0..600 {
        let random = &mut Rng::with_seed(seed);
        let (vertices, tilt) = (random.u32(2..120), [5, 1000, 1 << 31, 1 << 61][random.usize(..4)]);
        let potentials: Vec<i64> = (0..vertices).map(|_| random.i64(..).rem_euclid(tilt)).collect();
        let (least, arcs) =
            (-i64::from(random.u8(..6) == 0), crate::testing::random_arcs(random, vertices, false));
        let tilted = |&(tail, head, weight): &(u32, u32, u32)| {
            (
                tail,
                head,
                least + i64::from(weight) + potentials[tail as usize] - potentials[head as usize],
            )
        };
        let sources: Vec<_> = (0..4).map(|_| random.u64(..u64::from(vertices))).collect();
        let compare = [compare_methods::<i32>, compare_methods::<i64>, compare_methods::<f64>]
            [random.usize(..if tilt < 1 << 40 { 3 } else { 2 })];
        let options = Options::new().context(&contexts[seed as usize % 2]);
        let methods = with_graph(vertices, arcs.iter().map(tilted).collect(), |graph| {
            compare(graph, &sources, options)
        });
        all_three += u32::from(methods == ["Bellman-Ford", "Goldberg-Radzik", "Johnson"]);
    }
    assert!(all_three > 100, "{all_three}");
}

#[test]
fn a_search_that_is_dying_down_does_not_look_for_a_cycle() {
    /// The first step after which there is a look, if each relaxes so many of 1,000 vertices.
    fn first_look(mut steps: impl Iterator<Item = u64>) -> Option<usize> {
        let mut schedule = with_graph(1000, vec![(0, 1, -1)], |graph| Schedule::new(&graph.csr));
        assert!(!schedule.is_due(&Work { reached: 1000, ..Work::default() }));
        steps.position(|vertices| schedule.is_due(&Work { vertices, ..Work::default() }))
    }
    let fading = std::iter::successors(Some(1000), |it| Some(it * 4 / 5)).take(28);
    assert_eq!(first_look(fading.clone()), None);
    assert_eq!(first_look(std::iter::repeat_n(1000, 9)), Some(2));
    assert!(first_look(fading.chain([2; 20])).is_some());
}
