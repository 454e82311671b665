//! A table with one row a node, of labels or of attributes: which columns name the nodes, and which rows count.
//! The graph is at hand, so its ids tell much.

use foldhash::HashSet;

use super::exported::{level_of, spelling};
use super::row::{RowSource, TableRow};
use super::sample::{Sample, column};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{Match, ReadOptions, number, sink::Matcher, vocabulary};

/// Only the first columns of a very wide table are judged.
const MAX_COLUMNS: usize = 100;
const MAX_TITLE_ROWS: usize = 5;

/// How the rows of a table name their nodes.
pub(super) struct NodeColumns {
    /// The column that nodes are matched by.
    pub(super) id: usize,
    /// The column of names that the ids are checked against.
    pub(super) name: Option<usize>,
    /// The column that the caller has chosen for the labels.
    pub(super) label: Option<usize>,
    /// The judged columns beside the ids that have a value.
    pub(super) others: Vec<usize>,
    /// The number of rows above the table.
    first: usize,
    pub(super) has_header: bool,
}

impl NodeColumns {
    /// Judges a `sample`, unless it has no row of two cells. If it `has_names`, its first row is a header.
    pub(super) fn find(
        sample: &Sample,
        has_names: bool,
        options: &ReadOptions,
        matcher: &Matcher,
    ) -> Result<Option<Self>> {
        // A title has one cell. A comment that looks like a row is told by its node, further down.
        let unmarked = sample.rows.iter().position(|row| row.len() > 1 && !row.marked);
        let first = unmarked.or_else(|| sample.rows.iter().position(|row| row.len() > 1));
        let Some(first) = first else { return Ok(None) };
        let is_node = |cell: &str| spelling(cell, |id| matcher.knows(id)).is_some();
        let may_have_title = !has_names && options.header != Some(false);
        let first = first
            + if may_have_title { rows_above_header(&sample.rows[first..], is_node) } else { 0 };
        let rows: &[&TableRow] = &sample.rows[first..].iter().collect::<Vec<_>>();
        let (top, width) = (rows[0], rows.iter().map(|row| row.len()).max().unwrap_or(0));
        let all = 0..width.min(MAX_COLUMNS);
        let known = |at| {
            let values = HashSet::from_iter(column(rows, at)).into_iter();
            values.filter(|&value| is_node(value)).count()
        };
        // Unlike a number, a word is no id by chance. So it tells even if the graph lacks most rows.
        let has_known_word = |at| column(rows, at).any(|it| !number::is_number(it) && is_node(it));
        let given_id = chosen("id", options.id.as_deref(), top, width)?;
        let given_label = chosen("label", options.label.as_deref(), top, width)?;
        let name = name_column(rows, given_label);
        // Names that look like ids are the graph's ids only if that has no names of its own.
        let are_ids = options.r#match.is_none() && !matcher.graph_has_names();
        // Labels and the index of a data frame count from 0, as the nodes may. Of equals the first wins.
        let evidence = |&at: &usize| {
            let (title, known) =
                (top.get(at), Some(known(at)).filter(|known| 2 * known > rows.len()));
            let is_named = vocabulary::is_heading(title);
            let is_no_label = !names_clusters(title) || is_node(title);
            let may_be_ids = are_ids || Some(at) != name;
            let fit =
                known.map(|known| (may_be_ids, is_named, !vocabulary::is_index(title), known));
            (is_no_label, fit, has_known_word(at), is_named)
        };
        let candidates = all.clone().rev().filter(|&at| Some(at) != given_label);
        let id = given_id.or(name.filter(|_| options.r#match == Some(Match::Name)));
        let id = id.or_else(|| candidates.max_by_key(evidence)).unwrap_or(0);

        let others: Vec<usize> =
            all.filter(|&at| at != id && column(rows, at).next().is_some()).collect();
        let is_name =
            |option: &Option<String>| option.as_ref().is_some_and(|it| !number::is_integer(it));
        let names_labels = others.iter().any(|&at| label_rank(top.get(at)).is_some());
        let has_header = options.header.unwrap_or_else(|| match is_node(top.get(id)) {
            _ if has_names => true,
            _ if is_name(&options.id) || is_name(&options.label) => true,
            true => vocabulary::is_heading(top.get(id)) && names_labels,
            false if top.get(id).is_empty() || vocabulary::is_heading(top.get(id)) => true,
            // A node that the graph lacks would share its label with others.
            false => {
                others.iter().all(|&at| rows[1..].iter().all(|row| row.get(at) != top.get(at)))
            }
        });
        let name = name.filter(|&at| options.r#match.is_none() && at != id && has_header);
        Ok(Some(Self { id, name, label: given_label, others, first, has_header }))
    }

    pub(super) fn header<'s>(&self, sample: &'s Sample) -> Option<&'s TableRow> {
        self.has_header.then(|| &sample.rows[self.first])
    }

    /// Passes each row that is about a node to `take`, with that node's id and name as the graph would spell them.
    pub(super) fn stream<S>(
        &self,
        (sample, rest): (&Sample, &mut dyn RowSource),
        (sink, matcher): (&mut S, impl for<'m> Fn(&'m S) -> &'m Matcher<'m>),
        mut take: impl FnMut(&mut S, &str, Option<&str>, &TableRow) -> Result<()>,
    ) -> Result<()> {
        // Rows are told apart by their number, since all of GraphML may be on one line.
        let (mut numbers, first) = (0.., Some(self.first));
        let mut read = |row: &TableRow| {
            let (number, cell, matcher) = (numbers.next(), row.get(self.id), matcher(sink));
            let id = spelling(cell, |id| matcher.knows(id));
            let is_header = self.has_header && number == first;
            let is_blank = row.cells().all(|cell| cell.trim().is_empty());
            if is_header || id.is_none() && (row.marked || is_blank || number < first) {
                return Ok(());
            }
            let name = self.name.map(|at| row.get(at)).filter(|name| !name.is_empty());
            let name =
                name.map(|it| spelling(it, |name| matcher.knows_name(name)).unwrap_or(it.into()));
            let taken = take(sink, id.as_deref().unwrap_or(cell), name.as_deref(), row);
            taken.map_err(|error| error.at(row.line))
        };
        sample.rows.iter().try_for_each(&mut read)?;
        sample.stream(u64::MAX, rest, read)
    }
}

fn names_clusters(title: &str) -> bool {
    vocabulary::label_rank(title) == Some(0) || level_of(title).is_some()
}

/// How many `rows` are a title of several cells, or name groups of columns. The header is told by a name like `id`
/// that has nodes below it, and none above.
fn rows_above_header(rows: &[TableRow], is_node: impl Fn(&str) -> bool) -> usize {
    let has_node = |rows: &[TableRow], at| rows.iter().any(|row| is_node(row.get(at)));
    let heads_nodes = |&row: &usize| {
        rows[row].cells().enumerate().take(MAX_COLUMNS).any(|(at, cell)| {
            vocabulary::is_heading(cell) && !has_node(&rows[..=row], at) && has_node(rows, at)
        })
    };
    (0..rows.len().min(MAX_TITLE_ROWS + 1)).find(heads_nodes).unwrap_or(0)
}

/// How surely `title` is that of the labels: lower is surer. A level comes between `cluster` and `label`.
pub(super) fn label_rank(title: &str) -> Option<usize> {
    vocabulary::label_rank(title).map(|rank| 2 * rank).or(level_of(title).map(|_| 1))
}

/// The column of display names. One called `label` is that only beside the clusters, and if it does not
/// put the nodes in classes itself.
fn name_column(rows: &[&TableRow], given_label: Option<usize>) -> Option<usize> {
    let titles = || rows[0].cells().enumerate().take(MAX_COLUMNS);
    let has_clusters = given_label.is_some() || titles().any(|(_, title)| names_clusters(title));
    let is_varied = |at| 2 * HashSet::from_iter(column(rows, at)).len() > rows.len();
    let is_names = |&(at, title): &(usize, &str)| {
        let may_be_labels = label_rank(title).is_some() && !(has_clusters && is_varied(at));
        vocabulary::is_display_label(title) && Some(at) != given_label && !may_be_labels
    };
    // In the order in which a graph's reader prefers them.
    let rank = |&(_, title): &(usize, &str)| {
        vocabulary::DISPLAY_LABELS.iter().position(|known| vocabulary::same_name(known, title))
    };
    titles().filter(is_names).min_by_key(rank).map(|(at, _)| at)
}

/// The column that `parameter` names, by its name or its position from 1.
fn chosen(
    parameter: &'static str,
    given: Option<&str>,
    top: &TableRow,
    width: usize,
) -> Result<Option<usize>> {
    let Some(given) = given else { return Ok(None) };
    let by_position = || given.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
    let by_name = || top.cells().position(|name| vocabulary::same_name(name, given));
    by_position().or_else(by_name).map(Some).ok_or_else(|| {
        let (given, names) = (Quoted(given), listed(top.cells()));
        let text =
            format!("there is no column {given}: the first row has {names}; choose one with ");
        ReadError::not_in_file(Message::new(text).ask(parameter, "COLUMN"))
    })
}
