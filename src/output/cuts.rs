//! One or several partitions of a graph, ready to be written.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    sync::Arc,
};

use rayon::prelude::*;
use serde::Serialize;
use strum::{Display, EnumString, VariantArray};
use utoipa::ToSchema;

use super::{Detail, PartitionJson, csv, detail::Part, json, parquet, partition::Shown};
use crate::{
    advice::UnknownValue,
    cluster::{Hierarchy, Link, Partition},
};

#[derive(Clone, Copy, PartialEq, Display, EnumString, VariantArray, ToSchema)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[schema(rename_all = "lowercase")]
pub(crate) enum CutsFormat {
    Json,
    Csv,
    Parquet,
}

pub(crate) struct Cuts {
    hierarchy: Arc<Hierarchy>,
    detail: Detail,
    shown: Vec<Shown>,
    flows: Vec<FlowJson>,
}

impl Cuts {
    pub(crate) fn new(
        hierarchy: Arc<Hierarchy>,
        partitions: Vec<Arc<Partition>>,
        detail: Detail,
    ) -> Self {
        let show = |partition| Shown::new(&hierarchy, partition, detail);
        let shown: Vec<_> = partitions.into_par_iter().map(show).collect();
        let pairs = shown.par_windows(2).filter(|_| detail.as_list);
        let flows = pairs.flat_map_iter(|pair| flows(&pair[0], &pair[1])).collect();
        Self { hierarchy, detail, shown, flows }
    }

    /// An estimate from above of the bytes that it takes to prepare and write partitions at `ks`, of a
    /// graph with so many `nodes` and `edges`.
    pub(crate) fn memory(
        [nodes, edges]: [usize; 2],
        ks: &[usize],
        format: CutsFormat,
        detail: Detail,
    ) -> usize {
        let with_links = ks.iter().filter(|_| detail.include.has(Part::Links));
        let links: usize = with_links.map(|k| (k.saturating_mul(*k) / 2).min(edges)).sum();
        let pairs = ks.windows(2).filter(|_| detail.as_list);
        let flows: usize = pairs.map(|pair| pair[0].saturating_mul(pair[1]).min(nodes)).sum();
        let ranked: usize = ks.iter().filter(|_| detail.top.is_some()).map(|&k| k.min(nodes)).sum();
        let writing = if format == CutsFormat::Parquet { parquet::memory(nodes) } else { 0 };
        // Twice, since each list is copied once or grows by doubling.
        2 * (links * size_of::<Link>() + flows * size_of::<FlowJson>() + ranked * size_of::<u32>())
            + writing
    }

    pub(crate) fn write(
        &self,
        format: CutsFormat,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        let graph = self.hierarchy.graph();
        let names = graph.names().filter(|_| self.detail.include.has(Part::Names));
        let partitions: Vec<_> = self.shown.iter().map(|shown| &*shown.partition).collect();
        match format {
            CutsFormat::Json => self.write_json(out),
            CutsFormat::Csv => csv::write(out, graph.ids(), names, &partitions),
            CutsFormat::Parquet => parquet::write(out, graph.ids(), names, &partitions),
        }
    }

    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let (graph, include) = (self.hierarchy.graph(), self.detail.include);
        let mut partitions = self.shown.iter().map(|s| s.json(graph, include));
        if self.detail.as_list {
            return json(
                &PartitionsJson { partitions: partitions.collect(), flows: &self.flows },
                out,
            );
        }
        partitions.try_for_each(|partition| json(&partition, out))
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
        {"k": 1, "objective": "ncut", "refine": "nodes", "balance": 0.0, "components": "all",
         "connected": false, "nassoc": 1.0, "ncut": 0.0, "modularity": 0.0, "warnings": []},
        {"k": 2, "objective": "ncut", "refine": "nodes", "balance": 0.0, "components": "all",
         "connected": false, "nassoc": 1.7143, "ncut": 0.2857, "modularity": 0.3571, "warnings": []}],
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
