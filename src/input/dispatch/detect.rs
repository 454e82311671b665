//! Recognising a text format by the start of the file.

use super::foreign;
use crate::input::formats::{adjlist, dimacs, dot, gml, json, metis, mtx, pajek, sif, xml};
use crate::input::{Delimiter, Format, error::Result, text::Head};

/// The format that `head` declares, or `None` for a table. `hint` only breaks ties.
pub(super) fn format(head: Head, hint: Option<Format>) -> Result<Option<Format>> {
    let text = head.text.trim_start();
    if let Some(format) = xml::recognise(text)? {
        return Ok(Some(format));
    }
    type Recognise = fn(&str) -> bool;
    let signatures: [(Recognise, Format); 7] = [
        (mtx::recognise, Format::Mtx),
        (json::recognise, Format::Json),
        (pajek::recognise, Format::Pajek),
        (dot::recognise, Format::Dot),
        (gml::recognise, Format::Gml),
        (adjlist::recognise, Format::AdjList),
        (dimacs::recognise, Format::Dimacs),
    ];
    if let Some(&(_, format)) = signatures.iter().find(|(recognise, _)| recognise(text)) {
        return Ok(Some(format));
    }
    foreign::refuse(text, hint)?;
    if metis::recognise(head, hint)? {
        return Ok(Some(Format::Metis));
    }
    Ok(lists(head, hint, None))
}

/// [`format()`] for a file whose `delimiter` is given. It is a table, unless it holds lists.
pub(super) fn delimited_format(
    head: Head,
    hint: Option<Format>,
    delimiter: Delimiter,
) -> Result<Option<Format>> {
    Ok(format(head, Some(Format::EdgeList))?.or_else(|| lists(head, hint, Some(delimiter))))
}

/// The formats without a mark that have a node and any number of others on each line.
fn lists(head: Head, hint: Option<Format>, delimiter: Option<Delimiter>) -> Option<Format> {
    match hint {
        Some(Format::AdjList) => hint,
        Some(Format::EdgeList) => None,
        _ => sif::recognise(head.text, delimiter, hint == Some(Format::Sif)).then_some(Format::Sif),
    }
}

/// What a file's name or media type suggests, among the formats that content can leave open.
pub(super) fn hint(file_name: &str, media_type: Option<&str>) -> Option<Format> {
    let name = file_name.to_ascii_lowercase();
    let mut extensions = name.split('.').skip(1).collect::<Vec<_>>().into_iter().rev();
    match extensions.find(|extension| !["gz", "zst", "bz2", "xz"].contains(extension)) {
        Some("graph" | "metis" | "mgraph" | "chaco") => Some(Format::Metis),
        Some("adjlist") => Some(Format::AdjList),
        Some("sif") => Some(Format::Sif),
        Some("edges" | "edgelist" | "el" | "ncol") => Some(Format::EdgeList),
        Some("csv" | "tsv") => Some(Format::Csv),
        _ => media_type
            .filter(|name| name.starts_with("text/csv") || name.starts_with("text/tab-sep"))
            .map(|_| Format::Csv),
    }
}
