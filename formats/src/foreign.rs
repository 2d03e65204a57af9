//! Containers and layouts that are not read, so that each can be refused by its name.

use std::collections::HashSet;

use super::table::split::is_marked;
use crate::prelude::*;

/// Where a container's mark is, the mark, and what to do. A `?` stands for any byte.
const CONTAINERS: [(usize, &[u8], &str); 12] = [
    (0, b"BZh?1AY", "compressed with bzip2; pipe it through bzcat"),
    (0, b"\xfd7zXZ\0", "compressed with xz; pipe it through xzcat"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; pipe it through zstdcat"),
    (0, b"\x04\x22\x4d\x18", "compressed with lz4; pipe it through lz4cat"),
    (0, b"\x1f\x8b\x08", "compressed twice; pipe it through zcat"),
    (0, b"\x93NUMPY", "NumPy's .npy; write it as text with numpy.savetxt"),
    (0, b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (0, b"7z\xbc\xaf", "a 7z archive; unpack it"),
    (0, b"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"),
    (0, b"PAR1\x15", "a Parquet table; save it as CSV"),
    (256, b"\0ustar", "a tar archive; unpack it"),
    (0, b"version https://git-lfs", "a Git LFS pointer; fetch the file that it stands for"),
];

/// Layouts, their extensions, and how they may start, in lower case and with spaces between words.
const LAYOUTS: [(&str, &str, &str); 13] = [
    ("XML or HTML", "gexf osm", "< ? xml|< ! doctype|< ! - -|< html|< gexf|< osm"),
    ("JSON", "json geojson", "{ \"|[ {|[ ["),
    ("GML", "gml", "graph [|creator \"|version * graph ["),
    ("DOT", "dot gv", DOT),
    ("Pajek", "paj", "* vertices|* network|* arcs|* edges"),
    ("SteinLib", "stp", "33d32945 stp|section graph nodes|section comment name|section comments"),
    ("TGF", "tgf", ""),
    ("LGL", "lgl", ""),
    ("GDF", "gdf", "nodedef >"),
    ("UCINET's DL", "", "dl n =|dl n * format|dl format =|dl nr ="),
    ("LEDA", "", "leda . graph"),
    ("Tulip", "tlp", "( tlp"),
    ("TSPLIB", "tsp atsp sop vrp hcp", "name : * comment :|name : * type :"),
];
const DOT: &str =
    "graph {|graph * {|graph \"|digraph {|digraph * {|digraph \"|strict graph|strict digraph";

/// Words and marks at the start of a file from which its layout is told.
const TOKENS: usize = 8;

pub(super) fn refuse_container(start: &[u8]) -> Result<()> {
    let marked = |&&(at, mark, _): &&(usize, &[u8], _)| {
        let found = start.get(at..at + mark.len());
        found.is_some_and(|it| it.iter().zip(mark).all(|pair| pair.0 == pair.1 || *pair.1 == b'?'))
    };
    let has_arrays = memchr::memmem::find(&start[..start.len().min(300)], b".npy").is_some();
    match CONTAINERS.iter().find(marked) {
        Some((_, [b'P', b'K', ..], _)) if has_arrays => {
            fail!(Format, "this is NumPy's or SciPy's .npz; write the matrix with scipy.io.mmwrite")
        }
        Some((.., advice)) => fail!(Format, "this is {advice}"),
        None => Ok(()),
    }
}

pub(super) fn refuse_layout(text: &[u8], extension: Option<&str>) -> Result<()> {
    let start = tokens(text);
    let starts = |mark: &str| {
        let mut tokens = start.iter();
        mark.split(' ').enumerate().all(|(index, expected)| {
            // After the first place, a star stands for any word.
            let is_any = expected == "*" && index > 0;
            tokens.next().is_some_and(|token| is_any || token == expected.as_bytes())
        })
    };
    // A table's first cell may be a list.
    let tabular = |layout: &str| layout == "JSON" && matches!(extension, Some("csv" | "tsv"));
    let by_content =
        LAYOUTS.iter().find(|it| it.2.split_terminator('|').any(starts) && !tabular(it.0));
    let by_name = || {
        LAYOUTS.iter().find(|it| {
            extension.is_some_and(|named| it.1.split_terminator(' ').any(|it| it == named))
        })
    };
    let by_shape = is_tgf(text)?.then_some("TGF").or(is_lgl(text)?.then_some("LGL"));
    let has = |mark: &[u8]| memchr::memmem::find(text, mark).is_some();
    let by_mark = match by_content {
        Some(("XML or HTML", ..)) => has(b"<gexf").then_some("GEXF, a kind of XML"),
        _ => (has(b"\nEDGE_WEIGHT_TYPE") && has(b"\nDIMENSION")).then_some("TSPLIB"),
    };
    match by_mark.or(by_content.or_else(by_name).map(|it| it.0)).or(by_shape) {
        Some(layout) => fail!(
            Format,
            "this looks like {layout}, which is not read; export its edges as CSV or GraphML, \
             or insist with --format"
        ),
        None => Ok(()),
    }
}

/// The first words and marks in lower case, after any comments.
fn tokens(mut text: &[u8]) -> Vec<Vec<u8>> {
    if trim(&text[..text.len().min(100)]).starts_with(b"/*") {
        text = memchr::memmem::find(text, b"*/").map_or(text, |end| &text[end + 2..]);
    }
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let lines = Block { text, line: 0 }.rows().filter(|line| !is_marked(line.text));
    let words = lines.flat_map(|line| Words(line.text));
    let tokens = words.flat_map(|word| word.chunk_by(|one, next| in_word(one) && in_word(next)));
    tokens.take(TOKENS).map(|token| token[..token.len().min(16)].to_ascii_lowercase()).collect()
}

/// TGF lists each vertex once, then a `#`, and then edges between those vertices.
fn is_tgf(text: &[u8]) -> Result<bool> {
    const MOST_VERTICES: usize = 1 << 12;
    let mut lines = Block { text, line: 0 }.rows().map(|line| trim(line.text));
    let mut vertices = HashSet::new();
    for line in lines.by_ref().take_while(|line| line != b"#") {
        vertices.try_reserve(1)?;
        if is_marked(line) || !vertices.insert(Words(line).next()) || vertices.len() > MOST_VERTICES
        {
            return Ok(false);
        }
    }
    let edge = |line| Words(line).take(2).filter(|&end| vertices.contains(&Some(end))).count() == 2;
    Ok(lines.next().is_some_and(edge) && lines.all(edge))
}

/// LGL has a line `# vertex` above the neighbours of each vertex.
fn is_lgl(text: &[u8]) -> Result<bool> {
    const LINES: usize = 1000;
    let (mut neighbours, mut found) = (HashSet::new(), false);
    for (index, line) in (Block { text, line: 0 }).rows().take(LINES).enumerate() {
        neighbours.try_reserve(1)?;
        match Words(line.text).take(3).collect::<Vec<_>>()[..] {
            [b"#", vertex] => found |= neighbours.contains(vertex),
            [neighbour] | [neighbour, _] if index > 0 => _ = neighbours.insert(neighbour),
            _ => return Ok(false),
        }
    }
    Ok(found)
}
