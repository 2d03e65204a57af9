//! The times of one question on one graph, by every method.

use std::ops::ControlFlow;
use std::time::Instant;

use anyhow::{Result, ensure};
use sssp::{Context, Csr, ErrorKind, Options};

use super::methods::{Call, Method, Room};
use super::questions::Question;
use super::rival::Rival;
use crate::machine::Peak;
use crate::settings::Settings;
use crate::shapes::Graph;
use crate::textbook::Weight;
use crate::times::timed;

/// The default is stopped after this many seconds, and any other method once it has lost.
const PATIENCE: f64 = 5.0;
/// A pass has further rounds, up to `--rounds`, until they have taken this many seconds.
const SHORT: f64 = 0.1;
/// A used handle has answered so many rows, and then the question.
const EARLIER_ROWS: usize = 12;

/// The fastest round of each contender, in seconds.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub default: f64,
    pub textbook: f64,
    pub best: (f64, Method),
    /// The default's peak of memory, on a new handle.
    pub bytes: f64,
}

pub struct Track<'a, W> {
    pub settings: &'a Settings,
    pub graph: &'a Graph<W>,
    pub rival: &'a Rival<'a, W>,
}

/// A graph handle, and the context that it is asked on.
type Handle<'a> = (sssp::Graph<'a>, Context);

impl<'a, W: Weight> Track<'a, W> {
    pub fn handle(&self, threads: u32) -> Result<Handle<'a>> {
        let (Graph { offsets, targets, weights }, context) =
            (self.graph, Context::new(threads as usize)?);
        let csr = Csr::new(offsets, targets).with_weights(weights);
        Ok((sssp::Graph::from_csr(&csr, &Options::new().context(&context))?, context))
    }

    /// A handle that has answered rows from `source`.
    pub fn used_handle(&self, threads: u32, source: u64) -> Result<Handle<'a>> {
        let (handle, row) = (self.handle(threads)?, &mut vec![W::default(); self.graph.vertices()]);
        for _ in 0..EARLIER_ROWS {
            handle.0.distances(source, row, &Options::new().context(&handle.1))?;
        }
        Ok(handle)
    }

    /// With `used` handles, of all threads and of one; otherwise each run gets a new one.
    pub fn race(&self, question: &Question<W>, used: Option<&[Handle; 2]>) -> Result<Outcome> {
        let room = &mut Room::new(self.graph.vertices(), question);
        let (slowest, others) = (f64::INFINITY, Method::others(question, self.rival.is_signed()));
        let mut fastest = Outcome {
            default: slowest,
            textbook: slowest,
            best: (slowest, Method::Default),
            bytes: 0.0,
        };
        let mut contenders = Vec::from_iter([Method::Default].into_iter().chain(others));
        let (start, passes) = (Instant::now(), self.settings.passes);
        let is_short = || start.elapsed().as_secs_f64() < SHORT * f64::from(passes);
        for _ in
            (0..self.settings.rounds * passes).take_while(|&round| round < passes || is_short())
        {
            let peak = used.is_none().then(Peak::start).transpose()?;
            let (forward, expected) = self.rival.forward(question, &mut room.distances);
            for cost in
                self.rival.others(question, &mut room.distances).into_iter().chain([forward])
            {
                let set_up = if peak.is_some() { cost.set_up } else { 0.0 };
                fastest.textbook = fastest.textbook.min(set_up + cost.searching);
            }
            for method in std::mem::take(&mut contenders) {
                let is_alone = method == Method::OneThread;
                let new = || self.handle(if is_alone { 1 } else { self.settings.threads });
                let new = used.is_none().then(new).transpose()?;
                let handle = used.map(|used| &used[usize::from(is_alone)]).or(new.as_ref());
                let limit = if method == Method::Default { PATIENCE } else { fastest.default };
                let peak = used.is_none().then(Peak::start).transpose()?;
                let (digests, seconds) =
                    run(handle.expect("it is used or new"), question, method, room, limit)?;
                if let Some(digests) = &digests {
                    ensure!(digests.starts_with(&expected), "WRONG DISTANCE by {method:?}");
                    contenders.push(method);
                }
                if method == Method::Default {
                    fastest.default = fastest.default.min(seconds);
                    fastest.bytes = peak.map_or(Ok(0.0), |peak| peak.bytes())?;
                }
                if digests.is_some() && seconds < fastest.best.0 {
                    fastest.best = (seconds, method);
                }
            }
        }
        Ok(fastest)
    }
}

/// The digests, unless the method was stopped after `limit` seconds, and the seconds that it took.
fn run<W: Weight>(
    (graph, context): &Handle,
    question: &Question<W>,
    method: Method,
    room: &mut Room<W>,
    limit: f64,
) -> Result<(Option<Vec<u64>>, f64)> {
    let start = Instant::now();
    let progress = |_, _| match start.elapsed().as_secs_f64() > limit {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let options = &Options::new().context(context).progress(&progress);
    match timed(|| Call { graph, options, question, room }.answer(method)) {
        (Err(error), seconds) if error.kind() == ErrorKind::Cancelled => Ok((None, seconds)),
        (digests, seconds) => Ok((Some(digests?), seconds)),
    }
}
