//! Whether a table of edges has a header, and where.

use super::evidence::{self, Candidate, Verdict};
use super::sketch::{Overlap, Sketch};
use crate::advice::Message;
use crate::input::error::{Result, listed};
use crate::input::formats::table::cell::{self, CellType};
use crate::input::formats::table::sample::{most_frequent, usual_width};
use crate::input::formats::table::{row::TableRow, setting::Setting};
use crate::input::number;
use crate::input::vocabulary::{self, Pairing};

/// How far down a header is looked for.
const TITLE_ROWS: usize = 40;
/// How many rows and columns show what lies below a name.
pub(super) const INSPECTED: usize = 100;

/// What pandas calls a column of counts that was given no name.
pub(super) const UNNAMED_SERIES: &str = "0";

#[derive(Default)]
pub(super) struct Header {
    /// The name of each column, or nothing if there is no header.
    pub(super) names: Vec<String>,
    /// How many rows are a title.
    pub(super) title: usize,
    /// How many rows come before the edges.
    pub(super) rows: usize,
    /// The first column has no name, and was given an empty one.
    pub(super) lacks_corner: bool,
    /// The first row was taken for an edge, but nothing in the sample shows that it is one.
    pub(super) is_uncertain: bool,
}

pub(super) fn choose(rows: &[&TableRow], setting: &Setting) -> Result<Verdict<Header>> {
    let options = setting.options;
    let given = [options.source.as_deref(), options.target.as_deref(), options.weight_name()];
    let given = given.into_iter().flatten().filter(|name| !number::is_integer(name)).collect();
    let width = usual_width(rows.iter().map(|row| row.len()));
    let search = HeaderSearch { rows, setting, given, width };
    if setting.has_names && !rows.is_empty() {
        return Ok(Verdict { answer: search.with_header(0), caveat: None });
    }
    let first = search.first_full_row();
    let mut candidates: Vec<_> = search.places(first).map(|at| search.score(at, first)).collect();
    evidence::rank(&mut candidates);
    // Only the likeliest row stands against there being none, since `header` cannot name a row.
    candidates.truncate(usize::from(options.header != Some(false)));
    let row = candidates.first().map(|best| best.answer);
    let is_required = options.header == Some(true) && row.is_some();
    let mut candidates: Vec<_> = candidates.into_iter().map(|row| row.map(Some)).collect();
    candidates.retain(|row| is_required || row.total() > 0);
    if !is_required {
        candidates.push(Candidate::new(None).score(true, 3, "many lists of edges have no header"));
    }
    let (row, cells) =
        row.map_or((1, String::new()), |at| (rows[at].line, listed(rows[at].values())));
    let describe = |header: &Option<usize>| describe(header.is_some(), &cells, "an edge");
    let Verdict { answer, caveat } =
        evidence::choose(candidates, options, describe).map_err(|it| it.at(row))?;
    let is_guessed = options.header.is_none();
    let commented = search.in_comment(options.header);
    let answer = match answer {
        // `header=true` may mean the comment, as in `#from,to`.
        Some(at) if is_guessed || commented.is_none() || search.score(at, first).total() > 0 => {
            search.with_header(at)
        }
        _ => search.without_header(first, commented, is_guessed),
    };
    Ok(Verdict { answer, caveat })
}

/// Words the reading of a row's `cells` as a header, or else as one `thing`.
pub(super) fn describe(is_header: bool, cells: &str, thing: &str) -> Message {
    let what = if is_header { format!("the names {cells}") } else { format!("these for {thing}") };
    Message::new(format!("with {what} by ")).offer("header", is_header)
}

struct HeaderSearch<'r> {
    rows: &'r [&'r TableRow],
    setting: &'r Setting<'r>,
    /// The names of columns that the caller gave.
    given: Vec<&'r str>,
    width: usize,
}

impl<'r> HeaderSearch<'r> {
    /// The first row that is not too narrow for a header or an edge.
    fn first_full_row(&self) -> usize {
        let is_full = |row: &&TableRow| {
            (row.values().count() >= 2 || row.cells().eq(["", "", UNNAMED_SERIES]))
                && (row.len() == self.width
                    || (row.len() > self.width && !self.setting.is_spaced()))
        };
        self.rows.iter().take(TITLE_ROWS).position(is_full).unwrap_or(0)
    }

    /// The rows that may be the header, of which the earlier wins a tie.
    fn places(&self, first: usize) -> impl Iterator<Item = usize> {
        let is_title = |&at: &usize| self.rows[at].len() != self.width || !self.recurs(at);
        let title = (0..self.rows.len().min(TITLE_ROWS)).take_while(is_title).count();
        let is_place = move |&at: &usize| {
            let row = self.rows[at];
            let is_counts = || row.cells().all(number::is_integer);
            // Names of groups of columns may stand above the names of the columns.
            let is_under_groups = || self.rows[first].cells().any(str::is_empty) && is_paired(row);
            let is_prose = self.setting.is_spaced() && row.len() > self.width;
            at == first
                || (at + 1 == first && (is_counts() || self.lacks_corner(at)))
                || (at == first + 1 && is_under_groups())
                || self.has_given(row)
                || (!is_prose && vocabulary::names_ends(row.cells()))
        };
        (0..self.rows.len().min(title + 1)).filter(is_place)
    }

    /// Scores row `at` as the header. `first` is the first row that is wide enough for an edge.
    fn score(&self, at: usize, first: usize) -> Candidate<usize> {
        let (row, below) = (self.rows[at], &self.rows[at + 1..]);
        let kind_below = |column: usize| {
            let kinds = below.iter().take(INSPECTED).map(|row| CellType::of(row.get(column)));
            most_frequent(kinds.filter(|&kind| kind != CellType::Missing))
        };
        let is_data =
            |kind: CellType| kind.is_number() || matches!(kind, CellType::Time | CellType::Dict);
        let cells = || row.cells().enumerate().take(INSPECTED);
        let over_data = || cells().filter(|&(column, _)| kind_below(column).is_some_and(is_data));
        let heads_data = over_data().any(|(_, cell)| CellType::of(cell) == CellType::Text);
        let heads_weights = over_data().any(|(_, cell)| vocabulary::weight_rank(cell).is_some());
        let is_series = |column| column > 1 && row.get(column) == UNNAMED_SERIES;
        let has_data = cells().any(|(column, cell)| {
            (is_data(CellType::of(cell)) || cell.parse::<f64>().is_ok()) && !is_series(column)
        });

        let ids = || below.iter().flat_map(|other| other.values().take(2));
        let own = || row.values().take(2);
        let stems: Vec<_> = own().filter_map(stem).collect();
        let is_akin = ids().filter_map(stem).any(|stem| stems.contains(&stem));
        let are_words = !has_data && !is_akin && !below.is_empty();
        let stands_out = |name: &str| ids().all(|id| cell::style(id) != cell::style(name));
        let is_odd_one = |(column, name): (usize, &str)| {
            let mut values = below.iter().map(|row| row.get(column)).take(INSPECTED);
            values.all(|it| !it.is_empty() && cell::style(it) != cell::style(name))
        };
        let heads_others = || below.len() > 8 && cells().skip(2).any(is_odd_one);
        let is_unlike = are_words && (own().all(stands_out) || heads_others());
        let names_roles = own().any(vocabulary::is_role)
            && own().all(|it| vocabulary::is_role(it) || stands_out(it));
        let is_heading = are_words && (names_roles || row.values().any(vocabulary::is_heading));
        let recurs = self.recurs(at);
        let pairing = vocabulary::ends(row.cells()).map(|ends| ends.pairing);
        let is_named = pairing == Some(Pairing::Named)
            && !(has_data && row.len() == 3)
            && !(recurs && (at > 0 || self.setting.is_spaced()));
        let is_from_r = matches!([row.get(0), row.get(1)], ["V1", "V2"] | ["X1", "X2"]);
        let is_paired = pairing.is_some_and(|it| {
            (are_words && (it < Pairing::Marked || is_from_r)) || is_heading || is_unlike
        });
        let is_unique = is_unlike && below.len() > 2 && !is_heading;
        Candidate::new(at)
            .score(self.has_given(row), 100, "it has the names that were given")
            .score(is_named, 30, "it names a source and a target")
            .score(is_paired && !recurs, 9, "it has a pair of names")
            .score(self.is_numbering(at), 21, "it numbers the columns, as pandas does")
            .score(heads_data && !has_data, 12, "it has text above numbers")
            .score(heads_weights && !has_data, 9, "it names a weight")
            .score(is_heading && !recurs, 6, "it has a usual name of a column")
            .score(is_unique, 6, "nothing below is written like that")
            .score(at + 1 == first && !has_data, 12, "it is one name short, as R writes it")
            .score(recurs, -12, "the same values are nodes further down")
    }

    fn has_given(&self, row: &TableRow) -> bool {
        let has = |wanted: &&str| row.cells().any(|name| vocabulary::is_called(name, wanted));
        !self.given.is_empty() && self.given.iter().all(has)
    }

    /// Whether one of a row's first values is also a node further down.
    fn recurs(&self, at: usize) -> bool {
        let row = self.rows[at];
        let others = self.rows[at + 1..].iter().filter(|other| !other.cells().eq(row.cells()));
        let mut ids = others.flat_map(|other| other.values().take(2));
        ids.any(|id| row.values().take(2).any(|own| own == id))
    }

    /// pandas names columns 0, 1 and 2, which shows above a gap, above text or above `2.0`.
    fn is_numbering(&self, at: usize) -> bool {
        let row = self.rows[at];
        if self.setting.is_spaced()
            || at + 1 == self.rows.len()
            || !row.values().zip(0..).all(|(cell, count)| number::count(cell) == Some(count))
        {
            return false;
        }
        let [first, second, third] = self.first_columns(at);
        let has_index = row.get(0).is_empty() && !first.distinct.is_empty();
        let heads_floats = row.len() == 3
            && third.distinct.iter().all(|cell| cell.contains('.'))
            && third.distinct.iter().any(|cell| cell.ends_with(".0"));
        has_index || heads_floats || first.numbers + second.numbers == 0
    }

    /// R leaves the column of row names without a name.
    fn lacks_corner(&self, at: usize) -> bool {
        let (len, body) = (self.rows[at].len(), &self.rows[at + 1..]);
        let widths = body.iter().map(|row| row.len());
        if len < 2 || widths.clone().max() != Some(len + 1) || usual_width(widths) != len + 1 {
            return false;
        }
        let [first, second, third] = &self.first_columns(at);
        // In a weighted path or tree, the first column rises too, but then the second meets it.
        let meet = |one, other| Overlap::of(one, other) > Overlap::None;
        let is_chain =
            body.len() > 1 && second.cells.iter().zip(&first.cells[1..]).all(|(a, b)| a == b);
        let is_path = is_chain || (meet(first, second) && !meet(second, third));
        // Rows that were filtered or sorted keep their old numbers.
        let numbers_names =
            first.kind == CellType::Whole && first.is_key() && second.numbers + third.numbers == 0;
        numbers_names || (first.cells[0] == "1" && first.is_counter() && !is_path)
    }

    fn first_columns(&self, above: usize) -> [Sketch<'r>; 3] {
        [0, 1, 2].map(|column| Sketch::of(&self.rows[above + 1..], column, ""))
    }

    /// A comment above the table that names its columns.
    fn in_comment(&self, header: Option<bool>) -> Option<&'r TableRow> {
        self.setting.preamble.headings.iter().find(|row| {
            let is_prose = self.setting.is_spaced()
                && !row.marked
                && vocabulary::ends(row.cells()).is_some_and(|it| it.source.max(it.target) > 2);
            header.is_none_or(|wanted| wanted && row.marked)
                && (row.len() == self.width || (row.marked && row.len() == self.widest()))
                && (self.has_given(row) || (is_paired(row) && !is_prose))
        })
    }

    fn widest(&self) -> usize {
        self.rows.iter().map(|row| row.written()).max().unwrap_or(0)
    }

    fn with_header(&self, at: usize) -> Header {
        let row = self.rows[at];
        let is_numbers = !row.get(0).is_empty() && row.values().all(number::is_number);
        let lacks_corner = !is_numbers && !self.setting.has_names && self.lacks_corner(at);
        let names = lacks_corner.then_some("").into_iter().chain(row.cells()).map(str::to_owned);
        let names = if is_numbers { Vec::new() } else { names.collect() };
        Header { names, title: at, rows: at + 1, lacks_corner, is_uncertain: false }
    }

    fn without_header(&self, first: usize, comment: Option<&TableRow>, is_guessed: bool) -> Header {
        // Text above nothing but numbers is a title. Above other text it may be a faulty edge.
        let above = || self.rows[..first].iter();
        let has_title = !above().any(|row| number::is_number(row.get(0)))
            && Sketch::of(&self.rows[first..], 0, "").kind.is_number();
        let has_counts =
            first <= 2 && above().all(|row| row.len() == 1 && number::is_integer(row.get(0)));
        let title = if has_title || has_counts { first } else { 0 };
        let is_word = |cell: &str| {
            cell.chars().count() >= 3
                && cell.chars().all(|letter| letter.is_alphabetic() || " _-".contains(letter))
        };
        let may_be_names = self.rows.first().is_some_and(|row| {
            row.values().all(is_word) || vocabulary::ends(row.cells()).is_some()
        });
        Header {
            names: comment.iter().flat_map(|row| row.cells()).map(str::to_owned).collect(),
            title,
            rows: title,
            lacks_corner: false,
            is_uncertain: is_guessed && comment.is_none() && may_be_names && !self.recurs(0),
        }
    }
}

/// Whether a row has two names that could hardly be ids, such as `from` and `to` or `gene1` and `gene2`.
fn is_paired(row: &TableRow) -> bool {
    vocabulary::ends(row.cells()).is_some_and(|ends| {
        ends.pairing == Pairing::Named || vocabulary::is_heading(row.get(ends.source))
    })
}

/// All but the last word of an id such as `user_17`.
fn stem(id: &str) -> Option<Vec<String>> {
    let mut words = vocabulary::words(id);
    words.pop();
    Some(words).filter(|stem| !stem.is_empty())
}
