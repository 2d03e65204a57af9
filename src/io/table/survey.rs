//! From the first rows of a table to its layout, and what there is to tell of that.

use super::columns::Column;
use super::decimal::Decimal;
use super::guess::{Columns, Doubts, Guess, Known};
use super::preamble::Preamble;
use super::rows::Layout;
use super::sample::{self, Header, Row};
use super::split::SPACES;
use super::{matrix, roles};
use crate::error::Result;
use crate::io::ends::number_in;
use crate::io::scan::{Block, Line, quoted, trim, whole_number};
use crate::io::{Job, Name, Names, format};

pub(super) struct Survey<'a> {
    pub(super) layout: Layout<'a>,
    /// The bytes of the title and the header.
    pub(super) skip: usize,
    /// The first row, if only the whole table can show that it is what it was taken for.
    first: Option<(Line, First)>,
}

enum First {
    /// A header, and the ends that it would have as an arc.
    Header([Vec<u8>; 2]),
    /// An arc of whole numbers, which may be the counts of vertices and arcs.
    Arc(Vec<u64>),
}

impl<'a> Survey<'a> {
    /// `all` are the first rows of `text`; with `whole`, there are no more.
    pub(super) fn new(
        job: &mut Job<'a>,
        text: Block<&[u8]>,
        (mut all, whole): (Vec<Row>, bool),
        separator: u8,
        preamble: &Preamble,
    ) -> Result<Self> {
        let (how, mut doubts) = (job.how, Doubts::default());
        let headed = header(job, text, &mut all, separator, &mut doubts);
        let (header, rows) = all.split_at(usize::from(headed.0 != Header::Absent));
        let commented = commented_header(separator, preamble, &all)?;
        let header = header.first().or(commented.as_ref().filter(|_| how.header != Some(false)));
        let first = all.first().map_or(0, |row| row.start);
        // A first row may lack what others have, if that is optional.
        let optional = preamble.konect.is_some() || how.missing_weight.is_some();
        let widths = all.iter().take(if optional && header.is_none() { all.len() } else { 1 });
        let width = widths.map(|row| row.cells.len()).max().unwrap_or(2);
        let top = Column::all(header, rows, width)?;
        if header.is_none() && preamble.konect.is_none() && how.format.is_none() {
            other_layouts(rows, whole, &mut doubts);
        }
        let known = preamble.konect.or(known_by_name(job, width).filter(|_| header.is_none()));
        let line = text.line_at(first);
        let columns = match all.is_empty() {
            true => Ok(Columns::plain()),
            false => Guess::new(&top, how, &mut doubts).columns(known.unwrap_or(Known::Nothing)),
        };
        let columns = columns.map_err(|cause| text.blame(first, cause))?;
        let mut ends = columns.ends.iter().flat_map(|&end| &top[end].cells);
        let numeric = !rows.is_empty() && ends.all(|end| number_in(end).is_some());
        if headed.0 == Header::Guessed && !numeric {
            let flags = "--header yes confirms that, and --header no denies it";
            doubts.assume(format!("line {line} was read as a header; {flags}"));
        }
        job.warnings.extend(doubts.verdict().map_err(|cause| text.blame(first, cause))?);

        let weights = [columns.weight, columns.direction.reverse_weight].into_iter().flatten();
        let decimal =
            Decimal::choose(job, weights.flat_map(|it| top[it].cells.iter().copied()), separator);
        let loose = preamble.konect.is_some() || how.unweighted;
        let layout = Layout {
            how,
            separator,
            decimal,
            width,
            first_line: line,
            shorter: (separator != SPACES && (width > 3 || !columns.direction.is_absent()))
                || loose,
            longer: loose
                && headed.0 == Header::Absent
                && (width > 2 || preamble.konect != Some(Known::Places { weighted: true })),
            numeric,
            keyed: header.is_none() && top[0].is_key(),
            listed: None,
            columns,
        };
        tell(job, &top, headed.0, &layout);
        let first = all.first().filter(|_| preamble.konect.is_none()).and_then(|row| {
            let line = Line { text: text.text[row.start..row.end].into(), line };
            Some((line, First::of(row, headed.0, &layout)?))
        });
        Ok(Self { layout, skip: headed.1, first })
    }

    /// Judges the first row again, now that there are known to be these vertices and rows.
    pub(super) fn review(self, job: &mut Job, names: &Names, rows: u64) -> Result<()> {
        match self.first {
            Some((line, First::Header(ends))) => {
                let vertex =
                    |end: &&Vec<u8>| whole_number(end).is_none() && names.find_bytes(end).is_some();
                let Some(end) = ends.iter().find(vertex) else { return Ok(()) };
                Err(line.fault(format!(
                    "this looks like a header, but {} is a vertex too; pass --header yes or --header no",
                    quoted(end)
                )))
            }
            Some((line, First::Arc(numbers))) if rows > 1 => {
                let (vertices, arcs) = match numbers[..] {
                    [rows, columns, entries] if rows == columns => (rows, entries),
                    [vertices, arcs, ..] => (vertices, arcs),
                    _ => return Ok(()),
                };
                // The two counts have become vertices themselves.
                let mut greatest =
                    (0..names.vertices() as u64).rev().take(2).map(|it| names.name(it));
                let beyond =
                    |name| matches!(name, Some(Name::Number(it)) if it > vertices && it != arcs);
                let counts = [arcs, arcs.saturating_mul(2)].contains(&(rows - 1))
                    && vertices > 1
                    && !greatest.any(beyond);
                job.warnings.extend(counts.then(|| {
                    format!(
                        "line {0}, {1}, was read as an arc, but may count the vertices and arcs; \
                         --skip-lines {0} passes over it, and --header no confirms it",
                        line.line,
                        quoted(trim(&line.text))
                    )
                }));
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

impl First {
    fn of(row: &Row, header: Header, layout: &Layout) -> Option<Self> {
        match header {
            Header::Given => None,
            Header::Recognised if layout.columns.weight.is_some() => None,
            Header::Absent if layout.how.header.is_some() || layout.width > 3 => None,
            Header::Absent => {
                row.cells.iter().map(|it| whole_number(it)).collect::<Option<_>>().map(Self::Arc)
            }
            _ => Some(Self::Header(layout.columns.ends.map(|end| row.cell(end).into()))),
        }
    }
}

/// Takes any titles off `rows`. Returns whether the first row left is a header, and where the
/// arcs start.
fn header(
    job: &mut Job,
    text: Block<&[u8]>,
    rows: &mut Vec<Row>,
    separator: u8,
    doubts: &mut Doubts,
) -> (Header, usize) {
    let sample::Start { titles, mut header } = sample::start(rows, separator, job.how);
    let mut skip = 0;
    for title in rows.drain(..titles) {
        let line = quoted(trim(&text.text[title.start..title.end]));
        let told =
            format!("line {}, {line}, was passed over as a title", text.line_at(title.start));
        if header == Header::Absent { &mut job.warnings } else { &mut job.notes }.push(told);
        skip = title.end;
    }
    let named = sample::row_names(text.text, rows, separator);
    if let Some(sure) = named.filter(|_| job.how.header != Some(false)) {
        rows[0].cells.insert(0, Default::default());
        header = Header::Given;
        if !sure && job.how.header.is_none() {
            let reading = "has a name too few, so the first column was taken for R's row names";
            doubts.assume(format!("the header {reading}; --header yes confirms that"));
        }
    }
    (header, if header == Header::Absent { skip } else { rows[0].end })
}

/// The last comment above the table, if it names the columns, as NumPy and SNAP have it.
fn commented_header<'a>(
    separator: u8,
    preamble: &'a Preamble,
    table: &[Row],
) -> Result<Option<Row<'a>>> {
    let row = sample::rows(&preamble.last, separator)?.pop();
    // A sentence has spaces too, so there each word must have a role.
    let named = |row: &Row| {
        let has_role = |cell: &[u8]| roles::role(cell).is_some();
        row.names_ends() && (separator != SPACES || row.cells.iter().all(|cell| has_role(cell)))
    };
    Ok(row.filter(|row| {
        table.first().is_some_and(|it| it.cells.len() == row.cells.len()) && named(row)
    }))
}

/// GAPBS's `.wel` and LDBC's `.e` have the weight third.
fn known_by_name(job: &Job, width: usize) -> Option<Known> {
    let extension = job.path.and_then(format::extension).filter(|_| width == 3)?;
    matches!(&*extension, "wel" | "e").then_some(Known::Places { weighted: true })
}

/// Doubts that rows with no header are arcs at all.
fn other_layouts(rows: &[Row], whole: bool, doubts: &mut Doubts) {
    let mut widths: Vec<_> = rows.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    widths.dedup();
    if matrix::is_square(rows, whole) {
        doubts.assume("the rows form a square; if it is a matrix, pass --format matrix".into());
    } else if widths.len() > 1
        && rows.iter().skip(1).any(|it| it.cells.len() != rows[1].cells.len())
    {
        doubts.assume(
            "rows differ in length; if they list neighbours, pass --format adjacency-list".into(),
        );
    }
}

/// Says how the table is read.
fn tell(job: &mut Job, top: &[Column], header: Header, layout: &Layout) {
    job.notes.push(match header {
        Header::Absent => "no row is a header".into(),
        _ => format!("line {} is the header", layout.first_line),
    });
    let Columns { ends, weight, key, direction, .. } = &layout.columns;
    let [source, target] = ends.map(|end| top[end].label());
    let weight = match (weight, key) {
        (_, Some(key)) => quoted(key.as_bytes()),
        (Some(column), _) if top[*column].has_attributes() => "`weight`".into(),
        (Some(column), _) => top[*column].label(),
        (None, _) => "1".into(),
    };
    job.tell(format!("arcs go from {source} to {target}, and weigh {weight}"));
    job.direction = direction.describe(top);
    if layout.decimal.mark == ',' && layout.columns.weight.is_some() {
        job.notes.push("the decimal mark is a comma".into());
    }
}
