//! A list of (vertex, candidate distance) pairs in fixed room, and the passes over it.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;

use super::compact::{AtMost, Cursor, Improves, Live, Lowered, Pass, Rule, Within};
use crate::context::VectorForm;
use crate::key::Key;
use crate::labpq::Entry;
use crate::prefetch::{prefetch, prefetch_to_write, with_lookahead};
use crate::search::relax::SearchState;

/// Room for a vector store that starts at the end of a list.
const SLACK: usize = 16;
/// More overlap more reads, and crowd the cache.
const CAPACITY: usize = 2048 + SLACK;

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
    pub(crate) const ROOM: usize = CAPACITY - SLACK;
}

impl<K: Key, const N: usize> Candidates<K, N> {
    /// How many more fit.
    pub(crate) fn room(&self) -> usize {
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

    /// Appends a candidate, for which there must be room.
    ///
    /// # Safety
    /// `target` is a vertex of the graph.
    #[inline]
    pub(crate) unsafe fn push(&mut self, target: u32, key: K) {
        (self.targets[self.len], self.keys[self.len]) = (target, key);
        self.len += 1;
    }

    /// Appends the candidates of a list of the same graph, for which there must be room.
    pub(crate) fn append(&mut self, other: &Self) {
        let places = self.len..self.len + other.len;
        assert!(other.len <= self.room());
        self.targets[places.clone()].copy_from_slice(other.targets());
        self.keys[places].copy_from_slice(other.keys());
        self.len += other.len;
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
    /// The list is of the graph of `state`.
    #[inline(always)]
    pub(crate) unsafe fn load(&mut self, state: &SearchState<K>) {
        // SAFETY: the state has a distance for each vertex.
        unsafe { self.load_from(state.distances(), state.prefetches()) }
    }

    /// # Safety
    /// `distances` has a cell for each vertex of the graph.
    #[inline(always)]
    pub(crate) unsafe fn load_from(&mut self, distances: &[K::Cell], prefetches: bool) {
        let current = self.current.as_mut_ptr();
        let cell = |&target: &u32| distances.as_ptr().wrapping_add(target as usize);
        // SAFETY: the target is a vertex, and the index is within the list.
        let read =
            |index, target: &u32| unsafe { current.add(index).write(K::load(&*cell(target))) };
        let targets = &self.targets[..self.len];
        if !prefetches {
            for (index, target) in targets.iter().enumerate() {
                read(index, target);
            }
        } else {
            with_lookahead(targets, |target| prefetch(cell(target)), read);
        }
    }

    /// Asks for the targets' distances, which other workers may hold, all at once.
    #[inline(always)]
    pub(crate) fn prefetch_to_lower(&self, distances: &[K::Cell]) {
        for &target in self.targets() {
            prefetch_to_write(distances.as_ptr().wrapping_add(target as usize));
        }
    }

    /// Lowers each target's distance to its key, and notes what the distance was. A target that has a bit in
    /// `dead_ends` then gets the greatest key, and so counts as not lowered. A `plain` store may
    /// overwrite a lesser one of another thread.
    ///
    /// # Safety
    /// `distances` has a cell for each vertex of the graph, and `dead_ends` a bit or nothing.
    #[inline(always)]
    pub(crate) unsafe fn lower(&mut self, distances: &[K::Cell], dead_ends: &[u32], plain: bool) {
        // SAFETY: the caller's promise is passed on. The commonest cases get loops of their own.
        unsafe {
            match (plain, dead_ends.is_empty()) {
                (true, true) => self.lower_as(distances, None, true),
                (true, false) => self.lower_as(distances, Some(dead_ends), true),
                (false, is_empty) => {
                    self.lower_as(distances, (!is_empty).then_some(dead_ends), false)
                }
            }
        }
    }

    /// # Safety
    /// As for [`Self::lower`].
    #[inline(always)]
    unsafe fn lower_as(&mut self, distances: &[K::Cell], dead_ends: Option<&[u32]>, plain: bool) {
        let targets = &self.targets[..self.len];
        for ((&target, key), old) in targets.iter().zip(&mut self.keys).zip(&mut self.current) {
            // SAFETY: a target is a vertex.
            let (cell, offered) = (unsafe { distances.get_unchecked(target as usize) }, *key);
            if plain {
                let found = K::load(cell);
                K::store(cell, offered.min(found));
                *old = found;
            } else {
                *old = K::write_min(cell, offered);
            }
            if let Some(dead_ends) = dead_ends {
                // SAFETY: each vertex has a bit.
                let word = unsafe { dead_ends.get_unchecked(target as usize / 32) };
                *key = select_unpredictable(word >> (target % 32) & 1 == 1, K::MAX, offered);
            }
        }
    }

    /// Keeps the candidates that are below what [`Self::load`] found.
    #[inline(always)]
    pub(crate) fn keep_improvements(&mut self, form: VectorForm) {
        self.keep(&mut Improves, 0, form);
    }

    /// Keeps the entries that are not above what [`Self::load`] found.
    #[inline(always)]
    pub(crate) fn keep_live(&mut self, form: VectorForm) {
        self.keep(&mut Live, 0, form);
    }

    /// Drops the candidates above `limit`, from the place `first` on.
    #[inline(always)]
    pub(crate) fn drop_above(&mut self, limit: K, first: usize, form: VectorForm) {
        self.keep(&mut AtMost(limit.bits()), first, form);
    }

    /// As [`Self::load`], from a set of vertices. A member gets the greatest distance, and any other 0, which
    /// nothing improves on.
    #[inline(always)]
    pub(crate) fn load_members(&mut self, set: &[AtomicU32]) {
        let last = set.len() - 1;
        for (current, &target) in self.current.iter_mut().zip(&self.targets[..self.len]) {
            let bit = u32::load(&set[last.min(target as usize / 32)]) >> (target % 32) & 1;
            *current = K::truncate(u64::from(bit).wrapping_neg());
        }
    }

    /// As [`Self::load`], at these places alone.
    #[inline(always)]
    pub(crate) fn load_some(&mut self, state: &SearchState<K>, places: &[u16]) {
        let cell = |&place: &u16| &state.distances()[self.targets[usize::from(place)] as usize];
        with_lookahead(
            places,
            |place| prefetch(cell(place)),
            |_, place| self.current[usize::from(*place)] = K::load(cell(place)),
        );
    }

    /// The first `M` places of the targets, the keys and what was loaded. Those beyond the list's end hold
    /// anything.
    #[inline(always)]
    pub(crate) fn front<const M: usize>(&self) -> (&[u32], &[K], &[K]) {
        (&self.targets[..M], &self.keys[..M], &self.current[..M])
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
        (self.len, near.len) = unsafe { self.compact(rule, 0, near.end(), form) };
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
            unsafe { self.compact(&mut Within(bound.bits()), 0, taken.end(), form) };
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
    fn keep<R: Rule>(&mut self, rule: &mut R, first: usize, form: VectorForm) {
        assert!(!R::MOVES && first <= self.len && self.len + SLACK <= N);
        let unused = self.end();
        // SAFETY: nothing moves.
        self.len = unsafe { self.compact(rule, first, unused, form) }.0;
    }

    /// Returns the new ends of this list and of the one that `moved` points into.
    ///
    /// # Safety
    /// As for [`Pass::run`].
    #[inline(always)]
    unsafe fn compact(
        &mut self,
        rule: &mut impl Rule,
        first: usize,
        moved: Cursor<K>,
        form: VectorForm,
    ) -> (usize, usize) {
        let stay = self.end();
        let mut pass = Pass { current: self.current.as_ptr(), first, stay, moved };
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
