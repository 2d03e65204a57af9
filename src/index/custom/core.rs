//! The core of a customizable hierarchy: the rows of its ranks, as a graph that the engine can search.

use super::spread::Write;
use crate::context::Team;
use crate::error::Result;
use crate::graph::{
    Change, Changes, NewWeights, OwnedArray, OwnedCsr, ValidCsr, last_where, sort_arcs,
};
use crate::index::layer::UpwardRows;
use crate::key::Key;
use crate::memory::{self, bytes_of};
use crate::number::{Type, with_type};

pub(super) struct Core {
    /// Each head of a row is two arcs. Its rows are sorted, and it has no weights.
    graph: ValidCsr<'static>,
    /// For each arc, twice its place among the heads, plus its direction.
    sources: Vec<u32>,
    /// The rank of its vertex 0.
    first: usize,
}

impl Core {
    pub(super) fn new(team: &Team, rows: &UpwardRows, first: usize) -> Result<Self> {
        let arcs = 2 * (rows.heads.len() - rows.offsets[first] as usize);
        let [mut tails, mut heads, mut sources] = [Vec::new(), Vec::new(), Vec::new()];
        [&mut tails, &mut heads, &mut sources]
            .into_iter()
            .try_for_each(|it| memory::grow_to(it, arcs))?;
        for rank in first..rows.len() {
            for place in rows.places(rank) {
                let (low, high) = ((rank - first) as u32, rows.heads[place] - first as u32);
                tails.extend([low, high]);
                heads.extend([high, low]);
                sources.extend([2 * place as u32, 2 * place as u32 + 1]);
            }
        }
        let sorted = sort_arcs(team, rows.len() - first, tails, heads, sources)?;
        let graph = OwnedCsr {
            offsets: sorted.offsets.into(),
            targets: sorted.heads.into(),
            weights: OwnedArray::ones(Type::U32, arcs),
            index_base: 0,
            closed_at_max: true,
        };
        Ok(Self { graph: graph.validate(team)?, sources: sorted.values, first })
    }

    /// The core for these `weights` of each direction, which are the bits of a `ty`. It has its entering arcs.
    pub(super) fn with_weights<W: Key>(
        &self,
        team: &Team,
        ty: Type,
        weights: &[Vec<W>; 2],
    ) -> Result<ValidCsr<'static>> {
        let bits = |arc: usize| {
            weights[self.sources[arc] as usize % 2][self.sources[arc] as usize / 2].bits()
        };
        let core = self
            .graph
            .with_own_weights(team, OwnedArray::from_fn(team, ty, self.sources.len(), bits)?)?;
        core.build_entering(team)?;
        Ok(core)
    }

    /// Passes on to `core` those `writes` that are to its rows. After a failure it is as it was.
    pub(super) fn update<'a, W: Key>(
        &self,
        team: &Team,
        core: &mut ValidCsr,
        rows: &UpwardRows,
        writes: impl Iterator<Item = &'a Write<W>>,
    ) -> Result<()> {
        let writes =
            memory::collect(writes.filter(|it| it.slot.rank as usize >= self.first).copied())?;
        if writes.is_empty() {
            return Ok(());
        }
        let change = |(id, Write { slot, .. }): (usize, &Write<W>)| {
            let ends =
                [slot.rank, rows.heads[slot.place as usize]].map(|it| it as usize - self.first);
            let (tail, head) =
                if slot.direction == 0 { (ends[0], ends[1]) } else { (ends[1], ends[0]) };
            Change {
                arc: last_where(self.graph.row(tail), |arc| self.graph.target(arc) <= head),
                id,
            }
        };
        let changes = Changes::new(writes.iter().enumerate().map(change))?;
        let keys = memory::collect(writes.iter().map(|it| it.new.weight()))?;
        let weights =
            with_type!(core.weight_type(), T => bytemuck::cast_slice::<W, T>(&keys).into());
        core.change_weights(team, NewWeights { weights, lent: None, ids: None }, changes)
    }

    /// The memory that a core with weights does not count as its own.
    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.sources)
    }
}
