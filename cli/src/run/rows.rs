//! The result: a line for each vertex.

use std::io::{self, Write};

use anyhow::Result;
use sssp::NONE;
use sssp::io::{Format, Name, Names};

use super::distance::Distance;
use super::{Answer, Job};
use crate::destination::Writer;
use crate::text::{self, Count, Shown, inert, is_formula};

/// A terminal is shown a result of up to this many lines whole...
const SCREENFUL: u64 = 50;
/// ...and this many from each end of a longer one.
const ENDS_SHOWN: u64 = 10;

struct Rows<'a, D> {
    job: &'a Job<'a>,
    answer: &'a Answer<D>,
    namer: Namer<'a>,
}

/// Writes names so that the output cannot act on them.
pub(super) struct Namer<'a> {
    names: &'a Names,
    /// Whether the file's name would make a spreadsheet open it.
    spreadsheet: bool,
}

pub(super) fn write<D: Distance>(job: &Job, answer: &Answer<D>) -> Result<()> {
    let rows = Rows { job, answer, namer: Namer::new(job) };
    let vertices = job.file.names.vertices() as u64;
    job.output.write(|out| {
        if job.arguments.path {
            rows.write_paths(out)
        } else if !job.targets.is_empty() {
            rows.write(job.targets.iter().copied(), out)
        } else if job.output.is_terminal() && vertices > SCREENFUL {
            rows.write(0..ENDS_SHOWN, out)?;
            let hidden = Count((vertices - 2 * ENDS_SHOWN) as usize);
            writeln!(out, "... {hidden} more lines, which a pipe or --output would get ...")?;
            rows.write(vertices - ENDS_SHOWN..vertices, out)
        } else {
            rows.write(0..vertices, out)
        }
    })
}

impl<D: Distance> Rows<'_, D> {
    /// A blank line parts the paths. A target that has none gets its own line alone.
    fn write_paths(&self, out: &mut Writer) -> io::Result<()> {
        for (index, &target) in self.job.targets.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            let mut path =
                self.job.file.graph.path(&self.answer.parents, target).map_err(io::Error::other)?;
            if self.job.arguments.reverse {
                path.reverse();
            }
            self.write(if path.is_empty() { vec![target] } else { path }.into_iter(), out)?;
        }
        Ok(())
    }

    fn write(&self, vertices: impl Iterator<Item = u64>, out: &mut Writer) -> io::Result<()> {
        let (arguments, answer) = (self.job.arguments, self.answer);
        for vertex in vertices {
            self.namer.write_name(vertex, out)?;
            write!(out, "\t{}", answer.distances[vertex as usize].amount())?;
            if arguments.parents {
                let parent = answer.parents[vertex as usize];
                out.write_all(b"\t")?;
                self.namer.write_name(if parent == vertex { NONE } else { parent }, out)?;
            }
            if arguments.nearest {
                out.write_all(b"\t")?;
                self.namer.write_name(answer.nearest[vertex as usize], out)?;
            }
            if let Some(names) = &self.job.file.arc_names {
                out.write_all(b"\t")?;
                match names.name(answer.parent_arcs[vertex as usize]) {
                    Some(name) => self.namer.write_shown(Name::Text(name), out)?,
                    None => out.write_all(b"-")?,
                }
            }
            out.write_all(b"\n")?;
        }
        Ok(())
    }
}

impl<'a> Namer<'a> {
    pub(super) fn new(job: &Job<'a>) -> Self {
        let format = job.output.path().and_then(Format::from_path);
        Self {
            names: &job.file.names,
            spreadsheet: matches!(format, Some(Format::Csv | Format::Tsv)),
        }
    }

    pub(super) fn write_name(&self, vertex: u64, out: &mut Writer) -> io::Result<()> {
        if vertex == NONE {
            return out.write_all(b"-");
        }
        self.write_shown(text::name(self.names, vertex), out)
    }

    fn write_shown(&self, name: Name, out: &mut Writer) -> io::Result<()> {
        match name {
            Name::Number(number) => out.write_all(itoa::Buffer::new().format(number).as_bytes()),
            // A spreadsheet may start a cell after any comma or semicolon, and within quotes.
            Name::Text(text) if self.spreadsheet => {
                inert(text).split_inclusive([',', ';']).try_for_each(|cell| {
                    let risky = cell.starts_with('"') || is_formula(cell.trim_start());
                    write!(out, "{}{cell}", if risky { "'" } else { "" })
                })
            }
            name => write!(out, "{}", Shown(name)),
        }
    }
}
