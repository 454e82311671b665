//! How much of a partition is shown, and in which format.

use std::str::FromStr;

use strum::{Display, EnumString, VariantArray};
use utoipa::ToSchema;

use crate::advice::{Message, UnknownValue};

/// How many traits of each cluster a profile lists, unless it is told.
const TRAITS: usize = 10;

#[derive(Clone, Copy, PartialEq, Display, EnumString, VariantArray, ToSchema)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[schema(rename_all = "lowercase")]
pub(crate) enum CutsFormat {
    Json,
    Csv,
    Parquet,
    GraphMl,
}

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
    Moves,
    Strength,
    Attributes,
    Profile,
}

/// A set of [`Section`]s, spelled as a list with commas. It may be empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Include(u16);

impl Include {
    fn of(sections: impl IntoIterator<Item = Section>) -> Self {
        Self(sections.into_iter().fold(0, |bits, section| bits | 1 << section as u8))
    }

    pub(super) fn has(self, section: Section) -> bool {
        self.0 & Self::of([section]).0 != 0
    }

    /// Whether the clusters name their most central nodes, which takes several passes over the graph.
    pub(super) fn has_centres(self) -> bool {
        self.has(Section::Clusters) && self.has(Section::Strength)
    }
}

impl FromStr for Include {
    type Err = UnknownValue;

    fn from_str(text: &str) -> Result<Self, UnknownValue> {
        let words = text.split(',').map(str::trim).filter(|word| !word.is_empty());
        words.map(str::parse).collect::<Result<Vec<_>, _>>().map(Self::of)
    }
}

/// What the partitions of an answer come from.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    OneK,
    /// Several values of k, or levels.
    SeveralKs,
    Labels,
    /// The labels of several levels.
    GivenLevels,
}

/// What was asked for, with the defaults of its format.
#[derive(Clone, Copy)]
pub(crate) struct Detail {
    pub(crate) format: CutsFormat,
    pub(super) include: Include,
    /// Lists only so many of each partition's largest clusters.
    pub(super) top: Option<usize>,
    /// Whether the partitions make a list, with the flows between them.
    pub(super) as_list: bool,
    /// The most traits of each cluster in a profile.
    pub(super) traits: usize,
    /// Whether the answer is the profile of one partition, and nothing else of it.
    pub(super) is_profile: bool,
}

impl Detail {
    /// Refuses what the answer cannot hold. `chooser` is the parameter that names the format.
    pub(crate) fn new(
        (chooser, format): (&'static str, CutsFormat),
        include: Option<Include>,
        [top, traits]: [Option<usize>; 2],
        origin: Origin,
    ) -> Result<Self, Message> {
        use Section::*;
        let is_json = format == CutsFormat::Json;
        let as_list = is_json && matches!(origin, Origin::SeveralKs | Origin::GivenLevels);
        let include = include.unwrap_or(match (is_json, as_list) {
            (true, true) => Include::of([Clusters]),
            (true, false) => Include::of([Clusters, Nodes, Labels]),
            (false, _) => Include::of([Nodes, Labels, Names]),
        });
        if include.has(Moves) && matches!(origin, Origin::OneK | Origin::SeveralKs) {
            let text = "nodes can only move from given labels; leave moves out of ";
            return Err(Message::new(text).blame("include"));
        }
        if include.has(Moves) && format == CutsFormat::GraphMl {
            let text = "GraphML has every node, and no list of moves; ask for a table with ";
            return Err(Message::new(text).offer(chooser, CutsFormat::Csv));
        }
        if include.has(Moves) && (include.has(Strength) || include.has(Attributes)) && !is_json {
            let text = "a table of moves has no columns for strength or attributes; leave those or the moves out of ";
            return Err(Message::new(text).blame("include"));
        }
        let is_of_clusters =
            [Clusters, Links, Merges, Profile].into_iter().any(|it| include.has(it));
        if !is_json && (is_of_clusters || top.is_some()) {
            let text = "CSV, Parquet and GraphML describe each node, so they can include nodes, labels, \
                        names, strength and attributes, but not clusters, links, merges, a profile or \
                        their top; ask for JSON with ";
            return Err(Message::new(text).offer(chooser, CutsFormat::Json));
        }
        if traits.is_some() && !include.has(Profile) {
            let message = Message::new("only a profile has traits; leave out ").blame("traits");
            return Err(message.then(", or ask for ").offer("include", "clusters,profile"));
        }
        Ok(Self {
            format,
            include,
            top,
            as_list,
            traits: traits.unwrap_or(TRAITS),
            is_profile: false,
        })
    }

    /// The profile of one partition by itself, or a list of partitions that have little but theirs.
    pub(crate) fn of_profiles([top, traits]: [Option<usize>; 2], origin: Origin) -> Self {
        let as_list = matches!(origin, Origin::SeveralKs | Origin::GivenLevels);
        let (include, traits) = (Include::of([Section::Profile]), traits.unwrap_or(TRAITS));
        Self { format: CutsFormat::Json, include, top, as_list, traits, is_profile: !as_list }
    }

    pub(crate) fn lists_attributes(&self) -> bool {
        self.include.has(Section::Attributes)
    }

    pub(crate) fn has_profiles(&self) -> bool {
        self.include.has(Section::Profile)
    }

    pub(crate) fn uses_attributes(&self) -> bool {
        self.lists_attributes() || self.has_profiles()
    }
}
