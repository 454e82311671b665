//! Delta, Hudi and Iceberg keep the part files that later versions of a table have replaced. To read them
//! all would bring back deleted rows.

use std::io::Read;

use serde_json::Value;

use super::datasets::{self, Dataset};
use crate::input::context::Context;
use crate::input::error::{ReadError, Result};
use crate::input::number;
use crate::input::source::{Archive, Meter};

/// A longer description is that of some hundred versions, and is not looked into.
const DESCRIPTION_BYTES: u64 = 256 << 10;
/// A bound on what is made of one byte of JSON.
const BYTES_PER_BYTE: usize = 128;

/// Refuses a folder of parts unless all are of the table's present version.
pub(super) fn check(dataset: &Dataset, archive: &mut Archive, cx: &Context) -> Result<()> {
    let paths = archive.names();
    let root = datasets::root_of(&paths[dataset.members[0]]);
    let count = |folder: &str, ending: &str| {
        let names = paths.iter().filter_map(|path| path.strip_prefix(root)?.strip_prefix(folder));
        names.filter(|name| name.ends_with(ending)).count()
    };
    let first_commit = format!("{:020}.json", 0);
    let format = match last_description(root, paths) {
        _ if !dataset.is_folder() => return Ok(()),
        _ if count("_delta_log/", ".json") > count("_delta_log/", &first_commit) => "a Delta",
        _ if count(".hoodie/", "commit") > 1 => "a Hudi",
        Some(member) if live_files(archive, member, cx)? != Some(dataset.members.len()) => {
            "an Iceberg"
        }
        _ => return Ok(()),
    };
    Err(ReadError::unsupported(format!(
        "the folder is {format} table of several versions; write its rows as plain Parquet"
    )))
}

/// The description of the last version of the Iceberg table whose part files lie in `root`, if it is one.
fn last_description(root: &str, paths: &[String]) -> Option<usize> {
    let table = root.strip_suffix("data/")?;
    // The names are like `00012-f3a1.metadata.json` or `v12.metadata.json`.
    let version = |&member: &usize| {
        let name = datasets::split(&paths[member]).1.trim_start_matches('v');
        name.split(['-', '.']).next().and_then(number::count)
    };
    (0..paths.len())
        .filter(|&at| datasets::iceberg_of(&paths[at]) == Some(table))
        .max_by_key(version)
}

/// How many part files the present version has, if its description tells and none has deleted rows.
fn live_files(archive: &mut Archive, member: usize, cx: &Context) -> Result<Option<usize>> {
    let (source, mut json) = (archive.member(member, &Meter::new(cx.limits))?, Vec::new());
    source.take(DESCRIPTION_BYTES).read_to_end(&mut json)?;
    let _claim = cx.memory.claim(BYTES_PER_BYTE * json.len())?;
    let table: Value = serde_json::from_slice(&json).unwrap_or_default();
    let mut snapshots = table["snapshots"].as_array().into_iter().flatten();
    let present = snapshots.find(|it| it["snapshot-id"] == table["current-snapshot-id"]);
    let total = |name: &str| present?["summary"][name].as_str()?.parse().ok();
    Ok(total("total-data-files").filter(|_| total("total-delete-files").unwrap_or(0) == 0))
}
