//! Numbers the vertices of an edge list, which are the ids or names that occur in it.
//!
//! Ids of 32 bits are kept as they are, and ranked at the end with a bitmap. Wider ids and names
//! go through a dictionary as they arrive. Either way an end takes four bytes.

use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::WINDOWS_1252;

use super::arrays::Arcs;
use super::blocks::parse_all;
use super::dictionary::Dictionary;
use super::input::{Input, after_last_line};
use super::names::{Names, Table};
use super::scan::{Block, canonical_number, quoted};
use super::spelled::Spelled;
use super::texts::Texts;
use super::weights::Weight;
use super::{Job, twins};
use crate::Host;
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};

/// A bitmap may have this many bits for each arc, which with its ranks is under two bytes.
const BITS_PER_ARC: usize = 8;
/// Below this, a float is the whole number that was meant.
const EXACT_FLOATS: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Default)]
pub(super) struct Ends {
    arcs: Arcs,
    /// The pairs of ends that are vertices but no arc, and have no weight and no name.
    withdrawn: Vec<usize>,
    /// With none, ends are the numbers that the file spells.
    dictionary: Option<Dictionary>,
    has_text: bool,
    /// No less than any end, while they stand for themselves.
    bits: u64,
}

impl Ends {
    /// Reads all that is left, with `parse` for each line that is not blank.
    pub(super) fn of_lines(
        host: &dyn Host,
        input: &mut Input,
        parse: impl Fn(Block<&[u8]>, &mut Spelled) -> Result<()> + Sync,
    ) -> Result<Self> {
        let parse = |block: Block<&[u8]>| {
            let mut spelled = Spelled::default();
            block
                .rows()
                .try_for_each(|line| parse(line, &mut spelled).map_err(|it| line.blame(0, it)))?;
            Ok(spelled)
        };
        let mut ends = Self::default();
        parse_all(host, input, &after_last_line, parse, |block, spelled| {
            ends.append(spelled).map_err(|cause| block.blame(0, cause))
        })?;
        Ok(ends)
    }

    /// The number of arcs.
    pub(super) fn len(&self) -> usize {
        self.arcs.tails.len() - self.withdrawn.len()
    }

    pub(super) fn append(&mut self, spelled: Spelled) -> Result<()> {
        let Spelled { mut numbers, rests, long, withdrawn, weights, names } = spelled;
        withdrawn
            .iter()
            .try_for_each(|pair| self.withdrawn.try_push(self.arcs.tails.len() + pair))?;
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

    /// Whether all ends are from 1 to `vertices`. If so, they count from 0 from now on.
    pub(super) fn count_from_one(&mut self, vertices: u64) -> bool {
        let Arcs { tails, heads, .. } = &mut self.arcs;
        let within = self.dictionary.is_none()
            && tails.iter().chain(&*heads).all(|&end| (1..=vertices).contains(&end.into()));
        tails.iter_mut().chain(heads).for_each(|end| *end -= u32::from(within));
        within
    }

    /// The arcs, whose ends are taken to be vertices as they are.
    pub(super) fn into_arcs(mut self) -> Arcs {
        for ends in [&mut self.arcs.tails, &mut self.arcs.heads] {
            let (mut withdrawn, mut pairs) = (self.withdrawn.iter().copied().peekable(), 0..);
            if !self.withdrawn.is_empty() {
                ends.retain(|_| pairs.next().is_some_and(|it| withdrawn.next_if_eq(&it).is_none()));
            }
        }
        self.arcs
    }

    /// The arcs between vertices that count from 0, and the names of those vertices.
    pub(super) fn finish(mut self, job: &mut Job) -> Result<(Arcs, Names)> {
        if let Some(texts) = self.dictionary.as_mut().filter(|_| self.has_text) {
            if let Some(numbers) = as_numbers(&texts.names, job)? {
                let names = rank(job.host, &mut self.arcs, numbers)?;
                return Ok((self.into_arcs(), names));
            }
            *texts = in_utf8(std::mem::take(texts), job)?;
            if job.how.numeric_names.is_none() {
                job.warnings.extend(twins::warning(texts)?);
            }
        }
        self.finish_exactly(job.host)
    }

    /// As [`Self::finish`], for names that are UTF-8 and mean just what they spell.
    pub(super) fn finish_exactly(mut self, host: &dyn Host) -> Result<(Arcs, Names)> {
        if self.bits as usize / BITS_PER_ARC > self.arcs.tails.len() {
            self.dictionary()?;
        }
        let names = match self.dictionary.take() {
            None => rank_by_bitmap(host, &mut self.arcs, self.bits as usize)?,
            Some(texts) if self.has_text => Names::new(Table::Texts(texts)),
            Some(ids) => {
                let numbers = memory::collect(ids.names.iter().filter_map(canonical_number))?;
                drop(ids);
                rank(host, &mut self.arcs, numbers)?
            }
        };
        Ok((self.into_arcs(), names))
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

/// The whole number that a name such as `7`, `007`, `7.0` or `7e0` stands for.
pub(super) fn number_in(name: &[u8]) -> Option<u64> {
    if !matches!(name.first(), Some(b'0'..=b'9' | b'+')) {
        return None;
    }
    match Weight::parse(name).ok()? {
        Weight::Whole(whole) => Some(whole),
        Weight::Real(real) if real.fract() == 0.0 && real < EXACT_FLOATS => Some(real as u64),
        _ => None,
    }
}

/// The names as numbers, if they are what NumPy or pandas make of ids in a column of floats.
fn as_numbers(texts: &Texts, job: &mut Job) -> Result<Option<Vec<u64>>> {
    if job.how.numeric_names.is_some() {
        return Ok(None);
    }
    let numeric = texts.iter().filter(|name| number_in(name).is_some()).count();
    if let Some(word) = texts.iter().find(|name| number_in(name).is_none()) {
        if numeric > texts.len() / 2 {
            job.warnings.push(format!(
                "most vertices are numbers, but {} is not, so all were read as text; \
                 --names numbers finds its line, and --names text accepts it",
                quoted(word)
            ));
        }
        return Ok(None);
    }
    let mut numbers = memory::collect(texts.iter().filter_map(number_in))?;
    let float = |name: &[u8]| {
        let exponent = name.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"e+"));
        (name.contains(&b'.') || exponent) && !matches!(name, [b'0', b'0'..=b'9', ..])
    };
    if texts.iter().all(|name| canonical_number(name).is_some() || float(name)) {
        job.notes.push("vertices such as 7.0 are whole numbers".into());
        return Ok(Some(numbers));
    }
    numbers.sort_unstable();
    if let Some(twice) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
        let mut spellings = texts.iter().filter(|name| number_in(name) == Some(twice[0]));
        let [one, other] = [(); 2].map(|()| quoted(spellings.next().unwrap_or_default()));
        job.warnings.push(format!(
            "{one} and {other} were read as two vertices; --names numbers makes them one"
        ));
    }
    Ok(None)
}

fn from_legacy(text: &[u8]) -> Result<Vec<u8>> {
    // No byte takes more than three.
    let mut decoded = memory::filled(3 * text.len(), 0)?;
    let mut decoder = WINDOWS_1252.new_decoder_without_bom_handling();
    let (.., len) = decoder.decode_to_utf8_without_replacement(text, &mut decoded, true);
    decoded.truncate(len);
    Ok(decoded)
}

pub(super) fn legacy_warning(example: &[u8]) -> Result<String> {
    Ok(format!(
        "the text is not UTF-8, and was read as Windows-1252, which gives {}; --encoding names another",
        quoted(&from_legacy(example)?)
    ))
}

/// Names that are not UTF-8 are taken for Windows-1252, as spreadsheets save them.
fn in_utf8(texts: Dictionary, job: &mut Job) -> Result<Dictionary> {
    let Some(legacy) = texts.names.iter().find(|name| str::from_utf8(name).is_err()) else {
        return Ok(texts);
    };
    let example = quoted(&from_legacy(legacy)?);
    if let Some(modern) = texts.names.iter().find(|it| !it.is_ascii() && str::from_utf8(it).is_ok())
    {
        fail!(
            Format,
            "the name {} is in UTF-8 and {example} is not; name the encoding with --encoding",
            quoted(modern)
        );
    }
    job.warnings.push(legacy_warning(legacy)?);
    let mut decoded = Dictionary::default();
    for name in texts.names.iter() {
        decoded.number(&from_legacy(name)?)?;
    }
    Ok(decoded)
}
