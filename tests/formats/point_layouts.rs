//! Points as their tools lay them out: word vectors, several header rows, and samples in columns.

use crate::check::{load, refusal};
use crate::numpy::{compressed, typed};
use crate::points::{COUNTS, NAMES, NUMBERS, POINTS, refusals, spellings, table};
use crate::zipped::{workbook, zip};

#[test]
fn any_word_may_have_a_vector() {
    for words in [
        ["#", "a", "%", "//", "##ing", "\"", "(", "%%", "NA"],
        ["the", ",", "#1", "///", "-", "?", "'", "#", "of"],
    ] {
        for (head, warning) in [("", ""), ("9 2\n", "skipped_title"), ("# 9 2\n", "")] {
            let row = |(word, [x, y]): (&str, [f64; 2])| format!("{word} {x} {y}\n");
            let file =
                head.to_owned() + &words.into_iter().zip(POINTS).map(row).collect::<String>();
            spellings(&[(file + "# ann 1.5 2.5\n% the end\n", "", words, warning)]);
        }
    }
}

#[test]
fn the_sizes_above_vectors_tell_whether_they_have_ids() {
    let ids = ["71", "72", "73", "74", "75", "76", "77", "78", "79"];
    spellings(&[(table("9 2\n", "7COUNT X Y\n"), "", ids, "skipped_title")]);
    for sizes in ["9,2,low,high\n", "9,2,low\n"] {
        spellings(&[(table(sizes, "X,Y,INDEX\n"), "columns=-3", NUMBERS, "skipped_title")]);
    }
    assert_eq!(load("9,2,low\n4,2,high\n1,5,low\n", "kind=points").graph.node_count(), 3);
    let loaded = load("3 3\n8 0.5 1\n2 1.5 2\n5 2.5 7\n", "kind=points");
    assert_eq!((loaded.graph.node_count(), loaded.report.dimensions), (3, Some(3)));
}

#[test]
fn binary_vectors_and_hdf5_are_refused_with_the_way_to_convert_them() {
    let vector = |word: &str| {
        [word.as_bytes(), &[0.1_f32, -2.3, 1e-3, 0.26].map(f32::to_le_bytes).concat()].concat()
    };
    let word2vec = [b"2 4\n".to_vec(), vector("the "), vector("\nof ")].concat();
    for query in ["", "kind=points"] {
        refusal(&word2vec, query, &["word2vec", "save_word2vec_format"]);
        refusal(b"\x89HDF\r\n\x1a\n\0\0", query, &["HDF5", "numpy.save"]);
    }
}

#[test]
fn names_that_repeat_give_way_to_numbers() {
    let file = table("x,y,model\n", "X,Y,NAME\n");
    spellings(&[
        (file.replace("ida", "bo"), "", NUMBERS, "numbered_points"),
        (file.replace("ida", ""), "", NUMBERS, "numbered_points"),
        (
            table("make,x,y,plate\n", "NAME,X,Y,NAME\n").replacen("ida", "bo", 1),
            "",
            NAMES,
            "unused_column",
        ),
    ]);
    refusals(&[(file.replace("ida", "bo"), "id=model", "bad_id@10 > id=none > 9 points of 2")]);
    let late: String = (0..1200).map(|at| format!("p{},{at}.5\n", at % 1100)).collect();
    let loaded = load(late, "kind=points");
    assert_eq!((loaded.graph.ids().get(1199), loaded.report.id), ("1199", None));
}

#[test]
fn a_gap_in_the_first_row_is_no_name() {
    for gap in ["?", ".", "NA"] {
        let loaded = load(table(&format!("1.5,{gap}\n"), "X,Y\n"), "kind=points&bad_edges=skip");
        assert_eq!((loaded.report.header, loaded.graph.ids().get(0)), (Some(false), "1"));
    }
}

#[test]
fn a_header_may_have_several_rows() {
    for (head, row, ids, names) in [
        (",size,size\n,wide,long\n", "NAME,X,Y\n", NAMES, ["wide", "long"]),
        ("what,size,size\nday,1,2\nwho,,\n", "NAME,X,Y\n", NAMES, ["1", "2"]),
        ("day,1,1\nside,left,right\nid,,\n", "COUNT,X,Y\n", COUNTS, ["left", "right"]),
        ("id,mass,speed\n,kg,m/s\n", "NAME,X,Y\n", NAMES, ["mass", "speed"]),
        ("mass,speed\ncontinuous,continuous\n", "X,Y\n", NUMBERS, ["mass", "speed"]),
    ] {
        let file = table(head, row);
        spellings(&[(&file, "", ids, "assumed_header")]);
        spellings(&[(workbook(&[("Data", &file)]), "", ids, "assumed_header")]);
        assert_eq!(load(file, "kind=points").report.columns.unwrap(), names);
    }
    for head in [",a,a,b,b\n,l,r,l,r\n", ",a,,b,\n,l,r,l,r\n"] {
        let crossed = load(table(head, "NAME,X,Y,Y,X\n"), "kind=points");
        assert_eq!(crossed.report.columns.unwrap(), ["a l", "a r", "b l", "b r"]);
    }
    // Names that repeat do not make a header of the first point.
    assert_eq!(load("id,n,n\na,1,2\nb,3,4\nc,5,6\n", "kind=points").graph.node_count(), 3);
}

#[test]
fn the_sheet_of_points_is_the_one_with_numbers() {
    let (notes, points) = ("Measured in\n2024\nby the lab\n", table("id,x,y\n", "NAME,X,Y\n"));
    spellings(&[(workbook(&[("Notes", notes), ("Plants", &points)]), "", NAMES, "unused_sheets")]);
    refusal(workbook(&[("May", &points), ("June", &points)]), "kind=points", &["sheet=NAME"]);
}

#[test]
fn a_name_may_have_commas() {
    let file = table("id,\"Mass, kg\",Mass,\"a,b,c\"\n", "NAME,X,COUNT,Y\n");
    for columns in ["Mass, kg,a,b,c", "\"Mass, kg\",\"a,b,c\"", "-Mass", "2,a,b,c", "2-4,-Mass"] {
        let entries: Vec<&str> = columns.split(',').map(str::trim).collect();
        spellings(&[(&file, &*format!("columns={}", entries.join(",")), NAMES, "")]);
    }
}

#[test]
fn points_may_stand_in_columns() {
    let axis = |at: usize| POINTS.map(|point| point[at].to_string()).join(",");
    let (names, [x, y]) = (NAMES.join(","), [0, 1].map(axis));
    let named = format!("gene,{names}\nx,{x}\nx,{y}\n");
    let by_axes: Vec<f64> = (0..2).flat_map(|at| POINTS.map(|point| point[at])).collect();
    let entries: String =
        (0..18).map(|at| format!("{} {} {}\n", at / 9 + 1, at % 9 + 1, by_axes[at])).collect();
    spellings::<Vec<u8>>(&[
        (named.replacen("\nx", "\nw", 1).into(), "transpose=true", NAMES, ""),
        (named.clone().into(), "transpose=true&id=gene", NAMES, ""),
        (format!("{names}\n{x}\n{y}\n").into(), "transpose=true", NAMES, ""),
        (format!("{x}\n{y}\n").into(), "transpose=true", NUMBERS, ""),
        (
            format!("{names}\n{x}\nNA,{}\n{y}\n", &x[4..]).into(),
            "transpose=true&bad_edges=skip",
            NAMES,
            "skipped_points",
        ),
        (
            format!("{{\"points\": [[{x}], [{y}]], \"ids\": {NAMES:?}}}").into(),
            "transpose=true",
            NAMES,
            "",
        ),
        (typed("<f8", false, "2, 9", &by_axes), "transpose=true", NUMBERS, ""),
        (
            format!("%%MatrixMarket matrix coordinate real general\n2 9 18\n{entries}").into(),
            "transpose=true",
            NUMBERS,
            "",
        ),
    ]);
    let sparse = load(
        zip(&compressed("csr", [2, 3], [&[0, 2, 3], &[0, 1, 2], &[1, 2, 3]])),
        "kind=points&transpose=true",
    );
    assert_eq!((sparse.graph.node_count(), sparse.report.dimensions), (3, Some(2)));
    let report =
        load(named.replacen("\nx", "\nw", 1), "kind=points&transpose=true&columns=-bo").report;
    assert_eq!(
        (report.transposed, report.columns.unwrap()),
        (true, vec!["w".to_owned(), "x".to_owned()])
    );
    refusals(&[
        (&named, "transpose=true&points=8", "too_many_points@2"),
        (&named, "transpose=true&dimensions=1", "too_many_dimensions@3"),
    ]);
}

#[test]
fn samples_in_columns_are_hinted_at() {
    let hints = |head: &str, name: &str, given: &str| {
        let file = table(head, &format!("{name}COUNT,X,Y,X\n"));
        let warnings = load(file, &format!("kind=points&{given}")).warnings;
        warnings.iter().flat_map(|it| &it.choices).filter(|it| it.contains_key("transpose")).count()
    };
    assert_eq!(hints("Gene ID,a,b,c\n", "TP", ""), 1);
    assert_eq!(hints(",a,b,c\n", "ENSG0", ""), 1);
    assert_eq!(hints(",GSM1,GSM2,GSM3\n", "TP", ""), 1);
    assert_eq!(hints(",AAACCTGAGCGT-1,AAACCTGAGTTT-1,AAACGGGAGCGT-1\n", "TP", ""), 1);
    assert_eq!(hints("gene,a,b,c\n", "TP", "transpose=false"), 0);
    assert_eq!(hints("cell,gene1,gene2,gene3\n", "c", ""), 0);
}
