//! Which shortcuts an order needs, whatever the weights: contracting a vertex joins all its higher neighbours.
//!
//! The lowest of those is the vertex's *parent* in the *elimination tree*. It inherits the others, so each row holds
//! only ancestors.

use super::schedule::SUBTREE;
use crate::context::Team;
use crate::error::Result;
use crate::index::inverse;
use crate::index::layer::UpwardRows;
use crate::index::order::{Adjacency, Order};
use crate::memory::{self, TryGrow};

/// Vertices between two chances to cancel.
const GRAIN: usize = 1 << 10;
/// A layer is sorted by degree within *tiles*: small subtrees that together have about this many vertices. With more,
/// a sweep's loops keep one length for longer. With fewer, a task of customizing has more of its cache lines to itself.
const TILE: u32 = 1 << 10;
const NONE: u32 = u32::MAX;

impl Order {
    /// The higher neighbours of each rank, sorted, unless they are more than `most` in all. That is below 2^31.
    pub(super) fn fill(
        &self,
        team: &Team,
        graph: &Adjacency,
        most: usize,
    ) -> Result<Option<UpwardRows>> {
        let (ranks, len) = (inverse(&self.vertices)?, self.vertices.len());
        let mut rows = UpwardRows { offsets: memory::zeroed(len + 1)?, heads: Vec::new() };
        // For each rank, a linked list of the rows that it inherits; and the last row that has listed it.
        let (mut firsts, mut heirs) = (memory::filled(len, NONE)?, Vec::<(u32, u32)>::new());
        let (mut listed_by, mut row) = (memory::filled(len, NONE)?, Vec::new());
        for (&vertex, rank) in self.vertices.iter().zip(0u32..) {
            if (rank as usize).is_multiple_of(GRAIN) {
                team.report(0, 0)?;
            }
            let mut list = |head: u32| {
                let is_new =
                    head > rank && std::mem::replace(&mut listed_by[head as usize], rank) != rank;
                if is_new { row.try_push(head) } else { Ok(()) }
            };
            let mut next = firsts[rank as usize];
            while let Some(&(lower, after)) = heirs.get(next as usize) {
                rows.heads(lower as usize).iter().try_for_each(|&head| list(head))?;
                next = after;
            }
            graph.row(vertex).iter().try_for_each(|&it| list(ranks[it as usize]))?;
            if rows.heads.len() + row.len() > most {
                return Ok(None);
            }
            row.sort_unstable();
            // A parent in the core passes nothing on, so there each head inherits for itself.
            let inheriting = match row.first() {
                _ if rank as usize >= self.contracted => 0,
                Some(&parent) if (parent as usize) < self.contracted => 1,
                _ => row.len(),
            };
            for &head in &row[..inheriting] {
                let after = std::mem::replace(&mut firsts[head as usize], heirs.len() as u32);
                heirs.try_push((rank, after))?;
            }
            rows.heads.try_extend(&row)?;
            rows.offsets[rank as usize + 1] = rows.heads.len() as u32;
            row.clear();
        }
        memory::shrink_to(&mut rows.heads, 0);
        Ok(Some(rows))
    }

    /// Sorts the contracted vertices into layers by their height in the tree. That changes no shortcut, since each
    /// still comes before its ancestors. `rows` are those of this order.
    pub(super) fn sort_into_layers(&mut self, rows: &UpwardRows) -> Result<()> {
        let len = self.contracted;
        // The core is one root, above all.
        let parent = |rank: usize| rows.parent(rank).unwrap_or(len).min(len);
        let (mut heights, mut sizes) =
            (memory::filled(len + 1, 0u32)?, memory::filled(len + 1, 1u32)?);
        for rank in 0..len {
            heights[parent(rank)] = heights[parent(rank)].max(heights[rank] + 1);
            sizes[parent(rank)] += sizes[rank];
        }
        // From the top down, each subtree gets a range of places, and its top the first of those.
        let (mut next, mut tiles) = (memory::filled(len + 1, 0)?, memory::filled(len, 0)?);
        let mut keys = memory::with_capacity(len)?;
        for rank in (0..len).rev() {
            let (parent, place) = (parent(rank), next[parent(rank)]);
            (next[parent], next[rank]) = (place + sizes[rank], place + 1);
            let is_inside = parent < len && sizes[parent] as usize <= SUBTREE;
            tiles[rank] = if is_inside { tiles[parent] } else { place / TILE };
            let key = [heights[rank], tiles[rank], rows.places(rank).len() as u32, place];
            keys.push((
                key.iter().fold(0, |key, &part| key << 32 | u128::from(part)),
                self.vertices[rank],
            ));
        }
        keys.sort_unstable_by_key(|it| it.0);
        self.vertices.iter_mut().zip(keys).for_each(|(vertex, it)| *vertex = it.1);
        Ok(())
    }
}
