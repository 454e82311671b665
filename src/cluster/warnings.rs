//! What may make a partition less useful than it looks.

use super::components::large_components;
use super::{Cluster, CutOptions, Objective, Refine, Scope, Structure};
use crate::advice::{Message, Warning};

/// A cluster dominates if it has most of the nodes, and over this many times the others' mean.
/// That is 90% of the nodes at k = 2, 69% at k = 5, and half from k = 10.
const DOMINANT_RATIO: usize = 9;
/// The balance to try first.
const MILD_BALANCE: f64 = 0.25;
/// Single nodes are worth a warning once they are one in this many clusters, or this many in all.
const MANY_SINGLE: usize = 10;

/// Nodes that are clusters of their own because the one that they belong to is full.
#[derive(Clone, Copy)]
pub(super) struct Surplus {
    pub(super) nodes: usize,
    /// The full cluster that has most of them beside it.
    pub(super) cluster: u32,
    pub(super) beside_it: usize,
}

/// A partition, and how it came about.
pub(super) struct Found<'a> {
    /// The running totals of the components' sizes, of which the first is the largest.
    pub(super) component_ends: &'a [u32],
    /// How many gaps between components are known.
    pub(super) gaps: usize,
    pub(super) clusters: &'a [Cluster],
    /// How many clusters have two pieces within one component.
    pub(super) in_pieces: usize,
    pub(super) structure: Structure,
    pub(super) surplus: Option<Surplus>,
    /// Whether it was refined from a plain cut of the paper's dendrogram.
    pub(super) is_lowest_cut: bool,
    pub(super) options: &'a CutOptions,
}

impl Found<'_> {
    pub(super) fn warnings(&self) -> Vec<Warning> {
        let checks = [
            Self::disconnected_graph,
            Self::dominant_cluster,
            Self::disconnected_clusters,
            Self::single_nodes,
            Self::no_structure,
        ];
        checks.into_iter().filter_map(|check| check(self)).collect()
    }

    /// The number of nodes that were clustered.
    fn nodes(&self) -> usize {
        self.clusters.iter().map(|cluster| cluster.size).sum()
    }

    fn disconnected_graph(&self) -> Option<Warning> {
        let (nodes, largest) = (self.nodes(), self.component_ends[0] as usize);
        let (components, large) =
            (self.component_ends.len(), large_components(self.component_ends));
        // Each known gap lets two components share a cluster for a reason.
        let are_the_answer = large == components && components <= self.clusters.len() + self.gaps;
        if nodes <= largest || are_the_answer {
            return None;
        }
        let effect = if self.is_lowest_cut {
            "parting them cuts nothing, so they use up clusters first"
        } else if self.mixes_components(components) {
            "some of them share a cluster, though no edge joins them"
        } else {
            return None;
        };
        let mut tries = Vec::new();
        if 2 * largest > nodes && large <= 1 {
            let keeps = format!(" to cluster the largest ({largest} of {nodes} nodes) alone");
            tries.push(Message::default().offer("components", Scope::Largest).then(keeps));
        } else if self.is_lowest_cut && large < components {
            tries.push(communities().then(", where small components do not use up k"));
        }
        let finding = format!("The graph has {components} components, and {effect}.");
        Some(Warning::new("disconnected_graph", suggest(finding, tries)))
    }

    fn disconnected_clusters(&self) -> Option<Warning> {
        let (count, k) = (Some(self.in_pieces).filter(|&count| count > 0)?, self.clusters.len());
        let verb = if count == 1 { "is" } else { "are" };
        let finding = format!("{count} of the {k} clusters {verb} in pieces that no edge joins");
        let message = if self.options.keeps_connected() {
            let limits = [("min_size", self.options.min_size), ("max_size", self.options.max_size)];
            let given = limits.into_iter().filter(|(_, limit)| limit.is_some());
            let tries = given.map(|(name, _)| Message::new("a looser ").blame(name));
            suggest(finding + ", because the size limits come first.", tries)
        } else {
            suggest(finding + ".", [Message::default().offer("connected", true)])
        };
        Some(Warning::new("disconnected_clusters", message))
    }

    fn single_nodes(&self) -> Option<Warning> {
        let (Surplus { nodes, cluster, beside_it }, k) = (self.surplus?, self.clusters.len());
        let most = self.options.max_size.filter(|&most| most > 2)?;
        if nodes < MANY_SINGLE && MANY_SINGLE * nodes < k || nodes == 1 {
            return None;
        }
        let finding = format!(
            "{nodes} of the {k} clusters are single nodes whose neighbours' cluster is full, as a hub's \
             surplus leaves are. Cluster {cluster} has no room for {beside_it} of them."
        );
        let tries = [
            Message::default()
                .offer("max_size", most + beside_it)
                .then(" to let auto keep those with it"),
            Message::default()
                .offer("min_size", most.div_ceil(10).max(2))
                .then(" to pool them, in clusters that need not be connected"),
        ];
        Some(Warning::new("single_nodes", suggest(finding, tries)))
    }

    fn no_structure(&self) -> Option<Warning> {
        let message = match self.structure {
            Structure::Present | Structure::Unknown => return None,
            Structure::Absent { modularity, by_chance } => Message::new(format!(
                "The graph shows no more structure than chance: the clearest cut found has a modularity of \
                 {:.2}, and a random graph of the same degrees reaches up to {by_chance:.2}. So \
                 trust neither this k nor these clusters.",
                modularity.max(0.0)
            )),
            Structure::OneCloud { separation, by_chance } => Message::new(format!(
                "The points look like one cloud: their best cut has a separation of {separation:.2}, and one \
                 cloud reaches up to {by_chance:.2}. So any clusters are slices of it, or groups that \
                 overlap heavily. With "
            ))
            .mention("min_k", 1)
            .then(", auto answers one cluster."),
        };
        Some(Warning::new("no_structure", message))
    }

    fn dominant_cluster(&self) -> Option<Warning> {
        let nodes = self.nodes();
        let giant = self.clusters.iter().find(|cluster| 2 * cluster.size > nodes)?;
        let others = self.clusters.len() - 1;
        if giant.size.saturating_mul(others) <= DOMINANT_RATIO * (nodes - giant.size) {
            return None;
        }
        let percent = (1000.0 * giant.size as f64 / nodes as f64).floor() / 10.0;
        let cause = match self.is_lowest_cut {
            true => ", because small groups at the edge are the cheapest to cut off",
            false => "",
        };
        let finding = format!("Cluster {} holds {percent}% of the nodes{cause}.", giant.id);
        let tries = (!self.seeks_communities()).then(communities).into_iter().chain(self.evener());
        Some(Warning::new("dominant_cluster", suggest(finding, tries)))
    }

    /// The next step toward clusters of equal volume, if one is left.
    fn evener(&self) -> Option<Message> {
        let CutOptions { balance, refine, .. } = *self.options;
        let message = Message::default();
        let message = match refine {
            // Alone, balance would be refused here, so it is no remedy as it stands.
            Refine::None => message.ask("balance", MILD_BALANCE).then(" with refinement"),
            _ if balance < 1.0 => {
                message.offer("balance", (2.0 * balance).clamp(MILD_BALANCE, 1.0))
            }
            Refine::Best => return None,
            _ => message.offer("refine", Refine::Best),
        };
        Some(message.then(" for clusters of comparable size"))
    }

    fn seeks_communities(&self) -> bool {
        self.options.objective() == Objective::Modularity
    }

    /// Whether a cluster surely holds several components.
    fn mixes_components(&self, components: usize) -> bool {
        let unconnected = self.clusters.iter().filter(|cluster| !cluster.connected).count();
        components > self.clusters.len() || self.seeks_communities() && unconnected > self.in_pieces
    }
}

fn communities() -> Message {
    Message::default().offer("objective", Objective::Modularity).then(" for communities")
}

fn suggest(finding: String, tries: impl IntoIterator<Item = Message>) -> Message {
    match tries.into_iter().reduce(|earlier, next| earlier.then(", or ").then(next)) {
        Some(tries) => Message::new(finding).then(" Try ").then(tries).then("."),
        None => finding.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOWEST_CUT: CutOptions = CutOptions {
        needs_loads: false,
        objective: Some(Objective::Ncut),
        refine: Refine::Nodes,
        max_iterations: None,
        balance: 0.0,
        scope: Scope::All,
        outliers: false,
        connected: None,
        min_size: None,
        max_size: None,
        update: false,
    };
    const COMMUNITIES: CutOptions =
        CutOptions { objective: Some(Objective::Modularity), ..LOWEST_CUT };

    /// Each warning's code and the remedies that have a value, for connected clusters of `sizes`.
    fn advice(component_ends: &[u32], sizes: &[usize], options: CutOptions) -> String {
        let cluster = |(id, &size)| Cluster {
            load: None,
            id,
            size,
            volume: 1.0,
            cut: 0.0,
            association: 1.0,
            connected: true,
            top_nodes: Default::default(),
        };
        let clusters: Vec<_> = (0..).zip(sizes).map(cluster).collect();
        let mut words = Vec::new();
        let found = Found {
            component_ends,
            gaps: 0,
            clusters: &clusters,
            in_pieces: 0,
            structure: Structure::Present,
            surplus: None,
            is_lowest_cut: options.objective == Some(Objective::Ncut) && options.balance == 0.0,
            options: &options,
        };
        for warning in found.warnings() {
            words.push(warning.code);
            let remedies = warning.remedies.into_iter();
            words.extend(remedies.filter_map(|it| Some(format!("{}={}", it.parameter, it.value?))));
        }
        words.join(" ")
    }

    #[test]
    fn the_share_that_dominates_falls_as_k_rises() {
        for (k, giant, dominates) in [
            (1, 1000, false),
            (2, 900, false),
            (2, 901, true),
            (5, 680, false),
            (5, 700, true),
            (40, 250, false),
            (50, 500, false),
            (50, 600, true),
        ] {
            let mut sizes = vec![0; k];
            sizes[0] = giant;
            (giant..1000).for_each(|node| sizes[1 + node % (k - 1)] += 1);
            assert_eq!(!advice(&[1000], &sizes, LOWEST_CUT).is_empty(), dominates, "{giant}, {k}");
        }
    }

    #[test]
    fn a_dominant_cluster_is_offered_only_what_was_not_used() {
        let balanced = |balance, refine| CutOptions { balance, refine, ..COMMUNITIES };
        for (options, remedies) in [
            (LOWEST_CUT, " objective=modularity balance=0.25"),
            (CutOptions { refine: Refine::None, ..LOWEST_CUT }, " objective=modularity"),
            (COMMUNITIES, " balance=0.25"),
            (balanced(0.25, Refine::Best), " balance=0.5"),
            (balanced(1.0, Refine::Nodes), " refine=best"),
            (balanced(1.0, Refine::Best), ""),
        ] {
            assert_eq!(advice(&[100], &[1, 99], options), format!("dominant_cluster{remedies}"));
        }
    }

    #[test]
    fn components_are_warned_of_where_they_shape_the_result() {
        let (one_large, alike) = (&[90, 95, 100], &[60, 97, 100]);
        let largest = "disconnected_graph components=largest";
        assert_eq!(advice(one_large, &[40, 40, 10, 10], LOWEST_CUT), largest);
        assert_eq!(advice(alike, &[40, 60], LOWEST_CUT), "disconnected_graph objective=modularity");
        assert_eq!(advice(one_large, &[40, 40, 10, 10], COMMUNITIES), "");
        assert_eq!(advice(one_large, &[50, 50], COMMUNITIES), largest);
        assert_eq!(advice(alike, &[40, 60], COMMUNITIES), "disconnected_graph");
        assert_eq!(advice(one_large, &[45, 45], LOWEST_CUT), "", "the largest alone was cut");
        assert_eq!(advice(&[60, 100], &[60, 40], LOWEST_CUT), "", "the components are the answer");
        assert_eq!(advice(&[60, 80, 100], &[60, 40], LOWEST_CUT), "disconnected_graph");
    }
}
