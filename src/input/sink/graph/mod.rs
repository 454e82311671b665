//! The sink of a graph, which every graph format fills with nodes and edges.
//!
//! The numbers on the edges are [`weights`] or [`distances`]. That is chosen once, by the
//! [`Quantity`] that the sink is made with, and no reader asks which it is. An edge of a list goes
//! straight into the [`Draft`] either way. Only the entries of a matrix and the last step differ,
//! and those are left to the quantity's [`Assembler`].

mod distances;
mod draft;
mod not_distances;
mod not_points;
mod quantity;
mod symmetry;
mod two_mode;
mod weights;

pub(crate) use self::distances::Distance;
use self::draft::{Draft, EDGE_BYTES};
pub(crate) use self::draft::{Names, warn_redeclared, warn_undeclared};
pub(crate) use self::not_points::Suspicion;
use self::quantity::Assembler;
pub(crate) use self::quantity::Quantity;
pub(crate) use self::symmetry::SymmetryCheck;
pub(crate) use self::two_mode::SIDES;
pub(crate) use self::weights::Weight;
use super::Cells;
use crate::advice::Message;
use crate::graph::{EdgeList, Interner};
use crate::input::Loaded;
use crate::input::context::{Context, NODE_BYTES};
use crate::input::error::{ReadError, Result, listed};

/// After so many edges, the list is checked for being mostly repeats.
const COMPACT_EVERY: u64 = 1 << 20;

/// Takes a graph's nodes and edges, and holds them to the limits.
pub(crate) struct GraphSink<'a> {
    pub(crate) cx: Context<'a>,
    pub(crate) quantity: &'static dyn Quantity,
    assembler: Box<dyn Assembler>,
    draft: Draft,
    /// What [`end`](Self::end) puts before a source and a target, if they are two kinds of node.
    sides: Option<[String; 2]>,
    /// The prefixes that the two kinds have already, in a graph to which the file is added.
    pub(crate) known_sides: Option<[String; 2]>,
    /// Where the second kind of node begins, if the two come one after the other, and what each is called.
    modes: Option<(u32, [&'static str; 2])>,
    pub(crate) cells: Cells,
    /// What there is to say for the rows being points, if they could well be.
    suspicion: Option<Suspicion>,
}

impl<'a> GraphSink<'a> {
    pub(crate) fn new(cx: Context<'a>, quantity: &'static dyn Quantity) -> Self {
        let (assembler, draft) = (quantity.assembler(), Draft::default());
        let (sides, known_sides, modes, cells, suspicion) = Default::default();
        Self { cx, quantity, assembler, draft, sides, known_sides, modes, cells, suspicion }
    }

    pub(crate) fn nodes(&self) -> &Interner {
        &self.draft.nodes
    }

    pub(crate) fn edges(&self) -> &EdgeList {
        &self.draft.edges
    }

    /// The number of the file's edges so far, the skipped and merged ones included.
    pub(crate) fn listed(&self) -> u64 {
        self.draft.listed
    }

    /// The number of the node `id`, which is added if it is new.
    pub(crate) fn node(&mut self, id: &str) -> Result<u32> {
        let before = self.draft.nodes.len();
        let node = self.draft.nodes.intern(id);
        if node as usize == before {
            self.cx.admit_node(id, before + 1)?;
        }
        Ok(node)
    }

    /// Adds a node from a file's list of nodes, which should name each exactly once.
    pub(crate) fn declare(&mut self, id: &str) -> Result<u32> {
        let node = self.node(id)?;
        let Draft { nodes, declared, redeclared, .. } = &mut self.draft;
        declared.resize(nodes.len(), false);
        *redeclared += u64::from(std::mem::replace(&mut declared[node as usize], true));
        Ok(node)
    }

    /// Adds `count` nodes whose ids are `prefix` and a number from `first` on, which is 0 or 1.
    pub(crate) fn add_numbered(
        &mut self,
        prefix: &'static str,
        first: u32,
        count: u64,
    ) -> Result<u32> {
        self.cx.limits.check_nodes(self.draft.numbered_count().saturating_add(count))?;
        self.cx.hold((count as usize).saturating_mul(NODE_BYTES))?;
        self.draft.numbered.push((prefix, first..first + count as u32));
        Ok(count as u32)
    }

    /// Exchanges all nodes for others, in which the old node `u` is `numbers[u]`.
    pub(crate) fn replace_nodes(
        &mut self,
        nodes: Interner,
        names: Names,
        numbers: &[u32],
    ) -> Result<()> {
        self.cx.limits.check_nodes(nodes.len() as u64)?;
        self.draft.edges.renumber(numbers);
        self.cx.report.first_edges.clear();
        (self.draft.nodes, self.draft.names) = (nodes, names);
        Ok(())
    }

    /// Gives a node its display label.
    pub(crate) fn name(&mut self, node: u32, label: &str) -> Result<()> {
        self.cx.admit_label(label)?;
        self.draft.names.set(node, label);
        Ok(())
    }

    /// Gives a node its `value` of the attribute called `name`.
    pub(crate) fn describe(&mut self, node: u32, name: &str, value: &str) -> Result<()> {
        self.cells.set(node, name, value, &mut self.cx)
    }

    /// The [`node`](Self::node) that `id` means as a source (`side` 0) or as a target (1).
    #[inline]
    pub(crate) fn end(&mut self, side: usize, id: &str) -> Result<u32> {
        match &self.sides {
            None => self.node(id),
            Some(prefixes) => self.node(&[&prefixes[side], id].concat()),
        }
    }

    /// Adds an edge and its nodes.
    pub(crate) fn link(&mut self, source: &str, target: &str, weight: f64) -> Result<()> {
        let (u, v) = (self.end(0, source)?, self.end(1, target)?);
        self.edge(u, v, weight)
    }

    /// Adds an edge, whose value is finite and not negative.
    #[inline]
    pub(crate) fn edge(&mut self, u: u32, v: u32, value: f64) -> Result<()> {
        self.count_edge()?;
        self.cx.hold(EDGE_BYTES)?;
        self.draft.edges.push(u, v, value);
        if self.draft.listed.is_multiple_of(COMPACT_EVERY) {
            self.assembler.compact(&mut self.draft, &mut self.cx);
        }
        Ok(())
    }

    /// Adds an entry of a square matrix, whose rows and columns are the same nodes.
    pub(crate) fn entry(&mut self, row: u32, column: u32, value: f64) -> Result<()> {
        let edge = self.assembler.entry([row, column], value, &mut self.draft, &mut self.cx)?;
        edge.map_or(Ok(()), |value| self.edge(row, column, value))
    }

    /// Says that each [`entry`](Self::entry) stands for its mirror image too, which will not come.
    pub(crate) fn expect_triangle(&mut self) {
        self.assembler.expect_triangle();
    }

    /// Counts an edge of the file against the limit, whether it is kept or not.
    #[inline]
    pub(crate) fn count_edge(&mut self) -> Result<()> {
        self.draft.count_edge(&self.cx.limits)
    }

    pub(crate) fn set_weight(&mut self, edge: usize, weight: f64) {
        self.draft.edges.set_weight(edge, weight);
    }

    /// Makes each edge so far weigh 1, unless some have been merged or each needs a value.
    pub(crate) fn forget_weights(&mut self) -> Result<()> {
        if self.draft.merged > 0 || (self.draft.listed > 0 && !self.quantity.is_optional()) {
            let text = "from here on another attribute looks like the weight; choose one with ";
            return Err(ReadError::ambiguous(Message::new(text).ask("weight", "NAME")));
        }
        self.draft.edges.forget_weights();
        Ok(())
    }

    /// Passes on the outcome of reading the edge on `line`, unless it failed and may be skipped.
    #[inline]
    pub(crate) fn tolerate(&mut self, outcome: Result<()>, line: u64) -> Result<()> {
        let Err(error) = outcome else { return Ok(()) };
        self.cx.skip(self.quantity.reword(error), line)?;
        self.count_edge()
    }

    /// Warns of numeric columns or attributes that were not used, unless the caller chose. Those whose
    /// values do not rule them out are the `candidates`, the likeliest first.
    pub(crate) fn warn_unused(&mut self, names: &[String], candidates: &[String]) {
        if self.cx.options.weight.is_none() && !names.is_empty() {
            let unused = Message::new(format!("the numbers in {} were not used", listed(names)));
            self.cx.warn("unused_column", unused.then(self.quantity.suggest(candidates)));
        }
    }

    pub(crate) fn finish(mut self) -> Result<Loaded> {
        self.cx.check_options_applied()?;
        self.check_not_points()?;
        self.assembler.check(&self.draft, &self.cx)?;
        if self.draft.node_count() == 0 {
            return Err(self.with_points_in_mind(self.cx.lacks("edge")));
        }
        self.describe_sides()?;
        let Self { mut cx, assembler, mut draft, cells, .. } = self;
        (cx.report.ignored_weights, cx.report.duplicates) =
            (cx.options.ignores_weights(), cx.options.duplicates);
        let graph = assembler.finish(&mut draft, &mut cx)?;
        if graph.adjacency().targets().is_empty() && graph.node_count() > 1 {
            let text = "no edge joins two nodes, so there is nothing to cluster by; check how the \
                        file was exported";
            cx.warn("no_edges", text);
        }
        let Draft { plain_sums, former, .. } = draft;
        let attributes = cells.finish(graph.node_count(), &mut cx)?;
        Ok(Loaded {
            graph,
            attributes,
            report: cx.report,
            warnings: cx.warnings,
            plain_sums,
            former,
        })
    }
}
