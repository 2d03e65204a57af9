//! `sssp convert`: writes a graph in another format, unless that would lose some of it.

mod binary;
mod losses;
mod textual;

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::ValueHint;
use sssp::Options;
use sssp::io::{Format, GraphFile};

use crate::arcs::Arcs;
use crate::destination::Destination;
use crate::input::{Input, format_parser};
use crate::text::counted;
use crate::{Usage, terminal};

/// The command line of `sssp convert`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sssp convert roads.gr roads.wsg
  sssp convert trips.csv trips.mtx.gz --renumber=names.csv
  sssp convert web.mtx - --to edge-list | head")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The file to write, gzipped if its name ends in .gz; - for standard output
    #[arg(value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// The format to write [default: told from the name]
    #[arg(long, help_heading = "Writing", value_name = "FORMAT", ignore_case = true, value_parser = format_parser())]
    to: Option<Format>,
    /// Number the vertices without gaps, and list their old names as CSV in NAMES
    #[arg(long, help_heading = "Writing", value_name = "NAMES", num_args = 0..=1, require_equals = true)]
    renumber: Option<Option<PathBuf>>,
    /// Let an edge list or a table leave out the vertices that have no arcs
    #[arg(long, help_heading = "Writing")]
    drop_isolated: bool,
}

/// A graph, and how it is to be written.
struct Plan<'a> {
    file: &'a GraphFile,
    arcs: Arcs<'a>,
    format: Format,
    /// Whether weights are written.
    weighted: bool,
    /// The number of the first vertex; with none, vertices keep their names.
    first: Option<u64>,
}

/// Reads the graph and writes it.
pub fn run(arguments: &Arguments) -> Result<()> {
    let (input, path) = (&arguments.input, &arguments.output);
    let name = path.to_string_lossy().to_ascii_lowercase();
    let name = name.trim_end_matches(".gz");
    let named = Format::from_path(path).or(name.ends_with(".txt").then_some(Format::EdgeList));
    let Some(format) = arguments.to.or(named) else {
        bail!(Usage(format!("the name {path:?} suggests no format; give one with --to")));
    };
    if matches!(format, Format::Tntp | Format::GraphMl | Format::Matrix | Format::AdjacencyList) {
        bail!(Usage(format!("{format} is read, but not written; give another format with --to")));
    }
    if format == Format::Saved {
        bail!(Usage("`sssp prepare` writes a saved graph".into()));
    }
    let output = Destination::new(Some(path), input)?;
    let key = arguments.renumber.as_ref().and_then(Option::as_deref);
    let key = key.map(|path| Destination::new(Some(path), input)).transpose()?;
    if key.as_ref().is_some_and(|key| key.path() == output.path() || key.collides_with(&output)) {
        bail!(Usage("the graph and its names cannot go to the same place".into()));
    }

    let context = input.context()?;
    let (file, _) = input.read(&Options::new().context(&context))?;
    let arcs = Arcs::of(&file.graph);
    if let dropped @ 1.. = file.graph.arcs() - arcs.targets.len() {
        bail!("{}: preparing dropped {dropped} of its arcs; convert the original", input.name());
    }
    // GAPBS tells edge lists with weights from those without by their names.
    let weighted = match format {
        Format::Sg | Format::Binary => false,
        Format::EdgeList if name.ends_with(".el") => false,
        Format::EdgeList if name.ends_with(".wel") => true,
        Format::Dimacs | Format::Wsg => true,
        _ => arcs.weighted(),
    };
    let first = match format {
        Format::Dimacs | Format::MatrixMarket | Format::Metis => Some(1),
        Format::EdgeList | Format::Csv | Format::Tsv => arguments.renumber.as_ref().map(|_| 0),
        _ => Some(0),
    };
    let plan = Plan { file: &file, arcs, format, weighted, first };
    losses::check(&plan, arguments, &output)?;
    plan.write(&output)?;
    if let Some(key) = key {
        key.write(|out| textual::key(&plan, out))?;
    }
    if !input.quiet {
        let vertices = counted(file.graph.vertices(), "vertex", "vertices");
        let arcs = counted(file.graph.arcs(), "arc", "arcs");
        terminal::say(format_args!("{}: {vertices}, {arcs}, as {format}", output.name()));
    }
    Ok(())
}

impl Plan<'_> {
    fn write(&self, output: &Destination) -> Result<()> {
        match self.format {
            Format::Dimacs => output.write(|out| textual::dimacs(self, out)),
            Format::MatrixMarket => output.write(|out| textual::matrix_market(self, out)),
            Format::Metis => output.write(|out| textual::metis(self, out)),
            Format::Adjacency => output.write(|out| textual::adjacency(self, out)),
            Format::EdgeList => output.write(|out| textual::table(self, ' ', out)),
            Format::Csv => output.write(|out| textual::table(self, ',', out)),
            Format::Tsv => output.write(|out| textual::table(self, '\t', out)),
            Format::Sg | Format::Wsg => {
                let transpose = binary::Transpose::of(self)?;
                output.write(|out| binary::gapbs(self, transpose.as_ref(), out))
            }
            Format::Binary => output.write(|out| binary::plain(self, out)),
            Format::Galois => output.write(|out| binary::galois(self, out)),
            other => bail!("{other} is read, but not written"),
        }
    }
}
