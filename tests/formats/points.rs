//! Points, in every format and spelling.

mod not_a_graph;
mod scales;

use ganc::input::{FileKind, Format, read};
use ganc::{Control, Graph, Metric, Neighborhood, Points};

use crate::archives::gzip;
use crate::check::{check_remedies, first_choice, load, options, outcome, refusal};
use crate::numpy::typed;
use crate::zipped::{workbook, zip};

/// Any other coordinate, or a further one, changes the weights of their graph.
pub const POINTS: [[f64; 2]; 9] = [
    [0.5, -1.25],
    [1.75, 0.25],
    [-2.5, 3.0],
    [4.25, 1.5],
    [0.75, 6.5],
    [-3.25, -2.75],
    [8.0, -0.5],
    [2.25, 2.75],
    [5.5, 7.25],
];
pub const NAMES: [&str; 9] = ["ann", "bo", "cy", "di", "ed", "flo", "gus", "hal", "ida"];
pub const NUMBERS: [&str; 9] = ["0", "1", "2", "3", "4", "5", "6", "7", "8"];
pub const COUNTS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

pub fn graph_of(ids: [&str; 9]) -> Graph {
    let points = Points::from_rows(POINTS).unwrap().with_ids(ids).unwrap();
    points.into_graph(&Neighborhood::default(), &Control::new()).unwrap()
}

/// `head`, then a `row` for each point, in which `X`, `Y`, `NAME`, `INDEX` and `COUNT` are filled in.
pub fn table(head: &str, row: &str) -> String {
    let rows = POINTS.iter().enumerate().map(|(at, [x, y])| {
        let row = row
            .replace("NAME", NAMES[at])
            .replace("INDEX", NUMBERS[at])
            .replace("COUNT", COUNTS[at]);
        row.replace('X', &x.to_string()).replace('Y', &y.to_string())
    });
    head.to_owned() + &rows.collect::<String>()
}

/// Checks that each file is read as [`POINTS`] with its ids, and gives its warnings.
#[track_caller]
pub fn spellings<F: AsRef<[u8]>>(cases: &[(F, &str, [&str; 9], &str)]) {
    let mut faults = String::new();
    for (file, query, ids, warnings) in cases {
        let result = read(file.as_ref(), &options(&format!("kind=points&{query}")));
        check_remedies(&result);
        let fault = match &result {
            Err(error) => error.to_string(),
            Ok(it) if it.graph != graph_of(*ids) => format!("another graph: {:?}", it.report),
            Ok(it) if !it.warnings.iter().map(|it| &it.code).eq(warnings.split_whitespace()) => {
                format!("{:?}", it.warnings.iter().map(|it| &it.message).collect::<Vec<_>>())
            }
            Ok(_) => continue,
        };
        let start: String = String::from_utf8_lossy(file.as_ref()).chars().take(100).collect();
        faults += &format!("\n{start:?} {query}\n  {fault}");
    }
    assert!(faults.is_empty(), "{faults}");
}

/// Checks the code and the line of each file's refusal.
#[track_caller]
pub fn refusals<F: AsRef<[u8]>>(cases: &[(F, &str, &str)]) {
    let queries =
        cases.iter().map(|(_, query, _)| format!("kind=points&{query}")).collect::<Vec<_>>();
    let cases = cases
        .iter()
        .zip(&queries)
        .map(|((file, _, expected), query)| (file, query.as_str(), *expected));
    crate::check::cases(&cases.collect::<Vec<_>>());
}

#[test]
fn a_table_is_read_in_any_dialect() {
    let commas = |text: String| text.replace('.', ",");
    spellings(&[
        (table("x,y\n", "X,Y\n"), "", NUMBERS, ""),
        (table("", "X,Y\n"), "", NUMBERS, ""),
        (table("", "X, Y\r\n"), "", NUMBERS, ""),
        (table("", "  X   Y\n"), "", NUMBERS, ""),
        (table("", "(X, Y),\n"), "", NUMBERS, ""),
        (table("", "NAME\tX\tY\n"), "", NAMES, ""),
        (table("\u{feff}\"id\",\"x\",\"y\"\n", "\"NAME\",\"X\",\"Y\"\n"), "", NAMES, ""),
        (commas(table("id;x;y\n", "NAME;X;Y\n")), "", NAMES, ""),
        (commas(table("", "X;Y\n")), "", NUMBERS, ""),
        (commas(table("", "X\tY\n")), "", NUMBERS, ""),
        (commas(table("x y\n", "X Y\n")), "", NUMBERS, ""),
        (commas(table("x,y\n", "\"X\",\"Y\"\n")), "", NUMBERS, ""),
        (table("x,y\n", "X,Y\n").replace('-', "−"), "", NUMBERS, ""),
        (table("sep=|\nx|y\n", "X|Y\n"), "", NUMBERS, ""),
        (table("| id | x | y |\n|---|---|---|\n", "| NAME | X | Y |\n"), "", NAMES, ""),
        (table("x,y,\n", "X,Y,\n") + ",,\n,,\n", "", NUMBERS, ""),
        (table("# made today\n# id x y\n", "COUNT X Y\n"), "", COUNTS, ""),
        (table("#x,y\n", "X,Y\n#1,2\n"), "", NUMBERS, ""),
        (table("Survey of May\n\nid,x,y\n", "NAME,X,Y\n"), "", NAMES, "skipped_title"),
        (table("9 2\n", "NAME X Y\n"), "", NAMES, "skipped_title"),
        (table("x,y\n", "X,Y\nx,y\n"), "header=true&columns=1,2", NUMBERS, ""),
    ]);
    spellings(&[
        (gzip(table("x,y\n", "X,Y\n")), "", NUMBERS, ""),
        (workbook(&[("Data", &table("id,x,y\n", "NAME,X,Y\n"))]), "", NAMES, ""),
        (workbook(&[("Data", &table("Title\n\n,x,y\n", ",X,Y\n"))]), "", NUMBERS, "skipped_title"),
    ]);
}

#[test]
fn headers_of_numbers_are_told_from_points() {
    spellings(&[
        (table("0,1\n", "X,Y\n"), "", NUMBERS, ""),
        (table(",0,1\n", "COUNT,X,Y\n"), "", COUNTS, ""),
        (table("id,0,1\n", "NAME,X,Y\n"), "", NAMES, ""),
        (table("country,2020,2021,2022,2023\n", "NAME,X,Y,0,0\n"), "", NAMES, "assumed_header"),
        (table("\"x\" \"y\"\n", "\"COUNT\" X Y\n"), "", COUNTS, ""),
        (table("3,4\n", "X,Y\n"), "header=true", NUMBERS, ""),
    ]);
    assert_eq!(load("0,1\n9,1\n0,2\n", "kind=points").graph.node_count(), 3);
    refusals(&[("0,1,2\n9,1,4\n0,2,2\n", "", "ambiguous_file@1 > header=true > 2 points of 3")]);
}

#[test]
fn ids_and_classes_are_no_coordinates() {
    spellings(&[
        (table("x,y,ID\n", "X,Y,COUNT\n"), "", COUNTS, ""),
        (table("x,y,name\n", "X,Y,NAME\n"), "", NAMES, ""),
        (table("CustomerID,x,y\n", "COUNT,X,Y\n"), "", COUNTS, ""),
        (table("Unnamed: 0,x,y\n", "COUNT,X,Y\n"), "", COUNTS, ""),
        (table("name,id,x,y\n", "NAME,COUNT,X,Y\n"), "", COUNTS, "unused_column"),
        (
            table("x,y,species,seen,store_id\n", "X,Y,cat,2020-01-0COUNT,77\n"),
            "",
            NUMBERS,
            "unused_column",
        ),
        (table("", "COUNT,X,Y\n"), "", COUNTS, "assumed_columns"),
        (table("x,y,label\n", "X,Y,3\n"), "", NUMBERS, "unused_column"),
        (table("x,y,label\n", "X,Y,INDEX\n"), "columns=-label", NUMBERS, ""),
        (table("a,b,c,d\n", "INDEX,X,Y,COUNT\n"), "id=d&columns=2-3", COUNTS, ""),
        (table("who,x,z,y\n", "NAME,X,INDEX,Y\n"), "id=none&columns=x,Y", NUMBERS, ""),
    ]);
    let report =
        load(table("name,x,kind,y\n", "NAME,X,cat,Y\n"), "kind=points&metric=cosine").report;
    assert_eq!(
        (report.kind, report.format, report.id.as_deref()),
        (FileKind::Points, Format::Csv, Some("name"))
    );
    assert_eq!(
        [report.columns.unwrap(), report.unused_columns.unwrap()],
        [&["x", "y"][..], &["kind"]]
    );
    assert_eq!(
        (report.dimensions, report.neighbors, report.metric),
        (Some(2), Some(8), Some(Metric::Cosine))
    );
}

#[test]
fn a_cell_may_hold_all_coordinates() {
    let rows = [
        "\"[X, Y]\"",
        "\"{X,Y}\"",
        "[X Y]",
        "\"[ X\n  Y]\"",
        "\"[np.float32(X), np.float32(Y)]\"",
        "X Y",
    ];
    let files =
        rows.map(|cell| (table("id,embedding\n", &format!("NAME,{cell}\n")), "", NAMES, ""));
    spellings(&files);
    let two = table("id,words,a,b\n", "NAME,INDEX,\"[X]\",\"[Y]\"\n");
    spellings(&[(&two, "columns=a,b", NAMES, "")]);
    refusal(&two, "kind=points", &["\"a\", \"b\" all hold lists", "columns="]);
    let long = format!("a,\"[{}1]\"\n", "0.123456789012345678901, ".repeat(3071));
    assert_eq!(load(long, "kind=points&header=false").report.dimensions, Some(3072));
}

#[test]
fn json_has_arrays_or_objects() {
    let ids = format!("\"ids\": {NAMES:?}");
    let list = |row| format!("[{}]", table("", row).trim_end_matches(",\n"));
    spellings(&[
        (format!("{{{ids}, \"points\": {POINTS:?}}}"), "", NAMES, ""),
        (format!("{{\"points\": {POINTS:?}, \"note\": [\"a\"], {ids}}}"), "", NAMES, ""),
        (format!("{{{ids}, \"points\": {POINTS:?}}}"), "id=none", NUMBERS, ""),
        (format!("{POINTS:?}"), "", NUMBERS, ""),
        (table("", "[X, Y]\n"), "", NUMBERS, ""),
        (list("[X, COUNT, 7, Y],\n"), "id=2&columns=-3", COUNTS, ""),
        (list("{\"x\": X, \"y\": Y, \"name\": \"NAME\"},\n"), "", NAMES, ""),
        (table("", "{\"id\": COUNT, \"vector\": [X, Y]}\n"), "", COUNTS, ""),
        (
            format!("{{\"data\": {}}}", list("{\"index\": INDEX, \"embedding\": [X, Y]},\n")),
            "",
            NUMBERS,
            "",
        ),
        (
            table("", "{\"x\": X, \"y\": Y}\n")
                .replace("\"x\": 8, \"y\": -0.5", "\"y\": -0.5, \"x\": 8"),
            "",
            NUMBERS,
            "",
        ),
    ]);
    refusals(&[
        ("{\"points\": [[1, 2],\n[3, null]]}", "", "bad_point@2"),
        ("{\"points\": [[1, 2],\n[3, \"a\"]]}", "", "bad_point@2"),
        ("[[1, 2],\n[3],\n[4, 5]]", "", "bad_point@2"),
        ("[[1, 2],\n3]", "", "bad_point@2"),
        ("{\"x\": 1, \"y\": 2}\n{\"x\": 3}\n", "", "bad_point@2"),
        ("{\"ids\": [1,\n1], \"points\": [[1], [2]]}", "", "bad_id@2 > id=none > 2 points of 1"),
        ("{\"ids\": [1], \"points\": [[1], [2]]}", "", "malformed_file"),
        ("{\"points\": []}", "", "empty_file"),
        ("{\"edges\": [[1, 2]]}", "", "unsupported_format"),
        ("{\"columns\": [\"id\", \"x\"], \"data\": [[1, 2]]}", "", "unsupported_format"),
    ]);
}

#[test]
fn an_array_is_read_in_either_order_and_any_type() {
    let by_columns: Vec<f64> = (0..2).flat_map(|axis| POINTS.map(|point| point[axis])).collect();
    for descr in ["<f2", "<f4", ">f4", "<f8", ">f8", "<i2", ">i4", "<i8", "|i1", "|u1", ">u2"] {
        // Neither a common factor nor a shift changes the graph.
        let scale =
            |values: &[f64]| values.iter().map(|value| 4.0 * value + 20.0).collect::<Vec<_>>();
        spellings(&[
            (typed(descr, false, "9, 2", &scale(POINTS.as_flattened())), "", NUMBERS, ""),
            (typed(descr, true, "9, 2", &scale(&by_columns)), "", NUMBERS, ""),
        ]);
    }
    let wide: Vec<f64> =
        POINTS.iter().zip(1..).flat_map(|([x, y], id)| [id.into(), *x, *y]).collect();
    let wide = typed("<f8", false, "9, 3", &wide);
    spellings(&[
        (zip(&[("arr_0.npy", &wide)]), "id=1", COUNTS, ""),
        (wide, "columns=2,3", NUMBERS, ""),
    ]);
    assert_eq!(
        load(typed("<f4", false, "3,", &[1, 2, 9]), "kind=points").report.dimensions,
        Some(1)
    );
    refusals(&[
        (typed("<f4", false, "2, 2", &[1.0, 2.0, f32::NAN, 4.0]), "", "bad_point@2"),
        (typed("<f4", true, "2, 2", &[1.0, 2.0, f32::INFINITY, 4.0]), "", "bad_point@1"),
        (typed("<f4", false, "2, 2", &[1, 2, 3]), "", "truncated_file"),
        (typed("<f4", false, "1, 2, 2", &[1, 2, 3, 4]), "", "unsupported_format"),
        (typed("<f4", false, "0, 2", &[0; 0]), "", "empty_file"),
        (typed("|u1", false, "10000001, 2", &[0; 0]), "", "too_many_points"),
        (typed("|u1", false, "2, 16385", &[0; 0]), "", "too_many_dimensions"),
    ]);
}

#[test]
fn a_bad_point_is_refused_with_its_line() {
    let with = |row: &str| table("id,x,y\n", "NAME,X,Y\n") + row + "\n";
    for row in ["z,,1", "z,NaN,1", "z,1,NA", "z,1,-inf", "z,1,1e999", "z,1", "z,1,2,3", "z,1,2 cm"]
    {
        refusals(&[(with(row), "", "bad_point@11")]);
        spellings(&[(with(row), "bad_edges=skip", NAMES, "skipped_points")]);
    }
    refusals(&[
        (with("bo,1,2"), "", "bad_id@11 > id=none > 10 points of 2"),
        (with(",1,2"), "", "bad_id@11 > id=none > 10 points of 2"),
        (with("z,0,-0.0"), "metric=cosine", "bad_point@11"),
        (with(""), "columns=z", "not_in_file"),
        (with(""), "points=8", "too_many_points@10"),
        (with(""), "dimensions=1", "too_many_dimensions@2"),
        (with(""), "edges=71", "too_many_edges"),
        ("x,y\n1,2\n,\n3,4\n".into(), "", "bad_point@3"),
        ("id,v\na,[1 2]\nb,[1 2 3]\n".into(), "", "bad_point@3"),
        ("from,to\na,b\nb,c\n".into(), "", "no_coordinates > kind=edges > a~b b~c"),
        ("graph { 1 -- 2 }".into(), "", "unsupported_format > kind=edges > 1~2"),
        ("id,x\na,1\nTotal,1\n".into(), "", "Total~a !odd_ids"),
        ("x,y\n".into(), "", "empty_file"),
        (String::new(), "", "empty_file"),
    ]);
    refusal(with("z,1,NA"), "kind=points", &["line 11", "\"y\" is missing", "bad_edges=skip"]);
    // The rows that are left keep their numbers.
    let graph = load("x,y\n1,2\n,\n3,NA\n5,6\n", "kind=points&bad_edges=skip").graph;
    assert!(graph.ids().iter().eq(["0", "3"]));
}

#[test]
fn few_equal_and_constant_points_work() {
    for (file, nodes, edges) in [("7,7\n", 1, 0), ("7,7\n7,7\n7,7\n", 3, 2), ("1\n2\n", 2, 1)] {
        for query in ["", "standardize=true", "standardize=true&metric=cosine"] {
            let graph = load(file, &format!("kind=points&{query}")).graph;
            assert_eq!(
                (graph.node_count(), graph.edge_count()),
                (nodes, edges),
                "{file:?} {query}"
            );
        }
    }
}

#[test]
fn options_of_another_kind_are_refused() {
    for query in [
        "neighbors=3",
        "metric=cosine",
        "kind=distances&standardize=true",
        "kind=points&weight=w",
        "kind=distances&weight=none",
        "kind=points&format=gml",
    ] {
        assert_eq!(
            outcome(&read(&b"1,2\n"[..], &options(query))),
            "invalid_combination",
            "{query}"
        );
    }
    refusals(&[("1,2\n", "neighbors=0", "invalid_parameter"), ("1,2\n", "sheet=a", "not_in_file")]);
}
