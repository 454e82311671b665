//! Distances, as a matrix and as a list.

use ganc::input::{FileKind, ListedEdge};

use crate::check::{cases, load, refusal};
use crate::numpy::typed;

const NEAREST: &str = "kind=distances&neighbors=1";

/// Between four places on a line, at 0, 0, 5 and 6.
const MATRIX: [u8; 16] = [0, 0, 5, 6, 0, 0, 5, 6, 5, 5, 0, 1, 6, 6, 1, 0];

#[test]
fn near_is_joined_and_zero_is_nearest() {
    let list = "a,b,0\na,c,5\na,d,6\nb,c,5\nb,d,6\nc,d,1\n";
    let pairs = "a~b c~d";
    cases(&[
        (format!("source,target,distance\n{list}"), NEAREST, pairs),
        (format!("from,to,km\n{list}"), NEAREST, pairs),
        (format!("from,to,weight\n{list}a,a,0\nd,c,9\n"), NEAREST, pairs),
        (list.replace(',', " "), NEAREST, pairs),
        (
            "from,to,count,cost\na,b,9,0\na,c,1,5\nc,d,9,1\n".into(),
            NEAREST,
            "a~b c~d !unused_column",
        ),
        (",a,b,c,d\na,0,0,5,6\nb,0,0,5,6\nc,5,5,0,1\nd,6,6,1,0\n".into(), NEAREST, pairs),
        (",a,b,c,d\na,,,,\nb,0,,,\nc,5,5,,\nd,6,6,1,\n".into(), NEAREST, pairs),
        (",a,b,c,d\na,-2e-16,0,5,6\nb,0,0,5,6\nc,0,0,0,1\nd,0,0,0,0\n".into(), NEAREST, pairs),
        (r#"{"edges": [["a","b",0], ["a","c",5], ["c","d",1]]}"#.into(), NEAREST, pairs),
        (
            r#"[{"source":"a","target":"b","weight":9,"dist":0}]"#.into(),
            NEAREST,
            "a~b !unused_column",
        ),
        (
            "graph { a -- b [length=0]; a -- c [length=5]; c -- d [length=1] }".into(),
            NEAREST,
            pairs,
        ),
        (
            "%%MatrixMarket matrix array real symmetric\n3 3\n0 0 5 0 4 0\n".into(),
            NEAREST,
            "1~2 1~3",
        ),
        ("p sp 3 2\na 1 2 70\na 2 3 900\n".into(), NEAREST, "1~2 2~3 !ignored_directions"),
    ]);
    let triangle = |keep: fn(usize, usize) -> bool| -> Vec<u8> {
        (0..16).map(|at| if keep(at / 4, at % 4) { MATRIX[at] } else { 0 }).collect()
    };
    cases(&[
        (typed("<f8", false, "4, 4", &MATRIX), NEAREST, "0~1 2~3"),
        (typed("<f8", false, "4, 4", &triangle(|row, column| row < column)), NEAREST, "0~1 2~3"),
        (typed("<f8", true, "4, 4", &triangle(|row, column| row < column)), NEAREST, "0~1 2~3"),
        (typed("<f8", false, "4, 3", &[0, 1, 0, 0, 2, 5, 2, 3, 1, 1, 3, 7]), NEAREST, "0~1 2~3"),
    ]);
    let loaded = load(list, "kind=distances");
    assert_eq!((loaded.report.kind, loaded.report.neighbors), (FileKind::Distances, Some(3)));
    assert_eq!(loaded.report.first_edges[1], ListedEdge("a".into(), "c".into(), 5.0));
}

#[test]
fn with_few_nodes_the_far_ones_weigh_less() {
    let graph = load("a b 1\nb c 9\nc d 1\n", "kind=distances").graph;
    let weights: Vec<f64> = graph.edges().map(|(_, _, weight)| weight).collect();
    assert!(matches!(weights[..], [ab, bc, cd] if ab == cd && ab > 100.0 * bc), "{weights:?}");
}

#[test]
fn ties_follow_the_ids_and_not_the_order_of_the_rows() {
    let mut rows: Vec<_> =
        (0..40).flat_map(|u| (0..u).map(move |v| format!("n{u} n{v} 1\n"))).collect();
    let ordered = load(rows.concat(), "kind=distances&neighbors=3");
    assert!((0..40).all(|node| ordered.graph.neighbors(node).len() < 10));
    fastrand::Rng::with_seed(1).shuffle(&mut rows);
    let expected = crate::check::outcome(&Ok(ordered));
    cases(&[(rows.concat(), "kind=distances&neighbors=3", &expected)]);
}

#[test]
fn what_is_no_distance_is_refused_or_told() {
    cases(&[
        ("a b 1\nb c -2\n", NEAREST, "bad_distance@2"),
        ("from,to,distance\na,b,1\nb,c,\n", NEAREST, "bad_distance@3"),
        ("a b 1\nb c inf\n", "kind=distances&bad_edges=skip", "a~b !skipped_edges"),
        (",a,b\na,0,-1\nb,-1,0\n", NEAREST, "bad_distance@2"),
        ("a b\nb c\n", NEAREST, "no_distances"),
        ("from,to,km,minutes\na,b,1,2\n", NEAREST, "ambiguous_file > weight=km > a~b"),
        ("graph {\na -- b [length=1]\nb -- c\n}", NEAREST, "bad_row@3"),
        (",x,y\na,1,2\nb,3,4\nc,5,6\n", NEAREST, "no_distances > kind=points > 3 points of 2"),
        (",a,b,c\na,0,1,9\nb,1,0,9\nc,2,9,0\n", NEAREST, "a~b a~c !ignored_directions"),
        (",a,b,c\na,1,.1,.5\nb,.1,1,.9\nc,.5,.9,1\n", NEAREST, "a~b a~c !odd_distances"),
    ]);
    refusal("a b 1\nb c -2\n", NEAREST, &["the distance \"-2\" is negative"]);
}

#[test]
fn a_column_called_like_a_distance_points_to_its_kind() {
    for name in ["distance", "Cost", "length_m"] {
        let file = format!("from,to,{name}\na,b,7\nb,c,1\n");
        for query in [String::new(), format!("weight={name}")] {
            let warnings = load(&file, &query).warnings;
            let remedies: Vec<_> = warnings.iter().flat_map(|it| &it.remedies).collect();
            assert!(
                matches!(remedies[..], [only] if only.value.as_deref() == Some("distances")),
                "{warnings:?}"
            );
        }
        assert!(load(&file, &format!("kind=edges&weight={name}")).warnings.is_empty());
    }
}

/// The distance between two of twelve places on a line, which lie in pairs.
fn apart(u: usize, v: usize) -> f64 {
    (10 * (u / 2) + u % 2).abs_diff(10 * (v / 2) + v % 2) as f64 + if u == v { 0.0 } else { 0.5 }
}

/// A row for each place, with its `name` and its distances to the places that `keep` has.
fn rows(name: fn(usize) -> String, keep: fn(usize, usize) -> bool, wrap: usize) -> String {
    let row = |u| {
        let entries = (0..12).filter(|&v| keep(u, v)).enumerate();
        let entry = |(at, v)| {
            format!("{} {:.1}", if at > 0 && at % wrap == 0 { "\n" } else { "" }, apart(u, v))
        };
        name(u) + &entries.map(entry).collect::<String>() + "\n"
    };
    (0..12).map(row).collect()
}

fn pairs(name: fn(usize) -> String) -> String {
    let pair = |at: usize| {
        let [u, v] = [2 * at, 2 * at + 1].map(|node| name(node).trim().to_owned());
        format!("{}~{}", u.clone().min(v.clone()), u.max(v))
    };
    let mut pairs: Vec<String> = (0..6).map(pair).collect();
    pairs.sort();
    pairs.join(" ")
}

#[test]
fn phylip_is_square_or_any_triangle() {
    let names: [fn(usize) -> String; 4] = [
        |at| format!("a_long_name_{at}"),
        |at| format!("Sample {at:<3}"),
        |at| format!("{at}"),
        |at| format!("H. sap{at}"),
    ];
    let shapes: [fn(usize, usize) -> bool; 4] =
        [|_, _| true, |u, v| v < u, |u, v| v <= u, |u, v| v > u];
    for (name, keep, wrap) in names
        .into_iter()
        .flat_map(|name| shapes.map(|keep| [7, 99].map(|wrap| (name, keep, wrap))))
        .flatten()
    {
        cases(&[(format!("   12\n{}", rows(name, keep, wrap)), NEAREST, &*pairs(name))]);
    }
    let small = "3\na\nb 1.0\nc 4.0 2.0\n";
    cases(&[
        (small, "neighbors=1&kind=points", "unsupported_format > kind=distances > a~b b~c"),
        (small, "", "ambiguous_file > kind=distances > a~b a~c b~c"),
        (small, "kind=edges", "a~b a~c:4 b~c:2"),
        (
            "3\nchimpanzee\nmouse     1.0\nGorilla g.4.0 2.0\n",
            "kind=edges",
            "Gorilla g.~chimpanzee:4 Gorilla g.~mouse:2 chimpanzee~mouse",
        ),
        (
            "3\nchimpanzee0.0 1.0 4.0\nmouse     1.0 0.0 2.0\nrat       4.0 2.0 0.0\n",
            "kind=edges",
            "chimpanzee~mouse chimpanzee~rat:4 mouse~rat:2",
        ),
        (&small.replace("4.0", "-4.0"), NEAREST, "bad_distance@4"),
        (&small.replace('c', "a"), NEAREST, "malformed_file@4"),
        (&small.replace(" 2.0", ""), "kind=distances&format=phylip", "malformed_file@4"),
        (&small.replace('3', "4"), "kind=distances&format=phylip", "truncated_file@4"),
        (&small.repeat(2), "kind=distances&format=phylip", "several_graphs@5"),
    ]);
}

#[test]
fn condensed_distances_are_the_upper_triangle() {
    let values: Vec<f64> = (0..12).flat_map(|u| (u + 1..12).map(move |v| apart(u, v))).collect();
    let text: String = values.iter().map(|value| format!("{value:e}\n")).collect();
    for file in [typed("<f4", false, "66,", &values), text.into_bytes()] {
        cases(&[(&file, NEAREST, &*pairs(|at| at.to_string()))]);
        refusal(&file, "", &["12 nodes", "> kind=distances > 12 nodes, 66 edges"]);
    }
    refusal(
        typed("<f8", false, "65,", &values[1..]),
        NEAREST,
        &["so many pairs", "> kind=points > 65 points of 1"],
    );
}

#[test]
fn a_matrix_of_distances_is_not_taken_for_ties() {
    let matrix = |entry: &dyn Fn(usize, usize) -> f64| {
        let row = |u| {
            Vec::from_iter((0..12).map(|v| if u == v { 0.0 } else { entry(u, v) }.to_string()))
                .join(",")
                + "\n"
        };
        (0..12).map(row).collect::<String>()
    };
    let triangle = matrix(&|u, v| if u < v { apart(u, v) } else { 0.0 });
    for file in [matrix(&apart), triangle] {
        refusal(&file, "", &["no detour", "> kind=distances > 12 nodes, 66 edges"]);
        assert_eq!(load(file, "kind=edges").graph.edge_count(), 66);
    }
    let codes =
        |file: String| Vec::from_iter(load(file, "").warnings.into_iter().map(|it| it.code));
    // Squares break the triangle inequality, as similarities do.
    assert_eq!(codes(matrix(&|u, v| apart(u, v).powi(2))), ["distances_as_weights"]);
    let list = (0..12).flat_map(|u| (0..u).map(move |v| format!("{u} {v} {}\n", apart(u, v))));
    assert_eq!(codes(list.collect()), ["distances_as_weights"]);
    assert_eq!(codes(matrix(&|_, _| 1.0)), [""; 0]);
    assert_eq!(codes(matrix(&|u, v| ((u + v) % 3) as f64)), [""; 0]);
    assert_eq!(codes(matrix(&|u, v| (2 * u + v) as f64)), ["ignored_directions"]);
}

#[test]
fn a_zero_in_a_matrix_of_pajek_is_a_distance() {
    cases(&[("*Vertices 4\n*Matrix\n0 0 5 6\n0 0 5 6\n5 5 0 1\n6 6 1 0\n", NEAREST, "1~2 3~4")]);
}
