//! The tuned constants of refinement, and what each trades.
//!
//! Any values give valid partitions. They do change the results, so measure with `benches/race refine`
//! and `benches/race communities`. Work is counted in arcs read.

// Single moves

/// A node is visited again once this share of its volume has moved. Less finds moves sooner, but
/// reads a hub for the sake of each neighbour.
pub(super) const STIR: f32 = 0.06;
/// A node is on the fence if its best move loses less than this share of what is at stake. More
/// makes the short visits between passes longer, and the passes fewer.
pub(super) const FENCE: f64 = 0.1;
/// In a dense graph that is nearly every node. So the fence has only the closest calls: one for this
/// many nodes of the boundary, or else [`LEAST_FENCE`].
pub(super) const FENCE_SHARE: usize = 12;
pub(super) const LEAST_FENCE: usize = 64;
/// Cuts of the dendrogram of communities are refined to a proven optimum on graphs of up to this many
/// arcs. On larger ones the proof would triple the time, for about 0.1% of modularity.
pub(super) const FEW_ARCS: usize = 100_000;
/// There, moves start from the nodes that have more than this share of their weight in other clusters.
/// Less visits more nodes that cannot move.
pub(super) const CONTESTED: f64 = 1.0 / 3.0;
/// They stop after this much work for each arc of the graph. Only boundaries that drift get there, as
/// along a path or among faint communities, where they would go on for seconds.
pub(super) const BRIEF_WORK: usize = 4;

// Moves of subtrees

/// A subtree moves only if that saves this share of what its volume costs on average. More keeps ids
/// steadier from k to k + 1, and leaves more on the table.
pub(super) const INERTIA: f64 = 0.2;
/// The work for climbing with subtrees. Their graph can be so dense that more takes longer than a build.
pub(super) const SUBTREE_BUDGET: usize = 4_000_000;

// Climbing

/// Climbing goes on while the work of one pass over the boundary saves this share of the cost. Less
/// climbs longer for ever smaller savings.
pub(super) const WORTH_A_PASS: f64 = 0.002;
/// The least work from which that rate is judged. Less gives up on bad luck.
pub(super) const LEAST_SAMPLE: usize = 20_000;
/// A climb ends after this many moves without a new best,
pub(super) const CLIMB_PATIENCE: usize = 24;
/// or before it has lost this many times what cutting all edges of one of its nodes would cost. More
/// of either crosses deeper valleys, mostly in vain.
pub(super) const RISK: f64 = 1.25;
/// It also ends after the work from which the rate is judged, or this if it is more. Less cuts climbs
/// short on small, dense levels, where they gain most.
pub(super) const LEAST_CLIMB_BUDGET: usize = 1_000_000;
/// Climbs start in random order by blocks of this many neighbours, which share their memory. Larger
/// blocks are quicker and less random.
pub(super) const CLIMB_BLOCK: usize = 16;

// Cycles

/// The band holds this many nodes for each on the boundary, and at least [`LEAST_BAND`]. A wider one
/// lets a boundary travel further in one cycle, which then takes longer.
pub(super) const BAND_WIDTH: usize = 6;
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
/// A cluster of mean volume is coarsened to no fewer than this many groups: for moves to be left,
pub(super) const GROUPS_TO_MOVE: f64 = 3.0;
/// and for there to be a choice when a new partition is put together from them. Fewer make bolder
/// moves, but fewer of them fit.
pub(super) const GROUPS_TO_ASSEMBLE: f64 = 16.0;

// Merging down to k

/// At most one in this many clusters merges before the prices are worked out again. More comes nearer
/// to the greedy order, in more rounds.
pub(super) const BATCH_SHARE: usize = 6;
/// A cluster that has just grown may take another at a price this much above the batch's highest.
/// Without it a hub would take one a round.
pub(super) const PRICE_TOLERANCE: f64 = 0.01;

// The portfolio

/// The work that each island may do: a fixed amount, and an amount for each arc of the graph. The time
/// of `best` grows with both, and its cuts fall ever more slowly.
pub(super) const BASE_BUDGET: usize = 30_000_000;
pub(super) const BUDGET_PER_ARC: usize = 18;
/// About what a first start reads for each arc of the graph, until an island knows better.
pub(super) const START_PER_ARC: usize = 12;
/// An island gives up after this many starts in a row that lead to nothing better. That ends the
/// search early on small graphs only.
pub(super) const ISLAND_PATIENCE: usize = 24;
/// The last cycles repeat while each saves this share of the cost.
pub(super) const WORTH_A_CYCLE: f64 = 0.004;

// Size limits

/// Limits are tight if one lies within this factor of the mean size.
pub(super) const TIGHT: f64 = 1.25;
/// Clusters are then put together from subtrees of at most the mean size over this. Finer ones fit
/// better, but greedy merges choose among them less well than the dendrogram has.
pub(super) const TIGHT_GRAIN: f64 = 4.0;
/// Rebalanced subtrees get a cycle if their graph has at most this many arcs. On a mesh that halves
/// the cut in a few milliseconds, and on a denser graph it gains little.
pub(super) const SPARSE_SUBTREES: usize = 60_000;
/// A cluster is a speck beside one of this many times its size. Less takes fewer rounds of merges, at
/// prices that are out of date.
pub(super) const SPECK: u32 = 64;
/// Rounds of rebalancing go on while each takes this share off the squared violations. Less leaves
/// fewer nodes to be handed to clusters that they do not touch, after more rounds.
pub(super) const WORTH_A_ROUND: f64 = 0.05;
/// A move that has lost more than this share of its stake since it was ranked is ranked again. With
/// none, equal nodes would all be ranked again after each of their moves.
pub(super) const STALE_GAIN: f64 = 0.1;
/// The guard reads this many arcs for each neighbour of a node, and no row longer than
/// [`GUARD_ROW`]. More of either allows a few more moves, in more time.
pub(super) const GUARD_ARCS: usize = 200;
pub(super) const GUARD_ROW: usize = 500;
/// If a most size forces this many times the natural k apart, `auto` does not look at that k any more.
/// More costs a second packing where it hardly changes the answer.
pub(super) const FORCED_FACTOR: usize = 4;
/// `auto` spares the cut this share of the merges that packing made. The cut may pack in another order,
/// and would then have to overfill some clusters and disconnect others.
pub(super) const SPARE_CLUSTERS: f64 = 0.03;

// Balance

/// A balanced cut gets a cycle if at most one node in this many lies on the boundary, as in a mesh.
/// In a social graph most do, and a cycle would cost half a build.
pub(super) const SHORT_BOUNDARY: usize = 12;
/// The penalty for a volume that is a whole mean outside the range. It is steep enough to outweigh any
/// saving in cut.
pub(super) const PENALTY: f64 = 4.0;
/// At a balance β, volumes range from β / (β + this) times the mean
pub(super) const LOWER_SLACK: f64 = 0.6;
/// to 1 + this / β times. More of either gives lower cuts and less even clusters.
pub(super) const UPPER_SLACK: f64 = 0.45;
