//! GraphML, as OSMnx, NetworkX, igraph, Gephi, Cytoscape, graph-tool and yEd write it. An edge is a
//! record, and its attributes are its cells. The nodes of nested graphs are vertices like any other.

mod items;
mod keys;
mod xml;

use super::input::Input;
use super::records::{BOTH, FORWARD, Known, Layout, Ways};
use super::scan::quoted;
use super::{Content, Job};
use crate::error::{Result, fail};
use crate::memory::TryGrow;
use items::Items;
use xml::{Tag, Visitor};

/// An open element.
#[derive(Clone, Copy)]
enum Element {
    Root,
    /// With the column that it declares for nodes, and that for edges.
    Key([Option<usize>; 2]),
    Default([Option<usize>; 2]),
    /// With the ways of an edge that does not say.
    Graph(Ways),
    /// A node or an edge.
    Item {
        is_edge: bool,
    },
    /// One whose text is the last cell. Within it, yEd draws the labels that belong in this column.
    Data(usize),
    Drawing(usize),
    Other,
}

struct Document<'d, 'a> {
    job: &'d mut Job<'a>,
    open: Vec<Element>,
    items: Items,
    /// How deep the last item lies, while it can take cells.
    depth: usize,
    graphs: usize,
    lacks_default: bool,
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    xml::decode(job, input)?;
    let (host, mut items) = (job.host, Items::default());
    items.layout = Layout::new(job.how, 0)?;
    items.layout.known = Known::Attributes([0, 1]);
    let mut document =
        Document { job, open: Vec::new(), items, depth: 0, graphs: 0, lacks_default: false };
    xml::walk(host, input, &mut document)?;
    let Document { job, items, graphs, lacks_default, .. } = document;
    if graphs == 0 {
        fail!(Format, "the XML holds no `graph` of GraphML");
    } else if lacks_default {
        job.doubt_direction("the graph has no edgedefault");
    }
    items.finish(job)
}

impl Visitor for Document<'_, '_> {
    fn open(&mut self, tag: Tag, line: u64) -> Result<()> {
        let element = match (self.open.last().copied(), tag.name()) {
            (None, "graphml") => Element::Root,
            (None, name) => fail!(Format, "this XML is {}, not GraphML", quoted(name.as_bytes())),
            (Some(Element::Data(column) | Element::Drawing(column)), _) => {
                self.drawing(tag, column)?
            }
            (Some(Element::Other | Element::Default(_)), _) => Element::Other,
            (_, "key") => self.key(tag)?,
            (Some(Element::Key(columns)), "default") => {
                self.defaults(columns).for_each(Vec::clear);
                Element::Default(columns)
            }
            (Some(Element::Root | Element::Item { .. }), "graph") => self.graph(tag)?,
            (Some(Element::Graph(_)), "node") => self.node(tag, line)?,
            (Some(Element::Graph(ways)), "edge") => self.edge(tag, ways, line)?,
            (Some(Element::Item { is_edge }), "data") => self.data(tag, is_edge)?,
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
        let mut longest = 0;
        match self.open.last() {
            Some(Element::Data(_)) => longest = self.items.cells.extend_last(text.as_bytes())?,
            Some(&Element::Default(columns)) => {
                for default in self.defaults(columns) {
                    default.try_extend(text.as_bytes())?;
                    longest = default.len();
                }
            }
            _ => {}
        }
        if longest > self.job.how.longest_line() {
            fail!(Limit, "a value runs on beyond the limit, which --max-line-bytes raises");
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Element::Item { .. }) => self.items.take(self.job, false),
            _ => Ok(()),
        }
    }
}

impl Document<'_, '_> {
    fn defaults(&mut self, columns: [Option<usize>; 2]) -> impl Iterator<Item = &mut Vec<u8>> {
        let keys = self.items.attributes.iter_mut().zip(columns);
        keys.filter_map(|(attributes, column)| Some(&mut attributes.declared[column?].1))
    }

    fn key(&mut self, tag: Tag) -> Result<Element> {
        let [id, domain, name, ty, drawn] =
            tag.get(["id", "for", "attr.name", "attr.type", "yfiles.type"])?;
        let Some(id) = id else { fail!(Format, "the key has no id") };
        let is_drawn = matches!(drawn.as_deref(), Some("nodegraphics" | "edgegraphics"));
        let name = name.as_deref().unwrap_or(if is_drawn { "label" } else { &id }).as_bytes();
        let numeric =
            matches!(ty.as_deref(), Some("int" | "integer" | "long" | "float" | "double"));
        let mut columns = [None; 2];
        for (kind, element) in ["node", "edge"].into_iter().enumerate() {
            if domain.as_ref().is_none_or(|it| it == element || it == "all") {
                columns[kind] = Some(self.items.attributes[kind].declare(&id, name, numeric)?);
            }
        }
        Ok(Element::Key(columns))
    }

    fn graph(&mut self, tag: Tag) -> Result<Element> {
        self.graphs += usize::from(self.open.len() == 1);
        if self.graphs > 1 {
            fail!(Format, "this is a second graph, and only a file of one is read");
        }
        let [default] = tag.get(["edgedefault"])?;
        self.lacks_default |= default.is_none();
        match default.as_deref() {
            Some("directed") | None => Ok(Element::Graph(FORWARD)),
            Some("undirected") => Ok(Element::Graph(BOTH)),
            Some(other) => fail!(Format, "the edgedefault {} is unknown", quoted(other.as_bytes())),
        }
    }

    fn node(&mut self, tag: Tag, line: u64) -> Result<Element> {
        if self.items.label.is_none() {
            self.items.label = Some(self.items.attributes[0].picked(&self.job.how.vertex_key)?);
        }
        let [Some(id)] = tag.get(["id"])? else { fail!(Format, "the node has no id") };
        self.depth = self.open.len() + 1;
        self.items.add(self.items.cells.len(), line, None)?;
        self.items.push(usize::MAX, &id)?;
        Ok(Element::Item { is_edge: false })
    }

    fn edge(&mut self, tag: Tag, mut ways: Ways, line: u64) -> Result<Element> {
        let (start, items, mut found) = (self.items.cells.len(), &mut self.items, [0; 2]);
        let mut column = |name: &[u8]| items.attributes[1].column(name);
        let ends = match items.ends {
            Some(ends) => ends,
            None => column(b"id").and(Ok([column(b"source\0")?, column(b"target\0")?]))?,
        };
        for attribute in tag.attributes() {
            let (name, value) = attribute?;
            match (name, &*value) {
                ("source" | "target", id) => {
                    found[usize::from(name == "target")] += 1;
                    items.push(ends[usize::from(name == "target")], id)?;
                }
                ("directed", "true" | "1") | ("directed" | "type", "directed") => ways = FORWARD,
                ("directed", "false" | "0") | ("directed" | "type", "undirected") => ways = BOTH,
                ("directed", other) => {
                    fail!(Format, "{} is not true or false", quoted(other.as_bytes()))
                }
                ("sourceport" | "targetport", _) => {}
                (_, cell) => items.attributes[1]
                    .column(name.as_bytes())
                    .and_then(|it| items.push(it, cell))?,
            }
        }
        if found != [1; 2] {
            fail!(Format, "the edge needs one source and one target");
        }
        (items.ends, self.depth) = (Some(ends), self.open.len() + 1);
        items.add(start, line, Some(ways))?;
        Ok(Element::Item { is_edge: true })
    }

    fn data(&mut self, tag: Tag, is_edge: bool) -> Result<Element> {
        let (label, [nodes, edges]) = (self.items.label.flatten(), &mut self.items.attributes);
        if !is_edge && label.is_none() {
            return Ok(Element::Other);
        }
        let [key] = tag.get(["key"])?.map(Option::unwrap_or_default);
        let column = match is_edge.then(|| edges.find(&key)) {
            Some(Some(column)) => column,
            // Cytoscape declares an attribute that nodes have too for them alone.
            Some(None) => edges.declare(
                &key,
                nodes.find(&key).map_or(key.as_bytes(), |it| nodes.name(it)),
                false,
            )?,
            None if nodes.find(&key) == label => label.unwrap_or_default(),
            None => return Ok(Element::Other),
        };
        if self.depth != self.open.len() {
            fail!(Format, "this `data` is out of place: it must come before a nested graph");
        }
        self.items.push(column, "")?;
        Ok(Element::Data(column))
    }

    /// Of what yEd draws, the first label is read, and whether an edge has arrows.
    fn drawing(&mut self, tag: Tag, column: usize) -> Result<Element> {
        match tag.name() {
            "NodeLabel" | "EdgeLabel" if !self.items.has(column) => {
                return self.items.push(column, "").map(|()| Element::Data(column));
            }
            "Arrows" => {
                let ways = match tag
                    .get(["target", "source"])?
                    .map(|it| it.is_some_and(|it| it != "none"))
                {
                    FORWARD => "forward",
                    [false, true] => "backward",
                    _ => "both",
                };
                let arrows = self.items.attributes[1].column(b"directed")?;
                self.items.push(arrows, ways)?;
            }
            _ => {}
        }
        Ok(Element::Drawing(column))
    }
}
