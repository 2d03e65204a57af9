//! The first rows of a table, and the separator that they show.

use super::header::names_ends;
use super::split::{Row, SPACES};
use crate::prelude::*;
use crate::records::{SAMPLE, is_number};

/// Rows among which the header is sought.
pub(super) const TOP_ROWS: usize = 20;

/// The first rows, as far as they can be split.
pub(super) fn rows(text: Block<&[u8]>, separator: u8) -> Result<Vec<Row<'_>>> {
    let (mut rows, mut row) = (Vec::new(), Row::default());
    while rows.len() < SAMPLE {
        match row.advance(text, separator, |_| false) {
            Ok(true) => rows.try_push(Row { cells: std::mem::take(&mut row.cells), ..row })?,
            Err(error) if error.kind() == ErrorKind::Memory => return Err(error),
            _ => break,
        }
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
pub(super) fn separator(text: Block<&[u8]>, format: Format) -> Result<u8> {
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
    for &separator in b"\t;|,"[..marks].iter().filter(|mark| text.text.contains(mark)) {
        let rows = rows(text, separator)?;
        // The fast path of edge lists takes a tab for a space.
        if separator != b'\t' || !is_spaced(&spaced, &rows)? {
            let divided = rows.iter().filter(|row| row.cells.len() > 1);
            if divided.clone().take(TOP_ROWS).any(names_ends) && divided.clone().count() > 1 {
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
    // R parts its cells by spaces, and quotes those that hold commas.
    if spaced.first().is_some_and(names_ends) && usual_width(&spaced)?.1 == spaced.len().max(2) {
        return Ok(SPACES);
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
    // Rows with equally many tabs, or a matrix with a blank diagonal, just end in empty cells.
    let tabs = |row: &Row| memchr::memchr_iter(b'\t', row.text.text).count();
    let aligned = tabbed.iter().all(|row| tabs(row) == tabs(&tabbed[0]) && tabs(row) > 1)
        || (tabbed.len() > 2 && tabbed.iter().zip(0..).all(|(row, at)| row.cell(at).is_empty()));
    Ok(!spaced.is_empty() && ((plain && !gaps) || (evener && !aligned)))
}
