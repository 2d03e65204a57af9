//! From the list of settled vertices to the caller's arrays.

use super::AStar;
use super::search::{Offer, Scratch};
use super::sums::Sum;
use crate::error::Result;
use crate::key::Key;
use crate::memory::{TryGrow, at_least};
use crate::number::Type;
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
        let Scratch { settled, is_settled, places, .. } = scratch;
        let id = |index: usize| (index + self.graph.index_base()) as u64;
        let rank = matches!(entries, Entries::Sparse(_)).then(|| is_settled.ranks()).transpose()?;
        let place = |vertex: u32| rank.as_ref().map_or(vertex, |rank| rank(vertex));
        let places = at_least(places, settled.len(), 0)?;
        for (slot, offer) in places.iter_mut().zip(&*settled) {
            *slot = place(offer.vertex);
        }
        let placed = || places.iter().map(|&place| place as usize).zip(&*settled);
        match entries {
            Entries::Sparse(sparse) => {
                let listed = sparse.room_for(settled.len())?;
                placed().for_each(|(at, offer)| listed[at] = id(offer.vertex as usize));
            }
            Entries::All(Some(reached)) => reached.try_extend(places)?,
            Entries::All(None) => {}
        }
        if let Some(distances) = &mut columns.distances {
            let ty = self.request.arithmetic.ty();
            placed().for_each(|(at, offer)| distances[at] = offer.distance.key(ty));
        }
        if let Some(parents) = &mut columns.parents {
            placed().for_each(|(at, offer)| parents[at] = id(offer.tail as usize));
        }
        if let Some(arcs) = &mut columns.arcs {
            for (at, &Offer { arc, tail, vertex, .. }) in placed() {
                arcs[at] = if tail == vertex { NONE } else { id(self.caller_arc(arc)) };
            }
        }
        if let Some(nearest) = &mut columns.nearest {
            for (at, &Offer { tail, vertex, .. }) in placed() {
                nearest[at] =
                    if tail == vertex { id(tail as usize) } else { nearest[place(tail) as usize] };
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
        let cutoff = self.cutoff();
        let is_kept =
            |distance: S| distance <= cutoff && request.arithmetic.fit(distance.value()).is_some();
        // Sums that are small fit the type that they are made in.
        if (ty == Type::I64 && size_of::<S>() == 8 && request.cutoff.is_none())
            || settled.iter().all(|offer| is_kept(offer.distance))
        {
            return Ok(());
        }
        is_settled.clear();
        for &Offer { distance, tail, vertex, .. } in &*settled {
            let is_asked = request.targets.is_empty() || is_target.contains(vertex);
            if is_kept(distance) {
                is_settled.insert(vertex);
                if wants_tree && !is_settled.contains(tail) {
                    return overflow::report(self.graph, tail as usize, ty);
                }
            } else if is_asked && distance <= cutoff {
                return overflow::report(self.graph, vertex as usize, ty);
            }
        }
        settled.retain(|offer| is_kept(offer.distance));
        Ok(())
    }
}
