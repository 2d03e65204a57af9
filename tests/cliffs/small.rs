//! A small question stays small on a new handle and a new context.

use std::convert::identity;
use std::ops::ControlFlow;

use sssp::{Batch, Context, ErrorKind, Graph, Options, Output, Query};

use crate::allocator::{alone, peak};
use crate::graphs::*;

const VERTICES: u32 = 250_000;

/// Any array of the graph's size has more.
const FEW_BYTES: usize = VERTICES as usize / 8;

#[test]
fn a_small_question_fills_no_array_and_can_be_cancelled() {
    let _alone = alone();
    let arrays = Arrays::new(VERTICES, lattice(VERTICES, &[1, 500], 100), identity);
    type Question<'a> = &'a dyn Fn(&Graph, &Options) -> sssp::Result<()>;
    let questions: [Question; 4] = [
        &|graph, options| graph.route::<i32>(700, 701, options).map(drop),
        &|graph, options| {
            graph.pairs(&[700, 9000, 700], &[701, 9002, 1200], &mut [0; 3], options).map(drop)
        },
        &|graph, options| {
            let table = Query::new(&[700, 701, 702]).targets(&[1200, 1201]).batch(Batch::Auto);
            graph.solve(&table, Output::new().distances(&mut [0; 6]), options).map(drop)
        },
        &|graph, options| {
            let (mut vertices, mut parents, mut count) = ([0; 999], [0; 999], 0);
            let output = Output::new().parents(&mut parents).sparse(&mut vertices, &mut count);
            graph.solve(&Query::new(&[700]).cutoff(150), output, options).map(drop)
        },
    ];
    for (index, question) in questions.into_iter().enumerate() {
        let (graph, context) = (arrays.handle(), Context::new(2).unwrap());
        let options = &Options::new().context(&context);
        let bytes = peak(|| question(&graph, options).unwrap()).1;
        assert!(bytes < FEW_BYTES, "question {index} took {bytes} bytes");
        let stopped = question(&graph, &options.progress(&|_, _| ControlFlow::Break(())));
        assert_eq!(stopped.map_err(|it| it.kind()), Err(ErrorKind::Cancelled), "question {index}");
    }
}

#[test]
fn routes_pay_for_the_entering_arcs_before_they_are_built() {
    let _alone = alone();
    let arrays = Arrays::new(10_000, city(100), identity);
    let (graph, mut spent) = (arrays.handle(), 0.0);
    let mut routes = any(&graph, 200, 1).into_iter().zip(any(&graph, 200, 2));
    let first_two_sided = routes.find(|&(source, target)| {
        let work = graph.route::<i32>(source, target, &Options::new()).unwrap().statistics;
        spent += searches(&graph, &work);
        work.method() == "two-sided search"
    });
    assert!(first_two_sided.is_some() && (5.0..9.0).contains(&spent), "{spent} searches");
}
