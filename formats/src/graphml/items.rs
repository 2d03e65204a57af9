//! The nodes and edges that have been parsed, as records, and what is made of them.

use super::keys::Attributes;
use crate::dictionary::Dictionary;
use crate::error::{Result, fail};
use crate::memory::{self, TryGrow};
use crate::names::Table;
use crate::records::{Ends, Known, Layout, Piece, Record, SAMPLE, Ways, spelling};
use crate::scan::{quoted, reworded, trim};
use crate::texts::Texts;
use crate::{Content, ErrorKind, Job, Names};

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
}

impl Record for Item<'_> {
    fn cell(&self, column: usize) -> &[u8] {
        let mut cells = self.cells.clone().rev().filter(|&at| self.of.columns[at] == column);
        let default =
            || trim(&self.of.attributes[usize::from(self.ways.is_some())].declared[column].1);
        cells.find_map(|at| Some(self.text(at)).filter(|it| !it.is_empty())).unwrap_or_else(default)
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
        ways.inspect(|ways| {
            (self.kinds[usize::from(ways[1])], self.edges) = (true, self.edges + 1)
        });
        self.waiting.try_push((start, line, ways))
    }

    /// Adds a cell to the last item.
    pub(super) fn push(&mut self, column: usize, cell: &str) -> Result<()> {
        self.columns.try_push(column)?;
        self.cells.add(cell.as_bytes())
    }

    /// Whether the last item has something in a column.
    pub(super) fn has(&self, column: usize) -> bool {
        self.items()
            .next_back()
            .is_some_and(|it| it.cells().any(|it| it.0 == column && !it.1.is_empty()))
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
        if !last
            && if is_first { self.edges } else { self.waiting.len() } < SAMPLE.max(self.patience)
        {
            return Ok(());
        }
        if let Some(ends) = self.ends.filter(|_| is_first) {
            let edges = memory::collect(self.items().filter(|item| item.ways.is_some()))?;
            match Layout::choose(
                job,
                &self.attributes[1].columns(&edges)?,
                Known::Attributes(ends),
                0,
            ) {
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
            let added = match item.ways {
                Some(_) => self.layout.add(&item, &mut || item.line, &mut piece),
                None => self.layout.vertex(id, &mut piece),
            };
            added.map_err(|cause| reworded(cause, |it| format!("line {}: {it}", item.line)))?;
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
        if self.layout.direction.is_absent() && !job.how.ignores_direction() {
            job.direction = match self.kinds {
                [false, true] => {
                    Some("the graph is undirected, so each edge is an arc each way".into())
                }
                [true, true] => Some("each edge says whether it goes both ways".into()),
                _ => None,
            };
        }
        let told = job.warnings.len();
        let mut names = self.arcs.number(job, &self.layout)?;
        if job.how.vertex_key.is_some() {
            // What the ids look like does not matter then.
            job.warnings.truncate(told);
            let labels = spelling::as_text(relabel(&names, &self.labels)?, job, &self.layout)?;
            names = Names::new(Table::Texts(labels));
        } else {
            let named = ["name", "label"]
                .into_iter()
                .find(|&it| self.attributes[0].picked(&Some(it.into())).is_ok());
            job.notes.extend(named.map(|key| {
                format!("nodes are named by their ids, or with --vertex-key {key} by that")
            }));
        }
        self.layout.finish(job, self.arcs, Some(names))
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
            fail!(
                Format,
                "--vertex-key gives the node {id} the name {label}, which is empty or taken"
            );
        }
    }
    Ok(names)
}
