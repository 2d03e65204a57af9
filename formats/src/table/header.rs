//! What stands above a table's arcs: titles, a header, or counts.

use super::sample::{self, TOP_ROWS};
use super::split::{Row, SPACES};
use crate::prelude::*;
use crate::records::roles::{Fit, Role, role};
use crate::records::{Layout, is_number, position};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Header {
    Absent,
    /// The caller said so, or named a column in it.
    Given,
    /// It has the usual words.
    Recognised,
    /// It has words where the rows below have numbers.
    Guessed,
}

/// Whether a row names both ends of an arc in the usual words.
pub(super) fn names_ends(row: &Row) -> bool {
    let has = |end| row.filled().filter_map(role).any(|it| it.0 == end && it.1 > Fit::Weak);
    // Further columns may be named by years; `start end 3` is an arc.
    let numbers = row.filled().any(is_number) && row.filled().count() <= 3;
    !numbers && has(Role::Source) && has(Role::Target)
}

/// Whether `title` could be no arc of a table with rows like `below`.
pub(super) fn is_title_above(title: &Row, below: &Row, separator: u8) -> bool {
    let (cells, numbers) = (title.filled().count(), title.filled().filter(|it| is_number(it)));
    let unlike = cells < below.filled().count() || (separator == SPACES && cells > 3);
    numbers.count() < cells && (cells == 1 || unlike)
}

/// The number of rows above the table, and whether the next one is a header.
pub(super) fn find(rows: &[Row], job: &Job) -> (usize, Header) {
    let how = job.how;
    let picked = [&how.source_column, &how.target_column, &how.weight_column];
    let names = picked.into_iter().flatten().filter(|it| whole_number(it.as_bytes()).is_none());
    for (titles, row) in rows.iter().enumerate().take(TOP_ROWS) {
        let is_picked = names.clone().any(|name| position(row.filled(), name).is_some());
        let is_first = || rows[..titles].iter().all(|it| is_title_above(it, row, job.separator));
        if how.header != Some(false) && (is_picked || names_ends(row)) && is_first() {
            let is_given = is_picked || how.header.is_some();
            return (titles, if is_given { Header::Given } else { Header::Recognised });
        }
    }
    let titles = titles(rows);
    match (how.header, &rows[titles..]) {
        (Some(true), [_, ..]) => (titles, Header::Given),
        (None, [first, below @ ..]) if differs_in_kind(first, below) => (titles, Header::Guessed),
        _ => (titles, Header::Absent),
    }
}

/// Takes any titles off `rows`. Returns whether the first one left is a header, and where the
/// arcs start.
pub(super) fn take(job: &mut Job, rows: &mut Vec<Row>) -> Result<(Header, usize)> {
    let (titles, header) = find(rows, job);
    for title in &rows[..titles] {
        let told = format!("{} was passed over as a title", title.label());
        match header {
            Header::Absent => {
                warning!(job, "{told}; --skip-lines {} confirms that", title.text.line)
            }
            _ => job.notes.push(told),
        }
    }
    let below_titles = rows.drain(..titles).next_back().map_or(0, |title| title.end);
    let Some(sure) = row_names(rows, job.separator).filter(|_| job.how.header != Some(false))
    else {
        return Ok((header, if header == Header::Absent { below_titles } else { rows[0].end }));
    };
    rows[0].cells.try_reserve(1)?;
    rows[0].cells.insert(0, Default::default());
    if !sure && job.how.header.is_none() {
        let reading = "has a name too few, so the first column was taken for R's row names";
        warning!(job, "the header {reading}; --header yes confirms that");
    }
    Ok((Header::Given, rows[0].end))
}

/// The last `comment` above the table, if it names the columns of `first`, as NumPy and SNAP have it.
pub(super) fn commented<'a>(
    comment: &'a [u8],
    first: &Row,
    separator: u8,
) -> Result<Option<Row<'a>>> {
    let row = sample::rows(Block { text: comment, line: 0 }, separator)?.pop();
    // A sentence has spaces too, so there each word must have a role.
    let is_prose = |row: &Row| separator == SPACES && row.cells.iter().any(|it| role(it).is_none());
    Ok(row.filter(|row| row.cells.len() == first.cells.len() && names_ends(row) && !is_prose(row)))
}

/// Refuses a `first` row that was taken for a header, if it names a vertex.
pub(super) fn confirm(first: &Row, header: Header, layout: &Layout, names: &Names) -> Result<()> {
    let is_unsure =
        header == Header::Guessed || (header == Header::Recognised && layout.weight.is_none());
    let is_vertex = |end: &&[u8]| whole_number(end).is_none() && names.find_bytes(end).is_some();
    let end = layout.ends.map(|end| first.cell(end)).into_iter().find(is_vertex);
    let Some(end) = end.filter(|_| is_unsure).map(quoted) else { return Ok(()) };
    let flags = "pass --header yes or --header no";
    Err(first.text.fault(format!("this looks like a header, but {end} is a vertex too; {flags}")))
}

/// A warning, if the `first` of so many `rows` fits the count of the vertices and of the others.
pub(super) fn may_count(first: &Row, names: &Names, rows: u64) -> Option<String> {
    let numbers = first.cells.iter().take(3).map(|cell| whole_number(cell));
    let (vertices, arcs) = match numbers.collect::<Option<Vec<_>>>()?[..] {
        [rows, columns, entries] if rows == columns => (rows, entries),
        [vertices, arcs, ..] => (vertices, arcs),
        _ => return None,
    };
    // The counts have become vertices themselves.
    let mut greatest = (0..names.vertices() as u64).rev().take(2).map(|it| names.name(it));
    let beyond = |name| matches!(name, Some(Name::Number(it)) if it > vertices && it != arcs);
    let fits = rows > 1 && vertices > 1 && [arcs, arcs.saturating_mul(2)].contains(&(rows - 1));
    let doubt =
        format!("{} was read as an arc, but may count the vertices and arcs", first.label());
    let flags =
        format!("--skip-lines {} passes over it, and --header no confirms it", first.text.line);
    (fits && !greatest.any(beyond)).then(|| format!("{doubt}; {flags}"))
}

/// A warning, if the `first` row is an arc between words that no other arc has.
pub(super) fn may_name(first: &Row, content: &Content) -> Option<String> {
    let Body::Arcs(Arcs { tails, heads, .. }) = &content.body else { return None };
    // Words are numbered as they first appear.
    let is_apart = || !tails.iter().skip(1).chain(heads.iter().skip(1)).any(|&end| end < 2);
    let are_words =
        matches!(content.names.name(0), Some(Name::Text(_))) && !first.filled().any(is_number);
    let doubt = "was read as an arc, but no other has its ends; --header says if it is a header";
    let is_lone = are_words && content.names.vertices() < 2 * tails.len() && is_apart();
    is_lone.then(|| format!("{} {doubt}", first.label()))
}

/// The lone cells at the top. They are no arcs, unless they end as one with other separators would.
pub(super) fn titles(rows: &[Row]) -> usize {
    let lone =
        |row: &&Row| row.cells.len() == 1 && !Words(row.cell(0)).last().is_some_and(is_number);
    rows.iter().take(TOP_ROWS).take_while(lone).count() % rows.len().max(1)
}

/// Whether each row starts with a number that the header leaves out, as R writes a table; and if
/// so, whether that is sure, since the numbers are quoted.
fn row_names(rows: &[Row], separator: u8) -> Option<bool> {
    let [header, below @ ..] = rows else { return None };
    let wider = |row: &Row| row.cells.len() == header.cells.len() + 1;
    let numbers = below.iter().map(|row| whole_number(row.cell(0)));
    let numbered = !below.is_empty() && numbers.clone().all(|number| number.is_some());
    if !numbered || header.filled().any(is_number) || !below.iter().all(wider) {
        return None;
    }
    let quoted = rows.iter().all(|row| row.text.text[0] == b'"');
    // A decimal comma also makes one cell more.
    let counted = separator != b',' && numbers.flatten().eq(1..=below.len() as u64);
    (quoted || counted).then_some(quoted)
}

fn differs_in_kind(first: &Row, below: &[Row]) -> bool {
    // pandas heads its index with nothing, and columns that have no names with their numbers.
    let counts = |(cell, number)| whole_number(cell) == Some(number);
    if first.cell(0).is_empty() && first.filled().zip(0..).all(counts) {
        return below.first().is_some_and(|row| !row.cell(0).is_empty());
    }
    let numeric = |column| {
        let numbers = below.iter().filter(|row| is_number(row.cell(column))).count();
        numbers > 0 && if column < 2 { numbers == below.len() } else { 2 * numbers >= below.len() }
    };
    let recurs = |row: &Row| {
        (0..2).any(|it| {
            !row.cell(it).is_empty() && first.filled().take(2).any(|end| end == row.cell(it))
        })
    };
    let missing = |cell: &[u8]| {
        [&b"inf"[..], b"infinity", b"nan"].iter().any(|it| cell.eq_ignore_ascii_case(it))
    };
    !first.filled().any(|cell| is_number(cell) || missing(cell))
        && (0..first.cells.len()).any(numeric)
        && !below.iter().any(recurs)
}
