//! Which delimiter a text table uses. Each is tried, and judged by the table that it makes.

use super::evidence::{self, Candidate, Verdict};
use super::{Support, TableForm, TableReading};
use crate::advice::Message;
use crate::input::error::{Result, listed};
use crate::input::formats::table::line::{self, Line};
use crate::input::formats::table::sample::{Sample, usual_width};
use crate::input::formats::table::split::{Dialect, Splitter, mark_of};
use crate::input::formats::table::{cell, row::TableRow, setting::Setting};
use crate::input::sink::{Quantity, Weight};
use crate::input::{Delimiter, ReadOptions, number, text::Head, vocabulary};

/// The delimiters, each with the score that it starts from. Names seldom hold a tab, and often a comma.
const DELIMITERS: [(Delimiter, i32); 6] = [
    (Delimiter::Tab, 12),
    (Delimiter::Semicolon, 9),
    (Delimiter::Bar, 6),
    (Delimiter::Comma, 3),
    (Delimiter::Space, 0),
    (Delimiter::Colons, -3),
];
const LINES: usize = 200;

/// The dialect of the table in `head`, whose delimiter may be `given`.
pub(crate) fn choose(
    head: Head,
    given: Option<Delimiter>,
    options: &ReadOptions,
    quantity: &dyn Quantity,
) -> Result<Dialect> {
    let trials = Trials::of(head, given);
    // The scores of the tables that are only tried would bury those of the one that is read.
    let quiet = ReadOptions { print_scores: None, ..options.clone() };
    trials
        .choose(trials.candidates(|it, rows| trials.by_edges(it, rows, &quiet, quantity)), options)
}

/// The likeliest dialect, for a table that need not be one of edges.
pub(crate) fn guess(head: Head, given: Option<Delimiter>) -> Dialect {
    let (trials, options) = (Trials::of(head, given), ReadOptions::default());
    let mut candidates = trials.candidates(|trial, rows| {
        // Words or amounts cut into pieces may pass for edges, so the table's own shape counts for more.
        let is_even =
            rows[0].len() > 1 && rows[0].len() == usual_width(rows.iter().map(TableRow::len));
        let has_tabs = is_even && trial.answer == Delimiter::Tab;
        let trial = trial.score(is_even, 30, "the first row is as wide as most");
        let trial = trial.score(has_tabs, 15, "values seldom hold tabs");
        trials.by_edges(trial, rows, &options, &Weight)
    });
    evidence::rank(&mut candidates);
    trials.dialect(candidates[0].answer)
}

/// The dialect of a table of points, which is the one that makes the most fields numbers.
pub(crate) fn for_points(
    head: Head,
    given: Option<Delimiter>,
    options: &ReadOptions,
) -> Result<Dialect> {
    // A list in quotes may go on for many lines, which would pass for rows.
    let opens_list = |&it: &Delimiter| head.text.contains(&format!("{}\"[", mark_of(it)));
    let trials = Trials::of(head, given.or(DELIMITERS.map(|it| it.0).into_iter().find(opens_list)));
    let by_points = |candidate: Trial, rows: Vec<TableRow>| {
        let cells = || rows.iter().flat_map(|row| row.values().take(20));
        let numbers = cells().filter(|it| number::is_number(it) || cell::is_list(it)).count();
        let is_uncut = |it: &&str| {
            it.contains(is_mark)
                && !cell::is_list(it)
                && (it.ends_with(is_mark) || !number::is_number(it))
        };
        let share = |count: usize| (20 * count / cells().count().max(1)) as i32;
        candidate.score(true, share(numbers), "the fields are numbers").score(
            true,
            -share(cells().filter(is_uncut).count()),
            "fields hold another delimiter",
        )
    };
    trials.choose(trials.candidates(by_points), options)
}

type Trial = Candidate<Delimiter>;

struct Trials<'h> {
    head: Head<'h>,
    given: Option<Delimiter>,
    lines: Vec<&'h str>,
    quote: char,
}

impl<'h> Trials<'h> {
    fn of(head: Head<'h>, given: Option<Delimiter>) -> Self {
        let of_kind = |kind| -> Vec<&str> {
            let lines = line::records(head.text).filter(|line| Line::of(line) == kind).take(LINES);
            lines.map(line::unwrapped).map(line::without_remarks).collect()
        };
        let lines = Some(of_kind(Line::Data)).filter(|lines| !lines.is_empty());
        let lines = lines.unwrap_or_else(|| of_kind(Line::Marked));
        let is_single_quoted =
            |line: &&&str| line.starts_with('\'') && line.matches('\'').count() >= 4;
        let quote = if lines.iter().filter(is_single_quoted).count() * 2 > lines.len() {
            '\''
        } else {
            '"'
        };
        Self { head, given, lines, quote }
    }

    fn choose(&self, candidates: Vec<Trial>, options: &ReadOptions) -> Result<Dialect> {
        let describe = |&delimiter: &Delimiter| {
            let row = self.rows(delimiter).pop().unwrap_or_default();
            Message::new(format!("in fields such as {} by ", listed(row.cells())))
                .offer("delimiter", delimiter)
        };
        let choice = evidence::choose(candidates, options, describe);
        choice.map(|Verdict { answer, .. }| self.dialect(answer)).map_err(|it| it.in_whole_file())
    }

    fn dialect(&self, delimiter: Delimiter) -> Dialect {
        let ends_all = |&mark: &char| {
            let mut rows = self.lines.iter().skip(1).map(|line| line.trim_end());
            self.lines.len() > 1
                && !mark_of(delimiter).contains(mark)
                && rows.all(|it| it.ends_with(mark))
        };
        let counted =
            self.lines.len() > 1 && self.head.text.lines().take(LINES).all(begins_with_count);
        Dialect {
            delimiter,
            quote: self.quote,
            terminator: [';', ','].into_iter().find(ends_all),
            counted,
        }
    }

    fn rows(&self, delimiter: Delimiter) -> Vec<TableRow> {
        let mut splitter = Splitter::new(self.dialect(delimiter));
        self.lines.iter().map(|line| splitter.row(line)).collect()
    }

    /// Whether `line` has the `delimiter` outside its quotes.
    fn has_mark(&self, line: &str, delimiter: Delimiter) -> bool {
        let are_paired = line.matches(self.quote).count().is_multiple_of(2);
        let mut outside = line.split(self.quote).step_by(if are_paired { 2 } else { 1 });
        outside.any(|part| part.contains(mark_of(delimiter)))
    }

    /// The delimiters that cut the rows. If several do, each is scored `by_rows` that it makes.
    fn candidates(&self, by_rows: impl Fn(Trial, Vec<TableRow>) -> Trial) -> Vec<Trial> {
        if let Some(given) = self.given {
            return vec![Candidate::new(given)];
        }
        let spaced = self.rows(Delimiter::Space);
        let tabs_are_blanks =
            self.head.text.contains('\t') && are_aligned(&self.rows(Delimiter::Tab), &spaced);
        let trial = |(delimiter, score): (Delimiter, i32)| {
            let is_marked = |line: &&&str| match delimiter {
                Delimiter::Space if tabs_are_blanks => true,
                _ => self.has_mark(line, delimiter),
            };
            let marked = self.lines.iter().filter(is_marked).count();
            let rows = (marked > 0).then(|| self.rows(delimiter))?;
            // A long title can outnumber the rows.
            let has_names = || rows.iter().take(40).any(|row| vocabulary::names_ends(row.cells()));
            let splits =
                rows.iter().any(|row| row.len() > 1) && (marked * 2 >= rows.len() || has_names());
            let is_other = match delimiter {
                Delimiter::Tab => tabs_are_blanks,
                Delimiter::Comma => has_commas_only_inside(&spaced),
                _ => false,
            };
            let regularity = (20 * regular_rows(&rows) / rows.len()) as i32;
            let trial = Candidate::new(delimiter)
                .score(true, score, "it is a usual delimiter")
                .score(true, regularity, "the rows have equally many fields");
            (splits && !is_other).then_some((trial, rows))
        };
        let trials: Vec<_> = DELIMITERS.into_iter().filter_map(trial).collect();
        match &trials[..] {
            [] => vec![Candidate::new(Delimiter::Space)],
            [(only, _)] => vec![Candidate::new(only.answer)],
            _ => trials.into_iter().map(|(trial, rows)| by_rows(trial, rows)).collect(),
        }
    }

    fn by_edges(
        &self,
        trial: Trial,
        rows: Vec<TableRow>,
        options: &ReadOptions,
        quantity: &dyn Quantity,
    ) -> Trial {
        // In a table whose first row is not even cut, a mark anywhere is too much.
        let is_uncut = rows[0].len() == 1 && rows[0].get(0).contains(is_mark);
        let leaves_mark = |row: &&TableRow| {
            row.cells().take(2).any(|it| it.ends_with(is_mark))
                || (is_uncut && row.cells().any(|it| it.contains(is_mark)))
        };
        let leaves_marks = rows.iter().filter(leaves_mark).count() * 2 > rows.len();

        let setting = Setting::of_text(self.head.text, self.dialect(trial.answer), options);
        let numbered = rows.into_iter().zip(1..).map(|(row, line)| row.on_line(line));
        let sample = Sample::of(numbered.collect(), self.head.complete && self.lines.len() < LINES);
        let width = usual_width(sample.rows.iter().map(TableRow::len));
        let fits = |reading: &TableReading| !matches!(&reading.form, TableForm::Edges(it) if it.width < width);
        let reading = super::judge(&sample, &setting, quantity).ok().filter(fits);
        let has_marks = reading.as_ref().is_some_and(|reading| match &reading.form {
            TableForm::Edges(columns) => {
                let has_mark =
                    |row: &&TableRow| columns.ends.iter().any(|&at| row.get(at).contains(is_mark));
                sample.rows.iter().filter(has_mark).count() * 2 > sample.rows.len()
            }
            TableForm::Matrix(_) => false,
        });
        let support = reading.map(|reading| reading.support);
        trial
            .score(leaves_marks, -30, "another delimiter is left over")
            .score(support == Some(Support::Place) && !has_marks, 6, "the fields can be edges")
            .score(support == Some(Support::Values), 21, "the fields' values fit")
            .score(support == Some(Support::Names), 27, "the fields' names fit")
            .score(has_marks, -2, "the ids hold another delimiter")
    }
}

fn is_mark(letter: char) -> bool {
    ",;|\t".contains(letter)
}

/// `uniq -c` puts the count at the right of seven places, and then one space.
fn begins_with_count(line: &str) -> bool {
    line.split_at_checked(7).is_some_and(|(count, rest)| {
        let is_edge = |rest: &str| !rest.starts_with(' ') && !number::is_integer(rest);
        count.starts_with(' ')
            && number::is_integer(count.trim_start())
            && rest.strip_prefix(' ').is_some_and(is_edge)
    })
}

/// How many rows have the usual number of fields.
fn regular_rows(rows: &[TableRow]) -> usize {
    let widths = rows.iter().map(TableRow::written);
    let usual = usual_width(widths.clone());
    widths.filter(|&width| width == usual).count()
}

/// Whether these tabs are blanks like any other: mixed with spaces, or doubled to line up.
fn are_aligned(tabbed: &[TableRow], spaced: &[TableRow]) -> bool {
    let has_gap = |row: &TableRow| row.values().count() < row.written().min(row.len().max(2));
    let has_phrase = |row: &TableRow| row.len() > 1 && row.cells().any(|cell| cell.contains(' '));
    let is_regular = |rows: &[TableRow]| regular_rows(rows) == rows.len();
    let all_numbers = spaced.iter().flat_map(TableRow::cells).all(|it| it.parse::<f64>().is_ok());
    (is_regular(spaced) || !tabbed.iter().any(has_gap))
        && (all_numbers
            || (is_regular(spaced) && !is_regular(tabbed) && !tabbed.iter().any(has_phrase)))
}

/// Whether each comma in a table with blanks lies in a weight, a tuple or quotes, as in `a b 0,5`.
fn has_commas_only_inside(spaced: &[TableRow]) -> bool {
    spaced.iter().flat_map(|row| row.cells().enumerate()).all(|(column, cell)| {
        !cell.contains(',')
            || (cell.contains(' ') && !cell.contains("),"))
            || (column >= 2 && number::is_number(cell) && !cell.ends_with(','))
    })
}
