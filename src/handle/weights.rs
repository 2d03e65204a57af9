//! New weights, by the caller's ids of arcs.

use super::{Graph, Origins};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{Array, Change, NewWeights, OwnedArray, check_weight};
use crate::memory;

impl<'a> Graph<'a> {
    /// A graph on the same arcs. It borrows `weights` if this one borrows its own.
    pub(crate) fn reweighted(&self, team: &Team, weights: Array<'a>) -> Result<Self> {
        self.check_new_weights(weights)?;
        let ids = self.origins.as_ref().map(|origins| &origins.ids);
        let csr = self.csr.with_weights(team, NewWeights { weights, lent: Some(weights), ids })?;
        Ok(Self { csr, origins: self.origins.clone(), index: None })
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
        let new = NewWeights { weights, lent, ids: self.origins.as_ref().map(|it| &it.ids) };
        if arcs.is_none() || !self.csr.takes_changes(new, listed.len()) {
            return self.csr.replace_weights(team, new);
        }
        team.report(0, listed.len() as u64)?;
        let ids = listed.iter().map(|id| (id - base) as usize);
        if let Some(bad) = ids.clone().filter(|&id| check_weight(weights, id).is_err()).min() {
            return check_weight(weights, bad);
        }
        let places = self.origins.as_deref().map(Origins::places).transpose()?;
        let change = |id| Change { arc: places.map_or(id, |places| places.get(id)), id };
        self.csr.change_weights(team, new, &memory::collect(ids.map(change))?)
    }

    fn check_new_weights(&self, weights: Array) -> Result<()> {
        if self.index.is_some() || self.lacks_arcs() {
            fail!(
                Argument,
                "this graph was prepared for the weights that it had, and may have dropped arcs; change \
                 those of the original and prepare it again (only a graph from \
                 sssp_graph_prepare_topology, in a release that has it, takes new weights)"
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
