//! The dendrogram, whole or above k clusters.

use std::io::{self, Write};
use std::sync::Arc;

use serde::{Serialize, Serializer};
use strum::{Display, EnumString, VariantArray};
use utoipa::ToSchema;

use super::{json, newick};
use crate::advice::UnknownValue;
use crate::cluster::{Hierarchy, Merge, Objective, Partition};
use crate::{Graph, Strings};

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
pub(crate) enum Tree {
    /// The leaves are the graph's nodes.
    Whole(Arc<Hierarchy>),
    /// Leaf i is cluster i of an unrefined cut.
    Top(Box<Top>),
}

pub(crate) struct Top {
    objective: Objective,
    leaves: Vec<LeafJson>,
    /// Each cluster's node of highest degree.
    ids: Strings,
    names: Option<Strings>,
    merges: Vec<Merge>,
}

impl Tree {
    /// An estimate from above of the bytes that it takes to write the tree of a `graph`, and with a `top`
    /// to make it first.
    pub(crate) fn memory(graph: &Graph, top: Option<usize>, format: TreeFormat) -> usize {
        let nodes = graph.node_count();
        // Newick keeps a step for each level, and SciPy's form a count for each subtree.
        let writing = match format {
            TreeFormat::Json => 0,
            TreeFormat::Scipy => 16,
            TreeFormat::Newick => 64,
        };
        let Some(top) = top else { return writing * nodes };
        let texts = graph.ids().heap_size() + graph.names().map_or(0, Strings::heap_size);
        // Each list grows by doubling.
        let leaf = size_of::<LeafJson>()
            + 2 * (size_of::<Merge>() + size_of::<u64>() + texts.div_ceil(nodes));
        top * (leaf + writing) + 3 * nodes * size_of::<Option<u32>>()
    }

    /// The merges above the clusters of `cut`, which must be unrefined.
    pub(crate) fn above(hierarchy: &Hierarchy, cut: &Partition) -> Self {
        let (graph, clusters) = (hierarchy.graph(), cut.clusters());
        let mut merges = Vec::new();
        let mut sizes: Vec<u32> = clusters.iter().map(|cluster| cluster.size as u32).collect();
        // What each subtree of the whole tree lies in or becomes; `None` outside the cut's scope.
        let mut places: Vec<Option<u32>> = cut.labels().collect();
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

        let leading = |all: &Strings| clusters.iter().map(|c| all.get(c.top_nodes()[0])).collect();
        Self::Top(Box::new(Top {
            objective: hierarchy.objective(),
            leaves: clusters.iter().map(|c| LeafJson { cluster: c.id, size: c.size }).collect(),
            ids: leading(graph.ids()),
            names: graph.names().map(leading),
            merges,
        }))
    }

    pub(crate) fn write(&self, format: TreeFormat, out: &mut impl Write) -> io::Result<()> {
        let (objective, leaves) = (self.objective().as_str(), self.leaves());
        match format {
            TreeFormat::Json => {
                json(&DendrogramJson { objective, leaves, merges: self.merges() }, out)
            }
            TreeFormat::Scipy => json(&LinkageJson { objective, leaves, linkage: self }, out),
            TreeFormat::Newick => self.write_newick(out),
        }
    }

    fn write_newick(&self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Whole(hierarchy) => newick::write(out, hierarchy.graph().ids(), self.merges()),
            Self::Top(top) => {
                let ids = top.leaves.iter().map(|leaf| leaf.cluster.to_string()).collect();
                newick::write(out, &ids, self.merges())
            }
        }
    }

    fn objective(&self) -> Objective {
        match self {
            Self::Whole(hierarchy) => hierarchy.objective(),
            Self::Top(top) => top.objective,
        }
    }

    fn merges(&self) -> &[Merge] {
        match self {
            Self::Whole(hierarchy) => hierarchy.merges(),
            Self::Top(top) => &top.merges,
        }
    }

    fn leaves(&self) -> LeavesJson<'_> {
        match self {
            Self::Whole(hierarchy) => {
                let graph = hierarchy.graph();
                LeavesJson { nodes: graph.ids(), names: graph.names(), leaves: None }
            }
            Self::Top(top) => {
                LeavesJson { nodes: &top.ids, names: top.names.as_ref(), leaves: Some(&top.leaves) }
            }
        }
    }
}

#[derive(Serialize, ToSchema)]
#[schema(as = Leaves)]
struct LeavesJson<'a> {
    /// Leaf i is `nodes[i]`. With `top`, it is cluster i, and this is its node of highest degree.
    #[schema(value_type = Vec<String>)]
    nodes: &'a Strings,
    /// The display labels of `nodes`, if the file has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    names: Option<&'a Strings>,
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
