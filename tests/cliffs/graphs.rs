//! The graphs, and the questions that are asked of them.

use fastrand::Rng;
use sssp::{Algorithm, Batch, Csr, Graph, Number, Options, Output, Query, Statistics};

pub struct Arrays<W> {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<W>,
}

pub type Arc = (u32, u32, i32);

impl<W: Number> Arrays<W> {
    pub fn new(vertices: u32, mut arcs: Vec<Arc>, weight: impl Fn(i32) -> W) -> Self {
        arcs.sort_by_key(|arc| arc.0);
        let offsets =
            (0..=vertices).map(|tail| arcs.partition_point(|arc| arc.0 < tail) as u32).collect();
        let (targets, weights) = arcs.iter().map(|arc| (arc.1, weight(arc.2))).unzip();
        Self { offsets, targets, weights }
    }

    pub fn csr(&self) -> Csr<'_> {
        Csr::new(&self.offsets, &self.targets).with_weights(&self.weights)
    }

    pub fn handle(&self) -> Graph<'_> {
        Graph::from_csr(&self.csr(), &Options::new()).unwrap()
    }
}

/// So that sums round.
pub fn sevenths(weight: i32) -> f64 {
    f64::from(weight) / 7.0
}

pub fn both_ways(edges: impl Iterator<Item = Arc>) -> Vec<Arc> {
    edges.flat_map(|(one, other, weight)| [(one, other, weight), (other, one, weight)]).collect()
}

/// A lattice in which a step along each axis adds one of `strides` to the id.
pub fn lattice(vertices: u32, strides: &[u32], heaviest: i32) -> Vec<Arc> {
    let mut random = Rng::with_seed(1);
    let ends = strides
        .iter()
        .flat_map(|stride| (*stride..vertices).map(move |head| (head - stride, head)));
    both_ways(ends.map(|(tail, head)| (tail, head, random.i32(1..=heaviest))))
}

/// A square of streets, many of them one-way, so that some pairs are out of reach.
pub fn city(side: u32) -> Vec<Arc> {
    let (mut arcs, mut random) = (lattice(side * side, &[1, side], 100), Rng::with_seed(2));
    arcs.retain(|_| random.u8(..8) < 5);
    arcs
}

/// Low ids are hubs, and the weights vary widely.
pub fn hubs(vertices: u32) -> Vec<Arc> {
    let mut random = Rng::with_seed(3);
    let mut edge = |_| {
        let [tail, head] = [0; 2].map(|_| random.u32(..vertices) >> random.u32(..8));
        (tail, head, random.i32(1..1 << 18))
    };
    both_ways((0..20 * vertices).map(&mut edge))
}

/// An arc from each of so many random points to each other: of the straight line's length, or else of any.
pub fn matrix(points: u32, is_geometric: bool) -> Vec<Arc> {
    let mut random = Rng::with_seed(4);
    let places = Vec::from_iter((0..points).map(|_| (random.f64(), random.f64())));
    let mut arc = |tail: u32, head: u32| {
        let (from, to) = (places[tail as usize], places[head as usize]);
        let length = if is_geometric { (to.0 - from.0).hypot(to.1 - from.1) } else { random.f64() };
        (tail, head, (1e6 * length).ceil() as i32)
    };
    (0..points * points)
        .filter(|it| it / points != it % points)
        .map(|it| arc(it / points, it % points))
        .collect()
}

pub fn any(graph: &Graph, count: usize, seed: u64) -> Vec<u64> {
    let mut random = Rng::with_seed(seed);
    (0..count).map(|_| random.u64(..graph.vertices() as u64)).collect()
}

/// A search of the whole graph is about 1.
pub fn searches(graph: &Graph, work: &Statistics) -> f64 {
    (work.arcs_relaxed + 8 * work.vertices_relaxed) as f64
        / (graph.arcs() + 8 * graph.vertices()) as f64
}

/// Room for the answer to a batch.
pub fn room<W: Number>(graph: &Graph, sources: &[u64], targets: &[u64]) -> Vec<W> {
    vec![
        W::default();
        sources.len() * if targets.is_empty() { graph.vertices() } else { targets.len() }
    ]
}

/// Asserts that some rows of a batch have the bits of plain searches.
pub fn assert_rows<W: Number>(graph: &Graph, sources: &[u64], targets: &[u64], matrix: &[W]) {
    let mut whole = vec![W::default(); graph.vertices()];
    for (source, row) in sources
        .iter()
        .zip(matrix.chunks(matrix.len() / sources.len()))
        .step_by(sources.len().div_ceil(24))
    {
        let query = Query::new(std::slice::from_ref(source)).algorithm(Algorithm::BellmanFord);
        graph.solve(&query, Output::new().distances(&mut whole), &Options::new()).unwrap();
        let picked = Vec::from_iter(targets.iter().map(|&it| whole[it as usize]));
        assert!(row == if targets.is_empty() { &whole } else { &picked }, "from {source}");
    }
}

/// The work of a batch, whose answer it checks.
pub fn batch<W: Number>(
    graph: &Graph,
    sources: &[u64],
    targets: &[u64],
    options: &Options,
) -> Statistics {
    let (mut matrix, query) =
        (room::<W>(graph, sources, targets), Query::new(sources).targets(targets));
    let work = graph
        .solve(&query.batch(Batch::Auto), Output::new().distances(&mut matrix), options)
        .unwrap();
    assert_rows(graph, sources, targets, &matrix);
    work
}

/// The same for a list of pairs.
pub fn list<W: Number>(
    graph: &Graph,
    sources: &[u64],
    targets: &[u64],
    options: &Options,
) -> Statistics {
    let mut distances = vec![W::default(); sources.len()];
    let work = graph.pairs(sources, targets, &mut distances, options).unwrap();
    for at in (0..sources.len()).step_by(sources.len().div_ceil(24)) {
        assert_rows(graph, &sources[at..=at], &targets[at..=at], &distances[at..=at]);
    }
    work
}
