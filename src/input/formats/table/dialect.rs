//! Which delimiter and which quote a text table uses.

use super::line::{self, Line};
use super::names_ends;
use super::row::TableRow;
use super::sample::usual_width;
use super::split::{Splitter, bytes_of};
use crate::input::{Delimiter, number};

/// In the order of preference. Names seldom hold a tab, and often a comma.
const MARKS: [Delimiter; 4] =
    [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Bar, Delimiter::Comma];
const LINES: usize = 200;

/// The delimiter that a first line such as `sep=;` tells Excel.
pub(super) fn announced(head: &str) -> Option<Delimiter> {
    let line = head.lines().next()?.trim_matches('"');
    line.strip_prefix("sep=").or_else(|| line.strip_prefix("SEP="))?.get(..1)?.parse().ok()
}

pub(super) fn sniff(head: &str, given: Option<Delimiter>) -> Splitter {
    let of_kind = |kind| -> Vec<&str> {
        records(head)
            .filter(|line| Line::of(line) == kind)
            .take(LINES)
            .map(line::unwrapped)
            .map(without_remarks)
            .collect()
    };
    let lines = Some(of_kind(Line::Data)).filter(|lines| !lines.is_empty());
    let lines = lines.unwrap_or_else(|| of_kind(Line::Marked));
    let single_quoted =
        lines.iter().filter(|line| line.starts_with('\'') && line.matches('\'').count() >= 4);
    let quote = if single_quoted.count() * 2 > lines.len() { '\'' } else { '"' };
    Splitter::new(given.unwrap_or_else(|| choose(&lines, quote)), quote)
}

/// The lines of `text`, of which a few count as one where a quote runs through them.
fn records(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.split_inclusive('\n').next()?;
        let is_open = |quotes: usize| quotes % 2 == 1 && Line::of(first) == Line::Data;
        let (mut len, mut quotes) = (0, 0);
        let closes = text.split_inclusive('\n').take(20).any(|line| {
            (len, quotes) = (len + line.len(), quotes + line.matches('"').count());
            !is_open(quotes)
        });
        let record;
        (record, text) = text.split_at(if closes { len } else { first.len() });
        Some(record.trim_end_matches('\n'))
    })
}

/// A line without a networkx dict or a trailing comment, whose commas separate nothing.
fn without_remarks(line: &str) -> &str {
    let dict =
        line.find(" {").or_else(|| line.find("\t{")).filter(|_| line.trim_end().ends_with('}'));
    let comment = || {
        line.find(" # ").filter(|&at| {
            line[..at].trim().contains([' ', '\t']) && !line[..at].contains([',', ';', '|', '"'])
        })
    };
    dict.or_else(comment).map_or(line, |at| &line[..at])
}

/// The sample as one delimiter would cut it.
struct Trial {
    delimiter: Delimiter,
    rows: Vec<TableRow>,
}

fn choose(lines: &[&str], quote: char) -> Delimiter {
    let trial = |delimiter| {
        let mut splitter = Splitter::new(delimiter, quote);
        Trial { delimiter, rows: lines.iter().map(|line| splitter.row(line)).collect() }
    };
    let (marks, spaced) = (MARKS.map(trial), trial(Delimiter::Space));
    let plausible = || {
        marks
            .iter()
            .filter(|trial| trial.splits_some() && splits_most(trial.delimiter, lines, quote))
    };
    if let Some(named) = plausible().find(|trial| trial.has_named_header()) {
        return if named.is_alignment(&spaced) { Delimiter::Space } else { named.delimiter };
    }
    let is_unmarked = |line: &&str| !line.contains([',', ';', '|', '\t']);
    if lines.first().is_some_and(is_unmarked)
        && names_ends(&spaced.rows[0])
        && spaced.regular_rows() == lines.len()
    {
        return Delimiter::Space;
    }
    let score = |trial: &&Trial| {
        (
            trial.regular_rows(),
            trial.delimiter == Delimiter::Tab && !trial.leaves_marks(),
            trial.has_clean_ids(),
            trial.ends_in_numbers(),
        )
    };
    match plausible().rev().max_by_key(score) {
        Some(best) if !best.is_alignment(&spaced) && !best.cuts_decimals(&spaced) => best.delimiter,
        Some(_) => Delimiter::Space,
        // A long title can outnumber the rows.
        None => marks
            .iter()
            .find(|trial| trial.has_named_header())
            .map_or(Delimiter::Space, |named| named.delimiter),
    }
}

/// Whether at least half of the lines have `delimiter` outside their quotes.
fn splits_most(delimiter: Delimiter, lines: &[&str], quote: char) -> bool {
    let mark = char::from(bytes_of(delimiter)[0]);
    let splits = |line: &&&str| {
        let are_paired = line.matches(quote).count().is_multiple_of(2);
        line.split(quote).step_by(if are_paired { 2 } else { 1 }).any(|part| part.contains(mark))
    };
    lines.iter().filter(splits).count() * 2 >= lines.len().max(1)
}

impl Trial {
    /// It does not if its marks all stand inside tuples.
    fn splits_some(&self) -> bool {
        self.rows.iter().any(|row| row.written() > 1)
    }

    fn regular_rows(&self) -> usize {
        let widths = self.rows.iter().map(TableRow::written).filter(|&width| width >= 2);
        let usual = usual_width(widths.clone());
        widths.filter(|&width| width == usual).count()
    }

    fn has_named_header(&self) -> bool {
        !self.leaves_marks() && self.rows.iter().take(40).any(names_ends)
    }

    fn has_clean_ids(&self) -> bool {
        self.rows
            .iter()
            .flat_map(|row| row.cells().take(2))
            .all(|cell| !cell.contains([',', ';', '|']))
    }

    fn ends_in_numbers(&self) -> bool {
        self.rows.iter().skip(1).all(|row| row.cells().last().is_some_and(number::is_number))
    }

    /// Whether this is only the padding after the real delimiter.
    fn leaves_marks(&self) -> bool {
        self.rows.iter().all(|row| row.get(0).ends_with([',', ';', '|']))
    }

    /// Whether these tabs are blanks like any other: mixed with spaces, or doubled to line up.
    fn is_alignment(&self, spaced: &Self) -> bool {
        if self.delimiter != Delimiter::Tab {
            return false;
        }
        let has_gap = |row: &TableRow| row.values().count() < row.len();
        let has_phrase =
            |row: &TableRow| row.len() > 1 && row.cells().any(|cell| cell.contains(' '));
        let all_numbers =
            spaced.rows.iter().all(|row| row.cells().all(|cell| cell.parse::<f64>().is_ok()));
        let spaced_is_regular = spaced.regular_rows() == spaced.rows.len();
        let tabs_are_regular = self.regular_rows() == self.rows.len();
        if self.rows.iter().any(has_gap) && !spaced_is_regular {
            return false;
        }
        all_numbers || (spaced_is_regular && !tabs_are_regular && !self.rows.iter().any(has_phrase))
    }

    /// Whether these commas all lie inside the weights of a table with blanks, as in `a b 0,5`.
    fn cuts_decimals(&self, spaced: &Self) -> bool {
        // A cell with a space in it was quoted, or is a tuple.
        let is_fine = |(column, cell): (usize, &str)| {
            !cell.contains(',')
                || (cell.contains(' ') && !cell.contains("),"))
                || (column >= 2 && number::is_number(cell) && !cell.ends_with(','))
        };
        self.delimiter == Delimiter::Comma
            && spaced.rows.iter().all(|row| row.cells().enumerate().all(is_fine))
    }
}
