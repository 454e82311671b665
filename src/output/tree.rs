//! The dendrogram, whole or above k clusters.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use strum::{Display, EnumString, VariantArray};
use utoipa::ToSchema;

use super::partition::Picked;
use super::{Source, json, newick};
use crate::Strings;
use crate::advice::UnknownValue;
use crate::cluster::{Hierarchy, Merge, Partition};

#[derive(Clone, Copy, Display, EnumString, VariantArray, ToSchema)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[schema(rename_all = "lowercase")]
pub(crate) enum TreeFormat {
    Json,
    Scipy,
    Newick,
}

/// A tree numbered as SciPy does: n leaves, and merge i makes subtree n + i.
pub(crate) struct Tree {
    hierarchy: Source<Hierarchy>,
    /// Without a top, the leaves are the graph's nodes.
    top: Option<Top>,
}

/// Leaf i is cluster i of an unrefined cut.
struct Top {
    leaves: Vec<LeafJson>,
    /// Each cluster's node of highest degree.
    nodes: Vec<u32>,
    merges: Vec<Merge>,
}

impl Tree {
    /// An estimate from above of the bytes that it takes to write the tree of so many `nodes`, and with a
    /// `top` to make it first.
    pub(crate) fn memory(nodes: usize, top: Option<usize>, format: TreeFormat) -> usize {
        // Newick keeps a step for each level, and SciPy's form a count for each subtree.
        let writing = match format {
            TreeFormat::Json => 0,
            TreeFormat::Scipy => 16,
            TreeFormat::Newick => 96,
        };
        let Some(top) = top else { return writing * nodes };
        let leaf = size_of::<LeafJson>() + size_of::<Merge>() + 4 * size_of::<u32>();
        top * (leaf + writing) + 2 * nodes * size_of::<Option<u32>>()
    }

    pub(crate) fn whole(hierarchy: Source<Hierarchy>) -> Self {
        Self { hierarchy, top: None }
    }

    /// The merges above the clusters of `cut`, which must be unrefined.
    pub(crate) fn above(hierarchy: Source<Hierarchy>, cut: &Partition) -> Self {
        let clusters = cut.clusters();
        let mut merges = Vec::with_capacity(clusters.len());
        let mut sizes: Vec<u32> = clusters.iter().map(|cluster| cluster.size as u32).collect();
        // What each subtree of the whole tree lies in or becomes; `None` outside the cut's scope.
        let mut places = Vec::with_capacity(2 * hierarchy.graph().node_count());
        places.extend(cut.labels());
        for merge in hierarchy.merges() {
            places.push(match (places[merge.left as usize], places[merge.right as usize]) {
                (Some(left), Some(right)) if left != right => {
                    let size = sizes[left as usize] + sizes[right as usize];
                    merges.push(Merge { left, right, size, ..*merge });
                    sizes.push(size);
                    Some(sizes.len() as u32 - 1)
                }
                (left, right) => left.or(right),
            });
        }

        let leaves = clusters.iter().map(|c| LeafJson { cluster: c.id, size: c.size }).collect();
        let nodes = clusters.iter().map(|cluster| cluster.top_nodes()[0]).collect();
        Self { hierarchy, top: Some(Top { leaves, nodes, merges }) }
    }

    pub(crate) fn write(&self, format: TreeFormat, out: &mut impl Write) -> io::Result<()> {
        let (objective, leaves) = (self.hierarchy.objective().as_str(), self.leaves());
        match format {
            TreeFormat::Json => {
                json(&DendrogramJson { objective, leaves, merges: self.merges() }, out)
            }
            TreeFormat::Scipy => json(&LinkageJson { objective, leaves, linkage: self }, out),
            TreeFormat::Newick => self.write_newick(out),
        }
    }

    fn write_newick(&self, out: &mut impl Write) -> io::Result<()> {
        let numbers = |top: &Top| top.leaves.iter().map(|leaf| leaf.cluster.to_string()).collect();
        let numbers: Option<Strings> = self.top.as_ref().map(numbers);
        newick::write(out, numbers.as_ref().unwrap_or(self.hierarchy.graph().ids()), self.merges())
    }

    fn merges(&self) -> &[Merge] {
        self.top.as_ref().map_or(self.hierarchy.merges(), |top| &top.merges)
    }

    fn leaves<'a>(&'a self) -> LeavesJson<'a> {
        let (graph, top) = (self.hierarchy.graph(), self.top.as_ref());
        let texts = |all: &'a Strings| {
            top.map_or(Texts::All(all), |top| Texts::Some(Picked(all, &top.nodes)))
        };
        let leaves = top.map(|top| &top.leaves[..]);
        LeavesJson { nodes: texts(graph.ids()), names: graph.names().map(texts), leaves }
    }
}

/// The ids or names of the leaves.
#[derive(Serialize)]
#[serde(untagged)]
enum Texts<'a> {
    All(&'a Strings),
    Some(Picked<'a>),
}

#[derive(Serialize, ToSchema)]
#[schema(as = Leaves)]
struct LeavesJson<'a> {
    /// Leaf i is `nodes[i]`. With `top`, it is cluster i, and this is its node of highest degree.
    #[schema(value_type = Vec<String>)]
    nodes: Texts<'a>,
    /// The display labels of `nodes`, if the file has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    names: Option<Texts<'a>>,
    /// The clusters of the unrefined cut that the leaves stand for, only with `top`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<LeafJson>>, nullable = false)]
    leaves: Option<&'a [LeafJson]>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Leaf)]
struct LeafJson {
    cluster: u32,
    size: usize,
}

/// The merges in order. With n leaves, merge i makes subtree n + i.
#[derive(Serialize, ToSchema)]
#[schema(as = Dendrogram, examples(json!({
    "objective": "ncut", "nodes": ["a", "b", "c"], "merges": [[0, 1, 0.6667, 2], [2, 3, 0.3333, 3]]
})))]
pub(crate) struct DendrogramJson<'a> {
    /// The objective that it was built for.
    objective: &'static str,
    #[serde(flatten)]
    leaves: LeavesJson<'a>,
    /// Each is `[left, right, gain, size]`: two subtrees, the change in NAssoc or, with
    /// `objective=modularity`, in modularity, and their nodes.
    #[serde(serialize_with = "merge_rows")]
    #[schema(value_type = Vec<Vec<f64>>)]
    merges: &'a [Merge],
}

pub(super) type MergeRow = (u32, u32, f64, u32);

pub(super) fn merge_row(merge: &Merge) -> MergeRow {
    (merge.left, merge.right, merge.gain, merge.size)
}

fn merge_rows<S: Serializer>(merges: &[Merge], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(merges.iter().map(merge_row))
}

/// The tree as a linkage matrix of `scipy.cluster.hierarchy`.
#[derive(Serialize, ToSchema)]
#[schema(as = Linkage, examples(json!({
    "objective": "ncut", "nodes": ["a", "b", "c"], "linkage": [[0, 1, 1.0, 2], [2, 3, 2.0, 3]]
})))]
pub(crate) struct LinkageJson<'a> {
    /// The objective that it was built for.
    objective: &'static str,
    #[serde(flatten)]
    leaves: LeavesJson<'a>,
    /// Each merge is `[left, right, height, leaves]`. Merge i is at height i + 1.
    #[serde(serialize_with = "linkage_rows")]
    #[schema(value_type = Vec<Vec<f64>>)]
    linkage: &'a Tree,
}

/// Gains rise and fall from merge to merge, so a merge's rank is its height.
fn linkage_rows<S: Serializer>(tree: &Tree, serializer: S) -> Result<S::Ok, S::Error> {
    // SciPy wants leaves counted, which are not nodes in a top.
    let mut counts = vec![1_u32; tree.merges().len() + 1];
    serializer.collect_seq((1_u32..).zip(tree.merges()).map(|(rank, merge)| {
        let count = counts[merge.left as usize] + counts[merge.right as usize];
        counts.push(count);
        (merge.left, merge.right, f64::from(rank), count)
    }))
}
