//! The `ganc` command.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    return_freed_memory_promptly();
    ganc::cli::main()
}

/// By default mimalloc keeps freed memory for a second, which is longer than most builds take, so
/// the peaks of all their phases add up. With a still shorter delay, each phase would have to fetch
/// anew the pages that the last one freed, and the other threads would wait while those are cleared.
#[expect(unsafe_code)]
fn return_freed_memory_promptly() {
    /// `mi_option_purge_delay`, in milliseconds. The bindings have no name for it.
    const PURGE_DELAY: libmimalloc_sys::mi_option_t = 15;
    // SAFETY: options are not thread-safe, and no other thread has started yet.
    unsafe { libmimalloc_sys::mi_option_set_default(PURGE_DELAY, 400) };
}
