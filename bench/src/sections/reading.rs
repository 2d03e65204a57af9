//! Reading text files, against GAPBS.

use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use fastrand::Rng;
use sssp::io::ReadOptions;

use crate::Bench;
use crate::arrays::Arrays;
use crate::generate::Family;
use crate::inputs::Input;
use crate::machine::Peak;
use crate::peers::Kind;
use crate::report::{Report, Row, Title};
use crate::times::{Times, timed};

const READING: Title = Title(
    "Reading text",
    "From a cached file to a validated graph. GAPBS reports parsing and building apart; their sum \
     is the same job as ours. Memory is our peak over the size of the final CSR. The lines of \
     the `.wel` file are shuffled. The `.csv` file has the same arcs between named vertices, \
     which GAPBS cannot read, so its time is that of the `.wel` file.",
);

/// The two sizes are this many powers of two below the headline's.
const SMALLER: [u32; 2] = [7, 3];

#[derive(Clone, Copy)]
enum Text {
    Dimacs,
    EdgeList,
    Named,
}

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let settings = &bench.settings;
    let folder = tempfile::tempdir_in(&settings.work)?;
    for (family, text, extension) in [
        (Family::Road, Text::Dimacs, "gr"),
        (Family::Urand, Text::EdgeList, "wel"),
        (Family::Urand, Text::Named, "csv"),
    ] {
        for by in SMALLER {
            let input = Input::family(settings, family, settings.scale.saturating_sub(by).max(4));
            let graph = Arrays::read(&input.wsg(&settings.work)?)?;
            let name = format!("{}-{}.{extension}", input.name, input.recipe.scale);
            let path = folder.path().join(&name);
            write(&graph, text, &path, &mut Rng::with_seed(settings.seed))?;
            let numbered =
                if let Text::Named = text { path.with_extension("wel") } else { path.clone() };
            report.add(READING, compare(bench, &graph, &path, &numbered, Row::new(&name))?);
        }
    }
    Ok(())
}

fn write(graph: &Arrays, text: Text, path: &Path, rng: &mut Rng) -> Result<()> {
    let row = |tail| graph.row(tail).map(move |arc| (tail, graph.targets[arc], graph.weights[arc]));
    let mut arcs: Vec<_> = (0..graph.vertices() as u32).flat_map(row).collect();
    let mut out = BufWriter::new(std::fs::File::create(path)?);
    match text {
        Text::Dimacs => writeln!(out, "p sp {} {}", graph.vertices(), graph.arcs())?,
        Text::EdgeList | Text::Named => rng.shuffle(&mut arcs),
    }
    for (tail, head, weight) in arcs {
        match text {
            Text::Dimacs => writeln!(out, "a {} {} {weight}", tail + 1, head + 1)?,
            Text::EdgeList => writeln!(out, "{tail} {head} {weight}")?,
            Text::Named => writeln!(out, "v{tail},v{head},{weight}")?,
        }
    }
    Ok(out.flush()?)
}

fn compare(bench: &Bench, graph: &Arrays, path: &Path, numbered: &Path, row: Row) -> Result<Row> {
    let gapbs = bench.peers.iter().find(|peer| peer.kind == Kind::Gapbs);
    let [mut ours, mut parsing, mut whole] = <[Times; 3]>::default();
    let mut peak_bytes = 0f64;
    for _ in 0..bench.settings.rounds {
        let (seconds, bytes) = read(graph, path, bench.settings.threads)?;
        ours.push(seconds);
        peak_bytes = peak_bytes.max(bytes);
        if let Some(gapbs) = gapbs {
            let (parse, build) = gapbs.reading_times(&bench.settings, numbered)?;
            parsing.push(parse);
            whole.push(parse + build);
        }
    }
    let row = row
        .number("Megabytes", path.metadata()?.len() as f64 / 1e6)
        .with("sssp", &ours)
        .number("Nanoseconds an arc", 1e9 * ours.median() / graph.arcs() as f64)
        .ratio("Memory", peak_bytes / graph.bytes() as f64);
    Ok(match gapbs {
        None => row,
        Some(_) => row
            .with("GAPBS", &whole)
            .ratio("Speed-up", whole.median() / ours.median())
            .ratio("Over its parsing alone", parsing.median() / ours.median()),
    })
}

/// The seconds and the peak bytes of one read.
fn read(graph: &Arrays, path: &Path, threads: u32) -> Result<(f64, f64)> {
    let context = sssp::Context::new(threads as usize)?;
    let (options, peak) = (sssp::Options::new().context(&context), Peak::start()?);
    let (file, seconds) = timed(|| sssp::io::read(path, &ReadOptions::new(), &options));
    let (file, bytes) = (file?, peak.bytes()?);

    let total = |weights: &[u32]| weights.iter().map(|&weight| u64::from(weight)).sum::<u64>();
    let weights = file.graph.csr().weights.and_then(|weights| weights.as_slice());
    let same =
        file.graph.arcs() == graph.arcs() && weights.map(total) == Some(total(&graph.weights));
    ensure!(same && file.graph.is_symmetric(), "{} was misread", path.display());
    Ok((seconds, bytes))
}
