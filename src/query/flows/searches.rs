//! Loading by a search from each source. The searches are planned as those of a batch, and each thread loads what it
//! has found. No choice here changes a bit of the answer.

use super::Load;
use crate::context::Team;
use crate::error::Result;
use crate::graph::Scope;
use crate::key::Key;
use crate::memory;
use crate::params::{self, Batch, Flows, Output, Request, RowContents, Statistics, Ties, Wanted};
use crate::paths::batch::{BlockRows, RowBuffer, RowSearch, Searches};
use crate::paths::flows::{Layout, Loader, Network, Row, Totals};
use crate::query::batch::blocks;
use crate::query::plan::{self, Facts, Question};
use crate::query::search::Searcher;
use crate::query::survey::Call;
use crate::query::tasks::Next;
use crate::query::workspace::Workspace;

pub(super) struct BySearches<'a, K> {
    pub(super) load: Load<'a>,
    /// That of each of the call's sources.
    pub(super) rows: &'a [usize],
    pub(super) cutoff: K,
    /// Whether a search lists what it reaches.
    pub(super) is_sparse: bool,
}

/// What one thread has loaded, and its memory.
#[derive(Default)]
struct Worker<K> {
    loader: Loader<K>,
    work: Statistics,
    rows: BlockRows<K>,
    /// For a sparse search: its targets, its answer as a list, and that by vertex.
    targets: Vec<u32>,
    listed: RowBuffer<K>,
    whole: Workspace<K>,
}

impl<K: Key> BySearches<'_, K> {
    pub(super) fn run(
        &self,
        team: &Team,
        call: Call<K>,
        flows: &mut Flows,
        work: &mut Statistics,
    ) -> Result<()> {
        let ids = call.graph.caller_arcs().filter(|_| self.load.trips.ties == Ties::Split);
        let (csr, layout) = (&call.graph.csr, Layout::of(flows, ids));
        let mut facts = self.facts(team, call, layout);
        let plan = match call.plan_or_prepare(team, &mut facts)? {
            Next::Run(plan) => plan,
            Next::Again(ready) => return self.run(team, ready.call(call), flows, work),
        };
        let (searcher, blocks) =
            (&Searcher::new(call, &facts, plan.search), blocks(team, call, plan.approach)?);
        let batch = Searches { graph: csr, request: call.request, searcher, across: plan.across };
        let size = blocks.as_ref().map_or(1, |blocks| blocks.size(facts.workers));
        let job = |team: &Team, index: usize, worker: &mut Worker<K>| {
            worker.loader.totals.ready(layout)?;
            if self.is_sparse {
                return self.load_ball(team, searcher, index, worker);
            }
            let (places, all) =
                (index * size..self.rows.len().min((index + 1) * size), Scope::All(csr.vertices()));
            let (found, done) =
                worker.rows.find(team, batch, blocks.as_ref(), places.clone(), self.wanted())?;
            worker.work.add(&done);
            found.into_iter().zip(places).try_for_each(|(found, place)| {
                worker.loader.load(team, self.network(call), found, all, self.row(place))
            })
        };
        let count = self.rows.len().div_ceil(size);
        let workers = match plan.across {
            Some(across) => team.jobs(count, across.threads, job)?,
            None => memory::collect([team.in_turn(count, job)?])?,
        };
        work.add_threads(workers.iter().map(|worker| worker.work));
        team.with_fixed_progress(count as u64, count as u64, || {
            let all = memory::collect(workers.into_iter().map(|worker| worker.loader.totals))?;
            Totals::sum(team, layout, all)?.add_to(team, ids, self.load.band, flows)
        })
    }

    /// Those of a batch to a callback, with only the threads that have room to load their rows.
    fn facts<'c>(&self, team: &Team, call: Call<'c, K>, layout: Layout) -> Facts<'c> {
        let mut ignore = |_: &params::Row<K>| std::ops::ControlFlow::Continue(());
        let contents = RowContents(Wanted { sparse: self.is_sparse, ..self.wanted() });
        let mut facts = call.facts(
            team,
            Question::Batch(Batch::Auto),
            &Output::new().rows(contents, &mut ignore),
        );
        let bytes = layout.bytes() + facts.vertices * Loader::<K>::bytes(self.load.trips.ties);
        let cost = self.rows.len() as f64 * (facts.arcs + facts.vertices) as f64;
        facts.workers = plan::loading_threads(&facts, cost, bytes + facts.search_bytes());
        facts.room -= (facts.workers - 1) * bytes;
        facts
    }

    /// Searches from the source at a `place`, at a cost that follows what it visits, and loads it.
    fn load_ball(
        &self,
        team: &Team,
        searcher: &Searcher<K>,
        place: usize,
        Worker { loader, work, targets, listed, whole, .. }: &mut Worker<K>,
    ) -> Result<()> {
        let (call, all) = (searcher.call, searcher.call.request);
        self.load.search_targets(self.rows[place], all.cutoff.is_some(), targets)?;
        let request = Request { sources: Vec::new(), targets: std::mem::take(targets), ..*all };
        let (source, wanted) =
            (&all.sources[place..=place], Wanted { sparse: true, ..self.wanted() });
        let done = searcher.asked(&request).listed(
            team,
            source,
            wanted,
            &mut Vec::new(),
            &mut |gather, reached| {
                let mut found =
                    whole.columns(call.graph.vertices(), all.arithmetic.unreachable(), wanted)?;
                let listed = &mut listed.columns(self.wanted(), reached.len())?;
                gather(listed, reached);
                found.scatter(listed, reached);
                loader.load(
                    team,
                    self.network(call),
                    found,
                    Scope::Listed(reached),
                    self.row(place),
                )?;
                whole.reset(Scope::Listed(reached));
                Ok(())
            },
        )?;
        work.add(&done);
        *targets = request.targets;
        Ok(())
    }

    fn wanted(&self) -> Wanted {
        Loader::<K>::wanted(self.load.trips.ties)
    }

    fn network<'c>(&self, call: Call<'c, K>) -> Network<'c, K> {
        Network { graph: &call.graph.csr, arithmetic: call.request.arithmetic, cutoff: self.cutoff }
    }

    fn row(&self, place: usize) -> Row<'_> {
        self.load.trips.row(self.load.band, self.rows[place])
    }
}
