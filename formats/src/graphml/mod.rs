//! GraphML, as OSMnx, NetworkX, igraph, Gephi, Cytoscape, graph-tool and yEd write it. An edge is a
//! record, and its attributes are its cells. The nodes of nested graphs are vertices like any other.

mod items;
mod keys;
mod xml;

use super::records::{BOTH, FORWARD, Layout, Ways};
use crate::prelude::*;
use Element::*;
use items::Items;
use xml::{Tag, Visitor};

/// An open element.
#[derive(Clone, Copy)]
enum Element {
    Root,
    /// With the column that it declares for nodes, and that for edges.
    Key([Option<usize>; 2]),
    /// The default of those columns.
    Fallback([Option<usize>; 2]),
    /// With the ways of an edge that does not say.
    Graph(Ways),
    Node,
    Edge,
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
    /// The graphs that are not nested, and those with no edgedefault.
    graphs: [usize; 2],
}

pub(super) fn read(job: &mut Job, input: &mut Input) -> Result<Content> {
    xml::decode(job, input)?;
    let (host, mut items) = (job.host, Items::default());
    items.layout = Layout::new(job, Known::Attributes([0, 1]))?;
    let mut document = Document { job, open: Vec::new(), items, depth: 0, graphs: [0; 2] };
    xml::walk(host, input, &mut document)?;
    let Document { job, items, graphs: [outer, unsaid], .. } = document;
    ensure!(outer > 0, "the XML holds no `graph` of GraphML");
    if unsaid > 0 {
        job.doubt_direction("the graph has no edgedefault");
    }
    items.finish(job)
}

impl Visitor for Document<'_, '_> {
    fn open(&mut self, tag: Tag, line: impl FnOnce() -> u64) -> Result<()> {
        let element = match (self.open.last().copied(), tag.name()) {
            (None, "graphml") => Root,
            (None, name) => fail!(Format, "this XML is {}, not GraphML", quoted(name.as_bytes())),
            (Some(Data(it) | Drawing(it)), _) => self.drawing(tag, it)?,
            (Some(Other | Fallback(_)), _) => Other,
            (_, "key") => self.key(tag)?,
            (Some(Key(columns)), "default") => {
                self.defaults(columns).for_each(Vec::clear);
                Fallback(columns)
            }
            (Some(Root | Node | Edge), "graph") => self.graph(tag)?,
            (Some(Graph(_)), "node") => self.node(tag, line())?,
            (Some(Graph(ways)), "edge") => self.edge(tag, ways, line())?,
            (Some(Node), "data") => self.data(tag, false)?,
            (Some(Edge), "data") => self.data(tag, true)?,
            (_, name @ ("graph" | "node" | "edge")) => {
                fail!(Format, "this `{name}` is out of place")
            }
            (_, "hyperedge") => fail!(Format, "hyperedges are not read"),
            (_, "locator") => fail!(Format, "the file that a locator refers to is never read"),
            _ => Other,
        };
        self.open.try_push(element)
    }

    fn text(&mut self, text: &str) -> Result<()> {
        let mut longest = 0;
        match self.open.last() {
            Some(Data(_)) => longest = self.items.cells.extend_last(text.as_bytes())?,
            Some(&Fallback(columns)) => {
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
            Some(Node | Edge) => self.items.take(self.job, false),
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
        Ok(Key(columns))
    }

    fn graph(&mut self, tag: Tag) -> Result<Element> {
        let [default] = tag.get(["edgedefault"])?;
        self.graphs[0] += usize::from(self.open.len() == 1);
        self.graphs[1] += usize::from(default.is_none());
        ensure!(self.graphs[0] == 1, "this is a second graph, and only a file of one is read");
        match default.as_deref() {
            Some("directed") | None => Ok(Graph(FORWARD)),
            Some("undirected") => Ok(Graph(BOTH)),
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
        Ok(Node)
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
                (_, cell) => items.push_named(name, cell)?,
            }
        }
        ensure!(found == [1; 2], "the edge needs one source and one target");
        (items.ends, self.depth) = (Some(ends), self.open.len() + 1);
        items.add(start, line, Some(ways))?;
        Ok(Edge)
    }

    fn data(&mut self, tag: Tag, is_edge: bool) -> Result<Element> {
        let (label, [nodes, edges]) = (self.items.label.flatten(), &mut self.items.attributes);
        if !is_edge && label.is_none() {
            return Ok(Other);
        }
        let [key] = tag.get(["key"])?.map(Option::unwrap_or_default);
        let column = match is_edge.then(|| edges.find(&key)) {
            Some(Some(column)) if self.items.layout.passes_over(column) => return Ok(Other),
            Some(Some(column)) => column,
            // Cytoscape declares an attribute that nodes have too for them alone.
            Some(None) => {
                let name = nodes.find(&key).map_or(key.as_bytes(), |it| nodes.name(it));
                edges.declare(&key, name, false)?
            }
            None if nodes.find(&key) == label => label.unwrap_or_default(),
            None => return Ok(Other),
        };
        ensure!(self.depth == self.open.len(), "this `data` must come before the nested graph");
        self.items.push(column, "")?;
        Ok(Data(column))
    }

    /// Of what yEd draws, the first label is read, and whether an edge has arrows.
    fn drawing(&mut self, tag: Tag, column: usize) -> Result<Element> {
        if matches!(tag.name(), "NodeLabel" | "EdgeLabel") && !self.items.has(column) {
            return self.items.push(column, "").map(|()| Data(column));
        } else if tag.name() == "Arrows" {
            let tips = tag.get(["target", "source"])?.map(|tip| tip.is_some_and(|it| it != "none"));
            let one_way = if tips[0] { "forward" } else { "backward" };
            let ways = if tips[0] == tips[1] { "both" } else { one_way };
            self.items.push_named("arrow_direction", ways)?;
        }
        Ok(Drawing(column))
    }
}
