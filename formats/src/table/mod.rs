//! Edge lists, CSV, TSV and matrices: all text in rows and columns.

mod header;
mod lists;
mod matrix;
mod preamble;
mod rows;
mod sample;
pub(super) mod split;

pub use lists::{read_pairs, read_vertices};

use super::input::{Input, after_last_line};
use super::records::{Ends, Layout, SAMPLE, spelling};
use super::scan::{Block, line_from, quoted, trim};
use super::{Content, Format, Job};
use crate::error::{Result, fail};
use crate::memory::copy;
use preamble::Preamble;
use rows::Rows;
use split::{Row, SPACES};

/// The first rows of a table.
struct Top<'t> {
    rows: Vec<Row<'t>>,
    separator: u8,
    /// Whether there are no more.
    whole: bool,
}

impl<'t> Top<'t> {
    /// Also settles `format`, unless the caller did.
    fn of(job: &mut Job, input: &'t mut Input, format: &mut Format) -> Result<(Self, Preamble)> {
        decode_legacy(job, input)?;
        let preamble = Preamble::read(job, input.sample(&after_last_line)?.0)?;
        let separator = separator(job, input, format, &preamble)?;
        let (text, ended) = input.sample(&split::cut(separator))?;
        let rows = sample::rows(text, separator)?;
        if rows.is_empty() {
            // If that is because the first cannot be split, this tells why.
            Row::default().advance(text, separator, |_| false)?;
        }
        Ok((Self { whole: ended && rows.len() < SAMPLE, rows, separator }, preamble))
    }

    fn has_quotes(&self) -> bool {
        self.rows.iter().any(|row| row.text.text.contains(&b'"'))
    }
}

pub(super) fn read(job: &mut Job, input: &mut Input, format: &mut Format) -> Result<Content> {
    let (mut top, preamble) = Top::of(job, input, format)?;
    if let Some((matrix, start)) = matrix::find(job, &top, *format)? {
        *format = Format::Matrix;
        input.skip(start);
        return matrix.read(job, input);
    }
    job.how.check_for(*format)?;
    let (separator, is_square) = (top.separator, matrix::is_roughly_square(&top));
    let (header, start) = header::take(job, &mut top.rows, separator)?;
    let listed = preamble::listed_vertices(job)?;
    let first = match (top.rows.first(), top.whole) {
        (Some(first), _) => Block { text: copy(first.text.text)?, line: first.text.line },
        (None, true) if listed.is_none() => fail!(Format, "there are no arcs"),
        (None, true) => return Layout::default().finish(job, Ends::default(), listed),
        (None, false) => {
            fail!(Format, "the first lines hold no row; --skip-lines passes over them")
        }
    };
    let mut rows = Rows::survey(job, &top, header, &preamble).map_err(|cause| {
        job.warnings.extend(
            (is_square && !job.warnings.contains(&matrix::HINT.into()))
                .then(|| matrix::HINT.into()),
        );
        first.blame(0, cause)
    })?;
    input.skip(start);
    rows.layout.listed = listed;
    let ends = Ends::of_blocks(job.host, input, &split::cut(separator), |block| rows.parse(block))?;
    let records = ends.account.records;
    preamble.check_promise(records)?;
    if records == 0 && rows.layout.listed.is_none() {
        fail!(Format, "there are no arcs");
    }
    let listed = rows.layout.listed.take();
    let content = rows.layout.finish(job, ends, listed)?;
    for first in
        sample::rows(first.borrowed(), separator)?.iter().filter(|_| preamble.konect.is_none())
    {
        header::review(job, first, header, &rows.layout, &content.names, records)?;
    }
    Ok(Content { undirected: preamble.undirected, ..content })
}

/// Takes a table for Windows-1252 if its first rows are not UTF-8, so that its spaces and headings
/// are understood too. If they are plain ASCII, its names are judged once they are all known.
fn decode_legacy(job: &mut Job, input: &mut Input) -> Result<()> {
    let text = input.sample(&after_last_line)?.0.text;
    let rows = Block { text, line: 0 }.rows().map(|row| row.text);
    let rows = rows.filter(|row| !row.is_ascii() && !split::is_marked(row));
    let legacy =
        |row: &[u8]| row.split(u8::is_ascii).all(|it| it.is_empty() || str::from_utf8(it).is_err());
    let example = rows.clone().next().filter(move |_| rows.into_iter().all(legacy));
    if let Some(row) = example {
        job.warnings.push(spelling::legacy_warning(trim(row))?);
        input.transcode(encoding_rs::WINDOWS_1252);
    }
    Ok(())
}

/// Also settles `format`, unless the caller did.
fn separator(
    job: &mut Job,
    input: &mut Input,
    format: &mut Format,
    preamble: &Preamble,
) -> Result<u8> {
    let (sample, _) = input.sample(&after_last_line)?;
    let (first, len) = line_from(sample.text, 0);
    // Excel's way to name the separator.
    let declared = match *first.strip_suffix(b"\r").unwrap_or(first) {
        [b's', b'e', b'p', b'=', mark @ (b',' | b';' | b'|' | b'\t')] => Some(mark),
        _ => None,
    };
    let separator = match job.how.separator.map(|mark| mark as u8).or(declared) {
        Some(separator) => separator,
        None if preamble.konect.is_some() => SPACES,
        None => sample::separator(sample, *format)?,
    };
    input.skip(declared.map_or(0, |_| len));
    if job.how.format.is_none() {
        *format = match separator {
            SPACES if *format == Format::Tsv => Format::Tsv,
            SPACES => Format::EdgeList,
            b'\t' => Format::Tsv,
            _ => Format::Csv,
        };
    }
    job.notes.push(match separator {
        SPACES => "columns are separated by spaces or tabs".into(),
        _ => format!("columns are separated by {}", quoted(&[separator])),
    });
    Ok(separator)
}
