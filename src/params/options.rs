//! How a call runs, as opposed to what it asks.

use std::ops::ControlFlow;

use super::Algorithm;
use crate::context::{Context, Progress, Step, Team, Trace};
use crate::error::Result;
use crate::labpq::QueueKind;

/// The memory that radii, shortcuts and the estimator may take if the caller does not say.
const DEFAULT_MEMORY_LIMIT: u64 = 4 << 30;
/// What a query may then take to go faster: the most of so many bytes, so many for each thread, and so many times
/// the graph's arrays.
const DEFAULT_ROOM: [usize; 3] = [1 << 30, 32 << 20, 3];

/// The options that are plain values, which any thread may have. `None` leaves one to the library.
#[derive(Clone, Copy, Default)]
pub(crate) struct Settings {
    pub(crate) queue: Option<QueueKind>,
    pub(crate) sampled: Option<bool>,
    pub(crate) bidirectional: Option<bool>,
    pub(crate) local_search: Option<bool>,
    pub(crate) memory_limit: u64,
}

impl Settings {
    /// `None` for the buckets, which can be neither sampled nor reduced, and count stale entries.
    pub(crate) fn queue_for(self, algorithm: Algorithm) -> Option<QueueKind> {
        use Algorithm::*;
        self.queue.or(match algorithm {
            RadiusWith(_) | ShiSpencerWith(_) | Custom(_) => Some(QueueKind::Tree),
            Auto | Rho(_) if self.sampled == Some(true) => Some(QueueKind::Array),
            _ => None,
        })
    }

    pub(crate) fn memory_limit(self) -> u64 {
        if self.memory_limit == 0 { DEFAULT_MEMORY_LIMIT } else { self.memory_limit }
    }

    /// The bytes that a query may take beyond those of one search, on a graph of so many.
    pub(crate) fn room(self, threads: usize, graph_bytes: usize) -> usize {
        match self.memory_limit {
            0 => DEFAULT_ROOM
                .into_iter()
                .zip([1, threads, graph_bytes])
                .fold(0, |most, (each, count)| most.max(each.saturating_mul(count))),
            limit => limit.try_into().unwrap_or(usize::MAX),
        }
    }

    /// Those of a call that searches as it sees fit.
    pub(crate) fn only_room(self) -> Self {
        Self { memory_limit: self.memory_limit, ..Self::default() }
    }

    /// The same, with only so much room.
    pub(crate) fn with_room(self, bytes: usize) -> Self {
        Self { memory_limit: bytes.max(1) as u64, ..self }
    }
}

/// How to run a call. The default uses the process's default context.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    context: Option<&'a Context>,
    progress: Option<Progress<'a>>,
    trace: Option<Trace<'a>>,
    settings: Settings,
}

impl<'a> Options<'a> {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs on this context's threads.
    pub fn context(self, context: &'a Context) -> Self {
        Self { context: Some(context), ..self }
    }

    /// Calls `progress(done, total)` on the calling thread, at the start and then every few
    /// milliseconds. A call may have several phases, each with its own total. `Break` ends the
    /// call with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn progress(self, progress: &'a dyn Fn(u64, u64) -> ControlFlow<()>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Calls `trace` on the calling thread after each step of a search. A batch then takes its
    /// sources one after another.
    pub fn trace(self, trace: &'a dyn Fn(&Step)) -> Self {
        Self { trace: Some(trace), ..self }
    }

    /// Searches on one of the paper's queues. The default is faster buckets, or the tree for the
    /// algorithms that need more than those can tell: Radius-stepping, Shi-Spencer and a custom one.
    pub fn queue(self, queue: QueueKind) -> Self {
        self.with_settings(Settings { queue: Some(queue), ..self.settings })
    }

    /// With `true`, rho-stepping is as in the paper: it takes its threshold from a sample, and a
    /// tenth of rho in the first two dense steps, on the array unless another queue is named. With
    /// `false`, the tree and the array find the exact threshold. By default they only sample.
    pub fn sampled_threshold(self, on: bool) -> Self {
        self.with_settings(Settings { sampled: Some(on), ..self.settings })
    }

    /// Whether a vertex of a symmetric graph takes what its neighbours offer before it relaxes them.
    pub fn bidirectional(self, on: bool) -> Self {
        self.with_settings(Settings { bidirectional: Some(on), ..self.settings })
    }

    /// Whether a thread at once relaxes what it finds under the threshold: the paper's local BFS.
    /// The default is on for the default algorithm, rho- and delta*-stepping and Bellman-Ford.
    pub fn local_search(self, on: bool) -> Self {
        self.with_settings(Settings { local_search: Some(on), ..self.settings })
    }

    /// The bytes that a query may take, beyond those of one search, for what it does of its own accord to go
    /// faster: searches side by side, the entering arcs, reweighting, preparing, blocks and buckets. It does
    /// without whatever does not fit. 0 means the most of 1 GiB, 32 MiB a thread, and three times the
    /// graph's arrays.
    ///
    /// It also bounds making radii or shortcuts and estimating k, for which 0 means 4 GiB. Such a job that may
    /// need more fails at once with [`ErrorKind::Limit`](crate::ErrorKind::Limit).
    pub fn memory_limit(self, bytes: u64) -> Self {
        self.with_settings(Settings { memory_limit: bytes, ..self.settings })
    }

    pub(crate) fn with_settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    pub(crate) fn settings(&self) -> Settings {
        self.settings
    }

    pub(crate) fn chosen_context(&self) -> Result<&'a Context> {
        match self.context {
            Some(context) => Ok(context),
            None => Context::process_default(),
        }
    }

    pub(crate) fn team(&self) -> Result<Team<'a>> {
        self.chosen_context()?.team(self.progress)
    }

    /// The team of a query. The searches that other calls make for themselves are not traced.
    pub(crate) fn traced_team(&self) -> Result<Team<'a>> {
        Ok(self.team()?.with_trace(self.trace))
    }
}
