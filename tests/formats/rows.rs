//! What becomes of each row of an edge table, once the table's reading is settled.

use crate::check::{all, cases, load, refusal};

#[test]
fn ids_are_kept_as_typed() {
    cases(&[
        ("007 7\n7 +7\n", "", "+7~7 007~7"),
        ("Ann Lee,Bob Ray\nBob Ray,Cy\n", "", "Ann Lee~Bob Ray Bob Ray~Cy"),
        ("Ann Lee\tBob\nBob\tCy Doe\n", "", "Ann Lee~Bob Bob~Cy Doe"),
        ("\"Ann Lee\" Bob\nBob \"Cy Doe\"\n", "", "Ann Lee~Bob Bob~Cy Doe"),
        ("Lee, Ann;Ray, Bob\nRay, Bob;Doe, Cy\n", "", "Doe, Cy~Ray, Bob Lee, Ann~Ray, Bob"),
        ("sp|1|A\tsp|2|B\nsp|2|B\tsp|3|C\n", "", "sp|1|A~sp|2|B sp|2|B~sp|3|C"),
        ("from,to\n\"a\nb\",\"say \"\"hi\"\"\"\n", "", "a\nb~say \"hi\""),
        (
            "from,to\n\"Al\" Y,\"a \\\"b\\\"\"\n5\" disk,\"C:\\\"\n",
            "",
            "\"Al\" Y~a \"b\" 5\" disk~C:\\",
        ),
        ("C# F#\nF# a#b\n", "", "C#~F# F#~a#b"),
        ("<b> a/b\n[x] <b>\n", "", "<b>~[x] <b>~a/b"),
        ("{6f-1},{7e-2}\n{7e-2},{8d-3}\n", "", "{6f-1}~{7e-2} {7e-2}~{8d-3}"),
        ("graph theory\ntheory proof\n", "", "graph~theory proof~theory"),
        ("1,2.0\n2,3.0\n", "", "1~2.0 2~3.0 !similar_ids"),
        ("Anna,Bob\nBob,ANNA\n", "", "ANNA~Bob Anna~Bob !similar_ids"),
        ("Zo\u{eb},A\nA,Zoe\u{308}\n", "", "A~Zoe\u{308} A~Zo\u{eb} !similar_ids"),
        ("A B,C\nC,A\u{a0}B\n", "", "A B~C A\u{a0}B~C !similar_ids"),
        ("a A\n", "", "A~a"),
    ]);
}

#[test]
fn hashtags_are_never_dropped_in_silence() {
    cases(&[
        ("#rust #go\n#go #zig\n", "", "#go~#rust #go~#zig"),
        (
            "tag,user\n#rust,ann\n#go,ann\n#zig,bob\n",
            "",
            "#go~ann #rust~ann #zig~bob !assumed_header",
        ),
        ("from,to\n#rust,ann\nann,bob\n", "", "#rust~ann ann~bob !assumed_comments"),
        ("ann bob\n#rust ann\n", "", "ann~bob !assumed_comments"),
        ("1 2\n#2 3\n", "", "1~2"),
        ("#Name: x\n#Nodes: 2\n#Edges: 1\na b\n", "", "a~b !assumed_comments"),
        ("#made by hand, don't \"edit\nann,bob,2\n", "", "ann~bob:2"),
    ]);
}

#[test]
fn decimal_marks_follow_the_column() {
    cases(&[
        ("a;b;1.234\nb;c;0,5\n", "", "a~b:1234 b~c:0.5"),
        ("a;b;1,234\nb;c;0,5\n", "", "a~b:1.234 b~c:0.5"),
        ("a,b,\"1,234\"\nb,c,0.5\n", "", "a~b:1234 b~c:0.5"),
        (
            "a;b;1,234\nb;c;5\n",
            "bad_edges=skip",
            "ambiguous_file@1 > decimal=point > a~b:1234 b~c:5",
        ),
        ("a;b;1,234\nb;c;5\n", "decimal=point", "a~b:1234 b~c:5"),
        ("from,to,weight\na,b,2,5\n", "", "bad_row@2"),
    ]);
}

#[test]
fn bad_rows_are_refused_with_their_line_or_skipped_with_a_warning() {
    for (row, code) in [
        ("c d -1", "bad_weight"),
        ("c d NaN", "bad_weight"),
        ("c d Inf", "bad_weight"),
        ("c d heavy", "bad_weight"),
        ("c d", "bad_row"),
        ("c", "bad_row"),
        ("c d e 1", "bad_row"),
    ] {
        let file = format!("a b 1\n\n{row}\nb e 2\n");
        cases(&[
            (&file, "", &format!("{code}@3")),
            (&file, "bad_edges=skip", "a~b b~e:2 !skipped_edges"),
        ]);
        refusal(&file, "", &["line 3", "bad_edges=skip"]);
    }
    cases(&[
        ("a b\nb c d\nc d\n", "", "bad_row@2"),
        ("a b\nb c 2\nc d\n", "weight=none", "a~b b~c c~d"),
        ("from,to,weight\na,b,2\nTotal,,2\n", "", "bad_row@3"),
        ("from,to\n\"a,b\nc,d\n", "bad_edges=skip", "malformed_file@2"),
        ("from,to\n\"a,b\n\"c,d\n", "", "malformed_file@2"),
        ("a b -1\n", "bad_edges=skip", "empty_file"),
        ("a b 1e300\nb c 1e300\n", "", "bad_weight"),
    ]);
}

#[test]
fn rows_beyond_the_sample_follow_the_same_rules() {
    let start: String = (0..40_000).map(|u| format!("{u}\t{}\t2\n", u + 1)).collect();
    let loaded = load(format!("{start}007 7 0.5\n# note\n123456789012 0\t1e1\n5\t5\t3"), "");
    let graph = &loaded.graph;
    assert_eq!(
        (graph.node_count(), graph.total_weight(), graph.self_loop_count()),
        (40_003, 80_010.5, 1)
    );
    for (row, expected) in [
        ("1\t2\t-1", "bad_weight@40001"),
        ("1\t2", "bad_row@40001"),
        ("1\t2\t3\t4", "bad_row@40001"),
    ] {
        cases(&[(format!("{start}{row}\n1\t2\t3\n4\t5\t6\n"), "", expected)]);
    }
}

#[test]
fn weights_beyond_the_sample_are_not_lost_or_changed_in_silence() {
    let rows =
        |weight: &str| String::from_iter((0..2000).map(|u| format!("{u};{};{weight}\n", u + 1)));
    let codes = |last: &str| {
        let loaded = load(format!("from;to;count\n{}0;5;{last}\n", rows("")), "");
        Vec::from_iter(loaded.warnings.into_iter().map(|it| it.code))
    };
    assert_eq!([codes(""), codes("3")], [&[][..], &["unused_column"]]);
    cases(&[(
        format!("{}0;5;0,5\n", rows("1.234")),
        "",
        "ambiguous_file@2001 > decimal=comma > 2001 nodes, 2001 edges",
    )]);
}

#[test]
fn repeats_loops_and_zeros() {
    cases(&[
        ("a b 2\nb a 3\n", "", "a~b:5 !merged_duplicates"),
        ("a b 2\nb a 3\n", "duplicates=max", "a~b:3 !merged_duplicates"),
        ("a a 2\nb c 0\n", "", "a~a:2 b c !no_edges"),
        ("a b {}\nb c {'weight': 2}\n", "", "a~b b~c:2 !missing_weights"),
        ("# Directed graph\n# FromNodeId\tToNodeId\n1\t2\n", "", "1~2 !ignored_directions"),
    ]);
}

#[test]
fn a_row_with_one_end_is_a_node() {
    cases(&[
        ("from,to\nann,\nbob,ann\ncy,ann\n", "", "ann~bob ann~cy !lone_nodes"),
        ("parent;child;weight\n;7;\n7;8;2\n9;;\n", "", "7~8:2 9 !lone_nodes"),
        ("from\tto\tweight\na\tb\t2\nc\t\t5\n", "", "bad_row@3"),
        ("from,to\na,\nb,\n", "", "malformed_file@2"),
    ]);
}

#[test]
fn only_some_rows_may_have_a_weight() {
    all(
        "a~b a~c:4 b~c c~d:0.5 !missing_weights",
        &["a b\nb c\nc a 4\nc d 0.5\n", "a\tc\t4\na\tb\nd\tc\t.5\nc\tb\n"],
    );
}

#[test]
fn a_row_unlike_all_others_is_pointed_out() {
    let start: String = (0..3000).map(|u| format!("{u},{}\n", u + 1)).collect();
    for row in ["Total,3000", "1.23457E+11,5"] {
        let warnings = load(format!("from,to\n{start}{row}\n"), "").warnings;
        assert_eq!(Vec::from_iter(warnings.iter().map(|it| &*it.code)), ["odd_ids"], "{row}");
    }
    cases(&[(format!("{start}1,2,0.5\n"), "", "bad_row@3001")]);
}
