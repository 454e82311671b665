//! The categories or the words of a column, each with its nodes, and the clusters in which they are frequent.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::quality::FixedState;
use rayon::prelude::*;

use super::chance::Draw;
use super::clusters::Tally;
use super::{Clusters, Finding, MOST_WORDS, Ranked, Sieve, information, words};
use crate::Strings;
use crate::graph::{Coded, MISSING, inverse};

/// An inverted index. The order of its terms owes nothing to that of the file.
#[derive(Default)]
pub(super) struct Terms {
    texts: Strings,
    /// Where the nodes of each term begin, and then the end of the last.
    starts: Vec<usize>,
    /// They ascend within each term.
    nodes: Vec<u32>,
    /// The nodes without a value.
    missing: Vec<u32>,
}

impl Terms {
    pub(super) fn of_categories(Coded { codes, texts }: &Coded) -> Self {
        let mut order: Vec<u32> = (0..texts.len() as u32).collect();
        order.sort_unstable_by_key(|&code| texts.get(code));
        let term_of = inverse(&order);
        let nodes = || {
            (0..)
                .zip(codes)
                .filter(|it| *it.1 != MISSING)
                .map(|(node, &code)| (node, term_of[code as usize] as usize))
        };
        // Entry t + 1 serves as term t's cursor, and so finishes as its end.
        let mut starts = vec![0; order.len() + 2];
        nodes().for_each(|(_, term)| starts[term + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut sorted = vec![0; starts.pop().unwrap_or(0)];
        for (node, term) in nodes() {
            sorted[starts[term + 1]] = node;
            starts[term + 1] += 1;
        }
        Self {
            texts: order.iter().map(|&code| texts.get(code)).collect(),
            starts,
            nodes: sorted,
            missing: (0..).zip(codes).filter(|it| *it.1 == MISSING).map(|it| it.0).collect(),
        }
    }

    /// The words that at least two of so many `nodes` have in their `text`. They are told apart by their hashes,
    /// since most are rare and a table of them all would be far larger than the texts.
    pub(super) fn of_words<'t>(nodes: usize, text: impl Fn(u32) -> Option<&'t str>) -> Self {
        let (hash, mut buffer) = (|word: &str| FixedState::default().hash_one(word), String::new());
        let mut mentions = Vec::with_capacity(count_words(nodes, &text).0);
        let mut terms = Self { starts: vec![0], ..Self::default() };
        for node in 0..nodes as u32 {
            match text(node) {
                Some(text) => {
                    words::for_each(text, &mut buffer, |word| mentions.push((hash(word), node)))
                }
                None => terms.missing.push(node),
            }
        }
        mentions.par_sort_unstable();
        mentions.dedup();
        let shared = || mentions.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1);
        terms.nodes.reserve_exact(shared().map(<[_]>::len).sum());
        for same in shared() {
            let (wanted, first) = same[0];
            words::for_each(text(first).unwrap_or_default(), &mut buffer, |word| {
                if terms.texts.len() < terms.starts.len() && hash(word) == wanted {
                    terms.texts.push(word);
                }
            });
            terms.nodes.extend(same.iter().map(|&(_, node)| node));
            terms.starts.push(terms.nodes.len());
        }
        terms
    }

    /// The most memory that it takes to index those [words](Self::of_words). At most every second one is a term,
    /// and the lists of those double as they grow.
    pub(super) fn words_memory<'t>(nodes: usize, text: impl Fn(u32) -> Option<&'t str>) -> usize {
        let (words, bytes) = count_words(nodes, &text);
        let missing = (0..nodes as u32).filter(|&node| text(node).is_none()).count();
        (size_of::<(u64, u32)>() + size_of::<u32>() + 2 * size_of::<usize>()) * words
            + bytes
            + 8 * missing
    }

    pub(super) fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    pub(super) fn text(&self, term: u32) -> &str {
        self.texts.get(term)
    }

    /// The `most` telling categories of each cluster, as one of so many `columns`, and the agreement of all with the
    /// clusters.
    pub(super) fn examine_categories(
        &self,
        clusters: &Clusters,
        columns: usize,
        most: usize,
    ) -> (Ranked, Option<f64>) {
        let (sizes, count) = (clusters.sizes_without(&self.missing), self.texts.len());
        let (mut cells, mut totals) = (0.0, Vec::with_capacity(count));
        let mut sieve = Sieve::new([columns, clusters.k(), count], most);
        self.examine(0..count, (clusters, &sizes), &mut sieve, |counts| {
            cells += counts.iter().map(|&(_, count)| information::weighed(count)).sum::<f64>();
            totals.push(counts.iter().map(|&(_, count)| count).sum());
        });
        (sieve.finish(), Some(information::adjusted(cells, [sizes, totals])))
    }

    /// The most telling words of each cluster. There are many more mentions than nodes, so two threads count.
    pub(super) fn examine_words(&self, clusters: &Clusters, columns: usize) -> Ranked {
        let (sizes, count) = (clusters.sizes_without(&self.missing), self.texts.len());
        let half = |terms| {
            let mut sieve = Sieve::new([columns, clusters.k(), count], MOST_WORDS);
            self.examine(terms, (clusters, &sizes), &mut sieve, |_| ());
            sieve
        };
        let middle = self.starts.partition_point(|&start| start < self.nodes.len() / 2);
        let (mut sieve, later) = rayon::join(|| half(0..middle), || half(middle..count));
        sieve.include(later);
        sieve.finish()
    }

    /// Counts some `terms` in the clusters, which have so many nodes with a value as their `sizes` say. `note` is told
    /// the clusters that have each term, with their counts.
    fn examine(
        &self,
        terms: Range<usize>,
        (clusters, sizes): (&Clusters, &[u32]),
        sieve: &mut Sieve,
        mut note: impl FnMut(&[(u32, u32)]),
    ) {
        let (all, mut tally) = (f64::from(sizes.iter().sum::<u32>()), Tally::new(clusters));
        for term in terms {
            let counts = tally.count(&self.nodes[self.starts[term]..self.starts[term + 1]]);
            note(counts);
            let marked = f64::from(counts.iter().map(|&(_, count)| count).sum::<u32>());
            for &(cluster, count) in counts.iter().filter(|it| it.1 > 1) {
                let drawn = f64::from(sizes[cluster as usize]);
                let excess = f64::from(count) * all - marked * drawn;
                let spread = marked * (all - marked) * drawn * (all - drawn);
                // A surprise is below χ² + 2, which is far quicker to tell.
                if excess > 0.0 && all * excess * excess > (sieve.floor() - 2.0) * spread {
                    sieve.offer(Finding {
                        cluster,
                        column: 0,
                        term: term as u32,
                        count,
                        inside: f64::from(count) / drawn,
                        overall: marked / all,
                        score: (excess / spread.sqrt()).min(1.0),
                        surprise: Draw { all, marked, drawn }.surprise(count.into()),
                    });
                }
            }
        }
    }

    pub(super) fn heap_size(&self) -> usize {
        let nodes = self.nodes.capacity() + self.missing.capacity();
        self.texts.heap_size()
            + self.starts.capacity() * size_of::<usize>()
            + nodes * size_of::<u32>()
    }
}

/// The number of words in the `text` of so many `nodes`, and their bytes.
fn count_words<'t>(nodes: usize, text: &impl Fn(u32) -> Option<&'t str>) -> (usize, usize) {
    let (mut count, mut bytes, mut buffer) = (0, 0, String::new());
    for text in (0..nodes as u32).filter_map(text) {
        words::for_each(text, &mut buffer, |word| (count, bytes) = (count + 1, bytes + word.len()));
    }
    (count, bytes)
}
