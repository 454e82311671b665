//! The log, on stderr.

use std::io::{self, IsTerminal};

use tracing_subscriber::EnvFilter;

use crate::cli::Outcome;

const HEADING: &str = "Logging";

/// PostgreSQL's notices and the pool's retries tell nothing that our own lines do not.
const QUIET_LIBRARIES: &str = "sqlx=error,sqlx_core=error";

#[derive(clap::Args)]
pub(super) struct LogArgs {
    /// What is logged: error, warn, info or debug, or a filter such as info,ganc::http=debug.
    #[arg(long, env = "GANC_LOG", help_heading = HEADING, value_name = "FILTER")]
    #[arg(default_value = "info")]
    log: String,
    /// How each line is written.
    #[arg(long, env = "GANC_LOG_FORMAT", help_heading = HEADING, value_name = "FORMAT")]
    #[arg(default_value = "text")]
    log_format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl LogArgs {
    pub(super) fn install(self) -> Outcome {
        let filter = EnvFilter::try_new(format!("{QUIET_LIBRARIES},{}", self.log))
            .map_err(|error| format!("--log {:?} is not a level or a filter: {error}", self.log))?;
        // A log that cannot be written, as on a full disk, must not take requests down with it.
        let log = tracing_subscriber::fmt()
            .with_env_filter(filter)
            .with_writer(io::stderr)
            .log_internal_errors(false);
        match self.log_format {
            Format::Text => log.with_target(false).with_ansi(use_colour()).try_init()?,
            Format::Json => log.json().flatten_event(true).with_span_list(false).try_init()?,
        }
        std::panic::set_hook(Box::new(|panic| {
            let backtrace = std::backtrace::Backtrace::capture();
            tracing::error!(%backtrace, "{panic}");
        }));
        Ok(())
    }
}

fn use_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
