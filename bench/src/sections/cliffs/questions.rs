//! What is asked of each graph.

use fastrand::Rng;

use super::rival::Rival;
use crate::shapes::Graph;
use crate::textbook::Weight;

/// A whole row is checked at one vertex in this many.
pub const STRIDE: usize = 61;
/// The most sources of "many rows". On a graph of no more vertices, they are all pairs.
const MANY: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A row for each source.
    Rows,
    /// The same, with parents.
    Trees,
    /// The vertices within the cutoff, as a list.
    Balls,
    /// The same, as whole rows of a matrix.
    CutRows,
    /// From each source to the target beside it.
    Pairs,
    Route,
    Table,
}

pub struct Question<W> {
    pub name: &'static str,
    pub kind: Kind,
    pub sources: Vec<u64>,
    pub targets: Vec<u64>,
    pub cutoff: W,
}

/// What an answer is checked by: a sum of bits, for each source.
pub fn digest<W: Weight>(distances: impl Iterator<Item = W>) -> u64 {
    distances.fold(0, |sum, distance| sum.wrapping_add(distance.bits().into()))
}

pub fn all<W: Weight>(graph: &Graph<W>, rival: &Rival<W>, rng: &mut Rng) -> Vec<Question<W>> {
    use Kind::*;
    let vertices = graph.vertices();
    let mut any = |count: usize| Vec::from_iter((0..count).map(|_| rng.u64(..vertices as u64)));
    // One source stands for a whole question, so it is one that reaches far.
    let reaches = any(6).into_iter().chain([0]).map(|it| (it, rival.by_distance(it as u32)));
    let (source, reached) = reaches.rev().max_by_key(|it| it.1.len()).expect("there are seven");
    let nth = |place: usize| reached[place.min(reached.len() - 1)];
    let far = vec![nth(2 * reached.len() / 3).0.into()];
    let step = |tail: u64| graph.row(tail as u32).last().map_or(tail, |arc| arc.0.into());
    let near = any(10_000);
    let nearby = Vec::from_iter(near.iter().map(|&it| step(it)));
    let [few_pairs, many_pairs] = [60, 2000].map(|count| (any(count), any(count)));
    let mut different = |count: usize| {
        let mut all = Vec::from_iter(0..vertices as u64);
        rng.shuffle(&mut all);
        all[..count.min(vertices)].to_vec()
    };
    let ask = |name, kind, sources, targets| Question {
        name,
        kind,
        sources,
        targets,
        cutoff: W::UNREACHABLE,
    };
    let within = |count: usize, name, kind, sources| Question {
        cutoff: nth(count).1,
        ..ask(name, kind, sources, vec![])
    };
    let mut questions = vec![
        ask("a row", Rows, vec![source], vec![]),
        ask("a tree", Trees, vec![source], vec![]),
        ask("a far pair", Pairs, vec![source], far.clone()),
        ask("a far route", Route, vec![source], far),
        ask("a near route", Route, vec![source], vec![nth(1).0.into()]),
        ask("60 pairs", Pairs, few_pairs.0, few_pairs.1),
        ask("2,000 pairs", Pairs, many_pairs.0, many_pairs.1),
        ask("a tall table", Table, different(800), different(4)),
        ask("a wide table", Table, different(4), different(800)),
        ask("a square table", Table, different(256), different(256)),
        ask("64 rows", Rows, different(64), vec![]),
        ask("many rows", Rows, different(MANY), vec![]),
        ask("256 trees", Trees, different(256), vec![]),
    ];
    // With a negative weight, no search can end early.
    if !rival.is_signed() {
        questions.extend([
            ask("10,000 near pairs", Pairs, near, nearby),
            within(vertices / 10, "a ball", Balls, vec![source]),
            within(20, "2,000 small balls", Balls, different(2000)),
            within(20, "100 cut rows", CutRows, different(100)),
        ]);
    }
    questions
}
