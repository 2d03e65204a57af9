//! How a thread waits for another: it spins, then yields, then sleeps.

use std::time::{Duration, Instant};

/// Checks before a waiting thread starts to yield. More helps on idle cores and hurts on busy ones.
const SPINS: u32 = 64;
/// How long a waiting thread yields before it sleeps; waking it again costs some 15 microseconds.
const PATIENCE: Duration = Duration::from_micros(500);
/// How long the leader sleeps between looks at a round that takes long.
const NAP: Duration = Duration::from_micros(50);

/// Spins, then yields, until `ready` holds or `PATIENCE` runs out. Says whether it holds.
pub(super) fn wait_for(ready: impl Fn() -> bool) -> bool {
    for _ in 0..SPINS {
        if ready() {
            return true;
        }
        std::hint::spin_loop();
    }
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        std::thread::yield_now();
        if ready() {
            return true;
        }
    }
    false
}

/// Waits for as long as it takes.
pub(super) fn wait_until(ready: impl Fn() -> bool) {
    while !wait_for(&ready) {
        std::thread::sleep(NAP);
    }
}
