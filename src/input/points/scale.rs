//! A column in a small unit, such as an income beside an age, decides alone what is near.

use crate::advice::Message;
use crate::input::error::Quoted;
use crate::input::sink::Sink;
use crate::points::Coordinates;

/// A coordinate drowns the others if it varies so many times as much as the median of them,
const RATIO: f64 = 10.0;
/// and makes up this share of the squared distances.
const SHARE: f64 = 0.25;

/// `labels` are those of the columns. They are no use if some hold lists.
pub(super) fn warn_of_drowning(coordinates: &Coordinates, labels: &[String], sink: &mut Sink) {
    if sink.options.standardize.is_some() {
        return;
    }
    let deviations = coordinates.deviations().into_iter().enumerate();
    let mut varying: Vec<(usize, f64)> = deviations.filter(|&(_, it)| it > 0.0).collect();
    varying.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [others @ .., (at, widest)] = &varying[..] else { return };
    let Some((_, median)) = others.get(others.len().saturating_sub(1) / 2) else { return };
    let share = 1.0 / varying.iter().map(|(_, it)| (it / widest).powi(2)).sum::<f64>();
    if *widest >= RATIO * median && share >= SHARE {
        let name = match labels.len() == coordinates.dimensions() {
            true => format!("the column {}", Quoted(&labels[*at])),
            false => format!("coordinate {}", at + 1),
        };
        let text = format!(
            "{name} varies at least {RATIO} times as much as most others, and makes up {:.0}% of the \
             squared distances; give each an equal say with ",
            100.0 * share
        );
        sink.warn("uneven_scales", Message::new(text).offer("standardize", true));
    }
}
