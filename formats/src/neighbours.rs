//! Adjacency lists: each line has a vertex and then its neighbours, as in `a b c` or `a: b, c`, or
//! with weights as in `a b,7 c,9`, `a b:7 c=9` or `a: b(7), c (9)`.

use super::records::spelling::weighed;
use super::records::{Doubt, Ends, Layout, Piece, SAMPLE, literal};
use super::table::split::{SPACES, is_marked};
use crate::prelude::*;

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

struct Row<'a> {
    vertex: &'a [u8],
    /// Whether a colon or an arrow follows the vertex.
    pointed: bool,
    /// Whether a comma follows some entries, and not others.
    mixed: bool,
}

impl Style {
    fn is_comment(self, word: &[u8]) -> bool {
        word[0] == b'#' || (!self.networkx && matches!(word, [b'%', ..] | [b'/', b'/', ..]))
    }

    /// Puts the neighbours of a line in `entries`.
    fn row<'a>(self, line: &'a [u8], entries: &mut Vec<&'a [u8]>) -> Result<Option<Row<'a>>> {
        let mut rest = Words(line);
        let Some(first) = rest.next().filter(|it| !self.is_comment(it)) else { return Ok(None) };
        entries.clear();
        if let Some(separator) = self.separator.filter(|&it| it != SPACES) {
            // The vertex may end in a colon all the same.
            let colon = memchr::memmem::find(line, b": ")
                .filter(|&at| !self.networkx && !line[..at].contains(&separator));
            let parts = colon.map_or([line, &[]], |at| [&line[..at], &line[at + 1..]]);
            let mut cells =
                parts.into_iter().flat_map(|it| it.split(|&it| it == separator)).map(trim);
            let vertex = cells
                .next()
                .map_or(line, |it| it.strip_suffix(b":").filter(|_| !self.networkx).unwrap_or(it));
            cells.filter(|cell| !cell.is_empty()).try_for_each(|cell| entries.try_push(cell))?;
            return Ok(Some(Row { vertex, pointed: false, mixed: false }));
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
                commas[usize::from(before || word[0] == b',')] = true;
            }
            // In `b:2,c:9` the comma parts entries, and in `b,2` it does not.
            let word = word.strip_prefix(b",").unwrap_or(word);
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
        Ok(Some(Row { vertex, pointed: arrow || vertex != first, mixed: commas == [true; 2] }))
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
    fn all(self, text: &[u8], test: impl Fn(&Row, &[&[u8]]) -> bool) -> Result<bool> {
        let mut entries = Vec::new();
        for line in (Block { text, line: 0 }).rows().filter(|it| !is_marked(it.text)).take(SAMPLE) {
            if self.row(line.text, &mut entries)?.is_some_and(|row| !test(&row, &entries)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn parse<'a>(
        self,
        layout: &Layout,
        line: &'a [u8],
        entries: &mut Vec<&'a [u8]>,
        piece: &mut Piece,
    ) -> Result<()> {
        let Some(row) = self.row(line, entries)? else { return Ok(()) };
        let has = |mark| entries.iter().chain([&row.vertex]).any(|it| it.first() == Some(&mark));
        ensure!(!has(b'{'), "NetworkX's multiline lists are not read; use write_edgelist");
        // `a: New York, Boston`, `a: b 7, c 9` and `a -> b -> c` would be cut into the wrong names.
        ensure!(
            !(row.mixed || has(b'"') || (row.pointed && entries.iter().any(is_torn))),
            "in an adjacency list a name has no quotes, and spaces only with --separator, and a \
             weight is joined to it, as in `b:7`; otherwise list one arc in each row, as CSV"
        );
        if let Some(doubt) = self.doubt(&row, entries, line)
            && layout.how.numeric_names.is_none()
        {
            piece.doubt(Doubt::Cells, || format!("{doubt}; --names text confirms the names"));
        }
        let parts = |byte: &u8| self.commas && b",;".contains(byte);
        let mut names = [&row.vertex].into_iter().chain(&*entries).flat_map(|it| it.split(parts));
        let tail = trim(names.next().unwrap_or_default());
        layout.vertex(tail, piece)?;
        for entry in names.filter(|name| !name.is_empty()) {
            let (head, weight) = match self.weighted.then(|| weighed(entry)) {
                None => (entry, None),
                Some(Some((head, _))) if layout.how.unweighted => (head, None),
                Some(Some((head, weight))) => (head, Some(layout.decimal.parse(weight)?)),
                Some(None) => fail!(Format, "{} is not a neighbour and its weight", quoted(entry)),
            };
            layout.arc([tail, head], weight, piece)?;
        }
        Ok(())
    }

    /// What a line may mean that it was not read as.
    fn doubt(self, row: &Row, entries: &[&[u8]], line: &[u8]) -> Option<&'static str> {
        let is_spaced = || line.split(|&byte| byte == b'\t').any(|it| trim(it).contains(&b' '));
        // A tab may part a numbered vertex from the list of its neighbours.
        let is_tabbed = self.tabbed && !row.pointed && whole_number(row.vertex).is_none();
        let has_marks =
            || !self.networkx && line.iter().fold(false, |any, it| any | b",:(=".contains(it));
        if entries.iter().any(|entry| self.is_comment(entry)) {
            Some("a neighbour starts as a comment does, so its own line would be passed over")
        } else if self.weighted {
            None
        } else if is_tabbed && is_spaced() {
            Some("a space was taken to part names, as tabs do; with --separator tab only they do")
        } else {
            let has_weights =
                has_marks() && (shows_weights(row, entries) || entries.iter().any(is_torn));
            has_weights.then_some("what may be a weight was read as a name, as in the first lines")
        }
    }
}

fn is_torn(entry: &&[u8]) -> bool {
    let count = |marks: &[u8]| entry.iter().filter(|it| marks.contains(it)).count();
    count(b"([") != count(b")]") || matches!(*entry, b"->" | [.., b':'] | [b'\'' | b'"', ..])
}

/// Whether a row shows that entries have weights. In `1: 2,3` the comma may part neighbours.
fn shows_weights(row: &Row, entries: &[&[u8]]) -> bool {
    let listed = row.pointed && matches!(entries, [lone] if lone.contains(&b','));
    !listed && weighed(row.vertex).is_none() && entries.iter().any(|it| weighed(it).is_some())
}

/// NetworkX starts with the command, the time and the graph's name.
fn is_of_networkx(text: &[u8]) -> bool {
    let second = text.split(|&byte| byte == b'\n').nth(1);
    text.starts_with(b"#") && second.is_some_and(|it| it.starts_with(b"# GMT "))
}

/// Whether `text` is an adjacency list that could be no table.
pub(super) fn is_evident(text: &[u8], how: &ReadOptions) -> Result<bool> {
    // These flags are those of a table, unless more speaks for a list.
    let is_table = how.separator.is_some() || how.direction_column.is_some();
    if is_of_networkx(text) || is_table || how.numeric_names == Some(true) {
        return Ok(is_of_networkx(text));
    }
    let (style, is_weighed) = (Style::default(), |entry: &&[u8]| weighed(entry).is_some());
    let plain = |row: &Row| !row.vertex.iter().any(|byte| b",;{".contains(byte));
    let has_weights =
        style.all(text, |row, entries| plain(row) && entries.iter().all(is_weighed))?;
    // `New York,5` is a row of a table.
    let are_cells = || {
        style.all(text, |row, entries| match entries {
            [lone] => whole_number(row.vertex)
                .and(weighed(lone).and_then(|it| whole_number(it.0)))
                .is_none(),
            entries => entries.is_empty(),
        })
    };
    // In `Stop: Mill,Stop: Oak` the colons are parts of names.
    let has_colon = |entries: &[&[u8]]| entries.iter().any(|entry| entry.ends_with(b":"));
    let point = style.all(text, |row, entries| plain(row) && row.pointed && !has_colon(entries))?;
    // `a -> b 3` is as likely one arc and its weight.
    let is_arc = |_: &Row, it: &[&[u8]]| matches!(it, [_, last] if Weight::parse(last).is_ok());
    Ok((has_weights && !are_cells()?) || (point && !style.all(text, is_arc)?))
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let text = input.sample(&after_last_line)?.0.text;
    let (networkx, separator) = (is_of_networkx(text), job.how.separator.map(|it| it as u8));
    let mut style = Style { networkx, separator, ..Style::default() };
    style.weighted = !networkx && !style.all(text, |row, entries| !shows_weights(row, entries))?;
    // What NetworkX writes with another separator than a space has none.
    let is_parted = style.all(text, |row, it| it.is_empty() || row.vertex.ends_with(b","))?;
    style.commas = !style.weighted && separator.is_none() && (!networkx || is_parted);
    let has_tab = |line: &[u8]| !is_marked(line) && trim(line).contains(&b'\t');
    style.tabbed = separator.is_none() && text.split(|&byte| byte == b'\n').any(has_tab);
    job.separator = separator.unwrap_or(SPACES);
    let layout = Layout::new(job, Known::Nothing)?;
    let mut ends =
        Ends::of_lines(job, input, |line, cells, to| style.parse(&layout, line, cells, to))?;
    let weight = if style.weighted && !job.how.unweighted { "the number after each" } else { "1" };
    job.tell(format!("arcs go from the first vertex of a line to the others, and weigh {weight}"));
    let names = ends.number(job, Known::Nothing)?;
    if !style.weighted {
        review(job, &ends.arcs, &names, networkx)?;
    }
    ends.names = Some(names);
    layout.finish(job, ends)
}

/// Holds the neighbours against the vertices that have a line. Those stand among the `ends` as loops.
fn review(job: &mut Job, ends: &Arcs, names: &Names, networkx: bool) -> Result<()> {
    let pairs =
        || std::iter::zip(&ends.tails, &ends.heads).map(|it| (*it.0 as usize, *it.1 as usize));
    let (mut has_line, mut leads_up) = (memory::filled(names.vertices(), false)?, false);
    for (tail, head) in pairs() {
        (leads_up, has_line[tail]) = (leads_up || (tail != head && has_line[head]), true);
    }
    let mut others = (0..).zip(&has_line).filter(|it| !it.1).filter_map(|it| names.name(it.0));
    let is_list = networkx || job.named_format() == Some(Format::AdjacencyList);
    if is_list && !leads_up && !has_line.contains(&false) && pairs().len() > has_line.len() {
        let reason = "as when NetworkX writes each undirected edge once";
        job.doubt_direction(&format!("no line lists an earlier one, {reason}"));
    }
    // Among numbers, `1: 2 70 3 90` shows its weights only by their places.
    let alternates = pairs().try_fold(false, |due, (tail, head)| match tail == head {
        true => (!due).then_some(false),
        false => (due || has_line[head]).then_some(!due),
    }) == Some(false);
    // NetworkX gives each vertex a line, so several with none are parts of names.
    let are_parts = networkx && others.clone().nth(1).is_some();
    let is_stray = |text: &str| {
        let (stem, last) =
            text.rsplit_once(['/', '-']).filter(|it| !it.0.is_empty()).unwrap_or(("", text));
        let is_weight = Weight::parse(last.as_bytes()).is_ok()
            && (stem.is_empty() || names.find(stem).is_some());
        is_weight || !text.contains(char::is_alphanumeric)
    };
    let suspect = others.find(|name| match name {
        Name::Text(text) => are_parts || is_stray(text),
        _ => are_parts || alternates,
    });
    if let Some(name) = suspect.filter(|_| job.how.numeric_names.is_none()) {
        let name = quoted(name.to_string().as_bytes());
        let flags = "a weight is written as in `b:7`, and --names text confirms a vertex";
        warning!(job, "{name} has no line, and may be a weight, a mark or part of a name; {flags}");
    }
    Ok(())
}
