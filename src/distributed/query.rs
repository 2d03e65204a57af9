//! A collective query from end to end: check it, search, and copy out this rank's share.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::parents::Forest;
use super::part::Part;
use super::ranks::Ranks;
use super::search::RankSearch;
use crate::context::{STREAM_GRAIN, Team};
use crate::error::{Result, fail};
use crate::graph::Scope;
use crate::key::{Arithmetic, Key, as_cells, as_keys};
use crate::memory;
use crate::number::Number;
use crate::params::{Algorithm, NONE, Settings, Statistics, check_types, cutoff_key};
use crate::search::engine::{self, Outcome, overflow};
use crate::search::relax::SearchState;
use crate::search::stepping::HorizonChooser;

/// What is asked, which must be the same on every rank, and where this rank's answer goes.
pub(crate) struct Request<'a, D> {
    /// Global ids, from the index base.
    pub(crate) sources: &'a [u64],
    pub(crate) algorithm: Algorithm<'a>,
    pub(crate) cutoff: Option<D>,
    /// Each has an entry for each own vertex.
    pub(crate) distances: Option<&'a mut [D]>,
    pub(crate) parents: Option<&'a mut [u64]>,
}

/// A checked request, in keys and in own vertices.
pub(super) struct RankQuery<'a, K> {
    pub(super) part: &'a Part<'a>,
    pub(super) arithmetic: Arithmetic<K>,
    pub(super) algorithm: Algorithm<'a>,
    pub(super) sources: Vec<u32>,
    pub(super) cutoff: Option<K>,
}

/// The distances of a rank's own vertices and ghosts, which the context keeps between queries.
struct Distances<K>(Vec<K>);

/// Answers a request. The statistics are this rank's.
pub(crate) fn solve<D: Number>(
    ranks: &Ranks,
    team: &Team,
    part: &Part,
    request: Request<D>,
) -> Result<Statistics> {
    match size_of::<D>() {
        4 => solve_in::<u32, D>(ranks, team, part, request),
        _ => solve_in::<u64, D>(ranks, team, part, request),
    }
}

fn solve_in<K: Key, D: Number>(
    ranks: &Ranks,
    team: &Team,
    part: &Part,
    request: Request<D>,
) -> Result<Statistics> {
    let query = RankQuery::<K>::new(part, &request)?;
    query.check_same(ranks, request.sources)?;
    let forecast = engine::forecast(&part.graph, query.algorithm, Settings::default());
    let mut forecast = forecast.filter(|_| part.largest);
    let chooser = forecast.as_mut().map(|forecast| forecast as &mut dyn HorizonChooser);
    query.answer(ranks, team, chooser, request.distances.map(as_keys), request.parents)
}

impl<'a, K: Key> RankQuery<'a, K> {
    fn new<D: Number>(part: &'a Part, request: &Request<'a, D>) -> Result<Self> {
        let (graph, arithmetic, algorithm) =
            (&part.graph, Arithmetic::new(D::TYPE), request.algorithm);
        check_types(graph.weight_type(), D::TYPE)?;
        algorithm.check()?;
        if !algorithm.is_practical() {
            fail!(
                Argument,
                "{} does not run over MPI; use the default algorithm",
                algorithm.name()
            );
        }
        if request.distances.is_none() && request.parents.is_none() && part.owned() > 0 {
            fail!(Argument, "the output asks for nothing");
        }
        let cutoff = cutoff_key(request.cutoff, false)?;
        let sources = own_sources(part, request.sources)?;
        if let Some(arc) = graph.profile().negative_arc {
            let weight = graph.weight(arc);
            fail!(Weight, "weights[{arc}] is {weight}, and a search over MPI needs weights >= 0");
        }
        Ok(Self { part, arithmetic, algorithm, sources, cutoff })
    }

    /// Refuses a request that differs from another rank's.
    fn check_same(&self, ranks: &Ranks, sources: &[u64]) -> Result<()> {
        let digest = |value: &dyn Fn(&mut DefaultHasher)| {
            let mut hasher = DefaultHasher::new();
            value(&mut hasher);
            hasher.finish()
        };
        let (ty, algorithm, cutoff) = (self.arithmetic.ty(), self.algorithm, self.cutoff);
        let own = [
            digest(&|hasher| sources.hash(hasher)),
            digest(&|hasher| ty.to_string().hash(hasher)),
            digest(&|hasher| format!("{algorithm:?} {cutoff:?}").hash(hasher)),
        ];
        let first = ranks.reduce(own.map(|digest| digest * u64::from(ranks.rank() == 0)), [])?.0;
        let names =
            ["the sources", "the distance type", "the algorithm, its parameter and the cutoff"];
        match (0..own.len()).find(|&index| own[index] != first[index]) {
            Some(index) => fail!(Argument, "{} must be the same as on rank 0", names[index]),
            None => Ok(()),
        }
    }

    pub(super) fn answer(
        &self,
        ranks: &Ranks,
        team: &Team,
        chooser: Option<&mut dyn HorizonChooser>,
        distances: Option<&mut [K]>,
        parents: Option<&mut [u64]>,
    ) -> Result<Statistics> {
        let (part, graph, arithmetic) = (self.part, &self.part.graph, self.arithmetic);
        let with_parents = ranks.any(parents.is_some())?;
        let mut keys = team.take_scratch().unwrap_or_else(|| Box::new(Distances::<K>(Vec::new())));
        team.with_fixed_progress(0, part.all_arcs, || {
            keys.reset(team, graph.vertices(), arithmetic.unreachable())
        })?;
        let owned_state = SearchState::new(graph, &mut keys.0, arithmetic, team.form());
        let state = &owned_state;
        let bound = self.cutoff.unwrap_or(arithmetic.last());
        let search = RankSearch::new(ranks, team, part, state, self.algorithm, &self.sources)?;
        let Outcome { farthest, statistics, .. } =
            search.run(bound, chooser.map(|chooser| chooser as _))?;

        team.with_fixed_progress(part.all_arcs, part.all_arcs, || {
            self.check_overflow(ranks, team, state, farthest)?;
            if with_parents {
                part.halo.refresh::<K>(ranks, team, state.distances())?;
                let mut all = memory::filled(graph.vertices(), NONE)?;
                let forest = Forest { part, state, parents: as_cells(&mut all) };
                forest.grow(ranks, team, &self.sources, bound)?;
                copy_out(team, forest.parents, parents)?;
            }
            copy_out(team, state.distances(), distances)
        })?;
        drop(owned_state);
        team.keep_scratch(keys);
        Ok(statistics)
    }

    /// A ghost may seem cut off only because this rank has not heard its distance.
    fn check_overflow(
        &self,
        ranks: &Ranks,
        team: &Team,
        state: &SearchState<K>,
        farthest: K,
    ) -> Result<()> {
        let (part, scope) = (self.part, Scope::All(self.part.owned()));
        let first = || overflow::first_cut_off(team, state, scope, farthest, &[]);
        if self.cutoff.is_some() || !ranks.any(first()?.is_some())? {
            return Ok(());
        }
        part.halo.refresh::<K>(ranks, team, state.distances())?;
        let Some(vertex) = first()? else { return Ok(()) };
        let arc = (0..part.graph.arcs()).find(|&arc| part.graph.target(arc) == vertex);
        let id = part.given.targets.bits(arc.expect("an arc leads to a vertex that is cut off"));
        overflow::report(&part.graph, id as usize, self.arithmetic.ty())
    }
}

/// Those of the sources that this rank owns.
fn own_sources(part: &Part, sources: &[u64]) -> Result<Vec<u32>> {
    let (base, count) = (part.given.index_base, part.all_vertices);
    if sources.is_empty() {
        fail!(Argument, "the query has no source");
    }
    if let Some(id) = sources.iter().find(|id| id.wrapping_sub(base) >= count) {
        fail!(Argument, "a source is {id}, and all ranks' {count} vertices count from {base}");
    }
    let local = sources.iter().map(|id| id.wrapping_sub(part.global_id(0)));
    memory::collect(
        local.filter(|&vertex| vertex < part.owned() as u64).map(|vertex| vertex as u32),
    )
}

impl<K: Key> Distances<K> {
    fn reset(&mut self, team: &Team, len: usize, infinity: K) -> Result<()> {
        if self.0.capacity() < len {
            self.0 = memory::with_capacity(len)?;
        }
        self.0.truncate(len);
        team.fill(&mut self.0, infinity)?;
        self.0.resize(len, infinity);
        Ok(())
    }
}

/// Copies the first of `cells` to `output`, if it is wanted.
fn copy_out<K: Key>(team: &Team, cells: &[K::Cell], output: Option<&mut [K]>) -> Result<()> {
    team.chunks(output.unwrap_or_default(), STREAM_GRAIN, |first, piece| {
        piece.iter_mut().zip(&cells[first..]).for_each(|(key, cell)| *key = K::load(cell));
        Ok(())
    })
}
