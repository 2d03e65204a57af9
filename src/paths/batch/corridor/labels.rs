//! The labels that some of the sources have at one vertex.

use std::hint::select_unpredictable;

use super::{float, key};
use crate::context::VectorForm;
use crate::error::Result;
use crate::key::{Key, add_floats};
use crate::memory::{self, TryGrow};

/// The most weights that wait to be added, so that a label stays in a register for all of them.
const WAITING: usize = 64;

pub(super) type Labels<K> = Box<Lists<K>>;

#[derive(Default)]
pub(super) struct Lists<K> {
    /// Places among the sources; none is there twice.
    sources: Vec<u32>,
    keys: Vec<K>,
    /// What is still to be added to each key, in this order.
    weights: Vec<K>,
    /// Whether other labels may have one of its sources too.
    is_forked: bool,
}

/// Makes, joins and reuses labels.
pub(super) struct Store<K> {
    form: VectorForm,
    /// A label for each source, which is infinity between operations.
    marks: Vec<K>,
    #[expect(clippy::vec_box, reason = "they go back to inboxes, which are to be small")]
    spare: Vec<Box<Lists<K>>>,
    /// How many labels it has copied or compared.
    pub(super) merged: u64,
}

impl<K: Key> Store<K> {
    pub(super) fn new(form: VectorForm) -> Self {
        Self { form, marks: Vec::new(), spare: Vec::new(), merged: 0 }
    }

    /// Makes it ready for the labels of so many sources.
    pub(super) fn reset(&mut self, sources: usize) -> Result<()> {
        self.merged = 0;
        memory::at_least(&mut self.marks, sources, key(f64::INFINITY)).map(drop)
    }

    /// Those that there are, or blank ones.
    fn or_blank(&mut self, labels: Option<Labels<K>>) -> Result<Labels<K>> {
        labels.or_else(|| self.spare.pop()).map_or_else(|| memory::boxed(Lists::default()), Ok)
    }

    pub(super) fn recycle(&mut self, mut labels: Labels<K>) -> Result<()> {
        labels.sources.clear();
        labels.keys.clear();
        labels.weights.clear();
        labels.is_forked = false;
        self.spare.try_push(labels)
    }

    /// Gives a source that has no label yet one of 0.
    pub(super) fn start(&mut self, inbox: &mut Option<Labels<K>>, source: u32) -> Result<()> {
        let labels = self.or_blank(inbox.take())?;
        let labels = inbox.insert(labels);
        labels.settle(self.form);
        labels.push(source, K::ZERO)
    }

    pub(super) fn fork(&mut self, labels: &mut Labels<K>) -> Result<Labels<K>> {
        let mut copy = self.or_blank(None)?;
        labels.settle(self.form);
        labels.is_forked = true;
        self.append(&mut copy, labels)?;
        Ok(copy)
    }

    /// Takes labels along an arc to its head's inbox, where each source keeps its least.
    #[inline(always)]
    pub(super) fn send(
        &mut self,
        mut labels: Labels<K>,
        weight: K,
        inbox: &mut Option<Labels<K>>,
    ) -> Result<()> {
        labels.weights.try_push(weight)?;
        if labels.weights.len() == WAITING {
            labels.settle(self.form);
        }
        match inbox {
            Some(there) => self.join(there, labels)?,
            None => *inbox = Some(labels),
        }
        Ok(())
    }

    fn join(&mut self, into: &mut Labels<K>, mut other: Labels<K>) -> Result<()> {
        if into.keys.len() < other.keys.len() {
            std::mem::swap(into, &mut other);
        }
        into.settle(self.form);
        other.settle(self.form);
        if into.is_forked && other.is_forked {
            self.drop_worse(into, &mut other);
        }
        self.append(into, &other)?;
        self.recycle(other)
    }

    /// Leaves in the inbox only the labels that beat those in `best`, and puts them there too.
    pub(super) fn keep_better(
        &mut self,
        inbox: &mut Option<Labels<K>>,
        best: &mut Option<Labels<K>>,
    ) -> Result<()> {
        let Some(mut labels) = inbox.take() else { return Ok(()) };
        let before = self.or_blank(best.take())?;
        let best = best.insert(before);
        labels.settle(self.form);
        self.drop_worse(best, &mut labels);
        if labels.keys.is_empty() {
            return self.recycle(labels);
        }
        // An earlier label of one of its sources may have gone on from here.
        labels.is_forked = true;
        self.append(best, inbox.insert(labels))
    }

    /// Where both have a source, the greater label goes; of equal ones, the `new`.
    fn drop_worse(&mut self, old: &mut Lists<K>, new: &mut Lists<K>) {
        let (marks, none) = (&mut self.marks[..], key(f64::INFINITY));
        self.merged += (old.keys.len() + new.keys.len()) as u64;
        new.sources.iter().zip(&new.keys).for_each(|(&source, &key)| marks[source as usize] = key);
        old.retain(|source, key| {
            let stays = float(key) <= float(marks[source]);
            marks[source] = select_unpredictable(stays, none, marks[source]);
            stays
        });
        new.retain(|source, _| std::mem::replace(&mut marks[source], none) != none);
    }

    fn append(&mut self, into: &mut Lists<K>, other: &Lists<K>) -> Result<()> {
        self.merged += other.keys.len() as u64;
        into.is_forked |= other.is_forked;
        into.sources.try_extend(&other.sources)?;
        into.keys.try_extend(&other.keys)
    }

    /// Each place among the sources, with its label.
    pub(super) fn read<'a>(
        &self,
        labels: &'a mut Labels<K>,
    ) -> impl Iterator<Item = (usize, K)> + use<'a, K> {
        labels.settle(self.form);
        labels.sources.iter().map(|&place| place as usize).zip(labels.keys.iter().copied())
    }
}

impl<K: Key> Lists<K> {
    fn push(&mut self, source: u32, key: K) -> Result<()> {
        self.sources.try_push(source)?;
        self.keys.try_push(key)
    }

    fn retain(&mut self, mut keeps: impl FnMut(usize, K) -> bool) {
        let mut len = 0;
        for place in 0..self.keys.len() {
            let (source, key) = (self.sources[place], self.keys[place]);
            (self.sources[len], self.keys[len]) = (source, key);
            len += usize::from(keeps(source as usize, key));
        }
        self.sources.truncate(len);
        self.keys.truncate(len);
    }

    /// Adds the weights that wait.
    fn settle(&mut self, form: VectorForm) {
        let Self { keys, weights, .. } = self;
        form.compiled_for(
            #[inline(always)]
            || _ = add::<K, 1>(add::<K, 4>(add::<K, 32>(keys, weights), weights), weights),
        );
        weights.clear();
    }
}

/// Adds the weights to the keys, `N` at a time, and returns the keys that are left over.
#[inline(always)]
fn add<'a, K: Key, const N: usize>(keys: &'a mut [K], weights: &[K]) -> &'a mut [K] {
    let (chunks, rest) = keys.as_chunks_mut::<N>();
    for chunk in chunks {
        let mut sums = *chunk;
        for &weight in weights {
            sums.iter_mut().for_each(|sum| *sum = add_floats(*sum, weight));
        }
        *chunk = sums;
    }
    rest
}
