//! Where every format puts its nodes and edges. Limits, memory and bad edges are minded here.

mod budget;
mod coordinates;
mod distances;
mod finish;
mod first_edges;
mod kinds;
mod memory;
mod mirror;
mod names;

use std::ops::Range;

use self::budget::Budget;
use self::distances::Square;
pub(super) use self::memory::{Claim, Memory};
pub(super) use self::mirror::Mirror;
pub(super) use self::names::Names;
use super::error::{Quoted, ReadError, Result, listed};
use super::{BadEdges, FileKind, Format, ReadOptions, Report, vocabulary};
use crate::advice::Message;
use crate::graph::{EdgeList, Interner};
use crate::{Duplicates, Warning};

/// The peak that an edge causes, which comes while its rows are laid out.
const EDGE_BYTES: usize = 44;
/// The peak that a node causes, apart from the text of its id.
const NODE_BYTES: usize = 60;
/// After so many edges, the list is checked for being mostly repeats.
const COMPACT_EVERY: u64 = 1 << 20;

/// The prefixes that keep apart the rows and the columns of a two-mode graph.
pub(super) const SIDES: [&str; 2] = ["r", "c"];

/// A graph in the making, with all that is to be said about it.
pub(super) struct Sink<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) report: Report,
    warnings: Vec<Warning>,
    budget: Budget,
    nodes: Interner,
    /// Instead of `nodes`, runs of numbers with a prefix, not written out until all is read.
    numbered: Vec<(&'static str, Range<u32>)>,
    /// What [`link`](Self::link) puts before a source and a target, if they are two kinds of node.
    sides: Option<[String; 2]>,
    declared: Vec<bool>,
    redeclared: u64,
    names: Names,
    edges: EdgeList,
    /// The edges of the file so far, the skipped and merged ones included.
    listed: u64,
    merged: usize,
    /// Present once the entries of a matrix arrive.
    mirror: Option<Mirror>,
    /// Instead, if they are distances.
    square: Option<Box<Square>>,
    /// Present if the rows could well be points.
    suspected_dimensions: Option<usize>,
    skipped: u64,
    first_skipped: Option<ReadError>,
}

impl<'a> Sink<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Result<Self> {
        Ok(Self {
            options,
            report: Report::new(Format::EdgeList),
            warnings: Vec::new(),
            budget: Budget::new(options.memory.as_ref())?,
            nodes: Interner::default(),
            numbered: Vec::new(),
            sides: None,
            declared: Vec::new(),
            redeclared: 0,
            names: Names::default(),
            edges: EdgeList::default(),
            listed: 0,
            merged: 0,
            mirror: None,
            square: None,
            suspected_dimensions: None,
            skipped: 0,
            first_skipped: None,
        })
    }

    pub(super) fn nodes(&self) -> &Interner {
        &self.nodes
    }

    pub(super) fn edges(&self) -> &EdgeList {
        &self.edges
    }

    pub(super) fn listed(&self) -> u64 {
        self.listed
    }

    /// Accounts for memory that a reader is about to take for itself.
    pub(super) fn hold(&mut self, bytes: usize) -> Result<()> {
        self.budget.charge(bytes)
    }

    /// For memory that is taken out of the sink's sight, or given back before the end.
    pub(super) fn memory(&self) -> &Memory {
        &self.budget.memory
    }

    /// Accounts for the `count`th node of a reader's own list.
    pub(super) fn admit_node(&mut self, id: &str, count: usize) -> Result<()> {
        self.options.limits.check_field(id.len())?;
        self.options.limits.check_nodes(count as u64)?;
        self.budget.charge(NODE_BYTES + 2 * id.len())
    }

    /// The number of the node `id`, which is added if it is new.
    pub(super) fn node(&mut self, id: &str) -> Result<u32> {
        let before = self.nodes.len();
        let node = self.nodes.intern(id);
        if node as usize == before {
            self.admit_node(id, before + 1)?;
        }
        Ok(node)
    }

    /// [`node`](Self::node), for a file's list of nodes, which should name each exactly once.
    pub(super) fn declare(&mut self, id: &str) -> Result<u32> {
        let node = self.node(id)?;
        self.declared.resize(self.nodes.len(), false);
        self.redeclared += u64::from(std::mem::replace(&mut self.declared[node as usize], true));
        Ok(node)
    }

    /// Adds the nodes `1` to `count`, each after `prefix`, for a format that has no other ids.
    pub(super) fn number_nodes(&mut self, prefix: &'static str, count: u64) -> Result<u32> {
        self.number_nodes_from(1, prefix, count)
    }

    /// [`number_nodes`](Self::number_nodes), counting from `first`, which is 0 or 1.
    pub(super) fn number_nodes_from(
        &mut self,
        first: u32,
        prefix: &'static str,
        count: u64,
    ) -> Result<u32> {
        self.options.limits.check_nodes(self.numbered_count().saturating_add(count))?;
        self.budget.charge((count as usize).saturating_mul(NODE_BYTES))?;
        self.numbered.push((prefix, first..first + count as u32));
        Ok(count as u32)
    }

    /// Exchanges all nodes for others, in which the old node `u` is `numbers[u]`.
    pub(super) fn replace_nodes(
        &mut self,
        nodes: Interner,
        names: Names,
        numbers: &[u32],
    ) -> Result<()> {
        self.options.limits.check_nodes(nodes.len() as u64)?;
        self.edges.renumber(numbers);
        self.report.first_edges.clear();
        (self.nodes, self.names) = (nodes, names);
        Ok(())
    }

    /// Gives a node its display label.
    pub(super) fn name(&mut self, node: u32, label: &str) -> Result<()> {
        self.admit_label(label)?;
        self.names.set(node, label);
        Ok(())
    }

    pub(super) fn admit_label(&mut self, label: &str) -> Result<()> {
        self.options.limits.check_field(label.len())?;
        self.budget.charge(24 + 3 * label.len())
    }

    /// Adds an edge, whose weight is finite and not negative.
    #[inline]
    pub(super) fn edge(&mut self, u: u32, v: u32, weight: f64) -> Result<()> {
        self.count_edge()?;
        self.budget.charge(EDGE_BYTES)?;
        self.edges.push(u, v, weight);
        if self.listed.is_multiple_of(COMPACT_EVERY) {
            self.compact();
        }
        Ok(())
    }

    /// Counts an edge of the file against the limit, whether it is kept or not.
    #[inline]
    pub(super) fn count_edge(&mut self) -> Result<()> {
        self.listed += 1;
        self.options.limits.check_edges(self.listed)
    }

    /// A log of events, or a bomb, repeats few pairs very often. It need not be held whole.
    #[cold]
    fn compact(&mut self) {
        let (n, before) = (self.nodes.len() as u64 + self.numbered_count(), self.edges.len());
        if before as u64 / 4 > n * n && !self.options.has_distances() {
            self.note_first_edges();
            self.merged += self.edges.merge_repeats(self.options.duplicates);
            self.budget.release((before - self.edges.len()) * EDGE_BYTES);
        }
    }

    fn numbered_count(&self) -> u64 {
        self.numbered.iter().map(|(_, numbers)| numbers.len() as u64).sum()
    }

    /// Adds an edge and its nodes.
    pub(super) fn link(&mut self, source: &str, target: &str, weight: f64) -> Result<()> {
        let (u, v) = (self.end(0, source)?, self.end(1, target)?);
        self.edge(u, v, weight)
    }

    /// The [`node`](Self::node) that `id` means as a source (`side` 0) or as a target (1).
    #[inline]
    pub(super) fn end(&mut self, side: usize, id: &str) -> Result<u32> {
        match &self.sides {
            None => self.node(id),
            Some(prefixes) => self.node(&[&prefixes[side], id].concat()),
        }
    }

    /// Adds an entry of a square matrix A, which is read as (A + Aᵀ)/2.
    pub(super) fn entry(&mut self, row: u32, column: u32, value: f64) -> Result<()> {
        if self.options.has_distances() {
            return self.distance_entry([row, column], value);
        }
        if value == 0.0 {
            return Ok(());
        }
        self.mirror.get_or_insert_default().add(row, column, value);
        let halved = row != column && self.options.duplicates == Duplicates::Sum;
        self.edge(row, column, if halved { value / 2.0 } else { value })
    }

    pub(super) fn set_weight(&mut self, edge: usize, weight: f64) {
        self.edges.set_weight(edge, weight);
    }

    /// Makes each edge so far weigh 1, which is too late once any have been merged, and no distance.
    pub(super) fn forget_weights(&mut self) -> Result<()> {
        if self.merged > 0 || (self.options.has_distances() && self.listed > 0) {
            let text = "from here on another attribute looks like the weight; choose one with ";
            return Err(ReadError::ambiguous(Message::new(text).ask("weight", "NAME")));
        }
        self.edges.forget_weights();
        Ok(())
    }

    /// Passes on the outcome of reading the edge on `line`, unless it failed and may be skipped.
    #[inline]
    pub(super) fn tolerate(&mut self, outcome: Result<()>, line: u64) -> Result<()> {
        let Err(error) = outcome else { return Ok(()) };
        let error = if self.options.has_distances() { error.of_distances() } else { error };
        if self.options.bad_edges == BadEdges::Reject || !error.is_skippable() {
            return Err(error.at(line));
        }
        self.skipped += 1;
        self.first_skipped.get_or_insert(error.at(line));
        self.count_edge()
    }

    pub(super) fn warn(&mut self, code: &str, message: impl Into<Message>) {
        self.warnings.push(Warning::new(code, message));
    }

    /// For a read that gives no graph.
    pub(super) fn into_findings(self) -> (Report, Vec<Warning>) {
        (self.report, self.warnings)
    }

    /// Warns of numeric columns or attributes that were not used, unless the caller chose.
    pub(super) fn warn_unused(&mut self, names: &[String]) {
        if self.options.weight.is_some() || names.is_empty() {
            return;
        }
        let has_distances = self.options.has_distances();
        let would_mislead =
            |name: &&String| !has_distances && vocabulary::distance_rank(name).is_some();
        let mut message = Message::new(format!("the numbers in {} were not used", listed(names)));
        if let Some(distance) = names.iter().find(would_mislead) {
            let text = format!("; join the nodes whose {} is small with ", Quoted(distance));
            message = message.then(text).offer("kind", FileKind::Distances);
        }
        if let Some(other) = names.iter().find(|name| !would_mislead(name)) {
            let wanted = if has_distances { "distances" } else { "weights" };
            message = message.then(format!("; take the {wanted} from there with "));
            let is_legible = other.len() < 40 && !other.contains(char::is_control);
            message = if is_legible {
                message.offer("weight", other)
            } else {
                message.ask("weight", "NAME")
            };
        }
        self.warn("unused_column", message);
    }
}
