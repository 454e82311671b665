//! Labels for the nodes of a graph.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ganc::input::{MemoryHook, ReadError, ReadOptions, read_labels};
use ganc::{Duplicates, Graph, GraphBuilder};

/// The labels of the nodes `ids`, with a dash for none.
fn read(ids: &[&str], file: impl AsRef<[u8]>, options: &ReadOptions) -> Result<String, ReadError> {
    let mut builder = GraphBuilder::new();
    ids.iter().for_each(|id| _ = builder.add_node(id));
    let labels = read_labels(file.as_ref(), &builder.build(Duplicates::Sum).unwrap(), options)?;
    let text = |node| labels.get(node).unwrap_or("-");
    Ok((0..ids.len() as u32).map(text).collect::<Vec<_>>().join(" "))
}

const NUMBERS: &[&str] = &["0", "1", "2", "3"];

#[test]
fn the_columns_and_the_header_follow_from_the_graph() {
    for file in [
        "0 1\n1 1\n2 0\n",
        "node,k2\n0,1\n1,1\n2,0\n3,\n",
        "node,name,k2\r\n2,Cy,0\r\n1,Bo,1\r\n0,Al,1",
        "\u{feff}cluster;node\n1;0\n1;1\n0;2\nNA;3\n",
        "node,k2\n0,1\n1,1\n  \n2,0\n3,n/a\n",
        "0,1\n1,1\n2,0\n3,#REF!\n",
        "1\t0\n1\t1\n0\t2\n",
        ",0\n0,1.0\n1,1.0\n2,0.0\n3,\n",
        ",vertex,group\n0,2,0\n1,0,1\n2,1,1\n",
        "Id,Label,modularity_class\n0,Al,1\n1,Bo,1\n2,Cy,0\n",
        "# made yesterday\n#node cluster\n0 1\n1 1\n1 1\n2 0\n9 0\n",
        "Yesterday\nwer,wo\n0,1\n1,1\n2,0\n",
        r#"{"k": 2, "clusters": [{"id": 0}], "labels": [0, 1, 1, null], "nodes": ["2", "1", 0, "3"]}"#,
        r#"{"partitions": [{"k": 2, "nodes": ["0", "1", "2"], "labels": [1, 1, 0]}], "flows": []}"#,
        r#"{"0": 1, "1": "1", "2": 0, "gone": 5}"#,
    ] {
        assert_eq!(read(NUMBERS, file, &ReadOptions::default()).unwrap(), "1 1 0 -", "{file:?}");
    }
}

#[test]
fn a_node_may_be_called_like_a_heading_or_a_comment() {
    let (ids, options) = (["node", "#rust", "b"], ReadOptions::default());
    assert_eq!(read(&ids, "node,k2\nnode,0\n#rust,1\n", &options).unwrap(), "0 1 -");
    assert_eq!(read(&ids, "node red\n#rust blue\nb red\n", &options).unwrap(), "red blue red");
}

#[test]
fn the_labels_of_a_larger_graph_are_not_taken_for_nodes() {
    for header in ["", "node,k4\n"] {
        let others: String = (0..20).map(|at| format!("{},{}\n", 100 + at, at % 4)).collect();
        let found = read(NUMBERS, format!("{header}{others}2,3\n"), &ReadOptions::default());
        assert_eq!(found.unwrap(), "- - 3 -");
    }
}

#[test]
fn it_is_unpacked_and_decoded_like_a_graph() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let units = "\u{feff}Zoë\tà\nBo\tb\n".encode_utf16().flat_map(u16::to_le_bytes);
    packed.write_all(&units.collect::<Vec<_>>()).unwrap();
    let found = read(&["Bo", "Zoë"], packed.finish().unwrap(), &ReadOptions::default());
    assert_eq!(found.unwrap(), "b à");
}

#[test]
fn one_of_several_partitions_must_be_chosen() {
    let partition = |k| format!(r#"{{"k": {k}, "nodes": ["0", "1"], "labels": [0, {}]}}"#, k - 1);
    let json = format!(r#"{{"partitions": [{}, {}]}}"#, partition(2), partition(4));
    for file in ["node,k2,k4\n0,0,0\n1,1,3\n", &json] {
        let mut options = ReadOptions::default();
        let refusal = read(NUMBERS, file, &options).unwrap_err();
        assert_eq!(
            (refusal.code(), &*refusal.remedies()[0].parameter),
            ("ambiguous_file", "label")
        );
        options.label = Some("k4".into());
        assert_eq!(read(NUMBERS, file, &options).unwrap(), "0 3 - -");
        options.label = Some("k5".into());
        assert!(read(NUMBERS, file, &options).unwrap_err().to_string().contains("\"k5\""));
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    let mut options = ReadOptions::default();
    options.limits.nodes = 5;
    for (file, code, line) in [
        ("node,k2\n0,0\n1,1\n\n0,1\n", "conflicting_labels", Some(5)),
        ("0 a\n1 a\n2 b\n1 b\n", "conflicting_labels", Some(4)),
        ("{\"nodes\": [\"1\",\n\"1\"],\n\"labels\": [0, 1]}", "conflicting_labels", Some(2)),
        (r#"{"nodes": ["0"], "labels": [0, 1]}"#, "malformed_file", None),
        (r#"{"k": 2, "clusters": []}"#, "malformed_file", None),
        ("node,k2\n\"0,1\n", "truncated_file", Some(2)),
        ("x 1\ny 1\n", "no_labels", None),
        ("0\n1\n1\n", "no_labels", None),
        ("", "no_labels", None),
        (&"0 a\n".repeat(6), "too_many_nodes", Some(6)),
    ] {
        let refusal = read(NUMBERS, file, &options).unwrap_err();
        assert_eq!((refusal.code(), refusal.line()), (code, line), "{file:?}: {refusal}");
    }
}

#[test]
fn of_several_partitions_only_one_at_a_time_takes_memory() {
    let nodes: Vec<u32> = (0..50_000).collect();
    let graph = Graph::from_edges(nodes.len(), [], Duplicates::Sum).unwrap();
    let claimed_for = |ks: std::ops::Range<u32>| {
        let labels = |k| nodes.iter().map(|node| node % k).collect::<Vec<_>>();
        let each = ks.map(|k| format!(r#"{{"k":{k},"nodes":{nodes:?},"labels":{:?}}}"#, labels(k)));
        let file = format!(r#"{{"partitions":[{}]}}"#, each.collect::<Vec<_>>().join(","));
        let (most, mut options) = (Arc::new(AtomicUsize::new(0)), ReadOptions::default());
        let noted = most.clone();
        options.label = Some("k7".into());
        options.memory = Some(MemoryHook::new(move |bytes| {
            noted.fetch_max(bytes, Relaxed);
            true
        }));
        let read = read_labels(file.as_bytes(), &graph, &options).unwrap();
        assert_eq!(read.get(13), Some("6"));
        most.load(Relaxed)
    };
    let (one, twelve) = (claimed_for(7..8), claimed_for(2..14));
    assert!(twelve < one + one / 4, "{twelve} against {one}");
}
