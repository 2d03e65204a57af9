//! Markdown tables, filled a row at a time.

use std::fmt;

use crate::times::{geometric_mean, rounded};

/// A table's heading, and the sentences that say how to read it.
#[derive(Clone, Copy, PartialEq)]
pub struct Title(pub &'static str, pub &'static str);

/// Cells, each under the name of its column. A table has every column that any of its rows has.
pub struct Row(Vec<Cell>);

struct Cell {
    column: String,
    text: String,
    /// What the column's geometric mean is taken over.
    ratio: Option<f64>,
}

impl Row {
    pub fn new(graph: &str) -> Self {
        Self(Vec::new()).with("Graph", graph)
    }

    pub fn with(mut self, column: &str, value: impl fmt::Display) -> Self {
        let text = value.to_string().replace('|', "\\|");
        self.0.push(Cell { column: column.into(), text, ratio: None });
        self
    }

    pub fn number(self, column: &str, value: f64) -> Self {
        self.with(column, rounded(value))
    }

    pub fn ratio(mut self, column: &str, ratio: f64) -> Self {
        self.0.push(Cell {
            column: column.into(),
            text: format!("{ratio:.2}x"),
            ratio: Some(ratio),
        });
        self
    }

    fn cell(&self, column: &str) -> Option<&Cell> {
        self.0.iter().find(|cell| cell.column == column)
    }
}

/// On one line.
impl fmt::Display for Row {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = self.0[1..].iter().map(|cell| format!("{} {}", cell.column, cell.text));
        write!(out, "{}: {}", self.0[0].text, cells.collect::<Vec<_>>().join("; "))
    }
}

#[derive(Default)]
pub struct Report {
    tables: Vec<(Title, Vec<Row>)>,
}

impl Report {
    /// Also shows the row on standard error, since the tables are long in coming.
    pub fn add(&mut self, title: Title, row: Row) {
        eprintln!("{}: {row}", title.0);
        match self.tables.iter_mut().find(|table| table.0 == title) {
            Some((_, rows)) => rows.push(row),
            None => self.tables.push((title, vec![row])),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tables.iter().try_for_each(|(Title(heading, note), rows)| {
            write!(out, "\n### {heading}\n\n{note}\n\n")?;
            write_table(out, rows)
        })
    }
}

fn write_table(out: &mut fmt::Formatter<'_>, rows: &[Row]) -> fmt::Result {
    let mut columns: Vec<&str> = Vec::new();
    for cell in rows.iter().flat_map(|row| &row.0) {
        if !columns.contains(&cell.column.as_str()) {
            columns.push(&cell.column);
        }
    }
    let mut means = Row::new("Geometric mean");
    for column in &columns {
        let ratios: Vec<f64> = rows.iter().filter_map(|row| row.cell(column)?.ratio).collect();
        if ratios.len() > 1 {
            means = means.ratio(column, geometric_mean(&ratios));
        }
    }
    writeln!(out, "| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1))?;
    rows.iter().chain((means.0.len() > 1).then_some(&means)).try_for_each(|row| {
        let cells = columns.iter().map(|column| row.cell(column).map_or("", |cell| &cell.text));
        writeln!(out, "| {} |", cells.collect::<Vec<_>>().join(" | "))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_lines_up_uneven_rows_and_ends_with_the_mean_of_its_ratios() {
        let (mut report, title) = (Report::default(), Title("Speed", "Higher is better."));
        report.add(title, Row::new("a|b").ratio("Gain", 2.0));
        report.add(title, Row::new("c").with("Arcs", 7).ratio("Gain", 8.0));
        let table = "| Graph | Gain | Arcs |\n|---|--:|--:|\n| a\\|b | 2.00x |  |\n\
                     | c | 8.00x | 7 |\n| Geometric mean | 4.00x |  |\n";
        assert_eq!(report.to_string(), format!("\n### Speed\n\nHigher is better.\n\n{table}"));
    }
}
