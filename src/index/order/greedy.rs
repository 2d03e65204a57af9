//! The order within a small part: always the vertex that has the fewest neighbours left (minimum degree).

use super::Adjacency;
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// The most vertices of a small part.
pub(super) const SMALL: usize = 64;

/// Sorts the `vertices` of a small part of `graph`. Their neighbours outside it count too, as far as there are bits.
pub(super) fn sort(graph: &Adjacency, vertices: &mut [u32]) -> Result<()> {
    let (mut rows, mut named) = ([0u128; SMALL], memory::copy(vertices)?);
    for (row, &vertex) in rows.iter_mut().zip(&*vertices) {
        for &neighbour in graph.row(vertex) {
            let bit = named.iter().position(|&it| it == neighbour).unwrap_or(named.len());
            if bit < u128::BITS as usize {
                *row |= 1 << bit;
                if bit == named.len() {
                    named.try_push(neighbour)?;
                }
            }
        }
    }
    let mut left = memory::collect(0..vertices.len())?;
    for slot in vertices {
        let least = (0..left.len()).min_by_key(|&at| rows[left[at]].count_ones());
        let taken = left.swap_remove(least.unwrap_or(0));
        for &other in &left {
            if rows[taken] >> other & 1 != 0 {
                rows[other] = (rows[other] | rows[taken]) & !(1 << other | 1 << taken);
            }
        }
        *slot = named[taken];
    }
    Ok(())
}
