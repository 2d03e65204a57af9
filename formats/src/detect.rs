//! Tells a file's format from its content and, where that leaves doubt, from its name.

use super::{adjacency, binary, dimacs, foreign, matrix_market, metis, neighbours, tntp};
use crate::prelude::*;

/// Bytes in which a zero marks a binary file: its first counts are small.
const HEADER_BYTES: usize = 32;
/// Rows whose widths are compared.
const ROWS: usize = 1000;

/// The start of a saved graph. No text starts so, and a transfer that changes line ends or drops
/// the eighth bit spoils it.
pub const SAVED_MARK: [u8; 8] = *b"\x89SSSP\r\n\0";

/// Whether a file starts as a saved graph does, however early it ends.
pub fn is_saved(start: &[u8]) -> bool {
    start.iter().zip(SAVED_MARK).all(|(&found, wanted)| found == wanted) && !start.is_empty()
}

pub(super) fn format(job: &Job, input: &mut Input) -> Result<Format> {
    let (start, named) = (input.peek()?, job.named_format());
    ensure!(!start.is_empty(), "the file is empty");
    if is_saved(start) {
        return Ok(Format::Saved);
    }
    // A count may spell any mark, so a whole header outranks one.
    if let Some(format) = binary::recognise(start) {
        return Ok(format);
    }
    foreign::refuse_container(start)?;
    if start.iter().take(HEADER_BYTES).any(|&byte| byte == 0) {
        return match named {
            Some(format @ (Format::Sg | Format::Wsg | Format::Binary | Format::Saved)) => {
                Ok(format)
            }
            _ => fail!(Format, "this is binary data of no known format; --format names one"),
        };
    }
    // XML may be all one line.
    let tagged = start.trim_ascii_start().starts_with(b"<");
    if tagged
        && (named == Some(Format::GraphMl) || memchr::memmem::find(start, b"<graphml").is_some())
    {
        return Ok(Format::GraphMl);
    }
    let extension = job.path.and_then(super::format::extension);
    if tagged {
        foreign::refuse_layout(start, extension.as_deref())?;
    }
    let (sample, whole) = input.sample(&after_last_line)?;
    match announced(sample) {
        Some(format) => Ok(format),
        None => {
            foreign::refuse_layout(sample.text, extension.as_deref())?;
            by_name_or_shape(job, sample, whole)
        }
    }
}

/// The format whose header the text starts with.
fn announced(text: Block<&[u8]>) -> Option<Format> {
    let lines = text.rows().map(|line| trim(line.text)).filter(|line| !line.is_empty());
    if lines.clone().take_while(|line| line[0] == b'%').any(matrix_market::is_banner) {
        return Some(Format::MatrixMarket);
    }
    let mut first = Words(lines.clone().next()?);
    if let [Some(b"%"), Some(b"sym" | b"asym" | b"bip")] = [first.next(), first.next()] {
        return Some(Format::EdgeList);
    }
    if Words(lines.clone().next()?).next().and_then(adjacency::title).is_some() {
        return Some(Format::Adjacency);
    }
    if lines.clone().take_while(|line| b"<~".contains(&line[0])).any(tntp::is_metadata) {
        return Some(Format::Tntp);
    }
    let words: Vec<_> =
        Words(lines.clone().find(|line| !dimacs::is_comment(line))?).take(5).collect();
    let counts = |words: &[&[u8]]| words.iter().all(|word| whole_number(word).is_some());
    let is_dimacs = match words[..] {
        [b"p" | b"P", b"sp" | b"SP", _, _, ..] => true,
        [b"p" | b"P", _, _, _] => counts(&words[2..]) && !counts(&words[1..2]),
        [b"a" | b"A", _, _, _] => counts(&words[1..3]),
        _ => false,
    };
    is_dimacs.then_some(Format::Dimacs)
}

fn by_name_or_shape(job: &Job, text: Block<&[u8]>, whole: bool) -> Result<Format> {
    // An edge list may be called .gr, but its first line is no comment of DIMACS.
    let first = text.rows().find_map(|line| trim(line.text).first().copied());
    let may_list = job.how.check_for(Format::AdjacencyList).is_ok();
    Ok(match job.named_format() {
        Some(Format::Dimacs) if matches!(first, Some(b'0'..=b'9' | b'#' | b'%')) => {
            Format::EdgeList
        }
        Some(format @ (Format::Dimacs | Format::MatrixMarket | Format::Metis)) => format,
        Some(format @ (Format::Tntp | Format::GraphMl | Format::AdjacencyList | Format::Csv)) => {
            format
        }
        _ if may_list && neighbours::is_evident(text.text, job.how)? => Format::AdjacencyList,
        Some(Format::Tsv) => Format::Tsv,
        None if looks_like_metis(text, whole)? => Format::Metis,
        _ => Format::EdgeList,
    })
}

/// The rows of METIS differ in width, and those of an edge list do not.
fn looks_like_metis(text: Block<&[u8]>, whole: bool) -> Result<bool> {
    let lines = text.rows().map(|line| line.text).filter(|line| !matrix_market::is_comment(line));
    let numeric = |line| Words(line).all(|word| word[0].is_ascii_digit() && !word.contains(&b','));
    if !lines.clone().take(ROWS).all(numeric) {
        return Ok(false);
    }
    let mut widths = memory::collect(lines.skip(1).take(ROWS).map(|line| Words(line).count()))?;
    widths.sort_unstable();
    widths.dedup();
    Ok(match widths[..] {
        [] | [2 | 3] => false,
        _ if whole => metis::fits(text.text),
        [.., widest] => widths.len() > 2 && widest > 4,
    })
}
