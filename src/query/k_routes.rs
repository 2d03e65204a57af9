//! The k shortest routes: finds the distances to the target that guide their searches, and passes them on.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicU32;

use super::plan::{self, Question};
use super::request::check_no_negative_weight;
use super::search::Searcher;
use super::survey::Call;
use crate::allowance;
use crate::context::Team;
use crate::error::{Result, fail};
use crate::graph::{OwnedArray, ValidCsr};
use crate::handle::Graph;
use crate::key::Arithmetic;
use crate::labpq::Entry;
use crate::memory::{self, TryGrow};
use crate::number::{Number, Type, Value};
use crate::params::{
    Columns, Options, Output, Request, Route, Settings, Statistics, Wanted, check_types,
    check_vertex,
};
use crate::paths::k_routes::{Guide, Lengths, Next, Routes, Step};
use crate::paths::routes::{Ends, search_cost};

/// Gets the steps of each route, and its length.
type Deliver<'a> = &'a mut dyn FnMut(&[Step], Value) -> Result<()>;

pub(crate) fn k_routes<D: Number>(
    graph: &Graph,
    source: u64,
    target: u64,
    k: u64,
    callback: &mut dyn FnMut(&Route<D>) -> ControlFlow<()>,
    options: &Options,
) -> Result<Statistics> {
    let (base, (distance, vertices, arcs, statistics)) = (graph.index_base(), Default::default());
    let mut route = Route { distance, vertices, arcs, statistics };
    let deliver = &mut |steps: &[Step], length: Value| {
        let Some(distance) = distance_of(length) else {
            let ty = D::TYPE;
            fail!(Overflow, "the next route from {source} to {target} is too long for {ty}");
        };
        route.distance = distance;
        for ids in [&mut route.vertices, &mut route.arcs] {
            ids.clear();
            ids.try_grow(steps.len())?;
        }
        route.vertices.extend(steps.iter().map(|step| u64::from(step.vertex) + base));
        route.arcs.extend(steps[1..].iter().map(|step| graph.caller_arc(step.arc) as u64 + base));
        if callback(&route).is_break() {
            fail!(Cancelled, "the route callback stopped the call");
        }
        Ok(())
    };
    find(graph, check(graph, source, target, D::TYPE)?, k, D::TYPE, deliver, options)
}

/// `None` if it does not fit.
fn distance_of<D: Number>(length: Value) -> Option<D> {
    let length = if D::TYPE.is_float() { Value::Float(length.to_f64()) } else { length };
    match size_of::<D>() {
        4 => Arithmetic::<u32>::new(D::TYPE).fit(length).map(crate::key::number_of),
        _ => Arithmetic::<u64>::new(D::TYPE).fit(length).map(crate::key::number_of),
    }
}

fn check(graph: &Graph, source: u64, target: u64, ty: Type) -> Result<Ends> {
    check_no_negative_weight(graph, "the k shortest routes need")?;
    check_types(graph.weight_type(), ty)?;
    check_vertex(&graph.csr, &"the source", source)?;
    check_vertex(&graph.csr, &"the target", target)?;
    if graph.lacks_arcs() {
        fail!(
            Argument,
            "this graph lacks the arcs that preparing dropped, which the next-best routes may need; \
             ask the original, or one from sssp_graph_prepare_topology"
        );
    }
    let base = graph.index_base();
    Ok(Ends { source: (source - base) as u32, target: (target - base) as u32 })
}

/// It is not generic, so that the searches are compiled here and in no program.
fn find(
    graph: &Graph,
    ends: Ends,
    k: u64,
    ty: Type,
    deliver: Deliver,
    options: &Options,
) -> Result<Statistics> {
    let (team, csr, settings) = (&options.team()?, &graph.csr, options.settings().only_room());
    team.report(0, k)?;
    if k == 0 {
        return Ok(Statistics::default());
    }
    let (lengths, entering) =
        (Lengths::new(csr, ty), team.with_fixed_progress(0, k, || entering(team, csr, settings))?);
    let routes = Routes::new(team, csr, ends.source, ends.target)?;
    let mut task =
        Task { routes, ends, settings, done: 0, k, deliver, work: Statistics::default() };
    // A callback that stops the call is the usual end, so the scratch is kept after a failure too.
    let done = task.all(team, entering, lengths);
    task.work.add(&task.routes.finish(team));
    done.map(|()| task.work)
}

/// The entering arcs, unless there is no room for them.
fn entering<'a>(
    team: &Team,
    graph: &'a ValidCsr<'a>,
    settings: Settings,
) -> Result<Option<&'a ValidCsr<'a>>> {
    match graph.find_entering(team)? {
        None => allowance::within(settings.room(1, graph.bytes()), || graph.build_entering(team)),
        found => Ok(found),
    }
}

/// The graph with so much taken off each weight.
fn lightened<'a>(team: &Team, graph: &ValidCsr<'a>, by: f64) -> Result<ValidCsr<'a>> {
    let weight = |arc| (graph.weight(arc).to_f64() - by).max(0.0).to_bits();
    graph.with_own_weights(team, OwnedArray::from_fn(team, Type::F64, graph.arcs(), weight)?)
}

struct Task<'a> {
    routes: Routes<'a>,
    ends: Ends,
    settings: Settings,
    /// How many routes were delivered, and how many are wanted.
    done: u64,
    k: u64,
    deliver: Deliver<'a>,
    work: Statistics,
}

impl Task<'_> {
    fn all(
        &mut self,
        team: &Team,
        entering: Option<&ValidCsr>,
        mut lengths: Lengths,
    ) -> Result<()> {
        let Some(entering) = entering else {
            let blind = Guide { lengths, distances: &[], radius: Some(0), patience: u64::MAX };
            return self.run(team, &blind).map(drop);
        };
        // A search from the target as far as the source is mostly enough.
        let Some(first) = self.run_guided(team, entering, lengths, Some(self.ends.source))? else {
            return Ok(());
        };
        let lighten = || lengths.allow_for_singles(first).map(|by| lightened(team, entering, by));
        let lighter = team.with_fixed_progress(self.done, self.k, lighten).transpose()?;
        self.run_guided(team, lighter.as_ref().unwrap_or(entering), lengths, None).map(drop)
    }

    /// Searches the `entering` arcs from the target, up to a vertex or else to the end, and delivers routes by that
    /// guide. If it proves too poor, returns the distance of that vertex.
    fn run_guided(
        &mut self,
        team: &Team,
        entering: &ValidCsr,
        lengths: Lengths,
        up_to: Option<u32>,
    ) -> Result<Option<u64>> {
        let (graph, arithmetic) = (&Graph::new(entering.view()?), lengths.arithmetic());
        let request = &Request {
            sources: memory::filled(1, Entry { vertex: self.ends.target, key: 0 })?,
            targets: memory::collect(up_to)?,
            // With a cutoff, a distance that does not fit is no error.
            cutoff: Some(arithmetic.last()),
            ..Request::plain(arithmetic, self.settings)
        };
        let call = Call { graph, request, misses: &AtomicU32::new(0) };
        let mut facts = call.facts(team, Question::Search, &Output::new());
        facts.sparse = true;
        let (plan, mut unfinished) = (call.plan(team, &mut facts)?, None);
        let run = |found: &Columns<u64>, _: &[u32]| {
            let distances = found.distances.as_deref().unwrap_or_default();
            let reached =
                up_to.map(|it| distances[it as usize]).filter(|&it| it <= arithmetic.last());
            let radius = reached.or(entering.may_overflow(arithmetic).then_some(arithmetic.last()));
            let patience = reached.map_or(u64::MAX, |_| plan::patience(search_cost(entering)));
            let is_done = self.run(team, &Guide { lengths, distances, radius, patience })?;
            unfinished = reached.filter(|_| !is_done);
            Ok(())
        };
        let searcher = Searcher::new(call, &facts, plan.search);
        let work = searcher.in_workspace(
            team,
            &request.sources,
            Wanted::default(),
            &mut Vec::new(),
            run,
        )?;
        self.work.add(&work);
        Ok(unfinished)
    }

    /// Delivers routes, and says whether that was all.
    fn run(&mut self, team: &Team, guide: &Guide) -> Result<bool> {
        while self.done < self.k {
            team.report(self.done, self.k)?;
            match team.with_fixed_progress(self.done, self.k, || self.routes.next(team, guide))? {
                Next::Route(steps) => {
                    let length = steps[steps.len() - 1].length;
                    (self.deliver)(steps, guide.lengths.arithmetic().value(length))?;
                    self.done += 1;
                }
                Next::End => break,
                Next::NeedsGuide => return Ok(false),
            }
        }
        Ok(true)
    }
}
