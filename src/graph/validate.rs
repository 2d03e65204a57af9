//! Checks a graph once, in parallel. Of several faults of one kind, the first is reported.

use std::ops::Range;

use super::dead_ends::DeadEnds;
use super::{Array, Csr, Profile, ValidCsr};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::Key;
use crate::number::{MAX_VERTICES, Type, Value};

/// Elements in one task.
const GRAIN: usize = 1 << 15;
/// Elements whose extremes are taken together, and that are prefetched together.
const BLOCK: usize = 512;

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
            entering: Default::default(),
            dead_ends: DeadEnds::default(),
            _storage: Vec::new(),
        };
        graph.profile = check_arcs(team, &graph)?;
        graph.note_a_one_way_arc();
        graph.dead_ends = DeadEnds::find(team, &graph)?;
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
            let (mut last, mut any) = (0, false);
            let mut visit =
                |bits| any |= std::mem::replace(&mut last, order.rank(bits)) > order.rank(bits);
            match offsets.element_type().size() {
                4 => offsets
                    .for_each_bits(range.start..range.end + 1, |bits: u32| visit(bits.into())),
                _ => offsets.for_each_bits(range.start..range.end + 1, visit),
            }
            *first = first.or_else(|| any.then(|| range.find(falls))?);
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

    /// The same in the number's own width, of which a register holds more.
    #[inline(always)]
    fn rank_in<T: Key>(self, bits: T) -> T {
        let flipped = if bits > T::truncate(T::MAX.bits() >> 1) {
            self.sign | self.magnitude
        } else {
            self.sign
        };
        T::truncate(bits.bits() ^ T::truncate(flipped).bits())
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
    has_infinite_weight: bool,
    /// The ranks of the least and the greatest finite weight.
    least: u64,
    greatest: u64,
}

fn check_arcs(team: &Team, graph: &ValidCsr) -> Result<Profile> {
    let mut all = Findings {
        bad_target: None,
        bad_weight: None,
        negative_arc: None,
        has_infinite_weight: false,
        least: u64::MAX,
        greatest: 0,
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
    }
    let ty = graph.weight_type();
    let value = |rank| value_of(ty, rank);
    Ok(Profile {
        has_infinite_weight: workers.iter().any(|worker| worker.has_infinite_weight),
        weight_range: (all.least <= all.greatest).then(|| (value(all.least), value(all.greatest))),
        negative_arc: first(|worker| worker.negative_arc),
        ..Profile::sample(graph)?
    })
}

impl Findings {
    /// Looks at each arc only in a block whose extremes show that there is something to find.
    #[inline(always)]
    fn scan(&mut self, graph: &ValidCsr, arcs: Range<usize>) {
        for first in arcs.clone().step_by(BLOCK) {
            let mut block = first..arcs.end.min(first + BLOCK);
            graph.prefetch(first + BLOCK..first + 2 * BLOCK);
            let ids = graph.index_base as i128..(graph.index_base + graph.vertices()) as i128;
            let is_vertex = |target| matches!(target, Value::Integer(id) if ids.contains(&id));
            let (ty, weights) =
                (graph.targets.element_type(), extremes(graph.weights, block.clone()));
            if !extremes(graph.targets, block.clone())
                .iter()
                .all(|&rank| is_vertex(value_of(ty, rank)))
            {
                self.bad_target = self
                    .bad_target
                    .or_else(|| block.clone().find(|&arc| !is_vertex(graph.targets.value(arc))));
            }
            let [least, greatest] =
                weights.map(|rank| value_of(graph.weight_type(), rank).to_f64());
            let is_plain =
                |weight: f64| weight.is_finite() && weight.to_bits() != (-0f64).to_bits();
            if is_plain(least) && is_plain(greatest) {
                (self.least, self.greatest) =
                    (self.least.min(weights[0]), self.greatest.max(weights[1]));
            } else {
                block.clone().for_each(|arc| self.check_weight(graph, arc));
            }
            if self.negative_arc.is_none() && least < 0.0 {
                self.negative_arc = block.find(|&arc| graph.weight(arc).to_f64() < 0.0);
            }
        }
    }

    fn check_weight(&mut self, graph: &ValidCsr, arc: usize) {
        let value = graph.weight(arc).to_f64();
        if value.is_finite() {
            let rank = Order::of(graph.weight_type()).rank(if value == 0.0 {
                0
            } else {
                graph.weights.bits(arc)
            });
            (self.least, self.greatest) = (self.least.min(rank), self.greatest.max(rank));
        } else if value == f64::INFINITY {
            self.has_infinite_weight = true;
        } else {
            self.bad_weight.get_or_insert(arc);
        }
    }
}

fn value_of(ty: Type, rank: u64) -> Value {
    Value::from_bits(ty, Order::of(ty).bits(rank))
}

/// The least and the greatest rank among some elements.
#[inline(always)]
fn extremes(array: Array, indices: Range<usize>) -> [u64; 2] {
    #[inline(always)]
    fn of<T: Key>(array: Array, indices: Range<usize>) -> [u64; 2] {
        let (order, mut least, mut greatest) = (Order::of(array.element_type()), T::MAX, T::ZERO);
        array.for_each_bits(
            indices,
            #[inline(always)]
            |bits: T| {
                let rank = order.rank_in(bits);
                (least, greatest) = (least.min(rank), greatest.max(rank));
            },
        );
        [least.bits(), greatest.bits()]
    }
    if array.element_type().size() == 4 {
        of::<u32>(array, indices)
    } else {
        of::<u64>(array, indices)
    }
}
