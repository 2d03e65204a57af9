//! Matrices, as spreadsheets, pandas and R write them: the cell in the row of one vertex and the
//! column of another is the arc from the first to the second.

use super::split::{self, Row, SPACES};
use super::{Top, header};
use crate::blocks::parse_all;
use crate::dictionary::Dictionary;
use crate::error::{Result, fail};
use crate::input::Input;
use crate::records::roles::among;
use crate::records::spelling::number_in;
use crate::records::{Decimal, Ends, Layout, Piece, distinct, is_missing, is_number};
use crate::scan::{quoted, whole_number};
use crate::weights::Weight;
use crate::{Content, Format, Job};

pub(super) const HINT: &str = "the rows may be those of a matrix; --format matrix reads them so, \
                               and --format edge-list as an arc each";
/// The most rows between the titles and the labels, as in a header of two rows.
const SUBTITLES: usize = 2;

fn is_gap(cell: &[u8]) -> bool {
    let marks = "- -- --- . – — − ∞ +∞ inf +inf infinity +infinity";
    is_missing(cell) || str::from_utf8(cell).is_ok_and(|cell| among(marks, cell))
}

fn is_weight(cell: impl AsRef<[u8]>) -> bool {
    is_number(cell.as_ref()) || is_gap(cell.as_ref())
}

fn width(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
}

/// Whether there is no loop on the diagonal that starts in column `first`.
fn is_hollow(rows: &[Row], first: usize) -> bool {
    let zero =
        |it: &[u8]| is_gap(it) || (it[0] == b'0' && it.iter().all(|byte| b"0.,eE+".contains(byte)));
    rows.iter().zip(first..).all(|(row, column)| zero(row.cell(column)))
}

/// Whether the cells from column `first` on count up from `from`.
fn counts(row: &Row, first: usize, from: u64) -> bool {
    row.cells[first..].iter().zip(from..).all(|(cell, number)| whole_number(cell) == Some(number))
}

/// Where the labels start in `header`, and whether the rows have labels too. R leaves out the corner.
fn labels(header: &Row, below: &[Row]) -> (usize, bool) {
    let (corner, first) = (header.cell(0), below.first().map_or(&[][..], |row| row.cell(0)));
    if !corner.is_empty()
        && (width(below) > header.cells.len() || (corner == first && !is_number(first)))
    {
        return (0, true);
    }
    let labelled = corner.is_empty() || !is_weight(first) || header.cell(1) == first;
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
    let size = if whole { rows.max(columns.len()) } else { rows.max(columns.len().min(rows + 1)) };
    let faults = below.iter().flat_map(|row| &row.cells[1..]).filter(|it| !is_weight(it)).count();
    let exact = matched == rows
        && faults == 0
        && (rows == columns.len() || (!whole && labels.len() > rows));
    let alike = 2 * matched > size || (rows == labels.len() && is_hollow(below, 1));
    let near = alike
        && labels.len() > 2
        && 2 * faults < rows * labels.len()
        && !header::names_ends(header);
    // pandas numbers the rows and the two or three columns of an edge list in the same way.
    let numbered = labels.len() <= 3 && labels.iter().all(|label| is_number(label));
    Ok(rows >= 2
        && (exact || near)
        && (!numbered || is_hollow(below, 1))
        && (!is_number(header.cell(0)) || first == 0))
}

/// Whether a table that can be read as a list of arcs may be a matrix. It may have a row of labels, or a count.
pub(super) fn may_be(top: &Top) -> bool {
    let is_square = |rows: &[Row]| {
        let (width, mut cells) = (width(rows), rows.iter().flat_map(|row| &row.cells));
        width > 2
            && (width == rows.len() || (!top.whole && width > rows.len()))
            && (is_hollow(rows, 0) || cells.all(|cell| matches!(**cell, [b'0' | b'1'])))
    };
    // An index that pandas writes has numbers.
    let has_labels = |row: &Row| !is_weight(row.cell(0)) && row.cells[1..].iter().all(is_weight);
    let [first, below @ ..] = &top.rows[..] else { return false };
    is_square(&top.rows)
        || is_square(below)
        || (first.cell(0).is_empty() && !below.is_empty() && below.iter().all(has_labels))
}

/// The same of a table that is refused as a list of arcs, which takes less.
pub(super) fn is_roughly_square(top: &Top) -> bool {
    let (width, rows) = (width(&top.rows), top.rows.len());
    let numbers = top.rows.iter().flat_map(Row::filled).filter(|cell| is_number(cell));
    width > 3
        && width.abs_diff(rows) <= 2
        && 3 * numbers.take(width * rows / 3 + 1).count() > width * rows
}

#[derive(Default)]
pub(super) struct Matrix {
    layout: Layout,
    heads: Dictionary,
    labelled_rows: bool,
    rows: usize,
    /// Whether each column has met the row of its label, and the first row that has no column.
    matched: Vec<bool>,
    stray: Option<String>,
    /// Whether there is a zero off the diagonal.
    zeros: bool,
    /// The least weight below zero, and the two greatest.
    least: f64,
    greatest: [f64; 2],
    /// Whether anything is written below the diagonal, and above it.
    halves: [bool; 2],
}

/// The matrix that the table is, by the caller's word or by its labels, and where its rows start.
pub(super) fn find(job: &mut Job, top: &Top, format: Format) -> Result<Option<(Matrix, usize)>> {
    let (how, titles) = (job.how, header::titles(&top.rows));
    let is_open = how.format.is_none() && how.check_for(Format::Matrix).is_ok();
    let mut labels_at = None;
    for (at, row) in top.rows.iter().enumerate().skip(titles).take(SUBTITLES + 1) {
        let is_below = |title| header::is_title_above(title, row, top.separator);
        // No list of arcs starts with an empty cell.
        let may_head = how.header != Some(false) || row.cell(0).is_empty();
        if (is_open || format == Format::Matrix)
            && may_head
            && labels_at.is_none()
            && top.rows[titles..at].iter().all(is_below)
            && is_labelled(&top.rows[at..], top.whole)?
        {
            labels_at = Some(at);
        }
    }
    if labels_at.is_none() && format != Format::Matrix {
        return Ok(None);
    }
    let (above, mut rows) = top.rows.split_at(labels_at.unwrap_or(titles));
    header::pass_over(job, above, true);
    // The count of the rows may come first.
    if let [count, below @ ..] = rows
        && let [size] = &count.cells[..]
        && whole_number(size) == Some(if top.whole { below.len() } else { width(below) } as u64)
        && below.len() > 1
    {
        rows = below;
    }
    Matrix::new(job, rows, top).map(Some)
}

impl Matrix {
    fn new(job: &mut Job, rows: &[Row], top: &Top) -> Result<(Self, usize)> {
        let [first, below @ ..] = rows else { fail!(Format, "the matrix has no rows") };
        let (corner, size, numbers) =
            (first.cell(0), width(rows), first.cells[1..].iter().all(is_weight));
        let is_headed = match corner {
            _ if !numbers || width(below) > first.cells.len() => true,
            [] => true,
            // Only the rows have labels.
            _ if !is_weight(corner) => rows.len() + 1 != size || !is_hollow(rows, 1),
            // The columns are numbered, and so there is a row too many.
            _ => {
                (is_hollow(below, 0) || counts(first, 0, 0))
                    && !is_hollow(rows, 0)
                    && (!top.whole || below.len() == size)
            }
        };
        let blank =
            corner.is_empty() && rows.iter().zip(0..).all(|(row, at)| row.cell(at).is_empty());
        let is_unsure = if is_headed {
            blank && !counts(first, 1, 0)
        } else {
            is_number(corner) && size > 2 && counts(first, 1, 1)
        };
        if job.how.header.is_none() && numbers && is_unsure {
            let taken = if is_headed { "labels" } else { "weights" };
            job.warnings.push(format!("the first row and column were read as {taken}; with --header yes they are labels, and with --header no weights"));
        }
        let mut layout = Layout::new(job.how, top.separator)?;
        layout.quotes = top.has_quotes();
        let mut matrix = Self { layout, labelled_rows: !is_weight(corner), ..Self::default() };
        let mut add = |label: &[u8]| match matrix.heads.names.len() as u32 {
            _ if label.is_empty() => fail!(Format, "a column of the matrix has no label"),
            next if matrix.heads.number(label)? == next => Ok(()),
            _ => fail!(Format, "{} labels two columns of the matrix", quoted(label)),
        };
        let is_headed = job.how.header.unwrap_or(is_headed);
        if is_headed {
            let start;
            (start, matrix.labelled_rows) = labels(first, below);
            first.cells[start..]
                .iter()
                .try_for_each(|label| add(label))
                .map_err(|it| first.text.blame(0, it))?;
        } else if matrix.labelled_rows {
            rows.iter().try_for_each(|row| add(row.cell(0)))?;
        } else {
            (0..size).try_for_each(|number| add(number.to_string().as_bytes()))?;
        }
        let body = rows[usize::from(is_headed)..].iter();
        let cells = body.flat_map(|row| row.filled().skip(matrix.labelled_rows.into()));
        matrix.layout.decimal = Decimal::choose(job, cells, Some(top.separator))?;
        matrix.matched = crate::memory::filled(matrix.heads.names.len(), false)?;
        Ok((matrix, if is_headed { first.end } else { first.start() }))
    }

    pub(super) fn read(mut self, job: &mut Job, input: &mut Input) -> Result<Content> {
        let (mut ends, mut columns, separator) =
            (Ends::default(), Piece::default(), self.layout.separator);
        self.heads.names.iter().try_for_each(|label| self.layout.vertex(label, &mut columns))?;
        ends.append(columns)?;
        // A row with no label is known by its place, so the rows are taken in turn.
        parse_all(
            job.host,
            input,
            &split::cut(separator),
            |_| Ok(()),
            |block, ()| {
                let (mut row, mut piece) = (Row::default(), Piece::default());
                while row.advance(block, separator, |label| self.heads.find(label).is_some())? {
                    self.row(&row, &mut piece).map_err(|cause| row.text.blame(0, cause))?;
                }
                ends.append(piece)
            },
        )?;
        self.check_labels(job)?;
        self.doubt_weights(job, &mut ends);
        job.tell("arcs go from a cell's row to its column".into());
        self.layout.finish(job, ends, None)
    }

    fn row(&mut self, row: &Row, piece: &mut Piece) -> Result<()> {
        let (heads, place, layout) = (&self.heads.names, self.rows, &self.layout);
        let (tail, cells) = match &row.cells[..] {
            [tail, ..] if self.labelled_rows && tail.is_empty() => {
                fail!(Format, "this row of the matrix has no label")
            }
            [tail, cells @ ..] if self.labelled_rows => (&tail[..], cells),
            cells if place < heads.len() => (heads.get(place), cells),
            _ => fail!(
                Format,
                "the matrix has {} columns, and here is a further row; if the first has labels, pass --header yes",
                heads.len()
            ),
        };
        // Spaces cannot mark an empty cell, so only a lower triangle may have short rows.
        let short = cells.len() < heads.len() && !(place..=place + 1).contains(&cells.len());
        if cells.len() > heads.len() || (short && layout.separator == SPACES) {
            fail!(
                Format,
                "this row of the matrix has {} weights for {} columns",
                cells.len(),
                heads.len()
            );
        }
        let by_number = || self.heads.find(number_in(tail)?.to_string().as_bytes());
        let own = self.heads.find(tail).or_else(by_number).map(|column| column as usize);
        if own.is_none_or(|column| std::mem::replace(&mut self.matched[column], true)) {
            let fault = if own.is_some() { "labels two rows" } else { "labels no column" };
            self.stray.get_or_insert_with(|| format!("{} {fault}", quoted(tail)));
        }
        self.rows += 1;
        layout.vertex(tail, piece)?;
        for ((column, cell), head) in cells.iter().enumerate().zip(heads.iter()) {
            let is_loop = Some(column) == own;
            self.halves[usize::from(column > place)] |= !cell.is_empty() && !is_loop;
            let weight = match cell.first().is_some_and(u8::is_ascii_digit) || !is_gap(cell) {
                true => layout.decimal.parse(cell).map(Some),
                false => layout.how.given_weight(),
            };
            let place = || format!("the matrix's row {} and column {}", quoted(tail), quoted(head));
            let Some(weight) = weight.map_err(|cause| cause.within(&place()))? else { continue };
            let (value, [first, second]) = (Weight::to_f64(weight), self.greatest);
            (self.zeros, self.least) =
                (self.zeros || (value == 0.0 && !is_loop), self.least.min(value));
            if value > second && value != first && !is_loop {
                self.greatest = [value.max(first), value.min(first)];
            }
            if value != 0.0 || (!is_loop && layout.how.zero_arcs == Some(true)) {
                layout.arc([tail, head], Some(weight), None, &mut || row.text.line, piece)?;
            }
        }
        Ok(())
    }

    /// The rows and the columns should be the same vertices, unless the caller means them to differ.
    fn check_labels(&self, job: &mut Job) -> Result<()> {
        let (rows, heads) = (self.rows, &self.heads.names);
        let lone = heads.iter().zip(&self.matched).find(|it| !it.1);
        let lone = lone.map(|it| format!("{} labels no row", quoted(it.0)));
        let fault = [lone, self.stray.clone()]
            .into_iter()
            .flatten()
            .reduce(|one, other| one + ", and " + &other);
        let is_apart = rows != heads.len() && !self.matched.contains(&true);
        let is_part = self.stray.is_none() && rows + 1 < heads.len();
        let last = heads.iter().last().unwrap_or_default();
        let fault = match fault {
            Some(_) if !self.labelled_rows => {
                fail!(
                    Format,
                    "the matrix has {} columns and only {rows} rows; --header says if the first has labels",
                    heads.len()
                )
            }
            Some(fault) if job.how.format.is_none() => {
                fail!(
                    Format,
                    "in the matrix, {fault}; mend the label, or pass --format matrix to read each as a vertex"
                )
            }
            Some(fault) if !is_apart && !is_part => fault,
            _ if among("total totals sum all", &String::from_utf8_lossy(last)) => {
                format!("{} may label sums", quoted(last))
            }
            _ => return Ok(()),
        };
        let flag = "each label was read as a vertex, which --names text confirms";
        job.warnings.extend(
            job.how.numeric_names.is_none().then(|| format!("in the matrix, {fault}; {flag}")),
        );
        Ok(())
    }

    fn doubt_weights(&self, job: &mut Job, ends: &mut Ends) {
        let [greatest, second] = self.greatest;
        let is_bits = self.least == 0.0 && second == 0.0 && [0.0, 1.0].contains(&greatest);
        if self.zeros && !is_bits && job.how.zero_arcs.is_none() {
            job.warnings.push(crate::matrix_market::ZEROS.into());
        }
        if self.halves[0] != self.halves[1] && self.rows == self.heads.names.len() {
            job.doubt_direction("half of the matrix is empty");
        }
        // Programs that have no infinity write -1, 9999 or the like.
        let is_round = |number: f64| number >= 999.0 && number.log10().fract() == 0.0;
        let is_mark = is_round(greatest) || is_round(greatest + 1.0) || greatest == i32::MAX.into();
        if self.least == -1.0 {
            self.layout
                .doubt_mark(&mut ends.account, || ("the matrix's -1".into(), "negative".into()));
        } else if is_mark && greatest >= 10.0 * second {
            self.layout.doubt_mark(&mut ends.account, || {
                (format!("the matrix's {greatest}"), greatest.to_string())
            });
        }
    }
}
