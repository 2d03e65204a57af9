//! The sources, targets and pairs that the command line gives, by themselves or in files.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use sssp::Options;
use sssp::io::GraphFile;

use crate::Usage;
use crate::destination::Destination;
use crate::input::Input;
use crate::text::inert;

/// The name of a list, for a message.
pub(super) fn name(path: &Path) -> String {
    inert(&path.to_string_lossy()).into()
}

/// Refuses lists that cannot be read, or would be written over, before the graph is read. Each
/// comes with what it is a list of.
pub(super) fn check(
    lists: &[(&str, Option<&Path>)],
    input: &Input,
    outputs: &[&Destination],
) -> Result<()> {
    let mut piped = input.is_stdin().then_some("graph");
    for (what, path) in lists.iter().filter_map(|it| Some((it.0, it.1?))) {
        if path == Path::new("-") {
            if let Some(first) = piped.replace(what) {
                return Err(
                    Usage(format!("the {first} and the {what} cannot both be piped in")).into()
                );
            }
            continue;
        }
        // Opening a named pipe to compare it would wait for a writer.
        let is_file = path.metadata().with_context(|| name(path))?.is_file();
        for output in outputs.iter().filter_map(|it| it.path()).filter(|it| is_file && it.is_file())
        {
            let is_same = same_file::is_same_file(output, path).unwrap_or(false);
            ensure!(!is_same, "{} is the list of {what}, and is never written over", name(path));
        }
    }
    Ok(())
}

/// The vertices of these `names` and then those of the `list`, each once.
pub(super) fn vertices(
    input: &Input,
    file: &GraphFile,
    names: &[String],
    list: Option<&Path>,
    options: &Options,
) -> Result<Vec<u64>> {
    let mut vertices = names.iter().map(|it| input.vertex(file, it)).collect::<Result<Vec<_>>>()?;
    if let Some(path) = list {
        let (stream, _) = open(path).with_context(|| name(path))?;
        vertices.extend(
            sssp::io::read_vertices(stream, &file.names, options).with_context(|| name(path))?,
        );
        ensure!(!vertices.is_empty(), "{} lists no vertex", name(path));
    }
    let mut seen = HashSet::new();
    vertices.retain(|&vertex| seen.insert(vertex));
    Ok(vertices)
}

/// The file, or with `-` standard input, and its size if that is known.
pub(super) fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), None));
    }
    let file = File::open(path)?;
    let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
    Ok((Box::new(file), size))
}
