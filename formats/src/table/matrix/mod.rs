//! Matrices, as spreadsheets, pandas and R write them: the cell in the row of one vertex and the
//! column of another is the arc from the first to the second.

pub(super) mod shape;

use super::split::{self, Row, SPACES};
use crate::prelude::*;
use crate::records::roles::among;
use crate::records::spelling::number_in;
use crate::records::{Decimal, Doubt, Ends, Layout, Piece};
use shape::{is_gap, is_weight};

const HEADER: &str = "--header says whether the first row has labels";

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
    /// The least weight below zero and the greatest, each with its line; and the second greatest.
    extremes: [(f64, u64); 2],
    second: f64,
    /// Whether anything is written below the diagonal, and above it.
    halves: [bool; 2],
}

impl Matrix {
    /// The matrix that starts with these rows, and where its weights start.
    pub(super) fn new(job: &mut Job, rows: &[Row], whole: bool) -> Result<(Self, usize)> {
        let (first, is_headed) = (&rows[0], shape::is_headed(job, rows, whole));
        let (start, labelled_rows) = match is_headed {
            true => shape::labels(first, &rows[1..]),
            false => (0, !is_weight(first.cell(0))),
        };
        let mut heads = Dictionary::default();
        let mut add = |label: &[u8]| {
            ensure!(!label.is_empty(), "a column of the matrix has no label");
            let is_new = heads.find(label).is_none();
            ensure!(is_new, "{} labels two columns of the matrix", quoted(label));
            heads.number(label).map(drop)
        };
        let added = match (is_headed, labelled_rows) {
            (true, _) => first.cells[start..].iter().try_for_each(|label| add(label)),
            (_, true) => rows.iter().try_for_each(|row| add(row.cell(0))),
            _ => (0..shape::width(rows)).try_for_each(|it| add(it.to_string().as_bytes())),
        };
        added.map_err(|cause| first.text.blame(0, cause))?;
        let cells =
            rows[is_headed.into()..].iter().flat_map(|it| it.filled().skip(labelled_rows.into()));
        let mut layout = Layout::new(job, Known::Nothing)?;
        layout.decimal = Decimal::choose(job, cells, true)?;
        let matched = memory::filled(heads.names.len(), false)?;
        let matrix = Self { layout, heads, labelled_rows, matched, ..Self::default() };
        Ok((matrix, if is_headed { first.end } else { first.start() }))
    }

    pub(super) fn read(mut self, job: &mut Job, input: &mut Input) -> Result<Content> {
        let (mut ends, mut piece, mut text) = (Ends::default(), Piece::default(), Vec::new());
        self.heads.names.iter().try_for_each(|label| self.layout.vertex(label, &mut piece))?;
        // A row with no label is known by its place, so the rows are taken in turn.
        while let Some(block) = input.next_block(text, &split::cut(job.separator))? {
            let (mut row, rows) = (Row::default(), block.borrowed());
            while row.advance(rows, job.separator, |label| self.heads.find(label).is_some())? {
                self.row(&row, &mut piece).map_err(|cause| row.text.blame(0, cause))?;
            }
            ends.append(std::mem::take(&mut piece))?;
            input.report(job.host)?;
            text = block.text;
        }
        self.check_labels(job)?;
        self.doubt_weights(job, &mut ends);
        job.tell("arcs go from a cell's row to its column".into());
        self.layout.finish(job, ends)
    }

    fn row(&mut self, row: &Row, piece: &mut Piece) -> Result<()> {
        let (heads, place, layout) = (&self.heads.names, self.rows, &self.layout);
        let (size, cells) = (heads.len(), &row.cells[self.labelled_rows.into()..]);
        let is_due = self.labelled_rows || place < size;
        ensure!(is_due, "the matrix has {size} columns, and here is a further row; {HEADER}");
        let (tail, len) =
            (if self.labelled_rows { row.cell(0) } else { heads.get(place) }, cells.len());
        ensure!(!tail.is_empty(), "this row of the matrix has no label");
        // Spaces cannot mark an empty cell, so only a lower triangle may have short rows.
        let is_lower = !self.halves[1] && [place, place + 1].contains(&len);
        let may_end = layout.separator != SPACES || len == size || is_lower;
        ensure!(len <= size && may_end, "the matrix has {size} columns, and this row {len} cells");
        let by_number = || self.heads.find(number_in(tail)?.to_string().as_bytes());
        let own = self.heads.find(tail).or_else(by_number).map(|column| column as usize);
        if own.is_none_or(|column| std::mem::replace(&mut self.matched[column], true)) {
            let fault = if own.is_some() { "labels two rows" } else { "labels no column" };
            self.stray.get_or_insert_with(|| format!("{} {fault}", quoted(tail)));
        }
        (self.rows, piece.account.line) = (place + 1, row.text.line);
        layout.vertex(tail, piece)?;
        let parts = || row.text.text.split(|&byte| byte == layout.separator).count();
        let is_short = len < size && parts() < size + usize::from(self.labelled_rows) && !is_lower;
        if is_short && layout.how.separator.is_none() && !cells.iter().all(|cell| is_gap(cell)) {
            let taken =
                "is short, and was taken to lack its last cells, which --separator confirms";
            piece.doubt(Doubt::Cells, || format!("the matrix's row {} {taken}", quoted(tail)));
        }
        for ((column, cell), head) in cells.iter().enumerate().zip(heads.iter()) {
            let is_loop = Some(column) == own;
            self.halves[usize::from(column > place)] |= !cell.is_empty() && !is_loop;
            let weight = match cell.first().is_some_and(u8::is_ascii_digit) || !is_gap(cell) {
                true if is_loop && cell.eq_ignore_ascii_case(b"x") => continue,
                true => layout.decimal.parse(cell).map(Some),
                false => layout.how.given_weight(),
            };
            let place = || format!("the matrix's row {} and column {}", quoted(tail), quoted(head));
            let Some(weight) = weight.map_err(|cause| cause.within(&place()))? else { continue };
            let (value, [least, greatest]) = (weight.to_f64(), &mut self.extremes);
            self.zeros |= value == 0.0 && !is_loop;
            if value < least.0 {
                *least = (value, row.text.line);
            } else if value > greatest.0 {
                (self.second, *greatest) = (greatest.0, (value, row.text.line));
            } else if value < greatest.0 {
                self.second = self.second.max(value);
            }
            if value != 0.0 || (!is_loop && layout.how.zero_arcs == Some(true)) {
                layout.arc([tail, head], Some(weight), piece)?;
            }
        }
        Ok(())
    }

    /// The rows and the columns should be the same vertices, unless the caller means them to differ.
    fn check_labels(&self, job: &mut Job) -> Result<()> {
        let (rows, heads, size) = (self.rows, &self.heads.names, self.matched.len());
        let is_whole = rows > 0 && (self.labelled_rows || rows == size);
        ensure!(is_whole, "the matrix has {size} columns and only {rows} rows; {HEADER}");
        let lone = heads.iter().zip(&self.matched).find(|it| !it.1);
        let lone = lone.map(|it| format!("{} labels no row", quoted(it.0)));
        let mut fault = Vec::from_iter(lone.into_iter().chain(self.stray.clone())).join(", and ");
        let is_meant = fault.is_empty() || job.how.format.is_some();
        ensure!(is_meant, "in the matrix, {fault}; --format matrix reads each label as a vertex");
        // A table of some origins has many more columns, or other labels altogether.
        let is_part = self.stray.is_none() && rows + 1 < size;
        if fault.is_empty() || is_part || (rows != size && !self.matched.contains(&true)) {
            let last = heads.iter().last().unwrap_or_default();
            let has_sums = among("total totals sum all", &String::from_utf8_lossy(last));
            fault = if has_sums { quoted(last) + " may label sums" } else { return Ok(()) };
        }
        if job.how.numeric_names.is_none() {
            warning!(job, "in the matrix, {fault}; --names text confirms that each is a vertex");
        }
        Ok(())
    }

    fn doubt_weights(&self, job: &mut Job, ends: &mut Ends) {
        let [least, (greatest, line)] = self.extremes;
        let is_bits = least.0 == 0.0 && self.second == 0.0 && [0.0, 1.0].contains(&greatest);
        if self.zeros && !is_bits && job.how.zero_arcs.is_none() {
            job.warnings.push(crate::matrix_market::ZEROS.into());
        }
        if self.halves[0] != self.halves[1] && self.rows == self.matched.len() {
            job.doubt_direction("half of the matrix is empty");
        }
        // Programs that have no infinity write -1, 9999 or the like.
        let is_round = |number: f64| number >= 999.0 && number.log10().fract() == 0.0;
        let is_mark = is_round(greatest) || is_round(greatest + 1.0) || greatest == i32::MAX.into();
        if least.0 == -1.0 || (is_mark && greatest >= 10.0 * self.second) {
            let mark;
            (mark, ends.account.line) = if least.0 == -1.0 { least } else { (greatest, line) };
            self.layout.doubt_mark(&mut ends.account, "the matrix", mark);
        }
    }
}
