//! The table of `--nodes`, and how to read it.

use std::fs::File;
use std::path::PathBuf;

use super::flags::{as_flag, nested_flag, parse_flags};
use super::progress::Progress;
use crate::cli::Outcome;
use crate::input::{self, Parsed, ReadOptions};
use crate::options::AttributeReading;

#[derive(clap::Args)]
#[command(next_help_heading = "Attributes")]
pub(super) struct Nodes {
    /// A table with one row a node, whose columns are added to the attributes that the graph's file has.
    #[arg(id = "nodes", long, visible_alias = "attributes", value_name = "FILE")]
    pub(super) file: Option<PathBuf>,
    /// A reading option for that table, such as `id=email` or `match=name`. Others are detected.
    #[arg(id = "nodes-with", long, value_name = "NAME=VALUE", requires = "nodes")]
    #[arg(value_parser = as_flag::<AttributeReading>)]
    flags: Vec<String>,
}

impl Nodes {
    /// Adds the table's attributes, if there is one, to what was `parsed` with the `given` options.
    pub(super) fn add_to(
        &self,
        parsed: &mut Parsed,
        given: &ReadOptions,
        progress: Progress,
    ) -> Outcome {
        let Some(path) = &self.file else { return Ok(()) };
        let mut options = ReadOptions {
            limits: given.limits,
            ..parse_flags::<AttributeReading>(&self.flags)?.into()
        };
        options.types.splice(..0, given.types.iter().cloned());
        let earlier = parsed.findings().1.len();
        let added = File::open(path).map_err(|error| error.to_string()).and_then(|file| {
            let added = parsed.add_attributes(file, &options);
            let checked = added.and_then(|()| input::check_types(parsed.attributes(), &options));
            checked.map_err(|error| error.message().spelled(nodes_flag))
        });
        added.map_err(|error| format!("{}: {error}", path.display()))?;
        parsed.findings().1[earlier..].iter().for_each(|it| progress.warn(&it.spelled(nodes_flag)));
        Ok(())
    }
}

fn nodes_flag(parameter: &str, value: Option<&str>) -> String {
    nested_flag("nodes-with", parameter, value)
}
