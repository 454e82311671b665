//! Records with keys, as JSON has them, are judged like the rows of a table whose columns have those names.

use super::judge::{Support, TableForm};
use super::row::{Schema, TableRow};
use super::sample::Sample;
pub(crate) use super::sample::{BYTES as SAMPLE_BYTES, ROWS as SAMPLE_ROWS};
use super::setting::Setting;
use crate::Warning;
use crate::advice::Message;
use crate::input::error::{ReadError, Result, ask_for_ends};
use crate::input::{FileKind, Format, ReadOptions, columns, sink::GraphSink, vocabulary};

/// What the keys of some records mean.
pub(crate) struct EdgeKeys {
    /// The keys of the source and the target, which are equal if one value holds both.
    pub(crate) ends: [String; 2],
    pub(crate) weight: Option<String>,
    /// Whether only their place speaks for the ends, and neither their names nor their values.
    pub(crate) is_guess: bool,
    pub(crate) warnings: Vec<Warning>,
}

/// The first records of a file, each as a row with a cell for each key.
pub(crate) struct Records {
    pub(crate) keys: Vec<String>,
    pub(crate) rows: Vec<TableRow>,
    /// Whether the file has no more.
    pub(crate) complete: bool,
    /// Whether the file says that they are edges.
    pub(crate) are_edges: bool,
}

pub(crate) fn judge(records: Records, sink: &mut GraphSink) -> Result<EdgeKeys> {
    let Records { keys, mut rows, complete, are_edges } = records;
    // One record is neither a matrix nor much of a table.
    let trusts_names = are_edges || rows.len() == 1;
    let mut names = TableRow::default();
    keys.iter().for_each(|key| names.push(key));
    rows.insert(0, names.on_line(rows.first().map_or(1, |row| row.line)));
    let sample = Sample { rows, complete, has_tags: false };

    let mut options = ReadOptions { header: None, ..sink.cx.options.clone() };
    options.kind = options.kind.or(are_edges.then_some(FileKind::Edges));
    // A weight may lie deeper in a record than its keys go.
    if options.weight_name().is_some_and(|name| columns::position(&keys, 0, name).is_none()) {
        options.weight = Some("none".to_owned());
    }
    let mut judge_with = |options: &ReadOptions| {
        let setting = Setting::of_rows(Some(Schema::default()), options);
        super::judge_sample(&sample, &Setting { hint: Some(Format::Json), ..setting }, sink)
    };
    // No parameter reads records as a matrix, so a close call goes to the edges.
    let as_edges = ReadOptions { format: Some(Format::EdgeList), ..options.clone() };
    let mut reading =
        judge_with(&ReadOptions { format: None, ..options }).or_else(|_| judge_with(&as_edges));
    let is_open = !reading.as_ref().is_ok_and(|it| matches!(it.form, TableForm::Edges(_)));
    if let [pair] = vocabulary::all_ends(keys.iter().map(String::as_str))[..]
        && is_open
        && trusts_names
        && as_edges.source.is_none()
        && as_edges.target.is_none()
    {
        let [source, target] = [pair.source, pair.target].map(|at| Some(keys[at].clone()));
        reading = judge_with(&ReadOptions { source, target, ..as_edges });
    }
    let reading = reading?;
    let TableForm::Edges(columns) = reading.form else {
        let text = "the objects look like the rows of a matrix; send that as CSV, or name the \
                    keys of an edge's nodes with ";
        let message = Message::new(text).then(ask_for_ends("KEY"));
        return Err(ReadError::ambiguous(message).in_whole_file());
    };
    let key = |at: usize| keys.get(at).cloned().unwrap_or_default();
    Ok(EdgeKeys {
        ends: columns.ends.map(key),
        weight: columns.weight.map(|weight| key(weight.at)),
        is_guess: reading.support == Support::Place,
        warnings: reading.warnings,
    })
}
