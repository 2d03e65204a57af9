//! Saving a graph.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::Path;

use sssp_base::replace::{commit, inherit, resolved};
use sssp_formats::{Names, Spelling, StoredNames, in_file};

use super::sections::{self, Section, write_error};
use super::{
    CORE, CsrTags, Extras, FOR_ROUTES, FOR_ROWS, FOR_TOPOLOGY, GRAPH, LABELS, PLAIN, ROWS, TYPES,
    Tag, UPWARD,
};
use crate::error::{Error, Result};
use crate::graph::{Array, ValidCsr};
use crate::handle::Graph;
use crate::index::{Hierarchy, Purpose, Width, either_width};
use crate::key::Key;
use crate::number::Type;
use crate::params::Options;

/// Saves any graph, with what was prepared and with the `names` of its vertices, for
/// [`read`](crate::io::read) to open. Every later release opens it too.
///
/// The file is written beside `path` and then renamed, so a failure leaves an older one whole.
pub fn save(
    path: impl AsRef<Path>,
    graph: &Graph,
    names: Option<&Names>,
    options: &Options,
) -> Result<()> {
    Extras::default().save(path.as_ref(), graph, names, options)
}

/// As [`save`], to a stream.
pub fn save_to(
    stream: impl Write,
    graph: &Graph,
    names: Option<&Names>,
    options: &Options,
) -> Result<()> {
    Extras::default().save_to(stream, graph, names, options)
}

impl Extras {
    /// As [`save`], with these too.
    pub fn save(
        &self,
        path: &Path,
        graph: &Graph,
        names: Option<&Names>,
        options: &Options,
    ) -> Result<()> {
        replace(path, |file| write(file, graph, names, self, options))
            .map_err(|it| in_file(path, it))
    }

    /// As [`save_to`], with these too.
    pub fn save_to(
        &self,
        mut stream: impl Write,
        graph: &Graph,
        names: Option<&Names>,
        options: &Options,
    ) -> Result<()> {
        write(&mut stream, graph, names, self, options)
    }
}

fn write(
    stream: &mut dyn Write,
    graph: &Graph,
    names: Option<&Names>,
    extras: &Extras,
    options: &Options,
) -> Result<()> {
    graph.csr.check_weights()?;
    let team = &options.team()?;
    let depth = match graph.purpose() {
        None => PLAIN,
        Some(Purpose::Rows) => FOR_ROWS,
        Some(Purpose::Routes) => FOR_ROUTES,
        Some(Purpose::Topology(_)) => FOR_TOPOLOGY,
    };
    let mut all =
        vec![Section::of(b"HEAD", [graph.index_base(), code(graph.weight_type()), depth])];
    let is_closable = graph.csr().closed_at_max && !graph.weight_type().is_float();
    all.extend(is_closable.then(|| Section::of::<u64>(b"CLOS", [])));
    add_graph(&mut all, GRAPH, &graph.csr);
    if let Some(origins) = &graph.origins {
        all.push(Section::of(b"ORIG", [origins.arcs as u64, graph.is_symmetric_on(team)?.into()]));
        all.push(bits(b"OIDS", origins.ids.view()));
    }
    if let Some(Purpose::Topology(Some(skeleton))) = graph.purpose() {
        all.push(Section::of(b"ORDR", [skeleton.contracted() as u64]));
        all.push(Section::of(b"RANK", &skeleton.ranks[..]));
    } else if let Some(width) = graph.hierarchy() {
        either_width!(Width, width, hierarchy => add_hierarchy(&mut all, hierarchy));
    }
    if let Some(names) = names {
        let StoredNames { zones, spelling } = StoredNames::of(names, graph.vertices())?;
        all.push(Section::of(b"NAME", [zones]));
        all.push(match spelling {
            Spelling::Counted(first) => Section::of(b"FRST", [first]),
            Spelling::Numbers(numbers) => Section::of(b"NUMS", numbers),
            Spelling::Texts(bytes) => Section::of(b"TEXT", bytes),
        });
    }
    all.extend(extras.rows.as_ref().map(|rows| Section::of(ROWS, rows)));
    all.extend(extras.labels.as_ref().map(|labels| Section::of(LABELS, labels)));
    let version = if depth == FOR_TOPOLOGY { 3 } else { 1 + u64::from(is_closable) };
    sections::write(team, version, &all, stream)
}

fn code(ty: Type) -> u64 {
    TYPES.iter().take_while(|&&other| other != ty).count() as u64 + 1
}

fn bits<'a>(tag: Tag, array: Array<'a>) -> Section<'a> {
    Section::new(tag, array.element_type().size(), array.len(), move |at| array.bits(at).into())
}

fn add_graph<'a>(all: &mut Vec<Section<'a>>, tags: CsrTags, csr: &'a ValidCsr) {
    all.push(Section::new(tags.offsets, 8, csr.vertices() + 1, |vertex| {
        csr.first_arc(vertex) as u128
    }));
    all.push(Section::new(tags.targets, 4, csr.arcs(), |arc| csr.target(arc) as u128));
    all.extend(csr.csr().weights.map(|array| bits(tags.weights, array)));
}

fn add_hierarchy<'a, W: Key>(all: &mut Vec<Section<'a>>, hierarchy: &'a Hierarchy<W>) {
    all.push(Section::of(b"HIER", [code(hierarchy.arithmetic.ty())]));
    all.push(Section::of(b"RANK", &hierarchy.ranks[..]));
    all.push(Section::of(b"LAYR", &hierarchy.layers));
    for (upward, [offsets, arcs]) in hierarchy.directions().zip(UPWARD) {
        all.push(Section::of(offsets, &upward.rows.offsets));
        all.push(Section::new(arcs, 4 + size_of::<W>(), upward.weights.len(), |at| {
            u128::from(upward.weights[at].bits()) << 32 | u128::from(upward.rows.heads[at])
        }));
    }
    add_graph(all, CORE, &hierarchy.core);
    all.extend(hierarchy.middles.as_ref().map(|middles| Section::of(b"MIDL", &middles.ranks)));
}

/// Has `content` write a new file, which then takes the place of `path`, or of what it links to.
fn replace(path: &Path, content: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let (path, old) = (resolved(path).map_err(write_error)?, path.metadata().ok());
    let refuse = |errno, cause| Err(Error::io(errno, format!("cannot write: {cause}")));
    match &old {
        Some(old) if old.is_dir() => return refuse(libc::EISDIR, "this is not a regular file"),
        Some(old) if !old.is_file() => return refuse(libc::EINVAL, "this is not a regular file"),
        Some(old) if old.permissions().readonly() => {
            return refuse(libc::EACCES, "it is read-only");
        }
        _ => {}
    }
    let draft = path
        .with_file_name(format!(".sssp-{:016x}", RandomState::new().hash_one(std::process::id())));
    let mut file = File::create_new(&draft).map_err(write_error)?;
    let inherited = old.map_or(Ok(()), |old| inherit(&file, &old));
    let written = inherited.map_err(write_error).and_then(|()| content(&mut file));
    let rename = |()| commit(&file, &draft, &path).map_err(write_error);
    written.and_then(rename).inspect_err(|_| drop(fs::remove_file(&draft)))
}
