//! Matrices, as spreadsheets, pandas and R write them: the cell in the row of one vertex and the
//! column of another is the arc from the first to the second.

use super::columns::distinct;
use super::decimal::{Decimal, is_missing, is_number};
use super::sample::{self, Row};
use super::split::{self, Cells};
use crate::blocks::parse_all;
use crate::ends::Ends;
use crate::error::{Result, fail};
use crate::input::Input;
use crate::scan::{Block, blank_len, line_from};
use crate::spelled::Spelled;
use crate::texts::Texts;
use crate::weights::Weight;
use crate::{Content, Job, ReadOptions};

fn is_gap(cell: &[u8]) -> bool {
    is_missing(cell)
        || cell == b"-"
        || Weight::parse(cell).is_ok_and(|it| it.to_f64().is_infinite())
}

/// The labels of the columns, and whether the rows have labels too. R leaves out the corner.
fn labels<'r>(header: &'r Row, below: &[Row]) -> (&'r [std::borrow::Cow<'r, [u8]>], bool) {
    let first = below.first().map_or(&[][..], |row| row.cell(0));
    let corner = header.cell(0);
    let wider = below.iter().any(|row| row.cells.len() > header.cells.len());
    if wider || (corner == first && !is_number(first)) {
        (&header.cells, true)
    } else if corner.is_empty() || !(is_number(first) || is_gap(first)) || header.cell(1) == first {
        (&header.cells[1..], true)
    } else {
        (&header.cells, false)
    }
}

/// Whether the first row and the first column list the same vertices, with only weights between.
pub(super) fn is_labelled(rows: &[Row], whole: bool) -> Result<bool> {
    let [header, below @ ..] = rows else { return Ok(false) };
    let (labels, true) = labels(header, below) else { return Ok(false) };
    let columns = distinct(labels.iter().map(|label| &label[..]))?;
    let tails = distinct(below.iter().map(|row| row.cell(0)))?;
    let weights = |row: &Row| row.cells.iter().skip(1).all(|it| is_number(it) || is_gap(it));
    // pandas numbers the rows and the two or three columns of an edge list in the same way.
    let numbered = labels.len() <= 3 && labels.iter().all(|label| is_number(label));
    Ok(below.len() >= 2
        && (tails.len() == columns.len() || (!whole && labels.len() > below.len()))
        && tails.len() == below.len()
        && tails.is_subset(&columns)
        && below.iter().all(weights)
        && (!numbered || has_no_loops(below, 1))
        && (!is_number(header.cell(0)) || labels.len() == header.cells.len()))
}

fn has_no_loops(rows: &[Row], first: usize) -> bool {
    let zero = |cell| is_gap(cell) || Weight::parse(cell).is_ok_and(|it| it.to_f64() == 0.0);
    rows.iter().zip(first..).all(|(row, column)| zero(row.cell(column)))
}

/// Whether rows with no labels are numbers in a square, with nothing on its diagonal or with
/// only zeros and ones.
pub(super) fn is_square(rows: &[Row], whole: bool) -> bool {
    let width = rows.first().map_or(0, |row| row.cells.len());
    let numbers = |row: &Row| {
        row.cells.len() == width && row.cells.iter().all(|it| is_number(it) || is_gap(it))
    };
    let bits = |row: &Row| row.cells.iter().all(|cell| matches!(**cell, [b'0' | b'1']));
    width > 2
        && (width == rows.len() || (!whole && width > rows.len()))
        && rows.iter().all(numbers)
        && (has_no_loops(rows, 0) || rows.iter().all(bits))
}

struct Matrix<'m> {
    how: &'m ReadOptions,
    separator: u8,
    decimal: Decimal,
    heads: Texts,
    labelled_rows: bool,
    rows: usize,
    /// Whether there is a zero off the diagonal, and a weight other than 0 and 1.
    zeros: bool,
    weighted: bool,
    /// Whether anything is written below the diagonal, and above it.
    halves: [bool; 2],
}

pub(super) fn read(job: &mut Job, input: &mut Input, separator: u8) -> Result<Content> {
    let cut = |text: &[u8]| split::after_last_record(text, separator);
    let rows = sample::rows(input.sample(&cut)?.0.text, separator)?;
    let titles = sample::titles(&rows);
    let [first, below @ ..] = &rows[titles..] else { fail!(Format, "the matrix has no rows") };
    let numbers = |row: &Row| row.cells.iter().all(|it| is_number(it) || is_gap(it));
    let bare = numbers(first)
        && !first.cell(0).is_empty()
        && below.iter().all(|it| it.cells.len() <= first.cells.len());
    let headed = job.how.header.unwrap_or(!bare);
    let (mut heads, mut labelled_rows) = (Texts::default(), false);
    if headed {
        let named;
        (named, labelled_rows) = labels(first, below);
        named.iter().try_for_each(|label| heads.add(label))?;
    } else {
        (0..first.cells.len() as u64).try_for_each(|number| heads.add_number(number))?;
    }
    let cells = below.iter().flat_map(|row| row.cells.iter().skip(1)).map(|cell| &cell[..]);
    let decimal = Decimal::choose(job, cells, separator);
    let skip = if headed { first.end } else { first.start };
    input.skip(skip);

    let (rows, zeros, weighted, halves) = Default::default();
    let mut matrix = Matrix {
        how: job.how,
        separator,
        decimal,
        heads,
        labelled_rows,
        rows,
        zeros,
        weighted,
        halves,
    };
    let (mut ends, mut columns) = (Ends::default(), Spelled::default());
    matrix.heads.iter().try_for_each(|label| columns.mention(label))?;
    ends.append(columns)?;
    // A row with no label is known by its place, so the rows are taken in turn.
    parse_all(job.host, input, &cut, |_| Ok(()), |block, ()| ends.append(matrix.parse(block)?))?;
    job.warnings.extend(matrix.doubts()?);
    job.tell("arcs go from a cell's row to its column".into());
    ends.finish(job).map(Content::from)
}

impl Matrix<'_> {
    fn parse(&mut self, block: Block<&[u8]>) -> Result<Spelled> {
        let (mut spelled, mut cells, mut rest) = (Spelled::default(), Cells::new(), block);
        while !rest.advance(blank_len(rest.text)).text.is_empty() {
            let (line, mut len) = line_from(rest.text, 0);
            let blame = |cause| rest.blame(0, cause);
            // Only a label can start as a comment does.
            let label = |label: &[u8]| split::is_marked(label) && line.starts_with(label);
            if !split::is_marked(line)
                || (self.rows < self.heads.len() && label(self.heads.get(self.rows)))
            {
                len = split::record(rest.text, self.separator, &mut cells).map_err(blame)?;
                self.row(&cells, rest.line, &mut spelled).map_err(blame)?;
            }
            rest.advance(len);
        }
        Ok(spelled)
    }

    fn row(&mut self, cells: &Cells, line: u64, spelled: &mut Spelled) -> Result<()> {
        let (heads, row) = (&self.heads, self.rows);
        let (tail, cells) = match &cells[..] {
            [] => return Ok(()),
            [tail, cells @ ..] if self.labelled_rows => (&tail[..], cells),
            cells if row < heads.len() => (heads.get(row), cells),
            _ => fail!(Format, "the matrix has {} columns, and here is a further row", heads.len()),
        };
        // Spaces cannot mark an empty cell, so only a lower triangle may have short rows.
        let short = cells.len() < heads.len() && !(row..=row + 1).contains(&cells.len());
        if cells.len() > heads.len() || (short && self.separator == split::SPACES) {
            fail!(Format, "this row has {} weights for {} columns", cells.len(), heads.len());
        }
        self.rows += 1;
        spelled.mention(tail)?;
        for ((column, cell), head) in cells.iter().enumerate().zip(heads.iter()) {
            self.halves[usize::from(column > row)] |= !cell.is_empty() && tail != head;
            let weight = if is_gap(cell) {
                self.how.given_weight()?
            } else {
                Some(self.decimal.parse(cell)?)
            };
            let Some(weight) = weight else { continue };
            let zero = weight.to_f64() == 0.0;
            self.zeros |= zero && tail != head;
            self.weighted |= !zero && weight.to_f64() != 1.0;
            if !zero || (tail != head && self.how.zero_arcs == Some(true)) {
                spelled.push_arc([tail, head], Some(weight))?;
                spelled.name_by_line(self.how, line)?;
            }
        }
        Ok(())
    }

    fn doubts(&self) -> Result<Vec<String>> {
        let (rows, columns, mut doubts) = (self.rows, self.heads.len(), Vec::new());
        if rows < columns && (!self.labelled_rows || self.how.format.is_none()) {
            fail!(
                Format,
                "the matrix has {columns} columns and only {rows} rows; if they are labelled, --format matrix accepts that"
            );
        }
        if self.zeros && self.weighted && self.how.zero_arcs.is_none() {
            doubts.push(crate::matrix_market::ZEROS.into());
        }
        if self.halves[0] != self.halves[1] && rows == columns && !self.how.undirected {
            doubts.push("half of the matrix is empty; --undirected mirrors the other half".into());
        }
        Ok(doubts)
    }
}
