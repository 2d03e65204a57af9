//! A table that has few targets, by a search from each against the arcs. Floats are then summed again from the
//! sources, along the [corridors](Column) that those searches show.

use std::sync::atomic::AtomicU32;

use super::plan::{self, Facts, SmallTrial};
use super::small::Ask;
use super::survey::Call;
use super::table::{Matrix, distinct_sources};
use crate::context::Team;
use crate::error::{ErrorKind, Result};
use crate::handle::Graph;
use crate::key::{Key, as_cells};
use crate::labpq::Entry;
use crate::memory;
use crate::params::{Method, Output, Request, Statistics, Wanted};
use crate::paths::batch::{Column, Sweep};
use crate::search::small::Found;

impl<K> Matrix<K> {
    fn of_columns(keys: Vec<K>, sources: Vec<u32>) -> Self {
        Self { keys, strides: (1, sources.len()), sources, method: Method::Backward }
    }
}

/// `None` if a distance does not fit, or the memory, or if there is a negative cycle.
pub(super) fn table<K: Key>(
    team: &Team,
    call: Call<K>,
    facts: &Facts,
    work: &mut Statistics,
) -> Result<Option<Matrix<K>>> {
    // A backward search leaves its own scratch in the context.
    let mut facts = Facts { room: facts.room.saturating_sub(facts.search_bytes()), ..*facts };
    let sources = memory::collect(distinct_sources(call.request)?.iter().map(|it| it.vertex))?;
    let keys = match backward(team, call, &facts, &sources, work) {
        Err(error) if error.kind() == ErrorKind::NegativeCycle => None,
        keys => keys?,
    };
    let keys = match keys {
        Some(to_go) if !facts.may_reorder => {
            facts.room = facts.room.saturating_sub(memory::bytes_of(&to_go));
            let known = facts;
            facts.buy(team, || forward(team, call, &known, &sources, &to_go, work))?.flatten()
        }
        keys => keys,
    };
    Ok(keys.map(|keys| Matrix::of_columns(keys, sources)))
}

/// The same for exact sums, by small searches. `None` if one takes more than `budget`.
pub(super) fn small_table<K: Key>(
    team: &Team,
    call: Call<K>,
    facts: &Facts,
    budget: u64,
    work: &mut Statistics,
) -> Result<Option<Matrix<K>>> {
    let Some(turned) = call.graph.csr.turned_view()? else { return Ok(None) };
    let (graph, misses) = (&Graph::new(turned), &AtomicU32::new(0));
    let (call, targets) = (Call { graph, misses, ..call }, &call.request.targets);
    let sources = memory::collect(distinct_sources(call.request)?.iter().map(|it| it.vertex))?;
    let mut keys =
        memory::filled(targets.len() * sources.len(), call.request.arithmetic.unreachable())?;
    let (cells, trial) = (as_cells(&mut keys), SmallTrial::within(budget));
    let search = |team: &Team, column: usize, (work, gave_up): &mut (Statistics, bool)| {
        let from = &[Entry { vertex: targets[column], key: K::ZERO }];
        let ask = Ask { sources: from, targets: &sources, wanted: Wanted::default() };
        let read = |found: &mut Found<K>| {
            for (cell, &source) in cells[column * sources.len()..].iter().zip(&sources) {
                found.distance(source).into_iter().for_each(|key| K::store(cell, key));
            }
            Ok(())
        };
        *gave_up = *gave_up || call.try_small(team, trial, ask, work, read)?.is_none();
        Ok(())
    };
    let all = team.jobs(targets.len(), facts.at_once(), search)?;
    all.iter().for_each(|it| work.add(&it.0));
    Ok(all.iter().all(|it| !it.1).then(|| Matrix::of_columns(keys, sources)))
}

/// For each target, the distances to it: from the sources if those are exact, and else from all vertices.
fn backward<K: Key>(
    team: &Team,
    call: Call<K>,
    facts: &Facts,
    sources: &[u32],
    work: &mut Statistics,
) -> Result<Option<Vec<K>>> {
    let Some(turned) = call.graph.csr.turned_view()? else { return Ok(None) };
    // A negative cycle is an error if a source reaches it, whether or not it leads to a target.
    if facts.signed && facts.is_acyclic != Some(true) {
        let mut distances = memory::zeroed(facts.vertices)?;
        let search = || super::single(team, call, Output::new().distances(&mut distances));
        let done = team.with_fixed_progress(0, facts.sources as u64, search);
        let Some(done) = super::table::unless_unfit(done)? else { return Ok(None) };
        work.add(&done);
    }
    let targets = call.request.targets.iter().map(|&vertex| Entry { vertex, key: K::ZERO });
    let request = &Request {
        sources: memory::collect(targets)?,
        targets: memory::copy(if facts.may_reorder { sources } else { &[] })?,
        settings: call.request.settings.with_room(facts.room),
        ..*call.request
    };
    Call { graph: &Graph::new(turned), request, ..call }.whole_table(team, work)
}

/// For each target, the distances from the sources, as a search from each would sum them.
fn forward<K: Key>(
    team: &Team,
    Call { graph, request, .. }: Call<K>,
    facts: &Facts,
    sources: &[u32],
    to_go: &[K],
    work: &mut Statistics,
) -> Result<Option<Vec<K>>> {
    let (targets, vertices) = (&request.targets, graph.vertices());
    let mut keys = memory::filled(targets.len() * sources.len(), request.arithmetic.unreachable())?;
    let cells = as_cells(&mut keys);
    let (each, budget) = plan::corridor_shares(facts);
    let pieces = sources.len().div_ceil(each);
    let search =
        |team: &Team,
         job: usize,
         (work, gave_up, sweep): &mut (Statistics, bool, Option<Sweep<K>>)| {
            let (column, first) = (job / pieces, job % pieces * each);
            let found =
                |place: usize, key| K::store(&cells[column * sources.len() + first + place], key);
            let column = Column {
                graph: &graph.csr,
                sources: &sources[first..sources.len().min(first + each)],
                target: targets[column],
                to_go: &to_go[column * vertices..][..vertices],
                budget,
            };
            let sweep = sweep.get_or_insert_with(|| Sweep::new(team));
            let done = if *gave_up { None } else { column.search(team, sweep, found)? };
            *gave_up = done.inspect(|done| work.add(done)).is_none();
            Ok(())
        };
    let all = team.jobs(targets.len() * pieces, facts.at_once(), search)?;
    all.iter().for_each(|it| work.add(&it.0));
    Ok(all.iter().all(|it| !it.1).then_some(keys))
}
