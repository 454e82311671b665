//! GML and DOT.

use crate::check::{all, cases, names, refusal};

fn gml(edges: &str) -> String {
    format!(
        "Creator \"x [y]\"\n# a comment\ngraph [\nnode [ id 1 ] node [ id 2 ] node [ id 3 ]\n{edges}\n]\n"
    )
}

#[test]
fn gml_weights_go_by_the_best_name_in_the_file() {
    all(
        "1~2:2.5 3",
        &[
            gml("edge [ source 1 target 2 value 2.5 ]"),
            gml("edge[graphics[width 7 Line[point[x 1]]]Weight \"2.5\" target 2 source 1 id 9]"),
        ],
    );
    cases(&[
        (
            gml("edge [ source 1 target 2 value 7 ] edge [ source 2 target 3 value 7 weight 2 ]"),
            "",
            "1~2 2~3:2 !missing_weights !unused_column",
        ),
        (gml("edge [ source 1 target 2 value \"friend\" ]"), "", "1~2 3"),
        (gml("edge [ source 1 target 2 cost 7 ]"), "", "1~2 3 !unused_column"),
        (gml("edge [ source 1 target 2 cost 7 ]"), "weight=cost", "1~2:7 3 !distances_as_weights"),
        (gml("edge [ source 1 target 2 cost 7 ]"), "weight=price", "not_in_file"),
        (
            gml("directed 1 edge [ source 1 target 4 ]"),
            "",
            "1~4 2 3 !undeclared_nodes !ignored_directions",
        ),
        (gml("node [ id 1 ]"), "", "1 2 3 !repeated_nodes !no_edges"),
    ]);
}

#[test]
fn gml_faults_have_their_line() {
    let infinite =
        gml("edge [\nsource 1\ntarget 2\nvalue Inf\n]\nedge [ source 2 target 3 value 2 ]");
    refusal(&infinite, "", &["line 8", "bad_edges=skip"]);
    cases(&[
        (infinite, "bad_edges=skip", "2~3:2 1 !skipped_edges"),
        (gml("edge [ source 1 ]"), "", "bad_row@5"),
        (gml("edge [ source 1 target 2"), "", "truncated_file@6"),
        (gml("node [ id 4 label Ann Lee ]"), "", "malformed_file@5"),
        (gml("] graph ["), "", "several_graphs@5"),
    ]);
}

#[test]
fn gml_labels_are_names() {
    let file = "graph [ node [ id 0 label \"Zo&euml; &amp; Ren&#233; & &yuml;\" ] node [ id 1 name \"B\" ] node [ id 2 ] ]";
    assert_eq!(names(file), ["Zoë & René & ÿ", "B", "2"]);
}

#[test]
fn dot_statements() {
    all(
        "a~b a~c",
        &[
            "graph { b -- a -- c }",
            "/* x */ // y\n# z\nGRAPH \"a {b\" { a -- {b c}; }",
            "graph g{a:n--b:p:sw;subgraph s{rank=same;c}a--subgraph s{}}",
            "graph { node [shape=box]; size=\"6,6\"; \"a\" -- b, <c> [color=red; style=bold][fontsize=9] }",
            "graph { \"\" + \"a\" -- \"b\\\n\"; subgraph cluster { { a -- c } } }",
            "strict graph { a -- b; b -- a; a -- c }",
        ],
    );
    cases(&[
        ("digraph { a -> b; b -> a; c }", "", "a~b:2 c !merged_duplicates !ignored_directions"),
        ("graph { {a b} -- {c d c} }", "", "a~c a~d b~c b~d"),
        ("graph { -1.5 -- .5--\"node\" -- \"q\\\"\" }", "", "-1.5~.5 .5~node node~q\""),
        ("graph { a -- b\n a-1 -- c }", "", "malformed_file@2"),
        ("graph { a -- b", "", "truncated_file@1"),
        ("graph { a -- b }\ngraph { c }", "", "several_graphs@2"),
    ]);
}

#[test]
fn dot_weights_have_scoped_defaults() {
    cases(&[
        (
            "graph { a -- b; edge [weight=2]; b -- c; { edge [weight=3]; c -- d } d -- e; e -- f [weight=\"1e-1\"] }",
            "",
            "a~b b~c:2 c~d:3 d~e:2 e~f:0.1",
        ),
        (
            "graph { node [weight=9]; a [weight=8]; a -- b -- c [weight=2e-1] }",
            "",
            "a~b:0.2 b~c:0.2",
        ),
        ("strict graph { a -- b [weight=2]; b -- a [weight=3]; a -- b }", "", "a~b:3"),
        ("graph { a -- b [label=7] }", "", "a~b !unused_column"),
        ("graph { a -- b [label=7] }", "weight=label", "a~b:7"),
        ("graph {\na -- b [weight=-1]\n}", "", "bad_weight@2"),
    ]);
    assert_eq!(
        names(
            "graph { a [label=\"Ann\\nLee\"]; b [label=\"\\N\"]; c [label=\"(\\N)\"]; a -- b [label=x] }"
        ),
        ["Ann Lee", "b", "(c)"]
    );
}

#[test]
fn a_dot_subgraph_may_be_opened_again() {
    cases(&[
        ("graph { subgraph s { edge [weight=4] } a -- b; subgraph s { b -- c } }", "", "a~b b~c:4"),
        (
            "graph { subgraph s { edge [weight=4] } edge [weight=2]; subgraph s { a -- b } subgraph t { b -- c } }",
            "",
            "a~b:4 b~c:2",
        ),
        (
            "graph { edge [weight=2]; subgraph s { a -- b } edge [weight=3]; subgraph s { b -- c } }",
            "",
            "a~b:2 b~c:3",
        ),
        (
            "graph { subgraph s { edge [weight=4] subgraph t {} } subgraph s { subgraph t { a -- b } } }",
            "",
            "a~b:4",
        ),
        ("graph { subgraph s { a } subgraph s { b a } subgraph s { c } -- d }", "", "a~d b~d c~d"),
        ("graph { subgraph s { a { b } } d -- subgraph s { a } }", "", "a~d b~d"),
    ]);
}

#[test]
fn an_empty_dot_weight_is_none() {
    all(
        "a~b b~c:2",
        &[
            "graph { edge [weight=2]; a -- b [weight=\"\"]; b -- c }",
            "graph { edge [weight=\"\"]; a -- b; b -- c [weight=2] }",
            "graph { edge [weight=2]; { edge [weight=\"\"] a -- b } b -- c }",
        ],
    );
}

#[test]
fn every_entity_of_html_is_resolved() {
    let file =
        r#"graph [ node [ id 1 label "&Scaron;&alpha;&euro;&uuml;&#x41;&amp;amp; &none; &" ] ]"#;
    assert_eq!(crate::check::names(file), ["Šα€üA&amp; &none; &"]);
}

#[test]
fn a_subgraph_s_name_holds_within_its_parent() {
    cases(&[
        (
            "graph { subgraph A { subgraph s { a } } subgraph B { subgraph s { b } -- c } }",
            "",
            "b~c a",
        ),
        ("graph { { subgraph s { a } } subgraph s { b } -- c }", "", "b~c a"),
        (
            "graph { subgraph A { subgraph s { a } } subgraph A { subgraph s { b } -- c } }",
            "",
            "a~c b~c",
        ),
    ]);
}
