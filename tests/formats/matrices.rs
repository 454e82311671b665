//! Matrices as tables.

use crate::check::{all, cases, refusal};

#[test]
fn names_may_be_above_beside_or_both() {
    all(
        "a~b:2 b~c:3",
        &[
            ",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n",
            "name;a;b;c\nc;;3;\na;;2,0;\nb;2;NA;3\n",
            ",A,B,C\na,0,2,0\nb,2,0,3\nc,0,3,0\n",
            "a b c\na 0 2 0\nb 2 0 3\nc 0 3 0\n",
            "\ta\tb\tc\na\t0\t2\t0\nb\t2\t0\t3\nc\t0\t3\t0\n",
            "a,b,c\n0,2,0\n2,0,3\n0,3,0\n",
            "a,0,2,0\nb,2,0,3\nc,0,3,0\n",
        ],
    );
    cases(&[
        (",0,1\n0,0,2\n1,2,0\n", "", "0~1:2"),
        ("\"\",\"V1\",\"V2\"\n\"1\",0,2\n\"2\",2,0\n", "", "1~2:2"),
        (",A.B,C\nA B,FALSE,TRUE\nC,TRUE,FALSE\n", "", "A B~C"),
        (",from,to\nfrom,0,1\nto,1,0\n", "", "from~to"),
        ("Contacts,,\n,a,b\na,0,2\nb,2,0\n", "", "a~b:2 !skipped_title"),
        ("0,1,2,3\n0,1,0,0\n1,0,0,0\n0,0,0,2\n0,0,2,0\n", "", "0~1 2~3:2"),
    ]);
}

#[test]
fn a_matrix_is_averaged_with_its_transpose() {
    let lopsided = ",a,b\na,5,4\nb,2,0\n";
    cases(&[
        (lopsided, "", "a~a:5 a~b:3 !ignored_directions"),
        (lopsided, "duplicates=max", "a~a:5 a~b:4 !ignored_directions"),
        (lopsided, "weight=none", "a~a a~b"),
    ]);
}

#[test]
fn a_small_square_of_numbers_is_refused_only_if_it_could_be_either() {
    let either = "0 1 1\n1 0 1\n1 1 0\n";
    refusal(either, "", &["format=edgelist", "> format=matrix > 1~2 1~3 2~3"]);
    cases(&[
        (either, "format=matrix", "1~2 1~3 2~3"),
        (either, "format=edgelist", "0~1:2 !merged_duplicates"),
        ("0 1\n1 2\n", "", "0~1 1~2"),
        ("1 2 3\n2 3 1\n3 1 1\n", "", "1~2:3 1~3 2~3"),
        ("0 0.5\n0.5 0\n", "", "1~2:0.5"),
        ("0,1,0,0\n1,0,0,0\n0,0,0,1\n0,0,1,0\n", "", "1~2 3~4"),
        ("0,1,2,3\n1,0,1,0\n2,1,0,0\n3,0,0,0\n", "", "ambiguous_file@1 > header=true > 1~2 3"),
        ("0,1,2,3\n1,0,1,0\n2,1,0,0\n3,0,0,0\n", "header=true", "1~2 3"),
    ]);
}

#[test]
fn rows_and_columns_may_be_different_nodes() {
    cases(&[
        (",x,y\nann,1,0\nbob,2,3\ncy,0,0\n", "", "ann~x bob~x:2 bob~y:3 cy !two_mode"),
        (",b,c\na,2,0\nb,0,4\n", "", "a~b b~c:2 !uneven_matrix !ignored_directions"),
        ("1 0 2\n0 1 0\n", "format=matrix", "c1~r1 c2~r2 c3~r1:2 !two_mode"),
        ("who,x,y\nann,1,0\n", "format=matrix", "ann~x y !two_mode"),
    ]);
}

#[test]
fn a_faulty_matrix_is_never_read_as_edges() {
    cases(&[
        (",a,b,c\na,0,2,0\nb,2,0,3\n", "", "truncated_file@3"),
        (",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3\n", "", "malformed_file@4"),
        (",a,b,c\na,0,2,0\nb,2,0,-3\nc,0,3,0\n", "", "bad_weight@3"),
        (",a,b,c\na,0,2,0\nb,2,0,x\nc,0,3,0\n", "", "bad_weight@3"),
        (",a,b\na,0,2\nb,2,0\nTotal,2,2\n", "", "malformed_file@4"),
        ("c,b,a,name\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", "", "ambiguous_file@2"),
        (",a,a\na,0,2\na,2,0\n", "", "malformed_file@1"),
        (",a,b,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4\n", "", "malformed_file@1"),
        (
            "a,b,c,d,e\n0,1,0,0,1\n1,0,1,0,0\n",
            "",
            "ambiguous_file@2 > format=matrix > a~r2 b~r1 c~r2 e~r1 d !two_mode",
        ),
        (
            "0,1,0,0,1\n1,0,1,0,0\n",
            "",
            "ambiguous_file@1 > format=matrix > c1~r2 c2~r1 c3~r2 c5~r1 c4 !two_mode",
        ),
    ]);
}

#[test]
fn a_missing_entry_is_no_tie() {
    all(
        "a~b:2 b~c:3 !missing_entries",
        &[
            "\"\",\"a\",\"b\",\"c\"\n\"a\",NA,2,NA\n\"b\",2,NA,3\n\"c\",NA,3,NA\n",
            "\ta\tb\tc\na\tNaN\t2\tNaN\nb\t2\tNaN\t3\nc\tNaN\t3\tNaN\n",
        ],
    );
}

#[test]
fn a_crosstab_has_a_name_in_its_corner() {
    all(
        "ann~x ann~z bob~y cy~x dan~y dan~z !two_mode",
        &[
            "person,x,y,z\nann,1,0,1\nbob,0,1,0\ncy,1,0,0\ndan,0,1,1\n",
            "club;ann;bob;cy;dan\nx;1;;1;\ny;;1;;1\nz;1;;;1\n",
        ],
    );
    cases(&[
        ("name,E1,E2\nann,1,0\nbob,0,1\ncy,1,1\n", "", "E1~ann E1~cy E2~bob E2~cy !two_mode"),
        ("id,x,y,z\n5,1,0,1\n6,0,1,0\n7,1,0,0\n8,0,0,1\n", "", "5~x 5~z 6~y 7~x 8~z !two_mode"),
        (",1,2\n1,0,3\n2,4,0\n", "two_mode=true", "c1~r2:4 c2~r1:3 !two_mode"),
    ]);
}
