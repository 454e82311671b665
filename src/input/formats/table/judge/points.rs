//! From the first rows of a table of points to a reading of it: its header, and what its columns are.

use super::evidence::{self, Candidate, Verdict};
use super::header::{self, Header, INSPECTED};
use super::sketch::{self, Overlap, Sketch};
use super::{accept, title_warning};
use crate::Warning;
use crate::advice::Message;
use crate::input::columns::{ColumnRole, Selection};
use crate::input::error::{Result, listed};
use crate::input::formats::table::cell::{self, CellType};
use crate::input::formats::table::row::{Schema, TableRow};
use crate::input::formats::table::sample::{Sample, most_frequent, usual_width};
use crate::input::formats::table::{reading::PointColumns, setting::Setting, stacked_header};
use crate::input::{number, sink::Suspicion, vocabulary};

/// Fewer rows than this may count up by chance.
const COUNTING_ROWS: usize = 8;

/// Decides how to read a table of points, unless it has none.
pub(crate) fn judge(
    sample: &Sample,
    setting: &Setting,
) -> Result<Option<(PointColumns, Vec<Warning>)>> {
    let (rows, options, mut warnings) = (sample.data(), setting.options, Vec::new());
    if rows.is_empty() {
        return Ok(None);
    }
    let header = accept(choose_header(&rows, setting)?, "assumed_header", &mut warnings);
    warnings.extend(title_warning(&rows[..header.title]));
    let (names, body) = (header.names, &rows[header.rows..]);
    if body.is_empty() {
        return Ok(None);
    }
    let width =
        if names.is_empty() { usual_width(body.iter().map(|row| row.len())) } else { names.len() };
    let sketch = |at| Sketch::of(body, at, names.get(at).map_or("", String::as_str));
    let sketches: Vec<Sketch> = (0..width).map(sketch).collect();
    // word2vec says how many coordinates follow each id, which node2vec writes as a number.
    let sizes = rows[..header.title].last().filter(|row| row.len() == 2);
    let has_ids = sizes.and_then(|row| number::count(row.get(1))) == Some(width as u64 - 1);
    let survey = ColumnSurvey::of(&sketches, !names.is_empty(), has_ids, &setting.schema);
    let selection = Selection::of(&names, &survey.roles, &survey.ids, options)?;
    let is_counter = |&at: &usize| survey.roles[at] == ColumnRole::Coordinate;
    if let Some(at) = selection.id.filter(|at| options.id.is_none() && is_counter(at)) {
        let name = listed([sketches[at].label()]);
        let text = format!(
            "the column {name} counts the rows and gave their ids; make it a coordinate with "
        );
        warnings.push(Warning::new("assumed_columns", Message::new(text).offer("id", "none")));
    }

    let numbers = selection.coordinates.iter().filter(|&&at| survey.roles[at] != ColumnRole::List);
    let numbers = numbers.flat_map(|&at| sketches[at].cells.iter().copied());
    let reading = PointColumns {
        above: rows[..header.rows].last().map_or(0, |row| row.line),
        width,
        lists: survey.roles.iter().map(|&role| role == ColumnRole::List).collect(),
        numeric_ids: selection.id.is_some_and(|at| sketches[at].kind.is_number()),
        decimal: options.decimal.or_else(|| number::infer_decimal(numbers)),
        selection,
        names: names.clone(),
    };
    Ok(Some((reading, warnings)))
}

/// What speaks for a table being one of points, if its columns of numbers could well be coordinates.
pub(crate) fn resemblance(sample: &Sample) -> Option<Suspicion> {
    let rows = sample.data();
    let (top, body) = (rows.first()?, &rows[(rows.len() - 1).min(1)..rows.len().min(50)]);
    let names_ends = |row: &&TableRow| vocabulary::names_ends(row.cells());
    let sketches: Vec<_> =
        (0..top.len().min(100) + 1).map(|at| Sketch::of(body, at, top.get(at))).collect();
    let numbers = || sketches.iter().filter(|column| column.kind.is_number());
    let has_header = numbers().any(|column| CellType::of(column.name) == CellType::Text);
    let axes = numbers().filter(|column| vocabulary::is_coordinate(column.name)).count();
    let has_lists = sketches.iter().any(holds_lists);
    let resembles = numbers().filter(|column| column.kind == CellType::Amount).count() >= 2
        || axes >= 2
        || numbers().count() >= if has_header { 3 } else { 4 }
        || has_lists;
    // The nodes are in a few columns, while those of a block of numbers are all alike.
    let is_wide = has_header && numbers().count() > 6;
    let shares = |one: &Sketch, overlap| match vocabulary::is_role(one.name) {
        true => overlap > Overlap::None,
        false => overlap == Overlap::Telling && !is_wide,
    };
    let has_nodes = (1..=4).contains(&sketch::count_shared_ids(&sketches, shares));
    let varying = numbers().filter(|it| it.distinct.len() > 1).count();
    let are_few =
        numbers().all(|it| it.kind == CellType::Whole) && (varying <= 2 || body.len() < 10);
    let are_entries = numbers().all(|it| it.is_among(&["0", "1"]));
    let is_likely = axes >= 2 || has_lists || !(has_nodes || are_few || are_entries);
    let suspicion = Suspicion { dimensions: numbers().count(), is_likely };
    (resembles && !rows.iter().take(5).any(names_ends)).then_some(suspicion)
}

/// Finds the header of a table of points, which has at least one row.
fn choose_header(rows: &[&TableRow], setting: &Setting) -> Result<Verdict<Header>> {
    let names = |row: &TableRow| row.cells().map(str::to_owned).collect::<Vec<_>>();
    if setting.has_names {
        let answer = Header { names: names(rows[0]), rows: 1, ..Header::default() };
        return Ok(Verdict { answer, caveat: None });
    }
    let width = usual_width(rows[rows.len() / 2..].iter().map(|row| row.len()));
    let last = rows.len() - 1;
    let title = rows[..last].iter().take_while(|row| is_title(row, width, rows[last])).count();
    let (top, below) = (rows[title], &rows[title + 1..]);
    let stacked = stacked_header::find(&rows[title..], width);
    if let Some((names, depth)) = stacked.filter(|_| setting.options.header != Some(false)) {
        let line = rows[title + depth - 1].line;
        let caveat = format!("{depth} rows were taken for the header, up to line {line}");
        let answer = Header { names, title, rows: title + depth, ..Header::default() };
        return Ok(Verdict { answer, caveat: Some(caveat.into()) });
    }
    let is_words = |row: &TableRow| !row.cells().any(number::is_number);
    let commented =
        setting.preamble.headings.iter().find(|row| row.len() == width && is_words(row));

    let Verdict { answer: is_header, caveat } = match setting.options.header {
        Some(given) => {
            Verdict { answer: given && (commented.is_none() || is_words(top)), caveat: None }
        }
        None => {
            let none = Candidate::new(false).score(true, 3, "many arrays have no header");
            let describe = |&it: &bool| header::describe(it, &listed(top.values()), "a point");
            let header = Some(score_header(top, below)).filter(|header| header.total() > 0);
            let candidates = header.into_iter().chain([none]).collect();
            evidence::choose(candidates, setting.options, describe)
                .map_err(|error| error.at(top.line))?
        }
    };
    // R leaves the column of row names without a name.
    let corner = (top.len() + 1 == width && below.iter().all(|row| row.len() != top.len()))
        .then(String::new);
    let names = match is_header {
        true => corner.into_iter().chain(names(top)).collect(),
        false => commented
            .filter(|_| setting.options.header != Some(false))
            .map(names)
            .unwrap_or_default(),
    };
    let answer = Header { names, title, rows: title + usize::from(is_header), ..Header::default() };
    Ok(Verdict { answer, caveat })
}

/// Words that are too few for a header, or the numbers of points and dimensions. scikit-learn goes on with the
/// names of its classes, where the `last` row has numbers.
fn is_title(row: &TableRow, width: usize, last: &TableRow) -> bool {
    let is_name = |(own, below): (&str, &str)| {
        CellType::of(own) == CellType::Text && number::is_number(below)
    };
    let has_sizes = row.cells().zip(last.cells()).skip(2).all(is_name)
        && number::is_integer(row.get(0))
        && number::count(row.get(1)).is_some_and(|it| [width - 1, width].contains(&(it as usize)));
    let is_short = row.len() + 1 < width || (row.len() == 1 && width == 2);
    (is_short && !row.cells().any(number::is_number)) || (has_sizes && width > 2)
}

fn score_header(top: &TableRow, below: &[&TableRow]) -> Candidate<bool> {
    let is_data = |cell: &str| {
        CellType::of(cell).is_number() || cell::is_list(cell) || cell.parse::<f64>().is_ok()
    };
    let values = |at: usize| {
        below.iter().take(INSPECTED).map(move |row| row.get(at)).filter(|it| !it.is_empty())
    };
    let columns = || {
        (0..top.len().min(INSPECTED))
            .filter(|&at| most_frequent(values(at).map(is_data)) != Some(false))
    };
    let is_word = |at: usize| {
        !is_data(top.get(at)) && !vocabulary::is_missing(top.get(at)) && top.get(at) != "."
    };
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
    let has_heading = top.cells().take(INSPECTED).enumerate().any(|(at, name)| {
        !name.is_empty()
            && (vocabulary::is_index(name)
                || vocabulary::words(name).len() == 1 && vocabulary::is_role(name))
            && values(at).all(|value| value != name)
    });
    let is_series = counts || is_scale;
    let counts_columns = counts && (is_unlike || numbered.len() > 2);
    Candidate::new(true)
        .score(columns().any(is_word), 20, "it has text above numbers")
        .score(!numbered.is_empty() && !is_series, -16, "it has numbers too")
        .score(columns().filter(|&at| is_word(at)).count() > numbered.len(), 6, "most are words")
        .score(counts_columns, 4, "it counts the columns, as pandas does")
        .score(is_series && is_unlike, 5, "only it has whole numbers")
        .score(is_scale, if counts { 6 } else { 1 }, "only its numbers rise")
        .score(is_series && (has_corner || has_heading), 9, "its corner is empty or a usual name")
}

/// What each column of a table of points is, unless the caller says otherwise.
struct ColumnSurvey {
    roles: Vec<ColumnRole>,
    /// The columns that may name the points, the likeliest first.
    ids: Vec<usize>,
}

/// Why a column may name the points, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum IdHint {
    CalledId,
    Index,
    /// The name ends in `id`, as `customer_id` does.
    Qualified,
    Text,
    /// The column only counts up, which a coordinate may do too.
    Counts,
    /// The file's writer numbered the rows so.
    RowNumbers,
}

impl ColumnSurvey {
    /// `has_ids` says that the first column is known to name the points.
    fn of(columns: &[Sketch], has_header: bool, has_ids: bool, schema: &Schema) -> Self {
        let numbers = columns.iter().filter(|column| holds_numbers(column)).count();
        let hints: Vec<_> = (columns.iter())
            .map(|column| match column.at {
                0 if has_ids => Some(IdHint::CalledId),
                at if schema.row_numbers == Some(at) => Some(IdHint::RowNumbers),
                _ => hint(column, has_header, numbers),
            })
            .collect();
        let is_quantity = |column: &Sketch| {
            let is_class =
                column.kind == CellType::Whole && vocabulary::is_surely_class(column.name);
            let is_declared = schema.categories.binary_search(&column.at).is_ok();
            holds_numbers(column) && !(is_qualified_id(column) || is_class || is_declared)
        };
        let role = |(column, hint): (&Sketch, &Option<IdHint>)| match hint {
            Some(IdHint::RowNumbers) => ColumnRole::Blank,
            _ if column.name.is_empty() && column.distinct.is_empty() => ColumnRole::Blank,
            _ if holds_lists(column) => ColumnRole::List,
            None | Some(IdHint::Counts) if is_quantity(column) => ColumnRole::Coordinate,
            _ => ColumnRole::Other,
        };
        let mut ids: Vec<usize> = (0..columns.len()).filter(|&at| hints[at].is_some()).collect();
        // Names that repeat will give way to the rows' numbers, so any other ids are better.
        ids.sort_by_key(|&at| {
            (hints[at] == Some(IdHint::Text) && !columns[at].is_key(), hints[at])
        });
        Self { roles: columns.iter().zip(&hints).map(role).collect(), ids }
    }
}

/// `numbers` says how many of the table's columns hold numbers.
fn hint(column: &Sketch, has_header: bool, numbers: usize) -> Option<IdHint> {
    let is_first = column.at == 0;
    let may_name = matches!(column.kind, CellType::Whole | CellType::Text) && !holds_lists(column);
    let is_key = may_name && column.is_key();
    // A few repeats are to be told of. Many make it a class, such as a species.
    let is_name =
        may_name && !holds_numbers(column) && column.distinct.len() * 2 > column.cells.len();
    let steps = |it: &Vec<f64>| it.len() >= COUNTING_ROWS && it.is_sorted_by(|a, b| a + 1.0 == *b);
    let counts = is_first && is_key && column.series.as_ref().is_some_and(steps);
    match column.name {
        name if vocabulary::is_called(name, "id") => Some(IdHint::CalledId),
        "" if has_header && is_first && !column.distinct.is_empty() => Some(IdHint::Index),
        name if !name.is_empty() && vocabulary::is_index(name) && is_key => Some(IdHint::Index),
        _ if is_qualified_id(column) && is_key => Some(IdHint::Qualified),
        _ if is_name => Some(IdHint::Text),
        name if counts && numbers > 2 && !vocabulary::is_coordinate(name) => Some(IdHint::Counts),
        _ => None,
    }
}

fn is_qualified_id(column: &Sketch) -> bool {
    column.kind != CellType::Amount
        && vocabulary::words(column.name).last().is_some_and(|last| last == "id")
}

/// A column with a few words among its numbers is one of coordinates with faults.
fn holds_numbers(column: &Sketch) -> bool {
    let filled = column.cells.iter().filter(|cell| !vocabulary::is_missing(cell)).count();
    column.numbers > 0 && column.numbers * 2 >= filled
}

fn holds_lists(column: &Sketch) -> bool {
    column.kind == CellType::Text && column.is_mostly(cell::is_list)
}
