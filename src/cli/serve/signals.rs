//! The signals that ask the process to stop.

use std::io;
use std::time::Duration;

use tokio_util::sync::CancellationToken;

/// Returns a token that fires on the first signal. `stopping` follows after the `delay`, or for Ctrl-C at once.
/// A second signal exits.
pub(super) fn cancel_on_termination(
    stopping: CancellationToken,
    delay: Duration,
) -> io::Result<CancellationToken> {
    let (mut interrupt, mut terminate) = listen()?;
    let leaving = CancellationToken::new();
    let told = leaving.clone();
    tokio::spawn(async move {
        loop {
            let delay = tokio::select! {
                _ = interrupt.recv() => Duration::ZERO,
                _ = terminate.recv() => delay,
            };
            if told.is_cancelled() {
                tracing::warn!("stopping at once");
                std::process::exit(1);
            }
            told.cancel();
            tracing::info!(delay_s = delay.as_secs(), "stopping");
            let stopping = stopping.clone();
            tokio::spawn(async move {
                tokio::time::sleep(delay).await;
                stopping.cancel();
            });
        }
    });
    Ok(leaving)
}

#[cfg(unix)]
fn listen() -> io::Result<(tokio::signal::unix::Signal, tokio::signal::unix::Signal)> {
    use tokio::signal::unix::{SignalKind, signal};
    Ok((signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?))
}

#[cfg(windows)]
fn listen() -> io::Result<(tokio::signal::windows::CtrlC, tokio::signal::windows::CtrlClose)> {
    Ok((tokio::signal::windows::ctrl_c()?, tokio::signal::windows::ctrl_close()?))
}
