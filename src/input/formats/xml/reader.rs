//! XML as a walk through its elements. No entity is ever fetched or expanded.

use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::Strings;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Limits, formats::entities, text::Text};

pub(super) struct Xml<'t, 's> {
    reader: Reader<Feed<'t, 's>>,
    buffer: Vec<u8>,
    depth: usize,
    /// The last element entered: its name, then each attribute's name and value.
    tag: Strings,
}

#[derive(PartialEq)]
enum XmlStep {
    Entered,
    Left,
    Stayed,
}

impl<'t, 's> Xml<'t, 's> {
    pub(super) fn new(text: &'t mut Text<'s>) -> Self {
        let mut reader = Reader::from_reader(Feed { text, event_bytes: 0, failure: None });
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0, tag: Strings::default() }
    }

    /// Enters the next child of the present element, or leaves the present element.
    pub(super) fn enter(&mut self) -> Result<bool> {
        loop {
            match self.step(None)? {
                XmlStep::Stayed => {}
                step => return Ok(step == XmlStep::Entered),
            }
        }
    }

    /// Leaves the present element, whatever is still in it.
    pub(super) fn leave(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.step(None)?;
        }
        Ok(())
    }

    /// Leaves the present element and returns its own text, without that of its children.
    pub(super) fn text(&mut self) -> Result<String> {
        let mut text = String::new();
        loop {
            match self.step(Some(&mut text))? {
                XmlStep::Entered => self.leave()?,
                XmlStep::Left => return Ok(text.trim().to_owned()),
                XmlStep::Stayed => self.limits().check_record(text.len())?,
            }
        }
    }

    /// The [`text`](Self::text) of an element that the graph can do without, and so refuses nothing. An unknown
    /// entity stays as it is, and a text that is too long for a field is cut off somewhere beyond that.
    pub(super) fn any_text(&mut self) -> Result<String> {
        let (mut text, most) = (String::new(), self.limits().field_bytes);
        loop {
            let (source, mut run) = (&mut *self.reader.get_mut().text, String::new());
            while source.bytes()?.first().is_some_and(|&byte| byte != b'<') {
                let piece = source.rest().split('<').next().unwrap_or_default();
                run.push_str(if run.len() / 8 <= most { piece } else { "" });
                source.advance(piece.len());
            }
            text.push_str(&entities::decode(&run));
            text.truncate(text.ceil_char_boundary(most.saturating_mul(2)));
            match self.step(Some(&mut text))? {
                XmlStep::Entered => self.leave()?,
                XmlStep::Left => return Ok(text.trim().to_owned()),
                XmlStep::Stayed => {}
            }
        }
    }

    /// The name of the last element entered, without its namespace.
    pub(super) fn name(&self) -> &str {
        self.tag.get(0)
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let at = (1..self.tag.len() as u32).step_by(2).find(|&at| self.tag.get(at) == name)?;
        Some(self.tag.get(at + 1))
    }

    pub(super) fn required(&self, name: &str) -> Result<&str> {
        self.attribute(name).ok_or_else(|| {
            ReadError::malformed(format!("the <{}> has no {name}; give it one", self.name()))
        })
    }

    /// The present element's `source` and `target`.
    pub(super) fn ends(&self) -> [Option<String>; 2] {
        ["source", "target"].map(|name| self.attribute(name).map(str::to_owned))
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.reader.get_ref().text.limits
    }

    pub(super) fn line(&self) -> u64 {
        self.reader.get_ref().text.line_number()
    }

    /// Reads one event. Unless its `text` is wanted, text of any length is passed over unheld.
    fn step(&mut self, text: Option<&mut String>) -> Result<XmlStep> {
        let feed = self.reader.get_mut();
        if text.is_none() {
            feed.text.skip_while(|byte| byte != b'<')?;
        }
        feed.event_bytes = 0;
        self.buffer.clear();
        let event = self.reader.read_event_into(&mut self.buffer);
        let event = event.map_err(|error| self.reader.get_mut().explain(&error))?;
        match (event, text) {
            (Event::Start(start), _) => {
                self.depth += 1;
                self.reader.get_ref().text.limits.check_nesting(self.depth)?;
                return store(&start, &mut self.tag).map(|()| XmlStep::Entered);
            }
            (Event::Eof, _) if self.depth > 0 => {
                return Err(ReadError::truncated("before its closing tags"));
            }
            (Event::End(_) | Event::Eof, _) => {
                self.depth = self.depth.saturating_sub(1);
                return Ok(XmlStep::Left);
            }
            (Event::Text(piece), Some(text)) => text.push_str(&piece),
            (Event::CData(piece), Some(text)) => text.push_str(&piece),
            (Event::GeneralRef(name), Some(text)) => {
                text.push_str(&entities::resolve(&name).ok_or_else(|| unexpanded(&name))?)
            }
            _ => {}
        }
        Ok(XmlStep::Stayed)
    }
}

fn store(start: &BytesStart, tag: &mut Strings) -> Result<()> {
    tag.clear();
    tag.push(start.local_name().into_inner());
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| not_xml(&error))?;
        tag.push(attribute.key.into_inner());
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        tag.push(&value.map_err(|_| unexpanded(&attribute.value))?);
    }
    Ok(())
}

fn unexpanded(text: &str) -> ReadError {
    ReadError::malformed(format!(
        "the entity in {} is not one of XML's own, and no others are expanded; write out its text, and a plain & as &amp;",
        Quoted(text)
    ))
}

fn not_xml(cause: &dyn std::fmt::Display) -> ReadError {
    let cause: String =
        cause.to_string().chars().take(200).filter(|letter| !letter.is_control()).collect();
    ReadError::malformed(format!(
        "the XML is not well formed ({cause}); correct it, or export the file again"
    ))
}

/// Hands text to the parser, which holds each event whole and so must be kept to a record's length.
struct Feed<'t, 's> {
    text: &'t mut Text<'s>,
    event_bytes: usize,
    failure: Option<ReadError>,
}

impl Feed<'_, '_> {
    fn explain(&mut self, error: &quick_xml::Error) -> ReadError {
        self.failure.take().unwrap_or_else(|| match error {
            quick_xml::Error::Syntax(_) if matches!(self.text.peek(), Ok(None)) => {
                ReadError::truncated("inside a tag")
            }
            _ => not_xml(error),
        })
    }
}

impl BufRead for Feed<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let bytes =
            self.text.limits.check_record(self.event_bytes).and_then(|()| self.text.bytes());
        bytes.map_err(|failure| {
            self.failure = Some(failure);
            io::ErrorKind::Other.into()
        })
    }

    fn consume(&mut self, len: usize) {
        self.event_bytes += len;
        self.text.advance(len);
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        let rest = self.text.rest();
        let len = rest.floor_char_boundary(buffer.len());
        buffer[..len].copy_from_slice(&rest.as_bytes()[..len]);
        self.consume(len);
        Ok(len)
    }
}
