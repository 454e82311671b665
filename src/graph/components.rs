//! Connected components.

use super::Adjacency;

/// How a graph falls apart into connected components. An isolated node is one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Components {
    pub(crate) count: usize,
    /// The number of nodes in the largest.
    pub(crate) largest: usize,
}

impl Components {
    /// Counts them by breadth-first search, in O(n + m).
    pub(crate) fn of(adjacency: &Adjacency) -> Self {
        let mut found = Self { count: 0, largest: 0 };
        let mut seen = vec![false; adjacency.node_count()];
        let mut members = Vec::new();
        for start in adjacency.nodes() {
            if std::mem::replace(&mut seen[start as usize], true) {
                continue;
            }
            members.clear();
            members.push(start);
            let mut visited = 0;
            while let Some(&node) = members.get(visited) {
                visited += 1;
                let row = adjacency.row(node).iter();
                members.extend(row.filter(|&&v| !std::mem::replace(&mut seen[v as usize], true)));
            }
            found.count += 1;
            found.largest = found.largest.max(members.len());
        }
        found
    }
}
