//! Valid files, cut and mutated. Each is read or refused, and none causes a panic.

use fastrand::Rng;
use ganc::input::{Format, read};

use crate::archives::{bzip2, gzip, tar, zstd};
use crate::check::options;
use crate::writers::{LISTS, Sample, WRITERS};
use crate::zipped::{parts, zip};

const SPLINTERS: &[&[u8]] = &[
    b"\"",
    b"'",
    b"\\",
    b"\n",
    b"\r",
    b"\0",
    b",",
    b" ",
    b"\t",
    b"#",
    b"%",
    b"*",
    b"[",
    b"]",
    b"{",
    b"}",
    b"<",
    b">",
    b"&",
    b"-",
    b"0",
    b"99999999999999999999",
    b"4294967295",
    b"1e999",
    b"\xff",
    b"\xc3\xa9",
];

fn mutate(file: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = file.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = bytes.len().min(start + random.usize(..12));
        match random.u8(..5) {
            0 => bytes.truncate(start),
            1 => drop(bytes.drain(start..end)),
            2 => bytes.extend_from_within(start..end),
            3 => bytes[start..end].fill_with(|| random.u8(..)),
            _ => {
                drop(bytes.splice(
                    start..start,
                    SPLINTERS[random.usize(..SPLINTERS.len())].iter().copied(),
                ))
            }
        }
    }
    bytes
}

fn read_soundly(file: &[u8], random: &mut Rng) {
    let choices = [
        "",
        "",
        "bad_edges=skip",
        "weight=none",
        "header=true",
        "header=false",
        "source=2&target=1",
        "weight=3",
        "two_mode=true",
        "delimiter=bar",
    ];
    let mut options = options(&format!("nodes=10000&{}", choices[random.usize(..choices.len())]));
    options.format = Format::ALL.get(random.usize(..4 * Format::ALL.len())).copied();
    match read(file, &options) {
        Ok(loaded) => {
            assert!(loaded.graph.edges().all(|(.., weight)| weight > 0.0 && weight.is_finite()))
        }
        Err(error) => {
            assert!(error.io_error().is_none() && !error.to_string().contains('\n'), "{error}")
        }
    }
}

#[test]
fn text_formats() {
    let (sample, mut random) = (Sample::random(8, 1, true, 1), Rng::with_seed(1));
    for file in WRITERS.iter().chain(LISTS).map(|writer| (writer.write)(&sample)) {
        for _ in 0..600 {
            read_soundly(&mutate(file.as_bytes(), &mut random), &mut random);
        }
    }
}

#[test]
fn packed_files_and_workbooks() {
    let (table, mut random) = ("from,to,weight\na,b,2\nb,c,3\n", Rng::with_seed(2));
    for file in [gzip(table), zstd(table), bzip2(table), zip(&[("g", table)]), tar(&[("g", table)])]
    {
        for _ in 0..200 {
            read_soundly(&mutate(&file, &mut random), &mut random);
        }
    }
    for round in 0..400 {
        let mut parts: Vec<_> = parts(&[("Graph", table)])
            .into_iter()
            .map(|(name, text)| (name, text.into_bytes()))
            .collect();
        parts[round % 4].1 = mutate(&parts[round % 4].1, &mut random);
        read_soundly(&zip(&parts), &mut random);
    }
}

#[test]
fn tables_of_nodes() {
    let mut random = Rng::with_seed(3);
    for table in [
        "id;label;age;zip;note\na;Ann;2,5;01067;\"On leave\"\nb;;NA;01069;\n",
        r#"{"nodes": [{"id": "a", "age": 2.5}, {"id": "b", "data": {"team": "red", "on": true}}]}"#,
        "{\"id\": \"a\", \"age\": 2}\n{\"id\": \"b\", \"team\": null}\n",
    ] {
        for _ in 0..400 {
            let nodes = mutate(table.as_bytes(), &mut random);
            let members = [("edges.csv", b"from,to\na,b\n".to_vec()), ("nodes.csv", nodes)];
            read_soundly(&zip(&members), &mut random);
        }
    }
}

#[test]
fn a_format_that_shows_its_end_is_refused_without_it() {
    let sample = Sample::random(8, 1, true, 1);
    for writer in WRITERS.iter().filter(|writer| {
        ["gml", "graphml", "gexf", "dot", "json", "node-link"].contains(&writer.name)
    }) {
        let file = (writer.write)(&sample);
        for len in 12..file.trim_end().len() {
            assert!(
                read(&file.as_bytes()[..len], &options("bad_edges=skip")).is_err(),
                "{}",
                &file[..len]
            );
        }
    }
}
