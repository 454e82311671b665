//! DIMACS and PACE: the line `p problem nodes edges`, and then lines that a letter opens.

use super::numbering::Numbering;
use super::weigher::Weigher;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Format, number, sink::GraphSink, text::Text};

/// Problems that are written in the same way, and are about formulas, sets or coordinates.
const NOT_GRAPHS: &[&str] = &["cnf", "wcnf", "sat", "hs", "aux"];

/// What a file is for, which gives its numbers their meaning.
#[derive(Clone, Copy, PartialEq)]
enum DimacsProblem {
    /// Colouring, cliques, and the problems of PACE.
    Undirected,
    Bandwidth,
    ShortestPaths,
    MaximumFlow,
    MinimumCostFlow,
    Assignment,
}

impl DimacsProblem {
    fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "edge" | "edges" | "col" | "clq" | "graph" | "mat" => Self::Undirected,
            "tw" | "td" | "tdp" | "tww" | "cep" | "ds" | "vc" => Self::Undirected,
            "band" => Self::Bandwidth,
            "sp" => Self::ShortestPaths,
            "max" => Self::MaximumFlow,
            "min" => Self::MinimumCostFlow,
            "asn" => Self::Assignment,
            _ => return None,
        })
    }

    /// The names of the numbers that follow an edge's ends.
    fn attributes(self) -> &'static [&'static str] {
        match self {
            Self::Undirected => &["weight"],
            Self::Bandwidth => &["distance"],
            Self::ShortestPaths => &["length"],
            Self::MaximumFlow => &["capacity"],
            Self::MinimumCostFlow => &["lower", "upper", "cost"],
            Self::Assignment => &["cost"],
        }
    }
}

pub(crate) fn recognise(head: &str) -> bool {
    let is_data = |line: &&str| line.bytes().next().is_some_and(|first| !opens_comment(first));
    let first = head.lines().map(str::trim_start).find(is_data).unwrap_or_default();
    let words: Vec<&str> = first.split_ascii_whitespace().take(4).collect();
    match words[..] {
        ["p", "aux", "sp", _] => true,
        ["p", name, nodes, ..] => {
            (DimacsProblem::named(name).is_some() || NOT_GRAPHS.contains(&name))
                && number::is_integer(nodes)
        }
        _ => false,
    }
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let header = match skip_comments(text)? {
        Some(b'p') => Header::parse(text.line()?.unwrap_or_default(), sink)?,
        _ => Header { problem: DimacsProblem::Undirected, nodes: Numbering::OPEN, edges: None },
    };
    // An assignment's two sides have their own numbers already.
    sink.cx.report.two_mode = header.problem == DimacsProblem::Assignment;
    let mut weigher = Weigher::new(sink);
    if header.problem == DimacsProblem::MaximumFlow {
        weigher = weigher.with_weight_called("capacity");
    }
    while skip_comments(text)?.is_some() {
        let line = text.line()?.unwrap_or_default();
        let (letter, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let added = match letter {
            "p" => return Err(ReadError::several_graphs()),
            // In the other problems, these lines mark sources, sinks and sides.
            "n" => {
                if header.problem == DimacsProblem::Undirected {
                    header.weigh_node(rest, sink)?;
                }
                continue;
            }
            // A generator's parameters, and the geometry that it drew the graph from.
            "x" | "d" | "v" => continue,
            "e" | "a" => {
                sink.cx.report.directed |= letter == "a" && !sink.cx.report.two_mode;
                header.add_edge(rest, &mut weigher, sink)
            }
            _ => header.add_edge(line, &mut weigher, sink),
        };
        weigher.discard();
        sink.tolerate(added, text.line_number())?;
    }
    header.check_count(sink)?;
    weigher.finish(sink)
}

fn opens_comment(byte: u8) -> bool {
    matches!(byte, b'c' | b'#' | b'%')
}

/// Consumes empty lines and comments, and peeks.
fn skip_comments(text: &mut Text) -> Result<Option<u8>> {
    loop {
        match text.skip_comments(b'c')? {
            Some(first) if opens_comment(first) => text.skip_line()?,
            next => return Ok(next),
        }
    }
}

struct Header {
    problem: DimacsProblem,
    nodes: Numbering,
    edges: Option<u64>,
}

impl Header {
    fn parse(line: &str, sink: &mut GraphSink) -> Result<Self> {
        let mut words = line.split_ascii_whitespace().skip(1);
        let name = words.next().unwrap_or_default();
        let problem = DimacsProblem::named(name).ok_or_else(|| {
            ReadError::unsupported(format!(
                "the file holds the DIMACS problem {}, which is not known as a graph; send one \
                 that begins like `p edge` or `p sp`",
                Quoted(name)
            ))
        })?;
        let mut count = || words.next().and_then(number::count);
        let (Some(nodes), Some(edges)) = (count(), count()) else {
            let text = "expected the numbers of nodes and edges, as in `p edge 34 78`; correct \
                        this line, or if the file is a plain list of edges use ";
            return Err(ReadError::malformed(
                Message::new(text).offer("format", Format::EdgeList).without_choices(),
            ));
        };
        sink.cx.limits.check_nodes(nodes)?;
        sink.cx.limits.check_edges(edges)?;
        Ok(Self { problem, nodes: Numbering::declare(nodes, sink)?, edges: Some(edges) })
    }

    /// Reads a node's number and weight. Without a count of nodes, only edges say which there are.
    fn weigh_node(&self, line: &str, sink: &mut GraphSink) -> Result<()> {
        let mut words = line.split_ascii_whitespace();
        let number = words.next().and_then(|word| self.nodes.parse(word).ok());
        match (self.nodes, number, words.next()) {
            (Numbering::Counted { .. }, Some(number), Some(weight)) => {
                let node = self.nodes.node(number, sink)?;
                sink.describe(node, "weight", weight)
            }
            _ => Ok(()),
        }
    }

    fn add_edge(&self, line: &str, weigher: &mut Weigher, sink: &mut GraphSink) -> Result<()> {
        let mut words = line.split_ascii_whitespace();
        let mut end = || self.nodes.parse(words.next().unwrap_or_default());
        let ends = [end()?, end()?];
        for (name, value) in self.problem.attributes().iter().zip(words.by_ref()) {
            weigher.offer(name, value);
        }
        if let Some(extra) = words.next().filter(|_| !sink.cx.options.ignores_weights()) {
            let fault = format!("{} is left over after the edge's numbers", Quoted(extra));
            return Err(ReadError::bad_row(fault));
        }
        let weight = weigher.take(sink)?;
        self.nodes.link(ends, weight, sink)
    }

    /// Colouring files may count an edge from both ends and list it once, or the other way round.
    fn check_count(&self, sink: &mut GraphSink) -> Result<()> {
        let listed = sink.listed();
        let Some(declared) = self.edges.filter(|&declared| declared != listed) else {
            return Ok(());
        };
        let counts_both_ends = self.problem == DimacsProblem::Undirected && declared == 2 * listed;
        if listed < declared && !counts_both_ends {
            return Err(ReadError::truncated(format_args!(
                "after {listed} of the {declared} edges that its `p` line declares"
            )));
        }
        let message = format!(
            "the `p` line declares {declared} edges, and the {listed} that are listed were read; \
             check that the file is whole"
        );
        sink.cx.warn("miscounted_edges", message);
        Ok(())
    }
}
