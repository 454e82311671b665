//! Points in the rows of a SciPy or Matrix Market matrix.

use ganc::input::read;

use crate::check::{load, options, refusal};
use crate::numpy::{compressed, layouts};
use crate::points::{NUMBERS, POINTS, refusals, spellings};
use crate::zipped::zip;

const BANNER: &str = "%%MatrixMarket matrix coordinate real general\n";

#[test]
fn matrix_market_may_list_its_entries_in_any_order() {
    let entries = || {
        (0..2).flat_map(|column| (0..9).rev().map(move |row| (row, column, POINTS[row][column])))
    };
    let halves: String = entries()
        .map(|(row, column, it)| format!("{} {} {}\n", row + 1, column + 1, it / 2.0))
        .collect();
    let by_column: String =
        [0, 1].iter().flat_map(|&at| POINTS.map(|point| format!("{}\n", point[at]))).collect();
    spellings(&[(
        format!("%%MatrixMarket matrix array real general\n9 2\n{by_column}"),
        "",
        NUMBERS,
        "",
    )]);

    // Repeated entries add up.
    let loaded =
        load(format!("{BANNER}% a comment\n9 4000000000 36\n{halves}{halves}"), "kind=points");
    assert_eq!((loaded.report.dimensions, loaded.report.nonzeros), (Some(4_000_000_000), Some(18)));
    let expected = crate::points::graph_of(NUMBERS);
    assert_eq!(loaded.graph.edge_count(), expected.edge_count());
    assert!(
        loaded
            .graph
            .edges()
            .zip(expected.edges())
            .all(|(one, other)| (one.2 - other.2).abs() < 1e-9)
    );
}

#[test]
fn every_layout_of_scipy_and_a_triangle_give_the_same_points() {
    let triangle = "%%MatrixMarket matrix coordinate integer symmetric\n4 4 2\n2 1 2\n3 2 3\n";
    let expected = load(triangle, "kind=points");
    assert_eq!(expected.report.nonzeros, Some(4));
    assert!(
        expected
            .graph
            .edges()
            .eq(load("0 2 0 0\n2 0 3 0\n0 3 0 0\n0 0 0 0\n", "kind=points").graph.edges())
    );
    for arrays in layouts() {
        assert_eq!(load(zip(&arrays), "kind=points").graph, expected.graph);
    }
}

#[test]
fn a_fault_is_refused_with_its_line() {
    let matrix = |rest: &str| format!("{BANNER}{rest}").into_bytes();
    let with_empty_row = zip(&compressed("csr", [3, 9], [&[0, 1, 1, 2], &[4, 8], &[1, 1]]));
    refusals(&[
        (matrix("2 3 3\n1 1 5\n2 3 nan\n2 1 1\n"), "", "bad_point@4"),
        (matrix("3 3 3\n1 1 5\n2 3 x\n3 1 1\n"), "bad_edges=skip", "0~2 !skipped_points"),
        (matrix("2 3 2\n1 1 5\n2 4 1\n"), "bad_edges=skip", "malformed_file@4"),
        (matrix("2 3 2\n1 1 5\n2 2 1 1\n"), "", "malformed_file@4"),
        (matrix("2 3 2\n1 1 5\n2 2 1\n"), "standardize=true", "invalid_combination"),
        (matrix("99999999999 3 1\n1 1 5\n"), "", "too_many_points"),
        (matrix("2 99999999999 1\n1 1 5\n"), "", "too_many_dimensions"),
        (with_empty_row.clone(), "metric=cosine", "bad_point@2"),
        (with_empty_row, "metric=cosine&bad_edges=skip", "0~2 !skipped_points"),
    ]);
    refusal(
        matrix("3 3 2\n1 1 5\n2 2 1\n"),
        "kind=points&metric=cosine",
        &["row 3: the point is all zeros"],
    );
    refusal(matrix("2 3 2\n1 1 5\n2 2 1\n"), "kind=points&columns=1", &["leave out columns"]);
    assert!(read(&matrix("2 3 3\n1 1 5\n")[..], &options("kind=points")).is_err());
}
