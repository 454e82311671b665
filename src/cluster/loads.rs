//! What size limits may count in place of nodes.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Partition, RequestError};
use crate::advice::{Message, Quoted};
use crate::graph::{Attribute, as_integer};
use crate::{Attributes, Graph};

/// So many columns are named where one is not found.
const NAMED_COLUMNS: usize = 10;

/// Where the [`Loads`] of the nodes come from. It parses from `degree`, or from the name of a column.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SizeBy {
    /// The weight of each node's edges.
    Degree,
    /// The attribute of this name, in which every node has a number of 0 or more.
    Column(String),
}

impl FromStr for SizeBy {
    type Err = Infallible;

    /// A column that is called `degree` is written `attribute.degree`.
    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(match text {
            "degree" => Self::Degree,
            "attribute.degree" => Self::Column("degree".to_owned()),
            name => Self::Column(name.to_owned()),
        })
    }
}

impl fmt::Display for SizeBy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Degree => "degree",
            Self::Column(name) if name == "degree" => "attribute.degree",
            Self::Column(name) => name,
        })
    }
}

impl SizeBy {
    /// The loads of the nodes of `graph`, which have these `attributes`.
    pub fn loads(&self, graph: &Graph, attributes: &Attributes) -> Result<Loads, RequestError> {
        Ok(Loads { source: Some(self.to_string().into()), ..self.read(graph, attributes)? })
    }

    fn read(&self, graph: &Graph, attributes: &Attributes) -> Result<Loads, RequestError> {
        let Self::Column(name) = self else {
            return Loads::new(
                graph,
                (0..graph.node_count() as u32).map(|node| graph.degree(node)),
            );
        };
        let column = attributes.column(name).ok_or_else(|| no_such_column(name, attributes))?;
        let numbers = column.iter().map(|value| value?.number().filter(|&it| it >= 0.0));
        match numbers.clone().position(|number| number.is_none()) {
            None => Loads::new(graph, numbers.flatten()),
            Some(first) => {
                let count = numbers.filter(Option::is_none).count();
                Err(not_loads(column, graph, first as u32, count))
            }
        }
    }
}

fn no_such_column(name: &str, attributes: &Attributes) -> RequestError {
    let named = attributes.names().take(NAMED_COLUMNS).map(|name| Quoted(name).to_string());
    let known = match named.collect::<Vec<_>>().join(", ") {
        names if names.is_empty() => "they have none; give them one".to_owned(),
        names => format!("they have {names}; name one of numbers"),
    };
    let text = format!("the nodes have no attribute {}: {known}, or use ", Quoted(name));
    RequestError(Message::new(text).offer("size_by", "degree"))
}

fn not_loads(column: &Attribute, graph: &Graph, first: u32, count: usize) -> RequestError {
    let value = column.get(first).map_or("none".to_owned(), |it| Quoted(&it.text()).to_string());
    let text = format!(
        "a load is a number of 0 or more, which {count} of the {} nodes lack in {}: the node {} has \
         {value}; give each node one, or change ",
        graph.node_count(),
        Quoted(&column.name),
        Quoted(graph.ids().get(first)),
    );
    RequestError(Message::new(text).blame("size_by"))
}

/// A number for each node, such as its traffic, whose sums the size limits bound.
///
/// ```
/// use ganc::{Control, CutOptions, Duplicates, Graph, Hierarchy, Loads};
///
/// let path = Graph::from_edges(6, (1..6).map(|node| (node - 1, node, 1.0)), Duplicates::Sum)?;
/// let loads = Loads::new(&path, [5.0, 1.0, 1.0, 1.0, 1.0, 1.0])?;
/// let control = Control::new();
/// let hierarchy = Hierarchy::build(path, &control)?.with_loads(loads);
///
/// let mut options = CutOptions::default();
/// options.max_size = Some(5);
/// let partition = hierarchy.partition(2, &options, &control)?;
/// assert!(partition.clusters().iter().all(|cluster| cluster.load == Some(5.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Loads {
    values: Arc<[f64]>,
    total: f64,
    /// The `size_by` that they come from, if any.
    source: Option<Arc<str>>,
}

impl Loads {
    /// Takes the load of each node of `graph` in turn. None may be negative, and their sum must be finite.
    pub fn new(graph: &Graph, values: impl IntoIterator<Item = f64>) -> Result<Self, RequestError> {
        let values: Arc<[f64]> = values.into_iter().collect();
        let (total, nodes) = (values.iter().sum::<f64>(), graph.node_count());
        let fault = match values.len() {
            count if count != nodes => format!("there are {count} loads for {nodes} nodes"),
            _ if values.iter().any(|&load| load < 0.0) => "a load is negative".to_owned(),
            _ if !total.is_finite() => "the loads have no finite sum".to_owned(),
            _ => return Ok(Self { values, total, source: None }),
        };
        let way_out = "; give each node a number of 0 or more, on a smaller scale if need be";
        Err(RequestError(Message::new(fault).then(way_out)))
    }

    pub(super) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(super) fn total(&self) -> f64 {
        self.total
    }

    /// Tells each cluster of a `partition` its load.
    pub(super) fn report(&self, partition: &mut Partition) {
        partition.size_by.clone_from(&self.source);
        let mut sums = vec![Sum::default(); partition.k()];
        for (label, &load) in partition.labels().zip(self.values()) {
            if let Some(label) = label {
                sums[label as usize].add(load);
            }
        }
        for (cluster, sum) in partition.clusters.iter_mut().zip(sums) {
            cluster.load = Some(sum.rounded());
        }
    }

    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(self.values())
    }
}

/// A sum by Kahan's method, so that ten loads of 0.1 make 1 and meet a limit of 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    value: f64,
    excess: f64,
}

impl Sum {
    pub(super) fn add(&mut self, term: f64) {
        let term = term - self.excess;
        let value = self.value + term;
        (self.value, self.excess) = (value, (value - self.value) - term);
    }

    /// Drops the digits that the binary form of decimal fractions has added.
    pub(super) fn rounded(self) -> f64 {
        match as_integer(self.value) {
            Some(_) => self.value,
            None => format!("{:.14e}", self.value).parse().unwrap_or(self.value),
        }
    }
}
