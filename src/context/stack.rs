//! The stack that one of our threads needs in this host.

/// Nothing here recurses deeper than log n. The size is set so that no host default applies.
const OWN_BYTES: usize = 1 << 20;

/// glibc takes the thread-local data of the program and its libraries out of each new stack.
pub(super) fn bytes() -> usize {
    OWN_BYTES + thread_local_bytes()
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn thread_local_bytes() -> usize {
    use std::ffi::{c_int, c_void};

    unsafe extern "C" fn add(object: *mut libc::dl_phdr_info, _: usize, sum: *mut c_void) -> c_int {
        // SAFETY: the loader describes an object that stays loaded during the call, and passes on
        // the pointer to `sum` below.
        let (object, sum) = unsafe { (&*object, &mut *sum.cast::<usize>()) };
        for index in 0..usize::from(object.dlpi_phnum) {
            // SAFETY: the object has that many program headers.
            let header = unsafe { &*object.dlpi_phdr.add(index) };
            if header.p_type == libc::PT_TLS {
                *sum += (header.p_memsz + header.p_align) as usize;
            }
        }
        0
    }

    let mut sum = 0usize;
    // SAFETY: `add` takes its last argument for a `usize`, which outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut sum).cast()) };
    sum
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn thread_local_bytes() -> usize {
    0
}
