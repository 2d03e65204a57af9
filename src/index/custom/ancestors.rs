//! The upward search of a customizable hierarchy. All that it can reach are the start's ancestors in the tree, so it
//! walks up those, with no queue.
//!
//! The ancestors that have a label are always among the heads of the present row. So the labels lie in the order of
//! that row, which is relaxed as whole vectors. They move only where a row has heads that the one before lacked.

use crate::error::Result;
use crate::index::layer::UpwardArcs;
use crate::key::{Key, add_keys};
use crate::labpq::Entry;
use crate::prefetch::prefetch;

/// The labels that are lowered at once.
pub(in crate::index) const LANES: usize = 16;

impl<W: Key> UpwardArcs<W> {
    /// Gives `visit` each ancestor of `start` with its label, up to the first that are not `contracted`. It says
    /// whether to relax that one. `labels` has [`LANES`] more than the longest row. Returns how many arcs were relaxed.
    #[inline(always)]
    pub(in crate::index) fn walk_up<K: Key, const FLOAT: bool>(
        &self,
        start: Entry<K>,
        contracted: usize,
        labels: &mut [K],
        mut visit: impl FnMut(Entry<K>) -> Result<bool>,
    ) -> Result<usize> {
        let (rows, widen, end) = (&*self.rows, self.widen::<K>(), labels.len());
        // The last labels are those of the vertices that are ahead.
        let (mut ahead, mut arcs) = (&[start.vertex][..], 0);
        labels[end - 1] = start.key;
        while let Some((&vertex, rest)) = ahead.split_first() {
            let key = labels[end - ahead.len()];
            let relaxes = visit(Entry { vertex, key })?;
            if vertex as usize >= contracted {
                ahead = rest;
                continue;
            }
            let places = rows.places(vertex as usize);
            ahead = &rows.heads[places.clone()];
            if let [_, next, later, ..] = *ahead {
                let first = rows.offsets[next as usize] as usize;
                prefetch(rows.heads.as_ptr().wrapping_add(first));
                prefetch(self.weights.as_ptr().wrapping_add(first));
                prefetch(rows.offsets.as_ptr().wrapping_add(later as usize));
            }
            spread(&mut labels[end - ahead.len()..], rest, ahead);
            if relaxes {
                // A vector may start before the row, where no label is in use.
                let len = ahead.len().next_multiple_of(LANES).min(places.end);
                let (odd, vectors) = labels[end - len..].as_rchunks_mut::<LANES>();
                let (odd_weights, weights) =
                    self.weights[places.end - len..places.end].as_rchunks::<LANES>();
                let lower = |label: K, weight: W| label.min(add_keys(key, widen(weight), FLOAT));
                odd.iter_mut()
                    .zip(odd_weights)
                    .for_each(|(label, &weight)| *label = lower(*label, weight));
                for (vector, weights) in vectors.iter_mut().zip(weights) {
                    *vector = std::array::from_fn(|lane| lower(vector[lane], weights[lane]));
                }
                arcs += ahead.len();
            }
        }
        Ok(arcs)
    }
}

/// The last `labels` are those of `some` heads. Moves each to its place among `all`, and gives the others none.
#[inline(always)]
fn spread<K: Key>(labels: &mut [K], some: &[u32], all: &[u32]) {
    let (mut missing, mut at) = (all.len() - some.len(), 0);
    while missing > 0 {
        let from = at + missing;
        let is_known = some.get(from + some.len() - all.len()) == Some(&all[at]);
        labels[at] =
            std::hint::select_unpredictable(is_known, labels[from.min(all.len() - 1)], K::MAX);
        (missing, at) = (missing - usize::from(!is_known), at + 1);
    }
}
