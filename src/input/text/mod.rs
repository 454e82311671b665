//! A stream of UTF-8 with `\n` for every line end, to be read by lines, words or bytes.

mod code_page;
mod decode;
pub(super) mod fields;
pub(crate) mod media_type;

use std::cell::Cell;

use self::decode::TextDecoder;
use super::error::{ReadError, Result};
use super::{Limits, ReadOptions, context::Context, source::ByteSource};

/// How much of a file detection sees.
const HEAD: usize = 256 << 10;

/// The start of a file, in whole lines.
#[derive(Clone, Copy)]
pub(super) struct Head<'a> {
    pub(super) text: &'a str,
    /// Whether this is all of the file.
    pub(super) complete: bool,
}

/// A window that slides over the decoded file.
pub(super) struct Text<'a> {
    decoder: TextDecoder<'a>,
    pub(super) limits: Limits,
    window: String,
    /// How much of the window has been consumed.
    at: usize,
    ended: bool,
    /// The last piece ended in `\r`, whose `\n` may open the next.
    after_return: bool,
    /// A place in the window and the line ends before it. Lines are counted only on demand.
    counted: Cell<(usize, u64)>,
}

impl<'a> Text<'a> {
    pub(super) fn new(source: ByteSource<'a>, options: &ReadOptions) -> Result<Self> {
        let mut text = Self {
            decoder: TextDecoder::new(source, options)?,
            limits: options.limits,
            window: String::new(),
            at: 0,
            ended: false,
            after_return: false,
            counted: Cell::new((0, 0)),
        };
        while text.window.len() < HEAD && text.fill()? {}
        Ok(text)
    }

    /// The whole lines in the window that are not yet consumed.
    pub(super) fn head(&self) -> Head<'_> {
        let rest = self.rest();
        let cut = rest.rfind('\n').filter(|_| !self.ended);
        Head { text: cut.map_or(rest, |at| &rest[..=at]), complete: self.ended }
    }

    /// The [`head`](Self::head), once it has at least the next line in it.
    pub(super) fn head_of_line(&mut self) -> Result<Head<'_>> {
        self.measure(|bytes| memchr::memchr(b'\n', bytes), Limits::check_record)?;
        Ok(self.head())
    }

    pub(super) fn report_encoding(&self, cx: &mut Context) {
        if let Some((code, message)) = &self.decoder.doubt {
            cx.warn(code, message.clone());
        }
        cx.report.encoding = self.decoder.encoding().name().to_ascii_lowercase();
    }

    /// The line of the last consumed byte.
    pub(super) fn line_number(&self) -> u64 {
        let after_line_end = self.window.as_bytes()[..self.at].ends_with(b"\n");
        self.count_lines() + u64::from(!after_line_end)
    }

    /// The line of the next byte.
    pub(super) fn next_line_number(&self) -> u64 {
        self.count_lines() + 1
    }

    fn count_lines(&self) -> u64 {
        let (from, before) = self.counted.get();
        let lines = before + line_ends(&self.window.as_bytes()[from..self.at]);
        self.counted.set((self.at, lines));
        lines
    }

    /// What is in the window and not yet consumed.
    #[inline]
    pub(super) fn rest(&self) -> &str {
        &self.window[self.at..]
    }

    /// The [`rest`](Self::rest) as bytes, which is empty only at the end of the file.
    #[inline]
    pub(super) fn bytes(&mut self) -> Result<&[u8]> {
        while self.at == self.window.len() && self.fill()? {}
        Ok(&self.window.as_bytes()[self.at..])
    }

    /// Consumes `len` bytes of the window, and any remainder of the character that they end in.
    #[inline]
    pub(super) fn advance(&mut self, len: usize) {
        self.at = self.window.ceil_char_boundary(self.at + len);
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<u8>> {
        Ok(self.bytes()?.first().copied())
    }

    /// Whether `expected` comes next.
    #[inline]
    pub(super) fn sees(&mut self, expected: &str) -> Result<bool> {
        while self.window.len() - self.at < expected.len() && self.fill()? {}
        Ok(self.window.as_bytes()[self.at..].starts_with(expected.as_bytes()))
    }

    /// Consumes `expected` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, expected: &str) -> Result<bool> {
        let found = self.sees(expected)?;
        self.at += if found { expected.len() } else { 0 };
        Ok(found)
    }

    pub(super) fn next_char(&mut self) -> Result<Option<char>> {
        self.bytes()?;
        let next = self.rest().chars().next();
        self.at += next.map_or(0, char::len_utf8);
        Ok(next)
    }

    /// Consumes any amount, and peeks. `skip` must treat all bytes beyond ASCII alike.
    #[inline]
    pub(super) fn skip_while(&mut self, skip: impl Fn(u8) -> bool) -> Result<Option<u8>> {
        loop {
            let bytes = self.bytes()?;
            match bytes.iter().position(|&byte| !skip(byte)) {
                Some(len) => {
                    let next = bytes[len];
                    self.at += len;
                    return Ok(Some(next));
                }
                None if bytes.is_empty() => return Ok(None),
                None => self.at = self.window.len(),
            }
        }
    }

    /// Consumes one field. `keep` must treat all bytes beyond ASCII alike.
    #[inline]
    pub(super) fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> Result<&str> {
        let len =
            self.measure(|bytes| bytes.iter().position(|&byte| !keep(byte)), Limits::check_field)?;
        self.at += len;
        Ok(&self.window[self.at - len..self.at])
    }

    /// Consumes a line, and returns it without its end.
    pub(super) fn line(&mut self) -> Result<Option<&str>> {
        let len = self.measure(|bytes| memchr::memchr(b'\n', bytes), Limits::check_record)?;
        let start = self.at;
        self.at = self.window.len().min(start + len + 1);
        Ok((self.at > start).then(|| &self.window[start..start + len]))
    }

    /// Consumes the next word of this line, so that a line may be of any length.
    pub(super) fn word(&mut self) -> Result<Option<&str>> {
        self.skip_while(is_padding)?;
        Ok(Some(self.take_while(|byte| !is_blank(byte))?).filter(|word| !word.is_empty()))
    }

    /// Consumes the rest of this line with its end.
    pub(super) fn skip_line(&mut self) -> Result<()> {
        self.skip_while(|byte| byte != b'\n')?;
        self.eat("\n").map(drop)
    }

    /// Consumes blanks, empty lines and comments that begin with `marker`, and peeks.
    #[inline]
    pub(super) fn skip_comments(&mut self, marker: u8) -> Result<Option<u8>> {
        loop {
            match self.skip_while(is_blank)? {
                Some(byte) if byte == marker => self.skip_line()?,
                next => return Ok(next),
            }
        }
    }

    /// Consumes blanks and comments after `#` or `//` or within `/* */`, and peeks.
    #[inline]
    pub(super) fn skip_c_comments(&mut self) -> Result<Option<u8>> {
        loop {
            match self.skip_comments(b'#')? {
                Some(b'/') if self.eat("//")? => self.skip_line()?,
                Some(b'/') if self.eat("/*")? => self.skip_block_comment()?,
                next => return Ok(next),
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<()> {
        while self.skip_while(|byte| byte != b'*')?.is_some() {
            self.advance(1);
            if self.eat("/")? {
                return Ok(());
            }
        }
        Err(ReadError::truncated("inside a comment"))
    }

    /// Widens the window until `find_end` succeeds or the file ends, and returns that length.
    #[inline]
    fn measure(
        &mut self,
        find_end: impl Fn(&[u8]) -> Option<usize>,
        check: impl Fn(&Limits, usize) -> Result<()>,
    ) -> Result<usize> {
        let mut len = 0;
        loop {
            let unseen = &self.window.as_bytes()[self.at + len..];
            let end = find_end(unseen);
            len += end.unwrap_or(unseen.len());
            check(&self.limits, len).map_err(|error| error.at(self.next_line_number()))?;
            if end.is_some() || !self.fill()? {
                return Ok(len);
            }
        }
    }

    /// Drops what was consumed and appends a further piece. `false` means the end.
    #[cold]
    fn fill(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        // The last consumed character stays, for `line_number` to look at.
        let (lines, dropped) =
            (self.count_lines(), self.window.floor_char_boundary(self.at.saturating_sub(1)));
        self.window.drain(..dropped);
        self.at -= dropped;
        self.counted.set((self.at, lines));

        let start = self.window.len();
        let more = self.decoder.decode(&mut self.window);
        self.unify_line_ends(start);
        self.ended =
            !more.map_err(|error| error.at(lines + line_ends(self.rest().as_bytes()) + 1))?;
        Ok(!self.ended)
    }

    fn unify_line_ends(&mut self, start: usize) {
        let piece = &self.window[start..];
        if !self.after_return && !piece.contains('\r') {
            return;
        }
        let fresh = piece.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(piece);
        self.after_return = piece.ends_with('\r');
        let mut parts = fresh.split('\r');
        let mut joined = String::with_capacity(piece.len()) + parts.next().unwrap_or_default();
        for part in parts {
            joined.extend(["\n", part.strip_prefix('\n').unwrap_or(part)]);
        }
        self.window.replace_range(start.., &joined);
    }
}

/// Whether `byte` is a space, a line end or any other control character.
#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// Whether `byte` is a blank within a line.
#[inline]
pub(super) fn is_padding(byte: u8) -> bool {
    is_blank(byte) && byte != b'\n'
}

fn line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

pub(super) fn starts_with_any_case(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
}

/// Skips the blanks and any `#`, `//` and `/* */` comments that open `text`.
pub(super) fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
