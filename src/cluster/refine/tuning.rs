//! The tuned constants of refinement, and what each trades.
//!
//! Any values give valid partitions. They do change the results, so measure with `benches/race refine`
//! and `benches/race communities`. Work is counted in arcs read.

// Budgets

/// Pricing the moves of a node takes this much work beside its arcs.
pub(super) const NODE_WORK: usize = 4;
/// A run of moves may take this many passes. Real graphs need up to 20, and boundaries that drift
/// take all they get.
pub(super) const MOVE_PASSES: usize = 48;
/// A run of merges, of rebalancing or of connecting may take this many passes. Real graphs need up to
/// half of that, under tight limits.
pub(super) const REPAIR_PASSES: usize = 256;
/// Every budget has this much more work, about 10 ms, so that a small graph is never cut short.
pub(super) const LEAST_BUDGET: usize = 1_000_000;

// Greedy moves

/// A node becomes active once this share of its volume leads to nodes that have moved. Less finds
/// moves sooner, but reads a hub for the sake of each neighbour.
pub(super) const ACTIVATION: f32 = 0.06;
/// A node is marginal if its best move gains or loses less than this share of the gain scale. More
/// makes the short visits between passes longer, and the passes fewer.
pub(super) const MARGIN: f64 = 0.1;
/// At most one boundary node in this many counts as marginal, since in a dense graph nearly all would.
pub(super) const MARGINAL_SHARE: usize = 12;
/// This many nodes may count as marginal, however short the boundary is.
pub(super) const LEAST_MARGINAL: usize = 64;
/// Cuts of the dendrogram of communities are refined to a proven optimum on graphs of up to this many
/// arcs. On larger ones the proof would triple the time, for about 0.1% of modularity.
pub(super) const FEW_ARCS: usize = 100_000;
/// A node is contested if more than this share of its weight leads to other clusters. A brief descent
/// starts from those, so less visits more nodes that cannot move.
pub(super) const CONTESTED: f64 = 1.0 / 3.0;
/// A brief descent stops after reading each arc once, and this many more for each node. So it has several passes
/// on a sparse graph, and one on a dense graph, where nearly every node is contested.
pub(super) const BRIEF_WORK: usize = 20;
/// A parallel task reads about this many arcs, which outweighs handing it over.
pub(super) const ARCS_PER_TASK: usize = 1 << 13;
/// A brief descent prices this many tasks' moves before it makes any. With more, more prices are outdated.
pub(super) const TASKS_PER_BATCH: usize = 8;

// Moves of subtrees

/// A subtree moves only if that saves this share of what its volume costs on average. More keeps ids
/// steadier from k to k + 1, and leaves more on the table.
pub(super) const MOVE_PENALTY: f64 = 0.2;
/// FM on subtrees stops after this work. Their graph can be so dense that more outlasts a build.
pub(super) const SUBTREE_BUDGET: usize = 4_000_000;

// FM

/// FM goes on while the work of one greedy pass saves this share of the cost. Less searches longer
/// for ever smaller savings.
pub(super) const WORTH_A_PASS: f64 = 0.002;
/// The rate of saving is judged from a sample of at least this much work. Less gives up on bad luck.
pub(super) const LEAST_SAMPLE: usize = 20_000;
/// A try ends after this many moves without a new best. More goes further, mostly in vain.
pub(super) const FM_PATIENCE: usize = 24;
/// A try ends before it has lost this many times the largest gain scale of its moves.
pub(super) const FM_MAX_LOSS: f64 = 1.25;
/// A try may do the work of one sample, or this if it is more. Less cuts tries short on small, dense
/// levels, where they gain most.
pub(super) const LEAST_TRY_BUDGET: usize = 1_000_000;
/// Tries start in random order by blocks of this many neighbours, which share their memory. Larger
/// blocks are quicker and less random.
pub(super) const FM_BLOCK: usize = 16;

// V-cycles

/// The band holds this many nodes for each on the boundary. A wider one lets a boundary travel
/// further in one V-cycle, which then takes longer.
pub(super) const BAND_WIDTH: usize = 6;
/// The band may hold this many nodes, however short the boundary is.
pub(super) const LEAST_BAND: usize = 12_000;
/// Nodes choose their groups in random order within blocks of this size. Larger blocks vary the groups
/// more, and miss the cache more.
pub(super) const GROUPING_BLOCK: usize = 256;
/// A node does not join a group that has less than this share of the weight to its favourite. More
/// gives purer groups, and more levels.
pub(super) const LEAST_SHARE: f64 = 0.5;
/// Coarsening ends when a level keeps more than this share of the nodes. More adds levels that offer
/// few new moves.
pub(super) const STALLED: f64 = 0.85;
/// A V-cycle coarsens a cluster of mean volume to no fewer than this many groups, so that some can move.
pub(super) const GROUPS_TO_MOVE: f64 = 3.0;
/// A new partition is put together from at least this many groups for each cluster. Fewer make bolder
/// moves, but fewer of those fit.
pub(super) const GROUPS_TO_ASSEMBLE: f64 = 16.0;

// Merging down to k

/// At most one in this many clusters merges before the prices are worked out again. More comes nearer
/// to the greedy order, in more batches.
pub(super) const BATCH_SHARE: usize = 6;
/// A cluster that has just grown may take another at a price this much above the batch's highest.
/// Without it a hub would take one a batch.
pub(super) const PRICE_TOLERANCE: f64 = 0.01;

// The portfolio

/// Each multistart search may do this much work on any graph. With more, `best` takes longer and its
/// cuts fall ever more slowly.
pub(super) const BASE_BUDGET: usize = 30_000_000;
/// A multistart search may do this much more work for each arc of the graph.
pub(super) const BUDGET_PER_ARC: usize = 18;
/// A search expects its first start to take this much work for each arc of the graph.
pub(super) const START_PER_ARC: usize = 12;
/// A search gives up after this many starts in a row that lead to nothing better. That ends it
/// early on small graphs only.
pub(super) const START_PATIENCE: usize = 24;
/// The last V-cycles repeat while each saves this share of the cost.
pub(super) const WORTH_A_V_CYCLE: f64 = 0.004;

// Size limits

/// Limits are tight if one lies within this factor of the mean size.
pub(super) const TIGHT: f64 = 1.25;
/// Under tight limits, clusters are put together from subtrees of at most the mean size over this.
/// Finer ones fit better, but greedy merges choose among them less well than the dendrogram has.
pub(super) const TIGHT_GRAIN: f64 = 4.0;
/// Rebalanced subtrees get a V-cycle if their graph has at most this many arcs. On a mesh that halves
/// the cut in a few milliseconds, and on a denser graph it gains little.
pub(super) const SPARSE_SUBTREES: usize = 60_000;
/// A cluster is tiny beside one of this many times its size. Less takes fewer batches of merges, at
/// prices that are out of date.
pub(super) const TINY_RATIO: u64 = 64;
/// Rounds of rebalancing go on while each takes this share off the squared violations. Less leaves
/// fewer nodes to be handed to clusters that they do not touch, after more rounds.
pub(super) const WORTH_A_ROUND: f64 = 0.05;
/// A move that has lost more than this share of its gain scale since it was ranked is ranked again.
/// With none, equal nodes would all be ranked again after each of their moves.
pub(super) const STALE_GAIN: f64 = 0.1;
/// The guard reads this many arcs for each neighbour of a node. More allows a few more moves.
pub(super) const GUARD_ARCS: usize = 200;
/// The guard reads no row longer than this, so that one hub does not use up its arcs.
pub(super) const GUARD_ROW: usize = 500;
/// If a most size forces this many times the natural k apart, `auto` does not look at that k any more.
/// More costs a second packing where it hardly changes the answer.
pub(super) const FORCED_FACTOR: usize = 4;
/// `auto` spares the cut this share of the merges that packing made. The cut may pack in another order,
/// and would then have to overfill some clusters and disconnect others.
pub(super) const SPARE_CLUSTERS: f64 = 0.03;

// Balance

/// A balanced cut gets a V-cycle if at most one node in this many lies on the boundary, as in a mesh.
/// In a social graph most do, and a V-cycle would cost half a build.
pub(super) const SHORT_BOUNDARY: usize = 12;
/// A volume that is a whole mean outside the range costs this, which outweighs any saving in cut.
pub(super) const BALANCE_PENALTY: f64 = 4.0;
/// At a balance β, the least volume is β / (β + this) of the mean. More gives lower, less even cuts.
pub(super) const LOWER_SLACK: f64 = 0.6;
/// At a balance β, the most volume is 1 + this / β times the mean. More gives lower, less even cuts.
pub(super) const UPPER_SLACK: f64 = 0.45;

/// Each coarser level of a nesting makes this many passes of moves on all levels at once.
pub(super) const JOINT_PASSES: u32 = 3;

// Bisection

/// The conductance of a seam through n points in a plane is about this over √n.
pub(super) const PLANAR_SEAM: f64 = 0.25;
/// Each side pays at most this share of the seam. More gives evener sides, and misses small groups that lie apart.
pub(super) const MOST_FEE: f64 = 0.4;
/// A bisection is the best of this many starts, beside that from the seam.
pub(super) const BISECTION_STARTS: usize = 2;
/// With fewer nodes than this, one start finds what several would.
pub(super) const FEW_TO_BISECT: usize = 32;
