//! What the values of each column are like. All later evidence is read from here.

use foldhash::{HashMap, HashSet};

use crate::input::formats::table::cell::{self, CellType};
use crate::input::formats::table::{row::TableRow, sample::most_frequent};
use crate::input::{number, vocabulary};

/// One column of the sample.
pub(super) struct Sketch<'r> {
    /// The column's place in a row.
    pub(super) at: usize,
    /// The column's name, which is empty if it has none.
    pub(super) name: &'r str,
    /// The column's cell in each row.
    pub(super) cells: Vec<&'r str>,
    /// The different values, without the missing ones.
    pub(super) distinct: HashSet<&'r str>,
    /// The type of most values.
    pub(super) kind: CellType,
    pub(super) style: Option<[bool; 7]>,
    /// How many cells are numbers.
    pub(super) numbers: usize,
    /// The values as numbers, if every cell is a plain number.
    pub(super) series: Option<Vec<f64>>,
    /// Whether the column holds times, in words or in numbers.
    pub(super) is_time: bool,
    /// Whether the name is that of times, weights or other measures.
    pub(super) is_named_measure: bool,
}

impl<'r> Sketch<'r> {
    /// About the most memory that the sketches of the first `width` columns of `rows` take.
    pub(super) fn memory(rows: &[&TableRow], width: usize) -> usize {
        // A value is also kept as a number, and in a set that is at least seven sixteenths full.
        let values: usize = rows.iter().map(|row| row.len().min(width)).sum();
        width * (2 * size_of::<Self>() + rows.len() * size_of::<&str>()) + 48 * values
    }

    pub(super) fn of(rows: &[&'r TableRow], at: usize, name: &'r str) -> Self {
        let cells: Vec<&str> = rows.iter().map(|row| row.get(at)).collect();
        let kinds = cells.iter().map(|&cell| (cell, CellType::of(cell)));
        let (values, kinds): (Vec<&str>, Vec<CellType>) =
            kinds.filter(|&(_, kind)| kind != CellType::Missing).unzip();
        let count = |wanted| kinds.iter().filter(|&&kind| kind == wanted).count();
        let numbers = count(CellType::Whole) + count(CellType::Amount);
        let kind = match most_frequent(kinds.iter().copied()).unwrap_or(CellType::Missing) {
            CellType::Whole | CellType::Amount if numbers * 4 < kinds.len() * 3 => CellType::Text,
            CellType::Whole if count(CellType::Amount) * 10 > numbers => CellType::Amount,
            kind => kind,
        };
        let is_time = kind == CellType::Time
            || (kind.is_number() && are_timestamps(&values))
            || (values.len() > 1 && values.iter().all(|value| vocabulary::is_calendar_word(value)));
        Self {
            at,
            name,
            series: cells.iter().map(|cell| cell.parse().ok()).collect(),
            cells,
            style: most_frequent(values.iter().map(|value| cell::style(value))),
            distinct: values.into_iter().collect(),
            kind,
            numbers,
            is_time,
            is_named_measure: vocabulary::is_measure(name)
                || (kind.is_number() && vocabulary::measures_numbers(name)),
        }
    }

    /// What a parameter calls the column: its name, or else its position.
    pub(super) fn label(&self) -> String {
        if self.name.is_empty() { (self.at + 1).to_string() } else { self.name.to_owned() }
    }

    /// Whether no value repeats.
    pub(super) fn is_key(&self) -> bool {
        self.distinct.len() == self.cells.len()
    }

    pub(super) fn is_sorted(&self) -> bool {
        self.series.as_ref().is_some_and(|series| series.is_sorted())
    }

    /// Whether it holds rising whole numbers, as the index of a data frame does.
    pub(super) fn is_counter(&self) -> bool {
        self.kind == CellType::Whole && self.is_key() && self.is_sorted()
    }

    /// Whether it holds whole numbers that rise far, or are all long and new, as times and ids are.
    pub(super) fn is_serial(&self) -> bool {
        let rises = |it: &Vec<f64>| self.is_sorted() && it[it.len() - 1] - it[0] >= 1e3;
        let are_codes =
            || self.is_key() && self.cells.iter().all(|it| it.len() == self.cells[0].len().max(5));
        self.kind == CellType::Whole
            && self.cells.len() >= 8
            && (self.series.as_ref().is_some_and(rises) || are_codes())
    }

    /// Whether a few values repeat very often, as those of a category do.
    pub(super) fn is_category(&self) -> bool {
        self.distinct.len() <= (self.cells.len() / 3).min(20)
    }

    /// Whether every cell is one of `words`.
    pub(super) fn is_among(&self, words: &[&str]) -> bool {
        !self.cells.is_empty() && self.cells.iter().all(|cell| words.contains(cell))
    }

    /// Whether more than half of its different values pass `test`.
    pub(super) fn is_mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.distinct.iter().filter(|value| test(value)).count() * 2 > self.distinct.len()
    }
}

/// Whether all are Unix times from 1980 to 2040, all are like `20200131`, or many are years.
fn are_timestamps(values: &[&str]) -> bool {
    let all_in = |range: std::ops::Range<f64>| {
        values.iter().all(|value| value.parse().is_ok_and(|value| range.contains(&value)))
    };
    let is_compact_date = |value: &&str| {
        number::is_integer(value)
            && [8, 12, 14].contains(&value.len())
            && ("1900".."2050").contains(&&value[..4])
            && ("01"..="12").contains(&&value[4..6])
            && ("01"..="31").contains(&&value[6..8])
    };
    let are_years = values.len() >= 8
        && all_in(1900.0..2050.0)
        && values.iter().all(|value| number::is_integer(value));
    are_years
        || values.iter().all(is_compact_date)
        || [1.0, 1e3, 1e6, 1e9].iter().any(|unit| all_in(3.15e8 * unit..2.21e9 * unit))
}

/// How far two columns hold the same values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Overlap {
    None,
    Slight,
    /// The columns share many small numbers, which ids and weights do by chance.
    Wide,
    /// The columns share many values that chance does not explain.
    Telling,
}

impl Overlap {
    pub(super) fn of(one: &Sketch, other: &Sketch) -> Self {
        let mut sets = [&one.distinct, &other.distinct];
        sets.sort_by_key(|set| set.len());
        let shared = || sets[0].iter().filter(|value| sets[1].contains(*value));
        let is_sure = |count: usize| count >= 3 + by_chance(sets) && count * 4 >= sets[0].len();
        match shared().count() {
            0 => Self::None,
            count if !one.kind.is_number() && count * 4 >= sets[0].len() => Self::Telling,
            count if one.kind.is_number() && is_sure(count) => Self::Telling,
            count if count == 1 || count * 2 < sets[1].len() => Self::Slight,
            _ if shared().filter(|value| value.len() > 2).count() >= 3 => Self::Telling,
            _ => Self::Wide,
        }
    }
}

/// How many of the first `columns` may hold ids, and overlap another such `enough`.
pub(super) fn count_shared_ids(
    columns: &[Sketch],
    enough: impl Fn(&Sketch, Overlap) -> bool,
) -> usize {
    let is_id = |it: &&Sketch| matches!(it.kind, CellType::Whole | CellType::Text);
    let ids = || columns.iter().take(10).filter(is_id).filter(|it| !it.is_category());
    let meet = |a: &Sketch, b: &Sketch| a.at != b.at && enough(a, Overlap::of(a, b));
    ids().filter(|one| ids().any(|other| meet(one, other))).count()
}

/// Twice as many numbers as two sets would share by chance, which would share those one off too.
fn by_chance([few, many]: [&HashSet<&str>; 2]) -> usize {
    let is_shared = |value: i64| many.contains(itoa::Buffer::new().format(value));
    let near = |value: &&str| match value.parse::<i64>() {
        Ok(value) => [-1, 1].into_iter().filter(|&by| is_shared(value.saturating_add(by))).count(),
        // Rounded amounts meet often.
        Err(_) => usize::from(!number::is_integer(value)) * 2,
    };
    few.iter().map(near).sum()
}

/// Whether two pairs of columns are two ways to name the same nodes, as ids and names are.
pub(super) fn are_aliases(one: [&Sketch; 2], other: [&Sketch; 2]) -> bool {
    let determines = |keys: [&Sketch; 2], values: [&Sketch; 2]| {
        let mut known = HashMap::default();
        let entries = (0..2).flat_map(|end| keys[end].cells.iter().zip(&values[end].cells));
        let faults = entries
            .filter(|(key, value)| !vocabulary::is_missing(key) && !vocabulary::is_missing(value))
            .filter(|&(key, value)| *known.entry(key).or_insert(value) != value);
        faults.count() * 10 <= keys[0].cells.len()
    };
    determines(one, other) && determines(other, one)
}
