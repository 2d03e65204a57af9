//! What `sssp`, its file readers and its command share. Only what `sssp` exports from here is a stable interface.

pub mod allowance;
pub mod error;
pub mod memory;
pub mod number;
pub mod prefetch;
pub mod replace;
