//! Pajek: `*Vertices`, then sections of arcs, edges, their lists or matrices.
//!
//! Other programs add lines such as `*Description` or `*Date`. Infomap calls edges `*Links`, and
//! lets vertices have any numbers.

use super::numbering::Numbering;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::{Text, starts_with_any_case};
use crate::input::{number, sink::GraphSink};

/// The drawing parameters that may stand where an edge's weight would.
const PARAMETERS: &[&str] = &[
    "w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2",
    "a1", "a2", "k1", "k2",
];

const SECTIONS: &str = "network vertices arcs edges links bipartite arcslist edgeslist matrix partition \
    vector permutation cluster hierarchy";

pub(crate) fn recognise(head: &str) -> bool {
    let mut lines = content(head);
    let first = lines.next().unwrap_or_default();
    let opens = |keywords: &[&str]| keywords.iter().any(|start| starts_with_any_case(first, start));
    let is_pair = |line: &str| line.split_ascii_whitespace().take(2).all(number::is_integer);
    let mut headings = content(head).take_while(|line| line.starts_with('*'));
    opens(&["*network", "*description"])
        || headings.any(|line| starts_with_any_case(line, "*vertices"))
        || (opens(&["*links", "*edges", "*arcs", "*bipartite"])
            && lines.next().is_some_and(is_pair))
}

/// The lines that are neither empty nor comments.
fn content(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['%', '#']))
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// The lines before `*Vertices`.
    Opening,
    Vertices,
    Pairs,
    Lists,
    /// A matrix has been read, and nothing more belongs to it.
    AfterMatrix,
    /// A partition, vector or the like in a project file, with a `*Vertices` of its own.
    Other,
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let mut network = Network {
        nodes: Numbering::OPEN,
        promised: None,
        first_mode: None,
        section: Section::Opening,
        arcs: false,
    };
    while let Some(first) = text.skip_comments(b'%')? {
        sink.cx.report.directed |= network.arcs && first.is_ascii_digit();
        match network.section {
            _ if first == b'*' => network.open_section(text, sink)?,
            _ if first == b'#' => text.skip_line()?,
            Section::Other => text.skip_line()?,
            Section::Vertices => network.read_vertex(text.line()?.unwrap_or_default(), sink)?,
            Section::Lists => network.read_list(text, sink)?,
            Section::Pairs => {
                let added = network.read_pair(text.line()?.unwrap_or_default(), sink);
                sink.tolerate(added, text.line_number())?;
            }
            Section::Opening | Section::AfterMatrix => {
                text.advance(1);
                return Err(ReadError::malformed(
                    "this line belongs to no section; check the count after *Vertices",
                ));
            }
        }
    }
    network.check_vertices(sink)
}

struct Network {
    nodes: Numbering,
    /// How many vertices with numbers of their own the present section is to list.
    promised: Option<u64>,
    /// The number of vertices of the first kind, if the network has two kinds.
    first_mode: Option<u32>,
    section: Section,
    /// Whether the present section is one of arcs. Pajek writes such a heading even above none.
    arcs: bool,
}

impl Network {
    fn open_section(&mut self, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        let line = text.line()?.unwrap_or_default().to_ascii_lowercase();
        let mut words = line.split_ascii_whitespace();
        let keyword = words.next().and_then(|word| word.split(':').next()).unwrap_or_default();
        if keyword == "*description" || is_remark(keyword, text)? {
            return Ok(());
        }
        self.check_vertices(sink)?;
        self.arcs = keyword.starts_with("*arcs");
        self.section = match (keyword, self.section) {
            ("*network", Section::Opening) => Section::Opening,
            ("*vertices", Section::Opening) => {
                self.declare(words.take_while(|word| !word.starts_with(['%', '#'])), text, sink)?
            }
            ("*vertices", Section::Other) => Section::Other,
            ("*network" | "*vertices", _) => return Err(ReadError::several_graphs()),
            ("*arcs" | "*edges" | "*links", _) => Section::Pairs,
            ("*bipartite", _) => {
                sink.cx.report.two_mode = true;
                Section::Pairs
            }
            ("*arcslist" | "*edgeslist", _) => Section::Lists,
            ("*matrix", _) => self.read_matrix(text, sink)?,
            ("*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy", section) => {
                if section == Section::Opening {
                    return Err(ReadError::malformed(
                        "expected `*Vertices` and their number; add that line",
                    ));
                }
                Section::Other
            }
            _ => {
                return Err(ReadError::malformed(format!(
                    "{} is no section of a Pajek network; use *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix",
                    Quoted(keyword)
                )));
            }
        };
        Ok(())
    }

    fn declare<'w>(
        &mut self,
        mut words: impl Iterator<Item = &'w str>,
        text: &Text,
        sink: &mut GraphSink,
    ) -> Result<Section> {
        let Some(word) = words.next() else { return Ok(Section::Vertices) };
        let count = number::count(word).ok_or_else(|| {
            ReadError::malformed(format!("{} is no number of vertices; correct it", Quoted(word)))
        })?;
        let first_mode = words.next().and_then(number::count);
        let first_mode = first_mode.filter(|first| (1..count).contains(first));
        // The two modes have their own numbers already.
        sink.cx.report.two_mode = first_mode.is_some();
        if has_own_numbers(text.head().text, count) {
            sink.cx.limits.check_nodes(count)?;
            self.promised = Some(count);
        } else {
            self.nodes = Numbering::declare(count, sink)?;
            self.first_mode = first_mode.map(|first| first as u32);
            if let Some(count) = self.first_mode {
                sink.note_modes(count, ["first", "second"]);
            }
        }
        Ok(Section::Vertices)
    }

    /// Numbers beyond the count are a fault, unless the count is that of the list.
    fn check_vertices(&mut self, sink: &GraphSink) -> Result<()> {
        let listed = sink.nodes().len() as u64;
        match self.promised.take() {
            Some(count) if count != listed => Err(ReadError::malformed(format!(
                "the {listed} vertices above are neither {count} nor numbered from 1 to {count}; \
                 correct them or the count after *Vertices"
            ))),
            _ => Ok(()),
        }
    }

    fn read_vertex(&self, line: &str, sink: &mut GraphSink) -> Result<()> {
        let (number, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let number = self.nodes.parse(number).map_err(|error| {
            ReadError::malformed(error.fault().then("; correct it or the count after *Vertices"))
        })?;
        let node = match self.nodes {
            Numbering::Open { .. } => sink.declare(itoa::Buffer::new().format(number))?,
            counted => counted.node(number, sink)?,
        };
        sink.name(node, &label(rest.trim()))
    }

    fn read_pair(&self, line: &str, sink: &mut GraphSink) -> Result<()> {
        // In a network of several relations, a line may begin with the number of its own.
        let mut words = line.split_ascii_whitespace().skip_while(|word| word.ends_with(':'));
        let mut end = || self.nodes.parse(words.next().unwrap_or_default());
        let ends = [end()?, end()?];
        let is_weight = |word: &&str| {
            !word.starts_with(['[', '%', '#'])
                && !PARAMETERS.iter().any(|name| name.eq_ignore_ascii_case(word))
        };
        let weight = words.next().filter(is_weight).map_or(Ok(1.0), |word| weight(word, sink))?;
        self.nodes.link(ends, weight, sink)
    }

    fn read_list(&self, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        let u = match self.nodes.parse(text.word()?.unwrap_or_default()) {
            Ok(u) => u,
            Err(error) => {
                return sink
                    .tolerate(Err(error), text.line_number())
                    .and_then(|()| text.skip_line());
            }
        };
        self.nodes.node(u, sink)?;
        while let Some(word) = text.word()? {
            let added = self.nodes.parse(word).and_then(|v| self.nodes.link([u, v], 1.0, sink));
            sink.tolerate(added, text.line_number())?;
        }
        Ok(())
    }

    fn read_matrix(&self, text: &mut Text, sink: &mut GraphSink) -> Result<Section> {
        let Numbering::Counted { count, .. } = self.nodes else {
            return Err(ReadError::malformed(
                "a matrix needs vertices from 1 to their count; give that count after *Vertices",
            ));
        };
        let rows = self.first_mode.unwrap_or(count);
        for u in 0..rows {
            for v in self.first_mode.unwrap_or(0)..count {
                text.skip_comments(b'%')?;
                let word = text.word()?.ok_or_else(|| {
                    ReadError::truncated(format_args!("in row {} of {rows} of the matrix", u + 1))
                })?;
                if word.starts_with('*') {
                    return Err(ReadError::malformed(
                        "the matrix above has too few entries; check the count after *Vertices",
                    ));
                }
                if word.parse() != Ok(0.0) || sink.quantity.entry(0.0).is_some() {
                    let add =
                        if self.first_mode.is_some() { GraphSink::edge } else { GraphSink::entry };
                    let added = weight(word, sink).and_then(|weight| add(sink, u, v, weight));
                    sink.tolerate(added, text.line_number())?;
                }
            }
        }
        Ok(Section::AfterMatrix)
    }
}

/// Whether a line that opens with `keyword` only describes the network. An unknown one with lines of its
/// own may be a misspelt section of edges.
fn is_remark(keyword: &str, text: &mut Text) -> Result<bool> {
    let is_known = SECTIONS.split(' ').any(|known| keyword.strip_prefix('*') == Some(known));
    Ok(!is_known && matches!(text.skip_comments(b'%')?, Some(b'*') | None))
}

/// Whether the list of vertices that opens `text` has a number other than 1 to `count`.
fn has_own_numbers(text: &str, count: u64) -> bool {
    content(text)
        .map_while(|line| number::count(line.split_ascii_whitespace().next()?))
        .any(|number| !(1..=count).contains(&number))
}

fn weight(word: &str, sink: &mut GraphSink) -> Result<f64> {
    if sink.cx.options.ignores_weights() {
        return Ok(1.0);
    }
    sink.cx.report.weight.get_or_insert_with(|| "weight".to_owned());
    number::weight(word, sink.cx.options.decimal)
}

/// The first word, or what is in quotes. Pajek spells letters beyond its code page as `&#233;`.
fn label(rest: &str) -> std::borrow::Cow<'_, str> {
    let label = match rest.strip_prefix('"') {
        Some(inner) => {
            let closes = |&(at, _): &(usize, &str)| {
                inner[at + 1..].chars().next().is_none_or(char::is_whitespace)
            };
            inner.match_indices('"').find(closes).map_or(inner, |(at, _)| &inner[..at])
        }
        None => rest.split_ascii_whitespace().next().unwrap_or_default(),
    };
    super::entities::decode(label)
}
