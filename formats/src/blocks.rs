//! Parses text in parallel. Each worker in turn reads a block and then parses it, and whichever worker
//! is free joins the parsed blocks in order, so reading, parsing and joining all overlap.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::input::Cut;
use crate::prelude::*;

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

/// What `parse` made of a block. With its type hidden, the loop is compiled once for all formats.
type Piece = Box<dyn Any + Send>;
type Parsed = (Block<Vec<u8>>, Piece);
type Parse<'a> = &'a (dyn Fn(Block<&[u8]>) -> Result<Piece> + Sync);
type Join<'a> = &'a mut (dyn FnMut(Block<&[u8]>, Piece) -> Result<()> + Send);

/// Parsed blocks that wait for their turn, and the memory of those that have had it.
#[derive(Default)]
struct Waiting {
    parsed: Vec<(usize, Result<Parsed>)>,
    spare: Vec<Vec<u8>>,
}

/// Runs `parse` on all blocks that are left, and `join` on each result in the file's order. Of
/// several faults, the first in the file is returned.
pub(super) fn parse_all<P: Send + 'static>(
    host: &dyn Host,
    input: &mut Input,
    cut: Cut,
    parse: impl Fn(Block<&[u8]>) -> Result<P> + Sync,
    mut join: impl FnMut(Block<&[u8]>, P) -> Result<()> + Send,
) -> Result<()> {
    let parse = |block: Block<&[u8]>| Ok(memory::boxed(parse(block)?)? as Piece);
    run(host, input, cut, &parse, &mut |block, piece| {
        join(block, *piece.downcast().expect("`parse` made it"))
    })
}

fn run(host: &dyn Host, input: &mut Input, cut: Cut, parse: Parse, join: Join) -> Result<()> {
    let reader = Mutex::new(Reader { input, blocks: 0, stopped: false });
    let waiting = Mutex::new(Waiting::default());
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
        let parsed = block.and_then(|block| parse(block.borrowed()).map(|piece| (block, piece)));
        if parsed.is_err() {
            lock(&reader).stopped = true;
        }
        lock(&waiting).parsed.push((index, parsed));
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
fn join_ready(waiting: &Mutex<Waiting>, (next, join): &mut (usize, Join)) -> Result<()> {
    loop {
        let ready = lock(waiting).parsed.extract_if(.., |parsed| parsed.0 == *next).next();
        let Some((_, parsed)) = ready else { return Ok(()) };
        let (block, piece) = parsed?;
        join(block.borrowed(), piece)?;
        *next += 1;
        lock(waiting).spare.push(block.text);
    }
}

/// A panic in another worker fails the whole round, so what it left behind is never used.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
