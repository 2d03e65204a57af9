//! How to read a file.

use std::ops::RangeInclusive;

use crate::number::Type;
use crate::prelude::*;

/// The default limit on a line: a METIS row of seven million neighbours.
const MAX_LINE_BYTES: u64 = 64 << 20;

/// What a file does not say for itself, and the limits on it. The default finds out what it can,
/// and refuses a file that stays ambiguous.
///
/// Messages name each option as the `sssp` command does: `--weight-column` for
/// [`weight_column`](Self::weight_column).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, whatever the content and name suggest.
    pub format: Option<Format>,
    /// Whether each entry is an arc each way.
    pub undirected: bool,
    /// Whether every arc weighs 1, whatever the file says.
    pub unweighted: bool,
    /// The text's encoding, such as `"windows-1251"`, unless it has a byte-order mark.
    pub encoding: Option<String>,
    /// The column of the arcs' tails: its name in the header, or its number from 1.
    pub source_column: Option<String>,
    /// The column of the arcs' heads.
    pub target_column: Option<String>,
    /// The column of the weights.
    pub weight_column: Option<String>,
    /// The ASCII character between columns; a space stands for any run of spaces and tabs.
    pub separator: Option<char>,
    /// The decimal mark of a table's weights: a point or a comma.
    pub decimal: Option<char>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// Whether a table's vertices are whole numbers, so that `7`, `07` and `7.0` are one, or text.
    pub numeric_names: Option<bool>,
    /// Lines to pass over at the top of a table.
    pub skip_lines: u64,
    /// The most bytes in a line; 0 means 64 MiB.
    pub max_line_bytes: u64,
    /// The most bytes that gzip may expand to; 0 means 128 MiB plus 100 times those it has read.
    pub max_decompressed_bytes: u64,
    /// The most vertices; 0 means 2^26, or 16 for each arc if that is more.
    pub max_vertices: u64,
    /// The column that says which way each row goes, or `"none"` for one arc a row.
    pub direction_column: Option<String>,
    /// The column of the weights from target to source. Unless a column gives the direction, a
    /// negative weight in either column is no arc.
    pub reverse_weight_column: Option<String>,
    /// The weight of an arc that has none, such as `"1"`, or `"drop"` to leave such arcs out.
    pub missing_weight: Option<String>,
    /// Whether the zeros off a dense matrix's diagonal are arcs (`--zeros`).
    pub zero_arcs: Option<bool>,
    /// What the four bytes of a weight are in a binary file: `I32`, `U32` or `F32`.
    pub weight_type: Option<Type>,
    /// Whether paths may pass through the zones of a TNTP network. A saved graph keeps the rule
    /// with which it was read.
    pub through_zones: bool,
    /// The attribute of GraphML's nodes that names them, in place of their ids.
    pub vertex_key: Option<String>,
    /// Whether to keep the number of each arc's line as its name (`--arcs`).
    pub name_arcs: bool,
    /// The column from which to keep each arc's name (`--arcs=COLUMN`).
    pub id_column: Option<String>,
    /// Whether a saved graph that counted from 1 counts from 0, as that of any other file does. The
    /// names of its vertices stay as they were.
    pub count_from_zero: bool,
    /// The weights that mark an arc as none: `"negative"`; a number such as `"1000000"`, for that and
    /// more; or `"none"`, to confirm that none does.
    pub no_arc: Option<String>,
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn longest_line(&self) -> usize {
        let bytes = if self.max_line_bytes == 0 { MAX_LINE_BYTES } else { self.max_line_bytes };
        bytes.try_into().unwrap_or(usize::MAX)
    }

    pub(super) fn names_arcs(&self) -> bool {
        self.name_arcs || self.id_column.is_some()
    }

    pub(super) fn ignores_direction(&self) -> bool {
        self.direction_column.as_deref() == Some("none")
    }

    /// The number that the caller gives an arc with no weight.
    pub(super) fn given_weight(&self) -> Result<Option<Weight>> {
        let given = self.missing_weight.as_deref().filter(|&it| it != "drop");
        match given.map(|it| Weight::parse(it.as_bytes())) {
            Some(Err(cause)) => fail!(Argument, "--missing-weight is not `drop`, and {cause}"),
            weight => weight.transpose(),
        }
    }

    /// What becomes of an arc that lacks its weight, as `lack` tells: a weight, or `None` to drop it.
    pub(super) fn missing(&self, lack: impl FnOnce() -> String) -> Result<Option<Weight>> {
        if self.missing_weight.is_none() {
            let flags = "--missing-weight gives such arcs a weight, or with `drop` leaves them out";
            fail!(Format, "{} ({flags}; or pass --weight-column or --unweighted)", lack());
        }
        self.given_weight()
    }

    /// The weights that mark an arc as none.
    pub(super) fn no_arcs(&self) -> Result<Option<RangeInclusive<f64>>> {
        Ok(match self.no_arc.as_deref().map(|it| (it, it.parse())) {
            None | Some(("none", _)) => None,
            Some(("negative", _)) => Some(f64::MIN..=0f64.next_down()),
            Some((_, Ok(least))) if least > 0.0 => Some(least..=f64::INFINITY),
            _ => fail!(Argument, "--no-arc must be `negative`, `none` or a number above 0"),
        })
    }

    /// Refuses options that `format` would ignore.
    pub(super) fn check_for(&self, format: Format) -> Result<()> {
        use Format::{AdjacencyList, Dimacs, Galois, GraphMl, Matrix, MatrixMarket, Tntp, Wsg};
        let table = matches!(format, Format::EdgeList | Format::Csv | Format::Tsv);
        let (cells, list) = (table || format == Matrix, format == AdjacencyList);
        let columns = table || matches!(format, Tntp | GraphMl);
        let records = columns || cells || list;
        let one_way = records && self.ignores_direction();
        let flags = [
            ("--undirected", self.undirected, format != Format::Saved),
            ("--unweighted", self.unweighted, format != Format::Saved),
            ("--source-column", self.source_column.is_some(), table || format == Tntp),
            ("--target-column", self.target_column.is_some(), table || format == Tntp),
            ("--weight-column", self.weight_column.is_some(), columns),
            ("--direction-column", self.direction_column.is_some(), columns || one_way),
            ("--reverse-weight-column", self.reverse_weight_column.is_some(), columns),
            ("--missing-weight", self.missing_weight.is_some(), columns || cells),
            ("--no-arc", self.no_arc.is_some(), records),
            ("--separator", self.separator.is_some(), records && format != GraphMl),
            ("--decimal", self.decimal.is_some(), columns || cells),
            ("--header", self.header.is_some(), cells),
            ("--names", self.numeric_names.is_some(), records && format != Tntp),
            ("--skip-lines", self.skip_lines > 0, cells || list),
            ("--zeros", self.zero_arcs.is_some(), matches!(format, Matrix | MatrixMarket)),
            ("--weight-type", self.weight_type.is_some(), matches!(format, Wsg | Galois)),
            ("--vertex-key", self.vertex_key.is_some(), format == GraphMl),
            ("--arcs", self.name_arcs, records || matches!(format, Dimacs | MatrixMarket)),
            ("--arcs=COLUMN", self.id_column.is_some(), columns),
        ];
        match flags.iter().find(|(_, given, applies)| *given && !applies) {
            Some((flag, ..)) => {
                fail!(Argument, "{flag} does not apply to this file, which is {format}")
            }
            None => Ok(()),
        }
    }

    /// Refuses options that make no sense.
    pub(super) fn check(&self) -> Result<()> {
        let separates = |mark: char| mark.is_ascii() && !"\0\n\r\".-+".contains(mark);
        if let Some(mark) = self.separator.filter(|&mark| !separates(mark) || mark.is_numeric()) {
            fail!(Argument, "--separator is {mark:?}, which cannot separate columns");
        }
        if let Some(mark) = self.decimal.filter(|mark| !matches!(mark, '.' | ',')) {
            fail!(Argument, "--decimal is {mark:?}, and must be a point or a comma");
        }
        if self.unweighted && self.weight_column.is_some() {
            fail!(Argument, "--unweighted and --weight-column contradict each other");
        }
        if let Some(ty) =
            self.weight_type.filter(|it| !matches!(it, Type::I32 | Type::U32 | Type::F32))
        {
            fail!(Argument, "--weight-type is {ty}, and must be one of four bytes");
        }
        self.no_arcs().and(self.given_weight()).map(drop)
    }
}
