//! Facts about a table and its pairs of columns, which [`scores`](super::scores) puts a value on.

use foldhash::HashSet;

use crate::input::formats::table::cell::{self, CellType};
use crate::input::formats::table::judge::sketch::{Overlap, Sketch};
use crate::input::formats::table::judge::table::{ColumnPair, Table};
use crate::input::number;
use crate::input::vocabulary::{self, Pairing};

/// What is known of the table as a whole, against which each pair is judged.
pub(super) struct PairSurvey<'t> {
    pub(super) table: &'t Table<'t>,
    /// The pairs whose names belong together, the most telling first.
    pub(super) named: Vec<(ColumnPair, Pairing)>,
    /// The columns that are neither the weight nor the rows' numbers.
    pub(super) unclaimed: Vec<usize>,
    /// The unclaimed columns that may hold nodes, for all that their names and types say.
    pub(super) eligible: Vec<usize>,
    pub(super) is_positional: bool,
}

impl<'t> PairSurvey<'t> {
    pub(super) fn of(table: &'t Table<'t>) -> Self {
        let columns = &table.columns;
        let is_series = |pair: ColumnPair| {
            let name = columns[pair[0]].name;
            table.others(pair).any(|other| vocabulary::are_siblings(name, columns[other].name))
        };
        let named = vocabulary::all_ends(columns.iter().map(|column| column.name));
        let named = named.into_iter().map(|ends| ([ends.source, ends.target], ends.pairing));
        let weight = table.find("weight", table.setting.options.weight_name()).ok().flatten();
        let is_weight = |number: usize| {
            let column = &columns[number];
            weight == Some(number)
                || (column.numbers > 0 && vocabulary::weight_rank(column.name).is_some())
                || (number == 0 && table.setting.counted)
        };
        let is_unclaimed = |&number: &usize| {
            columns.len() == 2 || !(is_weight(number) || (number == 0 && numbers_rows(table)))
        };
        let unclaimed: Vec<usize> = table.others([]).filter(is_unclaimed).collect();
        let is_eligible = |&number: &usize| {
            let column = &columns[number];
            let is_tag = column.cells.len() > 3
                && column.distinct.len() == 1
                && column.cells[0].len() == 1
                && column.kind == CellType::Text;
            matches!(column.kind, CellType::Whole | CellType::Text)
                && !(column.is_time || column.is_named_measure || is_tag)
        };
        Self {
            table,
            named: named.filter(|&(pair, _)| !is_series(pair)).collect(),
            eligible: unclaimed.iter().copied().filter(is_eligible).collect(),
            unclaimed,
            is_positional: table.is_positional(),
        }
    }

    pub(super) fn columns(&self, pair: ColumnPair) -> [&'t Sketch<'t>; 2] {
        pair.map(|number| &self.table.columns[number])
    }

    pub(super) fn named(&self, [a, b]: ColumnPair) -> Option<(ColumnPair, Pairing)> {
        self.named.iter().copied().find(|(pair, _)| *pair == [a, b] || *pair == [b, a])
    }

    /// Puts the source first. A graph's id depends on that, so it must not change between releases.
    pub(super) fn oriented(&self, pair: ColumnPair) -> ColumnPair {
        match self.named(pair) {
            Some((named, pairing)) if pairing == Pairing::Named || self.unclaimed.len() > 2 => {
                named
            }
            _ => pair,
        }
    }

    /// Whether `pair` are the first two of `columns`.
    pub(super) fn leads(&self, columns: &[usize], [a, b]: ColumnPair) -> bool {
        columns.starts_with(&[a.min(b), a.max(b)])
    }

    /// Whether `end` shares its values with a third column rather than with `unmatched`.
    pub(super) fn prefers_third(&self, pair @ [end, unmatched]: ColumnPair) -> bool {
        let (table, column) = (self.table, &self.table.columns[unmatched]);
        let thirds = || self.eligible.iter().copied().filter(|third| !pair.contains(third));
        let meets_third = |least| thirds().any(|third| table.overlap(end, third) >= least);
        match table.overlap(end, unmatched) {
            overlap @ (Overlap::None | Overlap::Slight) if column.is_category() => {
                // In `u v weight time`, no column is left for a layer or a type.
                let is_bare = self.is_positional && column.kind != CellType::Text;
                let has_more_columns =
                    if is_bare { self.eligible.len() } else { table.columns.len() } > 3;
                // In sorted rows, the first thousand have too few sources to overlap widely.
                let is_layer = has_more_columns && column.distinct.len() <= 3;
                let meets_many = |third: usize| {
                    table.overlap(end, third) > Overlap::None
                        && (column.kind == CellType::Text || !table.columns[third].is_category())
                };
                // A hub has few values too, but each of its edges is new.
                let is_hub = || {
                    self.columns(pair).iter().all(|it| it.kind == CellType::Whole)
                        && !self.repeats(pair)
                };
                (overlap == Overlap::None || has_more_columns)
                    && (meets_third(Overlap::Wide) || (is_layer && thirds().any(meets_many)))
                    && !is_hub()
            }
            Overlap::None if column.is_sorted() && table.rows.len() >= 20 => {
                meets_third(Overlap::Wide)
            }
            Overlap::None => meets_third(Overlap::Telling),
            _ => false,
        }
    }

    /// Whether many rows repeat the two values of an earlier one.
    fn repeats(&self, pair: ColumnPair) -> bool {
        let [one, other] = self.columns(pair);
        let rows = one.cells.iter().zip(&other.cells).filter(|(cell, _)| !cell.is_empty());
        rows.clone().collect::<HashSet<_>>().len() * 10 < rows.count() * 9
    }

    pub(super) fn is_block_of_numbers(&self) -> bool {
        let is_entry = |column: &&Sketch| {
            column.kind.is_number() && !column.is_time && !column.is_named_measure
        };
        let rest = || self.unclaimed.iter().skip(1).map(|&number| &self.table.columns[number]);
        let is_told = self.is_positional && self.table.setting.options.weight.is_some();
        // In a matrix, the second column is like the later ones.
        let recurs = |second: &Sketch| rest().skip(1).any(|it| it.kind == second.kind);
        !is_told
            && rest().filter(is_entry).count() >= 4
            && rest().all(|it| it.kind.is_number())
            && rest().next().is_some_and(recurs)
    }

    pub(super) fn lists_nodes(&self) -> bool {
        let has = |wanted: &str| self.table.names.iter().any(|it| it.eq_ignore_ascii_case(wanted));
        let is_letter =
            |&([a, _], _): &(ColumnPair, Pairing)| self.table.columns[a].name.len() == 1;
        has("id") && (has("label") || has("name")) && self.named.first().is_none_or(is_letter)
    }

    /// The end whose cells are lists of what the other's cells, or its own, have one of.
    pub(super) fn list_among(&self, pair: ColumnPair) -> Option<&'t Sketch<'t>> {
        let [one, other] = self.columns(pair);
        let is_several = |cell: &&&str| cell::pieces(cell).nth(1).is_some();
        let holds_lists = |lists: &Sketch, singles: &Sketch| {
            let several = || lists.distinct.iter().filter(is_several);
            let pieces = || several().flat_map(|cell| cell::pieces(cell));
            let is_id =
                |part: &&str| singles.distinct.contains(part) || lists.distinct.contains(part);
            let is_bracketed = |cell: &str| cell.starts_with('[') && cell.contains(',');
            singles.distinct.iter().filter(is_several).count() * 10 <= singles.distinct.len()
                && several().count() * 10 > lists.distinct.len()
                && several().all(|cell| !singles.distinct.contains(cell))
                && (pieces().filter(is_id).count() * 5 >= pieces().count() * 2
                    || lists.is_mostly(is_bracketed)
                    || have_no_order(&lists.distinct))
        };
        [(one, other), (other, one)].into_iter().find(|it| holds_lists(it.0, it.1)).map(|it| it.0)
    }

    /// A third column that names nodes of the row, as a second choice in a survey does.
    pub(super) fn further_nodes(&self, pair: ColumnPair) -> Option<usize> {
        self.table.others(pair).find(|&third| self.holds_further_nodes(pair, third))
    }

    fn holds_further_nodes(&self, pair @ [a, b]: ColumnPair, third: usize) -> bool {
        let (ends, column) = (self.columns(pair), &self.table.columns[third]);
        // Numbers meet by chance, so there the names must agree.
        let is_sibling = |end: &&Sketch| vocabulary::are_siblings(end.name, column.name);
        let is_nomination = |it: &&Sketch| vocabulary::is_nomination(it.name);
        let is_like = column.kind == CellType::Text
            || (!self.is_positional && ends.iter().any(is_sibling))
            || (third < a && ends.iter().all(is_nomination))
            || (is_nomination(&column) && ends.iter().any(is_nomination));
        let is_own = |row: &usize| ends.iter().any(|end| end.cells[*row] == column.cells[*row]);
        is_like
            && (self.table.overlap(a, b) > Overlap::None || self.table.names.is_empty())
            && column.is_mostly(|value| ends.iter().any(|end| end.distinct.contains(value)))
            && (0..column.cells.len()).filter(is_own).count() * 2 < column.cells.len()
    }
}

/// Whether the first of more than two columns numbers the rows. In `id,manager,age` it is a node.
fn numbers_rows(table: &Table) -> bool {
    let [first, second, _, ..] = &table.columns[..] else { return false };
    let is_referred_to = second.is_mostly(|value| first.distinct.contains(value));
    let next = table.overlap(1, 2);
    if first.name.is_empty() && second.name.is_empty() {
        let counts_each =
            first.cells.iter().zip(0..).all(|(it, row)| number::count(it) == Some(row));
        let is_many = match table.columns.len() {
            3 => counts_each && table.rows.len() >= 20,
            _ => table.rows.len() >= 8 && (counts_each || next >= Overlap::Wide),
        };
        let is_wider = !is_referred_to && table.columns.len() > 3 && table.rows.len() > 3;
        return first.is_counter()
            && (next == Overlap::Telling && !is_referred_to
                || is_wider
                || (is_many && !second.is_key() && next > Overlap::None));
    }
    let has_partner = || table.others([0, 1]).any(|other| table.overlap(1, other) > Overlap::None);
    first.name.is_empty()
        || (vocabulary::is_index(first.name)
            && first.is_key()
            && (!is_referred_to || (first.kind == CellType::Whole && has_partner())))
}

/// Whether what opens one cell often comes later in another. The parts of a name keep their places.
fn have_no_order(cells: &HashSet<&str>) -> bool {
    let lists = || cells.iter().map(|cell| cell.split([',', ';', '|']).map(str::trim));
    let firsts: HashSet<_> = lists().filter_map(|mut items| items.next()).collect();
    let later = || lists().flat_map(|items| items.skip(1));
    // In a pair of coordinates or versions, a number may well be in any place.
    let moved = later().filter(|item| firsts.contains(item) && !number::is_number(item));
    moved.count() * 5 > later().count()
}

pub(super) fn holds_pairs(column: &Sketch) -> bool {
    column.is_mostly(|cell| cell::pair(cell).is_some())
}
