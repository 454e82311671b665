//! The constants of the search. All but [`BATCH`] can change which neighbours it finds.

/// The points that a cell should have before it is split no further.
pub(super) const LEAF: usize = 80;
/// The most cells that one is split into.
pub(super) const FAN: usize = 64;
/// Splits that peel off a few points at a time end here.
pub(super) const DEEPEST: usize = 16;
/// k-means places each centre from about so many points.
pub(super) const POINTS_PER_CENTRE: usize = 48;
/// The number of iterations of k-means.
pub(super) const ITERATIONS: usize = 4;

/// Lists are at least this long, so that the sample has enough neighbours to judge by.
pub(super) const NARROWEST: usize = 10;
/// The points whose true neighbours are looked up, to measure how many are missed.
pub(super) const SAMPLE: usize = 600;
/// The share that the sample may miss. The promised 2% lie several standard errors beyond.
pub(super) const TOLERATED: f64 = 0.009;
/// The effort of the first round.
pub(super) const FIRST_EFFORT: f64 = 0.2;
/// The least and the greatest factor by which the effort grows from one round to the next.
pub(super) const GROWTH: [f64; 2] = [1.08, 2.0];
/// A greater effort would save too little on the exact search.
pub(super) const LAST_EFFORT: f64 = 3.0;

/// The search is exact if that compares each point with no more than so many others.
pub(crate) const EXACT_PAIRS: usize = 5000;
/// The search is exact if all its comparisons have no more than so many terms.
pub(super) const EXACT_TERMS: f64 = 1.5e10;
/// A comparison counts as so many terms more than its dimensions.
pub(super) const PAIR_TERMS: usize = 16;

/// The most points that go down the tree together, and so share the loading of each cell.
pub(super) const BATCH: usize = 4096;

/// A new point is compared with others until that has taken so many terms, which is a few milliseconds.
pub(super) const LOOKUP_TERMS: usize = 8_000_000;
