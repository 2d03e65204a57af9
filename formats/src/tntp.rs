//! TNTP, the format of Transportation Networks for Research: `<TAGS>` of metadata, `~` comments,
//! and a row for each directed link.
//!
//! Nodes below `<FIRST THRU NODE>` are zones, where paths may start and end but never pass. So
//! that this holds for any search, a zone's links leave from a vertex of their own, which nothing
//! enters.

use super::arrays::Arcs;
use super::ends::Ends;
use super::input::Input;
use super::scan::{Block, Line, Words, quoted, trim};
use super::spelled::Spelled;
use super::table::{Column, picked};
use super::weights::{Weight, Weights};
use super::{Content, Job, Name, Names, triples};
use crate::error::{Result, fail};
use crate::memory::copy;
use crate::memory::{self, TryGrow};

const COLUMNS: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";
const FREE_FLOW_TIME: usize = 4;
/// The most columns that a heading may name.
const MAX_COLUMNS: usize = 256;

#[derive(Default)]
struct Metadata {
    nodes: u64,
    first_thru_node: u64,
    links: Option<(u64, Line)>,
    /// The last comment before the links, which names their columns.
    heading: Vec<u8>,
}

pub(super) fn is_metadata(line: &[u8]) -> bool {
    let tags = ["<NUMBER OF ", "<FIRST THRU NODE>", "<END OF METADATA>", "<ORIGINAL HEADER>"];
    tags.iter()
        .any(|tag| line.get(..tag.len()).is_some_and(|it| it.eq_ignore_ascii_case(tag.as_bytes())))
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let (metadata, how) = (Metadata::read(input)?, job.how);
    let Some((links, promise)) = &metadata.links else {
        fail!(Format, "there is no <NUMBER OF LINKS>; of TNTP's files, give the one named `_net`");
    };
    job.check_vertices(metadata.nodes, *links)?;
    let names = metadata.column_names();
    let columns = memory::collect((0..).zip(&names).map(|it| Column::declared(it.0, it.1, true)))?;
    let usual = picked(&columns, "", Some("free_flow_time")).unwrap_or(Some(FREE_FLOW_TIME));
    let weight = picked(&columns, "--weight-column", how.weight_column.as_deref())?.or(usual);
    let weight = weight.filter(|_| !how.unweighted);
    let id = picked(&columns, "--arcs", how.id_column.as_deref())?;

    let link = |line: Block<&[u8]>, spelled: &mut Spelled| {
        let text = trim(line.text);
        if text.is_empty() || text[0] == b'~' {
            return Ok(());
        }
        let words = Words(text.strip_suffix(b";").unwrap_or(text));
        let mut ends = words.clone();
        spelled.push_numbers(ends.number("the init node")?, ends.number("the term node")?)?;
        if let Some(column) = weight {
            spelled.weights.push(triples::weight(words.clone().nth(column))?)?;
        }
        match id {
            Some(column) => spelled.name(words.clone().nth(column).unwrap_or_default()),
            None => spelled.name_by_line(how, line.line),
        }
    };
    let mut ends = Ends::of_lines(job.host, input, link)?;
    if ends.len() as u64 != *links {
        let found = ends.len();
        return Err(
            promise.fault(format!("the header promises {links} links, and there are {found}"))
        );
    }
    let weight = weight.map_or("1".into(), |column| quoted(&names[column]));
    job.tell(format!("arcs go from `init_node` to `term_node`, and weigh {weight}"));
    let (arcs, names) = match ends.count_from_one(metadata.nodes) {
        true => (ends.into_arcs(), Names::counted(1, metadata.nodes)),
        false => {
            job.notes
                .push("nodes are numbered beyond their count, and are those that occur".into());
            ends.finish(job)?
        }
    };
    let is_zone = |it: &u64| matches!(names.name(*it), Some(Name::Number(it)) if it < metadata.first_thru_node);
    let zones = (0..).take_while(is_zone).count();
    if zones > 0 {
        let rule = if how.through_zones { "" } else { ", which no path may pass through" };
        job.tell(format!("nodes below {} are zones{rule}", metadata.first_thru_node));
    }
    Ok((arcs, Names { zones: if how.through_zones { 0 } else { zones }, ..names }).into())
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
                _ if text[0] == b'~' => metadata.heading = copy(&text[1..])?,
                _ => {}
            }
        }
        Ok(metadata)
    }

    /// As the heading has them, in the form `free_flow_time`; or with none, the standard ones.
    fn column_names(&self) -> Vec<Vec<u8>> {
        let tabbed = self.heading.contains(&b'\t');
        let cells = self.heading.split(|&byte| byte == if tabbed { b'\t' } else { b' ' }).map(trim);
        let cells = cells.filter(|cell| !matches!(cell, [] | [b';'])).take(MAX_COLUMNS);
        let plain = |cell: &[u8]| {
            let words = Words(&cell[..cell.len().min(100)]).take_while(|word| word[0] != b'(');
            words.collect::<Vec<_>>().join(&b'_').to_ascii_lowercase()
        };
        let names: Vec<_> = cells.map(plain).collect();
        let timed = names.iter().any(|name| name == b"free_flow_time");
        if timed || (tabbed && names.len() > FREE_FLOW_TIME) {
            return names;
        }
        COLUMNS.split(' ').map(Vec::from).collect()
    }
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
