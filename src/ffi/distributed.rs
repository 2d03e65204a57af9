//! What `libsssp_mpi` calls. None of it is in `sssp.h`: `mpi/private.h` declares it by hand, and
//! the two libraries check that they are of one release.

use std::cell::OnceCell;
use std::ffi::{CStr, c_char, c_void};
use std::mem::offset_of;

use super::arguments::{
    Growing, check_apart, extent, free, read_struct, required, required_mut, slice_mut,
};
use super::graph::sssp_csr;
use super::options::{search_with_options, sssp_options, with_options};
use super::output::sssp_output;
use super::query::sssp_query;
use super::status::{guard, sssp_status};
use super::types::{SSSP_VERSION_MAJOR, SSSP_VERSION_MINOR, SSSP_VERSION_PATCH, type_from};
use crate::context::{Team, available_cpus, named_threads};
use crate::distributed::{self, Message, Part, Ranks, Request, Tally, Transport};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::number::with_type;
use crate::{Context, Number, Options};

/// Items in one message: under a megabyte, and enough to reach a network's full speed.
const PIECE: usize = 1 << 16;

/// A communicator, as callbacks. Each returns NULL, or MPI's words for its failure.
#[repr(C)]
struct HostTransport {
    /// First in every release.
    version: [i32; 3],
    rank: u32,
    /// 0 if there is no communicator, and so nothing to call.
    size: u32,
    /// The most ranks that may run on any one of this rank's CPUs.
    sharers: u32,
    /// Not 0 if MPI was told that the process may have several threads.
    allows_threads: u32,
    /// Why this rank cannot go on, or NULL. With a communicator, it is a lack of memory.
    refusal: *const c_char,
    state: *mut c_void,
    reduce: unsafe extern "C" fn(*mut c_void, *mut Tally) -> *const c_char,
    broadcast: unsafe extern "C" fn(*mut c_void, *mut u8, u32, u32) -> *const c_char,
    all_to_all: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8, u32) -> *const c_char,
    exchange:
        unsafe extern "C" fn(*mut c_void, *const Message, u32, *mut Message, u32) -> *const c_char,
}

/// This rank's rows, and the threads for calls that name no context.
struct Handle {
    part: Part<'static>,
    context: OnceCell<Context>,
}

/// cbindgen:ignore
#[unsafe(no_mangle)]
unsafe extern "C" fn sssp_private_part_create(
    link: &HostTransport,
    csr: *const sssp_csr,
    options: *const sssp_options,
    handle: *mut *mut Handle,
) -> sssp_status {
    // SAFETY: the contract of `sssp_mpi_graph_from_csr`, by which the arrays outlive the handle.
    guard(|| unsafe {
        let (handle, made) = link.call(|ranks| {
            let (handle, context) = (required_mut("graph", handle)?, OnceCell::new());
            let csr = read_struct(csr)?.borrow()?;
            let part = with_options(options, |known| {
                Part::new(ranks, &link.team(options, known, &context)?, &csr)
            })?;
            Ok((handle, Box::new(Handle { part, context })))
        })?;
        *handle = Box::into_raw(made);
        Ok(())
    })
}

/// cbindgen:ignore
#[unsafe(no_mangle)]
unsafe extern "C" fn sssp_private_part_solve(
    link: &HostTransport,
    handle: *const Handle,
    query: *const sssp_query,
    output: *const sssp_output,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the contract of `sssp_mpi_solve`.
    guard(|| unsafe {
        link.call(|ranks| {
            let Handle { part, context } = required("graph", handle)?;
            let (query, output) = (read_struct(query)?, read_struct(output)?);
            search_with_options(options, |known| {
                let team = &link.team(options, known, context)?;
                with_type!(type_from("distances", query.distance_type)?, D => {
                    distributed::solve(ranks, team, part, request::<D>(part, &query, &output)?)
                })
            })
        })
    })
}

/// cbindgen:ignore
#[unsafe(no_mangle)]
unsafe extern "C" fn sssp_private_part_free(handle: *mut Handle) {
    // SAFETY: the contract of `sssp_mpi_graph_free`.
    unsafe { free(handle) }
}

/// # Safety
/// The pointers are as the header describes them.
unsafe fn request<'a, D: Number>(
    part: &Part,
    query: &'a sssp_query,
    output: &sssp_output,
) -> Result<Request<'a, D>> {
    refuse_from(query, offset_of!(sssp_query, source_distances), "cutoff")?;
    refuse_from(output, offset_of!(sssp_output, parent_arcs), "parents")?;
    if query.num_targets > 0 {
        fail!(Argument, "num_targets is {}, and a search over MPI takes none", query.num_targets);
    }
    let len = |pointer: *mut c_void| if pointer.is_null() { 0 } else { part.owned() as u64 };
    let (distances, parents) = (output.distances.cast::<D>(), output.parents);
    let lens = [len(distances.cast()), len(parents.cast())];
    let extents = [
        ("distances", extent("distances", distances, lens[0])?),
        ("parents", extent("parents", parents, lens[1])?),
        ("sources", extent("sources", query.sources, query.num_sources)?),
        ("offsets", part.given.offsets.extent()),
        ("targets", part.given.targets.extent()),
        ("weights", part.given.weights.map_or(0..0, |weights| weights.extent())),
    ];
    for (index, (name, written)) in extents[..2].iter().enumerate() {
        for (other, extent) in &extents[index + 1..] {
            check_apart(name, written, other, extent)?;
        }
    }
    // SAFETY: the arrays have the lengths that the structs give, and no output overlaps anything.
    unsafe {
        let asked = query.read::<D>(part.owned())?;
        Ok(Request {
            sources: asked.sources,
            algorithm: asked.algorithm,
            cutoff: asked.cutoff,
            distances: Some(slice_mut("distances", distances, lens[0])?).filter(|_| lens[0] > 0),
            parents: Some(slice_mut("parents", parents, lens[1])?).filter(|_| lens[1] > 0),
        })
    }
}

/// Refuses any field from byte `first` on, which is the one after the field `last`.
fn refuse_from<T: Growing>(value: &T, first: usize, last: &str) -> Result<()> {
    // SAFETY: a struct that grows has no padding.
    let bytes =
        unsafe { std::slice::from_raw_parts((&raw const *value).cast::<u8>(), size_of::<T>()) };
    if bytes[first..].iter().any(|&byte| byte != 0) {
        fail!(
            Argument,
            "{} sets a field after `{last}`, which a call over MPI does not take",
            T::NAME
        );
    }
    Ok(())
}

impl HostTransport {
    /// Runs one collective call.
    fn call<T>(&self, body: impl FnOnce(&Ranks) -> Result<T>) -> Result<T> {
        if self.version != [SSSP_VERSION_MAJOR, SSSP_VERSION_MINOR, SSSP_VERSION_PATCH] {
            let ([major, minor, patch], ours) = (self.version, env!("CARGO_PKG_VERSION"));
            fail!(
                Argument,
                "libsssp_mpi is {major}.{minor}.{patch} and libsssp is {ours}; use one release"
            );
        }
        if self.size == 0 {
            checked(ErrorKind::Argument, self.refusal)?;
        }
        Ranks::call(self, |ranks| {
            checked(ErrorKind::Memory, self.refusal).and_then(|()| body(ranks))
        })
    }

    /// The threads of the options' context, or else this rank's share of its CPUs.
    ///
    /// # Safety
    /// `known` was read from `given`.
    unsafe fn team<'a>(
        &self,
        given: *const sssp_options,
        known: &Options<'a>,
        default: &'a OnceCell<Context>,
    ) -> Result<Team<'a>> {
        if !given.is_null() {
            // SAFETY: `given` is not NULL, so it points to options of their stated size.
            let given = unsafe { read_struct(given) }?;
            refuse_from(
                &given,
                offset_of!(sssp_options, statistics) + size_of::<usize>(),
                "statistics",
            )?;
            if !given.context.is_null() {
                return known.team();
            }
        }
        let context = match default.get() {
            Some(context) => context,
            None => Context::new(self.threads()?).map(|made| default.get_or_init(|| made))?,
        };
        known.context(context).team()
    }

    /// The threads of a rank that names no context.
    fn threads(&self) -> Result<usize> {
        Ok(match named_threads()? {
            Some(threads) => threads,
            None if self.allows_threads == 0 => 1,
            None => (available_cpus() / self.sharers.max(1) as usize).max(1),
        })
    }
}

/// An error of this kind, unless `words` is NULL.
fn checked(kind: ErrorKind, words: *const c_char) -> Result<()> {
    if words.is_null() {
        return Ok(());
    }
    // SAFETY: `libsssp_mpi` passes C strings that outlast the call.
    Err(Error::new(kind, unsafe { CStr::from_ptr(words) }.to_string_lossy().into_owned()))
}

impl Transport for HostTransport {
    fn rank(&self) -> usize {
        self.rank as usize
    }

    fn size(&self) -> usize {
        self.size as usize
    }

    fn piece(&self) -> usize {
        PIECE
    }

    fn reduce(&self, tally: &mut Tally) -> Result<()> {
        // SAFETY: the callback gets its own state, and one tally.
        checked(ErrorKind::Io, unsafe { (self.reduce)(self.state, tally) })
    }

    fn broadcast(&self, bytes: &mut [u8], root: usize) -> Result<()> {
        let (data, len) = (bytes.as_mut_ptr(), bytes.len() as u32);
        // SAFETY: the callback gets its own state, and that many bytes.
        checked(ErrorKind::Io, unsafe { (self.broadcast)(self.state, data, len, root as u32) })
    }

    fn all_to_all(&self, sent: &[u8], received: &mut [u8]) -> Result<()> {
        let (block, received) = ((sent.len() / self.size()) as u32, received.as_mut_ptr());
        // SAFETY: the callback gets its own state, and a block for each rank in each slice.
        checked(ErrorKind::Io, unsafe {
            (self.all_to_all)(self.state, sent.as_ptr(), received, block)
        })
    }

    unsafe fn exchange(&self, sent: &[Message], received: &mut [Message]) -> Result<()> {
        let (sends, receives) = (sent.len() as u32, received.len() as u32);
        // SAFETY: the callback gets its own state, and the caller vouches for the messages.
        checked(ErrorKind::Io, unsafe {
            (self.exchange)(self.state, sent.as_ptr(), sends, received.as_mut_ptr(), receives)
        })
    }
}
