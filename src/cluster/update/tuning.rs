//! How clear the evidence for each kind of change must be.
//!
//! Any values give valid updates. Lower ones follow the graph more closely, and change more clusters. Measure with
//! `benches/race days`.

/// A node moves if that saves as much as it costs to cut this share of its volume. At a half, the cluster that it
/// joins has most of its weight, so the move is right on every coarser level too.
pub(super) const NODE_GAIN: f64 = 0.5;
/// The same share between two clusters that have changed anyway. It keeps clusters that change every day from decaying.
pub(super) const FREE_GAIN: f64 = 0.1;
/// The same share for a group of nodes that the new cut has elsewhere.
pub(super) const GROUP_GAIN: f64 = 0.15;
/// A group that moves or merges must also bring this many mean degrees, since a few nodes are not worth a changed
/// cluster.
pub(super) const GROUP_FEE: f64 = 2.0;
/// A split must pay with the weight between its sides multiplied by this, and a merge with it divided by this. A
/// merge needs no such margin, and no second opinion, if its sides are this many times [`BLENDED`].
pub(super) const MARGIN: f64 = 2.0;
/// The lighter side of a split has at least this share of the volume of the heavier.
pub(super) const LEAST_SIDE: f64 = 0.25;
/// Two groups are one if they share this much of the weight that they would, were they mixed at random.
pub(super) const BLENDED: f64 = 0.3;
/// A topic that comes a few nodes a day first joins some cluster. However light it is, it splits off on a day on
/// which this share of its nodes is new, and it is [`DETACHED`].
pub(super) const GROWING: f64 = 0.03;
/// The blend below which a group has next to nothing to do with its cluster.
pub(super) const DETACHED: f64 = 0.02;
/// A group of newcomers may found a cluster from this size on, or from half that of a typical cluster.
pub(super) const LEAST_FOUNDERS: u32 = 20;
/// A full cluster is divided if each further part makes room for this many nodes. Fewer wait as clusters of their
/// own, and so do a hub's leaves, which no division helps.
pub(super) const WORTH_A_PART: u64 = 6;
/// A cluster counts as waiting for room if the most size is this many times its own, or if it is one node.
pub(super) const WAITING_RATIO: u64 = 25;
/// A cluster with less than this share of the mean volume says nothing about the scale of the given labels.
pub(super) const CRUMB: f64 = 0.1;
/// Given labels are taken for an earlier `auto` if today's has no more than this many times their clusters, and one.
pub(super) const NEAR_AUTO: f64 = 1.25;
/// Levels under a most size are recognised as unchanged if up to this many were asked for by their k. Each more
/// takes a try at nesting them.
pub(super) const MOST_ASKED: usize = 3;
/// One change can make the case for another. This many rounds nearly always reach the end of that.
pub(super) const MOST_ROUNDS: usize = 4;
