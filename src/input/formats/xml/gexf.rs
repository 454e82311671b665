//! GEXF 1.0 to 1.3. Nested nodes are flattened, and time is ignored.

use foldhash::HashMap;

use super::{DefaultWeight, Xml, is_category, read_default};
use crate::input::error::{ReadError, Result};
use crate::input::formats::weigher::Weigher;
use crate::input::{Format, number, sink::GraphSink};

pub(super) fn read(xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
    sink.cx.report.format = Format::Gexf;
    let weigher = Weigher::new(sink).with_default_weight();
    let mut reader = Reader {
        titles: HashMap::default(),
        node_titles: HashMap::default(),
        default: DefaultWeight::default(),
        directed: false,
        summed: false,
        weigher,
    };
    let mut found = false;
    while xml.enter()? {
        match xml.name() {
            "graph" if found => return Err(ReadError::several_graphs()),
            "graph" => {
                reader.directed = xml.attribute("defaultedgetype") == Some("directed");
                reader.read_children(None, xml, sink)?;
                found = true;
            }
            _ => xml.leave()?,
        }
    }
    if reader.summed {
        sink.cx.warn(
            "ignored_time",
            "some edges have a weight for each span of time; these were added up",
        );
    }
    reader.weigher.finish(sink)
}

struct Reader<'a> {
    /// The title of each attribute of edges.
    titles: HashMap<String, String>,
    /// The same for nodes, whose attributes may have the same ids.
    node_titles: HashMap<String, String>,
    default: DefaultWeight,
    directed: bool,
    summed: bool,
    weigher: Weigher<'a>,
}

impl Reader<'_> {
    /// Reads the inside of a graph, of a list, or of a `node`, which may hold a graph's worth again.
    fn read_children(
        &mut self,
        node: Option<u32>,
        xml: &mut Xml,
        sink: &mut GraphSink,
    ) -> Result<()> {
        while xml.enter()? {
            match xml.name() {
                "attributes" if xml.attribute("class") == Some("edge") => {
                    self.read_children(None, xml, sink)?
                }
                "attributes" => self.read_node_attributes(xml, sink)?,
                "nodes" | "edges" => self.read_children(None, xml, sink)?,
                "attribute" => self.read_attribute(xml, sink)?,
                "edge" => self.read_edge(xml, sink)?,
                "node" => {
                    let node = sink.declare(xml.required("id")?)?;
                    sink.name(node, xml.attribute("label").unwrap_or_default())?;
                    self.read_children(Some(node), xml, sink)?;
                }
                "attvalues" if let Some(node) = node => self.read_node_values(node, xml, sink)?,
                _ => xml.leave()?,
            }
        }
        Ok(())
    }

    fn read_node_attributes(&mut self, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        while xml.enter()? {
            let id = xml.attribute("id").unwrap_or_default().to_owned();
            let title = xml.attribute("title").unwrap_or(&id).to_owned();
            let (is_category, default) = (is_category(xml.attribute("type")), read_default(xml)?);
            sink.cells.declare(&title, is_category, &default, &mut sink.cx)?;
            sink.cx.hold(200 + id.len() + title.len())?;
            self.node_titles.insert(id, title);
        }
        Ok(())
    }

    /// Of the values for several spans of time, the last stands.
    fn read_node_values(&self, node: u32, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        while xml.enter()? {
            let value = xml.attribute("value").unwrap_or_default();
            sink.describe(node, title_of(xml, &self.node_titles), value)?;
            xml.leave()?;
        }
        Ok(())
    }

    fn read_attribute(&mut self, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        let id = xml.required("id")?;
        let title = xml.attribute("title").unwrap_or(id).to_owned();
        sink.cx.hold(200 + id.len() + title.len())?;
        self.titles.insert(id.to_owned(), title.clone());
        self.default.offer(self.weigher.rank(&title), &title, read_default(xml)?);
        Ok(())
    }

    fn read_edge(&mut self, xml: &mut Xml, sink: &mut GraphSink) -> Result<()> {
        sink.cx.report.directed |=
            xml.attribute("type").map_or(self.directed, |own| own == "directed");
        let (ends, line) = (xml.ends(), xml.line());
        self.default.open_edge(xml, &mut self.weigher);
        while xml.enter()? {
            match xml.name() {
                "attvalues" => self.read_values(xml)?,
                _ => xml.leave()?,
            }
        }
        self.weigher.add(ends.each_ref().map(Option::as_deref), line, sink)
    }

    /// A dynamic weight has a value for each span of time. They add up, as repeated edges do.
    fn read_values(&mut self, xml: &mut Xml) -> Result<()> {
        let mut so_far: Option<(String, Option<f64>)> = None;
        while xml.enter()? {
            let title = title_of(xml, &self.titles);
            let mut value = xml.attribute("value").unwrap_or_default().to_owned();
            match so_far.as_ref().filter(|(earlier, _)| earlier == title) {
                // A bad value stands, to be refused with its edge.
                Some((_, None)) => {
                    xml.leave()?;
                    continue;
                }
                Some((_, Some(sum))) => {
                    value =
                        number::weight(&value, None).map_or(value, |more| (sum + more).to_string());
                    self.summed = true;
                }
                None => {}
            }
            if self.weigher.offer(title, &value) {
                so_far = Some((title.to_owned(), number::weight(&value, None).ok()));
            }
            xml.leave()?;
        }
        Ok(())
    }
}

/// The title of the attribute that the present `<attvalue>` is for. An undeclared one goes by its id.
fn title_of<'x>(xml: &'x Xml, titles: &'x HashMap<String, String>) -> &'x str {
    let id = xml.attribute("for").or(xml.attribute("id")).unwrap_or_default();
    titles.get(id).map_or(id, String::as_str)
}
