//! One partition as JSON.

use std::cmp::Reverse;

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use super::attributes::ColumnsJson;
use super::detail::{Detail, Include, Section};
use super::tree::{MergeRow, merge_row};
use super::{Extras, ProfileJson, Source};
use crate::cluster::{Change, Cluster, Hierarchy, Moves, Partition};
use crate::profile::Profile;
use crate::{Graph, Strings, Warning};

/// A partition, and what had to be worked out to show it.
pub(super) struct Shown {
    pub(super) partition: Source<Partition>,
    /// Whether each cluster is listed. `None` when all are.
    listed: Option<Vec<bool>>,
    links: Option<Box<[LinkJson]>>,
    merges: Option<Vec<MergeRow>>,
    /// The most central node of each cluster.
    centres: Option<Vec<u32>>,
    pub(super) profile: Option<Profile>,
}

impl Shown {
    pub(super) fn new(
        hierarchy: &Hierarchy,
        partition: Source<Partition>,
        Detail { include, top, .. }: Detail,
    ) -> Self {
        let top = top.filter(|&top| top < partition.k());
        let listed = top.map(|top| largest(partition.clusters(), top));
        let centres = include.has_centres().then(|| hierarchy.central_nodes(&partition));
        let mut shown =
            Self { partition, listed, links: None, merges: None, centres, profile: None };
        if !include.has(Section::Links) && !include.has(Section::Merges) {
            return shown;
        }
        let mut links = hierarchy.links(&shown.partition);
        links.retain(|link| shown.lists(link.from) && shown.lists(link.to));
        if include.has(Section::Merges) {
            let ids: Vec<_> =
                (0..shown.partition.k() as u32).filter(|&id| shown.lists(id)).collect();
            let merges = shown.partition.merges_above(&ids, &links);
            shown.merges = merges.map(|merges| merges.iter().map(merge_row).collect());
        }
        if include.has(Section::Links) {
            let links =
                links.into_iter().map(|l| LinkJson { from: l.from, to: l.to, weight: l.weight });
            shown.links = Some(links.collect());
        }
        shown
    }

    pub(super) fn lists(&self, cluster: u32) -> bool {
        self.listed.as_ref().is_none_or(|listed| listed[cluster as usize])
    }

    pub(super) fn profile_json<'a>(&'a self, extras: &'a Extras) -> Option<ProfileJson<'a>> {
        Some(ProfileJson::new(self, self.profile.as_ref()?, extras.profiler.as_ref()?))
    }

    pub(super) fn json<'a>(
        &'a self,
        graph: &'a Graph,
        include: Include,
        extras: &'a Extras,
    ) -> PartitionJson<'a> {
        let (partition, options) = (&**self.partition, self.partition.options());
        PartitionJson {
            k: partition.k(),
            level: partition.level(),
            objective: partition.objective().as_str(),
            refine: options.refine.as_str(),
            balance: options.balance,
            components: options.scope.as_str(),
            connected: options.keeps_connected(),
            min_size: options.min_size,
            max_size: options.max_size,
            size_by: partition.size_by.as_deref(),
            outliers: graph.sets_outliers_aside().then(|| graph.set_aside_count()),
            moved: partition.moved(),
            moves: partition
                .moves()
                .map(|all| all.iter().map(|it| MovesJson::new(graph, it)).collect()),
            moved_nodes: include.has(Section::Moves).then_some(MovedNodes { partition, graph }),
            gone: partition.gone(),
            nassoc: partition.nassoc(),
            ncut: partition.ncut(),
            modularity: partition.modularity(),
            clusters: include.has(Section::Clusters).then_some(Clusters { shown: self, graph }),
            rest: self.rest(),
            nodes: include.has(Section::Nodes).then(|| graph.ids()),
            names: include.has(Section::Names).then(|| graph.names().unwrap_or(graph.ids())),
            labels: include.has(Section::Labels).then_some(Labels(partition)),
            strength: include.has(Section::Strength).then_some(Strengths { partition, graph }),
            attributes: extras
                .attributes
                .as_ref()
                .map(|it| ColumnsJson { attributes: it, nodes: None }),
            profile: self.profile_json(extras),
            links: self.links.as_deref(),
            merges: self.merges.as_deref(),
            warnings: partition.warnings(),
        }
    }

    fn rest(&self) -> Option<RestJson> {
        self.listed.as_ref()?;
        let folded = self.partition.clusters().iter().filter(|cluster| !self.lists(cluster.id));
        Some(folded.fold(RestJson::default(), |rest, cluster| RestJson {
            clusters: rest.clusters + 1,
            size: rest.size + cluster.size,
            volume: rest.volume + cluster.volume,
        }))
    }
}

/// Marks the `top` clusters with the most nodes. The lower id wins a tie.
fn largest(clusters: &[Cluster], top: usize) -> Vec<bool> {
    let mut ranked: Vec<_> = clusters.iter().map(|c| (Reverse(c.size), c.id)).collect();
    let (winners, ..) = ranked.select_nth_unstable(top);
    let mut listed = vec![false; clusters.len()];
    for &mut (_, id) in winners {
        listed[id as usize] = true;
    }
    listed
}

/// Exactly k clusters, none empty, with ids from 0 to k-1 that are stable across k.
#[derive(Serialize, ToSchema)]
#[schema(as = Partition, examples(json!({
    "k": 2, "objective": "ncut", "refine": "nodes", "balance": 0.0, "components": "all",
    "connected": false, "nassoc": 1.7143, "ncut": 0.2857, "modularity": 0.3571,
    "clusters": [
        {"id": 0, "size": 3, "volume": 7.0, "cut": 1.0, "association": 0.8571, "connected": true,
         "top_nodes": ["c", "a", "b"]},
        {"id": 1, "size": 3, "volume": 7.0, "cut": 1.0, "association": 0.8571, "connected": true,
         "top_nodes": ["d", "e", "f"]}],
    "nodes": ["a", "b", "c", "d", "e", "f"], "labels": [0, 0, 0, 1, 1, 1], "warnings": []
})))]
pub(crate) struct PartitionJson<'a> {
    k: usize,
    /// Its place among nested levels, from 0 for the coarsest.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    level: Option<usize>,
    /// The objective that was used.
    objective: &'static str,
    /// The refinement that was used.
    refine: &'static str,
    /// The balance that was used.
    balance: f64,
    /// The components that were cut: `all` or `largest`.
    components: &'static str,
    /// Whether the clusters were to be connected.
    connected: bool,
    /// The size limits, where given.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    min_size: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    max_size: Option<usize>,
    /// What those limits count, unless that is nodes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    size_by: Option<&'a str>,
    /// With `outliers=true`, how many points belong to no group.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    outliers: Option<usize>,
    /// How many nodes that had a given label are now in another cluster.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    moved: Option<usize>,
    /// Between which clusters the nodes with a given label moved. These are the 50 largest groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    moves: Option<Vec<MovesJson<'a>>>,
    /// With `include=moves`, every node that has moved or had no label.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<MovedNodeJson>>, nullable = false)]
    moved_nodes: Option<MovedNodes<'a>>,
    /// After an update, the given labels that no node has any more.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    gone: Option<&'a Strings>,
    /// The sum of the clusters' associations. Higher is better.
    nassoc: f64,
    /// The normalized cut, k - nassoc. Lower is better.
    ncut: f64,
    modularity: f64,
    /// The clusters in order of id, or with `top` only the largest.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<ClusterJson>>, nullable = false)]
    clusters: Option<Clusters<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    rest: Option<RestJson>,
    /// Every node's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    nodes: Option<&'a Strings>,
    /// Every node's display label, or its id where the file has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    names: Option<&'a Strings>,
    /// The cluster of `nodes[i]`; null outside the component that was cut, and for an outlier.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<Option<u32>>>, nullable = false)]
    labels: Option<Labels<'a>>,
    /// The share of the weight of `nodes[i]` that lies in its own cluster; null where the label is.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<Option<f64>>>, nullable = false)]
    strength: Option<Strengths<'a>>,
    /// For each attribute, the value of `nodes[i]` or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    attributes: Option<ColumnsJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    profile: Option<ProfileJson<'a>>,
    /// Each pair of listed clusters that share an edge, once.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<LinkJson>>, nullable = false)]
    links: Option<&'a [LinkJson]>,
    /// How the listed clusters would merge further, as in a dendrogram whose leaf i is the i-th of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<Vec<f64>>>, nullable = false)]
    merges: Option<&'a [MergeRow]>,
    #[schema(value_type = Vec<Warning>)]
    warnings: &'a [Warning],
}

/// One cluster's figures.
#[derive(Serialize, ToSchema)]
#[schema(as = Cluster)]
pub(super) struct ClusterJson<'a> {
    id: u32,
    /// The label that it was given, if the partition comes from labels. It lasts through updates.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    label: Option<&'a str>,
    /// After an update, whether it has the `same` members as before, has `changed`, or is `new`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    change: Option<Change>,
    /// Among levels, the id of its cluster one level up; null on the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<u32>)]
    parent: Option<Option<u32>>,
    /// The number of nodes.
    size: usize,
    /// With `size_by`, the sum of that over its nodes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    load: Option<f64>,
    /// The sum of its nodes' weighted degrees.
    volume: f64,
    /// The weight of the edges that leave it.
    cut: f64,
    /// The share of its volume that stays inside.
    association: f64,
    /// Whether its nodes reach each other without leaving it.
    connected: bool,
    /// The ids of its nodes of highest degree.
    #[schema(value_type = Vec<String>)]
    top_nodes: Picked<'a>,
    /// The display labels of `top_nodes`, if the file has labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    top_names: Option<Picked<'a>>,
    /// With `include=clusters,strength`, the id of its most central node.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    central_node: Option<&'a str>,
    /// The display label of that, if the file has labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    central_name: Option<&'a str>,
}

impl<'a> ClusterJson<'a> {
    pub(super) fn new(graph: &'a Graph, partition: &'a Partition, cluster: &'a Cluster) -> Self {
        Self {
            id: cluster.id,
            label: partition.given_label(cluster.id),
            change: partition.change(cluster.id),
            parent: partition.level().map(|_| partition.parent(cluster.id)),
            size: cluster.size,
            load: cluster.load,
            volume: cluster.volume,
            cut: cluster.cut,
            association: cluster.association,
            connected: cluster.connected,
            top_nodes: Picked(graph.ids(), cluster.top_nodes()),
            top_names: graph.names().map(|names| Picked(names, cluster.top_nodes())),
            central_node: None,
            central_name: None,
        }
    }
}

/// The clusters that `top` left out, taken together. Absent when it left out none.
#[derive(Default, Serialize, ToSchema)]
#[schema(as = Rest)]
struct RestJson {
    clusters: usize,
    size: usize,
    volume: f64,
}

/// The weight of the edges between two clusters.
#[derive(Serialize, ToSchema)]
#[schema(as = Link)]
pub(super) struct LinkJson {
    pub from: u32,
    pub to: u32,
    pub weight: f64,
}

/// The nodes that were given the cluster `from` and ended in `to`.
#[derive(Serialize, ToSchema)]
#[schema(as = Moves)]
struct MovesJson<'a> {
    /// Null if an update has left no cluster with their label.
    #[schema(required)]
    from: Option<u32>,
    to: u32,
    size: usize,
    /// The ids of up to ten of them, those of highest degree first.
    #[schema(value_type = Vec<String>)]
    top_nodes: Picked<'a>,
    /// The display labels of `top_nodes`, if the file has labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    top_names: Option<Picked<'a>>,
}

impl<'a> MovesJson<'a> {
    fn new(graph: &'a Graph, &Moves { from, to, size, ref top_nodes }: &'a Moves) -> Self {
        let top_names = graph.names().map(|names| Picked(names, top_nodes));
        Self { from, to, size, top_nodes: Picked(graph.ids(), top_nodes), top_names }
    }
}

/// A node that has moved, or had no label.
#[derive(Serialize, ToSchema)]
#[schema(as = MovedNode)]
struct MovedNodeJson<'a> {
    node: &'a str,
    /// Its display label, if the file has labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    name: Option<&'a str>,
    /// The label that it was given, or null.
    #[schema(required)]
    from: Option<&'a str>,
    /// The `label` of its cluster now.
    to: &'a str,
}

struct MovedNodes<'a> {
    partition: &'a Partition,
    graph: &'a Graph,
}

impl Serialize for MovedNodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (ids, names) = (self.graph.ids(), self.graph.names());
        serializer.collect_seq(self.partition.moved_nodes().map(|(node, from, to)| MovedNodeJson {
            node: ids.get(node),
            name: names.map(|it| it.get(node)),
            from,
            to,
        }))
    }
}

struct Clusters<'a> {
    shown: &'a Shown,
    graph: &'a Graph,
}

impl Serialize for Clusters<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let partition = &**self.shown.partition;
        let listed = partition.clusters().iter().filter(|cluster| self.shown.lists(cluster.id));
        serializer.collect_seq(listed.map(|cluster| {
            let centre = self.shown.centres.as_ref().map(|all| all[cluster.id as usize]);
            ClusterJson {
                central_node: centre.map(|node| self.graph.ids().get(node)),
                central_name: self.graph.names().zip(centre).map(|(names, node)| names.get(node)),
                ..ClusterJson::new(self.graph, partition, cluster)
            }
        }))
    }
}

struct Labels<'a>(&'a Partition);

impl Serialize for Labels<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.labels())
    }
}

struct Strengths<'a> {
    partition: &'a Partition,
    graph: &'a Graph,
}

impl Serialize for Strengths<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nodes = 0..self.graph.node_count() as u32;
        let strengths = self.partition.strengths(self.graph);
        serializer.collect_seq(nodes.map(|node| strengths.of(node)))
    }
}

/// The ids or names of some nodes.
pub(super) struct Picked<'a>(pub &'a Strings, pub &'a [u32]);

impl Serialize for Picked<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|&node| self.0.get(node)))
    }
}
