//! The ways out that are offered: whole, in the order of the evidence, and with what they cost.

use ganc::input::read;

use crate::check::{cases, load, options, query_of, refusal};

/// `head`, and then a hundred rows.
fn table(head: &str, row: impl Fn(usize) -> String) -> String {
    head.to_owned() + &(0..100).map(|at| row(at) + "\n").collect::<String>()
}

/// The choices of a file's refusal, or else those of its warnings.
fn choices(file: &str, query: &str) -> Vec<String> {
    let choices = match read(file.as_bytes(), &options(query)) {
        Ok(loaded) => loaded.warnings.into_iter().flat_map(|warning| warning.choices).collect(),
        Err(error) => error.choices(),
    };
    choices.iter().map(query_of).collect()
}

/// `value`, unless the row `at` is one of every `period`.
fn unless(at: usize, period: usize, value: impl ToString) -> String {
    if at % period == 1 { String::new() } else { value.to_string() }
}

#[test]
fn a_sparse_column_is_left_out_before_its_rows_are() {
    let deck = |at: usize| if at.is_multiple_of(5) { format!("{at}.25") } else { "NA".to_owned() };
    let sparse = table("x,y,z,deck\n", |at| format!("{at}.5,1.5,2.5,{}", deck(at)));
    let costs =
        ["lose 1 of the 4 columns", "lose 80 of the 100 rows", "> columns=-deck > 100 points of 3"];
    refusal(&sparse, "kind=points", &costs);
    assert_eq!(choices(&sparse, "kind=points&columns=-z"), ["columns=-z,-deck", "bad_edges=skip"]);

    let both =
        table("x,y,z,deck\n", |at| format!("{at}.5,1.5,{},{}", unless(at, 50, 2.5), deck(at)));
    refusal(
        both,
        "kind=points",
        &["up to 2 rows", "> bad_edges=skip&columns=-deck > 98 points of 3"],
    );
    let few = table("x,y,z\n", |at| format!("{at}.5,1.5,{}", unless(at, 50, 2.5)));
    assert_eq!(choices(&few, "kind=points"), ["bad_edges=skip", "columns=-z"]);

    // The gaps begin below the rows that the table is judged by.
    let late: String = (0..5000)
        .map(|at| format!("{at}.5,1.5,{}\n", if at < 1100 { "2.5" } else { "" }))
        .collect();
    refusal(
        late,
        "kind=points&neighbors=1",
        &["lose 3900 of the 5000 rows", "> columns=-3 > 5000 points of 2"],
    );
}

#[test]
fn sparse_weights_are_ignored_before_their_edges_are() {
    let file = |period| {
        table("from,to,weight\n", |at| format!("{at},{},{}", at + 1, unless(at, period, 2)))
    };
    refusal(file(2), "", &["lose 50 of the 100 rows", "> weight=none > 101 nodes, 100 edges"]);
    assert_eq!(choices(&file(50), ""), ["bad_edges=skip", "weight=none"]);
    let signed = table("from,to,weight\n", |at| format!("{at},{},{}", at + 1, [1, -1][at % 2]));
    assert_eq!(choices(&signed, ""), ["bad_edges=skip", "weight=none"]);
}

#[test]
fn ragged_rows_are_lists_or_have_remarks() {
    let lists =
        table("", |at| format!("n{at} n{}{}", at + 1, if at % 3 == 1 { " n0" } else { "" }));
    assert_eq!(choices(&lists, ""), ["format=adjlist", "weight=none", "bad_edges=skip"]);
    let remarks =
        table("", |at| format!("n{} n{}{}", at / 2, at + 1, if at % 3 == 1 { " old" } else { "" }));
    assert_eq!(choices(&remarks, "")[0], "weight=none");
}

#[test]
fn the_weight_that_is_suggested_is_an_amount() {
    for (names, expected) in [
        ("year,passengers", "passengers"),
        ("src_port,bytes", "bytes"),
        ("human_readable_id,combined_degree", "combined_degree"),
        ("season,total_goals", "total_goals"),
    ] {
        let file = table(&format!("source,target,{names}\n"), |at| {
            format!("n{at},n{},{},{}", at + 1, at % 7, at % 9)
        });
        assert_eq!(choices(&file, ""), [format!("weight={expected}")]);
    }
    let by_values = table("source,target,built,serial,change,flow\n", |at| {
        format!("n{at},n{},{},{},-{at},{}", at + 1, 1950 + at % 9, 7 + at, at % 9)
    });
    assert_eq!(choices(&by_values, ""), ["weight=flow"]);
    let attributes = r#"{"links": [{"source": "a", "target": "b", "year": 2020, "games": 3}]}"#;
    assert_eq!(choices(attributes, ""), ["weight=games"]);
    assert_eq!(choices("source,target,year\na,b,2020\n", ""), [""; 0]);
}

#[test]
fn a_warning_offers_the_other_reading_and_not_its_own() {
    let mut random = fastrand::Rng::with_seed(1);
    let ids: Vec<u32> = (0..100).map(|_| random.u32(500_000..600_000)).collect();
    let file = table("", |at| format!("n{at}\t{}\tn{}\t{}", at % 4, at + 1, ids[at]));
    assert_eq!(choices(&file, "source=1&target=3")[0], "weight=none");
    let features = table("node,feature,value\n", |at| format!("{},{},1", at / 4, at % 4 + at / 8));
    assert_eq!(choices(&features, "")[0], "two_mode=true");
}

#[test]
fn a_table_of_measurements_leads_with_points() {
    let cell = |at: usize, by: usize| (at * by * 7919 % 101) as f64 / 8.0 + 0.01;
    let numbers = |at| format!("{},{},{},{}", cell(at, 1), cell(at, 2), cell(at, 3), cell(at, 5));
    for file in [
        table("a,b,c,d\n", numbers),
        table("", |at| format!("{},-1.5,{}", numbers(at), at % 3)),
        table("kind,place,a,b,c,d\n", |at| {
            format!("{},{},{}", ["cat", "dog"][at % 2], ["in", "out", "up"][at % 3], numbers(at))
        }),
    ] {
        let loaded = read(file.as_bytes(), &options(""));
        let first = match loaded {
            Ok(it) => {
                it.warnings.into_iter().find(|it| it.code == "assumed_edges").unwrap().choices
            }
            Err(error) => error.choices(),
        };
        assert_eq!(query_of(&first[0]), "kind=points");
    }
}

#[test]
fn counts_above_the_edges_have_to_be_right() {
    cases(&[
        ("4\n3\n1 2\n2 3\n3 4\n", "", "1~2 2~3 3~4 !skipped_title"),
        ("3\na,b\nb,c\nb,d\n", "", "a~b b~c b~d !skipped_title"),
        ("2\n1 7\n7 9\n9 1\n", "", "bad_row@1"),
    ]);
    assert_eq!(load("9\n0 1 2.5\n1 2 1.5\n", "").graph.total_weight(), 4.0);
}
