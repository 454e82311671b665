//! The columns of a table of edges, and how a parameter finds one.

use super::sketch::{Overlap, Sketch};
use crate::input::columns::{no_such_column, position, spelling};
use crate::input::formats::table::setting::Setting;
use crate::input::formats::table::{cell::CellType, row::TableRow, sample::usual_width};
use crate::input::{error::Result, vocabulary};

/// Beyond this many columns, only those that the caller names are looked at.
pub(super) const WIDEST: usize = 100;

/// The numbers of two columns.
pub(super) type ColumnPair = [usize; 2];

pub(super) struct Table<'r> {
    /// The names of the columns, or nothing if there is no header.
    pub(super) names: &'r [String],
    pub(super) rows: &'r [&'r TableRow],
    pub(super) setting: &'r Setting<'r>,
    pub(super) width: usize,
    /// The columns that have a name or a value. A column's number is its place in this list.
    pub(super) columns: Vec<Sketch<'r>>,
    overlaps: Vec<Vec<Overlap>>,
    /// The pairs that show some sign of holding nodes.
    pub(super) likely_nodes: Vec<ColumnPair>,
}

impl<'r> Table<'r> {
    pub(super) fn new(
        names: &'r [String],
        rows: &'r [&'r TableRow],
        setting: &'r Setting<'r>,
    ) -> Self {
        let width = match names.len() {
            0 if lists_some_weights(rows) => 3,
            0 => usual_width(rows.iter().map(|row| row.len())).max(2),
            named => named,
        };
        let name = |at: usize| names.get(at).map_or("", String::as_str);
        let given = [&setting.options.source, &setting.options.target, &setting.options.weight]
            .map(|wanted| position(names, width, wanted.as_deref()?));
        let is_used = |&at: &usize| {
            let is_filled = || !name(at).is_empty() || rows.iter().any(|it| !it.get(at).is_empty());
            given.contains(&Some(at)) || (at < WIDEST && is_filled())
        };
        let mut used: Vec<usize> = (0..width).filter(is_used).collect();
        if used.len() < 2 {
            used = vec![0, used.last().map_or(1, |&last| last.max(1))];
        }
        let columns: Vec<_> = used.into_iter().map(|at| Sketch::of(rows, at, name(at))).collect();
        let with_earlier = |(number, column)| {
            columns[..number].iter().map(|earlier| Overlap::of(earlier, column)).collect()
        };
        let overlaps = columns.iter().enumerate().map(with_earlier).collect();
        let mut table =
            Self { names, rows, setting, width, columns, overlaps, likely_nodes: Vec::new() };
        table.likely_nodes = table.find_likely_nodes();
        let ids = table.pairs().filter(|&pair| table.only_pass_for_times(pair));
        for number in Vec::from_iter(ids.flatten()) {
            table.columns[number].is_time = false;
        }
        table
    }

    /// Large ids look like Unix times. But times recur in no column of other numbers, and two
    /// columns of them that meet or come first are a span beside the real nodes.
    fn only_pass_for_times(&self, pair @ [a, b]: ColumnPair) -> bool {
        let [one, other] = pair.map(|number| &self.columns[number]);
        match (one.is_time, other.is_time) {
            _ if [one.kind, other.kind] != [CellType::Whole; 2] => false,
            (true, true) => {
                let is_start = vocabulary::words(one.name).iter().any(|word| word == "start");
                let may_go_on = |next: &Sketch| next.is_time || self.overlap(1, 2) > Overlap::None;
                let opens_rows = pair == [0, 1] && !self.columns.get(2).is_some_and(may_go_on);
                (opens_rows || self.overlap(a, b) > Overlap::None)
                    && !(is_start || self.is_span(pair) || self.is_span([b, a]))
            }
            (false, false) => false,
            _ => self.overlap(a, b) == Overlap::Telling,
        }
    }

    /// Whether one number is never above the other, and two other columns can be the nodes.
    pub(super) fn is_span(&self, pair: ColumnPair) -> bool {
        let is_apart = |rival: &ColumnPair| !rival.iter().any(|number| pair.contains(number));
        self.is_ordered(pair) && self.likely_nodes.iter().any(is_apart)
    }

    fn find_likely_nodes(&self) -> Vec<ColumnPair> {
        let names = || self.columns.iter().map(|column| column.name);
        let mut is_named: Vec<bool> = names().map(vocabulary::is_role).collect();
        vocabulary::all_ends(names()).iter().for_each(|ends| is_named[ends.source] = true);
        let has_names = !self.is_positional();
        let is_likely = |&pair @ [a, b]: &ColumnPair| match pair.map(|it| self.columns[it].kind) {
            [CellType::Text, CellType::Text] => true,
            [CellType::Whole, CellType::Whole] if has_names && (is_named[a] || is_named[b]) => {
                self.overlap(a, b) > Overlap::None
            }
            [CellType::Whole, CellType::Whole] => self.overlap(a, b) == Overlap::Telling,
            _ => false,
        };
        self.pairs().filter(is_likely).collect()
    }

    /// Whether the first number of a row is never above the second.
    pub(super) fn is_ordered(&self, pair: ColumnPair) -> bool {
        let [Some(from), Some(to)] = pair.map(|it| self.columns[it].series.as_ref()) else {
            return false;
        };
        from.len() > 3 && from.iter().zip(to).all(|(from, to)| from <= to)
    }

    /// Every two columns, the earlier first.
    pub(super) fn pairs(&self) -> impl Iterator<Item = ColumnPair> + use<> {
        self.others([]).flat_map(|b| (0..b).map(move |a| [a, b]))
    }

    /// How far two different columns hold the same values.
    pub(super) fn overlap(&self, one: usize, other: usize) -> Overlap {
        self.overlaps[one.max(other)][one.min(other)]
    }

    /// The numbers of all columns but `taken`.
    pub(super) fn others<const N: usize>(
        &self,
        taken: [usize; N],
    ) -> impl Iterator<Item = usize> + Clone + use<N> {
        (0..self.columns.len()).filter(move |number| !taken.contains(number))
    }

    /// Whether only their order says what the columns are, as with R's `V1`, `V2`, `V3`.
    pub(super) fn is_positional(&self) -> bool {
        let mut names = self.names.iter().filter(|name| !name.is_empty());
        let first = names.clone().next();
        names.all(|name| first.is_some_and(|first| vocabulary::are_siblings(first, name)))
    }

    /// How a remedy names a column.
    pub(super) fn spelling(&self, number: usize) -> String {
        spelling(self.names, self.columns[number].at)
    }

    /// The column that `parameter` names, if it is `given`.
    pub(super) fn find(
        &self,
        parameter: &'static str,
        given: Option<&str>,
    ) -> Result<Option<usize>> {
        let Some(wanted) = given else { return Ok(None) };
        let at = position(self.names, self.width, wanted);
        let found = self.columns.iter().position(|column| Some(column.at) == at);
        found.map(Some).ok_or_else(|| no_such_column(parameter, wanted, self.names, self.width))
    }
}

/// Whether only some rows have a weight, as NCOL allows. One odd row is likelier a fault, and
/// rows that each begin with another node and go on with nodes are an adjacency list.
pub(super) fn lists_some_weights(rows: &[&TableRow]) -> bool {
    let count = |len: usize| rows.iter().filter(|row| row.len() == len).count();
    if count(2) < 2
        || rows[1..].iter().all(|row| row.len() != 3)
        || count(2) + count(3) < rows.len()
    {
        return false;
    }
    let [first, _, third] = [0, 1, 2].map(|at| Sketch::of(rows, at, ""));
    let may_be_neighbours = first.is_key() && third.kind == first.kind;
    third.numbers == count(3) && !may_be_neighbours
}
