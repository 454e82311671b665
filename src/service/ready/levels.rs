//! Nested levels. Each depends on the others, so they are computed and kept as one result.

use std::io;
use std::ops::Deref;

use futures_util::Stream;

use super::{ReadyGraph, Task};
use crate::input::ReadOptions;
use crate::service::admission::Passes;
use crate::service::budget::Weighed;
use crate::service::{Held, Permit, Result};
use crate::{Control, CutOptions, Hierarchy, Labels, LevelsPlan, Partition};

/// Levels from coarse to fine, the hierarchy that they come from, and the permit of their answer.
pub(crate) struct Levels {
    pub(crate) hierarchy: Held<Hierarchy>,
    pub(crate) partitions: Vec<Level>,
    pub(crate) permit: Permit,
}

/// One level, which holds all of them.
pub(crate) struct Level(Held<Vec<Partition>>, usize);

impl Deref for Level {
    type Target = Partition;

    fn deref(&self) -> &Partition {
        &self.0[self.1]
    }
}

impl ReadyGraph {
    /// The levels of `plan`. `own` tells the bytes that the answer takes, given the k of each.
    pub(crate) async fn levels(
        &self,
        plan: &LevelsPlan,
        own: impl FnOnce(&[usize]) -> usize,
    ) -> Result<Levels> {
        let ks = self.ks(plan.top()).await?;
        let largest = ks.iter().copied().max().unwrap_or(1);
        let hierarchy = self.hierarchy_for(largest, plan.top().options()).await?;
        let nest = |ready: Self| {
            let (plan, ks, hierarchy) = (plan.clone(), ks.clone(), hierarchy.clone());
            async move {
                let need = ready.need(Passes::Many, plan.memory(&hierarchy, &ks), &hierarchy);
                Ok(Task::new(need, move |permit, control| {
                    Ok(permit.hold_on(&hierarchy, plan.nest(&hierarchy, &ks, control)?))
                }))
            }
        };
        let levels = self.result(self.cuts.levels(plan), nest).await?;
        self.admit_levels(hierarchy, levels, own).await
    }

    /// Reads the levels in `body`, and updates them.
    pub(crate) async fn levels_from<B: AsRef<[u8]> + Send + 'static>(
        &self,
        reading: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
        &options: &CutOptions,
        own: impl FnOnce(&[usize]) -> usize,
    ) -> Result<Levels> {
        let given = self.read_given(reading, body, true, &options.uncapped()).await?;
        let hierarchy = given.hierarchy.clone();
        let bytes = hierarchy.levels_memory(given.levels.len(), given.k, &options);
        let update = move |hierarchy: &Hierarchy, levels: &[Labels], control: &Control| {
            hierarchy.levels_from(levels, &options, control)
        };
        let levels =
            self.run_from(given, self.need(Passes::Many, bytes, &hierarchy), update).await?;
        self.admit_levels(hierarchy, levels, own).await
    }

    async fn admit_levels(
        &self,
        hierarchy: Held<Hierarchy>,
        levels: Held<Vec<Partition>>,
        own: impl FnOnce(&[usize]) -> usize,
    ) -> Result<Levels> {
        let ks: Vec<usize> = levels.iter().map(Partition::k).collect();
        // They are counted twice, so that they are in their client's share.
        let permit = self.admit_answer(own(&ks) + Vec::WEIGH(&levels), levels.bytes()).await?;
        let partitions = (0..ks.len()).map(|at| Level(levels.clone(), at)).collect();
        Ok(Levels { hierarchy, partitions, permit })
    }
}
