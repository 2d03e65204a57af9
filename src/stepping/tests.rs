//! Forces every shortcut on and off at random, on graphs too small for the defaults to reach them.

use fastrand::Rng;

use super::bellman_ford::BellmanFord;
use super::delta_star::DeltaStar;
use super::horizon::Foresight;
use super::pace::Pace;
use super::rho::Rho;
use super::*;
use crate::context::VectorForm;
use crate::key::{Scale, as_cells};
use crate::labpq::Buckets;
use crate::relax::kernels::Expander;
use crate::testing::{build, dijkstra, random_arcs};
use crate::{Context, Type};

/// Proposes any horizon at any time.
struct Whim {
    random: Rng,
    catch_ups: u32,
}

impl Foresight for Whim {
    fn propose(&mut self, now: f64, _: u64, _: bool) -> Option<f64> {
        (self.random.u8(..3) == 0)
            .then(|| now + self.random.f64() * f64::from(1 << self.random.u32(..12)) - 2.0)
    }

    fn reached(&mut self, _: u64) -> bool {
        self.catch_ups += 1;
        self.random.bool()
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Runs one random search, checks it against Dijkstra, and returns how often it caught up.
fn search_at_random<K: Key>(team: &Team, seed: u64, weight_type: Type, distance_type: Type) -> u32 {
    let random = &mut Rng::with_seed(seed);
    let (vertices, symmetric) = (random.u32(1..400), random.bool());
    let graph = build(vertices, &random_arcs(random, vertices, symmetric), weight_type);
    assert!(graph.profile().symmetric || !symmetric);
    let (scale, source) =
        (Scale::<K>::new(distance_type), random.u32(..vertices) >> random.u32(..8));
    let expected = dijkstra(&graph, scale, source as usize);

    let mut distances = vec![scale.unreachable(); vertices as usize];
    let expander = Expander::new(&graph, scale, team.form());
    // SAFETY: the expander was made from this graph.
    let field = &unsafe { Field::new(&graph, as_cells(&mut distances), &expander, scale) };
    let cutoff =
        if random.u8(..4) == 0 { pick(random, &expected) } else { K::MAX }.min(scale.last());
    let targets: Vec<_> =
        (0..pick(random, &[0, 0, 1, 3])).map(|_| random.u32(..vertices)).collect();
    let sources = &[Entry { vertex: source, key: K::ZERO }];
    let search = Search { field, sources, cutoff, targets: &targets, record_visits: random.bool() };
    let tuning = Tuning {
        local_arcs: pick(random, &[0, 10, 1 << 20]),
        hub_arcs: pick(random, &[1, 30, 1 << 20]),
        lane_arcs: pick(random, &[1, 100, 1 << 20]),
        bidirectional: random.u8(..4) == 0,
    };
    let policy: &mut dyn Policy<K> = match random.u8(..5) {
        0 | 1 => &mut Pace::new(team.lanes(), field.graph().arcs()),
        2 => &mut Rho::new(pick(random, &[1, 7, u64::MAX])),
        3 => &mut DeltaStar::new(scale, pick(random, &[5e-324, 30.0, f64::INFINITY])),
        _ => &mut BellmanFord,
    };
    let mut whim = Whim { random: random.fork(), catch_ups: 0 };
    let horizon = Horizon::new(field, (random.u8(..4) > 0).then_some(&mut whim));
    let mut queue = Buckets::new(team, field.distances()).unwrap();
    let mut outcome = run(team, &search, &mut queue, policy, tuning, horizon).unwrap();
    queue.recycle(team).unwrap();

    let farthest_target = targets.iter().map(|&target| expected[target as usize]).max();
    assert_eq!(outcome.settled, cutoff.min(farthest_target.unwrap_or(cutoff)), "seed {seed}");
    let record_visits = search.record_visits;
    let within = |keys: &[K]| -> Vec<_> {
        keys.iter().map(|&key| (key <= outcome.settled).then_some(key)).collect()
    };
    assert_eq!(within(&distances), within(&expected), "seed {seed}");
    if record_visits {
        outcome.visited.sort_unstable();
        let touched =
            (0..vertices).filter(|&vertex| distances[vertex as usize] != scale.unreachable());
        assert_eq!(outcome.visited, touched.collect::<Vec<_>>(), "seed {seed}");
    }
    whim.catch_ups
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
    let (mut seed, mut catch_ups) = (0, 0);
    for threads in [1, 2, 5] {
        let context = Context::new(threads).unwrap();
        for form in VectorForm::available() {
            let team = context.team(None).unwrap().with_form(form);
            for (weights, distances) in pairs.repeat(30) {
                seed += 1;
                catch_ups += match distances.size() {
                    4 => search_at_random::<u32>(&team, seed, weights, distances),
                    _ => search_at_random::<u64>(&team, seed, weights, distances),
                };
            }
        }
    }
    assert!(catch_ups > 500, "only {catch_ups} horizons were reached");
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
