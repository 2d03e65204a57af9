//! The textbook's answer to each question.

use std::hint::black_box;

use super::questions::{Kind, Question, STRIDE, digest};
use crate::shapes::Graph;
use crate::textbook::{Search, Weight, floyd_warshall, topological_order};
use crate::times::timed;

/// The searches of a question are timed until they have taken this many seconds, and the rest go by those.
const ENOUGH: f64 = 0.05;
const LEAST_SEARCHES: usize = 4;

pub struct Rival<'a, W> {
    graph: &'a Graph<W>,
    weights: Weights,
}

enum Weights {
    Equal,
    Varied,
    Negative,
    /// Negative too. It has the vertices in topological order, and the seconds that sorting them took.
    Acyclic(Vec<u32>, f64),
}

/// Seconds.
#[derive(Clone, Copy)]
pub struct Cost {
    /// For what a second question would find ready: arrays, the arcs turned round, an order.
    pub set_up: f64,
    pub searching: f64,
}

impl<'a, W: Weight> Rival<'a, W> {
    pub fn new(graph: &'a Graph<W>) -> Self {
        let weights = if graph.weights.iter().any(|&weight| weight < W::default()) {
            let (order, seconds) = timed(|| topological_order(graph));
            order.map_or(Weights::Negative, |order| Weights::Acyclic(order, seconds))
        } else if graph.weights.iter().all(|&weight| weight == graph.weights[0]) {
            Weights::Equal
        } else {
            Weights::Varied
        };
        Self { graph, weights }
    }

    pub fn is_signed(&self) -> bool {
        matches!(self.weights, Weights::Negative | Weights::Acyclic(..))
    }

    /// The vertices that `source` reaches, with their distances, nearest first.
    pub fn by_distance(&self, source: u32) -> Vec<(u32, W)> {
        let mut search = Search::new(self.graph.vertices(), false);
        self.search(&mut search, source, W::UNREACHABLE, |_| false);
        let entry = |&vertex: &u32| (vertex, search.distances[vertex as usize]);
        let mut reached = Vec::from_iter(search.touched.iter().map(entry));
        reached.sort_by(|left, right| left.1.partial_cmp(&right.1).expect("none is NaN"));
        reached
    }

    fn search(&self, search: &mut Search<W>, from: u32, cutoff: W, end: impl FnMut(u32) -> bool) {
        match &self.weights {
            Weights::Equal => search.breadth_first(self.graph, from, cutoff, end),
            Weights::Varied => search.dijkstra(self.graph, from, cutoff, end),
            Weights::Negative => search.bellman_ford(self.graph, &[from]),
            Weights::Acyclic(order, _) => search.in_order(self.graph, order, &[from]),
        }
    }

    /// A search from each source, which ends at its last target. Returns the digests of those that it made.
    pub fn forward(&self, question: &Question<W>, matrix: &mut [W]) -> (Cost, Vec<u64>) {
        let Question { kind, ref sources, ref targets, cutoff, .. } = *question;
        let (vertices, tree) = (self.graph.vertices(), matches!(kind, Kind::Trees | Kind::Route));
        let ((mut search, mut is_target), mut set_up) =
            timed(|| (Search::new(vertices, tree), vec![false; vertices]));
        if let Weights::Acyclic(_, sorting) = self.weights {
            set_up += sorting;
        }
        let (start, mut digests) = (std::time::Instant::now(), Vec::new());
        for (index, &source) in sources.iter().enumerate() {
            let wanted = if kind == Kind::Pairs { &targets[index..=index] } else { targets };
            let mut mark = |&&it: &&u64| !std::mem::replace(&mut is_target[it as usize], true);
            let mut left = wanted.iter().filter(&mut mark).count();
            if matches!(kind, Kind::Rows | Kind::Trees) {
                search.clear();
            }
            self.search(&mut search, source as u32, cutoff, |vertex| {
                !wanted.is_empty() && is_target[vertex as usize] && {
                    left -= 1;
                    left == 0
                }
            });
            wanted.iter().for_each(|&it| is_target[it as usize] = false);
            let Search { distances, touched, .. } = &search;
            if kind == Kind::Route && distances[targets[0] as usize] != W::UNREACHABLE {
                let back = |&it: &u64| (it != source).then(|| search.parents[it as usize].into());
                black_box(Vec::from_iter(std::iter::successors(Some(targets[0]), back)));
            }
            if kind == Kind::CutRows {
                black_box(&mut matrix[index * vertices..][..vertices]).copy_from_slice(distances);
            }
            digests.push(match kind {
                Kind::CutRows => 0,
                Kind::Balls => digest(touched.iter().map(|&it| distances[it as usize])),
                _ if wanted.is_empty() => digest(distances.iter().step_by(STRIDE).copied()),
                _ => digest(wanted.iter().map(|&it| distances[it as usize])),
            });
            if index >= LEAST_SEARCHES
                && index.is_power_of_two()
                && start.elapsed().as_secs_f64() > ENOUGH
            {
                break;
            }
        }
        if kind == Kind::CutRows {
            // Whoever gets a matrix reads it once it is whole.
            let rows = digests.iter_mut().zip(matrix.chunks(vertices));
            rows.for_each(|(sum, row)| *sum = digest(row.iter().step_by(STRIDE).copied()));
        }
        let share = digests.len() as f64 / sources.len() as f64;
        (Cost { set_up, searching: start.elapsed().as_secs_f64() / share }, digests)
    }

    /// What the other methods that suit the question cost. Their floats may round otherwise.
    pub fn others(&self, question: &Question<W>, matrix: &mut [W]) -> Vec<Cost> {
        let Question { kind, sources, targets, .. } = question;
        let (graph, vertices, mut costs) = (self.graph, self.graph.vertices(), Vec::new());
        if *kind == Kind::Table && targets.len() < sources.len() {
            let (turned, seconds) = timed(|| graph.transposed());
            let (sources, targets) = (targets.clone(), sources.clone());
            let cost =
                Rival::new(&turned).forward(&Question { sources, targets, ..*question }, matrix).0;
            costs.push(Cost { set_up: cost.set_up + seconds, ..cost });
        }
        if graph.targets.len() == vertices * (vertices - 1)
            && sources.len() >= vertices / 4
            && ![Kind::Trees, Kind::Balls].contains(kind)
        {
            costs.push(Cost { set_up: 0.0, searching: timed(|| floyd_warshall(graph)).1 });
        }
        if matches!(self.weights, Weights::Negative) && sources.len() > 1 {
            let (reweighted, seconds) = timed(|| self.reweighted());
            let cost = Rival::new(&reweighted).forward(question, matrix).0;
            costs.push(Cost { searching: cost.searching + seconds, ..cost });
        }
        costs
    }

    /// Johnson's weights.
    fn reweighted(&self) -> Graph<W> {
        let mut search = Search::new(self.graph.vertices(), false);
        search.bellman_ford(self.graph, &Vec::from_iter(0..self.graph.vertices() as u32));
        self.graph.weighted(|tail, head, weight| {
            let reduced = weight + search.distances[tail] - search.distances[head];
            if reduced > W::default() { reduced } else { W::default() }
        })
    }
}
