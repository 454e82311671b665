//! METIS: the line `n m [fmt [ncon]]`, and then each vertex's neighbours on a line of its own.

use std::borrow::Cow;

use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::sink::{GraphSink, SymmetryCheck};
use crate::input::text::{Head, Text, is_padding};
use crate::input::{Format, number};

/// So many edges listed from both ends, in the lines that their numbers name, are no accident.
const CONVINCING: u64 = 8;

struct Header {
    n: u64,
    m: u64,
    /// How many sizes and weights of the vertex itself open each line.
    vertex_fields: usize,
    /// Whether the first of those is a size.
    has_sizes: bool,
    weighted: bool,
}

impl Header {
    fn parse(line: &str) -> Option<Self> {
        let fields: Vec<u64> =
            line.split_ascii_whitespace().take(5).map(number::count).collect::<Option<_>>()?;
        let (n, m, fmt, ncon) = match fields[..] {
            [n, m] => (n, m, 0, 1),
            [n, m, fmt] => (n, m, fmt, 1),
            [n, m, fmt, ncon] => (n, m, fmt, ncon.clamp(1, u32::MAX.into())),
            _ => return None,
        };
        let [sizes, vertex_weights, edge_weights] = [fmt / 100, fmt / 10 % 10, fmt % 10];
        (sizes.max(vertex_weights).max(edge_weights) <= 1).then(|| Self {
            n,
            m,
            vertex_fields: (sizes + vertex_weights * ncon) as usize,
            has_sizes: sizes == 1,
            weighted: edge_weights == 1,
        })
    }

    /// The attribute that a vertex's own `field` becomes.
    fn name_of(&self, field: usize) -> Cow<'static, str> {
        let sizes = usize::from(self.has_sizes);
        match field.checked_sub(sizes) {
            None => "size".into(),
            Some(_) if self.vertex_fields - sizes == 1 => "weight".into(),
            Some(at) => format!("weight {}", at + 1).into(),
        }
    }
}

/// The listings so far.
#[derive(Default)]
struct Listings {
    symmetry: SymmetryCheck,
    arcs: u64,
    loops: u64,
}

impl Listings {
    fn add(&mut self, u: u32, v: u32, weight: f64) {
        self.symmetry.add(u, v, weight);
        *if u == v { &mut self.loops } else { &mut self.arcs } += 1;
    }

    /// Writers differ on self-loops, and some count both listings of an edge.
    fn makes(&self, m: u64) -> bool {
        let Self { arcs, loops, .. } = *self;
        [arcs / 2 + loops, (arcs + loops) / 2, arcs / 2, arcs + loops].contains(&m)
    }
}

/// The format has no mark, so the head is tried: its lines must list each edge from both ends.
pub(crate) fn recognise(head: Head, hint: Option<Format>) -> Result<bool> {
    let lines = head.text.trim_start().lines().filter(|line| !line.trim_start().starts_with('%'));
    let mut lines = lines.skip_while(|line| line.trim().is_empty());
    let Some((first, header)) = lines.next().and_then(|line| Some((line, Header::parse(line)?)))
    else {
        return Ok(false);
    };
    let lines: Vec<&str> = lines.collect();
    let width = |line: &str| line.split_ascii_whitespace().count();
    let is_table = lines.iter().all(|line| [0, width(first)].contains(&width(line)));
    let Some(listings) = try_lines(&header, &lines) else {
        return Ok(hint == Some(Format::Metis) && !is_table);
    };
    let is_whole = head.complete
        && lines.len() as u64 + 1 >= header.n
        && listings.arcs == 2 * header.m.min(u64::MAX / 2);
    let is_whole =
        is_whole && (listings.arcs > 0 || lines.len() as u64 >= header.n) && header.n > 0;
    match hint {
        _ if !is_table => {
            Ok(is_whole || listings.arcs > 0 || !head.complete || hint == Some(Format::Metis))
        }
        Some(Format::Metis) => Ok(is_whole || listings.arcs > 0),
        None if is_whole && listings.arcs < 2 * CONVINCING => Err(ReadError::either(
            "the file is valid both as METIS and as an edge list",
            "format",
            [Format::Metis, Format::EdgeList],
        )),
        _ => Ok(listings.arcs >= 2 * CONVINCING),
    }
}

/// The listings among the vertices of `lines`, unless these break the format.
fn try_lines(header: &Header, lines: &[&str]) -> Option<Listings> {
    let (n, mut listings) = (u32::try_from(header.n).unwrap_or(u32::MAX), Listings::default());
    for (u, line) in (0..).zip(lines).filter(|(_, line)| !line.trim().is_empty()) {
        let mut words = line.split_ascii_whitespace().skip(header.vertex_fields);
        while let Some(word) = words.next() {
            let v = number::position(word, n).ok()?;
            let weight = if header.weighted { words.next()?.parse().ok()? } else { 1.0 };
            if (v as usize) < lines.len() {
                listings.add(u, v, weight);
            }
        }
        if u >= n {
            return None;
        }
    }
    listings.symmetry.is_symmetric().then_some(listings)
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    text.skip_comments(b'%')?;
    let header = Header::parse(text.line()?.unwrap_or_default()).ok_or_else(|| {
        ReadError::malformed(
            "expected the METIS header `vertices edges [fmt [ncon]]`; correct this line",
        )
    })?;
    let n = sink.add_numbered("", 1, header.n)?;
    sink.cx.limits.check_edges(header.m)?;
    sink.cx.report.weight =
        (header.weighted && !sink.cx.options.ignores_weights()).then(|| "weight".to_owned());
    let mut reader = Reader { header, n, listings: Listings::default() };
    for u in 0..n {
        while text.skip_while(is_padding)? == Some(b'%') {
            text.skip_line()?;
        }
        if text.peek()?.is_some() {
            reader.read_vertex(u, text, sink)?;
        } else if reader.is_consistent() {
            // Editors drop the empty lines of isolated vertices at the end.
            break;
        } else {
            return Err(ReadError::truncated(format_args!("after {u} of its {n} vertices")));
        }
    }
    if text.skip_comments(b'%')?.is_some() {
        text.advance(1);
        return Err(ReadError::malformed(format!(
            "there are more lines than the {n} vertices of the header; remove any empty line that is no vertex, or correct the header"
        )));
    }
    reader.check()
}

struct Reader {
    header: Header,
    n: u32,
    listings: Listings,
}

impl Reader {
    fn read_vertex(&mut self, u: u32, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        for field in 0..self.header.vertex_fields {
            let value = text.word()?.ok_or_else(|| ReadError::malformed("the vertex lacks a size or weight that the header's fmt announces; correct either"))?;
            sink.describe(u, &self.header.name_of(field), value)?;
        }
        while let Some(word) = text.word()? {
            let v = number::position(word, self.n);
            let word = if self.header.weighted { text.word()?.unwrap_or_default() } else { "1" };
            let weight = if sink.cx.options.ignores_weights() {
                Ok(1.0)
            } else {
                number::weight(word, sink.cx.options.decimal)
            };
            let added = v.and_then(|v| {
                self.listings.add(u, v, *weight.as_ref().unwrap_or(&0.0));
                if u <= v { sink.edge(u, v, weight?) } else { Ok(()) }
            });
            if added.is_err() {
                sink.tolerate(added, text.line_number())?;
            }
        }
        text.skip_line()
    }

    fn is_consistent(&self) -> bool {
        self.listings.symmetry.is_symmetric() && self.listings.makes(self.header.m)
    }

    fn check(&self) -> Result<()> {
        let message = if !self.listings.symmetry.is_symmetric() {
            Message::new(
                "METIS lists every edge from both ends with one weight, and this file does not; \
                 correct it, or if it is an edge list use ",
            )
            .offer("format", Format::EdgeList)
            .without_choices()
        } else if !self.listings.makes(self.header.m) {
            Message::new(format!(
                "the header declares {} edges, but {} are listed; correct the header",
                self.header.m,
                self.listings.arcs / 2 + self.listings.loops
            ))
        } else {
            return Ok(());
        };
        Err(ReadError::malformed(message).in_whole_file())
    }
}
