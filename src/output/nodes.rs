//! Single nodes, found by their id or by a part of their id or name.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Deref;

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;
use utoipa::ToSchema;

use super::attributes::RowJson;
use crate::cluster::{Objective, Partition};
use crate::{Attributes, Graph};

/// A node, and its cluster at each k.
#[derive(Serialize, ToSchema)]
#[schema(as = Node, examples(json!({
    "node": "d", "name": null, "index": 3, "degree": 3.0, "objective": "ncut",
    "clusters": [{"k": 1, "cluster": 0, "size": 6}, {"k": 2, "cluster": 1, "size": 3}]
})))]
pub(crate) struct NodeJson<'a> {
    /// Its id.
    node: &'a str,
    /// Its display label; null if the file has none.
    #[schema(required)]
    name: Option<&'a str>,
    /// Its position in `nodes` and `labels`.
    index: u32,
    /// The weight of its edges.
    degree: f64,
    /// The weight of its edge to the node of `neighbors_of`, if that is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    weight: Option<f64>,
    /// The objective that was used.
    objective: &'static str,
    /// Its clusters, in the order of the request's `k`.
    clusters: Vec<MembershipJson>,
    /// With `include=attributes`, its value of each attribute or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    attributes: Option<RowJson<'a>>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Membership)]
struct MembershipJson {
    k: usize,
    /// The cluster's id; null outside the component that was cut.
    #[schema(required)]
    cluster: Option<u32>,
    /// The cluster's number of nodes.
    #[schema(required)]
    size: Option<usize>,
}

impl<'a> NodeJson<'a> {
    pub(crate) fn new(
        (graph, attributes): (&'a Graph, Option<&'a Attributes>),
        node: u32,
        partitions: &[impl Deref<Target = Partition>],
    ) -> Self {
        let membership = |partition: &Partition| {
            let cluster = partition.label(node);
            let size = cluster.map(|id| partition.clusters()[id as usize].size);
            MembershipJson { k: partition.k(), cluster, size }
        };
        Self {
            node: graph.ids().get(node),
            name: graph.names().map(|names| names.get(node)),
            index: node,
            degree: graph.adjacency().degree(node),
            weight: None,
            objective: objective_of(partitions),
            clusters: partitions.iter().map(|it| membership(it)).collect(),
            attributes: attributes.map(|all| RowJson(all, node)),
        }
    }
}

/// The nodes whose id or name contains a text, whatever its case and accents.
#[derive(Serialize, ToSchema)]
#[schema(as = Matches, examples(json!({
    "objective": "ncut", "total": 1,
    "nodes": [{"node": "11", "name": "Valjean", "index": 11, "degree": 158.0, "objective": "ncut",
               "clusters": [{"k": 5, "cluster": 0, "size": 33}]}]
})))]
pub(crate) struct MatchesJson<'a> {
    /// The objective that was used.
    objective: &'static str,
    /// How many match, listed or not.
    total: usize,
    /// Whole matches come first, then those at the start, then the others. Each go by falling `weight`, if
    /// they have one, and by falling degree.
    nodes: Vec<NodeJson<'a>>,
}

/// The outcome of a search.
pub(crate) struct Matches {
    total: usize,
    /// The best, each with the weight of its edge to the centre.
    nodes: Vec<(u32, Option<f64>)>,
}

impl Matches {
    /// About the bytes of `limit` matches, each with its cluster in so many `partitions`.
    pub(crate) fn memory(limit: usize, partitions: usize) -> usize {
        limit * (2 * size_of::<NodeJson>() + partitions * size_of::<MembershipJson>())
    }

    /// Searches among all nodes, or only the neighbours of `centre`.
    pub(crate) fn search(graph: &Graph, text: &str, centre: Option<u32>, limit: usize) -> Self {
        let everyone = (0..graph.node_count() as u32).take_while(|_| centre.is_none());
        let neighbours = centre.into_iter().flat_map(|node| graph.neighbors(node));
        let mut pattern = Pattern::new(text);
        let mut total = 0;
        let mut best = BinaryHeap::with_capacity(limit + 1);
        for (node, weight) in everyone.map(|node| (node, 0.0)).chain(neighbours) {
            let texts = [Some(graph.ids()), graph.names()].into_iter().flatten();
            let Some(fit) = texts.filter_map(|all| pattern.fit(all.get(node))).min() else {
                continue;
            };
            total += 1;
            // Neither is negative, so their bits are in the same order as they are.
            let strength = [weight, graph.degree(node).abs()].map(f64::to_bits);
            best.push((fit, Reverse(strength), node));
            if best.len() > limit {
                best.pop();
            }
        }
        let found = |(_, Reverse([weight, _]), node): (Fit, Reverse<[u64; 2]>, u32)| {
            (node, centre.map(|_| f64::from_bits(weight)))
        };
        Self { total, nodes: best.into_sorted_vec().into_iter().map(found).collect() }
    }

    pub(crate) fn json<'a>(
        &self,
        graph: (&'a Graph, Option<&'a Attributes>),
        partitions: &[impl Deref<Target = Partition>],
    ) -> MatchesJson<'a> {
        let json = |&(node, weight)| NodeJson { weight, ..NodeJson::new(graph, node, partitions) };
        let nodes = self.nodes.iter().map(json).collect();
        MatchesJson { objective: objective_of(partitions), total: self.total, nodes }
    }
}

/// The partitions of one request share their objective.
fn objective_of(partitions: &[impl Deref<Target = Partition>]) -> &'static str {
    partitions.first().map_or(Objective::default(), |first| first.objective()).as_str()
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Whole,
    Start,
    Inside,
}

struct Pattern<'a> {
    typed: &'a str,
    folded: String,
    scratch: String,
}

impl<'a> Pattern<'a> {
    fn new(typed: &'a str) -> Self {
        let mut folded = String::new();
        fold(typed, &mut folded);
        Self { typed, folded, scratch: String::new() }
    }

    fn fit(&mut self, text: &str) -> Option<Fit> {
        fold(text, &mut self.scratch);
        self.scratch.contains(&self.folded).then(|| match self.scratch.strip_prefix(&self.folded) {
            Some("") if text == self.typed => Fit::Exact,
            Some("") => Fit::Whole,
            Some(_) => Fit::Start,
            None => Fit::Inside,
        })
    }
}

/// Writes `text` in lower case and without accents, with no allocation for each of millions of ids.
fn fold(text: &str, into: &mut String) {
    into.clear();
    if text.is_ascii() {
        into.push_str(text);
        return into.make_ascii_lowercase();
    }
    for letter in text.nfkd().flat_map(char::to_lowercase) {
        match letter {
            // The marks of other scripts are vowels and the like, which nobody leaves out.
            '\u{300}'..='\u{36f}' => {}
            // Unicode does not take these apart.
            'ß' => into.push_str("ss"),
            'æ' => into.push_str("ae"),
            'œ' => into.push_str("oe"),
            'ø' => into.push('o'),
            'ł' => into.push('l'),
            'đ' => into.push('d'),
            'ı' => into.push('i'),
            'ς' => into.push('σ'),
            '’' => into.push('\''),
            other => into.push(other),
        }
    }
}
