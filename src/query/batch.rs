//! A batch: sets up what its plan calls for, and has the rows searched.

use super::plan::{Approach, Facts};
use super::search::{Searcher, Shortcut};
use super::survey::Call;
use super::tasks::Next;
use super::{columns, reweighted};
use crate::context::Team;
use crate::error::Result;
use crate::key::Key;
use crate::memory::boxed;
use crate::params::{Output, Statistics};
use crate::paths::batch::{
    BlockBellmanFord, BlockBreadthFirst, BlockPhast, BlockSearch, Blocks, Searches,
};
use crate::paths::routes::Table;

/// What does not fit the room is done without.
pub(super) fn answer<K: Key>(
    team: &Team,
    call: Call<K>,
    mut facts: Facts,
    output: Output<K>,
) -> Result<Statistics> {
    let plan = match call.plan_or_prepare(team, &mut facts)? {
        Next::Run(plan) => plan,
        Next::Again(ready) => {
            let call = ready.call(call);
            return answer(team, call, call.facts(team, facts.question, &output), output);
        }
    };
    let (Call { graph, request, .. }, mut work) = (call, Statistics::default());
    let (csr, searcher) = (&graph.csr, Searcher::new(call, &facts, plan.search));
    let run = |shortcut: Option<Shortcut<K>>, blocks: Option<Blocks<K>>| {
        let searcher = &Searcher { shortcut, ..searcher };
        Searches { graph: csr, request, searcher, across: plan.across }.run(team, blocks, output)
    };
    let done = match plan.approach {
        Approach::Searches | Approach::Prepared(_) => run(None, None),
        Approach::Reweighted => {
            let weights = reweighted::find(team, call, &mut facts, &mut work)?;
            let table = weights
                .as_ref()
                .map(|it| reweighted::table(team, call, &facts, it, &mut work))
                .transpose()?
                .flatten();
            run(
                table.as_ref().map(Shortcut::Matrix).or(weights.as_ref().map(Shortcut::Reweighted)),
                None,
            )
        }
        Approach::BlockPhast(..)
        | Approach::BlockBreadthFirst(_)
        | Approach::BlockBellmanFord(_) => run(None, blocks(team, call, plan.approach)?),
        Approach::WholeRows(plan) => run(Some(Shortcut::WholeRows(plan)), None),
        Approach::Columns => {
            run(columns::table(team, call, &facts, &mut work)?.as_ref().map(Shortcut::Matrix), None)
        }
        Approach::SmallColumns(budget) => {
            let table = columns::small_table(team, call, &facts, budget, &mut work)?;
            run(table.as_ref().map(Shortcut::Matrix), None)
        }
        Approach::Pairs(network) => run(Some(Shortcut::Pairs(&call.router(network)?)), None),
        Approach::Buckets(network, sizes) => {
            let router = call.router(network)?;
            let at_once = facts.at_once();
            let new = || Table::new(team, &router, &request.targets, sizes, at_once, &mut work);
            let table = facts.buy(team, new)?;
            let done = run(table.as_ref().map(Shortcut::Buckets), None)?;
            table.into_iter().for_each(|table| table.recycle(team));
            Ok(done)
        }
    }?;
    work.add(&done);
    Ok(work)
}

/// The method of an approach whose rows share their work.
pub(super) fn blocks<'a, K: Key>(
    team: &Team,
    Call { graph, request, .. }: Call<'a, K>,
    approach: Approach,
) -> Result<Option<Blocks<'a, K>>> {
    let (csr, arithmetic, sources) = (&graph.csr, request.arithmetic, request.sources.len() as u64);
    let (method, window): (Box<dyn BlockSearch<K>>, _) = match approach {
        Approach::BlockPhast(sums, window) => {
            (boxed(BlockPhast { graph, asked: arithmetic, sums })?, window)
        }
        Approach::BlockBreadthFirst(window) => {
            let new = || BlockBreadthFirst::new(team, csr, arithmetic);
            (boxed(team.with_fixed_progress(0, sources, new)?)?, window)
        }
        Approach::BlockBellmanFord(window) => {
            (boxed(BlockBellmanFord { graph: csr, arithmetic })?, window)
        }
        _ => return Ok(None),
    };
    Ok(Some(Blocks { method, window }))
}
