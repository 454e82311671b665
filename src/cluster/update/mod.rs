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
//! - If the labels are those that a new cut would give, nothing changes, unless `auto` has a few more clusters and
//!   one clearly splits.
//! - Without refinement, no node that has a label moves unless a constraint demands it.
//! - Up to step 3, clusters have no identity but their nodes.

mod labels;
mod newcomers;
mod regroup;
mod second_opinion;
mod side;
mod tuning;

use regroup::changed;
use second_opinion::{Opinion, Verdict};

use super::accumulator::NOWHERE;
use super::cutter::Cutter;
use super::given::Given;
use super::level::{Grouping, Level};
use super::partition::flows;
use super::refine::{Assignment, Criterion};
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
    let (verdict, levels) = (Verdict::on_partition(cutter, given)?, std::slice::from_ref(given));
    let clusters = follow(cutter, levels, verdict, Place::Any)?.remove(0);
    let namer = labels::Namer::new(cutter, ids, levels);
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
    (1..given.len()).try_for_each(|at| check_nesting(&given[at - 1], &given[at], at))?;
    let place = if cutter.options.max_size.is_some() { Place::LastCapped } else { Place::Any };
    let levels = follow(cutter, given, Verdict::on_levels(cutter, given)?, place)?;
    let namer = labels::Namer::new(cutter, ids, given);
    let levels = given.iter().zip(&levels).map(|(given, clusters)| namer.numbered(given, clusters));
    let partitions = cutter.describe(levels.collect(), Structure::Unknown);
    Ok(given.iter().zip(partitions).map(|(given, it)| namer.annotate(given, it)).collect())
}

/// The clusters that come of the `given` levels, whose last has this `place`.
fn follow(
    cutter: Cutter<'_>,
    given: &[Given<'_>],
    verdict: Verdict<'_>,
    place: Place,
) -> Result<Vec<Grouping>, Cancelled> {
    let unchanged = || given.iter().map(|given| given.completed(&cutter.index.layout)).collect();
    match verdict {
        Verdict::Current => Ok(unchanged()),
        Verdict::Outgrown(opinions) => {
            let levels = carry_levels(cutter, given, &opinions, place)?;
            let has_split = levels.iter().zip(given).any(|(now, given)| now.count > given.k());
            Ok(if has_split { levels } else { unchanged() })
        }
        Verdict::Outdated(opinions) => carry_levels(cutter, given, &opinions, place),
    }
}

fn carry_levels(
    cutter: Cutter<'_>,
    given: &[Given<'_>],
    opinions: &[Opinion<'_>],
    place: Place,
) -> Result<Vec<Grouping>, Cancelled> {
    let (labels, opinion) = (given[given.len() - 1].ids(), &opinions[given.len() - 1]);
    let is_new: Vec<u32> = labels.iter().map(|&id| u32::from(id == NOWHERE)).collect();
    let update = Update {
        cutter,
        opinion,
        level: cutter.graph(),
        counts: &vec![1; cutter.nodes],
        sizes: &(0..cutter.nodes as u32).map(|at| cutter.index.size_at(at)).collect::<Vec<_>>(),
        newcomers: &is_new,
        fresh: &opinion.clusters.group,
        place,
    };
    let finest = update.carry(labels, labels)?;
    let place = if place == Place::LastCapped { Place::AboveCapped } else { place };
    let (mut between, mut last_step, mut levels) = (None, finest.clone(), vec![finest]);
    for ([above, below], opinion) in given.array_windows().zip(opinions).rev() {
        let graph = between.as_ref().unwrap_or(cutter.graph());
        let level = &*between.insert(graph.contract(&last_step, last_step.nodes()));
        let finer = &levels[levels.len() - 1];
        let update = Update {
            cutter: cutter.uncapped(),
            opinion,
            level,
            counts: &finer.counts(),
            sizes: &cutter.index.sizes_of(finer),
            newcomers: &finer.sums(|node| is_new[node as usize]),
            fresh: &finer.majority(&opinion.clusters.group),
            place,
        };
        let parents = finer.majority(above.ids());
        let steady = |(&id, is_changed)| if is_changed { NOWHERE } else { id };
        let steady: Vec<u32> =
            parents.iter().zip(changed(finer, below.ids())).map(steady).collect();
        last_step = update.carry(&parents, &steady)?;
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
    opinion: &'a Opinion<'a>,
    level: &'a Level,
    /// How many of the graph's nodes each node of `level` stands for.
    counts: &'a [u32],
    /// How many of those had no label.
    newcomers: &'a [u32],
    /// What each node of `level` counts against the size limits.
    sizes: &'a [u64],
    /// The cluster of each node in the new cut.
    fresh: &'a [u32],
    place: Place,
}

/// Where clusters stand among levels that end under a most size.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// They are no such levels.
    Any,
    /// On the last, no cluster spans two components.
    LastCapped,
    /// Above it, clusters were not made for the sake of those below. So a move or a merge that pays is no sign that
    /// the graph has changed.
    AboveCapped,
}

impl<'a> Update<'a> {
    /// Carries the `given` id of each node forward. `steady` has only those of the nodes that have not changed within.
    fn carry(self, given: &[u32], steady: &[u32]) -> Result<Grouping, Cancelled> {
        let mut clusters = self.mend(self.place(given.to_vec())?)?;
        for _ in (0..tuning::MOST_ROUNDS).filter(|_| self.makes_moves()) {
            let next = self.mend(self.regroup(&clusters, steady)?)?;
            if std::mem::replace(&mut clusters, next) == clusters {
                break;
            }
        }
        let mut assignment = self.assignment(&clusters);
        self.opinion.task.fill_small_clusters(&mut assignment)?;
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
        self.opinion.task.criterion().with_sizes(self.cutter.limits())
    }

    /// The graph between the groups.
    fn contract(self, groups: &Grouping) -> Level {
        self.level.contract(groups, groups.nodes())
    }
}
