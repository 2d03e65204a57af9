//! Graph files: DIMACS, Matrix Market, METIS, edge lists, CSV, TNTP, GraphML and the binary forms
//! of GAPBS and others, plain or gzipped. `docs/formats.md` describes each.
//!
//! ```
//! use sssp::{Options, io};
//!
//! let text = "from,to,km\nAsh,Elm,2\nElm,Oak,1.5\n";
//! let file = io::read_from(text.as_bytes(), &io::ReadOptions::new(), &Options::new())?;
//! assert_eq!(file.graph.arcs(), 2);
//! assert_eq!(file.names.find("Oak"), Some(2));
//! # Ok::<(), sssp::Error>(())
//! ```

mod build;

use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

pub use sssp_formats::{ArcNames, Format, Name, Names, ReadOptions};
use sssp_formats::{Input, Job, in_file};

use crate::error::Result;
#[doc(hidden)]
pub use crate::saved::Extras;
pub use crate::saved::{save, save_to};
use crate::{Graph, Options, saved};

/// What a file held.
#[derive(Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph. Its vertices count from 0, and the arcs of each keep the file's order. Offsets
    /// are packed `u64`s and targets packed `u32`s; the weights' type follows their values.
    /// A [saved](save) graph has the index base, the weights' type and the preparation that it had.
    pub graph: Graph<'static>,
    /// What the file calls each vertex. It counts them from 0, whatever the index base.
    pub names: Names,
    /// The format that was read.
    pub format: Format,
    /// How the file was read, in words: its compression, encoding, columns and so on.
    pub notes: Vec<String>,
    /// Readings that the file left in doubt, which a person should see.
    pub warnings: Vec<String>,
    /// Which columns and which direction the arcs were given, in one line.
    pub reading: String,
    /// What the file calls each arc, if that was asked for.
    pub arc_names: Option<ArcNames>,
    #[doc(hidden)]
    pub extras: Extras,
}

/// Reads the file at `path`. An error names the file, and the line and text at fault.
pub fn read(path: impl AsRef<Path>, how: &ReadOptions, options: &Options) -> Result<GraphFile> {
    read_source(Source::File(path.as_ref()), how, 0, options)
}

/// Reads a stream, such as standard input, whose format is told from its content alone.
pub fn read_from(
    mut stream: impl Read + Send,
    how: &ReadOptions,
    options: &Options,
) -> Result<GraphFile> {
    read_source(Source::Stream(&mut stream), how, 0, options)
}

/// Reads a list or table, plain or gzipped, with a source and a target in each row, and hands the
/// vertices that `names` gives those to `take(sources, targets)`, some thousands at a time and in
/// order. `Break` ends the call with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
///
/// A header in the usual words, such as `origin` and `destination`, says which columns they are;
/// otherwise they are the first two. Progress is counted against `size`, the stream's bytes.
pub fn read_pairs(
    stream: impl Read + Send,
    size: Option<u64>,
    names: &Names,
    options: &Options,
    take: impl FnMut(&[u64], &[u64]) -> ControlFlow<()>,
) -> Result<()> {
    sssp_formats::read_pairs(stream, size, names, &options.team()?, take)
}

/// Reads a list, plain or gzipped, with a vertex on each line, and returns those that `names` gives
/// them. Of a table it takes the column that is headed `vertex`, `id`, `origin` or the like.
pub fn read_vertices(
    stream: impl Read + Send,
    names: &Names,
    options: &Options,
) -> Result<Vec<u64>> {
    sssp_formats::read_vertices(stream, names, &options.team()?)
}

pub(crate) enum Source<'a> {
    File(&'a Path),
    Stream(&'a mut (dyn Read + Send)),
}

/// The graph counts from `index_base`, and the names from 0.
pub(crate) fn read_source(
    source: Source,
    how: &ReadOptions,
    index_base: u64,
    options: &Options,
) -> Result<GraphFile> {
    let team = &options.team()?;
    let path = if let Source::File(path) = source { Some(path) } else { None };
    let mut job = Job::new(team, how, path);
    let read = || {
        let input = &mut match source {
            Source::File(path) => Input::open(path, &mut job),
            Source::Stream(stream) => Input::new(stream, None, &mut job),
        }?;
        let mut format = job.format(input)?;
        let (graph, names, arc_names, extras) = if format == Format::Saved {
            let base = |had: u64| if how.count_from_zero { 0 } else { had.max(index_base) };
            let (graph, names, extras) = saved::read(team, &mut job, input, base)?;
            if how.max_vertices > 0 {
                job.check_vertices(graph.vertices() as u64, graph.arcs() as u64)?;
            }
            (graph, names, None, extras)
        } else {
            let file = job.read(input, &mut format)?;
            let graph = build::graph(team, file.body, file.vertices, index_base)?;
            (graph, file.names, file.arc_names, Extras::default())
        };
        let (reading, Job { notes, warnings, .. }) = (job.reading.join("; "), job);
        Ok(GraphFile { graph, names, format, notes, warnings, reading, arc_names, extras })
    };
    read().map_err(|error| path.into_iter().fold(error, |error, path| in_file(path, error)))
}
