//! TNTP, the format of Transportation Networks for Research: `<TAGS>` of metadata, `~` comments,
//! and a row for each directed link.
//!
//! Nodes below `<FIRST THRU NODE>` are zones, where paths may start and end but never pass. So
//! that this holds for any search, a zone's links leave from a vertex of their own, which nothing
//! enters.

use super::records::roles::{Fit, Role, among, role};
use super::records::{Column, Doubt, Ends, Layout, SAMPLE, distinct, is_number};
use crate::prelude::*;

const COLUMNS: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";
const TIME: &str = "free_flow_time";
/// The names of several words, as a heading with only spaces in it spells them.
const PHRASES: [&str; 4] = [" node", " id", "link type", "free flow time"];
const MAX_COLUMNS: usize = 256;
const MAX_HEADING_BYTES: usize = 2000;

#[derive(Default)]
struct Metadata {
    nodes: u64,
    first_thru_node: u64,
    links: Option<(u64, Line)>,
    /// The names in the last comment before the links that is a heading, or else the usual ones.
    heading: Vec<String>,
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
    let (layout, usual) = choose(job, input, &metadata.heading)?;
    let mut ends = Ends::of_lines(job, input, |line, cells, piece| {
        let len = split(line, job.how, [layout.width(), usual], cells)?;
        if (1..usual).contains(&len) && job.how.separator.is_none() {
            let taken = "and was taken to lack the last, which --separator space confirms";
            piece.doubt(Doubt::Cells, || format!("it has {len} cells of {usual}, {taken}"));
        }
        if len > 0 { layout.add(cells, piece) } else { Ok(()) }
    })?;
    promise.check_count(*links, ends.account.records, "links")?;
    if !ends.count_from_one(metadata.nodes) {
        job.notes.push("nodes are numbered beyond their count, and are those that occur".into());
    }
    let (mut content, first) = (layout.finish(job, ends)?, metadata.first_thru_node);
    let is_zone =
        |it: &u64| matches!(content.names.name(*it), Some(Name::Number(it)) if it < first);
    let zones = (0..).take_while(is_zone).count();
    if zones > 0 {
        let rule = if job.how.through_zones { "" } else { ", which no path may pass through" };
        job.tell(format!("nodes below {first} are zones{rule}"));
    }
    content.names.zones = if job.how.through_zones { 0 } else { zones };
    Ok(content)
}

/// The layout that the heading or else the format gives, and the cells that most links have.
fn choose(job: &mut Job, input: &mut Input, heading: &[String]) -> Result<(Layout, usize)> {
    let mut links = Vec::new();
    for line in input.sample(&after_last_line)?.0.rows().take(SAMPLE) {
        let mut cells = Vec::new();
        split(line.text, job.how, [heading.len(); 2], &mut cells)?;
        links.try_push(cells)?;
    }
    let mut all = Column::all(heading.iter().map(|name| Some(name.as_bytes())), links.iter())?;
    // Here `a` and `b` are parameters of the delay, and no ends.
    all.iter_mut().filter(|column| column.name.len() == 1).for_each(|column| column.role = None);
    let is_time = |it: &String| among("fftt fft ftime time t0 free_flow free_flow_travel_time", it);
    let time = heading.iter().position(|name| name == TIME).or(heading.iter().position(is_time));
    let fifth = all.get(4).filter(|_| time.is_none() && !all[2].is(Role::Target));
    if let Some(fifth) = fifth.filter(|_| job.how.weight_column.is_none() && !job.how.unweighted) {
        let taken = "was taken for the free-flow time";
        warning!(job, "{} {taken}; --weight-column 5 confirms that", fifth.label());
    }
    let usual = links.iter().map(Vec::len).max().unwrap_or(0);
    let layout = Layout::choose(job, &all, Known::Links(time.or(fifth.map(|it| it.index))))?;
    // A column that never repeats may number the links.
    let is_key = distinct(all[0].cells.iter())?.len() == all[0].cells.len().max(2);
    let (named, is_first) = (all.len(), layout.ends == [0, 1]);
    if job.how.source_column.is_none()
        && ((usual > named && is_key) || (usual != named && !is_first))
    {
        let flags = "--source-column and --target-column pick the ends";
        warning!(
            job,
            "links have {usual} cells for {named} names, which may not fit them; {flags}"
        );
    }
    Ok((layout, usual))
}

/// Parts a link at its spaces; or at its tabs, if they show empty cells among one of the usual
/// `widths`. Returns the number of cells, which for a comment is 0.
fn split<'a>(
    line: &'a [u8],
    how: &ReadOptions,
    widths: [usize; 2],
    cells: &mut Vec<&'a [u8]>,
) -> Result<usize> {
    let (line, mark) = (trim(line), how.separator.map_or(b'\t', |it| it as u8));
    let text = if line.starts_with(b"~") { &[] } else { line.strip_suffix(b";").unwrap_or(line) };
    cells.clear();
    Words(text).take(MAX_COLUMNS).try_for_each(|word| cells.try_push(word))?;
    let parts = text.strip_suffix(&[mark]).unwrap_or(text).split(|&it| it == mark).map(trim);
    let has_gaps = || widths.iter().any(|&it| cells.len() < it && parts.clone().count() == it);
    if !text.is_empty() && how.separator.map_or_else(has_gaps, |given| given != ' ') {
        cells.clear();
        parts.take(MAX_COLUMNS).try_for_each(|cell| cells.try_push(cell))?;
    }
    Ok(cells.len())
}

impl Metadata {
    fn read(input: &mut Input) -> Result<Self> {
        let usual = COLUMNS.split(' ').map(String::from).collect();
        let mut metadata = Self { heading: usual, ..Self::default() };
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
                _ => metadata.heading = heading(text).unwrap_or(metadata.heading),
            }
        }
        Ok(metadata)
    }
}

/// The names in a comment, in the form `free_flow_time`, unless it is a remark or a link put aside.
fn heading(line: &[u8]) -> Option<Vec<String>> {
    let comment = trim(line[..line.len().min(MAX_HEADING_BYTES)].strip_prefix(b"~")?);
    let text = String::from_utf8_lossy(comment).to_lowercase().replace(';', "");
    // Units are left out.
    let (mut text, tabbed) =
        (String::from_iter(text.split(['(', ')']).step_by(2)), text.contains('\t'));
    PHRASES
        .iter()
        .filter(|_| !tabbed)
        .for_each(|it| text = text.replace(it, &it.replace(' ', "_")));
    let cells = text
        .split(if tabbed { '\t' } else { ' ' })
        .filter(|it| !["", "limit"].contains(&it.trim()));
    let name = |cell: &str| Vec::from_iter(cell.split_whitespace()).join("_");
    let names = Vec::from_iter(cells.map(name).take(MAX_COLUMNS));
    let roles = Vec::from_iter(names.iter().take(3).filter_map(|name| role(name.as_bytes())));
    let has = |end| roles.iter().any(|it| it.0 == end && it.1 > Fit::Weak);
    let usual = names.iter().filter(|name| among(COLUMNS, name)).count();
    let is_terse = tabbed || (names.len() > 2 && 2 * usual + 2 >= names.len());
    let is_heading =
        (tabbed && names.len() > 4) || (is_terse && has(Role::Source) && has(Role::Target));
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
