//! The adjusted mutual information of Vinh, Epps and Bailey, normalized by the mean of the two entropies.
//!
//! With f(n) = n·ln n, it is (S − E) / ((A + B) / 2 − E). S sums f over the cells of the contingency table, A and B
//! over its margins, and E is what S would be by chance.

use std::array;
use std::sync::LazyLock;

use super::chance::Draw;

/// From this mean on, a series is exact to a millionth of the result.
const LARGE_MEAN: f64 = 40.0;

/// f(n), where most cells are small.
#[inline]
pub(super) fn weighed(count: u32) -> f64 {
    static SMALL: LazyLock<[f64; 256]> =
        LazyLock::new(|| array::from_fn(|count| exactly(count as f64)));
    SMALL.get(count as usize).copied().unwrap_or_else(|| exactly(count.into()))
}

fn exactly(count: f64) -> f64 {
    count * libm::log(count.max(1.0))
}

/// The agreement of two groupings of the same nodes, from the sum of f over their `cells` and their `sizes`.
pub(super) fn adjusted(cells: f64, mut sizes: [Vec<u32>; 2]) -> f64 {
    let all: f64 = sizes[0].iter().map(|&size| f64::from(size)).sum();
    // Groups of one size are alike, and n nodes have no more than √(2n) sizes.
    let [rows, columns] = sizes.each_mut().map(|sizes| {
        sizes.retain(|&size| size > 0);
        sizes.sort_unstable();
        sizes.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as f64)).collect::<Vec<_>>()
    });
    let by_chance = |&(drawn, times): &(u32, f64)| {
        let cell = |marked: u32| expected(Draw { all, marked: marked.into(), drawn: drawn.into() });
        times * columns.iter().map(|&(marked, times)| times * cell(marked)).sum::<f64>()
    };
    let by_chance: f64 = rows.iter().map(by_chance).sum();
    let margins = rows.iter().chain(&columns).map(|&(size, times)| times * weighed(size));
    let most = margins.sum::<f64>() / 2.0;
    match most - by_chance {
        _ if all == 0.0 => 0.0,
        // Both have one group, or one for each node.
        room if room <= 1e-12 * most => 1.0,
        room => ((cells - by_chance) / room).min(1.0),
    }
}

/// The mean of f over a `draw`.
fn expected(draw: Draw) -> f64 {
    let (mean, variance) = (draw.mean(), draw.variance());
    if mean < LARGE_MEAN {
        let add = |(sum, total), (count, weight): (f64, f64)| {
            (sum + weight * weighed(count as u32), total + weight)
        };
        let (sum, total) = draw.weights().fold((0.0, 0.0), add);
        return sum / total;
    }
    let skew =
        [draw.marked, draw.drawn].map(|it| 1.0 - 2.0 * it / draw.all).iter().product::<f64>();
    exactly(mean) + variance / mean * (0.5 + (variance / (4.0 * mean) - skew / 6.0) / mean)
}
