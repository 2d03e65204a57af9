//! Statuses, the last error, and the guard that every export runs in.

use std::cell::RefCell;
use std::ffi::{CStr, c_char};

use crate::context::{float_mode, quiet};
use crate::error::{ErrorKind, Result};

/// What a call returns: `SSSP_OK`, or a reason, with details in `sssp_last_error`.
/// Later releases may add statuses.
pub type sssp_status = i32;

/// The call succeeded.
pub const SSSP_OK: sssp_status = 0;
/// An argument makes no sense. Output buffers are untouched.
pub const SSSP_ERR_ARGUMENT: sssp_status = 1;
/// The offsets or targets do not describe a graph.
pub const SSSP_ERR_GRAPH: sssp_status = 2;
/// A weight or key is not allowed here.
pub const SSSP_ERR_WEIGHT: sssp_status = 3;
/// A distance that was asked for does not fit the distance type.
pub const SSSP_ERR_OVERFLOW: sssp_status = 4;
/// Memory or a thread could not be had.
pub const SSSP_ERR_MEMORY: sssp_status = 5;
/// An output buffer is too small.
pub const SSSP_ERR_BUFFER: sssp_status = 6;
/// A callback stopped the call.
pub const SSSP_ERR_CANCELLED: sssp_status = 7;
/// A source reaches a cycle of negative length.
pub const SSSP_ERR_NEGATIVE_CYCLE: sssp_status = 8;
/// A file could not be read or written.
pub const SSSP_ERR_IO: sssp_status = 9;
/// A file's content is broken or ambiguous.
pub const SSSP_ERR_FORMAT: sssp_status = 10;
/// The input is beyond a documented limit.
pub const SSSP_ERR_LIMIT: sssp_status = 11;
/// A bug in this library. Every handle is still usable.
pub const SSSP_ERR_INTERNAL: sssp_status = 12;
/// The answer that was given to `sssp_verify` is wrong.
pub const SSSP_ERR_WRONG: sssp_status = 13;

const MESSAGE_BYTES: usize = 1024;

thread_local! {
    // A plain array: it needs no allocation to fill, and no destructor at thread exit.
    static LAST_ERROR: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
}

/// This thread's last failure, in words. Never NULL, and empty before the first failure.
/// The text belongs to the library, and lasts until this thread's next call.
#[unsafe(no_mangle)]
pub extern "C" fn sssp_last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast())
}

/// For a binding to another language that refuses an argument itself: makes a copy of `message`,
/// as far as it is UTF-8, this thread's last failure. NULL clears it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_set_last_error(message: *const c_char) {
    // SAFETY: the header's contract: a message that is not NULL ends in a zero.
    let message = if message.is_null() { c"" } else { unsafe { CStr::from_ptr(message) } };
    // It may be the last failure's own text, so it is copied before that is written.
    let mut copy = [0; MESSAGE_BYTES];
    let len = message.count_bytes().min(MESSAGE_BYTES);
    copy[..len].copy_from_slice(&message.to_bytes()[..len]);
    record(copy[..len].utf8_chunks().next().map_or("", |chunk| chunk.valid()));
}

/// Runs the body of an export in the default floating-point mode, and lets no panic out.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> sssp_status {
    let mut body = Some(body);
    run_guarded(&mut || body.take().map_or(Ok(()), |body| body()))
}

/// It is not generic, so that it is compiled once and not for every export.
fn run_guarded(body: &mut dyn FnMut() -> Result<()>) -> sssp_status {
    quiet::install_hook();
    let Err(error) = float_mode::standard(|| quiet::catch(body)) else { return SSSP_OK };
    record(error.message());
    status_of(error.kind())
}

fn record(text: &str) {
    let len = (0..MESSAGE_BYTES).rfind(|&len| text.is_char_boundary(len)).unwrap_or(0);
    LAST_ERROR.with_borrow_mut(|message| {
        message[..len].copy_from_slice(&text.as_bytes()[..len]);
        message[len] = 0;
    });
}

pub(super) fn status_of(kind: ErrorKind) -> sssp_status {
    match kind {
        ErrorKind::Argument => SSSP_ERR_ARGUMENT,
        ErrorKind::Graph => SSSP_ERR_GRAPH,
        ErrorKind::Weight => SSSP_ERR_WEIGHT,
        ErrorKind::Overflow => SSSP_ERR_OVERFLOW,
        ErrorKind::Memory => SSSP_ERR_MEMORY,
        ErrorKind::Buffer => SSSP_ERR_BUFFER,
        ErrorKind::Cancelled => SSSP_ERR_CANCELLED,
        ErrorKind::NegativeCycle => SSSP_ERR_NEGATIVE_CYCLE,
        ErrorKind::Io => SSSP_ERR_IO,
        ErrorKind::Format => SSSP_ERR_FORMAT,
        ErrorKind::Limit => SSSP_ERR_LIMIT,
        ErrorKind::Wrong => SSSP_ERR_WRONG,
        _ => SSSP_ERR_INTERNAL,
    }
}

#[cfg(test)]
mod tests {
    use super::super::algorithm::sssp_distances;
    use super::super::context::sssp_context;
    use super::super::graph::sssp_graph;
    use super::super::options::sssp_options;
    use super::super::types::SSSP_U32;
    use super::*;
    use crate::key::Arithmetic;
    use crate::testing::{build, dijkstra};
    use crate::{Context, Graph, Type};

    #[test]
    fn a_panic_in_a_worker_is_a_status_and_the_context_still_works() {
        const VERTICES: u32 = 60_000;
        let random = &mut fastrand::Rng::with_seed(1);
        let arcs: Vec<_> = (0..5 * VERTICES)
            .map(|arc| (arc / 5, random.u32(..VERTICES), random.u32(..99)))
            .collect();
        let graph = sssp_graph(Graph::new(build(VERTICES, &arcs, Type::U32)));
        let mut context = sssp_context(Context::new(2).unwrap());
        context.0.team(None).unwrap().sabotage();
        // SAFETY: zero is every field's default.
        let defaults = unsafe { std::mem::zeroed() };
        let options = sssp_options {
            struct_size: size_of::<sssp_options>(),
            context: &raw mut context,
            ..defaults
        };
        let mut distances = vec![0u32; VERTICES as usize];
        // SAFETY: every pointer is to a live value of the right size.
        let mut search = || unsafe {
            sssp_distances(&graph, 0, distances.as_mut_ptr().cast(), SSSP_U32, &options)
        };

        // The caller does a worker's share if the worker is late, so it may take a few searches.
        assert_eq!(
            (0..5000).map(|_| search()).find(|&status| status != SSSP_OK),
            Some(SSSP_ERR_INTERNAL)
        );
        // SAFETY: the message is a C string.
        let message = unsafe { CStr::from_ptr(sssp_last_error()) };
        assert!(message.to_str().unwrap().contains("sabotage"));
        assert_eq!(search(), SSSP_OK);
        assert_eq!(distances, dijkstra(&graph.0.csr, Arithmetic::new(Type::U32), 0));
    }
}
