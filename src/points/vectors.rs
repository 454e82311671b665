//! The widest vectors that the processor has, for loops whose results do not depend on their width.

/// Runs `work`, which must be inlined with all its loops for the compiler to use those vectors in them.
#[inline(always)]
pub(super) fn with_widest_vectors(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }
        #[expect(unsafe_code)]
        // SAFETY: the function is safe code that needs nothing but AVX2.
        return unsafe { with_avx2(work) };
    }
    work();
}
