//! Which columns of a table have nodes, names and labels. The graph is at hand, so its ids tell much.

use foldhash::HashSet;

use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::formats::table::exported::{level_of, spelling};
use crate::input::formats::table::{row::TableRow, sample::column};
use crate::input::{Match, number, sink::LabelSink, vocabulary};

/// Only the first columns of a very wide table are judged.
const MAX_COLUMNS: usize = 100;

pub(super) struct LabelColumns {
    /// The column that nodes are matched by.
    pub(super) id: usize,
    /// The column of names that the ids are checked against.
    pub(super) name: Option<usize>,
    /// The column of each level, or the one of a partition.
    pub(super) labels: Vec<usize>,
    pub(super) has_header: bool,
}

impl LabelColumns {
    /// Finds the columns in `rows`, which begin with what may be the header, or is known to be if it `has_names`.
    pub(super) fn find(rows: &[&TableRow], has_names: bool, sink: &LabelSink) -> Result<Self> {
        let options = sink.cx.options;
        let (top, width) = (rows[0], rows.iter().map(|row| row.len()).max().unwrap_or(0));
        let all = 0..width.min(MAX_COLUMNS);
        let is_node = |cell| spelling(cell, |id| sink.matcher.knows(id)).is_some();
        let known = |at| {
            let values = HashSet::from_iter(column(rows, at)).into_iter();
            values.filter(|&value| is_node(value)).count()
        };
        let given_id = chosen("id", options.id.as_deref(), top, width)?;
        let given_label = chosen("label", options.label.as_deref(), top, width)?;
        let name = name_column(rows, given_label);
        // Names that look like ids are the graph's ids only if that has no names of its own.
        let are_ids = options.r#match.is_none() && !sink.matcher.graph_has_names();
        // Labels and the index of a data frame count from 0, as the nodes may. Of equals the first wins.
        let evidence = |&at: &usize| {
            let (title, known) =
                (top.get(at), Some(known(at)).filter(|known| 2 * known > rows.len()));
            let is_named = vocabulary::is_heading(title);
            let is_no_label = !names_clusters(title) || is_node(title);
            let may_be_ids = are_ids || Some(at) != name;
            let fit =
                known.map(|known| (may_be_ids, is_named, !vocabulary::is_index(title), known));
            (is_no_label, fit, is_named)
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
            _ if has_names || sink.wants_levels => true,
            _ if is_name(&options.id) || is_name(&options.label) => true,
            true => vocabulary::is_heading(top.get(id)) && names_labels,
            // A node that the graph lacks would share its label with others.
            false => {
                others.iter().all(|&at| rows[1..].iter().all(|row| row.get(at) != top.get(at)))
            }
        });
        let header = has_header.then_some(top);
        let labels = match given_label {
            _ if sink.wants_levels => level_columns(header)?,
            Some(label) => vec![label],
            None => vec![label_column(&others, header)?],
        };
        let is_check = |at: &usize| options.r#match.is_none() && *at != id && !labels.contains(at);
        Ok(Self { id, name: name.filter(is_check).filter(|_| has_header), labels, has_header })
    }
}

fn names_clusters(title: &str) -> bool {
    vocabulary::label_rank(title) == Some(0) || level_of(title).is_some()
}

/// How surely `title` is that of the labels: lower is surer. A level comes between `cluster` and `label`.
fn label_rank(title: &str) -> Option<usize> {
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

/// The columns `level0`, `level1` and so on, of which none may be missing or there twice.
fn level_columns(header: Option<&TableRow>) -> Result<Vec<usize>> {
    let titles = header.into_iter().flat_map(TableRow::cells).enumerate();
    let mut levels: Vec<_> =
        titles.filter_map(|(at, title)| Some((level_of(title)?, at))).collect();
    levels.sort_unstable();
    if levels.is_empty() || levels.iter().enumerate().any(|(due, &(level, _))| level != due) {
        return Err(ReadError::no_levels());
    }
    Ok(levels.into_iter().map(|(_, at)| at).collect())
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

/// The one of `columns` that has the labels.
fn label_column(columns: &[usize], header: Option<&TableRow>) -> Result<usize> {
    let rank = |&at: &usize| {
        let name = header.map(|header| header.get(at));
        let is_other =
            name.is_some_and(|name| vocabulary::is_index(name) || vocabulary::is_heading(name));
        name.and_then(label_rank).unwrap_or(usize::MAX - usize::from(!is_other))
    };
    let best = columns.iter().map(rank).min();
    let likeliest: Vec<usize> =
        columns.iter().copied().filter(|at| Some(rank(at)) == best).collect();
    if let [only] = likeliest[..] {
        return Ok(only);
    }
    let name =
        |at: usize| header.map_or_else(|| (at + 1).to_string(), |row| row.get(at).to_owned());
    let names: Vec<String> = likeliest.into_iter().map(name).collect();
    let message = match names.first() {
        Some(first) => Message::new(format!(
            "the labels may be in the columns {}; choose one, as in ",
            listed(&names)
        ))
        .offer("label", first),
        None => "the table has no column of labels beside its nodes; add one".into(),
    };
    Err(ReadError::ambiguous(message).in_whole_file())
}
