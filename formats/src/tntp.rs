//! TNTP, the format of Transportation Networks for Research: `<TAGS>` of metadata, `~` comments,
//! and a row for each directed link.
//!
//! Nodes below `<FIRST THRU NODE>` are zones, where paths may start and end but never pass. So
//! that this holds for any search, a zone's links leave from a vertex of their own, which nothing
//! enters.

use super::arrays::Arcs;
use super::input::{Input, after_last_line};
use super::records::roles::{Fit, Role, among, role};
use super::records::{Column, Doubt, Ends, Known, Layout, SAMPLE, is_number};
use super::scan::{Line, Words, trim};
use super::weights::{Weight, Weights};
use super::{Content, Job, Name, Names, ReadOptions};
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};

const COLUMNS: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";
const FREE_FLOW_TIME: usize = 4;
/// The most columns, and the most bytes of a heading.
const HEADING_BYTES: usize = 2000;
const MAX_COLUMNS: usize = 256;

#[derive(Default)]
struct Metadata {
    nodes: u64,
    first_thru_node: u64,
    links: Option<(u64, Line)>,
    /// The names in the last comment before the links that is a heading.
    heading: Option<Vec<String>>,
}

pub(super) fn is_metadata(line: &[u8]) -> bool {
    let tags = ["<NUMBER OF ", "<FIRST THRU NODE>", "<END OF METADATA>", "<ORIGINAL HEADER>"];
    tags.iter()
        .any(|tag| line.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag.as_bytes())))
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let metadata = Metadata::read(input)?;
    let Some((links, promise)) = &metadata.links else {
        fail!(Format, "there is no <NUMBER OF LINKS>; of TNTP's files, give the one named `_net`");
    };
    job.check_vertices(metadata.nodes, *links)?;
    let (layout, usual) = choose(job, input, metadata.heading)?;
    let mut ends = Ends::of_lines(job.host, input, |line, cells, piece| {
        if !split(line.text, job.how, [layout.width(), usual], cells)? {
            return Ok(());
        }
        if cells.len() < usual && job.how.separator.is_none() {
            piece.account.doubt(Doubt::Cells, || {
                let (line, found, flag) = (line.line, cells.len(), "--separator space confirms");
                format!("line {line} has {found} cells of {usual}, and was taken to lack the last, which {flag}")
            });
        }
        layout.add(cells, &mut || line.line, piece)
    })?;
    let found = ends.account.records;
    if found != *links {
        return Err(
            promise.fault(format!("the header promises {links} links, and there are {found}"))
        );
    }
    let counted = ends.count_from_one(metadata.nodes).then(|| Names::counted(1, metadata.nodes));
    if counted.is_none() {
        job.notes.push("nodes are numbered beyond their count, and are those that occur".into());
    }
    let mut content = layout.finish(job, ends, counted)?;
    let is_zone = |it: &u64| matches!(content.names.name(*it), Some(Name::Number(it)) if it < metadata.first_thru_node);
    let zones = (0..).take_while(is_zone).count();
    if zones > 0 {
        let rule = if job.how.through_zones { "" } else { ", which no path may pass through" };
        job.tell(format!("nodes below {} are zones{rule}", metadata.first_thru_node));
    }
    content.names.zones = if job.how.through_zones { 0 } else { zones };
    Ok(content)
}

/// The layout that the heading or else the format gives, and the cells that most links have.
fn choose(
    job: &mut Job,
    input: &mut Input,
    heading: Option<Vec<String>>,
) -> Result<(Layout, usize)> {
    let names = heading.unwrap_or_else(|| COLUMNS.split(' ').map(String::from).collect());
    let mut links = Vec::new();
    for line in input.sample(&after_last_line)?.0.rows().take(SAMPLE) {
        let mut cells = Vec::new();
        if split(line.text, job.how, [names.len(); 2], &mut cells)? {
            links.try_push(cells)?;
        }
    }
    let usual = links.iter().map(Vec::len).max().unwrap_or(0);
    let mut all = Column::all(names.iter().map(|name| Some(name.as_bytes())), links.iter())?;
    let is_time =
        |name: &String| name.contains("free_flow") || among("fftt fft ftime time t0", name);
    let time =
        names.iter().position(|it| it == "free_flow_time").or(names.iter().position(is_time));
    time.into_iter().try_for_each(|it| all[it].aliases.try_push(&b"free_flow_time"[..]))?;
    let fifth = Some(FREE_FLOW_TIME).filter(|&it| it < all.len() && !all[2].is(Role::Target));
    if let (None, Some(fifth), None, false) =
        (time, fifth, &job.how.weight_column, job.how.unweighted)
    {
        let taken = "was taken for the free-flow time; --weight-column picks the weight";
        job.warnings.push(format!("{} {taken}", all[fifth].label()));
    }
    Ok((Layout::choose(job, &all, Known::Links(time.or(fifth)), 0)?, usual))
}

/// Parts a link at its spaces; or at its tabs, if they show empty cells among one of the usual
/// `widths`. Returns whether the line is a link.
fn split<'a>(
    line: &'a [u8],
    how: &ReadOptions,
    widths: [usize; 2],
    cells: &mut Vec<&'a [u8]>,
) -> Result<bool> {
    let (line, separator) = (trim(line), how.separator.map_or(b'\t', |it| it as u8));
    let text = line.strip_suffix(b";").unwrap_or(line);
    cells.clear();
    Words(text).take(MAX_COLUMNS).try_for_each(|word| cells.try_push(word))?;
    let parts =
        text.strip_suffix(&[separator]).unwrap_or(text).split(|&it| it == separator).map(trim);
    let has_gaps = || widths.iter().any(|&it| cells.len() < it && parts.clone().count() == it);
    if how.separator.map_or_else(has_gaps, |given| given != ' ') {
        cells.clear();
        parts.take(MAX_COLUMNS).try_for_each(|cell| cells.try_push(cell))?;
    }
    Ok(!matches!(line, [] | [b'~', ..]))
}

impl Metadata {
    fn read(input: &mut Input) -> Result<Self> {
        let mut metadata = Self::default();
        while let Some(line) = input.skip_lines(<[u8]>::is_empty)?
            && let text @ [b'<' | b'~', ..] = trim(&line.text)
        {
            input.skip(line.text.len());
            let (tag, value) = text.split_at(text.iter().position(|&it| it == b'>').unwrap_or(0));
            let number = || Words(&value[1..]).number("the value").map_err(|it| line.blame(0, it));
            match &tag[..tag.len().min(32)].to_ascii_uppercase()[..] {
                b"<NUMBER OF NODES" => metadata.nodes = number()?,
                b"<FIRST THRU NODE" => metadata.first_thru_node = number()?,
                b"<NUMBER OF LINKS" => metadata.links = Some((number()?, line)),
                _ if text[0] == b'~' => metadata.heading = heading(&text[1..]).or(metadata.heading),
                _ => {}
            }
        }
        Ok(metadata)
    }
}

/// The names in a comment, in the form `free_flow_time`, unless it is a remark or a link put aside.
fn heading(comment: &[u8]) -> Option<Vec<String>> {
    let mut text =
        String::from_utf8_lossy(trim(&comment[..comment.len().min(HEADING_BYTES)])).to_lowercase();
    let tabbed = text.contains('\t');
    // With only spaces between them, the names of several words must be known.
    for (spaced, joined) in
        [(" node", "_node"), ("link ", "link_"), ("e flow t", "e_flow_t"), (" limit", "")]
    {
        text = if tabbed { text } else { text.replace(spaced, joined) };
    }
    let text = String::from_iter(text.split(['(', ')']).step_by(2)).replace(';', "");
    let cells = text.split(if tabbed { '\t' } else { ' ' }).filter(|cell| !cell.trim().is_empty());
    let names = Vec::from_iter(
        cells.map(|cell| Vec::from_iter(cell.split_whitespace()).join("_")).take(MAX_COLUMNS),
    );
    let has = |end| {
        names
            .iter()
            .take(3)
            .any(|it| role(it.as_bytes()).is_some_and(|it| it.0 == end && it.1 > Fit::Weak))
    };
    let usual = names.iter().filter(|name| among(COLUMNS, name)).count();
    let is_heading = match tabbed {
        true => names.len() > FREE_FLOW_TIME || (has(Role::Source) && has(Role::Target)),
        false => {
            has(Role::Source)
                && has(Role::Target)
                && names.len() > 2
                && 2 * usual + 2 >= names.len()
        }
    };
    (is_heading && !names.iter().any(|name| is_number(name.as_bytes()))).then_some(names)
}

/// Moves the arcs that leave each zone to its origin, from which an arc of no weight leads to the
/// zone itself.
pub(super) fn split_zones(arcs: &mut Arcs, names: &Names) -> Result<()> {
    if arcs.weights.is_empty() {
        arcs.weights = Weights::U32(memory::filled(arcs.tails.len(), 1)?);
    }
    arcs.tails.iter_mut().for_each(|tail| *tail = names.origin((*tail).into()) as u32);
    for zone in 0..names.zones as u32 {
        arcs.tails.try_push(names.origin(zone.into()) as u32)?;
        arcs.heads.try_push(zone)?;
        arcs.weights.push(Weight::Whole(0))?;
    }
    Ok(())
}
