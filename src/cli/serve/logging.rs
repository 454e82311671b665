//! The log, on stderr.

use std::io::{self, IsTerminal};

use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

use crate::cli::Outcome;

const HEADING: &str = "Logging";

#[derive(clap::Args)]
pub(super) struct LogArgs {
    /// What is logged: error, warn, info or debug, or a filter such as info,ganc::http=debug.
    #[arg(long, env = "GANC_LOG", help_heading = HEADING, value_name = "FILTER")]
    #[arg(default_value = "info", value_parser = parse_filter)]
    log: Targets,
    /// How each line is written.
    #[arg(long, env = "GANC_LOG_FORMAT", help_heading = HEADING, value_name = "FORMAT")]
    #[arg(default_value = "text")]
    log_format: LogFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

impl LogArgs {
    pub(super) fn install(self) -> Outcome {
        // A log that cannot be written, as on a full disk, must not take requests down with it.
        let lines =
            tracing_subscriber::fmt::layer().with_writer(io::stderr).log_internal_errors(false);
        let lines = match self.log_format {
            LogFormat::Text => lines.with_target(false).with_ansi(use_colour()).boxed(),
            LogFormat::Json => lines.json().flatten_event(true).with_span_list(false).boxed(),
        };
        tracing_subscriber::registry().with(lines).with(self.log).try_init()?;
        std::panic::set_hook(Box::new(|panic| {
            let backtrace = std::backtrace::Backtrace::capture();
            tracing::error!(%backtrace, "{panic}");
        }));
        Ok(())
    }
}

/// Stricter than the usual syntax, in which a misspelt level names a module and silences the log.
fn parse_filter(text: &str) -> Result<Targets, String> {
    // PostgreSQL's notices and the pool's retries tell nothing that our own lines do not.
    let quiet =
        Targets::new().with_default(LevelFilter::INFO).with_target("sqlx", LevelFilter::ERROR);
    // An empty variable is how Compose passes on one that is not set.
    text.split(',').filter(|part| !part.trim().is_empty()).try_fold(quiet, |filter, part| {
        let (module, level) = part.split_once('=').unwrap_or(("", part));
        let parsed = Some(level.trim()).filter(|it| !it.is_empty()).and_then(|it| it.parse().ok());
        let level: LevelFilter = parsed.ok_or_else(|| {
            format!("{level:?} is not one of off, error, warn, info, debug and trace")
        })?;
        Ok(match module.trim() {
            "" => filter.with_default(level),
            module => filter.with_target(module, level),
        })
    })
}

fn use_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

#[cfg(test)]
mod tests {
    use tracing::Level;

    use super::*;

    #[test]
    fn a_filter_sets_levels_and_refuses_typos() {
        let filter = parse_filter("warn,ganc::http=debug").unwrap();
        assert!(filter.would_enable("ganc::http::observe", &Level::DEBUG));
        assert!(!filter.would_enable("ganc::service", &Level::INFO));
        assert!(!filter.would_enable("sqlx_core::pool", &Level::WARN));
        assert!(parse_filter("verbose").is_err() && parse_filter("ganc=").is_err());
    }

    #[test]
    fn an_empty_part_changes_nothing() {
        for text in ["", " ", "info,", ",ganc::http=debug, "] {
            assert!(
                parse_filter(text).unwrap().would_enable("ganc::service", &Level::INFO),
                "{text:?}"
            );
        }
    }
}
