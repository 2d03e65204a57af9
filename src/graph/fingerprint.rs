//! Tells whether a graph is symmetric, or another's transpose, in one pass with no random reads.
//!
//! Each arc is a 128-bit number: its weight, its lower end and its higher end, side by side. The
//! graph is symmetric if the arcs that go up and the arcs that go down are the same multiset, that
//! is, if the two products of (key + arc) modulo the prime 2^128 - 159 are the same polynomial in
//! the key. Different polynomials of degree at most m agree at no more than m + 159 of the 2^128 keys,
//! so for any m below 2^63 a random key gives a false match with a chance below 2^-64.

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use crossbeam_utils::CachePadded;

use super::{Array, ValidCsr};
use crate::context::{STREAM_GRAIN, Team};
use crate::error::Result;

/// Arcs decoded at a time; three blocks fit the first-level cache.
const BLOCK: usize = 512;

/// Products that are kept side by side, so that one multiplication need not wait for the last.
const LANES: usize = 4;
/// By so much 2^128 is above the prime.
const EXCESS: u128 = 159;

/// Numbers modulo the prime are kept below 2^128, so the least of them have two forms.
#[derive(Clone)]
pub(crate) struct Fingerprint {
    key: u128,
    /// Of the arcs that go down, and of those that go up.
    products: [u128; 2],
}

impl Fingerprint {
    /// The fingerprint of no arcs, under a key from the system's random source.
    pub(crate) fn new() -> Self {
        let random = RandomState::new();
        let key = u128::from(random.hash_one(0)) << 64 | u128::from(random.hash_one(1));
        Self { key, products: [1; 2] }
    }

    /// The fingerprint of a graph's arcs, under the key of this empty one. `ends` gets each arc's tail,
    /// counted from 0, and its element of `targets`, and gives the two ends to use, each below 2^32.
    pub(crate) fn of(
        &self,
        team: &Team,
        graph: &ValidCsr,
        targets: Array,
        ends: impl Fn(u64, u64) -> (u64, u64) + Sync,
    ) -> Result<Self> {
        let form = team.form();
        let parts = team.fold(
            graph.arcs(),
            STREAM_GRAIN,
            || self.clone(),
            |part, arcs| {
                form.compiled_for(
                    #[inline(always)]
                    || part.scan(graph, targets, arcs, &ends),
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
        let [tails, heads, weights] = &mut *CachePadded::new([[0; BLOCK]; 3]);
        let (mut tail, ty) = (graph.tail(arcs.start), graph.weight_type());
        let minus_zero = if ty.is_float() { 1 << (8 * ty.size() - 1) } else { 0 };
        for first in arcs.clone().step_by(BLOCK) {
            let len = BLOCK.min(arcs.end - first);
            let (tails, heads, weights) =
                (&mut tails[..len], &mut heads[..len], &mut weights[..len]);
            graph.prefetch(first + BLOCK..first + 2 * BLOCK);
            read_tails(graph, first, &mut tail, tails);
            targets.read_bits(first, heads);
            graph.weights().read_bits(first, weights);
            for index in 0..len {
                (tails[index], heads[index]) = ends(tails[index], heads[index]);
                weights[index] = if weights[index] == minus_zero { 0 } else { weights[index] };
            }
            self.add(tails, heads, weights);
        }
    }

    /// Adds arcs. The ends must be below 2^32; `weights` are their bits.
    #[inline(always)]
    fn add(&mut self, tails: &[u64], heads: &[u64], weights: &[u64]) {
        // A loop is its own twin, so the third product is not kept.
        let mut lanes = [[1; LANES]; 3];
        for (index, ((&tail, &head), &weight)) in tails.iter().zip(heads).zip(weights).enumerate() {
            // The lower end is below 2^32 - 1, so an arc is below the prime.
            let arc = u128::from(weight) << 64 | u128::from(tail.min(head) << 32 | tail.max(head));
            let way = usize::from(tail <= head) + usize::from(tail == head);
            let product = &mut lanes[way][index % LANES];
            *product = multiply(*product, add(self.key, arc));
        }
        for (product, lanes) in self.products.iter_mut().zip(lanes) {
            *product = lanes.into_iter().fold(*product, multiply);
        }
    }

    /// The fingerprint of all the arcs of `parts`, which have the key of this empty one.
    pub(crate) fn product_of(&self, parts: &[Self]) -> Self {
        let product = |way: usize| parts.iter().map(|part| part.products[way]).fold(1, multiply);
        Self { key: self.key, products: [0, 1].map(product) }
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        canonical(self.products[0]) == canonical(self.products[1])
    }

    /// Whether both, under one key, are of the same arcs, loops aside.
    pub(super) fn matches(&self, other: &Self) -> bool {
        self.products.map(canonical) == other.products.map(canonical)
    }
}

/// Fills `tails` with the tails of the arcs from `first` on. `tail` is a vertex whose row starts
/// no later than `first`, and is moved on. Marking the starts of rows and carrying them forward
/// needs no branch on a row's length.
#[inline(always)]
fn read_tails(graph: &ValidCsr, first: usize, tail: &mut usize, tails: &mut [u64]) {
    tails.fill(*tail as u64);
    while let Some(slot) = tails.get_mut(graph.first_arc(*tail + 1) - first) {
        *tail += 1;
        *slot = *tail as u64;
    }
    let mut current = 0;
    for slot in tails {
        current = current.max(*slot);
        *slot = current;
    }
}

/// `right` is below the prime.
#[inline(always)]
fn add(left: u128, right: u128) -> u128 {
    let (sum, carries) = left.overflowing_add(right);
    sum + EXCESS * u128::from(carries)
}

#[inline(always)]
fn multiply(left: u128, right: u128) -> u128 {
    let halves = |number: u128| [number & u128::from(u64::MAX), number >> 64];
    let (left, right) = (halves(left), halves(right));
    let [first, carry] = halves(left[0] * right[0]);
    let [partial, above] = halves(left[1] * right[0] + carry);
    let [second, carry] = halves(left[0] * right[1] + partial);
    let [third, fourth] = halves(left[1] * right[1] + above + carry);
    // What passes 2^128 comes round again, times the excess.
    let [first, carry] = halves(third * EXCESS + first);
    let [second, carry] = halves(fourth * EXCESS + second + carry);
    add(second << 64 | first, (carry as u64 * EXCESS as u64).into())
}

/// The one form of a number that is below the prime.
fn canonical(number: u128) -> u128 {
    number.checked_sub(EXCESS.wrapping_neg()).unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn multiplication_agrees_with_doubling_and_adding() {
        const PRIME: u128 = EXCESS.wrapping_neg();
        let sum = |left: u128, right: u128| {
            left.checked_sub(PRIME - right).unwrap_or_else(|| left + right)
        };
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [0, 1, u64::MAX.into(), 1 << 64, PRIME - 1, PRIME, u128::MAX];
        let numbers: Vec<u128> = (0..20).map(|_| random.u128(..)).chain(edges).collect();
        for &left in &numbers {
            for &right in &numbers {
                let expected = (0..128).rev().fold(0, |product, bit| {
                    sum(sum(product, product), (right >> bit & 1) * (left % PRIME))
                });
                assert_eq!(canonical(multiply(left, right)), expected);
                assert_eq!(canonical(add(left, right % PRIME)), sum(left % PRIME, right % PRIME));
            }
        }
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
