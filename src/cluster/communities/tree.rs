//! The tree while it is built, before its joins are put in order.

/// A merge that has no number yet. With n leaves, join `i` makes subtree n + `i`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Join {
    pub(super) left: u32,
    pub(super) right: u32,
    /// The weight of the edges between the two sides.
    pub(super) weight: f64,
    /// The volume of the left side, and that of the right.
    pub(super) volumes: [f64; 2],
}

impl Join {
    /// Joins two subtrees, which come with their volumes. The heavier goes to the left.
    #[inline]
    pub(super) fn of(sides: [(u32, f64); 2], weight: f64) -> Self {
        let heavier = usize::from(sides[0].1 < sides[1].1);
        let (left, right) = (sides[heavier], sides[1 - heavier]);
        Self { left: left.0, right: right.0, weight, volumes: [left.1, right.1] }
    }
}

/// The places for the joins of one subtree. Each task has its own, so none waits for another.
pub(super) struct Slots<'a> {
    pub(super) joins: &'a mut [Join],
    /// The subtree that the first join makes.
    pub(super) first: u32,
}

impl Slots<'_> {
    pub(super) fn root(&self) -> u32 {
        self.first + self.joins.len() as u32 - 1
    }

    /// Gives away the first `count` places.
    pub(super) fn take(&mut self, count: usize) -> Self {
        let (taken, rest) = std::mem::take(&mut self.joins).split_at_mut(count);
        let first = self.first;
        *self = Self { joins: rest, first: first + count as u32 };
        Self { joins: taken, first }
    }

    /// Stores a tree whose leaf `i` stands for the subtree `leaves[i]`.
    pub(super) fn fill(self, tree: Vec<Join>, leaves: &[u32]) {
        debug_assert_eq!(tree.len(), self.joins.len(), "a subgraph is not connected");
        let subtree = |own: u32| match own.checked_sub(leaves.len() as u32) {
            Some(join) => self.first + join,
            None => leaves[own as usize],
        };
        for (slot, join) in self.joins.iter_mut().zip(tree) {
            *slot = Join { left: subtree(join.left), right: subtree(join.right), ..join };
        }
    }
}
