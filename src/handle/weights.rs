//! New weights, by the caller's ids of arcs.

use super::{Graph, Origins};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{Array, Change, Changes, NewWeights, OwnedArray, check_weight};
use crate::memory;

impl<'a> Graph<'a> {
    /// A graph on the same arcs. It borrows `weights` if this one borrows its own.
    pub(crate) fn reweighted(&self, team: &Team, weights: Array<'a>) -> Result<Self> {
        self.check_new_weights(weights)?;
        self.with_all(team, weights, Some(weights))
    }

    /// Takes `weights`, which differ from its own at `arcs`, or anywhere. They are `lent` too if they
    /// may be borrowed. After a failure, borrowed weights have to be read again.
    pub(crate) fn update(
        &mut self,
        team: &Team,
        weights: Array,
        lent: Option<Array<'a>>,
        arcs: Option<&[u64]>,
    ) -> Result<()> {
        self.check_new_weights(weights)?;
        let (base, count) = (self.index_base(), self.arcs() as u64);
        let listed = arcs.unwrap_or_default();
        if let Some(index) = listed.iter().position(|id| id.wrapping_sub(base) >= count) {
            let id = listed[index];
            fail!(Argument, "arcs[{index}] is {id}, and the {count} arcs count from {base}");
        }
        if arcs.is_none() || !self.take_changes(team, weights, lent, listed)? {
            *self = self.with_all(team, weights, lent)?;
            self.csr.note_update();
        }
        Ok(())
    }

    fn with_all(&self, team: &Team, weights: Array, lent: Option<Array<'a>>) -> Result<Self> {
        let ids = self.caller_arcs();
        let csr = self.csr.with_weights(team, NewWeights { weights, lent, ids })?;
        let index = self.index.as_ref().map(|index| memory::boxed(index.with_weights(team, &csr)?));
        Ok(Self { csr, origins: self.origins.clone(), index: index.transpose()? })
    }

    /// Takes the weights of the `listed` arcs one by one, unless taking all is better. Says whether it did.
    fn take_changes(
        &mut self,
        team: &Team,
        weights: Array,
        lent: Option<Array<'a>>,
        listed: &[u64],
    ) -> Result<bool> {
        let new = NewWeights { weights, lent, ids: self.origins.as_ref().map(|it| &it.ids) };
        if !self.csr.takes_changes(new, listed.len()) {
            return Ok(false);
        }
        team.report(0, listed.len() as u64)?;
        let ids = listed.iter().map(|id| (id - self.index_base()) as usize);
        if let Some(bad) = ids.clone().filter(|&id| check_weight(weights, id).is_err()).min() {
            check_weight(weights, bad)?;
        }
        let places = self.origins.as_deref().map(Origins::places).transpose()?;
        let changes =
            Changes::new(ids.map(|id| Change { arc: places.map_or(id, |it| it.get(id)), id }))?;
        // The index goes first, since a graph that has one owns its weights, and then cannot fail to take them.
        let weight = |arc| self.csr.weight_after(new, &changes, arc);
        if let Some(index) = &mut self.index
            && !index.update(team, &self.csr, changes.arcs(), weight)?
        {
            return Ok(false);
        }
        self.csr.change_weights(team, new, changes).map(|()| true)
    }

    fn check_new_weights(&self, weights: Array) -> Result<()> {
        if self.is_reduced() && !self.is_for_topology() || self.lacks_arcs() {
            fail!(
                Argument,
                "this graph was prepared for the weights that it had, and may have dropped arcs; for \
                 weights that change, prepare the original with sssp_graph_prepare_topology"
            );
        }
        if weights.len() != self.arcs() {
            fail!(Argument, "there are {} weights for {} arcs", weights.len(), self.arcs());
        }
        let (given, own) = (weights.element_type(), self.weight_type());
        if given != own {
            fail!(Argument, "the weights have type {given}, and those of the graph {own}");
        }
        Ok(())
    }
}

impl Origins {
    fn places(&self) -> Result<&OwnedArray> {
        if let Some(places) = self.places.get() {
            return Ok(places);
        }
        let places = OwnedArray::zeroed(self.ids.view().element_type(), self.arcs)?;
        // SAFETY: no other thread has the array yet.
        (0..self.arcs).for_each(|arc| unsafe { places.write(self.ids.get(arc), arc as u64) });
        Ok(self.places.get_or_init(|| places))
    }
}
