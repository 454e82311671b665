//! Every tuned constant of the greedy hierarchy, and what it trades.
//!
//! No value here can make the hierarchy inexact by more than rounding. But those of the first two
//! sections decide which of two equal pairs is found first, so a change to them changes the
//! dendrogram of a graph with ties. Those of the last section leave every bit as it is.

// ---- What counts as a tie ----

/// The low bits of a gain that the rounds ignore. With fewer, rounding noise decides between equal
/// pairs in place of the tie-break. Each further bit doubles the gain that a merge may miss.
pub(super) const TIE_BITS: u32 = 6;

/// The lead that the winner of a match may lose unnoticed. With less, candidates that differ only
/// by rounding are compared again after every merge. With more, a merge may miss more.
pub(super) const CERTIFICATE_TOLERANCE: f64 = 1e-15;

// ---- Which method handles a pair: speed, and how ties fall ----

/// The thresholds that tests lower, so that small graphs reach every method.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tuning {
    /// A cluster leaves the rounds once it has read about this many mean rows. More leaves less to
    /// the sequential queue, but lets a hub read its row in every round for a single merge.
    pub(super) round_budget: usize,
    /// The shortest row of a hub. A shorter one is quicker to scan than to keep bounds on.
    pub(super) min_hub_row: usize,
    /// The wasted scans that make a hub. With fewer, clusters that soon stop growing pay for
    /// bounds and a tournament. With more, true hubs scan their long rows for longer.
    pub(super) max_wasted_scans: u8,
}

impl Tuning {
    pub(super) const FASTEST: Self =
        Self { round_budget: 32, min_hub_row: 128, max_wasted_scans: 12 };
}

/// Arcs added to the mean row in [`Tuning::round_budget`]. More keeps the clusters of a very sparse
/// graph in the rounds for longer.
pub(super) const MEAN_ROW_PADDING: usize = 4;

/// The rounds end when only one pair merges for this many waiting clusters. More finds more merges
/// in parallel, each for a longer pass over those that wait.
pub(super) const MAX_WAITING_PER_MERGE: usize = 256;

/// A row this many times longer than both the mean and [`Tuning::min_hub_row`] makes a hub from the
/// start. Less saves wasted scans, but makes hubs of clusters that never grow.
pub(super) const INITIAL_HUB_FACTOR: usize = 4;

/// A merge is lopsided if one row is over this many times as long as the other. Less promotes
/// sooner, also clusters for which a hub's merge would be no cheaper.
pub(super) const LOPSIDED_FACTOR: usize = 2;

/// The wasted scans that a lopsided merge counts as. More promotes clusters that grow ahead of
/// those that only lose their nearest neighbours.
pub(super) const LOPSIDED_WASTED_SCANS: u8 = 3;

/// The factor by which a hub's volume may grow within one envelope. More means fewer scans of the
/// hub's row, but looser bounds, which have more of its neighbours popped for nothing.
pub(super) const ENVELOPE_GROWTH: f64 = 1.25;

/// How far a new hub's association may fall within one envelope, as a share of the way to 0 or 1,
/// whichever is nearer. It trades as [`ENVELOPE_GROWTH`] does, and associations mostly rise.
pub(super) const INITIAL_SLACK: f64 = 0.005;

/// How early a hub becomes another's candidate, as a share of the way from the top priority to 0 or
/// −1, whichever is nearer. More spares it the scan of a long row when its bound reaches the top,
/// but a hub updates every tournament that it is in whenever it grows.
pub(super) const HUB_MARGIN: f64 = 0.015;

/// How much earlier a plain cluster becomes a candidate for each wasted scan, as a share of what
/// the pair's weight adds to its gain. More makes tournaments larger. With none, two hubs that grow
/// in step have their common neighbours popped after every merge.
pub(super) const MARGIN_PER_WASTED_SCAN: f64 = 0.03;

// ---- Threads and memory: speed alone ----

/// Rows in one parallel task. More outweighs the handover better, and fewer share out more evenly.
pub(super) const ROWS_PER_TASK: usize = 512;

/// A task that copies rows takes fewer where they are long, so that the copies stay about this small.
pub(super) const ARCS_PER_TASK: usize = 1 << 15;

/// As [`ROWS_PER_TASK`], for tasks that only take each node's degree.
pub(super) const DEGREES_PER_TASK: usize = 1 << 14;

/// Tasks for each thread between two copies of contracted rows into the arena. More means fewer
/// waits for the slowest thread, and more arcs in memory twice.
pub(super) const CONTRACT_TASKS_PER_THREAD: usize = 8;

/// First scans that are made in parallel before their results are queued. More means fewer waits
/// for the slowest thread, and results that have left the cache.
pub(super) const SCANS_PER_BATCH: usize = 1 << 14;

/// The arena has one spare arc for this many. More saves memory and compacts more often.
pub(super) const ARCS_PER_SPARE: usize = 4;

/// Clusters for each bucket of the queue. With fewer there is less to sort, and more to allocate.
pub(super) const CLUSTERS_PER_BUCKET: usize = 16;

/// The most buckets. More are each quicker to sort, but their ends no longer stay in the cache.
pub(super) const MAX_BUCKETS: usize = 2048;

/// How far ahead memory is asked for. Too little leaves a wait, and too much evicts what was
/// fetched before it is read.
pub(super) struct Prefetch;

impl Prefetch {
    /// Node lists whose arcs are gathered together.
    pub(super) const LISTS: usize = 64;
    /// Arcs whose clusters are looked up together.
    pub(super) const ARCS: usize = 256;
    /// Items ahead, in a loop that reads one cluster for each.
    pub(super) const ITEMS_AHEAD: usize = 16;
    /// Rows ahead, in the first scans.
    pub(super) const ROWS_AHEAD: u32 = 2;
    /// Places from the top of the queue at which a cluster's state is asked for, then its row, its
    /// nearest neighbour's row, and the clusters in both rows.
    pub(super) const QUEUE_PLACES: [usize; 4] = [12, 8, 4, 2];
    /// Clusters of one row. A longer row hides the wait for the rest by itself.
    pub(super) const NEIGHBOURS: usize = 24;
    /// Cache lines of one row. Past these, the processor sees for itself that it is being read.
    pub(super) const LINES: usize = 8;
}
