//! The tuned constants of the dendrogram of communities, and what each trades.
//!
//! Any values keep the invariants. They do change the merges, so measure with `benches/race communities` and
//! `benches/race community-speed`.

use std::ops::Range;

/// A split is charged this share of its volume on top of the weight that it cuts. A community below
/// this share of its surroundings is thus a *crumb*, which stays with a neighbour until a finer cut.
/// Less gains a little modularity, but lets crumbs use up k.
pub(super) const CRUMB: f64 = 0.0005;

// The Louvain method

/// The first groups of a whole graph are formed at this many times the final resolution. They become atoms, so
/// none is much above the volume over this.
pub(super) const FIRST_BOOST: f64 = 64.0;
/// Each further level has a resolution this many times lower. Small, pure groups keep hubs from
/// swallowing what belongs elsewhere. That is worth about 0.3% of modularity, for a level or two.
pub(super) const BOOST_DECAY: f64 = 4.0;
/// A graph is dense if more than one in this many pairs of nodes has an edge. No groups form there at a high
/// resolution, so it starts with the last boost.
pub(super) const DENSE: usize = 64;
/// The sweeps that form a level's groups. More are wasted, as the way back mends their mistakes.
pub(super) const SWEEPS_DOWN: usize = 2;
/// The most sweeps on each level of the way back. Only faint communities take more than a few.
pub(super) const SWEEPS_UP: usize = 30;
/// The sweeps either way within a community, where the cuts' own refinement does the rest.
pub(super) const INNER_SWEEPS: usize = 1;
/// Sweeps end when one adds less than this to modularity for each whole pass over the arcs.
pub(super) const WORTH_A_PASS: f64 = 0.002;
/// A sweep counts as this share of a pass, however few arcs it reads.
pub(super) const LEAST_SHARE_READ: f64 = 0.1;
/// Groups that keep more than this share of the nodes are not worth a contraction.
pub(super) const STALLED: f64 = 0.95;
/// The same while there is a boost to lower instead. Less would pass over the pairs that a mesh begins with.
pub(super) const STALLED_IN_BOOST: f64 = 0.6;
/// A level of up to this many arcs costs too little to be sparing with. It gets two runs and their overlay, and
/// such a graph has no atoms but its nodes. On finer levels that would add 0.03% to modularity.
pub(super) const SMALL_LEVEL: usize = 50_000;
/// What a graph and the levels that a run keeps may take together. More skips fewer levels on the way back, but
/// a build with weights then outgrows the memory that is set aside for it.
pub(super) const BYTES_PER_ARC: usize = 30;

// Batches of moves

/// What it costs to come to a row at all. *Work* is this and the arcs.
pub(super) const ARCS_PER_ROW: usize = 8;
/// A sweep of up to this much work is not worth sharing out.
pub(super) const UNBATCHED: usize = 100_000;
/// The batches of a sweep. With fewer, more choices are outdated. With more, threads wait for each other more.
pub(super) const BATCHES: usize = 32;
/// The work of a batch. The least outweighs waking the threads, and the most keeps its moves in the cache.
pub(super) const BATCH_WORK: Range<usize> = 20_000..1_000_000;
/// The tasks of a batch for each thread. With fewer, threads wait longer for the last.
pub(super) const TASKS_PER_THREAD: usize = 8;
/// The threads' copies of the communities may take so many bytes for each node and for each arc. That is enough
/// for eight threads from five arcs a node on.
pub(super) const ROOM_FOR_COPIES: [usize; 2] = [120, 8];

// Faint communities

/// From this modularity on, annealing does not pay.
pub(super) const FAINT: f64 = 0.5;
/// Nor does it from this multiple of what chance gives on. Below, it adds a third to a build and some percent to
/// modularity.
pub(super) const FAINT_OVER_CHANCE: f64 = 1.7;
/// Below this multiple, communities are no better than chance.
pub(super) const LIKE_CHANCE: f64 = 1.15;
/// They are then merged down to this many, with which random graphs do best.
pub(super) const FEW_COMMUNITIES: usize = 8;
/// What a move may lose in annealing, as a share of what chance gives or takes. More melts the communities, and
/// less leaves them stuck.
pub(super) const THRESHOLD: f64 = 0.45;
/// The threshold stays up while two sweeps add this share to modularity. More gives up before true groups show.
pub(super) const WORTH_THE_WARMTH: f64 = 0.01;
/// It stays up for at most this many sweeps. Random graphs take about eight.
pub(super) const MOST_WARM_SWEEPS: usize = 32;
/// The shares of the threshold in the sweeps that follow.
pub(super) const COOLING: [f64; 2] = [0.6, 0.3];

// Divisions

/// A community is divided at the resolution of its own subgraph, but at least at this many times that
/// of the division before. More takes a stubborn one apart in fewer tries, and less gently.
pub(super) const RESOLUTION_STEP: f64 = 2.0;
/// A subgraph of up to this many nodes is not divided, but goes straight to the quicker linkage.
pub(super) const TINY_SUBGRAPH: usize = 8;
/// A subgraph is minor if it has less than this share of the volume, and so is split only at large k.
pub(super) const MINOR_SHARE: f64 = 0.01;
/// This depth of divisions bounds the stack and the time. It takes weights many decades apart to get there.
pub(super) const MAX_DEPTH: u32 = 32;
/// A task takes groups of about this many nodes together, and builds those that have no more at once.
pub(super) const NODES_PER_TASK: usize = 512;

/// The most nodes with which a subgraph takes a quicker way than a division, to a cruder tree.
#[derive(Clone, Copy)]
pub(super) struct Shortcuts {
    /// Any subgraph becomes a [`chain`](super::chain).
    pub(super) chain: usize,
    /// A minor one goes straight to linkage.
    pub(super) linkage: usize,
}

/// Atoms come apart only where k nears the number of nodes.
pub(super) const WITHIN_ATOMS: Shortcuts = Shortcuts { chain: 32, linkage: 256 };
/// This many atoms hold about as many nodes as the largest atom that goes to linkage.
pub(super) const BETWEEN_ATOMS: Shortcuts = Shortcuts { chain: 2, linkage: 64 };

// Linkage

/// A round of linkage goes on until one in this many clusters has merged. More comes nearer to the
/// greedy order, in more rounds.
pub(super) const ROUND_SHARE: usize = 4;
/// The last this many communities of a division are joined in exactly the greedy order.
pub(super) const EXACT_LINKAGE: usize = 64;

// Components

/// A component is small up to this share of the heaviest one's volume. Small ones are pooled, and
/// parted only after the communities of the others.
pub(super) const SMALL_COMPONENT: f64 = 0.05;
/// The pool stays with a community until no split adds more than this to modularity. More frees that
/// community sooner, and spends one of fewer clusters on the pool.
pub(super) const POOL_MERIT: f64 = 0.001;
