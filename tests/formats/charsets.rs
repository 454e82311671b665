//! The `charset` of a media type, which may be right or only a client's habit.

use std::io::Write;

use encoding_rs::{
    Encoding, GBK, ISO_2022_JP, ISO_8859_2, ISO_8859_15, SHIFT_JIS, UTF_8, WINDOWS_1250,
    WINDOWS_1251, WINDOWS_1252,
};
use flate2::{Compression, write::GzEncoder};

use crate::check::{cases, refusal};

/// A table of the edge `a~b`.
fn table(edge: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(&format!("from,to\n{}\n", edge.replace('~', ","))).0.into_owned()
}

fn label(charset: &str) -> String {
    format!("media_type=text/csv; charset={charset}")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn a_charset_takes_the_place_of_a_guess() {
    for (encoding, charset, edge) in [
        (WINDOWS_1252, "ISO-8859-1", "François Müller~Zoë"),
        (WINDOWS_1251, "\"windows-1251\"", "Анна Каренина~Константин Левин"),
        (SHIFT_JIS, "Shift_JIS; header=present", "さくら銀行~東京タワー"),
        (ISO_2022_JP, "iso-2022-jp", "さくら銀行~東京タワー"),
    ] {
        let file = table(edge, encoding);
        cases(&[(&file, &label(charset), edge), (&gzip(&file), &label(charset), edge)]);
    }
    // Too little of this is ASCII to show that it is UTF-16.
    let edge = "上海交通大学附属中学~北京师范大学附属中学";
    let text = format!("from,to\n{}\n", edge.replace('~', ","));
    let file: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    cases(&[(file, &label("UTF-16BE"), edge)]);
}

#[test]
fn a_charset_that_differs_from_the_guess_wins_with_a_warning() {
    for (encoding, charset, edge) in
        [(ISO_8859_15, "iso-8859-15", "5€~cœur"), (WINDOWS_1252, "iso-8859-1", "Bø~Ærø")]
    {
        let expected = format!("{edge} !doubtful_charset");
        cases(&[(table(edge, encoding), &label(charset), &expected)]);
    }
    let czech = table("Antonín Dvořák~Bedřich", WINDOWS_1250);
    cases(&[(czech, &label("iso-8859-1"), "Antonín Dvoøák~Bedøich !doubtful_charset")]);
}

#[test]
fn a_charset_that_the_bytes_belie_is_passed_over() {
    for charset in ["ISO-8859-1", "us-ascii", "gbk", "utf-16", "iso-2022-jp", "binary", ""] {
        for edge in ["José~Zoë", "a~b"] {
            let file = table(edge, UTF_8);
            cases(&[(&file, &label(charset), edge), (&gzip(&file), &label(charset), edge)]);
        }
    }
    for (encoding, charset, edge) in [
        (WINDOWS_1252, "utf-8", "François Müller~Zoë"),
        (WINDOWS_1252, "shift_jis", "François Müller~Zoë"),
        (WINDOWS_1251, "ISO-8859-1", "Анна Каренина~Константин Левин"),
        (GBK, "ISO-8859-1", "上海交通大学~北京师范大学"),
    ] {
        cases(&[(table(edge, encoding), &label(charset), &format!("{edge} !guessed_encoding"))]);
    }
    let mixed = ["Zoë,a\n".as_bytes(), b"Ren\xe9,Jos\xe9\nM\xfcller,a\n"].concat();
    cases(&[(mixed, &label("iso-8859-1"), "bad_encoding@2")]);
}

#[test]
fn the_option_a_mark_and_a_declaration_come_first() {
    let marked: Vec<_> = "\u{feff}é ő".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let xml = "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='ő'/></graph></graphml>";
    for charset in ["utf-16be", "windows-1251", "klingon"] {
        let named = format!("{}&encoding=iso-8859-2", label(charset));
        cases(&[(&table("é~ő", ISO_8859_2), &named, "é~ő"), (&marked, &label(charset), "é~ő")]);
    }
    cases(&[(ISO_8859_2.encode(xml).0, &label("iso-8859-1"), "ő")]);
}

#[test]
fn an_unknown_charset_is_refused_only_where_it_would_decide() {
    refusal(b"caf\xe9 b", &label("klingon"), &["klingon", "Content-Type", "encoding=utf-8"]);
    cases(&[("café b", &label("utf_8_sig"), "b~café")]);
}
