//! The attributes that a GraphML file declares, and which of them are read.

use super::xml::Tag;
use crate::ReadOptions;
use crate::dictionary::Dictionary;
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};
use crate::scan::quoted;
use crate::table::{Column, Doubts, Guess, picked};

/// As many as a table has columns.
const MAX_KEYS: usize = 1 << 15;

/// The attributes of nodes, or of edges. NetworkX declares one twice if its values have two types.
#[derive(Default)]
pub(super) struct Attributes {
    ids: Dictionary,
    /// For each id, its attribute.
    of_id: Vec<usize>,
    known: Dictionary,
    /// For each attribute, whether it is a number, and its default.
    declared: Vec<(bool, Vec<u8>)>,
}

impl Attributes {
    /// Adds the attribute that `key` declares, if it is for `element`, and returns it.
    pub(super) fn declare(&mut self, key: Tag, element: &str) -> Result<Option<usize>> {
        let [id, domain, name, ty] = key.get(["id", "for", "attr.name", "attr.type"])?;
        let Some(id) = id else { fail!(Format, "the key has no id") };
        if domain.is_some_and(|it| it != element && it != "all") {
            return Ok(None);
        }
        if self.of_id.len() == MAX_KEYS {
            fail!(Limit, "there are more than {MAX_KEYS} keys");
        }
        let attribute = self.known.number(name.as_ref().unwrap_or(&id).as_bytes())? as usize;
        if attribute == self.declared.len() {
            self.declared.try_push(Default::default())?;
        }
        let numeric =
            matches!(ty.as_deref(), Some("int" | "integer" | "long" | "float" | "double"));
        self.declared[attribute].0 |= numeric;
        if self.ids.number(id.as_bytes())? as usize == self.of_id.len() {
            self.of_id.try_push(attribute)?;
        }
        Ok(Some(attribute))
    }

    /// The attribute of the key with this id.
    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.ids.find(id.as_bytes()).map(|key| self.of_id[key as usize])
    }

    pub(super) fn default_of(&mut self, attribute: usize) -> &mut Vec<u8> {
        &mut self.declared[attribute].1
    }

    pub(super) fn label(&self, attribute: usize) -> String {
        quoted(self.known.names.get(attribute))
    }

    fn columns(&self) -> Result<Vec<Column<'_>>> {
        let declared = self.known.names.iter().zip(&self.declared).enumerate();
        memory::collect(
            declared.map(|(index, (name, about))| Column::declared(index, name, about.0)),
        )
    }

    /// The attribute that `flag` picks, by its name or by its key's id.
    pub(super) fn picked(&self, flag: &str, given: Option<&str>) -> Result<Option<usize>> {
        picked(&self.columns()?, flag, given)
            .or_else(|error| given.and_then(|id| self.find(id)).map(Some).ok_or(error))
    }

    /// The weight, chosen as a table's is, and any warnings about it.
    pub(super) fn weight(&self, how: &ReadOptions) -> Result<(Option<usize>, Vec<String>)> {
        let mut doubts = Doubts::default();
        let weight = match self.picked("--weight-column", how.weight_column.as_deref())? {
            None => Guess::new(&self.columns()?, how, &mut doubts)?.declared_weight()?,
            given => given,
        };
        Ok((weight, doubts.verdict()?))
    }
}
