//! Compression and archives.

mod parts;

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};
use ganc::input::{ErrorKind, ReadOptions, read};
use lzma_rust2::{XzOptions, XzWriter};

use crate::check::{all, cases, load, names, refusal};
use crate::limits::{outcome_in_64_mib, survives_damage};
use crate::parquet::{ENDS, parquet};
use crate::zipped::zip;

const EDGES: &str = "from,to\na,b\nb,c\n";
const GRAPH: &str = "a~b b~c";

fn drain(mut source: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).unwrap();
    bytes
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    drain(GzEncoder::new(bytes.as_ref(), Compression::fast()))
}

pub fn zstd(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    zstd::encode_all(bytes.as_ref(), 1).unwrap()
}

pub fn bzip2(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    drain(bzip2::read::BzEncoder::new(bytes.as_ref(), bzip2::Compression::fast()))
}

pub fn xz(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = XzWriter::new(Vec::new(), XzOptions::with_preset(0)).unwrap();
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

pub fn tar(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.as_ref().len() as u64);
        archive.append_data(&mut header, name, bytes.as_ref()).unwrap();
    }
    archive.into_inner().unwrap()
}

#[test]
fn every_packing_is_recognised_by_content() {
    let (front, back) = EDGES.split_at(10);
    for pack in [gzip as fn(&'static str) -> Vec<u8>, zstd, bzip2, xz] {
        all(
            GRAPH,
            &[
                pack(EDGES),
                [pack(front), pack(back)].concat(),
                gzip(pack(EDGES)),
                zip(&[("g", pack(EDGES))]),
            ],
        );
    }
    let report = load(gzip(tar(&[(&"long/".repeat(30).replace('/', "_"), EDGES)])), "").report;
    assert_eq!(
        (report.compression.unwrap(), report.member.unwrap().len()),
        ("gzip+tar".into(), 150)
    );
}

#[test]
fn content_encoding_is_checked() {
    let (bytes, fast) = (EDGES.as_bytes(), Compression::fast());
    cases(&[
        (gzip(EDGES), "content_encoding=GZIP", GRAPH),
        (drain(ZlibEncoder::new(bytes, fast)), "content_encoding=deflate", GRAPH),
        (drain(DeflateEncoder::new(bytes, fast)), "content_encoding=deflate", GRAPH),
        (bytes.into(), "content_encoding=br", "unsupported_content_encoding"),
    ]);
}

#[test]
fn the_graph_is_picked_from_among_other_files() {
    let gml = "graph [ node [ id 1 ] ]";
    let two = zip(&[("a/one.csv", EDGES), ("a/two.csv", "from,to\nx,y\n")]);
    refusal(&two, "", &["a/one.csv", "a/two.csv", "member="]);
    cases(&[
        (
            zip(&[
                ("__MACOSX/._g.csv", "\0"),
                (".DS_Store", "\0"),
                ("README.txt", "Read me"),
                ("g.csv", EDGES),
            ]),
            "",
            GRAPH,
        ),
        (zip(&[("club.txt", "A club of\nsome people"), ("club.gml", gml)]), "", "1 !unused_files"),
        (
            bzip2(tar(&[("x/meta.x", "name: X\n"), ("x/out.x", "% sym\n1 2\n")])),
            "",
            "1~2 !unused_files",
        ),
        (two.clone(), "member=two.csv", "x~y"),
        (two, "member=three.csv", "not_in_file"),
        (EDGES.into(), "member=g.csv", "not_in_file"),
        (zip(&[("README", "Read me")]), "", "unsupported_format"),
    ]);
}

#[test]
fn a_table_of_nodes_gives_names_and_isolated_nodes() {
    for nodes in ["Id,Label\nb,Bob\na,Ann\nc,\nd,Dan\n", "# index, name\nb,Bob\na,Ann\nc,\nd,Dan\n"]
    {
        let file = zip(&[("nodes.csv", nodes), ("edges.csv", EDGES)]);
        all("a~b b~c d", &[&file]);
        assert_eq!(names(&file), ["Ann", "Bob", "c", "Dan"]);
    }
    all(
        "a~b b~c !unread_attributes",
        &[zip(&[("nodes.csv", "Id,Label\n1,Ann\n"), ("edges.csv", EDGES)])],
    );
}

#[test]
fn members_are_unpacked_to_be_chosen_and_to_give_nodes() {
    let (nodes, other) = ("id,label\na,Ann\nb,\nc,\nd,Dan\n", gzip("year,sales\n1,2\n"));
    let columns = "required binary id; optional binary label;";
    for edges in [gzip(EDGES), parquet(ENDS, &["a,b", "b,c"])] {
        for nodes in [xz(nodes), parquet(columns, &["a,Ann", "b,", "c,", "d,Dan"])] {
            let file = zip(&[("nodes", &nodes), ("x", &edges)]);
            all("a~b b~c d", &[&file]);
            assert_eq!(names(&file), ["Ann", "b", "c", "Dan"]);
            let (mut with, without) = (load(&file, "").report, load(&file, "member=x").report);
            assert_eq!((with.unmatched_rows.take(), with), (Some(0), without));
        }
        all("a~b b~c !unused_files", &[zip(&[("x", &edges), ("y", &other)])]);
    }
    all("a~b b~c !unused_files", &[zip(&[("x", EDGES.into()), ("y", gzip("from,to\nx,y\n"))])]);
}

#[test]
fn the_dictionary_of_xz_is_limited_and_charged_in_every_stream() {
    // The header of the first block has the dictionary's size in its fifth byte, then a checksum.
    let with_dictionary = |log: u8| {
        let mut file = xz("c,d\n");
        file[16] = 2 * (log - 12);
        let mut crc = flate2::Crc::new();
        crc.update(&file[12..20]);
        file[20..24].copy_from_slice(&crc.sum().to_le_bytes());
        [xz(EDGES), file].concat()
    };
    assert_eq!(
        [24, 27, 31].map(|log| outcome_in_64_mib(&with_dictionary(log))),
        ["a~b b~c c~d", "out_of_memory", "unsupported_format"]
    );
    survives_damage(&with_dictionary(20), 1000, |damaged| damaged);
}

#[test]
fn no_part_of_a_packed_file_passes_for_the_whole() {
    for whole in [
        gzip(EDGES),
        zstd(EDGES),
        bzip2(EDGES),
        xz(EDGES),
        xz(tar(&[("g.csv", EDGES)])),
        zip(&[("g.csv", EDGES)]),
        gzip(tar(&[("g.csv", EDGES)])),
    ] {
        all("corrupt_archive", &(6..whole.len()).map(|len| &whole[..len]).collect::<Vec<_>>());
    }
    all("corrupt_archive", &[&tar(&[("g.csv", EDGES)])[..520]]);
    let mut flipped = gzip(EDGES);
    *flipped.iter_mut().nth_back(5).unwrap() ^= 1;
    all("corrupt_archive", &[flipped]);
}

#[test]
fn a_failing_source_is_not_blamed_on_the_file() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    let text: String = (0..2000).map(|u| format!("{u} {}\n", u * 7919 % 2003)).collect();
    for start in [
        gzip(&text),
        zstd(&text),
        bzip2(&text),
        xz(&text),
        zip(&[("g", &text)]),
        text.clone().into(),
    ] {
        let error =
            read(start[..start.len() - 9].chain(Broken), &ReadOptions::default()).unwrap_err();
        assert_eq!(
            (error.kind(), error.io_error().map(io::Error::kind)),
            (ErrorKind::Io, Some(io::ErrorKind::ConnectionReset))
        );
    }
}
