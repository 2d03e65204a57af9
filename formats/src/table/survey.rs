//! From the first rows of a table to its layout, and what there is to tell of that.

use super::columns::Column;
use super::decimal::Decimal;
use super::first::First;
use super::guess::{Columns, Doubts, Guess, Known};
use super::preamble::Preamble;
use super::rows::Layout;
use super::sample::{self, Header, Row};
use super::split::SPACES;
use super::{matrix, roles};
use crate::ends::number_in;
use crate::error::Result;
use crate::scan::{Block, quoted, trim};
use crate::{Job, format};

pub(super) struct Survey<'a> {
    pub(super) layout: Layout<'a>,
    /// The bytes of the title and the header.
    pub(super) skip: usize,
    pub(super) first: Option<First>,
}

/// The first rows of a table, below any title.
struct Top<'t> {
    header: Header,
    /// The header or the comment that names the columns.
    names: Option<&'t Row<'t>>,
    rows: &'t [Row<'t>],
    /// Whether there are no more rows.
    whole: bool,
    konect: Option<Known>,
    first_line: u64,
}

impl<'a> Survey<'a> {
    /// `all` are the first rows of `text`; with `whole`, there are no more.
    pub(super) fn new(
        job: &mut Job<'a>,
        text: Block<&[u8]>,
        mut all: Vec<Row>,
        whole: bool,
        separator: u8,
        preamble: &Preamble,
    ) -> Result<Self> {
        let mut doubts = Doubts::default();
        let (header, skip) = header(job, text, &mut all, separator, &mut doubts)?;
        let (names, rows) = all.split_at(usize::from(header != Header::Absent));
        let commented = commented_header(separator, preamble, &all)?;
        let names = names.first().or(commented.as_ref().filter(|_| job.how.header != Some(false)));
        let start = all.first().map_or(0, |row| row.start);
        let (konect, first_line) = (preamble.konect, text.line_at(start));
        let top = Top { header, names, rows, whole, konect, first_line };
        let layout =
            top.layout(job, separator, doubts).map_err(|cause| text.blame(start, cause))?;
        let first = all.first().filter(|_| konect.is_none());
        let first = first.map_or(Ok(None), |row| First::of(text.text, row, header, &layout))?;
        Ok(Self { layout, skip, first })
    }
}

impl Top<'_> {
    fn layout<'a>(
        &self,
        job: &mut Job<'a>,
        separator: u8,
        mut doubts: Doubts,
    ) -> Result<Layout<'a>> {
        let (how, first_line) = (job.how, self.first_line);
        // A first row may lack what others have, if that is optional.
        let optional = self.konect.is_some() || how.missing_weight.is_some();
        let widths =
            self.rows.iter().take(if optional { usize::MAX } else { 1 }).map(|row| row.cells.len());
        let width = self.names.map(|names| names.cells.len()).or(widths.max()).unwrap_or(2);
        let all = Column::all(self.names, self.rows, width)?;
        if !optional && how.format.is_none() && how.source_column.is_none() {
            self.doubt_layout(&all, &mut doubts);
        }
        let known = self.konect.or(known_by_name(job, width).filter(|_| self.names.is_none()));
        let columns = match self.names.is_none() && self.rows.is_empty() {
            true => Columns::plain(),
            false => {
                Guess::new(&all, how, &mut doubts)?.columns(known.unwrap_or(Known::Nothing))?
            }
        };
        let mut ends = columns.ends.iter().flat_map(|&end| &all[end].cells);
        let numeric = !self.rows.is_empty() && ends.all(|end| number_in(end).is_some());
        if self.header == Header::Guessed && !numeric {
            let flags = "--header yes confirms that, and --header no denies it";
            doubts.assume(format!("line {first_line} was read as a header; {flags}"));
        }
        job.warnings.extend(doubts.verdict()?);

        let weights = [columns.weight, columns.direction.reverse_weight].into_iter().flatten();
        let decimal =
            Decimal::choose(job, weights.flat_map(|it| all[it].cells.iter().copied()), separator);
        let loose = self.konect.is_some() || how.unweighted;
        let shorter =
            loose || (separator != SPACES && (width > 3 || !columns.direction.is_absent()));
        let hides_weight = width == 2 && known == Some(Known::Places { weighted: true });
        let longer = loose && self.header == Header::Absent && !hides_weight;
        let keyed = self.names.is_none() && all[0].is_key()?;
        let layout = Layout {
            how,
            separator,
            columns,
            decimal,
            width,
            first_line,
            shorter,
            longer,
            numeric,
            keyed,
            listed: None,
        };
        tell(job, &all, self.header, &layout);
        Ok(layout)
    }

    /// Doubts that the rows are arcs at all.
    fn doubt_layout(&self, all: &[Column], doubts: &mut Doubts) {
        let rows = self.rows;
        let matrix = match (self.names, all) {
            (None, _) => matrix::is_square(rows, self.whole),
            (Some(names), _) if matrix::is_square(rows, self.whole) => !names.names_ends(),
            // An index that pandas writes has numbers.
            (Some(names), [labels, cells @ ..])
                if labels.name.is_empty() && !names.names_ends() =>
            {
                !labels.numeric && !labels.cells.is_empty() && cells.iter().all(|it| it.numeric)
            }
            _ => false,
        };
        if matrix {
            doubts.assume("if the rows are those of a matrix, pass --format matrix".into());
        } else if self.names.is_none()
            && rows.iter().any(|it| it.cells.len() != rows[0].cells.len())
        {
            let advice = "if they list neighbours, pass --format adjacency-list";
            doubts.assume(format!("rows differ in length; {advice}"));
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
) -> Result<(Header, usize)> {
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
        rows[0].cells.try_reserve(1)?;
        rows[0].cells.insert(0, Default::default());
        header = Header::Given;
        if !sure && job.how.header.is_none() {
            let reading = "has a name too few, so the first column was taken for R's row names";
            doubts.assume(format!("the header {reading}; --header yes confirms that"));
        }
    }
    Ok((header, if header == Header::Absent { skip } else { rows[0].end }))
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
