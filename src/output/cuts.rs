//! One or several partitions of a graph, ready to be written.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Deref;

use rayon::prelude::*;
use serde::Serialize;
use utoipa::ToSchema;

use super::detail::Section;
use super::partition::Shown;
use super::table::{self, Move};
use super::{CutsFormat, Detail, PartitionJson, Source, csv, graphml, json, parquet};
use crate::Attributes;
use crate::cluster::{Agreement, Hierarchy, Link, Partition};
use crate::profile::Profiler;

/// What an answer needs beside the graph, if its [`Detail`] asks for it.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) attributes: Option<Source<Attributes>>,
    pub(crate) profiler: Option<Source<Profiler>>,
}

/// What the memory of an answer depends on.
#[derive(Clone, Copy)]
pub(crate) struct Dimensions {
    pub(crate) nodes: usize,
    pub(crate) edges: usize,
    /// The number of attributes.
    pub(crate) columns: usize,
    pub(crate) threads: usize,
}

pub(crate) struct Cuts {
    hierarchy: Source<Hierarchy>,
    extras: Extras,
    detail: Detail,
    shown: Vec<Shown>,
    flows: Vec<FlowJson>,
    agreement: Vec<AgreementJson>,
}

impl Cuts {
    pub(crate) fn new(
        hierarchy: Source<Hierarchy>,
        partitions: Vec<impl Deref<Target = Partition> + Send + Sync + 'static>,
        detail: Detail,
        extras: Extras,
    ) -> Self {
        let show = |partition| Shown::new(&hierarchy, Box::new(partition), detail);
        let mut shown: Vec<_> = partitions.into_par_iter().map(show).collect();
        // One after the other, since each takes all threads and much memory.
        for shown in &mut shown {
            shown.profile =
                extras.profiler.as_ref().map(|it| it.profile(&shown.partition, detail.traits));
        }
        let pairs = shown.par_windows(2).filter(|_| detail.as_list);
        let (flows, agreement): (Vec<_>, _) = pairs.map(|pair| compare(&pair[0], &pair[1])).unzip();
        let flows = flows.into_iter().flatten().collect();
        Self { hierarchy, extras, detail, shown, flows, agreement }
    }

    /// An estimate from above of the bytes that it takes to prepare and write partitions at `ks`.
    pub(crate) fn memory(
        Dimensions { nodes, edges, columns, threads }: Dimensions,
        ks: &[usize],
        detail: Detail,
    ) -> usize {
        let has_merges = detail.include.has(Section::Merges);
        let links_at = |k: usize| (k.saturating_mul(k) / 2).min(edges);
        let with_links = ks.iter().filter(|_| has_merges || detail.include.has(Section::Links));
        let links: usize = with_links.map(|&k| links_at(k)).sum();
        let leaves =
            ks.iter().map(|&k| k.min(nodes).min(detail.top.unwrap_or(k))).filter(|_| has_merges);
        // The graph of the clusters takes less than its build.
        let merging: usize =
            leaves.map(|k| 2 * Hierarchy::build_memory(k, links_at(k), false)).sum();
        let flows_among = |most: usize| {
            let pairs = ks.windows(2).filter(|_| detail.as_list);
            pairs.map(move |pair| pair[0].min(most).saturating_mul(pair[1].min(most)).min(nodes))
        };
        // A pair of partitions has all its flows only while a thread folds them to those of the top.
        let unfolded = flows_among(nodes).max().unwrap_or(0) * threads;
        let folded: usize =
            flows_among(detail.top.map_or(nodes, |top| top.saturating_add(1))).sum();
        let flows = (unfolded + folded).min(flows_among(nodes).sum());
        let ranked: usize = ks.iter().filter(|_| detail.top.is_some()).map(|&k| k.min(nodes)).sum();
        // To find links or flows, a thread sorts the nodes or their runs.
        let is_sorting = links > 0 || flows > 0;
        let sorting = if is_sorting { 16 * nodes * threads.min(ks.len()) } else { 0 };
        let centres = 48 * nodes * threads.min(ks.len())
            + ks.iter().map(|&k| 4 * k.min(nodes)).sum::<usize>();
        let centres = if detail.include.has_centres() { centres } else { 0 };
        let writing = match (detail.format, detail.include.has(Section::Moves)) {
            (CutsFormat::Parquet, false) => parquet::memory::<u32>(nodes),
            // How many there are is not known, so their list grows by doubling.
            (CutsFormat::Parquet, true) => parquet::memory::<[Move; 2]>(nodes * ks.len()),
            _ => 0,
        };
        let profiles = Profiler::profiles_memory([nodes, columns, threads], ks, detail.traits);
        let profiles = if detail.has_profiles() { profiles } else { 0 };
        // Twice, since each list is copied once or grows by doubling.
        2 * (links * size_of::<Link>() + flows * size_of::<FlowJson>() + ranked * size_of::<u32>())
            + merging
            + sorting
            + centres
            + profiles
            + writing
    }

    pub(crate) fn write(&self, out: &mut (impl Write + Send)) -> io::Result<()> {
        let (graph, Detail { format, include, .. }) = (self.hierarchy.graph(), self.detail);
        let names = graph.names().filter(|_| include.has(Section::Names));
        let partitions: &Vec<_> = &self.shown.iter().map(|shown| &**shown.partition).collect();
        let (nodes, moves) = (0..graph.node_count() as u32, table::moves(partitions));
        let has_strength = include.has(Section::Strength);
        let attributes = self.extras.attributes.as_ref().map(|it| &***it);
        let of_partitions = || table::of_partitions(partitions, has_strength.then_some(graph));
        let of_nodes = || {
            table::with_attributes(table::of_nodes(graph.ids(), names, of_partitions()), attributes)
        };
        let of_moves = || table::of_moves(graph, partitions);
        match (format, include.has(Section::Moves)) {
            (CutsFormat::Json, _) => self.write_json(out),
            (CutsFormat::Csv, false) => csv::write(out, &of_nodes(), nodes),
            (CutsFormat::Csv, true) => csv::write(out, &of_moves(), moves),
            (CutsFormat::Parquet, false) => parquet::write(out, &of_nodes(), nodes),
            (CutsFormat::Parquet, true) => parquet::write(out, &of_moves(), moves),
            (CutsFormat::GraphMl, _) => {
                graphml::write(out, graph, names, partitions, has_strength, attributes)
            }
        }
    }

    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let (graph, include) = (self.hierarchy.graph(), self.detail.include);
        let mut partitions =
            self.shown.iter().map(|shown| shown.json(graph, include, &self.extras));
        if self.detail.is_profile {
            return self
                .shown
                .iter()
                .try_for_each(|shown| json(&shown.profile_json(&self.extras), out));
        }
        if self.detail.as_list {
            let (flows, agreement) = (&self.flows, &self.agreement);
            return json(
                &PartitionsJson { partitions: partitions.collect(), flows, agreement },
                out,
            );
        }
        partitions.try_for_each(|partition| json(&partition, out))
    }
}

fn compare(before: &Shown, after: &Shown) -> (Vec<FlowJson>, AgreementJson) {
    let (flows, mut sizes) = (before.partition.flows_to(&after.partition), BTreeMap::new());
    let Agreement { ari, nested } = Agreement::of(&flows);
    for flow in flows {
        let from = Some(flow.from).filter(|&id| before.lists(id));
        let to = Some(flow.to).filter(|&id| after.lists(id));
        *sizes.entry((from, to)).or_default() += flow.size;
    }
    let (from_k, to_k) = (before.partition.k(), after.partition.k());
    let flows =
        sizes.into_iter().map(|((from, to), size)| FlowJson { from_k, to_k, from, to, size });
    (flows.collect(), AgreementJson { from_k, to_k, ari, nested })
}

/// Several partitions, each the same as when asked for alone, or nested levels.
#[derive(Serialize, ToSchema)]
#[schema(as = Partitions, examples(json!({
    "partitions": [
        {"k": 1, "objective": "ncut", "refine": "nodes", "balance": 0.0, "components": "all",
         "connected": false, "nassoc": 1.0, "ncut": 0.0, "modularity": 0.0, "warnings": []},
        {"k": 2, "objective": "ncut", "refine": "nodes", "balance": 0.0, "components": "all",
         "connected": false, "nassoc": 1.7143, "ncut": 0.2857, "modularity": 0.3571, "warnings": []}],
    "flows": [{"from_k": 1, "to_k": 2, "from": 0, "to": 0, "size": 3},
              {"from_k": 1, "to_k": 2, "from": 0, "to": 1, "size": 3}],
    "agreement": [{"from_k": 1, "to_k": 2, "ari": 0.0, "nested": 1.0}]
})))]
pub(crate) struct PartitionsJson<'a> {
    /// The partitions, in the order of the request's `k`. Levels go from coarse to fine.
    partitions: Vec<PartitionJson<'a>>,
    /// The flows from each partition to the next.
    #[schema(value_type = Vec<FlowJson>)]
    flows: &'a [FlowJson],
    /// The agreement of each partition with the next, over all clusters whatever `top` is.
    #[schema(value_type = Vec<AgreementJson>)]
    agreement: &'a [AgreementJson],
}

/// How alike the partitions at `from_k` and at `to_k` are.
#[derive(Serialize, ToSchema)]
#[schema(as = Agreement)]
struct AgreementJson {
    from_k: usize,
    to_k: usize,
    /// The adjusted Rand index: 1 for equal partitions, and about 0 for unrelated ones.
    ari: f64,
    /// The share of the nodes that a mere splitting of clusters accounts for. The others are reshuffled.
    nested: f64,
}

/// The number of nodes that are in cluster `from` at `from_k` and in cluster `to` at `to_k`.
#[derive(Serialize, ToSchema)]
#[schema(as = Flow)]
struct FlowJson {
    from_k: usize,
    to_k: usize,
    /// The cluster at `from_k`, or null for those that `top` left out.
    #[schema(required)]
    from: Option<u32>,
    /// The cluster at `to_k`, or null for those that `top` left out.
    #[schema(required)]
    to: Option<u32>,
    size: usize,
}
