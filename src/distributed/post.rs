//! Lists of items to and from neighbouring ranks, in bounded pieces.
//!
//! A full piece means that another follows, so no lengths are exchanged. All the room is reserved
//! beforehand, so a delivery cannot fail on one rank alone.

use super::halo::Peer;
use super::ranks::{Message, Plain, Ranks};
use crate::error::Result;
use crate::memory::{self, TryGrow};

pub(super) struct Post<'a, T> {
    to: &'a [Peer],
    from: &'a [Peer],
    /// A list for each peer, with room for the `len` items that it may hold.
    pub(super) outgoing: Vec<Vec<T>>,
    pub(super) incoming: Vec<Vec<T>>,
    sent: Vec<Message>,
    received: Vec<Message>,
}

impl<'a, T: Plain> Post<'a, T> {
    pub(super) fn new(to: &'a [Peer], from: &'a [Peer]) -> Result<Self> {
        let lists = |peers: &[Peer]| {
            let mut lists = Vec::new();
            peers.iter().try_for_each(|peer| lists.try_push(memory::with_capacity(peer.len)?))?;
            Result::Ok(lists)
        };
        let (outgoing, incoming) = (lists(to)?, lists(from)?);
        let (sent, received) =
            (memory::with_capacity(to.len())?, memory::with_capacity(from.len())?);
        Ok(Self { to, from, outgoing, incoming, sent, received })
    }

    /// Empties the outgoing lists into the peers' incoming ones. This is no reduction, so no rank
    /// may have left since the last.
    pub(super) fn deliver(&mut self, ranks: &Ranks) -> Result<()> {
        self.incoming.iter_mut().for_each(Vec::clear);
        let piece = ranks.piece();
        for done in (0..).step_by(piece) {
            let message = |peer: &Peer, list: &mut Vec<T>, end: usize| Message {
                data: list.as_mut_ptr().wrapping_add(done).cast(),
                bytes: ((end - done).min(piece) * size_of::<T>()) as u32,
                rank: peer.rank as u32,
            };
            self.sent.clear();
            for (peer, list) in unfinished(self.to, &mut self.outgoing, done) {
                self.sent.push(message(peer, list, list.len()));
            }
            self.received.clear();
            for (peer, list) in unfinished(self.from, &mut self.incoming, done) {
                self.received.push(message(peer, list, peer.len));
            }
            if self.sent.is_empty() && self.received.is_empty() {
                break;
            }
            // SAFETY: each message lies within the items of a list, or the room that it has left.
            unsafe { ranks.exchange(&self.sent, &mut self.received) }.inspect_err(|_| {
                // A send cannot be called back, so its bytes must stay for ever.
                std::mem::forget(std::mem::take(&mut self.outgoing));
            })?;
            let lists = unfinished(self.from, &mut self.incoming, done);
            for ((_, list), message) in lists.zip(&self.received) {
                // SAFETY: that many plain items were written after the end of the list.
                unsafe { list.set_len(done + message.bytes as usize / size_of::<T>()) };
            }
        }
        self.outgoing.iter_mut().for_each(Vec::clear);
        Ok(())
    }
}

/// The lists whose pieces have all been full, up to item `done`.
fn unfinished<'l, T>(
    peers: &'l [Peer],
    lists: &'l mut [Vec<T>],
    done: usize,
) -> impl Iterator<Item = (&'l Peer, &'l mut Vec<T>)> {
    peers.iter().zip(lists).filter(move |(_, list)| list.len() >= done)
}
