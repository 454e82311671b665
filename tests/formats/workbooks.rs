//! Excel workbooks.

use ganc::input::Format;

use crate::check::{all, cases, load, names, refusal};
use crate::zipped::{parts, workbook, zip};

fn sheet(table: &str) -> Vec<u8> {
    workbook(&[("Sheet1", table)])
}

#[test]
fn a_sheet_holds_edges_or_a_matrix_anywhere() {
    all(
        "007~7:2.5",
        &["from,to,weight\n'007,7.0,2.5", "\n\n,,'007,7,2.5", "\n,,'007,7\n,'007,,2.5\n,7,2.5"]
            .map(sheet),
    );
    cases(&[
        (sheet("from,to,weight\na,b,1.234"), "decimal=comma", "a~b:1.234"),
        (sheet("from,to\na,b\n\nb,#N/A"), "", "a~b !lone_nodes"),
        (sheet("from,to,weight\na,b,1\n\nb,#N/A,1"), "", "bad_row@4"),
        (sheet(""), "", "empty_file"),
    ]);
    let report = load(sheet("a,b"), "").report;
    assert_eq!((report.format, report.sheet.as_deref()), (Format::Xlsx, Some("Sheet1")));
}

#[test]
fn one_of_several_sheets_must_stand_out() {
    let two = workbook(&[("2023", "from,to\na,b"), ("2024", "from,to\nb,c")]);
    refusal(&two, "", &["2023", "2024", "sheet="]);
    let with_nodes = workbook(&[
        ("Vertices", "Vertex,Label\na,Ann\nb,\nc,Cy"),
        ("Edges", ",,Visual\nVertex 1,Vertex 2,Color\na,b,red"),
    ]);
    assert_eq!(names(&with_nodes), ["Ann", "b", "Cy"]);
    cases(&[
        (two.clone(), "sheet=2024", "b~c"),
        (two, "sheet=2025", "not_in_file"),
        (workbook(&[("Empty", ""), ("Data", "a,b")]), "", "a~b"),
        (workbook(&[("Notes", "About,this"), ("Data", "from,to\na,b")]), "", "a~b !unused_sheets"),
        (with_nodes, "", "a~b c !skipped_title"),
    ]);
}

/// A workbook of one sheet, in which `more` follows the element that ends with `end`.
fn extended(table: &str, end: &str, more: &str) -> Vec<u8> {
    let parts = parts(&[("Sheet1", table)]).into_iter();
    zip(&parts
        .map(|(name, xml)| (name, xml.replace(end, &format!("{end}{more}"))))
        .collect::<Vec<_>>())
}

#[test]
fn a_merged_cell_stands_for_each_of_its_rows() {
    let merged = |table, ranges: &[&str]| {
        let ranges: String = ranges.iter().map(|it| format!("<mergeCell ref='{it}'/>")).collect();
        extended(table, "</sheetData>", &format!("<mergeCells>{ranges}</mergeCells>"))
    };
    cases(&[
        (
            merged("from,to\na,b\n,c\n,d\nb,c\n,d\n,e", &["A5:A6", "A2:A4"]),
            "",
            "a~b a~c a~d b~c b~d e !lone_nodes",
        ),
        (
            merged("from,to,weight\na,z,2\nb,,\n\nc,,3", &["B2:B5", "C2:C3"]),
            "",
            "a~z:2 b~z:2 c~z:3",
        ),
        (merged("Friends\nfrom,to,weight\na,b,2", &["A1:C1"]), "", "a~b:2 !skipped_title"),
    ]);
}

#[test]
fn a_formula_that_was_never_calculated_is_refused_where_it_is_read() {
    let stale = |table| extended(table, "</sheets>", "<calcPr fullCalcOnLoad=\"1\"/>");
    cases(&[
        (sheet("from,to,weight\na,b,=1+1|2\nb,c,=1-1|0"), "", "a~b:2 c"),
        (stale("from,to,weight\na,b,=1+1|2\nb,c,=1-1|0"), "", "a~b:2 c"),
        (stale("from,to,weight\na,b,2\nb,c,=7*2|0"), "", "uncalculated_formula@3"),
        (sheet("from,to,weight\na,b,=1+1|\nb,c,=7*2|"), "", "uncalculated_formula@3"),
        (sheet("from,to,score\na,b,=1+1|\nb,c,=7*2|"), "", "uncalculated_formula@3"),
        (sheet("from,to\na,b\n=B2|,c"), "", "uncalculated_formula@3"),
        (sheet("x,y\n1.5,2\n2.5,=A3|"), "kind=points", "uncalculated_formula@3"),
        (sheet(",a,b\na,0,2\nb,=C2|,0"), "", "uncalculated_formula@3"),
        (sheet("from,to,weight\na,b,=1+1|"), "weight=none", "a~b"),
        (sheet("from,to,weight,twice\na,b,2,=2*C2|\n,,=SUM(C2)|"), "", "a~b:2 !unused_column"),
    ]);
    refusal(sheet("from,to,weight\na,b,=1+1|"), "", &["C2", "\"Sheet1\"", "save it"]);
}

#[test]
fn a_sheet_of_nodes_gives_their_attributes() {
    let book = workbook(&[
        ("edges", "source,target\na,b"),
        ("nodes", "id,label,team\na,Ann,red\nb,Bo,red"),
    ]);
    let loaded = crate::check::load(book, "");
    assert!(loaded.attributes.names().eq(["team"]) && loaded.warnings.is_empty());
}
