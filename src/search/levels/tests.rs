use fastrand::Rng;

use super::*;
use crate::key::Arithmetic;
use crate::testing::{build, build_with_entering, dijkstra, random_arcs};
use crate::{Context, Graph, Options, Output, Query, Type};

#[test]
fn every_way_through_the_levels_gives_the_distances_and_the_tree_of_dijkstra() {
    let contexts = [Context::new(1).unwrap(), Context::with_share(3, 3), Context::with_share(2, 8)];
    let (mut bottom_up, mut handed_over, mut parallel) = (0, 0, 0);
    for seed in 0..900 {
        let random = &mut Rng::with_seed(seed);
        let (vertices, symmetric) = (random.u32(1..9000) >> random.u32(..6) | 1, random.bool());
        let (mut arcs, weight) =
            (random_arcs(random, vertices, symmetric), [0, 1, 7, 1 << 30][random.usize(..4)]);
        arcs.iter_mut().for_each(|arc| arc.2 = weight);
        let graph = Graph::new(build_with_entering(random, vertices, &arcs, Type::U32));
        let (source, options) = (
            [random.u64(..u64::from(vertices))],
            Options::new().context(&contexts[seed as usize % 3]),
        );
        let solve = |algorithm| {
            let (mut distances, mut parents) =
                (vec![0u32; graph.vertices()], vec![0; graph.vertices()]);
            let output = Output::new().distances(&mut distances).parents(&mut parents);
            let work = graph.solve(&Query::new(&source).algorithm(algorithm), output, &options);
            work.map(|work| ((distances, parents), work)).map_err(|error| error.to_string())
        };
        let (found, expected) = (solve(Algorithm::Auto), solve(Algorithm::Dijkstra));
        assert_eq!(
            found.as_ref().map(|it| &it.0),
            expected.as_ref().map(|it| &it.0),
            "seed {seed}"
        );
        if let Ok(((distances, _), work)) = found {
            // Top-down reads each arc of each vertex that it reaches, but for a last level that
            // would overflow.
            let expanded = arcs.iter().filter(|arc| distances[arc.0 as usize] < u32::MAX - weight);
            let top_down = expanded.count() as u64;
            assert_eq!(
                distances,
                dijkstra(&graph.csr, Arithmetic::new(Type::U32), source[0] as usize)
            );
            // As on a graph whose distances do not fit the cache.
            let (team, mut again) = (&options.team().unwrap(), vec![u32::MAX; graph.vertices()]);
            let mut state =
                SearchState::new(&graph.csr, &mut again, Arithmetic::new(Type::U32), team.form());
            state.is_cached = false;
            if !arcs.is_empty() {
                let sources = &[Entry { vertex: source[0] as u32, key: 0 }];
                search(team, &Search::whole(&state, sources), Settings::default()).unwrap();
                drop(state);
                assert!(again == distances, "seed {seed}");
            }
            let by_levels = work.method() == "breadth-first search";
            bottom_up += u32::from(by_levels && work.arcs_relaxed != top_down);
            handed_over += u32::from(work.method() == "stepping" && !arcs.is_empty());
            parallel += u32::from(by_levels && work.busiest_thread_arcs < work.arcs_relaxed);
        }
    }
    assert!(
        bottom_up > 20 && handed_over > 20 && parallel > 20,
        "{bottom_up} {handed_over} {parallel}"
    );
}

#[test]
fn another_thread_helps_with_a_level() {
    let random = &mut Rng::with_seed(1);
    let arcs = Vec::from_iter((0..40_000).map(|arc| (arc / 8, random.u32(..5000), 1)));
    let (graph, context) = (build(5000, &arcs, Type::U32), Context::with_share(2, 8));
    let helped = (0..100).any(|_| {
        let (team, mut distances) = (&context.team(None).unwrap(), [u32::MAX; 5000]);
        let state =
            SearchState::new(&graph, &mut distances, Arithmetic::new(Type::U32), team.form());
        let search = &Search::whole(&state, &[Entry { vertex: 0, key: 0 }]);
        let mut levels = Levels::new(team, search, Tuning::new(team)).unwrap();
        team.sabotage();
        (0..5).any(|key| levels.advance(team, &state, key, key + 1).is_err())
    });
    assert!(helped);
}
