//! Columns of numbers that are no coordinates: classes, and numbers of records.

use fastrand::Rng;
use ganc::input::Loaded;

use crate::check::{load, query_of};
use crate::numpy::typed;

const ROWS: usize = 1500;

/// `head`, and rows whose columns are of the kinds that `kinds` has a letter for.
fn table(head: &str, kinds: &str) -> String {
    let mut random = Rng::with_seed(1);
    let mut ids: Vec<usize> = (0..ROWS).collect();
    random.shuffle(&mut ids);
    let mut row = |at: usize| {
        let cell = |kind| match kind {
            'x' => format!("{:.3}", random.f64()),
            'n' => random.u32(0..200).to_string(),
            'c' => random.u32(0..3).to_string(),
            // The first thousand rows are all of one class.
            's' => (at / 1100).to_string(),
            'i' => ids[at].to_string(),
            'z' => (10_000 + 977 * random.u32(0..80)).to_string(),
            _ => unreachable!(),
        };
        Vec::from_iter(kinds.chars().map(cell)).join(",") + "\n"
    };
    head.to_owned() + &(0..ROWS).map(&mut row).collect::<String>()
}

fn first_choices(loaded: &Loaded) -> Vec<String> {
    loaded.warnings.iter().filter_map(|warning| warning.choices.first().map(query_of)).collect()
}

#[test]
fn one_choice_leaves_them_all_out_and_nothing_else_is_advised() {
    for (head, kinds, given, choice) in [
        ("", "xxxc", "", "columns=-4"),
        ("", "cnnn", "", "columns=-1"),
        ("", "xxsxx", "", "columns=-3"),
        ("", "ixxx", "", "id=1"),
        ("", "xxxi", "", "id=4"),
        ("", "zxxx", "", "columns=-1"),
        ("", "ixxxxcc", "", "columns=-6,-7&id=1"),
        ("", "ixxx", "standardize=true", "id=1"),
        ("", "ixxx", "id=none", "columns=-1"),
        ("a,b,c,Outcome\n", "xxxc", "", "columns=-Outcome"),
        ("a,zip code,b,c\n", "xzxx", "", "columns=-zip code"),
        ("patient,a,b,c\n", "ixxx", "", "id=patient"),
        ("a,group,b,block\n", "xcxc", "", "columns=-group,-block"),
        ("a,group,b,block\n", "xcxc", "columns=-group", "columns=-group,-block"),
        ("a,b,c,\"kind, roughly\"\n", "xxxc", "", "columns=-kind, roughly"),
    ] {
        let (file, query) = (table(head, kinds), format!("kind=points&{given}"));
        assert_eq!(first_choices(&load(&file, &query)), [choice], "{head}{kinds}");
        let chosen = load(&file, &format!("{query}&{choice}"));
        assert_eq!(chosen.report.dimensions, Some(kinds.matches(['x', 'n']).count()));
        assert_eq!(chosen.warnings, [], "{head}{kinds}");
    }
}

#[test]
fn an_array_has_them_too() {
    let values: Vec<f64> = table("", "ixxxc").split([',', '\n']).flat_map(str::parse).collect();
    let file = typed("<f8", false, &format!("{ROWS}, 5"), &values);
    assert_eq!(first_choices(&load(file, "kind=points")), ["columns=-5&id=1"]);
}

#[test]
fn counts_and_named_coordinates_are_not_doubted() {
    for (head, kinds, given) in [
        ("", "nnnn", ""),
        ("", "cccc", ""),
        ("", "in", ""),
        ("", "xcx", ""),
        ("age,height,weight\n", "nxx", ""),
        ("", "ixxc", "columns=1-4"),
    ] {
        let loaded = load(table(head, kinds), &format!("kind=points&standardize=true&{given}"));
        assert_eq!(loaded.warnings, [], "{head}{kinds}");
    }
}

#[test]
fn a_column_that_is_called_a_class_is_left_out_whatever_else_is() {
    let file = table("Class,a,b,c,true_label,class_size\n", "cxxxcx");
    for (given, dimensions, told) in
        [("", 4, "\"Class\", \"true_label\""), ("columns=-Class,-a", 3, "\"true_label\"")]
    {
        let loaded = load(&file, &format!("kind=points&{given}"));
        assert_eq!(loaded.report.dimensions, Some(dimensions));
        let start = format!("these columns are no coordinates: {told};");
        assert!(
            matches!(&loaded.warnings[..], [it] if it.message.starts_with(&start)),
            "{:?}",
            loaded.warnings
        );
    }
}
