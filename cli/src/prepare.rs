//! `sssp prepare`: reads a graph, prepares it, and saves it with its names.

use std::io;
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::ValueHint;
use sssp::{Graph, Options};

use crate::destination::Destination;
use crate::input::Input;
use crate::text::{self, counted};
use crate::{Usage, terminal};

/// The command line of `sssp prepare`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sssp prepare roads.gr roads.sssp --routes
  sssp run roads.sssp --pairs trips.csv")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The file to write, whole or not at all; gzipped if its name ends in .gz
    #[arg(value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// Spend longer, to make pairs, paths and tables fastest
    #[arg(long, help_heading = None::<&str>)]
    routes: bool,
    /// As --routes, for weights that will change: a program that opens the file can give it new ones
    #[arg(long, conflicts_with = "routes", help_heading = None::<&str>)]
    topology: bool,
}

/// Reads the graph, prepares it and saves it.
pub fn run(arguments: &Arguments) -> Result<()> {
    let input = &arguments.input;
    let output = Destination::new(Some(&arguments.output), input)?;
    if output.is_terminal() {
        bail!(Usage("a saved graph is binary, and does not go to a terminal".into()));
    }
    let context = input.context()?;
    let options = Options::new().context(&context);
    let (file, _) = input.read(&options)?;
    let prepare = match (arguments.topology, arguments.routes) {
        (true, _) => Graph::prepare_topology,
        (false, true) => Graph::prepare_routes,
        (false, false) => Graph::prepare,
    };
    let (graph, time) =
        terminal::watch("preparing", input.quiet, &options, |it| prepare(&file.graph, it));
    let graph = graph?;
    output.write(|out| {
        sssp::io::save_to(out, &graph, Some(&file.names), &options).map_err(io::Error::other)
    })?;
    if let Some(preparation) = graph.preparation().filter(|_| !input.quiet) {
        terminal::say(&file.reading);
        terminal::say(format_args!("prepared in {}: {preparation}", text::time(time)));
        let vertices = counted(file.names.vertices(), "vertex", "vertices");
        terminal::say(format_args!("{}: {vertices}, saved", output.name()));
    }
    Ok(())
}
