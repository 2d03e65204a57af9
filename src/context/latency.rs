//! How long a cache line takes from the leader's core to the first helper's.
//!
//! That is about 50 ns between cores that share a cache, and 200 or more between those that do not. The
//! cores of a virtual machine move, so no table of the system tells, and no answer holds for long.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crossbeam_utils::CachePadded;

use super::Team;
use crate::error::Result;

/// Round trips that are timed together. The fastest of so many such rallies counts.
const TRIPS: u32 = 4;
const RALLIES: u32 = 3;
/// How long either thread waits for the other, and its looks at the line between two at the clock.
const PATIENCE: Duration = Duration::from_micros(10);
const LOOKS: u32 = 1024;

impl Team<'_> {
    /// Passes a line to and fro for a few microseconds. `None` if no helper is there at once.
    pub(crate) fn latency(&self) -> Result<Option<Duration>> {
        // Relaxed: it publishes nothing. The leader makes it odd, and the helper even.
        let ball = CachePadded::new(AtomicU32::new(0));
        let comes = |count: u32, since: Instant| loop {
            if (0..LOOKS).any(|_| ball.load(Relaxed) == count) {
                break true;
            } else if since.elapsed() > PATIENCE {
                break false;
            }
        };
        let mut fastest = [None; 2];
        self.each(&mut fastest, |worker, fastest: &mut Option<Duration>| {
            let start = Instant::now();
            for rally in 0..RALLIES {
                let before = Instant::now();
                for count in
                    (TRIPS * rally..TRIPS * (rally + 1)).map(|trip| 2 * trip + worker as u32)
                {
                    if !comes(count, start) {
                        return Ok(());
                    }
                    ball.store(count + 1, Relaxed);
                }
                // The first rally has the helper's coming in it, and one pass too few.
                let time = before.elapsed() / (2 * TRIPS);
                *fastest = (rally > 0).then(|| fastest.map_or(time, |fastest| fastest.min(time)));
            }
            Ok(())
        })?;
        Ok(fastest[0])
    }
}

#[cfg(test)]
mod tests {
    use super::super::available_cpus;
    use crate::Context;

    #[test]
    fn a_latency_takes_two_threads_at_once() {
        let context = Context::new(2).unwrap();
        let team = context.team(None).unwrap();
        let is_found = (0..100_000).any(|_| team.latency().unwrap().is_some());
        assert!(is_found || available_cpus() == 1);
    }
}
