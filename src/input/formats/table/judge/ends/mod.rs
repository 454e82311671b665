//! Which two columns hold an edge's nodes.
//!
//! Every pair of columns is a candidate, and so is the answer that no pair does. A pair gains
//! points by its names or its place, and by the values that its columns share. It loses points
//! for values that nodes do not have.

mod points;
mod survey;
mod wording;

use self::survey::{Survey, holds_pairs};
use super::evidence::{self, Choice};
use super::table::{Pair, Table};
use crate::advice::Message;
use crate::input::error::{ReadError, Result};

/// How many pairs are compared row by row.
const FINALISTS: usize = 8;

/// The source's and the target's column. They are the same if a cell holds both.
pub(super) fn choose(table: &Table) -> Result<Choice<Pair>> {
    let source = table.find("source", table.options.source.as_deref())?;
    let target = table.find("target", table.options.target.as_deref())?;
    if let (Some(source), Some(target)) = (source, target) {
        return given(table, [source, target]);
    }
    let survey = Survey::of(table);
    let oriented = |[a, b]: Pair| match (source, target) {
        (None, None) => Some(survey.oriented([a, b])),
        _ => [[a, b], [b, a]].into_iter().find(|it| source == Some(it[0]) || target == Some(it[1])),
    };
    let mut pairs: Vec<_> =
        table.pairs().filter_map(oriented).map(|pair| survey.sift(pair)).collect();
    evidence::rank(&mut pairs);
    pairs.truncate(FINALISTS);
    let finalists: Vec<Pair> = pairs.iter().map(|pair| pair.answer).collect();
    let pairs = pairs.into_iter().map(|pair| survey.compare(pair, &finalists));
    let in_one_cell = survey.in_one_cell().filter(|_| source.or(target).is_none());
    let mut candidates: Vec<_> = pairs.chain(in_one_cell).map(|pair| pair.map(Some)).collect();
    let is_vouched_for = table.options.kind.is_some() && table.columns.len() == 2;
    candidates.extend((!is_vouched_for).then(|| survey.no_pair()));

    evidence::rank(&mut candidates);
    let likeliest = candidates.iter().find_map(|it| it.answer).expect("two columns are a pair");
    let may_be_none = candidates.iter().take(2).any(|it| it.answer.is_none());

    let line = table.rows.first().map_or(1, |row| row.line);
    let describe = |pair: &Option<Pair>| wording::describe(table, *pair);
    match evidence::choose(candidates, describe) {
        Ok(Choice { answer: Some(answer), doubt }) => Ok(Choice { answer, doubt }),
        Err(two_pairs) if !may_be_none => Err(two_pairs.at(line)),
        _ => Err(ReadError::ambiguous(wording::why_no_pair(&survey, likeliest)).at(line)),
    }
}

fn given(table: &Table, pair @ [source, target]: Pair) -> Result<Choice<Pair>> {
    if source != target || holds_pairs(&table.columns[source]) {
        return Ok(Choice { answer: pair, doubt: None });
    }
    let both = Message::new("both ").blame("source").then(" and ").blame("target");
    Err(ReadError::not_in_file(both.then(" name the same column; give two different ones")))
}
