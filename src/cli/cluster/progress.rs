//! Warnings and progress bars on stderr. The bars draw nothing unless it is a terminal.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::Control;
use crate::cli::tell;

const REDRAW: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub(super) quiet: bool,
}

impl Progress {
    pub(super) fn warn(self, message: &str) {
        if !self.quiet {
            tell(&format!("warning: {message}"));
        }
    }

    /// A bar for reading a file, or a count of bytes if its length is unknown.
    pub(super) fn reading(self, length: Option<u64>) -> ProgressBar {
        let template = match length {
            Some(_) => "{msg:9} {wide_bar} {bytes}/{total_bytes}",
            None => "{msg:9} {bytes}",
        };
        self.bar("reading", length, template)
    }

    /// Runs `work`, and shows how far its [`Control`] says that it is.
    pub(super) fn following<T>(self, name: &'static str, work: impl FnOnce(&Control) -> T) -> T {
        let control = &Control::new();
        let bar = self.bar(name, Some(STEPS), "{msg:9} {wide_bar} {percent:>3}% {elapsed}");
        thread::scope(|scope| {
            let (_working, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                while done.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                    bar.set_position((control.progress() * STEPS as f64) as u64);
                }
            });
            work(control)
        })
    }

    /// Runs `work`, which cannot say how far it is, and shows the time that passes.
    pub(super) fn during<T>(self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let bar = self.bar(name, None, "{msg:9} {spinner} {elapsed}");
        bar.enable_steady_tick(REDRAW);
        work()
    }

    fn bar(self, name: &'static str, length: Option<u64>, template: &str) -> ProgressBar {
        let target =
            if self.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        ProgressBar::with_draw_target(length, target)
            .with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
            .with_message(name)
            .with_finish(ProgressFinish::AndClear)
    }
}
