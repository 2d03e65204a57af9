//! Whether helpers have lately been worth their cost.
//!
//! Beside a busy process a helper comes late or not at all, or loses its core in the middle of a task
//! while the leader waits. So each round is entered as a gain or a loss, and when the losses outweigh
//! the gains, searches keep to one worker for a rest that doubles each time.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// The share of the leader's time in a round that each helper is taken to have saved, and the share
/// that sharing out the work costs: atomic operations, and more queues.
const SAVED: f64 = 0.7;
const OVERHEAD: f64 = 0.2;
/// The most nanoseconds of gain that are remembered. More rides out a longer hitch, and notices a busy
/// core later.
const CREDIT: i64 = 4_000_000;
/// The first and the longest rest, in nanoseconds. Each trial after one may cost a time slice.
const RESTS: (u64, u64) = (20_000_000, 320_000_000);

/// Callers that share a context may lose each other's entries, which costs time and no more.
pub(super) struct Ledger {
    start: Instant,
    balance: AtomicI64,
    /// The length of the next rest, and the end of this one since `start`.
    rest: AtomicU64,
    rest_ends: AtomicU64,
}

impl Ledger {
    pub(super) fn new() -> Self {
        Self {
            start: Instant::now(),
            balance: CREDIT.into(),
            rest: RESTS.0.into(),
            rest_ends: 0.into(),
        }
    }

    pub(super) fn is_resting(&self, now: Instant) -> bool {
        ((now - self.start).as_nanos() as u64) < self.rest_ends.load(Relaxed)
    }

    /// A round that ended `now`, in which the leader worked and then waited, and helpers ran so many tasks.
    pub(super) fn enter(&self, now: Instant, worked: Duration, waited: Duration, helped: usize) {
        let gain = worked.as_nanos() as f64 * (SAVED * helped as f64 - OVERHEAD)
            - waited.as_nanos() as f64;
        let balance = self.balance.load(Relaxed).saturating_add(gain as i64);
        self.balance.store(balance.clamp(0, CREDIT), Relaxed);
        if balance >= CREDIT {
            self.rest.store(RESTS.0, Relaxed);
        } else if balance < 0 && !self.is_resting(now) {
            let rest = self.rest.load(Relaxed);
            self.rest_ends.store((now - self.start).as_nanos() as u64 + rest, Relaxed);
            self.rest.store((2 * rest).min(RESTS.1), Relaxed);
            self.balance.store(CREDIT / 8, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_bring_ever_longer_rests_and_gains_end_that() {
        let (ledger, ms) = (Ledger::new(), Duration::from_millis);
        let rest_after = |at, worked, waited, helped| {
            let now = ledger.start + ms(at);
            ledger.enter(now, ms(worked), ms(waited), helped);
            (0..).find(|&later| !ledger.is_resting(now + ms(later))).unwrap()
        };
        assert_eq!(rest_after(0, 1, 3, 1), 0, "one hitch");
        assert_eq!(rest_after(100, 1, 3, 1), 20);
        assert_eq!(rest_after(200, 10, 0, 0), 40, "no helper came");
        assert_eq!(rest_after(300, 1, 6, 127), 0, "many helpers outweigh one that is late");
        assert_eq!(rest_after(400, 1, 9, 1), 20);
    }
}
