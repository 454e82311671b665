//! The graph with each node's clusters, for Gephi, Cytoscape and networkx.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use super::table::{self, Cell, Column, Kind};
use crate::cluster::Partition;
use crate::{Attributes, Graph, Strings};

pub(super) fn write(
    out: &mut impl Write,
    graph: &Graph,
    names: Option<&Strings>,
    partitions: &[&Partition],
    has_strength: bool,
    attributes: Option<&Attributes>,
) -> io::Result<()> {
    let mut by_k = partitions.to_vec();
    by_k.sort_by_key(|partition| partition.k());
    let mut columns = table::of_partitions(&by_k, has_strength.then_some(graph));
    columns.dedup_by(|next, column| next.name == column.name);
    // An attribute may be called anything, so its key is a number.
    let own = 1 + columns.len();
    let labels = names.unwrap_or(graph.ids());
    let label = Column::new("label", Kind::Node, |&node| Some(Cell::Text(labels.get(node))));
    let columns = table::with_attributes([label].into_iter().chain(columns).collect(), attributes);
    let key = |(at, column): (usize, &Column<u32>)| {
        at.checked_sub(own).map_or_else(|| column.name.clone(), |at| format!("a{at}"))
    };
    let keys: Vec<String> = columns.iter().enumerate().map(key).collect();
    let id = |node| NodeId(graph.ids().get(node), node);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (key, column) in keys.iter().zip(&columns) {
        let kind = match column.kind {
            Kind::Number => "int",
            Kind::Integer => "long",
            Kind::Float => "double",
            Kind::Node | Kind::Text => "string",
        };
        declare(out, [key, &column.name], "node", kind)?;
    }
    declare(out, ["weight"; 2], "edge", "double")?;
    writeln!(out, r#"<graph edgedefault="undirected">"#)?;
    for node in 0..graph.node_count() as u32 {
        write!(out, r#"<node id="{}">"#, id(node))?;
        for (key, Column { cell, .. }) in keys.iter().zip(&columns) {
            match cell(&node) {
                Some(Cell::Number(id)) => write!(out, r#"<data key="{key}">{id}</data>"#)?,
                Some(Cell::Text(it)) => write!(out, r#"<data key="{key}">{}</data>"#, Text(it))?,
                Some(Cell::Float(it)) => write!(out, r#"<data key="{key}">{it:?}</data>"#)?,
                None => {}
            }
        }
        writeln!(out, "</node>")?;
    }
    for (u, v, weight) in graph.edges() {
        write!(out, r#"<edge source="{}" target="{}">"#, id(u), id(v))?;
        writeln!(out, r#"<data key="weight">{weight:?}</data></edge>"#)?;
    }
    writeln!(out, "</graph>\n</graphml>")
}

fn declare(
    out: &mut impl Write,
    [key, name]: [&str; 2],
    owner: &str,
    kind: &str,
) -> io::Result<()> {
    let name = Text(name);
    writeln!(out, r#"<key id="{key}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)
}

/// XML cannot hold these, not even escaped.
fn is_forbidden(letter: char) -> bool {
    matches!(letter, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// Displays as the value of an attribute, or the content of an element.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            // A parser would turn plain tabs and line ends into spaces.
            '<' | '>' | '&' | '"' | '\t' | '\n' | '\r' => write!(out, "&#{};", u32::from(letter)),
            _ if is_forbidden(letter) => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(letter),
        })
    }
}

/// A node's id and number. Ids that could become equal as [`Text`] are told apart by the number.
struct NodeId<'a>(&'a str, u32);

impl Display for NodeId<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(id, node) = *self;
        Text(id).fmt(out)?;
        if id.chars().any(|letter| is_forbidden(letter) || letter == char::REPLACEMENT_CHARACTER) {
            write!(out, "#{node}")?;
        }
        Ok(())
    }
}
