//! The dendrogram of a graph of points, which is built on their [sites](crate::graph::Place::site).
//!
//! So equal points are joined first and count once, outliers that are set aside come last in the leaf order,
//! and ties go by coordinates, whatever the ids and the order of the rows.

use super::curve::Subtree;
use super::{Cancelled, Control, Merge, TreeKind};
use crate::graph::{Graph, Place, Proximity, component_roots, id_order};
use crate::parallel;

/// The n − 1 merges of a `graph` whose nodes have these `places`.
pub(super) fn merges(
    graph: &Graph,
    places: &[Place],
    tree: TreeKind,
    control: &Control,
) -> Result<Vec<Merge>, Cancelled> {
    let sites = control.step("sites", || Sites::of(graph, places));
    let of_sites = (tree.definition().merges_of_sites)(sites.contracted(), control)?;
    Ok(sites.expand(&of_sites, tree))
}

struct Sites<'a> {
    graph: &'a Graph,
    /// The nodes that are clustered, site by site. The first of each has its edges.
    nodes: Vec<u32>,
    /// Where each site begins in `nodes`, and then where the last ends.
    starts: Vec<u32>,
    set_aside: Vec<u32>,
}

impl<'a> Sites<'a> {
    fn of(graph: &'a Graph, places: &[Place]) -> Self {
        let site = |node: u32| places[node as usize].site;
        let mut all = id_order(graph.ids());
        all.sort_by_key(|&node| (site(node), usize::MAX - graph.neighbors(node).len()));
        let (set_aside, nodes): (Vec<_>, Vec<_>) =
            all.iter().partition(|&&it| graph.is_set_aside(it));
        let mut starts = vec![0];
        for members in nodes.chunk_by(|&a, &b| site(a) == site(b)) {
            starts.push(starts[starts.len() - 1] + members.len() as u32);
        }
        Self { graph, nodes, starts, set_aside }
    }

    fn members(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|ends| &self.nodes[ends[0] as usize..ends[1] as usize])
    }

    fn weight_between(&self, u: u32, v: u32) -> f64 {
        self.graph.adjacency().weight_between(u, v).unwrap_or(0.0)
    }

    /// The graph with a node for each site, whose inner weight is a self-loop.
    fn contracted(&self) -> Graph {
        let (edges, count) = (self.graph.adjacency(), self.starts.len() as u32 - 1);
        let firsts: Vec<u32> = self.members().map(|members| members[0]).collect();
        let mut number = vec![count; edges.node_count()];
        firsts.iter().zip(0..).for_each(|(&first, site)| number[first as usize] = site);
        let is_first = |&&node: &&u32| number[node as usize] < count;
        let length = |node| edges.row(node).iter().filter(is_first).count() as u32;
        let inner = |members: &[u32]| {
            members[1..].iter().map(|&copy| 2.0 * self.weight_between(copy, members[0])).sum()
        };
        let loops = self.members().map(inner).collect();
        let graph = Graph::numbered(edges.restricted(&firsts, &number, length).with_loops(loops));

        for (members, site) in self.members().zip(0..) {
            members.iter().for_each(|&node| number[node as usize] = site);
        }
        let gaps = self.graph.gaps().into_iter().flatten();
        let gaps = gaps.map(|gap| gap.map(|node| number[node as usize])).collect();
        let leading = (self.nodes.len() > firsts.len()).then(|| self.most_populous(&graph));
        graph.with_proximity(Proximity { gaps, leading, ..Proximity::default() })
    }

    /// A site in that component of the `contracted` graph which has the most nodes.
    fn most_populous(&self, contracted: &Graph) -> u32 {
        let count = contracted.node_count();
        let roots = component_roots(count, contracted.edges().map(|(u, v, _)| [u, v]));
        let mut sizes = vec![0; count];
        self.members().zip(roots).for_each(|(members, root)| sizes[root as usize] += members.len());
        (0..count as u32).rev().max_by_key(|&site| sizes[site as usize]).unwrap_or(0)
    }

    /// The merges of the nodes, from those of the sites.
    fn expand(&self, of_sites: &[Merge], tree: TreeKind) -> Vec<Merge> {
        let (graph, gain) = (self.graph, tree.definition().gain);
        let n = graph.node_count();
        let total = parallel::sum(self.nodes.len(), |at| graph.degree(self.nodes[at as usize]));
        let total = total.max(f64::MIN_POSITIVE);
        let subtree = |volume: f64, inner| Subtree { share: volume / total, volume, inner };
        let mut merges = Vec::with_capacity(n - 1);
        let mut merge = |[left, left_size]: [u32; 2], [right, right_size]: [u32; 2], gain| {
            merges.push(Merge { left, right, size: left_size + right_size, gain });
            [(n + merges.len() - 1) as u32, left_size + right_size]
        };
        // The number and the size of each cluster of the sites' dendrogram.
        let mut clusters = Vec::with_capacity(2 * self.starts.len());
        for members in self.members() {
            let (mut cluster, mut so_far) =
                ([members[0], 1], subtree(graph.degree(members[0]), 0.0));
            for &copy in &members[1..] {
                let weight = self.weight_between(copy, members[0]);
                let (pendant, both) = (
                    subtree(weight, 0.0),
                    subtree(so_far.volume + weight, so_far.inner + 2.0 * weight),
                );
                cluster = merge(cluster, [copy, 1], gain([so_far, pendant, both], weight / total));
                so_far = both;
            }
            clusters.push(cluster);
        }
        for &Merge { left, right, gain, .. } in of_sites {
            clusters.push(merge(clusters[left as usize], clusters[right as usize], gain));
        }
        let all = subtree(total, total);
        let outlier_gain = gain([all, subtree(0.0, 0.0), all], 0.0);
        let root = clusters[clusters.len() - 1];
        self.set_aside.iter().fold(root, |root, &outlier| merge(root, [outlier, 1], outlier_gain));
        merges
    }
}
