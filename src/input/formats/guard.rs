//! Running a library that may panic on a damaged file.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::input::error::Result;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The outcome of `step`, in which a panic is the error that `panicked` makes of a cause.
pub(super) fn catch_panic<T, E>(
    step: impl FnOnce() -> Result<T, E>,
    panicked: impl FnOnce(&str) -> E,
) -> Result<T, E> {
    silence_guarded_panics();
    let outer = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(step));
    IS_GUARDED.set(outer);
    outcome.unwrap_or_else(|_| Err(panicked("it contradicts itself")))
}

/// A panic that becomes a refusal must not also be printed or logged as a crash. The program's own
/// hook still hears of every other.
fn silence_guarded_panics() {
    static WRAPPED: Once = Once::new();
    WRAPPED.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                report(panic);
            }
        }));
    });
}
