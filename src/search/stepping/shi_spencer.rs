//! Shi-Spencer: every step extracts the rho nearest vertices, and each of them offers a distance to
//! its own rho nearest, however many arcs away they are.
//!
//! A shortcut is kept as a path and summed arc by arc, so it rounds exactly as that path does.

use crossbeam_utils::CachePadded;

use super::Policy;

use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::labpq::{Entry, Frontier, LabPq, share};
use crate::memory::{self, TryGrow};
use crate::params::{Hop, Shortcuts};
use crate::search::relax::SearchState;

/// Shortcuts in one task.
const GRAIN: usize = 1 << 11;

#[derive(Clone, Default)]
struct Follower<K: Copy> {
    /// The list in hand, after its owner; `None` where a vertex is known to be nearer by another way.
    reached: Vec<Option<Entry<K>>>,
    offers: Vec<Entry<K>>,
}

pub(super) struct ShiSpencer<'a, K: Key> {
    state: &'a SearchState<'a, K>,
    shortcuts: &'a Shortcuts,
    followers: Vec<CachePadded<Follower<K>>>,
    /// The extracted vertices, and then their offers.
    entries: Vec<Entry<K>>,
}

impl<'a, K: Key> ShiSpencer<'a, K> {
    pub(super) fn new(
        team: &Team,
        state: &'a SearchState<K>,
        shortcuts: &'a Shortcuts,
    ) -> Result<Self> {
        let followers = memory::filled(team.workers(), CachePadded::default())?;
        Ok(Self { state, shortcuts, followers, entries: Vec::new() })
    }
}

impl<K: Key> Follower<K> {
    fn follow(&mut self, state: &SearchState<K>, owner: Entry<K>, hops: &[Hop]) -> Result<()> {
        let (graph, arithmetic) = (state.graph(), state.arithmetic());
        self.reached.clear();
        self.reached.try_push(Some(owner))?;
        for hop in hops {
            let mut reached = None;
            // Only the graph's own arcs are followed, so even its wrong list does no harm.
            if let Some(&Some(Entry { vertex, key })) = self.reached.get(hop.from as usize)
                && let Some(arc) = graph.row(vertex as usize).nth(hop.place as usize)
            {
                let (head, key) =
                    (graph.target(arc), arithmetic.add(key, arithmetic.weight(graph.weight(arc))));
                let (entry, known) =
                    (Entry { vertex: head as u32, key }, K::load(&state.distances()[head]));
                reached = (key <= known).then_some(entry);
                if key < known {
                    self.offers.try_push(entry)?;
                }
            }
            self.reached.try_push(reached)?;
        }
        Ok(())
    }
}

impl<K: Key> Policy<K> for ShiSpencer<'_, K> {
    fn threshold(&mut self, team: &Team, queue: &mut dyn LabPq<K>) -> Result<Option<K>> {
        queue.rank(team, self.shortcuts.rho)
    }

    fn shortcuts(&mut self, team: &Team, frontier: &mut Frontier<K>) -> Result<&[Entry<K>]> {
        let Self { state, shortcuts, followers, entries } = self;
        entries.clear();
        frontier.entries().try_for_each(|&entry| entries.try_push(entry))?;
        share(team, followers, entries.len(), GRAIN.div_ceil(shortcuts.rho), |follower, range| {
            entries[range]
                .iter()
                .try_for_each(|&owner| follower.follow(state, owner, shortcuts.of(owner.vertex)))
        })?;
        entries.clear();
        for follower in followers {
            entries.try_extend(&follower.offers)?;
            follower.offers.clear();
        }
        Ok(entries)
    }
}
