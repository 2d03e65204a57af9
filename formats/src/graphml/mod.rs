//! GraphML, as OSMnx, NetworkX, igraph and Gephi write it. Vertices are named by their ids, and an
//! edge's attributes are its columns. The nodes of nested graphs are vertices like any other.

mod keys;
mod xml;

use super::dictionary::Dictionary;
use super::ends::Ends;
use super::input::Input;
use super::names::Table;
use super::scan::{quoted, trim};
use super::spelled::Spelled;
use super::table::is_missing;
use super::texts::Texts;
use super::weights::Weight;
use super::{Content, Job, Names, ReadOptions};
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};
use keys::Attributes;
use xml::{Tag, Visitor};

/// Arcs that are numbered together.
const BATCH: usize = 1 << 12;

/// An open element.
#[derive(Clone, Copy)]
enum Element {
    Root,
    /// With the attribute that it declares for nodes, and that for edges.
    Key([Option<usize>; 2]),
    Default([Option<usize>; 2]),
    Graph {
        directed: bool,
    },
    Node,
    Edge {
        directed: bool,
        line: u64,
    },
    /// The value of an attribute that is read, which is the weight, the name, or both.
    Data {
        weight: bool,
        name: bool,
    },
    Other,
}

/// The node or edge that is open.
#[derive(Default)]
struct Item {
    ends: [Vec<u8>; 2],
    weight: Vec<u8>,
    name: Vec<u8>,
}

/// The attributes of edges that are read.
#[derive(Clone, Copy)]
struct Chosen {
    weight: Option<usize>,
    id: Option<usize>,
}

struct Document<'d> {
    how: &'d ReadOptions,
    open: Vec<Element>,
    /// Of nodes, and of edges.
    attributes: [Attributes; 2],
    chosen: Option<Chosen>,
    /// The attribute that names vertices, once there has been a node.
    label: Option<Option<usize>>,
    /// The id and the label of each node, in turn.
    labels: Texts,
    item: Item,
    batch: Spelled,
    ends: Ends,
    graphs: usize,
    /// Whether there is an undirected edge, and a directed one.
    kinds: [bool; 2],
    warnings: Vec<String>,
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    let (open, attributes, chosen, label, labels, item) = Default::default();
    let (batch, ends, graphs, kinds, warnings) = Default::default();
    let how = job.how;
    let mut document = Document {
        how,
        open,
        attributes,
        chosen,
        label,
        labels,
        item,
        batch,
        ends,
        graphs,
        kinds,
        warnings,
    };
    xml::walk(job, input, &mut document)?;
    let Document { mut ends, batch, attributes, chosen, kinds, .. } = document;
    if document.graphs == 0 {
        fail!(Format, "the XML holds no `graph` of GraphML");
    }
    job.warnings.extend(document.warnings);
    let weight = chosen.and_then(|it| it.weight).map_or("1".into(), |it| attributes[1].label(it));
    job.tell(format!("arcs go from `source` to `target`, and weigh {weight}"));
    job.direction = match kinds {
        [true, false] => Some("the graph is undirected, so each edge is an arc each way".into()),
        [true, true] => Some("each edge says whether it goes both ways".into()),
        _ => None,
    };
    ends.append(batch)?;
    let (arcs, ids) = ends.finish_exactly(job.host)?;
    let names = if how.vertex_key.is_some() { relabel(&ids, &document.labels)? } else { ids };
    Ok((arcs, names).into())
}

/// Gives each vertex its label for a name.
fn relabel(ids: &Names, labels: &Texts) -> Result<Names> {
    let mut of_vertex = memory::filled(ids.vertices(), &[][..])?;
    for node in (0..labels.len()).step_by(2) {
        if let Some(vertex) = ids.find_bytes(labels.get(node)) {
            of_vertex[vertex as usize] = labels.get(node + 1);
        }
    }
    let mut names = Dictionary::default();
    for (vertex, label) in (0..).zip(of_vertex) {
        if label.is_empty() || label.contains(&0) || names.number(label)? != vertex {
            let id = ids.name(vertex.into()).map(|id| id.to_string()).unwrap_or_default();
            let (id, label) = (quoted(id.as_bytes()), quoted(label));
            fail!(
                Format,
                "--vertex-key gives the node {id} the name {label}, which is empty or taken"
            );
        }
    }
    Ok(Names::new(Table::Texts(names)))
}

fn set(buffer: &mut Vec<u8>, text: &[u8]) -> Result<()> {
    buffer.clear();
    buffer.try_extend(text)
}

impl Visitor for Document<'_> {
    fn open(&mut self, tag: Tag, line: u64) -> Result<()> {
        let element = match (self.open.last().copied(), tag.name()) {
            (None, "graphml") => Element::Root,
            (None, name) => fail!(Format, "this XML is {}, not GraphML", quoted(name.as_bytes())),
            (Some(Element::Other | Element::Data { .. } | Element::Default(_)), _) => {
                Element::Other
            }
            (_, "key") => {
                let [nodes, edges] = &mut self.attributes;
                Element::Key([nodes.declare(tag, "node")?, edges.declare(tag, "edge")?])
            }
            (Some(Element::Key(declared)), "default") => {
                self.item.name.clear();
                Element::Default(declared)
            }
            (Some(parent @ (Element::Root | Element::Node)), "graph") => self.graph(tag, parent)?,
            (Some(Element::Graph { .. }), "node") => self.node(tag)?,
            (Some(Element::Graph { directed }), "edge") => self.edge(tag, directed, line)?,
            (Some(parent @ (Element::Node | Element::Edge { .. })), "data") => {
                self.data(tag, parent)?
            }
            (_, name @ ("graph" | "node" | "edge")) => {
                fail!(Format, "this `{name}` is out of place")
            }
            (_, "hyperedge") => fail!(Format, "hyperedges are not read"),
            (_, "locator") => {
                fail!(Format, "a locator refers to another file, which is never read")
            }
            _ => Element::Other,
        };
        self.open.try_push(element)
    }

    fn text(&mut self, text: &str) -> Result<()> {
        let (weight, name) = match self.open.last() {
            Some(&Element::Data { weight, name }) => (weight, name),
            Some(Element::Default(_)) => (false, true),
            _ => return Ok(()),
        };
        for (wanted, value) in [(weight, &mut self.item.weight), (name, &mut self.item.name)] {
            if wanted && value.len() + text.len() > self.how.longest_line() {
                fail!(Limit, "a value runs on beyond the limit, which --max-line-bytes raises");
            }
            value.try_extend(if wanted { text.as_bytes() } else { &[] })?;
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Element::Default(declared)) => {
                for (attributes, attribute) in self.attributes.iter_mut().zip(declared) {
                    attribute.map_or(Ok(()), |it| {
                        set(attributes.default_of(it), trim(&self.item.name))
                    })?;
                }
            }
            Some(Element::Data { name: true, .. })
                if matches!(self.open.last(), Some(Element::Node)) =>
            {
                self.labels.add(&self.item.ends[0])?;
                self.labels.add(trim(&self.item.name))?;
            }
            Some(Element::Edge { directed, line }) => self.add_edge(directed, line)?,
            _ => {}
        }
        if self.batch.len() >= BATCH {
            self.ends.append(std::mem::take(&mut self.batch))?;
        }
        Ok(())
    }
}

impl Document<'_> {
    fn graph(&mut self, tag: Tag, parent: Element) -> Result<Element> {
        self.graphs += usize::from(matches!(parent, Element::Root));
        if self.graphs > 1 {
            fail!(Format, "this is a second graph, and only a file of one is read");
        }
        let directed = match tag.get(["edgedefault"])?[0].as_deref() {
            Some("directed") => true,
            Some("undirected") => false,
            Some(other) => fail!(Format, "the edgedefault {} is unknown", quoted(other.as_bytes())),
            None => {
                let doubt = "with no edgedefault, edges were read as directed; see --undirected";
                self.warnings.extend(
                    (self.warnings.is_empty() && !self.how.undirected).then(|| doubt.into()),
                );
                true
            }
        };
        Ok(Element::Graph { directed })
    }

    fn node(&mut self, tag: Tag) -> Result<Element> {
        if self.label.is_none() {
            self.label =
                Some(self.attributes[0].picked("--vertex-key", self.how.vertex_key.as_deref())?);
        }
        let [Some(id)] = tag.get(["id"])? else { fail!(Format, "the node has no id") };
        set(&mut self.item.ends[0], id.as_bytes())?;
        self.batch.mention(id.as_bytes())?;
        Ok(Element::Node)
    }

    fn edge(&mut self, tag: Tag, by_default: bool, line: u64) -> Result<Element> {
        if self.chosen.is_none() {
            let (weight, warnings) = self.attributes[1].weight(self.how)?;
            self.warnings.extend(warnings);
            // Unless an attribute is so named, `id` is the edge's own.
            let given = self.how.id_column.as_deref();
            let id = self.attributes[1].picked("--arcs", given);
            let id = if given == Some("id") { id.unwrap_or_default() } else { id? };
            self.chosen = Some(Chosen { weight, id });
        }
        let [Some(source), Some(target), id, directed, gephi] =
            tag.get(["source", "target", "id", "directed", "type"])?
        else {
            fail!(Format, "the edge lacks its source or its target");
        };
        let directed = match directed.or(gephi.filter(|it| it.ends_with("directed"))).as_deref() {
            None => by_default,
            Some("true" | "1" | "directed") => true,
            Some("false" | "0" | "undirected") => false,
            Some(other) => fail!(Format, "{} is not true or false", quoted(other.as_bytes())),
        };
        set(&mut self.item.ends[0], source.as_bytes())?;
        set(&mut self.item.ends[1], target.as_bytes())?;
        let own = id.filter(|_| self.chosen.is_some_and(|it| it.id.is_none()));
        set(&mut self.item.name, own.unwrap_or_default().as_bytes())?;
        self.item.weight.clear();
        Ok(Element::Edge { directed, line })
    }

    fn data(&mut self, tag: Tag, parent: Element) -> Result<Element> {
        let of_edge = matches!(parent, Element::Edge { .. });
        let read = match self.chosen {
            Some(Chosen { weight, id }) if of_edge => [weight, id],
            _ if self.label.flatten().is_none() => return Ok(Element::Other),
            _ => [None, self.label.flatten()],
        };
        let [key] = tag.get(["key"])?.map(Option::unwrap_or_default);
        let attribute = self.attributes[usize::from(of_edge)].find(&key);
        if attribute.is_none() && of_edge && read[0].is_none() && !self.how.unweighted {
            let key = quoted(key.as_bytes());
            fail!(Format, "the key {key} is not declared; if it is no weight, pass --unweighted");
        }
        let [weight, name] = read.map(|it| it.is_some() && it == attribute);
        for (read, value) in [(weight, &mut self.item.weight), (name, &mut self.item.name)] {
            value.truncate(if read { 0 } else { value.len() });
        }
        Ok(Element::Data { weight, name })
    }

    fn add_edge(&mut self, directed: bool, line: u64) -> Result<()> {
        let Item { ends: [tail, head], weight, name } = &self.item;
        let edges = &mut self.attributes[1];
        let weight = match self.chosen.and_then(|it| it.weight) {
            None => None,
            Some(attribute) => {
                let given = Some(trim(weight)).filter(|it| !it.is_empty());
                let weight = match given.unwrap_or(edges.default_of(attribute)) {
                    text if is_missing(text) => {
                        let label = edges.label(attribute);
                        self.how.missing(format_args!("the edge of line {line} has no {label}"))?
                    }
                    text => Some(Weight::parse(text)?),
                };
                if weight.is_none() {
                    return [tail, head].into_iter().try_for_each(|end| self.batch.mention(end));
                }
                weight
            }
        };
        self.kinds[usize::from(directed)] = true;
        let ways = 1 + usize::from(!directed && tail != head && !self.how.undirected);
        for ends in [[tail, head], [head, tail]].into_iter().take(ways) {
            self.batch.push_arc(ends.map(Vec::as_slice), weight)?;
            match self.how.id_column {
                Some(_) => self.batch.name(trim(name))?,
                None => self.batch.name_by_line(self.how, line)?,
            }
        }
        Ok(())
    }
}
