//! JSON as a stream, with every number kept as it was typed.
//!
//! Beyond the standard it takes comments, trailing commas, and Python's `NaN` and `Infinity`.

use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::Text;

/// What the next value is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum JsonType {
    Object,
    Array,
    String,
    /// A number, `true`, `false` or `null`.
    Bare,
}

pub(super) struct Lexer<'t, 's> {
    pub(super) text: &'t mut Text<'s>,
    depth: usize,
    /// A bracket has just been opened, so no comma is due.
    fresh: bool,
    scalar: String,
}

impl<'t, 's> Lexer<'t, 's> {
    pub(super) fn new(text: &'t mut Text<'s>) -> Self {
        Self { text, depth: 0, fresh: false, scalar: String::new() }
    }

    pub(super) fn at_end(&mut self) -> Result<bool> {
        Ok(self.text.skip_c_comments()?.is_none())
    }

    pub(super) fn peek(&mut self) -> Result<JsonType> {
        match self.text.skip_c_comments()? {
            Some(b'{') => Ok(JsonType::Object),
            Some(b'[') => Ok(JsonType::Array),
            Some(b'"') => Ok(JsonType::String),
            Some(byte) if is_bare(byte) => Ok(JsonType::Bare),
            _ => Err(self.unexpected("a value")),
        }
    }

    /// Enters the object or array that was peeked, and returns its line.
    pub(super) fn enter(&mut self) -> Result<u64> {
        self.text.advance(1);
        (self.depth, self.fresh) = (self.depth + 1, true);
        self.text.limits.check_nesting(self.depth)?;
        Ok(self.text.line_number())
    }

    /// Moves to the next item of the present array and peeks, or leaves the array.
    pub(super) fn item(&mut self) -> Result<Option<JsonType>> {
        self.more(b']')?.then(|| self.peek()).transpose()
    }

    /// Reads the next key of the present object and peeks at its value, or leaves the object.
    pub(super) fn member(&mut self, key: &mut String) -> Result<Option<JsonType>> {
        if !self.more(b'}')? {
            return Ok(None);
        }
        if self.text.peek()? != Some(b'"') {
            return Err(self.unexpected("a key in double quotes"));
        }
        self.string()?;
        key.clone_from(&self.scalar);
        self.text.skip_c_comments()?;
        if !self.text.eat(":")? {
            return Err(self.unexpected("a colon"));
        }
        self.peek().map(Some)
    }

    fn more(&mut self, close: u8) -> Result<bool> {
        let mut next = self.text.skip_c_comments()?;
        if !std::mem::take(&mut self.fresh) && next != Some(close) {
            if !self.text.eat(",")? {
                return Err(self.unexpected(&format!("a comma or {}", char::from(close))));
            }
            next = self.text.skip_c_comments()?;
        }
        if next == Some(close) {
            self.text.advance(1);
            self.depth -= 1;
        }
        Ok(next != Some(close))
    }

    /// Reads the string or bare value that was peeked.
    pub(super) fn scalar(&mut self, kind: JsonType) -> Result<&str> {
        if kind == JsonType::String {
            self.string()?;
            return Ok(&self.scalar);
        }
        let word = self.text.take_while(is_bare)?;
        if word.bytes().all(|byte| byte.is_ascii_digit())
            || ["true", "false", "null"].contains(&word)
            || word.parse::<f64>().is_ok()
        {
            return Ok(word);
        }
        Err(ReadError::malformed(format!(
            "{} is not a JSON value; put text in double quotes",
            Quoted(word)
        )))
    }

    /// Passes over the value that was peeked.
    pub(super) fn skip(&mut self, kind: JsonType) -> Result<()> {
        if matches!(kind, JsonType::String | JsonType::Bare) {
            return self.scalar(kind).map(drop);
        }
        self.enter()?;
        let mut key = String::new();
        while let Some(inner) =
            if kind == JsonType::Array { self.item()? } else { self.member(&mut key)? }
        {
            self.skip(inner)?;
        }
        Ok(())
    }

    /// Keeps little more of a string than a field may hold: enough to refuse it if it is used.
    fn string(&mut self) -> Result<()> {
        self.text.advance(1);
        self.scalar.clear();
        loop {
            let bytes = self.text.bytes()?;
            let (window, stop) = (bytes.len(), memchr::memchr3(b'"', b'\\', b'\n', bytes));
            let len = stop.unwrap_or(window);
            let fits = self.scalar.len() <= self.text.limits.field_bytes;
            self.scalar.push_str(if fits { &self.text.rest()[..len] } else { "" });
            self.text.advance(len);
            if stop.is_none() && window > 0 {
                continue;
            }
            match self.text.next_char()? {
                Some('"') => return Ok(()),
                Some('\\') => {
                    let letter = self.escape()?;
                    self.scalar.extend(fits.then_some(letter));
                }
                Some(_) => {
                    return Err(ReadError::malformed(
                        "the line ends inside a string; close its quotes, or write the line end as \\n",
                    ));
                }
                None => return Err(ReadError::truncated("inside a string")),
            }
        }
    }

    fn escape(&mut self) -> Result<char> {
        let letter =
            match self.text.next_char()?.ok_or_else(|| ReadError::truncated("inside a string"))? {
                plain @ ('"' | '\\' | '/') => Some(plain),
                'b' => Some('\u{8}'),
                'f' => Some('\u{c}'),
                'n' => Some('\n'),
                'r' => Some('\r'),
                't' => Some('\t'),
                'u' => self.code_point()?,
                _ => None,
            };
        letter.ok_or_else(|| ReadError::malformed("a string has an invalid escape or half a surrogate pair; write a plain backslash as \\\\"))
    }

    fn code_point(&mut self) -> Result<Option<char>> {
        let first = self.code_unit()?;
        let second = if matches!(first, Some(0xd800..0xdc00)) && self.text.eat("\\u")? {
            self.code_unit()?
        } else {
            None
        };
        Ok(char::decode_utf16(first.into_iter().chain(second)).next().and_then(Result::ok))
    }

    fn code_unit(&mut self) -> Result<Option<u16>> {
        let mut unit = 0;
        for _ in 0..4 {
            let Some(digit) = self.text.next_char()?.and_then(|letter| letter.to_digit(16)) else {
                return Ok(None);
            };
            unit = unit << 4 | digit as u16;
        }
        Ok(Some(unit))
    }

    fn unexpected(&mut self, expected: &str) -> ReadError {
        match self.text.next_char() {
            Ok(Some(found)) => ReadError::malformed(format!(
                "expected {expected}, not {found:?}; correct the JSON"
            )),
            Ok(None) => ReadError::truncated("before its closing brackets"),
            Err(error) => error,
        }
    }
}

fn is_bare(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}
