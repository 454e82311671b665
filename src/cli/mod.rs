//! The command line.

mod cluster;
mod healthcheck;
mod limits;
mod serve;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

/// Graph clustering: build a graph's hierarchy once, then cut it at any k.
///
/// With no command, it serves.
#[derive(Parser)]
#[command(name = "ganc", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: serve::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Run the HTTP service (the default).
    Serve(Box<serve::Args>),
    /// Cluster one file without a server, and print the result.
    Cluster(Box<cluster::Args>),
    /// Exit with 0 if the service on this machine is ready.
    Healthcheck(healthcheck::Args),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.command.unwrap_or(Command::Serve(Box::new(cli.serve))) {
        Command::Serve(args) => serve::run(*args),
        Command::Cluster(args) => cluster::run(*args),
        Command::Healthcheck(args) => healthcheck::run(args),
    };
    outcome.map_or_else(
        |error| {
            tell(&error.to_string());
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// Prints a line on stderr. Control characters from a file could otherwise steer the terminal.
fn tell(message: &str) {
    let text = message.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    // With stderr closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "ganc: {text}");
}
