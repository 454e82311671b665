//! Tiny files that declare what no writer would.

use super::{ENDS, parquet};
use crate::archives::gzip;
use crate::check::cases;
use crate::limits::outcome_in_64_mib;

const HUGE: i64 = i32::MAX as i64;
const PLAIN: i64 = 0;
const RLE: i64 = 3;
const GZIP: i64 = 2;

/// A value in Thrift's compact protocol: its type and its bytes.
#[derive(Clone)]
struct Thrift(u8, Vec<u8>);

fn varint(number: u64) -> Vec<u8> {
    match number {
        ..0x80 => vec![number as u8],
        _ => [vec![number as u8 | 0x80], varint(number >> 7)].concat(),
    }
}

fn int(number: i64) -> Thrift {
    Thrift(6, varint(2 * number as u64))
}

fn text(text: &str) -> Thrift {
    Thrift(8, [varint(text.len() as u64), text.into()].concat())
}

fn list(items: Vec<Thrift>) -> Thrift {
    let head = [vec![0xfc], varint(items.len() as u64)];
    Thrift(9, head.into_iter().chain(items.into_iter().map(|item| item.1)).flatten().collect())
}

fn fields<const N: usize>(fields: [(u8, Thrift); N]) -> Thrift {
    let field = |(id, Thrift(kind, bytes))| [vec![kind, 2 * id], bytes].concat();
    Thrift(12, fields.into_iter().flat_map(field).chain([0]).collect())
}

fn group(name: &str, children: i64) -> Thrift {
    fields([(4, text(name)), (5, int(children))])
}

fn strings(name: &str) -> Thrift {
    fields([(1, int(6)), (3, int(0)), (4, text(name))])
}

fn file(pages: &[u8], footer: Thrift) -> Vec<u8> {
    [b"PAR1", pages, &footer.1, &(footer.1.len() as u32).to_le_bytes(), b"PAR1"].concat()
}

/// Two columns of strings, which both have these `pages`.
fn table(rows: i64, codec: i64, pages: &[u8]) -> Vec<u8> {
    let chunk = fields([(3, fields([(4, int(codec)), (7, int(pages.len() as i64)), (9, int(4))]))]);
    let schema = list(vec![group("m", 2), strings("source"), strings("target")]);
    let groups = list(vec![fields([(1, list(vec![chunk; 2])), (3, int(rows))])]);
    file(pages, fields([(2, schema), (3, int(rows)), (4, groups)]))
}

/// A page of data, or with `kind` 2 a dictionary.
fn page(kind: u8, values: i64, encoding: i64, unpacked: i64, bytes: &[u8]) -> Vec<u8> {
    let details = fields([(1, int(values)), (2, int(encoding)), (3, int(RLE)), (4, int(RLE))]);
    let packed = int(bytes.len() as i64);
    let header =
        fields([(1, int(kind.into())), (2, int(unpacked)), (3, packed), (5 + kind, details)]);
    [&header.1, bytes].concat()
}

#[test]
fn a_page_cannot_declare_its_way_to_memory() {
    let a = b"\x01\0\0\0a";
    let lengths = |count| [varint(128), varint(4), varint(count), vec![0; 6]].concat();
    let delta = |encoding, bytes: Vec<u8>| page(0, 1, encoding, bytes.len() as i64, &bytes);
    for (file, expected) in [
        (table(1, 0, &page(0, 1, PLAIN, 5, a)), "a~a"),
        (table(1, GZIP, &page(0, 1, PLAIN, 5, &gzip(a))), "a~a"),
        (table(1, GZIP, &page(0, 1, PLAIN, HUGE, &gzip(a))), "out_of_memory"),
        (table(1, GZIP, &page(0, 1, PLAIN, 5, &gzip(vec![0; 1 << 20]))), "malformed_file"),
        (table(1, 0, &page(2, HUGE, PLAIN, 5, a)), "malformed_file"),
        (table(1, 0, &page(0, HUGE, PLAIN, 5, a)), "malformed_file"),
        (table(2, 0, &page(0, 1, PLAIN, 5, a)), "malformed_file"),
        (table(1 << 40, 0, &page(0, 1, PLAIN, 5, a)), "too_many_edges"),
        (table(1, 0, &delta(6, lengths(1 << 50))), "malformed_file"),
        (table(1, 0, &delta(7, [&lengths(1)[..5], &lengths(1 << 50)].concat())), "malformed_file"),
    ] {
        assert_eq!(outcome_in_64_mib(&file), expected);
    }
}

#[test]
fn nor_can_a_footer() {
    let with_schema = |schema: Vec<Vec<Thrift>>| {
        let footer = fields([(2, list(schema.concat())), (3, int(0))]);
        file(b"\x15", footer)
    };
    let long = "x".repeat(60_000);
    for (file, expected) in [
        (with_schema(vec![vec![group("g", 1); 100_000], vec![strings("a")]]), "nesting_too_deep"),
        (with_schema(vec![vec![group("m", HUGE), strings("a")]]), "malformed_file"),
        (
            with_schema(vec![vec![group("m", 1), group(&long, 9999)], vec![strings("a"); 9999]]),
            "field_too_long",
        ),
        (file(b"\x15", Thrift(12, vec![0x1c; 100_000])), "malformed_file"),
        (
            file(b"\x15", fields([(2, Thrift(9, [vec![0xfc], varint(1 << 60)].concat()))])),
            "malformed_file",
        ),
        (b"PAR1\x15\xff\xff\xff\xffPAR1".into(), "malformed_file"),
    ] {
        assert_eq!(outcome_in_64_mib(&file), expected);
    }
}

#[test]
fn values_count_as_the_text_that_they_stand_for() {
    let file = parquet(ENDS, &vec![format!("a,{}", "b".repeat(1000)); 1000]);
    assert!(file.len() < 10_000);
    cases(&[
        (&file, "unpacked_bytes=900000", "unpacked_too_large"),
        (&file, "edges=999", "too_many_edges"),
        (&file, "nodes=1", "too_many_nodes@2"),
    ]);
}
