//! A part of a ready graph, which answers as a graph of its own would and is never stored.
//!
//! The steps that lead to it name it, so any replica can make it again after it has left the cache.

use std::sync::Arc;
use std::time::Duration;

use futures_util::{FutureExt, future::BoxFuture};

use super::{Effort, ReadyGraph};
use crate::cluster::TreeKind;
use crate::service::cache::{Key, ValueKind};
use crate::service::lanes::Passes;
use crate::service::{Error, Result};
use crate::store::Facts;
use crate::{CutError, CutOptions, Graph, Hierarchy, Partition, Plan};

/// A title keeps this many characters of the outer one, so that it is short enough for a name.
const OUTER_TITLE_CHARS: usize = 200;

pub(super) struct Part {
    /// What it is a part of, which may itself be one.
    outer: ReadyGraph,
    step: Step,
    /// This name tells it from all other parts of the stored graph.
    pub(super) name: String,
    pub(super) facts: Arc<Facts>,
}

/// The way from a graph to a part of it.
#[derive(Debug, Clone, Copy)]
enum Step {
    Around { node: u32 },
    Inside { k: usize, options: CutOptions, cluster: u32 },
}

/// The nodes that a step leads to.
#[derive(Clone)]
enum Nodes {
    Around(u32),
    Inside(Arc<Partition>, u32),
}

impl Part {
    pub(super) async fn graph(&self) -> Result<Arc<Graph>> {
        self.outer.subgraph(self.step).await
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

    /// What a person would call it.
    pub(super) fn title(&self) -> String {
        let Some(Part { outer, step, .. }) = self.part.as_deref() else {
            return self.record.name.as_ref().unwrap_or(&self.record.id).clone();
        };
        let outer: String = outer.title().chars().take(OUTER_TITLE_CHARS).collect();
        match step {
            Step::Around { .. } => format!("{outer}, around one node"),
            Step::Inside { k, cluster, .. } => format!("{outer}, cluster {cluster} of {k}"),
        }
    }

    /// No worker knows of a part, so the request builds its hierarchy.
    pub(super) async fn build_part(&self, tree: TreeKind) -> Result<Arc<Hierarchy>> {
        self.cached(self.graph_key().hierarchy(tree), |ready, key| async move {
            let graph = ready.graph().await?;
            let building = ready.run_once(key, Effort::of_build(&graph), move |control| {
                Ok(Hierarchy::build_tree(graph, tree, control).map_err(CutError::from)?)
            });
            building.await
        })
        .await
    }

    async fn enter(&self, step: Step) -> Result<Self> {
        let key = self.key_after(step, ValueKind::Figures);
        let name = key.part.clone();
        let count = |outer: Self, key: Key| async move {
            let (graph, memory) = (outer.subgraph(step).await?, &outer.shared().memory);
            let facts = outer.facts().clone();
            let reservation = memory.reserve(key.cost(facts.own_size())).await?;
            let facts = Arc::new(outer.compute(move || facts.of_part(&graph)).await?);
            memory.cache.insert(key, facts.clone(), reservation);
            Ok(facts)
        };
        let facts = self.cached(key, count).await?;
        // Work on the part is shared between requests, so it must not take on the patience of one.
        let outer = Self { wait: Duration::ZERO, ..self.clone() };
        Ok(Self { part: Some(Arc::new(Part { outer, step, name, facts })), ..self.clone() })
    }

    fn key_after(&self, step: Step, kind: ValueKind) -> Key {
        let key = self.key(kind, String::new());
        Key { part: format!("{}/{step:?}", key.part), ..key }
    }

    /// The graph that `step` leads to. The future is boxed because the outer graph may be a part too.
    fn subgraph(&self, step: Step) -> BoxFuture<'_, Result<Arc<Graph>>> {
        let key = self.key_after(step, ValueKind::Graph);
        self.cached(key, move |outer, key| outer.make_subgraph(step, key)).boxed()
    }

    async fn make_subgraph(self, step: Step, key: Key) -> Result<Arc<Graph>> {
        let nodes = match step {
            Step::Around { node } => Nodes::Around(node),
            Step::Inside { k, options, cluster } => {
                let partition = self.partition(k, &options).await?;
                partition.cluster(cluster).map_err(Error::NoCluster)?;
                Nodes::Inside(partition, cluster)
            }
        };
        let (graph, held) = (self.graph().await?, self.facts().heap_size);
        let estimate = move || (graph.subgraph_memory(nodes.of(&graph)), nodes, graph);
        let (bytes, nodes, graph) = self.compute(estimate).await?;
        let effort = Effort { held, bytes, passes: Passes::One };
        self.run_once(key, effort, move |_| {
            graph.subgraph(nodes.of(&graph)).map_err(Error::internal)
        })
        .await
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
