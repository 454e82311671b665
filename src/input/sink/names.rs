//! Display labels, which arrive in any order and for any of the nodes.

use crate::Strings;

#[derive(Default)]
pub(in crate::input) struct Names {
    labels: Strings,
    /// The node of each label.
    owners: Vec<u32>,
}

impl Names {
    /// Of two labels for one node the later stands. An empty one is none.
    pub(in crate::input) fn set(&mut self, node: u32, label: &str) {
        if !label.is_empty() {
            self.labels.push(label);
            self.owners.push(node);
        }
    }

    /// Each node's label or else its id, unless there is no label at all.
    pub(super) fn in_node_order(self, ids: &Strings) -> Option<Strings> {
        if self.owners.is_empty() {
            return None;
        }
        let mut shown: Vec<&str> = ids.iter().collect();
        for (&node, label) in self.owners.iter().zip(self.labels.iter()) {
            shown[node as usize] = label;
        }
        let mut names: Strings = shown.into_iter().collect();
        names.shrink_to_fit();
        Some(names)
    }
}
