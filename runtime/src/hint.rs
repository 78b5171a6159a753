//! Hints to the processor.

/// Starts to bring `items[index]` into the cache. Any index will do.
///
/// It is worth its `unsafe`: without it, running text takes a third longer, and Finnish compounds
/// half as long again.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    // SAFETY: every x86-64 processor has the instruction, and it never faults or changes memory.
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, index);
}
