//! Levels: partitions from coarse to fine, each strictly nested in the one before.
//!
//! They are made outward from one ordinary cut, the finest of those asked for:
//!
//! - Each coarser level [groups](super::refine::Task::group) the clusters of the one below.
//! - Under a most size, each finer level [`divide`]s the larger clusters of the one above.
//! - If no k is asked for, the coarser levels are the graph's own [`scales`]. Otherwise single nodes then
//!   move for the good of all levels.
//!
//! # Invariants
//!
//! - A cluster lies in one cluster of the level above, and the largest one there has its parent's id.
//! - The least size holds on every level, and the most size on the last.
//! - Under a most size and no least, every cluster of the last level is connected.

mod divide;
mod plan;
mod scales;

use std::cmp::Reverse;

pub(super) use divide::{Division, MOST_DIVISIONS};
pub use plan::LevelsPlan;
use rayon::prelude::*;

use super::accumulator::NOWHERE;
use super::cutter::Cutter;
use super::level::Grouping;
use super::refine::refine_jointly;
use super::summary::summarize_any;
use super::{Cancelled, Partition, Structure};

/// A partition's place among levels.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Nesting {
    pub(super) level: usize,
    /// The parent of each cluster. The first level has none.
    pub(super) parents: Vec<u32>,
}

impl Cutter<'_> {
    /// Adds the `levels` that the most size takes, if there is one.
    pub(super) fn with_divisions(
        self,
        mut levels: Vec<Grouping>,
    ) -> Result<Vec<Grouping>, Cancelled> {
        if self.options.max_size.is_some() {
            let finer = self.divisions(&levels[levels.len() - 1])?;
            levels.extend(finer);
        }
        Ok(levels)
    }

    /// Moves nodes for the good of all `levels`, whose last is then no longer the ordinary cut.
    pub(super) fn reconcile(self, levels: Vec<Grouping>) -> Result<Vec<Grouping>, Cancelled> {
        let tasks: Vec<_> = levels.iter().map(|level| self.uncapped().task(level.count)).collect();
        refine_jointly(&tasks, levels)
    }

    /// A level for each of the ascending `ks`, whatever the most size. The last is the ordinary cut.
    pub(super) fn nest(self, ks: &[usize]) -> Result<Vec<Grouping>, Cancelled> {
        let Some((&finest, coarser)) = ks.split_last() else { return Ok(Vec::new()) };
        let mut levels = vec![self.uncapped().cut(finest)?];
        let (mut between, mut last_step) = (None, levels[0].clone());
        for &k in coarser.iter().rev() {
            let below = between.as_ref().unwrap_or(self.graph());
            let between = &*between.insert(below.contract(&last_step, last_step.nodes()));
            let finer = &levels[levels.len() - 1];
            last_step = self.uncapped().task(k).group(finer, between)?;
            levels.push(finer.then(&last_step));
        }
        levels.reverse();
        Ok(levels)
    }

    /// The partitions of nested `levels`, whose ids are changed to [follow their parents](follow_parents).
    pub(super) fn describe(
        self,
        mut levels: Vec<Grouping>,
        structure: Structure,
    ) -> Vec<Partition> {
        for at in 1..levels.len() {
            levels[at] = levels[at].then(&follow_parents(&levels[at - 1], &levels[at]));
        }
        let describe = |(level, clusters): (usize, &Grouping)| {
            let cutter = if level + 1 == levels.len() { self } else { self.uncapped() };
            let above = level.checked_sub(1).map(|above| clusters.lift(&levels[above].group));
            Partition {
                nesting: Some(Nesting { level, parents: above.unwrap_or_default() }),
                ..summarize_any(self.index, clusters, structure, &cutter.options)
            }
        };
        levels.par_iter().enumerate().map(describe).collect()
    }
}

/// New ids for the clusters of `below`. The largest in each parent takes its id, and the others keep theirs if
/// they can.
fn follow_parents(above: &Grouping, below: &Grouping) -> Grouping {
    let (parents, sizes) = (below.lift(&above.group), below.counts());
    let mut by_id = vec![NOWHERE; below.count];
    let mut ranked: Vec<u32> = (0..below.count as u32).collect();
    ranked.sort_by_key(|&id| (Reverse(sizes[id as usize]), id != parents[id as usize]));
    let mut displaced = Vec::new();
    for id in ranked {
        if by_id[parents[id as usize] as usize] == NOWHERE {
            by_id[parents[id as usize] as usize] = id;
        } else if id as usize >= above.count {
            by_id[id as usize] = id;
        } else {
            displaced.push(id);
        }
    }
    by_id.iter_mut().filter(|id| **id == NOWHERE).zip(displaced).for_each(|(free, id)| *free = id);
    Grouping { group: crate::graph::inverse(&by_id), count: below.count }
}
