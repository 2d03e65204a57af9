//! Options: how a call runs.

use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;

use super::arguments::{Growing, optional, read_struct, struct_size, write_struct};
use super::context::sssp_context;
use super::paper::labpq::{kind_from, sssp_labpq_kind};
use crate::context::float_mode;
use crate::error::fail;
use crate::params::Settings;
use crate::{Options, Result, Statistics, Step};

/// Told how far a call is, on the calling thread, at the start and then every few milliseconds.
/// A call may have several phases, each with its own `total`, and may end before `done` gets
/// there. Return 0 to go on; anything else ends the call with `SSSP_ERR_CANCELLED`.
pub type sssp_progress_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, done: u64, total: u64) -> i32>;

/// Counts of a search's work. With more than one thread they vary from run to run.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_statistics {
    /// Set this to `sizeof(sssp_statistics)` before the call.
    pub struct_size: usize,
    /// Steps that extracted a vertex from the queue.
    pub steps: u64,
    /// Vertices extracted from the queue, counted each time.
    pub vertices_extracted: u64,
    /// Those, and the vertices that a thread found under the threshold and relaxed at once.
    pub vertices_relaxed: u64,
    /// The arcs of those vertices.
    pub arcs_relaxed: u64,
    /// The part of `arcs_relaxed` that fell to the busiest thread.
    pub busiest_thread_arcs: u64,
    /// The method that gave the answer, such as "stepping"; in a batch, that of the last row. The
    /// text is for people to read and lasts for ever. Later releases may have other methods.
    pub method: *const c_char,
}

// SAFETY: it starts with its size, and holds only integers and a raw pointer.
unsafe impl Growing for sssp_statistics {
    const NAME: &str = "sssp_statistics";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, busiest_thread_arcs) + size_of::<u64>();
}

/// One step of a search, or one substep. The library fills it in, and later releases may add fields.
#[repr(C)]
pub struct sssp_step {
    /// Its size in the library in use.
    pub struct_size: usize,
    /// Its number in its search, from 0.
    pub index: u64,
    /// It extracted the vertices up to this distance, which may be +infinity.
    pub threshold: f64,
    /// Vertices extracted from the queue.
    pub vertices_extracted: u64,
    /// Those, and the vertices that a thread found under the threshold and relaxed at once.
    pub vertices_relaxed: u64,
    /// The arcs of those vertices.
    pub arcs_relaxed: u64,
}

/// Told of each step of a search when it is over. `step` lasts until the callback returns.
pub type sssp_trace_callback =
    Option<unsafe extern "C" fn(data: *mut c_void, step: *const sssp_step)>;

/// `SSSP_ON`, `SSSP_OFF`, or `SSSP_AUTO` to let the library choose.
pub type sssp_switch = i32;

/// Use it.
pub const SSSP_ON: sssp_switch = 1;
/// Do without it.
pub const SSSP_OFF: sssp_switch = 2;

fn switch(name: &str, value: sssp_switch) -> Result<Option<bool>> {
    match value {
        0 => Ok(None),
        SSSP_ON | SSSP_OFF => Ok(Some(value == SSSP_ON)),
        _ => fail!(Argument, "options.{name} is {value}; give SSSP_ON, SSSP_OFF or SSSP_AUTO"),
    }
}

/// How to run a call. NULL, or all zero after `struct_size`, means the defaults.
///
/// Here and in every struct that starts with `struct_size`, later releases add fields only at the
/// end, and zero always means the default. So zero the struct, then set what you need.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_options {
    /// `sizeof(sssp_options)`.
    pub struct_size: usize,
    /// The threads to run on; NULL for the default context.
    pub context: *mut sssp_context,
    /// Reports progress, and can cancel.
    pub progress: sssp_progress_callback,
    /// Passed to `progress`.
    pub progress_data: *mut c_void,
    /// Filled in by a search that succeeds.
    pub statistics: *mut sssp_statistics,
    /// Told of each step of a search. A batch then takes its sources one after another.
    pub trace: sssp_trace_callback,
    /// Passed to `trace`.
    pub trace_data: *mut c_void,
    /// One of the paper's queues to search on. The default is faster buckets, or the tree for the
    /// algorithms that need more than those can tell: Radius-stepping, Shi-Spencer and a custom one.
    pub queue: sssp_labpq_kind,
    /// On, rho-stepping is as in the paper: it takes its threshold from a sample, and a tenth of rho
    /// in the first two dense steps, on the array unless another queue is named. Off, the tree and
    /// the array find the exact threshold. By default they only sample.
    pub sampled_threshold: sssp_switch,
    /// Whether a vertex of a symmetric graph takes what its neighbours offer before it relaxes them.
    pub bidirectional: sssp_switch,
    /// Whether a thread at once relaxes what it finds under the threshold: the paper's local BFS.
    /// The default is on for the default algorithm, rho- and delta*-stepping and Bellman-Ford.
    pub local_search: sssp_switch,
    /// The bytes that a query may take, beyond those of one search, for what it does of its own accord
    /// to go faster: searches side by side, the entering arcs, reweighting, preparing, blocks and buckets.
    /// It does without whatever does not fit. 0 means the most of 1 GiB, 32 MiB a thread, and three
    /// times the graph's arrays.
    ///
    /// It also bounds making radii or shortcuts and estimating k, for which 0 means 4 GiB. Such a job
    /// that may need more fails at once with `SSSP_ERR_LIMIT`.
    pub memory_limit: u64,
}

impl sssp_options {
    fn settings(&self) -> Result<Settings> {
        Ok(Settings {
            queue: (self.queue != 0).then(|| kind_from("options.queue", self.queue)).transpose()?,
            sampled: switch("sampled_threshold", self.sampled_threshold)?,
            bidirectional: switch("bidirectional", self.bidirectional)?,
            local_search: switch("local_search", self.local_search)?,
            memory_limit: self.memory_limit,
        })
    }
}

impl From<&Step> for sssp_step {
    fn from(step: &Step) -> Self {
        let Step { index, threshold, vertices_extracted, vertices_relaxed, arcs_relaxed } = *step;
        let struct_size = size_of::<Self>();
        Self { struct_size, index, threshold, vertices_extracted, vertices_relaxed, arcs_relaxed }
    }
}

// SAFETY: it starts with its size, and holds only integers and pointers that may be NULL.
unsafe impl Growing for sssp_options {
    const NAME: &str = "sssp_options";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, progress);
}

/// Runs `call` with the options that a C caller gave.
///
/// # Safety
/// `given` is NULL or points to options as the header describes them.
pub(super) unsafe fn with_options<T>(
    given: *const sssp_options,
    call: impl FnOnce(&Options) -> Result<T>,
) -> Result<T> {
    let (mut call, mut result) = (Some(call), None);
    // SAFETY: `given` is NULL or points to options.
    unsafe { lend_options(given, &mut |options| result = call.take().map(|call| call(options))) }?;
    result.expect("the options were lent")
}

/// It is not generic, so that it is compiled once and not for every export.
///
/// # Safety
/// As for [`with_options`].
unsafe fn lend_options(given: *const sssp_options, call: &mut dyn FnMut(&Options)) -> Result<()> {
    let mut options = Options::new();
    if given.is_null() {
        call(&options);
        return Ok(());
    }
    // SAFETY: `given` is not NULL, so it points to options of their stated size.
    let given = unsafe { read_struct(given) }?;
    // SAFETY: the context is NULL or a live handle.
    if let Some(context) = unsafe { optional("options.context", given.context) }? {
        options = options.context(&context.0);
    }
    let progress = given.progress.map(|callback| {
        // SAFETY: the callback is the caller's, and gets the caller's data.
        move |done, total| answer(|| unsafe { callback(given.progress_data, done, total) })
    });
    if let Some(progress) = &progress {
        options = options.progress(progress);
    }
    let trace = given.trace.map(|callback| {
        move |step: &Step| {
            let step = sssp_step::from(step);
            // SAFETY: the callback is the caller's, and gets the caller's data.
            float_mode::as_host(|| unsafe { callback(given.trace_data, &raw const step) });
        }
    });
    if let Some(trace) = &trace {
        options = options.trace(trace);
    }
    call(&options.with_settings(given.settings()?));
    Ok(())
}

/// Runs `search` with the options that a C caller gave, and reports its statistics if asked.
///
/// # Safety
/// As for [`with_options`].
pub(super) unsafe fn search_with_options(
    given: *const sssp_options,
    search: impl FnOnce(&Options) -> Result<Statistics>,
) -> Result<()> {
    // SAFETY: the options and the statistics are NULL or structs of their stated size.
    unsafe {
        let wanted =
            if given.is_null() { std::ptr::null_mut() } else { read_struct(given)?.statistics };
        if !wanted.is_null() {
            struct_size(wanted)?;
        }
        let found = with_options(given, search)?;
        if wanted.is_null() {
            return Ok(());
        }
        let statistics = sssp_statistics {
            struct_size: 0,
            steps: found.steps,
            vertices_extracted: found.vertices_extracted,
            vertices_relaxed: found.vertices_relaxed,
            arcs_relaxed: found.arcs_relaxed,
            busiest_thread_arcs: found.busiest_thread_arcs,
            method: found.method.name().as_ptr(),
        };
        write_struct(wanted, &statistics)
    }
}

/// Calls one of the host's callbacks that return 0 to go on.
pub(super) fn answer(callback: impl FnOnce() -> i32) -> ControlFlow<()> {
    match float_mode::as_host(callback) {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }
}
