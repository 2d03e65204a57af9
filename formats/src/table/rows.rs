//! Turns the lines of a table into records, which must all keep to the shape of the first.

use super::Top;
use super::header::{self, Header};
use super::matrix::shape;
use super::split::{self, Cells, SPACES};
use crate::format;
use crate::prelude::*;
use crate::records::spelling::number_in;
use crate::records::{Column, Doubt, Layout, Piece};
use crate::triples::Plain;

pub(super) struct Rows {
    pub(super) layout: Layout,
    /// The line of the header or the first row.
    first_line: u64,
    /// Whether a row may end before the last column, or go on after it.
    shorter: bool,
    longer: bool,
    /// Whether the first rows' vertices are all numbers.
    numeric: bool,
    /// Whether the first rows could be a list of vertices, with which TGF starts.
    keyed: bool,
}

/// Takes lines off `text` for as long as they are plain. On its own, the loop fits in registers.
#[inline(never)]
fn take_plain(plain: Plain, text: &mut &[u8], piece: &mut Piece) -> Result<()> {
    let mut left = *text;
    while let Some((tail, head, weight, rest)) = plain.parse(left) {
        piece.push_numbers(&[tail, head])?;
        if plain.weighted {
            piece.weights.push(weight)?;
        }
        (piece.account.records, left, *text) = (piece.account.records + 1, rest, rest);
    }
    Ok(())
}

/// As [`take_plain`], for lines whose vertices are any simple cells.
#[inline(never)]
fn take_named(plain: Plain, text: &mut &[u8], piece: &mut Piece) -> Result<()> {
    while let Some((tail, rest)) = split::simple_cell(text, plain.separator)
        && let Some(rest) = plain.after_separator(rest)
        && let Some((head, rest)) = split::simple_cell(rest, plain.separator)
        && let Some((weight, rest)) = plain.finish(rest)
    {
        piece.push_sound(tail)?;
        piece.push_sound(head)?;
        if plain.weighted {
            piece.weights.push(weight)?;
        }
        (piece.account.records, *text) = (piece.account.records + 1, rest);
    }
    Ok(())
}

impl Rows {
    /// The shape that the `top` rows show. There is at least one, and no title.
    pub(super) fn survey(job: &mut Job, top: &Top, header: Header) -> Result<Self> {
        let (how, separator, first, preamble) =
            (job.how, job.separator, &top.rows[0], &top.preamble);
        let (names, rows) = top.rows.split_at(usize::from(header != Header::Absent));
        let commented = header::commented(&preamble.last, first, separator)?;
        let names = names.first().or(commented.as_ref().filter(|_| how.header != Some(false)));
        // A first row may lack what others have, if that is optional.
        let optional = preamble.konect.is_some() || how.missing_weight.is_some();
        let widths =
            rows.iter().take(if optional { usize::MAX } else { 1 }).map(|it| it.cells.len());
        let width = names.map(|names| names.cells.len()).or(widths.max()).unwrap_or_default();
        let named = (0..width).map(|column| names.map(|names| names.cell(column)));
        let all = Column::all(named, rows.iter().map(|row| &row.cells))?;

        // GAPBS's `.wel` and LDBC's `.e` have the weight third.
        let extension =
            job.path.and_then(format::extension).filter(|_| width == 3 && names.is_none());
        let by_name = matches!(extension.as_deref(), Some("wel" | "e"));
        let known = preamble.konect.or(by_name.then_some(Known::Places { weighted: true }));
        let is_named =
            optional || how.source_column.is_some() || names.is_some_and(header::names_ends);
        let is_open = !is_named && how.format.is_none();
        let layout = Layout::choose(job, &all, known.unwrap_or_default());
        if is_open && (shape::is_square(top) || (layout.is_err() && shape::is_roughly_square(top)))
        {
            let doubt =
                "this may be a matrix, which without labels on two sides needs --format matrix";
            if let Err(cause) = &layout
                && cause.kind() == ErrorKind::Format
            {
                fail!(Format, "{doubt}. If each row is an arc, {cause}");
            }
            warning!(job, "{doubt}; --format edge-list confirms that each row is an arc");
        } else if is_open && names.is_none() && rows.iter().any(|it| it.cells.len() != width) {
            warning!(job, "rows differ in length, as they do for --format adjacency-list");
        }
        let layout = layout?;

        let mut ends = layout.ends.iter().flat_map(|&end| &all[end].cells);
        let numeric = !rows.is_empty() && ends.all(|end| number_in(end).is_some());
        let first_line = first.text.line;
        job.notes.push(match header {
            Header::Absent => "no row is a header".into(),
            _ => format!("line {first_line} is the header"),
        });
        if header == Header::Guessed && !numeric {
            let flags = "--header yes confirms that, and --header no denies it";
            warning!(job, "line {first_line} was read as a header; {flags}");
        }
        let loose = preamble.konect.is_some() || how.unweighted;
        let shorter =
            loose || (separator != SPACES && (width > 3 || !layout.direction.is_absent()));
        let hides_weight = width == 2 && known == Some(Known::Places { weighted: true });
        let longer = loose && header == Header::Absent && !hides_weight;
        let keyed = names.is_none() && all[0].is_key()?;
        Ok(Self { layout, first_line, shorter, longer, numeric, keyed })
    }

    pub(super) fn parse(&self, block: Block<&[u8]>) -> Result<Piece> {
        let (mut piece, mut cells, plain) = (Piece::default(), Cells::new(), self.layout.plain());
        let (mut text, mut counted) = (block.text, block);
        let blame = |text: &[u8], cause| block.blame(block.text.len() - text.len(), cause);
        let numeric = self.numeric || self.layout.how.numeric_names == Some(true);
        let has_quotes = memchr::memchr(b'"', text).is_some();
        let take = if numeric { take_plain } else { take_named };
        loop {
            if let Some(plain) = plain {
                take(plain, &mut text, &mut piece).map_err(|cause| blame(text, cause))?;
            }
            text = &text[blank_len(text)..];
            if text.is_empty() {
                return Ok(piece);
            }
            if text.len() < counted.text.len() {
                counted.advance(counted.text.len() - text.len());
            }
            piece.account.line = counted.line;
            let len = self.record(text, &mut cells, &mut piece).map_err(|it| blame(text, it))?;
            // Counting lines is slow, and only quotes can make a record of several.
            if !has_quotes || line_from(text, 0).1 == len {
                counted = Block { text: &text[len..], line: counted.line + 1 };
            }
            text = &text[len..];
        }
    }

    /// Takes the record or comment that `text` starts with, and returns its length.
    fn record<'a>(
        &self,
        text: &'a [u8],
        cells: &mut Cells<'a>,
        piece: &mut Piece,
    ) -> Result<usize> {
        if !text[0].is_ascii_alphanumeric()
            && let (first, len) = line_from(text, 0)
            && split::is_marked(first)
            && self.is_comment(trim(first), cells, piece)
        {
            return Ok(len);
        }
        let len = split::record(text, self.layout.separator, cells)?;
        if !cells.is_empty() {
            // A last row that is short, and ends with neither a line end nor a separator, was cut.
            let ended = [b'\n', self.layout.separator].contains(&text[len - 1]);
            self.check_width(cells, self.shorter && ended)?;
            self.layout.add(cells, piece)?;
        }
        Ok(len)
    }

    /// Whether a line that starts as a comment does is read as one.
    fn is_comment<'a>(&self, text: &'a [u8], cells: &mut Cells<'a>, piece: &mut Piece) -> bool {
        let line = piece.account.line;
        if text == b"#" && self.keyed && line > self.first_line {
            let tgf = "this `#` may part the vertices of TGF, which is not read, from its edges";
            piece.doubt(Doubt::Comment, || format!("{tgf}; --skip-lines {line} reads those"));
        }
        if !self.could_be_row(text, cells) {
            return true;
        }
        // Comments are the custom of edge lists, and no part of CSV.
        let comment = self.layout.separator == SPACES || space_len(&text[1..]) > 0;
        let reading = if comment { "a comment; quote it if it is a name" } else { "an arc" };
        let doubt =
            || format!("{} may be a comment or an arc, and was read as {reading}", quoted(text));
        piece.doubt(Doubt::Comment, doubt);
        comment
    }

    /// Whether a line that starts as a comment does may be an arc from a name such as `#tag`.
    fn could_be_row<'a>(&self, line: &'a [u8], cells: &mut Cells<'a>) -> bool {
        let Layout { ends: [source, target], weight, separator, .. } = self.layout;
        let spaced = space_len(&line[1..]) > 0;
        // Among numbers it is a row that was put aside, unless it is an error such as `#N/A`.
        let aside = self.numeric
            && source.min(target) == 0
            && !line.get(1).is_some_and(u8::is_ascii_uppercase);
        let prose = spaced && (separator == SPACES || weight.is_none());
        !(aside || prose)
            && split::record(line, separator, cells).is_ok()
            && cells.len() > source.max(target)
            && (!self.numeric || number_in(&cells[source.max(target)]).is_some())
            && self.check_width(cells, self.shorter).is_ok()
            && weight.is_none_or(|column| self.layout.weight_in(cells, column).is_ok())
    }

    #[inline]
    fn check_width(&self, cells: &Cells, shorter: bool) -> Result<()> {
        let (found, width, line) = (cells.len(), self.layout.width(), self.first_line);
        if found > width && !self.longer {
            fail!(
                Format,
                "this row has {found} columns, and line {line} has {width} (if that is no part of \
                 the table, pass --skip-lines {line}; if rows list neighbours, --format adjacency-list)"
            );
        }
        if found < width && !shorter && self.layout.weight.is_none_or(|column| column < found) {
            fail!(Format, "this row ends after {found} of the {width} columns of line {line}");
        }
        Ok(())
    }
}
