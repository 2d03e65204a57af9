//! The tournament tree: the paper's Algorithm 2.
//!
//! An update only marks the path above its leaf. The next reader brings the marked nodes up to date
//! (Sync), and Extract enters only the subtrees whose least key passes (ExtractFrom). Either visits
//! the ancestors of a batch of b among n ids, which number O(b log(n/b)).
//!
//! A leaf is a word of 32 ids, whose keys share a cache line or a few. That replaces the five lowest
//! levels, and takes the tree to under two bytes an id.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use super::concurrent::{Marks, Members, ids};
use super::records::Records;
use super::share;
use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};

const ROOT: usize = 1;
/// Subtrees that a walk must have entered before it is shared among workers; a narrower one would
/// not repay the round.
const LEAST_SUBTREES: usize = 128;
/// Subtrees for each worker. More balance the workers better, and lengthen the serial top of the walk.
const SUBTREES_PER_LANE: usize = 8;

/// What a subtree's members come to. Relaxed: one worker writes a node, and the end of its round
/// orders that before any other worker's read.
#[derive(Default)]
struct Node {
    count: AtomicU32,
    /// The least key and the least key + value, which mean nothing if there is no member.
    key: AtomicU64,
    sum: AtomicU64,
}

impl Node {
    #[inline(always)]
    fn get(&self) -> (u32, u64, u64) {
        match self.count.load(Relaxed) {
            0 => (0, u64::MAX, u64::MAX),
            count => (count, self.key.load(Relaxed), self.sum.load(Relaxed)),
        }
    }
}

pub(super) struct Tree {
    members: Members,
    /// The children of node `i` are `2i` and `2i + 1`, and the second half are the leaves.
    nodes: Vec<Node>,
    renewed: Marks,
    /// The top of the walk in hand, kept for its memory.
    top: Vec<usize>,
    #[cfg(test)]
    pub(super) visits: AtomicU64,
}

impl Tree {
    pub(super) fn new(universe: usize) -> Result<Self> {
        let members = Members::new(universe)?;
        let nodes = memory::collect((0..2 * members.words()).map(|_| Node::default()))?;
        Ok(Self {
            renewed: Marks::new(nodes.len())?,
            members,
            nodes,
            top: Vec::new(),
            #[cfg(test)]
            visits: AtomicU64::new(0),
        })
    }

    pub(super) fn members(&self) -> &Members {
        &self.members
    }

    #[inline]
    pub(super) fn update(&self, id: u32) {
        self.members.insert(id);
        self.mark(Members::place(id).0);
    }

    pub(super) fn remove(&mut self, id: u32) {
        let (word, bit) = Members::place(id);
        self.members.remove(word, bit);
        self.mark(word);
    }

    #[inline(always)]
    fn mark(&self, word: usize) {
        self.count_visits(self.renewed.mark(self.members.words() + word));
    }

    #[inline(always)]
    fn count_visits(&self, _nodes: usize) {
        #[cfg(test)]
        self.visits.fetch_add(_nodes as u64, Relaxed);
    }

    /// The paper's Sync. Every method below needs it first.
    pub(super) fn sync(&mut self, team: &Team, records: &Records) -> Result<()> {
        let enter = |tree: &Self, node| tree.renewed.is_marked(node);
        let leave = |tree: &Self, node| {
            tree.replay(records, node);
            tree.renewed.clear(node);
        };
        self.walk(
            team,
            &mut vec![(); team.workers()],
            &(enter, |_: &Self, _: &mut _, _| Ok(()), leave),
        )
    }

    /// The number of members, their least key and their least key + value.
    pub(super) fn root(&self) -> (u32, u64, u64) {
        self.nodes[ROOT].get()
    }

    /// The paper's ExtractFrom. It mends the nodes on its way back, so it leaves no marks.
    pub(super) fn extract<S: Send>(
        &mut self,
        team: &Team,
        records: &Records,
        threshold: u64,
        states: &mut [S],
        put: impl Fn(&mut S, u32) -> Result<()> + Sync,
    ) -> Result<()> {
        let enter = |tree: &Self, node: usize| matches!(tree.nodes[node].get(), (1.., key, _) if key <= threshold);
        let leaf = |tree: &Self, state: &mut S, index| {
            let word = tree.members.word(index);
            let selected = records.select(index, word, threshold, |id| put(state, id))?;
            tree.members.remove(index, selected);
            Ok(())
        };
        self.walk(team, states, &(enter, leaf, |tree: &Self, node| tree.replay(records, node)))
    }

    /// Runs `task` on each member.
    pub(super) fn visit<S: Send>(
        &mut self,
        team: &Team,
        states: &mut [S],
        task: impl Fn(&mut S, u32) -> Result<()> + Sync,
    ) -> Result<()> {
        let enter = |tree: &Self, node: usize| tree.nodes[node].get().0 > 0;
        let leaf = |tree: &Self, state: &mut S, index| {
            ids(index, tree.members.word(index)).try_for_each(|id| task(state, id))
        };
        self.walk(team, states, &(enter, leaf, |_: &Self, _| ()))
    }

    /// The member that has `place` others before it, in the order of the leaves.
    pub(super) fn member(&self, mut place: u32) -> Option<u32> {
        let mut node = ROOT;
        while node < self.members.words() {
            let left = self.nodes[2 * node].get().0;
            (node, place) =
                if place < left { (2 * node, place) } else { (2 * node + 1, place - left) };
        }
        self.leaf_ids(node).nth(place as usize)
    }

    /// Keys among which are the `rank` least: those of the `rank` leaves with the least keys.
    pub(super) fn least_keys(&self, records: &Records, rank: usize) -> Result<Vec<u64>> {
        let (mut keys, mut leaves) = (Vec::new(), 0);
        let mut heap = BinaryHeap::from([(Reverse(0), ROOT)]);
        while let Some((_, node)) = heap.pop().filter(|_| leaves < rank) {
            if node >= self.members.words() {
                self.leaf_ids(node).try_for_each(|id| keys.try_push(records.key(id)))?;
                leaves += 1;
                continue;
            }
            heap.try_reserve(2)?;
            for child in [2 * node, 2 * node + 1] {
                if let (1.., key, _) = self.nodes[child].get() {
                    heap.push((Reverse(key), child));
                }
            }
        }
        Ok(keys)
    }

    #[inline(always)]
    fn leaf_ids(&self, node: usize) -> impl Iterator<Item = u32> {
        let index = node - self.members.words();
        ids(index, self.members.word(index))
    }

    /// Works out a node afresh from its children, or a leaf from its members.
    #[inline]
    fn replay(&self, records: &Records, node: usize) {
        let join = |a: (u32, u64, u64), b: (u32, u64, u64)| (a.0 + b.0, a.1.min(b.1), a.2.min(b.2));
        let (count, key, sum) = if node < self.members.words() {
            join(self.nodes[2 * node].get(), self.nodes[2 * node + 1].get())
        } else {
            let record = |id| {
                let key = records.key(id);
                (1, key, if records.has_values() { records.sum(id) } else { key })
            };
            self.leaf_ids(node).map(record).fold((0, u64::MAX, u64::MAX), join)
        };
        let node = &self.nodes[node];
        node.count.store(count, Relaxed);
        node.key.store(key, Relaxed);
        node.sum.store(sum, Relaxed);
    }

    /// Walks the top level by level until it is wide enough, then the subtrees below in parallel.
    fn walk<S: Send>(&mut self, team: &Team, states: &mut [S], walk: &impl Walk<S>) -> Result<()> {
        if !walk.enter(self, ROOT) {
            return Ok(());
        }
        let wide = LEAST_SUBTREES.max(SUBTREES_PER_LANE * states.len());
        let mut top = std::mem::take(&mut self.top);
        top.clear();
        top.try_push(ROOT)?;
        // Nodes come in rising order, so the leaves come last.
        let mut opened = 0;
        while top.get(opened).is_some_and(|&node| node < self.members.words())
            && top.len() - opened < wide
        {
            let children = [2 * top[opened], 2 * top[opened] + 1];
            let mut entered = children.into_iter().filter(|&child| walk.enter(self, child));
            entered.try_for_each(|child| top.try_push(child))?;
            opened += 1;
        }
        self.count_visits(opened);
        let (above, roots) = top.split_at(opened);
        let grain =
            if roots.len() < wide { wide } else { wide / (SUBTREES_PER_LANE * states.len()) };
        share(team, states, roots.len(), grain, |state, range| {
            roots[range].iter().try_for_each(|&root| self.descend(state, walk, root))
        })?;
        above.iter().rev().for_each(|&node| walk.leave(self, node));
        self.top = top;
        Ok(())
    }

    fn descend<S>(&self, state: &mut S, walk: &impl Walk<S>, node: usize) -> Result<()> {
        self.count_visits(1);
        if let Some(index) = node.checked_sub(self.members.words()) {
            walk.leaf(self, state, index)?;
        } else {
            for child in [2 * node, 2 * node + 1] {
                if walk.enter(self, child) {
                    self.descend(state, walk, child)?;
                }
            }
        }
        walk.leave(self, node);
        Ok(())
    }
}

/// A pass over part of the tree, by workers that each have a state `S`.
trait Walk<S>: Sync {
    /// Whether to go into this node.
    fn enter(&self, tree: &Tree, node: usize) -> bool;
    /// What to do at the leaf of this word.
    fn leaf(&self, tree: &Tree, state: &mut S, word: usize) -> Result<()>;
    /// What to do at a node once all below it is done.
    fn leave(&self, tree: &Tree, node: usize);
}

impl<S, Enter, Leaf, Leave> Walk<S> for (Enter, Leaf, Leave)
where
    Enter: Fn(&Tree, usize) -> bool + Sync,
    Leaf: Fn(&Tree, &mut S, usize) -> Result<()> + Sync,
    Leave: Fn(&Tree, usize) + Sync,
{
    fn enter(&self, tree: &Tree, node: usize) -> bool {
        self.0(tree, node)
    }

    fn leaf(&self, tree: &Tree, state: &mut S, word: usize) -> Result<()> {
        self.1(tree, state, word)
    }

    fn leave(&self, tree: &Tree, node: usize) {
        self.2(tree, node);
    }
}
