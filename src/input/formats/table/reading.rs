//! How a table is to be read: what the judge decides, and the readers of rows follow.

use crate::input::{Decimal, columns::Selection};

/// What the columns of a table of edges mean.
pub(super) struct EdgeColumns {
    /// The last line before the edges.
    pub(super) above: u64,
    /// The names of the columns, or nothing if there is no header.
    pub(super) names: Vec<String>,
    /// The usual number of cells.
    pub(super) width: usize,
    /// The columns of the source and the target, which are equal if a cell holds both.
    pub(super) ends: [usize; 2],
    pub(super) end_labels: [String; 2],
    pub(super) numeric_ids: bool,
    pub(super) has_fractional_ids: bool,
    pub(super) weight: Option<WeightColumn>,
    /// The columns of the id and the display label, if rows without ends are nodes.
    pub(super) node_rows: Option<(usize, Option<usize>)>,
    /// The labels of the columns that might have been the weight.
    pub(super) unused: Vec<String>,
    /// Those of them whose values would do for it.
    pub(super) candidates: Vec<String>,
    /// A column that is called like a weight and has no value in the sample.
    pub(super) blank_weight: Option<usize>,
    pub(super) directed: bool,
    /// The first row is read as an edge, but nothing in the sample shows that it is one.
    pub(super) may_have_header: bool,
}

pub(super) struct WeightColumn {
    pub(super) at: usize,
    pub(super) label: String,
    /// Whether the column holds dicts of attributes, as networkx writes them.
    pub(super) is_dict: bool,
    /// Whether a row may end before this column.
    pub(super) is_optional: bool,
    pub(super) decimal: Option<Decimal>,
    /// The sample has `1.234`, and nothing that tells whether that is more than a thousand.
    pub(super) assumes_point: bool,
}

/// Where a matrix lies in its table.
pub(super) struct MatrixShape {
    /// The last line before the entries.
    pub(super) above: u64,
    /// The column of the first entry. A row's name stands just before it.
    pub(super) left: usize,
    pub(super) columns: Vec<String>,
    pub(super) ids: IdSource,
    pub(super) has_header: bool,
}

/// Where the nodes get their ids.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IdSource {
    /// A square whose rows go by the names of the columns.
    Columns,
    /// A square whose columns go by the names of the rows.
    Rows,
    /// A square whose rows and columns have the same names, in any order.
    Matching,
    /// A cross table, in which some rows and columns have the same names.
    Overlapping,
    /// The rows and the columns name different nodes.
    TwoKinds,
    /// Two kinds of node, of which those of the rows have no names.
    NumberedRows,
    /// Two kinds of node, of which those of the columns have no names.
    NumberedColumns,
    /// Two kinds of node, neither of which has names.
    Numbered,
}

/// How a table of points is to be read.
pub(super) struct PointColumns {
    /// The last line before the points.
    pub(super) above: u64,
    /// The names of the columns, or nothing if there is no header.
    pub(super) names: Vec<String>,
    pub(super) width: usize,
    pub(super) selection: Selection,
    /// Whether each column holds lists.
    pub(super) lists: Vec<bool>,
    pub(super) numeric_ids: bool,
    pub(super) decimal: Option<Decimal>,
}
