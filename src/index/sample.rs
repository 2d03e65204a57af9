//! The samples that preparing decides by. They are the same in every run.

/// Items in a sample. A share estimated from it is off by about 0.01.
pub(super) const SAMPLE: usize = 2048;

/// `count` numbers below `len`, spread evenly by steps of the golden ratio. None if `len` is 0.
pub(crate) fn spread(len: usize, count: usize) -> impl Iterator<Item = usize> + Clone {
    (1..=if len == 0 { 0 } else { count as u64 }).map(move |index| {
        ((u128::from(index.wrapping_mul(0x9e37_79b9_7f4a_7c15)) * len as u128) >> 64) as usize
    })
}

/// About what share of the numbers below `len` pass `test`.
pub(super) fn share(len: usize, test: impl Fn(usize) -> bool) -> f64 {
    spread(len, SAMPLE).filter(|&index| test(index)).count() as f64 / SAMPLE as f64
}
