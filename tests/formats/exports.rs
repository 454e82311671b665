//! What particular programs print, and what people type by hand.

use crate::check::{all, cases, refusal};

#[test]
fn tuples_are_ids_or_whole_edges() {
    all(
        "(0, 0)~(0, 1):2 (0, 1)~(1, 1):3",
        &[
            "(0, 0) (0, 1) {'weight': 2}\n(0, 1) (1, 1) {'weight': 3}\n",
            "(0, 0) (0, 1) 2\n(0, 1) (1, 1) 3\n",
            "(0, 0),(0, 1),2\n(0, 1),(1, 1),3\n",
            "((0, 0), (0, 1), 2)\n((0, 1), (1, 1), 3)\n",
        ],
    );
    all("1~2 2~3", &["(1, 2)\n(2, 3)\n", "(1,2),\n(2,3);\n", "('1', '2'),\n('2', '3')\n"]);
    cases(&[
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "", "(0, 0)~(0, 1) (0, 1)~(1, 1)"),
        ("(a,b\nb,(c) d\n", "", "(a~b (c) d~b"),
        ("(0, 0) (0, 1)\n", "format=adjlist", "malformed_file@1"),
    ]);
}

#[test]
fn something_may_stand_between_the_nodes() {
    all("1~2 2~3", &["1 -> 2\n2 -> 3\n", "1 - 2\n2 - 3\n", "1 pp 2\n2 pd 3\n"]);
    cases(&[
        ("a -- b 2\nb -- c 3\n", "", "a~b:2 b~c:3"),
        ("a\tknows\tb\nb\tknows\tc\n", "", "a~b b~c"),
        ("Ann Lee - Bob Ray\nAnn Lee - Cy Doe\nBob Ray - Cy Doe\n", "", "ambiguous_file@1"),
    ]);
}

#[test]
fn row_numbers_and_clocks_are_no_nodes() {
    let rows = |row: fn(u32) -> String| (0..20).map(row).collect::<String>();
    let numbered = rows(|at| format!("{at},{},{}\n", at / 3, at % 4 + 1));
    let timed =
        rows(|at| format!("{} {} {}\n", 20 + at / 2 * 20, 500 + at % 5, 500 + (at + 1) % 5));
    let ring =
        "500~501:4 500~504:4 501~502:4 502~503:4 503~504:4 !unused_column !merged_duplicates";
    cases(&[
        (numbered, "", "ambiguous_file@1 > source=2&target=3 > 7 nodes, 13 edges"),
        (timed, "", &format!("ambiguous_file@1 > source=2&target=3 > {ring}")),
    ]);
    all(
        "a~b:2 b~c:3 !assumed_columns",
        &["from to weight\n7 a b 2\n4 b c 3\n", "  source target weight\n0 a b 2\n1 b c 3\n"],
    );
    cases(&[
        ("0,a,b\n1,b,c\n", "", "a~b b~c"),
        ("0 1 2\n0 2 1\n0 3 4\n0 4 3\n", "", "0~1:2 0~2 0~3:4 0~4:3"),
        ("from to\n1 2 3\n2 3 1\n", "", "bad_row@2"),
    ]);
    let seconds = crate::check::load(rows(|at| format!("{at} {} {}\n", at + 1, at * 900)), "");
    assert_eq!(seconds.warnings[0].code, "assumed_columns");
}

#[test]
fn pandas_numbers_its_unnamed_columns() {
    all("5~6:2 6~7:3", &["source,target,0\n5,6,2\n6,7,3\n", "0,1,2\n5,6,2.0\n6,7,3.0\n"]);
    cases(&[("0,1,2\n1,2,0.5\n", "", "0~1:2 1~2:0.5")]);
}

#[test]
fn database_clients_add_rulings_footers_and_nulls() {
    all(
        "1~2",
        &[
            "+------+----+\n| from | to |\n+------+----+\n| 1 | 2 |\n+------+----+\n1 row in set (0.00 sec)\n",
            "source,target\n------,------\n1,2\n\n(1 rows affected)\n",
            "source|target\n1|2\n(1 row)\n",
        ],
    );
    cases(&[
        ("from,to\na,NULL\n", "", "NULL~a !placeholder_ids"),
        ("1\t2\n2\t\\N\n", "", "1~2 2~\\N !placeholder_ids"),
    ]);
}

#[test]
fn interaction_databases_have_several_pairs_of_columns() {
    all(
        "p~q",
        &[
            "#ID(s) interactor A\tID(s) interactor B\tAlt. ID(s) interactor A\tAlt. ID(s) interactor B\np\tq\tx\ty\n",
            "Method\tSymbol Interactor A\tSymbol Interactor B\nY2H\tp\tq\n",
        ],
    );
}

#[test]
fn formats_that_resemble_edge_lists_are_named() {
    refusal("# a\nb 2\nc 3\n# b\nc 1\n", "", &["LGL", "format=edgelist"]);
    refusal("1 Ann\n2 Bob\n#\n1 2\n", "", &["Trivial Graph Format"]);
    refusal(">>graph6<<K`c|r\n", "", &["graph6"]);
    refusal("a: b, c\nb: c, d\n", "", &["> format=adjlist > a~b a~c b~c b~d"]);
    all("1~2 2~3", &["# left\n1 2\n# right\n2 3\n", "# 1\n1 2\n# 2\n2 3\n", "1 2\n#\n2 3\n"]);
    cases(&[("a: b, c\nb: d\n", "format=adjlist", "a~b a~c b~d")]);
}

#[test]
fn data_frames_in_json() {
    all(
        "a~b:2.5 b~c:3",
        &[
            r#"{"source":{"4":"a","2":"b"},"target":{"4":"b","2":"c"},"weight":{"4":2.5,"2":3}}"#,
            r#"{"from": ["a", "b"], "weight": [2.5, 3], "to": ["b", "c"], "tags": [[], ["x"]]}"#,
            r#"{"columns":["weight","source","target"],"index":[0,1],"data":[[2.5,"a","b"],[3,"b","c"]]}"#,
            r#"[["source", "target", "weight"], ["a", "b", 2.5], ["b", "c", 3]]"#,
            r#"{"results": [{"from": "a", "to": "b", "w": 2.5}, {"from": "b", "to": "c", "w": 3}]}"#,
        ],
    );
    cases(&[
        (r#"{"source": ["a", "b"], "target": ["b"]}"#, "", "malformed_file@1"),
        (
            r#"{"source": {"0": "a", "1": "b"}, "target": {"1": "c", "0": "b"}}"#,
            "",
            "malformed_file@1",
        ),
        (r#"{"source": [1, 2], "target": [2, 3]}"#, "edges=1", "too_many_edges@1"),
        (r#"[["from", "to"], ["a", "b", 2]]"#, "", "bad_row@1"),
        (
            r#"[{"0":0,"1":1,"2":1,"3":0}, {"0":1,"1":0,"2":0,"3":1}, {"0":1,"1":0,"2":0,"3":0}, {"0":0,"1":1,"2":0,"3":0}]"#,
            "",
            "ambiguous_file",
        ),
        ("[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", "", "ambiguous_file"),
    ]);
}

#[test]
fn networkx_lists_an_undirected_edge_from_both_ends() {
    let file = r#"{"directed": false, "graph": [["name", "g"]], "nodes": [{"id": 7}, {"id": 0}, {"id": 1}],
        "adjacency": [[{"weight": 2, "id": 0}], [{"weight": 2, "id": 7}, {"weight": 3, "id": 0}], []]}"#;
    cases(&[
        (file, "", "0~0:3 0~7:2 1"),
        (
            &file.replace("false", "true"),
            "",
            "0~0:3 0~7:4 1 !merged_duplicates !ignored_directions",
        ),
        (&file.replace(", []]", "]"), "", "malformed_file@2"),
    ]);
}

#[test]
fn uniq_puts_its_count_in_front() {
    all("a~b:2 b~c:13", &["      2 a b\n     13 b c\n", "      2 a\tb\n     13 b\tc\n"]);
    all("1~2:2 2~3:13", &["      2 1 2\n     13 2 3\n", "      2 1,2\n     13 2,3\n"]);
}

#[test]
fn neo4j_exports_nodes_and_edges_in_one_table() {
    let file =
        "_id,_labels,name,_start,_end,_type\n0,:P,Ann,,,\n1,:P,Bob,,,\n2,:P,Cy,,,\n,,,0,1,KNOWS\n";
    let reordered = "_id,name,_type,_end,_start\n0,Ann,,,\n1,Bob,,,\n2,Cy,,,\n,,LIKES,1,0\n";
    all("0~1 2", &[file, reordered]);
    assert_eq!(crate::check::names(file), ["Ann", "Bob", "Cy"]);
}
