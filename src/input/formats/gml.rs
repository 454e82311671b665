//! GML: keys with values, where a value is a number, a string or a list of more such pairs.

use super::entities;
use super::weigher::Weigher;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::GraphSink;
use crate::input::text::{Text, after_comments, is_blank};

/// `graph [` comes first, or after a few pairs such as `Creator "..."`.
pub(crate) fn recognise(head: &str) -> bool {
    let mut rest = head;
    for _ in 0..8 {
        let key = after_comments(rest);
        let (key, value) = key.split_at(
            key.find(|letter: char| !letter.is_ascii_alphanumeric()).unwrap_or(key.len()),
        );
        let value = after_comments(value);
        if let Some(inside) = value.strip_prefix('[') {
            let first = after_comments(inside).chars().next();
            return key.eq_ignore_ascii_case("graph")
                && first.is_none_or(|first| first.is_ascii_alphabetic() || first == ']');
        }
        rest = match value.strip_prefix('"') {
            Some(string) => string.split_once('"').map_or("", |(_, after)| after),
            None => {
                value.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.')
            }
        };
    }
    false
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let mut pairs = Pairs { text, depth: 0, key: String::new(), value: String::new() };
    let mut found = false;
    while let Some(kind) = pairs.next()? {
        match kind {
            GmlValue::List if pairs.is("graph") && found => return Err(ReadError::several_graphs()),
            GmlValue::List if pairs.is("graph") => {
                read_graph(&mut pairs, sink)?;
                found = true;
            }
            GmlValue::List => pairs.skip_list()?,
            GmlValue::Scalar => {}
        }
    }
    if found {
        Ok(())
    } else {
        Err(ReadError::malformed("there is no `graph [`; check that the file is GML"))
    }
}

fn read_graph(pairs: &mut Pairs, sink: &mut GraphSink) -> Result<()> {
    let mut weigher = Weigher::new(sink);
    while let Some(kind) = pairs.next()? {
        match kind {
            GmlValue::List if pairs.is("node") => read_node(pairs, sink)?,
            GmlValue::List if pairs.is("edge") => read_edge(pairs, &mut weigher, sink)?,
            GmlValue::List => pairs.skip_list()?,
            GmlValue::Scalar => {
                sink.cx.report.directed |= pairs.is("directed") && pairs.value == "1"
            }
        }
    }
    weigher.finish(sink)
}

fn read_node(pairs: &mut Pairs, sink: &mut GraphSink) -> Result<()> {
    let (mut id, mut label, mut name) = (None, None, None);
    // They may come before the id.
    let (mut others, mut bytes) = (Vec::new(), 0);
    while pairs.next_scalar()? {
        let fields = [("id", &mut id), ("label", &mut label), ("name", &mut name)];
        if let Some((_, field)) = fields.into_iter().find(|(key, _)| pairs.is(key)) {
            *field = Some(pairs.value.clone());
        } else if bytes < sink.cx.limits.record_bytes() / 8 {
            bytes += size_of::<[String; 2]>() + pairs.key.len() + pairs.value.len();
            others.push((pairs.key.clone(), pairs.value.clone()));
        }
    }
    let label = label.filter(|label| !label.is_empty()).or_else(|| name.take());
    others.extend(name.map(|name| ("name".to_owned(), name)));
    let id = id.as_ref().or(label.as_ref());
    let id = id.ok_or_else(|| ReadError::malformed("the node has no id; give it one"))?;
    let node = sink.declare(id)?;
    others.iter().try_for_each(|(key, value)| sink.describe(node, key, value))?;
    sink.name(node, label.as_deref().unwrap_or_default())
}

fn read_edge(pairs: &mut Pairs, weigher: &mut Weigher, sink: &mut GraphSink) -> Result<()> {
    let (mut source, mut target) = (None, None);
    let mut line = pairs.text.line_number();
    while pairs.next_scalar()? {
        if pairs.is("source") {
            source = Some(pairs.value.clone());
        } else if pairs.is("target") {
            target = Some(pairs.value.clone());
        } else if weigher.offer(&pairs.key, &pairs.value) {
            line = pairs.text.line_number();
        }
    }
    weigher.add([source.as_deref(), target.as_deref()], line, sink)
}

enum GmlValue {
    Scalar,
    /// A list, which has been entered.
    List,
}

struct Pairs<'t, 's> {
    text: &'t mut Text<'s>,
    depth: usize,
    key: String,
    value: String,
}

impl Pairs<'_, '_> {
    fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }

    /// Reads the next pair of the present list, or leaves the list.
    fn next(&mut self) -> Result<Option<GmlValue>> {
        match self.text.skip_comments(b'#')? {
            None if self.depth == 0 => return Ok(None),
            None => return Err(ReadError::truncated("before a closing ]")),
            Some(b']') if self.depth > 0 => {
                self.text.advance(1);
                self.depth -= 1;
                return Ok(None);
            }
            Some(_) => self.text.take_while(is_in_word)?.clone_into(&mut self.key),
        }
        if !self.key.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            if self.key.is_empty() {
                self.key.extend(self.text.next_char()?);
            }
            return Err(ReadError::malformed(format!(
                "expected a key, not {}; check the quotes and brackets before it",
                Quoted(&self.key)
            )));
        }
        self.read_value().map(Some)
    }

    fn read_value(&mut self) -> Result<GmlValue> {
        match self.text.skip_comments(b'#')? {
            None => {
                return Err(ReadError::truncated(format_args!(
                    "before the value of {}",
                    Quoted(&self.key)
                )));
            }
            Some(b']') => {
                return Err(ReadError::malformed(format!(
                    "{} has no value; put a value with spaces in quotes",
                    Quoted(&self.key)
                )));
            }
            Some(b'[') => {
                self.text.advance(1);
                self.depth += 1;
                return self.text.limits.check_nesting(self.depth).map(|()| GmlValue::List);
            }
            Some(b'"') => {
                self.text.advance(1);
                entities::decode(self.text.take_while(|byte| byte != b'"')?)
                    .as_ref()
                    .clone_into(&mut self.value);
                if !self.text.eat("\"")? {
                    return Err(ReadError::truncated("inside a string"));
                }
            }
            Some(_) => self.text.take_while(is_in_word)?.clone_into(&mut self.value),
        }
        Ok(GmlValue::Scalar)
    }

    /// Reads the next pair whose value is no list, or leaves the present list.
    fn next_scalar(&mut self) -> Result<bool> {
        loop {
            match self.next()? {
                Some(GmlValue::List) => self.skip_list()?,
                found => return Ok(found.is_some()),
            }
        }
    }

    fn skip_list(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.next()?;
        }
        Ok(())
    }
}

fn is_in_word(byte: u8) -> bool {
    !is_blank(byte) && !matches!(byte, b'[' | b']' | b'"')
}
