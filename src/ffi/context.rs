//! Contexts.

use std::ffi::c_char;

use super::arguments::{self, Growing, create, free, optional, write_struct};
use super::status::{guard, sssp_status};
use crate::Context;

/// A private pool of threads, and the scratch memory that queries reuse.
///
/// Any number of threads may use one context at once. Idle workers sleep. A call that names no
/// context uses a default one, made on first use.
///
/// After `fork` the child gets workers of its own, at its first use of the context. Unless CPUs were
/// listed, they run on those that the calling thread has then, and a count that was `SSSP_AUTO` is
/// taken anew if that lowers it.
pub struct sssp_context(pub(super) Context);

/// What `sssp_context_describe` reports. The pointers last as long as the context.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_context_info {
    /// Set this to `sizeof(sssp_context_info)` before the call.
    pub struct_size: usize,
    /// The kernels in use, such as "avx512", "avx2" or "portable".
    pub vector_form: *const c_char,
    /// The CPUs that the workers may run on, in rising order.
    pub cpus: *const u32,
    /// How many `cpus` there are; 0 if the system does not say.
    pub num_cpus: u32,
    /// The threads that work on a call, the caller's among them.
    pub threads: u32,
}

// SAFETY: it starts with its size, and holds only integers and raw pointers.
unsafe impl Growing for sssp_context_info {
    const NAME: &str = "sssp_context_info";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, threads) + size_of::<u32>();
}

/// Makes a context of `threads` threads, at most 4096. The calling thread counts as one, so 1
/// starts none. `SSSP_AUTO` takes `SSSP_NUM_THREADS`, else `OMP_NUM_THREADS`, else the number of
/// CPUs that the caller may use. The workers run on the CPUs that the calling thread has now.
/// An `OMP_NUM_THREADS` above 4096 is clamped to the number of CPUs.
///
/// The environment variable `SSSP_SIMD`, "avx2" or "portable", holds the kernels to that form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_context_create(
    threads: u32,
    context: *mut *mut sssp_context,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe { create("context", context, || Context::new(threads as usize).map(sssp_context)) }
}

/// Makes a context whose workers run on the listed CPUs, whatever the caller is pinned to. The
/// calling thread is never moved. `SSSP_AUTO` means a thread for each CPU. A CPU that the process
/// cannot use is `SSSP_ERR_ARGUMENT`, as is any list on a system other than Linux.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_context_create_on_cpus(
    threads: u32,
    cpus: *const u32,
    num_cpus: u32,
    context: *mut *mut sssp_context,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe {
        create("context", context, || {
            let cpus = arguments::slice("cpus", cpus, num_cpus.into())?;
            Context::on_cpus(threads as usize, cpus).map(sssp_context)
        })
    }
}

/// Reports a context's threads, CPUs and kernels. NULL stands for the default context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_context_describe(
    context: *const sssp_context,
    info: *mut sssp_context_info,
) -> sssp_status {
    guard(|| {
        // SAFETY: the header's contract.
        let context = match unsafe { optional("context", context) }? {
            Some(context) => &context.0,
            None => Context::process_default()?,
        };
        let description = sssp_context_info {
            struct_size: 0,
            vector_form: context.form().name().as_ptr(),
            cpus: context.cpus().as_ptr(),
            num_cpus: context.cpus().len() as u32,
            threads: context.threads() as u32,
        };
        // SAFETY: the header's contract.
        unsafe { write_struct(info, &description) }
    })
}

/// Ends a context's threads and frees its memory, once no call is using it. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_context_free(context: *mut sssp_context) {
    // SAFETY: the header's contract.
    unsafe { free(context) }
}
