//! Labels for the nodes of a graph.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ganc::input::{Match, MemoryHook, ReadError, ReadOptions, read_labels, read_levels};
use ganc::{Duplicates, Graph, GraphBuilder, Labels};
use serde_json::json;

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

/// A graph of nodes that are written `id=name`, or `id`.
fn named(nodes: &str) -> Graph {
    let node = |node: &str| match node.split_once('=') {
        Some((id, name)) => json!({"id": id, "label": name}),
        None => json!({"id": node}),
    };
    let file = json!({"nodes": nodes.split(' ').map(node).collect::<Vec<_>>(), "edges": []});
    ganc::input::read(file.to_string().as_bytes(), &ReadOptions::default()).unwrap().graph
}

fn spelled(graph: &Graph, labels: &Labels) -> String {
    let text = |node| labels.get(node).unwrap_or("-");
    (0..graph.node_count() as u32).map(text).collect::<Vec<_>>().join(" ")
}

fn matched(nodes: &str, file: &str, by: Option<Match>) -> Result<String, ReadError> {
    let (graph, mut options) = (named(nodes), ReadOptions::default());
    options.r#match = by;
    read_labels(file.as_bytes(), &graph, &options).map(|labels| spelled(&graph, &labels))
}

#[track_caller]
fn remedies_of_mismatch(nodes: &str, file: &str) -> Vec<String> {
    let refusal = matched(nodes, file, None).unwrap_err();
    assert_eq!(refusal.code(), "mismatched_names", "{refusal}");
    refusal.remedies().into_iter().filter_map(|remedy| remedy.value).collect()
}

#[test]
fn names_that_belong_to_other_ids_are_refused_and_each_remedy_works() {
    let graphml = r#"<graphml><key id="d1" for="node" attr.name="k3"/><key id="d0" attr.name="label"/><graph>
        <node id="0"><data key="d0">Al</data><data key="d1">x</data></node>
        <node id="1"><data key="d1">y</data><data key="d0">Bo</data></node>
        <node id="2"><data key="d0">=Cy</data><data key="d1">z</data></node></graph></graphml>"#;
    for file in [
        "node,name,k3\n0,Al,x\n1,Bo,y\n2,\"'=Cy\",z\n",
        "Id,Label,modularity_class\n0,Al,x\n1,Bo,y\n2,=Cy,z\n",
        r#"{"names": ["Al", "Bo", "=Cy"], "labels": ["x", "y", "z"], "nodes": [0, 1, 2]}"#,
        graphml,
    ] {
        assert_eq!(matched("0=Al 1=Bo 2==Cy", file, None).unwrap(), "x y z", "{file}");
        let renumbered = "0=Al 1==Cy 2=Bo";
        assert_eq!(remedies_of_mismatch(renumbered, file), ["name", "id"]);
        assert_eq!(matched(renumbered, file, Some(Match::Name)).unwrap(), "x z y", "{file}");
        assert_eq!(matched(renumbered, file, Some(Match::Id)).unwrap(), "x y z", "{file}");
        assert_eq!(matched("0=Al 1=Bob 2==Cy", file, None).unwrap(), "x y z", "{file}");
        assert_eq!(matched("Bo Al", file, Some(Match::Name)).unwrap(), "y x", "{file}");
    }
}

#[test]
fn ids_stand_for_the_names_that_the_file_or_the_graph_lacks() {
    for (nodes, file) in [
        ("0=2 1=0 2=1", "node,k3\n0,y\n1,z\n2,x\n"),
        ("0=1 1=2 2=3", r#"{"1": "x", "2": "y", "3": "z"}"#),
        ("0=Al 1=Bo 2=Cy", "who,team\nCy,z\nAl,x\nBo,y\n"),
        ("0=Al 1=Bo 2=Cy", "name,team\nCy,z\nAl,x\nBo,y\n"),
        ("Al Bo", r#"{"nodes": [0, 1], "names": ["Bo", "Al"], "labels": ["y", "x"]}"#),
        ("0 1 2", "node,name,k3\n0,2,z\n1,0,x\n2,1,y\n"),
    ] {
        assert_eq!(remedies_of_mismatch(nodes, file), ["name", "id"], "{file}");
        let found = matched(nodes, file, Some(Match::Name)).unwrap();
        assert!(["x y z", "x y"].contains(&&*found), "{file}: {found}");
    }
}

#[test]
fn chance_and_classes_are_no_sign_of_other_ids() {
    let years = "0=Al 1=2 2=1 3=Bo 4=Cy 5=Di";
    let file = "node,k2\n0,x\n1,x\n2,x\n3,y\n4,y\n5,y\n";
    assert_eq!(matched(years, file, None).unwrap(), "x x x y y y");
    let classes = "node,label,cluster\n0,1,x\n1,0,x\n2,1,y\n3,0,y\n";
    assert_eq!(matched("0 1 2 3", classes, None).unwrap(), "x x y y");
}

#[test]
fn the_top_nodes_of_json_without_names_show_whether_the_ids_have_lasted() {
    let file = r#"{"nodes": [0, 1, 2], "labels": [0, 0, 1], "clusters": [
        {"id": 0, "top_nodes": ["0", "1"], "top_names": ["2", "0"]},
        {"id": 1, "top_nodes": ["2"], "top_names": ["1"]}]}"#;
    assert_eq!(matched("0=2 1=0 2=1", file, None).unwrap(), "0 0 1");
    assert_eq!(remedies_of_mismatch("0=0 1=1 2=2", file), ["id"]);
    let by_name = matched("0=0 1=1 2=2", file, Some(Match::Name)).unwrap_err();
    assert!(by_name.to_string().contains("list of \"names\""), "{by_name}");
}

#[test]
fn a_name_that_several_nodes_or_rows_have_labels_none() {
    let file = "name,team\nAl,x\nBo,y\nCy,y\nCy,z\n";
    assert_eq!(matched("0=Al 1=Bo 2=Bo 3=Cy", file, Some(Match::Name)).unwrap(), "x - - -");
}

#[test]
fn graphml_may_be_nested_or_on_one_line_and_offers_each_attribute() {
    let file = r#"<?xml version="1.0"?><graphml><key id="k2" for="node"/><key id="k4" for="node"/>
        <key id="w" for="edge" attr.name="k9"/><graph><edge source="0" target="1"><data key="w">1</data></edge>
        <node id="0"><data key="k4">a&amp;b</data><graph><node id="2"><data key="k4">c</data></node></graph></node>
        <node id="1"><data key="k2">0</data></node><node id="3"><data key="k4">d</data></node></graph></graphml>"#;
    let (file, mut options) = (file.replace('\n', ""), ReadOptions::default());
    assert_eq!(read(NUMBERS, &file, &options).unwrap_err().code(), "ambiguous_file");
    options.label = Some("k4".into());
    assert_eq!(read(NUMBERS, &file, &options).unwrap(), "a&b - c d");
    for (file, code) in [
        (&*file.replace("</graphml>", ""), "truncated_file"),
        (&*file.replace("</graphml>", "<graph/></graphml>"), "several_graphs"),
        ("<?xml version=\"1.0\"?><gexf/>", "unsupported_format"),
    ] {
        assert_eq!(read(NUMBERS, file, &options).unwrap_err().code(), code, "{file}");
    }
}

#[test]
fn the_json_of_an_update_gives_its_lasting_labels() {
    let file = |clusters: &str, gone: &str| {
        format!(r#"{{"nodes": [0, 1], "labels": [1, 0], "clusters": [{clusters}]{gone}}}"#)
    };
    let (first, options) = (r#"{"id": 0, "label": "1"}"#, ReadOptions::default());
    let both = format!(r#"{first}, {{"label": "red", "id": 1}}"#);
    assert_eq!(read(NUMBERS, file(&both, ""), &options).unwrap(), "1 0 - -");
    assert_eq!(read(NUMBERS, file(&both, r#", "gone": []"#), &options).unwrap(), "red 1 - -");
    let refusal = read(NUMBERS, file(first, r#", "gone": []"#), &options).unwrap_err();
    assert!(refusal.to_string().contains("all of its \"clusters\""), "{refusal}");
}

#[test]
fn levels_are_read_from_coarse_to_fine_or_one_is_chosen() {
    let (graph, mut options) = (named("a b c"), ReadOptions::default());
    let level = |level, labels| json!({"level": level, "nodes": ["b", "a"], "labels": labels});
    let json = json!({"partitions": [level(0, [0, 0]), level(1, [1, 0])]}).to_string();
    for file in ["node,level0,level1\na,0,0\nb,0,1\n", "LEVEL1;who;Level 0\n0;a;0\n1;b;0\n", &json]
    {
        options.label = None;
        let levels = read_levels(file.as_bytes(), &graph, &options).unwrap();
        assert!(levels.iter().map(|it| spelled(&graph, it)).eq(["0 0 -", "0 1 -"]), "{file}");
        let refusal = read_labels(file.as_bytes(), &graph, &options).unwrap_err();
        assert_eq!(refusal.remedies()[0].parameter, "label");

        options.label = Some("level1".into());
        assert_eq!(read_labels(file.as_bytes(), &graph, &options).unwrap().get(1), Some("1"));
        let refusal = read_levels(file.as_bytes(), &graph, &options).unwrap_err();
        assert_eq!(refusal.code(), "invalid_combination");
    }

    let deep: String = (0..81).map(|level| format!(",level{level}")).collect();
    for (file, code) in [
        ("node,k1,k2\na,0,0\n", "no_levels"),
        ("node,level0,level2\na,0,0\n", "no_levels"),
        ("node,level0,level0\na,0,0\n", "no_levels"),
        (r#"{"a": 0}"#, "no_levels"),
        (&json.replace("level", "k"), "no_levels"),
        (&json.replacen("\"a\"", "\"c\"", 1), "malformed_file"),
        ("node,level0,level1\na,0,\n", "no_labels"),
        (&format!("node{deep}\na,0\n"), "too_many_levels"),
    ] {
        let refusal = read_levels(file.as_bytes(), &graph, &ReadOptions::default()).unwrap_err();
        assert_eq!(refusal.code(), code, "{file}: {refusal}");
    }
}
