//! A part of a ready graph, which answers as a graph of its own would and is never stored.
//!
//! The steps that lead to it name it, so any replica can make it again after it has left the cache.

use std::sync::Arc;
use std::time::Duration;

use futures_util::{FutureExt, future::BoxFuture};

use super::{ReadyGraph, Task};
use crate::graph::Attribute;
use crate::service::admission::Passes;
use crate::service::cache::Key;
use crate::service::{Error, Held, Result};
use crate::store::Facts;
use crate::{Attributes, CutOptions, Graph, Partition, Plan};

/// A title keeps this many characters of the outer one, so that it is short enough for a name.
const OUTER_TITLE_CHARS: usize = 200;

pub(super) struct Part {
    /// What it is a part of, which may itself be one.
    outer: ReadyGraph,
    step: Step,
    pub(super) facts: Held<Facts>,
}

/// The way from a graph to a part of it.
#[derive(Debug, Clone, Copy)]
enum Step {
    Around {
        node: u32,
    },
    Inside {
        k: usize,
        options: CutOptions,
        cluster: u32,
    },
    /// The outliers are set aside.
    Inliers,
}

/// The nodes that a step leads to.
#[derive(Clone)]
enum Nodes {
    Around(u32),
    Inside(Held<Partition>, u32),
}

impl Part {
    pub(super) async fn graph(&self) -> Result<Held<Graph>> {
        self.outer.subgraph(self.step).await
    }

    /// The attributes of its nodes, which are cached under this `key`.
    pub(super) fn attributes(
        &self,
        key: Key<Attributes>,
    ) -> BoxFuture<'_, Result<Held<Attributes>>> {
        let select = |outer: ReadyGraph| outer.selecting(self.step);
        match self.step {
            Step::Inliers => self.outer.attributes().boxed(),
            _ => self.outer.result(key, select).boxed(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.outer.bytes() + self.facts.bytes()
    }
}

impl ReadyGraph {
    /// The number of the node with exactly this `id`.
    pub(crate) async fn node(&self, id: String) -> Result<u32> {
        let graph = self.graph().await?;
        let find = move || {
            let node = graph.ids().iter().position(|other| other == id);
            node.map(|node| node as u32).ok_or(Error::NoNode { id })
        };
        self.compute(find).await?
    }

    /// One node and its neighbours.
    pub(crate) async fn around(&self, id: String) -> Result<Self> {
        self.enter(Step::Around { node: self.node(id).await? }).await
    }

    /// One cluster of the first partition of `plan`, and the k of that.
    pub(crate) async fn inside(&self, plan: &Plan, cluster: u32) -> Result<(Self, usize)> {
        let k = self.ks(plan).await?[0];
        Ok((self.enter(Step::Inside { k, options: *plan.options(), cluster }).await?, k))
    }

    /// The same nodes, of which the outliers have no edges and get no label.
    pub(crate) async fn without_outliers(&self) -> Result<Self> {
        self.enter(Step::Inliers).await
    }

    /// The graph before any outliers were set aside, which has the same nodes.
    pub(super) fn with_outliers(&self) -> Self {
        match self.part.as_deref() {
            Some(Part { outer, step: Step::Inliers, .. }) => {
                Self { held: self.held, wait: self.wait, ..outer.clone() }
            }
            _ => self.clone(),
        }
    }

    /// What a person would call it.
    pub(super) fn title(&self) -> String {
        let Some(Part { outer, step, .. }) = self.part.as_deref() else {
            return self.record.name.as_deref().unwrap_or(self.record.id.public()).to_owned();
        };
        let outer: String = outer.title().chars().take(OUTER_TITLE_CHARS).collect();
        match step {
            Step::Around { .. } => format!("{outer}, around one node"),
            Step::Inside { k, cluster, .. } => format!("{outer}, cluster {cluster} of {k}"),
            Step::Inliers => format!("{outer}, without outliers"),
        }
    }

    async fn enter(&self, step: Step) -> Result<Self> {
        let subject = self.cuts.after(step);
        let count = |outer: Self| async move {
            let (graph, facts) = (outer.subgraph(step).await?, outer.facts().clone());
            let need = outer.need(Passes::One, facts.part_memory(&graph), &graph);
            Ok(Task::new(need, move |permit, _| Ok(permit.hold(facts.of_part(&graph)))))
        };
        let facts = self.result(subject.figures(), count).await?;
        // Work on the part is shared between requests, so it must not take on the patience of one.
        let outer = Self { wait: Duration::ZERO, ..self.clone() };
        let part = Some(Arc::new(Part { outer, step, facts }));
        Ok(Self { subject, cuts: subject, part, loads: None, ..self.clone() })
    }

    /// The graph that `step` leads to. The future is boxed because the outer graph may be a part too.
    fn subgraph(&self, step: Step) -> BoxFuture<'_, Result<Held<Graph>>> {
        self.result(self.cuts.after(step).graph(), move |outer| outer.extracting(step)).boxed()
    }

    /// The nodes that `step` leads to, unless those are all.
    async fn nodes_after(&self, step: Step) -> Result<Option<Nodes>> {
        Ok(match step {
            Step::Around { node } => Some(Nodes::Around(node)),
            Step::Inside { k, options, cluster } => {
                let partition = self.partition(k, &options).await?;
                partition.cluster(cluster).map_err(Error::NoCluster)?;
                Some(Nodes::Inside(partition, cluster))
            }
            Step::Inliers => None,
        })
    }

    async fn selecting(self, step: Step) -> Result<Task<Held<Attributes>>> {
        let (nodes, graph, all) =
            (self.nodes_after(step).await?, self.graph().await?, self.attributes().await?);
        let bytes = 2 * all.heap_size() + (Attribute::NODE_PEAK + 8) * graph.node_count();
        Ok(Task::new(self.need(Passes::Some, bytes, &graph), move |permit, _| {
            let mut nodes: Vec<u32> = nodes.iter().flat_map(|nodes| nodes.of(&graph)).collect();
            nodes.sort_unstable();
            Ok(permit.hold(all.select(&nodes)))
        }))
    }

    async fn extracting(self, step: Step) -> Result<Task<Held<Graph>>> {
        let Some(nodes) = self.nodes_after(step).await? else {
            return self.setting_outliers_aside().await;
        };
        let graph = self.graph().await?;
        let estimate = move || (graph.subgraph_memory(nodes.of(&graph)), nodes, graph);
        let (bytes, nodes, graph) = self.compute(estimate).await?;
        let need = match &nodes {
            Nodes::Around(_) => self.need(Passes::One, bytes, &graph),
            Nodes::Inside(partition, _) => self.need(Passes::One, bytes, partition),
        };
        Ok(Task::new(need, move |permit, _| {
            Ok(permit.hold(graph.subgraph(nodes.of(&graph)).map_err(Error::internal)?))
        }))
    }

    async fn setting_outliers_aside(self) -> Result<Task<Held<Graph>>> {
        let graph = self.graph().await?;
        // Beside the copy there is a list of the outliers' edges, which doubles as it grows.
        let need = self.need(Passes::One, 2 * graph.heap_size(), &graph);
        Ok(Task::new(need, move |permit, _| Ok(permit.hold(graph.without_outliers()?))))
    }
}

impl Nodes {
    fn of<'a>(&'a self, graph: &'a Graph) -> Box<dyn Iterator<Item = u32> + 'a> {
        match *self {
            Self::Around(node) => Box::new(graph.neighbors(node).map(|it| it.0).chain([node])),
            Self::Inside(ref partition, cluster) => Box::new(partition.members(cluster)),
        }
    }
}
