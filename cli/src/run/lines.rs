//! The lines of a result: cells with tabs between, or CSV under a header.

use std::fmt::Display;
use std::io::{Result, Write};

use sssp::NONE;
use sssp::io::{Format, Name, Names};

use super::Job;
use crate::destination::Writer;
use crate::text::{self, Cell, Shown, inert, is_formula};

/// Writes cells so that the output cannot act on them.
pub(super) struct Lines<'a, 'w> {
    out: &'a mut Writer<'w>,
    names: &'a Names,
    pub(super) csv: bool,
    terminal: bool,
    /// Whether the file's name would make a spreadsheet open it.
    spreadsheet: bool,
    /// Whether the line has a cell, and whether there has been a path.
    started: bool,
    has_path: bool,
}

impl<'a, 'w> Lines<'a, 'w> {
    /// Only CSV gets the `header`.
    pub(super) fn new(job: &Job<'a>, out: &'a mut Writer<'w>, header: &[&str]) -> Result<Self> {
        let (csv, format) = (job.arguments.csv, job.output.path().and_then(Format::from_path));
        if csv {
            writeln!(out, "{}", header.join(","))?;
        }
        let (names, terminal) = (&job.file.names, job.output.is_terminal());
        let spreadsheet = matches!(format, Some(Format::Csv | Format::Tsv));
        Ok(Self { out, names, csv, terminal, spreadsheet, started: false, has_path: false })
    }

    fn separate(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.started, true) {
            true => self.out.write_all(if self.csv { b"," } else { b"\t" }),
            false => Ok(()),
        }
    }

    /// A cell that is a number.
    pub(super) fn number(&mut self, number: impl Display) -> Result<()> {
        self.separate()?;
        write!(self.out, "{number}")
    }

    /// A cell that is a vertex, or [`NONE`].
    pub(super) fn vertex(&mut self, vertex: u64) -> Result<()> {
        self.name((vertex != NONE).then(|| text::name(self.names, vertex)))
    }

    pub(super) fn name(&mut self, name: Option<Name>) -> Result<()> {
        self.separate()?;
        let out = &mut *self.out;
        match name {
            None => out.write_all(if self.csv { b"" } else { b"-" }),
            Some(Name::Number(it)) => out.write_all(itoa::Buffer::new().format(it).as_bytes()),
            Some(Name::Text(text)) if self.csv => {
                let text = if self.terminal { inert(text) } else { text.into() };
                write!(out, "{}", Cell(Name::Text(&text), ','))
            }
            // A spreadsheet may start a cell after any comma or semicolon, and within quotes.
            Some(Name::Text(text)) if self.spreadsheet => {
                inert(text).split_inclusive([',', ';']).try_for_each(|cell| {
                    let risky = cell.starts_with('"') || is_formula(cell.trim_start());
                    write!(out, "{}{cell}", if risky { "'" } else { "" })
                })
            }
            Some(name) => write!(out, "{}", Shown(name)),
        }
    }

    /// Starts a path. A blank line parts it from the last, except in CSV.
    pub(super) fn start_path(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.has_path, true) && !self.csv { self.end() } else { Ok(()) }
    }

    /// The cells with which each line of a path says in CSV which path that is.
    pub(super) fn path_ends(&mut self, ends: &[u64]) -> Result<()> {
        ends.iter().take(if self.csv { ends.len() } else { 0 }).try_for_each(|&it| self.vertex(it))
    }

    /// Ends the line.
    pub(super) fn end(&mut self) -> Result<()> {
        self.started = false;
        self.out.write_all(b"\n")
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.out.flush()
    }
}
