//! What the first rows of a table show: its separator, its title and its header.

use super::columns::position;
use super::decimal::is_number;
use super::roles::{Fit, Role, role};
use super::split::{self, Cells, SPACES};
use crate::error::Result;
use crate::memory::{self, TryGrow};
use crate::scan::{Words, blank_len, line_from, whole_number};
use crate::{Format, ReadOptions};

/// Rows that are looked at.
pub(super) const ROWS: usize = 1000;
/// Rows among which the header is sought.
const TOP_ROWS: usize = 20;

/// A record that is neither empty nor a comment, and where it lies in the text.
pub(super) struct Row<'a> {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) cells: Cells<'a>,
}

impl Row<'_> {
    pub(super) fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |cell| cell)
    }

    fn filled(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.cells.iter().map(|cell| &cell[..]).filter(|cell| !cell.is_empty())
    }

    /// Whether this names both ends of an arc in the usual words.
    pub(super) fn names_ends(&self) -> bool {
        let has = |end| self.filled().filter_map(role).any(|it| it.0 == end && it.1 > Fit::Weak);
        // Further columns may be named by years; `start end 3` is an arc.
        let numbers = self.filled().any(is_number) && self.filled().count() <= 3;
        !numbers && has(Role::Source) && has(Role::Target)
    }

    /// Whether this row could be no arc of a table with rows like `below`.
    fn is_title_above(&self, below: &Row, separator: u8) -> bool {
        let (cells, numbers) = (self.filled().count(), self.filled().filter(|it| is_number(it)));
        let unlike = cells < below.filled().count() || (separator == SPACES && cells > 3);
        numbers.count() < cells && (cells == 1 || unlike)
    }
}

/// The first rows, as far as they can be split.
pub(super) fn rows(text: &[u8], separator: u8) -> Result<Vec<Row<'_>>> {
    let (mut rows, mut start) = (Vec::new(), 0);
    while rows.len() < ROWS {
        start += blank_len(&text[start..]);
        if start == text.len() {
            break;
        }
        let (line, mut end) = line_from(text, start);
        let mut cells = Cells::new();
        if !split::is_marked(line) {
            match split::record(&text[start..], separator, &mut cells) {
                Ok(len) => end = start + len,
                Err(error) if error.kind() == crate::ErrorKind::Memory => return Err(error),
                Err(_) => break,
            }
        }
        if !cells.is_empty() {
            rows.try_push(Row { start, end, cells })?;
        }
        start = end;
    }
    Ok(rows)
}

/// The commonest width of two cells or more, and the number of rows that have it.
fn usual_width(rows: &[Row]) -> Result<(usize, usize)> {
    let mut widths =
        memory::collect(rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1))?;
    widths.sort_unstable();
    let counts = widths.chunk_by(usize::eq).map(|run| (run[0], run.len()));
    Ok(counts.max_by_key(|&(_, count)| count).unwrap_or_default())
}

/// The separator that gives a header in the usual words, or else the first that divides most rows.
pub(super) fn separator(text: &[u8], format: Format) -> Result<u8> {
    let (mut dividers, spaced) = (Vec::new(), rows(text, SPACES)?);
    // The commas in NetworkX's tuples and attributes divide no columns.
    let python = |row: &Row| {
        let tuple =
            |cell| matches!(row.cell(cell), [b'(', inner @ .., b')'] if inner.contains(&b','));
        let spaced = row.cells.len() > 1
            && !matches!(row.cell(0), [.., b',' | b';' | b'|'])
            && !matches!(row.cell(1), [b',' | b';' | b'|']);
        spaced && (matches!(row.cell(2), [b'{', .., b'}']) || tuple(0) || tuple(1))
    };
    let marks =
        if 2 * spaced.iter().filter(|row| python(row)).count() > spaced.len() { 1 } else { 4 };
    for &separator in &b"\t;|,"[..marks] {
        let rows = rows(text, separator)?;
        // The fast path of edge lists takes a tab for a space.
        if separator != b'\t' || !is_spaced(&spaced, &rows)? {
            let divided = rows.iter().filter(|row| row.cells.len() > 1);
            if divided.clone().take(TOP_ROWS).any(Row::names_ends) && divided.clone().count() > 1 {
                return Ok(separator);
            }
            // In `1 2 0,5` the comma divides no columns.
            let decimal = |row: &Row| match Words(row.cell(0)).take(3).collect::<Vec<_>>()[..] {
                [_, _, last] => {
                    separator == b','
                        && row.cells.len() == 2
                        && [last, row.cell(1)].into_iter().all(is_number)
                }
                _ => false,
            };
            if 2 * divided.filter(|row| !decimal(row)).count() >= rows.len().max(1) {
                dividers.push((separator, usual_width(&rows)?.0));
            }
        }
    }
    let usual = match format {
        Format::Csv => b',',
        Format::Tsv => b'\t',
        _ => SPACES,
    };
    // A cell may hold a lone semicolon or bar, which then seems to make two columns.
    let wide = dividers.iter().find(|it| it.1 > 2 || it.0 == usual || it.0 == b'\t');
    match wide.or(dividers.first()) {
        Some(&(separator, _)) => Ok(separator),
        None if usual_width(&spaced)?.1 > 0 => Ok(SPACES),
        None => Ok(usual),
    }
}

/// Whether tabs are just some of the spaces that line columns up.
fn is_spaced(spaced: &[Row], tabbed: &[Row]) -> Result<bool> {
    let ids = |row: &Row| (0..2).all(|column| whole_number(row.cell(column)).is_some());
    let plain = spaced.iter().all(|row| ids(row) && row.cells.len() <= 3);
    let evener = usual_width(spaced)?.1 == spaced.len() && usual_width(tabbed)?.1 < tabbed.len();
    let gaps = tabbed.iter().any(|row| row.filled().count() < row.cells.len());
    Ok(!spaced.is_empty() && ((plain && !gaps) || evener))
}

/// How a table starts.
pub(super) struct Start {
    /// The rows above the table.
    pub(super) titles: usize,
    pub(super) header: Header,
}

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

pub(super) fn start(rows: &[Row], separator: u8, how: &ReadOptions) -> Start {
    let picked = [&how.source_column, &how.target_column, &how.weight_column];
    let names = picked.into_iter().flatten().filter(|it| whole_number(it.as_bytes()).is_none());
    for (titles, row) in rows.iter().enumerate().take(TOP_ROWS) {
        let header = if names.clone().any(|name| position(row.filled(), name).is_some()) {
            Header::Given
        } else if row.names_ends() {
            if how.header.is_some() { Header::Given } else { Header::Recognised }
        } else {
            continue;
        };
        let titled = rows[..titles].iter().all(|title| title.is_title_above(row, separator));
        if titled && how.header != Some(false) {
            return Start { titles, header };
        }
    }
    let titles = titles(rows);
    let header = match (how.header, &rows[titles..]) {
        (Some(true), [_, ..]) => Header::Given,
        (None, [first, below @ ..]) if differs_in_kind(first, below) => Header::Guessed,
        _ => Header::Absent,
    };
    Start { titles, header }
}

/// The lone cells at the top. They are no arcs, unless they end as one with other separators would.
pub(super) fn titles(rows: &[Row]) -> usize {
    let lone =
        |row: &&Row| row.cells.len() == 1 && !Words(row.cell(0)).last().is_some_and(is_number);
    rows.iter().take(TOP_ROWS).take_while(lone).count() % rows.len().max(1)
}

/// Whether each row starts with a number that the header leaves out, as R writes a table; and if
/// so, whether that is sure, since the numbers are quoted.
pub(super) fn row_names(text: &[u8], rows: &[Row], separator: u8) -> Option<bool> {
    let [header, below @ ..] = rows else { return None };
    let wider = |row: &Row| row.cells.len() == header.cells.len() + 1;
    let numbers = below.iter().map(|row| whole_number(row.cell(0)));
    let numbered = !below.is_empty() && numbers.clone().all(|number| number.is_some());
    if !numbered || header.filled().any(is_number) || !below.iter().all(wider) {
        return None;
    }
    let quoted = rows.iter().all(|row| text[row.start] == b'"');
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
