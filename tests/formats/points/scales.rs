//! Warnings of columns and values that would decide alone what is near.

use super::*;

#[test]
fn a_column_that_drowns_the_others_is_named() {
    let file = table("age,income,children\n", "X,COUNT000,Y\n");
    let warnings = load(&file, "kind=points").warnings;
    assert!(
        warnings[0].message.contains("\"income\"")
            && warnings[0].message.ends_with("standardize=true")
    );
    assert!(load(&file, "kind=points&standardize=true").warnings.is_empty());
}

#[test]
fn a_fill_value_is_warned_of_with_its_line_and_a_long_tail_is_not() {
    let warnings = |value: &dyn Fn(usize, f64) -> f64| {
        let mut rng = fastrand::Rng::with_seed(1);
        let rows: String =
            (0..500).map(|row| format!("{},{:e}\n", rng.f64(), value(row, rng.f64()))).collect();
        load(format!("x,depth\n{rows}"), "kind=points&standardize=false").warnings
    };
    for fill in [9.96921e36, -9999.0, f64::MAX] {
        let found = warnings(&|row, it| if row % 5 == 3 { fill } else { it });
        let start = format!("line 5: the column \"depth\" is {fill:e}");
        assert!(
            matches!(&found[..], [it] if it.code == "far_values" && it.message.starts_with(&start)),
            "{found:?}"
        );
    }
    assert_eq!(warnings(&|_, it| (30.0 * it).exp()), []);
    assert_eq!(warnings(&|row, _| f64::from(row == 7)), []);
}
