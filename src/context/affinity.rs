//! Which CPUs a thread may run on. Only Linux is asked; elsewhere the answer is "unknown".

use crate::error::{Error, ErrorKind, Result, fail};

pub(super) use system::{confine, current};

/// How many CPUs the calling thread may use, within any quota on its time; at least 1.
pub(crate) fn available_cpus() -> usize {
    // The standard library knows of quotas, but ignores the mask on a machine of over 1,024 CPUs.
    let within_quota = std::thread::available_parallelism().map_or(1, usize::from);
    match current().len() {
        0 => within_quota,
        in_mask => in_mask.min(within_quota),
    }
}

/// The listed CPUs, sorted and once each, if the system lets this process run on all of them.
pub(super) fn usable(cpus: &[u32]) -> Result<Vec<u32>> {
    if cpus.is_empty() {
        fail!(Argument, "the CPU list is empty");
    }
    // Only trying tells, and the caller's own mask must stay as it is.
    let granted = std::thread::scope(|scope| {
        let trial = std::thread::Builder::new()
            .stack_size(super::stack::bytes())
            .spawn_scoped(scope, || if confine(cpus) { current() } else { Vec::new() });
        trial.ok().and_then(|thread| thread.join().ok())
    })
    .ok_or(Error::new(ErrorKind::Memory, "a thread could not be started"))?;
    if let Some(index) = cpus.iter().position(|cpu| granted.binary_search(cpu).is_err()) {
        fail!(Argument, "cpus[{index}] is {}, and this process cannot run there", cpus[index]);
    }
    Ok(granted)
}

#[cfg(target_os = "linux")]
mod system {
    use libc::c_ulong;

    /// The most CPUs that Linux can be built for; `cpu_set_t` stops at 1,024.
    const MAX_CPUS: u32 = 8192;
    type Mask = [c_ulong; (MAX_CPUS / c_ulong::BITS) as usize];

    fn place(cpu: u32) -> (usize, c_ulong) {
        ((cpu / c_ulong::BITS) as usize, 1 << (cpu % c_ulong::BITS))
    }

    /// The CPUs of the calling thread.
    pub(crate) fn current() -> Vec<u32> {
        let mut mask: Mask = [0; _];
        // SAFETY: the size is that of the buffer. A failure leaves it empty.
        unsafe { libc::sched_getaffinity(0, size_of::<Mask>(), mask.as_mut_ptr().cast()) };
        (0..MAX_CPUS).filter(|&cpu| mask[place(cpu).0] & place(cpu).1 != 0).collect()
    }

    /// Keeps the calling thread on `cpus`, and says whether the system agreed.
    pub(crate) fn confine(cpus: &[u32]) -> bool {
        let mut mask: Mask = [0; _];
        for &cpu in cpus.iter().filter(|&&cpu| cpu < MAX_CPUS) {
            mask[place(cpu).0] |= place(cpu).1;
        }
        // SAFETY: the size is that of the buffer.
        unsafe { libc::sched_setaffinity(0, size_of::<Mask>(), mask.as_ptr().cast()) == 0 }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub(crate) fn current() -> Vec<u32> {
        Vec::new()
    }

    pub(crate) fn confine(_: &[u32]) -> bool {
        false
    }
}
