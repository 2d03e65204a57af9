//! Numbers the vertices of an edge list, which are the ids or names that occur in it.
//!
//! Ids of 32 bits are kept as they are, and ranked at the end with a bitmap. Wider ids and names
//! go through a dictionary as they arrive. Either way an end takes four bytes.

use std::sync::atomic::{AtomicU64, Ordering};

use super::account::Account;
use super::{Piece, spelling};
use crate::input::Cut;
use crate::names::Table;
use crate::prelude::*;

/// A bitmap may have this many bits for each arc, which with its ranks is under two bytes.
const BITS_PER_ARC: usize = 8;

#[derive(Default)]
pub(crate) struct Ends {
    pub(crate) arcs: Arcs,
    pub(crate) account: Account,
    /// Once it has these, the ends are their indexes.
    pub(crate) names: Option<Names>,
    /// The pairs of ends that are vertices but no arc, and have no weight and no name.
    withdrawn: Vec<usize>,
    /// With none, ends are the numbers that the file spells.
    dictionary: Option<Dictionary>,
    has_text: bool,
    /// No less than any end, while they stand for themselves.
    bits: u64,
}

impl Ends {
    /// Reads all that is left, with `parse` for each block.
    pub(crate) fn of_blocks(
        host: &dyn Host,
        input: &mut Input,
        cut: Cut,
        parse: impl Fn(Block<&[u8]>) -> Result<Piece> + Sync,
    ) -> Result<Self> {
        let mut ends = Self::default();
        parse_all(host, input, cut, parse, |block, piece| {
            ends.append(piece).map_err(|it| block.blame(0, it))
        })?;
        Ok(ends)
    }

    /// The same, with `parse` for each line that is not blank, and a list of cells to reuse.
    pub(crate) fn of_lines(
        job: &Job,
        input: &mut Input,
        parse: impl for<'a> Fn(&'a [u8], &mut Vec<&'a [u8]>, &mut Piece) -> Result<()> + Sync,
    ) -> Result<Self> {
        Self::of_blocks(job.host, input, &after_last_line, |block| {
            let (mut cells, mut piece) = (Vec::new(), Piece::default());
            for line in block.rows() {
                piece.account.line = line.line;
                parse(line.text, &mut cells, &mut piece).map_err(|it| line.blame(0, it))?;
            }
            Ok(piece)
        })
    }

    pub(crate) fn append(&mut self, piece: Piece) -> Result<()> {
        let Piece { mut numbers, rests, long, withdrawn, weights, names, account } = piece;
        let pairs = self.arcs.tails.len();
        self.account.append(account, pairs - self.withdrawn.len(), pairs)?;
        withdrawn.iter().try_for_each(|pair| self.withdrawn.try_push(pairs + pair))?;
        names.iter().try_for_each(|name| self.arcs.names.add(name))?;
        self.arcs.weights.append(weights)?;
        self.bits |= numbers.iter().fold(0, |bits, number| bits | number);
        self.has_text |= !rests.is_empty();
        if self.has_text || self.bits > u32::MAX.into() {
            self.dictionary()?.number_all(&mut numbers, &rests, &long)?;
        }
        let pairs = numbers.as_chunks::<2>().0;
        for (side, ends) in [&mut self.arcs.tails, &mut self.arcs.heads].into_iter().enumerate() {
            ends.try_reserve(pairs.len())?;
            ends.extend(pairs.iter().map(|pair| pair[side] as u32));
        }
        Ok(())
    }

    /// From its first use on, ends are numbers in the dictionary.
    fn dictionary(&mut self) -> Result<&mut Dictionary> {
        if self.dictionary.is_none() {
            let (mut dictionary, mut numbers) = (Dictionary::default(), Vec::new());
            let Arcs { tails, heads, .. } = &mut self.arcs;
            for (tails, heads) in tails.chunks_mut(GRAIN).zip(heads.chunks_mut(GRAIN)) {
                numbers.clear();
                numbers.try_reserve(2 * tails.len())?;
                numbers
                    .extend(tails.iter().zip(&*heads).flat_map(|it| [*it.0, *it.1].map(u64::from)));
                dictionary.number_all(&mut numbers, &[], &Texts::default())?;
                for ((tail, head), pair) in tails.iter_mut().zip(heads).zip(numbers.chunks(2)) {
                    (*tail, *head) = (pair[0] as u32, pair[1] as u32);
                }
            }
            self.dictionary = Some(dictionary);
        }
        Ok(self.dictionary.get_or_insert_default())
    }

    /// Whether all ends are from 1 to `vertices`. If so, those are the names.
    pub(crate) fn count_from_one(&mut self, vertices: u64) -> bool {
        let Arcs { tails, heads, .. } = &mut self.arcs;
        let within = self.dictionary.is_none()
            && tails.iter().chain(&*heads).all(|&end| (1..=vertices).contains(&end.into()));
        tails.iter_mut().chain(heads).for_each(|end| *end -= u32::from(within));
        self.names = within.then(|| Names::counted(1, vertices));
        within
    }

    /// The arcs, whose ends are taken to be vertices as they are.
    pub(super) fn into_arcs(mut self) -> (Arcs, Account) {
        for ends in [&mut self.arcs.tails, &mut self.arcs.heads] {
            let (mut withdrawn, mut pairs) = (self.withdrawn.iter().copied().peekable(), 0..);
            if !self.withdrawn.is_empty() {
                ends.retain(|_| pairs.next().is_some_and(|it| withdrawn.next_if_eq(&it).is_none()));
            }
        }
        (self.arcs, self.account)
    }

    /// Makes the ends count from 0, and returns their names.
    pub(crate) fn number(&mut self, job: &mut Job, known: Known) -> Result<Names> {
        if self.bits as usize / BITS_PER_ARC > self.arcs.tails.len() {
            self.dictionary()?;
        }
        let numbers = match self.dictionary.take() {
            None => return rank_by_bitmap(job.host, &mut self.arcs, self.bits as usize),
            Some(ids) if !self.has_text => {
                memory::collect(ids.names.iter().filter_map(canonical_number))?
            }
            Some(texts) => match spelling::as_numbers(&texts.names, job, known)? {
                Some(numbers) => numbers,
                None => {
                    return Ok(Names::new(Table::Texts(spelling::as_text(texts, job)?)));
                }
            },
        };
        rank(job.host, &mut self.arcs, numbers)
    }
}

/// Ends in one task.
const GRAIN: usize = 1 << 16;

fn renumber(host: &dyn Host, arcs: &mut Arcs, new: impl Fn(usize) -> u32 + Sync) -> Result<()> {
    [&mut arcs.tails, &mut arcs.heads].into_iter().try_for_each(|ends| {
        let renumber = |end: &mut u32| *end = new(*end as usize);
        host.for_each(ends.chunks_mut(GRAIN), |ends| ends.iter_mut().for_each(renumber))
    })
}

fn rank_by_bitmap(host: &dyn Host, arcs: &mut Arcs, greatest: usize) -> Result<Names> {
    // Relaxed: the end of each loop orders these accesses before the next.
    let bitmap = memory::collect((0..=greatest / 64).map(|_| AtomicU64::new(0)))?;
    for ends in [&arcs.tails, &arcs.heads] {
        host.for_each(ends.chunks(GRAIN), |ends| {
            for &end in ends {
                let (word, bit) = (&bitmap[end as usize / 64], 1 << (end % 64));
                if word.load(Ordering::Relaxed) & bit == 0 {
                    word.fetch_or(bit, Ordering::Relaxed);
                }
            }
        })?;
    }
    let (mut words, mut numbers) = (memory::with_capacity(bitmap.len())?, Vec::new());
    for (mut word, first) in bitmap.into_iter().map(AtomicU64::into_inner).zip((0..).step_by(64)) {
        words.push((word, numbers.len() as u32));
        while word != 0 {
            numbers.try_push(first + u64::from(word.trailing_zeros()))?;
            word &= word - 1;
        }
    }
    let names = Names::sorted(numbers);
    match names.table {
        Table::Counted { first: 0, .. } => {}
        Table::Counted { first, .. } => renumber(host, arcs, |end| end as u32 - first as u32)?,
        _ => renumber(host, arcs, |end| {
            let (word, before) = words[end / 64];
            before + (word & ((1 << (end % 64)) - 1)).count_ones()
        })?,
    }
    Ok(names)
}

/// Renumbers ends that index `numbers` by the order of those. Equal numbers become one vertex.
fn rank(host: &dyn Host, arcs: &mut Arcs, numbers: Vec<u64>) -> Result<Names> {
    let mut order = memory::collect(numbers.into_iter().zip(0u32..))?;
    order.sort_unstable();
    let (mut ranks, mut sorted) = (memory::filled(order.len(), 0)?, Vec::new());
    for (number, index) in order {
        if sorted.last() != Some(&number) {
            sorted.try_push(number)?;
        }
        ranks[index as usize] = sorted.len() as u32 - 1;
    }
    renumber(host, arcs, |end| ranks[end])?;
    Ok(Names::sorted(sorted))
}
