//! One worker's entries: a radix heap around a *base* key that all workers share.
//!
//! A key above the base goes to the bucket named by the highest digit in which it differs from the
//! base, and by its own value of that digit. So buckets are in key order, and grow wider with
//! distance from the base. Moving the base up splits at most one bucket. Keys up to the base are
//! *near*, and lie in no order.

use super::super::Entry;
use crate::error::Result;
use crate::key::Key;
use crate::memory::TryGrow;

/// Bits in a digit. More means fewer splits, and more buckets to visit in a step.
const DIGIT_BITS: u32 = 8;
const DIGITS: usize = 1 << DIGIT_BITS;
/// Enough for 64-bit keys.
pub(super) const BUCKETS: usize = DIGITS * u64::BITS.div_ceil(DIGIT_BITS) as usize;
/// Entries in a chunk. Each bucket in use wastes half of one; each chunk costs a branch miss.
const CHUNK: usize = 128;

/// The bucket of a key that is above the base.
#[inline(always)]
fn bucket_of(key: u64, base: u64) -> usize {
    // By the leading zeros: the bits below the highest digit. A logarithm would become an instruction
    // that is slow on AMD processors.
    static SHIFTS: [u8; 65] = {
        let (mut shifts, mut zeros) = ([0; 65], 0);
        while zeros < u64::BITS {
            shifts[zeros as usize] = ((u64::BITS - 1 - zeros) / DIGIT_BITS * DIGIT_BITS) as u8;
            zeros += 1;
        }
        shifts
    };
    let shift = usize::from(SHIFTS[(key ^ base).leading_zeros() as usize]);
    (shift * (DIGITS / DIGIT_BITS as usize) + (key >> shift) as usize % DIGITS) % BUCKETS
}

/// The least and the greatest key that a bucket can hold.
pub(super) fn span<K: Key>(bucket: usize, base: K) -> (K, K) {
    let shift = (bucket / DIGITS) as u32 * DIGIT_BITS;
    let above = base.bits() >> shift >> DIGIT_BITS << DIGIT_BITS;
    let least = (above | (bucket % DIGITS) as u64) << shift;
    (K::truncate(least), K::truncate(least | ((1 << shift) - 1)))
}

/// The most by which the keys of one bucket differ, among the buckets no wider than `limit`.
pub(super) fn widest_span(limit: u64) -> u64 {
    (1 << ((limit | 1).ilog2() / DIGIT_BITS * DIGIT_BITS)) - 1
}

/// A set of buckets.
#[derive(Clone, Copy, Default)]
pub(super) struct BucketSet([u64; BUCKETS / 64]);

impl BucketSet {
    #[inline]
    pub(super) fn add_all<K: Key>(&mut self, other: &Self) {
        let words = K::BITS.div_ceil(DIGIT_BITS) as usize * DIGITS / 64;
        self.0[..words].iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    /// The first member that is `from` or later.
    #[inline]
    pub(super) fn next(&self, from: usize) -> Option<usize> {
        let mut index = from / 64;
        let mut word = self.0.get(index)? & (u64::MAX << (from % 64));
        while word == 0 {
            index += 1;
            word = *self.0.get(index)?;
        }
        Some(64 * index + word.trailing_zeros() as usize)
    }
}

/// A stack of chunks, all full but the top one.
#[derive(Clone, Copy, Default)]
struct Bucket {
    /// One past the last entry, in the arena. A multiple of `CHUNK` if there is no room.
    end: usize,
    chunks: usize,
}

#[derive(Default)]
pub(super) struct RadixHeap<K> {
    pub(super) near: Vec<Entry<K>>,
    pub(super) occupied: BucketSet,
    /// Entries in the buckets.
    far: usize,
    /// Empty until first used, so that the worker's own thread is the first to touch it.
    buckets: Vec<Bucket>,
    arena: Vec<Entry<K>>,
    /// For each chunk, the one under it in its bucket.
    under: Vec<usize>,
    /// Unused chunks, the most recently used on top. It has room for every chunk.
    spare: Vec<usize>,
}

impl<K: Key> RadixHeap<K> {
    pub(super) fn len(&self) -> usize {
        self.near.len() + self.far
    }

    #[inline]
    pub(super) fn count(&self, bucket: usize) -> usize {
        // The leader asks every heap, and has read the set already; the bucket is a miss in its cache.
        if self.occupied.0[bucket / 64] >> (bucket % 64) & 1 == 0 {
            return 0;
        }
        match self.buckets.get(bucket) {
            Some(&Bucket { end, chunks: chunks @ 1.. }) => {
                (chunks - 1) * CHUNK + (end - 1) % CHUNK + 1
            }
            _ => 0,
        }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, entries: &[Entry<K>], base: K) -> Result<()> {
        if self.buckets.is_empty() {
            self.buckets = crate::memory::filled(BUCKETS, Bucket::default())?;
        }
        let mut rest = entries;
        loop {
            let placed = self.insert_while_room(rest, base);
            self.far += placed;
            rest = &rest[placed..];
            let Some(&next) = rest.first() else { return Ok(()) };
            if { next.key } <= base {
                self.near.try_push(next)?;
            } else {
                self.start_chunk(bucket_of(next.key.bits(), base.bits()), next)?;
            }
            rest = &rest[1..];
        }
    }

    /// The fast path: stops at an entry that is near, or whose bucket needs a new chunk.
    #[inline(always)]
    fn insert_while_room(&mut self, entries: &[Entry<K>], base: K) -> usize {
        let (buckets, arena) = (&mut self.buckets[..BUCKETS], &mut self.arena[..]);
        for (placed, &entry) in entries.iter().enumerate() {
            let bucket = &mut buckets[bucket_of(entry.key.bits(), base.bits())];
            let end = bucket.end;
            if { entry.key } <= base || end.is_multiple_of(CHUNK) {
                return placed;
            }
            arena[end] = entry;
            bucket.end = end + 1;
        }
        entries.len()
    }

    #[inline]
    fn start_chunk(&mut self, index: usize, first: Entry<K>) -> Result<()> {
        let chunk = match self.spare.pop() {
            Some(chunk) => chunk,
            None => self.grow()?,
        };
        let bucket = &mut self.buckets[index];
        self.under[chunk] = bucket.end.saturating_sub(1) / CHUNK;
        self.arena[chunk * CHUNK] = first;
        *bucket = Bucket { end: chunk * CHUNK + 1, chunks: bucket.chunks + 1 };
        self.occupied.0[index / 64] |= 1 << (index % 64);
        self.far += 1;
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<usize> {
        let chunk = self.under.len();
        self.spare.try_grow(chunk + 1)?;
        self.under.try_grow(1)?;
        self.arena.try_extend(&[Entry::default(); CHUNK])?;
        self.under.push(0);
        Ok(chunk)
    }

    /// Empties a bucket, and gives `take` the place of each chunk's entries in the arena.
    #[inline(always)]
    fn drain(
        &mut self,
        index: usize,
        mut take: impl FnMut(&mut Self, std::ops::Range<usize>) -> Result<()>,
    ) -> Result<()> {
        self.far -= self.count(index);
        self.occupied.0[index / 64] &= !(1 << (index % 64));
        let Bucket { mut end, chunks } = std::mem::take(&mut self.buckets[index]);
        for _ in 0..chunks {
            let chunk = (end - 1) / CHUNK;
            take(self, chunk * CHUNK..end)?;
            end = (self.under[chunk] + 1) * CHUNK;
            self.spare.push(chunk);
        }
        Ok(())
    }

    /// Moves the base up from `old` to `new`; the keys that it passes become near. The bucket that is split
    /// loses the entries that `keep` refuses.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        old: K,
        new: K,
        keep: impl Fn(&Entry<K>) -> bool,
    ) -> Result<()> {
        let straddling = bucket_of(new.bits(), old.bits());
        let mut from = 0;
        while let Some(index) = self.occupied.next(from).filter(|&index| index <= straddling) {
            if index < straddling || span(index, old).1 == new {
                self.drain(index, |heap, place| heap.near.try_extend(&heap.arena[place]))?;
            } else {
                // Its keys share one more digit with the new base, so none comes back to it.
                self.sift(index, new, &keep)?;
            }
            from = index + 1;
        }
        Ok(())
    }

    /// Sorts those of a bucket's entries that `keep` accepts anew, around `base`, and drops the rest.
    #[inline(always)]
    fn sift(&mut self, index: usize, base: K, keep: impl Fn(&Entry<K>) -> bool) -> Result<()> {
        let mut copy = [Entry::default(); CHUNK];
        self.drain(
            index,
            #[inline(always)]
            |heap, place| {
                let mut len = 0;
                for entry in &heap.arena[place] {
                    copy[len % CHUNK] = *entry;
                    len += usize::from(keep(entry));
                }
                heap.insert(&copy[..len], base)
            },
        )
    }

    /// Sifts all entries, around any base. One that lands in a bucket that is still to come is sifted twice.
    pub(super) fn rebuild(&mut self, base: K, keep: impl Fn(&Entry<K>) -> bool) -> Result<()> {
        let (mut near, occupied) = (std::mem::take(&mut self.near), self.occupied);
        std::iter::successors(occupied.next(0), |index| occupied.next(index + 1))
            .try_for_each(|index| self.sift(index, base, &keep))?;
        near.retain(&keep);
        self.insert(&near, base)
    }

    pub(super) fn clear(&mut self) -> Result<()> {
        self.near.clear();
        while let Some(index) = self.occupied.next(0) {
            self.drain(index, |_, _| Ok(()))?;
        }
        Ok(())
    }
}
