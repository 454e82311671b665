//! Labels that someone has given to a graph's nodes.

use super::{Interner, Strings};
use crate::Warning;

/// A text label for some or all nodes of a graph, from which a partition can start.
///
/// Collect one from each node's label in turn, or read it from a file with `input::read_labels`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Labels {
    /// The place of each node's label in `texts`. Nodes past the end have no label either.
    places: Vec<Option<u32>>,
    texts: Strings,
    /// For each of `texts`, whether it was also given to a node that the graph lacks. It may end early.
    lost: Vec<bool>,
    /// What reading the labels had to assume or leave out.
    pub(crate) warnings: Vec<Warning>,
}

impl Labels {
    pub(crate) fn new(places: Vec<Option<u32>>, texts: Strings) -> Self {
        Self { places, texts, lost: Vec::new(), warnings: Vec::new() }
    }

    /// Marks, for each of the [`texts`](Self::texts), whether a node that the graph lacks had it.
    pub(crate) fn with_lost(self, lost: Vec<bool>) -> Self {
        Self { lost, ..self }
    }

    /// Takes the `labels` that were given to nodes which the graph no longer has, so that an
    /// [update](crate::Hierarchy::partition_from) reports their clusters as changed or gone.
    /// [Reading labels](crate::input::read_labels) does that by itself.
    pub fn note_lost<S: AsRef<str>>(&mut self, labels: impl IntoIterator<Item = S>) {
        let mut texts = Interner::default();
        self.texts.iter().for_each(|text| _ = texts.intern(text));
        for label in labels {
            let place = texts.intern(label.as_ref()) as usize;
            self.lost.resize(self.lost.len().max(place + 1), false);
            self.lost[place] = true;
        }
        self.texts = texts.into_ids();
    }

    pub(crate) fn has_lost(&self, place: u32) -> bool {
        self.lost.get(place as usize) == Some(&true)
    }

    /// The label of `node`, if it has one.
    pub fn get(&self, node: u32) -> Option<&str> {
        self.place(node).map(|place| self.texts.get(place))
    }

    pub(crate) fn place(&self, node: u32) -> Option<u32> {
        *self.places.get(node as usize)?
    }

    /// The distinct labels.
    pub(crate) fn texts(&self) -> &Strings {
        &self.texts
    }

    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&self.places[..]) + self.texts.heap_size() + self.lost.len()
    }
}

impl<S: AsRef<str>> FromIterator<Option<S>> for Labels {
    fn from_iter<I: IntoIterator<Item = Option<S>>>(labels: I) -> Self {
        let mut texts = Interner::default();
        let places = labels.into_iter().map(|label| Some(texts.intern(label?.as_ref()))).collect();
        Self::new(places, texts.into_ids())
    }
}
