//! The frame of a saved graph: its header, its sections and its checksum.

use std::io::Write;

use flate2::Crc;
use sssp_formats::{Host, Input, SAVED_MARK, is_saved, quoted};

use super::{ALIGNMENT, CHECKSUM_BYTES, HEADER_BYTES, LABELS, ROWS, SECTION_BYTES, Tag, VERSION};
use crate::context::Team;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::memory;

/// Bytes that are read or written at a time: whole items of any size, which stay in the cache.
const BLOCK_BYTES: usize = 3 << 16;

/// An array on its way to a file.
pub(super) struct Section<'a> {
    tag: Tag,
    item_bytes: usize,
    len: usize,
    /// The bits of an item.
    item: Box<dyn Fn(usize) -> u128 + 'a>,
}

impl<'a> Section<'a> {
    pub(super) fn new(
        tag: Tag,
        item_bytes: usize,
        len: usize,
        item: impl Fn(usize) -> u128 + 'a,
    ) -> Self {
        Self { tag, item_bytes, len, item: Box::new(item) }
    }

    pub(super) fn of<T: Copy + Into<u128>>(tag: Tag, items: impl AsRef<[T]> + 'a) -> Self {
        Self::new(tag, size_of::<T>(), items.as_ref().len(), move |at| items.as_ref()[at].into())
    }

    fn bytes(&self) -> u64 {
        self.len as u64 * self.item_bytes as u64
    }
}

pub(super) fn write_error(error: std::io::Error) -> Error {
    Error::from_io(error).reworded(|cause| format!("cannot write: {cause}"))
}

/// Writes a whole file.
pub(super) fn write(
    team: &Team,
    version: u64,
    sections: &[Section],
    out: &mut dyn Write,
) -> Result<()> {
    let each = sections.iter().map(|it| SECTION_BYTES + it.bytes().next_multiple_of(ALIGNMENT));
    let length = HEADER_BYTES + each.sum::<u64>() + CHECKSUM_BYTES;
    let (mut checksum, mut done) = (Crc::new(), 0);
    let mut put = |bytes: &[u8]| {
        team.report(done, length)?;
        checksum.update(bytes);
        done += bytes.len() as u64;
        out.write_all(bytes).map_err(write_error)
    };
    put([SAVED_MARK, version.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
    let mut block = memory::filled(BLOCK_BYTES + size_of::<u128>(), 0)?;
    for section @ Section { tag, item_bytes, len, item } in sections {
        let sizes = [&(*item_bytes as u32).to_le_bytes()[..], &(*len as u64).to_le_bytes()];
        put(&[&tag[..], sizes[0], sizes[1]].concat())?;
        for first in (0..*len).step_by(BLOCK_BYTES / item_bytes) {
            let count = (len - first).min(BLOCK_BYTES / item_bytes);
            // The next item overwrites the zeros above each one.
            for index in 0..count {
                let bytes = item(first + index).to_le_bytes();
                block[index * item_bytes..][..bytes.len()].copy_from_slice(&bytes);
            }
            put(&block[..count * item_bytes])?;
        }
        put(&[0; ALIGNMENT as usize][..padding(section.bytes())])?;
    }
    out.write_all(&checksum.sum().to_le_bytes()).and_then(|()| out.flush()).map_err(write_error)
}

fn padding(bytes: u64) -> usize {
    (bytes.wrapping_neg() % ALIGNMENT) as usize
}

/// What a section says of itself.
#[derive(Clone, Copy)]
struct Heading {
    tag: [u8; 4],
    item_bytes: u64,
    len: u64,
}

pub(super) struct Reader<'r, 'a> {
    host: &'r dyn Host,
    input: &'r mut Input<'a>,
    block: Vec<u8>,
    checksum: Crc,
    read: u64,
    /// By the header.
    length: u64,
    /// That of the next section, once it has been read.
    heading: Option<Heading>,
}

impl<'r, 'a> Reader<'r, 'a> {
    /// Reads the header.
    pub(super) fn new(host: &'r dyn Host, input: &'r mut Input<'a>) -> Result<Self> {
        if !is_saved(input.peek()?) {
            fail!(Format, "this does not start as a saved graph does");
        }
        let (block, checksum) = (Vec::new(), Crc::new());
        let mut file = Self { host, input, block, checksum, read: 0, length: 0, heading: None };
        let [_, version, length] = file.words()?;
        if !(1..=VERSION).contains(&version) {
            fail!(
                Format,
                "this saved graph is of version {version}, and this release opens only \
                 versions 1 to {VERSION}; use a later release, or save the graph again"
            );
        }
        file.length = length;
        if length < HEADER_BYTES + CHECKSUM_BYTES {
            fail!(Format, "the saved graph is damaged: its header gives it {length} bytes");
        }
        match file.input.size() {
            Some(size) if size != length => file.refuse_size(size),
            _ => Ok(file),
        }
    }

    /// The size of the items of the next section, if it has this tag.
    pub(super) fn item_bytes(&mut self, tag: Tag) -> Result<Option<u64>> {
        Ok(self.heading()?.filter(|it| it.tag == *tag).map(|it| it.item_bytes))
    }

    /// The items of the next section, if it has this tag.
    pub(super) fn optional<T: bytemuck::Zeroable, const N: usize>(
        &mut self,
        tag: Tag,
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<Option<Vec<T>>> {
        let Some(Heading { item_bytes, len, .. }) = self.heading()?.filter(|it| it.tag == *tag)
        else {
            return Ok(None);
        };
        if item_bytes != N as u64 {
            fail!(Format, "section {} has items of {item_bytes} bytes, not {N}", quoted(tag));
        }
        // Only a file of a known size is sure to hold what it promises.
        let mut items = memory::zeroed(self.input.size().map_or(0, |_| len as usize))?;
        items.clear();
        self.body(len * item_bytes, |bytes| {
            items.try_reserve(bytes.len() / N)?;
            items.extend(bytes.as_chunks().0.iter().map(|&item| decode(item)));
            Ok(())
        })?;
        Ok(Some(items))
    }

    /// The items of the next section, which must have this tag.
    pub(super) fn required<T: bytemuck::Zeroable, const N: usize>(
        &mut self,
        tag: Tag,
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        match self.optional(tag, decode)? {
            Some(items) => Ok(items),
            None => fail!(Format, "section {} is missing", quoted(tag)),
        }
    }

    /// The next section, which must have this tag and `N` numbers.
    pub(super) fn numbers<const N: usize>(&mut self, tag: Tag) -> Result<[u64; N]> {
        match self.required(tag, u64::from_le_bytes)?.try_into() {
            Ok(numbers) => Ok(numbers),
            Err(_) => fail!(Format, "section {} does not have {N} numbers", quoted(tag)),
        }
    }

    /// Reads to the end, and passes `content` on if the checksum is right. If it is not, that is
    /// the cause of whatever else was wrong.
    pub(super) fn finish<T>(mut self, content: Result<T>) -> Result<T> {
        let content = content.and_then(|content| match self.heading()? {
            Some(Heading { tag, .. }) => {
                fail!(Format, "section {} is unknown or out of place", quoted(&tag))
            }
            None => Ok(content),
        });
        let is_fault =
            |kind| !matches!(kind, ErrorKind::Memory | ErrorKind::Cancelled | ErrorKind::Io);
        if content.as_ref().is_err_and(|error| !is_fault(error.kind())) {
            return content;
        }
        self.stream(self.left(), |_| Ok(()))?;
        let (computed, mut stored) = (self.checksum.sum(), Vec::new());
        self.input.next_bytes(&mut stored, CHECKSUM_BYTES as usize + 1)?;
        if stored.len() as u64 != CHECKSUM_BYTES {
            return self.refuse_size(self.read + stored.len() as u64);
        }
        if stored != computed.to_le_bytes() {
            fail!(Format, "the saved graph is damaged: its checksum does not match its content");
        }
        content.map_err(|cause| {
            Error::new(ErrorKind::Format, format!("the saved graph makes no sense: {cause}"))
        })
    }

    /// The bytes before the checksum that are still to be read.
    fn left(&self) -> u64 {
        (self.length - CHECKSUM_BYTES).saturating_sub(self.read)
    }

    /// That of the next section that may not be passed over; `None` at the end.
    fn heading(&mut self) -> Result<Option<Heading>> {
        while self.heading.is_none() && self.left() > 0 {
            if self.left() < SECTION_BYTES {
                fail!(Format, "{} bytes are left over after the last section", self.left());
            }
            let [start, len] = self.words()?;
            let (tag, item_bytes) = ((start as u32).to_le_bytes(), start >> 32);
            let fits = |bytes: &u64| bytes.saturating_add(padding(*bytes) as u64) <= self.left();
            let Some(bytes) = len.checked_mul(item_bytes).filter(fits) else {
                fail!(Format, "section {} runs on beyond the end", quoted(&tag));
            };
            match tag[0].is_ascii_lowercase() && ![ROWS, LABELS].contains(&&tag) {
                true => self.body(bytes, |_| Ok(()))?,
                false => self.heading = Some(Heading { tag, item_bytes, len }),
            }
        }
        Ok(self.heading)
    }

    fn body(&mut self, bytes: u64, take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        self.heading = None;
        self.stream(bytes, take)?;
        self.stream(padding(bytes) as u64, |_| Ok(()))
    }

    fn words<const N: usize>(&mut self) -> Result<[u64; N]> {
        self.stream(8 * N as u64, |_| Ok(()))?;
        Ok(std::array::from_fn(|index| u64::from_le_bytes(self.block.as_chunks().0[index])))
    }

    /// Passes the next `len` bytes to `take`, in blocks.
    fn stream(&mut self, len: u64, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let end = self.read + len;
        while self.read < end {
            let wanted = (end - self.read).min(BLOCK_BYTES as u64) as usize;
            self.input.next_bytes(&mut self.block, wanted)?;
            self.read += self.block.len() as u64;
            if self.block.len() < wanted {
                return self.refuse_size(self.read);
            }
            self.checksum.update(&self.block);
            take(&self.block)?;
            self.input.report(self.host)?;
        }
        Ok(())
    }

    fn refuse_size<T>(&self, found: u64) -> Result<T> {
        match self.length {
            0 => fail!(Format, "the saved graph is cut short at byte {found}, within its header"),
            length if found < length => {
                fail!(Format, "the saved graph is cut short: it has {found} of its {length} bytes")
            }
            length => fail!(Format, "the saved graph runs on beyond its {length} bytes"),
        }
    }
}
