//! Graphs that are prepared for new weights, against plain graphs of the same weights.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::*;
use crate::index::{Hierarchy, Index, Order, Skeleton, Width, either_width};
use crate::key::Key;

const CLOSED: u64 = u64::MAX;

fn with_weights<'a>(graph: &'a Graph, weights: &'a [u64]) -> Graph<'a> {
    let csr = graph.csr().with_weights(weights).with_closed_at_max();
    Graph::from_csr(&csr, &Options::new()).unwrap()
}

fn weights_of(graph: &Graph) -> Vec<u64> {
    Vec::from_iter((0..graph.arcs()).map(|arc| graph.csr.weights().bits(arc)))
}

/// The weights and the middles of a hierarchy, whatever its width.
fn ways(graph: &Graph) -> (Vec<u64>, Vec<u32>) {
    fn weights<W: Key>(it: &Hierarchy<W>) -> Vec<u64> {
        it.directions()
            .flat_map(|arcs| arcs.weights.iter().copied().map(arcs.widen::<u64>()))
            .collect()
    }
    either_width!(Width, graph.hierarchy().unwrap(), it => (weights(it), it.middles.as_ref().unwrap().ranks.clone()))
}

/// Customizing makes new arrays, so this stays only if an update is made in place.
fn address(graph: &Graph) -> *const u32 {
    either_width!(Width, graph.hierarchy().unwrap(), it => it.middles.as_ref().unwrap().ranks.as_ptr())
}

/// Its order is drawn, and its core is given, so that a tiny graph has all that a large one may.
fn in_any_order(
    random: &mut Rng,
    graph: &Graph,
    contracted: usize,
    options: &Options,
) -> Option<Graph<'static>> {
    let (team, mut ready) = (&options.team().unwrap(), graph.prepare_topology(options).unwrap());
    let mut vertices = Vec::from_iter(0..graph.vertices() as u32);
    random.shuffle(&mut vertices);
    let order = Order { contracted: contracted.min(vertices.len()), vertices };
    let skeleton = Skeleton::restore(team, &graph.csr, order).unwrap()?;
    ready.index = Some(Box::new(Index::for_topology(team, &ready.csr, Some(skeleton)).unwrap()));
    Some(ready)
}

fn lattice(side: u32) -> Graph<'static> {
    Graph::new(build(side * side, &streets(&mut Rng::with_seed(2), side, false), Type::U64))
}

#[test]
fn updates_give_the_answers_and_the_very_shortcuts_of_a_new_graph() {
    let contexts = [1, 3].map(|threads| Context::with_share(threads, 16));
    let (mut in_place, mut anew, mut with_core, mut wide) = (0, 0, 0, 0);
    for seed in 0..240 {
        let (random, options) =
            (&mut Rng::with_seed(seed), &Options::new().context(&contexts[seed as usize % 2]));
        let arcs = random_graph(random, Type::U64);
        let mut weights = weights_of(&arcs);
        let first = with_weights(&arcs, &weights);
        let contracted = random.usize(..2 * first.vertices());
        let drawn =
            (seed % 3 > 0).then(|| in_any_order(random, &first, contracted, options)).flatten();
        let mut ready = drawn.unwrap_or_else(|| first.prepare_topology(options).unwrap());
        with_core +=
            usize::from(ready.preparation().unwrap().core_arcs > 0 && ready.hierarchy().is_some());
        for _ in 0..5 * usize::from(arcs.arcs() > 0 && ready.hierarchy().is_some()) {
            let listed = Vec::from_iter(
                (0..[1, 3, 40][random.usize(..3)]).map(|_| random.u64(..arcs.arcs() as u64)),
            );
            for &arc in &listed {
                let heavy = if seed % 8 == 0 { random.u64(1 << 27..1 << 33) } else { 2000 };
                weights[arc as usize] =
                    [0, 1, 2, random.u64(..1000), heavy, CLOSED][random.usize(..6)];
            }
            let before = address(&ready);
            ready.update_weights(&weights, Some(&listed), options).unwrap();
            *if address(&ready) == before { &mut in_place } else { &mut anew } += 1;
            wide += usize::from(matches!(ready.hierarchy(), Some(Width::Wide(_))));
            assert!(
                ways(&ready) == ways(&ready.with_weights(&weights, options).unwrap()),
                "seed {seed}"
            );
            let plain = with_weights(&arcs, &weights);
            compare_routes(random, &plain, &ready, options);
            [compare::<u32>, compare::<u64>, compare::<f64>][random.usize(..3)](
                random,
                [&plain, &ready],
                options,
            );
        }
    }
    assert!(
        [in_place, anew, with_core, wide].iter().all(|&count| count > 40),
        "{in_place} {anew} {with_core} {wide}"
    );
}

#[test]
fn blocks_of_rows_pass_over_closed_arcs_in_sums_of_either_width() {
    let (arcs, context) = (lattice(30), Context::new(2).unwrap());
    let (options, sources) = (&Options::new().context(&context), Vec::from_iter(0..40));
    let weights = Vec::from_iter(
        weights_of(&arcs)
            .iter()
            .zip(0..)
            .map(|(&it, arc)| if arc % 9 == 0 { CLOSED } else { it + 1 }),
    );
    let plain = with_weights(&arcs, &weights);
    let ready = plain.prepare_topology(options).unwrap();
    fn check<D: Number>(graphs: [&Graph; 2], sources: &[u64], options: &Options) {
        let [(_, expected), (method, found)] = graphs.map(|graph| {
            let (mut rows, mut arcs) = (vec![D::default(); 40 * 900], vec![0; 40 * 900]);
            let output = Output::new().distances(&mut rows).parent_arcs(&mut arcs);
            (
                graph
                    .solve(&Query::new(sources).batch(Batch::Auto), output, options)
                    .unwrap()
                    .method(),
                (rows, arcs),
            )
        });
        assert!(method == "many-source sweep" && found == expected, "{method}");
    }
    check::<u32>([&plain, &ready], &sources, options);
    check::<i64>([&plain, &ready], &sources, options);
}

#[test]
fn a_shortcut_that_overflows_is_not_taken_for_no_path() {
    let path = Vec::from_iter((0..299).map(|tail| (tail, tail + 1, 1)));
    let (arcs, options) = (Graph::new(build(300, &path, Type::U64)), &Options::new());
    for heavy in [1 << 25, 1 << 31, 1 << 57, 1 << 63] {
        let (mut ready, mut weights) = (arcs.prepare_topology(options).unwrap(), vec![1; 299]);
        for arc in 0..299 {
            weights[arc] = heavy;
            ready.update_weights(&weights, Some(&[arc as u64]), options).unwrap();
            let expected = weights
                .iter()
                .try_fold(0u64, |sum, &it| sum.checked_add(it))
                .ok_or(ErrorKind::Overflow);
            assert_eq!(
                ready.route::<u64>(0, 299, options).map(|it| it.distance).map_err(|it| it.kind()),
                expected
            );
        }
        assert_eq!(ready.route::<u64>(299, 0, options).unwrap().distance, u64::MAX);
    }
}

#[test]
fn floats_keep_the_rounding_bound_and_the_bits_of_a_new_graph() {
    let context = Context::with_share(2, 64);
    let options = &Options::new().context(&context);
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let arcs = Graph::new(build(400, &streets(random, 20, seed % 2 == 0), Type::F64));
        let mut weights = Vec::from_iter(weights_of(&arcs).into_iter().map(f64::from_bits));
        let mut ready = arcs.prepare_topology(options).unwrap();
        for _ in 0..30 {
            let arc = random.usize(..weights.len());
            weights[arc] = [-0.0, 0.1, 100.0 * random.f64(), f64::INFINITY][random.usize(..4)];
            ready.update_weights(&weights, Some(&[arc as u64]), options).unwrap();
        }
        // A weight near the end of the type puts all answers in doubt, but only for as long as it stays.
        for weight in [f64::MAX, 1.5] {
            weights[0] = weight;
            ready.update_weights(&weights, Some(&[0]), options).unwrap();
        }
        let plain = arcs.with_weights(&weights, options).unwrap();
        let (new, sources) =
            (plain.prepare_topology(options).unwrap(), [0; 20].map(|_| random.u64(..400)));
        let rows = Query::<f64>::new(&sources).batch(Batch::Auto);
        for (query, len) in
            [(rows, 20 * 400), (rows.targets(&sources), 20 * 20), (Query::new(&sources[..3]), 400)]
        {
            let [exact, found, again] =
                [&plain, &ready, &new].map(|it| answer(it, &query, len, false, options).unwrap().0);
            let is_near = |(found, exact): (&f64, &f64)| {
                found == exact || (found / exact - 1.0).abs() <= 400.0 * f64::EPSILON
            };
            assert!(found == again && found.iter().zip(&exact).all(is_near), "seed {seed}");
        }
    }
}

#[test]
fn the_hierarchy_is_gone_for_as_long_as_a_weight_is_negative() {
    let path = Vec::from_iter((0..299).map(|tail| (tail, tail + 1, 2)));
    let (mut weights, options) = (vec![2; 299], &Options::new());
    let mut ready = Graph::new(build(300, &path, Type::I32)).prepare_topology(options).unwrap();
    for (arc, weight) in [(9, -1), (5, -2), (100, 7), (5, 0), (9, -3), (9, 1), (3, 3)] {
        weights[arc] = weight;
        ready.update_weights(&weights, Some(&[arc as u64]), options).unwrap();
        assert_eq!(ready.hierarchy().is_some(), weights.iter().all(|&it| it >= 0));
        assert_eq!(ready.route::<i32>(0, 299, options).unwrap().distance, weights.iter().sum());
    }
}

#[test]
fn an_update_reads_only_the_weights_that_are_listed() {
    let (arcs, options) = (lattice(20), &Options::new());
    let (mut ready, mut weights) = (arcs.prepare_topology(options).unwrap(), weights_of(&arcs));
    let mut poisoned = vec![0u64; weights.len()];
    (weights[7], poisoned[7]) = (5000, 5000);
    ready.update_weights(&poisoned, Some(&[7]), options).unwrap();
    assert!(ways(&ready) == ways(&ready.with_weights(&weights, options).unwrap()));
}

#[test]
fn a_call_that_is_cancelled_anywhere_leaves_the_graph_as_it_was() {
    let (arcs, context) = (lattice(24), Context::with_share(2, 64));
    let options = Options::new().context(&context);
    let mut ready = in_any_order(&mut Rng::with_seed(4), &arcs, 300, &options).unwrap();
    assert!(ready.preparation().is_some_and(|it| it.core_arcs * it.vertices_contracted > 0));
    let (mut weights, left) = (weights_of(&arcs), Cell::new(0));
    let progress = |_, _| {
        if left.replace(left.get() - 1) > 0 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    };
    let cancellations = |call: &mut dyn FnMut(&Options) -> crate::Result<()>| {
        let succeeds = |&turn: &i32| {
            left.set(turn);
            call(&options.progress(&progress))
                .inspect_err(|it| assert_eq!(it.kind(), ErrorKind::Cancelled))
                .is_ok()
        };
        (0..).find(succeeds).unwrap()
    };
    assert!(cancellations(&mut |options| arcs.prepare_topology(options).map(drop)) > 20);
    for listed in [Some(&[3, 300, 600, 900][..]), None] {
        let (before, old) = (ways(&ready), weights.clone());
        [3, 300, 600, 900].iter().for_each(|&arc| weights[arc] += 5000);
        let mut update = |stopping: &Options| {
            ready.update_weights(&weights, listed, stopping).inspect_err(|_| {
                assert!(ways(&ready) == before && weights_of(&ready) == old);
            })
        };
        assert!(cancellations(&mut update) > 3);
        compare_routes(&mut Rng::with_seed(1), &with_weights(&arcs, &weights), &ready, &options);
    }
}

#[test]
fn the_order_is_the_same_on_any_threads_and_workers_help_to_order_customize_and_update() {
    let graph = lattice(100);
    let [one, many] = [1, 16].map(|threads| Context::with_share(threads, 256));
    let [first, second] =
        [&one, &many].map(|it| graph.prepare_topology(&Options::new().context(it)).unwrap());
    let skeleton = |it: &Graph| it.index.as_ref().unwrap().skeleton().unwrap().clone();
    assert!(skeleton(&first).ranks == skeleton(&second).ranks && ways(&first) == ways(&second));
    // An order by rows would need 100 for each vertex and direction.
    assert!(ways(&first).0.len() < 2 * 10 * graph.vertices(), "{}", ways(&first).0.len());

    let (team, options) = (&many.team(None).unwrap(), &Options::new().context(&many));
    let is_helped = |work: &mut dyn FnMut() -> crate::Result<()>| {
        team.sabotage();
        (0..1000).any(|_| work().is_err_and(|error| error.message().contains("sabotage")))
    };
    let adjacency = crate::index::Adjacency::of(team, &graph.csr).unwrap();
    assert!(is_helped(&mut || Order::find(team, &adjacency).map(drop)));
    assert!(is_helped(&mut || first
        .index
        .as_ref()
        .unwrap()
        .with_weights(team, &graph.csr)
        .map(drop)));
    // The same weight again would change nothing.
    let (mut index, mut weight) = (second.index.unwrap(), 6);
    assert!(is_helped(&mut || {
        weight += 1;
        let weight = |_| crate::number::Value::Integer(weight);
        index.update(team, &graph.csr, &[5, 9000, 20_000], weight).map(drop)
    }));
    let other = first.with_weights(&weights_of(&graph)[..], options).map(|it| skeleton(&it));
    assert!(std::sync::Arc::ptr_eq(&other.unwrap(), &skeleton(&first)));
}

#[test]
fn only_what_has_no_small_separator_stays_in_the_core() {
    let (random, options) = (&mut Rng::with_seed(1), &Options::new());
    let town = streets(random, 120, false);
    let expander =
        Vec::from_iter((0..12_000).map(|arc| (14_400 + arc / 10, 14_400 + random.u32(..1200), 5)));
    let gates = [(77, 14_400, 1), (14_401, 9000, 1)];
    let hub = Vec::from_iter(
        (0..14_400).step_by(7).flat_map(|it| [(14_400, it, 900), (it, 14_400, 900)]),
    );
    for (arcs, core) in [
        ([&town[..], &hub].concat(), 0..1),
        ([&town[..], &expander, &gates].concat(), 1200..1600),
        (Vec::from_iter((0..60_000).map(|arc| (arc / 4, random.u32(..15_600), 5))), 15_600..15_601),
    ] {
        let plain = Graph::new(build(15_600, &arcs, Type::U64));
        let (mut ready, mut weights) =
            (plain.prepare_topology(options).unwrap(), weights_of(&plain));
        let done = ready.preparation().unwrap();
        assert!(core.contains(&done.core_vertices), "{done}");
        let listed = Vec::from_iter((0..12).map(|back| (weights.len() - 1 - 900 * back) as u64));
        listed.iter().for_each(|&arc| weights[arc as usize] = 1);
        ready.update_weights(&weights, Some(&listed), options).unwrap();
        compare_routes(random, &with_weights(&plain, &weights), &ready, options);
    }
}

#[test]
fn rows_with_many_triangles_can_be_cancelled_in_between() {
    let arcs = Vec::from_iter((0..100 * 3000).map(|arc| (arc % 100, 100 + arc / 100, 1)));
    let (graph, context, reports) =
        (Graph::new(build(3100, &arcs, Type::U32)), Context::with_share(1, 1 << 20), Cell::new(0));
    let options = Options::new().context(&context);
    let ready = graph.prepare_topology(&options).unwrap();
    let progress = |_, _| {
        reports.set(reports.get() + 1);
        ControlFlow::Continue(())
    };
    let team = &options.progress(&progress).team().unwrap();
    assert!(ready.index.unwrap().with_weights(team, &graph.csr).unwrap().hierarchy.is_some());
    assert!(reports.get() > 50, "{reports:?}");
}

#[test]
fn a_graph_that_lacks_arcs_is_refused() {
    let (arcs, options) = (lattice(6), &Options::new());
    let csr = arcs.csr().with_weights(&[CLOSED; 200][..arcs.arcs()]).with_closed_at_max();
    let pruned = Graph::from_csr(&csr, options).unwrap().prepare(options).unwrap();
    assert!(pruned.prepare_topology(options).unwrap_err().message().contains("lacks the arcs"));
}
