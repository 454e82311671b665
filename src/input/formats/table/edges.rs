//! A table with one edge in each row.

use foldhash::HashSet;

use super::fast_path::FastPath;
use super::faults::Faults;
use super::prefetch::Prefetcher;
use super::reading::{EdgeColumns, WeightColumn};
use super::row::{RowSource, TableRow};
use super::sample::{Body, Sample};
use super::setting::Setting;
use super::{cell, checks, dict, split};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, ask_for_ends};
use crate::input::formats::weigher::Weigher;
use crate::input::sink::{GraphSink, SIDES};
use crate::input::{Decimal, Delimiter, Format, number};

pub(super) fn read(
    columns: &EdgeColumns,
    sample: &Sample,
    rest: &mut dyn RowSource,
    setting: &Setting,
    sink: &mut GraphSink,
) -> Result<()> {
    report(columns, setting, sink);
    let mut table = EdgeTable {
        columns,
        setting,
        weigher: Weigher::new(sink),
        ragged: columns.names.is_empty()
            && (sink.cx.options.weight.is_some() || (setting.preamble.konect && columns.width > 2)),
        has_tags: sample.has_tags,
        blank_weight: columns.blank_weight,
        marked: Tally::default(),
        lone: Tally::default(),
        unweighted: Tally::default(),
    };
    let weight = columns.weight.iter().map(|weight| weight.at);
    rest.restrict(columns.above, &columns.ends.into_iter().chain(weight).collect::<Vec<_>>());
    let delimiters = setting.delimiter.and_then(split::bytes_of);
    let fast_path = delimiters.and_then(|delimiters| table.fast_path(delimiters, sink));
    let mut prefetcher = delimiters.map(|delimiters| Prefetcher::new(delimiters, columns.ends));
    let mut body = sample.body(columns.above, rest);
    while body.advance()? {
        if let Err(error) = table.read_row(body.row(), sink) {
            return Err(table.with_costs(error, sample, &mut body, sink));
        }
        if let (Some(fast_path), Some(text)) = (fast_path, body.text()) {
            fast_path.read(text, sink)?;
        }
        if let (Some(prefetcher), Some(text)) = (&mut prefetcher, body.text()) {
            prefetcher.before_row(text.rest(), sink.nodes());
        }
    }
    checks::check(columns, sample, setting, sink)?;
    table.finish(sink)
}

fn report(columns: &EdgeColumns, setting: &Setting, sink: &mut GraphSink) {
    sink.warn_unused(&columns.unused, &columns.candidates);
    let [source, target] = &columns.end_labels;
    match sink.cx.options.two_mode.unwrap_or(setting.preamble.two_mode) {
        false => {}
        true if columns.names.is_empty() || source == target => sink.keep_apart(SIDES),
        true => sink.keep_apart([source, target].map(|label| format!("{label}:"))),
    }
    let report = &mut sink.cx.report;
    [report.source, report.target] = columns.end_labels.clone().map(Some);
    report.weight = columns.weight.as_ref().map(|weight| weight.label.clone());
    report.header = Some(!columns.names.is_empty());
    report.directed |= columns.directed || setting.preamble.directed;
    report.format = match setting.delimiter {
        None => report.format,
        Some(Delimiter::Space) => Format::EdgeList,
        Some(Delimiter::Tab) if columns.names.is_empty() => Format::EdgeList,
        Some(_) => Format::Csv,
    };
}

fn has_decimal_comma(weight: &str) -> bool {
    number::infer_decimal([weight].into_iter()) == Some(Decimal::Comma)
}

/// How many rows of some sort there were, and the line of the first.
#[derive(Default)]
struct Tally(Option<(u64, u64)>);

impl Tally {
    fn add(&mut self, row: &TableRow) {
        self.0.get_or_insert((0, row.line)).0 += 1;
    }

    fn warn(&self, code: &str, what: &str, way_out: &str, sink: &mut GraphSink) {
        if let Some((count, line)) = self.0 {
            let text = format!("{what}: {count} in all, the first on line {line}{way_out}");
            sink.cx.warn(code, text);
        }
    }
}

struct EdgeTable<'t, 'a> {
    columns: &'t EdgeColumns,
    setting: &'t Setting<'t>,
    weigher: Weigher<'a>,
    /// Whether rows of another width are fine, so long as they have what is needed.
    ragged: bool,
    has_tags: bool,
    /// A column that is called like a weight, until a number turns up in it.
    blank_weight: Option<usize>,
    /// The rows that could be comments as well as edges.
    marked: Tally,
    lone: Tally,
    unweighted: Tally,
}

impl EdgeTable<'_, '_> {
    /// The fast path, if it reads this table's plain rows just as [`Self::add`] would.
    fn fast_path(&self, delimiters: [u8; 2], sink: &GraphSink) -> Option<FastPath> {
        let EdgeColumns { weight, width, ends, .. } = self.columns;
        let is_plain =
            |it: &WeightColumn| it.at == 2 && !it.is_dict && it.decimal != Some(Decimal::Comma);
        let fits = weight.as_ref().map_or(*width == 2, |it| *width == 3 && is_plain(it));
        (fits && *ends == [0, 1] && !sink.cx.report.two_mode)
            .then_some(FastPath { delimiters, weighted: weight.is_some() })
    }

    fn read_row(&mut self, row: &TableRow, sink: &mut GraphSink) -> Result<()> {
        if self.repeats_header(row) || (row.marked && !self.takes_marked(row)) {
            return Ok(());
        }
        let (columns, is_first) = (self.columns, sink.listed() == 0);
        let added = self.add(row, sink).map_err(|error| {
            if !(is_first && columns.names.is_empty() && row.len() != columns.width) {
                return error;
            }
            let hint = Message::new("if this line is a header or holds counts, pass over it with ");
            error.preceded_by(hint.offer("header", true).then(". As an edge, "))
        });
        sink.tolerate(added, row.line)
    }

    /// Tells what each way past the `error` in the present row of a `body` costs, and puts the cheaper first.
    #[cold]
    fn with_costs(
        &self,
        error: ReadError,
        sample: &Sample,
        body: &mut Body,
        sink: &GraphSink,
    ) -> ReadError {
        if !error.is_skippable() {
            return error;
        }
        let is_ragged = self.setting.is_spaced()
            && self.columns.names.is_empty()
            && body.row().len() > 1
            && self.check_width(body.row()).is_err();
        let weight = self.columns.weight.as_ref().filter(|weight| !weight.is_dict);
        let faults = Faults::count(body, sink.listed(), |row, gaps| {
            let has_ends = self.columns.ends.iter().all(|&at| !row.get(at).is_empty());
            let Some(weight) = weight.filter(|it| !it.is_optional || row.len() > it.at) else {
                return self.check_width(row).is_ok();
            };
            let value = number::value(row.get(weight.at), weight.decimal).unwrap_or(1.0);
            gaps.extend((has_ends && value.is_nan()).then_some(weight.at));
            let is_sound = if has_ends { (0.0..=f64::MAX).contains(&value) } else { value == 0.0 };
            self.check_width(row).is_ok() && (is_sound || value.is_nan())
        });
        if !faults.are_known() {
            return error;
        }
        let ignore = |words| Message::new(words).offer("weight", "none");
        let (others, are_cheaper) = match is_ragged {
            _ if error.is_of_weight() => {
                (vec![ignore("ignore all weights with ")], !faults.sparse(1).is_empty())
            }
            true => {
                let lists =
                    Message::new("read lists of neighbours with ").offer("format", Format::AdjList);
                let mut owners = HashSet::default();
                let has_lists =
                    sample.below(self.columns.above).all(|row| owners.insert(row.get(0)));
                let mut ways = vec![ignore("ignore all after the ids with "), lists];
                ways.rotate_left(usize::from(has_lists));
                (ways, faults.are_common())
            }
            false => (Vec::new(), false),
        };
        error.with_advice(faults.ways_out(others, are_cheaper))
    }

    /// Files that were joined end to end have their header more than once, and it may be a comment.
    fn repeats_header(&self, row: &TableRow) -> bool {
        let EdgeColumns { names, ends, .. } = self.columns;
        names.first().is_some_and(|first| {
            row.get(0).strip_suffix(first).is_some_and(|mark| ["", "#", "%"].contains(&mark))
        }) && row.cells().skip(1).eq(&names[1..])
            && !number::is_number(row.get(ends[0]))
    }

    /// Whether a row such as `#rust,ann` is an edge. CSV with a header has no comments as a rule.
    fn takes_marked(&mut self, row: &TableRow) -> bool {
        let EdgeColumns { weight, numeric_ids, width, .. } = self.columns;
        let has_weight =
            weight.as_ref().is_none_or(|it| it.is_dict || number::is_number(row.get(it.at)));
        if *numeric_ids || row.len() != *width || !has_weight {
            return false;
        }
        if !self.has_tags {
            self.marked.add(row);
        }
        self.has_tags || self.is_strict_csv()
    }

    fn is_strict_csv(&self) -> bool {
        !self.columns.names.is_empty() && !self.setting.is_spaced()
    }

    fn add(&mut self, row: &TableRow, sink: &mut GraphSink) -> Result<()> {
        self.check_width(row)?;
        let [source, target] = match self.columns.ends {
            [at, other] if at == other => cell::pair(row.get(at)).ok_or_else(|| {
                ReadError::bad_row(format!("{} is not a pair of ids", Quoted(row.get(at))))
            })?,
            ends => ends.map(|at| row.get(at)),
        };
        if source.is_empty() || target.is_empty() {
            return self.add_node(row, [source, target], sink);
        }
        if let Some(at) = self.blank_weight.take_if(|at| number::is_amount(row.get(*at))) {
            let name = &self.columns.names[at..=at];
            sink.warn_unused(name, name);
        }
        let weight = match &self.columns.weight {
            None => 1.0,
            Some(WeightColumn { at, is_dict: true, .. }) => {
                dict::offer(row.get(*at), &mut self.weigher)
                    .inspect_err(|_| self.weigher.discard())?;
                self.weigher.take(sink)?
            }
            Some(WeightColumn { at, is_optional: true, .. }) if row.len() <= *at => {
                self.unweighted.add(row);
                1.0
            }
            Some(WeightColumn { at, assumes_point: true, .. })
                if has_decimal_comma(row.get(*at)) =>
            {
                let weight = Quoted(row.get(*at));
                let question = format!("{weight} has a comma, where earlier weights have a point");
                // Under a comma they all have one meaning, as the points then group thousands.
                return Err(ReadError::either(
                    question,
                    "decimal",
                    [Decimal::Comma, Decimal::Point],
                ));
            }
            Some(WeightColumn { at, decimal, .. }) => number::weight(row.get(*at), *decimal)?,
        };
        sink.link(source, target, weight)
    }

    /// A row that leaves an end empty is a node, such as the root of a tree, unless it has a weight.
    #[cold]
    fn add_node(&mut self, row: &TableRow, ends: [&str; 2], sink: &mut GraphSink) -> Result<()> {
        let weight = self.columns.weight.as_ref().map_or("", |weight| row.get(weight.at));
        let is_cut_short = self.setting.delimiter.is_some() && row.written() < 2;
        let side = ends.iter().position(|id| !id.is_empty());
        match (side, self.columns.node_rows) {
            (Some(side), _)
                if !is_cut_short && (weight.is_empty() || weight.parse() == Ok(0.0)) =>
            {
                self.lone.add(row);
                sink.end(side, ends[side]).map(drop)
            }
            (None, Some((id, label))) if !row.get(id).is_empty() && !sink.cx.report.two_mode => {
                let node = sink.declare(row.get(id))?;
                let others = self.columns.names.iter().zip(row.cells()).enumerate();
                for (_, (name, value)) in others.filter(|&(at, _)| at != id && Some(at) != label) {
                    sink.describe(node, name, value)?;
                }
                sink.name(node, label.map_or("", |at| row.get(at)))
            }
            (Some(0), _) => Err(ReadError::bad_row("the row has no target")),
            _ => Err(ReadError::bad_row("the row has no source")),
        }
    }

    /// A row of another width has an id with a delimiter in it, or something that would be lost.
    fn check_width(&self, row: &TableRow) -> Result<()> {
        let EdgeColumns { width, weight, names, ends, .. } = self.columns;
        let is_long = row.len() > *width && !row.get(*width).starts_with('#');
        let may_be_short =
            || weight.as_ref().is_some_and(|it| it.is_dict || it.is_optional) && row.len() > 1;
        let is_short = row.len() < *width && self.setting.is_spaced() && !may_be_short();
        if self.ragged || !(is_long || is_short) {
            return Ok(());
        }
        let advice = match self.setting.is_spaced() {
            _ if *ends == [0, 2] && names.is_empty() => {
                Message::new("a node may stand alone or before several targets with ")
                    .offer("format", Format::Sif)
            }
            _ if row.len() < 2 => "an edge needs two nodes".into(),
            true if names.is_empty() => "an id with spaces needs quotes".into(),
            _ => "a field with the delimiter in it needs quotes".into(),
        };
        let fields = if row.len() == 1 { "field" } else { "fields" };
        let fault = format!("the row has {} {fields} where the table has {width} (", row.len());
        Err(ReadError::bad_row(Message::new(fault).then(advice).then(")")))
    }

    fn finish(self, sink: &mut GraphSink) -> Result<()> {
        if let (Some((_, line)), 0) = (self.lone.0, sink.listed()) {
            let text = "no row has both a source and a target; choose their columns with ";
            return Err(
                ReadError::malformed(Message::new(text).then(ask_for_ends("NAME"))).at(line)
            );
        }
        let (taken, way_out) = match self.is_strict_csv() {
            true => ("edges", "; to make one a comment, put a space after the mark"),
            false => ("comments", "; to make one an edge, put its first id in quotes"),
        };
        let marked = format!(
            "rows that begin with a comment's mark but look like edges were taken for {taken}"
        );
        self.marked.warn("assumed_comments", &marked, way_out, sink);
        self.lone.warn("lone_nodes", "rows with an empty end gave a node and no edge", "", sink);
        self.unweighted.warn("missing_weights", "edges without a weight were given 1", "", sink);
        match self.columns.weight {
            Some(WeightColumn { is_dict: true, .. }) => self.weigher.finish(sink),
            _ => Ok(()),
        }
    }
}
