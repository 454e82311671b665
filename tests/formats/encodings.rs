//! Text encodings and line ends.

use std::io::Read;

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use ganc::input::{ReadOptions, read};

use crate::check::{all, cases, load, outcome, refusal};

const FILE: &str = "from,to\r\nZoë,José\r\n";

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

#[test]
fn unicode_with_and_without_a_mark() {
    let marked = format!("\u{feff}{FILE}");
    for text in [FILE, &marked] {
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        all("José~Zoë", &[text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]);
    }
}

#[test]
fn code_pages_are_guessed_with_a_warning_or_named_without() {
    for (encoding, a, b) in [
        (WINDOWS_1252, "François Müller", "Zoë"),
        (WINDOWS_1250, "Antonín Dvořák", "Bedřich Šťastný"),
        (WINDOWS_1251, "Анна Каренина", "Константин Левин"),
        (GBK, "上海交通大学", "北京师范大学"),
        (SHIFT_JIS, "さくら銀行", "東京タワー"),
    ] {
        let (file, name) =
            (encode(&format!("from,to\n{a},{b}\n"), encoding), encoding.name().to_lowercase());
        cases(&[
            (&file, "", &format!("{a}~{b} !guessed_encoding")),
            (&file, &format!("encoding={name}"), &format!("{a}~{b}")),
        ]);
        assert_eq!(load(&file, "").report.encoding, name);
    }
    let xml = "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='ő'/></graph></graphml>";
    all("ő", &[encode(xml, encoding_rs::ISO_8859_2), xml.into()]);
    cases(&[(FILE, "encoding=klingon", "unknown_encoding")]);
}

#[test]
fn an_accent_may_first_appear_late() {
    let start = "a b\n".repeat(200_000);
    let late = encode(&format!("{start}Müller François\n"), WINDOWS_1252);
    all("François~Müller a~b:200000 !guessed_encoding !merged_duplicates", &[&late]);
    all("bad_encoding@200002", &[["Zoë a\n".as_bytes(), &late].concat()]);
    all("bad_encoding@3", &[["from,to\nZoë,José\n".as_bytes(), b"Ren\xe9,a\n"].concat()]);
}

#[test]
fn western_text_in_two_encodings_is_refused() {
    all("bad_encoding@2", &[["Zoë,a\n".as_bytes(), b"Ren\xe9,Jos\xe9\nM\xfcller,a\n"].concat()]);
}

#[test]
fn letters_and_line_ends_may_straddle_the_reads() {
    for padding in 0..8 {
        let file = format!("#{}\r\n{}é\r\n", " ".repeat(padding), "é ü\r\n".repeat(50_000));
        all("bad_row@50002", &[file]);
    }
    let bytes = FILE.as_bytes().chunks(1);
    let trickle = bytes
        .fold(Box::new(std::io::empty()) as Box<dyn Read>, |all, byte| Box::new(all.chain(byte)));
    assert_eq!(outcome(&read(trickle, &ReadOptions::default())), "José~Zoë");
}

#[test]
fn other_kinds_of_file_are_named() {
    refusal(b"\xfd7zXZ\0\0\x04", "", &["xz"]);
    refusal(b"\xd0\xcf\x11\xe0\xa1\xb1", "", &["xlsx"]);
    refusal(b"\x80\x04\x95\x10\0\0\0\0\0\0\0", "", &["binary"]);
    refusal("version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "", &["git lfs pull"]);
    refusal("```csv\na,b\n```\n", "", &["code fence"]);
}
