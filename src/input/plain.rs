//! Edge lists and the native JSON.

use std::io::Read;

use serde_json::Value;

use super::{BadEdges, ErrorKind, Format, Loaded, ReadError, ReadOptions, Report};
use crate::{GraphBuilder, Warning};

pub(super) fn read(source: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let mut bytes = Vec::new();
    source.take(options.limits.body_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > options.limits.body_bytes {
        return Err(ReadError::new(ErrorKind::TooLarge, "body_too_large", "the file is too large"));
    }
    if options.memory.as_ref().is_some_and(|hook| !hook.admits(bytes.len() * 6)) {
        return Err(ReadError::new(ErrorKind::OutOfMemory, "out_of_memory", "not enough memory"));
    }
    let text = String::from_utf8_lossy(&bytes);
    let (mut builder, mut warnings) = (GraphBuilder::new(), Vec::new());
    let is_json = text.trim_start().starts_with('{');
    let rows = if is_json { json_rows(&text, &mut builder)? } else { text_rows(&text) };
    for (line, row) in rows {
        let Err(error) = add(&mut builder, &row).map_err(|error| error.at(line)) else { continue };
        match options.bad_edges {
            BadEdges::Reject => return Err(error),
            BadEdges::Skip => warnings.push(Warning::new("skipped_edges", error.to_string())),
        }
    }
    let graph = builder.build(options.duplicates);
    let graph = graph.map_err(|error| ReadError::unreadable("empty_file", error.to_string()))?;
    let report = Report::new(if is_json { Format::Json } else { Format::EdgeList });
    Ok(Loaded { graph, report, warnings })
}

fn text_rows(text: &str) -> Vec<(u64, Vec<String>)> {
    let fields = |line: &str| -> Vec<String> {
        line.split([' ', '\t', ',']).filter(|field| !field.is_empty()).map(String::from).collect()
    };
    let is_data = |row: &[String]| {
        row.first().is_some_and(|first| !first.starts_with(['#', '%']) && first != "source")
    };
    (1..).zip(text.lines().map(fields)).filter(|(_, row)| is_data(row)).collect()
}

fn json_rows(text: &str, builder: &mut GraphBuilder) -> Result<Vec<(u64, Vec<String>)>, ReadError> {
    let root: Value = serde_json::from_str(text)
        .map_err(|error| ReadError::unreadable("malformed_file", error.to_string()))?;
    let strings = |list: &Value| -> Vec<String> {
        let items = list.as_array().into_iter().flatten();
        items.map(|item| item.as_str().map_or_else(|| item.to_string(), String::from)).collect()
    };
    for id in strings(&root["nodes"]) {
        builder.add_node(&id);
    }
    Ok(root["edges"].as_array().into_iter().flatten().map(|edge| (1, strings(edge))).collect())
}

fn add(builder: &mut GraphBuilder, row: &[String]) -> Result<(), ReadError> {
    let [source, target, rest @ ..] = row else {
        return Err(ReadError::unreadable("bad_row", "an edge needs two nodes; bad_edges=skip"));
    };
    let weight = rest.first().map_or(1.0, |text| text.parse().unwrap_or(f64::NAN));
    let added = builder.add_edge(source, target, weight);
    added.map_err(|error| ReadError::unreadable("bad_weight", format!("{error}; bad_edges=skip")))
}
