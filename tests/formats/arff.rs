//! Weka's ARFF.

use crate::check::{cases, load};
use crate::points::{NAMES, NUMBERS, refusals, spellings, table};

const AXES: &str =
    "% made up\n@RELATION 'a b'\n\n@attribute 'the x' REAL\n@ATTRIBUTE\ty\tnumeric\n";

#[test]
fn only_numeric_attributes_are_coordinates() {
    let file = |more: &str, row| table(&format!("{AXES}{more}\n@data\n% rows\n"), row);
    spellings(&[
        (file("", "X,Y\n"), "", NUMBERS, ""),
        (file("", " X , Y % a remark\n"), "format=arff", NUMBERS, ""),
        (file("", "X\tY\n\n"), "columns=the x,y", NUMBERS, ""),
        (file("@attribute grade{1, 2,3}", "X,Y,2\n"), "", NUMBERS, "unused_column"),
        (file("@attribute who string", "X,Y,'NAME'\n"), "", NAMES, ""),
        (
            file(
                "@attribute kind {'a, b',c}\n@attribute at date 'yyyy'",
                "X,Y,\"a, \\\"b\",2020\n",
            ),
            "",
            NUMBERS,
            "unused_column",
        ),
        (file("@attribute z integer", "{0 X, 1 Y}\n"), "", NUMBERS, ""),
        (
            file("@attribute kind {no,yes}\n@attribute who string", "{0 X,1 Y,3 'NAME'}\n"),
            "",
            NAMES,
            "unused_column",
        ),
    ]);
}

#[test]
fn a_fault_has_its_line() {
    let with = |rows: &str| format!("{AXES}@data\n1,2\n{rows}\n");
    refusals(&[
        (with("?,3"), "", "bad_point@8"),
        (with("3,4,5"), "", "bad_point@8"),
        (with("'3,4"), "", "malformed_file@8"),
        (with("{1 3, 0 4}"), "", "malformed_file@8"),
        (with("{2 3}"), "", "malformed_file@8"),
        (with("{0 3"), "", "malformed_file@8"),
        (AXES.to_owned(), "", "truncated_file@5"),
        (format!("{AXES}@attribute bag relational\n"), "", "unsupported_format"),
        (format!("{AXES}1,2\n"), "", "malformed_file@6"),
    ]);
}

#[test]
fn it_is_a_table_like_any_other() {
    let edges = "@relation r\n@attribute from string\n@attribute to {a,b}\n@attribute weight real\n@data\nc,a,2\n";
    cases(&[(edges, "", "a~c:2")]);
    let points = table(&format!("{AXES}@data\n"), "X,Y\n");
    cases(&[(&points, "", "ambiguous_file@7 > kind=points > 9 points of 2")]);
    assert_eq!(load(points, "kind=points").report.format.as_str(), "arff");
}
