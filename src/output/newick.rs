//! Trees in Newick's nested notation.

use std::io::{self, Write};

use crate::{Strings, cluster::Merge};

/// What is left to write. A tree can be as deep as it has leaves, so this is no place to recurse.
enum Step {
    Subtree(u32),
    /// The length of the branch just written, and the byte that follows it.
    Branch(u32, u8),
}

/// Leaves are at height 0 and merge i at height i + 1, as in the linkage matrix.
pub(super) fn write(out: &mut impl Write, leaves: &Strings, merges: &[Merge]) -> io::Result<()> {
    let n = leaves.len() as u32;
    let height = |subtree: u32| (subtree + 1).saturating_sub(n);
    let mut digits = itoa::Buffer::new();
    let mut steps = vec![Step::Subtree(n + merges.len() as u32 - 1)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Subtree(leaf) if leaf < n => write_label(out, leaves.get(leaf))?,
            Step::Subtree(parent) => {
                let Merge { left, right, .. } = merges[(parent - n) as usize];
                for (child, then) in [(right, b')'), (left, b',')] {
                    steps.push(Step::Branch(height(parent) - height(child), then));
                    steps.push(Step::Subtree(child));
                }
                out.write_all(b"(")?;
            }
            Step::Branch(length, then) => {
                out.write_all(b":")?;
                out.write_all(digits.format(length).as_bytes())?;
                out.write_all(&[then])?;
            }
        }
    }
    out.write_all(b";\n")
}

fn write_label(out: &mut impl Write, label: &str) -> io::Result<()> {
    // An underscore is quoted too: bare, it stands for a space.
    let bare = |c: char| c.is_alphanumeric() || matches!(c, '.' | '-');
    if !label.is_empty() && label.chars().all(bare) {
        return out.write_all(label.as_bytes());
    }
    write!(out, "'{}'", label.replace('\'', "''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn newick(leaves: Strings, pairs: impl IntoIterator<Item = (u32, u32)>) -> String {
        let merge = |(left, right)| Merge { left, right, size: 0, gain: 0.0 };
        let merges: Vec<_> = pairs.into_iter().map(merge).collect();
        let mut out = Vec::new();
        write(&mut out, &leaves, &merges).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn every_leaf_is_equally_far_from_the_root() {
        let tree = newick(["a", "b", "c", "d"].into_iter().collect(), [(0, 1), (2, 3), (4, 5)]);
        assert_eq!(tree, "((a:1,b:1):2,(c:2,d:2):1);\n");
    }

    #[test]
    fn labels_are_quoted_where_they_must_be() {
        let alone = |label| newick([label].into_iter().collect(), []);
        assert_eq!(alone("Zoë-1.5"), "Zoë-1.5;\n");
        assert_eq!(alone("O'Neil"), "'O''Neil';\n");
        for label in ["", "a b", "a_b", "a,b", "f(x)", "[1]", "a:b", "a;"] {
            assert_eq!(alone(label), format!("'{label}';\n"));
        }
    }

    #[test]
    fn a_million_levels_need_no_stack() {
        let n = 1_000_001;
        let comb = (1..n).map(|leaf| (if leaf == 1 { 0 } else { n + leaf - 2 }, leaf));
        let tree = newick((0..n).map(|_| "x").collect(), comb);
        assert_eq!(tree.find('x'), Some(1_000_000));
        assert!(tree.ends_with("):1,x:1000000);\n"));
    }
}
