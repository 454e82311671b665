//! A request for levels, once it is known to make sense.

use super::MOST_DIVISIONS;
use super::scales::MOST_SCALES;
use crate::advice::Message;
use crate::cluster::{Control, CutError, CutOptions, Hierarchy, Partition, Plan, RequestError};
use crate::{Graph, Objective};

/// A [`Request`](crate::Request) for nested partitions, with its defaults filled in.
///
/// ```
/// use ganc::{Control, Duplicates, Graph, Hierarchy, Objective, Request};
///
/// let path = Graph::from_edges(400, (1..400).map(|node| (node - 1, node, 1.0)), Duplicates::Sum)?;
/// let mut request = Request::default();
/// request.objective = Some(Objective::Modularity);
/// request.max_size = Some(10);
/// let (plan, control) = (request.plan_levels()?, Control::new());
/// let objective = plan.dendrogram(&path);
/// let levels = plan.run(&Hierarchy::build_for(path, objective, &control)?, &control)?;
///
/// let [coarse, fine] = &levels[..] else { panic!("one division is enough") };
/// assert!(fine.clusters().iter().all(|cluster| cluster.size <= 10));
/// assert_eq!(fine.label(7).and_then(|cluster| fine.parent(cluster)), coarse.label(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct LevelsPlan {
    top: Plan,
    options: CutOptions,
    finds_scales: bool,
}

impl LevelsPlan {
    pub(in crate::cluster) fn new(
        top: Plan,
        options: CutOptions,
        finds_scales: bool,
    ) -> Result<Self, RequestError> {
        if let Some((least, most)) = options.min_size.zip(options.max_size)
            && least > most.div_ceil(2)
        {
            let message = Message::new("a cluster just above ")
                .mention("max_size", most)
                .then(" cannot be divided into parts of ")
                .mention("min_size", least)
                .then("; allow ")
                .offer("min_size", most.div_ceil(2))
                .then(", or ")
                .offer("max_size", least.saturating_mul(2) - 1);
            return Err(RequestError(message));
        }
        Ok(Self { top, options, finds_scales })
    }

    /// The objective to [build the hierarchy of `graph` for](Hierarchy::build_for).
    pub fn dendrogram(&self, graph: &Graph) -> Objective {
        self.top.dendrogram(graph)
    }

    /// Gives the levels, from coarse to fine.
    pub fn run(
        &self,
        hierarchy: &Hierarchy,
        control: &Control,
    ) -> Result<Vec<Partition>, CutError> {
        self.nest(hierarchy, &self.top.resolve(hierarchy, control)?, control)
    }

    /// The plan of the levels that are asked for by their k.
    pub(crate) fn top(&self) -> &Plan {
        &self.top
    }

    /// The levels, given the `ks` of the [`top`](Self::top).
    pub(crate) fn nest(
        &self,
        hierarchy: &Hierarchy,
        ks: &[usize],
        control: &Control,
    ) -> Result<Vec<Partition>, CutError> {
        let mut ks = ks.to_vec();
        ks.sort_unstable();
        ks.dedup();
        let least = self.top.curve().and_then(|curve| curve.min_k).unwrap_or(2);
        hierarchy.levels(&ks, self.finds_scales.then_some(least), &self.options, control)
    }

    /// About the most memory that it takes to [`nest`](Self::nest), beside the hierarchy.
    pub(crate) fn memory(&self, hierarchy: &Hierarchy, ks: &[usize]) -> usize {
        let top = if self.finds_scales { MOST_SCALES } else { ks.len() };
        let divisions = self.options.max_size.map_or(0, |_| MOST_DIVISIONS);
        hierarchy.levels_memory(
            top + divisions,
            ks.iter().copied().max().unwrap_or(1),
            &self.options,
        )
    }
}
