//! GraphML. Nested graphs are flattened, and an edge to a port is one to its node.

use foldhash::HashMap;

use super::{DefaultWeight, Xml, is_category, read_default};
use crate::input::error::{ReadError, Result};
use crate::input::formats::weigher::Weigher;
use crate::input::{Format, sink::GraphSink};

/// What a node's label may be called, the best first. The last is where yEd draws it.
const LABELS: [&str; 3] = ["label", "name", "nodegraphics"];

pub(super) fn read(xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
    sink.cx.report.format = Format::GraphMl;
    let mut reader = Reader {
        keys: HashMap::default(),
        default: DefaultWeight::default(),
        weigher: Weigher::new(sink),
    };
    let mut found = false;
    while xml.enter()? {
        match xml.name() {
            "key" if found => {
                return Err(ReadError::malformed(
                    "a <key> follows the graph that uses it; move it before the <graph>",
                ));
            }
            "key" => reader.read_key(xml, sink)?,
            "graph" if found => return Err(ReadError::several_graphs()),
            "graph" => {
                reader.read_graph(xml, sink)?;
                found = true;
            }
            _ => xml.leave()?,
        }
    }
    reader.weigher.finish(sink)
}

struct Reader<'a> {
    /// The name of each key, for nodes and for edges apart, as some writers reuse ids.
    keys: HashMap<String, [Option<String>; 2]>,
    default: DefaultWeight,
    weigher: Weigher<'a>,
}

#[derive(Clone, Copy)]
enum Owner {
    Node,
    Edge,
}

impl Reader<'_> {
    fn read_key(&mut self, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        let id = xml.required("id")?;
        let name =
            xml.attribute("attr.name").or(xml.attribute("yfiles.type")).unwrap_or(id).to_owned();
        sink.cx.hold(200 + id.len() + 2 * name.len())?;
        let domain = xml.attribute("for").unwrap_or("all");
        let [for_nodes, for_edges] =
            ["node", "edge"].map(|owner| domain == owner || domain == "all");
        let names = self.keys.entry(id.to_owned()).or_default();
        for (known, _) in
            names.iter_mut().zip([for_nodes, for_edges]).filter(|&(_, applies)| applies)
        {
            *known = Some(name.clone());
        }
        let rank = self.weigher.rank(&name).filter(|_| for_edges);
        let (is_category, default) = (is_category(xml.attribute("attr.type")), read_default(xml)?);
        if for_nodes && !LABELS.iter().any(|label| label.eq_ignore_ascii_case(&name)) {
            sink.cells.declare(&name, is_category, &default, &mut sink.cx)?;
        }
        self.default.offer(rank, &name, default);
        Ok(())
    }

    fn read_graph(&mut self, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        let directed = xml.attribute("edgedefault") == Some("directed");
        while xml.enter()? {
            match xml.name() {
                "node" => self.read_node(xml, sink)?,
                "edge" => self.read_edge(directed, xml, sink)?,
                "hyperedge" => {
                    sink.tolerate(
                        Err(ReadError::bad_row("a hyperedge is not an edge between two nodes")),
                        xml.line(),
                    )?;
                    xml.leave()?;
                }
                "locator" => {
                    return Err(ReadError::malformed(
                        "this graph lies in another file, which is never fetched; put it into this one",
                    ));
                }
                _ => xml.leave()?,
            }
        }
        Ok(())
    }

    fn read_node(&mut self, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        let node = sink.declare(xml.required("id")?)?;
        let mut labels: [String; LABELS.len()] = Default::default();
        while xml.enter()? {
            let name = data_name(&self.keys, Owner::Node, xml).unwrap_or_default().to_owned();
            match LABELS.iter().position(|label| label.eq_ignore_ascii_case(&name)) {
                Some(2) => labels[2] = drawn_label(xml)?,
                Some(rank) => labels[rank] = xml.text()?,
                None if xml.name() == "graph" => self.read_graph(xml, sink)?,
                None if name.is_empty() => xml.leave()?,
                None => sink.describe(node, &name, &xml.any_text()?)?,
            }
        }
        if !labels[0].is_empty() && labels[0] != labels[1] {
            sink.describe(node, LABELS[1], &labels[1])?;
        }
        labels.iter().find(|label| !label.is_empty()).map_or(Ok(()), |label| sink.name(node, label))
    }

    fn read_edge(&mut self, directed: bool, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        sink.cx.report.directed |=
            xml.attribute("directed").map_or(directed, |own| own == "true" || own == "1");
        let (ends, mut line) = (xml.ends(), xml.line());
        // An attribute `weight` is not in the specification, but common in files written by hand.
        self.default.open_edge(xml, &mut self.weigher);
        let mut nested = false;
        while !nested && xml.enter()? {
            match data_name(&self.keys, Owner::Edge, xml).map(str::to_owned) {
                Some(name) if self.weigher.offer(&name, &xml.text()?) => line = xml.line(),
                Some(_) => {}
                None if xml.name() == "graph" => nested = true,
                None => xml.leave()?,
            }
        }
        self.weigher.add(ends.each_ref().map(Option::as_deref), line, sink)?;
        // The specification puts an edge's own graph after all its data.
        if nested {
            self.read_graph(xml, sink)?;
            xml.leave()?;
        }
        Ok(())
    }
}

/// If the present element is `<data>`, the name of its key. An undeclared key is its own name.
fn data_name<'x>(
    keys: &'x HashMap<String, [Option<String>; 2]>,
    owner: Owner,
    xml: &'x Xml,
) -> Option<&'x str> {
    let id = xml.attribute("key").filter(|_| xml.name() == "data")?;
    let declared = keys.get(id).and_then(|names| {
        names[owner as usize].as_deref().or(names.iter().find_map(Option::as_deref))
    });
    Some(declared.unwrap_or(id))
}

/// The first text of a `<y:NodeLabel>` anywhere in the present element.
fn drawn_label(xml: &mut Xml) -> Result<String> {
    let mut label = String::new();
    while xml.enter()? {
        match xml.name() {
            _ if !label.is_empty() => xml.leave()?,
            "NodeLabel" => label = xml.text()?,
            _ => label = drawn_label(xml)?,
        }
    }
    Ok(label)
}
