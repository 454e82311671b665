//! The real binary on a real database, and a small client for it.

mod answer;
mod database;
pub mod graphs;
mod server;
mod teams;

use std::{
    env,
    process::Command,
    thread,
    time::{Duration, Instant},
};

pub use answer::{Answer, send};
pub use database::Database;
pub use server::Server;
pub use teams::{Caller, Teams};

/// Long enough for a busy machine: only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// The binary, without any settings from the caller's environment. A server stops as soon as it is told to.
pub fn ganc() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ganc"));
    for (name, _) in
        env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"GANC_"))
    {
        command.env_remove(name);
    }
    command.env("GANC_SHUTDOWN_DELAY", "0");
    command
}

/// Polls `probe` until it gives something.
#[track_caller]
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(5));
    }
}
