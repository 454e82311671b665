//! One or several partitions of a graph, ready to be written.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    sync::Arc,
};

use rayon::prelude::*;
use serde::Serialize;
use utoipa::ToSchema;

use super::{Include, Part, PartitionJson, csv, json, partition::Shown};
use crate::cluster::{CutOptions, Hierarchy, Partition};

pub(crate) struct Cuts {
    hierarchy: Arc<Hierarchy>,
    options: CutOptions,
    include: Include,
    shown: Vec<Shown>,
    /// `None` until [`with_flows`](Self::with_flows).
    flows: Option<Vec<FlowJson>>,
}

impl Cuts {
    /// `top` lists only so many of each partition's largest clusters.
    pub(crate) fn new(
        hierarchy: Arc<Hierarchy>,
        partitions: Vec<Arc<Partition>>,
        options: CutOptions,
        include: Include,
        top: Option<usize>,
    ) -> Self {
        let show = |partition| Shown::new(&hierarchy, partition, include, top);
        let shown = partitions.into_par_iter().map(show).collect();
        Self { hierarchy, options, include, shown, flows: None }
    }

    /// Counts the nodes that pass between the clusters of consecutive partitions.
    pub(crate) fn with_flows(mut self) -> Self {
        let pairs = self.shown.par_windows(2);
        self.flows = Some(pairs.flat_map_iter(|pair| flows(&pair[0], &pair[1])).collect());
        self
    }

    /// Writes a list of partitions if there are flows, and else each partition by itself.
    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let graph = self.hierarchy.graph();
        let mut partitions = self.shown.iter().map(|s| s.json(graph, &self.options, self.include));
        match &self.flows {
            Some(flows) => json(&PartitionsJson { partitions: partitions.collect(), flows }, out),
            None => partitions.try_for_each(|partition| json(&partition, out)),
        }
    }

    pub(crate) fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let graph = self.hierarchy.graph();
        let names = graph.names().filter(|_| self.include.has(Part::Names));
        let partitions: Vec<_> = self.shown.iter().map(|shown| &*shown.partition).collect();
        csv::write(out, graph.ids(), names, &partitions)
    }
}

fn flows(before: &Shown, after: &Shown) -> impl Iterator<Item = FlowJson> + use<> {
    let mut sizes = BTreeMap::new();
    for flow in before.partition.flows_to(&after.partition) {
        let from = Some(flow.from).filter(|&id| before.lists(id));
        let to = Some(flow.to).filter(|&id| after.lists(id));
        *sizes.entry((from, to)).or_default() += flow.size;
    }
    let (from_k, to_k) = (before.partition.k(), after.partition.k());
    sizes.into_iter().map(move |((from, to), size)| FlowJson { from_k, to_k, from, to, size })
}

/// Several partitions, each the same as when asked for alone.
#[derive(Serialize, ToSchema)]
#[schema(as = Partitions, examples(json!({
    "partitions": [
        {"k": 1, "refine": "nodes", "balance": 0.0, "components": "all",
         "nassoc": 1.0, "ncut": 0.0, "modularity": 0.0, "warnings": []},
        {"k": 2, "refine": "nodes", "balance": 0.0, "components": "all",
         "nassoc": 1.7143, "ncut": 0.2857, "modularity": 0.3571, "warnings": []}],
    "flows": [{"from_k": 1, "to_k": 2, "from": 0, "to": 0, "size": 3},
              {"from_k": 1, "to_k": 2, "from": 0, "to": 1, "size": 3}]
})))]
pub(crate) struct PartitionsJson<'a> {
    /// In the order of the request's `k`.
    partitions: Vec<PartitionJson<'a>>,
    /// From each partition to the next.
    #[schema(value_type = Vec<FlowJson>)]
    flows: &'a [FlowJson],
}

/// The number of nodes that are in cluster `from` at `from_k` and in cluster `to` at `to_k`.
#[derive(Serialize, ToSchema)]
#[schema(as = Flow)]
struct FlowJson {
    from_k: usize,
    to_k: usize,
    /// Null for the clusters that `top` left out.
    #[schema(required)]
    from: Option<u32>,
    /// Null for the clusters that `top` left out.
    #[schema(required)]
    to: Option<u32>,
    size: usize,
}
