//! Edge lists, CSV and TSV: all tables with an arc in each row. The layout is found from the first
//! rows, and then every row must keep to it.

mod columns;
mod decimal;
mod direction;
mod first;
mod guess;
mod literal;
mod matrix;
mod pairs;
mod preamble;
mod requests;
mod roles;
mod rows;
mod sample;
mod split;
mod survey;

pub(super) use columns::{Column, picked};
pub(super) use decimal::is_missing;
pub(super) use guess::{Doubts, Guess};
pub use requests::read_pairs;
pub(super) use split::is_marked;

use super::blocks::parse_all;
use super::ends::{self, Ends};
use super::input::{Input, after_last_line};
use super::scan::{Block, line_from, quoted, trim};
use super::{Content, Format, Job};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::memory::TryGrow;
use preamble::Preamble;
use rows::Piece;
use split::SPACES;
use survey::Survey;

pub(super) fn read(job: &mut Job, input: &mut Input, format: &mut Format) -> Result<Content> {
    decode_legacy(job, input)?;
    let preamble = Preamble::read(job, input.sample(&after_last_line)?.0)?;
    let separator = separator(job, input, format, &preamble)?;
    let cut = |text: &[u8]| split::after_last_record(text, separator);
    let (sample, ended) = input.sample(&cut)?;
    let top = sample::rows(sample.text, separator)?;
    let whole = ended && top.len() < sample::ROWS;
    let guessed = job.how.format.is_none()
        && job.how.header != Some(false)
        && job.how.check_for(Format::Matrix).is_ok();
    if *format == Format::Matrix
        || (guessed && matrix::is_labelled(&top[sample::titles(&top)..], whole)?)
    {
        *format = Format::Matrix;
        return matrix::read(job, input, separator);
    }
    job.how.check_for(*format)?;
    let mut survey = Survey::new(job, sample, top, whole, separator, &preamble)?;
    input.skip(survey.skip);
    survey.layout.listed = preamble::listed_vertices(job)?;

    let (mut ends, mut rows, mut doubt, mut two_way) = (Ends::default(), 0, None, Vec::new());
    let join = |block: Block<&[u8]>, piece: Piece| {
        (rows, doubt) = (rows + piece.rows, doubt.take().or(piece.doubt));
        piece.two_way.iter().try_for_each(|arc| two_way.try_push(ends.len() + arc))?;
        ends.append(piece.ends).map_err(|cause| block.blame(0, cause))
    };
    parse_all(job.host, input, &cut, |block| survey.layout.parse(block), join)
        .map_err(|cause| with_doubts(cause, &job.warnings))?;
    job.warnings.extend(doubt);
    preamble.check_promise(rows)?;
    let (mut arcs, names) = match survey.layout.listed.take() {
        Some(listed) => (ends.into_arcs(), listed),
        None if rows == 0 => fail!(Format, "there are no arcs"),
        None => ends.finish(job)?,
    };
    if !two_way.is_empty() && !direction::complete(&mut arcs, &two_way)? {
        job.direction = Some("two-way streets have a row for each way, as OSMnx lists them".into());
    }
    if let Some(first) = survey.first {
        job.warnings.extend(first.review(&names, rows)?);
    }
    Ok(Content { undirected: preamble.undirected, ..(arcs, names).into() })
}

/// A row may be at fault only because of what was assumed, so its refusal names that too.
fn with_doubts(cause: Error, doubts: &[String]) -> Error {
    match cause.kind() {
        ErrorKind::Format if !doubts.is_empty() => {
            Error::new(ErrorKind::Format, format!("{cause}. Also, {}", doubts.join(". Also, ")))
        }
        _ => cause,
    }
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
        job.warnings.push(ends::legacy_warning(trim(row))?);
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
        None => sample::separator(sample.text, *format)?,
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
