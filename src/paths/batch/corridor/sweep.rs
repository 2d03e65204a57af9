//! Takes the labels of all sources through a corridor, in topological order.

use super::REPORTED;
use super::components::Corridor;
use super::labels::{Labels, Store};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory::TryGrow;

/// Its memory serves one corridor after another.
pub(crate) struct Sweep<K> {
    pub(super) corridor: Corridor<K>,
    store: Store<K>,
    /// What has come to each node, and has not gone on.
    inboxes: Vec<Option<Labels<K>>>,
    /// The least that each member of the component in hand has passed on.
    passed: Vec<Option<Labels<K>>>,
}

impl<K: Key> Sweep<K> {
    pub(crate) fn new(team: &Team) -> Self {
        let (corridor, inboxes, passed) = Default::default();
        Self { corridor, store: Store::new(team.form()), inboxes, passed }
    }

    /// Says whether it ended within the budget.
    pub(super) fn run(&mut self, team: &Team, sources: usize, budget: u64) -> Result<bool> {
        let (Self { corridor, store, inboxes, passed }, mut visits) = (self, 0u64);
        store.reset(sources)?;
        blank(store, inboxes, corridor.len())?;
        for members in corridor.components() {
            for &node in members {
                if let Some(source) = corridor.source(node) {
                    store.start(&mut inboxes[node as usize], source)?;
                }
            }
            let mut visit = |store: &mut Store<K>, inboxes: &mut [_], node: u32| {
                visits += 1;
                if visits.is_multiple_of(REPORTED) {
                    team.report(0, 0)?;
                }
                pass_on(store, inboxes, node, corridor.links(node))?;
                Result::Ok(visits + store.merged <= budget)
            };
            if let &[node] = members {
                if !visit(store, inboxes, node)? {
                    return Ok(false);
                }
                continue;
            }
            // On cycles a label goes on only if it beats what its vertex has passed on before.
            blank(store, passed, members.len())?;
            while members.iter().any(|&node| inboxes[node as usize].is_some()) {
                for place in (0..members.len()).rev().chain(0..members.len()) {
                    store.keep_better(&mut inboxes[members[place] as usize], &mut passed[place])?;
                    if !visit(store, inboxes, members[place])? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// How many labels were copied or compared.
    pub(super) fn merged(&self) -> u64 {
        self.store.merged
    }

    /// Of a vertex that has no arc: each place among the sources, with its label.
    pub(super) fn labels_at(&mut self, vertex: u32) -> impl Iterator<Item = (usize, K)> {
        let labels =
            self.corridor.node_of(vertex).and_then(|it| self.inboxes[it as usize].as_mut());
        labels.into_iter().flat_map(|labels| self.store.read(labels))
    }
}

/// Makes a list of so many that have no labels.
fn blank<K: Key>(
    store: &mut Store<K>,
    list: &mut Vec<Option<Labels<K>>>,
    len: usize,
) -> Result<()> {
    list.drain(..).flatten().try_for_each(|labels| store.recycle(labels))?;
    list.try_grow(len)?;
    list.resize_with(len, || None);
    Ok(())
}

/// Labels stay at a node that has no links, as the target has none.
#[inline(always)]
fn pass_on<K: Key>(
    store: &mut Store<K>,
    inboxes: &mut [Option<Labels<K>>],
    node: u32,
    links: &[(u32, K)],
) -> Result<()> {
    let Some((&(head, weight), others)) = links.split_last() else { return Ok(()) };
    let Some(mut labels) = inboxes[node as usize].take() else { return Ok(()) };
    for &(head, weight) in others {
        let copy = store.fork(&mut labels)?;
        store.send(copy, weight, &mut inboxes[head as usize])?;
    }
    store.send(labels, weight, &mut inboxes[head as usize])
}
