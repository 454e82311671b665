//! What may make a partition less useful than it looks.

use super::{Cluster, CutOptions, Objective, Refine, Scope};
use crate::advice::{Message, Warning};

/// A cluster dominates if it has most of the nodes, and over this many times the others' mean.
/// That is 90% of the nodes at k = 2, 69% at k = 5, and half from k = 10.
const DOMINANT_RATIO: usize = 9;
/// The balance to try first.
const MILD_BALANCE: f64 = 0.25;

/// `component_ends` are the running totals of the components' sizes, the largest first.
pub(super) fn warnings(
    component_ends: &[u32],
    clusters: &[Cluster],
    options: &CutOptions,
) -> Vec<Warning> {
    let nodes = clusters.iter().map(|cluster| cluster.size).sum();
    let found = Found { nodes, clusters, options };
    let disconnected = found.disconnected_graph(component_ends.len(), component_ends[0] as usize);
    disconnected.into_iter().chain(found.dominant_cluster()).collect()
}

/// A partition, and how it was asked for.
struct Found<'a> {
    /// Those that were clustered.
    nodes: usize,
    clusters: &'a [Cluster],
    options: &'a CutOptions,
}

impl Found<'_> {
    fn disconnected_graph(&self, components: usize, largest: usize) -> Option<Warning> {
        if self.nodes <= largest {
            return None;
        }
        let effect = if self.is_lowest_cut() {
            "parting them cuts nothing, so they use up clusters first"
        } else if self.mixes_components(components) {
            "some of them share a cluster, though no edge joins them"
        } else {
            return None;
        };
        let mut tries = Vec::new();
        if 2 * largest > self.nodes {
            let keeps =
                format!(" to cluster the largest ({largest} of {} nodes) alone", self.nodes);
            tries.push(Message::default().offer("components", Scope::Largest).then(keeps));
        } else if self.is_lowest_cut() {
            tries.push(communities().then(", where small components do not use up k"));
        }
        let finding = format!("The graph has {components} components, and {effect}.");
        Some(Warning::new("disconnected_graph", suggest(finding, tries)))
    }

    fn dominant_cluster(&self) -> Option<Warning> {
        let giant = self.clusters.iter().find(|cluster| 2 * cluster.size > self.nodes)?;
        let others = self.clusters.len() - 1;
        if giant.size.saturating_mul(others) <= DOMINANT_RATIO * (self.nodes - giant.size) {
            return None;
        }
        let percent = (1000.0 * giant.size as f64 / self.nodes as f64).floor() / 10.0;
        let cause = match self.is_lowest_cut() {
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
        self.options.objective == Some(Objective::Modularity)
    }

    /// Whether it comes from the paper's dendrogram.
    fn is_lowest_cut(&self) -> bool {
        self.options.dendrogram(Objective::Ncut) == Objective::Ncut
    }

    /// Whether a cluster surely holds several components. Only that leaves a community in pieces.
    fn mixes_components(&self, components: usize) -> bool {
        components > self.clusters.len()
            || self.seeks_communities() && self.clusters.iter().any(|cluster| !cluster.connected)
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
        objective: Some(Objective::Ncut),
        refine: Refine::Nodes,
        max_iterations: None,
        balance: 0.0,
        scope: Scope::All,
    };
    const COMMUNITIES: CutOptions =
        CutOptions { objective: Some(Objective::Modularity), ..LOWEST_CUT };

    /// Each warning's code and the remedies that have a value, for connected clusters of `sizes`.
    fn advice(component_ends: &[u32], sizes: &[usize], options: CutOptions) -> String {
        let cluster = |(id, &size)| Cluster {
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
        for warning in warnings(component_ends, &clusters, &options) {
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
        let (one_large, alike) = (&[80, 90, 100], &[40, 70, 100]);
        let largest = "disconnected_graph components=largest";
        assert_eq!(advice(one_large, &[40, 40, 10, 10], LOWEST_CUT), largest);
        assert_eq!(advice(alike, &[40, 60], LOWEST_CUT), "disconnected_graph objective=modularity");
        assert_eq!(advice(one_large, &[40, 40, 10, 10], COMMUNITIES), "");
        assert_eq!(advice(one_large, &[50, 50], COMMUNITIES), largest);
        assert_eq!(advice(alike, &[40, 60], COMMUNITIES), "disconnected_graph");
        assert_eq!(advice(one_large, &[40, 40], LOWEST_CUT), "", "the largest alone was cut");
    }
}
