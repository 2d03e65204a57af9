//! The attributes of GraphML's nodes, or of its edges, as columns.

use crate::prelude::*;
use crate::records::roles::Role;
use crate::records::{Column, Record, is_number, picked};

/// As many as a table has columns.
const MAX_KEYS: usize = 1 << 15;

/// NetworkX declares an attribute twice if its values have two types, so a column may have
/// several keys.
#[derive(Default)]
pub(super) struct Attributes {
    ids: Dictionary,
    /// For each id, its column.
    of_id: Vec<usize>,
    names: Dictionary,
    /// For each column, whether it is declared a number, and its default.
    pub(super) declared: Vec<(bool, Vec<u8>)>,
}

impl Attributes {
    /// The column of this name, which is added if it is new.
    pub(super) fn column(&mut self, name: &[u8]) -> Result<usize> {
        let column = self.names.number(name)? as usize;
        if column.max(self.of_id.len()) >= MAX_KEYS {
            fail!(Limit, "there are more than {MAX_KEYS} keys");
        } else if column == self.declared.len() {
            self.declared.try_push(Default::default())?;
        }
        Ok(column)
    }

    /// The same, for the key with this id.
    pub(super) fn declare(&mut self, id: &str, name: &[u8], numeric: bool) -> Result<usize> {
        let column = self.column(name)?;
        self.declared[column].0 |= numeric;
        if self.ids.number(id.as_bytes())? as usize == self.of_id.len() {
            self.of_id.try_push(column)?;
        }
        Ok(column)
    }

    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.ids.find(id.as_bytes()).map(|key| self.of_id[key as usize])
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.find(name.as_bytes()).is_some()
    }

    /// A name that ends in a zero is that of no key.
    pub(super) fn name(&self, column: usize) -> &[u8] {
        self.names.names.get(column).strip_suffix(&[0]).unwrap_or(self.names.names.get(column))
    }

    /// The column of nodes that `--vertex-key` gives.
    pub(super) fn picked(&self, given: &Option<String>) -> Result<Option<usize>> {
        picked(&self.columns::<Vec<&[u8]>>(&[])?, "--vertex-key", given)
    }

    /// The columns as `records` show them. A flag may call each by the id of its key.
    pub(super) fn columns<'a, R: Record>(&'a self, records: &'a [R]) -> Result<Vec<Column<'a>>> {
        let names = (0..self.declared.len()).map(|column| Some(self.name(column)));
        let mut all = Column::all(names, records.iter())?;
        let mut ids = self.ids.names.iter().zip(&self.of_id);
        ids.try_for_each(|(id, &column)| all[column].aliases.try_push(id))?;
        // OSMnx and Cytoscape declare every attribute a string. Only where no other one could be the
        // weight does a string count for its numbers.
        let is_number_by_name = |it: &Column| {
            (it.is(Role::Weight) || it.is(Role::Reverse)) && (it.numeric || it.cells.is_empty())
        };
        let is_typed = |it: &Column| self.declared[it.index].0 || is_number_by_name(it);
        let is_full = |it: &Column| it.numeric && it.cells.len() == records.len();
        let untyped = !all.iter().any(|it| is_typed(it) && it.is_likely());
        for column in &mut all {
            let has_numbers = is_full(column) && column.cells.iter().all(|it| is_number(it));
            column.numeric = is_typed(column) || (untyped && has_numbers);
        }
        Ok(all)
    }
}
