//! A file's content, decompressed and in UTF-8: to look ahead in, and to take in blocks of lines.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use memchr::{memchr, memchr_iter, memrchr};

use super::binary;
use super::source::{self, Filtered, Gunzip, Position, Stream, Transcode};
use crate::prelude::*;

/// Bytes in a block. Its text and what is parsed from it stay in the second-level cache.
pub(super) const BLOCK_BYTES: usize = 1 << 18;
/// Rows that a sample should have, however many comments come before them.
const SAMPLE_ROWS: usize = 16;
/// Ctrl-Z, with which DOS ends a text.
const END_OF_TEXT: u8 = 0x1a;

/// Where the last whole record of some text ends, if one does.
pub(super) type Cut<'a> = &'a (dyn Fn(&[u8]) -> Option<usize> + Sync);

/// The [`Cut`] of text in which a record is a line.
pub(super) fn after_last_line(text: &[u8]) -> Option<usize> {
    memrchr(b'\n', text).map(|end| end + 1)
}

/// The content of one file.
pub struct Input<'a> {
    stream: Stream<'a>,
    /// Read from the stream, and from `start` on not yet taken.
    ahead: Vec<u8>,
    start: usize,
    ended: bool,
    /// The number of the next line.
    line: u64,
    max_line: usize,
    position: Position,
    stored_size: Option<u64>,
    /// Whether the content is the stored bytes, as they are.
    plain: bool,
    pub(super) transcoded: bool,
}

impl<'a> Input<'a> {
    /// That of the file at `path`.
    pub fn open(path: &Path, job: &mut Job) -> Result<Self> {
        let file = File::open(path).map_err(Error::from_io)?;
        // Pipes have no size, and the files of /proc claim to have none.
        let about = file.metadata().ok().filter(|about| about.is_file() && about.len() > 0);
        Self::new(file, about.map(|about| about.len()), job)
    }

    /// That of a stream, which has `stored_size` bytes if that is known.
    pub fn new(
        stream: impl Read + Send + 'a,
        stored_size: Option<u64>,
        job: &mut Job,
    ) -> Result<Self> {
        let position = Position::default();
        let mut input = Self {
            stream: source::counted(stream, position.clone()),
            ahead: Vec::new(),
            start: 0,
            ended: false,
            line: 1,
            max_line: job.how.longest_line(),
            position: position.clone(),
            stored_size,
            plain: true,
            transcoded: false,
        };
        job.host.report(0, stored_size.unwrap_or(0))?;
        // The first count of a binary file may spell the mark of gzip, or that of an encoding.
        let start = input.peek()?;
        if start.starts_with(b"\x1f\x8b") && binary::recognise(start).is_none() {
            job.notes.push("compressed with gzip".into());
            let limit = job.how.max_decompressed_bytes;
            input.wrap(|stream| Box::new(Gunzip::new(stream, position, limit)));
        }
        input.decode(job)?;
        Ok(input)
    }

    fn decode(&mut self, job: &mut Job) -> Result<()> {
        let named = job.how.encoding.as_deref().map(|label| match source::encoding(label) {
            Some(encoding) => Ok(encoding),
            None => fail!(Argument, "--encoding is `{}`, which is unknown", printable(label)),
        });
        let start = self.peek()?;
        if binary::recognise(start).is_some() {
            return Ok(());
        }
        if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
            fail!(Format, "the text is in UTF-32; save it as UTF-8 or UTF-16");
        }
        let marked = Encoding::for_bom(start);
        let unmarked = named.transpose()?.or_else(|| source::unmarked_utf16(start));
        self.start += marked.map_or(0, |(_, mark)| mark);
        // UTF-8 is checked only in names, unless the caller insists on it.
        if let Some(encoding) = marked.map(|(encoding, _)| encoding).or(unmarked)
            && (encoding != UTF_8 || job.how.encoding.is_some())
        {
            job.notes.push(format!("encoded in {}", encoding.name()));
            self.transcode(encoding);
        }
        let text = self.peek()?;
        let first_feed = memchr(b'\n', text).unwrap_or(text.len());
        let returns = memchr_iter(b'\r', text[..first_feed].trim_ascii_end()).count();
        if returns > 0 && first_feed + 1 >= text.len() && memchr(0, text).is_none() {
            // Lines end in a carriage return alone.
            let feed =
                |it: &mut [u8]| it.iter_mut().filter(|it| **it == b'\r').for_each(|it| *it = b'\n');
            self.wrap(|stream| Box::new(Filtered(stream, feed)));
        }
        Ok(())
    }

    /// Takes all that is left to be in `encoding`.
    pub(super) fn transcode(&mut self, encoding: &'static Encoding) {
        self.wrap(|stream| Box::new(Transcode::new(stream, encoding)));
        self.transcoded = true;
    }

    /// Puts a layer over all that has not been taken.
    fn wrap(&mut self, layer: impl FnOnce(Stream<'a>) -> Stream<'a>) {
        let mut ahead = io::Cursor::new(std::mem::take(&mut self.ahead));
        ahead.set_position(std::mem::take(&mut self.start) as u64);
        let rest = std::mem::replace(&mut self.stream, Box::new(io::empty()));
        // A terminal that is read again after its end would wait for more.
        self.stream = layer(if self.ended { Box::new(ahead) } else { Box::new(ahead.chain(rest)) });
        (self.ended, self.plain) = (false, false);
    }

    /// Appends up to `len` bytes of the stream to `bytes`; fewer only at its end.
    fn read_more(&mut self, bytes: &mut Vec<u8>, len: usize) -> Result<()> {
        if !self.ended {
            bytes.try_reserve(len)?;
            let read =
                (&mut self.stream).take(len as u64).read_to_end(bytes).map_err(Error::from_io)?;
            self.ended = read < len;
        }
        Ok(())
    }

    fn look_further(&mut self) -> Result<()> {
        let mut ahead = std::mem::take(&mut self.ahead);
        ahead.drain(..std::mem::take(&mut self.start));
        let len = BLOCK_BYTES.max(ahead.len() / 2);
        let outcome = self.read_more(&mut ahead, len);
        self.ahead = ahead;
        outcome
    }

    /// The next bytes, without taking them: a block or more, unless the content ends sooner.
    pub fn peek(&mut self) -> Result<&[u8]> {
        if self.ahead.len() - self.start < BLOCK_BYTES && !self.ended {
            self.look_further()?;
        }
        Ok(&self.ahead[self.start..])
    }

    /// As [`Self::peek`], with the number of the line, and whether that is all that is left.
    pub(super) fn window(&mut self) -> Result<(Block<&[u8]>, bool)> {
        self.peek()?;
        Ok((Block { text: &self.ahead[self.start..], line: self.line }, self.ended))
    }

    /// Makes the window longer, because what it starts with does not end within it.
    pub(super) fn widen(&mut self) -> Result<()> {
        self.check_len(self.line, &self.ahead[self.start..])?;
        self.look_further()
    }

    /// The next records, without taking them, and whether they are all that is left.
    pub(super) fn sample(&mut self, cut: Cut) -> Result<(Block<&[u8]>, bool)> {
        self.peek()?;
        let len = loop {
            let text = &self.ahead[self.start..];
            let all = text.len() - usize::from(text.last() == Some(&END_OF_TEXT));
            let whole = if self.ended { all } else { cut(text).unwrap_or(0) };
            let rows =
                Block { text: &text[..whole], line: 0 }.rows().map(|it| it.text.trim_ascii());
            let comment = |row: &&[u8]| matches!(row, [b'#' | b'%', ..] | [b'c', b' ', ..]);
            let enough = rows.filter(|row| !comment(row)).nth(SAMPLE_ROWS).is_some();
            if self.ended || enough {
                break whole;
            }
            if text.len() > self.max_line {
                self.check_lines(text)?;
                break whole;
            }
            self.look_further()?;
        };
        Ok((Block { text: &self.ahead[self.start..][..len], line: self.line }, self.ended))
    }

    /// Takes `len` bytes that have been looked at.
    pub(super) fn skip(&mut self, len: usize) {
        self.line += memchr_iter(b'\n', &self.ahead[self.start..][..len]).count() as u64;
        self.start += len;
    }

    /// Takes lines for as long as `passes` holds, with the blank ones after them. Returns the first
    /// that fails, still untaken.
    pub(super) fn skip_lines(
        &mut self,
        mut passes: impl FnMut(&[u8]) -> bool,
    ) -> Result<Option<Line>> {
        loop {
            let text = &self.ahead[self.start..];
            let len = memchr(b'\n', text).map(|end| end + 1).or(self.ended.then_some(text.len()));
            self.check_lines(&text[..len.unwrap_or(text.len())])?;
            match len {
                None => self.look_further()?,
                Some(0) => return Ok(None),
                Some(len) if passes(text[..len].trim_ascii()) => {
                    self.skip(len + blank_len(&text[len..]));
                }
                Some(len) => {
                    let mut line = Line { text: Vec::new(), line: self.line };
                    line.text.try_extend(&text[..len])?;
                    return Ok(Some(line));
                }
            }
        }
    }

    /// As [`Self::skip_lines`], and takes the line that it returns.
    pub(super) fn line_after(&mut self, passes: impl FnMut(&[u8]) -> bool) -> Result<Option<Line>> {
        let line = self.skip_lines(passes)?;
        self.skip(line.as_ref().map_or(0, |line| line.text.len()));
        Ok(line)
    }

    /// Takes whole records into `text`, whose memory is reused. `None` at the end.
    pub(super) fn next_block(&mut self, mut text: Vec<u8>, cut: Cut) -> Result<Option<Line>> {
        text.clear();
        text.try_extend(&self.ahead[self.start..])?;
        self.start = self.ahead.len();
        let len = loop {
            let more = BLOCK_BYTES.max(text.len() / 2);
            self.read_more(&mut text, more)?;
            self.check_lines(&text)?;
            match cut(&text) {
                _ if self.ended => break text.len(),
                Some(len) => break len,
                None => self.check_len(self.line, &text)?,
            }
        };
        (self.ahead, self.start) = (crate::memory::collect(text.drain(len..))?, 0);
        text.pop_if(|last| self.ended && *last == END_OF_TEXT);
        let line = self.line;
        self.line += memchr_iter(b'\n', &text).count() as u64;
        Ok((!text.is_empty()).then_some(Line { text, line }))
    }

    /// Refuses a line of `text` that is beyond the limit.
    fn check_lines(&self, text: &[u8]) -> Result<()> {
        let long = if text.len() > self.max_line { text } else { &[] };
        let mut lines = (self.line..).zip(long.split(|&byte| byte == b'\n'));
        lines.try_for_each(|(number, line)| self.check_len(number, line))
    }

    fn check_len(&self, line: u64, text: &[u8]) -> Result<()> {
        if text.len() > self.max_line {
            let limit =
                format!("the limit of {} bytes, which --max-line-bytes raises", self.max_line);
            fail!(Limit, "line {line}: it runs on beyond {limit}: {}", quoted(text));
        }
        Ok(())
    }

    /// Takes up to `len` bytes into `bytes`; fewer only at the end.
    pub fn next_bytes(&mut self, bytes: &mut Vec<u8>, len: usize) -> Result<()> {
        let ahead = &self.ahead[self.start..];
        bytes.clear();
        bytes.try_extend(&ahead[..len.min(ahead.len())])?;
        self.start += bytes.len();
        self.read_more(bytes, len - bytes.len())
    }

    /// The size of the whole content, if that is known before it is read.
    pub fn size(&self) -> Option<u64> {
        self.stored_size.filter(|_| self.plain)
    }

    /// Reports the stored bytes read; of a stream, with no other total than themselves.
    pub fn report(&self, host: &dyn Host) -> Result<()> {
        let done = self.position.load(std::sync::atomic::Ordering::Relaxed);
        host.report(done, self.stored_size.unwrap_or(done))
    }
}
