//! The top of a table, column by column, and what its values look like.

use std::collections::HashSet;

use super::decimal::is_number;
use super::literal;
use super::roles::{Fit, Role, role};
use super::sample::Row;
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};
use crate::scan::{quoted, whole_number};

/// Fewer rows show no pattern.
const TELLING_ROWS: usize = 4;

pub(crate) struct Column<'a> {
    pub(super) index: usize,
    pub(super) name: &'a [u8],
    pub(super) role: Option<(Role, Fit)>,
    /// Those of the first rows that are not empty.
    pub(super) cells: Vec<&'a [u8]>,
    /// Whether it holds numbers, or NetworkX's attributes.
    pub(super) numeric: bool,
}

impl<'a> Column<'a> {
    /// A column of which only a declaration is known.
    pub(crate) fn declared(index: usize, name: &'a [u8], numeric: bool) -> Self {
        let role = role(name);
        // OSMnx declares every attribute a string.
        let numeric = numeric || role.is_some_and(|role| role.0 == Role::Weight);
        Self { index, name, role, cells: Vec::new(), numeric }
    }

    pub(super) fn all(header: Option<&'a Row>, rows: &'a [Row], width: usize) -> Result<Vec<Self>> {
        let mut columns = memory::collect((0..width).map(|index| {
            let name = header.map(|header| header.cell(index));
            let (role, name) = (name.and_then(role), name.unwrap_or_default());
            Self { index, name, role, cells: Vec::new(), numeric: false }
        }))?;
        for row in rows {
            for (column, cell) in columns.iter_mut().zip(&row.cells).filter(|it| !it.1.is_empty()) {
                column.numeric = column.numeric || is_number(cell);
                column.cells.try_push(cell)?;
            }
        }
        columns.iter_mut().for_each(|column| column.numeric |= column.has_attributes());
        Ok(columns)
    }

    pub(super) fn is(&self, role: Role) -> bool {
        self.role.is_some_and(|it| it.0 == role)
    }

    pub(super) fn has_attributes(&self) -> bool {
        self.cells.first().is_some_and(|cell| literal::is_dictionary(cell))
    }

    /// The column as a message names it.
    pub(super) fn label(&self) -> String {
        match self.name {
            [] => format!("column {}", self.index + 1),
            name => quoted(name),
        }
    }

    /// What its numbers look like, if that is no lengths.
    pub(super) fn likeness(&self) -> Option<&'static str> {
        let kinds = [
            ("years", 1850..2100),
            ("dates", 19_000_101..21_000_101),
            ("timestamps", 600_000_000..2_147_483_647),
            ("timestamps", 600_000_000_000..2_147_483_647_000),
        ];
        let whole = |cell: &[u8]| whole_number(cell.split(|&byte| byte == b'.').next()?);
        let fits = |range: &std::ops::Range<u64>| {
            self.cells.iter().all(|cell| whole(cell).is_some_and(|it| range.contains(&it)))
        };
        kinds.iter().find(|kind| !self.cells.is_empty() && fits(&kind.1)).map(|kind| kind.0)
    }

    /// Whether no cell repeats, as in a list of vertices or a column of row numbers.
    pub(super) fn is_key(&self) -> Result<bool> {
        Ok(self.cells.len() >= TELLING_ROWS && self.distinct()?.len() == self.cells.len())
    }

    /// Whether the cells vary, and are all among those of `ends`.
    pub(super) fn holds_vertices_of(&self, tail: &Self, head: &Self) -> Result<bool> {
        let (own, ends) = (self.distinct()?, [tail.distinct()?, head.distinct()?]);
        Ok(2 * own.len() > self.cells.len()
            && own.iter().all(|cell| ends.iter().any(|end| end.contains(cell))))
    }

    fn distinct(&self) -> Result<HashSet<&'a [u8]>> {
        distinct(self.cells.iter().copied())
    }
}

pub(super) fn distinct<'c>(
    cells: impl ExactSizeIterator<Item = &'c [u8]>,
) -> Result<HashSet<&'c [u8]>> {
    let mut set = HashSet::new();
    set.try_reserve(cells.len())?;
    set.extend(cells);
    Ok(set)
}

/// The first few columns, as a message lists them.
pub(super) fn labels<'c>(columns: impl IntoIterator<Item = &'c Column<'c>>) -> String {
    let mut labels = columns.into_iter().map(Column::label);
    let shown = labels.by_ref().take(12).collect::<Vec<_>>().join(", ");
    shown + labels.next().map_or("", |_| ", ...")
}

/// The place of a name among `names`: as it is spelled, or else in any letter case.
pub(super) fn position<'n>(
    names: impl Iterator<Item = &'n [u8]> + Clone,
    name: &str,
) -> Option<usize> {
    let name = name.trim().as_bytes();
    let exact = names.clone().position(|it| it == name);
    exact.or_else(|| names.clone().position(|it| it.eq_ignore_ascii_case(name)))
}

/// The column that `flag` picks, by its name or its number from 1.
pub(crate) fn picked(columns: &[Column], flag: &str, given: Option<&str>) -> Result<Option<usize>> {
    let Some(given) = given else { return Ok(None) };
    let named = |name: &str| position(columns.iter().map(|column| column.name), name);
    let number =
        whole_number(given.as_bytes()).filter(|it| (1..=columns.len() as u64).contains(it));
    // AequilibraE calls the pair `time_ab` and `time_ba` by its stem.
    let found = named(given).or(number.map(|it| it as usize - 1)).or(named(&format!("{given}_ab")));
    if found.is_none() {
        let (given, all) = (quoted(given.as_bytes()), labels(columns));
        fail!(Argument, "{flag} is {given}, and there are only {all}");
    }
    Ok(found)
}
