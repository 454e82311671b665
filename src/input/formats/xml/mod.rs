//! The formats that are written in XML.

mod gexf;
mod graphml;
mod node_rows;
mod reader;

pub(crate) use self::node_rows::NodeRows;
use self::reader::Xml;
use super::weigher::Weigher;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::{Text, starts_with_any_case};
use crate::input::{Format, sink::GraphSink};

/// An edge list may also begin with `<`, so only a prologue or a known root element counts.
pub(crate) fn recognise(head: &str) -> Result<Option<Format>> {
    if ["<!doctype html", "<html"].iter().any(|start| starts_with_any_case(head, start)) {
        return Err(ReadError::unsupported(
            "the file is a web page; download the raw file that it shows or links to",
        ));
    }
    let Some(tag) = head.strip_prefix('<') else { return Ok(None) };
    let name = tag.split([' ', '\t', '\n', '>']).next().unwrap_or_default();
    let is_root = matches!(name.rsplit(':').next(), Some("graphml" | "gexf" | "graph"));
    // The root element will tell which it is.
    Ok((is_root || tag.starts_with(['?', '!'])).then_some(Format::GraphMl))
}

/// Whether a text is surely XML, and no table whose first id begins with `<`.
pub(crate) fn is_document(head: &str) -> bool {
    ["<?xml", "<graphml", "<!--"].iter().any(|start| head.trim_start().starts_with(start))
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let mut xml = Xml::new(text);
    if !xml.enter()? {
        return Err(ReadError::truncated("before its root element"));
    }
    match xml.name() {
        "graphml" => graphml::read(&mut xml, sink)?,
        "gexf" => gexf::read(&mut xml, sink)?,
        other => {
            let message = format!(
                "the file is XML with the root element {}; export the graph as GraphML or GEXF",
                Quoted(other)
            );
            return Err(ReadError::unsupported(message));
        }
    }
    if xml.enter()? { Err(ReadError::several_graphs()) } else { Ok(()) }
}

/// The rank, name and `<default>` of the declared attribute that is likeliest to be the weight.
#[derive(Default)]
struct DefaultWeight(Option<(usize, String, String)>);

/// Reads to the end of the declaration of an attribute, and gives its `<default>`, which may be empty.
fn read_default(xml: &mut Xml) -> Result<String> {
    let mut default = String::new();
    while xml.enter()? {
        match xml.name() {
            "default" if default.is_empty() => default = xml.any_text()?,
            _ => xml.leave()?,
        }
    }
    Ok(default)
}

/// Whether the declared `type` of an attribute rules out quantities.
fn is_category(r#type: Option<&str>) -> bool {
    matches!(r#type, Some("string" | "boolean"))
}

impl DefaultWeight {
    /// Takes the `default` of an attribute that has this `rank` as a weight, if any.
    fn offer(&mut self, rank: Option<usize>, name: &str, default: String) {
        let rank = rank.filter(|&rank| self.0.as_ref().is_none_or(|best| rank < best.0));
        if let Some(rank) = rank.filter(|_| !default.is_empty()) {
            self.0 = Some((rank, name.to_owned(), default));
        }
    }

    /// Offers what is known at an edge's start tag, for its children to override.
    fn open_edge(&self, xml: &Xml, weigher: &mut Weigher) {
        if let Some((_, name, value)) = &self.0 {
            weigher.offer(name, value);
        }
        if let Some(value) = xml.attribute("weight") {
            weigher.offer("weight", value);
        }
    }
}
