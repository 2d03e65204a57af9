//! A first row of which only the whole table can show that it is what it was taken for.

use super::rows::Layout;
use super::sample::{Header, Row};
use crate::error::Result;
use crate::memory::copy;
use crate::scan::{Line, quoted, trim, whole_number};
use crate::{Name, Names};

pub(super) enum First {
    /// A header, and the ends that it would have as an arc.
    Header(Line, [Vec<u8>; 2]),
    /// An arc, and the vertices and arcs that it would count.
    Arc(Line, [u64; 2]),
}

impl First {
    pub(super) fn of(
        text: &[u8],
        row: &Row,
        header: Header,
        layout: &Layout,
    ) -> Result<Option<Self>> {
        let line = Line { text: copy(&text[row.start..row.end])?, line: layout.first_line };
        Ok(match header {
            Header::Given => None,
            Header::Recognised if layout.columns.weight.is_some() => None,
            Header::Absent if layout.how.header.is_some() || layout.width > 3 => None,
            Header::Absent => {
                let numbers = row.cells.iter().take(3).map(|cell| whole_number(cell));
                match numbers.collect::<Option<Vec<_>>>().unwrap_or_default()[..] {
                    [rows, columns, entries] if rows == columns => {
                        Some(Self::Arc(line, [rows, entries]))
                    }
                    [vertices, arcs, ..] => Some(Self::Arc(line, [vertices, arcs])),
                    _ => None,
                }
            }
            _ => {
                let [tail, head] = layout.columns.ends.map(|end| copy(row.cell(end)));
                Some(Self::Header(line, [tail?, head?]))
            }
        })
    }

    /// Judges the row again, now that the table has these vertices and rows. Returns any warning.
    pub(super) fn review(self, names: &Names, rows: u64) -> Result<Option<String>> {
        match self {
            Self::Header(line, ends) => {
                let vertex =
                    |end: &&Vec<u8>| whole_number(end).is_none() && names.find_bytes(end).is_some();
                let Some(end) = ends.iter().find(vertex) else { return Ok(None) };
                Err(line.fault(format!(
                    "this looks like a header, but {} is a vertex too; pass --header yes or --header no",
                    quoted(end)
                )))
            }
            Self::Arc(line, counts) => {
                Ok(could_count(counts[0], counts[1], names, rows.saturating_sub(1)).then(|| {
                    format!(
                        "line {0}, {1}, was read as an arc, but may count the vertices and arcs; \
                     --skip-lines {0} passes over it, and --header no confirms it",
                        line.line,
                        quoted(trim(&line.text))
                    )
                }))
            }
        }
    }
}

/// Whether the counts fit the other `rows`. They have become vertices themselves.
fn could_count(vertices: u64, arcs: u64, names: &Names, rows: u64) -> bool {
    let mut greatest = (0..names.vertices() as u64).rev().take(2).map(|it| names.name(it));
    let beyond = |name| matches!(name, Some(Name::Number(it)) if it > vertices && it != arcs);
    [arcs, arcs.saturating_mul(2)].contains(&rows)
        && rows > 0
        && vertices > 1
        && !greatest.any(beyond)
}
