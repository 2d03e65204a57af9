//! From the list of settled vertices to the caller's arrays.

use super::AStar;
use super::search::{Offer, Scratch};
use super::sums::Sum;
use crate::error::Result;
use crate::key::Key;
use crate::memory;
use crate::params::{Columns, NONE, Sparse};
use crate::search::engine::overflow;

/// What the entries of the columns are about.
pub(crate) enum Entries<'a> {
    /// Each vertex. They are blank at first, and those that are filled in may be listed.
    All(Option<&'a mut Vec<u32>>),
    /// The vertices that have a distance.
    Sparse(Sparse<'a>),
}

impl<K: Key> AStar<'_, K> {
    pub(super) fn write<S: Sum>(
        &self,
        scratch: &mut Scratch<S>,
        columns: &mut Columns<K>,
        entries: &mut Entries,
    ) -> Result<()> {
        self.leave_out(scratch, columns.wanted().ids() > 0)?;
        let (Scratch { settled, is_settled, .. }, arithmetic) = (scratch, self.request.arithmetic);
        let (mut listed, ranks) = match entries {
            Entries::Sparse(sparse) => {
                (Some(sparse.room_for(settled.len())?), Some(is_settled.ranks()?))
            }
            Entries::All(None) => (None, None),
            Entries::All(Some(reached)) => {
                **reached = memory::collect(settled.iter().map(|offer| offer.vertex))?;
                (None, None)
            }
        };
        let entry = |vertex: u32| ranks.as_ref().map_or(vertex as usize, |ranks| ranks.of(vertex));
        let id = |index: usize| (index + self.graph.index_base()) as u64;
        for &Offer { distance, arc, tail, vertex } in &*settled {
            let (at, own) = (entry(vertex), id(vertex as usize));
            if let Some(listed) = &mut listed {
                listed[at] = own;
            }
            if let Some(distances) = &mut columns.distances {
                distances[at] = distance.key(arithmetic.ty());
            }
            if let Some(parents) = &mut columns.parents {
                parents[at] = id(tail as usize);
            }
            if let Some(arcs) = &mut columns.arcs {
                arcs[at] = if tail == vertex { NONE } else { id(self.caller_arc(arc)) };
            }
            if let Some(nearest) = &mut columns.nearest {
                nearest[at] = if tail == vertex { own } else { nearest[entry(tail)] };
            }
        }
        if let Some(order) = &mut columns.order {
            let ids = settled.iter().map(|offer| id(offer.vertex as usize));
            order.iter_mut().zip(ids.chain([NONE])).for_each(|(slot, id)| *slot = id);
        }
        Ok(())
    }

    /// Forgets the vertices beyond the cutoff, and those whose distances do not fit. That is an
    /// overflow if such a one is asked about, or is a parent.
    fn leave_out<S: Sum>(&self, scratch: &mut Scratch<S>, wants_tree: bool) -> Result<()> {
        let (Scratch { settled, is_settled, is_target, .. }, request) = (scratch, self.request);
        let ty = request.arithmetic.ty();
        let cutoff = request.cutoff.map_or(S::UNREACHED, |cutoff| S::read_limit(ty, cutoff.bits()));
        let is_kept = |offer: &Offer<S>| {
            offer.distance <= cutoff && request.arithmetic.fit(offer.distance.value()).is_some()
        };
        if settled.iter().all(is_kept) {
            return Ok(());
        }
        is_settled.clear();
        for offer @ &Offer { distance, tail, vertex, .. } in &*settled {
            let is_asked = request.targets.is_empty() || is_target.contains(vertex);
            if is_kept(offer) {
                is_settled.insert(vertex);
                if wants_tree && !is_settled.contains(tail) {
                    return overflow::report(self.graph, tail as usize, ty);
                }
            } else if is_asked && distance <= cutoff {
                return overflow::report(self.graph, vertex as usize, ty);
            }
        }
        settled.retain(is_kept);
        Ok(())
    }
}
