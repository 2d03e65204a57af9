//! Checks a graph once, in parallel. Of several faults of one kind, the first is reported.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::extremes::{Order, top_of};
use super::topology::Shape;
use super::{Array, Csr, Metric, OwnedArray, Topology, ValidCsr};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::key::Key;
use crate::number::{MAX_VERTICES, Type, Value};

impl<'a> ValidCsr<'a> {
    pub(crate) fn new(team: &Team, csr: &Csr<'a>) -> Result<Self> {
        Self::keeping(team, csr, None)
    }

    /// The graph keeps the `storage` that its offsets and targets point into.
    pub(crate) fn keeping(
        team: &Team,
        csr: &Csr<'a>,
        storage: Option<[OwnedArray; 2]>,
    ) -> Result<Self> {
        check_shape(csr)?;
        check_offsets(team, csr)?;
        let Csr { offsets, targets, index_base, .. } = *csr;
        let weights = csr.weights.unwrap_or(Array::ones(Type::U32, targets.len()));
        // Relaxed: the end of the pass publishes it.
        let stray = AtomicUsize::new(usize::MAX);
        let metric = Metric::new(
            team,
            weights,
            csr.closed_at_max,
            #[inline(always)]
            |arcs| {
                targets.prefetch(arcs.end..arcs.end + arcs.len());
                if !are_vertices(csr, arcs.clone()) {
                    let first = arcs.clone().find(|&arc| !are_vertices(csr, arc..arc + 1));
                    stray.fetch_min(first.unwrap_or(arcs.start), Ordering::Relaxed);
                }
            },
        )?;
        if let arc @ ..usize::MAX = stray.into_inner() {
            let (target, vertices) = (targets.value(arc), offsets.len() - 1);
            fail!(
                Graph,
                "targets[{arc}] is {target}, and the {vertices} vertices count from {index_base}"
            );
        }
        metric.check()?;
        let (index_base, shape) = (index_base as usize, Default::default());
        let mut topology = Topology { offsets, targets, index_base, shape };
        topology.shape = Shape::find(team, &topology, storage)?.into();
        Ok(Self::of(topology, metric))
    }
}

/// Whether the targets of these arcs, of which there are some, are all vertices.
#[inline(always)]
fn are_vertices(csr: &Csr, arcs: Range<usize>) -> bool {
    /// Counted from 0, a target that is too low wraps round to beyond the type's maximum.
    #[inline(always)]
    fn highest<T: Key>(csr: &Csr, arcs: Range<usize>) -> u64 {
        let (mut highest, base) = (T::ZERO, csr.index_base);
        csr.targets.for_each_bits(
            arcs,
            #[inline(always)]
            |bits: T| highest = highest.max(T::truncate(bits.bits().wrapping_sub(base))),
        );
        highest.bits()
    }
    let ty = csr.targets.element_type();
    let highest =
        if ty.size() == 4 { highest::<u32>(csr, arcs) } else { highest::<u64>(csr, arcs) };
    highest < csr.offsets.len() as u64 - 1 && highest <= top_of(ty) - csr.index_base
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
        STREAM_GRAIN,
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
