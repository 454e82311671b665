//! The dendrogram of a partition's own clusters.

use super::{Control, Link, Merge, Partition};
use crate::{Duplicates, Graph};

impl Partition {
    /// How some of its clusters would merge further under its objective, were each a node. Leaf i is
    /// cluster `ids[i]`, and the ids rise. Of `links`, those among these clusters are used.
    pub(crate) fn merges_above(&self, ids: &[u32], links: &[Link]) -> Option<Vec<Merge>> {
        let cluster = |id: &u32| &self.clusters[*id as usize];
        let leaf = |id| ids.binary_search(&id).ok().map(|leaf| leaf as u32);
        let edges = links.iter().filter_map(|it| Some((leaf(it.from)?, leaf(it.to)?, it.weight)));
        // All other weight becomes a self-loop, so that each cluster keeps its volume.
        let mut loops: Vec<f64> = ids.iter().map(|id| cluster(id).volume).collect();
        for (u, v, weight) in edges.clone() {
            loops[u as usize] -= weight;
            loops[v as usize] -= weight;
        }
        let loops = (0..).zip(loops).map(|(leaf, weight)| (leaf, leaf, weight.max(0.0)));
        let graph = Graph::from_edges(ids.len(), edges.chain(loops), Duplicates::Sum).ok()?;
        let merges = self.objective().tree().merges(&graph, &Control::new()).ok()?;

        let mut sizes: Vec<u32> = ids.iter().map(|id| cluster(id).size as u32).collect();
        let in_nodes = |merge: &Merge| {
            let size = sizes[merge.left as usize] + sizes[merge.right as usize];
            sizes.push(size);
            Merge { size, ..*merge }
        };
        Some(merges.iter().map(in_nodes).collect())
    }
}
