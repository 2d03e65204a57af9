//! Flows: checks the demand, and has it loaded by sweeps or by a search from each source.

mod searches;

use std::sync::atomic::AtomicU32;

use searches::BySearches;

use super::plan::{self, Facts, Loading, Question, SmallTrial, TryReach};
use super::request::check_no_negative_weight;
use super::small::Ask;
use super::survey::Call;
use crate::context::Team;
use crate::error::{ErrorKind, Result, fail};
use crate::graph::ValidCsr;
use crate::graph::sample::spread;
use crate::handle::Graph;
use crate::index::{self, Index, Skeleton, Width, either_width};
use crate::key::{Arithmetic, Key};
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::number::Type;
use crate::params::{
    Batch, Demand, Flows, Options, Output, Request, Settings, Statistics, Ties, Wanted,
};
use crate::paths::flows::{Band, LANES, Layout, Sweeps, Trips, without_zeros};

pub(crate) fn flows(
    graph: &Graph,
    demand: &Demand,
    mut flows: Flows,
    options: &Options,
) -> Result<Statistics> {
    let team = &options.team()?;
    check_no_negative_weight(graph, "flows need")?;
    for (name, given, needed) in
        [("arcs", &flows.arcs, graph.arcs()), ("vertices", &flows.vertices, graph.vertices())]
    {
        if let Some(len) = given.as_ref().map(|it| it.len()).filter(|&len| len != needed) {
            fail!(Argument, "there are {len} flows for {needed} {name}");
        }
    }
    let total = demand.sources.len() as u64;
    team.report(0, total)?;
    let trips = &team.with_fixed_progress(0, total, || -> Result<_> {
        let trips = Trips::new(team, &graph.csr, demand)?;
        let mut arrays = [&mut flows.arcs, &mut flows.vertices].into_iter().flatten();
        arrays.try_for_each(|array| team.fill(array, 0.0)).map(|()| trips)
    })?;
    flows.unrouted.iter_mut().for_each(|unrouted| **unrouted = 0.0);
    let settings = options.settings().only_room();
    let (mut next, mut work) = (trips.first_band.clone(), Statistics::default());
    while let Some(band) = &next {
        Load { graph, trips, band, settings }.all(team, &mut flows, &mut work)?;
        next = team.with_fixed_progress(total, total, || trips.band_after(team, band))?;
    }
    Ok(work)
}

/// One band of a demand, on one graph.
#[derive(Clone, Copy)]
struct Load<'a> {
    graph: &'a Graph<'a>,
    trips: &'a Trips<'a>,
    band: &'a Band,
    settings: Settings,
}

impl Load<'_> {
    fn all(self, team: &Team, flows: &mut Flows, work: &mut Statistics) -> Result<()> {
        let (csr, mut rows) = (&self.graph.csr, self.trips.rows_in(self.band)?);
        let wide = if csr.weight_type().is_float() { Type::F64 } else { Type::U64 };
        let request = &self.request::<u64>(wide, &rows)?;
        let call = Call { graph: self.graph, request, misses: &AtomicU32::new(0) };
        let facts = &call.facts(team, Question::Batch(Batch::Auto), &Output::new());
        let mut demand = self.facts(wide);
        let mut loading = self.plan(team, call, &rows, facts, &mut demand)?;
        if let Loading::Sweeps | Loading::SweepsOfNewOrder = loading {
            self.by_sweeps(
                team,
                facts,
                loading == Loading::SweepsOfNewOrder,
                &mut rows,
                flows,
                work,
            )?;
            demand.may_sweep = false;
            loading = self.plan(team, call, &rows, facts, &mut demand)?;
        }
        if rows.is_empty() {
            return Ok(());
        }
        if wide == Type::U64 && !index::needs_64_bits(csr) {
            match self.by_searches::<u32>(team, Type::U32, loading, &rows, flows, work) {
                Err(error) if error.kind() == ErrorKind::Overflow => {}
                done => return done,
            }
        }
        self.by_searches::<u64>(team, wide, loading, &rows, flows, work)
    }

    /// That of a batch from the sources of some `rows`, with sums of the type `ty`.
    fn request<'r, K: Key>(self, ty: Type, rows: &[usize]) -> Result<Request<'r, K>> {
        let arithmetic = Arithmetic::<K>::new(ty);
        let source = |&row: &usize| Entry { vertex: self.trips.sources[row], key: K::ZERO };
        let fits = |&cutoff: &f64| cutoff < arithmetic.to_f64(arithmetic.unreachable());
        Ok(Request {
            sources: memory::collect(rows.iter().map(source))?,
            cutoff: self.trips.cutoff.filter(fits).map(|cutoff| arithmetic.floor(cutoff)),
            ..Request::plain(arithmetic, self.settings)
        })
    }

    fn facts(self, wide: Type) -> plan::Demand {
        let Self { graph, trips, .. } = self;
        let csr = &graph.csr;
        let can_sweep = |width: &Width| either_width!(Width, width, it => it.can_unpack_flows(csr));
        plan::Demand {
            may_sweep: trips.ties == Ties::One
                && trips.cutoff.is_none()
                && (wide == Type::U64 || graph.core().vertices() < graph.vertices()),
            has: match (graph.hierarchy().is_some_and(can_sweep), graph.is_for_topology()) {
                (true, true) => plan::Sweepable::Customizable,
                (true, false) => plan::Sweepable::ForRoutes,
                (false, true) => plan::Sweepable::Useless,
                (false, false) => plan::Sweepable::None,
            },
            has_zero_weights: csr.profile().lightest() == 0.0,
            may_overflow: csr.may_overflow(Arithmetic::<u64>::new(wide)),
            is_unbounded: trips.is_everywhere && trips.cutoff.is_none(),
            room: self.settings.room(1, csr.bytes()) / csr.bytes().max(1),
            reach: None,
        }
    }

    /// Asks the planner, and makes the trial that it may want.
    fn plan(
        self,
        team: &Team,
        call: Call<u64>,
        rows: &[usize],
        facts: &Facts,
        demand: &mut plan::Demand,
    ) -> Result<Loading> {
        loop {
            match plan::loading(facts, demand) {
                Ok(loading) => return Ok(loading),
                Err(trial) => {
                    let reach = || self.try_reach(team, call, rows, trial);
                    demand.reach = Some(team.with_fixed_progress(0, rows.len() as u64, reach)?);
                }
            }
        }
    }

    /// The share of a whole search that one costs on average.
    fn try_reach(
        self,
        team: &Team,
        call: Call<u64>,
        rows: &[usize],
        trial: TryReach,
    ) -> Result<f64> {
        let (mut targets, mut small, mut large, mut cost) = (Vec::new(), 0, 0, 0.0);
        for at in spread(rows.len(), trial.count) {
            self.search_targets(rows[at], call.request.cutoff.is_some(), &mut targets)?;
            let (sources, mut work) = (&call.request.sources[at..=at], Statistics::default());
            let ask = Ask { sources, targets: &targets, wanted: Wanted::default() };
            match call
                .try_small(team, SmallTrial::within(trial.budget), ask, &mut work, |_| Ok(()))?
            {
                Some(()) => (small, cost) = (small + 1, cost + work.cost() as f64 / trial.whole),
                None => (large, cost) = (large + 1, cost + 1.0),
            }
            if large > small + trial.lead {
                break;
            }
        }
        Ok(cost / f64::from(small + large))
    }

    /// The `targets` that are to end the search of a `row`. A search with a cutoff may cost less than listing them.
    fn search_targets(self, row: usize, has_cutoff: bool, targets: &mut Vec<u32>) -> Result<()> {
        targets.clear();
        let row = self.trips.row(self.band, row);
        if self.trips.is_everywhere || has_cutoff && row.by_vertex.is_some() {
            return Ok(());
        }
        row.loaded_targets().try_for_each(|target| targets.try_push(target))
    }

    /// Leaves the `rows` that it cannot load.
    fn by_sweeps(
        self,
        team: &Team,
        facts: &Facts,
        needs_order: bool,
        rows: &mut Vec<usize>,
        flows: &mut Flows,
        work: &mut Statistics,
    ) -> Result<()> {
        let Self { graph, trips, band, .. } = self;
        let own = || own_hierarchy(team, graph, needs_order);
        let own = team.with_fixed_progress(0, rows.len().div_ceil(LANES) as u64, own)?;
        let (csr, hierarchy) = match &own {
            Some((csr, index)) => (csr, index.hierarchy.as_ref()),
            None if needs_order || graph.csr.profile().lightest() == 0.0 => return Ok(()),
            None => (&graph.csr, graph.hierarchy()),
        };
        let Some(hierarchy) = hierarchy else { return Ok(()) };
        let totals = either_width!(Width, hierarchy, hierarchy => {
            let sweeps = Sweeps { graph: csr, hierarchy, trips, band };
            let cost = rows.len().div_ceil(LANES) * hierarchy.arcs_both_ways();
            let threads = team.worthwhile(plan::loading_threads(facts, cost as f64, sweeps.bytes()));
            sweeps.load(team, threads, Layout::of(flows, graph.caller_arcs()), rows, work)
        })?;
        team.with_fixed_progress(1, 1, || totals.add_to(team, graph.caller_arcs(), band, flows))
    }

    /// Makes the sums in the type `ty`, and writes nothing if one overflows.
    fn by_searches<K: Key>(
        self,
        team: &Team,
        ty: Type,
        loading: Loading,
        rows: &[usize],
        flows: &mut Flows,
        work: &mut Statistics,
    ) -> Result<()> {
        let mut request = self.request::<K>(ty, rows)?;
        let cutoff = request.cutoff.unwrap_or(request.arithmetic.last());
        request.cutoff.take_if(|_| loading == Loading::Rows);
        // Shortcuts of floats round otherwise than the arcs, which would then not be tight.
        let plain = &self.graph.without_index()?;
        let graph = if ty.is_float() { plain } else { self.graph };
        let call = Call { graph, request: &request, misses: &AtomicU32::new(0) };
        BySearches { load: self, rows, cutoff, is_sparse: loading == Loading::Balls }
            .run(team, call, flows, work)
    }
}

/// A hierarchy for this call, with the graph that it is of, if the graph's own will not do and one can be made.
fn own_hierarchy<'a>(
    team: &Team,
    graph: &'a Graph,
    needs_order: bool,
) -> Result<Option<(ValidCsr<'a>, Index)>> {
    let (csr, has_zeros) = (&graph.csr, graph.csr.profile().lightest() == 0.0);
    let skeleton = match needs_order {
        true => Skeleton::find(team, csr)?,
        false => graph.index.as_ref().and_then(|it| it.skeleton()).filter(|_| has_zeros).cloned(),
    };
    let Some(skeleton) = skeleton.filter(|it| it.contracted() == csr.vertices()) else {
        return Ok(None);
    };
    let raised = || without_zeros(team, &csr.view()?, skeleton.layer_count());
    let Some(csr) = (if has_zeros { raised()? } else { Some(csr.view()?) }) else {
        return Ok(None);
    };
    let index = Index::for_topology(team, &csr, Some(skeleton))?;
    Ok(Some((csr, index)))
}
