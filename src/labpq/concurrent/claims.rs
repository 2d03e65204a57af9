//! Handing out the places of several lists, each place once. A worker goes through its own list from
//! the front, and then steals from the back of the others.

use std::ops::Range;

use super::atomic::{AtomicUsize, Ordering};

/// What has been handed out of one list.
#[derive(Default)]
pub(crate) struct Claims {
    /// Places asked for in all, and those taken from the front and from the back.
    asked: AtomicUsize,
    taken: [AtomicUsize; 2],
}

impl Claims {
    /// The two ends cannot meet, since together they take only what `asked` granted.
    #[inline]
    fn take(&self, len: usize, count: usize, from_back: bool) -> Range<usize> {
        if self.asked.load(Ordering::Relaxed) >= len {
            return 0..0;
        }
        let count = count.min(len.saturating_sub(self.asked.fetch_add(count, Ordering::Relaxed)));
        let taken = self.taken[usize::from(from_back)].fetch_add(count, Ordering::Relaxed);
        if from_back { len - taken - count..len - taken } else { taken..taken + count }
    }
}

/// One of `lists` lists, and up to `count` places in it that nobody has had. `list` gives each one's
/// claims and length. `visited` counts the lists that this worker has seen the end of, from 0.
#[inline]
pub(crate) fn claim<'a>(
    lists: usize,
    list: impl Fn(usize) -> (&'a Claims, usize),
    worker: usize,
    visited: &mut usize,
    count: usize,
) -> Option<(usize, Range<usize>)> {
    while *visited < lists {
        let index = (worker + *visited) % lists;
        let (claims, len) = list(index);
        let places = claims.take(len, count, index != worker);
        if !places.is_empty() {
            return Some((index, places));
        }
        *visited += 1;
    }
    None
}
