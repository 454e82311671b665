//! Where an edge table's header is, and whether it has one.

use super::Setting;
use super::row::TableRow;
use super::sample::{Column, usual_width};
use crate::advice::Message;
use crate::input::error::{Quoted, listed};
use crate::input::vocabulary::{self, Sign};
use crate::input::{number, sink::Sink};

/// How far down a header is looked for.
const TITLE_ROWS: usize = 40;

/// What pandas calls a column of counts that was given no name.
pub(super) const UNNAMED_SERIES: &str = "0";

pub(super) struct Header {
    /// The name of each column. None has one if there is no header.
    pub(super) names: Vec<String>,
    /// How many rows come before the edges.
    pub(super) rows: usize,
    /// The first row was taken for an edge, but nothing in the sample shows that it is one.
    pub(super) in_doubt: bool,
}

pub(super) fn find(rows: &[&TableRow], setting: &Setting, sink: &mut Sink) -> Header {
    let search = Search {
        rows,
        width: usual_width(rows.iter().map(|row| row.len())),
        spaced: setting.is_spaced(),
    };
    let first = search.first_full_row();
    let found = match sink.options.header {
        Some(false) => None,
        Some(true) => {
            search.by_names(sink).or(Some(search.forced(first))).filter(|_| !rows.is_empty())
        }
        None => search.by_names(sink).or_else(|| search.by_contrast(first, sink)),
    };
    let Some(at) = found else { return search.without_header(first, setting, sink) };
    warn_of_title(&rows[..at], sink);
    let mut names: Vec<String> = rows[at].cells().map(str::to_owned).collect();
    if names.iter().all(|name| name.is_empty() || number::is_number(name))
        && !rows[at].get(0).is_empty()
    {
        names.clear();
    } else if search.lacks_corner(at) {
        sink.warn("assumed_columns", "the header is one name short, so the first column was taken for row numbers, as R writes them");
        names.insert(0, String::new());
    }
    Header { names, rows: at + 1, in_doubt: false }
}

pub(super) fn warn_of_title(title: &[&TableRow], sink: &mut Sink) {
    if let (Some(first), Some(last)) = (title.first(), title.last()) {
        let message = format!(
            "all up to line {} was taken for a title, beginning with {}",
            last.line,
            Quoted(first.values().next().unwrap_or_default())
        );
        sink.warn("skipped_title", message);
    }
}

struct Search<'r> {
    rows: &'r [&'r TableRow],
    width: usize,
    spaced: bool,
}

impl<'r> Search<'r> {
    fn below(&self, row: usize, column: usize) -> Column<'r> {
        Column { rows: &self.rows[row + 1..], at: column }
    }

    /// The first row that is not too narrow for a header or an edge.
    fn first_full_row(&self) -> usize {
        let is_full = |row: &&TableRow| {
            row.values().count() >= 2
                && (row.len() == self.width || (row.len() > self.width && !self.spaced))
        };
        self.rows.iter().take(TITLE_ROWS).position(is_full).unwrap_or(0)
    }

    /// Where the header must be, given that there is one. It may be a line of counts.
    fn forced(&self, first: usize) -> usize {
        let is_counts = |&at: &usize| self.rows[at].cells().all(number::is_integer);
        first.checked_sub(1).filter(|at| is_counts(at) || self.lacks_corner(*at)).unwrap_or(first)
    }

    /// Whether one of a row's first values is also a node further down.
    fn recurs(&self, at: usize) -> bool {
        let row = self.rows[at];
        let others = self.rows[at + 1..].iter().filter(|other| !other.cells().eq(row.cells()));
        others
            .flat_map(|other| other.values().take(2))
            .any(|id| row.values().take(2).any(|own| own == id))
    }

    /// R leaves the column of row names without a name.
    fn lacks_corner(&self, at: usize) -> bool {
        let (header, body) = (self.rows[at], &self.rows[at + 1..]);
        let is_one_wider = !body.is_empty()
            && body.iter().all(|row| row.len() <= header.len() + 1)
            && usual_width(body.iter().map(|row| row.len())) == header.len() + 1;
        let starts_at_one = body.first().is_some_and(|row| row.get(0) == "1");
        // In a weighted path or tree, the first column rises too, but then the second meets it.
        let [first, second, third] = [0, 1, 2].map(|column| self.below(at, column));
        let is_chain =
            body.len() > 1 && body.windows(2).all(|rows| rows[0].get(1) == rows[1].get(0));
        let is_path = is_chain || (first.overlaps(second) && !second.overlaps(third));
        // Rows that were filtered or sorted keep their old numbers.
        let numbers_names = first.integers().is_some()
            && first.distinct().len() == body.len()
            && !second.has_numbers()
            && !third.has_numbers();
        header.len() >= 2
            && is_one_wider
            && (numbers_names || (starts_at_one && first.is_counter() && !is_path))
    }

    /// The row that has the usual names for an edge's ends, or those that the caller gave.
    fn by_names(&self, sink: &Sink) -> Option<usize> {
        let options = sink.options;
        let given = [options.source.as_deref(), options.target.as_deref(), options.weight_name()];
        let given: Vec<&str> =
            given.into_iter().flatten().filter(|name| !number::is_integer(name)).collect();
        (0..self.rows.len().min(TITLE_ROWS))
            .take_while(|&at| {
                at == 0 || self.rows[at - 1].len() != self.width || !self.recurs(at - 1)
            })
            .find(|&at| {
                let row = self.rows[at];
                let has_given = !given.is_empty()
                    && given
                        .iter()
                        .all(|name| row.cells().any(|cell| vocabulary::same_name(cell, name)));
                let is_named = super::names_ends(row);
                let is_edge = (row.len() == 3
                    && number::is_number(row.get(2))
                    && row.get(2) != UNNAMED_SERIES)
                    || ((self.spaced || at > 0) && self.recurs(at));
                let is_prose = self.spaced && row.len() > self.width && at + 1 < self.rows.len();
                has_given || (is_named && !is_edge && !is_prose)
            })
    }

    /// The first full row, or one of its neighbours, if it is unlike the rows below it.
    fn by_contrast(&self, first: usize, sink: &mut Sink) -> Option<usize> {
        if first + 1 >= self.rows.len() {
            return None;
        }
        let is_text = |at: usize| {
            !self.rows[at].cells().any(|cell| number::is_number(cell) || cell.starts_with('{'))
        };
        if let Some(above) =
            first.checked_sub(1).filter(|&above| is_text(above) && self.lacks_corner(above))
        {
            return Some(above);
        }
        if self.is_pandas_default(first) {
            return Some(first);
        }
        // Names of groups of columns may stand above the names of the columns.
        let has_gaps = self.rows[first].values().count() < self.rows[first].len();
        let is_paired = |at: usize| {
            vocabulary::ends(self.rows[at].cells())
                .is_some_and(|ends| vocabulary::is_heading(self.rows[at].get(ends.source)))
        };
        let at = if has_gaps && !is_paired(first) && is_paired(first + 1) && is_text(first + 1) {
            first + 1
        } else {
            first
        };
        (is_text(at) && (self.heads_numbers(at) || self.reads_as_names(at, sink))).then_some(at)
    }

    /// pandas names columns 0, 1 and 2, which shows above a gap, above text or above the likes of `2.0`.
    fn is_pandas_default(&self, at: usize) -> bool {
        let row = self.rows[at];
        let counts_up =
            row.values().enumerate().all(|(count, cell)| number::count(cell) == Some(count as u64));
        let has_index = row.get(0).is_empty() && !self.below(at, 0).is_empty();
        let floats = || self.below(at, 2).values();
        let heads_floats = row.len() == 3
            && floats().all(|cell| cell.contains('.'))
            && floats().any(|cell| cell.ends_with(".0"));
        counts_up
            && !self.spaced
            && (has_index
                || heads_floats
                || !(self.below(at, 0).has_numbers() || self.below(at, 1).has_numbers()))
    }

    /// Text above numbers is a header, unless it is an edge with a faulty weight.
    fn heads_numbers(&self, at: usize) -> bool {
        let row = self.rows[at];
        let names_weight = row.values().skip(2).any(|cell| vocabulary::weight_rank(cell).is_some());
        let is_faulty = row.values().skip(2).any(|cell| cell.parse::<f64>().is_ok());
        (0..row.len().min(100)).any(|column| self.below(at, column).is_numeric())
            && !is_faulty
            && (names_weight || !self.recurs(at))
    }

    /// In a table of nothing but text, only the words themselves can tell.
    fn reads_as_names(&self, at: usize, sink: &mut Sink) -> bool {
        let row = self.rows[at];
        let ids = || self.rows[at + 1..].iter().flat_map(|other| other.values().take(2));
        let own = || row.values().take(2);
        let stems: Vec<_> = own().filter_map(stem).collect();
        if self.recurs(at) || ids().filter_map(stem).any(|stem| stems.contains(&stem)) {
            return false;
        }
        let is_heading = row.values().any(vocabulary::is_heading);
        let is_unlike = own().all(|name| ids().all(|id| style(id) != style(name)));
        let is_paired = vocabulary::ends(row.cells()).is_some_and(|ends| {
            ends.sign < Sign::Marked || is_heading || (is_unlike && row.get(ends.source).len() > 1)
        });
        let is_guess = !is_paired && (is_heading || (is_unlike && self.rows.len() > at + 3));
        if is_guess {
            let text = format!(
                "{} on line {} were taken for column names; if they are an edge, use ",
                listed(own()),
                row.line
            );
            sink.warn("assumed_header", Message::new(text).offer("header", false));
        }
        is_paired || is_guess
    }

    fn without_header(&self, first: usize, setting: &Setting, sink: &mut Sink) -> Header {
        // Text above nothing but numbers is a title. Above other text it may be a faulty edge.
        let is_prose = |row: &&TableRow| !number::is_number(row.get(0));
        let has_title = first > 0
            && self.rows[..first].iter().all(is_prose)
            && self.below(first - 1, 0).is_numeric();
        let rows = if has_title { first } else { 0 };
        warn_of_title(&self.rows[..rows], sink);
        let fits = |row: &&TableRow| {
            let is_pair = |ends: vocabulary::Ends| {
                ends.sign == Sign::Named || vocabulary::is_heading(row.get(ends.source))
            };
            row.len() == self.width
                && vocabulary::ends(row.cells()).is_some_and(|ends| {
                    is_pair(ends) && (!self.spaced || ends.source.max(ends.target) < 3)
                })
        };
        let heading =
            setting.preamble.headings.iter().find(fits).filter(|_| sink.options.header.is_none());
        let names: Vec<String> =
            heading.iter().flat_map(|row| row.cells()).map(str::to_owned).collect();
        let is_word = |cell: &str| {
            cell.chars().count() >= 3
                && cell.chars().all(|letter| letter.is_alphabetic() || " _-".contains(letter))
        };
        let looks_like_names = self.rows.first().is_some_and(|row| row.values().all(is_word));
        let in_doubt = sink.options.header.is_none()
            && names.is_empty()
            && !self.spaced
            && looks_like_names
            && !self.recurs(0);
        Header { names, rows, in_doubt }
    }
}

/// All but the last word of an id such as `user_17`.
fn stem(id: &str) -> Option<Vec<String>> {
    let mut words = vocabulary::words(id);
    words.pop();
    Some(words).filter(|stem| !stem.is_empty())
}

/// How a name is written, in traits that the ids of one file tend to share.
fn style(name: &str) -> [bool; 5] {
    [
        name.starts_with(char::is_uppercase),
        name.contains(char::is_lowercase),
        name.contains(|letter: char| letter.is_ascii_digit()),
        name.contains(' '),
        name.contains(['@', '/', ':']),
    ]
}
