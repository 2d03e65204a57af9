//! Lines, words and whole numbers in text, and errors that quote them.

use memchr::{memchr, memchr_iter, memrchr};

use crate::prelude::*;

/// Characters of the file that a message quotes.
const QUOTED_CHARACTERS: usize = 80;
/// Spaces that word processors and joined files leave behind: no-break, narrow no-break, thin,
/// ideographic and zero-width spaces, and the byte-order mark.
const ODD_SPACES: [&str; 6] =
    ["\u{a0}", "\u{202f}", "\u{2009}", "\u{3000}", "\u{200b}", "\u{feff}"];

/// Whole lines of a file, and the number of the first.
#[derive(Clone, Copy, Default)]
pub(super) struct Block<T> {
    pub(super) text: T,
    pub(super) line: u64,
}

/// A block that owns its text.
pub(super) type Line = Block<Vec<u8>>;

impl<T: AsRef<[u8]>> Block<T> {
    pub(super) fn borrowed(&self) -> Block<&[u8]> {
        Block { text: self.text.as_ref(), line: self.line }
    }

    /// The number of the line that holds byte `at`.
    pub(super) fn line_at(&self, at: usize) -> u64 {
        self.line + memchr_iter(b'\n', &self.text.as_ref()[..at]).count() as u64
    }

    /// `cause`, with the number and the text of the line that holds byte `at`.
    #[cold]
    pub(super) fn blame(&self, at: usize, cause: Error) -> Error {
        let text = self.text.as_ref();
        let start = memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1);
        cause.reworded(|cause| {
            let line = quoted(line_from(text, start).0.trim_ascii());
            format!("line {}: {cause}: {line}", self.line_at(at))
        })
    }

    /// An error of format in the block's first line.
    pub(super) fn fault(&self, cause: String) -> Error {
        self.blame(0, Error::new(ErrorKind::Format, cause))
    }

    /// Holds the `things` that were `found` against those that this line has `promised`.
    pub(super) fn check_count(&self, promised: u64, found: u64, things: &str) -> Result<()> {
        let cause = || format!("the header promises {promised} {things}, and there are {found}");
        if found == promised { Ok(()) } else { Err(self.fault(cause())) }
    }

    /// Runs `task` on each line, and blames the line for its error.
    pub(super) fn each_line(&self, mut task: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let (text, mut at) = (self.text.as_ref(), 0);
        while at < text.len() {
            let (line, next) = line_from(text, at);
            task(line).map_err(|cause| self.blame(at, cause))?;
            at = next;
        }
        Ok(())
    }
}

impl Block<&[u8]> {
    /// Passes over `len` bytes, and returns what is left.
    #[inline]
    pub(super) fn advance(&mut self, len: usize) -> Self {
        *self = Self { text: &self.text[len..], line: self.line_at(len) };
        *self
    }

    /// The lines that are not blank.
    pub(super) fn rows(mut self) -> impl Iterator<Item = Self> + Clone {
        std::iter::from_fn(move || {
            if let blank @ 1.. = blank_len(self.text) {
                self.advance(blank);
            }
            let (row, next) = line_from(self.text, 0);
            let row = Self { text: row, line: self.line };
            self = Self { text: &self.text[next..], line: row.line + 1 };
            (next > 0).then_some(row)
        })
    }
}

/// The length of the blank lines that `text` starts with.
#[inline]
pub(super) fn blank_len(text: &[u8]) -> usize {
    let blank = |byte: &u8| matches!(byte, b'\n' | b'\r' | b' ' | b'\t');
    if !text.first().is_some_and(blank) {
        return 0;
    }
    // With no early exit a chunk is tested in vectors, so a long run costs next to nothing.
    let chunks = text.as_chunks::<32>().0.iter();
    let run = 32 * chunks.take_while(|it| it.iter().fold(true, |all, it| all & blank(it))).count();
    let run = run + text[run..].iter().take_while(|byte| blank(byte)).count();
    memrchr(b'\n', &text[..run]).map_or(0, |end| end + 1)
}

/// The rest of the line from `at`, and where the next starts.
#[inline]
pub(super) fn line_from(text: &[u8], at: usize) -> (&[u8], usize) {
    match memchr(b'\n', &text[at..]) {
        Some(len) => (&text[at..at + len], at + len + 1),
        None => (&text[at..], text.len()),
    }
}

/// The length of the space that `text` starts with, or 0.
#[inline]
pub(super) fn space_len(text: &[u8]) -> usize {
    match text.first() {
        Some(byte) if byte.is_ascii() => byte.is_ascii_whitespace().into(),
        _ => {
            ODD_SPACES.iter().find(|odd| text.starts_with(odd.as_bytes())).map_or(0, |it| it.len())
        }
    }
}

/// `text` without the spaces, of any kind, at either end.
#[inline]
pub(super) fn trim(mut text: &[u8]) -> &[u8] {
    while let len @ 1.. = space_len(text) {
        text = &text[len..];
    }
    loop {
        text = text.trim_ascii_end();
        let odd = text
            .last()
            .filter(|last| !last.is_ascii())
            .and_then(|_| ODD_SPACES.iter().find_map(|odd| text.strip_suffix(odd.as_bytes())));
        match odd {
            Some(shorter) => text = shorter,
            None => return text,
        }
    }
}

/// The words of some text.
#[derive(Clone)]
pub(super) struct Words<'a>(pub(super) &'a [u8]);

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        while let len @ 1.. = space_len(self.0) {
            self.0 = &self.0[len..];
        }
        let in_word = |&at: &usize| self.0[at].is_ascii_graphic() || space_len(&self.0[at..]) == 0;
        let len = (0..self.0.len()).take_while(in_word).count();
        self.0.split_off(..len).filter(|word| !word.is_empty())
    }
}

impl Words<'_> {
    /// The next word as a whole number, which is `what`.
    pub(super) fn number(&mut self, what: &str) -> Result<u64> {
        let Some(word) = self.next() else { fail!(Format, "{what} is missing") };
        match whole_number(word) {
            Some(count) => Ok(count),
            None => fail!(Format, "{what} is {}, not a whole number below 2^64", quoted(word)),
        }
    }

    pub(super) fn end(&mut self) -> Result<()> {
        match self.next() {
            Some(word) => fail!(Format, "{} is one word too many", quoted(word)),
            None => Ok(()),
        }
    }

    /// The next word, if it is a plain number followed by a space or by nothing.
    #[inline(always)]
    pub(super) fn plain_number(&mut self) -> Option<u64> {
        let text = self.0.trim_ascii_start();
        let (value, len) = leading_digits(text)?;
        text.get(len).is_none_or(u8::is_ascii_whitespace).then(|| self.0 = &text[len..])?;
        Some(value)
    }
}

/// The value and the length of the 1 to 19 digits that `text` starts with.
#[inline(always)]
pub(super) fn leading_digits(text: &[u8]) -> Option<(u64, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let (mut value, mut len) = (0, 0);
    // Eight bytes at once: ids differ in length, so a loop over their digits would mispredict.
    if let Some(bytes) = text.first_chunk() {
        let digits = u64::from_le_bytes(*bytes) ^ (EACH * 0x30);
        let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
        len = others.trailing_zeros() as usize / 8;
        if len == 0 {
            return None;
        }
        let digits = digits << (64 - 8 * len);
        let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
        value = fours.wrapping_mul(1 + (10_000 << 32)) >> 32;
        if len < 8 {
            return Some((value, len));
        }
    }
    while let Some(digit @ b'0'..=b'9') = text.get(len) {
        value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
        len += 1;
    }
    (1..20).contains(&len).then_some((value, len))
}

pub(super) fn whole_number(word: &[u8]) -> Option<u64> {
    str::from_utf8(word).ok()?.parse().ok()
}

/// The first eight bytes of `text`, with zeros for any that it lacks.
#[inline(always)]
pub(super) fn packed(text: &[u8]) -> u64 {
    // Loads of a fixed size, which may overlap, are far quicker than a copy of any size.
    let word = |at: usize| text[at..].first_chunk().map_or(0, |it| u32::from_le_bytes(*it));
    match text.len().min(8) {
        ..4 => text.iter().rfold(0, |packed, &byte| packed << 8 | u64::from(byte)),
        len => u64::from(word(0)) | u64::from(word(len - 4)) << (8 * (len - 4)),
    }
}

/// The number that `word` spells, if it would be printed the same way.
#[inline(always)]
pub(super) fn canonical_number(word: &[u8]) -> Option<u64> {
    let short = || leading_digits(&packed(word).to_le_bytes());
    match word {
        b"0" => Some(0),
        [b'1'..=b'9', ..] => match if word.len() < 8 { short() } else { leading_digits(word) } {
            Some((number, len)) => (len == word.len()).then_some(number),
            None => whole_number(word),
        },
        _ => None,
    }
}

/// `text` with escapes for whatever a terminal would act on.
pub(super) fn printable(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '\\' | '\'' | '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    });
    escaped.collect()
}

/// The start of some text of the file, for a message.
pub fn quoted(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(&text[..text.len().min(8 * QUOTED_CHARACTERS)]);
    let start: String = text.chars().take(QUOTED_CHARACTERS).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("`{}{more}`", printable(&start))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_of_every_length_are_read_before_any_byte() {
        for len in 0..22 {
            for after in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                let digits = &"9081726354908172635490"[..len];
                let expected = digits.parse().ok().filter(|_| len < 20).map(|value| (value, len));
                for tail in [&[after][..], &[after, 1, 2, 3, 4, 5, 6, 7, 8]] {
                    assert_eq!(leading_digits(&[digits.as_bytes(), tail].concat()), expected);
                }
            }
        }
    }
}
