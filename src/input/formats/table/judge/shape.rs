//! Whether a table is a matrix, and where its names are.

use foldhash::HashSet;

use super::evidence::{self, Candidate, Verdict};
use super::sketch::{self, Overlap, Sketch};
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::formats::table::cell::spelled_entry;
use crate::input::formats::table::reading::{IdSource, MatrixShape};
use crate::input::formats::table::{row::TableRow, sample::usual_width, setting::Setting};
use crate::input::vocabulary::{self, Pairing};
use crate::input::{Format, number};

/// From this size on, a square of numbers is no edge table.
const SURELY_MATRIX: usize = 5;

/// The shape of the matrix in `rows`, if they are one, and how many of them are a title above it.
pub(super) fn choose(
    rows: &[&TableRow],
    complete: bool,
    setting: &Setting,
) -> Result<Verdict<Option<(MatrixShape, usize)>>> {
    let options = setting.options;
    let forced = options.format == Some(Format::Matrix);
    let is_edges = options.format == Some(Format::EdgeList)
        || options.source.is_some()
        || options.target.is_some()
        || setting.preamble.konect;
    if rows.is_empty() || (is_edges && !forced) {
        return Ok(Verdict { answer: None, caveat: None });
    }
    let usual = usual_width(rows.iter().map(|row| row.len()));
    let is_title = |row: &&&TableRow| {
        (row.values().count() < 2 || row.len() + 1 < usual)
            && row.values().next().is_some_and(|cell| !number::is_number(cell))
    };
    let title = rows.iter().take_while(is_title).count().min(rows.len() - 1);
    let rows = &rows[title..];
    let margin = rows.iter().map(|row| row.cells().take_while(|it| it.is_empty()).count()).min();
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let header = options.header.or(setting.has_names.then_some(true));
    let grid = Grid { rows, complete, margin: margin.unwrap_or(0), width, forced, header };

    let is_plausible = |matrix: &Candidate<MatrixShape>| forced || matrix.total() > 0;
    let named = || grid.with_both_names().filter(is_plausible).or_else(|| grid.with_column_names());
    let matrix = match (header != Some(false)).then(named).flatten().filter(is_plausible) {
        None if header != Some(true) => grid.without_header(setting)?.filter(is_plausible),
        named => named,
    };
    if forced && matrix.is_none() {
        let text = "the table is not a block of numbers with or without names; leave out ";
        return Err(ReadError::malformed(Message::new(text).blame("format")).at(rows[0].line));
    }
    let matrix = matrix.map(|matrix| matrix.map(|shape| Some((shape, title))));
    let candidates = matrix.into_iter().chain((!forced).then(|| grid.as_edges()));
    let describe = |matrix: &Option<_>| match matrix {
        Some(_) => Message::new("as a matrix with ").offer("format", Format::Matrix),
        None => Message::new("as one edge a row with ").offer("format", Format::EdgeList),
    };
    evidence::choose(candidates.collect(), options, describe).map_err(ReadError::in_whole_file)
}

struct Grid<'r> {
    rows: &'r [&'r TableRow],
    complete: bool,
    /// How many columns on the left are empty.
    margin: usize,
    width: usize,
    forced: bool,
    /// Whether the first row is a header, if that is known.
    header: Option<bool>,
}

impl Grid<'_> {
    fn as_edges<T>(&self) -> Candidate<Option<T>> {
        let names = self.rows[0].cells().take(100);
        let names_ends =
            vocabulary::ends(names.clone()).is_some_and(|it| it.pairing < Pairing::Marked);
        let names_weight = names.clone().any(|name| vocabulary::weight_rank(name) == Some(0));
        let edges = Candidate::new(None).score(true, 6, "most tables list edges");
        edges.score(names_ends || names_weight, 24, "its names are those of edges")
    }

    fn with_both_names(&self) -> Option<Candidate<MatrixShape>> {
        let (header, left) = (self.rows[0], self.margin + 1);
        // R leaves out the corner, and so does a blank one between blanks.
        let no_corner = header.len() + 1 == self.width && !header.get(self.margin).is_empty();
        let names: Vec<&str> =
            header.cells().skip(if no_corner { self.margin } else { left }).collect();
        let labels: Vec<&str> = self.rows[1..].iter().map(|row| row.get(self.margin)).collect();
        let corner = if no_corner { "" } else { header.get(self.margin) };
        let (n, is_text) =
            (names.len(), |cells: &[&str]| !cells.iter().all(|it| number::is_number(it)));
        let may_be_edge = self.header.is_none()
            && !is_text(&names)
            && (number::is_number(corner) || (no_corner && n < 4) || (!corner.is_empty() && n < 3));
        if n < 2 || may_be_edge || names.contains(&"") || !self.is_numeric(1, left) {
            return None;
        }
        let same = self.same_nodes(&names, &labels);
        let is_named_beside = corner.is_empty()
            || is_text(&labels)
            || (self.header.is_some() && !self.is_square(1, n + 1));
        let is_wide = n >= SURELY_MATRIX && vocabulary::ends(header.cells()).is_none();
        let is_sparse = (is_text(&labels) || n > 2)
            && labels.iter().collect::<HashSet<_>>().len() == labels.len()
            && self.is_sparse(left);
        let shares = labels.iter().any(|label| names.contains(label));
        let ids = same.unwrap_or(if shares { IdSource::Overlapping } else { IdSource::TwoKinds });
        let is_crossed = corner.is_empty() && (is_text(&labels) || is_wide);
        // A data frame of any kind is written with an empty corner above the rows' numbers.
        let is_frame = same.is_none() && !is_text(&labels) && !is_sparse;
        let roles = names.iter().filter(|name| vocabulary::is_role(name)).count();
        let has_measure = |name: &&str| {
            vocabulary::weight_rank(name).is_some() || vocabulary::measures_numbers(name)
        };
        let names_roles = is_frame && ((1..=3).contains(&roles) || names.iter().any(has_measure));
        let shares_ids = is_frame && self.shares_ids(left);
        let shape = self.shape(1, left, names.into_iter().map(str::to_owned).collect(), ids);
        // Otherwise the numbers on the left are the first column of entries.
        let is_one_block = || self.is_square(1, n + 1) && self.is_matrix_like(1, self.margin);
        let is_possible = same.is_some() || is_named_beside || (is_sparse && !is_one_block());
        is_possible.then(|| {
            Candidate::new(shape)
                .score(same.is_some(), 40, "its rows and columns have the same names")
                .score(is_crossed, 12, "its corner is empty")
                .score(is_sparse && !is_crossed, 12, "each column has many zeros or gaps")
                .score(names_roles, -6, "its columns are called like nodes or measures")
                .score(shares_ids, -9, "two columns share values as ids do")
        })
    }

    /// How the columns' `names` and the rows' `labels` are the same nodes, if they are.
    fn same_nodes(&self, names: &[&str], labels: &[&str]) -> Option<IdSource> {
        let (n, known) = (names.len(), names.iter().collect::<HashSet<_>>());
        let is_square = self.is_square(1, n);
        let is_cut_short = n > 2 && labels.len() > 1 && names.starts_with(labels);
        if (is_square || is_cut_short) && labels.iter().all(|label| known.contains(label)) {
            return Some(IdSource::Matching);
        }
        let are_mangled = names.iter().zip(labels).all(|(name, label)| is_mangled(name, label));
        (is_square && are_mangled && (n > 3 || self.is_matrix_like(1, self.margin + 1)))
            .then_some(IdSource::Rows)
    }

    fn with_column_names(&self) -> Option<Candidate<MatrixShape>> {
        let names: Vec<String> =
            self.rows[0].cells().skip(self.margin).map(str::to_owned).collect();
        let n = names.len();
        let is_text = !names.iter().any(|name| name.is_empty() || number::is_number(name));
        let counts_up =
            n > 3 && names.iter().zip(0..).all(|(it, at)| number::count(it) == Some(at));
        let is_square = self.is_square(1, n) && self.rows[0].len() == self.width;
        let is_header = is_text || self.header.is_some() || (counts_up && is_square);
        let ids = if is_square { IdSource::Columns } else { IdSource::NumberedRows };
        (is_header && self.is_numeric(1, self.margin)).then(|| {
            let is_plain = is_square && (n >= SURELY_MATRIX || self.is_matrix_like(1, self.margin));
            let shape = self.shape(1, self.margin, names, ids);
            Candidate::new(shape).score(is_plain, 12, "it is a square of numbers")
        })
    }

    fn without_header(&self, setting: &Setting) -> Result<Option<Candidate<MatrixShape>>> {
        let is_entry = |cell: &str| number::is_number(cell) || spelled_entry(cell).is_some();
        let has_labels = !self.rows.iter().any(|row| is_entry(row.get(self.margin)));
        let left = self.margin + usize::from(has_labels);
        let n = self.width.saturating_sub(left);
        let is_ragged =
            setting.delimiter.is_some() && self.rows.iter().any(|it| it.written() < self.width);
        let (is_square, is_array) = (self.is_square(0, n), setting.hint == Some(Format::Npy));
        if !self.is_numeric(0, left) || !(self.forced || is_array || (is_square && !is_ragged)) {
            return Ok(None);
        }
        let is_fraction = |cell: &str| value(cell).fract() != 0.0;
        let has_fractions = (n > 1 && !has_labels)
            && self.rows.iter().any(|row| row.cells().skip(left).take(2).any(is_fraction));
        let is_like = (3..SURELY_MATRIX).contains(&n)
            && is_square
            && setting.hint != Some(Format::EdgeList)
            && self.is_matrix_like(0, left);
        let numbers_itself = (1..self.rows.len()).all(|at| {
            [self.rows[0].get(left + at), self.rows[at].get(left)].map(number::count)
                == [Some(at as u64); 2]
        });
        let is_plain =
            n >= SURELY_MATRIX || has_fractions || is_like || (is_array && self.has_entries(n));
        if self.header.is_none()
            && !has_labels
            && n > 3
            && self.rows.len() > 2
            && numbers_itself
            && (is_plain || self.forced)
        {
            let question = "the first row and column count up, and may be names or entries";
            return Err(ReadError::either(question, "header", [true, false]).at(self.rows[0].line));
        }
        let ids = match (is_square, has_labels) {
            (true, true) => IdSource::Rows,
            (true, false) => IdSource::Columns,
            (false, true) => IdSource::NumberedColumns,
            (false, false) => IdSource::Numbered,
        };
        let shape = self.shape(0, left, (1..=n).map(|at| at.to_string()).collect(), ids);
        let may_be_edges = n == 3 && is_like && !has_labels && !has_fractions && !is_array;
        Ok(Some(
            Candidate::new(shape)
                .score(is_plain, 12, "its numbers are such as a matrix has")
                .score(may_be_edges, -6, "so are three edges"),
        ))
    }

    fn shape(&self, top: usize, left: usize, columns: Vec<String>, ids: IdSource) -> MatrixShape {
        let above =
            top.checked_sub(1).map_or(self.rows[0].line - 1, |header| self.rows[header].line);
        MatrixShape { above, left, columns, ids, has_header: top > 0 }
    }

    /// Whether the rows from `top` on may be all `n` rows of a square.
    fn is_square(&self, top: usize, n: usize) -> bool {
        let seen = self.rows.len() - top;
        seen == n || (!self.complete && seen < n)
    }

    /// Whether the block from `top` and `left` on is numbers, but for a few faulty cells.
    fn is_numeric(&self, top: usize, left: usize) -> bool {
        let cells = || self.rows[top..].iter().take(50).flat_map(|row| row.cells().skip(left));
        let faulty = cells().filter(|cell| {
            !number::is_number(cell)
                && spelled_entry(cell).is_none()
                && !vocabulary::is_missing(cell)
        });
        cells().next().is_some() && faulty.count() * 8 <= cells().count()
    }

    /// Whether the entries below a header are often none, in most columns. Ids and weights are not.
    fn is_sparse(&self, left: usize) -> bool {
        let rows = &self.rows[1..];
        let gaps =
            |column: &usize| rows.iter().filter(|row| value(row.get(*column)) == 0.0).count();
        let columns = (left..self.width).take(100);
        let sparse = columns.clone().filter(|column| gaps(column) * 4 >= rows.len());
        rows.len() > 2 && sparse.count() * 4 >= columns.count() * 3
    }

    /// Whether two of the first columns below a header share more numbers than chance explains.
    fn shares_ids(&self, left: usize) -> bool {
        let sketch = |at| Sketch::of(&self.rows[1..], at, "");
        let columns: Vec<_> = (left..self.width).take(10).map(sketch).collect();
        // The columns of a matrix are all alike.
        let shared = sketch::count_shared_ids(&columns, |_, it| it == Overlap::Telling);
        (2..columns.len()).contains(&shared)
    }

    /// Whether an array of `n` columns is no list: ids go beyond 1, and no list needs weights of 0.
    fn has_entries(&self, n: usize) -> bool {
        let ends = || self.rows.iter().flat_map(|row| row.cells().take(2)).map(value);
        let has_gaps = self.rows.iter().any(|row| row.get(2) == "0")
            && 3 * ends().filter(|&id| id == 0.0).count() >= ends().count();
        let is_mirrored =
            |at: usize| (0..at).all(|it| self.rows[at].get(it) == self.rows[it].get(at));
        ends().all(|id| id <= 1.0)
            || has_gaps
            || (self.rows.len() == n && (self.is_matrix_like(0, 0) || (0..n).all(is_mirrored)))
    }

    /// Whether a small square has what matrices have and edge tables seldom do.
    fn is_matrix_like(&self, top: usize, left: usize) -> bool {
        let n = self.rows.len() - top;
        let entry = |row: usize, column: usize| value(self.rows[top + row].get(left + column));
        let pairs = || (0..n).flat_map(|row| (0..n).map(move |column| (row, column)));
        let diagonal_is = |value: f64| (0..n).all(|at| entry(at, at) == value);
        let is_symmetric = pairs().all(|(row, column)| entry(row, column) == entry(column, row));
        let is_binary = pairs().all(|(row, column)| [0.0, 1.0].contains(&entry(row, column)));
        diagonal_is(0.0)
            || (n > 2 && (is_binary || (is_symmetric && (n > 3 || diagonal_is(entry(0, 0))))))
    }
}

/// An entry's value, near enough to judge by.
fn value(cell: &str) -> f64 {
    let number = cell.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite());
    number.or(spelled_entry(cell)).unwrap_or(0.0)
}

/// Whether `name` is `label` in another letter case, or as R heads a column: `Ann.Lee` or `X7`.
fn is_mangled(name: &str, label: &str) -> bool {
    let letters = |text: &str| text.replace(|letter: char| !letter.is_alphanumeric(), "");
    let (name, label) = (letters(name), letters(label));
    vocabulary::same_name(&name, &label) || name.strip_prefix(['X', 'V']) == Some(&label)
}
