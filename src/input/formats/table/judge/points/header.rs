//! Whether a table of points has a header, and where.

use crate::advice::Message;
use crate::input::error::{Result, listed};
use crate::input::formats::table::cell::{self, Kind};
use crate::input::formats::table::judge::evidence::{self, Candidate, Choice};
use crate::input::formats::table::judge::header::Header;
use crate::input::formats::table::row::TableRow;
use crate::input::formats::table::sample::{most_frequent, usual_width};
use crate::input::formats::table::setting::Setting;
use crate::input::{ReadOptions, number, vocabulary};

/// How many rows and columns show what lies below a name.
const GLANCE: usize = 100;

/// There is at least one of `rows`.
pub(super) fn choose(
    rows: &[&TableRow],
    setting: &Setting,
    options: &ReadOptions,
) -> Result<Choice<Header>> {
    let names = |row: &TableRow| row.cells().map(str::to_owned).collect::<Vec<_>>();
    if setting.has_names {
        let answer = Header { names: names(rows[0]), rows: 1, ..Header::default() };
        return Ok(Choice { answer, doubt: None });
    }
    let width = usual_width(rows[rows.len() / 2..].iter().map(|row| row.len()));
    let title = rows[..rows.len() - 1].iter().take_while(|row| is_title(row, width)).count();
    let (top, below) = (rows[title], &rows[title + 1..]);
    let is_words = |row: &TableRow| !row.cells().any(number::is_number);
    let commented =
        setting.preamble.headings.iter().find(|row| row.len() == width && is_words(row));

    let Choice { answer: is_header, doubt } = match options.header {
        Some(given) => {
            Choice { answer: given && (commented.is_none() || is_words(top)), doubt: None }
        }
        None => {
            let none = Candidate::new(false).weigh(true, 3, "many arrays have no header");
            let describe = |&is_header: &bool| {
                match is_header {
                    true => Message::new(format!("with the names {} by ", listed(top.values()))),
                    false => Message::new("with these for a point by "),
                }
                .offer("header", is_header)
            };
            let header = Some(weigh(top, below)).filter(|header| header.score() > 0);
            let candidates = header.into_iter().chain([none]).collect();
            evidence::choose(candidates, describe).map_err(|error| error.at(top.line))?
        }
    };
    // R leaves the column of row names without a name.
    let corner = (top.len() + 1 == width && below.iter().all(|row| row.len() != top.len()))
        .then(String::new);
    let names = match is_header {
        true => corner.into_iter().chain(names(top)).collect(),
        false => commented.filter(|_| options.header != Some(false)).map(names).unwrap_or_default(),
    };
    let answer = Header { names, title, rows: title + usize::from(is_header), ..Header::default() };
    Ok(Choice { answer, doubt })
}

/// Words that are too few for a header, or word2vec's numbers of points and dimensions.
fn is_title(row: &TableRow, width: usize) -> bool {
    let has_sizes = row.len() == 2
        && number::is_integer(row.get(0))
        && number::count(row.get(1)) == Some(width as u64 - 1);
    let is_short = row.len() + 1 < width || (row.len() == 1 && width == 2);
    (is_short && !row.cells().any(number::is_number)) || (has_sizes && width > 2)
}

fn weigh(top: &TableRow, below: &[&TableRow]) -> Candidate<bool> {
    let is_data = |cell: &str| {
        Kind::of(cell).is_number() || cell::is_list(cell) || cell.parse::<f64>().is_ok()
    };
    let values = |at: usize| {
        below.iter().take(GLANCE).map(move |row| row.get(at)).filter(|it| !it.is_empty())
    };
    let columns = || {
        (0..top.len().min(GLANCE))
            .filter(|&at| most_frequent(values(at).map(is_data)) != Some(false))
    };
    let is_word = |at: usize| !is_data(top.get(at)) && !vocabulary::is_missing(top.get(at));
    let numbered: Vec<usize> = columns().filter(|&at| is_data(top.get(at))).collect();
    let series = |row: &TableRow| -> Option<Vec<f64>> {
        numbered.iter().map(|&at| number::value(row.get(at), None).ok()).collect()
    };
    let rises = |row: &TableRow| {
        series(row).is_some_and(|it| it.len() > 1 && it.is_sorted_by(|a, b| a < b))
    };
    let counts = rises(top)
        && numbered.iter().zip(0..).all(|(&at, count)| number::count(top.get(at)) == Some(count));
    // Years and wavelengths rise too.
    let is_scale = numbered.len() >= 4 && rises(top) && !below.iter().take(5).any(|row| rises(row));
    let is_unlike = numbered.iter().all(|&at| number::is_integer(top.get(at)))
        && numbered.iter().any(|&at| !values(at).all(number::is_integer));
    let has_corner = top.get(0).is_empty() && values(0).next().is_some();
    let has_heading = top.cells().take(GLANCE).enumerate().any(|(at, name)| {
        !name.is_empty()
            && (vocabulary::is_index(name)
                || vocabulary::words(name).len() == 1 && vocabulary::is_role(name))
            && values(at).all(|value| value != name)
    });
    let is_series = counts || is_scale;
    Candidate::new(true)
        .weigh(columns().any(is_word), 20, "it has text above numbers")
        .weigh(!numbered.is_empty() && !is_series, -16, "it has numbers too")
        .weigh(columns().filter(|&at| is_word(at)).count() > numbered.len(), 6, "most are words")
        .weigh(
            counts && (is_unlike || numbered.len() > 2),
            4,
            "it counts the columns, as pandas does",
        )
        .weigh(is_series && is_unlike, 5, "only it has whole numbers")
        .weigh(is_scale, if counts { 6 } else { 1 }, "only its numbers rise")
        .weigh(is_series && (has_corner || has_heading), 9, "its corner is empty or a usual name")
}
