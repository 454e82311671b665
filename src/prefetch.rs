//! Asking for memory before it is needed.

/// Starts loading `items[at]` into the cache, if there is such an item.
///
/// Graphs are read in an order that no hardware can guess, and waiting for each read in turn
/// takes several times as long as asking for a batch of them at once.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], at: usize) {
    let address = items.as_ptr().wrapping_add(at);
    #[cfg(target_arch = "x86_64")]
    #[expect(unsafe_code)]
    // SAFETY: every x86-64 processor has SSE, and a prefetch is a hint that accepts any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Whether reads of a `table` miss the cache so often that asking ahead for each is worth its instructions.
#[inline(always)]
pub(crate) fn is_large<T>(table: &[T]) -> bool {
    size_of_val(table) > 2 << 20
}
