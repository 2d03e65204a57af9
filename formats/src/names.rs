//! What a file calls its vertices.

use std::borrow::Cow;
use std::fmt;

use crate::prelude::*;

/// What a file calls one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Name<'a> {
    /// A whole number.
    Number(u64),
    /// Any other text, which may hold control characters, but no NUL.
    Text(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

/// The names of a file's vertices. Numbers are in rising order; if any name is not a number, all
/// are in the order of their first appearance.
///
/// No path may pass through a zone of a TNTP network. So each zone has a second vertex of the same
/// name, its [`origin`](Self::origin), which only leads out; those come after all others.
pub struct Names {
    pub(super) table: Table,
    /// How many of the first vertices have an origin of their own.
    pub(super) zones: usize,
}

pub(super) enum Table {
    Counted {
        first: u64,
        len: usize,
    },
    Sorted(Vec<u64>),
    /// All of them UTF-8.
    Texts(Dictionary),
}

impl Names {
    pub(super) fn new(table: Table) -> Self {
        Self { table, zones: 0 }
    }

    pub(super) fn counted(first: u64, len: u64) -> Self {
        Self::new(Table::Counted { first, len: len as usize })
    }

    /// From numbers in rising order.
    pub(super) fn sorted(numbers: Vec<u64>) -> Self {
        match numbers[..] {
            [first, .., last] if last - first >= numbers.len() as u64 => {
                Self::new(Table::Sorted(numbers))
            }
            _ => Self::counted(numbers.first().copied().unwrap_or(0), numbers.len() as u64),
        }
    }

    /// The number of vertices in the file: all those of the graph but the origins of zones.
    pub fn vertices(&self) -> usize {
        match &self.table {
            Table::Counted { len, .. } => *len,
            Table::Sorted(numbers) => numbers.len(),
            Table::Texts(texts) => texts.names.len(),
        }
    }

    /// The vertex from which to search for the paths that start at `vertex`: itself, unless it is
    /// a zone.
    pub fn origin(&self, vertex: u64) -> u64 {
        if vertex < self.zones as u64 { vertex + self.vertices() as u64 } else { vertex }
    }

    /// The name of a vertex, if the graph has it.
    pub fn name(&self, vertex: u64) -> Option<Name<'_>> {
        let index = usize::try_from(vertex).ok().filter(|&it| it < self.vertices() + self.zones)?;
        let index = index.checked_sub(self.vertices()).unwrap_or(index);
        Some(match &self.table {
            Table::Counted { first, .. } => Name::Number(first + index as u64),
            Table::Sorted(numbers) => Name::Number(numbers[index]),
            Table::Texts(texts) => Name::Text(str::from_utf8(texts.names.get(index)).ok()?),
        })
    }

    /// The vertex of this name, if there is one.
    pub fn find(&self, name: &str) -> Option<u64> {
        self.find_bytes(name.as_bytes())
    }

    pub(super) fn find_bytes(&self, name: &[u8]) -> Option<u64> {
        match &self.table {
            Table::Texts(texts) => {
                texts.find(name).or_else(|| texts.find(trim(name))).map(u64::from)
            }
            _ => self.find_number(whole_number(trim(name))?),
        }
    }

    pub(super) fn find_number(&self, number: u64) -> Option<u64> {
        match &self.table {
            Table::Counted { first, len } => {
                number.checked_sub(*first).filter(|&at| at < *len as _)
            }
            Table::Sorted(numbers) => numbers.binary_search(&number).ok().map(|at| at as u64),
            Table::Texts(_) => self.find(&number.to_string()),
        }
    }
}

impl fmt::Debug for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Names").field("len", &self.vertices()).finish_non_exhaustive()
    }
}

/// [`Names`], as a saved graph holds them.
pub struct StoredNames<'a> {
    /// How many of the first vertices have an origin of their own.
    pub zones: u64,
    /// The names of all vertices but those origins.
    pub spelling: Spelling<'a>,
}

/// The three ways to store names.
pub enum Spelling<'a> {
    /// Numbers that count up from this one.
    Counted(u64),
    /// Numbers in rising order.
    Numbers(Cow<'a, [u64]>),
    /// Different texts in UTF-8, each ended by a zero.
    Texts(Vec<u8>),
}

impl<'a> StoredNames<'a> {
    /// The names of a graph of so many `vertices`.
    pub fn of(names: &'a Names, vertices: usize) -> Result<Self> {
        let named = names.vertices() + names.zones;
        if named != vertices {
            fail!(Argument, "there are {named} names for {vertices} vertices");
        }
        let spelling = match &names.table {
            Table::Counted { first, .. } => Spelling::Counted(*first),
            Table::Sorted(numbers) => Spelling::Numbers(numbers.into()),
            Table::Texts(texts) => {
                let mut bytes = Vec::new();
                let mut pieces = texts.names.iter().flat_map(|name| [name, &[0]]);
                pieces.try_for_each(|piece| bytes.try_extend(piece))?;
                Spelling::Texts(bytes)
            }
        };
        Ok(Self { zones: names.zones as u64, spelling })
    }

    /// Checks that these name each of so many `vertices`.
    pub fn restore(self, vertices: usize) -> Result<Names> {
        if self.zones > vertices as u64 / 2 {
            fail!(Format, "{vertices} vertices cannot hold {} zones and their origins", self.zones);
        }
        let (zones, len) = (self.zones as usize, vertices - self.zones as usize);
        let table = match self.spelling {
            Spelling::Texts(bytes) => texts(&bytes)?,
            Spelling::Numbers(all) => {
                all.is_sorted_by(|left, right| left < right).then(|| Table::Sorted(all.into()))
            }
            Spelling::Counted(first) => {
                let last = first.checked_add(len.saturating_sub(1) as u64);
                last.map(|_| Table::Counted { first, len })
            }
        };
        match table.map(|table| Names { table, zones }).filter(|names| names.vertices() == len) {
            Some(names) => Ok(names),
            None => fail!(Format, "the {len} vertices do not have a name each"),
        }
    }
}

/// `None` unless they are UTF-8, each ended by a zero. Equal names count once.
fn texts(bytes: &[u8]) -> Result<Option<Table>> {
    let mut texts = Dictionary::default();
    for name in bytes.split_inclusive(|&byte| byte == 0) {
        match name.strip_suffix(&[0]).filter(|name| str::from_utf8(name).is_ok()) {
            Some(name) => texts.number(name)?,
            None => return Ok(None),
        };
    }
    Ok(Some(Table::Texts(texts)))
}

/// What a file calls its arcs: the number of each one's line, or its cell in a column.
pub struct ArcNames {
    /// In the file's order. All of them UTF-8.
    pub(super) texts: Texts,
    /// For each arc of the graph, its place in the file's order.
    pub(super) places: Vec<usize>,
}

impl ArcNames {
    /// The name of an arc, by its index among the graph's targets. Both arcs of a row that goes
    /// both ways have its name, and the arc from a zone's origin to the zone has an empty one.
    pub fn name(&self, arc: u64) -> Option<&str> {
        let place = *self.places.get(usize::try_from(arc).ok()?)?;
        str::from_utf8(if place < self.texts.len() { self.texts.get(place) } else { &[] }).ok()
    }
}

impl fmt::Debug for ArcNames {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("ArcNames").field("len", &self.places.len()).finish_non_exhaustive()
    }
}
