//! A tree or an array over a universe that can grow: everything that changes the members without
//! reading a key. [`Reader`](super::Reader) has the rest.

use fastrand::Rng;

use super::array::FlagArray;
use super::concurrent::{Members, ids};
use super::tree::Tree;

use crate::error::{Result, fail};
use crate::number::MAX_VERTICES;

/// The paper's two queues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueueKind {
    /// The tournament tree: b of n ids are updated or extracted in O(b log(n/b)).
    Tree,
    /// The array: an update takes O(1), and an extraction reads every member.
    Array,
}

pub(super) enum Form {
    Tree(Tree),
    Array(FlagArray),
}

/// One of the paper's queues. It holds each member once, so its counts and keys are exact.
pub(crate) struct Queue {
    pub(super) form: Form,
    universe: usize,
    /// The universe that the form has room for.
    capacity: usize,
    /// What samples are drawn with.
    pub(super) random: Rng,
}

fn check_universe(universe: u64) -> Result<usize> {
    if universe > MAX_VERTICES {
        fail!(Limit, "the universe is {universe}, and a queue takes at most {MAX_VERTICES} ids");
    }
    Ok(universe as usize)
}

impl Queue {
    pub(crate) fn new(kind: QueueKind, universe: u64) -> Result<Self> {
        let universe = check_universe(universe)?;
        let form = match kind {
            QueueKind::Tree => Form::Tree(Tree::new(universe)?),
            QueueKind::Array => Form::Array(FlagArray::new(universe)?),
        };
        Ok(Self { form, universe, capacity: universe, random: Rng::with_seed(0) })
    }

    pub(crate) fn kind(&self) -> QueueKind {
        match self.form {
            Form::Tree(_) => QueueKind::Tree,
            Form::Array(_) => QueueKind::Array,
        }
    }

    #[inline]
    pub(crate) fn universe(&self) -> usize {
        self.universe
    }

    /// The paper's Update, of an id in the universe. Any threads may call it at once.
    #[inline]
    pub(crate) fn update(&self, id: u32) {
        match &self.form {
            Form::Tree(tree) => tree.update(id),
            Form::Array(array) => array.update(id),
        }
    }

    /// Takes out an id of the universe, if it is a member.
    pub(crate) fn remove(&mut self, id: u32) {
        match &mut self.form {
            Form::Tree(tree) => tree.remove(id),
            Form::Array(array) => array.remove(id),
        }
    }

    /// Widens the universe. The room at least doubles each time that it runs out, so k new ids
    /// cost O(k), amortised.
    pub(crate) fn grow(&mut self, universe: u64) -> Result<()> {
        let universe = check_universe(universe)?;
        if universe < self.universe {
            fail!(Argument, "the universe is {}, and cannot shrink to {universe}", self.universe);
        }
        if universe > self.capacity {
            let doubled = (2 * self.capacity as u64).min(MAX_VERTICES);
            let larger = Self::new(self.kind(), doubled.max(universe as u64))?;
            self.scan().for_each(|id| larger.update(id));
            *self = larger;
        }
        self.universe = universe;
        Ok(())
    }

    /// Has every member's key and value read again.
    pub(crate) fn renew(&self) {
        self.scan().for_each(|id| self.update(id));
    }

    /// The members in rising order, at the cost of reading every flag.
    pub(super) fn scan(&self) -> impl Iterator<Item = u32> {
        let members: &Members = match &self.form {
            Form::Tree(tree) => tree.members(),
            Form::Array(array) => array.members(),
        };
        (0..members.words()).flat_map(|index| ids(index, members.word(index)))
    }
}
