//! The sink of the labels that someone has given to a graph's nodes, on one level or on several.

use super::Matcher;
use crate::graph::Interner;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{context::Context, number, vocabulary};
use crate::{Graph, Labels, Strings};

/// An answer has up to 64 values of k, and a size limit may add levels below those.
const MOST_LEVELS: usize = 80;

/// Takes entries with their labels, and matches them with the nodes of a graph.
pub(crate) struct LabelSink<'a> {
    pub(crate) cx: Context<'a>,
    pub(crate) matcher: Matcher<'a>,
    /// Whether all levels of the file are wanted, rather than one partition.
    pub(crate) wants_levels: bool,
    graph: &'a Graph,
    levels: Vec<Level>,
    /// The labels of all levels, and whatever else a reader had to keep as one.
    texts: Interner,
    entries: u64,
}

struct Level {
    /// The place in the sink's `texts` of each node's label.
    places: Vec<Option<u32>>,
    /// For each place, whether an entry without a node had it. Those past the end had none.
    lost: Vec<bool>,
}

impl<'a> LabelSink<'a> {
    pub(crate) fn new(mut cx: Context<'a>, graph: &'a Graph, wants_levels: bool) -> Result<Self> {
        cx.hold(Matcher::memory(graph.into()))?;
        let matcher = Matcher::new(graph.into(), cx.options.r#match);
        let (levels, texts) = Default::default();
        Ok(Self { cx, matcher, wants_levels, graph, levels, texts, entries: 0 })
    }

    /// What it takes to label the nodes of `graph` on one level, beside the texts.
    pub(crate) fn memory(graph: &Graph) -> usize {
        Matcher::memory(graph.into()) + size_of::<Option<u32>>() * graph.node_count()
    }

    /// Opens the next finer level, or the only one, and gives its number.
    pub(crate) fn add_level(&mut self) -> Result<usize> {
        if self.levels.len() == MOST_LEVELS {
            let message = format!("the file has more than {MOST_LEVELS} levels; leave some out");
            return Err(ReadError::unreadable("too_many_levels", message).in_whole_file());
        }
        self.cx.hold(size_of::<Option<u32>>() * self.graph.node_count())?;
        self.levels.push(Level { places: vec![None; self.graph.node_count()], lost: Vec::new() });
        Ok(self.levels.len() - 1)
    }

    /// Counts one entry of the file, and finds its node.
    pub(crate) fn entry(&mut self, id: &str, name: Option<&str>) -> Result<Option<u32>> {
        self.entries += 1;
        self.cx.limits.check_nodes(self.entries)?;
        Ok(self.matcher.node(id, name))
    }

    /// The place of the label that `text` spells. Missing values are none.
    pub(crate) fn intern(&mut self, text: &str) -> Result<Option<u32>> {
        // Not every format keeps padding, and a label must come back from each as it was.
        let text = text.trim();
        let is_sheet_error = text.starts_with('#') && text.ends_with(['!', '?']);
        if vocabulary::is_missing(text) || is_sheet_error {
            return Ok(None);
        }
        // A data frame turns a column of integers into floats if one is missing.
        let text =
            text.strip_suffix(".0").filter(|whole| number::is_integer(whole)).unwrap_or(text);
        let (before, place) = (self.texts.len(), self.texts.intern(text));
        if place as usize == before {
            self.cx.admit_label(text)?;
        }
        Ok(Some(place))
    }

    /// Gives the label at `place` to the `node` of an [entry](Self::entry). Without one, the label has lost it.
    pub(crate) fn assign(&mut self, level: usize, node: Option<u32>, place: u32) -> Result<()> {
        let Level { places, lost } = &mut self.levels[level];
        let Some(node) = node else {
            // The list grows by doubling.
            self.cx.hold(2 * (self.texts.len() - lost.len()))?;
            lost.resize(self.texts.len(), false);
            lost[place as usize] = true;
            return Ok(());
        };
        if *places[node as usize].get_or_insert(place) == place {
            return Ok(());
        }
        let id = Quoted(self.graph.ids().get(node));
        let message = format!("the node {id} has another label already; give each node one");
        Err(ReadError::unreadable("conflicting_labels", message))
    }

    /// The labels of each level, of which there is at least one. The first has the warnings.
    pub(crate) fn finish(mut self) -> Result<Vec<Labels>> {
        self.matcher.check()?;
        self.matcher.warn(&mut self.cx);
        let texts = self.texts.into_ids();
        self.cx.hold((size_of::<Option<u32>>() + 2) * texts.len())?;
        let mut all = Vec::new();
        for mut level in self.levels {
            level.lost.resize(texts.len(), false);
            for place in self.matcher.doubtful().filter_map(|node| level.places[node].take()) {
                level.lost[place as usize] = true;
            }
            if level.places.iter().all(Option::is_none) {
                return Err(match all.len() {
                    0 => self.matcher.no_labels(),
                    at => {
                        let text = format!("no node has a label on level {at}; leave it out");
                        ReadError::unreadable("no_labels", text)
                    }
                });
            }
            all.push(level.into_labels(&texts, &mut self.cx)?);
        }
        all.first_mut().ok_or_else(|| self.matcher.no_labels())?.warnings = self.cx.warnings;
        Ok(all)
    }
}

impl Level {
    /// Keeps those of `all` texts that an entry has on this level.
    fn into_labels(mut self, all: &Strings, cx: &mut Context) -> Result<Labels> {
        let mut kept: Vec<_> = self.lost.iter().map(|&is_lost| is_lost.then_some(0)).collect();
        self.places.iter().flatten().for_each(|&place| kept[place as usize] = Some(0));
        let (mut texts, mut lost) = (Strings::default(), Vec::new());
        for ((place, text), &is_lost) in kept.iter_mut().zip(all.iter()).zip(&self.lost) {
            let Some(place) = place else { continue };
            *place = texts.len() as u32;
            cx.admit_label(text)?;
            texts.push(text);
            lost.push(is_lost);
        }
        texts.shrink_to_fit();
        self.places.iter_mut().for_each(|place| *place = place.and_then(|at| kept[at as usize]));
        Ok(Labels::new(self.places, texts).with_lost(lost))
    }
}
