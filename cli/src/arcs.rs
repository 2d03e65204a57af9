//! The arcs of a graph that was read from a file, and a census of them.

use std::ops::Range;

use anyhow::{Context, Result};
use sssp::{Array, Graph, Type};

use crate::text::Amount;

/// A vector of `len` copies of `value`, or an error if there is no memory for it.
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).context("out of memory")?;
    items.resize(len, value);
    Ok(items)
}

/// A file's CSR.
pub struct Arcs<'a> {
    /// Where each vertex's arcs start, and then where the last one's end.
    pub offsets: &'a [u64],
    /// The head of each arc.
    pub targets: &'a [u32],
    weights: Option<Array<'a>>,
    /// The integer weight that is no arc, as a saved graph may have one.
    closed: Option<i128>,
}

impl<'a> Arcs<'a> {
    /// The arrays of a graph from [`sssp::io`].
    pub fn of(graph: &'a Graph) -> Self {
        let csr = graph.csr();
        let offsets = csr.offsets.as_slice().expect("a file's offsets are packed u64s");
        let targets = csr.targets.as_slice().expect("a file's targets are packed u32s");
        let closed = csr.closed_at_max.then_some(match graph.weight_type() {
            Type::I32 => i32::MAX.into(),
            Type::U32 => u32::MAX.into(),
            Type::I64 => i64::MAX.into(),
            _ => u64::MAX.into(),
        });
        Self { offsets, targets, weights: csr.weights, closed }
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Whether the file gave weights.
    pub fn weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// The bytes that the arrays take.
    pub fn bytes(&self) -> usize {
        let weight = self.weights.map_or(0, |weights| match weights.element_type() {
            Type::I32 | Type::U32 | Type::F32 => 4,
            _ => 8,
        });
        size_of_val(self.offsets) + size_of_val(self.targets) + weight * self.targets.len()
    }

    /// The arcs that leave `tail`.
    pub fn row(&self, tail: usize) -> Range<usize> {
        self.offsets[tail] as usize..self.offsets[tail + 1] as usize
    }

    /// Each arc's tail, head and weight.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize, Amount)> {
        (0..self.vertices()).flat_map(move |tail| {
            self.row(tail).map(move |arc| (tail, self.targets[arc] as usize, self.weight(arc)))
        })
    }

    /// An arc's weight.
    #[inline]
    pub fn weight(&self, arc: usize) -> Amount {
        let Some(weights) = self.weights else { return Amount::Integer(1) };
        let weight = match weights.element_type() {
            Type::I32 => weights.as_slice::<i32>().map(|all| Amount::Integer(all[arc].into())),
            Type::U32 => weights.as_slice::<u32>().map(|all| Amount::Integer(all[arc].into())),
            Type::I64 => weights.as_slice::<i64>().map(|all| Amount::Integer(all[arc].into())),
            Type::U64 => weights.as_slice::<u64>().map(|all| Amount::Integer(all[arc].into())),
            Type::F32 => weights.as_slice::<f32>().map(|all| Amount::Real(all[arc].into())),
            _ => weights.as_slice::<f64>().map(|all| Amount::Real(all[arc])),
        };
        match weight.expect("a file's weights are packed") {
            Amount::Integer(weight) if Some(weight) == self.closed => Amount::Real(f64::INFINITY),
            weight => weight,
        }
    }

    /// Whether a weight is below zero.
    pub fn has_negative(&self) -> bool {
        // No early exit, so that the loop vectorises.
        fn any<T: sssp::Number>(weights: Array) -> bool {
            let all = weights.as_slice::<T>().unwrap_or_default();
            all.iter().fold(false, |found, weight| found | (*weight < T::default()))
        }
        self.weights.is_some_and(|all| {
            any::<i32>(all) || any::<i64>(all) || any::<f32>(all) || any::<f64>(all)
        })
    }

    /// Counts what is unusual among the arcs, in one pass.
    pub fn census(&self) -> Result<Census> {
        let mut census = Census::default();
        let mut last_tail = filled(self.vertices(), u32::MAX)?;
        for (tail, head, weight) in self.iter() {
            census.loops += usize::from(tail == head);
            let before = std::mem::replace(&mut last_tail[head], tail as u32);
            census.parallel += usize::from(before == tail as u32);
            census.negative += usize::from(weight.to_f64() < 0.0);
            census.zero += usize::from(weight.to_f64() == 0.0);
            let (least, greatest) = census.weights.get_or_insert((weight, weight));
            if weight < *least {
                *least = weight;
            } else if weight > *greatest {
                *greatest = weight;
            }
        }
        let alone = |&vertex: &usize| last_tail[vertex] == u32::MAX && self.row(vertex).is_empty();
        census.isolated = (0..self.vertices()).filter(alone).count();
        Ok(census)
    }
}

/// What [`Arcs::census`] finds.
#[derive(Default)]
pub struct Census {
    /// Vertices with no arc in or out.
    pub isolated: usize,
    /// Arcs from a vertex to itself.
    pub loops: usize,
    /// Arcs with the same ends as an earlier one.
    pub parallel: usize,
    /// Arcs of negative weight.
    pub negative: usize,
    /// Arcs of no weight.
    pub zero: usize,
    /// The least and the greatest weight, if there is an arc.
    pub weights: Option<(Amount, Amount)>,
}
