//! Whether the first rows of a table are those of a matrix, and which of them are labels.

use crate::prelude::*;
use crate::records::roles::among;
use crate::records::{distinct, is_missing, is_number};
use crate::table::split::Row;
use crate::table::{Top, header};

/// The most rows between the titles and the labels, as in a header of two rows.
const SUBTITLES: usize = 2;

pub(super) fn is_gap(cell: &[u8]) -> bool {
    let marks = "- -- --- . – — − ∞ +∞ inf +inf infinity +infinity";
    is_missing(cell) || str::from_utf8(cell).is_ok_and(|cell| among(marks, cell))
}

pub(super) fn is_weight(cell: impl AsRef<[u8]>) -> bool {
    is_number(cell.as_ref()) || is_gap(cell.as_ref())
}

pub(super) fn width(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

/// Whether there is no loop on the diagonal that starts in column `first`.
fn is_hollow(rows: &[Row], first: usize) -> bool {
    let zero =
        |it: &[u8]| is_gap(it) || (is_number(it) && !it.iter().any(|it| b"123456789".contains(it)));
    rows.iter().zip(first..).all(|(row, column)| zero(row.cell(column)))
}

/// Whether the cells from column `first` on count up from `from`.
fn counts(row: &Row, first: usize, from: u64) -> bool {
    row.cells[first..].iter().zip(from..).all(|(cell, number)| whole_number(cell) == Some(number))
}

/// Where the labels start in `header`, and whether the rows have labels too. R leaves out the corner.
pub(super) fn labels(header: &Row, below: &[Row]) -> (usize, bool) {
    let (corner, first) = (header.cell(0), below.first().map_or(&[][..], |row| row.cell(0)));
    let is_short = width(below) > header.cells.len() || (corner == first && !is_number(first));
    if is_short && !corner.is_empty() {
        return (0, true);
    }
    let has_words = 2 * below.iter().filter(|row| !is_weight(row.cell(0))).count() > below.len();
    let labelled = corner.is_empty() || !is_weight(first) || has_words || header.cell(1) == first;
    (labelled.into(), labelled)
}

/// Whether the first row and the first column list the same vertices, with weights between. It may be
/// only nearly so; then the matrix is refused for the cell or the label that is at fault.
fn is_labelled(rows: &[Row], whole: bool) -> Result<bool> {
    let [header, below @ ..] = rows else { return Ok(false) };
    let (first, true) = labels(header, below) else { return Ok(false) };
    let (labels, rows) = (&header.cells[first..], below.len());
    let columns = distinct(labels.iter().map(|label| &label[..]))?;
    let matched = distinct(below.iter().map(|row| row.cell(0)))?.intersection(&columns).count();
    if matched == 0 && rows != labels.len() {
        return Ok(false);
    }
    let faults = below.iter().flat_map(|row| &row.cells[1..]).filter(|it| !is_weight(it)).count();
    let size = if whole || labels.len() <= rows { columns.len() } else { rows };
    let exact = rows > 1 && matched == rows && rows == size && faults == 0;
    let alike = 2 * matched > rows.max(size) || (rows == labels.len() && is_hollow(below, 1));
    // The first arc of a list has names and a number, and each further one has a name for a weight.
    let numbers = labels.iter().filter(|label| is_number(label)).count();
    let is_even =
        [0, labels.len()].contains(&numbers) && 2 * faults < rows * (labels.len().max(1) - 1);
    let is_same = matched == rows && rows == size && numbers == 0;
    let near = alike && (is_even || is_same) && rows.min(labels.len()) > 2;
    // pandas numbers the rows and the two or three columns of an edge list in the same way.
    let numbered = labels.len() <= 3 && numbers == labels.len();
    let is_list = (numbered && !is_hollow(below, 1)) || (is_number(header.cell(0)) && first > 0);
    Ok(!is_list && (exact || (near && !header::names_ends(header))))
}

/// Whether a table that can be read as a list of arcs may be a matrix. It may start with labels,
/// or with a count.
pub(crate) fn is_square(top: &Top) -> bool {
    let is_square = |rows: &[Row]| {
        let (width, mut cells) = (width(rows), rows.iter().flat_map(|row| &row.cells));
        width > 2
            && (width == rows.len() || (!top.whole && width > rows.len()))
            && (is_hollow(rows, 0) || cells.all(|cell| matches!(**cell, [b'0' | b'1'])))
    };
    // An index that pandas writes has numbers.
    let has_labels = |row: &Row| !is_weight(row.cell(0)) && row.cells[1..].iter().all(is_weight);
    let [first, below @ ..] = &top.rows[..] else { return false };
    let is_indexed = first.cell(0).is_empty() && !below.is_empty() && below.iter().all(has_labels);
    is_square(&top.rows) || is_square(below) || is_indexed
}

/// The same of a table that is refused as a list of arcs, which takes less.
pub(crate) fn is_roughly_square(top: &Top) -> bool {
    let (width, rows) = (width(&top.rows), top.rows.len());
    let numbers = top.rows.iter().flat_map(Row::filled).filter(|cell| is_number(cell));
    width > 3 && width.abs_diff(rows) <= 2 && 3 * numbers.count() > width * rows
}

/// The rows of the matrix that the table is, by its labels or by the caller's word.
pub(crate) fn find<'t>(job: &Job, top: &'t Top, format: Format) -> Result<Option<&'t [Row<'t>]>> {
    let (how, titles) = (job.how, header::titles(&top.rows));
    let may_be =
        how.format.map_or(how.check_for(Format::Matrix).is_ok(), |it| it == Format::Matrix);
    for (at, row) in top.rows.iter().enumerate().skip(titles).take(SUBTITLES + 1) {
        let is_below = |title| header::is_title_above(title, row, job.separator);
        // No list of arcs starts with an empty cell.
        let may_head = may_be && (how.header != Some(false) || row.cell(0).is_empty());
        let rows = &top.rows[at..];
        if may_head && top.rows[titles..at].iter().all(is_below) && is_labelled(rows, top.whole)? {
            return Ok(Some(rows));
        }
    }
    let [first, below @ ..] = &top.rows[titles..] else { return Ok(None) };
    // The count of the rows may come first.
    let size = if top.whole { below.len() } else { width(below) } as u64;
    let is_count = first.cells.len() == 1 && whole_number(first.cell(0)) == Some(size) && size > 1;
    Ok((format == Format::Matrix).then(|| if is_count { below } else { &top.rows[titles..] }))
}

/// Whether the first of some `rows` labels the columns. If it could be read either way, that is told.
pub(super) fn is_headed(job: &mut Job, rows: &[Row], whole: bool) -> bool {
    let (first, below, size) = (&rows[0], &rows[1..], width(rows));
    let (corner, numbers) = (first.cell(0), first.cells[1..].iter().all(is_weight));
    // If the columns are numbered, there is a row too many.
    let is_spare = !is_hollow(rows, 0) && (!whole || below.len() == size);
    let is_headed = match corner {
        _ if corner.is_empty() || !numbers || width(below) > first.cells.len() => true,
        // Only the rows may have labels.
        _ if !is_weight(corner) => rows.len() + 1 != size || !is_hollow(rows, 1),
        _ => is_spare && (is_hollow(below, 0) || counts(first, 0, 0)),
    };
    let is_blank = rows.iter().zip(0..).all(|(row, at)| row.cell(at).is_empty());
    let (taken, is_unsure) = match is_headed {
        true => ("labels", is_blank && !counts(first, 1, 0)),
        false => ("weights", is_number(corner) && size > 2 && counts(first, 1, 1)),
    };
    if job.how.header.is_none() && numbers && is_unsure {
        let flags = "with --header yes they are labels, and with --header no weights";
        warning!(job, "the first row and column were read as {taken}; {flags}");
    }
    job.how.header.unwrap_or(is_headed)
}
