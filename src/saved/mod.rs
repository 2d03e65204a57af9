//! The library's own format: any graph, with what was prepared and what its vertices are called.
//!
//! A header, tagged arrays in a fixed order, and a checksum. `docs/saved.md` defines it, and every
//! later release must open what this one writes. It holds what was computed and not how it lies in
//! memory, so whatever is quick to derive is derived on opening.

mod open;
mod sections;
mod store;

pub(crate) use open::read;
pub use store::{save, save_to};

use crate::number::Type;

/// What the Python package keeps beside a graph. It is no part of the Rust interface.
#[derive(Debug, Default)]
pub struct Extras {
    /// For each arc, the row of the edge list that it came from.
    pub rows: Option<Vec<u64>>,
    /// The labels of the vertices and the edges, as JSON.
    pub labels: Option<Vec<u8>>,
}

/// The latest version. It is raised only by a change that an older release cannot pass over, and a file
/// has the earliest version that can hold its graph.
const VERSION: u64 = 3;
/// The mark, the version and the file's length.
const HEADER_BYTES: u64 = 24;
/// A section's tag, the size of its items and their number.
const SECTION_BYTES: u64 = 16;
const CHECKSUM_BYTES: u64 = 4;
/// Each section starts at a multiple of this.
const ALIGNMENT: u64 = 8;

/// What a graph was prepared for.
const PLAIN: u64 = 0;
const FOR_ROWS: u64 = 1;
const FOR_ROUTES: u64 = 2;
const FOR_TOPOLOGY: u64 = 3;

/// The types, by their codes from 1.
const TYPES: [Type; 6] = [Type::I32, Type::U32, Type::I64, Type::U64, Type::F32, Type::F64];

type Tag = &'static [u8; 4];

/// The sections of [`Extras`], which an older release passes over.
const ROWS: Tag = b"rows";
const LABELS: Tag = b"labl";

struct CsrTags {
    offsets: Tag,
    targets: Tag,
    weights: Tag,
}

const GRAPH: CsrTags = CsrTags { offsets: b"OFFS", targets: b"TARG", weights: b"WGHT" };
const CORE: CsrTags = CsrTags { offsets: b"COFF", targets: b"CTAR", weights: b"CWGT" };
/// The offsets and the arcs of the contracted vertices, leaving and entering.
const UPWARD: [[Tag; 2]; 2] = [[b"LOFF", b"LARC"], [b"EOFF", b"EARC"]];
