//! The files of `--changes`, and how to read them.

use std::path::PathBuf;

use clap::{Args, FromArgMatches};

use super::flags::flag;
use crate::cli::Outcome;
use crate::input::{ReadOptions, Report};
use crate::options::Reading;

#[derive(Args)]
#[command(next_help_heading = "Changes")]
pub(super) struct Changes {
    /// A file of edges or points to add, or a JSON document of what to `add` and `remove`. Several apply
    /// in turn.
    #[arg(id = "changes", long, value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// A reading option for those files, such as `header=false`. Others are inherited or detected.
    #[arg(id = "changes-with", long, value_name = "NAME=VALUE", requires = "changes")]
    #[arg(value_parser = as_flag)]
    flags: Vec<String>,
}

impl Changes {
    /// How to read the changes to a graph that was read as `previous` says.
    pub(super) fn options(&self, previous: &Report) -> Outcome<ReadOptions> {
        Ok(reading(&self.flags)?.after(previous))
    }
}

/// Spells a parameter of the files of `--changes`.
pub(super) fn changes_flag(parameter: &str, value: Option<&str>) -> String {
    let option = value.map_or_else(|| parameter.to_owned(), |value| format!("{parameter}={value}"));
    flag("changes-with", Some(&option))
}

/// The flag that `NAME=VALUE` would be for the graph's own file.
fn as_flag(option: &str) -> Result<String, String> {
    let (name, value) = option.split_once('=').ok_or("write it as NAME=VALUE")?;
    let flag = format!("--{}={value}", name.replace('_', "-"));
    reading(std::slice::from_ref(&flag)).map(|_| flag)
}

fn reading(flags: &[String]) -> Result<Reading, String> {
    let command = clap::Command::new("").no_binary_name(true).args_override_self(true);
    let matches = Reading::augment_args(command).try_get_matches_from(flags);
    matches.and_then(|matches| Reading::from_arg_matches(&matches)).map_err(|error| {
        let text = error.to_string();
        text.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
    })
}
