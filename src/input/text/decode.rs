//! From bytes in any encoding to UTF-8.

use std::io::Read;

use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{code_page, media_type};
use crate::advice::Message;
use crate::input::ReadOptions;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::source::ByteSource;

const CHUNK: usize = 128 << 10;

/// Decodes a stream. While all is ASCII the encoding stays open, however long that lasts.
pub(super) struct TextDecoder<'a> {
    source: ByteSource<'a>,
    /// The bytes that are read and not yet decoded.
    bytes: Vec<u8>,
    ended: bool,
    started: bool,
    /// The encoding that an XML declaration names, which holds unless the bytes are UTF-8.
    declared: Option<&'static Encoding>,
    /// The encoding that the media type names. Many clients name one without looking at the file.
    charset: Option<String>,
    inner: Option<encoding_rs::Decoder>,
    /// The code and text of a warning, if the user should check the encoding.
    pub(super) doubt: Option<(&'static str, Message)>,
}

impl<'a> TextDecoder<'a> {
    pub(super) fn new(source: ByteSource<'a>, options: &ReadOptions) -> Result<Self> {
        let named = options.encoding.as_deref().map(|label| by_label(label, "")).transpose()?;
        let label = options.media_type.as_deref().and_then(media_type::charset);
        Ok(Self {
            source,
            bytes: Vec::new(),
            ended: false,
            started: false,
            declared: None,
            charset: label.map(str::to_owned),
            inner: named.map(Encoding::new_decoder),
            doubt: None,
        })
    }

    pub(super) fn encoding(&self) -> &'static Encoding {
        self.inner.as_ref().map_or(UTF_8, encoding_rs::Decoder::encoding)
    }

    /// Appends the next piece of text, or all before a faulty byte. `false` means the end.
    pub(super) fn decode(&mut self, text: &mut String) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        self.bytes.clear();
        self.read_more()?;
        if !std::mem::replace(&mut self.started, true) {
            self.inspect_start()?;
        }
        if self.inner.is_none() && !self.bytes.is_ascii() {
            self.read_more()?;
            self.inner = Some(self.choose()?.new_decoder_without_bom_handling());
        }
        let Some(inner) = &mut self.inner else {
            text.push_str(str::from_utf8(&self.bytes).unwrap_or_default());
            return Ok(true);
        };
        text.reserve(
            inner.max_utf8_buffer_length_without_replacement(self.bytes.len()).unwrap_or(0),
        );
        match inner.decode_to_string_without_replacement(&self.bytes, text, self.ended).0 {
            DecoderResult::InputEmpty => Ok(true),
            _ => Err(undecodable(inner.encoding())),
        }
    }

    fn read_more(&mut self) -> Result<()> {
        if !self.ended {
            self.bytes.reserve(CHUNK);
            self.ended =
                self.source.by_ref().take(CHUNK as u64).read_to_end(&mut self.bytes)? < CHUNK;
        }
        Ok(())
    }

    fn inspect_start(&mut self) -> Result<()> {
        if self.bytes.starts_with(b"\xff\xfe\0\0") || self.bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(ReadError::unsupported("the file is in UTF-32; save it as UTF-8"));
        }
        let marked = Encoding::for_bom(&self.bytes).map(|(encoding, _)| encoding);
        if let Some(encoding) = marked.or_else(|| unmarked_utf16(&self.bytes)) {
            self.inner.get_or_insert_with(|| encoding.new_decoder());
        }
        if self.inner.is_none() {
            self.inner = self.disguised_charset().map(Encoding::new_decoder);
        }
        if self.inner.is_none() && is_binary(&self.bytes) {
            let message =
                "the file is binary data in no known format; export the graph as CSV or GraphML";
            return Err(ReadError::unsupported(message));
        }
        self.declared = xml_encoding(&self.bytes);
        Ok(())
    }

    /// Settles the encoding, now that there is a byte beyond ASCII.
    fn choose(&mut self) -> Result<&'static Encoding> {
        let (mut valid, mut invalid) = (0, 0);
        for chunk in self.bytes.utf8_chunks() {
            valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
            invalid += usize::from(!chunk.invalid().is_empty());
        }
        // A few stray bytes in UTF-8 are refused: any code page would garble all the rest.
        if valid >= invalid {
            return Ok(UTF_8);
        }
        if let Some(declared) = self.declared {
            return Ok(declared);
        }
        let (encoding, doubt) = code_page::choose(&self.bytes, self.charset()?);
        self.doubt = doubt;
        // Unlike other scripts, Western text never makes valid UTF-8 by accident.
        Ok(if valid > 0 && encoding == WINDOWS_1252 { UTF_8 } else { encoding })
    }

    /// An unknown one is a fault only where it would have decided.
    fn charset(&self) -> Result<Option<&'static Encoding>> {
        self.charset
            .as_deref()
            .map(|label| by_label(label, "the Content-Type's charset "))
            .transpose()
    }

    /// The charset, if it is one of those that look like ASCII or binary data and the bytes allow it.
    fn disguised_charset(&self) -> Option<&'static Encoding> {
        self.charset().ok()?.filter(|&charset| match charset {
            _ if charset == ISO_2022_JP => self.bytes.is_ascii(),
            // Any line end or separator has a zero in UTF-16.
            _ => !charset.is_ascii_compatible() && self.bytes.contains(&0),
        })
    }
}

/// `what` is how a message calls the `label`.
fn by_label(label: &str, what: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let text = format!("{what}{} is no known encoding; give one such as ", Quoted(label));
        let message =
            Message::new(text).ask("encoding", "utf-8").then(", windows-1250 or shift_jis");
        ReadError::bad_option("unknown_encoding", message)
    })
}

fn undecodable(encoding: &'static Encoding) -> ReadError {
    let text = format!(
        "a byte here is not valid {}, so the file is cut short or mixes encodings; save it as \
         UTF-8, or name its encoding, as in ",
        encoding.name()
    );
    ReadError::unreadable("bad_encoding", Message::new(text).ask("encoding", "windows-1252"))
}

/// Digits, separators and line ends leave a zero in every other byte of UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(1024)].as_chunks::<2>().0;
    let share = |zero: usize| {
        let is_plain = |unit: &&[u8; 2]| unit[zero] == 0 && matches!(unit[1 - zero], 9..=13 | 32..);
        units.iter().filter(is_plain).count()
    };
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, zero)| share(zero) * 2 > units.len())
        .map(|(encoding, _)| encoding)
}

fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count()
        > 2 + start.len() / 20
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = rest.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(label)
        .filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}
