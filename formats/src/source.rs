//! The layers between a file's bytes and its text: counting, gzip and character encodings.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};
use flate2::bufread::GzDecoder;

use crate::prelude::*;

/// Unless the caller sets a limit, gzip may expand to this many bytes...
const FREE_BYTES: u64 = 128 << 20;
/// ...and this many for each that it has read. Real graphs stay under 20, and bombs near 1,000.
const EXPANSION: u64 = 100;

pub(super) type Stream<'a> = Box<dyn Read + Send + 'a>;

/// How many of the stored bytes have been read. Relaxed: nothing else is published with it.
pub(super) type Position = Arc<AtomicU64>;

/// A stream whose bytes pass through a function.
pub(super) struct Filtered<R, F>(pub(super) R, pub(super) F);

impl<R: Read, F: FnMut(&mut [u8])> Read for Filtered<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&len| self.1(&mut buffer[..len]))
    }
}

pub(super) fn counted<'a>(stream: impl Read + Send + 'a, position: Position) -> Stream<'a> {
    let count = move |bytes: &mut [u8]| _ = position.fetch_add(bytes.len() as u64, Relaxed);
    Box::new(Filtered(stream, count))
}

fn refusal(message: String) -> io::Error {
    io::Error::other(Error::new(ErrorKind::Format, message))
}

pub(super) struct Gunzip<'a> {
    /// The member that is being read. Gone after the last.
    member: Option<GzDecoder<BufReader<Stream<'a>>>>,
    stored: Position,
    expanded: u64,
    limit: u64,
}

impl<'a> Gunzip<'a> {
    pub(super) fn new(stream: Stream<'a>, stored: Position, limit: u64) -> Self {
        let member = Some(GzDecoder::new(BufReader::with_capacity(1 << 15, stream)));
        Self { member, stored, expanded: 0, limit }
    }

    /// Reads on through all members, and the zeros with which tapes and block devices pad them.
    fn expand(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            let stored = member.get_mut();
            while let zeros @ 1.. = stored.fill_buf()?.iter().take_while(|it| **it == 0).count() {
                stored.consume(zeros);
            }
            let more = !stored.fill_buf()?.is_empty();
            self.member =
                self.member.take().filter(|_| more).map(|it| GzDecoder::new(it.into_inner()));
        }
        Ok(0)
    }
}

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (len, stored) = (self.expand(buffer), self.stored.load(Relaxed));
        let len = len.map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                refusal(format!("the gzip data is cut short at byte {stored}"))
            }
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                refusal(format!("the gzip data is damaged: {error}"))
            }
            _ => error,
        })?;
        self.expanded += len as u64;
        let limit = if self.limit == 0 { FREE_BYTES + EXPANSION * stored } else { self.limit };
        if self.expanded > limit {
            let message = format!(
                "{stored} bytes of gzip expand beyond the limit of {limit}; \
                 raise it with --max-decompressed-bytes"
            );
            return Err(io::Error::other(Error::new(ErrorKind::Limit, message)));
        }
        Ok(len)
    }
}

/// The encoding of this name, as the web spells it or as Python does (`latin-1`, `utf_8`).
pub(super) fn encoding(name: &str) -> Option<&'static Encoding> {
    let spellings = [name.into(), name.replace('_', "-"), name.replace(['-', '_'], "")];
    spellings.iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()))
}

/// UTF-16 with no byte-order mark, known by the zeros in every other byte of its first characters.
pub(super) fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = start[..start.len().min(8)].as_chunks::<2>().0;
    let plain = |text: u8, zero: u8| zero == 0 && (text >= b' ' || text.is_ascii_whitespace());
    if pairs.len() < 3 {
        None
    } else if pairs.iter().all(|&[low, high]| plain(low, high)) {
        Some(UTF_16LE)
    } else {
        pairs.iter().all(|&[high, low]| plain(low, high)).then_some(UTF_16BE)
    }
}

/// Turns text into UTF-8, and refuses what is malformed.
pub(super) struct Transcode<'a> {
    stream: BufReader<Stream<'a>>,
    /// Gone once the text has ended.
    decoder: Option<Decoder>,
    decoded: io::Cursor<Vec<u8>>,
    lines: usize,
}

impl<'a> Transcode<'a> {
    pub(super) fn new(stream: Stream<'a>, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        let stream = BufReader::with_capacity(1 << 12, stream);
        Self { stream, decoder, decoded: Default::default(), lines: 0 }
    }
}

impl Read for Transcode<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let stored = self.stream.fill_buf()?;
            let last = stored.is_empty();
            let mut text = memory::filled(3 * stored.len() + 16, 0).map_err(io::Error::other)?;
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(stored, &mut text, last);
            text.truncate(written);
            self.lines += memchr::memchr_iter(b'\n', &text).count();
            if matches!(result, DecoderResult::Malformed(..)) {
                let (line, name) = (self.lines + 1, decoder.encoding().name());
                return Err(refusal(format!("line {line}: the text is cut short, or not {name}")));
            }
            self.stream.consume(read);
            self.decoded = io::Cursor::new(text);
            self.decoder.take_if(|_| last);
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, write::GzEncoder};

    use super::*;

    #[test]
    fn beyond_its_free_bytes_gzip_may_expand_as_a_graph_does_and_not_as_a_bomb() {
        let graph: String = (0..20_000).map(|arc| format!("{arc} {}\n", arc + 1)).collect();
        for (text, passes) in [(graph, true), ("1 2\n".repeat(50_000), false)] {
            let mut zipped = GzEncoder::new(Vec::new(), Compression::best());
            zipped.write_all(text.as_bytes()).unwrap();
            let stored = Position::default();
            let stream = counted(io::Cursor::new(zipped.finish().unwrap()), stored.clone());
            let mut gunzip = Gunzip::new(stream, stored, 0);
            gunzip.expanded = FREE_BYTES;
            let outcome =
                io::copy(&mut gunzip, &mut io::sink()).map_err(|it| Error::from_io(it).kind());
            assert_eq!(outcome, if passes { Ok(text.len() as u64) } else { Err(ErrorKind::Limit) });
        }
    }
}
