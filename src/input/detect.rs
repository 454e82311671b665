//! Recognising a text format by the start of the file.

use super::error::{ReadError, Result};
use super::formats::{adjlist, dot, gml, json, metis, mtx, pajek, xml};
use super::{Format, text::Head};

/// How files begin that a table reader would make nonsense of, in lower case.
const FOREIGN: &[(&str, &str)] = &[
    ("```", "begins with a Markdown code fence; remove the lines of backticks"),
    ("version https://git-lfs", "is a Git LFS pointer; fetch the real file with `git lfs pull`"),
    ("dl n=", "is in UCINET's DL format; export it as Pajek or CSV"),
    ("dl\nn", "is in UCINET's DL format; export it as Pajek or CSV"),
    ("nodedef>", "is in the GDF format; export it as GEXF or CSV"),
    ("(tlp ", "is in Tulip's format; export it as GML"),
    ("leda.graph", "is in LEDA's format; export it as GraphML"),
    ("*node data", "is in the VNA format; export it as Pajek"),
];

/// The format that `head` declares, or `None` for a table. `hint` only breaks ties.
pub(super) fn format(head: Head, hint: Option<Format>) -> Result<Option<Format>> {
    let text = head.text.trim_start();
    if let Some(format) = xml::recognise(text)? {
        return Ok(Some(format));
    }
    type Recognise = fn(&str) -> bool;
    let signatures: [(Recognise, Format); 6] = [
        (mtx::recognise, Format::Mtx),
        (json::recognise, Format::Json),
        (pajek::recognise, Format::Pajek),
        (dot::recognise, Format::Dot),
        (gml::recognise, Format::Gml),
        (adjlist::recognise, Format::AdjList),
    ];
    if let Some(&(_, format)) = signatures.iter().find(|(recognise, _)| recognise(text)) {
        return Ok(Some(format));
    }
    refuse_foreign(text)?;
    if metis::recognise(head, hint)? {
        return Ok(Some(Format::Metis));
    }
    Ok(hint.filter(|&format| format == Format::AdjList))
}

fn refuse_foreign(text: &str) -> Result<()> {
    let second_line = text.lines().nth(1).unwrap_or_default();
    if text.starts_with("--") && starts_with_any_case(second_line, "content-disposition:") {
        return Err(ReadError::unsupported(
            "the file is a multipart form without its Content-Type; let the client set that header",
        ));
    }
    match FOREIGN.iter().find(|(start, _)| starts_with_any_case(text, start)) {
        Some((_, what)) => Err(ReadError::unsupported(format!("the file {what}"))),
        None => Ok(()),
    }
}

/// What a file's name or media type suggests, among the formats that content can leave open.
pub(super) fn hint(file_name: &str, media_type: Option<&str>) -> Option<Format> {
    let name = file_name.to_ascii_lowercase();
    let mut extensions = name.split('.').skip(1).collect::<Vec<_>>().into_iter().rev();
    match extensions.find(|extension| !["gz", "zst", "bz2"].contains(extension)) {
        Some("graph" | "metis" | "mgraph" | "chaco") => Some(Format::Metis),
        Some("adjlist") => Some(Format::AdjList),
        Some("edges" | "edgelist" | "el" | "ncol") => Some(Format::EdgeList),
        Some("csv" | "tsv") => Some(Format::Csv),
        _ => media_type
            .filter(|name| name.starts_with("text/csv") || name.starts_with("text/tab-sep"))
            .map(|_| Format::Csv),
    }
}

pub(super) fn starts_with_any_case(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
}

/// `text` from its first token on, past any `#`, `//` and `/* */` comments.
pub(super) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
