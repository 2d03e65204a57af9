//! The `sssp` command.

mod arcs;
mod convert;
mod destination;
mod experiment;
mod generate;
mod info;
mod input;
mod manual;
mod prepare;
mod run;
mod terminal;
mod text;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  sssp run roads.gr --source 1        distances from vertex 1
  sssp run trips.csv -s Ash -t Oak    the distance between two named vertices
  sssp info roads.gr.gz               what is in a file, and how it is read
  sssp convert roads.gr roads.wsg     a binary form, which is quicker to read

Exit status: 0, 1 for input that is refused, 2 for a wrong command line.";

/// Single-source shortest paths in graph files.
#[derive(Parser)]
#[command(name = "sssp", version, propagate_version = true, after_help = EXAMPLES)]
#[command(max_term_width = 80)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print the distance of each vertex from a source
    Run(Box<run::Arguments>),
    /// Prepare a graph for many queries, and save it
    Prepare(prepare::Arguments),
    /// Describe a graph, and how its file is read
    Info(info::Arguments),
    /// Write a graph in another format
    Convert(convert::Arguments),
    /// Write a benchmark graph as a .wsg file
    Generate(generate::Arguments),
    /// Run one of the paper's experiments on a graph
    Experiment(experiment::Arguments),
    /// Print a shell's completions
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

/// A wrong command line that only shows once its arguments are taken together.
#[derive(Debug)]
struct Usage(String);

impl std::fmt::Display for Usage {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

fn main() -> ExitCode {
    let mut cli = Cli::command();
    let matches = cli.get_matches_mut();
    let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let outcome = match command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Prepare(arguments) => prepare::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Generate(arguments) => {
            let spinner = terminal::Spinner::new("{msg} {spinner} {elapsed}", arguments.quiet);
            generate::run(&arguments, move |stage| spinner.show(stage, 0))
        }
        Command::Experiment(arguments) => experiment::run(&arguments),
        Command::Completions(arguments) => arguments.run(Cli::command()),
        Command::Man(arguments) => arguments.run(Cli::command()),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if let Some(usage) = error.downcast_ref::<Usage>()
        && let Some(command) = matches.subcommand_name().and_then(|it| cli.find_subcommand_mut(it))
    {
        command.error(clap::error::ErrorKind::ArgumentConflict, usage).exit();
    }
    // A reader that has seen enough, such as `head`, is no failure.
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    terminal::say(format_args!("sssp: {error:#}"));
    ExitCode::FAILURE
}
