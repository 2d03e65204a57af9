//! Tells whether a graph is symmetric, or another's transpose, in one pass with no random reads.
//!
//! Each arc is a 128-bit number: its weight, its lower end and its higher end, side by side. The
//! graph is symmetric if the arcs that go up and the arcs that go down are the same multiset, that
//! is, if the two products of (key + arc) modulo the prime 2^130 - 5 are the same polynomial in
//! the key. Different polynomials of degree at most m agree at no more than m of the 2^128 keys,
//! so for any m below 2^64 a random key gives a false match with a chance below 2^-64.
//!
//! The products are taken in small limbs, which vectorise. With wide vectors that is faster than
//! 128-bit scalar products, and no slower than hashing by AES.

use std::array::from_fn;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use crossbeam_utils::CachePadded;

use super::{Array, ValidCsr};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;

/// Arcs decoded at a time; three blocks fit the first-level cache.
const BLOCK: usize = 512;
/// Arcs that get their tail at once.
const SPREAD: usize = 16;

/// Products that are kept side by side, for the compiler to vectorise. With fewer, each multiplication
/// would wait for the last.
const LANES: usize = 16;
const LIMB_BITS: u32 = 26;
const LIMB: u64 = (1 << LIMB_BITS) - 1;

/// A residue in five limbs, least first, each below 2^28. Small limbs need only the 32-bit
/// multiplication that every vector unit has, and no carry between additions.
type Residue = [u64; 5];
const ONE: Residue = [1, 0, 0, 0, 0];
/// Of the arcs that go down, and of those that go up; by limb, then by lane.
type Products = [[[u64; LANES]; 5]; 2];

#[derive(Clone)]
pub(crate) struct Fingerprint {
    key: Residue,
    products: Products,
}

impl Fingerprint {
    /// The fingerprint of no arcs, under a key from the system's random source.
    pub(crate) fn new() -> Self {
        let random = RandomState::new();
        let key = limbs(random.hash_one(0), random.hash_one(1));
        Self { key, products: [ONE.map(|limb| [limb; LANES]); 2] }
    }

    /// The fingerprint of a graph's arcs, under the key of this empty one. `ends` gets each arc's tail,
    /// counted from 0, and its element of `targets`, and gives the two ends to use, each below 2^32.
    pub(crate) fn of(
        &self,
        team: &Team,
        graph: &ValidCsr,
        targets: Array,
        ends: impl Fn(u64, u64) -> (u64, u64) + Copy + Sync,
    ) -> Result<Self> {
        let form = team.form();
        let parts = team.fold(
            graph.arcs(),
            STREAM_GRAIN,
            || self.clone(),
            |part, arcs| {
                form.compiled_for(
                    #[inline(always)]
                    || part.scan(graph, targets, arcs, ends),
                );
                Ok(())
            },
        )?;
        Ok(self.product_of(&parts))
    }

    #[inline(always)]
    fn scan(
        &mut self,
        graph: &ValidCsr,
        targets: Array,
        arcs: Range<usize>,
        ends: impl Fn(u64, u64) -> (u64, u64),
    ) {
        let [tails, heads, weights] = &mut *CachePadded::new([[0; BLOCK + SPREAD]; 3]);
        let (mut tail, ty) = (graph.tail(arcs.start), graph.weight_type());
        let minus_zero = if ty.is_float() { 1 << (8 * ty.size() - 1) } else { 0 };
        for first in arcs.clone().step_by(BLOCK) {
            let len = BLOCK.min(arcs.end - first);
            graph.prefetch(first + BLOCK..first + 2 * BLOCK);
            tail = graph.spread_tails::<SPREAD>(
                first..first + len,
                tail,
                #[inline(always)]
                |place, tail| tails[place % BLOCK..][..SPREAD].fill(tail as u64),
            );
            let (tails, heads, weights) =
                (&mut tails[..len], &mut heads[..len], &mut weights[..len]);
            targets.read_bits(first, heads);
            graph.weights().read_bits(first, weights);
            for index in 0..len {
                (tails[index], heads[index]) = ends(tails[index], heads[index]);
                weights[index] = select(weights[index] == minus_zero, 0, weights[index]);
            }
            self.add(tails, heads, weights);
        }
    }

    /// Adds arcs. The ends must be below 2^32; `weights` are their bits.
    #[inline(always)]
    fn add(&mut self, tails: &[u64], heads: &[u64], weights: &[u64]) {
        let [(tails, last_tails), (heads, last_heads), (weights, last_weights)] =
            [tails.as_chunks(), heads.as_chunks(), weights.as_chunks()];
        // A loop is its own twin and changes nothing, so zeros can fill the last group.
        let padded = |last: &[u64]| [from_fn(|lane| last.get(lane).copied().unwrap_or(0))];
        let last = (padded(last_tails), padded(last_heads), padded(last_weights));
        // A copy that starts on a cache line stays in registers, or at least in whole lines.
        let mut copy = CachePadded::new(self.products);
        for (tails, heads, weights) in [(tails, heads, weights), (&last.0, &last.1, &last.2)] {
            for ((tails, heads), weights) in tails.iter().zip(heads).zip(weights) {
                self.add_group(&mut copy, tails, heads, weights);
            }
        }
        self.products = copy.into_inner();
    }

    #[inline(always)]
    fn add_group(
        &self,
        [down, up]: &mut Products,
        tails: &[u64; LANES],
        heads: &[u64; LANES],
        weights: &[u64; LANES],
    ) {
        for lane in 0..LANES {
            // AVX2 compares only signed numbers.
            let (tail, head) = (tails[lane] as i64, heads[lane] as i64);
            let ends = select(tail < head, (tail << 32 | head) as u64, (head << 32 | tail) as u64);
            let mut factor = limbs(ends, weights[lane]);
            let mut product = ONE;
            for limb in 0..5 {
                factor[limb] += self.key[limb];
                product[limb] = select(tail < head, up[limb][lane], down[limb][lane]);
            }
            let product = multiply(product, factor);
            for limb in 0..5 {
                up[limb][lane] = select(tail < head, product[limb], up[limb][lane]);
                down[limb][lane] = select(tail > head, product[limb], down[limb][lane]);
            }
        }
    }

    /// The fingerprint of all the arcs of `parts`, which have the key of this empty one.
    pub(crate) fn product_of(&self, parts: &[Self]) -> Self {
        let mut all = self.clone();
        parts.iter().for_each(|part| all.merge(part));
        all
    }

    fn merge(&mut self, other: &Self) {
        for way in 0..2 {
            let product = multiply(self.product(way), other.product(way));
            self.products[way] = from_fn(|limb| from_fn(|lane| [product, ONE][lane.min(1)][limb]));
        }
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        canonical(self.product(0)) == canonical(self.product(1))
    }

    /// Whether both, under one key, are of the same arcs, loops aside.
    pub(super) fn matches(&self, other: &Self) -> bool {
        (0..2).all(|way| canonical(self.product(way)) == canonical(other.product(way)))
    }

    fn product(&self, way: usize) -> Residue {
        (0..LANES).map(|lane| self.products[way].map(|limb| limb[lane])).fold(ONE, multiply)
    }
}

#[inline(always)]
fn select(condition: bool, yes: u64, no: u64) -> u64 {
    std::hint::select_unpredictable(condition, yes, no)
}

#[inline(always)]
fn limbs(low: u64, high: u64) -> Residue {
    [low & LIMB, low >> 26 & LIMB, (low >> 52 | high << 12) & LIMB, high >> 14 & LIMB, high >> 40]
}

#[inline(always)]
fn multiply(left: Residue, right: Residue) -> Residue {
    let narrow = |limb: u64| u64::from(limb as u32);
    let mut sums = [0; 5];
    for (i, &left) in left.iter().enumerate() {
        for (j, &right) in right.iter().enumerate() {
            // What passes 2^130 comes round again, times 5.
            sums[(i + j) % 5] += narrow(left) * narrow(if i + j < 5 { right } else { 5 * right });
        }
    }
    carry(sums)
}

/// The same residue with limbs of 26 bits, but for a small excess in the second.
#[inline(always)]
fn carry(mut limbs: Residue) -> Residue {
    for limb in [0, 1, 2, 3, 4, 0] {
        let excess = limbs[limb] >> LIMB_BITS;
        limbs[limb] &= LIMB;
        limbs[(limb + 1) % 5] += if limb == 4 { 5 * excess } else { excess };
    }
    limbs
}

/// The one form of a residue that is below the prime.
fn canonical(residue: Residue) -> Residue {
    let [least, rest @ ..] = carry(carry(carry(residue)));
    match least.checked_sub(LIMB - 4) {
        Some(beyond) if rest == [LIMB; 4] => [beyond, 0, 0, 0, 0],
        _ => [least, rest[0], rest[1], rest[2], rest[3]],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn multiplication_agrees_with_doubling_and_adding() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [ONE, [0; 5], [LIMB; 5], [2 * LIMB; 5], [LIMB - 4, LIMB, LIMB, LIMB, LIMB]];
        let numbers: Vec<Residue> =
            (0..20).map(|_| from_fn(|_| random.u64(..2 * LIMB))).chain(edges).collect();
        for &left in &numbers {
            for &right in &numbers {
                let bits = canonical(right);
                let expected = (0..130).rev().fold([0; 5], |sum: Residue, bit| {
                    carry(from_fn(|limb| {
                        2 * sum[limb] + (bits[bit / 26] >> (bit % 26) & 1) * left[limb]
                    }))
                });
                assert_eq!(canonical(multiply(left, right)), canonical(expected));
            }
        }
        assert_eq!(canonical(edges[4]), [0; 5]);
    }

    #[test]
    fn twins_must_agree_in_every_bit() {
        let symmetric = |ends: [u64; 4], weights: [u64; 2]| {
            let mut fingerprint = Fingerprint::new();
            fingerprint.add(
                &[ends[0], ends[2], 4],
                &[ends[1], ends[3], 4],
                &[weights[0], weights[1], 7],
            );
            fingerprint.is_symmetric()
        };
        for bit in 0..64 {
            assert!(symmetric([3, 9, 9, 3], [!(1 << bit); 2]));
            assert!(!symmetric([3, 9, 9, 3], [!(1 << bit), u64::MAX]));
            assert!(!symmetric([3, 9, 9 ^ 1 << (bit % 32), 3], [5; 2]));
            assert!(!symmetric([3, 9, 9, 3 ^ 1 << (bit % 32)], [5; 2]));
        }
    }
}
