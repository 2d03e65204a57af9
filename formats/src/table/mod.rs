//! Edge lists, CSV, TSV and matrices: all text in rows and columns.

mod header;
mod lists;
mod matrix;
mod preamble;
mod rows;
mod sample;
pub(super) mod split;

pub use lists::{read_pairs, read_vertices};

use super::records::{Ends, spelling};
use crate::prelude::*;
use header::Header;
use preamble::Preamble;
use rows::Rows;
use split::{Row, SPACES};

/// The first rows of a table.
struct Top<'t> {
    rows: Vec<Row<'t>>,
    /// Whether there are no more.
    whole: bool,
    preamble: Preamble,
}

impl<'t> Top<'t> {
    /// Also settles the job's separator, and `format` unless the caller did.
    fn of(job: &mut Job, input: &'t mut Input, format: &mut Format) -> Result<Self> {
        decode_legacy(job, input)?;
        let preamble = Preamble::read(job, input.sample(&after_last_line)?.0)?;
        job.separator = separator(job, input, *format, preamble.konect.is_some())?;
        *format = match job.separator {
            _ if job.how.format.is_some() => *format,
            SPACES if *format != Format::Tsv => Format::EdgeList,
            SPACES | b'\t' => Format::Tsv,
            _ => Format::Csv,
        };
        let (text, ended) = input.sample(&split::cut(job.separator))?;
        let rows = sample::rows(text, job.separator)?;
        // The rows stop at one that cannot be split. If that leaves no sample, it is told at once.
        let mut last = rows.last().map_or_else(Row::default, |it| Row { cells: Vec::new(), ..*it });
        let more = last.advance(text, job.separator, |_| false);
        let more = if rows.len() < 2 { more? } else { more.unwrap_or(true) };
        job.quotes = rows.iter().any(|row| row.text.text.contains(&b'"'));
        Ok(Self { whole: ended && !more, rows, preamble })
    }
}

pub(super) fn read(job: &mut Job, input: &mut Input, format: &mut Format) -> Result<Content> {
    let mut top = Top::of(job, input, format)?;
    if let Some(rows) = matrix::shape::find(job, &top, *format)? {
        let (matrix, start) = matrix::Matrix::new(job, rows, top.whole)?;
        *format = Format::Matrix;
        input.skip(start);
        return matrix.read(job, input);
    }
    job.how.check_for(*format)?;
    let (header, start) = header::take(job, &mut top.rows)?;
    let listed = preamble::listed_vertices(job)?;
    let is_bare = top.whole && top.rows.len() == 1 && header != Header::Absent;
    let Some(first) = top.rows.first().filter(|_| !is_bare) else {
        ensure!(top.whole, "the first lines hold no row; --skip-lines passes over them");
        let Some(names) = listed else { fail!(Format, "there are no arcs") };
        warning!(job, "there are no arcs");
        return Ok(Content::of(Body::Arcs(Arcs::default()), names));
    };
    let first = Block { text: memory::copy(first.text.text)?, line: first.text.line };
    let mut rows = Rows::survey(job, &top, header).map_err(|cause| first.blame(0, cause))?;
    let (preamble, cut) = (top.preamble, split::cut(job.separator));
    input.skip(start);
    rows.layout.listed = listed;
    let mut ends = Ends::of_blocks(job.host, input, &cut, |block| rows.parse(block))?;
    let records = ends.account.records;
    preamble.check_promise(records)?;
    ends.names = rows.layout.listed.take();
    ensure!(records > 0 || ends.names.is_some(), "there are no arcs");
    let content = rows.layout.finish(job, ends)?;
    if let ([first], None) = (&sample::rows(first.borrowed(), job.separator)?[..], preamble.konect)
    {
        header::confirm(first, header, &rows.layout, &content.names)?;
        if header == Header::Absent && job.how.header.is_none() && rows.layout.width() <= 3 {
            job.warnings.extend(header::may_count(first, &content.names, records));
            job.warnings.extend(header::may_name(first, &content));
        }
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

fn separator(job: &mut Job, input: &mut Input, format: Format, konect: bool) -> Result<u8> {
    let (sample, _) = input.sample(&after_last_line)?;
    let (first, len) = line_from(sample.text, 0);
    // Excel's way to name the separator.
    let declared = match *first.strip_suffix(b"\r").unwrap_or(first) {
        [b's', b'e', b'p', b'=', mark @ (b',' | b';' | b'|' | b'\t')] => Some(mark),
        _ => None,
    };
    let separator = match job.how.separator.map(|mark| mark as u8).or(declared) {
        Some(separator) => separator,
        None if konect => SPACES,
        None => sample::separator(sample, format)?,
    };
    input.skip(declared.map_or(0, |_| len));
    job.notes.push(match separator {
        SPACES => "columns are separated by spaces or tabs".into(),
        _ => format!("columns are separated by {}", quoted(&[separator])),
    });
    Ok(separator)
}
