//! Adjacency lists: each line has a vertex and then its neighbours, as in `a b c` or `a: b, c`, or
//! with weights as in `a b,7 c,9`, `a b:7 c=9` or `a: b(7), c(9)`.

use super::ends::Ends;
use super::input::{Input, after_last_line};
use super::scan::{Block, Words, quoted, trim, whole_number};
use super::spelled::Spelled;
use super::table::is_marked;
use super::weights::Weight;
use super::{Content, Job};
use crate::error::{Result, fail};

/// Rows from which the style is told.
const ROWS: usize = 1000;

struct Row<'a> {
    vertex: &'a [u8],
    /// Whether a colon or an arrow follows the vertex.
    pointed: bool,
    rest: Words<'a>,
}

impl<'a> Row<'a> {
    fn of(line: &'a [u8]) -> Option<Self> {
        let mut rest = Words(line);
        let first = rest.next().filter(|_| !is_marked(line))?;
        let arrow = matches!(rest.clone().next(), Some(b":" | b"->"));
        if arrow {
            rest.next();
        }
        if let [b'[', within @ .., b']'] = trim(rest.0) {
            rest = Words(within);
        }
        let vertex = first.strip_suffix(b":").unwrap_or(first);
        Some(Self { vertex, pointed: arrow || vertex != first, rest })
    }

    fn entries(&self) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        let entries = self.rest.clone().take_while(|word| word != b"#");
        entries
            .map(|it| it.strip_suffix(b",").or(it.strip_suffix(b";")).unwrap_or(it))
            .filter(|it| !it.is_empty())
    }

    /// Refuses what would be cut into the wrong names: `a: New York, Boston`, `a: b 7, c 9`,
    /// `a: (b, 7)` and `a -> b -> c`.
    fn check(&self) -> Result<()> {
        let words = self.rest.clone().take_while(|word| word != b"#");
        let pairs = words.clone().zip(words.skip(1));
        let mut commas = pairs.map(|(one, next)| one.ends_with(b",") || next == b",");
        let mixed = commas.next().is_some_and(|first| commas.any(|comma| comma != first));
        let count =
            |entry: &[u8], marks: &[u8]| entry.iter().filter(|it| marks.contains(it)).count();
        let torn = |entry: &[u8]| {
            count(entry, b"([") != count(entry, b")]")
                || matches!(entry, b"->" | [.., b':'] | [b'\'' | b'"', ..])
        };
        if mixed || (self.pointed && self.entries().any(torn)) {
            fail!(
                Format,
                "in an adjacency list a name has no spaces or quotes, and a weight is joined to \
                 it, as in `b:7`; otherwise list one arc in each row, as CSV"
            );
        }
        Ok(())
    }

    /// Whether a number follows each name, as in `a: b 7 c 9`.
    fn alternates(&self) -> bool {
        let mut numeric = self.entries().map(|entry| Weight::parse(entry).is_ok());
        numeric.try_fold(false, |due, found| (due == found).then_some(!due)) == Some(false)
    }

    /// Whether the row shows that entries have weights. In `1: 2,3` the comma may part neighbours.
    fn shows_weights(&self) -> bool {
        let lone = self.entries().nth(1).is_none();
        let listed = |entry: &[u8]| lone && self.pointed && entry.contains(&b',');
        weighed(self.vertex).is_none()
            && self.entries().any(|it| weighed(it).is_some() && !listed(it))
    }
}

/// The neighbour and the weight in an entry that has both.
fn weighed(entry: &[u8]) -> Option<(&[u8], &[u8])> {
    let entry = match entry {
        [b'(', inner @ .., b')'] => inner,
        _ => entry.strip_suffix(b")").unwrap_or(entry),
    };
    let mark = entry.iter().rposition(|byte| b",:(=".contains(byte))?;
    let (name, weight) = (&entry[..mark], &entry[mark + 1..]);
    (mark > 0 && !name.contains(&b',') && Weight::parse(weight).is_ok()).then_some((name, weight))
}

fn first_rows(text: &[u8]) -> impl Iterator<Item = Row<'_>> + Clone {
    Block { text, line: 0 }.rows().filter_map(|line| Row::of(line.text)).take(ROWS)
}

/// Whether `text` is an adjacency list that could be no table.
pub(super) fn is_evident(text: &[u8]) -> bool {
    // NetworkX starts with the command, the time and the graph's name.
    let second = text.split(|&byte| byte == b'\n').nth(1);
    let stamped = text.starts_with(b"#") && second.is_some_and(|it| it.starts_with(b"# GMT "));
    let rows = first_rows(text);
    let plain = |row: &Row| !row.vertex.iter().any(|byte| b",;{".contains(byte));
    let weighed_all = |row: Row| plain(&row) && row.entries().all(|it| weighed(it).is_some());
    // `New York,5` is a row of a table.
    let telling = |row: Row| {
        let numbers = |entry| weighed(entry).and_then(|it| whole_number(it.0));
        row.entries().nth(1).is_some()
            || (whole_number(row.vertex).is_some() && row.entries().any(|it| numbers(it).is_some()))
    };
    // `a -> b 3` is as likely one arc and its weight.
    let arc = |row: Row| matches!(row.entries().take(3).collect::<Vec<_>>()[..], [_, last] if Weight::parse(last).is_ok());
    // In `Stop: Mill,Stop: Oak` the colons are parts of names.
    let labelled = |row: Row| row.entries().any(|entry| entry.ends_with(b":"));
    let listed = |row: Row| plain(&row) && row.pointed && !labelled(row);
    stamped
        || (rows.clone().all(weighed_all) && rows.clone().any(telling))
        || (rows.clone().all(listed) && !rows.clone().all(arc))
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let top = first_rows(input.sample(&after_last_line)?.0.text);
    let weighted = top.clone().any(|row| row.shows_weights());
    let listing = top.filter(|row| row.entries().next().is_some());
    if listing.map(|row| row.alternates()).min() == Some(true) {
        let doubt = "the number after each neighbour was read as another; write a weight as `b:7`";
        job.warnings.push(doubt.into());
    }
    let how = job.how;
    let parse = |line: Block<&[u8]>, spelled: &mut Spelled| {
        let Some(row) = Row::of(line.text) else { return Ok(()) };
        if row.entries().any(|entry| entry[0] == b'{') {
            fail!(
                Format,
                "attributes, as in NetworkX's multiline adjacency lists, are not read; \
                 use write_edgelist"
            );
        }
        row.check()?;
        // With no weights, commas and semicolons part names as spaces do.
        let parts = |byte: &u8| !weighted && b",;".contains(byte);
        let mut names =
            [row.vertex].into_iter().chain(row.entries()).flat_map(|it| it.split(parts));
        let tail = trim(names.next().unwrap_or_default());
        spelled.mention(tail)?;
        for entry in names.filter(|name| !name.is_empty()) {
            let (head, weight) = match weighted.then(|| weighed(entry)) {
                None => (entry, None),
                Some(Some((head, weight))) => (head, Some(Weight::parse(weight)?)),
                Some(None) => fail!(Format, "{} is not a neighbour and its weight", quoted(entry)),
            };
            spelled.push_arc([tail, head], weight)?;
            spelled.name_by_line(how, line.line)?;
        }
        Ok(())
    };
    let ends = Ends::of_lines(job.host, input, parse)?;
    let weight = if weighted && !how.unweighted { "the number after each" } else { "1" };
    job.tell(format!("arcs go from the first vertex of a line to the others, and weigh {weight}"));
    ends.finish(job).map(Content::from)
}
