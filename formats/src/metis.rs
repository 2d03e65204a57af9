//! METIS: `%` comments, a header `VERTICES EDGES [FMT [NCON]]`, and a line of neighbours for each
//! vertex.
//!
//! GAPBS writes directed graphs this way too. Its header counts arcs, and may say `fmt` 100 with
//! no vertex sizes to follow; counting the entries tells its files from METIS proper.

use super::matrix_market::is_comment;
use super::triples;
use crate::prelude::*;

struct Header {
    vertices: u64,
    edges: u64,
    /// The sizes and weights of the vertex that start each line.
    leading: u64,
    weighted: bool,
    /// `fmt` 100: each line's first number is kept until it is known to be a size.
    sizes_in_doubt: bool,
}

/// The rows of a block, or of all so far.
#[derive(Default)]
struct Piece {
    ends: Vec<u64>,
    targets: Vec<u32>,
    weights: Weights,
    /// What is wrong if the first numbers turn out to be neighbours.
    unless_sizes: Option<Error>,
}

/// Whether `text`, the whole of a file, has the lines and the entries that METIS would have.
pub(super) fn fits(text: &[u8]) -> bool {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    let mut lines = lines.filter(|line| !trim(line).starts_with(b"%"));
    let header = lines.find(|line| !is_comment(line)).map(Header::parse);
    let Some(Ok(header)) = header else { return false };
    let (rows, words) =
        lines.fold((0, 0), |sums, line| (sums.0 + 1, sums.1 + Words(line).count() as u64));
    let entries = words.saturating_sub(header.leading.saturating_mul(header.vertices));
    let entries = entries / (1 + u64::from(header.weighted));
    let sized = header.sizes_in_doubt && header.counts(entries.wrapping_sub(header.vertices));
    rows >= header.vertices && (header.counts(entries) || sized)
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let Some(line) = input.line_after(is_comment)? else { fail!(Format, "there is no header") };
    let header = Header::parse(&line.text)
        .and_then(|header| job.check_vertices(header.vertices, header.edges).map(|()| header))
        .map_err(|cause| line.blame(0, cause))?;
    let mut all = Piece { ends: vec![0], ..Piece::default() };
    let join = |block: Block<&[u8]>, piece| all.join(block, piece, header.vertices);
    parse_all(job.host, input, &after_last_line, |block| header.parse_rows(block), join)?;
    let rows = all.finish(job, &header, &line)?;
    Ok(Content::of(Body::Csr(rows), Names::counted(1, header.vertices)))
}

impl Header {
    fn parse(line: &[u8]) -> Result<Self> {
        let mut words = Words(line);
        let (vertices, edges) =
            (words.number("the vertex count")?, words.number("the edge count")?);
        let fmt = words.next().unwrap_or(b"0");
        let Some(flags @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111)) = whole_number(fmt) else {
            fail!(Format, "fmt is {}, and must be up to three digits, each 0 or 1", quoted(fmt));
        };
        let ncon = if words.clone().next().is_some() { words.number("ncon")? } else { 0 };
        words.end()?;
        let (sizes, vertex_weights) = (flags / 100, flags / 10 % 10);
        if ncon > 1 && vertex_weights == 0 {
            fail!(Format, "ncon is {ncon}, but fmt says that vertices have no weights");
        }
        let sizes_in_doubt = flags == 100;
        let leading = (vertex_weights * ncon.max(1)).saturating_add(sizes - sizes_in_doubt as u64);
        Ok(Self { vertices, edges, leading, weighted: flags % 10 == 1, sizes_in_doubt })
    }

    /// Whether the header counts so many entries, as edges or as arcs.
    fn counts(&self, entries: u64) -> bool {
        entries == self.edges || Some(entries) == self.edges.checked_mul(2)
    }

    fn parse_rows(&self, block: Block<&[u8]>) -> Result<Piece> {
        let (mut piece, mut at) = (Piece::default(), 0);
        block.each_line(|line| {
            if !trim(line).starts_with(b"%") {
                let mut words = Words(line);
                if self.sizes_in_doubt
                    && let Some(first) = words.next()
                {
                    Weight::parse(first)?;
                    let vertex = triples::vertex(Some(first), self.vertices).map_err(|cause| {
                        piece.unless_sizes.get_or_insert_with(|| block.blame(at, cause));
                    });
                    piece.targets.try_push(vertex.unwrap_or(0))?;
                }
                self.parse_row(words, &mut piece)?;
                piece.ends.try_push(piece.targets.len() as u64)?;
            }
            at += line.len() + 1;
            Ok(())
        })?;
        Ok(piece)
    }

    #[inline]
    fn parse_row(&self, mut words: Words, piece: &mut Piece) -> Result<()> {
        if self.leading > 0 && words.clone().next().is_some() {
            (0..self.leading).try_for_each(|_| triples::weight(words.next()).map(drop))?;
        }
        loop {
            let mut ahead = words.clone();
            let target = match ahead.plain_number() {
                Some(id) if id.wrapping_sub(1) < self.vertices => {
                    words = ahead;
                    id as u32 - 1
                }
                _ => match words.next() {
                    None => return Ok(()),
                    word => triples::vertex(word, self.vertices)?,
                },
            };
            piece.targets.try_push(target)?;
            if self.weighted {
                piece.weights.push(match words.plain_number() {
                    Some(whole) => Weight::Whole(whole),
                    None => triples::weight(words.next())?,
                })?;
            }
        }
    }
}

impl Piece {
    fn join(&mut self, block: Block<&[u8]>, mut piece: Self, vertices: u64) -> Result<()> {
        let room = (vertices + 1 - self.ends.len() as u64) as usize;
        if piece.ends.len() > room {
            let mut rows = 0;
            block.each_line(|line| {
                rows += usize::from(!trim(line).starts_with(b"%"));
                if rows > room && !is_comment(line) {
                    fail!(Format, "the header declares {vertices} vertices, and here is another");
                }
                Ok(())
            })?;
            piece.ends.truncate(room);
        }
        piece.ends.iter_mut().for_each(|end| *end += self.targets.len() as u64);
        self.ends.try_extend(&piece.ends)?;
        self.targets.try_extend(&piece.targets)?;
        self.unless_sizes = self.unless_sizes.take().or(piece.unless_sizes);
        self.weights.append(piece.weights).map_err(|cause| block.blame(0, cause))
    }

    fn finish(mut self, job: &mut Job, header: &Header, line: &Line) -> Result<Csr> {
        let (vertices, edges, rows) = (header.vertices, header.edges, self.ends.len() as u64 - 1);
        let entries = self.targets.len() as u64;
        // A last line that is blank vanishes with the file's last line feed.
        if rows + 1 == vertices && header.leading == 0 && header.counts(entries) {
            self.ends.try_push(entries)?;
        } else {
            line.check_count(vertices, rows, "vertices")?;
        }
        if header.sizes_in_doubt {
            let sized = self.ends.is_sorted_by(|start, end| start < end);
            if sized && ((entries - vertices) / 2 == edges || !header.counts(entries)) {
                self.drop_sizes();
            } else if let Some(fault) = self.unless_sizes {
                return Err(fault);
            } else {
                job.notes.push("fmt is 100, but no vertex sizes follow".into());
            }
        }
        let Self { ends: offsets, targets, weights, .. } = self;
        let entries = targets.len() as u64;
        let loops = || {
            let rows = offsets.windows(2).map(|row| &targets[row[0] as usize..row[1] as usize]);
            rows.zip(0..)
                .flat_map(|(row, tail)| row.iter().filter(move |&&head| head == tail))
                .count()
        };
        if !header.counts(entries) && Some(entries + loops() as u64) != edges.checked_mul(2) {
            return Err(line.fault(format!(
                "the header promises {edges} edges, each listed twice, and there are {entries} entries"
            )));
        }
        if entries == edges && edges > 0 {
            job.notes.push("the header counts arcs, not edges".into());
        }
        Ok(Csr { offsets, targets, weights })
    }

    /// Removes the first number of each row, none of which is empty.
    fn drop_sizes(&mut self) {
        let mut start = 0;
        for (row, end) in self.ends[1..].iter_mut().enumerate() {
            self.targets.copy_within(start + 1..*end as usize, start - row);
            start = *end as usize;
            *end -= row as u64 + 1;
        }
        self.targets.truncate(start + 1 - self.ends.len());
    }
}
