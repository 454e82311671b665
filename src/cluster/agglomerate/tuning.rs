//! Every tuned constant of the greedy hierarchy, and what it trades.
//!
//! No value here can make the hierarchy inexact by more than rounding. But those of the first two
//! sections decide which of two equal pairs is found first, so a change to them changes the
//! dendrogram of a graph with ties. Those of the last section leave every bit as it is.

// ---- What counts as a tie ----

/// The low bits of a gain that the rounds ignore. With fewer, rounding noise decides between equal
/// pairs in place of the tie-break. Each further bit doubles the gain that a merge may miss.
pub(super) const TIE_BITS: u32 = 8;

/// How far a tier's best may fall short of the tier's bound. With less, neighbours that differ only
/// by rounding are compared again after every merge. With more, a merge may miss more.
pub(super) const TIER_TOLERANCE: f64 = 1e-15;

// ---- Which method handles a pair: speed, and how ties fall ----

/// The thresholds that tests lower, so that small graphs reach every method.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tuning {
    /// The rounds end when one would read more arcs than this for each of its merges. It is about
    /// what a merge costs in the queue, counted in the arcs of a round.
    pub(super) arcs_per_merge: usize,
    /// The shortest row of a hub. A shorter one is quicker to scan than to keep in tiers.
    pub(super) min_hub_row: usize,
    /// A merge is lopsided if one row is over this many times as long as the other. Parking an arc
    /// and fetching it back costs about as much as scanning this many.
    pub(super) lopsided: usize,
    /// The lopsided merges after which a cluster parks its quiet neighbours. By then its scans have
    /// cost about as much as parking does, so neither choice can be far from the better one.
    pub(super) streak: u8,
    /// A shorter tier is not split, since its bounds would cost more than its scan.
    pub(super) min_split: usize,
}

impl Tuning {
    pub(super) const FASTEST: Self =
        Self { arcs_per_merge: 100, min_hub_row: 512, lopsided: 16, streak: 12, min_split: 24 };
}

/// What it costs to come to a row at all, counted in arcs.
pub(super) const ARCS_PER_ROW: usize = 8;

/// In a merge, the longer row is summed whole unless it has this many arcs for each of the shorter
/// one's. Below that, too few of them stay as they are to be worth picking out.
pub(super) const SIFT_FACTOR: usize = 3;

/// A tier is split at the best of this many samples. More leave fewer arcs on top, which are quicker
/// to scan and sooner used up.
pub(super) const SPLIT_SAMPLES: usize = 6;

/// Clusters for each bucket of the queue. With fewer there is less to sort, and more to allocate.
pub(super) const CLUSTERS_PER_BUCKET: usize = 16;

/// The most buckets. More are each quicker to sort, but their ends no longer stay in the cache.
pub(super) const MAX_BUCKETS: usize = 4096;

// ---- Threads and memory: speed alone ----

/// Rows in one parallel task. More outweighs the handover better, and fewer share out more evenly.
/// The longest rows come first, so tasks must not be lumped together as rayon would by default.
pub(super) const ROWS_PER_TASK: usize = 256;

/// Nodes in one parallel task, where each takes only a few instructions.
pub(super) const NODES_PER_TASK: usize = 1 << 12;

/// How many arcs ahead a loop asks for the clusters that they lead to. Too few leave a wait, and too
/// many evict what was fetched before it is read.
pub(super) const ARCS_AHEAD: usize = 16;

/// How many rows ahead a loop looks, for each of three reads that depend on each other: where the row is, its first
/// arcs, and the clusters that those lead to.
pub(super) const ROWS_AHEAD: [usize; 3] = [12, 6, 2];
