//! The files of `--changes`, and how to read them.

use std::path::PathBuf;

use clap::Args;

use super::flags::{as_flag, nested_flag, parse_flags};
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
    #[arg(value_parser = as_flag::<Reading>)]
    flags: Vec<String>,
}

impl Changes {
    /// How to read the changes to a graph that was read as `previous` says.
    pub(super) fn options(&self, previous: &Report) -> Outcome<ReadOptions> {
        Ok(parse_flags::<Reading>(&self.flags)?.after(previous))
    }
}

/// Spells a parameter of the files of `--changes`.
pub(super) fn changes_flag(parameter: &str, value: Option<&str>) -> String {
    nested_flag("changes-with", parameter, value)
}
