//! The nodes of GraphML as a table, which has a column for each of their attributes.

use super::Xml;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::formats::table::{RowSource, Schema, TableRow};
use crate::input::text::Text;

/// Each row has a cell for each attribute, however few of them its node has.
const MOST_ATTRIBUTES: usize = 256;

pub(crate) struct NodeRows<'t, 's> {
    xml: Xml<'t, 's>,
    /// The key of each column after the first.
    keys: Vec<String>,
    /// How many elements are open.
    depth: usize,
    has_begun: bool,
}

impl<'t, 's> NodeRows<'t, 's> {
    pub(crate) fn open(text: &'t mut Text<'s>) -> Result<Self> {
        let mut xml = Xml::new(text);
        if !xml.enter()? {
            return Err(ReadError::truncated("before its root element"));
        }
        if xml.name() != "graphml" {
            return Err(ReadError::unsupported(format!(
                "the file is XML with the root element {}; send GraphML or a table",
                Quoted(xml.name())
            )));
        }
        Ok(Self { xml, keys: Vec::new(), depth: 1, has_begun: false })
    }

    /// Reads the declarations, which end where the graph begins.
    fn read_header(&mut self, row: &mut TableRow) -> Result<()> {
        let xml = &mut self.xml;
        let mut bytes = 0;
        row.push("node");
        while xml.enter()? {
            if xml.name() == "graph" {
                self.depth += 1;
                return Ok(());
            }
            if xml.name() == "key" && matches!(xml.attribute("for"), None | Some("node" | "all")) {
                let key = xml.required("id")?;
                let name = xml.attribute("attr.name").unwrap_or(key);
                bytes += key.len() + name.len();
                xml.limits().check_record(bytes)?;
                if self.keys.len() == MOST_ATTRIBUTES {
                    return Err(ReadError::unsupported(format!(
                        "the nodes have more than {MOST_ATTRIBUTES} attributes; leave some out"
                    )));
                }
                row.push(name);
                self.keys.push(key.to_owned());
            }
            xml.leave()?;
        }
        self.depth = 0;
        Ok(())
    }

    fn read_node(&mut self, row: &mut TableRow) -> Result<()> {
        let xml = &mut self.xml;
        row.push(xml.required("id")?);
        let (mut cells, mut bytes) = (vec![String::new(); self.keys.len()], 0);
        while xml.enter()? {
            // The specification puts a node's own graph after all its data.
            if xml.name() == "graph" {
                self.depth += 2;
                break;
            }
            let key = xml.attribute("key").filter(|_| xml.name() == "data");
            match key.and_then(|key| self.keys.iter().position(|known| known == key)) {
                Some(at) => {
                    cells[at] = xml.text()?;
                    bytes += cells[at].len();
                    xml.limits().check_record(bytes)?;
                }
                None => xml.leave()?,
            }
        }
        cells.iter().for_each(|cell| row.push(cell));
        Ok(())
    }
}

impl<'s> RowSource<'s> for NodeRows<'_, 's> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        row.clear();
        if !std::mem::replace(&mut self.has_begun, true) {
            row.line = self.xml.line();
            return self.read_header(row).map(|()| true);
        }
        while self.depth > 0 {
            if !self.xml.enter()? {
                self.depth -= 1;
            } else if self.xml.name() == "node" {
                row.line = self.xml.line();
                return self.read_node(row).map(|()| true);
            } else if self.xml.name() == "graph" && self.depth == 1 {
                return Err(ReadError::several_graphs());
            } else {
                self.xml.leave()?;
            }
        }
        Ok(false)
    }

    fn schema(&self) -> Option<Schema> {
        Some(Schema::default())
    }
}
