//! A collective query from end to end: check it, search, and copy out this rank's share.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::parents::Forest;
use super::part::Part;
use super::ranks::Ranks;
use super::search::RankSearch;
use crate::api::Algorithm::{self, Auto, BellmanFord, DeltaStar, Rho};
use crate::api::{NONE, Statistics};
use crate::context::Team;
use crate::error::{Result, fail};
use crate::key::{Key, Scale, as_cells, as_keys};
use crate::memory;
use crate::number::Number;
use crate::query::{Scope, check_types, cutoff_key, fill, overflow};
use crate::relax::Field;
use crate::relax::kernels::Expander;
use crate::stepping::{Forecast, Foresight};

/// Entries in one task of a pass that only streams through them.
const GRAIN: usize = 1 << 15;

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
pub(super) struct Job<'a, K> {
    pub(super) part: &'a Part<'a>,
    pub(super) scale: Scale<K>,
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
    let job = Job::<K>::new(part, &request)?;
    job.check_same(ranks, request.sources)?;
    // The forecast reads the thresholds as a clock, and Bellman-Ford's never moves.
    let forecasts = part.largest && !matches!(job.algorithm, BellmanFord);
    let mut forecast = Forecast::new(&part.graph).filter(|_| forecasts);
    let foresight = forecast.as_mut().map(|forecast| forecast as &mut dyn Foresight);
    job.answer(ranks, team, foresight, request.distances.map(as_keys), request.parents)
}

impl<'a, K: Key> Job<'a, K> {
    fn new<D: Number>(part: &'a Part, request: &Request<'a, D>) -> Result<Self> {
        let (graph, scale, algorithm) = (&part.graph, Scale::new(D::TYPE), request.algorithm);
        check_types(graph.weight_type(), D::TYPE)?;
        algorithm.check()?;
        if !matches!(algorithm, Auto | Rho(_) | DeltaStar(_) | BellmanFord) {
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
        Ok(Self { part, scale, algorithm, sources, cutoff })
    }

    /// Refuses a request that differs from another rank's.
    fn check_same(&self, ranks: &Ranks, sources: &[u64]) -> Result<()> {
        let digest = |value: &dyn Fn(&mut DefaultHasher)| {
            let mut hasher = DefaultHasher::new();
            value(&mut hasher);
            hasher.finish()
        };
        let (ty, algorithm, cutoff) = (self.scale.ty(), self.algorithm, self.cutoff);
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
        foresight: Option<&mut dyn Foresight>,
        distances: Option<&mut [K]>,
        parents: Option<&mut [u64]>,
    ) -> Result<Statistics> {
        let (part, graph, scale) = (self.part, &self.part.graph, self.scale);
        let with_parents = ranks.any(parents.is_some())?;
        let mut keys = team.take_scratch().unwrap_or_else(|| Box::new(Distances::<K>(Vec::new())));
        team.standing_at(0, part.all_arcs, || {
            keys.reset(team, graph.vertices(), scale.unreachable())
        })?;
        let expander = Expander::new(graph, scale, team.form());
        // SAFETY: the expander was made from this graph.
        let field = &unsafe { Field::new(graph, as_cells(&mut keys.0), &expander, scale) };
        let bound = self.cutoff.unwrap_or(scale.last());
        let search = RankSearch::new((ranks, team), part, field, self.algorithm, &self.sources)?;
        let (farthest, statistics) =
            search.run(bound, foresight.map(|foresight| foresight as _))?;

        team.standing_at(part.all_arcs, part.all_arcs, || {
            self.check_overflow(ranks, team, field, farthest)?;
            if with_parents {
                part.halo.refresh::<K>(ranks, team, field.distances())?;
                let mut all = memory::filled(graph.vertices(), NONE)?;
                let forest = Forest { part, field, parents: as_cells(&mut all) };
                forest.grow(ranks, team, &self.sources, bound)?;
                copy_out(team, forest.parents, parents)?;
            }
            copy_out(team, field.distances(), distances)
        })?;
        team.keep_scratch(keys);
        Ok(statistics)
    }

    /// A ghost may seem cut off only because this rank has not heard its distance.
    fn check_overflow(
        &self,
        ranks: &Ranks,
        team: &Team,
        field: &Field<K>,
        farthest: K,
    ) -> Result<()> {
        let (part, scope) = (self.part, Scope::All(self.part.owned()));
        let first = || overflow::first_cut_off(team, field, scope, farthest, &[]);
        if self.cutoff.is_some() || !ranks.any(first()?.is_some())? {
            return Ok(());
        }
        part.halo.refresh::<K>(ranks, team, field.distances())?;
        let Some(vertex) = first()? else { return Ok(()) };
        let arc = (0..part.graph.arcs()).find(|&arc| part.graph.target(arc) == vertex);
        let id = part.given.targets.bits(arc.expect("an arc leads to a vertex that is cut off"));
        overflow::report(&part.graph, id as usize, self.scale.ty())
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
    fn reset(&mut self, team: &Team, len: usize, mark: K) -> Result<()> {
        if self.0.capacity() < len {
            self.0 = memory::with_capacity(len)?;
        }
        self.0.truncate(len);
        fill(team, &mut self.0, mark)?;
        self.0.resize(len, mark);
        Ok(())
    }
}

/// Copies the first of `cells` to `output`, if it is wanted.
fn copy_out<K: Key>(team: &Team, cells: &[K::Cell], output: Option<&mut [K]>) -> Result<()> {
    team.chunks(output.unwrap_or_default(), GRAIN, |first, piece| {
        piece.iter_mut().zip(&cells[first..]).for_each(|(key, cell)| *key = K::load(cell));
        Ok(())
    })
}
