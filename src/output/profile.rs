//! What sets the clusters of a partition apart, as JSON.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use super::partition::Shown;
use crate::Cluster;
use crate::profile::{Profile, Profiler, Trait, TraitKind};

/// A title names up to so many traits, each with at least this share of the best one's score.
const TITLE_TRAITS: usize = 3;
const TITLE_SHARE: f64 = 0.6;
/// A value is cut to this length in a title.
const TITLE_CHARS: usize = 40;

/// What sets each cluster apart. What chance explains is left out.
#[derive(Serialize, ToSchema)]
#[schema(as = Profile, examples(json!({
    "k": 2,
    "agreement": {"team": 0.91},
    "clusters": [
        {"id": 0, "size": 20, "title": "Legal, high age", "words": [], "traits": [
            {"column": "team", "value": "Legal", "share": 0.95, "overall": 0.1, "count": 19, "score": 0.94},
            {"column": "age", "mean": 58.1, "overall": 38.0, "count": 20, "score": 0.61}]},
        {"id": 1, "size": 180, "title": "low age", "words": [], "traits": [
            {"column": "age", "mean": 35.8, "overall": 38.0, "count": 180, "score": 0.61}]}]
})))]
pub(crate) struct ProfileJson<'a> {
    k: usize,
    /// For each attribute of categories, its adjusted mutual information with the clusters: 1 if they are the
    /// same groups, and about 0 by chance. Only nodes with a cluster and a value count.
    agreement: BTreeMap<&'a str, f64>,
    /// The clusters in order of id, or with `top` only the largest.
    #[schema(value_type = Vec<ClusterProfileJson>)]
    clusters: Clusters<'a>,
}

impl<'a> ProfileJson<'a> {
    pub(super) fn new(shown: &'a Shown, profile: &'a Profile, profiler: &'a Profiler) -> Self {
        let (k, agreement) = (shown.partition.k(), profile.agreement(profiler).collect());
        Self { k, agreement, clusters: Clusters { shown, profile, profiler } }
    }
}

#[derive(Serialize, ToSchema)]
#[schema(as = ClusterProfile)]
struct ClusterProfileJson<'a> {
    id: u32,
    /// The label that it was given, if the partition comes from labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    label: Option<&'a str>,
    size: usize,
    /// Its most telling traits and words in a few words of text; null if it has none.
    #[schema(required)]
    title: Option<String>,
    /// The categories and words that are over-represented and the means that are shifted, the highest `score` first.
    traits: Vec<TraitJson<'a>>,
    /// Up to five telling words in its nodes' names, or else in their ids.
    words: Vec<TraitJson<'a>>,
}

/// A category, a word or a mean. Nodes without a value in the column count nowhere.
#[derive(Serialize, ToSchema)]
#[schema(as = Trait)]
struct TraitJson<'a> {
    /// The attribute, unless it is a word in the names.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    column: Option<&'a str>,
    /// The category.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    value: Option<&'a str>,
    /// The word, in lower case.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    word: Option<&'a str>,
    /// The share of the cluster's nodes that have the category or the word.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    share: Option<f64>,
    /// The mean of the cluster's numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    mean: Option<f64>,
    /// The same share or mean among the nodes of all clusters.
    overall: f64,
    /// How many of the cluster's nodes have the category, the word or a number.
    count: u32,
    /// From 0 to 1, the size of its correlation with being in the cluster.
    score: f64,
}

impl<'a> From<&Trait<'a>> for TraitJson<'a> {
    fn from(&Trait { column, kind, inside, overall, count, score }: &Trait<'a>) -> Self {
        let (value, word, share, mean) = match kind {
            TraitKind::Category(value) => (Some(value), None, Some(inside), None),
            TraitKind::Word(word) => (None, Some(word), Some(inside), None),
            TraitKind::Mean => (None, None, None, Some(inside)),
        };
        Self { column, value, word, share, mean, overall, count, score }
    }
}

struct Clusters<'a> {
    shown: &'a Shown,
    profile: &'a Profile,
    profiler: &'a Profiler,
}

impl Serialize for Clusters<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self { shown, profile, profiler } = self;
        let listed = shown.partition.clusters().iter().filter(|cluster| shown.lists(cluster.id));
        serializer.collect_seq(listed.map(|&Cluster { id, size, .. }| {
            let traits: Vec<_> = profile.traits(profiler, id).collect();
            let words: Vec<_> = profile.words(profiler, id).collect();
            ClusterProfileJson {
                id,
                label: shown.partition.given_label(id),
                size,
                title: title([&traits[..], &words].concat()),
                traits: traits.iter().map(Into::into).collect(),
                words: words.iter().map(Into::into).collect(),
            }
        }))
    }
}

fn title(mut traits: Vec<Trait>) -> Option<String> {
    traits.sort_by(|a, b| b.score.total_cmp(&a.score));
    let (least, mut phrases) = (TITLE_SHARE * traits.first()?.score, Vec::<String>::new());
    for phrase in traits.iter().take_while(|it| it.score >= least).map(phrase) {
        if phrases.len() < TITLE_TRAITS
            && !phrases.iter().any(|it| it.eq_ignore_ascii_case(&phrase))
        {
            phrases.push(phrase);
        }
    }
    Some(phrases.join(", "))
}

/// A value such as `3`, `F` or `true` says nothing without its column.
fn phrase(it: &Trait) -> String {
    let short = |text: &str| text.chars().take(TITLE_CHARS).collect::<String>();
    let column = short(it.column.unwrap_or_default());
    let speaks = |value: &str| {
        value.chars().filter(|letter| letter.is_alphabetic()).count() > 1
            && !["true", "false", "yes", "no"].iter().any(|flag| flag.eq_ignore_ascii_case(value))
    };
    match it.kind {
        TraitKind::Category(value) if !speaks(value) => format!("{column} {}", short(value)),
        TraitKind::Category(text) | TraitKind::Word(text) => short(text),
        TraitKind::Mean if it.inside > it.overall => format!("high {column}"),
        TraitKind::Mean => format!("low {column}"),
    }
}
