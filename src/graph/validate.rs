//! Checks a graph once, in parallel. Of several faults of one kind, the first is reported.

use std::ops::Range;

use crossbeam_utils::CachePadded;

use super::fingerprint::Fingerprint;
use super::{Array, Csr, MAX_VERTICES, Profile, ValidCsr};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::number::{Type, Value};

/// Elements in one task.
const GRAIN: usize = 1 << 15;
/// Elements decoded at a time; three blocks fit the first-level cache.
const BLOCK: usize = 512;
/// Arcs whose twins are looked for directly.
const TWINS_SOUGHT: usize = 32;

impl<'a> ValidCsr<'a> {
    pub(crate) fn new(team: &Team, csr: &Csr<'a>) -> Result<Self> {
        check_shape(csr)?;
        check_offsets(team, csr)?;
        // The offsets can be trusted from here on, and the rest once `check_arcs` has passed.
        let mut graph = Self {
            offsets: csr.offsets,
            targets: csr.targets,
            weights: csr.weights.unwrap_or(Array::ones(Type::U32, csr.targets.len())),
            index_base: csr.index_base as usize,
            profile: Profile::default(),
            _storage: Vec::new(),
        };
        graph.profile = check_arcs(team, &graph)?;
        Ok(graph)
    }
}

pub(crate) fn check_shape(csr: &Csr) -> Result<()> {
    if csr.index_base > 1 {
        fail!(Argument, "index_base is {}, and must be 0 or 1", csr.index_base);
    }
    for (name, array) in [("offsets", csr.offsets), ("targets", csr.targets)] {
        if array.element_type().is_float() {
            fail!(Argument, "{name} have type {}, and must be integers", array.element_type());
        }
    }
    let Some(vertices) = csr.offsets.len().checked_sub(1) else {
        fail!(Argument, "offsets is empty, and needs one element more than there are vertices");
    };
    if vertices as u64 > MAX_VERTICES {
        fail!(Limit, "the graph has {vertices} vertices, and the most is {MAX_VERTICES}");
    }
    if let Some(weights) = csr.weights.filter(|weights| weights.len() != csr.targets.len()) {
        fail!(Argument, "there are {} weights for {} targets", weights.len(), csr.targets.len());
    }
    Ok(())
}

pub(crate) fn check_offsets(team: &Team, csr: &Csr) -> Result<()> {
    let (offsets, base) = (csr.offsets, csr.index_base);
    let last = offsets.len() - 1;
    if offsets.value(0) != Value::Integer(base.into()) {
        fail!(Graph, "offsets[0] is {}, and must be {base}, the index base", offsets.value(0));
    }
    let order = Order::of(offsets.element_type());
    let falls =
        |index: &usize| order.rank(offsets.bits(index + 1)) < order.rank(offsets.bits(*index));
    let found = team.fold(
        last,
        GRAIN,
        || None,
        |first: &mut Option<usize>, mut range| {
            *first = first.or_else(|| range.find(falls));
            Ok(())
        },
    )?;
    if let Some(index) = found.into_iter().flatten().min() {
        let (next, after, before) = (index + 1, offsets.value(index + 1), offsets.value(index));
        fail!(Graph, "offsets[{next}] is {after}, below offsets[{index}], which is {before}");
    }
    let end = csr.targets.len() as i128 + i128::from(base);
    if offsets.value(last) != Value::Integer(end) {
        let found = offsets.value(last);
        fail!(Graph, "offsets[{last}] is {found}, and must be {end}: the arcs plus the index base");
    }
    Ok(())
}

/// Maps the bits of a number to an unsigned rank that orders as the numbers do.
#[derive(Clone, Copy)]
struct Order {
    sign: u64,
    /// The bits that a negative number has flipped as well: a float's magnitude.
    magnitude: u64,
}

impl Order {
    fn of(ty: Type) -> Self {
        let unsigned = matches!(ty, Type::U32 | Type::U64);
        let sign = if unsigned { 0 } else { 1 << (8 * ty.size() - 1) };
        Self { sign, magnitude: if ty.is_float() { sign - 1 } else { 0 } }
    }

    #[inline(always)]
    fn rank(self, bits: u64) -> u64 {
        bits ^ self.sign ^ if bits & self.sign == 0 { 0 } else { self.magnitude }
    }

    fn bits(self, rank: u64) -> u64 {
        rank ^ self.sign ^ if rank & self.sign == 0 { self.magnitude } else { 0 }
    }
}

/// What one worker has seen. A worker's pieces come in rising order, so its first find is its least.
#[derive(Clone)]
struct Findings {
    bad_target: Option<usize>,
    bad_weight: Option<usize>,
    negative_arc: Option<usize>,
    /// The ranks of the least and the greatest finite weight.
    least: u64,
    greatest: u64,
    /// `None` once the graph is known not to be symmetric.
    fingerprint: Option<Fingerprint>,
}

fn check_arcs(team: &Team, graph: &ValidCsr) -> Result<Profile> {
    let mut all = Findings {
        bad_target: None,
        bad_weight: None,
        negative_arc: None,
        least: u64::MAX,
        greatest: 0,
        fingerprint: (!shows_a_one_way_arc(graph)).then(Fingerprint::new),
    };
    let form = team.form();
    let workers = team.fold(
        graph.arcs(),
        GRAIN,
        || all.clone(),
        |findings, range| {
            form.compiled_for(
                #[inline(always)]
                || findings.scan(graph, range),
            );
            Ok(())
        },
    )?;
    let first = |find: fn(&Findings) -> Option<usize>| workers.iter().filter_map(find).min();
    if let Some(arc) = first(|worker| worker.bad_target) {
        let (target, base, vertices) =
            (graph.targets.value(arc), graph.index_base, graph.vertices());
        fail!(Graph, "targets[{arc}] is {target}, and the {vertices} vertices count from {base}");
    }
    if let Some(arc) = first(|worker| worker.bad_weight) {
        fail!(Weight, "weights[{arc}] is {}; use +infinity for no arc", graph.weight(arc));
    }
    for worker in &workers {
        all.least = all.least.min(worker.least);
        all.greatest = all.greatest.max(worker.greatest);
        if let (Some(all), Some(worker)) = (&mut all.fingerprint, &worker.fingerprint) {
            all.merge(worker);
        }
    }
    let ty = graph.weight_type();
    let value = |rank| Value::from_bits(ty, Order::of(ty).bits(rank));
    Ok(Profile {
        symmetric: all.fingerprint.is_some_and(|fingerprint| fingerprint.is_symmetric()),
        weight_range: (all.least <= all.greatest).then(|| (value(all.least), value(all.greatest))),
        negative_arc: first(|worker| worker.negative_arc),
        ..Profile::sample(graph)?
    })
}

/// Looks for the twins of a few arcs, which spares most directed graphs the fingerprint.
/// The targets are not yet checked.
fn shows_a_one_way_arc(graph: &ValidCsr) -> bool {
    let head = |arc| graph.targets.bits(arc).wrapping_sub(graph.index_base as u64);
    (0..graph.arcs()).step_by(graph.arcs() / TWINS_SOUGHT + 1).any(|arc| {
        head(arc) < graph.vertices() as u64 && {
            let (mut row, tail) = (graph.row(head(arc) as usize), graph.tail(arc) as u64);
            row.len() <= BLOCK && row.all(|twin| head(twin) != tail)
        }
    })
}

impl Findings {
    #[inline(always)]
    fn scan(&mut self, graph: &ValidCsr, arcs: Range<usize>) {
        let [tails, heads, weights] = &mut *CachePadded::new([[0; BLOCK]; 3]);
        let mut tail = graph.tail(arcs.start);
        for first in arcs.clone().step_by(BLOCK) {
            let len = BLOCK.min(arcs.end - first);
            let (tails, heads, weights) =
                (&mut tails[..len], &mut heads[..len], &mut weights[..len]);
            graph.targets.read_bits(first, heads);
            graph.weights.read_bits(first, weights);
            graph.prefetch(first + BLOCK..first + 2 * BLOCK);
            self.check_heads(graph, first, heads);
            self.check_weights(graph.weight_type(), first, weights);
            if let Some(fingerprint) = &mut self.fingerprint {
                read_tails(graph, first, &mut tail, tails);
                fingerprint.add(tails, heads, weights);
            }
        }
    }

    /// Also takes the index base off `heads`.
    #[inline(always)]
    fn check_heads(&mut self, graph: &ValidCsr, first: usize, heads: &mut [u64]) {
        let base = graph.index_base as u64;
        // As bits, a negative I32 is 2^31 or more, which may be below the number of vertices.
        let type_end = if graph.targets.element_type() == Type::I32 { 1 << 31 } else { u64::MAX };
        let end = (graph.vertices() as u64).min(type_end - base);
        let mut greatest = 0;
        for head in heads.iter_mut() {
            *head = head.wrapping_sub(base);
            greatest = greatest.max(*head);
        }
        if greatest >= end {
            let index = heads.iter().position(|&head| head >= end);
            self.bad_target = self.bad_target.or(index.map(|index| first + index));
        }
    }

    /// Also turns -0.0 in `weights` into 0.0, so that equal weights have equal bits.
    #[inline(always)]
    fn check_weights(&mut self, ty: Type, first: usize, weights: &mut [u64]) {
        let order = Order::of(ty);
        let (mut least, mut greatest) = (u64::MAX, 0);
        for &weight in weights.iter() {
            least = least.min(order.rank(weight));
            greatest = greatest.max(order.rank(weight));
        }
        let top = Value::from_bits(ty, order.bits(greatest)).to_f64();
        if least >= order.rank(0) && top.is_finite() {
            (self.least, self.greatest) = (self.least.min(least), self.greatest.max(greatest));
            return;
        }
        for (weight, arc) in weights.iter_mut().zip(first..) {
            let value = Value::from_bits(ty, *weight).to_f64();
            if value == 0.0 {
                *weight = 0;
            }
            if value.is_nan() || value == f64::NEG_INFINITY {
                self.bad_weight.get_or_insert(arc);
            } else if value.is_finite() {
                self.least = self.least.min(order.rank(*weight));
                self.greatest = self.greatest.max(order.rank(*weight));
                self.negative_arc = self.negative_arc.or((value < 0.0).then_some(arc));
            }
        }
    }
}

/// Fills `tails` with the tails of the arcs from `first` on. `tail` is a vertex whose row starts
/// no later than `first`, and is moved on. Marking the starts of rows and carrying them forward
/// needs no branch on a row's length.
#[inline(always)]
fn read_tails(graph: &ValidCsr, first: usize, tail: &mut usize, tails: &mut [u64]) {
    tails.fill(*tail as u64);
    while let Some(slot) = tails.get_mut(graph.first_arc(*tail + 1) - first) {
        *tail += 1;
        *slot = *tail as u64;
    }
    let mut current = 0;
    for slot in tails {
        current = current.max(*slot);
        *slot = current;
    }
}
