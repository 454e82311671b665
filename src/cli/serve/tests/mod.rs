//! The true heap of the process, against what the code sets aside for it.

mod builds;
mod rig;
mod routes;

use std::alloc::{GlobalAlloc, Layout, System};
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::SeqCst;

#[global_allocator]
static HEAP: Heap =
    Heap { allowed: OnceLock::new(), bytes: AtomicIsize::new(0), excess: AtomicIsize::new(0) };

/// An allocator that compares the heap with what is allowed, at every allocation.
struct Heap {
    /// Nothing is counted until this is set, so other tests are not slowed.
    allowed: OnceLock<Box<dyn Fn() -> usize + Send + Sync>>,
    bytes: AtomicIsize,
    excess: AtomicIsize,
}

impl Heap {
    fn watch(&self, allowed: impl Fn() -> usize + Send + Sync + 'static) {
        assert!(self.allowed.set(Box::new(allowed)).is_ok(), "a process has one test");
    }

    /// Counts from now on, as if the heap were just what is allowed.
    fn tare(&self) {
        self.bytes.store(self.allowed.wait()().cast_signed(), SeqCst);
    }

    /// The most by which the heap exceeds what is allowed while `work` runs.
    fn excess_during(&self, work: impl FnOnce()) -> usize {
        self.excess.store(0, SeqCst);
        work();
        self.excess.load(SeqCst).cast_unsigned()
    }

    fn count(&self, old: usize, new: usize) {
        let Some(allowed) = self.allowed.get() else { return };
        // Another thread may reserve or release meanwhile, so the larger of two looks counts.
        let (before, change) = (allowed(), new.cast_signed() - old.cast_signed());
        let bytes = self.bytes.fetch_add(change, SeqCst) + change;
        if change > 0 {
            self.excess.fetch_max(bytes - before.max(allowed()).cast_signed(), SeqCst);
        }
    }
}

#[expect(unsafe_code)]
// SAFETY: every call is passed on to the system's allocator as it came.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.count(0, layout.size());
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.count(layout.size(), 0);
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.count(layout.size(), size);
        // SAFETY: as above.
        unsafe { System.realloc(block, layout, size) }
    }
}

/// Runs the calling test's body in a process of its own, since the allocator counts the whole of one.
fn alone(test: impl FnOnce()) {
    const IS_ALONE: &str = "GANC_TEST_IS_ALONE";
    if std::env::var_os(IS_ALONE).is_some() {
        return test();
    }
    let thread = std::thread::current();
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.args(["--exact", thread.name().unwrap()]).env(IS_ALONE, "1").output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(report.contains("ok. 1 passed"), "{report}{}", String::from_utf8_lossy(&output.stderr));
}
