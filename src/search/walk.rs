//! Breadth-first search on one thread, for the small jobs beside a search.

use crate::context::Team;
use crate::error::Result;
use crate::memory::{self, TryGrow};

/// Items between two chances to cancel.
const REPORTED: usize = 1 << 12;

/// Visits `start`, and then in turn the items that each visit lists, which are to be new ones. The
/// first visit that answers `true` ends it. Returns the way from `start` to that item, or nothing.
pub(crate) fn walk<T: Copy>(
    team: &Team,
    start: T,
    mut visit: impl FnMut(T, &mut Vec<T>) -> Result<bool>,
) -> Result<Vec<T>> {
    // Each item, with the place of the one that listed it.
    let (mut queue, mut listed, mut place) = (vec![(start, 0)], Vec::new(), 0);
    while let Some(&(item, _)) = queue.get(place) {
        if visit(item, &mut listed)? {
            let back = |&place: &usize| (place > 0).then_some(queue[place].1);
            let way = std::iter::successors(Some(place), back).map(|place| queue[place].0);
            return memory::collect(way).map(|mut way| {
                way.reverse();
                way
            });
        }
        listed.drain(..).try_for_each(|item| queue.try_push((item, place)))?;
        place += 1;
        if place.is_multiple_of(REPORTED) {
            team.report(0, 0)?;
        }
    }
    Ok(Vec::new())
}
