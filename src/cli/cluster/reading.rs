//! How the file was read, so that its user can tell at a glance whether it was understood.

use crate::Attributes;
use crate::input::{FileKind, ListedEdge, Report};

/// How many columns of coordinates or attributes are named.
const COLUMNS: usize = 10;

/// A line about the file, and one with its first edges or its coordinates. All that comes from the file is escaped.
pub(super) fn describe(report: &Report) -> Vec<String> {
    let quoted =
        |name: &str, text: &Option<String>| text.as_ref().map(|it| format!("{name} {it:?}"));
    let facts = [
        Some(format!("read as {}", report.format)),
        report.compression.as_ref().map(|layers| format!("packed with {layers}")),
        quoted("member", &report.member),
        quoted("sheet", &report.sheet),
        (report.encoding != "utf-8").then(|| format!("encoding {}", report.encoding)),
        report.delimiter.map(|delimiter| format!("delimiter {delimiter}")),
        report.header.map(|header| if header { "a header" } else { "no header" }.to_owned()),
        quoted("source", &report.source),
        quoted("target", &report.target),
        match report.kind {
            FileKind::Edges => quoted("weight", &report.weight).or(Some("no weights".to_owned())),
            FileKind::Distances => quoted("distance", &report.weight),
            FileKind::Points if report.transposed => Some("a point in each column".to_owned()),
            FileKind::Points => {
                quoted("id", &report.id).or(Some("rows numbered from 0".to_owned()))
            }
        },
        report.neighbors.map(|count| format!("{count} neighbours")),
        report.metric.map(|metric| format!("metric {metric}")),
        report.standardize.filter(|&it| it).map(|_| "standardized".to_owned()),
        report.two_mode.then(|| "two kinds of node".to_owned()),
    ];
    let mut lines = vec![facts.into_iter().flatten().collect::<Vec<_>>().join(", ")];
    let edge = |ListedEdge(source, target, weight): &ListedEdge| match report.weight {
        Some(_) => format!("{source:?} - {target:?} ({weight})"),
        None => format!("{source:?} - {target:?}"),
    };
    let edges: Vec<String> = report.first_edges.iter().map(edge).collect();
    lines.extend((!edges.is_empty()).then(|| format!("first edges: {}", edges.join(", "))));
    lines.extend(report.dimensions.map(|count| {
        let names = report.columns.as_deref().unwrap_or_default();
        let shown: Vec<String> =
            names.iter().take(COLUMNS).map(|name| format!("{name:?}")).collect();
        let more = if names.len() > COLUMNS { " and more" } else { "" };
        let from = if names.is_empty() { "" } else { " from " };
        format!("coordinates: {count}{from}{}{more}", shown.join(", "))
    }));
    lines
}

/// A line with the names and types of the `attributes`, if there are any.
pub(super) fn list_attributes(attributes: &Attributes) -> Option<String> {
    let columns = attributes.columns();
    let shown = columns.iter().take(COLUMNS).map(|it| format!("{:?} ({})", it.name, it.r#type()));
    let more = if columns.len() > COLUMNS { " and more" } else { "" };
    (!columns.is_empty())
        .then(|| format!("attributes: {}{more}", shown.collect::<Vec<_>>().join(", ")))
}
