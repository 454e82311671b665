//! Attributes from a table of their own, and how they are laid over those that the nodes have.

use super::context::Context;
use super::dispatch::{self, NodeTable};
use super::error::{ErrorKind, Quoted, ReadError, Result, listed};
use super::formats::table;
use super::memory::Account;
use super::sink::{AttributeSink, LoadedAttributes, LoadedPoints, Nodes, fitting_columns};
use super::source::ByteSource;
use super::{Loaded, Match, ReadOptions, Report};
use crate::advice::Message;
use crate::graph::{Attribute, AttributeType, Value};
use crate::{Attributes, Warning};

/// Reads any table with one row for each of some `nodes`.
pub(super) fn read(source: ByteSource, nodes: Nodes, cx: Context) -> Result<LoadedAttributes> {
    let mut sink = AttributeSink::new(cx, nodes)?;
    dispatch::read(source, &mut sink)?;
    let table = sink.finish()?;
    if table.attributes.is_empty() {
        let text = "the rows that match a node have no value; check how the table was exported";
        return Err(ReadError::unreadable("no_attributes", text));
    }
    Ok(table)
}

/// The options for a table of nodes beside a file that is read with the `given` ones.
pub(super) fn beside(given: &ReadOptions) -> ReadOptions {
    let ReadOptions { limits, memory, types, .. } = given.clone();
    ReadOptions { limits, memory, types, ..Default::default() }
}

/// Of such a `table`, the caller can say nothing but its types.
pub(super) fn without_remedies(mut table: LoadedAttributes) -> LoadedAttributes {
    for warning in
        table.warnings.iter_mut().filter(|it| it.remedies.iter().any(|it| it.parameter != "types"))
    {
        *warning = Warning::new(&warning.code, warning.message.clone());
    }
    table
}

/// A graph or points that are whole, and may get more attributes.
pub(super) struct Described<'p> {
    pub(super) nodes: Nodes<'p>,
    pub(super) attributes: &'p mut Attributes,
    report: &'p mut Report,
    warnings: &'p mut Vec<Warning>,
}

impl<'p> Described<'p> {
    pub(super) fn of_graph(
        Loaded { graph, attributes, report, warnings, .. }: &'p mut Loaded,
    ) -> Self {
        Self { nodes: (&*graph).into(), attributes, report, warnings }
    }

    pub(super) fn of_points(loaded: &'p mut LoadedPoints) -> Self {
        let LoadedPoints { points, attributes, report, warnings, .. } = loaded;
        Self { nodes: Nodes { ids: points.ids(), names: None }, attributes, report, warnings }
    }

    /// Adds those of a table that lay beside its file. If that does not fit the nodes, a warning says why.
    pub(super) fn add_held(
        mut self,
        held: NodeTable,
        given: &ReadOptions,
        memory: &Account,
    ) -> Result<()> {
        if !given.keeps_attributes() {
            return Ok(());
        }
        // The column that has declared the nodes has their ids, whatever the names say.
        let (id, r#match) = held.id.map(|at| ((at + 1).to_string(), Match::Id)).unzip();
        let options = ReadOptions { id, r#match, ..beside(given) };
        let _claim = memory.claim(held.rows.heap_size())?;
        let mut sink = AttributeSink::new(Context::on(memory.clone(), &options)?, self.nodes)?;
        let read = table::attributes::read(&mut held.rows.replay(), &mut sink);
        match read.and_then(|()| sink.finish()) {
            Ok(table) => {
                return self
                    .add(without_remedies(table), &mut Context::on(memory.clone(), &options)?);
            }
            Err(error) if error.kind() == ErrorKind::OutOfMemory => return Err(error),
            // It has nothing but the ids.
            Err(error) if held.id.is_some() && error.code() == "no_attributes" => {}
            Err(error) => {
                let text = format!("no attributes were read from {}: ", Quoted(&held.name));
                let message = Message::new(text).then(error.message().without_remedies());
                self.warnings.push(Warning::new("unread_attributes", message));
            }
        }
        Ok(())
    }

    /// Adds those of a `table`, whose values replace any that a node had in a column of that name.
    pub(super) fn add(&mut self, table: LoadedAttributes, cx: &mut Context) -> Result<()> {
        // The graph has taken its names from there. A `label` that repeats holds classes too.
        let is_names = |column: &Attribute| {
            let is_same =
                |(value, name): (Option<Value>, &str)| value.is_none_or(|it| it.text() == name);
            self.nodes.names.is_some_and(|names| column.iter().zip(names.iter()).all(is_same))
        };
        let mut columns = table.attributes.into_columns();
        columns.retain(|column| column.r#type() == AttributeType::Category || !is_names(column));
        let added = Attributes::new(columns);
        cx.hold(self.attributes.heap_size() + added.heap_size())?;
        *self.attributes = match self.attributes.is_empty() {
            true => added,
            false => overlay(
                &[Layer::whole(self.attributes), Layer::whole(&added)],
                self.nodes.ids.len(),
                cx,
            )?,
        };
        self.report.unmatched_rows = Some(table.unmatched);
        let warnings = table.warnings.into_iter().chain(cx.warnings.drain(..));
        self.warnings.extend(warnings.map(|it| it.preceded_by("in the table of nodes, ")));
        Ok(())
    }
}

/// The attributes of some of a graph's nodes.
pub(super) struct Layer<'l> {
    attributes: &'l Attributes,
    /// The row of each node, unless that is its own number.
    rows: Option<Vec<Option<u32>>>,
}

impl<'l> Layer<'l> {
    fn whole(attributes: &'l Attributes) -> Self {
        Self { attributes, rows: None }
    }

    /// Each row has become the node of that place in `numbers`, or none. There are so many `nodes` now.
    pub(super) fn renumbered(
        attributes: &'l Attributes,
        numbers: &[Option<u32>],
        nodes: usize,
    ) -> Self {
        let mut rows = vec![None; if attributes.is_empty() { 0 } else { nodes }];
        for (row, node) in (0..).zip(numbers).filter(|_| !attributes.is_empty()) {
            node.iter().for_each(|&node| rows[node as usize] = Some(row));
        }
        Self { attributes, rows: Some(rows) }
    }

    fn row(&self, node: u32) -> Option<u32> {
        self.rows.as_ref().map_or(Some(node), |rows| rows[node as usize])
    }
}

/// The attributes of so many `nodes`, each with its value from the last of the `layers` that has one. A column keeps
/// the type that it has in the first, unless words have joined its numbers.
pub(super) fn overlay(layers: &[Layer], nodes: usize, cx: &mut Context) -> Result<Attributes> {
    let (mut columns, most) = (Vec::<Attribute>::new(), fitting_columns(nodes));
    for first in layers.iter().flat_map(|layer| layer.attributes.columns()) {
        if columns.iter().any(|column| column.name == first.name) {
            continue;
        }
        if columns.len() == most {
            cx.warn_of_surplus_attributes(&first.name, most);
            break;
        }
        let sources: Vec<_> =
            layers.iter().filter_map(|it| Some((it, it.attributes.column(&first.name)?))).collect();
        let value =
            |node| sources.iter().rev().find_map(|(layer, column)| column.get(layer.row(node)?));
        let values = (0..nodes as u32).map(value);
        let r#type = match cx.options.type_of(&first.name).unwrap_or(first.r#type()) {
            AttributeType::Number if values.clone().flatten().any(|it| it.number().is_none()) => {
                AttributeType::Text
            }
            usual => usual,
        };
        let bytes: usize = sources.iter().map(|(_, column)| column.heap_size()).sum();
        let _claim = cx.memory.claim(Attribute::NODE_PEAK * nodes + 2 * bytes)?;
        let column = Attribute::of(first.name.clone(), r#type, values);
        cx.hold(column.heap_size())?;
        columns.push(column);
    }
    Ok(Attributes::new(columns))
}

/// A type for an attribute that there is not must not be passed over in silence.
pub(crate) fn check_types(attributes: &Attributes, options: &ReadOptions) -> Result<()> {
    let Some((name, _)) = options.types.iter().find(|(name, _)| attributes.column(name).is_none())
    else {
        return Ok(());
    };
    let known = if attributes.is_empty() { "none".to_owned() } else { listed(attributes.names()) };
    let text = format!("there is no attribute {}: the nodes have {known}; correct ", Quoted(name));
    Err(ReadError::not_in_file(Message::new(text).blame("types")))
}
