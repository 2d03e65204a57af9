//! Turns the rows of a table into arcs, once its layout is known.

use super::decimal::{Decimal, is_missing};
use super::direction::{BOTH, FORWARD};
use super::guess::Columns;
use super::literal;
use super::split::{self, Cells, SPACES};
use crate::ends::number_in;
use crate::error::{Result, fail};
use crate::memory::TryGrow;
use crate::scan::{Block, blank_len, line_from, quoted, space_len, trim};
use crate::spelled::Spelled;
use crate::triples::Plain;
use crate::weights::Weight;
use crate::{Names, ReadOptions};

pub(super) struct Layout<'a> {
    pub(super) how: &'a ReadOptions,
    pub(super) separator: u8,
    pub(super) columns: Columns,
    pub(super) decimal: Decimal,
    /// The cells of the header or the first row, and the line that it is on.
    pub(super) width: usize,
    pub(super) first_line: u64,
    /// Whether a row may end before `width`, or go on after it.
    pub(super) shorter: bool,
    pub(super) longer: bool,
    /// Whether the first rows' vertices are all numbers.
    pub(super) numeric: bool,
    /// Whether the first rows could be a list of vertices, with which TGF starts.
    pub(super) keyed: bool,
    /// The only vertices that there may be. If given, a piece's ends are their indexes.
    pub(super) listed: Option<Names>,
}

/// The arcs of one block.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) ends: Spelled,
    /// The arcs whose way back may have a row of its own.
    pub(super) two_way: Vec<usize>,
    pub(super) rows: u64,
    /// What was made of the first line that could be read in two ways.
    pub(super) doubt: Option<String>,
}

impl Piece {
    /// Takes lines off `text` for as long as they are plain. On its own, the loop fits in registers.
    #[inline(never)]
    fn take_plain(&mut self, plain: Plain, text: &mut &[u8]) -> Result<()> {
        let mut left = *text;
        while let Some((tail, head, weight, rest)) = plain.parse(left) {
            self.ends.push_numbers(tail, head)?;
            if plain.weighted {
                self.ends.weights.push(weight)?;
            }
            (self.rows, left, *text) = (self.rows + 1, rest, rest);
        }
        Ok(())
    }

    /// As [`Self::take_plain`], for lines whose vertices are any simple cells.
    #[inline(never)]
    fn take_named(&mut self, plain: Plain, text: &mut &[u8]) -> Result<()> {
        while let Some((tail, rest)) = split::simple_cell(text, plain.separator)
            && let Some(rest) = plain.after_separator(rest)
            && let Some((head, rest)) = split::simple_cell(rest, plain.separator)
            && let Some((weight, rest)) = plain.finish(rest)
        {
            self.ends.push_sound(tail)?;
            self.ends.push_sound(head)?;
            if plain.weighted {
                self.ends.weights.push(weight)?;
            }
            (self.rows, *text) = (self.rows + 1, rest);
        }
        Ok(())
    }
}

impl Layout<'_> {
    fn plain(&self) -> Option<Plain> {
        let Columns { ends, weight, key, direction, .. } = &self.columns;
        let weighted = weight.is_some();
        let usual = *ends == [0, 1] && weight.is_none_or(|it| it == 2) && direction.is_absent();
        let whole = self.width == 2 + usize::from(weighted) && key.is_none();
        let (separator, points) = (self.separator, self.decimal.mark == '.');
        (usual && whole && self.listed.is_none() && !self.how.names_arcs()).then_some(Plain {
            tag: None,
            separator,
            weighted,
            points,
        })
    }

    pub(super) fn parse(&self, block: Block<&[u8]>) -> Result<Piece> {
        let (mut piece, mut cells, plain) = (Piece::default(), Cells::new(), self.plain());
        let (mut text, mut counted) = (block.text, block);
        loop {
            if let Some(plain) = plain {
                let taken = match self.numeric || self.how.numeric_names == Some(true) {
                    true => piece.take_plain(plain, &mut text),
                    false => piece.take_named(plain, &mut text),
                };
                taken.map_err(|cause| block.blame(block.text.len() - text.len(), cause))?;
            }
            text = &text[blank_len(text)..];
            if text.is_empty() {
                return Ok(piece);
            }
            // Lines are counted only when something asks for a number.
            let mut line = || counted.advance(counted.text.len() - text.len()).line;
            let len = self.record(text, &mut line, &mut cells, &mut piece);
            text =
                &text[len.map_err(|cause| block.blame(block.text.len() - text.len(), cause))?..];
        }
    }

    /// Takes the record or comment that `text` starts with, and returns its length.
    fn record<'a>(
        &self,
        text: &'a [u8],
        line: &mut impl FnMut() -> u64,
        cells: &mut Cells<'a>,
        piece: &mut Piece,
    ) -> Result<usize> {
        if !text[0].is_ascii_alphanumeric()
            && let (first, len) = line_from(text, 0)
            && split::is_marked(first)
            && self.is_comment(trim(first), line, cells, &mut piece.doubt)
        {
            return Ok(len);
        }
        let len = split::record(text, self.separator, cells)?;
        if !cells.is_empty() {
            // A last row that is short, and ends with neither a line end nor a separator, was cut.
            let ended = [b'\n', self.separator].contains(&text[len - 1]);
            self.check_width(cells, self.shorter && ended)?;
            self.row(cells, line, piece)?;
        }
        Ok(len)
    }

    /// Whether a line that starts as a comment does is read as one.
    fn is_comment<'a>(
        &self,
        text: &'a [u8],
        line: &mut impl FnMut() -> u64,
        cells: &mut Cells<'a>,
        doubt: &mut Option<String>,
    ) -> bool {
        if text == b"#" && self.keyed && doubt.is_none() && line() > self.first_line {
            let meaning = "may part the vertices of TGF, which is not read, from its edges";
            *doubt =
                Some(format!("the `#` on line {} {meaning}; --skip-lines {0} reads those", line()));
        }
        if !self.could_be_row(text, cells) {
            return true;
        }
        // Comments are the custom of edge lists, and no part of CSV.
        let comment = self.separator == SPACES || space_len(&text[1..]) > 0;
        doubt.get_or_insert_with(|| {
            let (line, text) = (line(), quoted(text));
            let reading = if comment { "a comment; quote it if it is a name" } else { "an arc" };
            format!("line {line}, {text}, could be a comment or an arc, and was read as {reading}")
        });
        comment
    }

    /// Whether a line that starts as a comment does may be an arc from a name such as `#tag`.
    fn could_be_row<'a>(&self, line: &'a [u8], cells: &mut Cells<'a>) -> bool {
        let Columns { ends: [source, target], weight, .. } = self.columns;
        let spaced = space_len(&line[1..]) > 0;
        // Among numbers it is a row that was put aside, unless it is an error such as `#N/A`.
        let aside = self.numeric
            && source.min(target) == 0
            && !line.get(1).is_some_and(u8::is_ascii_uppercase);
        let prose = spaced && (self.separator == SPACES || weight.is_none());
        !(aside || prose)
            && split::record(line, self.separator, cells).is_ok()
            && cells.len() > source.max(target)
            && (!self.numeric || number_in(&cells[source.max(target)]).is_some())
            && self.check_width(cells, self.shorter).is_ok()
            && weight.is_none_or(|column| self.weight(cells, column).is_ok())
    }

    #[inline]
    fn check_width(&self, cells: &Cells, shorter: bool) -> Result<()> {
        let (found, width, line) = (cells.len(), self.width, self.first_line);
        if found > width && !self.longer {
            fail!(
                Format,
                "this row has {found} columns, and line {line} has {width} (if that is no part of \
                 the table, pass --skip-lines {line}; if rows list neighbours, --format adjacency-list)"
            );
        }
        if found < width && !shorter && self.columns.weight.is_none_or(|column| column < found) {
            fail!(Format, "this row ends after {found} of the {width} columns of line {line}");
        }
        Ok(())
    }

    fn row(&self, cells: &Cells, line: &mut impl FnMut() -> u64, piece: &mut Piece) -> Result<()> {
        let Columns { ends: [source, target], weight, ref direction, id, .. } = self.columns;
        let cell = |column: usize, what| match cells.get(column) {
            Some(cell) if !cell.is_empty() => Ok(&cell[..]),
            _ => fail!(Format, "the {what}, in column {}, is missing", column + 1),
        };
        let ends = [cell(source, "source")?, cell(target, "target")?];
        let ways = direction.ways(cells)?.unwrap_or_else(|| {
            let reading =
                "has no direction, and was read as one arc; so does --direction-column none";
            piece.doubt.get_or_insert_with(|| format!("line {} {reading}", line()));
            FORWARD
        });
        // A loop is its own way back.
        let once = ways == BOTH
            && direction.reverse_weight.is_none()
            && (direction.maybe_listed || ends[0] == ends[1]);
        let (arcs, weights) = (piece.ends.arcs(), [weight, direction.reverse_weight.or(weight)]);
        for tail in (0..2 - usize::from(once)).filter(|&way| ways[way]) {
            match weights[tail].map(|column| self.weight(cells, column)).transpose()? {
                Some(None) => continue,
                Some(Some(weight)) => piece.ends.weights.push(weight)?,
                None => {}
            }
            if once && direction.maybe_listed {
                piece.two_way.try_push(arcs)?;
            }
            self.end(ends[tail], &mut piece.ends)?;
            self.end(ends[1 - tail], &mut piece.ends)?;
            match id {
                Some(id) => piece.ends.name(cells.get(id).map_or(&[], |cell| cell))?,
                None if self.how.name_arcs => piece.ends.name_by_line(self.how, line())?,
                None => {}
            }
        }
        if piece.ends.arcs() == arcs {
            ends.iter().try_for_each(|end| self.end(end, &mut piece.ends))?;
            piece.ends.withdraw()?;
        }
        piece.rows += 1;
        Ok(())
    }

    #[inline]
    fn end(&self, mut name: &[u8], ends: &mut Spelled) -> Result<()> {
        // An apostrophe is how a table keeps a spreadsheet from taking text for a formula.
        let formula =
            || name.iter().find(|&&byte| byte != b'\'').is_some_and(|it| b"=+-@".contains(it));
        if name[0] == b'\'' && self.separator != SPACES && formula() {
            name = &name[1..];
        }
        let number = match &self.listed {
            Some(listed) => listed.find_bytes(name),
            None if self.how.numeric_names == Some(true) => number_in(name),
            None => return ends.push(name),
        };
        match number {
            Some(number) => ends.push_number(number),
            None if self.listed.is_some() => {
                fail!(Format, "{} is not in the .v file", quoted(name))
            }
            None => fail!(Format, "the vertex {} is not a whole number", quoted(name)),
        }
    }

    /// `None` for an arc that has no weight and is to be dropped.
    #[inline]
    fn weight(&self, cells: &Cells, column: usize) -> Result<Option<Weight>> {
        match cells.get(column).map_or(&[][..], |cell| cell) {
            [] => {
                self.how.missing(format_args!("the weight, in column {}, is missing", column + 1))
            }
            cell @ [b'{', ..] => self.attribute(cell),
            cell => match self.decimal.parse(cell) {
                Err(error) if is_missing(cell) => self.how.missing(error),
                weight => weight.map(Some),
            },
        }
    }

    fn attribute(&self, cell: &[u8]) -> Result<Option<Weight>> {
        let (key, mut entries) = (self.columns.key.as_deref(), literal::entries(cell)?);
        let wanted = key.unwrap_or("weight").as_bytes();
        match entries.find(|entry| entry.0 == wanted) {
            Some((_, value)) if !is_missing(value) => Weight::parse(value).map(Some),
            // As NetworkX itself has it.
            None if cell == b"{}" && key.is_none() && self.how.missing_weight.is_none() => {
                Ok(Some(Weight::Whole(1)))
            }
            _ => self.how.missing(format_args!(
                "the attributes have no {}; --weight-column names another, or pass --unweighted",
                quoted(wanted)
            )),
        }
    }
}
