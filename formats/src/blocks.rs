//! Parses text in parallel. Each worker in turn reads a block and then parses it, and whichever worker
//! is free joins the parsed blocks in order, so reading, parsing and joining all overlap.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::input::{Cut, Input};
use super::scan::Block;
use crate::Host;
use crate::error::Result;

/// Blocks that each worker parses between two reports of progress. More leave workers idle less often,
/// and may hold more memory while they wait to be joined.
const BLOCKS_PER_WORKER: usize = 8;
/// The most blocks in a round, unless there are more workers.
const BLOCKS_PER_ROUND: usize = 256;

struct Reader<'i, 'a> {
    input: &'i mut Input<'a>,
    blocks: usize,
    /// Set at the end of the text, and by any fault.
    stopped: bool,
}

/// Parsed blocks that wait for their turn, and the memory of those that have had it.
struct Waiting<P> {
    parsed: BTreeMap<usize, Result<(Vec<u8>, u64, P)>>,
    spare: Vec<Vec<u8>>,
}

/// Runs `parse` on all blocks that are left, and `join` on each result in the file's order. Of
/// several faults, the first in the file is returned.
pub(super) fn parse_all<P: Send>(
    host: &dyn Host,
    input: &mut Input,
    cut: Cut,
    parse: impl Fn(Block<&[u8]>) -> Result<P> + Sync,
    join: impl FnMut(Block<&[u8]>, P) -> Result<()> + Send,
) -> Result<()> {
    let reader = Mutex::new(Reader { input, blocks: 0, stopped: false });
    let waiting = Mutex::new(Waiting { parsed: BTreeMap::new(), spare: Vec::new() });
    let joiner = Mutex::new((0, join));
    let parse_next = |end: usize| {
        let spare = lock(&waiting).spare.pop().unwrap_or_default();
        let (index, block) = {
            let mut reader = Some(lock(&reader)).filter(|it| !it.stopped && it.blocks < end)?;
            let block = reader.input.next_block(spare, cut).transpose();
            reader.stopped = !matches!(block, Some(Ok(_)));
            reader.blocks += 1;
            (reader.blocks - 1, block?)
        };
        let parsed = block.and_then(|block| {
            let piece = parse(block.borrowed())?;
            Ok((block.text, block.line, piece))
        });
        if parsed.is_err() {
            lock(&reader).stopped = true;
        }
        lock(&waiting).parsed.insert(index, parsed);
        Some(())
    };
    let round = (BLOCKS_PER_WORKER * host.workers()).min(BLOCKS_PER_ROUND).max(2 * host.workers());
    // The first round is the caller's alone, so that a small file wakes no thread.
    let (mut workers, mut end) = (1, 2);
    while !lock(&reader).stopped {
        host.run(workers, &|| {
            while parse_next(end).is_some() {
                if let Ok(mut joiner) = joiner.try_lock() {
                    join_ready(&waiting, &mut joiner)
                        .inspect_err(|_| lock(&reader).stopped = true)?;
                }
            }
            Ok(())
        })?;
        join_ready(&waiting, &mut lock(&joiner))?;
        lock(&reader).input.report(host)?;
        (workers, end) = (host.workers(), end + round);
    }
    Ok(())
}

/// Joins blocks until the next one is missing, as a faulty one is from then on.
fn join_ready<P>(
    waiting: &Mutex<Waiting<P>>,
    (next, join): &mut (usize, impl FnMut(Block<&[u8]>, P) -> Result<()>),
) -> Result<()> {
    loop {
        let Some(parsed) = lock(waiting).parsed.remove(next) else { return Ok(()) };
        let (text, line, piece) = parsed?;
        join(Block { text: &text, line }, piece)?;
        *next += 1;
        lock(waiting).spare.push(text);
    }
}

/// A panic in another worker fails the whole round, so what it left behind is never used.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
