//! A table with one edge in each row.

use super::columns::{Columns, Weight};
use super::glance::Glance;
use super::plain::Plain;
use super::row::{Rows, TableRow};
use super::sample::Sample;
use super::{Setting, dict, doubts, header, split};
use crate::advice::Message;
use crate::input::attributes::Weigher;
use crate::input::error::{ReadError, Result};
use crate::input::sink::{SIDES, Sink};
use crate::input::{Decimal, Delimiter, Format, number};

pub(super) fn read(
    sample: &Sample,
    rest: &mut dyn Rows,
    setting: &Setting,
    sink: &mut Sink,
) -> Result<()> {
    let data = sample.data();
    let header = header::find(&data, setting, sink);
    let (above, body) = data.split_at(header.rows);
    let columns = Columns::new(&header.names, body);
    let mut table = EdgeTable::new(&columns, &header.names, sample, setting, sink)?;
    let ends = table.ends.map(|at| columns.column(at));
    doubts::warn_of_split_ids(ends, sink);
    doubts::warn_of_placeholders(ends, sink);

    sample.replay(above.last().map_or(0, |row| row.line), |row| table.read_row(row, sink))?;
    let (plain, mut row) = (table.plain(), TableRow::default());
    let mut glance = setting.delimiter.map(|it| Glance::new(split::bytes_of(it), table.ends));
    loop {
        if let (Some(plain), Some(text)) = (plain, rest.text()) {
            plain.read(text, sink)?;
        }
        if let (Some(glance), Some(text)) = (&mut glance, rest.text()) {
            glance.before_row(text.rest(), sink.nodes());
        }
        if !rest.next(&mut row)? {
            break;
        }
        table.read_row(&row, sink)?;
    }
    if let (0, None, Some(first)) = (header.rows, sink.options.header, body.first()) {
        doubts::check_first_row(first, header.in_doubt, sink)?;
    }
    table.finish(sink)
}

struct EdgeTable<'t, 'a> {
    setting: &'t Setting,
    names: &'t [String],
    ends: [usize; 2],
    weight: Weight,
    decimal: Option<Decimal>,
    weigher: Weigher<'a>,
    /// The usual number of cells.
    width: usize,
    /// Rows of another width are fine, so long as they have what is needed.
    ragged: bool,
    numeric_ids: bool,
    has_tags: bool,
    /// How many rows could be comments as well as edges, and the first of them.
    marked: (u64, u64),
}

impl<'t, 'a> EdgeTable<'t, 'a> {
    fn new(
        columns: &Columns,
        names: &'t [String],
        sample: &Sample,
        setting: &'t Setting,
        sink: &mut Sink<'a>,
    ) -> Result<Self> {
        let ends = columns.ends(sink)?;
        let weight = columns.weight(ends, sample.complete, sink)?;
        let (mut taken, mut decimal) = (ends.to_vec(), sink.options.decimal);
        if let Weight::Number(at) = weight {
            taken.push(at);
            decimal = decimal.or_else(|| number::infer_decimal(columns.column(at).values()));
            sink.report.weight = Some(columns.label(at));
        }
        columns.report_others(&taken, sink);
        if setting.preamble.two_mode {
            sink.keep_apart(SIDES);
        }
        let report = &mut sink.report;
        [report.source, report.target] = ends.map(|at| Some(columns.label(at)));
        report.header = Some(!names.is_empty());
        report.directed |= setting.preamble.directed;
        let is_list =
            setting.is_spaced() || (setting.delimiter == Some(Delimiter::Tab) && names.is_empty());
        if setting.delimiter.is_some() {
            report.format = if is_list { Format::EdgeList } else { Format::Csv };
        }
        Ok(Self {
            setting,
            names,
            ends,
            weight,
            decimal,
            weigher: Weigher::new(sink),
            width: columns.width,
            ragged: names.is_empty()
                && (sink.options.weight.is_some()
                    || (setting.preamble.konect && columns.width > 2)),
            numeric_ids: ends.iter().all(|&at| columns.column(at).is_numeric()),
            has_tags: sample.has_tags,
            marked: (0, 0),
        })
    }

    /// The fast path, if it reads this table's plain rows just as [`Self::add`] would.
    fn plain(&self) -> Option<Plain> {
        let weighted = match (self.weight, self.width) {
            (Weight::None, 2) => false,
            (Weight::Number(2), 3) if self.decimal != Some(Decimal::Comma) => true,
            _ => return None,
        };
        let delimiters = split::bytes_of(self.setting.delimiter?);
        (self.ends == [0, 1] && !self.setting.preamble.two_mode)
            .then_some(Plain { delimiters, weighted })
    }

    fn read_row(&mut self, row: &TableRow, sink: &mut Sink) -> Result<()> {
        if (row.marked && !self.takes_marked(row)) || self.repeats_header(row) {
            return Ok(());
        }
        let added = self.add(row, sink);
        if added.is_err() && row.len() != self.width && sink.listed() == 0 {
            let hint = Message::new("If this line is a header or holds counts, pass over it with ")
                .offer("header", true);
            return sink.tolerate(
                added.map_err(
                    |error| if self.names.is_empty() { error.with_hint(hint) } else { error },
                ),
                row.line,
            );
        }
        sink.tolerate(added, row.line)
    }

    /// Files that were joined end to end have their header more than once.
    fn repeats_header(&self, row: &TableRow) -> bool {
        !self.names.is_empty()
            && row.cells().eq(self.names)
            && !number::is_number(row.get(self.ends[0]))
    }

    /// Whether a row such as `#rust,ann` is an edge. CSV with a header has no comments as a rule.
    fn takes_marked(&mut self, row: &TableRow) -> bool {
        let has_weight =
            !matches!(self.weight, Weight::Number(at) if !number::is_number(row.get(at)));
        if self.numeric_ids || row.len() != self.width || !has_weight {
            return false;
        }
        if !self.has_tags {
            self.marked =
                (self.marked.0 + 1, if self.marked.0 == 0 { row.line } else { self.marked.1 });
        }
        self.has_tags || self.is_strict_csv()
    }

    fn is_strict_csv(&self) -> bool {
        !self.names.is_empty() && !self.setting.is_spaced()
    }

    fn add(&mut self, row: &TableRow, sink: &mut Sink) -> Result<()> {
        self.check_width(row)?;
        let [source, target] = self.ends.map(|at| row.get(at));
        if source.is_empty() || target.is_empty() {
            let missing = if source.is_empty() { "source" } else { "target" };
            return Err(ReadError::bad_row(format!("the row has no {missing}")));
        }
        let weight = match self.weight {
            Weight::None => 1.0,
            Weight::Number(at) => number::weight(row.get(at), self.decimal)?,
            Weight::Dict(at) => {
                dict::offer(row.get(at), &mut self.weigher)
                    .inspect_err(|_| self.weigher.discard())?;
                self.weigher.take(sink)?
            }
        };
        sink.link(source, target, weight)
    }

    /// A row of another width has an id with a delimiter in it, or something that would be lost.
    fn check_width(&self, row: &TableRow) -> Result<()> {
        let is_long = row.len() > self.width && !row.get(self.width).starts_with('#');
        let is_short = row.len() < self.width
            && self.setting.is_spaced()
            && !matches!(self.weight, Weight::Dict(_));
        if self.ragged || !(is_long || is_short) {
            return Ok(());
        }
        let advice = match self.setting.is_spaced() {
            _ if row.len() < 2 => "an edge needs two nodes".into(),
            true if self.names.is_empty() => Message::new("an id with spaces needs quotes, ")
                .offer("weight", "none")
                .then(" ignores all after the ids, and ")
                .offer("format", Format::AdjList)
                .then(" reads lists of neighbours"),
            _ => "a field with the delimiter in it needs quotes".into(),
        };
        let fields = if row.len() == 1 { "field" } else { "fields" };
        let fault =
            format!("the row has {} {fields} where the table has {} (", row.len(), self.width);
        Err(ReadError::bad_row(Message::new(fault).then(advice).then(")")))
    }

    fn finish(self, sink: &mut Sink) -> Result<()> {
        if let (count @ 1.., line) = self.marked {
            let (taken, way_out) = match self.is_strict_csv() {
                true => ("edges", "to make one a comment, put a space after the mark"),
                false => ("comments", "to make one an edge, put its first id in quotes"),
            };
            let message = format!(
                "rows that begin with a comment's mark but look like edges were taken for {taken}: {count} in all, the first on line {line}; {way_out}"
            );
            sink.warn("assumed_comments", message);
        }
        match self.weight {
            Weight::Dict(_) => self.weigher.finish(sink),
            _ => Ok(()),
        }
    }
}
