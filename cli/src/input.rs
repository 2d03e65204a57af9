//! The graph file that a subcommand reads, and the flags that say how.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, Result, anyhow, ensure};
use clap::ValueHint;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use same_file::Handle;
use sssp::io::{Format, GraphFile, Names, ReadOptions};
use sssp::{Context, Options, Type};

use crate::terminal;
use crate::text::{self, Shown, inert};

const READING: &str = "Reading the file";
const TABLES: &str = "Reading edge lists, CSV and TSV";
const OTHERS: &str = "Reading other formats";
const LIMITS: &str = "Limits";

/// Each format's name, and the extensions that may be given for it.
const FORMATS: [(&str, &[&str]); 16] = [
    ("dimacs", &["gr"]),
    ("matrix-market", &["mtx"]),
    ("metis", &["graph"]),
    ("edge-list", &["el", "wel", "edgelist"]),
    ("csv", &[]),
    ("tsv", &[]),
    ("adjacency", &["adj"]),
    ("sg", &[]),
    ("wsg", &[]),
    ("bin", &[]),
    ("galois", &[]),
    ("tntp", &[]),
    ("graphml", &[]),
    ("matrix", &[]),
    ("adjacency-list", &["adjlist"]),
    ("saved", &["sssp"]),
];

/// Parses the name of a format, and lists the names in help and completions.
pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = FORMATS.map(|(name, aliases)| PossibleValue::new(name).aliases(aliases));
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

/// Parses one of two words, of which the first is true.
pub fn either(words: [&'static str; 2]) -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(words).map(move |word| word == words[0])
}

/// Parses a number of bytes, perhaps with `K`, `M`, `G` or `T` for a power of 1024.
pub fn bytes(text: &str) -> Result<u64, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = text[digits.len()..].to_ascii_uppercase();
    let unit = unit.trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == unit);
    let size = digits.parse::<u64>().ok().zip(power);
    let size = size.and_then(|(count, power)| count.checked_mul(1 << (10 * power)));
    size.filter(|&size| size > 0).ok_or_else(|| "give a size such as 4096, 64M or 2G".into())
}

fn mark(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "point" => Ok('.'),
        _ => text.parse().map_err(|_| "give one character, or its name".into()),
    }
}

fn decimal_mark(text: &str) -> Result<char, &'static str> {
    mark(text).ok().filter(|mark| ".,".contains(*mark)).ok_or("give point or comma")
}

fn weight_type() -> impl TypedValueParser<Value = Type> {
    PossibleValuesParser::new(["i32", "u32", "f32"]).map(|name| match &*name.to_lowercase() {
        "i32" => Type::I32,
        "u32" => Type::U32,
        _ => Type::F32,
    })
}

fn missing_weight(text: &str) -> Result<String, &'static str> {
    let number = text.parse::<f64>().is_ok_and(|weight| weight > f64::NEG_INFINITY);
    (number || text == "drop").then(|| text.into()).ok_or("give a number, or drop")
}

fn no_arc(text: &str) -> Result<String, &'static str> {
    let is_known =
        ["negative", "none"].contains(&text) || text.parse().is_ok_and(|it: f64| it > 0.0);
    is_known.then(|| text.into()).ok_or("give negative, none or a number above 0")
}

/// A graph file, how to read it, and the threads to work on.
#[derive(clap::Args)]
pub struct Input {
    /// The graph, plain or gzipped; - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Threads to use [default: SSSP_NUM_THREADS, OMP_NUM_THREADS, or one for each CPU]
    #[arg(short = 'j', long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=4096))]
    threads: Option<u16>,
    /// Show no summary and no progress; warnings and errors still appear
    #[arg(short, long)]
    pub quiet: bool,

    /// The file's format [default: told from its content and name]
    #[arg(long, help_heading = READING, ignore_case = true, value_parser = format_parser())]
    format: Option<Format>,
    /// Take each entry for an arc each way
    #[arg(short, long, help_heading = READING)]
    undirected: bool,
    /// Let every arc weigh 1
    #[arg(long, help_heading = READING)]
    unweighted: bool,
    /// The text's encoding, such as windows-1251 or shift_jis
    #[arg(long, help_heading = READING, value_name = "NAME")]
    encoding: Option<String>,

    /// The column that arcs come from, by name or by number from 1
    #[arg(long, help_heading = TABLES, value_name = "COLUMN")]
    source_column: Option<String>,
    /// The column that arcs go to
    #[arg(long, help_heading = TABLES, value_name = "COLUMN")]
    target_column: Option<String>,
    /// The column of the weights; in TNTP, GraphML and NetworkX, the attribute
    #[arg(long, help_heading = TABLES, value_name = "COLUMN", conflicts_with = "unweighted")]
    weight_column: Option<String>,
    /// The column that says which rows go both ways, or none for one arc a row
    #[arg(long, help_heading = TABLES, value_name = "COLUMN")]
    direction_column: Option<String>,
    /// The column of the weights from target to source, as pgRouting's reverse_cost
    #[arg(long, help_heading = TABLES, value_name = "COLUMN", conflicts_with = "unweighted")]
    reverse_weight_column: Option<String>,
    /// The weight of an arc that has none, or drop to leave such arcs out
    #[arg(long, help_heading = TABLES, value_name = "W", allow_negative_numbers = true, value_parser = missing_weight)]
    missing_weight: Option<String>,
    /// The weights that mark an arc as none: negative, a number (that and more), or none
    #[arg(long, help_heading = TABLES, value_name = "W", value_parser = no_arc)]
    no_arc: Option<String>,
    /// What divides columns: a character, tab, or space for any run of spaces and tabs
    #[arg(long, help_heading = TABLES, value_name = "MARK", value_parser = mark)]
    separator: Option<char>,
    /// The weights' decimal mark: point or comma
    #[arg(long, help_heading = TABLES, value_name = "MARK", value_parser = decimal_mark)]
    decimal: Option<char>,
    /// Whether the first row names the columns
    #[arg(long, help_heading = TABLES, value_name = "ANSWER", value_parser = either(["yes", "no"]))]
    header: Option<bool>,
    /// What vertices are; as numbers, 7, 07 and 7.0 are one
    #[arg(long, help_heading = TABLES, value_name = "KIND", value_parser = either(["numbers", "text"]))]
    names: Option<bool>,
    /// Pass over this many lines at the top
    #[arg(long, help_heading = TABLES, value_name = "N")]
    skip_lines: Option<u64>,

    /// What the zeros off a dense matrix's diagonal are
    #[arg(long, help_heading = OTHERS, value_name = "KIND", value_parser = either(["arcs", "gaps"]))]
    zeros: Option<bool>,
    /// What the four bytes of a weight are in a .wsg or Galois file
    #[arg(long, help_heading = OTHERS, value_name = "TYPE", ignore_case = true, value_parser = weight_type())]
    weight_type: Option<Type>,
    /// Let paths pass through the zones of a TNTP network
    #[arg(long, help_heading = OTHERS)]
    through_zones: bool,
    /// Name GraphML's nodes by this attribute, such as igraph's name, and not by their ids
    #[arg(long, help_heading = OTHERS, value_name = "KEY")]
    vertex_key: Option<String>,

    /// The longest line [default: 64M]
    #[arg(long, help_heading = LIMITS, value_name = "SIZE", value_parser = bytes)]
    max_line_bytes: Option<u64>,
    /// The most that gzip may expand to [default: 128M, plus 100 times its own size]
    #[arg(long, help_heading = LIMITS, value_name = "SIZE", value_parser = bytes)]
    max_decompressed_bytes: Option<u64>,
    /// The most vertices [default: 2^26, or 16 for each arc if that is more]
    #[arg(long, help_heading = LIMITS, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_vertices: Option<u64>,
}

impl Input {
    /// Whether the graph comes from standard input.
    pub fn is_stdin(&self) -> bool {
        self.file == Path::new("-")
    }

    /// The file's name, for a message.
    pub fn name(&self) -> String {
        match self.is_stdin() {
            true => "standard input".into(),
            false => inert(&self.file.to_string_lossy()).into(),
        }
    }

    /// Whether the regular file `path` is read: as the graph, or as the vertices of LDBC's edges.
    pub fn includes(&self, path: &Path) -> bool {
        if self.is_stdin() {
            return Handle::stdin()
                .is_ok_and(|it| Handle::from_path(path).is_ok_and(|to| it == to));
        }
        let has =
            |path: &Path, end| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(end));
        let plain =
            if has(&self.file, "gz") { self.file.with_extension("") } else { self.file.clone() };
        let beside = ["v", "V", "v.gz", "V.GZ"].map(|end| plain.with_extension(end));
        let mut read = beside.iter().filter(|_| has(&plain, "e")).chain([&self.file]);
        // Opening a named pipe to compare it would wait for a writer.
        read.any(|it| it.is_file() && same_file::is_same_file(it, path).unwrap_or(false))
    }

    /// The threads that `--threads` asks for.
    pub fn context(&self) -> Result<Context> {
        Ok(Context::new(self.threads.unwrap_or(0).into())?)
    }

    /// Reads the graph, shows its warnings, and says how long it took.
    pub fn read(&self, options: &Options) -> Result<(GraphFile, Duration)> {
        self.read_as(self.how(), options)
    }

    /// As [`Self::read`], for a subcommand that adds to what the flags ask.
    pub fn read_as(&self, how: ReadOptions, options: &Options) -> Result<(GraphFile, Duration)> {
        let (file, time) =
            terminal::watch("reading", self.quiet, options, |options| match self.is_stdin() {
                true => sssp::io::read_from(io::stdin(), &how, options).context(self.name()),
                false => Ok(sssp::io::read(&self.file, &how, options)?),
            });
        let file = file?;
        ensure!(
            !self.through_zones || zones(&file) == 0,
            "{}: it was saved with its zones; give --through-zones to `sssp prepare`",
            self.name()
        );
        file.warnings.iter().for_each(|it| terminal::warn(format_args!("{}: {it}", self.name())));
        Ok((file, time))
    }

    /// What the flags ask.
    pub fn how(&self) -> ReadOptions {
        let mut how = ReadOptions::new();
        how.count_from_zero = true;
        how.format = self.format;
        how.undirected = self.undirected;
        how.unweighted = self.unweighted;
        how.encoding.clone_from(&self.encoding);
        how.source_column.clone_from(&self.source_column);
        how.target_column.clone_from(&self.target_column);
        how.weight_column.clone_from(&self.weight_column);
        how.direction_column.clone_from(&self.direction_column);
        how.reverse_weight_column.clone_from(&self.reverse_weight_column);
        how.missing_weight.clone_from(&self.missing_weight);
        how.no_arc.clone_from(&self.no_arc);
        how.zero_arcs = self.zeros;
        how.weight_type = self.weight_type;
        how.through_zones = self.through_zones;
        how.vertex_key.clone_from(&self.vertex_key);
        how.separator = self.separator;
        how.decimal = self.decimal;
        how.header = self.header;
        how.numeric_names = self.names;
        how.skip_lines = self.skip_lines.unwrap_or(0);
        how.max_line_bytes = self.max_line_bytes.unwrap_or(0);
        how.max_decompressed_bytes = self.max_decompressed_bytes.unwrap_or(0);
        how.max_vertices = self.max_vertices.unwrap_or(0);
        how
    }

    /// The vertex that the file calls `name`.
    pub fn vertex(&self, file: &GraphFile, name: &str) -> Result<u64> {
        file.names.find(name).ok_or_else(|| {
            let (names, vertices) = (&file.names, file.names.vertices() as u64);
            let alike = |&vertex: &u64| match text::name(names, vertex) {
                sssp::io::Name::Text(text) => text.eq_ignore_ascii_case(name),
                _ => false,
            };
            let hint = match (0..vertices).find(alike) {
                Some(vertex) => format!("did you mean `{}`?", Shown(text::name(names, vertex))),
                None => format!("its vertices are {}", describe_names(names, vertices)),
            };
            let key = file.notes.iter().find(|note| note.contains("--vertex-key"));
            let hint = key.into_iter().fold(hint, |hint, key| hint + "; " + key);
            anyhow!("{} has no vertex `{}`; {hint}", self.name(), inert(name))
        })
    }
}

/// The zones of a TNTP network that no path may pass. Each adds a vertex and an arc to the graph.
pub fn zones(file: &GraphFile) -> usize {
    file.graph.vertices() - file.names.vertices()
}

/// The number of the first vertex, if the names are numbers with no gap.
pub fn first_number(names: &Names, vertices: u64) -> Option<u64> {
    use sssp::io::Name::Number;
    match (names.name(0), names.name(vertices.saturating_sub(1))) {
        (Some(Number(first)), Some(Number(last))) => {
            (last - first + 1 == vertices).then_some(first)
        }
        _ => (vertices == 0).then_some(0),
    }
}

/// What a file's vertices are called, in a few words.
pub fn describe_names(names: &Names, vertices: u64) -> String {
    let shown = |vertex| Shown(text::name(names, vertex));
    match names.name(0) {
        None => "none".into(),
        Some(sssp::io::Name::Number(_)) => {
            let gaps = if first_number(names, vertices).is_some() { "" } else { ", with gaps" };
            format!("numbered {} to {}{gaps}", shown(0), shown(vertices - 1))
        }
        Some(_) => {
            let short = |vertex| format!("`{:.40}`", shown(vertex).to_string());
            let first: Vec<_> = (0..vertices.min(3)).map(short).collect();
            format!("named {}{}", first.join(", "), if vertices > 3 { ", ..." } else { "" })
        }
    }
}
