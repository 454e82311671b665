//! The scores for and against each pair of columns.

use super::survey::{PairSurvey, holds_pairs};
use crate::input::formats::table::cell::{self, CellType};
use crate::input::formats::table::judge::sketch::{self, Overlap, Sketch};
use crate::input::formats::table::judge::{evidence::Candidate, table::ColumnPair};
use crate::input::vocabulary::{self, ARROWS, INTERACTIONS, Pairing};

type ScoredPair = Candidate<ColumnPair>;

impl PairSurvey<'_> {
    /// Scores a pair by the sketches of its columns alone, which is cheap enough for every pair.
    pub(super) fn screen(&self, pair: ColumnPair) -> ScoredPair {
        let candidate = match self.named(pair) {
            Some((named, pairing)) => self.by_names(pair, named, pairing),
            None => self.by_place(pair),
        };
        let candidate = pair.into_iter().fold(candidate, |it, end| self.by_column(it, end));
        self.by_values(candidate)
    }

    /// Scores a pair whose names belong together, as they do in the order `named`.
    fn by_names(&self, pair: ColumnPair, named: ColumnPair, pairing: Pairing) -> ScoredPair {
        let [a, b] = self.columns(named);
        let is_span = vocabulary::may_be_span(a.name) && self.table.is_span(named);
        let score = match pairing {
            Pairing::Named => 12,
            Pairing::Qualified => 8,
            Pairing::Marked => 6,
        };
        let is_odd = a.style != b.style && (a.is_category() || b.is_category());
        let are_all = self.unclaimed.len() == 2 && self.leads(&self.unclaimed, pair);
        Candidate::new(pair)
            .score(true, score, "their names are a pair")
            .score(self.named[0].0 == named, 3, "their names are the most usual")
            .score(is_span, -score + 1, "one is never above the other, as with a span of time")
            .score(is_odd && self.named.len() > 1, -6, "one holds a few values of another style")
            .score(are_all, 8, "no others are left")
    }

    /// Scores a pair whose names do not belong together, by its place among the columns.
    fn by_place(&self, pair @ [a, b]: ColumnPair) -> ScoredPair {
        let (table, columns) = (self.table, self.columns(pair));
        let is_first = self.leads(&self.unclaimed, pair)
            && (self.unclaimed[0] == usize::from(table.setting.counted) || !table.names.is_empty());
        let fewest = columns.map(|it| it.distinct.len()).into_iter().min().unwrap_or(0);
        // Beside ids that are numbers too, a number is a weight only by the custom of edge lists.
        let is_lesser = |other: &Sketch| match other.kind {
            CellType::Whole => {
                self.is_positional || columns.iter().all(|it| it.kind != CellType::Whole)
            }
            _ => other.distinct.len() < fewest,
        };
        let mut rest = self.eligible.iter().filter(|other| !pair.contains(other));
        let stands_alone = rest.clone().all(|&other| is_lesser(&table.columns[other]));
        let shares = table.overlap(a, b) > Overlap::None;
        let is_custom = match self.is_positional {
            // A time that comes first leaves the nodes to the next two columns.
            true if table.columns[a.min(b)].is_time && self.eligible.len() >= 2 => false,
            true => is_first && (stands_alone || shares),
            false => is_first && self.unclaimed.len() == 2,
        };
        let leads = is_custom || self.leads(&self.eligible, pair);
        let between = Some(&table.columns[a.min(b) + 1])
            .filter(|_| a.abs_diff(b) == 2 && a.min(b) == self.unclaimed[0]);
        let has_arrow = between.is_some_and(|it| it.is_among(ARROWS) || it.is_among(INTERACTIONS));
        let has_verb = self.is_positional
            && between
                .is_some_and(|it| it.kind == CellType::Text && it.distinct.len() * 2 <= fewest);
        let may_be_tree = table.names.is_empty() && pair == [0, 1] && !is_first && shares;
        let may_be_words = table.setting.is_spaced()
            && table.names.is_empty()
            && !(leads || has_arrow || has_verb)
            && rest.any(|&other| table.columns[other].kind == CellType::Text);
        let are_unique = (leads || shares) && !is_custom && stands_alone && !self.is_positional;
        Candidate::new(pair)
            .score(leads, 4, "they come first")
            .score(is_custom, 8, "an edge list begins with its nodes")
            .score(are_unique, 3, "no others are like them")
            .score(table.columns.len() == 2, 8, "there are no others")
            .score(may_be_tree, 16, "the rows' numbers may be nodes, as in a list of parents")
            .score(has_arrow, 20, "an arrow or a known relation stands between them")
            .score(has_verb && !has_arrow, 6, "what stands between them may be a relation")
            .score(may_be_words, -6, "they may be single words of longer ids")
    }

    /// Scores what one end shows by itself.
    fn by_column(&self, candidate: ScoredPair, end: usize) -> ScoredPair {
        let [a, b] = candidate.answer;
        let column = &self.table.columns[end];
        let is_apart = self.table.overlap(a, b) == Overlap::None;
        let is_weight = match vocabulary::weight_rank(column.name) {
            Some(0) => true,
            rank => rank.is_some() && column.numbers > 0 && is_apart,
        };
        let is_count = end == 0 && self.table.setting.counted;
        let is_bit = column.cells.len() > 4 && column.is_among(&["0", "1"]) && !column.is_sorted();
        let is_no_id = matches!(column.kind, CellType::Flag | CellType::Dict) || is_bit;
        let is_claimed = !self.unclaimed.contains(&end) && !is_weight;
        candidate
            .score(vocabulary::is_role(column.name), 1, "a name is one for nodes")
            .score(vocabulary::is_attribute(column.name), -3, "a name is one for attributes")
            .score(is_weight || is_count, -20, "one holds weights or counts")
            .score(column.is_named_measure && !is_weight, -20, "a name is one for a measure")
            .score(is_claimed, -12, "one is the weight or an index")
            .score(column.kind == CellType::Time, -10, "one holds times")
            .score(is_no_id, -8, "one holds flags or attributes")
    }

    /// Scores what the two ends show together.
    fn by_values(&self, candidate: ScoredPair) -> ScoredPair {
        let pair @ [a, b] = candidate.answer;
        let (table, [one, other]) = (self.table, self.columns(pair));
        let overlap = table.overlap(a, b);
        let are_few = [one, other].iter().all(|it| it.is_category() && it.distinct.len() <= 3);
        let shared = match overlap {
            Overlap::None => 0,
            _ if are_few => 2,
            Overlap::Slight if one.kind.is_number() => 2,
            Overlap::Slight | Overlap::Wide => 4,
            Overlap::Telling if one.kind.is_number() => 5,
            Overlap::Telling => 7,
        };
        let unmatched = [[a, b], [b, a]].into_iter().find(|&it| self.prefers_third(it));
        let unmatched = unmatched.map(|[_, unmatched]| &table.columns[unmatched]);
        let is_measure =
            |it: &Sketch| it.kind == CellType::Amount || (it.is_time && it.kind != CellType::Time);
        let measures = match [one, other].map(is_measure) {
            [true, true] if one.is_key() && other.is_key() && overlap == Overlap::None => -18,
            [true, true] if table.is_ordered(pair) => -6,
            [true, true] => -3,
            [false, true] if other.kind != CellType::Amount => -3,
            [false, false] => 0,
            _ => -10,
        };
        let is_named = self.named(pair).is_some_and(|_| one.name.len() > 1);
        candidate
            .score(true, shared, "they share values")
            .score(one.style == other.style, 1, "their values look alike")
            .score(one.kind.is_number() != other.kind.is_number(), -2, "only one holds numbers")
            .score(unmatched.is_some(), -7, "one shares its values with a third column instead")
            .score(unmatched.is_some_and(Sketch::is_category), -5, "one holds a category")
            .score(true, measures, "the values look like times or amounts")
            .score(self.is_block_of_numbers() && !is_named, -16, "they lie in a block of numbers")
    }

    /// Adds the evidence that costs too much to gather for any pairs but the `finalists`.
    pub(super) fn compare(&self, candidate: ScoredPair, finalists: &[ColumnPair]) -> ScoredPair {
        self.by_rivals(self.by_rows(candidate), finalists)
    }

    fn by_rows(&self, candidate: ScoredPair) -> ScoredPair {
        let pair @ [a, b] = candidate.answer;
        let (table, columns @ [one, other]) = (self.table, self.columns(pair));
        let rows = || one.cells.iter().zip(&other.cells);
        let never_meet = !(one.distinct.is_empty() || other.distinct.is_empty())
            && rows().all(|(one, other)| one.is_empty() || other.is_empty());
        // What record linkage has compared is mostly equal.
        let equal = rows().filter(|(one, other)| one == other && !one.is_empty()).count();
        let are_equal =
            table.columns.len().min(table.rows.len()) > 3 && equal * 2 > table.rows.len();
        let is_one_name = table.setting.is_spaced()
            && self.eligible.len() > 2
            && table.overlap(a, b) == Overlap::None
            && columns.iter().all(|it| it.kind == CellType::Text && !it.is_key())
            && sketch::are_aliases([one, one], [other, other]);
        let is_dict_late = table.others([]).skip(a.max(b) + 2).any(|later| {
            table.names.is_empty()
                && table.columns[later].kind == CellType::Dict
                && table.setting.is_spaced()
        });
        let is_unbalanced = columns.iter().any(|it| it.is_mostly(cell::has_unbalanced_brackets));
        let third = self.further_nodes(pair);
        let third_score = match (third, self.named(pair)) {
            (Some(third), _) if third < a.min(b) => -16,
            (_, Some(_)) => -12,
            (_, None) => -20,
        };
        candidate
            .score(never_meet || are_equal, -20, "few rows have two nodes")
            .score(is_one_name || is_dict_late, -16, "they seem to be words of one id")
            .score(holds_pairs(one) != holds_pairs(other), -12, "one has two ids in a cell")
            .score(is_unbalanced, -20, "their brackets do not pair up")
            .score(self.list_among(pair).is_some(), -30, "one holds lists")
            .score(third.is_some(), third_score, "a third column holds such nodes too")
    }

    /// Scores a pair against the other finalists that have no column in common with it.
    fn by_rivals(&self, candidate: ScoredPair, finalists: &[ColumnPair]) -> ScoredPair {
        let pair @ [a, b] = candidate.answer;
        let (table, columns @ [one, _]) = (self.table, self.columns(pair));
        let rivals = || finalists.iter().filter(|it| !it.contains(&a) && !it.contains(&b));
        let first = self.named.first().map(|it| it.0);
        let is_first = |&&rival @ [c, d]: &&ColumnPair| match first {
            Some(first) => first == rival,
            None => {
                self.leads(&self.eligible, rival)
                    || (c < a && table.overlap(c, d) == Overlap::Telling)
            }
        };
        let is_alias =
            rivals().filter(is_first).any(|&it| sketch::are_aliases(self.columns(it), columns));
        let size = |[a, b]: [&Sketch; 2]| a.distinct.union(&b.distinct).count();
        let is_eligible = |pair: &ColumnPair| pair.iter().all(|end| self.eligible.contains(end));
        let mut sound =
            rivals().filter(|it| is_eligible(it) && table.overlap(it[0], it[1]) > Overlap::None);
        let are_categories = columns.iter().all(|it| it.is_category());
        // Countries or teams come after their members, are few, or are written like them.
        let is_coarser = sound.clone().any(|&rival @ [c, _]| {
            let is_comparable = [CellType::Text, one.kind].contains(&table.columns[c].kind);
            let signs = [c < a, are_categories, is_comparable];
            signs.into_iter().filter(|&sign| sign).count() >= 2
                && size(self.columns(rival)) >= 2 * size(columns)
        });
        let is_attribute = table.overlap(a, b) == Overlap::None
            && self.named(pair).is_none()
            && columns.iter().any(|it| it.is_category() && it.kind == CellType::Text);
        let is_outdone = match is_eligible(&pair) {
            true => is_attribute && sound.any(|&rival| table.likely_nodes.contains(&rival)),
            false => sound.next().is_some(),
        };
        candidate
            .score(is_alias, -12, "they name the nodes of other columns over again")
            .score(is_outdone, -12, "other columns look more like nodes")
            .score(is_coarser, -6, "other columns tell more nodes apart")
    }

    /// A column such as `a -> b`, unless there are two, which are then ids.
    pub(super) fn in_one_cell(&self) -> Option<ScoredPair> {
        let columns = &self.table.columns;
        let mut found = self.table.others([]).filter(|&number| holds_pairs(&columns[number]));
        let number = found.next()?;
        let is_copy = |other: usize| columns[other].cells == columns[number].cells;
        let pairs: Vec<_> =
            columns[number].distinct.iter().filter_map(|it| cell::pair(it)).collect();
        let shares = pairs.iter().any(|[source, _]| pairs.iter().any(|it| it[1] == *source));
        let candidate = Candidate::new([number; 2]).score(true, 5, "each cell holds two ids");
        found.all(is_copy).then(|| candidate.score(shares, 7, "its sources are targets too"))
    }

    pub(super) fn no_pair(&self) -> Candidate<Option<ColumnPair>> {
        let names = || self.table.columns.iter().map(|column| column.name);
        let repeats_names = self.table.columns.iter().any(|column| {
            let is_name = |value: &&str| names().any(|name| name == *value);
            column.kind == CellType::Text
                && column.distinct.len() > 1
                && column.distinct.iter().all(is_name)
        });
        let is_sure = self.named.first().is_some_and(|&(_, pairing)| pairing == Pairing::Named);
        Candidate::new(None)
            .score(true, 4, "these may not be nodes at all")
            .score(self.lists_nodes(), 22, "its columns are those of a table of nodes")
            .score(repeats_names && !is_sure, 22, "a column repeats the names of the others")
    }
}
