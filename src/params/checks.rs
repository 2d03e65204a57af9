//! Checks of single arguments, which every kind of call shares.

use std::fmt::Display;

use super::Query;
use crate::error::{Result, fail};
use crate::graph::ValidCsr;
use crate::key::{Arithmetic, Key, key_of};
use crate::number::{Number, Type};

/// The key of -0.0 is that of 0.
pub(crate) fn distance_key<K: Key, D: Number>(distance: D) -> K {
    if distance == D::default() { K::ZERO } else { key_of(distance) }
}

pub(crate) fn is_distance<K: Key, D: Number>(distance: D) -> bool {
    Arithmetic::<K>::new(D::TYPE).value(distance_key(distance)).to_f64() > f64::NEG_INFINITY
}

/// Checks a cutoff, which may be negative only in a `signed` search. The infinity means none.
pub(crate) fn cutoff_key<K: Key, D: Number>(cutoff: Option<D>, signed: bool) -> Result<Option<K>> {
    match cutoff {
        Some(cutoff) if !is_distance::<K, D>(cutoff) => {
            fail!(Argument, "the cutoff is {cutoff}, which is no distance")
        }
        Some(cutoff) if cutoff < D::default() && !signed => {
            fail!(Argument, "the cutoff is {cutoff}, and must be 0 or more")
        }
        cutoff => Ok(cutoff.filter(|&cutoff| cutoff != D::UNREACHABLE).map(distance_key)),
    }
}

pub(crate) fn check_types(weights: Type, distances: Type) -> Result<()> {
    let advice = match (weights, distances) {
        (_, Type::F64) | (Type::F32, Type::F32) => return Ok(()),
        (Type::F32, _) => "F32 or F64",
        (Type::F64, _) => "F64",
        (_, Type::F32) => "an integer type or F64",
        _ => return Ok(()),
    };
    fail!(Argument, "{weights} weights cannot give {distances} distances; use {advice}")
}

/// Checks what can be checked of `potentials` and `nearest_targets` without reading them all.
pub(crate) fn check_extras<D>(graph: &ValidCsr, query: &Query<D>) -> Result<()> {
    if let Some(given) = query.potentials.filter(|given| given.len() != graph.vertices()) {
        fail!(Argument, "there are {} potentials for {} vertices", given.len(), graph.vertices());
    }
    if query.nearest_targets > 0 && query.targets.is_empty() {
        fail!(Argument, "nearest_targets is {}, and there are no targets", query.nearest_targets);
    }
    Ok(())
}

pub(crate) fn check_vertex(graph: &ValidCsr, name: &dyn Display, id: u64) -> Result<()> {
    let (base, count) = (graph.index_base() as u64, graph.vertices() as u64);
    if id.wrapping_sub(base) >= count {
        fail!(Argument, "{name} is {id}, and the {count} vertices count from {base}");
    }
    Ok(())
}

/// Checks some ids, and gives them counted from 0.
pub(crate) fn vertices_of<'a>(
    graph: &ValidCsr,
    name: &str,
    ids: &'a [u64],
) -> Result<impl Iterator<Item = u32> + use<'a>> {
    for (index, &id) in ids.iter().enumerate() {
        match ids.len() {
            1 => check_vertex(graph, &format_args!("the {name}"), id)?,
            _ => check_vertex(graph, &format_args!("{name}s[{index}]"), id)?,
        }
    }
    let base = graph.index_base() as u64;
    Ok(ids.iter().map(move |id| (id - base) as u32))
}
