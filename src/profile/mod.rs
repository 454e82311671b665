//! What sets each cluster apart, by the nodes' attributes and names. `docs/attributes.md` has the method.
//!
//! A [`Profiler`] is made once for a graph's attributes. A [`Profile`] then takes one pass over each column, in
//! which it counts [`terms`] or sums a [`measure`] by cluster. A [`sieve`] leaves out what [`chance`] explains,
//! and the rest is [`ranked`].

mod chance;
mod clusters;
mod information;
mod measure;
mod ranked;
mod sieve;
mod terms;
#[cfg(test)]
mod tests;
mod words;

use rayon::prelude::*;

use self::clusters::Clusters;
use self::measure::Measure;
use self::ranked::Ranked;
use self::sieve::Sieve;
use self::terms::Terms;
use crate::graph::{Attribute, Values};
use crate::{Attributes, Graph, Partition};

/// The most words that a cluster shows of its names, or of one column of text.
const MOST_WORDS: usize = 5;

/// A graph's attributes and names, laid out so that any partition is profiled quickly.
pub(crate) struct Profiler {
    columns: Vec<(String, Feature)>,
    names: Terms,
}

enum Feature {
    Category(Terms),
    Number(Measure),
    Text(Terms),
}

/// What sets the clusters of one partition apart.
pub(crate) struct Profile {
    /// For each column of categories, its adjusted mutual information with the clusters.
    agreement: Vec<Option<f64>>,
    traits: Ranked,
    /// The same for the words in the names.
    words: Ranked,
}

/// One thing that sets a cluster apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Trait<'p> {
    /// The attribute, unless it is a word in the names.
    pub(crate) column: Option<&'p str>,
    pub(crate) kind: TraitKind<'p>,
    /// The share or the mean among the cluster's nodes that have a value.
    pub(crate) inside: f64,
    /// The same among those of all clusters.
    pub(crate) overall: f64,
    /// How many of the cluster's nodes have the category or the word, or any number.
    pub(crate) count: u32,
    /// The size of its correlation with being in the cluster, from 0 to 1.
    pub(crate) score: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum TraitKind<'p> {
    Category(&'p str),
    Mean,
    Word(&'p str),
}

/// A [`Trait`] as it is kept, with places for its texts.
#[derive(Clone, Copy)]
struct Finding {
    cluster: u32,
    column: u32,
    term: u32,
    count: u32,
    inside: f64,
    overall: f64,
    score: f64,
    surprise: f64,
}

impl Profiler {
    pub(crate) fn new(graph: &Graph, attributes: &Attributes) -> Self {
        let feature = |Attribute { name, values }: &Attribute| {
            let feature = match values {
                Values::Category(coded) => Feature::Category(Terms::of_categories(coded)),
                Values::Number(numbers) => Feature::Number(Measure::of(numbers)),
                Values::Text(coded) => {
                    Feature::Text(Terms::of_words(coded.codes.len(), |node| coded.get(node)))
                }
            };
            (name.clone(), feature)
        };
        let names = graph.names().unwrap_or(graph.ids());
        let (columns, names) = rayon::join(
            || attributes.columns().par_iter().map(feature).collect(),
            || Terms::of_words(names.len(), |node| Some(names.get(node))),
        );
        Self { columns, names }
    }

    /// The most memory that it takes to [make](Self::new) one. To tell that takes a pass over the texts.
    pub(crate) fn memory(graph: &Graph, attributes: &Attributes) -> usize {
        let (nodes, names) = (graph.node_count(), graph.names().unwrap_or(graph.ids()));
        let own = |column: &Attribute| match &column.values {
            Values::Category(_) => 4 * column.heap_size() + 4 * nodes,
            Values::Number(_) => column.heap_size() + Measure::NODE_PEAK * nodes,
            Values::Text(coded) => Terms::words_memory(nodes, |node| coded.get(node)),
        };
        let columns = attributes
            .columns()
            .iter()
            .map(|it| own(it) + 2 * size_of::<Feature>() + it.name.len());
        columns.sum::<usize>() + Terms::words_memory(nodes, |node| Some(names.get(node)))
    }

    /// Profiles a `partition` of its graph, with up to so `many` traits for each cluster.
    pub(crate) fn profile(&self, partition: &Partition, many: usize) -> Profile {
        let clusters = &Clusters::of(partition);
        let tried = self.columns.len() + usize::from(!self.names.is_empty());
        let (mut agreement, mut traits) = (Vec::new(), Ranked::new(many));
        let examine = |(column, (_, feature)): (usize, &(String, Feature))| {
            let (found, agreement) = match feature {
                Feature::Category(terms) => terms.examine_categories(clusters, tried, many),
                Feature::Number(measure) => (measure.examine(clusters, tried), None),
                Feature::Text(terms) => (terms.examine_words(clusters, tried), None),
            };
            (found.into_iter().map(move |it| Finding { column: column as u32, ..it }), agreement)
        };
        let columns: Vec<_> = self.columns.iter().enumerate().collect();
        let of_columns = || {
            // In waves, so that the findings of all columns are never in memory at once.
            for wave in columns.chunks(Self::wave(rayon::current_num_threads())) {
                let examined: Vec<_> =
                    wave.par_iter().with_max_len(1).copied().map(examine).collect();
                for (found, own) in examined {
                    traits.extend(found);
                    agreement.push(own);
                }
            }
        };
        let (words, ()) = rayon::join(|| self.names.examine_words(clusters, tried), of_columns);
        Profile { agreement, traits: traits.sorted(), words }
    }

    fn wave(threads: usize) -> usize {
        8 * threads
    }

    /// The most memory that it takes to [profile](Self::profile) so many `nodes` at each of `ks` in turn, by so many
    /// `columns` and the names.
    pub(crate) fn profiles_memory(
        [nodes, columns, threads]: [usize; 3],
        ks: &[usize],
        many: usize,
    ) -> usize {
        // A trait takes two nodes.
        let findings = |k: usize, many: usize| Ranked::memory(k.min(nodes / 2) * many);
        let kept = ks.iter().map(|&k| findings(k, many) + findings(k, MOST_WORDS));
        let k = ks.iter().copied().max().unwrap_or(0).min(nodes);
        let column = 2 * findings(k, many.max(2 * MOST_WORDS)) + 96 * k;
        // A thread keeps the totals of a column's categories.
        kept.sum::<usize>()
            + 4 * nodes * (2 + threads.min(columns))
            + column * (1 + columns.min(Self::wave(threads)))
    }

    pub(crate) fn heap_size(&self) -> usize {
        let own = |(name, feature): &(String, Feature)| match feature {
            Feature::Category(terms) | Feature::Text(terms) => name.len() + terms.heap_size(),
            Feature::Number(measure) => name.len() + measure.heap_size(),
        };
        self.columns.iter().map(own).sum::<usize>()
            + size_of_val(&*self.columns)
            + self.names.heap_size()
    }
}

/// Each method takes the `profiler` that has made it.
impl Profile {
    /// The name of each column of categories, with its adjusted mutual information with the clusters.
    pub(crate) fn agreement<'p>(
        &'p self,
        profiler: &'p Profiler,
    ) -> impl Iterator<Item = (&'p str, f64)> {
        let all = profiler.columns.iter().zip(&self.agreement);
        all.filter_map(|((name, _), agreement)| Some((name.as_str(), (*agreement)?)))
    }

    /// What the attributes say of a `cluster`, the most telling first.
    pub(crate) fn traits<'p>(
        &'p self,
        profiler: &'p Profiler,
        cluster: u32,
    ) -> impl Iterator<Item = Trait<'p>> {
        self.traits.of(cluster).iter().map(|found| {
            let (name, feature) = &profiler.columns[found.column as usize];
            found.spelled(
                Some(name),
                match feature {
                    Feature::Category(terms) => TraitKind::Category(terms.text(found.term)),
                    Feature::Number(_) => TraitKind::Mean,
                    Feature::Text(terms) => TraitKind::Word(terms.text(found.term)),
                },
            )
        })
    }

    /// The words in the names of a `cluster`, the most telling first.
    pub(crate) fn words<'p>(
        &'p self,
        profiler: &'p Profiler,
        cluster: u32,
    ) -> impl Iterator<Item = Trait<'p>> {
        let word =
            |found: &Finding| found.spelled(None, TraitKind::Word(profiler.names.text(found.term)));
        self.words.of(cluster).iter().map(word)
    }
}

impl Finding {
    fn spelled<'p>(&self, column: Option<&'p str>, kind: TraitKind<'p>) -> Trait<'p> {
        let &Self { inside, overall, count, score, .. } = self;
        Trait { column, kind, inside, overall, count, score }
    }
}
