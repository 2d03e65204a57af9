//! How fast a graph's searches have lately run on one worker and on two.
//!
//! Two workers pass the cache lines of the distances back and forth. Between cores that share no cache, on a
//! graph that fits one, that can cost more than the second worker saves. No count tells when, and a virtual
//! machine's cores move. So whole searches are timed, the faster way is taken, and now and then the other is
//! tried again.

use std::sync::Mutex;
use std::time::Duration;

/// The slower way is tried once in so many searches, after the first few. Sooner follows a change faster,
/// and wastes more.
const PERIOD: u32 = 32;
const FIRST_TRIAL: u32 = 3;

/// Nobody waits for the lock, which a fork may have left held.
#[derive(Default)]
pub(crate) struct Pace(Mutex<Record>);

#[derive(Default)]
struct Record {
    /// Seconds for each unit of work, together and alone, once that is known.
    rates: [Option<f64>; 2],
    was_alone: bool,
    searches: u32,
    is_trial_due: bool,
}

impl Pace {
    /// Whether the next search is to keep to one worker.
    pub(crate) fn wants_one_worker(&self) -> bool {
        let Ok(mut record) = self.0.try_lock() else { return false };
        let is_faster_alone =
            matches!(record.rates, [Some(together), Some(alone)] if alone < together);
        // A trial is used up even if its search turns out too short to be entered.
        is_faster_alone != std::mem::take(&mut record.is_trial_due)
    }

    /// Enters a search that did so much `work` in so much `time`.
    pub(crate) fn enter(&self, alone: bool, work: u64, time: Duration) {
        let Ok(mut record) = self.0.try_lock() else { return };
        let rate = time.as_secs_f64() / work as f64;
        // One hitch counts half; a rate from before a spell of the other way counts for nothing.
        let last = record.rates[usize::from(alone)].filter(|_| record.was_alone == alone);
        record.rates[usize::from(alone)] = Some(last.map_or(rate, |last| last.midpoint(rate)));
        (record.was_alone, record.searches) = (alone, record.searches.wrapping_add(1));
        record.is_trial_due = record.searches % PERIOD == FIRST_TRIAL;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_follow_the_faster_way_as_it_changes() {
        let pace = Pace::default();
        // Of 64 searches, which take 10 ms alone, those that ran alone.
        let alone_of = |together: u64| {
            let search = |_: &u32| {
                let alone = pace.wants_one_worker();
                pace.enter(alone, 1000, Duration::from_millis(if alone { 10 } else { together }));
                alone
            };
            (0..64).filter(search).count()
        };
        assert_eq!(alone_of(6), 2, "only the trials");
        assert!(alone_of(14) > 58, "the cores have moved apart");
        assert!(alone_of(6) < 8, "and together again");
    }

    #[test]
    fn a_trial_that_is_never_entered_is_not_repeated() {
        let pace = Pace::default();
        (0..FIRST_TRIAL).for_each(|_| pace.enter(false, 1000, Duration::from_millis(1)));
        assert_eq!([pace.wants_one_worker(), pace.wants_one_worker()], [true, false]);
    }
}
