//! Finding the weight among an edge's named attributes, in any format that has them.

use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::sink::{GraphSink, Quantity};
use crate::input::{ReadOptions, number, vocabulary};

/// How many different names are remembered. Further ones are still looked at, only more slowly.
const REMEMBERED: usize = 64;

/// Takes each edge's attributes, and follows the best name for a weight that the file has shown.
pub(super) struct Weigher<'a> {
    options: &'a ReadOptions,
    quantity: &'static dyn Quantity,
    /// Whether the format's specification gives the weight its name.
    has_one_name: bool,
    /// What this format calls the weight, if that is none of the usual names.
    own_name: Option<&'static str>,
    /// An unusual name that outranks all others, such as the one that the original of some changes had.
    preferred: Option<String>,
    /// The keys of an edge's ends, whose own weights are not the edge's.
    ends: Vec<String>,
    /// The format says that an edge without a weight weighs 1.
    has_default: bool,
    keys: Vec<SeenAttribute>,
    /// The rank and name in use.
    chosen: Option<(usize, String)>,
    /// A better name has turned up, so the earlier edges had no weight after all.
    changed: bool,
    /// The present edge's value under the chosen name.
    value: String,
    has_value: bool,
    edges: u64,
    weighted_edges: u64,
}

struct SeenAttribute {
    name: String,
    rank: Option<usize>,
    numeric: bool,
}

impl<'a> Weigher<'a> {
    pub(super) fn new(sink: &GraphSink<'a>) -> Self {
        let original = sink.cx.original.and_then(|original| original.weight.as_deref());
        Self {
            options: sink.cx.options,
            quantity: sink.quantity,
            has_one_name: false,
            own_name: None,
            preferred: original
                .filter(|name| sink.quantity.rank(name) != Some(0))
                .map(str::to_owned),
            ends: Vec::new(),
            has_default: false,
            keys: Vec::new(),
            chosen: None,
            changed: false,
            value: String::new(),
            has_value: false,
            edges: 0,
            weighted_edges: 0,
        }
    }

    /// Takes only `weight` for the weight, in a format whose specification calls it so.
    pub(super) fn with_one_name(self) -> Self {
        Self { has_one_name: true, ..self }
    }

    /// Takes only `name` for the weight, in a format that has a word of its own for it.
    pub(super) fn with_weight_called(self, name: &'static str) -> Self {
        Self { own_name: Some(name), ..self }
    }

    /// Accepts edges without a weight in silence, in a format whose writers leave out a 1.
    pub(super) fn with_default_weight(self) -> Self {
        Self { has_default: true, ..self }
    }

    /// Takes `name` for the weight, if it is none that would be taken anyway.
    pub(super) fn prefer(&mut self, name: &str) {
        if self.rank(name).is_none() {
            self.preferred.get_or_insert_with(|| name.to_owned());
        }
    }

    /// Passes over names such as `author_weight`, if `author` is one of an edge's `ends`.
    pub(super) fn ignore_weights_of(&mut self, ends: &[String]) {
        self.ends = ends.to_vec();
    }

    /// Whether the present edge has a weight other than null or 0.
    pub(super) fn has_weight(&self) -> bool {
        self.has_value && self.value != "null" && self.value.parse() != Ok(0.0)
    }

    /// The attribute that the caller chose.
    pub(super) fn asked_for(&self) -> Option<&'a str> {
        self.options.weight_name()
    }

    /// How surely `name` is that of the weight: lower is surer.
    pub(super) fn rank(&self, name: &str) -> Option<usize> {
        let usual = || match self.has_one_name {
            true => self.quantity.specified_rank(name),
            false => self.quantity.rank(name),
        };
        match self.asked_for().or(self.own_name) {
            _ if self.options.ignores_weights() => None,
            Some(wanted) => vocabulary::same_name(wanted, name).then_some(0),
            None if self.preferred.as_ref().is_some_and(|it| vocabulary::same_name(it, name)) => {
                Some(0)
            }
            None if self.ends.iter().any(|end| vocabulary::weighs(name, end)) => None,
            None => usual().map(|rank| rank + self.surest_usual_rank()),
        }
    }

    fn surest_usual_rank(&self) -> usize {
        usize::from(self.preferred.is_some())
    }

    /// Notes an attribute of the present edge, and says whether it is the weight so far.
    pub(super) fn offer(&mut self, name: &str, value: &str) -> bool {
        let Some(rank) = self.remember(name, value) else { return false };
        let is_sure = rank <= self.surest_usual_rank();
        match &self.chosen {
            Some((best, chosen)) if rank == *best && (is_sure || chosen == name) => {}
            Some((best, _)) if rank >= *best => return false,
            // A `value` or `count` may just as well be text.
            _ if !is_sure && number::printed(value.trim()).is_none() => {
                return false;
            }
            _ => {
                self.changed |= self.chosen.is_some();
                self.chosen = Some((rank, name.to_owned()));
            }
        }
        value.clone_into(&mut self.value);
        self.has_value = true;
        true
    }

    /// Notes an attribute that is not the weight whatever its name, so as to report it as unused.
    pub(super) fn mention(&mut self, name: &str, value: &str) {
        self.remember(name, value);
    }

    fn remember(&mut self, name: &str, value: &str) -> Option<usize> {
        if let Some(key) = self.keys.iter_mut().find(|key| key.name == name) {
            key.numeric = key.numeric || number::is_number(value);
            return key.rank;
        }
        let rank = self.rank(name);
        if self.keys.len() < REMEMBERED {
            let numeric = number::is_number(value);
            self.keys.push(SeenAttribute { name: name.to_owned(), rank, numeric });
        }
        rank
    }

    /// Forgets the present edge.
    pub(super) fn discard(&mut self) {
        self.has_value = false;
    }

    /// Ends the present edge, and returns its weight.
    pub(super) fn take(&mut self, sink: &mut GraphSink) -> Result<f64> {
        if std::mem::take(&mut self.changed) {
            sink.forget_weights()?;
            self.weighted_edges = 0;
        }
        self.edges += 1;
        if !std::mem::take(&mut self.has_value) {
            let names_weight = |(_, name): &(_, String)| vocabulary::weight_rank(name).is_some();
            let is_one = self.has_default && self.chosen.as_ref().is_none_or(names_weight);
            return if is_one { Ok(1.0) } else { self.quantity.unstated() };
        }
        self.weighted_edges += 1;
        number::weight(&self.value, sink.cx.options.decimal)
    }

    /// Ends the present edge, which began on `line`, and adds it.
    pub(super) fn add(
        &mut self,
        ends: [Option<&str>; 2],
        line: u64,
        sink: &mut GraphSink,
    ) -> Result<()> {
        let added = match ends {
            [Some(source), Some(target)] => {
                self.take(sink).and_then(|weight| sink.link(source, target, weight))
            }
            [None, _] => Err(ReadError::bad_row("the edge has no source")),
            [_, None] => Err(ReadError::bad_row("the edge has no target")),
        };
        self.discard();
        sink.tolerate(added, line)
    }

    /// Reports the name that was used, and the numbers that were not.
    pub(super) fn finish(self, sink: &mut GraphSink) -> Result<()> {
        let (asked_for, chosen) = (self.asked_for(), self.chosen.map(|(_, name)| name));
        if let (Some(wanted), None) = (asked_for, &chosen) {
            let names = self.keys.iter().map(|key| &key.name);
            let others = if self.keys.is_empty() { "none".to_owned() } else { listed(names) };
            let text = format!(
                "no edge has the attribute {}; they have {others}. Change or leave out ",
                Quoted(wanted)
            );
            return Err(ReadError::not_in_file(Message::new(text).blame("weight")));
        }
        let missing = self.edges - self.weighted_edges;
        if chosen.is_some() && missing > 0 && !self.has_default {
            let message =
                format!("{missing} of {} edges have no weight and were given 1", self.edges);
            sink.cx.warn("missing_weights", message);
        }
        let is_used = |key: &SeenAttribute| {
            chosen.as_ref().is_some_and(|name| vocabulary::same_name(name, &key.name))
        };
        let numeric = self.keys.iter().filter(|key| key.numeric);
        let unused = numeric.filter(|key| !is_used(key) && !vocabulary::is_index(&key.name));
        sink.cx.report.weight.clone_from(&chosen);
        let unused: Vec<String> = unused.map(|key| key.name.clone()).collect();
        sink.warn_unused(&unused, &unused);
        Ok(())
    }
}
