//! Which two columns hold an edge's nodes.
//!
//! Every pair of columns is a candidate, and so is the answer that no pair does. A pair gains
//! points by its names or its place, and by the values that its columns share. It loses points
//! for values that nodes do not have.

use super::super::cell::{self, Kind};
use super::evidence::{self, Candidate, Choice};
use super::profile::{self, Overlap, Profile};
use super::table::Table;
use crate::advice::Message;
use crate::input::error::{ReadError, Result, ask_for_ends, listed};
use crate::input::vocabulary::{self, ARROWS, INTERACTIONS, Sign};
use crate::input::{Format, number};

/// The numbers of the source's and the target's column. They are equal if a cell holds both.
pub(super) type Pair = [usize; 2];

/// How many pairs are compared row by row.
const FINALISTS: usize = 8;

pub(super) fn choose(table: &Table) -> Result<Choice<Pair>> {
    let source = table.find("source", table.options.source.as_deref())?;
    let target = table.find("target", table.options.target.as_deref())?;
    if let (Some(source), Some(target)) = (source, target) {
        return given(table, [source, target]);
    }
    let survey = Survey::of(table);
    let oriented = |[a, b]: Pair| match (source, target) {
        (None, None) => Some(survey.named([a, b]).map_or([a, b], |(pair, _)| pair)),
        _ => [[a, b], [b, a]].into_iter().find(|it| source == Some(it[0]) || target == Some(it[1])),
    };
    let pairs = table.others([]).flat_map(|b| (0..b).map(move |a| [a, b]));
    let mut pairs: Vec<_> = pairs.filter_map(oriented).map(|pair| survey.sift(pair)).collect();
    evidence::rank(&mut pairs);
    pairs.truncate(FINALISTS);
    let finalists: Vec<Pair> = pairs.iter().map(|pair| pair.answer).collect();
    let pairs = pairs.into_iter().map(|pair| survey.compare(pair, &finalists));
    let in_one_cell = survey.in_one_cell().filter(|_| source.or(target).is_none());
    let mut candidates: Vec<_> = pairs.chain(in_one_cell).map(|pair| pair.map(Some)).collect();
    candidates.push(survey.no_pair());

    let line = table.rows.first().map_or(1, |row| row.line);
    let describe = |pair: &Option<Pair>| describe(table, *pair);
    let Choice { answer, doubt } =
        evidence::choose(candidates, describe).map_err(|error| error.at(line))?;
    let refusal = || ReadError::ambiguous(survey.why_no_pair(finalists[0])).at(line);
    Ok(Choice { answer: answer.ok_or_else(refusal)?, doubt })
}

fn given(table: &Table, pair @ [source, target]: Pair) -> Result<Choice<Pair>> {
    if source != target || holds_pairs(&table.columns[source]) {
        return Ok(Choice { answer: pair, doubt: None });
    }
    let both = Message::new("both ").blame("source").then(" and ").blame("target");
    Err(ReadError::not_in_file(both.then(" name the same column; give two different ones")))
}

fn holds_pairs(column: &Profile) -> bool {
    column.is_mostly(|cell| cell::pair(cell).is_some())
}

/// What is known of the table as a whole, against which each pair is judged.
struct Survey<'t> {
    table: &'t Table<'t>,
    /// The pairs whose names belong together, the most telling first.
    named: Vec<(Pair, Sign)>,
    /// The columns that are neither the weight nor the rows' numbers.
    spare: Vec<usize>,
    /// Those of them that may hold nodes, for all that their names and kinds say.
    open: Vec<usize>,
    is_positional: bool,
}

impl<'t> Survey<'t> {
    fn of(table: &'t Table<'t>) -> Self {
        let columns = &table.columns;
        let is_series = |pair: Pair| {
            let name = columns[pair[0]].name;
            table.others(pair).any(|other| vocabulary::are_siblings(name, columns[other].name))
        };
        let named = vocabulary::all_ends(columns.iter().map(|column| column.name));
        let named = named.into_iter().map(|ends| ([ends.source, ends.target], ends.sign));
        let weight = table.find("weight", table.options.weight_name()).ok().flatten();
        let is_weight = |number: usize| {
            let column = &columns[number];
            weight == Some(number)
                || (column.numbers > 0 && vocabulary::weight_rank(column.name).is_some())
                || (number == 0 && table.setting.preamble.counted)
        };
        let is_spare = |&number: &usize| {
            columns.len() == 2 || !(is_weight(number) || (number == 0 && numbers_rows(table)))
        };
        let spare: Vec<usize> = table.others([]).filter(is_spare).collect();
        let is_open = |&number: &usize| {
            let column = &columns[number];
            let is_tag = column.cells.len() > 3
                && column.distinct.len() == 1
                && column.cells[0].len() == 1
                && column.kind == Kind::Text;
            matches!(column.kind, Kind::Whole | Kind::Text)
                && !(column.is_time || column.is_named_measure || is_tag)
        };
        Self {
            table,
            named: named.filter(|&(pair, _)| !is_series(pair)).collect(),
            open: spare.iter().copied().filter(is_open).collect(),
            spare,
            is_positional: table.is_positional(),
        }
    }

    fn columns(&self, pair: Pair) -> [&'t Profile<'t>; 2] {
        pair.map(|number| &self.table.columns[number])
    }

    fn named(&self, [a, b]: Pair) -> Option<(Pair, Sign)> {
        self.named.iter().copied().find(|(pair, _)| *pair == [a, b] || *pair == [b, a])
    }

    /// The evidence that the profiles give at a glance.
    fn sift(&self, pair: Pair) -> Candidate<Pair> {
        let candidate = match self.named(pair) {
            Some((named, sign)) => self.by_names(pair, named, sign),
            None => self.by_place(pair),
        };
        let candidate = pair.into_iter().fold(candidate, |it, end| self.by_column(it, end));
        self.by_values(candidate)
    }

    fn by_names(&self, pair: Pair, named: Pair, sign: Sign) -> Candidate<Pair> {
        let [a, b] = self.columns(named);
        let is_span = vocabulary::may_be_span(a.name) && self.is_ordered(named);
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

    fn by_place(&self, pair @ [a, b]: Pair) -> Candidate<Pair> {
        let (table, columns) = (self.table, self.columns(pair));
        let is_first =
            self.leads(&self.spare, pair) && (self.spare[0] == 0 || !table.names.is_empty());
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
                leads && !is_custom && stands_alone && !self.is_positional,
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
        let is_count = end == 0 && self.table.setting.preamble.counted;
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
        // If `end` shares its values with a third column, the `lonely` one is likely no end.
        let prefers_third = |end: usize, lonely: &Profile| {
            let is_slight = lonely.is_category() || (lonely.is_sorted() && table.rows.len() >= 20);
            let least = if is_slight { Overlap::Wide } else { Overlap::Telling };
            overlap == Overlap::None
                && self.open.iter().any(|&it| it != end && table.overlap(end, it) >= least)
        };
        let lonely = [(a, other), (b, one)].into_iter().find(|&(end, it)| prefers_third(end, it));
        let is_measure =
            |it: &Profile| it.kind == Kind::Amount || (it.is_time && it.kind != Kind::Time);
        let measures = match [one, other].map(is_measure) {
            [true, true] if one.is_key() && other.is_key() && overlap == Overlap::None => -18,
            [true, true] if self.is_ordered(pair) => -6,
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
            .weigh(lonely.is_some_and(|(_, it)| it.is_category()), -5, "one holds a category")
            .weigh(true, measures, "the values look like times or amounts")
            .weigh(self.is_block_of_numbers() && !is_named, -16, "they lie in a block of numbers")
    }

    /// The evidence that takes a look at every row, or at the other `finalists`.
    fn compare(&self, candidate: Candidate<Pair>, finalists: &[Pair]) -> Candidate<Pair> {
        let pair @ [a, b] = candidate.answer;
        let (table, columns @ [one, other]) = (self.table, self.columns(pair));
        let rows = || one.cells.iter().zip(&other.cells);
        let never_meet = !(one.distinct.is_empty() || other.distinct.is_empty())
            && rows().all(|(one, other)| one.is_empty() || other.is_empty());
        let is_one_name = table.setting.is_spaced()
            && self.open.len() > 2
            && columns.iter().all(|it| it.kind == Kind::Text && !it.is_key())
            && profile::are_aliases([one, one], [other, other]);
        let is_dict_late = table.others([]).skip(a.max(b) + 2).any(|later| {
            table.names.is_empty()
                && table.columns[later].kind == Kind::Dict
                && table.setting.is_spaced()
        });
        let is_torn = columns.iter().any(|it| it.is_mostly(cell::is_torn));
        let third = table.others(pair).find(|&third| self.holds_further_nodes(pair, third));
        let third_points = match (third, self.named(pair)) {
            (Some(third), _) if third < a.min(b) => -16,
            (_, Some(_)) => -12,
            (_, None) => -20,
        };

        let rivals = || finalists.iter().filter(|it| !it.contains(&a) && !it.contains(&b));
        let first = self.named.first().map(|it| it.0);
        let is_first =
            |it: &&Pair| first.map_or(self.leads(&self.open, **it), |first| first == **it);
        let is_alias = rivals()
            .find(is_first)
            .is_some_and(|&it| profile::are_aliases(self.columns(it), columns));
        let size = |[a, b]: [&Profile; 2]| a.distinct.union(&b.distinct).count();
        let is_open = |pair: &Pair| pair.iter().all(|end| self.open.contains(end));
        let mut sound =
            rivals().filter(|it| is_open(it) && table.overlap(it[0], it[1]) > Overlap::None);
        let is_coarser = sound.clone().any(|&rival @ [c, _]| {
            c < a
                && [Kind::Text, one.kind].contains(&table.columns[c].kind)
                && size(self.columns(rival)) >= 2 * size(columns)
        });
        let is_outdone = !is_open(&pair) && sound.next().is_some();
        candidate
            .weigh(never_meet, -20, "no row has both")
            .weigh(is_one_name || is_dict_late, -16, "they seem to be words of one id")
            .weigh(is_torn, -20, "their brackets do not pair up")
            .weigh(self.list_among(pair).is_some(), -30, "one holds lists")
            .weigh(third.is_some(), third_points, "a third column holds such nodes too")
            .weigh(is_alias, -12, "they name the nodes of other columns over again")
            .weigh(is_outdone, -12, "other columns look more like nodes")
            .weigh(is_coarser, -6, "earlier columns tell more nodes apart")
    }

    /// A column such as `a -> b`, unless there are two, which are then ids.
    fn in_one_cell(&self) -> Option<Candidate<Pair>> {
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

    fn no_pair(&self) -> Candidate<Option<Pair>> {
        let names = || self.table.columns.iter().map(|column| column.name);
        let repeats_names = self.table.columns.iter().any(|column| {
            let is_name = |value: &&str| names().any(|name| name == *value);
            column.kind == Kind::Text
                && column.distinct.len() > 1
                && column.distinct.iter().all(is_name)
        });
        let is_sure = self.named.first().is_some_and(|&(_, sign)| sign == Sign::Named);
        Candidate::new(None)
            .weigh(true, 4, "not every table holds edges")
            .weigh(self.lists_nodes(), 22, "its columns are those of a table of nodes")
            .weigh(repeats_names && !is_sure, 22, "a column repeats the names of the others")
    }

    fn why_no_pair(&self, best: Pair) -> Message {
        let table = self.table;
        let first_row = table.rows.first().into_iter().flat_map(|row| row.cells());
        let fault = match (self.list_among(best), table.names) {
            (Some(list), _) => {
                let text = format!(
                    "the column {} holds lists; give each edge a row, or read rows of a node and \
                     its neighbours with ",
                    listed([list.label()])
                );
                Message::new(text).offer("format", Format::AdjList)
            }
            (_, names) if self.lists_nodes() => Message::new(format!(
                "the columns {} look like a table of nodes; send the table of edges",
                listed(names)
            )),
            (_, []) => Message::new(format!(
                "it is unclear which of {} are an edge's nodes. If the row was cut wrongly, put \
                 ids with spaces in quotes or name its delimiter, as in ",
                listed(first_row)
            ))
            .ask("delimiter", "tab")
            .then(". If it is no edge, use ")
            .offer("format", Format::Matrix)
            .then(" or ")
            .offer("format", Format::AdjList),
            (_, names) => Message::new(format!(
                "it is unclear which of the columns {} hold an edge's nodes. If they are nodes \
                 themselves, use ",
                listed(names)
            ))
            .offer("format", Format::Matrix),
        };
        let example = if table.names.is_empty() { "POSITION" } else { "NAME" };
        fault.then(". To choose two columns, use ").then(ask_for_ends(example))
    }

    /// Whether `pair` are the first two of `columns`.
    fn leads(&self, columns: &[usize], [a, b]: Pair) -> bool {
        columns.starts_with(&[a.min(b), a.max(b)])
    }

    /// Whether the first number of a row is never above the second.
    fn is_ordered(&self, pair: Pair) -> bool {
        let [Some(from), Some(to)] = self.columns(pair).map(|it| it.series.as_ref()) else {
            return false;
        };
        from.len() > 3 && from.iter().zip(to).all(|(from, to)| from <= to)
    }

    fn is_block_of_numbers(&self) -> bool {
        let is_entry = |column: &&Profile| {
            column.kind.is_number() && !column.is_time && !column.is_named_measure
        };
        let rest = || self.spare.iter().skip(1).map(|&number| &self.table.columns[number]);
        let is_told = self.is_positional && self.table.options.weight.is_some();
        !is_told && rest().filter(is_entry).count() >= 4 && rest().all(|it| it.kind.is_number())
    }

    fn lists_nodes(&self) -> bool {
        let has = |wanted: &str| self.table.names.iter().any(|it| it.eq_ignore_ascii_case(wanted));
        let is_letter = |&([a, _], _): &(Pair, Sign)| self.table.columns[a].name.len() == 1;
        has("id") && (has("label") || has("name")) && self.named.first().is_none_or(is_letter)
    }

    /// The end whose cells are lists of what the other's cells, or its own, have one of.
    fn list_among(&self, pair: Pair) -> Option<&'t Profile<'t>> {
        let [one, other] = self.columns(pair);
        let is_several = |cell: &&&str| cell::parts(cell).nth(1).is_some();
        let holds_lists = |lists: &Profile, singles: &Profile| {
            let several = || lists.distinct.iter().filter(is_several);
            let parts = || several().flat_map(|cell| cell::parts(cell));
            let is_id =
                |part: &&str| singles.distinct.contains(part) || lists.distinct.contains(part);
            let is_bracketed = |cell: &str| cell.starts_with('[') && cell.contains(',');
            singles.distinct.iter().filter(is_several).count() * 10 <= singles.distinct.len()
                && several().count() * 10 > lists.distinct.len()
                && several().all(|cell| !singles.distinct.contains(cell))
                && (parts().filter(is_id).count() * 5 >= parts().count() * 2
                    || lists.is_mostly(is_bracketed))
        };
        [(one, other), (other, one)].into_iter().find(|it| holds_lists(it.0, it.1)).map(|it| it.0)
    }

    /// Whether a `third` column names further nodes of the row, as a second choice in a survey does.
    fn holds_further_nodes(&self, pair @ [a, b]: Pair, third: usize) -> bool {
        let (ends, column) = (self.columns(pair), &self.table.columns[third]);
        // Numbers meet by chance, so there the names must agree.
        let is_sibling = |end: &&Profile| vocabulary::are_siblings(end.name, column.name);
        let is_like = column.kind == Kind::Text
            || (!self.is_positional && ends.iter().any(is_sibling))
            || (third < a && ends.iter().all(|end| vocabulary::is_nomination(end.name)));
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
        let is_many = counts_each && table.rows.len() >= 20 && !second.is_key();
        let is_wider = !is_referred_to && table.columns.len() > 3 && table.rows.len() > 2;
        return first.is_counter()
            && (next == Overlap::Telling && !is_referred_to
                || is_wider
                || (is_many && next > Overlap::None));
    }
    let has_partner = || table.others([0, 1]).any(|other| table.overlap(1, other) > Overlap::None);
    first.name.is_empty()
        || (vocabulary::is_index(first.name)
            && first.is_key()
            && (!is_referred_to || has_partner()))
}

fn describe(table: &Table, pair: Option<Pair>) -> Message {
    let Some(pair) = pair else {
        let text = "as no list of edges, such as a matrix with ";
        return Message::new(text).offer("format", Format::Matrix);
    };
    let [source, target] = pair.map(|number| &table.columns[number]);
    let example = [source, target].map(|column| column.cells.first().copied().unwrap_or_default());
    let ends = Message::new(format!("as edges such as {} with ", listed(example)));
    source.offer(ends, "source").then(" and ").then(target.offer(Message::default(), "target"))
}
