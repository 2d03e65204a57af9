//! The one road from records to arcs.
//!
//! A text format only turns bytes into [`Record`]s of named cells. From the names and the first
//! records, [`Layout::choose`] picks the ends, the weight and the direction. [`Layout::add`] makes
//! arcs of each record, on any thread, and keeps an account of what it saw and did not use.
//! [`Layout::finish`] then holds the graph against that account, and warns of what is left over.
//! Formats with no columns to choose from join the road at [`Layout::arc`].

mod account;
mod columns;
mod decimal;
mod dialect;
mod direction;
mod ends;
mod guess;
pub(crate) mod literal;
pub(crate) mod pairs;
mod piece;
pub(crate) mod roles;
pub(crate) mod spelling;

use std::ops::RangeInclusive;

pub(crate) use account::Doubt;
pub(crate) use columns::{Column, distinct, picked, position};
pub(crate) use decimal::{Decimal, has_unit, is_missing, is_number};
pub(crate) use dialect::{BOTH, FORWARD, Ways};
use direction::Direction;
pub(crate) use ends::Ends;
pub(crate) use guess::Known;
pub(crate) use piece::Piece;

use crate::prelude::*;
use crate::triples::Plain;

/// Records from which the layout is chosen.
pub(crate) const SAMPLE: usize = 1000;

/// A row of a table, a link of TNTP or an edge of GraphML.
pub(crate) trait Record {
    /// Empty if the record has none there.
    fn cell(&self, column: usize) -> &[u8];

    /// The cells that it has, each with its column.
    fn cells(&self) -> impl Iterator<Item = (usize, &[u8])>;

    /// Which ways its format says that it goes.
    fn ways(&self) -> Ways {
        FORWARD
    }
}

impl<T: AsRef<[u8]>> Record for Vec<T> {
    #[inline]
    fn cell(&self, column: usize) -> &[u8] {
        self.get(column).map_or(&[], T::as_ref)
    }

    fn cells(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.iter().map(T::as_ref).enumerate()
    }
}

/// How records become arcs.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) how: ReadOptions,
    pub(crate) known: Known,
    /// What parts cells, or 0.
    pub(crate) separator: u8,
    /// The name of each column, and whether it is to be told if numbers in it go unused.
    names: Texts,
    watched: Vec<bool>,
    pub(crate) ends: [usize; 2],
    pub(crate) weight: Option<usize>,
    /// If the weight is a guess, whether its name or its place speaks for it.
    guessed: Option<bool>,
    /// The key of the weight, if its column holds NetworkX's attributes and the caller gave one.
    key: Option<String>,
    /// The column that names the arcs.
    id: Option<usize>,
    pub(crate) direction: Direction,
    pub(crate) decimal: Decimal,
    /// The weights that mark an arc as none.
    no_arc: Option<RangeInclusive<f64>>,
    /// The only vertices that there may be. If given, a piece's ends are their indexes.
    pub(crate) listed: Option<Names>,
}

impl Layout {
    /// That of a format with no columns to choose from.
    pub(crate) fn new(job: &Job, known: Known) -> Result<Self> {
        let (how, separator) = (job.how.clone(), job.separator);
        Ok(Self { no_arc: how.no_arcs()?, how, known, separator, ..Self::default() })
    }

    /// Gives `all` columns their parts, and tells how.
    pub(crate) fn choose(job: &mut Job, all: &[Column], known: Known) -> Result<Self> {
        let mut layout = Self::new(job, known)?;
        all.iter().try_for_each(|column| layout.add_column(column.name))?;
        guess::choose(&mut layout, all, &mut job.warnings)?;
        let weights = [layout.weight, layout.direction.back].into_iter().flatten();
        let weights = weights.flat_map(|column| all[column].cells.iter().copied());
        layout.decimal = Decimal::choose(job, weights, known.is_table())?;

        let weight = match (layout.weight, &layout.key) {
            (_, Some(key)) => quoted(key.as_bytes()),
            (Some(column), _) if all[column].has_attributes() => "`weight`".into(),
            (Some(column), _) => layout.label(column),
            (None, _) => "1".into(),
        };
        let [source, target] = layout.ends.map(|end| layout.label(end));
        job.tell(format!("arcs go from {source} to {target}, and weigh {weight}"));
        job.direction = layout.describe_direction();
        if layout.decimal.mark == Some(',') && layout.weight.is_some() {
            job.notes.push("the decimal mark is a comma".into());
        }
        Ok(layout)
    }

    /// Adds a column. One that turns up after the first records has no part, but is accounted for.
    pub(crate) fn add_column(&mut self, name: &[u8]) -> Result<()> {
        // A first column with no name is the index of pandas or R.
        let is_code = roles::role(name).is_some_and(|it| it.0 == roles::Role::Code);
        self.watched.try_push(!is_code || (name.is_empty() && self.width() > 0))?;
        self.names.add(name)
    }

    pub(crate) fn width(&self) -> usize {
        self.names.len()
    }

    fn label(&self, column: usize) -> String {
        columns::label(column, self.names.get(column))
    }

    /// What a flag calls a column.
    fn pick(&self, column: usize) -> String {
        let name = printable(&String::from_utf8_lossy(self.names.get(column)));
        match self.known {
            Known::Attributes(_) if name.contains(' ') => format!("'{name:.80}'"),
            Known::Attributes(_) => format!("{name:.80}"),
            _ => (column + 1).to_string(),
        }
    }

    /// The shape of a line, if it has just two ends and perhaps a weight, and needs no account.
    pub(crate) fn plain(&self) -> Option<Plain> {
        let (weighted, points) = (self.weight.is_some(), self.decimal.mark != Some(','));
        let usual = self.ends == [0, 1] && self.weight.is_none_or(|column| column == 2);
        let bare = self.width() == 2 + usize::from(weighted) && self.direction.is_absent();
        let asked = self.key.is_some() || self.how.names_arcs() || self.no_arc.is_some();
        (usual && bare && !asked && !self.decimal.strips_unit() && self.listed.is_none())
            .then_some(Plain { tag: None, separator: self.separator, weighted, points })
    }

    /// Adds the arcs of a record to `piece`.
    pub(crate) fn add(&self, record: &impl Record, piece: &mut Piece) -> Result<()> {
        let ends = self.ends.map(|column| record.cell(column));
        if let Some(end) = ends.iter().position(|name| name.is_empty()) {
            let (what, column) = (["source", "target"][end], self.ends[end] + 1);
            fail!(Format, "the {what}, in column {column}, is missing");
        }
        self.count(record, &mut piece.account)?;
        let (ways, called_two_way) = self.ways(record, &mut piece.account)?;
        let back = self.direction.back;
        // A loop is its own way back, and OSMnx's streets may have theirs in another record.
        let is_listed = self.direction.maybe_listed;
        let once = ways == BOTH && back.is_none() && (is_listed || ends[0] == ends[1]);
        let arcs = piece.arcs();
        for way in (0..2 - usize::from(once)).filter(|&way| ways[way]) {
            let column = [self.weight, back.or(self.weight)][way];
            let weight = column.map(|column| self.weight_in(record, column)).transpose()?;
            if weight != Some(None) {
                self.arc([ends[way], ends[1 - way]], weight.flatten(), piece)?;
            }
        }
        while let Some(id) = self.id.filter(|_| piece.names.len() < piece.arcs()) {
            let is_text = !record.cell(id).contains(&0) && str::from_utf8(record.cell(id)).is_ok();
            ensure!(is_text, "the arc's id is not text in UTF-8; --encoding names the encoding");
            piece.names.add(record.cell(id))?;
        }
        if piece.arcs() == arcs {
            ends.into_iter().try_for_each(|end| self.end(end, piece))?;
            piece.withdraw()?;
        } else if once && is_listed {
            piece.account.two_way.try_push(arcs)?;
        } else if let Some(column) = called_two_way {
            let (pair, line) = (piece.numbers.len() / 2 - 1, piece.account.line);
            piece.account.called_two_way.try_push((pair, column, line))?;
        }
        Ok(())
    }

    /// Adds one arc, unless its weight marks it as none.
    #[inline(always)]
    pub(crate) fn arc(
        &self,
        ends: [&[u8]; 2],
        weight: Option<Weight>,
        to: &mut Piece,
    ) -> Result<()> {
        ends.into_iter().try_for_each(|end| self.end(end, to))?;
        if weight.is_some_and(|weight| self.is_no_arc(weight.to_f64())) {
            return to.withdraw();
        } else if self.how.name_arcs && self.id.is_none() {
            to.names.add_number(to.account.line)?;
        }
        weight.map_or(Ok(()), |weight| to.weights.push(weight))
    }

    fn is_no_arc(&self, weight: f64) -> bool {
        self.no_arc.as_ref().is_some_and(|marks| marks.contains(&weight))
    }

    /// Adds a vertex, which may have no arc.
    pub(crate) fn vertex(&self, name: &[u8], piece: &mut Piece) -> Result<()> {
        [name; 2].into_iter().try_for_each(|end| self.end(end, piece))?;
        piece.withdraw()
    }

    #[inline(always)]
    fn end(&self, name: &[u8], piece: &mut Piece) -> Result<()> {
        match canonical_number(name) {
            Some(number) if self.listed.is_none() => piece.push_numbers(&[number]),
            _ => self.named_end(name, piece),
        }
    }

    fn named_end(&self, mut name: &[u8], piece: &mut Piece) -> Result<()> {
        // An apostrophe is how a table keeps a spreadsheet from taking text for a formula.
        if let [b'\'', rest @ ..] = name
            && ![0, b' '].contains(&self.separator)
            && rest.iter().find(|&&byte| byte != b'\'').is_some_and(|it| b"=+-@".contains(it))
        {
            name = rest;
        }
        let is_number = self.how.numeric_names.unwrap_or(matches!(self.known, Known::Links(_)));
        let (number, lack) = match &self.listed {
            Some(listed) => (listed.find_bytes(name), "in the .v file"),
            None if is_number => (spelling::number_in(name), "a whole number"),
            None => return piece.push(name),
        };
        ensure!(number.is_some(), "the vertex {} is not {lack}", quoted(name));
        piece.push_numbers(number.as_slice())
    }

    /// `None` for an arc that has no weight and is to be dropped.
    #[inline]
    pub(crate) fn weight_in(&self, record: &impl Record, column: usize) -> Result<Option<Weight>> {
        let cell = record.cell(column);
        if cell.starts_with(b"{") && self.known.is_table() {
            return literal::weight(cell, self.key.as_deref(), &self.how);
        }
        match self.decimal.parse(cell) {
            Ok(weight) => Ok(Some(weight)),
            Err(_) if cell.is_empty() => {
                self.how.missing(|| format!("the weight, in {}, is missing", self.label(column)))
            }
            Err(error) if is_missing(cell) => self.how.missing(|| error.to_string()),
            Err(error) if has_unit(cell) && self.how.weight_column.is_none() => {
                let pick = self.pick(column);
                fail!(Format, "{error} (--weight-column {pick} takes off a unit that all have)")
            }
            Err(error) if self.decimal.mark.is_none() && is_number(cell) => {
                fail!(Format, "{error} (--decimal says which mark is the decimal one)")
            }
            Err(error) => Err(error),
        }
    }
}
