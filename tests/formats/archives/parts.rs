//! Folders in which one table is cut into parts.

use flate2::{Compression, read::ZlibEncoder};
use ganc::input::{ReadOptions, read_labels};

use super::{drain, gzip, tar, xz, zip};
use crate::check::{all, cases, load, names, refusal};
use crate::limits::{outcome_in_64_mib, survives_damage};
use crate::parquet::{ENDS, parquet};

const GRAPH: &str = "a~b b~c c~d";

/// Spark's output in an archive.
fn folder(parts: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let mut members = Vec::new();
    for (number, part) in parts.iter().enumerate() {
        members.push((format!("out/part-{number:05}-c000"), part.as_ref()));
        members.push((format!("out/.part-{number:05}-c000.crc"), b"crc\0"));
    }
    let markers = ["_SUCCESS", "_metadata", "_committed_17", "_temporary/0/part-00009"];
    members.extend(markers.map(|name| (format!("out/{name}"), &b"x,y\n"[..])));
    zip(&members)
}

#[test]
fn all_parts_are_one_table() {
    let line = |u, v| format!("{{\"source\":\"{u}\",\"target\":\"{v}\"}}\n");
    all(
        GRAPH,
        &[
            folder(&["from,to\na,b\nb,c\n", "", "from,to\n", "\u{feff}from,to\r\nc,d"]),
            folder(&["", "from,to\na,b", "b,c\nc,d\n"]),
            folder(&["a,b\nb,c\n", "\n", "c,d\n"]),
            folder(&[gzip("from,to\na,b\n"), gzip(""), xz("from,to\nb,c\nc,d\n")]),
            folder(&[line("a", "b") + &line("b", "c"), line("c", "d")]),
            folder(&[
                parquet("required int32 other;", &[""; 0]),
                parquet(ENDS, &["a,b"]),
                Vec::new(),
                gzip(parquet(ENDS, &["b,c", "c,d"])),
            ]),
        ],
    );
    assert_eq!(load(folder(&["a b\n", "b c\n"]), "").report.member.unwrap(), "out/");
    all("empty_file", &[folder(&["", "\n"])]);
}

#[test]
fn parts_are_known_by_the_names_of_any_writer() {
    let (one, other) = (parquet(ENDS, &["a,b"]), parquet(ENDS, &["b,c", "c,d"]));
    for [first, second] in [
        ["part.0.parquet", "part.1.parquet"],
        ["x/part-r-00000", "x/part-r-00001"],
        ["x/0.part", "x/1.part"],
        ["x.parquet/data_0.parquet", "x.parquet/data_1.parquet"],
        ["x/day=Mon/7f3a-0.parquet", "x/day=Tue/7f3a-0.parquet"],
    ] {
        all(GRAPH, &[tar(&[(first, &one), (second, &other)])]);
    }
    let deflated = |text: &str| drain(ZlibEncoder::new(text.as_bytes(), Compression::fast()));
    all(
        GRAPH,
        &[zip(&[
            ("part-0.deflate", deflated("a,b\n")),
            ("part-1.deflate", deflated("b,c\nc,d\n")),
        ])],
    );
    all("ambiguous_file", &[zip(&[("x/0.parquet", &one), ("x/1.parquet", &other)])]);
}

#[test]
fn hadoop_s_frames_are_known_by_their_extension() {
    let snappy = |text: &[u8]| snap::raw::Encoder::new().compress_vec(text).unwrap();
    for (name, pack) in
        [("part-0.snappy", snappy as fn(&[u8]) -> _), ("part-0.lz4", lz4_flex::compress)]
    {
        let frame = |blocks: &[&str]| {
            let mut frame = (blocks.concat().len() as u32).to_be_bytes().to_vec();
            for block in blocks.iter().map(|block| pack(block.as_bytes())) {
                frame.extend((block.len() as u32).to_be_bytes().into_iter().chain(block));
            }
            frame
        };
        let part = [frame(&["a,b\nb", ",c\n"]), frame(&["c,d\n"]), frame(&[])].concat();
        all(GRAPH, &[zip(&[(name, &part)])]);
        all("corrupt_archive", &[zip(&[(name, &part[..15])])]);
        let huge = [frame(&["a,b\n"]), vec![3, 255, 255, 255]].concat();
        assert_eq!(outcome_in_64_mib(&zip(&[(name, huge)])), "out_of_memory");
        survives_damage(&part, 100, |damaged| zip(&[(name, damaged)]));
    }
}

#[test]
fn an_edge_that_opens_several_parts_is_no_header() {
    cases(&[
        (folder(&["a,b\nb,c\n", "a,b\nc,a\n"]), "", "a~b:2 a~c b~c !merged_duplicates"),
        (folder(&["1,2\n", "1,2\n"]), "", "1~2:2 !merged_duplicates"),
        (folder(&["0,1\n5,6\n", "0,1\n6,7\n7,8\n"]), "header=true", "5~6 6~7 7~8"),
        (folder(&["x,y\na,b\n", "x,y\nb,c\n"]), "header=false", "a~b b~c x~y:2 !merged_duplicates"),
    ]);
}

#[test]
fn parts_that_differ_are_refused_by_name() {
    let swapped = "optional binary target (STRING); optional binary source (STRING);";
    for parts in [
        [b"from,to,weight\na,b,1\n".to_vec(), "to,weight,from\nb,1,c\n".into()],
        ["from,to\na,b\n".into(), "name,town\nAnn,Ayr\n".into()],
        [parquet(ENDS, &["a,b"]), parquet(swapped, &["b,c"])],
    ] {
        refusal(folder(&parts), "bad_edges=skip", &["different columns", "part-00001"]);
    }
    let (text, binary) = (b"a,b\n".to_vec(), parquet(ENDS, &["a,b"]));
    refusal(folder(&[&text, &binary]), "", &["different formats", "part-00001"]);
    refusal(folder(&[&binary, &text]), "", &["different formats", "part-00001"]);
    refusal(folder(&["a,b\n", "{\"from\":\"b\",\"to\":\"c\"}\n"]), "", &["different formats"]);
    let log = |version| (format!("_delta_log/{version:020}.json"), &text);
    refusal(zip(&[("part-0".into(), &binary), log(0), log(1)]), "", &["Delta"]);
    all("a~b", &[zip(&[("part-0".into(), &binary), log(0)])]);
}

#[test]
fn an_error_names_its_part() {
    let text = folder(&["from,to,weight\na,b,1\n", "\nfrom,to,weight\nb,c,1\nc,d,-1\n"]);
    refusal(text, "", &["negative", "line 4 of \"part-00001-c000\""]);
    let weighted = |rows| parquet(&format!("{ENDS} required double weight;"), rows);
    let (good, bad) = (weighted(&["a,b,1", "b,c,1"]), weighted(&["c,d,1", "d,,1"]));
    refusal(folder(&[&good, &bad, &good]), "", &["no target", "line 3 of \"part-00001-c000\""]);
    refusal(folder(&[&good[..], &good[..40]]), "", &["footer", "part-00001"]);
    refusal(folder(&[&gzip("a,b\n")[..], &gzip("b,c\n")[..15]]), "", &["gzip", "part-00001"]);
}

#[test]
fn the_names_of_folders_are_columns() {
    let targets = |rows: &[&str]| parquet("required binary target;", rows);
    let by_source =
        [("t/source=a%2F1/part-0", targets(&["b", "c"])), ("t/source=b/part-0", targets(&["c"]))];
    all("a/1~b a/1~c b~c", &[zip(&by_source)]);
    all("a/1~b a/1~c", &[zip(&by_source[..1])]);
    let texts = |key| {
        zip(&[
            (format!("{key}=2/part-0"), "from,to\na,b\n"),
            (format!("{key}=3/part-0"), "from,to\nb,c\n"),
        ])
    };
    cases(&[
        (texts("day"), "", "a~b b~c !unread_columns"),
        (texts("weight"), "", "unsupported_format"),
        (texts("weight"), "weight=none", "a~b b~c !unread_columns"),
        (zip(&[("source=a/part-0", "target,n\nb,1\n")]), "", "unsupported_format"),
    ]);
}

#[test]
fn a_folder_is_chosen_like_a_file() {
    let nodes = |rows: &[&str]| parquet("required binary id; required binary name;", rows);
    let frames = zip(&[
        ("g/edges/part-0", parquet(ENDS, &["a,b"])),
        ("g/edges/part-1", parquet(ENDS, &["b,c"])),
        ("g/vertices/part-0", nodes(&["a,Ann", "b,Bob"])),
        ("g/vertices/part-1", nodes(&["c,Cy", "d,Dan"])),
    ]);
    assert_eq!(names(&frames), ["Ann", "Bob", "Cy", "Dan"]);
    cases(&[
        (&frames, "", "a~b b~c d"),
        (&frames, "member=edges", "a~b b~c"),
        (&frames, "member=g/edges/", "a~b b~c"),
        (&frames, "member=g/edges/part-1", "b~c"),
    ]);
    let bare = [("edges", "a b\n"), ("nodes/part-0", "id\na\n"), ("nodes/part-1", "id\nb\nc\n")];
    all("a~b c", &[zip(&bare)]);
    let two = zip(&[("x/part-0", "a b\n"), ("x/part-1", "b c\n"), ("y/part-0", "c d\n")]);
    refusal(two, "", &["\"x/\", \"y/\"", "member="]);
}

#[test]
fn labels_may_come_in_parts() {
    let (graph, file) = (load("a b\n", "").graph, folder(&["node,k2\na,1\n", "node,k2\nb,0\n"]));
    let labels = read_labels(&file[..], &graph, &ReadOptions::default()).unwrap();
    assert_eq!([0, 1].map(|node| labels.get(node)), [Some("1"), Some("0")]);
}

#[test]
fn the_limit_holds_for_the_sum_of_the_parts() {
    let text = "a b\n".repeat(1000);
    for part in [gzip(&text), parquet(ENDS, &["a,b"; 1000]), text.into()] {
        let file = folder(&[&part; 3]);
        cases(&[
            (&file, "unpacked_bytes=12000", "a~b:3000 !merged_duplicates"),
            (&file, "unpacked_bytes=11999", "unpacked_too_large"),
        ]);
    }
}

#[test]
fn a_table_with_replaced_parts_is_refused() {
    let [old, new] = [["a,b"], ["b,c"]].map(|rows| parquet(ENDS, &rows));
    let version = |files: u8, deletes: u8| {
        let summary =
            format!(r#"{{"total-data-files": "{files}", "total-delete-files": "{deletes}"}}"#);
        format!(r#"{{"current-snapshot-id": 7, "snapshots": [{{"snapshot-id": 3}}, {{"snapshot-id": 7, "summary": {summary}}}]}}"#).into_bytes()
    };
    let iceberg = |last: Vec<u8>| {
        zip(&[
            ("t/data/00000-0-a.parquet", &old),
            ("t/data/00000-0-b.parquet", &new),
            ("t/metadata/v10.metadata.json", &last),
            ("t/metadata/v9.metadata.json", &version(2, 0)),
            ("t/metadata/snap-7.avro", &b"Obj".to_vec()),
        ])
    };
    all("a~b b~c", &[iceberg(version(2, 0))]);
    for last in [version(1, 0), version(2, 1), b"{".to_vec()] {
        refusal(iceberg(last), "", &["Iceberg"]);
    }
    let hudi = [
        ("t/y=1/f_1.parquet", &old),
        ("t/y=1/f_2.parquet", &new),
        ("t/.hoodie/1.commit", &vec![]),
        ("t/.hoodie/2.commit", &vec![]),
    ];
    refusal(zip(&hudi), "", &["Hudi"]);
}
