//! Text in formats that are not read, and that a table reader would make nonsense of.

use foldhash::HashSet;

use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::{Format, number, text::starts_with_any_case};

/// How many lines show a file's layout.
const LINES: usize = 5000;

/// How such files begin, in lower case.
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

pub(super) fn refuse(text: &str, hint: Option<Format>) -> Result<()> {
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
            let doubt = "each line begins like `a:`, and may list a node's neighbours";
            return Err(ReadError::either(doubt, "format", [Format::AdjList, Format::EdgeList]));
        }
        _ => return Ok(()),
    };
    let text = format!("the file {what}. If it is a plain list of edges, use ");
    Err(ReadError::unsupported(Message::new(text).offer("format", Format::EdgeList)))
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
