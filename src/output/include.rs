//! The optional parts of a partition.

use std::str::FromStr;

use crate::options::values::choices;

choices! {
    pub(crate) enum Part {
        Clusters = "clusters",
        Nodes = "nodes",
        Labels = "labels",
        Names = "names",
        Links = "links",
    }
}

/// A set of [`Part`]s, spelled as a list with commas. It may be empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Include(u8);

impl Include {
    /// The default for one partition as JSON.
    pub(crate) const ONE: Self = Self(0).and(Part::Clusters).and(Part::Nodes).and(Part::Labels);
    /// The default for several.
    pub(crate) const SEVERAL: Self = Self(0).and(Part::Clusters);
    const CSV: Self = Self(0).and(Part::Nodes).and(Part::Labels).and(Part::Names);

    const fn and(self, part: Part) -> Self {
        Self(self.0 | 1 << part as u8)
    }

    pub(super) fn has(self, part: Part) -> bool {
        self.and(part) == self
    }

    /// The parts of a CSV table, unless something was asked for that it cannot hold.
    pub(crate) fn for_csv(given: Option<Self>, top: Option<usize>) -> Result<Self, &'static str> {
        let include = given.unwrap_or(Self::CSV);
        if include.has(Part::Clusters) || include.has(Part::Links) || top.is_some() {
            return Err("CSV has one row a node, so it can include nodes, labels and names, \
                        but not clusters, links or their top; ask for JSON to get those");
        }
        Ok(include)
    }
}

impl FromStr for Include {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut words = text.split(',').map(str::trim).filter(|word| !word.is_empty());
        words.try_fold(Self(0), |all, word| Ok(all.and(word.parse()?)))
    }
}
