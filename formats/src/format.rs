//! The formats, and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::prelude::*;

/// A file format. It is displayed and parsed as the name given here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `dimacs`: the shortest-path challenge's `.gr`.
    Dimacs,
    /// `matrix-market`
    MatrixMarket,
    /// `metis`
    Metis,
    /// `edge-list`: an arc a line, as SNAP, KONECT and LDBC publish them.
    EdgeList,
    /// `csv`: a table with commas, semicolons or bars between its columns.
    Csv,
    /// `tsv`: a table with tabs between its columns.
    Tsv,
    /// `adjacency`: the text of Ligra and PBBS.
    Adjacency,
    /// `sg`: GAPBS's binary form, without weights.
    Sg,
    /// `wsg`: GAPBS's binary form, with weights.
    Wsg,
    /// `bin`: Parallel-SSSP's binary form, which has no weights.
    Binary,
    /// `galois`: Galois's binary `.gr`, version 1.
    Galois,
    /// `tntp`: a network file of Transportation Networks for Research.
    Tntp,
    /// `graphml`
    GraphMl,
    /// `matrix`: a table with a row and a column for each vertex.
    Matrix,
    /// `adjacency-list`: a vertex and its neighbours on each line.
    AdjacencyList,
    /// `saved`: what `save` writes.
    Saved,
}

/// Each format's name, then the extensions that suggest it.
const FORMATS: [(Format, &str, &[&str]); 16] = [
    (Format::Dimacs, "dimacs", &["gr", "dimacs"]),
    (Format::MatrixMarket, "matrix-market", &["mtx", "mm"]),
    (Format::Metis, "metis", &["graph", "mgraph", "metis"]),
    (Format::EdgeList, "edge-list", &["el", "wel", "e", "edges", "edgelist", "konect"]),
    (Format::Csv, "csv", &["csv"]),
    (Format::Tsv, "tsv", &["tsv", "tab"]),
    (Format::Adjacency, "adjacency", &["adj"]),
    (Format::Sg, "sg", &["sg"]),
    (Format::Wsg, "wsg", &["wsg"]),
    (Format::Binary, "bin", &["bin"]),
    (Format::Galois, "galois", &[]),
    (Format::Tntp, "tntp", &["tntp"]),
    (Format::GraphMl, "graphml", &["graphml", "graphmlz"]),
    (Format::Matrix, "matrix", &[]),
    (Format::AdjacencyList, "adjacency-list", &["adjlist"]),
    (Format::Saved, "saved", &["sssp"]),
];

impl Format {
    /// The format that a file's extension suggests, in any letter case and before any `.gz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = extension(path)?;
        FORMATS.iter().find(|entry| entry.2.contains(&extension.as_str())).map(|entry| entry.0)
    }
}

/// A file's extension in lower case, before any `.gz`.
pub(super) fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    Some(name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.into())
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(FORMATS.iter().find(|entry| entry.0 == *self).map_or("", |entry| entry.1))
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or one of its extensions, in any letter case.
    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_ascii_lowercase();
        match FORMATS.iter().find(|entry| entry.1 == name || entry.2.contains(&name.as_str())) {
            Some(entry) => Ok(entry.0),
            None => {
                let names = FORMATS.map(|entry| entry.1).join(", ");
                fail!(Argument, "`{}` is not a format; they are {names}", printable(text))
            }
        }
    }
}
