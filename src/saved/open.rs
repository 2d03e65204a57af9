//! Opening a saved graph. The checksum finds damage. Whatever it lets through is checked as far as
//! a search needs in order to stay within its arrays and to end.

use std::mem::replace;
use std::sync::Arc;

use sssp_formats::{Input, Job, Names, Spelling, StoredNames};

use super::sections::Reader;
use super::{
    CORE, CsrTags, Extras, FOR_ROUTES, FOR_ROWS, FOR_TOPOLOGY, GRAPH, LABELS, PLAIN, ROWS, TYPES,
    UPWARD,
};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{OwnedArray, OwnedCsr, ValidCsr};
use crate::handle::{Graph, Origins};
use crate::index::{
    Hierarchy, Index, Link, Order, Parts, Purpose, Skeleton, UpwardArcs, Width, inverse,
};
use crate::key::{Arithmetic, Key};
use crate::memory;
use crate::number::{Type, with_type};

/// The graph counts from `base(the index base that it had)`.
pub(crate) fn read(
    team: &Team,
    job: &mut Job,
    input: &mut Input,
    base: impl Fn(u64) -> u64,
) -> Result<(Graph<'static>, Names, Extras)> {
    let mut file = Reader::new(team, input)?;
    let content = content(team, &mut file, base);
    let Content { mut graph, depth, hierarchy, order, names, zones, extras } =
        file.finish(content)?;
    let csr = &graph.csr;
    let index = match depth {
        PLAIN => None,
        FOR_ROWS => Some(Index::new(team, csr, hierarchy, Purpose::Rows)?),
        FOR_ROUTES => Some(Index::new(team, csr, hierarchy, Purpose::Routes)?),
        _ => {
            let skeleton = order.map(|order| Skeleton::restore(team, csr, order)).transpose()?;
            if let Some(None) = skeleton {
                fail!(Format, "the saved graph makes no sense: its order needs too many shortcuts");
            }
            Some(Index::for_topology(team, csr, skeleton.flatten())?)
        }
    };
    graph.index = index.map(Box::new);
    job.tell(match graph.preparation() {
        Some(done) if depth == FOR_TOPOLOGY => {
            format!("saved, and prepared for new weights: {done}")
        }
        Some(done) if depth == FOR_ROUTES => format!("saved, and prepared for routes: {done}"),
        Some(done) => format!("saved, and prepared: {done}"),
        None => "saved, and not prepared".into(),
    });
    if zones > 0 {
        job.tell(format!("the first {zones} vertices are zones, which no path may pass"));
    }
    if extras.labels.is_some() {
        let doubt = "this graph was saved with labels, which only Python's sssp.LabelledGraph.open \
                     reads; here its vertices go by their positions";
        job.warnings.push(doubt.into());
    }
    Ok((graph, names, extras))
}

struct Content {
    graph: Graph<'static>,
    depth: u64,
    hierarchy: Option<Width>,
    order: Option<Order>,
    names: Names,
    zones: u64,
    extras: Extras,
}

fn content(team: &Team, file: &mut Reader, used_base: impl Fn(u64) -> u64) -> Result<Content> {
    let [base, weight_type, depth] = file.numbers(b"HEAD")?;
    if base > 1 || depth > FOR_TOPOLOGY {
        fail!(Format, "the index base is {base}, and the depth of preparing {depth}");
    }
    let closed_at_max = file.optional(b"CLOS", u64::from_le_bytes)?.is_some();
    let mut graph =
        Graph::new(csr(team, file, GRAPH, type_of(weight_type)?, used_base(base), closed_at_max)?);
    if file.item_bytes(b"ORIG")?.is_some() {
        graph.origins = Some(origins(file, graph.arcs())?);
    }
    let mut width = None;
    if matches!(depth, FOR_ROWS | FOR_ROUTES) && file.item_bytes(b"HIER")?.is_some() {
        let ([sums], csr, routes) = (file.numbers(b"HIER")?, &graph.csr, depth == FOR_ROUTES);
        width = Some(match (type_of(sums)?, csr.weight_type().is_float()) {
            _ if csr.profile().negative_arc.is_some() => {
                fail!(Format, "a graph with a negative weight has a hierarchy")
            }
            (Type::U32, false) => {
                Width::Narrow(hierarchy::<_, 8>(team, file, csr, Type::U32, routes)?)
            }
            (ty @ Type::U64, false) | (ty @ Type::F64, true) => {
                Width::Wide(hierarchy::<_, 12>(team, file, csr, ty, routes)?)
            }
            (ty, _) => fail!(Format, "{} weights have a hierarchy of {ty}", csr.weight_type()),
        });
    }
    if depth == FOR_TOPOLOGY && graph.lacks_arcs() {
        fail!(Format, "a graph that was prepared for new weights lacks arcs");
    }
    let has_order = depth == FOR_TOPOLOGY && file.item_bytes(b"ORDR")?.is_some();
    let order = has_order.then(|| order(file, graph.vertices())).transpose()?;
    let names = match file.item_bytes(b"NAME")? {
        Some(_) => names(file)?,
        None => StoredNames { zones: 0, spelling: Spelling::Counted(base) },
    };
    let (zones, names) = (names.zones, names.restore(graph.vertices())?);
    let rows = file.optional(ROWS, u64::from_le_bytes)?;
    let extras = Extras { rows, labels: file.optional(LABELS, u8::from_le_bytes)? };
    Ok(Content { graph, depth, hierarchy: width, order, names, zones, extras })
}

fn type_of(code: u64) -> Result<Type> {
    match TYPES.iter().zip(1..).find(|entry| entry.1 == code) {
        Some((&ty, _)) => Ok(ty),
        None => fail!(Format, "{code} is the code of no type"),
    }
}

/// A file counts from 0, and the graph from `base`.
fn csr(
    team: &Team,
    file: &mut Reader,
    tags: CsrTags,
    ty: Type,
    base: u64,
    closed_at_max: bool,
) -> Result<ValidCsr<'static>> {
    let offsets = file.required(tags.offsets, |it| u64::from_le_bytes(it).saturating_add(base))?;
    let targets =
        file.required(tags.targets, |it| u32::from_le_bytes(it).saturating_add(base as u32))?;
    let weights =
        with_type!(ty, T => file.optional(tags.weights, T::from_le_bytes)?.map(OwnedArray::from));
    let weights = weights.unwrap_or_else(|| OwnedArray::ones(ty, targets.len()));
    let owned = OwnedCsr {
        offsets: offsets.into(),
        targets: targets.into(),
        weights,
        index_base: base,
        closed_at_max,
    };
    owned.finish(team)
}

fn origins(file: &mut Reader, stored: usize) -> Result<Arc<Origins>> {
    let [arcs, symmetric] = file.numbers(b"ORIG")?;
    let ids = match file.item_bytes(b"OIDS")? {
        Some(4) => OwnedArray::from(file.required(b"OIDS", u32::from_le_bytes)?),
        _ => OwnedArray::from(file.required(b"OIDS", u64::from_le_bytes)?),
    };
    let arcs = usize::try_from(arcs).ok().filter(|&arcs| {
        arcs >= stored && ids.view().len() == stored && (0..stored).all(|arc| ids.get(arc) < arcs)
    });
    match arcs {
        Some(arcs) if symmetric <= 1 => Ok(Origins::new(ids, arcs, symmetric == 1)),
        _ => fail!(Format, "the {stored} arcs do not each have an id among the original's"),
    }
}

fn ranks(file: &mut Reader, vertices: usize) -> Result<Vec<u32>> {
    let ranks = file.required(b"RANK", u32::from_le_bytes)?;
    if ranks.len() != vertices {
        fail!(Format, "there are {} ranks for {vertices} vertices", ranks.len());
    }
    let mut taken = memory::filled(ranks.len(), false)?;
    let mut take = |&rank: &u32| taken.get_mut(rank as usize).is_some_and(|it| !replace(it, true));
    if let Some(rank) = ranks.iter().find(|rank| !take(rank)) {
        fail!(Format, "the rank {rank} is given twice, or is beyond the vertices");
    }
    Ok(ranks)
}

fn order(file: &mut Reader, vertices: usize) -> Result<Order> {
    let [contracted] = file.numbers(b"ORDR")?;
    if contracted > vertices as u64 {
        fail!(Format, "{contracted} of the {vertices} vertices are contracted");
    }
    Ok(Order { vertices: inverse(&ranks(file, vertices)?)?, contracted: contracted as usize })
}

/// An arc of the hierarchy takes `N` bytes.
fn hierarchy<W: Key, const N: usize>(
    team: &Team,
    file: &mut Reader,
    graph: &ValidCsr,
    ty: Type,
    routes: bool,
) -> Result<Hierarchy<W>> {
    let ranks = ranks(file, graph.vertices())?;
    let layers = file.required(b"LAYR", u32::from_le_bytes)?;
    let link = |bytes: [u8; N]| {
        let mut wide = [0; size_of::<u128>()];
        wide[..N].copy_from_slice(&bytes);
        let bits = u128::from_le_bytes(wide);
        Link { vertex: bits as u32, weight: W::truncate((bits >> 32) as u64) }
    };
    let upward = |file: &mut Reader, direction: usize| -> Result<_> {
        let [offsets, arcs] = UPWARD[direction];
        let offsets = file.required(offsets, u32::from_le_bytes)?;
        UpwardArcs::new(team, offsets, file.required(arcs, link)?)
    };
    let leaving = upward(file, 0)?;
    let entering = file.item_bytes(UPWARD[1][0])?.map(|_| upward(file, 1)).transpose()?;
    let (arithmetic, core) = (Arithmetic::new(ty), csr(team, file, CORE, ty, 0, false)?);
    let parts = Parts { arithmetic, ranks: ranks.into(), layers, leaving, entering, core };
    let mut hierarchy = Hierarchy::new(team, parts)?;
    if routes {
        hierarchy.set_middles(file.required(b"MIDL", u32::from_le_bytes)?)?;
    }
    Ok(hierarchy)
}

fn names(file: &mut Reader) -> Result<StoredNames<'static>> {
    let [zones] = file.numbers(b"NAME")?;
    let spelling = if let Some(bytes) = file.optional(b"TEXT", u8::from_le_bytes)? {
        Spelling::Texts(bytes)
    } else if let Some(numbers) = file.optional(b"NUMS", u64::from_le_bytes)? {
        Spelling::Numbers(numbers.into())
    } else {
        Spelling::Counted(file.numbers::<1>(b"FRST")?[0])
    };
    Ok(StoredNames { zones, spelling })
}
