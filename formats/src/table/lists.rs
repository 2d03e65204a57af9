//! Lists of pairs, and of single vertices, among those of a graph.

use std::io::Read;
use std::ops::ControlFlow::{self, Break};

use super::split::{self, Cells, Row};
use super::{Top, header};
use crate::foreign;
use crate::names::Table;
use crate::prelude::*;
use crate::records::roles::{OF_VERTICES, Role, among, words};
use crate::records::spelling::number_in;
use crate::records::{Column, pairs};

/// Hands the source and the target of each row to `take`, some thousands at a time and in order.
pub fn read_pairs(
    stream: impl Read + Send,
    size: Option<u64>,
    names: &Names,
    host: &dyn Host,
    mut take: impl FnMut(&[u64], &[u64]) -> ControlFlow<()>,
) -> Result<()> {
    read(stream, size, names, host, pair_columns, |[sources, targets], line| {
        let Break(()) = take(sources, targets) else { return Ok(()) };
        fail!(Cancelled, "the callback stopped the call at line {line}")
    })
}

/// The vertices of a list with one on each line, or of the column that a table's header names.
pub fn read_vertices(stream: impl Read + Send, names: &Names, host: &dyn Host) -> Result<Vec<u64>> {
    let mut all = Vec::new();
    read(stream, None, names, host, vertex_column, |[vertices], _| all.try_extend(vertices))?;
    Ok(all)
}

/// `header` gives the columns to take, if the first of some rows is a header.
fn read<const N: usize>(
    stream: impl Read + Send,
    size: Option<u64>,
    names: &Names,
    host: &dyn Host,
    header: impl Fn(&[Row], &[Column], &Names) -> Result<Option<[usize; N]>>,
    mut take: impl FnMut(&[Vec<u64>; N], u64) -> Result<()>,
) -> Result<()> {
    let how = ReadOptions::new();
    let job = &mut Job::new(host, &how, None);
    let input = &mut Input::new(stream, size, job)?;
    foreign::refuse_container(input.peek()?)?;
    let rows = Top::of(job, input, &mut Format::EdgeList)?.rows;
    let rows = &rows[if N == 1 { 0 } else { header::find(&rows, job).0 }..];
    let labels = rows.iter().take(1).flat_map(|row| row.cells.iter().map(|cell| Some(&cell[..])));
    let all = Column::all::<Cells>(labels, std::iter::empty())?;
    let columns = if all.is_empty() { None } else { header(rows, &all, names)? };
    let start = columns.map_or(0, |_| rows[0].end);
    input.skip(start);

    let vertex = |row: &Row, end: usize| {
        // A name by itself may hold spaces or commas.
        let is_line = N == 1 && columns.is_none() && row.cells.len() > 1;
        let name =
            if is_line { row.text.text } else { row.cell(columns.map_or(end, |it| it[end])) };
        let Some(vertex) = find(names, name) else {
            ensure!(!is_line, "this is no vertex; list one on each line, or head their column");
            ensure!(!name.is_empty() || N == 1, "a pair needs a source and a target");
            fail!(Format, "the graph has no vertex {}", quoted(name));
        };
        Ok(vertex)
    };
    let (mut text, mut ends) = (Vec::new(), [const { Vec::new() }; N]);
    while let Some(block) = input.next_block(text, &split::cut(job.separator))? {
        let mut row = Row::default();
        while row.advance(block.borrowed(), job.separator, |it| find(names, it).is_some())? {
            for (end, ends) in ends.iter_mut().enumerate() {
                ends.try_push(vertex(&row, end).map_err(|cause| row.text.blame(0, cause))?)?;
            }
        }
        take(&ends, block.line)?;
        ends.iter_mut().for_each(Vec::clear);
        input.report(host)?;
        text = block.text;
    }
    Ok(())
}

/// Among names, other words than the usual ones may be a slip of the pen. Among numbers they
/// are a header.
fn has_words(row: &Row) -> bool {
    !row.cells.iter().any(|cell| cell.first().is_some_and(u8::is_ascii_digit))
}

fn pair_columns(rows: &[Row], all: &[Column], names: &Names) -> Result<Option<[usize; 2]>> {
    let (row, ranked) = (&rows[0], pairs::ranked(&memory::collect(all)?, [None; 2])?);
    let is_header = has_words(row) && !matches!(names.table, Table::Texts(_));
    let known = |column| find(names, row.cell(column)).is_some();
    let is_named = header::names_ends(row) || (has_words(row) && !known(0) && !known(1));
    Ok(match &ranked[..] {
        _ if known(0) && known(1) => None,
        [best, rival, ..] if best.fit == rival.fit => {
            fail!(Format, "the pairs could go {best} or {rival}; keep just one of the two")
        }
        [best, ..] if is_header || is_named => Some([best.tail.index, best.head.index]),
        _ => (is_header && all.len() == 2).then_some([0, 1]),
    })
}

fn vertex_column(rows: &[Row], all: &[Column], names: &Names) -> Result<Option<[usize; 1]>> {
    let known = |text: &[u8]| find(names, text).is_some();
    let is_named = |it: &&Column| {
        let is_end = it.is(Role::Source) || it.is(Role::Target);
        it.name.len() > 1 && (is_end || words(it.name).iter().any(|word| among(OF_VERTICES, word)))
    };
    let fits =
        |it: &&Column| all.len() == 1 || rows.get(1).is_none_or(|row| known(row.cell(it.index)));
    let mut named = all.iter().filter(is_named).filter(fits);
    Ok(match [named.next(), named.next()] {
        _ if known(rows[0].cell(0)) || known(rows[0].text.text) || !has_words(&rows[0]) => None,
        [Some(one), Some(other)] => {
            let (one, other) = (one.label(), other.label());
            fail!(Format, "the vertices could be {one} or {other}; keep just one of the two")
        }
        [Some(column), _] => Some([column.index]),
        _ => (all.len() == 1 && !matches!(names.table, Table::Texts(_))).then_some([0]),
    })
}

fn find(names: &Names, name: &[u8]) -> Option<u64> {
    let is_numeric = !matches!(names.table, Table::Texts(_));
    let as_number = || names.find_number(number_in(name).filter(|_| is_numeric)?);
    // A table that this library wrote has an apostrophe before what would be a formula.
    let escaped = || names.find_bytes(name.strip_prefix(b"'")?);
    names.find_bytes(name).or_else(as_number).or_else(escaped)
}
