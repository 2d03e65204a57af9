//! Tables and lists with negative weights. After Johnson's reweighting they are ordinary questions, whose
//! answers are shifted back.

use super::plan::Facts;
use super::survey::Call;
use super::table::{Matrix, distinct_sources};
use crate::context::Team;
use crate::error::Result;
use crate::handle::Graph;
use crate::key::{Arithmetic, Key};
use crate::memory;
use crate::params::{Method, Request, Statistics};
use crate::search::negative::Reweighted;

/// The new weights, if there are any and there is room, of which they then take some.
pub(super) fn find<'a, K: Key>(
    team: &Team,
    call: Call<'a, K>,
    facts: &mut Facts,
    work: &mut Statistics,
) -> Result<Option<Reweighted<'a>>> {
    Ok(facts.buy(team, || Reweighted::find(team, &call.graph.csr, call.request, work))?.flatten())
}

/// The same request of the reweighted graph.
fn ordinary<'a, K: Key>(request: &Request<'a, K>, facts: &Facts) -> Result<Request<'a, K>> {
    let settings = request.settings.with_room(facts.room);
    Ok(Request {
        arithmetic: Arithmetic::new(K::TYPE),
        signed: false,
        settings,
        ..request.try_clone()?
    })
}

/// The whole table, if the request is for one that has only distances, and every sum fits.
pub(super) fn table<K: Key>(
    team: &Team,
    call: Call<K>,
    facts: &Facts,
    weights: &Reweighted,
    work: &mut Statistics,
) -> Result<Option<Matrix<K>>> {
    if facts.targets == 0
        || facts.id_columns > 0
        || facts.sparse
        || facts.has_starts
        || facts.has_cutoff
    {
        return Ok(None);
    }
    let request =
        &Request { sources: distinct_sources(call.request)?, ..ordinary(call.request, facts)? };
    let graph = &Graph::new(weights.graph().view()?);
    let Some(mut keys) = Call { graph, request, ..call }.whole_table(team, work)? else {
        return Ok(None);
    };
    let (asked, targets) = (call.request.arithmetic, &request.targets);
    let fits = keys.chunks_mut(targets.len()).zip(&request.sources).all(|(row, source)| {
        row.iter_mut()
            .zip(targets)
            .all(|(key, &target)| weights.shift_back(asked, source.vertex, target, key))
    });
    let sources = memory::collect(request.sources.iter().map(|source| source.vertex))?;
    Ok(fits.then_some(Matrix {
        keys,
        sources,
        strides: (targets.len(), 1),
        method: Method::Johnson,
    }))
}

/// Writes the distances of a list of pairs, and says whether every sum fits.
pub(super) fn pairs<K: Key>(
    team: &Team,
    call: Call<K>,
    facts: &Facts,
    weights: &Reweighted,
    keys: &mut [K],
    work: &mut Statistics,
) -> Result<bool> {
    let (graph, request) = (&Graph::new(weights.graph().view()?), &ordinary(call.request, facts)?);
    let Some(done) = super::table::unless_unfit(super::pairs::answer(
        team,
        Call { graph, request, ..call },
        keys,
    ))?
    else {
        return Ok(false);
    };
    work.add(&Statistics { method: Method::Johnson, ..done });
    let mut ends = request.sources.iter().zip(&request.targets).zip(keys);
    Ok(ends.all(|((source, &target), key)| {
        weights.shift_back(call.request.arithmetic, source.vertex, target, key)
    }))
}
