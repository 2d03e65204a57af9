//! The first records, column by column.

use std::hash::Hash;

use super::decimal::is_number;
use super::roles::{Fit, Role, role};
use super::{Record, literal};
use crate::prelude::*;

type Set<T> = std::collections::HashSet<T, foldhash::fast::RandomState>;

/// Fewer rows show no pattern.
const TELLING_ROWS: usize = 4;

#[derive(Default)]
pub(crate) struct Column<'a> {
    pub(crate) index: usize,
    pub(crate) name: &'a [u8],
    /// What else a flag may call it.
    pub(crate) aliases: Vec<&'a [u8]>,
    pub(crate) role: Option<(Role, Fit)>,
    /// Those of the first records that are not empty.
    pub(crate) cells: Vec<&'a [u8]>,
    /// Whether it holds numbers, or NetworkX's attributes.
    pub(crate) numeric: bool,
}

impl<'a> Column<'a> {
    /// A column for each of `names`, which are `None` if there is no header.
    pub(crate) fn all<R: Record + 'a>(
        names: impl Iterator<Item = Option<&'a [u8]>>,
        records: impl Iterator<Item = &'a R>,
    ) -> Result<Vec<Self>> {
        let mut columns = memory::collect(names.enumerate().map(|(index, name)| {
            let (role, name) = (name.and_then(role), name.unwrap_or_default());
            Self { index, name, role, ..Self::default() }
        }))?;
        for (index, cell) in records.flat_map(R::cells).filter(|it| !it.1.is_empty()) {
            if let Some(column) = columns.get_mut(index) {
                column.cells.try_push(cell)?;
                column.numeric = column.numeric || column.has_attributes() || is_number(cell);
            }
        }
        Ok(columns)
    }

    pub(crate) fn is(&self, role: Role) -> bool {
        self.role.is_some_and(|it| it.0 == role)
    }

    /// Whether its name lets it be an end or the weight.
    pub(crate) fn is_likely(&self) -> bool {
        !matches!(self.role, Some((Role::Aside | Role::Code | Role::Reverse, _)))
    }

    pub(super) fn has_attributes(&self) -> bool {
        self.cells.first().is_some_and(|cell| literal::is_dictionary(cell))
    }

    pub(crate) fn label(&self) -> String {
        label(self.index, self.name)
    }

    /// Whether no cell repeats, as in a list of vertices or a column of row numbers.
    pub(crate) fn is_key(&self) -> Result<bool> {
        Ok(self.cells.len() >= TELLING_ROWS && self.distinct()?.len() == self.cells.len())
    }

    /// Whether the cells vary, and are all among those of `ends`.
    pub(super) fn holds_vertices_of(&self, tail: &Self, head: &Self) -> Result<bool> {
        let (own, ends) = (self.distinct()?, [tail.distinct()?, head.distinct()?]);
        Ok(2 * own.len() > self.cells.len()
            && own.iter().all(|cell| ends.iter().any(|end| end.contains(cell))))
    }

    fn distinct(&self) -> Result<Set<&'a [u8]>> {
        distinct(self.cells.iter().copied())
    }
}

/// A column as a message names it.
pub(super) fn label(index: usize, name: &[u8]) -> String {
    if name.is_empty() { format!("column {}", index + 1) } else { quoted(name) }
}

pub(crate) fn distinct<T: Hash + Eq>(items: impl ExactSizeIterator<Item = T>) -> Result<Set<T>> {
    let mut set = Set::default();
    set.try_reserve(items.len())?;
    set.extend(items);
    Ok(set)
}

/// The first few columns, as a message lists them.
pub(super) fn labels<'c>(columns: impl IntoIterator<Item = &'c Column<'c>>) -> String {
    let mut labels = columns.into_iter().map(Column::label);
    let shown = labels.by_ref().take(12).collect::<Vec<_>>().join(", ");
    shown + labels.next().map_or("", |_| ", ...")
}

/// The place of a name among `names`: as it is spelled, or else in any letter case.
pub(crate) fn position<'n>(
    names: impl Iterator<Item = &'n [u8]> + Clone,
    name: &str,
) -> Option<usize> {
    let name = name.trim().as_bytes();
    let exact = names.clone().position(|it| it == name);
    exact.or_else(|| names.clone().position(|it| it.eq_ignore_ascii_case(name)))
}

/// The column that `flag` picks, by its name or its number from 1.
pub(crate) fn picked(
    columns: &[Column],
    flag: &str,
    given: &Option<String>,
) -> Result<Option<usize>> {
    let Some(given) = given else { return Ok(None) };
    let named = |name: &str| position(columns.iter().map(|column| column.name), name);
    let number =
        whole_number(given.as_bytes()).filter(|it| (1..=columns.len() as u64).contains(it));
    // AequilibraE calls the pair `time_ab` and `time_ba` by its stem.
    let found = named(given).or(number.map(|it| it as usize - 1)).or(named(&format!("{given}_ab")));
    let found = found.or(columns.iter().position(|it| it.aliases.contains(&given.as_bytes())));
    if found.is_none() {
        let (given, all) = (quoted(given.as_bytes()), labels(columns));
        fail!(Argument, "{flag} is {given}, and there are only {all}");
    }
    Ok(found)
}
