//! The encoding of a text that is not Unicode and does not name its own.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, WINDOWS_1252};

use crate::advice::Message;
use crate::input::error::Quoted;

/// How much text with accents the choice rests on.
const EVIDENCE: usize = 32 << 10;

/// Weighs the `charset` that came with the `bytes` against a guess. Unless the two read them alike,
/// the code and text of a warning come with the choice.
pub(super) fn choose(
    bytes: &[u8],
    charset: Option<&'static Encoding>,
) -> (&'static Encoding, Option<(&'static str, Message)>) {
    let lines =
        || bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let evidence: Vec<u8> = lines().flatten().copied().take(EVIDENCE).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, false);
    let guess = detector.guess(None, Utf8Detection::Deny);

    let is_credible = |&charset: &&'static Encoding| match charset {
        // Latin-1 is the default of many clients, and fits any bytes. So it counts only as much as a
        // Western domain does for a browser, which is less than clear signs of another script.
        _ if charset == WINDOWS_1252 => detector.guess(Some(b"fr"), Utf8Detection::Deny) == charset,
        _ => charset.is_ascii_compatible() && decode(&evidence, charset).is_some(),
    };
    let name = |encoding: &'static Encoding| encoding.name().to_ascii_lowercase();
    let (encoding, code, reading) = match charset.filter(is_credible) {
        Some(charset) if decode(&evidence, charset) == decode(&evidence, guess) => {
            return (charset, None);
        }
        Some(charset) => {
            let reading = format!("looks like {}, but by its charset", name(guess));
            (charset, "doubtful_charset", reading)
        }
        None => (guess, "guessed_encoding", "is not UTF-8 and".to_owned()),
    };
    let (line, _) = encoding.decode_without_bom_handling(lines().next().unwrap_or_default());
    let text = format!(
        "the file {reading} was read as {}, which gives {}; if that is garbled, name the right one \
         with ",
        name(encoding),
        Quoted(line.trim())
    );
    (encoding, Some((code, Message::new(text).ask("encoding", "NAME"))))
}

/// The text, if the `bytes` are valid. They may end within a character.
fn decode(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len())?;
    let mut text = String::with_capacity(room);
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, false);
    (result == DecoderResult::InputEmpty).then_some(text)
}
