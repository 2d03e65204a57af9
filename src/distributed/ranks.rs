//! The collective operations, and how all ranks come to fail together.
//!
//! Every reduction has one shape, and carries the least rank that has failed. A rank that fails
//! leaves its work and joins the others' next reduction. So between a step that can fail and any
//! other collective there must be a reduction, or the step must run in [`Ranks::attempt`].

use std::cell::{Cell, RefCell};
use std::io::Write;

use crate::context::quiet;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// Room for the kind and the text of a failure.
const REPORT_BYTES: usize = 1000;
/// The kinds of failure that a rank can have; any other is taken for the first.
const KINDS: [ErrorKind; 8] = {
    use ErrorKind::*;
    [Internal, Argument, Graph, Weight, Overflow, Memory, Cancelled, Limit]
};

/// What a reduction carries.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub(crate) sums: [u64; 3],
    pub(crate) minima: [u64; 5],
}

/// Bytes for one rank, or room for bytes from it.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Message {
    pub(crate) data: *mut u8,
    pub(crate) bytes: u32,
    pub(crate) rank: u32,
}

/// What carries data between the ranks. Only the calling thread uses it.
pub(crate) trait Transport {
    fn rank(&self) -> usize;
    fn size(&self) -> usize;
    /// The most items in one message; the same on every rank.
    fn piece(&self) -> usize;
    fn reduce(&self, tally: &mut Tally) -> Result<()>;
    fn broadcast(&self, bytes: &mut [u8], root: usize) -> Result<()>;
    /// Both slices have a block for each rank.
    fn all_to_all(&self, sent: &[u8], received: &mut [u8]) -> Result<()>;

    /// Sends and receives all the messages at once, and sets the `bytes` of those received.
    ///
    /// # Safety
    /// Each message points to its `bytes`, which can be written if it is to be received.
    /// After a failure, the bytes that were to be sent are never freed or changed.
    unsafe fn exchange(&self, sent: &[Message], received: &mut [Message]) -> Result<()>;
}

/// A type that travels as its bytes.
///
/// # Safety
/// It has no padding, no pointer and no `Drop`, and any bytes are a valid value.
pub(super) unsafe trait Plain: Clone + Send + Sync {}

// SAFETY: they are integers.
unsafe impl<K: crate::key::Key> Plain for K {}

/// The ranks, for the length of one collective call.
pub(crate) struct Ranks<'a> {
    transport: &'a dyn Transport,
    /// This rank's failure, of which the others have yet to hear.
    failure: RefCell<Option<Error>>,
    /// Whether all have heard of a failure, or the transport has broken.
    ended: Cell<bool>,
}

impl<'a> Ranks<'a> {
    /// Runs one collective call. If it fails anywhere, every rank gets the least rank's error.
    pub(crate) fn call<T>(
        transport: &'a dyn Transport,
        body: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let ranks = Self { transport, failure: RefCell::new(None), ended: Cell::new(false) };
        let outcome = quiet::catch(|| body(&ranks));
        if ranks.ended.get() {
            return outcome;
        }
        let value = outcome.map_err(|error| ranks.hold(error));
        ranks.agree()?;
        Ok(value.expect("a failure ends the reduction"))
    }

    pub(super) fn rank(&self) -> usize {
        self.transport.rank()
    }

    pub(super) fn size(&self) -> usize {
        self.transport.size()
    }

    pub(super) fn piece(&self) -> usize {
        self.transport.piece()
    }

    /// Runs `work`, and keeps its failure for the next reduction.
    pub(super) fn attempt(&self, work: impl FnOnce() -> Result<()>) {
        quiet::catch(work).unwrap_or_else(|error| self.hold(error));
    }

    fn hold(&self, error: Error) {
        self.failure.borrow_mut().get_or_insert(error);
    }

    /// Fails if any rank has failed.
    pub(super) fn agree(&self) -> Result<()> {
        self.reduce([], []).map(drop)
    }

    /// Whether `flag` is set on any rank.
    pub(super) fn any(&self, flag: bool) -> Result<bool> {
        Ok(self.reduce([flag.into()], [])?.0 != [0])
    }

    /// Sums and minima over all ranks. Fails if any rank has failed.
    pub(super) fn reduce<const S: usize, const M: usize>(
        &self,
        sums: [u64; S],
        minima: [u64; M],
    ) -> Result<([u64; S], [u64; M])> {
        let mut tally = Tally { sums: [0; _], minima: [u64::MAX; _] };
        tally.sums[..S].copy_from_slice(&sums);
        tally.minima[1..=M].copy_from_slice(&minima);
        if self.failure.borrow().is_some() {
            tally.minima[0] = self.rank() as u64;
        }
        self.carried(self.transport.reduce(&mut tally))?;
        if tally.minima[0] != u64::MAX {
            self.ended.set(true);
            return Err(self.failure_of(tally.minima[0] as usize)?);
        }
        let minima = std::array::from_fn(|index| tally.minima[index + 1]);
        Ok((std::array::from_fn(|index| tally.sums[index]), minima))
    }

    /// The failure of `rank`, in words that name it. Memory may have run out.
    fn failure_of(&self, rank: usize) -> Result<Error> {
        let mut report = [0; REPORT_BYTES];
        if let Some(error) = self.failure.take() {
            report[0] = KINDS.iter().position(|&kind| kind == error.kind()).unwrap_or(0) as u8;
            // A text that does not fit is cut short.
            let _ = write!(&mut report[1..], "rank {rank}: {error}");
        }
        self.transport.broadcast(&mut report, rank)?;
        let kind = KINDS[usize::from(report[0])];
        let text = report[1..].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let mut message = String::new();
        if message.try_reserve(text.len()).is_err() {
            return Ok(Error::new(kind, "a rank failed, and there is no memory to say why"));
        }
        message.push_str(text.trim_end_matches('\0'));
        Ok(Error::new(kind, message))
    }

    /// Every rank's `item`, in rank order.
    pub(super) fn gather<T: Plain>(&self, item: T) -> Result<Vec<T>> {
        self.all_to_all(&memory::filled(self.size(), item)?)
    }

    /// Gives each rank its item, and returns the one from each.
    pub(super) fn all_to_all<T: Plain>(&self, items: &[T]) -> Result<Vec<T>> {
        let (mut received, bytes) = (memory::collect(items.iter().cloned())?, size_of_val(items));
        self.agree()?;
        // SAFETY: plain items may be read and written as bytes.
        self.carried(unsafe {
            self.transport.all_to_all(
                std::slice::from_raw_parts(items.as_ptr().cast(), bytes),
                std::slice::from_raw_parts_mut(received.as_mut_ptr().cast(), bytes),
            )
        })?;
        Ok(received)
    }

    /// # Safety
    /// As for [`Transport::exchange`].
    pub(super) unsafe fn exchange(&self, sent: &[Message], received: &mut [Message]) -> Result<()> {
        // SAFETY: each message lies within a list that outlives the exchange.
        self.carried(unsafe { self.transport.exchange(sent, received) })
    }

    /// A transport that has failed cannot tell the others so.
    fn carried(&self, outcome: Result<()>) -> Result<()> {
        outcome.inspect_err(|_| self.ended.set(true))
    }
}
