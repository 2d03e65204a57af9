//! Asking for memory before it is needed.

/// How far ahead single items are prefetched. Too few leave memory idle; too many evict each other.
const ITEMS_AHEAD: usize = 256;

/// Whether a distance for each of so many vertices stays in the second-level cache, where a random
/// read costs little.
#[inline]
pub fn fits_cache(vertices: usize) -> bool {
    vertices <= 1 << 17
}

/// Calls `visit` on each item and its index, and `ask`, which prefetches, well before that. Memory
/// may take hundreds of nanoseconds to answer, and prefetches overlap far better than reads do.
#[inline(always)]
pub fn with_lookahead<T>(items: &[T], ask: impl Fn(&T), mut visit: impl FnMut(usize, &T)) {
    // Plain loops are sure to be inlined, and so to be compiled for the caller's instruction set.
    let (first, later) = items.split_at(ITEMS_AHEAD.min(items.len()));
    for item in first {
        ask(item);
    }
    let (early, last) = items.split_at(later.len());
    for (index, (item, later)) in early.iter().zip(later).enumerate() {
        ask(later);
        visit(index, item);
    }
    for (index, item) in last.iter().enumerate() {
        visit(early.len() + index, item);
    }
}

/// Asks for the cache line at `address`, which need not be valid. It goes to the second-level cache,
/// which can wait for about twice as many lines at once as the first.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 has it.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults.
    unsafe {
        std::arch::asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly));
    }
    let _ = address;
}

/// Asks for the cache line at `address` in a state that can be written. An atomic operation
/// would fetch that itself, but one at a time.
#[inline(always)]
pub fn prefetch_to_write<T>(address: *const T) {
    // SAFETY: a prefetch never faults; an x86-64 that lacks this one takes it for a no-op.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::asm!("prefetchw [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    // SAFETY: a prefetch never faults.
    #[cfg(target_arch = "aarch64")]
    unsafe {
        std::arch::asm!("prfm pstl1keep, [{}]", in(reg) address, options(nostack, readonly));
    }
    let _ = address;
}
