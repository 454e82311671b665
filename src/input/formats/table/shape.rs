//! Whether a table is a matrix, and where its names are.

use foldhash::HashSet;

use super::Setting;
use super::matrix::{self, Ids, Shape};
use super::row::TableRow;
use super::sample::usual_width;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::vocabulary::{self, Sign};
use crate::input::{Format, ReadOptions, number, sink::SIDES};

/// From this size on, a square of numbers is no edge table.
const SURELY_MATRIX: usize = 5;

/// The shape of the matrix in `rows`, and how many of them are a title above it.
pub(super) fn find(
    rows: &[&TableRow],
    complete: bool,
    setting: &Setting,
    options: &ReadOptions,
) -> Result<Option<(Shape, usize)>> {
    let forced = options.format == Some(Format::Matrix);
    let is_table = options.format == Some(Format::EdgeList)
        || options.source.is_some()
        || options.target.is_some()
        || setting.preamble.konect;
    if rows.is_empty() || (is_table && !forced) {
        return Ok(None);
    }
    let usual = usual_width(rows.iter().map(|row| row.len()));
    let is_title = |row: &&&TableRow| {
        (row.values().count() < 2 || row.len() + 1 < usual)
            && row.values().next().is_some_and(|cell| !number::is_number(cell))
    };
    let title = rows.iter().take_while(is_title).count().min(rows.len() - 1);
    let rows = &rows[title..];
    let margin = rows
        .iter()
        .map(|row| row.cells().take_while(|cell| cell.is_empty()).count())
        .min()
        .unwrap_or(0);
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let grid = Grid { rows, complete, margin, width, forced };
    let shape = match options.header {
        Some(false) => grid.without_header(setting, false),
        header => match grid
            .with_both_names(header.is_some())
            .or_else(|| grid.with_column_names(header.is_some()))
        {
            None if header.is_none() => grid.without_header(setting, true),
            shape => Ok(shape),
        },
    };
    match shape? {
        None if forced => Err(ReadError::malformed(
            Message::new("the table is not a block of numbers with or without names; leave out ")
                .blame("format"),
        )
        .at(rows[0].line)),
        shape => Ok(shape.map(|shape| (shape, title))),
    }
}

struct Grid<'r> {
    rows: &'r [&'r TableRow],
    complete: bool,
    /// How many columns on the left are empty.
    margin: usize,
    width: usize,
    forced: bool,
}

impl Grid<'_> {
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
                && matrix::spelled_entry(cell).is_none()
                && !matrix::is_missing(cell)
        });
        cells().next().is_some() && faulty.count() * 8 <= cells().count()
    }

    /// Whether a small square has what matrices have and edge tables seldom do.
    fn is_matrix_like(&self, top: usize, left: usize) -> bool {
        let n = self.rows.len() - top;
        let entry = |row: usize, column: usize| {
            self.rows[top + row].get(left + column).replace(',', ".").parse().unwrap_or(0.0)
        };
        let pairs = || (0..n).flat_map(|row| (0..n).map(move |column| (row, column)));
        let diagonal_is = |value: f64| (0..n).all(|at| entry(at, at) == value);
        let is_symmetric = pairs().all(|(row, column)| entry(row, column) == entry(column, row));
        let is_binary = pairs().all(|(row, column)| [0.0, 1.0].contains(&entry(row, column)));
        diagonal_is(0.0)
            || (n > 2 && (is_binary || (is_symmetric && (n > 3 || diagonal_is(entry(0, 0))))))
    }

    fn shape(&self, top: usize, left: usize, columns: Vec<String>, ids: Ids) -> Shape {
        let above =
            top.checked_sub(1).map_or(self.rows[0].line - 1, |header| self.rows[header].line);
        Shape { above, left, columns, ids, has_header: top > 0 }
    }

    fn names_ends(&self) -> bool {
        vocabulary::ends(self.rows[0].cells()).is_some_and(|ends| ends.sign < Sign::Marked)
    }

    fn with_both_names(&self, has_header: bool) -> Option<Shape> {
        let (header, left) = (self.rows[0], self.margin + 1);
        // R leaves out the corner, and so does a blank one between blanks.
        let no_corner = header.len() + 1 == self.width && !header.get(self.margin).is_empty();
        let names: Vec<&str> =
            header.cells().skip(if no_corner { self.margin } else { left }).collect();
        let labels: Vec<&str> = self.rows[1..].iter().map(|row| row.get(self.margin)).collect();
        let corner = if no_corner { "" } else { header.get(self.margin) };
        let (n, has_text) = (names.len(), !names.iter().all(|name| number::is_number(name)));
        let is_blank_corner = !no_corner && corner.is_empty();
        let may_be_edge = !has_header
            && !has_text
            && !is_blank_corner
            && (number::is_number(corner) || n < 3 + usize::from(no_corner));
        if n < 2 || may_be_edge || names.contains(&"") || !self.is_numeric(1, left) {
            return None;
        }
        let ids = self.same_nodes(&names, &labels).or_else(|| {
            let is_cross_table = self.is_cross_table(&labels, corner.is_empty(), has_header);
            let shares = labels.iter().any(|label| names.contains(label));
            is_cross_table.then_some(if shares { Ids::Overlapping } else { Ids::TwoKinds })
        })?;
        Some(self.shape(1, left, names.into_iter().map(str::to_owned).collect(), ids))
    }

    /// How the columns' `names` and the rows' `labels` are the same nodes, if they are.
    fn same_nodes(&self, names: &[&str], labels: &[&str]) -> Option<Ids> {
        let (n, known) = (names.len(), names.iter().collect::<HashSet<_>>());
        let is_square = self.is_square(1, n);
        let is_cut_short = n > 2 && labels.len() > 1 && names.starts_with(labels);
        if (is_square || is_cut_short) && labels.iter().all(|label| known.contains(label)) {
            return Some(Ids::Matching);
        }
        let are_mangled = names.iter().zip(labels).all(|(name, label)| is_mangled(name, label));
        (is_square && are_mangled && (n > 3 || self.is_matrix_like(1, self.margin + 1)))
            .then_some(Ids::Rows)
    }

    /// Whether rows and columns of different names make a matrix, and not edges with an index.
    fn is_cross_table(&self, labels: &[&str], blank_corner: bool, has_header: bool) -> bool {
        let (header, columns) = (self.rows[0], self.width - self.margin);
        let has_text_labels = !labels.iter().all(|label| number::is_number(label));
        if self.forced {
            return blank_corner || has_text_labels || (has_header && !self.is_square(1, columns));
        }
        let names_weight =
            header.cells().take(100).any(|name| vocabulary::weight_rank(name) == Some(0));
        let is_wide = columns > SURELY_MATRIX && vocabulary::ends(header.cells()).is_none();
        blank_corner && !self.names_ends() && !names_weight && (has_text_labels || is_wide)
    }

    fn with_column_names(&self, has_header: bool) -> Option<Shape> {
        let names: Vec<String> =
            self.rows[0].cells().skip(self.margin).map(str::to_owned).collect();
        let n = names.len();
        let is_text = !names.iter().any(|name| name.is_empty() || number::is_number(name));
        let counts_up = n > 3
            && names.iter().enumerate().all(|(at, name)| number::count(name) == Some(at as u64));
        let is_square = self.is_square(1, n) && self.rows[0].len() == self.width;
        if !(is_text || has_header || (counts_up && is_square)) || !self.is_numeric(1, self.margin)
        {
            return None;
        }
        let is_plain = is_square
            && !self.names_ends()
            && (n >= SURELY_MATRIX || self.is_matrix_like(1, self.margin));
        let ids = if is_square { Ids::Columns } else { Ids::NumberedRows };
        (is_plain || self.forced).then(|| self.shape(1, self.margin, names, ids))
    }

    fn without_header(&self, setting: &Setting, may_have_header: bool) -> Result<Option<Shape>> {
        let has_labels = !self.rows.iter().any(|row| {
            number::is_number(row.get(self.margin))
                || matrix::spelled_entry(row.get(self.margin)).is_some()
        });
        let left = self.margin + usize::from(has_labels);
        let n = self.width.saturating_sub(left);
        let is_square = self.is_square(0, n);
        if !self.is_numeric(0, left)
            || !(self.forced
                || is_square && self.is_plainly_matrix(left, n, has_labels, setting)?)
        {
            return Ok(None);
        }
        let numbers_itself = (1..self.rows.len()).all(|at| {
            [self.rows[0].get(left + at), self.rows[at].get(left)].map(number::count)
                == [Some(at as u64); 2]
        });
        if may_have_header && !has_labels && n > 3 && numbers_itself {
            let doubt = "the first row and column count up, and may be names or entries";
            return Err(ReadError::either(doubt, "header", [true, false]).at(self.rows[0].line));
        }
        let (prefix, ids) = match (is_square, has_labels) {
            (true, true) => ("", Ids::Rows),
            (true, false) => ("", Ids::Columns),
            (false, true) => (SIDES[1], Ids::TwoKinds),
            (false, false) => (SIDES[1], Ids::NumberedRows),
        };
        Ok(Some(self.shape(0, left, (1..=n).map(|at| format!("{prefix}{at}")).collect(), ids)))
    }

    /// A small square of numbers may also be so many edges.
    fn is_plainly_matrix(
        &self,
        left: usize,
        n: usize,
        has_labels: bool,
        setting: &Setting,
    ) -> Result<bool> {
        let is_fraction = |cell: &str| {
            cell.replace(',', ".").parse::<f64>().is_ok_and(|value| value.fract() != 0.0)
        };
        let has_fractions = !has_labels
            && self
                .rows
                .iter()
                .any(|row| is_fraction(row.get(left)) || is_fraction(row.get(left + 1)));
        let is_ragged =
            self.rows.iter().any(|row| row.written() < self.width) && setting.delimiter.is_some();
        match n {
            _ if is_ragged => Ok(false),
            SURELY_MATRIX.. => Ok(true),
            2.. if has_fractions => Ok(true),
            3.. if !self.is_matrix_like(0, left) || setting.hint == Some(Format::EdgeList) => {
                Ok(false)
            }
            3 if !has_labels => {
                let doubt = "these three rows may be a matrix or three edges";
                let formats = [Format::Matrix, Format::EdgeList];
                Err(ReadError::either(doubt, "format", formats).in_whole_file())
            }
            _ => Ok(n >= 3),
        }
    }
}

/// Whether `name` is `label` in another letter case, or as R heads a column: `Ann.Lee` or `X7`.
fn is_mangled(name: &str, label: &str) -> bool {
    let letters = |text: &str| text.replace(|letter: char| !letter.is_alphanumeric(), "");
    let (name, label) = (letters(name), letters(label));
    vocabulary::same_name(&name, &label) || name.strip_prefix(['X', 'V']) == Some(&label)
}
