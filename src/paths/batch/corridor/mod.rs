//! The distances from many sources to one target, in floats.
//!
//! Floats are to be summed from the source, so the distances of a search against the arcs only show the way:
//! which arcs may lie on a shortest path. Those are the target's *corridor*, which is nearly a tree. The labels
//! of all sources go down it together, so each arc is read once, and its weight is added to a vector.

mod components;
mod labels;
mod sweep;

use components::Corridor;
pub(crate) use sweep::Sweep;

use crate::context::Team;
use crate::error::Result;
use crate::graph::{ArcReader, ValidCsr};
use crate::key::Key;
use crate::memory::TryGrow;
use crate::number::Type;
use crate::params::{Method, Statistics};

/// Vertices between two chances to cancel.
const REPORTED: u64 = 1 << 12;

/// One column of a table.
pub(crate) struct Column<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    /// No two are the same.
    pub(crate) sources: &'a [u32],
    pub(crate) target: u32,
    /// From each vertex to the target, summed from the target.
    pub(crate) to_go: &'a [K],
    /// The vertices and merged labels after which it gives up: ties and coarse floats make a corridor wide.
    pub(crate) budget: u64,
}

impl<K: Key> Column<'_, K> {
    /// Calls `found(place in the sources, distance)` for each source that reaches the target, unless it gives up.
    /// No source reaches a negative cycle.
    pub(crate) fn search(
        &self,
        team: &Team,
        sweep: &mut Sweep<K>,
        found: impl Fn(usize, K),
    ) -> Result<Option<Statistics>> {
        let Self { graph, sources, target, to_go, .. } = *self;
        let finite = to_go.iter().map(|&key| float(key).abs()).filter(|it| it.is_finite());
        let (epsilon, greatest) = match K::BITS {
            32 => (f32::EPSILON.into(), f32::MAX.into()),
            _ => (f64::EPSILON, f64::MAX),
        };
        let farthest = finite.fold(0.0, f64::max);
        if farthest > greatest / 4.0 {
            return Ok(None);
        }
        // A path's *excess* is its sum so far plus what is to go, less what was to go at its source. Rounding
        // changes that by at most 2.5 epsilons of `farthest` an arc. So some path ends within the margin, and none
        // that does has an arc whose own excess is twice that.
        let margin = 3.0 * (graph.vertices() + 4) as f64 * epsilon * farthest;
        let (reader, slack, corridor) = (ArcReader::of(graph), 2.0 * margin, &mut sweep.corridor);
        let work = match reader.packed(Type::F64) {
            Some(packed) => self.find(team, corridor, packed, slack, |_, it| f64::from_bits(it)),
            None => self.find(team, corridor, reader, slack, |arc, _| graph.weight(arc).to_f64()),
        }?;
        if !sweep.run(team, sources.len(), self.budget)? {
            return Ok(None);
        }
        let mut within = 0;
        for (place, key) in sweep.labels_at(target) {
            within += usize::from(float(key) - float(to_go[sources[place] as usize]) <= margin);
            found(place, key);
        }
        // Where rounding shortens a cycle, the backward distances may be those of no path.
        let expected = sources.iter().filter(|&&it| float(to_go[it as usize]).is_finite()).count();
        let work = Statistics { arcs_relaxed: work.arcs_relaxed + sweep.merged(), ..work };
        Ok((within == expected).then(|| work.by_one_thread(Method::Backward)))
    }

    /// The arcs whose excess is at most `slack`. `weight` takes an arc and its bits.
    #[inline(always)]
    fn find(
        &self,
        team: &Team,
        corridor: &mut Corridor<K>,
        reader: ArcReader,
        slack: f64,
        weight: impl Fn(usize, u64) -> f64,
    ) -> Result<Statistics> {
        let to_go = |vertex: u32| float(self.to_go[vertex as usize]);
        corridor.find(team, self.graph.vertices(), self.sources, |tail, links| {
            let most = to_go(tail) + slack;
            let ends = tail == self.target || most.is_infinite();
            let row = if ends { 0..0 } else { reader.row(tail as usize) };
            for arc in row.clone() {
                let (head, bits) = reader.arc(arc);
                let weight = weight(arc, bits);
                if to_go(head) + weight <= most && head != tail {
                    links.try_push((head, key(weight)))?;
                }
            }
            Ok(row.len())
        })
    }
}

#[inline(always)]
fn float<K: Key>(key: K) -> f64 {
    match K::BITS {
        32 => f32::from_bits(key.bits() as u32).into(),
        _ => f64::from_bits(key.bits()),
    }
}

#[inline(always)]
fn key<K: Key>(float: f64) -> K {
    K::truncate(if K::BITS == 32 { (float as f32).to_bits().into() } else { float.to_bits() })
}
