//! `sssp info`: what a graph is like, and how its file was read.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::Result;
use indicatif::HumanBytes;
use serde_json::{Value, json};
use sssp::Options;
use sssp::io::GraphFile;

use crate::arcs::{Arcs, Census};
use crate::input::{Input, describe_names, zones};
use crate::text::{self, Count, counted};

/// The command line of `sssp info`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  sssp info roads.gr.gz
  sssp info trips.csv --weight-column minutes
  sssp info web.mtx --stats | jq .arcs")]
pub struct Arguments {
    /// Print the description as JSON
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    input: Input,
}

/// Reads the graph and describes it.
pub fn run(arguments: &Arguments) -> Result<()> {
    let context = arguments.input.context()?;
    // The file is described as it is, with one vertex for a zone.
    let mut how = arguments.input.how();
    how.through_zones = true;
    let (file, time) = arguments.input.read_as(how, &Options::new().context(&context))?;
    let arcs = Arcs::of(&file.graph);
    let degrees = || (0..arcs.vertices()).map(|vertex| arcs.row(vertex).len());
    let description = Description {
        census: arcs.census()?,
        degrees: (degrees().min().unwrap_or(0), degrees().max().unwrap_or(0)),
        mean_degree: arcs.targets.len() as f64 / arcs.vertices().max(1) as f64,
        name: arguments.input.name(),
        file: &file,
        arcs,
        time,
    };
    let mut out = io::stdout().lock();
    if arguments.stats {
        return Ok(writeln!(out, "{:#}", description.json())?);
    }
    Ok(description.lines().iter().try_for_each(|(key, value)| writeln!(out, "{key:<11}{value}"))?)
}

/// What every JSON report says of the file.
pub fn file_json(name: &str, file: &GraphFile, time: Duration) -> Value {
    json!({
        "file": name,
        "format": file.format.to_string(),
        "reading": file.reading,
        "vertices": file.names.vertices(),
        "arcs": file.graph.arcs() - zones(file),
        "symmetric": file.graph.is_symmetric(),
        "read_seconds": time.as_secs_f64(),
        "warnings": file.warnings,
    })
}

struct Description<'a> {
    name: String,
    file: &'a GraphFile,
    time: Duration,
    arcs: Arcs<'a>,
    census: Census,
    degrees: (usize, usize),
    mean_degree: f64,
}

impl Description<'_> {
    fn weight_type(&self) -> Option<String> {
        self.arcs.weighted().then(|| self.file.graph.weight_type().to_string().to_lowercase())
    }

    fn lines(&self) -> Vec<(&'static str, String)> {
        let (graph, census) = (&self.file.graph, &self.census);
        let (vertices, arcs) = (self.file.names.vertices(), graph.arcs() - zones(self.file));
        let names = describe_names(&self.file.names, vertices as u64);
        let loops = counted(census.loops, "loop", "loops");
        let (least, most) = (Count(self.degrees.0), Count(self.degrees.1));
        let weights = match self.weight_type().zip(census.weights) {
            Some((ty, (least, greatest))) => {
                let (negative, zero) = (Count(census.negative), Count(census.zero));
                format!("{least} to {greatest}, as {ty} ({negative} negative, {zero} zero)")
            }
            None => "none: each arc weighs 1".into(),
        };
        let (time, size) = (text::time(self.time), HumanBytes(self.arcs.bytes() as u64));
        let mut lines = vec![
            ("file", self.name.clone()),
            ("format", self.file.format.to_string()),
            (
                "vertices",
                format!("{}, {names} ({} isolated)", Count(vertices), Count(census.isolated)),
            ),
            ("arcs", format!("{} ({loops}, {} parallel)", Count(arcs), Count(census.parallel))),
            ("symmetric", if graph.is_symmetric() { "yes" } else { "no" }.into()),
            ("degrees", format!("{least} to {most} arcs out, {:.2} on average", self.mean_degree)),
            ("weights", weights),
            ("read", format!("in {time}, into {size}")),
        ];
        lines.extend(self.file.notes.iter().map(|note| ("", note.clone())));
        lines
    }

    fn json(&self) -> Value {
        let (mut report, census) = (file_json(&self.name, self.file, self.time), &self.census);
        report["notes"] = json!(self.file.notes);
        report["csr_bytes"] = json!(self.arcs.bytes());
        report["isolated_vertices"] = json!(census.isolated);
        report["loops"] = json!(census.loops);
        report["parallel_arcs"] = json!(census.parallel);
        report["degrees"] =
            json!({"min": self.degrees.0, "max": self.degrees.1, "mean": self.mean_degree});
        report["weights"] = json!({
            "type": self.weight_type(),
            "min": census.weights.map(|range| range.0.json()),
            "max": census.weights.map(|range| range.1.json()),
            "negative": census.negative,
            "zero": census.zero,
        });
        report
    }
}
