//! Lists of pairs: a source and a target in each row, among the vertices of a graph.

use std::io::Read;
use std::ops::ControlFlow;

use super::columns::Column;
use super::pairs;
use super::preamble::Preamble;
use super::sample::{self, Row};
use super::split::{self, Cells};
use crate::Host;
use crate::ends::number_in;
use crate::error::{Result, fail};
use crate::input::{Input, after_last_line};
use crate::memory::{self, TryGrow};
use crate::names::Table;
use crate::scan::{Block, blank_len, line_from, quoted};
use crate::{Format, Job, Names, ReadOptions, foreign};

/// Hands the source and the target of each row to `take`, some thousands at a time and in order.
pub fn read_pairs(
    stream: impl Read + Send,
    size: Option<u64>,
    names: &Names,
    host: &dyn Host,
    mut take: impl FnMut(&[u64], &[u64]) -> ControlFlow<()>,
) -> Result<()> {
    let how = ReadOptions::new();
    let job = &mut Job::new(host, &how, None);
    let input = &mut Input::new(stream, size, job)?;
    foreign::refuse_container(input.peek()?)?;
    super::decode_legacy(job, input)?;
    let preamble = Preamble::read(job, input.sample(&after_last_line)?.0)?;
    let separator = super::separator(job, input, &mut Format::EdgeList, &preamble)?;
    let cut = |text: &[u8]| split::after_last_record(text, separator);
    let top = sample::rows(input.sample(&cut)?.0.text, separator)?;
    let first = top.get(sample::start(&top, separator, &how).titles);
    let (skip, columns) = first.map_or(Ok(None), |row| header(row, names))?.unwrap_or((0, [0, 1]));
    input.skip(skip);

    let (mut text, mut ends) = (Vec::new(), [Vec::new(), Vec::new()]);
    while let Some(block) = input.next_block(text, &cut)? {
        ends.iter_mut().for_each(Vec::clear);
        parse(block.borrowed(), separator, columns, names, &mut ends)?;
        if take(&ends[0], &ends[1]).is_break() {
            fail!(Cancelled, "the callback stopped the call at line {}", block.line);
        }
        input.report(job.host)?;
        text = block.text;
    }
    Ok(())
}

/// Where the first row ends, and the columns of the source and the target, if it is a header.
fn header(row: &Row, names: &Names) -> Result<Option<(usize, [usize; 2])>> {
    let all = Column::all(Some(row), &[], row.cells.len())?;
    let ranked = pairs::ranked(&memory::collect(&all)?, [None; 2])?;
    // Among names, other words may be a slip of the pen. Among numbers they are a header.
    let has_words = !row.cells.iter().any(|cell| cell.first().is_some_and(u8::is_ascii_digit));
    let is_header = has_words && !matches!(names.table, Table::Texts(_));
    let known = |column| find(names, row.cell(column)).is_some();
    let columns = match &ranked[..] {
        _ if known(0) && known(1) => None,
        [best, rival, ..] if best.fit == rival.fit => {
            fail!(Format, "the pairs could go {best} or {rival}; keep just one of the two")
        }
        [best, ..] if row.names_ends() || is_header || (has_words && !known(0) && !known(1)) => {
            Some([best.tail.index, best.head.index])
        }
        _ => (is_header && row.cells.len() == 2).then_some([0, 1]),
    };
    Ok(columns.map(|columns| (row.end, columns)))
}

fn find(names: &Names, name: &[u8]) -> Option<u64> {
    let is_numeric = !matches!(names.table, Table::Texts(_));
    let as_number = || names.find_number(number_in(name).filter(|_| is_numeric)?);
    names.find_bytes(name).or_else(as_number)
}

fn parse(
    block: Block<&[u8]>,
    separator: u8,
    columns: [usize; 2],
    names: &Names,
    ends: &mut [Vec<u64>; 2],
) -> Result<()> {
    let (mut at, mut cells) = (blank_len(block.text), Cells::new());
    let mut add = |text| {
        let len = split::record(text, separator, &mut cells)?;
        for (ends, column) in ends.iter_mut().zip(columns).filter(|_| !cells.is_empty()) {
            let Some(name) = cells.get(column).filter(|name| !name.is_empty()) else {
                fail!(Format, "a pair needs a source and a target");
            };
            let Some(vertex) = find(names, name) else {
                fail!(Format, "the graph has no vertex {}", quoted(name));
            };
            ends.try_push(vertex)?;
        }
        Ok(len)
    };
    while at < block.text.len() {
        let (line, end) = line_from(block.text, at);
        // A vertex's name may start as a comment does, and so does a spreadsheet's `#REF!`.
        let first = line.split(|&byte| byte == separator).next().unwrap_or_default();
        let is_error = matches!(first, b"#N/A" | [b'#', b'A'..=b'Z', .., b'!' | b'?']);
        at = match split::is_marked(line) && !is_error && find(names, first).is_none() {
            true => end,
            false => at + add(&block.text[at..]).map_err(|cause| block.blame(at, cause))?,
        };
        at += blank_len(&block.text[at..]);
    }
    Ok(())
}
