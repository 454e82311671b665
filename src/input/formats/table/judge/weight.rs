//! Which column holds an edge's weight, if any does.

use foldhash::HashSet;

use super::evidence::{self, Candidate, Verdict};
use super::header::UNNAMED_SERIES;
use super::sketch::{self, Sketch};
use super::table::{ColumnPair, Table};
use crate::advice::Message;
use crate::input::error::{Result, listed};
use crate::input::formats::table::cell::CellType;
use crate::input::{number, sink::Quantity, vocabulary};

/// The number of a column of weights or of networkx's dicts. `complete` says that the sample is
/// the whole table.
pub(super) fn choose(
    table: &Table,
    ends: ColumnPair,
    complete: bool,
    quantity: &dyn Quantity,
) -> Result<Verdict<Option<usize>>> {
    let (options, next) = (table.setting.options, ends[0].max(ends[1]) + 1);
    let dict = table.columns.get(next).filter(|it| it.kind == CellType::Dict).map(|_| next);
    if options.weight.is_some() {
        let given = table.find("weight", options.weight_name());
        // The name may be that of an attribute in the dicts.
        let answer = given.or_else(|error| dict.map(Some).ok_or(error))?;
        return Ok(Verdict { answer, caveat: None });
    }
    let rank = |number: usize| {
        let column = &table.columns[number];
        let rank = quantity.rank(column.name)?;
        let is_of_end = |&end: &usize| vocabulary::weighs(column.name, table.columns[end].name);
        let is_filled = match rank {
            0 => !complete || column.cells.iter().any(|cell| !cell.is_empty()),
            _ => column.numbers * 2 > column.cells.len(),
        };
        (is_filled && !ends.iter().any(is_of_end)).then_some((rank, number))
    };
    let named = table.others(ends).filter_map(rank).min().map(|(_, number)| number);
    let lists_all = lists_all_pairs(ends.map(|end| &table.columns[end]));
    let candidate = |number: usize| {
        let candidate = Candidate::new(Some(number))
            .score(named == Some(number), 40, "its name says so")
            .score(dict == Some(number), 20, "it holds attributes")
            .score(lists_all && marks_ties(table, ends, number), 9, "it alone tells pairs apart");
        let column = &table.columns[number];
        let is_wanted = !quantity.is_optional()
            && column.kind.is_number()
            && (table.is_positional() || !vocabulary::is_index(column.name));
        let candidate = candidate.score(is_wanted, 10, "it holds numbers");
        match table.is_positional() || column.name == UNNAMED_SERIES {
            true if column.numbers > 0 => by_place(candidate, table, ends, number),
            _ => candidate,
        }
    };
    let mut candidates: Vec<_> = table.others(ends).map(candidate).collect();
    candidates.retain(|candidate| candidate.total() > 0);
    candidates.push(Candidate::new(None).score(true, 3, "many graphs have none"));
    let example = |at: usize| listed(table.columns[at].cells.first());
    let describe = |&number: &Option<usize>| match number {
        Some(at) => Message::new(format!("with weights such as {} by ", example(at)))
            .offer("weight", table.spelling(at)),
        None => Message::new("without weights by ").offer("weight", "none"),
    };
    evidence::choose(candidates, options, describe).map_err(|error| error.in_whole_file())
}

/// Scores a column of numbers that has no name.
fn by_place(
    candidate: Candidate<Option<usize>>,
    table: &Table,
    ends: ColumnPair,
    number: usize,
) -> Candidate<Option<usize>> {
    let (column, [first, last]) =
        (&table.columns[number], [ends[0].min(ends[1]), ends[0].max(ends[1])]);
    let is_count = number == 0 && table.setting.counted;
    let may_be_count = (number, first, table.columns.len()) == (0, 1, 3)
        && table.setting.options.source.is_none()
        && !(column.kind == CellType::Whole && column.is_key());
    let nodes = [first, last].map(|end| &table.columns[end]);
    // In `a,7,b,9` and in `a,b,7,9` the numbers may be a second pair of ids.
    let is_id = [[first + 1, number], [number, number + 1]].into_iter().any(|pair| {
        let [Some(one), Some(other)] = pair.map(|it| table.columns.get(it)) else { return false };
        !pair.contains(&last)
            && one.distinct.intersection(&other.distinct).count() > 1
            && sketch::are_aliases(nodes, [one, other])
    });
    candidate
        .score(number == last + 1, 9, "an edge list has its weights there")
        .score(is_count, 15, "it is the count that uniq wrote")
        .score(may_be_count && !is_count, 3, "a count may come first")
        .score(column.is_time, -12, "it holds times")
        .score(is_id, -12, "it names the nodes over again")
        .score(column.is_serial(), -3, "it rises or never repeats, as times and ids do")
}

/// Whether nearly every source is listed with every target, so that being listed means nothing.
fn lists_all_pairs([sources, targets]: [&Sketch; 2]) -> bool {
    let rows = sources.cells.iter().zip(&targets.cells).filter(|(one, other)| one != other);
    let pairs: HashSet<_> = rows.map(|(one, other)| (one.min(other), one.max(other))).collect();
    let shared = sources.distinct.intersection(&targets.distinct).count();
    let all = sources.distinct.len() * targets.distinct.len() - shared * (shared + 1) / 2;
    sources.distinct.len() > 1 && pairs.len() > 5 && pairs.len() * 10 >= all * 8
}

/// Whether a column says of many pairs that they have no tie, and of others that they have one.
fn marks_ties(table: &Table, [source, target]: ColumnPair, number: usize) -> bool {
    let column = &table.columns[number];
    let is_pair =
        |row: &usize| table.columns[source].cells[*row] != table.columns[target].cells[*row];
    let rows = (0..column.cells.len()).filter(is_pair);
    let values: Option<Vec<f64>> =
        rows.map(|row| number::weight(column.cells[row], None).ok()).collect();
    values.is_some_and(|values| {
        let zeros = values.iter().filter(|&&value| value == 0.0).count();
        !vocabulary::may_be_distance(column.name)
            && (values.len() / 5 + 1..values.len()).contains(&zeros)
    })
}
