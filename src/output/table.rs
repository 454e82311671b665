//! Partitions as columns, which CSV, Parquet and GraphML each write in their own way.

use crate::cluster::Partition;
use crate::graph::{AttributeType, Value};
use crate::input::Assignments;
use crate::{Attributes, Graph, Strings};

/// A column of a table whose rows are `R`.
pub(super) struct Column<'a, R> {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) cell: Box<CellOf<'a, R>>,
}

type CellOf<'a, R> = dyn Fn(&R) -> Option<Cell<'a>> + 'a;

/// What a column holds, for the formats that have types.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// An id or a name, which every row has.
    Node,
    /// A [`Cell::Number`].
    Number,
    /// Labels that are all [integers](integer).
    Integer,
    Text,
    /// A [`Cell::Float`].
    Float,
}

pub(super) enum Cell<'a> {
    Number(u32),
    Text(&'a str),
    Float(f64),
}

impl<'a> Cell<'a> {
    pub(super) fn number(self) -> Option<u32> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub(super) fn float(self) -> Option<f64> {
        if let Self::Float(float) = self { Some(float) } else { None }
    }

    pub(super) fn text(self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl<'a, R> Column<'a, R> {
    pub(super) fn new(name: &str, kind: Kind, cell: impl Fn(&R) -> Option<Cell<'a>> + 'a) -> Self {
        Self { name: name.to_owned(), kind, cell: Box::new(cell) }
    }
}

impl Kind {
    fn of_labels<'a>(mut labels: impl Iterator<Item = &'a str>) -> Self {
        if labels.all(|label| integer(label).is_some()) { Self::Integer } else { Self::Text }
    }
}

/// The value of `label`, if writing that gives the label again.
pub(super) fn integer(label: &str) -> Option<i64> {
    label.parse().ok().filter(|&value: &i64| itoa::Buffer::new().format(value) == label)
}

/// The columns `node` and `name`, of the `node` that a row is about.
fn identities<'a, R: 'a>(
    ids: &'a Strings,
    names: Option<&'a Strings>,
    node: fn(&R) -> u32,
) -> impl Iterator<Item = Column<'a, R>> {
    let texts = [("node", ids)].into_iter().chain(names.map(|names| ("name", names)));
    texts.map(move |(name, texts)| {
        Column::new(name, Kind::Node, move |row| Some(Cell::Text(texts.get(node(row)))))
    })
}

fn given_labels(partition: &Partition) -> impl Iterator<Item = &str> {
    (0..partition.k() as u32).filter_map(|cluster| partition.given_label(cluster))
}

fn title(partition: &Partition) -> String {
    partition.level().map_or_else(|| format!("k{}", partition.k()), |level| format!("level{level}"))
}

/// Each node's cluster. An update has the labels that last, so that it can be the start of the next.
fn clusters(partition: &Partition) -> Column<'_, u32> {
    let name = title(partition);
    if partition.gone().is_none() {
        return Column::new(&name, Kind::Number, |&node| partition.label(node).map(Cell::Number));
    }
    let label = |&node: &u32| partition.given_label(partition.label(node)?).map(Cell::Text);
    Column::new(&name, Kind::of_labels(given_labels(partition)), label)
}

/// Each node's cluster in each of the `partitions`, and then its strength if the `graph` is given.
pub(super) fn of_partitions<'a>(
    partitions: &[&'a Partition],
    graph: Option<&'a Graph>,
) -> Vec<Column<'a, u32>> {
    let strengths = partitions.iter().filter_map(|&partition| {
        let name =
            if partitions.len() == 1 { String::new() } else { format!("_{}", title(partition)) };
        let strengths = partition.strengths(graph?);
        let strength = move |&node: &u32| strengths.of(node).map(Cell::Float);
        Some(Column::new(&format!("strength{name}"), Kind::Float, strength))
    });
    partitions.iter().map(|partition| clusters(partition)).chain(strengths).collect()
}

/// The columns of a table with a row for each node, of which `others` come last.
pub(super) fn of_nodes<'a>(
    ids: &'a Strings,
    names: Option<&'a Strings>,
    others: impl IntoIterator<Item = Column<'a, u32>>,
) -> Vec<Column<'a, u32>> {
    identities(ids, names, |&node| node).chain(others).collect()
}

/// Adds a column for each of any `attributes`. One whose name is taken gets a prefix.
pub(super) fn with_attributes<'a>(
    mut columns: Vec<Column<'a, u32>>,
    attributes: Option<&'a Attributes>,
) -> Vec<Column<'a, u32>> {
    for attribute in attributes.iter().flat_map(|all| all.columns()) {
        let mut name = attribute.name.clone();
        let is_free = |name: &str| {
            columns.iter().all(|column| column.name != name)
                && (name == attribute.name
                    || attributes.is_some_and(|all| all.column(name).is_none()))
        };
        while !is_free(&name) {
            name.insert_str(0, "attribute_");
        }
        let kind =
            if attribute.r#type() == AttributeType::Number { Kind::Float } else { Kind::Text };
        columns.push(Column::new(&name, kind, |&node| {
            attribute.get(node).map(|value| match value {
                Value::Number(number) => Cell::Float(number),
                Value::Text(text) => Cell::Text(text),
            })
        }));
    }
    columns
}

pub(super) fn of_assignments(
    Assignments { new, k, assigned }: &Assignments,
) -> Vec<Column<'_, u32>> {
    let label = |&row: &u32| assigned[row as usize].map(|(label, _)| Cell::Number(label));
    let strength = |&row: &u32| assigned[row as usize].map(|(_, strength)| Cell::Float(strength));
    let columns = [
        Column::new(&format!("k{k}"), Kind::Number, label),
        Column::new("strength", Kind::Float, strength),
    ];
    of_nodes(new.points.ids(), None, columns)
}

/// A node that has moved or is new on some level, with its label before and now.
pub(super) struct Move<'a> {
    level: u32,
    node: u32,
    from: Option<&'a str>,
    to: &'a str,
}

/// The rows of a table [of moves](of_moves).
pub(super) fn moves<'a>(partitions: &[&'a Partition]) -> impl Iterator<Item = Move<'a>> {
    let levels = (0..).zip(partitions);
    levels.flat_map(|(level, partition)| {
        partition.moved_nodes().map(move |(node, from, to)| Move { level, node, from, to })
    })
}

pub(super) fn of_moves<'a>(
    graph: &'a Graph,
    partitions: &[&'a Partition],
) -> Vec<Column<'a, Move<'a>>> {
    let mut columns: Vec<Column<Move>> =
        identities(graph.ids(), graph.names(), |row: &Move| row.node).collect();
    if partitions.iter().any(|partition| partition.level().is_some()) {
        columns
            .push(Column::new("level", Kind::Number, |row: &Move| Some(Cell::Number(row.level))));
    }
    let before = moves(partitions).filter_map(|row| row.from);
    let kind = Kind::of_labels(partitions.iter().flat_map(|it| given_labels(it)).chain(before));
    columns.push(Column::new("from", kind, |row: &Move<'a>| row.from.map(Cell::Text)));
    columns.push(Column::new("to", kind, |row: &Move<'a>| Some(Cell::Text(row.to))));
    columns
}
