//! Recognising a text format by the start of the file.

use foldhash::HashSet;

use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::formats::{
    adjlist, arff, dimacs, dot, gml, json, metis, mtx, pajek, phylip, sif, xml,
};
use crate::input::text::{Head, starts_with_any_case};
use crate::input::{Delimiter, Format, number};

/// How many lines are looked at to tell a foreign format.
const LINES: usize = 5000;
/// The openings of formats that are not read, in lower case, each with the way out.
const OPENINGS: &[(&str, &str)] = &[
    ("```", "begins with a Markdown code fence; remove the lines of backticks"),
    ("version https://git-lfs", "is a Git LFS pointer; fetch the real file with `git lfs pull`"),
    ("dl n=", "is in UCINET's DL format; export it as Pajek or CSV"),
    ("dl\nn", "is in UCINET's DL format; export it as Pajek or CSV"),
    ("nodedef>", "is in the GDF format; export it as GEXF or CSV"),
    ("(tlp ", "is in Tulip's format; export it as GML"),
    ("leda.graph", "is in LEDA's format; export it as GraphML"),
    ("*node data", "is in the VNA format; export it as Pajek"),
    (">>graph6<<", "is in the graph6 format; export it as an edge list"),
    (">>sparse6<<", "is in the sparse6 format; export it as an edge list"),
];

/// The format that `head` declares, or `None` for a table. `hint` only breaks ties.
pub(super) fn format(head: Head, hint: Option<Format>) -> Result<Option<Format>> {
    let text = head.text.trim_start();
    if let Some(format) = xml::recognise(text)? {
        return Ok(Some(format));
    }
    type Recognise = fn(&str) -> bool;
    let signatures: [(Recognise, Format); 9] = [
        (mtx::recognise, Format::Mtx),
        (json::recognise, Format::Json),
        (pajek::recognise, Format::Pajek),
        (dot::recognise, Format::Dot),
        (gml::recognise, Format::Gml),
        (adjlist::recognise, Format::AdjList),
        (dimacs::recognise, Format::Dimacs),
        (arff::recognise, Format::Arff),
        (phylip::recognise, Format::Phylip),
    ];
    if let Some(&(_, format)) = signatures.iter().find(|(recognise, _)| recognise(text)) {
        return Ok(Some(format));
    }
    refuse_foreign(text, hint)?;
    if metis::recognise(head, hint)? {
        return Ok(Some(Format::Metis));
    }
    Ok(lists(head, hint, None))
}

/// The format of a file whose `delimiter` is given, which is a table unless it holds lists.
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

/// Refuses text in a format that is not read, and that a table reader would make nonsense of.
fn refuse_foreign(text: &str, hint: Option<Format>) -> Result<()> {
    let second_line = text.lines().nth(1).unwrap_or_default();
    if text.starts_with("--") && starts_with_any_case(second_line, "content-disposition:") {
        return Err(ReadError::unsupported(
            "the file is a multipart form without its Content-Type; let the client set that header",
        ));
    }
    if let Some((_, what)) = OPENINGS.iter().find(|(start, _)| starts_with_any_case(text, start)) {
        return Err(ReadError::unsupported(format!("the file {what}")));
    }
    let lines: Vec<Vec<&str>> = text
        .lines()
        .take(LINES)
        .map(|line| line.split_ascii_whitespace().take(4).collect::<Vec<_>>())
        .filter(|words| !words.is_empty())
        .collect();
    let what = match hint {
        Some(Format::EdgeList | Format::AdjList | Format::Sif) => return Ok(()),
        _ if is_lgl(&lines) => "seems to be in the LGL format; export it as NCOL",
        _ if is_tgf(&lines) => "seems to be in the Trivial Graph Format; export it as GraphML",
        _ if has_colons(&lines) => {
            let question = "each line begins like `a:`, and may list a node's neighbours";
            return Err(ReadError::either(question, "format", [Format::AdjList, Format::EdgeList]));
        }
        _ => return Ok(()),
    };
    let text = format!("the file {what}. If it is a plain list of edges, use ");
    Err(ReadError::unsupported(
        Message::new(text).offer("format", Format::EdgeList).without_choices(),
    ))
}

/// LGL has `# node` above each node's neighbours, so its comments name nodes of other sections.
fn is_lgl(lines: &[Vec<&str>]) -> bool {
    let (mut owner, mut owners, mut neighbours) = (None, HashSet::default(), HashSet::default());
    for words in lines {
        match words[..] {
            ["#", node] if owners.insert(node) => owner = Some(node),
            [node] | [node, _]
                if owner.is_some_and(|owner| owner != node)
                    && words[1..].iter().all(|weight| number::is_number(weight)) =>
            {
                neighbours.insert(node);
            }
            _ => return false,
        }
    }
    owners.intersection(&neighbours).count() * 2 >= owners.len().max(2)
}

/// TGF has numbered nodes with their labels, then a lone `#`, then edges between those numbers.
fn is_tgf(lines: &[Vec<&str>]) -> bool {
    let Some(mark) = lines.iter().position(|words| words[..] == ["#"]) else { return false };
    let (nodes, edges) = (&lines[..mark], &lines[mark + 1..]);
    let ids: HashSet<&str> = nodes.iter().map(|words| words[0]).collect();
    let is_node = |words: &Vec<&str>| {
        number::is_integer(words[0]) && !words.get(1).is_some_and(|label| number::is_number(label))
    };
    nodes.iter().all(is_node)
        && edges.first().is_some_and(|words| words.iter().take(2).all(|end| ids.contains(end)))
}

fn has_colons(lines: &[Vec<&str>]) -> bool {
    let rows = || lines.iter().filter(|words| !words[0].starts_with(['#', '%']));
    rows().count() > 1 && rows().all(|words| words[0].ends_with(':') && !words[0].contains('{'))
}
