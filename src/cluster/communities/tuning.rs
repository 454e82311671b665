//! The tuned constants of the dendrogram of communities, and what each trades.
//!
//! Any values keep the invariants. They do change the merges, so measure with
//! `benches/race communities`.

/// A split is charged this share of its volume on top of the weight that it cuts. A community below
/// this share of its surroundings is thus a *crumb*, which stays with a neighbour until a finer cut.
/// Less gains a little modularity, but lets crumbs use up k.
pub(super) const CRUMB: f64 = 0.0005;

/// The first level of a component's Louvain run has this many times the final resolution.
pub(super) const FIRST_BOOST: f64 = 256.0;
/// Each further level has a resolution this many times lower. Small, pure groups keep hubs from
/// swallowing what belongs elsewhere. That is worth about 0.3% of modularity, for two more levels.
pub(super) const BOOST_DECAY: f64 = 4.0;
/// The sweeps that form a level's groups. More are wasted, as the way back mends their mistakes.
pub(super) const SWEEPS_DOWN: usize = 2;
/// The most sweeps on each level of the way back. Only faint communities take more than three.
pub(super) const SWEEPS_UP: usize = 30;
/// The sweeps either way within a community, where the cuts' own refinement does the rest.
pub(super) const INNER_SWEEPS: usize = 1;
/// Sweeps end when one adds less than this to modularity.
pub(super) const WORTH_A_SWEEP: f64 = 0.0002;
/// A level that keeps more than this share of the nodes is not worth its contraction.
pub(super) const STALLED: f64 = 0.95;
/// Two runs and their overlay take over from the first level with one in this many of the arcs, which
/// is worth about 0.15% of modularity. From a finer level they gain little more, for much memory.
pub(super) const ENSEMBLE_SHARE: usize = 3;
/// A level of up to this many arcs costs too little to be sparing with.
pub(super) const SMALL_LEVEL: usize = 50_000;
/// What a graph and the levels that a run keeps may take together. More makes fewer levels twice, but
/// a build with weights then outgrows the memory that is set aside for it.
pub(super) const BYTES_PER_ARC: usize = 26;

/// Below this modularity communities are faint, and fewer of them are tried. That adds about a third
/// to the build, and on clear communities it never pays.
pub(super) const FAINT: f64 = 0.4;
/// Faint communities are merged down to each of these numbers, side by side. Random graphs do best with 8,
/// and with weights with more.
pub(super) const FEW_COMMUNITIES: [usize; 2] = [8, 16];
/// The sweeps of each run of annealing. More gain ever less: twice as many about 1% of modularity.
pub(super) const ANNEALING_SWEEPS: u32 = 16;
/// What a move may lose in the first sweep of annealing, as a share of what chance gives or takes. More melts
/// the communities, and less leaves them stuck.
pub(super) const FIRST_THRESHOLD: f64 = 0.5;

/// A community is divided at the resolution of its own subgraph, but at least at this many times that
/// of the division before. More takes a stubborn one apart in fewer tries, and less gently.
pub(super) const RESOLUTION_STEP: f64 = 1.5;
/// A subgraph of up to this many nodes is not divided, but goes straight to the quicker linkage.
pub(super) const TINY_SUBGRAPH: usize = 8;
/// A minor subgraph of up to this many nodes goes straight to linkage too. Such subgraphs hold most
/// nodes, but are split only at large k.
pub(super) const SMALL_SUBGRAPH: usize = 256;
/// A subgraph is minor if it has less than this share of the volume.
pub(super) const MINOR_SHARE: f64 = 0.01;
/// This depth of divisions bounds the stack and the time. It takes weights many decades apart to get there.
pub(super) const MAX_DEPTH: u32 = 32;

/// A round of linkage goes on until one in this many clusters has merged. More comes nearer to the
/// greedy order, in more rounds.
pub(super) const ROUND_SHARE: usize = 4;
/// The last this many communities of a division are joined in exactly the greedy order.
pub(super) const EXACT_LINKAGE: usize = 64;

/// A component is small up to this share of the heaviest one's volume. Small ones are pooled, and
/// parted only after the communities of the others.
pub(super) const SMALL_COMPONENT: f64 = 0.05;
/// The pool stays with a community until no split adds more than this to modularity. More frees that
/// community sooner, and spends one of fewer clusters on the pool.
pub(super) const POOL_MERIT: f64 = 0.001;
