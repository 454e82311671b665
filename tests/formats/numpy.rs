//! NumPy's arrays and SciPy's sparse matrices.

use ganc::input::{Format, ListedEdge};

use crate::archives::gzip;
use crate::check::{all, cases, load, refusal};
use crate::limits::{outcome_in_64_mib, survives_damage};
use crate::zipped::zip;

/// The graph of the matrix `[[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 0], [0, 0, 0, 0]]`.
const PATH: &str = "0~1:2 1~2:3 3";
const DENSE: [i32; 16] = [0, 2, 0, 0, 2, 0, 3, 0, 0, 3, 0, 0, 0, 0, 0, 0];

fn raw(descr: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let dict =
        format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({shape}), }}  \n");
    [b"\x93NUMPY\x01\0", &(dict.len() as u16).to_le_bytes()[..], dict.as_bytes(), data].concat()
}

pub fn typed(descr: &str, fortran: bool, shape: &str, values: &[impl Into<f64> + Copy]) -> Vec<u8> {
    let element = |value: f64| {
        let mut bytes = match &descr[1..] {
            "f2" => half::f16::from_f64(value).to_le_bytes().to_vec(),
            "f4" => (value as f32).to_le_bytes().to_vec(),
            "f8" => value.to_le_bytes().to_vec(),
            code => (value as i64).to_le_bytes()[..code[1..].parse().unwrap()].to_vec(),
        };
        if descr.starts_with('>') {
            bytes.reverse();
        }
        bytes
    };
    let data: Vec<u8> = values.iter().flat_map(|&value| element(value.into())).collect();
    raw(descr, fortran, shape, &data)
}

fn ints(shape: &str, values: &[i32]) -> Vec<u8> {
    typed("<i4", false, shape, values)
}

fn vector(values: &[i32]) -> Vec<u8> {
    ints(&format!("{},", values.len()), values)
}

pub type Arrays = Vec<(String, Vec<u8>)>;

fn sparse(layout: &str, shape: [i32; 2], arrays: &[(&str, Vec<u8>)]) -> Arrays {
    let about = [
        ("format", raw("|S3", false, "", layout.as_bytes())),
        ("shape", vector(&shape)),
        ("_is_array", typed("|b1", false, "", &[1])),
    ];
    arrays
        .iter()
        .chain(&about)
        .map(|(name, array)| (format!("{name}.npy"), array.clone()))
        .collect()
}

pub fn compressed(layout: &str, shape: [i32; 2], [indptr, indices, data]: [&[i32]; 3]) -> Arrays {
    let arrays = [("indptr", vector(indptr)), ("indices", vector(indices)), ("data", vector(data))];
    sparse(layout, shape, &arrays)
}

/// [`PATH`] in every layout.
pub fn layouts() -> Vec<Arrays> {
    let (rows, columns, data) = ([0, 1, 1, 2], [1, 0, 2, 1], [2, 2, 3, 3]);
    let coords = ints("2, 4", &[rows, columns].concat());
    let blocks = ints("3, 2, 2", &[0, 2, 2, 0, 0, 0, 3, 0, 0, 3, 0, 0]);
    let diagonals = ints("2, 4", &[9, 2, 3, 0, 2, 3, 0, 9]);
    vec![
        compressed("csr", [4, 4], [&[0, 1, 3, 4, 4], &columns, &data]),
        compressed("csc", [4, 4], [&[0, 1, 3, 4, 4], &columns, &data]),
        sparse(
            "coo",
            [4, 4],
            &[("row", vector(&rows)), ("col", vector(&columns)), ("data", vector(&data))],
        ),
        sparse("coo", [4, 4], &[("coords", coords), ("data", vector(&data))]),
        sparse(
            "bsr",
            [4, 4],
            &[("indptr", vector(&[0, 2, 3])), ("indices", vector(&[0, 1, 0])), ("data", blocks)],
        ),
        sparse("dia", [4, 4], &[("offsets", vector(&[1, -1])), ("data", diagonals)]),
    ]
}

#[test]
fn a_matrix_may_be_of_any_type_and_version() {
    let types =
        ["|i1", "|u1", ">i2", "<u2", "<i4", ">u4", "<i8", ">u8", "<f2", ">f4", "<f8", ">f8"];
    all(PATH, &types.map(|descr| typed(descr, false, "4, 4", &DENSE)));
    let first = ints("4L, 4L", &DENSE);
    all(
        PATH,
        &[2, 3].map(|version| {
            [&first[..6], &[version, 0], &first[8..10], &[0, 0], &first[10..]].concat()
        }),
    );
    all("0~1", &[typed("|b1", false, "2, 2", &[0, 1, 1, 0])]);
    all("0~1:0.1", &[typed("<f4", false, "2, 2", &[0.0, 0.1, 0.1, 0.0])]);
    all(PATH, &[gzip(&first), zip(&[("arr_0.npy", &first)])]);
    let report = load(&first, "").report;
    assert_eq!(report.format, Format::Npy);
    assert_eq!(report.first_edges[0], ListedEdge("0".into(), "1".into(), 2.0));
}

#[test]
fn a_matrix_follows_the_options_for_edges() {
    let (lopsided, negative) =
        (ints("2, 2", &[0, 4, 2, 0]), ints("3, 3", &[0, 1, 0, 1, 0, -2, 0, -2, 0]));
    let nan = typed("<f8", false, "2, 2", &[0.0, f64::NAN, 1.0, 0.0]);
    cases(&[
        (&lopsided, "", "0~1:3 !ignored_directions"),
        (&lopsided, "duplicates=max", "0~1:4 !ignored_directions"),
        (&lopsided, "two_mode=true", "c0~r1:2 c1~r0:4 !two_mode"),
        (&negative, "", "bad_weight@2"),
        (&negative, "bad_edges=skip", "0~1 2 !skipped_edges"),
        (&negative, "weight=none", "0~1 1~2"),
        (&nan, "", "bad_weight@1"),
        (&lopsided, "format=npz", "unsupported_format"),
    ]);
    refusal(&negative, "", &["\"-2\" at [1, 2] is negative"]);
}

#[test]
fn a_rectangle_is_two_kinds_of_node_in_either_order() {
    all(
        "c0~r1 c2~r0 c3~r0 c1 !two_mode",
        &[
            ints("2, 4", &[0, 0, 1, 1, 1, 0, 0, 0]),
            typed("<f8", true, "2, 4", &[0, 1, 0, 0, 1, 0, 1, 0]),
            zip(&compressed("csr", [2, 4], [&[0, 2, 3], &[2, 3, 0], &[1; 3]])),
            zip(&compressed("csc", [2, 4], [&[0, 1, 1, 2, 3], &[1, 0, 0], &[1; 3]])),
            zip(&sparse(
                "dia",
                [2, 4],
                &[
                    ("offsets", vector(&[-1, 2, 3])),
                    ("data", ints("3, 4", &[1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1])),
                ],
            )),
        ],
    );
    let mut values = [0; 20];
    values[1] = 1;
    for (fortran, edge) in [(false, ["r0", "c1"]), (true, ["r1", "c0"])] {
        let ListedEdge(row, column, _) =
            &load(typed("<i8", fortran, "4, 5", &values), "").report.first_edges[0];
        assert_eq!([row, column], edge);
    }
}

#[test]
fn a_list_of_edges_is_never_taken_for_a_matrix_in_silence() {
    let (pairs, transposed) = ([0, 1, 1, 2, 2, 3, 3, 4, 4, 7], [0, 1, 2, 3, 4, 1, 2, 3, 4, 7]);
    all(
        "0~1 1~2 2~3 3~4 4~7 !assumed_columns",
        &[
            ints("5, 2", &pairs),
            ints("2, 5", &transposed),
            typed("<f8", true, "5, 2", &transposed),
            zip(&[("edge_index.npy", ints("2, 5", &transposed))]),
        ],
    );
    let letters: Vec<u8> =
        "a\0bébéc\0".chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
    all("a~bé bé~c !assumed_columns", &[raw("<U2", false, "2, 2", &letters)]);
    all("0~1 !assumed_columns", &[raw("|S1", false, "1, 2", b"01")]);
    let weighted = ints("3, 3", &[0, 1, 5, 1, 2, 3, 2, 0, 1]);
    cases(&[
        (&ints("3, 2", &pairs[..6]), "", "0~1 1~2 2~3 !assumed_columns"),
        (&weighted, "", "0~1:5 0~2 1~2:3 !assumed_columns"),
        (&weighted, "format=edgelist", "0~1:5 0~2 1~2:3"),
        (&weighted, "format=edgelist&weight=none&two_mode=true", "c0~r2 c1~r0 c2~r1 !two_mode"),
        (&weighted, "source=3&target=2&weight=none", "0~1 1~5 2~3 !assumed_columns"),
        (&ints("3, 2", &[0, 1, 1, 1, 1, 0]), "", "c0~r1 c0~r2 c1~r0 c1~r1 !two_mode"),
        (&ints("2, 2", &[1, 2, 2, 0]), "", "0~0 0~1:2"),
        (&weighted, "format=matrix", "0~1 0~2:3.5 1~1:2 1~2:1.5 2~2 !ignored_directions"),
        (&ints("4, 4", &DENSE), "format=edgelist", "unsupported_format"),
    ]);
}

#[test]
fn every_sparse_layout_is_read() {
    let files: Vec<_> = layouts().iter().map(|arrays| zip(arrays)).collect();
    all(PATH, &files);
    assert_eq!(load(&files[0], "format=npz").report.format, Format::Npz);
    let by_hand = layouts().remove(0).into_iter().filter(|(name, _)| name != "format.npy");
    all(
        PATH,
        &[zip(&by_hand.map(|(name, array)| (format!("adj_{name}"), array)).collect::<Vec<_>>())],
    );
    let two = zip(&[("a.npy", ints("4, 4", &DENSE)), ("b.npy", vector(&[1]))]);
    cases(&[
        (&two, "", "ambiguous_file"),
        (&two, "member=a", PATH),
        (&files[0], "format=npy", "unsupported_format"),
    ]);
}

#[test]
fn what_is_no_matrix_is_refused() {
    refusal(raw("|O", false, "", b"\x80\x04."), "", &["pickled", "save_npz"]);
    refusal(vector(&DENSE), "", &["one list", "> kind=points > 16 points of 1"]);
    let whole = ints("4, 4", &DENSE);
    all("unsupported_format", &[ints("4, 2, 2", &DENSE), raw("<c8", false, "1, 1", &[0; 8])]);
    all("truncated_file", &(6..whole.len()).map(|len| &whole[..len]).collect::<Vec<_>>());
    all(
        "malformed_file",
        &[
            whole.repeat(2),
            zip(&compressed("csr", [2, 2], [&[0, 1, 2], &[1, 2], &[1, 1]])),
            zip(&compressed("csr", [2, 2], [&[0, 1, 2], &[1, -1], &[1, 1]])),
            zip(&compressed("csr", [2, 2], [&[0, 2, 1], &[1, 0], &[1, 1]])),
            zip(&compressed("csr", [2, 2], [&[0, 2], &[1, 0], &[1, 1]])),
        ],
    );
}

#[test]
fn a_tiny_file_cannot_declare_its_way_past_a_limit() {
    let with_data = |shape| zip(&sparse("coo", [2, 2], &[("data", ints(shape, &[]))]));
    for (file, expected) in [
        (ints("99999999999999999999, 99999999999999999999", &[]), "unpacked_too_large"),
        (ints("0, 4000000000", &[]), "too_many_nodes"),
        (ints("30000, 30000", &[]), "truncated_file"),
        (ints("100000000, 2", &[]), "out_of_memory"),
        (zip(&sparse("coo", [40_000_000; 2], &[("data", vector(&[]))])), "out_of_memory"),
        (with_data("100000000,"), "out_of_memory"),
        (with_data("1000000000,"), "too_many_edges"),
        (b"\x93NUMPY\x02\0\xff\xff\xff\xff".into(), "field_too_long"),
        (raw("<U999999999", false, "0, 2", &[]), "field_too_long"),
    ] {
        assert_eq!(outcome_in_64_mib(&file), expected);
    }
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    for file in [ints("4, 4", &DENSE), typed("<f4", true, "8, 2", &DENSE)] {
        survives_damage(&file, 1000, |damaged| damaged);
    }
    for arrays in layouts() {
        for (at, (name, array)) in arrays.iter().enumerate() {
            survives_damage(array, 60, |damaged| {
                zip(&[&arrays[..at], &[(name.clone(), damaged)], &arrays[at + 1..]].concat())
            });
        }
    }
}

#[test]
fn repeated_entries_add_up_before_they_are_judged() {
    let file = |data: &[i32]| {
        let arrays = [
            ("row", vector(&[0, 1, 0, 1, 2, 1])),
            ("col", vector(&[1, 0, 1, 2, 1, 2])),
            ("data", vector(data)),
        ];
        zip(&sparse("coo", [3, 3], &arrays))
    };
    cases(&[
        (file(&[3, 2, -1, 5, 4, -1]), "", "0~1:2 1~2:4"),
        (file(&[3, 0, -3, 5, 4, -1]), "", "1~2:4 0"),
        (file(&[1, 2, 1, 3, 4, 1]), "duplicates=max", "0~1:2 1~2:4"),
        (file(&[1, 2, 1, 3, 4, 1]), "weight=none", "0~1 1~2"),
        (file(&[1, 2, -3, 3, 4, 1]), "", "bad_weight@1"),
    ]);
}

#[test]
fn half_of_a_symmetric_matrix_gives_what_all_its_entries_do() {
    let (mut rng, mut halved) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let (n, mut entries) = (rng.i32(2..8), Vec::new());
        for (row, column) in (0..n).flat_map(|row| (row..n).map(move |column| (row, column))) {
            let value = [0.0, 1.0, 1.0, 0.1, 7.0][rng.usize(..5)];
            let copies = usize::from(rng.bool()) * (1 + usize::from(row != column));
            entries.extend(&[(row, column, value), (column, row, value)][..copies]);
        }
        entries.sort_by_key(|&(row, column, _): &(i32, i32, f64)| (row, column));
        let (at, flaw) = (rng.usize(..=entries.len()), rng.usize(..10));
        match (flaw, entries.get(at).copied()) {
            (0, Some(_)) => drop(entries.remove(at)),
            (1, Some(entry)) => entries.insert(at, entry),
            (2, Some(_)) => entries[at].2 = 3.0,
            (3, Some(_)) => entries[at].1 = rng.i32(0..n),
            (4, Some(_)) => {
                entries.iter_mut().filter(|it| it.2 == 7.0).for_each(|it| it.2 = f64::NAN)
            }
            _ => {}
        }
        let (rows, columns): (Vec<_>, Vec<_>) = entries.iter().map(|it| (it.0, it.1)).unzip();
        let values: Vec<_> = entries.iter().map(|it| it.2).collect();
        let data = ("data", typed("<f8", false, &format!("{},", values.len()), &values));
        let starts: Vec<_> =
            (0..=n).map(|row| rows.partition_point(|&it| it < row) as i32).collect();
        let [csr, coo] = [
            ("csr", [("indptr", vector(&starts)), ("indices", vector(&columns)), data.clone()]),
            ("coo", [("row", vector(&rows)), ("col", vector(&columns)), data]),
        ]
        .map(|(layout, arrays)| load(zip(&sparse(layout, [n, n], &arrays)), "bad_edges=skip"));
        assert_eq!((&csr.graph, &csr.warnings), (&coo.graph, &coo.warnings), "{entries:?}");
        halved += usize::from(csr.report.first_edges != coo.report.first_edges);
    }
    assert!((500..1500).contains(&halved), "{halved} were read by one half");
}
