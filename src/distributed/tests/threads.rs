//! Ranks as threads of one process.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use crate::distributed::{Message, Tally, Transport};
use crate::error::Result;

/// A letter says which operation sent it, so that ranks that are out of step fail at once.
type Letter = (&'static str, Vec<u8>);

pub(super) struct Thread {
    rank: usize,
    piece: usize,
    to: Vec<Sender<Letter>>,
    from: Vec<Receiver<Letter>>,
    pub(super) exchanges: Cell<usize>,
}

/// Runs `work` on `size` ranks whose messages hold `piece` items, and returns each one's result.
pub(super) fn on_ranks<T: Send>(
    size: usize,
    piece: usize,
    work: impl Fn(&Thread) -> T + Sync,
) -> Vec<T> {
    let fresh = |rank| Thread { rank, piece, to: vec![], from: vec![], exchanges: Cell::new(0) };
    let mut threads: Vec<_> = (0..size).map(fresh).collect();
    for pair in 0..size * size {
        let (sender, receiver) = channel();
        threads[pair / size].to.push(sender);
        threads[pair % size].from.push(receiver);
    }
    std::thread::scope(|scope| {
        let work = &work;
        let running = threads.into_iter().map(|thread| scope.spawn(move || work(&thread)));
        running.collect::<Vec<_>>().into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

impl Thread {
    fn send(&self, operation: &'static str, rank: usize, bytes: &[u8]) {
        self.to[rank].send((operation, bytes.to_vec())).unwrap();
    }

    fn receive(&self, operation: &str, rank: usize) -> Vec<u8> {
        let letter = self.from[rank].recv_timeout(Duration::from_secs(60)).unwrap();
        assert_eq!(letter.0, operation);
        letter.1
    }
}

impl Transport for Thread {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.to.len()
    }

    fn piece(&self) -> usize {
        self.piece
    }

    fn reduce(&self, tally: &mut Tally) -> Result<()> {
        let words = tally.sums.iter().chain(&tally.minima);
        let bytes: Vec<_> = words.flat_map(|word| word.to_ne_bytes()).collect();
        let others = (0..self.size()).filter(|&rank| rank != self.rank);
        others.clone().for_each(|rank| self.send("reduce", rank, &bytes));
        for bytes in others.map(|rank| self.receive("reduce", rank)) {
            let mut words = bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes);
            tally.sums.iter_mut().zip(&mut words).for_each(|(sum, word)| *sum += word);
            tally.minima.iter_mut().zip(words).for_each(|(least, word)| *least = word.min(*least));
        }
        Ok(())
    }

    fn broadcast(&self, bytes: &mut [u8], root: usize) -> Result<()> {
        if self.rank == root {
            (0..self.size()).for_each(|rank| self.send("broadcast", rank, bytes));
        }
        bytes.copy_from_slice(&self.receive("broadcast", root));
        Ok(())
    }

    fn all_to_all(&self, sent: &[u8], received: &mut [u8]) -> Result<()> {
        let block = sent.len() / self.size();
        sent.chunks(block).enumerate().for_each(|(rank, bytes)| self.send("all", rank, bytes));
        for (rank, room) in received.chunks_mut(block).enumerate() {
            room.copy_from_slice(&self.receive("all", rank));
        }
        Ok(())
    }

    unsafe fn exchange(&self, sent: &[Message], received: &mut [Message]) -> Result<()> {
        self.exchanges.set(self.exchanges.get() + 1);
        for message in sent {
            // SAFETY: a message that is sent has that many readable bytes.
            let bytes = unsafe { std::slice::from_raw_parts(message.data, message.bytes as usize) };
            assert!(bytes.len() <= self.piece * 12);
            self.send("exchange", message.rank as usize, bytes);
        }
        for message in received {
            let bytes = self.receive("exchange", message.rank as usize);
            assert!(bytes.len() <= message.bytes as usize);
            message.bytes = bytes.len() as u32;
            // SAFETY: the message has room for them, and is this rank's alone.
            unsafe { bytes.as_ptr().copy_to_nonoverlapping(message.data, bytes.len()) };
        }
        Ok(())
    }
}
