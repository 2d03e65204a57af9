//! Forces every shortcut on and off at random, on graphs too small for the defaults to reach them.

use std::sync::atomic::{AtomicU32, Ordering};

use fastrand::Rng;

use super::adaptive::AdaptiveStep;
use super::bellman_ford::BellmanFord;
use super::delta_star::DeltaStar;
use super::horizon::HorizonChooser;
use super::rho::Rho;
use super::*;
use crate::context::VectorForm;
use crate::key::{Arithmetic, as_cells};
use crate::labpq::Buckets;
use crate::testing::{build, build_with_entering, dijkstra, random_arcs};
use crate::{Context, Type};

/// Proposes any horizon at any time.
struct Whim {
    random: Rng,
    /// How often it chose to push again, and to pull.
    catch_ups: [u32; 2],
}

impl HorizonChooser for Whim {
    fn propose(&mut self, now: f64, _: u64, _: bool) -> Option<f64> {
        (self.random.u8(..3) == 0)
            .then(|| now + self.random.f64() * f64::from(1 << self.random.u32(..12)) - 2.0)
    }

    fn reached(&mut self, _: u64) -> bool {
        let pull = self.random.bool();
        self.catch_ups[usize::from(pull)] += 1;
        pull
    }
}

/// Buckets that tell of each worker, vertex and key that they hear of.
struct Listener<'a, K: Key> {
    buckets: Buckets<'a, K>,
    hear: &'a (dyn Fn(usize, usize, K) + Sync),
}

impl<K: Key> LabPq<K> for Listener<'_, K> {
    fn update(&self, worker: usize, entries: &[Entry<K>]) -> Result<()> {
        entries.iter().for_each(|it| (self.hear)(worker, it.vertex as usize, it.key));
        self.buckets.update(worker, entries)
    }

    fn bypass(&self, worker: usize, vertices: &[u32], keys: &[K]) -> Result<()> {
        let entries = vertices.iter().zip(keys);
        entries.for_each(|(&vertex, &key)| (self.hear)(worker, vertex as usize, key));
        Ok(())
    }

    fn extract(&mut self, team: &Team, threshold: K, frontier: &mut Frontier<K>) -> Result<()> {
        self.buckets.extract(team, threshold, frontier)
    }

    fn len(&mut self, team: &Team) -> Result<usize> {
        self.buckets.len(team)
    }

    fn minimum(&mut self, team: &Team, floor: K) -> Result<Option<K>> {
        self.buckets.minimum(team, floor)
    }

    fn rank(&mut self, team: &Team, rank: usize) -> Result<Option<K>> {
        self.buckets.rank(team, rank)
    }
}

/// A bidirectional search meets by what its queue hears, and resets its labels by that.
#[test]
fn the_queue_hears_of_every_distance_in_thin_steps_too() {
    let (team, arithmetic) = (&Team::serial(), Arithmetic::<u32>::new(Type::U32));
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let graph = build(300, &random_arcs(random, 300, true), Type::U32);
        let (mut distances, mut heard) = ([u32::MAX; 300], [u32::MAX; 300]);
        let state = &SearchState::new(&graph, &mut distances, arithmetic, team.form());
        let buckets = Buckets::new(team, state.distances()).unwrap();
        let cells = as_cells(&mut heard);
        let hear = &|_, vertex: usize, key| _ = u32::write_min(&cells[vertex], key);
        let queue = &mut Listener { buckets, hear };
        let (search, policy) =
            (Search::whole(state, &[Entry { vertex: 0, key: 0 }]), &mut BellmanFord);
        let tuning = Tuning { thin: true, ..Tuning::new(team) };
        run(team, &search, queue, policy, tuning, Horizon::new(state, None)).unwrap();
        assert!(heard[..] == dijkstra(&graph, arithmetic, 0), "seed {seed}");
    }
}

/// A real race is too rare to test, so each distance that a second worker stores is overwritten at once.
#[test]
fn a_distance_that_another_worker_overwrites_is_put_back() {
    let (context, arithmetic) = (Context::with_share(3, 1), Arithmetic::<u32>::new(Type::U32));
    let (team, lost) = (&context.team(None).unwrap(), AtomicU32::new(0));
    for seed in (0..).take_while(|&seed| seed < 100 || lost.load(Ordering::Relaxed) < 100) {
        assert!(seed < 10_000, "no second worker ran");
        let random = &mut Rng::with_seed(seed);
        let graph = build(2000, &random_arcs(random, 2000, true), Type::U32);
        let mut distances = [u32::MAX; 2000];
        let state = &SearchState::new(&graph, &mut distances, arithmetic, team.form());
        let hear = &|worker, vertex: usize, key: u32| {
            if worker > 0 {
                u32::store(&state.distances()[vertex], key + 1);
                lost.fetch_add(1, Ordering::Relaxed);
            }
        };
        let queue = &mut Listener { buckets: Buckets::new(team, state.distances()).unwrap(), hear };
        let search = Search::whole(state, &[Entry { vertex: 0, key: 0 }]);
        // Rows that workers share are relaxed with atomics, which lose no distance.
        let (local_arcs, hub_arcs) = (0, usize::MAX);
        let tuning = Tuning { stores_plainly: true, local_arcs, hub_arcs, ..Tuning::new(team) };
        run(team, &search, queue, &mut Rho::new(200), tuning, Horizon::new(state, None)).unwrap();
        let found = Vec::from_iter(state.distances().iter().map(u32::load));
        assert!(found == dijkstra(&graph, arithmetic, 0), "seed {seed}");
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Runs one random search, checks it against Dijkstra, and returns how often it pushed again and
/// pulled, and whether several workers ran.
fn search_at_random<K: Key>(
    team: &Team,
    seed: u64,
    weight_type: Type,
    distance_type: Type,
) -> [u32; 3] {
    let random = &mut Rng::with_seed(seed);
    let (vertices, symmetric) = (random.u32(1..400), random.bool());
    let arcs = random_arcs(random, vertices, symmetric);
    let graph = build_with_entering(random, vertices, &arcs, weight_type);
    let (arithmetic, source) =
        (Arithmetic::<K>::new(distance_type), random.u32(..vertices) >> random.u32(..8));
    let expected = dijkstra(&graph, arithmetic, source as usize);

    let mut distances = vec![arithmetic.unreachable(); vertices as usize];
    let mut state = SearchState::new(&graph, &mut distances, arithmetic, team.form());
    state.is_cached = random.bool();
    let state = &state;
    let cutoff =
        if random.u8(..4) == 0 { pick(random, &expected) } else { K::MAX }.min(arithmetic.last());
    let targets: Vec<_> =
        (0..pick(random, &[0, 0, 1, 3])).map(|_| random.u32(..vertices)).collect();
    let sources = &[Entry { vertex: source, key: K::ZERO }];
    let search = Search {
        state,
        sources,
        cutoff,
        targets: &targets,
        nearest_targets: 0,
        record_visits: random.bool(),
    };
    let bidirectional = random.u8(..4) == 0 && graph.is_symmetric(team).unwrap();
    let tuning = Tuning {
        local_arcs: pick(random, &[0, 10, 1 << 20]),
        hub_arcs: pick(random, &[1, 30, 1 << 20]),
        worker_arcs: pick(random, &[1, 100, 1 << 20]),
        listed_share: pick(random, &[1, 1, 4]),
        thin: !bidirectional && random.bool(),
        skips_dead_ends: random.bool(),
        stores_plainly: random.bool(),
        bidirectional,
    };
    let policy: &mut dyn Policy<K> = match random.u8(..5) {
        0 | 1 => &mut AdaptiveStep::new(team.workers(), state.graph().arcs()),
        2 => &mut Rho::new(pick(random, &[1, 7, u64::MAX])),
        3 => &mut DeltaStar::new(arithmetic, pick(random, &[5e-324, 30.0, f64::INFINITY])),
        _ => &mut BellmanFord,
    };
    let mut whim = Whim { random: random.fork(), catch_ups: [0; 2] };
    let horizon = Horizon::new(state, (random.u8(..4) > 0).then_some(&mut whim));
    let mut queue = Buckets::new(team, state.distances()).unwrap();
    let mut outcome = run(team, &search, &mut queue, policy, tuning, horizon).unwrap();
    queue.recycle(team).unwrap();

    let farthest_target = targets.iter().map(|&target| expected[target as usize]).max();
    assert_eq!(outcome.settled, cutoff.min(farthest_target.unwrap_or(cutoff)), "seed {seed}");
    let record_visits = search.record_visits;
    let distances: Vec<_> = state.distances().iter().map(K::load).collect();
    let within = |keys: &[K]| -> Vec<_> {
        keys.iter().map(|&key| (key <= outcome.settled).then_some(key)).collect()
    };
    assert_eq!(within(&distances), within(&expected), "seed {seed}");
    assert!(
        outcome.visited.is_some() == record_visits || record_visits && tuning.listed_share > 1,
        "seed {seed}"
    );
    if let Some(visited) = &mut outcome.visited {
        visited.sort_unstable();
        let touched =
            (0..vertices).filter(|&vertex| distances[vertex as usize] != arithmetic.unreachable());
        assert_eq!(*visited, touched.collect::<Vec<_>>(), "seed {seed}");
    }
    let ([pushes, pulls], work) = (whim.catch_ups, outcome.statistics);
    [
        pushes,
        pulls * u32::from(graph.entering().is_some()),
        u32::from(work.busiest_thread_arcs < work.arcs_relaxed),
    ]
}

#[test]
fn no_setting_of_any_shortcut_changes_a_distance() {
    use Type::*;
    let pairs = [
        (U32, U32),
        (I32, I32),
        (U64, I32),
        (F32, F32),
        (U32, U64),
        (I64, I64),
        (U32, F64),
        (U64, F64),
        (F32, F64),
        (F64, F64),
    ];
    let (mut seed, mut seen) = (0, [0; 3]);
    for threads in [1, 2, 5] {
        let context = Context::with_share(threads, 1);
        for form in VectorForm::available() {
            let team = context.team(None).unwrap().with_form(form);
            for (weights, distances) in pairs.repeat(30) {
                seed += 1;
                let counts = match distances.size() {
                    4 => search_at_random::<u32>(&team, seed, weights, distances),
                    _ => search_at_random::<u64>(&team, seed, weights, distances),
                };
                seen.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            }
        }
    }
    let [pushes, pulls, parallel] = seen;
    assert!(pushes > 100 && pulls > 50 && parallel > 0, "{seen:?}");
}

/// The forecast, with a count of the horizons that it reached.
struct Counted<'a>(Forecast<'a>, u32);

impl HorizonChooser for Counted<'_> {
    fn propose(&mut self, now: f64, arcs: u64, holding: bool) -> Option<f64> {
        self.0.propose(now, arcs, holding)
    }

    fn reached(&mut self, arcs: u64) -> bool {
        self.1 += 1;
        self.0.reached(arcs)
    }
}

fn horizons_reached(vertices: u32, edges: impl Iterator<Item = (u32, u32)>) -> u32 {
    let mut random = Rng::with_seed(1);
    let both = |(tail, head)| {
        let weight = random.u32(1..1 << 18);
        [(tail, head, weight), (head, tail, weight)]
    };
    let graph = build(vertices, &edges.flat_map(both).collect::<Vec<_>>(), Type::U32);
    let (team, arithmetic) = (&Team::serial(), Arithmetic::<u32>::new(Type::U32));
    let mut distances = vec![u32::MAX; graph.vertices()];
    let state = &SearchState::new(&graph, &mut distances, arithmetic, team.form());
    let search = Search::whole(state, &[Entry { vertex: 0, key: 0 }]);
    let mut chooser = Counted(Forecast::new(&graph).unwrap(), 0);
    let queue = &mut Buckets::new(team, state.distances()).unwrap();
    let (policy, horizon) =
        (&mut AdaptiveStep::new(1, graph.arcs()), Horizon::new(state, Some(&mut chooser)));
    run(team, &search, queue, policy, Tuning::new(team), horizon).unwrap();
    chooser.1
}

#[test]
fn a_horizon_is_chosen_on_a_kronecker_graph_and_not_on_a_grid() {
    let mut random = Rng::with_seed(2);
    let quadrant = |(tail, head), draw| match draw {
        0..57 => (2 * tail, 2 * head),
        57..76 => (2 * tail, 2 * head + 1),
        76..95 => (2 * tail + 1, 2 * head),
        _ => (2 * tail + 1, 2 * head + 1),
    };
    let kronecker = (0..16 << 15).map(|_| (0..15).map(|_| random.u8(..100)).fold((0, 0), quadrant));
    assert!(horizons_reached(1 << 15, kronecker) > 0);

    // With its diagonals, and too large for the cache, the grid is forecast at all.
    const SIDE: u32 = 370;
    let inner = (0..SIDE * (SIDE - 1)).filter(|vertex| (1..SIDE - 1).contains(&(vertex % SIDE)));
    let grid = inner.flat_map(|tail| [1, SIDE - 1, SIDE, SIDE + 1].map(|step| (tail, tail + step)));
    assert_eq!(horizons_reached(SIDE * SIDE, grid.map(|(tail, head)| (tail - 1, head - 1))), 0);
}

#[test]
fn the_default_does_not_relax_a_hub_again_and_again() {
    const CHAIN: u32 = 40_000;
    let mut arcs: Vec<_> = (1..CHAIN).map(|vertex| (vertex - 1, vertex, 1)).collect();
    arcs.extend((0..CHAIN).step_by(50).map(|vertex| (vertex, CHAIN, 2 * (CHAIN - vertex))));
    arcs.extend((0..CHAIN).map(|vertex| (CHAIN, vertex, 1 << 20)));
    let (graph, context) =
        (crate::Graph::new(build(CHAIN + 1, &arcs, Type::U32)), Context::new(1).unwrap());
    let mut distances = vec![0u32; graph.vertices()];
    let work =
        graph.distances(0, &mut distances, &crate::Options::new().context(&context)).unwrap();
    assert!(work.arcs_relaxed < 12 * arcs.len() as u64, "{work:?}");
}

fn work_of_the_default(vertices: u32, edges: impl Iterator<Item = (u32, u32, u32)>) -> Statistics {
    let arcs: Vec<_> = edges
        .flat_map(|(tail, head, weight)| [(tail, head, weight), (head, tail, weight)])
        .collect();
    let (graph, context) =
        (crate::Graph::new(build(vertices, &arcs, Type::U32)), Context::new(1).unwrap());
    let mut distances = vec![0u32; graph.vertices()];
    let work =
        graph.distances(0, &mut distances, &crate::Options::new().context(&context)).unwrap();
    assert_eq!(distances, dijkstra(&graph.csr, Arithmetic::new(Type::U32), 0));
    work
}

#[test]
fn a_strip_is_relaxed_once_and_in_few_steps() {
    const VERTICES: u32 = 50_000;
    let (mut light, mut heavy) = (Rng::with_seed(1), Rng::with_seed(2));
    let across =
        (1..VERTICES).filter(|head| head % 10 > 0).map(|head| (head - 1, head, light.u32(1..10)));
    let along = (10..VERTICES).map(|head| (head - 10, head, heavy.u32(500..1000)));
    let work = work_of_the_default(VERTICES, across.chain(along));
    assert!(work.vertices_relaxed == VERTICES.into() && work.steps < 100, "{work:?}");
}

#[test]
fn leaves_are_not_relaxed() {
    let work = work_of_the_default(50_000, (1..50_000).map(|leaf| (0, leaf, leaf)));
    assert_eq!(work.vertices_relaxed, 1);
}
