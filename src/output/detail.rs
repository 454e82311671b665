//! How much of a partition is shown.

use std::str::FromStr;

use strum::{Display, EnumString, VariantArray};

use crate::advice::{Message, UnknownValue};

#[derive(Clone, Copy, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
pub(super) enum Section {
    Clusters,
    Nodes,
    Labels,
    Names,
    Links,
    Merges,
}

/// A set of [`Section`]s, spelled as a list with commas. It may be empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Include(u8);

impl Include {
    fn of(sections: impl IntoIterator<Item = Section>) -> Self {
        Self(sections.into_iter().fold(0, |bits, section| bits | 1 << section as u8))
    }

    pub(super) fn has(self, section: Section) -> bool {
        self.0 & Self::of([section]).0 != 0
    }
}

impl FromStr for Include {
    type Err = UnknownValue;

    fn from_str(text: &str) -> Result<Self, UnknownValue> {
        let words = text.split(',').map(str::trim).filter(|word| !word.is_empty());
        words.map(str::parse).collect::<Result<Vec<_>, _>>().map(Self::of)
    }
}

/// What was asked for, with the defaults of its format.
#[derive(Clone, Copy)]
pub(crate) struct Detail {
    pub(super) include: Include,
    /// Lists only so many of each partition's largest clusters.
    pub(super) top: Option<usize>,
    /// Whether the partitions make a list, with the flows between them.
    pub(super) as_list: bool,
}

impl Detail {
    pub(crate) fn json(include: Option<Include>, top: Option<usize>, as_list: bool) -> Self {
        let one = Include::of([Section::Clusters, Section::Nodes, Section::Labels]);
        let usual = if as_list { Include::of([Section::Clusters]) } else { one };
        Self { include: include.unwrap_or(usual), top, as_list }
    }

    /// Refuses what a table of nodes cannot hold. `json` is the setting that asks for JSON instead.
    pub(crate) fn table(
        include: Option<Include>,
        top: Option<usize>,
        json: (&'static str, &str),
    ) -> Result<Self, Message> {
        let include =
            include.unwrap_or(Include::of([Section::Nodes, Section::Labels, Section::Names]));
        let of_clusters = [Section::Clusters, Section::Links, Section::Merges];
        if of_clusters.into_iter().any(|section| include.has(section)) || top.is_some() {
            let text = "CSV, Parquet and GraphML describe each node, so they can include nodes, labels \
                        and names, but not clusters, links, merges or their top; ask for JSON with ";
            return Err(Message::new(text).offer(json.0, json.1));
        }
        Ok(Self { include, top, as_list: false })
    }
}
