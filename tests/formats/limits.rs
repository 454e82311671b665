//! The limits, and the memory hook.

use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use ganc::input::{ErrorKind, MemoryHook, ReadOptions, read};

use crate::archives::{gzip, xz, zstd};
use crate::check::{all, cases, options, outcome};
use crate::writers::{Sample, WRITERS};
use crate::zipped::{workbook, zip};

fn options_in_64_mib(query: &str) -> ReadOptions {
    let mut options = options(query);
    options.memory = Some(MemoryHook::new(|bytes| bytes < 64 << 20));
    options
}

pub fn outcome_in_64_mib(file: &[u8]) -> String {
    outcome(&read(file, &options_in_64_mib("")))
}

/// Overwrites bytes of a binary file, which keeps its offsets valid, and reads what `wrap` makes of it.
pub fn survives_damage(file: &[u8], rounds: usize, wrap: impl Fn(Vec<u8>) -> Vec<u8>) {
    survives_damage_as(file, rounds, &["", "bad_edges=skip", "weight=none"], wrap);
}

/// [`survives_damage`], each time under one of `queries`.
pub fn survives_damage_as(
    file: &[u8],
    rounds: usize,
    queries: &[&str],
    wrap: impl Fn(Vec<u8>) -> Vec<u8>,
) {
    let mut random = Rng::with_seed(file.len() as u64);
    for _ in 0..rounds {
        let mut damaged = file.to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..file.len());
            match random.u8(..4) {
                0 => damaged[at] = random.u8(..),
                1 => damaged[at] ^= 1 << random.u8(..8),
                2 => damaged[at] = random.u8(b'0'..=b'9'),
                _ => damaged[at..].iter_mut().take(random.usize(1..9)).for_each(|it| *it = 0xff),
            }
        }
        let query = queries[random.usize(..queries.len())];
        match read(&wrap(damaged)[..], &options_in_64_mib(query)) {
            Ok(loaded) => {
                assert!(loaded.graph.edges().all(|(.., weight)| weight > 0.0 && weight.is_finite()))
            }
            Err(error) => {
                assert!(error.io_error().is_none() && !error.to_string().contains('\n'), "{error}")
            }
        }
    }
}

#[test]
fn a_tiny_file_cannot_declare_its_way_past_a_limit() {
    let mtx = |sizes| format!("%%MatrixMarket matrix coordinate pattern general\n{sizes}\n");
    all(
        "too_many_nodes@1",
        &["*Vertices 4000000000\n", "*Vertices 99999999999999999999999\n", "4000000000 1\n2\n1\n"],
    );
    all("too_many_nodes@2", &[mtx("4000000000 4000000000 1"), mtx("40000000 30000000 1")]);
    all("too_many_edges@2", &[mtx("9 9 4000000000")]);
    let nodes: String = (0..20_000).map(|node| format!("{node} ")).collect();
    all("too_many_edges@1", &[format!("graph {{ {{{nodes}}} -- {{{nodes}}} }}")]);
}

#[test]
fn every_format_keeps_to_the_counts() {
    let ring = Sample { nodes: 12, edges: (0..12).map(|u| (u, (u + 1) % 12, 2.0)).collect() };
    for writer in WRITERS {
        let file = (writer.write)(&ring);
        let code = |query| read(file.as_bytes(), &options(query)).err().map(|error| error.code());
        let codes = ["nodes=11", "edges=11", "nodes=12&edges=24"].map(code);
        assert_eq!(
            codes,
            [Some("too_many_nodes"), Some("too_many_edges"), None],
            "{}",
            writer.name
        );
    }
}

#[test]
fn sizes_count_before_and_after_unpacking() {
    let text = "a b\n".repeat(1000);
    let whole = "a~b:1000 !merged_duplicates";
    cases(&[(&text, "body_bytes=4000", whole), (&text, "body_bytes=3999", "body_too_large")]);
    for packed in [
        gzip(&text),
        zstd(&text),
        xz(&text),
        zip(&[("g", &text)]),
        workbook(&[("g", &text.replace(' ', ","))]),
    ] {
        cases(&[
            (&packed, "unpacked_bytes=3999", "unpacked_too_large"),
            (&packed, "body_bytes=9", "body_too_large"),
        ]);
    }
    all("unsupported_format", &[(0..10).fold(text.into_bytes(), |inner, _| gzip(inner))]);
}

#[test]
fn an_endless_field_or_nesting_is_refused() {
    for (start, filler, code) in [
        ("", b'x', "field_too_long"),
        ("a b\nc ", b'x', "field_too_long"),
        ("from,to\na,\"", b'\n', "field_too_long"),
        ("graph [ node [ label \"", b'x', "field_too_long"),
        ("graph { \"", b'\\', "field_too_long"),
        ("graph { ", b'<', "field_too_long"),
        ("<graphml><graph><node id='", b'x', "field_too_long"),
        ("<graphml><graph><node id='a'><data key='label'>", b'x', "field_too_long"),
        ("[[", b'1', "field_too_long"),
        ("", b'[', "nesting_too_deep"),
        ("graph ", b'{', "nesting_too_deep"),
    ] {
        let error =
            read(start.as_bytes().chain(io::repeat(filler)), &ReadOptions::default()).unwrap_err();
        assert_eq!((error.kind(), error.code()), (ErrorKind::TooLarge, code), "{start}");
    }
    let deep = |start: &str, level: &str| format!("{start}{}", level.repeat(200));
    all(
        "nesting_too_deep@1",
        &[
            deep("graph [", "a ["),
            deep("<graphml>", "<graph><node id='a'>"),
            deep("<gexf><graph>", "<nodes>"),
            deep("", "{\"data\":"),
        ],
    );
}

#[test]
fn an_id_may_fill_a_field_and_an_unused_attribute_may_exceed_it() {
    let (full, over) = ("x".repeat(65_536), "x".repeat(65_537));
    let files = |id: &str| {
        [format!("a {id}\n"), format!("[[\"a\", \"{id}\"]]"), format!("graph {{ a -- {id} }}")]
    };
    all(&format!("a~{full}"), &files(&full));
    all("field_too_long@1", &files(&over));
    let picture = "x".repeat(5 << 20);
    all("a", &[format!("<graphml><data>{picture}</data><graph><node id='a'/></graph></graphml>")]);
    let node = format!(r#"{{"nodes": [{{"id": "a", "image": "{picture}"}}], "edges": []}}"#);
    all("a !unread_attributes", &[node]);
}

#[test]
fn the_hook_hears_rising_estimates_and_can_refuse() {
    let file: String = (0..100_000).map(|u| format!("{u} {}\n", u + 1)).collect();
    let asked = Arc::new(Mutex::new(Vec::new()));
    let (mut options, log) = (ReadOptions::default(), Arc::clone(&asked));
    options.memory = Some(MemoryHook::new(move |bytes| {
        log.lock().unwrap().push(bytes);
        bytes < 100 << 20
    }));
    assert_eq!(read(file.as_bytes(), &options).unwrap().graph.edge_count(), 100_000);
    let estimates = asked.lock().unwrap().clone();
    assert!(
        estimates.is_sorted()
            && estimates.len() < 50
            && estimates[estimates.len() - 1] > 100_000 * 50,
        "{estimates:?}"
    );
    assert_eq!(outcome(&read(&b"*Vertices 40000000\n"[..], &options)), "out_of_memory");
}

#[test]
fn a_few_pairs_repeated_without_end_take_little_memory() {
    let file = "1 2 0.5\n3 1 0\n2 1 1\n".repeat(1_200_000);
    let mut options = ReadOptions::default();
    options.memory = Some(MemoryHook::new(|bytes| bytes < 50 << 20));
    let loaded = read(file.as_bytes(), &options);
    assert_eq!(outcome(&loaded), "1~2:1800000 3 !merged_duplicates");
    assert!(loaded.unwrap().warnings[0].message.contains(" 2399999 "));
    options.limits.edges = 3_000_000;
    assert_eq!(outcome(&read(file.as_bytes(), &options)), "too_many_edges@3000001");
}

#[test]
fn an_archive_of_very_many_files_is_refused_unopened() {
    all("unsupported_format", &[[&b"PK\x03\x04"[..], &b"PK\x01\x02".repeat(20_000)].concat()]);
}
