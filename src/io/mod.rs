//! Graph files: DIMACS, Matrix Market, METIS, edge lists, CSV, TNTP, GraphML and the binary forms
//! of GAPBS and others, plain or gzipped. `docs/formats.md` describes each.
//!
//! Text is cut into blocks of whole lines, which are parsed in parallel and joined in order, so
//! neither the graph nor the fault that is reported depends on the threads. Arrays grow with what
//! has been read, never with what a header promises.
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

mod adjacency;
mod binary;
mod blocks;
mod build;
mod detect;
mod dictionary;
mod dimacs;
mod ends;
mod foreign;
mod format;
mod graphml;
mod input;
mod matrix_market;
mod metis;
mod names;
mod neighbours;
mod options;
mod saved;
mod scan;
mod source;
mod spelled;
mod table;
mod texts;
mod tntp;
mod triples;
mod twins;
mod weights;

use std::io::Read;
use std::path::Path;

pub use format::Format;
pub use names::{ArcNames, Name, Names};
pub use options::ReadOptions;
pub use saved::{save, save_to};
pub use table::read_pairs;

use crate::context::Team;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::graph::MAX_VERTICES;
use crate::{Graph, Options};
use build::{Arcs, Body};
use input::Input;

/// Unless the caller sets a limit, any file may declare this many vertices...
const FREE_VERTICES: u64 = 1 << 26;
/// ...and a larger one this many for each arc that it holds.
const VERTICES_PER_ARC: u64 = 16;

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
}

/// Reads the file at `path`. An error names the file, and the line and text at fault.
pub fn read(path: impl AsRef<Path>, how: &ReadOptions, options: &Options) -> Result<GraphFile> {
    let path = path.as_ref();
    let mut job = Job::new(options.team()?, how, Some(path));
    let file = Input::open(path, &mut job).and_then(|input| job.read(input));
    file.map_err(|error| in_file(path, error))
}

/// Reads a stream, such as standard input, whose format is told from its content alone.
pub fn read_from(
    stream: impl Read + Send,
    how: &ReadOptions,
    options: &Options,
) -> Result<GraphFile> {
    let mut job = Job::new(options.team()?, how, None);
    let input = Input::new(stream, None, &mut job)?;
    job.read(input)
}

fn in_file(path: &Path, error: Error) -> Error {
    match error.kind() {
        ErrorKind::Memory | ErrorKind::Cancelled => error,
        kind => Error::new(kind, format!("{}: {error}", scan::printable(&path.to_string_lossy()))),
    }
}

/// One read: what was asked, and what there is to tell.
struct Job<'a> {
    team: Team<'a>,
    how: &'a ReadOptions,
    path: Option<&'a Path>,
    notes: Vec<String>,
    warnings: Vec<String>,
    /// The notes that say what the arcs are made of.
    reading: Vec<String>,
    /// Which ways entries go, if the file's data says so.
    direction: Option<String>,
}

/// What the reader of a format hands back.
struct Content {
    body: Body,
    names: Names,
    /// Whether the format says that each entry stands for an arc each way.
    undirected: bool,
}

impl From<(Arcs, Names)> for Content {
    fn from((arcs, names): (Arcs, Names)) -> Self {
        Self { body: Body::Arcs(arcs), names, undirected: false }
    }
}

impl<'a> Job<'a> {
    fn new(team: Team<'a>, how: &'a ReadOptions, path: Option<&'a Path>) -> Self {
        let (notes, warnings, reading, direction) = Default::default();
        Self { team, how, path, notes, warnings, reading, direction }
    }

    fn read(mut self, mut input: Input) -> Result<GraphFile> {
        self.how.check()?;
        for _ in 0..self.how.skip_lines {
            let Some(_) = input.line_after(|_| false)? else { break };
        }
        let mut format = match self.how.format {
            Some(format) => format,
            None => detect::format(&self, &mut input)?,
        };
        // Only once a table is split can it be told from a matrix.
        if !matches!(format, Format::EdgeList | Format::Csv | Format::Tsv) {
            self.how.check_for(format)?;
        }
        let (job, input) = (&mut self, &mut input);
        let content = match format {
            Format::Saved => {
                let (graph, names) = saved::read(job, input)?;
                return Ok(self.into_file(graph, (names, None), format));
            }
            Format::Dimacs => dimacs::read(job, input),
            Format::MatrixMarket => matrix_market::read(job, input),
            Format::Metis => metis::read(job, input),
            Format::Adjacency => adjacency::read(job, input),
            Format::Sg | Format::Wsg => binary::read_gapbs(job, input, &mut format),
            Format::Binary => binary::read_plain(job, input),
            Format::Galois => binary::read_galois(job, input),
            Format::Tntp => tntp::read(job, input),
            Format::GraphMl => graphml::read(job, input),
            Format::AdjacencyList => neighbours::read(job, input),
            Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix => {
                table::read(job, input, &mut format)
            }
        };
        self.build(content?, format)
    }

    fn build(mut self, content: Content, format: Format) -> Result<GraphFile> {
        let (Content { mut body, names, undirected }, how) = (content, self.how);
        let vertices = names.vertices() + names.zones;
        self.check_vertices(vertices as u64, body.arcs() as u64)?;
        if how.unweighted {
            body.drop_weights();
        }
        let direction = self.direction.take();
        let one_way = direction.is_none().then(|| "each entry is one arc, one way".into());
        direction.into_iter().for_each(|direction| self.tell(direction));
        if undirected || how.undirected {
            self.tell("undirected: each entry is an arc each way".into());
            body = body.both_ways(&self.team)?;
        } else {
            self.reading.extend(one_way);
        }
        let mut arc_names = None;
        if let Body::Arcs(arcs) = &mut body {
            if names.zones > 0 {
                tntp::split_zones(arcs, &names)?;
            }
            arc_names = how.names_arcs().then(|| arcs.take_names(vertices)).transpose()?;
        }
        let graph = body.into_graph(&self.team, vertices, how.index_base)?;
        Ok(self.into_file(graph, (names, arc_names), format))
    }

    fn into_file(
        self,
        graph: Graph<'static>,
        (names, arc_names): (Names, Option<ArcNames>),
        format: Format,
    ) -> GraphFile {
        let (reading, Self { notes, warnings, .. }) = (self.reading.join("; "), self);
        GraphFile { graph, names, format, notes, warnings, reading, arc_names }
    }

    /// Notes something that every summary should say.
    fn tell(&mut self, note: String) {
        self.reading.push(note.clone());
        self.notes.push(note);
    }

    /// The format that the file's name suggests.
    fn named_format(&self) -> Option<Format> {
        self.path.and_then(Format::from_path)
    }

    /// Refuses a count of vertices beyond the limit for a file of so many arcs.
    fn check_vertices(&self, vertices: u64, arcs: u64) -> Result<()> {
        if vertices > MAX_VERTICES {
            fail!(Limit, "there are {vertices} vertices, and the most is {MAX_VERTICES}");
        }
        let limit = match self.how.max_vertices {
            0 => FREE_VERTICES.max(arcs.saturating_mul(VERTICES_PER_ARC)),
            given => given,
        };
        if vertices > limit {
            fail!(
                Limit,
                "there are {vertices} vertices for {arcs} arcs, and the limit is {limit}; \
                 raise it with --max-vertices"
            );
        }
        Ok(())
    }
}
