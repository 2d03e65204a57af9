//! The file readers of `sssp`: bytes in, plain arrays and names out. They know nothing of searches.
//! Only what `sssp::io` exports from here is a stable interface.
//!
//! The text formats that name their vertices only turn bytes into records, and `records` makes
//! the arcs. Those whose header counts the vertices leave nothing to choose, and fill arrays.
//!
//! Text is cut into blocks of whole lines, which are parsed in parallel and joined in order, so
//! neither the graph nor the fault that is reported depends on the threads. Arrays grow with what
//! has been read, never with what a header promises.

#![forbid(unsafe_code)]

mod adjacency;
mod arrays;
mod binary;
mod blocks;
mod detect;
mod dictionary;
mod dimacs;
mod foreign;
mod format;
mod graphml;
mod host;
mod input;
mod matrix_market;
mod metis;
mod names;
mod neighbours;
mod options;
mod prelude;
mod records;
mod scan;
mod source;
mod table;
mod texts;
mod tntp;
mod triples;
mod weights;

use std::path::Path;

pub use arrays::{Arcs, Body, Csr};
pub use detect::{SAVED_MARK, is_saved};
pub use format::Format;
pub use host::Host;
pub use input::Input;
pub use names::{ArcNames, Name, Names, Spelling, StoredNames};
pub use options::ReadOptions;
pub use scan::quoted;
use sssp_base::error::{Error, ErrorKind, Result, fail};
use sssp_base::number::MAX_VERTICES;
use sssp_base::{error, memory, number, prefetch};
pub use table::{read_pairs, read_vertices};
pub use weights::Weights;

/// Unless the caller sets a limit, any file may declare this many vertices...
const FREE_VERTICES: u64 = 1 << 26;
/// ...and a larger one this many for each arc that it holds.
const VERTICES_PER_ARC: u64 = 16;

/// The graph of a file.
pub struct Arrays {
    /// Its arcs.
    pub body: Body,
    /// The number of vertices, the origins of zones included.
    pub vertices: usize,
    /// What the file calls each vertex.
    pub names: Names,
    /// What it calls each arc, if that was asked for.
    pub arc_names: Option<ArcNames>,
}

/// The same failure, said to lie in a file.
pub fn in_file(path: &Path, error: Error) -> Error {
    error.reworded(|error| format!("{}: {error}", scan::printable(&path.to_string_lossy())))
}

/// One read: what was asked, and what there is to tell.
pub struct Job<'a> {
    host: &'a dyn Host,
    how: &'a ReadOptions,
    path: Option<&'a Path>,
    /// How the file was read, in words.
    pub notes: Vec<String>,
    /// Readings that the file left in doubt.
    pub warnings: Vec<String>,
    /// The notes that say what the arcs are made of.
    pub reading: Vec<String>,
    /// Which ways entries go, if the file's data says so.
    direction: Option<String>,
    /// What parts cells, or 0; and whether cells are quoted, so that one in a name is meant.
    separator: u8,
    quotes: bool,
}

/// What the reader of a format hands back.
struct Content {
    body: Body,
    names: Names,
    /// Whether the format says that each entry stands for an arc each way.
    undirected: bool,
}

impl Content {
    fn of(body: Body, names: Names) -> Self {
        Self { body, names, undirected: false }
    }
}

impl<'a> Job<'a> {
    /// A `path` only suggests a format.
    pub fn new(host: &'a dyn Host, how: &'a ReadOptions, path: Option<&'a Path>) -> Self {
        let (notes, warnings, reading, direction, separator, quotes) = Default::default();
        Self { host, how, path, notes, warnings, reading, direction, separator, quotes }
    }

    /// Checks the options, and tells which format the input has.
    pub fn format(&mut self, input: &mut Input) -> Result<Format> {
        self.how.check()?;
        for _ in 0..self.how.skip_lines {
            let Some(_) = input.line_after(|_| false)? else { break };
        }
        let format = match self.how.format {
            Some(format) => format,
            None => detect::format(self, input)?,
        };
        // Only once a table is split can it be told from a matrix.
        if !matches!(format, Format::EdgeList | Format::Csv | Format::Tsv) {
            self.how.check_for(format)?;
        }
        Ok(format)
    }

    /// Reads any format but a saved graph. It may turn out to be a relative of `format`.
    pub fn read(&mut self, input: &mut Input, format: &mut Format) -> Result<Arrays> {
        let job = &mut *self;
        let content = match *format {
            Format::Saved => fail!(Internal, "a saved graph holds more than arrays"),
            Format::Dimacs => dimacs::read(job, input),
            Format::MatrixMarket => matrix_market::read(job, input),
            Format::Metis => metis::read(job, input),
            Format::Adjacency => adjacency::read(job, input),
            Format::Sg | Format::Wsg => binary::read_gapbs(job, input, format),
            Format::Binary => binary::read_plain(job, input),
            Format::Galois => binary::read_galois(job, input),
            Format::Tntp => tntp::read(job, input),
            Format::GraphMl => graphml::read(job, input),
            Format::AdjacencyList => neighbours::read(job, input),
            Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix => {
                table::read(job, input, format)
            }
        };
        // A line may be at fault only because of what was assumed, so its refusal names that too.
        match content {
            Err(cause) if cause.kind() == ErrorKind::Format && !self.warnings.is_empty() => {
                fail!(Format, "{cause}. Also, {}", self.warnings.join(". Also, "))
            }
            content => self.finish(content?),
        }
    }

    fn finish(&mut self, content: Content) -> Result<Arrays> {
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
            body = body.both_ways(self.host)?;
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
        Ok(Arrays { body, vertices, names, arc_names })
    }

    /// Notes something that every summary should say.
    pub fn tell(&mut self, note: String) {
        self.reading.push(note.clone());
        self.notes.push(note);
    }

    /// Tells of a `sign` that entries go both ways, unless the caller has said whether they do.
    fn doubt_direction(&mut self, sign: &str) {
        if !self.how.undirected && self.how.direction_column.is_none() {
            self.warnings.push(format!(
                "{sign}, but each entry was read as one arc; --undirected reads it both ways, and \
                 --direction-column none confirms one"
            ));
        }
    }

    /// The format that the file's name suggests.
    fn named_format(&self) -> Option<Format> {
        self.path.and_then(Format::from_path)
    }

    /// Refuses a count of vertices beyond the limit for a file of so many arcs.
    pub fn check_vertices(&self, vertices: u64, arcs: u64) -> Result<()> {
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
