//! A*: Dijkstra's algorithm in the order of distance + potential (Hart, Nilsson and Raphael, 1968).
//!
//! That sum is a vertex's *label*. Good potentials leave a narrow front, and wide *plateaus* of
//! vertices with one label: in min-cost flow, most of a search. So it runs on one thread, and keeps
//! plateaus out of its heap. Parents and the order are those in which vertices were settled.

mod answer;
mod search;
mod sums;

pub(crate) use answer::Entries;
use search::Scratch;
use sums::Sum;

use crate::context::Team;
use crate::error::{Error, Result, fail};
use crate::graph::{OwnedArray, ValidCsr};
use crate::key::Key;
use crate::labpq::Entry;
use crate::params::{Columns, Method, Request, Statistics, broken_promise};

/// What the searches of one call share.
pub(crate) struct AStar<'a, K> {
    pub(crate) graph: &'a ValidCsr<'a>,
    pub(crate) request: &'a Request<'a, K>,
    pub(crate) potentials: &'a [K],
    /// The caller's id of each arc, unless that is its own.
    pub(crate) caller_arcs: Option<&'a OwnedArray>,
    /// Whether preparing has dropped arcs.
    pub(crate) is_pruned: bool,
}

impl<K: Key> AStar<'_, K> {
    pub(crate) fn answer(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        columns: &mut Columns<K>,
        mut entries: Entries,
    ) -> Result<Statistics> {
        team.report(0, self.graph.arcs() as u64)?;
        let found = match self.request.arithmetic.ty().is_float() {
            true => self.answer_in::<f64>(team, sources, columns, &mut entries)?,
            false => match self.answer_in::<i64>(team, sources, columns, &mut entries)? {
                None => self.answer_in::<i128>(team, sources, columns, &mut entries)?,
                found => found,
            },
        };
        Ok(found.unwrap_or_default().by_one_thread(Method::AStar))
    }

    /// `None`, with nothing written, if a number is too large for `S`.
    #[inline(never)]
    fn answer_in<S: Sum>(
        &self,
        team: &Team,
        sources: &[Entry<K>],
        columns: &mut Columns<K>,
        entries: &mut Entries,
    ) -> Result<Option<Statistics>> {
        let mut scratch = team.scratch::<Scratch<S>>()?;
        let work = self.search(team, sources, &mut scratch)?;
        if self.is_pruned && scratch.met_closed_vertex {
            self.check_closed_vertices()?;
        }
        let written = work.map(|_| self.write(&mut scratch, columns, entries)).transpose();
        scratch.reset();
        team.keep_scratch(scratch);
        written.map(|_| work)
    }

    /// Pruning drops an arc for a detour, which a closed vertex may block. It cannot if no arc leads from a
    /// closed vertex to an open one, as when the closed ones are those that have no way to the target.
    fn check_closed_vertices(&self) -> Result<()> {
        let Self { graph, request, potentials, .. } = *self;
        let is_closed = |vertex: usize| potentials[vertex] == request.arithmetic.unreachable();
        let leads_on =
            |arc| !is_closed(graph.target(arc)) && graph.weight(arc).to_f64().is_finite();
        match (0..graph.vertices()).find(|&it| is_closed(it) && graph.row(it).any(leads_on)) {
            Some(vertex) => fail!(
                Argument,
                "potentials[{vertex}] closes a vertex, and preparing may have dropped the arcs that lead \
                 round it; ask the graph that is not prepared"
            ),
            None => Ok(()),
        }
    }

    #[cold]
    fn broken_promise(&self, arc: usize) -> Error {
        let potential = |vertex: usize| self.request.arithmetic.value(self.potentials[vertex]);
        broken_promise(self.graph, arc, self.caller_arc(arc), potential)
    }

    fn cutoff<S: Sum>(&self) -> S {
        let ty = self.request.arithmetic.ty();
        self.request.cutoff.map_or(S::UNREACHED, |cutoff| S::read_limit(ty, cutoff.bits()))
    }

    fn caller_arc(&self, arc: usize) -> usize {
        self.caller_arcs.map_or(arc, |ids| ids.get(arc))
    }
}
