//! The binary formats, each a little-endian CSR after a short header.
//!
//! | Format | Header | Then |
//! |---|---|---|
//! | GAPBS | a `directed` byte, arcs, vertices | offsets, arcs; if directed, the transpose |
//! | Parallel-SSSP | vertices, arcs, the file's size | offsets, targets |
//! | Galois | version, a weight's size, vertices, arcs | ends of rows, targets, padding, weights |

use super::input::BLOCK_BYTES;
use crate::number::Type;
use crate::prelude::*;

/// No count is this large, so sizes made from those that pass cannot overflow.
const MAX_COUNT: u64 = 1 << 48;

/// The format whose header `start` is. GAPBS's two forms start alike.
pub(super) fn recognise(start: &[u8]) -> Option<Format> {
    let word = |at: usize| Some(u64::from_le_bytes(*start.get(at..)?.first_chunk()?));
    let count = |at| word(at).filter(|&count| count < MAX_COUNT);
    let plain = count(0).zip(count(8)).map(|(vertices, arcs)| plain_size(vertices, arcs));
    if plain.is_some() && plain == word(16) {
        Some(Format::Binary)
    } else if *start.first()? <= 1 && count(1).and(count(9)).is_some() && word(17) == Some(0) {
        Some(Format::Wsg)
    } else {
        let galois = word(0) == Some(1) && word(8)? <= 8 && count(16).and(count(24)).is_some();
        galois.then_some(Format::Galois)
    }
}

fn plain_size(vertices: u64, arcs: u64) -> u64 {
    24 + 8 * (vertices + 1) + 4 * arcs
}

/// Reads either of GAPBS's forms. Unless the caller or the name says which, the length does.
pub(super) fn read_gapbs(job: &mut Job, input: &mut Input, format: &mut Format) -> Result<Content> {
    let named =
        job.how.format.or(job.named_format()).filter(|it| matches!(it, Format::Sg | Format::Wsg));
    let mut file = Reader::new(job.host, input);
    let directed = file.array(1, u8::from_le_bytes)?[0];
    ensure!(directed <= 1, "the first byte is {directed}, and that of GAPBS's form is 0 or 1");
    let (arcs, vertices) = (file.count()?, file.count()?);
    job.check_vertices(vertices, arcs)?;
    let size = |arc_bytes| 17 + (8 * (vertices + 1) + arc_bytes * arcs) * (1 + u64::from(directed));
    let by_size = file.input.size().map(|it| if it == size(4) { Format::Sg } else { Format::Wsg });
    let known = named.or(by_size);
    file.promise(size(if known == Some(Format::Sg) { 4 } else { 8 }))?;
    let offsets = file.array(vertices + 1, u64::from_le_bytes)?;
    let (mut targets, mut weights) = (Vec::new(), Vec::new());
    *format = known.unwrap_or(Format::Wsg);
    if *format == Format::Sg {
        targets = file.array(arcs, u32::from_le_bytes)?;
    } else {
        file.stream(8 * arcs, |bytes| {
            let words = bytes.as_chunks::<4>().0;
            targets.try_reserve(words.len().div_ceil(2))?;
            weights.try_reserve(words.len() / 2)?;
            let (pairs, odd) = words.as_chunks::<2>();
            targets.extend(pairs.iter().map(|pair| u32::from_le_bytes(pair[0])));
            weights.extend(pairs.iter().map(|pair| u32::from_le_bytes(pair[1])));
            targets.extend(odd.iter().copied().map(u32::from_le_bytes));
            Ok(())
        })?;
    }
    let ending = file.finish();
    if known.is_none() && file.read == size(4) {
        *format = Format::Sg;
        let word = |at: usize| if at.is_multiple_of(2) { targets[at / 2] } else { weights[at / 2] };
        (targets, weights) = (memory::collect((0..arcs as usize).map(word))?, Vec::new());
    } else {
        ending?;
    }
    Ok(content(Csr { offsets, targets, weights: typed(job, weights, Type::I32)? }))
}

pub(super) fn read_plain(job: &mut Job, input: &mut Input) -> Result<Content> {
    let mut file = Reader::new(job.host, input);
    let (vertices, arcs, size) = (file.count()?, file.count()?, file.count()?);
    job.check_vertices(vertices, arcs)?;
    let fits = size == plain_size(vertices, arcs);
    ensure!(fits, "the header's size, {size}, is not that of {vertices} vertices and {arcs} arcs");
    file.promise(size)?;
    let offsets = file.array(vertices + 1, u64::from_le_bytes)?;
    let targets = file.array(arcs, u32::from_le_bytes)?;
    file.finish()?;
    Ok(content(Csr { offsets, targets, weights: Weights::default() }))
}

pub(super) fn read_galois(job: &mut Job, input: &mut Input) -> Result<Content> {
    let mut file = Reader::new(job.host, input);
    let (version, weight_bytes) = (file.count()?, file.count()?);
    if version != 1 || !matches!(weight_bytes, 0 | 4) {
        fail!(
            Format,
            "this is version {version} with weights of {weight_bytes} bytes; \
             only version 1 is read, with weights of 4 bytes or none"
        );
    }
    let (vertices, arcs) = (file.count()?, file.count()?);
    job.check_vertices(vertices, arcs)?;
    let padding = 4 * (arcs % 2);
    file.promise(32 + 8 * vertices + (4 + weight_bytes) * arcs + padding)?;
    let mut offsets = file.array(vertices, u64::from_le_bytes)?;
    offsets.try_reserve_exact(1)?;
    offsets.insert(0, 0);
    let targets = file.array(arcs, u32::from_le_bytes)?;
    file.stream(padding, |_| Ok(()))?;
    let weights = file.array(arcs * weight_bytes / 4, u32::from_le_bytes)?;
    file.finish()?;
    if weight_bytes > 0 && job.how.weight_type.is_none() {
        job.notes.push("the weights are unsigned integers".into());
    }
    Ok(content(Csr { offsets, targets, weights: typed(job, weights, Type::U32)? }))
}

fn content(rows: Csr) -> Content {
    let names = Names::counted(0, rows.offsets.len() as u64 - 1);
    Content::of(Body::Csr(rows), names)
}

/// The files do not say what their four bytes of weight are, and programs that write them differ.
fn typed(job: &mut Job, bits: Vec<u32>, usual: Type) -> Result<Weights> {
    let real = |bits: &u32| f64::from(f32::from_bits(*bits));
    let likely =
        |it: &u32| *it == 0 || real(it) == f64::INFINITY || (1e-12..1e15).contains(&real(it).abs());
    if job.how.weight_type.is_none() && !job.how.unweighted {
        let float = bits.iter().find(|&&bits| bits != 0).filter(|_| bits.iter().all(likely));
        let signed = || bits.iter().map(|it| it.cast_signed()).find(|&it| it < 0);
        let other = float.map(|it| format!("floats, such as {}", f32::from_bits(*it)));
        let other = other
            .or_else(|| Some(format!("signed, such as {}", (usual == Type::U32).then(signed)??)));
        let (usual, flag) =
            (usual.to_string().to_lowercase(), "pass --weight-type i32, u32 or f32");
        other.inspect(|other| {
            warning!(job, "the weights were read as {usual}, but may be {other}; {flag}")
        });
    }
    Ok(match job.how.weight_type.unwrap_or(usual) {
        Type::I32 => Weights::I32(bytemuck::cast_vec(bits)),
        Type::U32 => Weights::U32(bits),
        _ => Weights::F64(memory::collect(bits.iter().map(real))?),
    })
}

struct Reader<'r, 'a> {
    host: &'r dyn Host,
    input: &'r mut Input<'a>,
    read: u64,
    /// The file's size by its header; 0 until that is read.
    promised: u64,
}

impl<'r, 'a> Reader<'r, 'a> {
    fn new(host: &'r dyn Host, input: &'r mut Input<'a>) -> Self {
        Self { host, input, read: 0, promised: 0 }
    }

    fn promise(&mut self, size: u64) -> Result<()> {
        self.promised = size;
        self.input.size().map_or(Ok(()), |found| self.check_size(found))
    }

    fn check_size(&self, found: u64) -> Result<()> {
        let size = self.promised;
        ensure!(size > 0, "the file ends at byte {found}, within its header");
        ensure!(
            found >= size,
            "the file is cut short: it has {found} of the {size} bytes promised"
        );
        ensure!(found == size, "there is more than the {size} bytes that the header promises");
        Ok(())
    }

    /// Passes the next `len` bytes to `take` in blocks, or as many as there are.
    fn stream(&mut self, len: u64, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let (end, mut bytes) = (self.read + len, Vec::new());
        while self.read < end {
            self.input
                .next_bytes(&mut bytes, (end - self.read).min(BLOCK_BYTES as u64) as usize)?;
            if bytes.is_empty() {
                break;
            }
            self.read += bytes.len() as u64;
            take(&bytes)?;
            self.input.report(self.host)?;
        }
        Ok(())
    }

    fn array<T, const N: usize>(
        &mut self,
        len: u64,
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.stream(len * N as u64, |bytes| {
            items.try_reserve(bytes.len() / N)?;
            items.extend(bytes.as_chunks().0.iter().map(|&item| decode(item)));
            Ok(())
        })?;
        if (items.len() as u64) < len {
            self.check_size(self.read)?;
        }
        Ok(items)
    }

    fn count(&mut self) -> Result<u64> {
        let count = self.array(1, u64::from_le_bytes)?[0];
        if count >= MAX_COUNT {
            fail!(Format, "byte {} starts a count of {count}, which no graph has", self.read - 8);
        }
        Ok(count)
    }

    /// Finds the file's length, as far as one byte beyond the promise, and checks it.
    fn finish(&mut self) -> Result<()> {
        match self.input.size() {
            Some(size) => self.read = size,
            None => self.stream(self.promised + 1 - self.read, |_| Ok(()))?,
        }
        self.check_size(self.read)
    }
}
