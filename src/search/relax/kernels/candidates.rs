//! A list of (vertex, candidate distance) pairs in fixed room, and the passes over it.

use super::ROW_ARCS;
use super::compact::{Cursor, Improves, Live, Lowered, Pass, Rule, Within};
use crate::context::VectorForm;
use crate::key::Key;
use crate::labpq::Entry;
use crate::prefetch::{fits_cache, prefetch, prefetch_to_write, with_lookahead};

/// Candidates at which the buffer counts as full. More overlap more reads, and crowd the cache.
pub(super) const FULL: usize = 1024;
/// Room for a vector store that starts at the end of a list.
const SLACK: usize = 16;
/// Room for one more group of rows when almost full.
const CAPACITY: usize = FULL + 4 * ROW_ARCS + SLACK;

/// The first `len` targets are always vertices of the graph being searched. All zeros is an empty
/// list.
#[repr(C, align(64))]
pub(crate) struct Candidates<K, const N: usize = CAPACITY> {
    targets: [u32; N],
    keys: [K; N],
    /// The targets' distances, after `load` or `lower`.
    current: [K; N],
    len: usize,
}

impl<K: Key> Candidates<K> {
    pub(crate) const CAPACITY: usize = CAPACITY;

    pub(crate) fn new() -> Self {
        Self { targets: [0; _], keys: [K::ZERO; _], current: [K::ZERO; _], len: 0 }
    }

    pub(crate) fn is_full(&self) -> bool {
        self.len >= FULL
    }
}

impl<K: Key, const N: usize> Candidates<K, N> {
    /// How many more fit.
    fn room(&self) -> usize {
        (N - SLACK).saturating_sub(self.len)
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    pub(crate) fn targets(&self) -> &[u32] {
        &self.targets[..self.len]
    }

    pub(crate) fn keys(&self) -> &[K] {
        &self.keys[..self.len]
    }

    pub(crate) fn keys_mut(&mut self) -> &mut [K] {
        &mut self.keys[..self.len]
    }

    /// The targets' distances as [`Self::load`] or [`Self::lower`] found them, until the list
    /// next changes.
    pub(crate) fn current(&self) -> &[K] {
        &self.current[..self.len]
    }

    /// Appends a candidate. A buffer that is not full has room for a whole row.
    ///
    /// # Safety
    /// `target` is a vertex of the graph.
    #[inline]
    pub(crate) unsafe fn push(&mut self, target: u32, key: K) {
        (self.targets[self.len], self.keys[self.len]) = (target, key);
        self.len += 1;
    }

    /// Replaces the list with `entries`, which must fit and lie in a graph of that many `vertices`.
    #[inline(always)]
    pub(crate) fn assign(&mut self, entries: &[Entry<K>], vertices: usize) {
        self.len = 0;
        assert!(entries.len() <= self.room());
        let mut last = 0;
        for ((target, key), entry) in self.targets.iter_mut().zip(&mut self.keys).zip(entries) {
            (*target, *key, last) = (entry.vertex, entry.key, last.max(entry.vertex));
        }
        assert!(entries.is_empty() || (last as usize) < vertices);
        self.len = entries.len();
    }

    /// The list as entries, in `room`.
    #[inline(always)]
    pub(crate) fn entries<'r>(&self, room: &'r mut [Entry<K>]) -> &'r mut [Entry<K>] {
        let entries = &mut room[..self.len];
        for (entry, (&vertex, &key)) in entries.iter_mut().zip(self.targets.iter().zip(&self.keys))
        {
            *entry = Entry { vertex, key };
        }
        entries
    }

    pub(super) fn pointers(&mut self) -> (*mut u32, *mut K) {
        (self.targets.as_mut_ptr(), self.keys.as_mut_ptr())
    }

    /// # Safety
    /// That many candidates were written, and their targets are vertices of the graph.
    pub(super) unsafe fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    /// Reads each target's distance. The loop does nothing else, so that the cache misses overlap:
    /// a store whose place depended on one of them would make the rest wait.
    ///
    /// # Safety
    /// `distances` has a cell for each vertex of the graph.
    #[inline(always)]
    pub(crate) unsafe fn load(&mut self, distances: &[K::Cell]) {
        let current = self.current.as_mut_ptr();
        let cell = |&target: &u32| distances.as_ptr().wrapping_add(target as usize);
        // SAFETY: the target is a vertex, and the index is within the list.
        let read =
            |index, target: &u32| unsafe { current.add(index).write(K::load(&*cell(target))) };
        let targets = &self.targets[..self.len];
        if fits_cache(distances.len()) {
            targets.iter().enumerate().for_each(|(index, target)| read(index, target));
        } else {
            with_lookahead(targets, |target| prefetch(cell(target)), read);
        }
    }

    /// Lowers each target's distance to its key, and notes what the distance was. If `alone`, no
    /// other thread is writing distances.
    ///
    /// # Safety
    /// As for [`Self::load`].
    #[inline(always)]
    pub(crate) unsafe fn lower(&mut self, distances: &[K::Cell], alone: bool) {
        // SAFETY: the target is a vertex.
        let cell = |&target: &u32| unsafe { distances.get_unchecked(target as usize) };
        let cells = self.targets[..self.len].iter().map(cell);
        let pairs = cells.clone().zip(&self.keys).zip(&mut self.current);
        if alone {
            for ((cell, &key), old) in pairs {
                *old = K::load(cell);
                K::store(cell, key.min(*old));
            }
        } else {
            cells.for_each(|cell| prefetch_to_write(cell));
            pairs.for_each(|((cell, &key), old)| *old = K::write_min(cell, key));
        }
    }

    /// Keeps the candidates that are below what [`Self::load`] found.
    #[inline(always)]
    pub(crate) fn keep_improvements(&mut self, form: VectorForm) {
        self.keep(&mut Improves, form);
    }

    /// Keeps the entries that are not above what [`Self::load`] found.
    #[inline(always)]
    pub(crate) fn keep_live(&mut self, form: VectorForm) {
        self.keep(&mut Live, form);
    }

    /// Keeps the candidates whose targets are in a set that has a bit for each vertex.
    #[inline(always)]
    pub(crate) fn keep_members(&mut self, set: &[u32], form: VectorForm) {
        let Some(last) = set.len().checked_sub(1) else { return self.clear() };
        // A member gets the greatest distance and any other 0, which nothing improves on.
        for (current, &target) in self.current.iter_mut().zip(&self.targets[..self.len]) {
            let bit = set[last.min(target as usize / 32)] >> (target % 32) & 1;
            *current = K::truncate(u64::from(bit).wrapping_neg());
        }
        self.keep_improvements(form);
    }

    /// After [`Self::lower`], has the targets in a set count as not lowered. An empty set has none.
    #[inline(always)]
    pub(crate) fn forget_members(&mut self, set: &[u32]) {
        let Some(last) = set.len().checked_sub(1) else { return };
        for (old, &target) in self.current.iter_mut().zip(&self.targets[..self.len]) {
            let bit = set[last.min(target as usize / 32)] >> (target % 32) & 1;
            *old = K::truncate(old.bits() & u64::from(bit).wrapping_sub(1));
        }
    }

    /// After [`Self::lower`], applies `rule`. `near` must have room for all, unless none can move.
    #[inline(always)]
    pub(crate) fn sort_lowered<const M: usize>(
        &mut self,
        rule: &mut Lowered,
        near: &mut Candidates<K, M>,
        form: VectorForm,
    ) {
        assert!(near.len + SLACK <= M && (rule.move_below == 0 || self.len <= near.room()));
        // SAFETY: just checked.
        (self.len, near.len) = unsafe { self.compact(rule, near.end(), form) };
    }

    /// Moves the candidates up to `bound` to `taken`, in place of what it held, and keeps the order
    /// of both lists. Returns how many of the first `marked` it took.
    #[inline(always)]
    pub(crate) fn take_within(
        &mut self,
        bound: K,
        marked: usize,
        taken: &mut Self,
        form: VectorForm,
    ) -> usize {
        assert!(self.len + SLACK <= N);
        let count = self.keys()[..marked].iter().filter(|&&key| key <= bound).count();
        taken.clear();
        // SAFETY: the other list is empty, and as large.
        (self.len, taken.len) =
            unsafe { self.compact(&mut Within(bound.bits()), taken.end(), form) };
        count
    }

    /// Moves the first `count` candidates to `taken`, in place of what it held, and returns `count`.
    pub(crate) fn take_first(&mut self, count: usize, taken: &mut Self) -> usize {
        taken.targets[..count].copy_from_slice(&self.targets()[..count]);
        taken.keys[..count].copy_from_slice(&self.keys()[..count]);
        self.targets.copy_within(count..self.len, 0);
        self.keys.copy_within(count..self.len, 0);
        (self.len, taken.len) = (self.len - count, count);
        count
    }

    #[inline(always)]
    fn keep<R: Rule>(&mut self, rule: &mut R, form: VectorForm) {
        assert!(!R::MOVES && self.len + SLACK <= N);
        let unused = self.end();
        // SAFETY: nothing moves.
        self.len = unsafe { self.compact(rule, unused, form) }.0;
    }

    /// Returns the new ends of this list and of the one that `moved` points into.
    ///
    /// # Safety
    /// As for [`Pass::run`].
    #[inline(always)]
    unsafe fn compact(
        &mut self,
        rule: &mut impl Rule,
        moved: Cursor<K>,
        form: VectorForm,
    ) -> (usize, usize) {
        let stay = self.end();
        let mut pass = Pass { current: self.current.as_ptr(), stay, moved };
        // SAFETY: both lists have room for a register beyond their ends.
        unsafe { pass.run(rule, form) };
        (pass.stay.index, pass.moved.index)
    }

    #[inline(always)]
    fn end(&mut self) -> Cursor<K> {
        Cursor {
            vertices: self.targets.as_mut_ptr(),
            keys: self.keys.as_mut_ptr(),
            index: self.len,
        }
    }
}
