//! Matrix Market, METIS and Pajek, whose nodes are the numbers from 1.

use crate::check::{all, cases, names, refusal};

fn mtx(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n% a comment\n{body}")
}

#[test]
fn matrix_market_in_every_layout() {
    all(
        "1~2:2.5 2~2:4 3",
        &[
            mtx("coordinate real symmetric", "3 3 2\n2 1 2.5\n2 2 4\n"),
            mtx("Coordinate Real General", "\n3 3 3\n2 1 0.25D+01\n1 2 2.5\n2 2 4"),
            mtx("array real symmetric", "3 3\n0\n2.5\n0\n4\n0\n0\n"),
            mtx("array real general", "3 3\n0 2.5 0\n2.5 4 0\n0 0 0\n"),
        ],
    );
    cases(&[
        (mtx("coordinate pattern general", "2 2 1\n1 2\n"), "", "1~2:0.5 !ignored_directions"),
        (
            mtx("coordinate integer general", "1 2 2\n1 1 3\n1 2 4\n"),
            "",
            "c1~r1:3 c2~r1:4 !two_mode",
        ),
        (
            mtx("coordinate complex hermitian", "2 2 1\n2 1 1 -1\n"),
            "",
            "bad_weight@1 > weight=none > 1~2",
        ),
        (mtx("coordinate complex hermitian", "2 2 1\n2 1 1 -1\n"), "weight=none", "1~2"),
        (
            mtx("coordinate real skew-symmetric", "2 2 1\n2 1 1\n"),
            "",
            "bad_weight@1 > weight=none > 1~2",
        ),
    ]);
}

#[test]
fn matrix_market_must_keep_to_its_sizes() {
    let symmetric = |body| mtx("coordinate real symmetric", body);
    cases(&[
        (symmetric("3 3 2\n2 1 1\n"), "", "truncated_file@4"),
        (symmetric("3 3 1\n2 1 1\n3 1 1\n"), "", "malformed_file@5"),
        (symmetric("3 3 1\n4 1 1\n"), "", "bad_row@4"),
        (symmetric("3 3 1\n1 0 1\n"), "", "bad_row@4"),
        (symmetric("3 3 1\n2 1\n"), "", "bad_weight@4"),
        (symmetric("3 3 2\n2 1 -1\n3 1 1\n"), "bad_edges=skip", "1~3 2 !skipped_edges"),
        (symmetric("3 3 1\n2 1 1\n"), "source=1", "not_in_file"),
        (symmetric("3 3 1\n2 1 1\n"), "weight=cost", "not_in_file"),
        (mtx("coordinate pattern symmetric", "2 2 1\n2 1 7\n"), "", "bad_row@4"),
    ]);
}

#[test]
fn metis_in_every_fmt() {
    all("1~2 2~4 3", &["4 2\n2\n1 4\n\n2\n", "% a comment\n4 2 0\n2\n% another\n1 4\n\n2"]);
    all("1~2:5 2~4:6 3", &["4 2 1\n2 5\n1 5 4 6\n\n2 6\n"]);
    all(
        "1~2 2~4 3",
        &[
            "4 2 10\n7 2\n7 1 4\n7\n7 2\n",
            "4 2 010 2\n7 8 2\n7 8 1 4\n7 8\n7 8 2\n",
            "4 2 100\n7 2\n7 1 4\n7\n7 2\n",
            "4 2 110\n7 8 2\n7 8 1 4\n7 8\n7 8 2\n",
        ],
    );
    all(
        "1~2:5 2~4:6 3",
        &[
            "4 2 11\n9 2 5\n9 1 5 4 6\n9\n9 2 6\n",
            "4 2 101\n9 2 5\n9 1 5 4 6\n9\n9 2 6\n",
            "4 2 111 2\n9 8 7 2 5\n9 8 7 1 5 4 6\n9 8 7\n9 8 7 2 6\n",
        ],
    );
    cases(&[
        ("4 1\n2\n1\n", "", "1~2 3 4"),
        ("2 0\n\n\n", "format=metis", "1 2 !no_edges"),
        ("2 2\n1 2\n1\n", "", "1~1 1~2"),
    ]);
}

#[test]
fn metis_is_told_from_an_edge_list_by_its_two_listings() {
    let either = "3 3\n2 3\n1 3\n1 2\n";
    refusal(either, "", &["format=edgelist", "> format=metis > 1~2 1~3 2~3"]);
    cases(&[
        (either, "file_name=ring.graph", "1~2 1~3 2~3"),
        (either, "file_name=ring.edges", "1~2 1~3 2~3 3~3 !assumed_header"),
        ("3 1\n1 2\n2 3\n", "", "1~2 1~3 2~3"),
        ("5 1\n", "", "1~5"),
        ("1 0\n", "", "0~1"),
        ("4 3\n2\n1 3\n2 4\n", "", "truncated_file@4"),
        ("3 5\n2\n1 3\n2\n", "", "malformed_file"),
        ("3 2\n2\n1 3\n1\n", "format=metis", "malformed_file"),
        ("2 1 1\n2 5\n1 6\n", "format=metis", "malformed_file"),
    ]);
}

#[test]
fn pajek_in_every_kind_of_section() {
    all(
        "1~2 1~3 4",
        &[
            "*Vertices 4\n*Edges\n1 2\n1 3 1 c Blue\n",
            "% a comment\n*Network one\n*vertices 4\n1 \"A\" 0.1 0.2\n*edges :1 \"x\"\n1 2 c Red\n2: 3 1\n",
            "*Vertices 4\n*Edgeslist\n1 2 3\n4\n",
            "*Vertices 4\n*Matrix\n0 1 1 0\n1 0 0 0\n1 0\n0 0\n0 0 0 0\n",
            "*Vertices 4 1\n*Matrix\n1 1 0\n",
            "*Vertices 4\n*Edges\n1 2\n1 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
        ],
    );
    cases(&[
        ("*Vertices 2\n*Arcs\n1 2 2\n2 1 3\n", "", "1~2:5 !merged_duplicates !ignored_directions"),
        ("*Vertices 2\n*Arcs\n*Edges\n1 2\n", "", "1~2"),
        ("*Vertices 3\n*Arcslist\n1 2 3\n", "", "1~2 1~3 !ignored_directions"),
        ("*Vertices 2\n*Edges\n1 3\n", "", "bad_row@3"),
        ("*Vertices 2\n*Edges\n1 2 heavy\n", "", "bad_weight@3"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "", "truncated_file@4"),
        ("*Vertices 2\n*Edges\n*Network two\n*Vertices 2\n", "", "several_graphs@3"),
    ]);
    assert_eq!(
        names("*Vertices 4\n1 \"Ann \"A\"Lee\" 0.5\n2 Bob box\n4 \"Zo&#235;\"\n"),
        ["Ann \"A\"Lee", "Bob", "3", "Zoë"]
    );
}

#[test]
fn matrix_market_may_have_its_sizes_in_a_comment_or_none() {
    all(
        "1~2 2~3 4",
        &[
            mtx("coordinate pattern symmetric", "%4 4 2\n2 1\n3 2\n"),
            mtx("coordinate integer symmetric", "% 4 4 2\n% more\n2 1 1\n3 2 1\n"),
            mtx("coordinate real general", "%% 4 4 4\n1 2 1\n2 1 1\n2 3 1\n3 2 1.0\n"),
            mtx("coordinate real symmetric", "% 2020 12 31\n4 4 2\n2 1 1\n3 2 1\n"),
            mtx("coordinate real symmetric", "% 9 9 3\n4 4 2\n2 1 1\n3 2 1\n"),
        ],
    );
    cases(&[
        (mtx("coordinate integer symmetric", "%3 3 2\n3 3 7\n2 1 4\n"), "", "1~2:4 3~3:7"),
        (mtx("coordinate pattern general", "%1 2 1\n1 2\n"), "", "c2~r1 c1 !two_mode"),
        (mtx("array real symmetric", "%2 2\n0\n3\n0\n"), "", "1~2:3"),
        (mtx("coordinate pattern symmetric", "%4 4 3\n2 1\n3 2\n"), "", "truncated_file@5"),
        (
            mtx("coordinate pattern symmetric", "%4000000000 4000000000 1\n2 1\n"),
            "",
            "too_many_nodes@3",
        ),
        (mtx("coordinate pattern symmetric", "2 1\n9 2\n"), "", "1~2 2~9 !missing_sizes"),
        (mtx("coordinate integer symmetric", "2 1 5\n3 2 6\n"), "", "1~2:5 2~3:6 !missing_sizes"),
        (mtx("coordinate integer general", "1 2 6\n2 1 6\n"), "", "1~2:6 !missing_sizes"),
        (mtx("coordinate real general", "3 3\n1 2 6\n"), "", "malformed_file@3"),
        (mtx("array real general", "0\n1\n1\n0\n"), "", "malformed_file@3"),
        (mtx("coordinate real general", ""), "", "truncated_file@2"),
    ]);
}

#[test]
fn a_square_matrix_may_have_two_modes() {
    cases(&[
        (
            mtx("coordinate real general", "2 2 2\n1 1 3\n2 1 4\n"),
            "two_mode=true",
            "c1~r1:3 c1~r2:4 c2 !two_mode",
        ),
        (
            mtx("coordinate real symmetric", "2 2 2\n1 1 3\n2 1 4\n"),
            "two_mode=true",
            "c1~r1:3 c1~r2:4 c2~r1:4 !two_mode",
        ),
        (
            mtx("coordinate pattern general", "5 5\n"),
            "two_mode=true",
            "c5~r5 !two_mode !missing_sizes",
        ),
        (mtx("coordinate pattern general", "1 2 1\n1 2\n"), "two_mode=false", "not_in_file"),
    ]);
}

#[test]
fn pajek_from_orange_and_infomap() {
    all(
        "1~2:2 2~3",
        &[
            "*Network \"Park\"\n*Description \"Three * trees\"\n*Vertices 3\n*Edges\n1 2 2\n2 3\n",
            "*description x\n*Vertices\t3\n*Description y\n1\t\"a\"\n*Edges\n1 2 2\n2 3 1\n",
            "# a note\n*Vertices\n# id name\n1 \"a\" 0.5\n2 \"b\"\n3 \"c\"\n*Links\n1 2 2\n2 3 # weak\n",
            "*Vertices 3 # all\n*Links 2\n1 2 2\n2 3\n",
            "*Links\n# source target weight\n1 2 2\n2 3\n",
        ],
    );
    all(
        "0~40 7",
        &[
            "*Vertices\n0 a\n7 b\n40 c\n*Edges\n0 40\n",
            "*Vertices 3\n7 b\n0 a\n40 c\n*Edgeslist\n0 40\n",
        ],
    );
    let two_kinds = "*Vertices\n1 \"Ann\"\n2 \"chess\"\n*Bipartite 2\n1 2 3\n";
    assert_eq!(names(two_kinds), ["Ann", "chess"]);
    cases(&[
        (two_kinds, "two_mode=true", "1~2:3"),
        ("*Vertices 3 1\n*Edges\n1 2\n1 3\n", "two_mode=true", "1~2 1~3"),
        ("*Vertices 2\n*Edges\n1 2\n", "two_mode=true", "not_in_file"),
        ("*Vertices\n1 a\n*Links\n1 2\n", "", "1~2 !undeclared_nodes"),
        ("*Vertices\n*Links\n1 2 -1\n3 4\n", "bad_edges=skip", "3~4 !skipped_edges"),
        ("*Vertices\n1 a\n2 b\n3 c\n", "nodes=2", "too_many_nodes@4"),
        ("*Vertices 2\n1 a\n2 b\n3 c\n*Edges\n", "", "malformed_file@5"),
        ("*Vertices many\n*Edges\n1 2\n", "", "malformed_file@1"),
        ("*Vertices\n1 a\n*Matrix\n0\n", "", "malformed_file@3"),
        ("*Vertices\n1 a\n2 b\n*Multilayer\n1 1 1 2 1\n", "", "malformed_file@4"),
    ]);
}

#[test]
fn a_line_that_only_describes_a_network_of_pajek_is_passed_over() {
    cases(&[
        ("*Network n\n\n*Date \"2/3\"\n*Vertices 2\n*Edges\n1 2\n*Source here\n", "", "1~2"),
        ("*Creator me\n% a remark\n*Vertices 2\n*Arcslist\n*Note\n*Edges\n1 2\n", "", "1~2"),
        ("*Vertices 2\n*Egdes\n1 2\n", "", "malformed_file@2"),
    ]);
}
