//! Samples that are the same in every run.

/// Items in a sample. A share estimated from it is off by about 0.01.
pub(crate) const SAMPLE: usize = 2048;

/// `count` numbers below `len`; none if `len` is 0. Steps of the golden ratio spread evenly, and
/// fall in with no period of an array.
pub(crate) fn spread(len: usize, count: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..if len == 0 { 0 } else { count }).map(move |index| {
        let fraction = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((u128::from(fraction) * len as u128) >> 64) as usize
    })
}

/// About what share of the numbers below `len` pass `test`.
pub(crate) fn share(len: usize, test: impl Fn(usize) -> bool) -> f64 {
    spread(len, SAMPLE).filter(|&index| test(index)).count() as f64 / SAMPLE as f64
}
