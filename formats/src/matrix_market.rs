//! Matrix Market: a banner, `%` comments, the size, and the entries. Entry `i j` is the arc from
//! i to j.

use super::triples::{self, Declared, Plain};
use crate::prelude::*;

/// The warning about a dense matrix, which cannot tell a free arc from none.
pub(super) const ZEROS: &str = "the matrix is dense, and its zeros were read as no arc; \
                                --zeros gaps confirms that, and --zeros arcs denies it";

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    dense: bool,
    weighted: bool,
    symmetry: Symmetry,
}

/// Whether `line` is the banner, which Network Repository starts with one `%` too few.
pub(super) fn is_banner(line: &[u8]) -> bool {
    let first = Words(line).next().unwrap_or_default();
    [&b"%%MatrixMarket"[..], b"%MatrixMarket"].iter().any(|word| first.eq_ignore_ascii_case(word))
}

pub(super) fn is_comment(line: &[u8]) -> bool {
    matches!(trim(line), [] | [b'%', ..])
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let Some(first) = input.line_after(|line| is_comment(line) && !is_banner(line))? else {
        fail!(Format, "there is no `%%MatrixMarket` line");
    };
    let banner = parse_banner(&first.text).map_err(|cause| first.blame(0, cause))?;
    let Some(header) = size_line(job, input, &banner)? else {
        return Err(first.fault("no line gives the matrix's size".into()));
    };
    let (vertices, entries) =
        parse_size(job, &header.text, &banner).map_err(|cause| header.blame(0, cause))?;
    let arcs = if banner.dense {
        let (arcs, found) = read_dense(job, input, vertices, banner.symmetry)?;
        header.check_count(entries, found, "entries").map(|()| arcs)?
    } else {
        let (shape, skew) =
            (Plain::spaced(None, banner.weighted), banner.symmetry == Symmetry::Skew);
        let declared = Declared { header: &header, vertices, entries, shape, comment: b'%', skew };
        declared.read(job, input)?
    };
    let undirected = banner.symmetry == Symmetry::Symmetric;
    Ok(Content { body: Body::Arcs(arcs), names: Names::counted(1, vertices), undirected })
}

/// The first line after the comments; or the last of those, where Network Repository has the size.
fn size_line(job: &Job, input: &mut Input, banner: &Banner) -> Result<Option<Line>> {
    let mut commented = None;
    while let Some(mut line) = input.skip_lines(<[u8]>::is_empty)? {
        let is_size = |text: &[u8]| parse_size(job, text, banner).is_ok();
        if !is_comment(&line.text) && !is_size(&line.text) && commented.is_some() {
            break;
        }
        input.skip(line.text.len());
        if !is_comment(&line.text) {
            return Ok(Some(line));
        }
        line.text.retain(|&byte| byte != b'%');
        commented = Some(line).filter(|line| !banner.dense && is_size(&line.text));
    }
    Ok(commented)
}

fn parse_banner(line: &[u8]) -> Result<Banner> {
    ensure!(is_banner(line), "the `%%MatrixMarket` line is missing; --format names another format");
    let mut words = Words(line).skip(1);
    let mut choose = |what: &str, choices: &[&str]| {
        let word = words.next().unwrap_or_default();
        match choices.iter().position(|choice| choice.as_bytes().eq_ignore_ascii_case(word)) {
            Some(index) => Ok(index),
            None => fail!(Format, "the {what} is {}, not {}", quoted(word), choices.join(" or ")),
        }
    };
    choose("object", &["matrix"])?;
    let dense = choose("layout", &["coordinate", "array"])? == 1;
    let weighted =
        choose("field", &["pattern", "real", "double", "integer", "unsigned-integer"])? > 0;
    let symmetry = choose("symmetry", &["general", "symmetric", "skew-symmetric"])?;
    let symmetry = [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew][symmetry];
    if !weighted && (dense || symmetry == Symmetry::Skew) {
        fail!(Format, "a pattern can be neither an array nor skew-symmetric");
    }
    Ok(Banner { dense, weighted, symmetry })
}

/// The vertices, and the entries that follow.
fn parse_size(job: &Job, line: &[u8], banner: &Banner) -> Result<(u64, u64)> {
    let mut words = Words(line);
    let (rows, columns) = (words.number("the row count")?, words.number("the column count")?);
    ensure!(rows == columns, "the matrix is {rows} by {columns}, and that of a graph is square");
    let square = rows.saturating_mul(rows);
    let entries = match banner.symmetry {
        _ if !banner.dense => words.number("the entry count")?,
        Symmetry::General => square,
        Symmetry::Symmetric => square.midpoint(rows),
        Symmetry::Skew => (square - rows) / 2,
    };
    words.end()?;
    job.check_vertices(rows, entries)?;
    Ok((rows, entries))
}

/// An array lists its entries column by column; unless it is general, only the lower triangle.
/// Returns the arcs, and the count of the entries.
fn read_dense(job: &mut Job, input: &mut Input, size: u64, of: Symmetry) -> Result<(Arcs, u64)> {
    if job.how.name_arcs {
        fail!(Argument, "--arcs needs a row for each arc, and this is a dense array");
    }
    let zeros = job.how.zero_arcs;
    let top = |column| match of {
        Symmetry::General => 0,
        Symmetry::Symmetric => column,
        Symmetry::Skew => column + 1,
    };
    let (mut arcs, mut row, mut column, mut found) = (Arcs::default(), top(0), 0, 0);
    let add = |weight: Weight| {
        found += 1;
        if row.max(column) < size
            && (weight.to_f64() != 0.0 || (zeros == Some(true) && row != column))
        {
            for reverse in [false, true].into_iter().take(1 + usize::from(top(0) == 1)) {
                arcs.tails.try_push(if reverse { column } else { row } as u32)?;
                arcs.heads.try_push(if reverse { row } else { column } as u32)?;
                arcs.weights.push(if reverse { weight.negated()? } else { weight })?;
            }
        }
        (row, column) =
            if row + 1 < size { (row + 1, column) } else { (top(column + 1), column + 1) };
        Ok(())
    };
    triples::each_number(job, input, add)?;
    job.warnings.extend(zeros.is_none().then(|| ZEROS.into()));
    Ok((arcs, found))
}
