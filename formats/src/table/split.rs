//! Records and their cells.
//!
//! This is RFC 4180 with what that leaves out and CSV parsers lack: runs of spaces as a separator,
//! spaces around quotes, and a refusal, not a swallowed row, when a quote is never closed.

use std::borrow::Cow;

use memchr::{memchr, memchr2};

use crate::prelude::*;
use crate::records::{Record, literal};

/// The separator that stands for any run of spaces and tabs.
pub(crate) const SPACES: u8 = b' ';

/// Twice what a spreadsheet has. A cell takes far more memory than the separator that makes it.
const MAX_COLUMNS: usize = 1 << 15;

/// The longest name that is taken for a Python tuple.
const TUPLE_BYTES: usize = 256;

/// The cells of a record, trimmed and unquoted, without the empty ones at its end.
pub(crate) type Cells<'a> = Vec<Cow<'a, [u8]>>;

/// A record that is neither empty nor a comment.
#[derive(Default)]
pub(super) struct Row<'a> {
    pub(super) text: Block<&'a [u8]>,
    /// Where it ends in the text that it was taken from.
    pub(super) end: usize,
    pub(super) cells: Cells<'a>,
}

impl<'a> Row<'a> {
    /// Moves on to the next row of `text`, if there is one. A line that starts as a comment does is a
    /// row only if its first cell `is_name`, or is a spreadsheet's error such as `#REF!`.
    pub(super) fn advance(
        &mut self,
        text: Block<&'a [u8]>,
        separator: u8,
        is_name: impl Fn(&[u8]) -> bool,
    ) -> Result<bool> {
        let mut rest =
            Block { text: &text.text[self.start()..], line: self.text.line.max(text.line) };
        let mut len = self.text.text.len();
        self.cells.clear();
        while self.cells.is_empty() {
            if rest.advance(len + blank_len(&rest.text[len..])).text.is_empty() {
                return Ok(false);
            }
            let line;
            (line, len) = line_from(rest.text, 0);
            let first = || line.split(|&byte| byte == separator || byte == b'\t').next();
            let is_error = |it: &[u8]| matches!(it, b"#N/A" | [b'#', b'A'..=b'Z', .., b'!' | b'?']);
            if !is_marked(line) || first().map(trim).is_some_and(|it| is_error(it) || is_name(it)) {
                len = record(rest.text, separator, &mut self.cells)
                    .map_err(|it| rest.blame(0, it))?;
            }
        }
        self.text = Block { text: &rest.text[..len], ..rest };
        self.end = text.text.len() - rest.text.len() + len;
        Ok(true)
    }

    pub(super) fn start(&self) -> usize {
        self.end - self.text.text.len()
    }

    pub(super) fn cell(&self, column: usize) -> &[u8] {
        self.cells.cell(column)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.cells.iter().map(|cell| &cell[..]).filter(|cell| !cell.is_empty())
    }

    /// The row as a message names it.
    pub(super) fn label(&self) -> String {
        format!("line {}, {},", self.text.line, quoted(trim(self.text.text)))
    }
}

/// The cell that `text` starts with and what follows it, if it has nothing to trim, unquote or
/// doubt. It holds no control character, and is followed by one or by the separator.
#[inline(always)]
pub(super) fn simple_cell(text: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    const EACH: u64 = u64::MAX / 255;
    // A byte beyond ASCII may start an odd space.
    let odd = if separator == SPACES { EACH * 0x80 } else { 0 };
    let below = |word: u64, bound: u64| word.wrapping_sub(EACH * bound) & !word & (EACH * 0x80);
    let mut len = 0;
    loop {
        let word = u64::from_le_bytes(*text[len..].first_chunk()?);
        let stops =
            below(word, 0x20) | below(word ^ (EACH * u64::from(separator)), 1) | (word & odd);
        len += stops.trailing_zeros() as usize / 8;
        if stops != 0 {
            break;
        }
    }
    let (cell, rest) = text.split_at(len);
    (cell.first()?.is_ascii_alphanumeric() && cell[len - 1].is_ascii_graphic())
        .then_some((cell, rest))
}

/// Splits the record that `text` starts with into `cells`, and returns its length.
pub(crate) fn record<'a>(text: &'a [u8], separator: u8, cells: &mut Cells<'a>) -> Result<usize> {
    cells.clear();
    let mut at = 0;
    let len = loop {
        if let Some((cell, [next, ..])) = simple_cell(&text[at..], separator)
            && (*next == separator || *next == b'\n')
            && cells.len() < MAX_COLUMNS
        {
            cells.try_grow(1).map(|()| cells.push(cell.into()))?;
            at += cell.len() + 1;
            if *next == b'\n' {
                break at;
            }
            continue;
        }
        at = after_spaces(text, at, separator);
        let rest = &text[at..];
        let (cell, len) = match rest {
            [b'"', ..] => quoted_cell(rest, separator)?,
            // A comment after the arc.
            [b'#' | b'%', ..] if separator == SPACES && cells.len() >= 2 => {
                (Cow::Borrowed(&rest[..0]), line_from(rest, 0).0.len())
            }
            [b'{', ..] if cells.len() >= 2 && literal::is_dictionary(rest) => {
                literal_cell(rest, rest, separator).unwrap_or_else(|| {
                    let line = line_from(rest, 0).0;
                    (trim(line).into(), line.len())
                })
            }
            [b'(', ..] if cells.len() < 2 => {
                let tuple = literal_cell(&rest[..rest.len().min(TUPLE_BYTES)], rest, separator);
                tuple
                    .filter(|it| it.0.contains(&b','))
                    .unwrap_or_else(|| bare_cell(rest, separator))
            }
            _ => bare_cell(rest, separator),
        };
        if cells.len() == MAX_COLUMNS {
            fail!(Format, "this row has more than {MAX_COLUMNS} columns, and so is no arc");
        }
        cells.try_push(cell)?;
        at += len;
        match text.get(at) {
            None => break at,
            Some(b'\n') => break at + 1,
            Some(_) => at += usize::from(separator != SPACES),
        }
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(len)
}

#[inline]
fn ends_cell(text: &[u8], at: usize, separator: u8) -> bool {
    match text.get(at) {
        None | Some(b'\n') => true,
        Some(byte) if separator == SPACES => !byte.is_ascii_graphic() && space_len(&text[at..]) > 0,
        Some(&byte) => byte == separator,
    }
}

#[inline]
fn after_spaces(text: &[u8], mut at: usize, separator: u8) -> usize {
    while let Some(&byte) = text.get(at)
        && byte != b'\n'
        && (byte != separator || separator == SPACES)
        && let len @ 1.. = space_len(&text[at..])
    {
        at += len;
    }
    at
}

#[inline]
fn bare_cell(text: &[u8], separator: u8) -> (Cow<'_, [u8]>, usize) {
    let len = (0..text.len()).find(|&at| ends_cell(text, at, separator)).unwrap_or(text.len());
    (Cow::Borrowed(trim(&text[..len])), len)
}

/// The Python literal that `within` starts with, if it is all of the first cell of `text`.
fn literal_cell<'a>(
    within: &[u8],
    text: &'a [u8],
    separator: u8,
) -> Option<(Cow<'a, [u8]>, usize)> {
    let len = literal::len(within)?;
    let end = if separator == SPACES { len } else { after_spaces(text, len, separator) };
    ends_cell(text, end, separator).then(|| (Cow::Borrowed(&text[..len]), end))
}

/// Where the quote is that closes the one at the start of `text`.
fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

fn quoted_cell(text: &[u8], separator: u8) -> Result<(Cow<'_, [u8]>, usize)> {
    let Some(close) = closing_quote(text) else { fail!(Format, "a quote is never closed") };
    let inner = trim(&text[1..close]);
    let end =
        if separator == SPACES { close + 1 } else { after_spaces(text, close + 1, separator) };
    if !ends_cell(text, end, separator) {
        // Text that merely starts with a quotation, in a file that does not quote its cells.
        let bare = bare_cell(text, separator);
        ensure!(bare.1 > close, "a quote is not closed at the end of its cell");
        return Ok(bare);
    }
    if memchr(b'"', inner).is_none() {
        return Ok((Cow::Borrowed(inner), end));
    }
    let mut second = false;
    let single = inner.iter().copied().filter(|&byte| {
        second = byte == b'"' && !second;
        byte != b'"' || second
    });
    Ok((Cow::Owned(crate::memory::collect(single)?), end))
}

/// Whether a line starts as a comment does.
pub(crate) fn is_marked(line: &[u8]) -> bool {
    matches!(trim(line), [b'#' | b'%', ..] | [b'/', b'/', ..])
}

/// The [`Cut`](crate::input::Cut) of a table: after a line feed that is not within quotes.
pub(super) fn cut(separator: u8) -> impl Fn(&[u8]) -> Option<usize> + Sync {
    move |text| after_last_record(text, separator)
}

fn after_last_record(text: &[u8], separator: u8) -> Option<usize> {
    if memchr(b'"', text).is_none() {
        return after_last_line(text);
    }
    let (mut record, mut at) = (0, 0);
    while let Some(found) = memchr2(b'"', b'\n', &text[at..]) {
        let (before, quote) = (&text[at..at + found], &text[at + found..]);
        let opens = || {
            let pad = |byte: &u8| *byte != separator && byte.is_ascii_whitespace();
            let last = before.iter().rfind(|byte| !pad(byte));
            let spaced = separator == SPACES && before.last().is_some_and(pad);
            spaced || last.map_or(at == record, |&byte| byte == separator)
        };
        if quote[0] == b'\n' {
            record = at + found + 1;
        } else if opens() && !matches!(text[record], b'#' | b'%') {
            let Some(close) = closing_quote(quote) else { break };
            at += close;
        }
        at += found + 1;
    }
    (record > 0).then_some(record)
}
