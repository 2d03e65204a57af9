//! The nodes and edges that have been parsed, as records, and what is made of them.

use super::keys::Attributes;
use crate::names::Table;
use crate::prelude::*;
use crate::records::{Ends, Layout, Piece, Record, SAMPLE, Ways, spelling};

#[derive(Default)]
pub(super) struct Items {
    /// Of nodes, and of edges.
    pub(super) attributes: [Attributes; 2],
    /// The columns of an edge's ends, and that of a node's name, once there has been an edge or a node.
    pub(super) ends: Option<[usize; 2]>,
    pub(super) label: Option<Option<usize>>,
    /// The cells of the items that wait, and the column of each. A node's first is its id.
    pub(super) cells: Texts,
    columns: Vec<usize>,
    /// Where each item's cells start, its line, and its ways if it is an edge.
    waiting: Vec<(usize, u64, Option<Ways>)>,
    /// The edges that wait, and the count at which to try again to choose the columns.
    edges: usize,
    patience: usize,
    /// Until edges have shown their columns, it knows only how to read names.
    pub(super) layout: Layout,
    arcs: Ends,
    /// The id and the label of each node, in turn.
    labels: Texts,
    /// Whether there is a directed edge, and an undirected one.
    kinds: [bool; 2],
}

struct Item<'a> {
    of: &'a Items,
    cells: std::ops::Range<usize>,
    line: u64,
    ways: Option<Ways>,
}

impl Item<'_> {
    /// The ids of an edge's ends are taken as they are spelled.
    fn text(&self, at: usize) -> &[u8] {
        let is_end =
            self.ways.and(self.of.ends).is_some_and(|it| it.contains(&self.of.columns[at]));
        if is_end { self.of.cells.get(at) } else { trim(self.of.cells.get(at)) }
    }

    fn given(&self, column: usize) -> Option<&[u8]> {
        let cells = self.cells.clone().rev().filter(|&at| self.of.columns[at] == column);
        cells.map(|at| self.text(at)).find(|cell| !cell.is_empty())
    }
}

impl Record for Item<'_> {
    fn cell(&self, column: usize) -> &[u8] {
        let keys = &self.of.attributes[usize::from(self.ways.is_some())];
        self.given(column).unwrap_or_else(|| trim(&keys.declared[column].1))
    }

    fn cells(&self) -> impl Iterator<Item = (usize, &[u8])> {
        self.cells.clone().map(|at| (self.of.columns[at], self.text(at)))
    }

    fn ways(&self) -> Ways {
        self.ways.unwrap_or_default()
    }
}

impl Items {
    /// Adds a node, or an edge that goes these ways, whose cells are those from `start` on.
    pub(super) fn add(&mut self, start: usize, line: u64, ways: Option<Ways>) -> Result<()> {
        self.edges += usize::from(ways.is_some());
        ways.inspect(|ways| self.kinds[usize::from(ways[1])] = true);
        self.waiting.try_push((start, line, ways))
    }

    /// Adds a cell to the last item.
    pub(super) fn push(&mut self, column: usize, cell: &str) -> Result<()> {
        self.columns.try_push(column)?;
        self.cells.add(cell.as_bytes())
    }

    /// The same, in the column of edges that has this name.
    pub(super) fn push_named(&mut self, name: &str, cell: &str) -> Result<()> {
        self.attributes[1].column(name.as_bytes()).and_then(|column| self.push(column, cell))
    }

    /// Whether the last item has something in a column.
    pub(super) fn has(&self, column: usize) -> bool {
        self.items().next_back().is_some_and(|item| item.given(column).is_some())
    }

    fn items(&self) -> impl DoubleEndedIterator<Item = Item<'_>> {
        self.waiting.iter().enumerate().map(|(at, &(start, line, ways))| {
            let end = self.waiting.get(at + 1).map_or(self.columns.len(), |next| next.0);
            Item { of: self, cells: start..end, line, ways }
        })
    }

    /// Makes arcs of the items that wait, if there are enough or they are the `last`.
    pub(super) fn take(&mut self, job: &mut Job, last: bool) -> Result<()> {
        let is_first = self.layout.width() == 0 && self.edges > 0;
        let waiting = if is_first { self.edges } else { self.waiting.len() };
        if !last && waiting < SAMPLE.max(self.patience) {
            return Ok(());
        } else if let Some(ends) = self.ends.filter(|_| is_first) {
            let edges = memory::collect(self.items().filter(|item| item.ways.is_some()))?;
            let columns = self.attributes[1].columns(&edges)?;
            match Layout::choose(job, &columns, Known::Attributes(ends)) {
                // A flag may name an attribute that only later edges have.
                Err(error) if error.kind() == ErrorKind::Argument && !last => {
                    self.patience = 2 * self.edges;
                    return Ok(());
                }
                layout => (self.layout, self.patience) = (layout?, 0),
            }
        }
        while (1..self.attributes[1].declared.len()).contains(&self.layout.width()) {
            self.layout.add_column(self.attributes[1].name(self.layout.width()))?;
        }
        let (mut piece, mut labels) = (Piece::default(), std::mem::take(&mut self.labels));
        for item in self.items() {
            let id = self.cells.get(item.cells.start);
            piece.account.line = item.line;
            let added = match item.ways {
                Some(_) => self.layout.add(&item, &mut piece),
                None => self.layout.vertex(id, &mut piece),
            };
            added.map_err(|cause| cause.reworded(|it| format!("line {}: {it}", item.line)))?;
            if let (None, Some(Some(label))) = (item.ways, self.label) {
                [id, item.cell(label)].into_iter().try_for_each(|text| labels.add(text))?;
            }
        }
        (self.labels, self.edges) = (labels, 0);
        self.cells.clear();
        self.columns.clear();
        self.waiting.clear();
        self.arcs.append(piece)
    }

    pub(super) fn finish(mut self, job: &mut Job) -> Result<Content> {
        self.take(job, true)?;
        if self.kinds[1] && self.layout.direction.is_absent() && !job.how.ignores_direction() {
            let all = "the graph is undirected, so each edge is an arc each way";
            let each = "each edge says whether it goes both ways";
            job.direction = Some(if self.kinds[0] { each } else { all }.into());
        }
        if job.how.vertex_key.is_some() {
            // What the ids look like does not matter then.
            let ids =
                self.arcs.number(&mut Job::new(job.host, job.how, None), self.layout.known)?;
            let labels = spelling::as_text(relabel(&ids, &self.labels)?, job)?;
            self.arcs.names = Some(Names::new(Table::Texts(labels)));
        } else if let Some(key) = ["name", "label"].iter().find(|it| self.attributes[0].has(it)) {
            job.notes.push(format!("nodes are named by their ids, or by --vertex-key {key}"));
        }
        self.layout.finish(job, self.arcs)
    }
}

/// Gives each vertex its label for a name.
fn relabel(ids: &Names, labels: &Texts) -> Result<Dictionary> {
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
            fail!(Format, "--vertex-key gives the node {id} the empty or taken name {label}");
        }
    }
    Ok(names)
}
