//! One pair: search upward from both ends, meet in the core, and unpack the path.

use super::meet::Meeting;
use super::{Ends, Network, farthest};
use crate::context::Team;
use crate::error::Result;
use crate::index::Direction::{Backward, Forward};
use crate::key::Key;
use crate::labpq::Entry;
use crate::memory::TryGrow;
use crate::params::Statistics;

/// A float weight below this share of a path's length may be lost in rounding, so that the path can
/// take a loop of such arcs for free.
const NEGLIGIBLE: f64 = 1e-7;

impl<K: Key> Network<'_, K> {
    /// The distance, or `None` if it cost more than `budget` or a sum may have overflowed.
    pub(super) fn pair(
        &self,
        team: &Team,
        ends: Ends,
        path: Option<&mut Vec<u32>>,
        budget: u64,
        work: &mut Statistics,
    ) -> Result<Option<K>> {
        let (arithmetic, infinity) = (self.arithmetic, self.arithmetic.unreachable());
        work.method = self.method();
        let mut up = self.upward(team, ends.source, Forward, |_| true, work)?;
        let sources = self.split_seeds(&mut up)?;
        // The best meeting below the core: its length, and the entries of both upward searches.
        let (mut best, mut summit, mut ahead) = (infinity, None, &up[..]);
        let meets = |entry: Entry<K>| {
            while let [first, rest @ ..] = ahead
                && first.vertex <= entry.vertex
            {
                let length = arithmetic.add(first.key, entry.key);
                if first.vertex == entry.vertex && length < best {
                    (best, summit) = (length, Some([*first, entry]));
                }
                ahead = rest;
            }
            best > { entry.key }
        };
        let mut down = self.upward(team, ends.target, Backward, meets, work)?;
        let targets = self.split_seeds(&mut down)?;

        let (mut length, mut crossing) = (best, Vec::new());
        if !sources.is_empty() && !targets.is_empty() {
            let (seeds, path) = ([&sources[..], &targets], path.is_some().then_some(&mut crossing));
            let met = self.meet(team, Meeting { seeds, known: best, path, budget }, work)?;
            let Some(met) = met else { return Ok(None) };
            length = met;
        }
        if length == infinity {
            let [out, back] = [(&up, &sources), (&down, &targets)]
                .map(|(below, inside)| farthest(below).max(farthest(inside)));
            return Ok((!self.may_overflow(arithmetic.add(out, back))).then_some(infinity));
        }
        if let Some(path) = path {
            crossing.reverse();
            let seed = |seeds: &[Entry<K>], vertex: Option<&u32>| {
                let seed = seeds.iter().find(|seed| Some(&seed.vertex) == vertex)?;
                Some(Entry { vertex: seed.vertex + self.first(), ..*seed })
            };
            let gates = seed(&sources, crossing.first()).zip(seed(&targets, crossing.last()));
            *path = self.unpack(&up, &down, gates.map(Into::into).or(summit), crossing, length)?;
        }
        Ok(Some(length))
    }

    /// The caller's vertices along a path that rises to the first of `tops`, takes the `crossing`
    /// of the core to the second, and descends.
    fn unpack(
        &self,
        up: &[Entry<K>],
        down: &[Entry<K>],
        tops: Option<[Entry<K>; 2]>,
        crossing: Vec<u32>,
        length: K,
    ) -> Result<Vec<u32>> {
        let Some((hierarchy, [first, last])) = self.hierarchy.zip(tops) else {
            return Ok(crossing);
        };
        let mut ranks = Vec::new();
        hierarchy.descend(Forward, up, first, &mut ranks)?;
        ranks.reverse();
        crossing.iter().skip(1).try_for_each(|vertex| ranks.try_push(vertex + self.first()))?;
        ranks.pop();
        hierarchy.descend(Backward, down, last, &mut ranks)?;
        let negligible = match self.arithmetic.ty().is_float() {
            true => NEGLIGIBLE * self.arithmetic.to_f64(length),
            false => 0.0,
        };
        hierarchy.unpack(&ranks, self.graph.csr.profile().lightest() <= negligible)
    }
}
