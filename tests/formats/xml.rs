//! GraphML and GEXF.

use crate::check::{all, cases, names, refusal};

fn graphml(keys: &str, graph: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<graphml xmlns=\"urn:x\">{keys}\n<graph edgedefault=\"undirected\"><node id=\"a\"/><node id=\"b\"/>\n{graph}\n</graph></graphml>"
    )
}

fn gexf(attributes: &str, edges: &str) -> String {
    let nodes = "<nodes><node id='a' label='Ann'><nodes><node id='b'/></nodes></node></nodes>";
    format!(
        "<gexf><graph><attributes class='edge'>{attributes}</attributes>{nodes}<edges>{edges}</edges></graph></gexf>"
    )
}

const WEIGHT: &str = "<key id='d0' for='edge' attr.name='Weight'><default>7</default></key>";

#[test]
fn graphml_weights_come_from_data_or_defaults() {
    all(
        "a~b:7",
        &[
            graphml(WEIGHT, "<edge source='a' target='b'/>"),
            graphml(
                "<key id='d0' attr.name='weight'/>",
                "<edge source='a' target='b' sourceport='p'><data key='d0'> <![CDATA[7]]>\n</data></edge>",
            ),
            graphml(
                "<key id='d0' for='edge' attr.name='weight'/><key id='d0' for='node' attr.name='size'/>",
                "<edge source='a' target='b'><data key='d0'>&#55;</data></edge>",
            ),
            graphml(
                "",
                "<!-- <edge source='a' target='c'/> --><edge source='a' target='b' weight='7'/>",
            ),
        ],
    );
    cases(&[
        (
            graphml(WEIGHT, "<edge source='a' target='b'><data key='d0'>2</data></edge>"),
            "",
            "a~b:2",
        ),
        (graphml(&WEIGHT.replace("edge", "node"), "<edge source='a' target='b'/>"), "", "a~b"),
        (
            graphml(WEIGHT, "<edge source='a' target='b'>\n<data key='d0'>NaN</data></edge>"),
            "",
            "bad_weight@5",
        ),
    ]);
}

#[test]
fn graphml_structure() {
    let hyperedge = graphml("", "<hyperedge><endpoint node='a'/><endpoint node='b'/></hyperedge>");
    cases(&[
        (
            graphml(
                "",
                "<node id='g'><graph><node id='g&amp;1'/><edge source='g&amp;1' target='a'/></graph></node>",
            ),
            "",
            "a~g&1 b g",
        ),
        (
            graphml("", "<edge source='a' target='b'><graph><node id='c'/></graph></edge>"),
            "",
            "a~b c",
        ),
        (
            graphml("", "<edge source='a' target='c' directed='true'/><node id='c'/>"),
            "",
            "a~c b !ignored_directions",
        ),
        (hyperedge.clone(), "", "bad_row@4"),
        (hyperedge, "bad_edges=skip", "a b !skipped_edges !no_edges"),
        (graphml("", "</graph><graph>"), "", "several_graphs@4"),
        (graphml("", "<node id='c'></edge>"), "", "malformed_file@4"),
        (graphml("", "").replace("</graphml>", ""), "", "truncated_file@5"),
        ("<?xml version='1.0'?><svg/>".to_owned(), "", "unsupported_format"),
    ]);
    refusal("<!DOCTYPE html>\n<html>", "", &["web page"]);
}

#[test]
fn graphml_labels_are_names() {
    let keys = "<key id='l' for='node' attr.name='label'/><key id='y' for='node' yfiles.type='nodegraphics'/>";
    let nodes = "<node id='c'><data key='l'>C &amp; D</data></node><node id='d'><data key='y'><y:Shape><y:NodeLabel>Dan<y:Model/></y:NodeLabel></y:Shape></data></node>";
    assert_eq!(names(graphml(keys, nodes)), ["a", "b", "C & D", "Dan"]);
}

#[test]
fn entities_are_neither_fetched_nor_expanded() {
    for declaration in ["<!ENTITY x SYSTEM 'missing.txt'>", "<!ENTITY y 'ha'><!ENTITY x '&y;&y;'>"]
    {
        let start = format!("<!DOCTYPE graphml [{declaration}]><graphml><graph>");
        refusal(format!("{start}<node id='&x;'/></graph></graphml>"), "", &["entity"]);
        refusal(
            format!("{start}<node id='a'><data key='label'>&x;</data></node></graph></graphml>"),
            "",
            &["entity"],
        );
    }
}

#[test]
fn gexf_weights() {
    let declared = "<attribute id='0' title='weight'><default>7</default></attribute>";
    let with = |values: &str| {
        gexf(
            declared,
            &format!("<edge source='a' target='b'><attvalues>{values}</attvalues></edge>"),
        )
    };
    cases(&[
        (
            gexf("", "<edge source='a' target='b' weight='2.5'/><edge source='b' target='b'/>"),
            "",
            "a~b:2.5 b~b",
        ),
        (gexf("", "<edge source='a' target='b' type='directed'/>"), "", "a~b !ignored_directions"),
        (with(""), "", "a~b:7"),
        (with("<attvalue for='0' value='2'/>"), "", "a~b:2"),
        (
            with("<attvalue for='0' value='2' end='1'/><attvalue for='0' value='3' start='1'/>"),
            "",
            "a~b:5 !ignored_time",
        ),
        (
            with("<attvalue for='0' value='-2' end='1'/><attvalue for='0' value='3' start='1'/>"),
            "",
            "bad_weight@1",
        ),
    ]);
    assert_eq!(names(gexf("", "")), ["Ann", "b"]);
}

#[test]
fn a_weight_may_be_hexadecimal() {
    let edge = |ends: &str, value| format!("<edge {ends}><data key='value'>{value}</data></edge>");
    let edges = edge("source='a' target='b'", "0x1.8p+1")
        + &edge("source='b' target='c'", "0x1.999999999999ap-4");
    cases(&[(format!("<graphml><graph>{edges}</graph></graphml>"), "", "a~b:3 b~c:0.1")]);
}
