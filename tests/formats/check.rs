//! Reading a file under options written as a query string, and stating the outcome in few words.

use std::collections::BTreeMap;

use ganc::input::{Loaded, ReadError, ReadOptions, read};

pub fn options(query: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for (name, value) in query.split('&').filter_map(|pair| pair.split_once('=')) {
        let text = Some(value.to_owned());
        match name {
            "kind" => options.kind = Some(value.parse().unwrap()),
            "neighbors" => options.neighbors = Some(value.parse().unwrap()),
            "metric" => options.metric = Some(value.parse().unwrap()),
            "standardize" => options.standardize = Some(value.parse().unwrap()),
            "transpose" => options.transpose = Some(value.parse().unwrap()),
            "id" => options.id = text,
            "columns" => options.columns = value.split(',').map(str::to_owned).collect(),
            "format" => options.format = Some(value.parse().unwrap()),
            "header" => options.header = Some(value.parse().unwrap()),
            "two_mode" => options.two_mode = Some(value.parse().unwrap()),
            "delimiter" => options.delimiter = Some(value.parse().unwrap()),
            "decimal" => options.decimal = Some(value.parse().unwrap()),
            "duplicates" => options.duplicates = value.parse().unwrap(),
            "bad_edges" => options.bad_edges = value.parse().unwrap(),
            "source" => options.source = text,
            "target" => options.target = text,
            "weight" => options.weight = text,
            "encoding" => options.encoding = text,
            "sheet" => options.sheet = text,
            "member" => options.member = text,
            "media_type" => options.media_type = text,
            "file_name" => options.file_name = text,
            "content_encoding" => options.content_encoding = text,
            "body_bytes" => options.limits.body_bytes = value.parse().unwrap(),
            "unpacked_bytes" => options.limits.unpacked_bytes = value.parse().unwrap(),
            "nodes" => options.limits.nodes = value.parse().unwrap(),
            "edges" => options.limits.edges = value.parse().unwrap(),
            "points" => options.limits.points = value.parse().unwrap(),
            "dimensions" => options.limits.dimensions = value.parse().unwrap(),
            _ => panic!("no option {name}"),
        }
    }
    options
}

#[track_caller]
pub fn load(file: impl AsRef<[u8]>, query: &str) -> Loaded {
    read(file.as_ref(), &options(query)).unwrap()
}

/// What the first choice of a refusal adds to the query.
pub fn first_choice(error: &ReadError) -> Option<String> {
    error.choices().first().map(query_of)
}

pub fn query_of(choice: &BTreeMap<String, String>) -> String {
    Vec::from_iter(choice.iter().map(|(name, value)| format!("{name}={value}"))).join("&")
}

/// Follows the first choice of a `file`'s refusal, if it has one, and states it as ` > CHOICE > OUTCOME`. To
/// skip rows is checked here instead: that has to leave out the very one that was refused.
#[track_caller]
fn follow(file: &[u8], query: &str, error: &ReadError) -> String {
    let Some(choice) = first_choice(error) else { return String::new() };
    let next = read(file, &options(&format!("{query}&{choice}")));
    if choice == "bad_edges=skip" {
        let told = match &next {
            Ok(loaded) => loaded.warnings.iter().map(|it| it.message.clone()).collect(),
            // The file has no other row.
            Err(error) => error.to_string(),
        };
        let place = format!("the first at line {}:", error.line().unwrap());
        assert!(told.contains(&place), "{error}\nbut then: {told}");
        return String::new();
    }
    let size = next
        .as_ref()
        .ok()
        .map(|it| (it.graph.node_count(), it.graph.edge_count(), it.report.dimensions));
    let found = match size {
        Some((nodes, _, Some(dimensions))) => format!("{nodes} points of {dimensions}"),
        Some((nodes, edges @ 13.., None)) => format!("{nodes} nodes, {edges} edges"),
        _ => outcome(&next),
    };
    format!(" > {choice} > {found}")
}

/// Edges as `a~b:2.5`, then isolated nodes, each sorted, then the warnings after a `!`. A refusal
/// is `code@line`. Weights that were not in the file, as among neighbours, are left out.
pub fn outcome(result: &Result<Loaded, ReadError>) -> String {
    let Loaded { graph, report, warnings, .. } = match result {
        Ok(loaded) => loaded,
        Err(error) => {
            return format!(
                "{}{}",
                error.code(),
                error.line().map_or(String::new(), |line| format!("@{line}"))
            );
        }
    };
    let mut alone: Vec<_> = graph.ids().iter().map(|id| Some(id.to_owned())).collect();
    let mut parts = Vec::new();
    for (u, v, weight) in graph.edges() {
        let (a, b) = (graph.ids().get(u), graph.ids().get(v));
        let is_plain = weight == 1.0 || report.kind != ganc::input::FileKind::Edges;
        let weight = if is_plain { String::new() } else { format!(":{weight}") };
        parts.push(format!("{}~{}{weight}", a.min(b), a.max(b)));
        (alone[u as usize], alone[v as usize]) = (None, None);
    }
    parts.sort();
    alone.sort();
    parts.extend(alone.into_iter().flatten());
    parts.extend(warnings.iter().map(|warning| format!("!{}", warning.code)));
    parts.join(" ")
}

/// Checks that no message spells a setting as plain text, which other interfaces could not respell.
#[track_caller]
pub fn check_remedies(result: &Result<Loaded, ReadError>) {
    let advice = match result {
        Ok(loaded) => {
            loaded.warnings.iter().map(|w| (w.message.clone(), w.remedies.clone())).collect()
        }
        Err(error) => vec![(error.to_string(), error.remedies())],
    };
    for (message, remedies) in advice {
        // What is in quotes comes from the file.
        let own: String = message.replace("\\\"", "").split('"').step_by(2).collect();
        for (parameter, _) in own.split([' ', '(']).filter_map(|word| word.split_once('=')) {
            assert!(remedies.iter().any(|remedy| remedy.parameter == parameter), "{message}");
        }
    }
}

/// Checks each file, read under its options, against its [`outcome`] and where its first choice [leads](follow).
#[track_caller]
pub fn cases<F: AsRef<[u8]>>(cases: &[(F, &str, &str)]) {
    let mut faults = String::new();
    for (file, query, expected) in cases {
        let result = read(file.as_ref(), &options(query));
        check_remedies(&result);
        let followed = result.as_ref().err().map(|error| follow(file.as_ref(), query, error));
        let found = outcome(&result) + &followed.unwrap_or_default();
        if found != *expected {
            let start: String = String::from_utf8_lossy(file.as_ref()).chars().take(200).collect();
            let error = result.err().map(|error| error.to_string()).unwrap_or_default();
            faults +=
                &format!("\n{start:?} {query}\n  expected {expected}\n  found    {found} {error}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// Checks that all of `files`, without options, have one outcome.
#[track_caller]
pub fn all<F: AsRef<[u8]>>(expected: &str, files: &[F]) {
    cases(&files.iter().map(|file| (file, "", expected)).collect::<Vec<_>>());
}

/// Checks that a file is refused in a message that has each of `words`. If its first choice
/// [leads](follow) anywhere, the last word states that.
#[track_caller]
pub fn refusal(file: impl AsRef<[u8]>, query: &str, words: &[&str]) {
    let error = read(file.as_ref(), &options(query)).unwrap_err();
    let (message, followed) = (error.to_string(), follow(file.as_ref(), query, &error));
    let (stated, words): (Vec<&str>, Vec<&str>) =
        words.iter().partition(|word| word.starts_with("> "));
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
    assert_eq!(followed.trim_start(), stated.concat(), "{message}");
}

#[track_caller]
pub fn names(file: impl AsRef<[u8]>) -> Vec<String> {
    load(file, "").graph.names().expect("names").iter().map(str::to_owned).collect()
}
