//! DIMACS, SIF and adjacency lists.

use ganc::input::{Delimiter, Format, ListedEdge, read};

use crate::check::{all, cases, load, options, refusal};
use crate::writers::{LISTS, Sample, WRITERS};

#[test]
fn dimacs_in_every_spelling() {
    all(
        "1~2 2~3 4",
        &[
            "c a ring\nc\np edge 4 2\ne 1 2\ne 2 3\n",
            "c---\n\np\tedges\t4\t2\ne\t2\t1\nc between\n  e 3 2",
            "p col 4 2\nx seed 7\nd 2 L2\nv 1 0.5 0.5\ne 1 2\ne 2 3\n",
            "p tw 4 2\n1 2\n2 3\n",
            "c PACE\np cep 4 2\n1 2\nc\n3 2\n",
            "% made by hand\np ds 4 2\n1 2\n2 3\n",
        ],
    );
    cases(&[
        ("p edge 3 2\ne 1 2 2.5\ne 2 3 4\n", "", "1~2:2.5 2~3:4"),
        ("p edge 3 2\ne 1 2 2.5\ne 2 3 4\n", "weight=none", "1~2 2~3"),
        ("p edge 3 2\ne 1 2 2.5\ne 2 3\n", "", "1~2:2.5 2~3 !missing_weights"),
        ("p edge 2 1\nn 1 7\nn 2 9\ne 1 2\n", "", "1~2"),
        ("e 0 70\ne 70 9\n", "format=dimacs", "0~70 70~9"),
        ("e 0 5 x\ne 70 9 2\n", "format=dimacs&bad_edges=skip", "70~9:2 !skipped_edges"),
        ("p q 3\nq r 4\n", "", "p~q:3 q~r:4"),
    ]);
}

#[test]
fn dimacs_lengths_and_costs_are_no_weights() {
    let roads = "p sp 3 2\na 1 2 70\na 2 3 900\n";
    let flow = "p min 3 2\nn 1 4\nn 3 -4\na 1 2 0 5 -8\na 2 3 1 6 9\n";
    let pipes = "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 6\n";
    let jobs = "p asn 3 2\nn 1\na 1 2 5\na 1 3 6\n";
    cases(&[
        (roads, "", "1~2 2~3 !unused_column !ignored_directions"),
        (roads, "weight=length", "1~2:70 2~3:900 !distances_as_weights !ignored_directions"),
        (roads, "weight=capacity", "not_in_file"),
        (flow, "", "1~2 2~3 !unused_column !ignored_directions"),
        (flow, "weight=upper", "1~2:5 2~3:6 !ignored_directions"),
        (pipes, "", "1~2:5 2~3:6 !ignored_directions"),
        (pipes, "weight=none", "1~2 2~3 !ignored_directions"),
        (jobs, "two_mode=true", "1~2 1~3 !unused_column"),
    ]);
    assert_eq!(load(pipes, "").report.weight.as_deref(), Some("capacity"));
}

#[test]
fn dimacs_must_keep_to_its_counts() {
    let both_ways = "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n";
    cases(&[
        (both_ways, "", "1~2:2 2~3:2 !miscounted_edges !merged_duplicates"),
        (both_ways, "duplicates=max", "1~2 2~3 !miscounted_edges !merged_duplicates"),
        ("p edge 3 4\ne 1 2\ne 2 3\n", "", "1~2 2~3 !miscounted_edges"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", "", "truncated_file@3"),
        ("p sp 3 2\na 1 2 1\n", "", "truncated_file@2"),
        ("p edge 3 2\ne 1 2\ne 2", "", "bad_row@3"),
        ("p edge 3 2\ne 1 4\ne 2 3\n", "", "bad_row@2"),
        ("p edge 3 2\ne 1 4\ne 2 3\n", "bad_edges=skip", "2~3 1 !skipped_edges"),
        ("p edge 3 1\ne 1 2 3 4\n", "", "bad_row@2"),
        ("p edge 3\ne 1 2\n", "", "malformed_file@1"),
        ("p edge 4000000000 1\n", "", "too_many_nodes@1"),
        ("p edge 3 99999999999999999999999\n", "", "too_many_edges@1"),
        ("p edge 2 1\ne 1 2\np edge 2 1\n", "", "several_graphs@3"),
        ("p edge 2 1\ne 1 2\n", "two_mode=true", "not_in_file"),
    ]);
    refusal("c clauses\np cnf 3 2\n1 -3 0\n2 3 0\n", "", &["cnf", "p edge"]);
    refusal("p aux sp co 2\nv 1 5 6\nv 2 7 8\n", "", &["aux"]);
}

#[test]
fn sif_is_known_by_its_lists_and_relations() {
    all(
        "a~b a~c b~c c~d e",
        &[
            "a pp b c\nb pd c\nc pp d\ne\n",
            "e\na  binds b\na binds c\nb inhibits c\nc binds d",
            "# a comment\na\tinteracts with\tb\tc\t\nb\tinteracts with\tc\nc\tinteracts with\td\ne\t\t\n",
        ],
    );
    cases(&[
        ("7 cites 8 9\n8 cites 9\n9 cites 10\n", "", "10~9 7~8 7~9 8~9"),
        ("Al B\tknows\tCy D\tEd\nEd\tknows\tCy D\nFay G\n", "", "Al B~Cy D Al B~Ed Cy D~Ed Fay G"),
        ("a,pp,b c,d\nd,pp,e\n", "delimiter=comma", "a~b c a~d d~e"),
        ("1 pp 2 3 4\n2 pp 3 4 5\n", "", "1~2 1~3 1~4 2~3 2~4 2~5"),
        ("a x b\n", "file_name=net.SIF.gz", "a~b"),
        ("a\tx y b\n", "format=sif&delimiter=space", "a~b a~y"),
        ("1 rated 1 2\n2\n", "format=sif&two_mode=true", "c1~r1 c2~r1 r2 !two_mode"),
        ("a x b c\nb x c d\nc x d e\nd x e a\n", "", "a~b a~c a~d b~c b~d c~d c~e d~e"),
        ("node1 type node2\na x b c\n", "format=sif", "a~b a~c"),
        ("who does what\na x b c\n", "format=sif&header=true", "a~b a~c"),
        ("a x b\nc x\n", "format=sif", "bad_row@2"),
        ("a x b\nc x\n", "format=sif&bad_edges=skip", "a~b !skipped_edges"),
        ("a x b\n#tag x b\n", "format=sif", "a~b !assumed_comments"),
    ]);
}

#[test]
fn sif_leaves_other_files_alone() {
    for (file, query) in [
        ("a b c d\nb c e\nc d e\nf\n", ""),
        ("a hub b c\nb hub c\nc hub\n", ""),
        ("Ann Lee chess\nAnn Lee board games\nBob Lee choir\nCy Lee chess\n", ""),
        ("Ann Lee chess {}\nBob Ray chess {}\nAnn Lee choir {}\n", ""),
        ("a knows b 2\nb knows c\nc knows d\n", ""),
        ("1 pp 2 0.5\n2 pp 3\n", ""),
        ("a\tknows\tb\t\nb\tknows\tc\twell\nc\tknows\ta\t\n", ""),
        ("1 knows 2 1 3\n2 knows 3 2 1\n3 knows 1 1 2\n", ""),
        ("a -> b\nb -> c d\nc -> a\n", ""),
        ("a\tknows\tb\nb\tknows\tc\nc\tknows\ta\n", ""),
        ("Who knows whom\na\tknows\tb\nb\tknows\tc\nc\tknows\ta\n", ""),
        ("Jo de Wit,Al\nAl de Vos,Jo de\nEd de Bie,Al de Vos x,Jo\n", ""),
        ("a pp b c\nb pp c\n", "file_name=g.edges"),
        ("source\tinteraction\ttarget\na\tpp\tb\n", "file_name=g.sif"),
        ("a pp b 0.5\nb pp c 2\n", "file_name=g.sif"),
        ("a,pp,b\nb,pp,c\n", "file_name=g.sif"),
    ] {
        let format = read(file.as_bytes(), &options(query)).map(|loaded| loaded.report.format);
        assert_ne!(format.ok(), Some(Format::Sif), "{file}");
    }
}

fn adjlist(body: &str) -> String {
    format!("#export.py\n# GMT Tue Mar  3 08:00:00 2020\n# \n{body}")
}

#[test]
fn an_adjacency_list_may_have_its_own_delimiter() {
    let delimiters = [
        ("\t", Delimiter::Tab),
        ("|", Delimiter::Bar),
        (",", Delimiter::Comma),
        (" ; ", Delimiter::Semicolon),
    ];
    for (mark, delimiter) in delimiters {
        for style in
            ["{}", "Node {}", "{} Street", "Room #{}", "0 {}", "Lee, A{}", "Part: {}", "({}, 0)"]
        {
            if delimiter == Delimiter::Comma && style.contains(',') {
                continue;
            }
            let [a, b, c, d, e] = ["1", "2", "3", "4", "5"].map(|id| style.replace("{}", id));
            let file = adjlist(&format!("{a}{mark}{b}{mark}{c}\n{b}{mark}{d}\n{c}\n{d}\n{e}\n"));
            let expected = format!("{a}~{b} {a}~{c} {b}~{d} {e}");
            cases(&[(&file, "", &expected), (&file, &format!("delimiter={delimiter}"), &expected)]);
            assert_eq!(load(&file, "").report.delimiter, Some(delimiter));
        }
    }
    cases(&[
        ("Al B\tCy D\nCy D\tEd\n", "file_name=g.adjlist", "Al B~Cy D Cy D~Ed"),
        (
            "Rome\tSan Jose\nOslo\tRome\nBern\tOslo\n",
            "format=adjlist",
            "Bern~Oslo Oslo~Rome Rome~San Jose",
        ),
        ("u\tThe Fly\tUp\nv\tThe Fly\n", "format=adjlist", "The Fly~u The Fly~v Up~u"),
        ("u|Up: 2|It\nv|Up: 2\n", "format=adjlist", "It~u Up: 2~u Up: 2~v"),
        ("a|b,c|d\n", "file_name=g.adjlist&delimiter=bar", "a~b,c a~d"),
        ("a b,c\n", "format=adjlist&delimiter=space", "a~b,c"),
        ("1 1 2\n2 1\n3\n", "format=adjlist&two_mode=true", "c1~r1 c1~r2 c2~r1 r3 !two_mode"),
        ("\"Lee, Al\",Bo\nBo,Cy\n", "format=adjlist&delimiter=comma", "malformed_file@1"),
        ("a\t1\nb\t{'weight': 2}\n", "format=adjlist", "malformed_file@2"),
    ]);
}

#[test]
fn an_adjacency_list_may_mix_its_separators() {
    let files = [
        "a b c d\nb c\n",
        "a\tb,c,d\nb\tc\n",
        "a\tb c d\nb\tc\n",
        "a: b, c, d\nb: c\nc:\n",
        "a: b c d\nb: c\n",
        "a:\tb\tc\td\nb:\tc\n",
        "a b,c,d\nb c\n",
        "a b c d;\nb c;\n",
        "a, b, c, d # three\nb, c #one\n",
        "a b\tc\td\nb c\n",
    ];
    all("a~b a~c a~d b~c", &files.map(adjlist));
    all(
        "Al B~Cy D Al B~Ed Cy D~Ed",
        &["Al B\tCy D,Ed\nCy D\tEd\n", "Al B: Cy D; Ed\nCy D: Ed\n"].map(adjlist),
    );
    cases(&[
        (adjlist("x|1 x|2 y|3\nx|2 y|3\n"), "", "x|1~x|2 x|1~y|3 x|2~y|3"),
        (adjlist("1 50,60\n2 70,80\n"), "", "1~50 1~60 2~70 2~80"),
        (adjlist("u\ta b\nv\tb c\n"), "", "a~u b~u b~v c~v"),
        (adjlist("a\tb,c\nb\tc\n"), "delimiter=comma", "a~b a~c b~c"),
    ]);
}

#[test]
fn lists_give_the_graph_of_their_edges() {
    // The last is longer than the head.
    for (seed, nodes) in [(1, 12), (2, 40), (3, 20_000)] {
        let mut sample = Sample::random(nodes, 3, false, seed);
        sample.edges.retain(|&(u, v, _)| v == u + 1 || v % 3 > 0);
        let expected = load(sample.each_edge(|u, v, _| format!("{u} {v}\n")), "").graph;
        for writer in LISTS {
            let loaded = load((writer.write)(&sample), "");
            assert!(loaded.graph == expected && loaded.warnings.is_empty(), "{}", writer.name);
        }
    }
}

#[test]
fn every_format_shows_its_first_edges() {
    // A star is listed in one order by edges, by rows and by neighbours.
    let star = |weight| Sample { nodes: 12, edges: (1..12).map(|v| (0, v, weight)).collect() };
    for (writers, weight) in [(WRITERS, 2.5), (LISTS, 1.0)] {
        for writer in writers {
            let listed = |leaf: u32| match writer.name {
                "mtx" => ListedEdge(leaf.to_string(), "1".to_owned(), weight),
                _ => ListedEdge("1".to_owned(), leaf.to_string(), weight),
            };
            let report = load((writer.write)(&star(weight)), "").report;
            assert_eq!(report.first_edges, [2, 3, 4, 5, 6].map(listed), "{}", writer.name);
        }
    }
    let mtx = |body| format!("%%MatrixMarket matrix coordinate real general\n{body}");
    let d3 = r#"{"links": [{"source": 1, "target": 0}], "nodes": [{"id": "a"}, {"id": "b"}]}"#;
    for (file, query, [source, target], weight) in [
        (mtx("2 2 1\n2 1 3\n").as_str(), "", ["2", "1"], 3.0),
        (&mtx("2 2 1\n2 1 3\n"), "two_mode=true", ["r2", "c1"], 3.0),
        (&mtx("7 9 0.5\n"), "", ["7", "9"], 0.5),
        ("*Vertices 2\n*Matrix\n0 4\n4 0\n", "", ["1", "2"], 4.0),
        ("strict graph { a -- b; b -- a [weight=3] }", "", ["a", "b"], 3.0),
        (d3, "", ["b", "a"], 1.0),
    ] {
        let expected = ListedEdge(source.to_owned(), target.to_owned(), weight);
        assert_eq!(load(file, query).report.first_edges[0], expected, "{file}");
    }
}
