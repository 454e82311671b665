//! The points for and against each pair of columns.

use super::survey::{Survey, holds_pairs};
use crate::input::formats::table::cell::{self, Kind};
use crate::input::formats::table::judge::profile::{self, Overlap, Profile};
use crate::input::formats::table::judge::{evidence::Candidate, table::Pair};
use crate::input::vocabulary::{self, ARROWS, INTERACTIONS, Sign};

impl Survey<'_> {
    /// The evidence that the profiles give at a glance.
    pub(super) fn sift(&self, pair: Pair) -> Candidate<Pair> {
        let candidate = match self.named(pair) {
            Some((named, sign)) => self.by_names(pair, named, sign),
            None => self.by_place(pair),
        };
        let candidate = pair.into_iter().fold(candidate, |it, end| self.by_column(it, end));
        self.by_values(candidate)
    }

    /// For a pair whose names belong together, as they do in the order `named`.
    fn by_names(&self, pair: Pair, named: Pair, sign: Sign) -> Candidate<Pair> {
        let [a, b] = self.columns(named);
        let is_span = vocabulary::may_be_span(a.name) && self.table.is_span(named);
        let points = match sign {
            Sign::Named => 12,
            Sign::Qualified => 8,
            Sign::Marked => 6,
        };
        let is_odd = a.style != b.style && (a.is_category() || b.is_category());
        Candidate::new(pair)
            .weigh(true, points, "their names are a pair")
            .weigh(self.named[0].0 == named, 3, "their names are the most usual")
            .weigh(is_span, -points + 1, "one is never above the other, as with a span of time")
            .weigh(is_odd && self.named.len() > 1, -6, "one holds a few values of another style")
            .weigh(self.spare.len() == 2 && self.leads(&self.spare, pair), 8, "no others are left")
    }

    /// For any other pair.
    fn by_place(&self, pair @ [a, b]: Pair) -> Candidate<Pair> {
        let (table, columns) = (self.table, self.columns(pair));
        let is_first = self.leads(&self.spare, pair)
            && (self.spare[0] == usize::from(table.setting.counted) || !table.names.is_empty());
        let fewest = columns.map(|it| it.distinct.len()).into_iter().min().unwrap_or(0);
        // Beside ids that are numbers too, a number is a weight only by the custom of edge lists.
        let is_lesser = |other: &Profile| match other.kind {
            Kind::Whole => self.is_positional || columns.iter().all(|it| it.kind != Kind::Whole),
            _ => other.distinct.len() < fewest,
        };
        let mut rest = self.open.iter().filter(|other| !pair.contains(other));
        let stands_alone = rest.clone().all(|&other| is_lesser(&table.columns[other]));
        let shares = table.overlap(a, b) > Overlap::None;
        let is_custom = match self.is_positional {
            // A time that comes first leaves the nodes to the next two columns.
            true if table.columns[a.min(b)].is_time && self.open.len() >= 2 => false,
            true => is_first && (stands_alone || shares),
            false => is_first && self.spare.len() == 2,
        };
        let leads = is_custom || self.leads(&self.open, pair);
        let between = Some(&table.columns[a.min(b) + 1])
            .filter(|_| a.abs_diff(b) == 2 && a.min(b) == self.spare[0]);
        let has_arrow = between.is_some_and(|it| it.is_among(ARROWS) || it.is_among(INTERACTIONS));
        let has_verb = self.is_positional
            && between.is_some_and(|it| it.kind == Kind::Text && it.distinct.len() * 2 <= fewest);
        let may_be_tree = table.names.is_empty() && pair == [0, 1] && !is_first && shares;
        let may_be_words = table.setting.is_spaced()
            && table.names.is_empty()
            && !(leads || has_arrow || has_verb)
            && rest.any(|&other| table.columns[other].kind == Kind::Text);
        Candidate::new(pair)
            .weigh(leads, 4, "they come first")
            .weigh(is_custom, 8, "an edge list begins with its nodes")
            .weigh(
                (leads || shares) && !is_custom && stands_alone && !self.is_positional,
                3,
                "no others are like them",
            )
            .weigh(table.columns.len() == 2, 8, "there are no others")
            .weigh(may_be_tree, 16, "the rows' numbers may be nodes, as in a list of parents")
            .weigh(has_arrow, 20, "an arrow or a known relation stands between them")
            .weigh(has_verb && !has_arrow, 6, "what stands between them may be a relation")
            .weigh(may_be_words, -6, "they may be single words of longer ids")
    }

    /// What one end shows by itself.
    fn by_column(&self, candidate: Candidate<Pair>, end: usize) -> Candidate<Pair> {
        let [a, b] = candidate.answer;
        let column = &self.table.columns[end];
        let is_apart = self.table.overlap(a, b) == Overlap::None;
        let is_weight = match vocabulary::weight_rank(column.name) {
            Some(0) => true,
            rank => rank.is_some() && column.numbers > 0 && is_apart,
        };
        let is_count = end == 0 && self.table.setting.counted;
        let is_bit = column.cells.len() > 4 && column.is_among(&["0", "1"]) && !column.is_sorted();
        let is_no_id = matches!(column.kind, Kind::Flag | Kind::Dict) || is_bit;
        candidate
            .weigh(vocabulary::is_role(column.name), 1, "a name is one for nodes")
            .weigh(vocabulary::is_attribute(column.name), -3, "a name is one for attributes")
            .weigh(is_weight || is_count, -20, "one holds weights or counts")
            .weigh(column.is_named_measure && !is_weight, -20, "a name is one for a measure")
            .weigh(!self.spare.contains(&end) && !is_weight, -12, "one is the weight or an index")
            .weigh(column.kind == Kind::Time, -10, "one holds times")
            .weigh(is_no_id, -8, "one holds flags or attributes")
    }

    /// What the two ends show together.
    fn by_values(&self, candidate: Candidate<Pair>) -> Candidate<Pair> {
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
        let lonely = [[a, b], [b, a]].into_iter().find(|&it| self.prefers_third(it));
        let lonely = lonely.map(|[_, lonely]| &table.columns[lonely]);
        let is_measure =
            |it: &Profile| it.kind == Kind::Amount || (it.is_time && it.kind != Kind::Time);
        let measures = match [one, other].map(is_measure) {
            [true, true] if one.is_key() && other.is_key() && overlap == Overlap::None => -18,
            [true, true] if table.is_ordered(pair) => -6,
            [true, true] => -3,
            [false, true] if other.kind != Kind::Amount => -3,
            [false, false] => 0,
            _ => -10,
        };
        let is_named = self.named(pair).is_some_and(|_| one.name.len() > 1);
        candidate
            .weigh(true, shared, "they share values")
            .weigh(one.style == other.style, 1, "their values look alike")
            .weigh(one.kind.is_number() != other.kind.is_number(), -2, "only one holds numbers")
            .weigh(lonely.is_some(), -7, "one shares its values with a third column instead")
            .weigh(lonely.is_some_and(Profile::is_category), -5, "one holds a category")
            .weigh(true, measures, "the values look like times or amounts")
            .weigh(self.is_block_of_numbers() && !is_named, -16, "they lie in a block of numbers")
    }

    /// The evidence that costs too much to gather for any pairs but the `finalists`.
    pub(super) fn compare(
        &self,
        candidate: Candidate<Pair>,
        finalists: &[Pair],
    ) -> Candidate<Pair> {
        self.by_rivals(self.by_rows(candidate), finalists)
    }

    fn by_rows(&self, candidate: Candidate<Pair>) -> Candidate<Pair> {
        let pair @ [a, b] = candidate.answer;
        let (table, columns @ [one, other]) = (self.table, self.columns(pair));
        let rows = || one.cells.iter().zip(&other.cells);
        let never_meet = !(one.distinct.is_empty() || other.distinct.is_empty())
            && rows().all(|(one, other)| one.is_empty() || other.is_empty());
        let is_one_name = table.setting.is_spaced()
            && self.open.len() > 2
            && table.overlap(a, b) == Overlap::None
            && columns.iter().all(|it| it.kind == Kind::Text && !it.is_key())
            && profile::are_aliases([one, one], [other, other]);
        let is_dict_late = table.others([]).skip(a.max(b) + 2).any(|later| {
            table.names.is_empty()
                && table.columns[later].kind == Kind::Dict
                && table.setting.is_spaced()
        });
        let is_torn = columns.iter().any(|it| it.is_mostly(cell::is_torn));
        let third = self.further_nodes(pair);
        let third_points = match (third, self.named(pair)) {
            (Some(third), _) if third < a.min(b) => -16,
            (_, Some(_)) => -12,
            (_, None) => -20,
        };
        candidate
            .weigh(never_meet, -20, "no row has both")
            .weigh(is_one_name || is_dict_late, -16, "they seem to be words of one id")
            .weigh(holds_pairs(one) != holds_pairs(other), -12, "one has two ids in a cell")
            .weigh(is_torn, -20, "their brackets do not pair up")
            .weigh(self.list_among(pair).is_some(), -30, "one holds lists")
            .weigh(third.is_some(), third_points, "a third column holds such nodes too")
    }

    /// What other pairs of columns, which have none in common with this one, say of it.
    fn by_rivals(&self, candidate: Candidate<Pair>, finalists: &[Pair]) -> Candidate<Pair> {
        let pair @ [a, b] = candidate.answer;
        let (table, columns @ [one, _]) = (self.table, self.columns(pair));
        let rivals = || finalists.iter().filter(|it| !it.contains(&a) && !it.contains(&b));
        let first = self.named.first().map(|it| it.0);
        let is_first = |&&rival @ [c, d]: &&Pair| match first {
            Some(first) => first == rival,
            None => {
                self.leads(&self.open, rival) || (c < a && table.overlap(c, d) == Overlap::Telling)
            }
        };
        let is_alias =
            rivals().filter(is_first).any(|&it| profile::are_aliases(self.columns(it), columns));
        let size = |[a, b]: [&Profile; 2]| a.distinct.union(&b.distinct).count();
        let is_open = |pair: &Pair| pair.iter().all(|end| self.open.contains(end));
        let mut sound =
            rivals().filter(|it| is_open(it) && table.overlap(it[0], it[1]) > Overlap::None);
        let are_categories = columns.iter().all(|it| it.is_category());
        // Countries or teams come after their members, are few, or are written like them.
        let is_coarser = sound.clone().any(|&rival @ [c, _]| {
            let is_comparable = [Kind::Text, one.kind].contains(&table.columns[c].kind);
            let signs = [c < a, are_categories, is_comparable];
            signs.into_iter().filter(|&sign| sign).count() >= 2
                && size(self.columns(rival)) >= 2 * size(columns)
        });
        let is_attribute = table.overlap(a, b) == Overlap::None
            && self.named(pair).is_none()
            && columns.iter().any(|it| it.is_category() && it.kind == Kind::Text);
        let is_outdone = match is_open(&pair) {
            true => is_attribute && sound.any(|&rival| table.likely_nodes.contains(&rival)),
            false => sound.next().is_some(),
        };
        candidate
            .weigh(is_alias, -12, "they name the nodes of other columns over again")
            .weigh(is_outdone, -12, "other columns look more like nodes")
            .weigh(is_coarser, -6, "other columns tell more nodes apart")
    }

    /// A column such as `a -> b`, unless there are two, which are then ids.
    pub(super) fn in_one_cell(&self) -> Option<Candidate<Pair>> {
        let columns = &self.table.columns;
        let mut found = self.table.others([]).filter(|&number| holds_pairs(&columns[number]));
        let number = found.next()?;
        let is_copy = |other: usize| columns[other].cells == columns[number].cells;
        let pairs: Vec<_> =
            columns[number].distinct.iter().filter_map(|it| cell::pair(it)).collect();
        let shares = pairs.iter().any(|[source, _]| pairs.iter().any(|it| it[1] == *source));
        let candidate = Candidate::new([number; 2]).weigh(true, 5, "each cell holds two ids");
        found.all(is_copy).then(|| candidate.weigh(shares, 7, "its sources are targets too"))
    }

    pub(super) fn no_pair(&self) -> Candidate<Option<Pair>> {
        let names = || self.table.columns.iter().map(|column| column.name);
        let repeats_names = self.table.columns.iter().any(|column| {
            let is_name = |value: &&str| names().any(|name| name == *value);
            column.kind == Kind::Text
                && column.distinct.len() > 1
                && column.distinct.iter().all(is_name)
        });
        let is_sure = self.named.first().is_some_and(|&(_, sign)| sign == Sign::Named);
        Candidate::new(None)
            .weigh(true, 4, "these may not be nodes at all")
            .weigh(self.lists_nodes(), 22, "its columns are those of a table of nodes")
            .weigh(repeats_names && !is_sure, 22, "a column repeats the names of the others")
    }
}
