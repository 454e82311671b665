//! Updates: given clusters, carried forward to a graph that has changed.
//!
//! Nothing is known of the earlier graph but its labels. So every change needs clear evidence in today's, and the
//! larger ones also the [`second_opinion`] of a new cut at the same scale.
//!
//! 1. [`newcomers`], the nodes without a label, found clusters or join them.
//! 2. Nodes and groups move, and clusters split and merge, to [`regroup`].
//! 3. The clusters get their [`labels`]: the given ones where they can, and else new ones.
//!
//! Levels are updated from the finest. The nodes of each further one are the clusters of the one below.
//!
//! # Invariants
//!
//! - If the labels are those that a new cut would give, and the graph has not outgrown their k, nothing changes.
//! - Without refinement, no node that has a label moves unless a constraint demands it.
//! - Up to step 3, clusters have no identity but their nodes.

mod labels;
mod newcomers;
mod regroup;
mod second_opinion;
mod side;
mod tuning;

use second_opinion::Opinion;

use super::accumulator::NOWHERE;
use super::cutter::Cutter;
use super::given::Given;
use super::level::{Grouping, Level};
use super::partition::flows;
use super::refine::{Assignment, Criterion, Task};
use super::summary::summarize_any;
use super::{Cancelled, CutError, Partition, Refine, RequestError, Structure};
use crate::Strings;
use crate::advice::{Message, Quoted};

/// The update of one partition.
pub(super) fn partition(
    cutter: Cutter<'_>,
    ids: &Strings,
    given: &Given<'_>,
) -> Result<Partition, CutError> {
    cutter.options.check_k(cutter.nodes, cutter.allowed(given.k()))?;
    let clusters = match second_opinion::of_partition(cutter, given)? {
        Some(opinion) => {
            Update::new(cutter, &opinion, &vec![1; cutter.nodes]).carry(given.ids())?
        }
        None => given.completed(&cutter.index.layout),
    };
    let namer = labels::Namer::new(cutter, ids, std::slice::from_ref(given));
    // The tree's lack of structure says nothing against clusters that came from elsewhere.
    let clusters = namer.numbered(given, &clusters);
    Ok(namer.annotate(
        given,
        summarize_any(cutter.index, &clusters, Structure::Unknown, &cutter.options),
    ))
}

/// The update of levels, of which there is at least one.
pub(super) fn levels(
    cutter: Cutter<'_>,
    ids: &Strings,
    given: &[Given<'_>],
) -> Result<Vec<Partition>, CutError> {
    cutter.options.check_k(cutter.nodes, cutter.allowed(1))?;
    (1..given.len()).try_for_each(|at| check_nesting(&given[at - 1], &given[at], at))?;
    let levels = match second_opinion::of_levels(cutter, given)? {
        Some(opinions) => carry_levels(cutter, given, &opinions)?,
        None => given.iter().map(|given| given.completed(&cutter.index.layout)).collect(),
    };
    let namer = labels::Namer::new(cutter, ids, given);
    let levels = given.iter().zip(&levels).map(|(given, clusters)| namer.numbered(given, clusters));
    let partitions = cutter.describe(levels.collect(), Structure::Unknown);
    Ok(given.iter().zip(partitions).map(|(given, it)| namer.annotate(given, it)).collect())
}

fn carry_levels(
    cutter: Cutter<'_>,
    given: &[Given<'_>],
    opinions: &[Opinion<'_>],
) -> Result<Vec<Grouping>, Cancelled> {
    let (last, sizes) = (given.len() - 1, vec![1; cutter.nodes]);
    let parts_components = cutter.options.max_size.is_some();
    let update = Update { parts_components, ..Update::new(cutter, &opinions[last], &sizes) };
    let finest = update.carry(given[last].ids())?;
    let (mut between, mut last_step, mut levels) = (None, finest.clone(), vec![finest]);
    for (given, opinion) in given.iter().zip(opinions).rev().skip(1) {
        let below = between.as_ref().unwrap_or(cutter.graph());
        let level = &*between.insert(below.contract(&last_step, last_step.nodes()));
        let finer = &levels[levels.len() - 1];
        let (sizes, fresh) = (&finer.sizes(), &finer.majority(&opinion.clusters.group));
        let update = Update { level, fresh, ..Update::new(cutter.uncapped(), opinion, sizes) };
        last_step = update.carry(&finer.majority(given.ids()))?;
        levels.push(finer.then(&last_step));
    }
    levels.reverse();
    Ok(levels)
}

/// Refuses a cluster of the `level` below that lies in two of the level above.
fn check_nesting(above: &Given<'_>, below: &Given<'_>, level: usize) -> Result<(), CutError> {
    let mut flows = flows(below.ids(), above.ids());
    flows.retain(|flow| flow.from != NOWHERE && flow.to != NOWHERE);
    let Some([one, other]) = flows.array_windows().find(|[a, b]| a.from == b.from) else {
        return Ok(());
    };
    let child = Quoted(below.label(one.from));
    let [first, second] = [one.to, other.to].map(|id| Quoted(above.label(id)));
    Err(CutError::Impossible(RequestError(Message::new(format!(
        "the levels do not nest: {child} of level{level} lies in both {first} and {second} of the level above; \
         give each cluster a label of its own, and one parent"
    )))))
}

/// The update of the clusters of one graph: the whole, or that between the clusters of a finer level.
#[derive(Clone, Copy)]
struct Update<'a> {
    cutter: Cutter<'a>,
    /// The task of the new cut, whose criterion has the scale of the given clusters.
    task: &'a Task<'a>,
    /// What a split must gain under that criterion.
    hurdle: f64,
    level: &'a Level,
    /// How many of the graph's nodes each node of `level` stands for.
    sizes: &'a [u32],
    /// The cluster of each node in the new cut.
    fresh: &'a [u32],
    /// Whether no cluster may span two components, as on the last level under a most size.
    parts_components: bool,
}

impl<'a> Update<'a> {
    /// The update of the graph's own nodes.
    fn new(cutter: Cutter<'a>, opinion: &'a Opinion<'a>, sizes: &'a [u32]) -> Self {
        let Opinion { ref task, hurdle, ref clusters } = *opinion;
        let (level, fresh) = (cutter.graph(), &clusters.group);
        Self { cutter, task, hurdle, level, sizes, fresh, parts_components: false }
    }

    /// Carries the `given` id of each node forward.
    fn carry(self, given: &[u32]) -> Result<Grouping, Cancelled> {
        let mut clusters = self.mend(self.place(given.to_vec())?)?;
        for _ in (0..tuning::MOST_ROUNDS).filter(|_| self.makes_moves()) {
            let next = self.mend(self.regroup(&clusters, given)?)?;
            if std::mem::replace(&mut clusters, next) == clusters {
                break;
            }
        }
        let mut assignment = self.assignment(&clusters);
        self.task.fill_small_clusters(&mut assignment)?;
        Ok(assignment.into_clusters())
    }

    fn makes_moves(self) -> bool {
        self.cutter.options.refine != Refine::None
    }

    fn assignment(self, clusters: &Grouping) -> Assignment<'a> {
        Assignment::of(self.level, self.criterion(), clusters).with_sizes(self.sizes)
    }

    /// The task drops the limits that cannot bind at its own k, and an update may end at another.
    fn criterion(self) -> Criterion {
        self.task.criterion().with_sizes(self.cutter.limits())
    }

    /// The graph between the groups.
    fn contract(self, groups: &Grouping) -> Level {
        self.level.contract(groups, groups.nodes())
    }
}
