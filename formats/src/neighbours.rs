//! Adjacency lists: each line has a vertex and then its neighbours, as in `a b c` or `a: b, c`, or
//! with weights as in `a b,7 c,9`, `a b:7 c=9` or `a: b(7), c (9)`.

use super::arrays::Arcs;
use super::input::{Input, after_last_line};
use super::records::spelling::weighed;
use super::records::{Doubt, Ends, Layout, Piece, SAMPLE, literal};
use super::scan::{Block, Words, quoted, trim, whole_number};
use super::table::split::{SPACES, is_marked};
use super::weights::Weight;
use super::{Content, Format, Job, Name, Names, ReadOptions};
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};

/// How the lines of a file are written.
#[derive(Clone, Copy, Default)]
struct Style {
    /// NetworkX writes nothing but names, whatever they look like, and only `#` comments.
    networkx: bool,
    separator: Option<u8>,
    weighted: bool,
    /// Whether commas and semicolons part names, as spaces do.
    commas: bool,
    tabbed: bool,
}

struct Row<'a, 'e> {
    vertex: &'a [u8],
    /// Whether a colon or an arrow follows the vertex.
    pointed: bool,
    entries: &'e [&'a [u8]],
    /// Whether a comma follows some entries, and not others.
    mixed: bool,
}

impl Style {
    fn row<'a, 'e>(
        self,
        line: &'a [u8],
        entries: &'e mut Vec<&'a [u8]>,
    ) -> Result<Option<Row<'a, 'e>>> {
        let mut rest = Words(line);
        let is_comment =
            |first: &&[u8]| if self.networkx { first[0] == b'#' } else { is_marked(first) };
        let Some(first) = rest.next().filter(|first| !is_comment(first)) else { return Ok(None) };
        entries.clear();
        if let Some(separator) = self.separator.filter(|&it| it != SPACES) {
            let mut cells = line.split(|&byte| byte == separator).map(trim);
            let vertex = cells.next().unwrap_or_default();
            cells.filter(|cell| !cell.is_empty()).try_for_each(|cell| entries.try_push(cell))?;
            return Ok(Some(Row { vertex, pointed: false, entries, mixed: false }));
        }
        let vertex = first.strip_suffix(b":").filter(|_| !self.networkx).unwrap_or(first);
        let mut after_arrow = rest.clone();
        let arrow = !self.networkx && matches!(after_arrow.next(), Some(b":" | b"->"));
        rest = if arrow { after_arrow } else { rest };
        if let ([b'[', within @ .., b']'], false) = (trim(rest.0), self.networkx) {
            rest = Words(within);
        }
        let (mut commas, mut comma) = ([false; 2], None);
        while let Some(word) = self.next_word(&mut rest).filter(|word| word != b"#") {
            if let Some(before) = comma.replace(word.ends_with(b",")) {
                commas[usize::from(before || word == b",")] = true;
            }
            // In `b:2,c:9` the comma parts entries, and in `b,2` it does not.
            let mut word = word.strip_suffix(b",").or(word.strip_suffix(b";")).unwrap_or(word);
            while !self.networkx
                && word.iter().any(|byte| b":=(".contains(byte))
                && let Some(end) = literal::find_outside(word, |byte| b",;".contains(&byte))
                && weighed(&word[..end]).is_some()
            {
                entries.try_push(&word[..end])?;
                word = &word[end + 1..];
            }
            if !word.is_empty() {
                entries.try_push(word)?;
            }
        }
        Ok(Some(Row {
            vertex,
            pointed: arrow || vertex != first,
            entries,
            mixed: commas == [true; 2],
        }))
    }

    /// The next word, with any weight in brackets after it.
    fn next_word<'a>(self, rest: &mut Words<'a>) -> Option<&'a [u8]> {
        let (start, _) = (rest.0, rest.next()?);
        while let ([b' ', b'(', after @ ..], false) = (rest.0, self.networkx)
            && let Some(len) = after.iter().take(40).position(|&byte| byte == b')')
            && Weight::parse(&after[..len]).is_ok()
        {
            rest.next();
        }
        Some(trim(&start[..start.len() - rest.0.len()]))
    }

    /// Whether `test` holds for each of the first rows of `text`.
    fn all(self, text: &[u8], mut test: impl FnMut(&Row) -> bool) -> Result<bool> {
        let mut entries = Vec::new();
        for line in (Block { text, line: 0 }).rows().filter(|it| !is_marked(it.text)).take(SAMPLE) {
            if self.row(line.text, &mut entries)?.is_some_and(|row| !test(&row)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn parse<'a>(
        self,
        layout: &Layout,
        line: Block<&'a [u8]>,
        entries: &mut Vec<&'a [u8]>,
        piece: &mut Piece,
    ) -> Result<()> {
        let Some(row) = self.row(line.text, entries)? else { return Ok(()) };
        row.check()?;
        if let Some(doubt) =
            self.doubt(&row, line.text).filter(|_| layout.how.numeric_names.is_none())
        {
            let confirmation = "--names text confirms the names as they were read";
            piece
                .account
                .doubt(Doubt::Cells, || format!("on line {}, {doubt}; {confirmation}", line.line));
        }
        let parts = |byte: &u8| self.commas && b",;".contains(byte);
        let mut names = [&row.vertex].into_iter().chain(row.entries).flat_map(|it| it.split(parts));
        let tail = trim(names.next().unwrap_or_default());
        layout.vertex(tail, piece)?;
        for entry in names.filter(|name| !name.is_empty()) {
            let (head, weight) = match self.weighted.then(|| weighed(entry)) {
                None => (entry, None),
                Some(Some((head, _))) if layout.how.unweighted => (head, None),
                Some(Some((head, weight))) => (head, Some(layout.decimal.parse(weight)?)),
                Some(None) => fail!(Format, "{} is not a neighbour and its weight", quoted(entry)),
            };
            layout.arc([tail, head], weight, None, &mut || line.line, piece)?;
        }
        Ok(())
    }

    /// What a line may mean that it was not read as.
    fn doubt(self, row: &Row, line: &[u8]) -> Option<&'static str> {
        let is_spaced =
            || trim(line).split(|&byte| byte == b'\t').any(|cell| trim(cell).contains(&b' '));
        let is_comment = |name: &&[u8]| name[0] == b'#' || (!self.networkx && name[0] == b'%');
        // A tab may part a numbered vertex from the list of its neighbours.
        if self.tabbed
            && !self.weighted
            && !row.pointed
            && whole_number(row.vertex).is_none()
            && is_spaced()
        {
            Some("a space was taken to part names, as tabs do; with --separator tab only they do")
        } else if row.entries.iter().any(is_comment) {
            Some("a neighbour starts as a comment does, so its own line would be passed over")
        } else if !self.networkx
            && !self.weighted
            && memchr::memchr3(b',', b':', b'(', line).or(memchr::memchr(b'=', line)).is_some()
            && (row.shows_weights() || row.entries.iter().any(|it| is_torn(it)))
        {
            Some("what may be a weight was read as a name, since the first lines have none")
        } else {
            None
        }
    }
}

fn is_torn(entry: &[u8]) -> bool {
    let count = |marks: &[u8]| entry.iter().filter(|it| marks.contains(it)).count();
    count(b"([") != count(b")]") || matches!(entry, b"->" | [.., b':'] | [b'\'' | b'"', ..])
}

impl Row<'_, '_> {
    /// Refuses what would be cut into the wrong names: `a: New York, Boston`, `a: b 7, c 9`,
    /// `a: (b, 7)` and `a -> b -> c`.
    fn check(&self) -> Result<()> {
        if self.entries.iter().any(|entry| entry[0] == b'{') {
            let what = "attributes, as in NetworkX's multiline adjacency lists, are not read";
            fail!(Format, "{what}; use write_edgelist");
        }
        let is_quoted = |name: &&[u8]| name[..].starts_with(b"\"");
        if self.mixed
            || self.entries.iter().chain([&self.vertex]).any(is_quoted)
            || (self.pointed && self.entries.iter().any(|it| is_torn(it)))
        {
            fail!(
                Format,
                "in an adjacency list a name has no quotes, and spaces only with --separator, and a \
                 weight is joined to it, as in `b:7`; otherwise list one arc in each row, as CSV"
            );
        }
        Ok(())
    }

    /// Whether the row shows that entries have weights. In `1: 2,3` the comma may part neighbours.
    fn shows_weights(&self) -> bool {
        let listed = self.pointed && matches!(self.entries, [lone] if lone.contains(&b','));
        !listed
            && weighed(self.vertex).is_none()
            && self.entries.iter().any(|it| weighed(it).is_some())
    }
}

/// NetworkX starts with the command, the time and the graph's name.
fn is_of_networkx(text: &[u8]) -> bool {
    let second = text.split(|&byte| byte == b'\n').nth(1);
    text.starts_with(b"#") && second.is_some_and(|it| it.starts_with(b"# GMT "))
}

/// Whether `text` is an adjacency list that could be no table.
pub(super) fn is_evident(text: &[u8], how: &ReadOptions) -> Result<bool> {
    let all = |test: &dyn Fn(&Row) -> bool| Style::default().all(text, test);
    let plain = |row: &Row| !row.vertex.iter().any(|byte| b",;{".contains(byte));
    let has_weights = |row: &Row| plain(row) && row.entries.iter().all(|it| weighed(it).is_some());
    // `New York,5` is a row of a table.
    let is_cell = |row: &Row| match row.entries {
        [lone] => {
            whole_number(row.vertex).and(weighed(lone).and_then(|it| whole_number(it.0))).is_none()
        }
        entries => entries.is_empty(),
    };
    // `a -> b 3` is as likely one arc and its weight.
    let is_arc = |row: &Row| matches!(row.entries, [_, last] if Weight::parse(last).is_ok());
    // In `Stop: Mill,Stop: Oak` the colons are parts of names.
    let points =
        |row: &Row| plain(row) && row.pointed && !row.entries.iter().any(|it| it.ends_with(b":"));
    // These flags are those of a table, unless more speaks for a list.
    let is_open = how.separator.is_none()
        && how.direction_column.is_none()
        && how.numeric_names != Some(true);
    Ok(is_of_networkx(text)
        || (is_open
            && ((all(&has_weights)? && !all(&is_cell)?) || (all(&points)? && !all(&is_arc)?))))
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let (text, separator) =
        (input.sample(&after_last_line)?.0.text, job.how.separator.map(|it| it as u8));
    let mut style = Style { networkx: is_of_networkx(text), separator, ..Style::default() };
    style.weighted = !style.networkx && !style.all(text, |row| !row.shows_weights())?;
    // What NetworkX writes with another separator than a space has none.
    let is_parted = |row: &Row| row.entries.is_empty() || row.vertex.ends_with(b",");
    style.commas = !style.weighted
        && separator.is_none()
        && (!style.networkx || style.all(text, is_parted)?);
    let has_tab = |line: &[u8]| !is_marked(line) && trim(line).contains(&b'\t');
    style.tabbed = separator.is_none() && text.split(|&byte| byte == b'\n').any(has_tab);
    let layout = Layout::new(job.how, separator.unwrap_or(SPACES))?;
    let mut ends = Ends::of_lines(job.host, input, |line, entries, piece| {
        style.parse(&layout, line, entries, piece)
    })?;
    let weight = if style.weighted && !job.how.unweighted { "the number after each" } else { "1" };
    job.tell(format!("arcs go from the first vertex of a line to the others, and weigh {weight}"));
    let names = ends.number(job, &layout)?;
    if !style.weighted {
        let networkx = style.networkx || job.named_format() == Some(Format::AdjacencyList);
        review(job, &ends.arcs, &names, networkx)?;
    }
    layout.finish(job, ends, Some(names))
}

/// Holds the neighbours against the vertices that have a line. Those stand among the `ends` as loops.
fn review(job: &mut Job, ends: &Arcs, names: &Names, networkx: bool) -> Result<()> {
    let pairs =
        || ends.tails.iter().zip(&ends.heads).map(|(&tail, &head)| (tail as usize, head as usize));
    let (mut has_line, mut leads_up) = (memory::filled(names.vertices(), false)?, false);
    for (tail, head) in pairs() {
        (leads_up, has_line[tail]) = (leads_up || (tail != head && has_line[head]), true);
    }
    let mut others = (0..).zip(&has_line).filter(|it| !it.1).filter_map(|it| names.name(it.0));
    if networkx && !leads_up && others.clone().next().is_none() && ends.tails.len() > has_line.len()
    {
        job.doubt_direction(
            "no line lists an earlier one, as when NetworkX writes each undirected edge once",
        );
    }
    // Among numbers, `1: 2 70 3 90` shows its weights only by their places.
    let in_turn = |due: bool, (tail, head): (usize, usize)| {
        if tail == head { (!due).then_some(false) } else { (due || has_line[head]).then_some(!due) }
    };
    let alternates = pairs().try_fold(false, in_turn) == Some(false);
    let is_weight = |name: &Name| {
        if let Name::Text(text) = name {
            Weight::parse(text.as_bytes()).is_ok()
        } else {
            alternates
        }
    };
    if let Some(name) = others.find(is_weight).filter(|_| job.how.numeric_names.is_none()) {
        let (name, flag) = (quoted(name.to_string().as_bytes()), "--names text confirms that");
        job.warnings.push(format!("{name} has no line, and was read as a neighbour; {flag}, and a weight is written as in `b:7`"));
    }
    Ok(())
}
