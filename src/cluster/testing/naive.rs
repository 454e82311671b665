//! The definitions, written down without regard for speed.

use std::collections::{BTreeMap, BTreeSet};

use crate::Graph;
use crate::cluster::Merge;

const TOLERANCE: f64 = 1e-12;

/// The graph contracted to its clusters.
#[derive(Default)]
pub(crate) struct Contracted {
    pub(crate) volume: Vec<f64>,
    pub(crate) inner: Vec<f64>,
    pub(crate) between: BTreeMap<(u32, u32), f64>,
}

impl Contracted {
    pub(crate) fn new(graph: &Graph, labels: &[u32]) -> Self {
        let k = *labels.iter().max().unwrap() as usize + 1;
        let mut all = Self { volume: vec![0.0; k], inner: vec![0.0; k], ..Self::default() };
        for (u, v, weight) in graph.edges() {
            let (a, b) = (labels[u as usize], labels[v as usize]);
            all.volume[a as usize] += weight;
            if u != v {
                all.volume[b as usize] += weight;
            }
            if a == b {
                all.inner[a as usize] += if u == v { weight } else { 2.0 * weight };
            } else {
                *all.between.entry((a.min(b), a.max(b))).or_default() += weight;
            }
        }
        all
    }

    pub(crate) fn association(&self, cluster: usize) -> f64 {
        if self.volume[cluster] > 0.0 { self.inner[cluster] / self.volume[cluster] } else { 1.0 }
    }

    pub(crate) fn cut(&self, cluster: u32) -> f64 {
        let touching = self.between.iter().filter(|((a, b), _)| [*a, *b].contains(&cluster));
        touching.map(|(_, weight)| weight).sum()
    }

    pub(crate) fn ncut(&self) -> f64 {
        (0..self.volume.len()).map(|cluster| 1.0 - self.association(cluster)).sum()
    }

    pub(crate) fn modularity(&self, resolution: f64) -> f64 {
        let total: f64 = self.volume.iter().sum();
        let linked = self.inner.iter().zip(&self.volume).filter(|&(_, &volume)| volume > 0.0);
        linked.map(|(inner, volume)| inner / total - resolution * (volume / total).powi(2)).sum()
    }

    /// The map equation, as the entropies of its codebooks weighted by their use. Nodes have these `degrees`.
    pub(crate) fn codelength(&self, labels: &[u32], degrees: &[f64]) -> f64 {
        let total: f64 = self.volume.iter().sum();
        let bits = |uses: Vec<f64>| -> f64 {
            let all: f64 = uses.iter().sum();
            let word = |used: f64| used / total * (all.log2() - used.log2());
            uses.into_iter().filter(|&used| used > 0.0).map(word).sum()
        };
        let ids = 0..self.volume.len() as u32;
        let of_cluster = |id: u32| {
            let visits = labels.iter().zip(degrees).filter(|it| *it.0 == id).map(|it| *it.1);
            bits(visits.chain([self.cut(id)]).collect())
        };
        bits(ids.clone().map(|id| self.cut(id)).collect()) + ids.map(of_cluster).sum::<f64>()
    }

    /// The union's association less that of its parts.
    fn gain(&self, (a, b): (u32, u32)) -> f64 {
        let weight = self.between[&(a, b)];
        let (a, b) = (a as usize, b as usize);
        let union =
            (self.inner[a] + self.inner[b] + 2.0 * weight) / (self.volume[a] + self.volume[b]);
        union - self.association(a) - self.association(b)
    }
}

/// Replays the merges, and at each step scores every adjacent pair from the edges themselves.
pub(crate) fn check_greedy(graph: &Graph, merges: &[Merge]) -> Result<(), String> {
    let n = graph.node_count();
    if merges.len() != n - 1 {
        return Err(format!("{} merges for {n} nodes", merges.len()));
    }
    let mut labels: Vec<u32> = (0..n as u32).collect();
    for (merge, union) in merges.iter().zip(n as u32..) {
        let clusters = Contracted::new(graph, &labels);
        let pair = (merge.left.min(merge.right), merge.left.max(merge.right));
        let best = clusters.between.keys().map(|&pair| clusters.gain(pair)).reduce(f64::max);
        let gain = match best {
            None => -1.0,
            Some(_) if clusters.between.contains_key(&pair) => clusters.gain(pair),
            Some(_) => return Err(format!("{merge:?} joins clusters without an edge")),
        };
        if gain < best.unwrap_or(-1.0) - TOLERANCE || (gain - merge.gain).abs() > TOLERANCE {
            return Err(format!("{merge:?} gains {gain}, and the best is {best:?}"));
        }
        let members = labels.iter_mut().filter(|label| [pair.0, pair.1].contains(label));
        if members.map(|label| *label = union).count() != merge.size as usize {
            return Err(format!("{merge:?} has the wrong size"));
        }
    }
    Ok(())
}

/// The most that moving one node to a neighbour's cluster would raise the `score`.
pub(crate) fn best_move(graph: &Graph, labels: &[u32], score: impl Fn(&Contracted) -> f64) -> f64 {
    let before = score(&Contracted::new(graph, labels));
    let has_company =
        |node: u32| labels.iter().filter(|&&label| label == labels[node as usize]).count() > 1;
    let arcs = graph.edges().flat_map(|(u, v, _)| [(u, v), (v, u)]);
    let moves = arcs.filter(|&(u, v)| labels[u as usize] != labels[v as usize] && has_company(u));
    let gain = |(u, v): (u32, u32)| {
        let mut moved = labels.to_vec();
        moved[u as usize] = labels[v as usize];
        score(&Contracted::new(graph, &moved)) - before
    };
    moves.map(gain).fold(0.0, f64::max)
}

/// The lowest node that each node can reach without leaving its cluster.
pub(crate) fn pieces(graph: &Graph, labels: &[u32]) -> Vec<u32> {
    let mut piece: Vec<u32> = (0..labels.len() as u32).collect();
    for (u, v, _) in graph.edges().filter(|&(u, v, _)| labels[u as usize] == labels[v as usize]) {
        let (a, b) = (piece[u as usize], piece[v as usize]);
        piece.iter_mut().filter(|own| **own == a.max(b)).for_each(|own| *own = a.min(b));
    }
    piece
}

/// Whether no cluster has two pieces within one component.
pub(crate) fn is_connected(graph: &Graph, labels: &[u32]) -> bool {
    let components = pieces(graph, &vec![0; labels.len()]);
    let places: BTreeSet<_> = labels.iter().zip(components).collect();
    places.len() == pieces(graph, labels).into_iter().collect::<BTreeSet<_>>().len()
}
