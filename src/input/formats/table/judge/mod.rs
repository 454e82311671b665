//! From the first rows of a table to a reading of it. Nothing here reads or changes anything.
//!
//! A reading answers five questions: the [`delimiter`], the [`shape`], the [`header`], the [`ends`]
//! and the [`weight`]. Each is settled by the one rule in [`evidence`], mostly from the
//! [`sketch`] of each column. A parameter that the caller gave leaves only one candidate. A table of
//! [`points`] has fewer questions, and the same rule.
//!
//! To teach it a new kind of table, add a fact with its score, not a branch. Scores only matter
//! against those of the same question. `ganc cluster --dry-run --show-scores` prints them for a file, and
//! `tests/formats/generated.rs` shows what a change breaks.

pub(super) mod delimiter;
mod ends;
mod evidence;
mod header;
pub(super) mod points;
mod shape;
mod sketch;
mod table;
mod weight;

use self::evidence::Verdict;
use self::sketch::{Overlap, Sketch};
use self::table::Table;
use super::cell::CellType;
use super::reading::{EdgeColumns, MatrixShape, WeightColumn};
use super::row::TableRow;
use super::sample::{Sample, usual_width};
use super::setting::Setting;
use crate::Warning;
use crate::input::error::{Quoted, Result};
use crate::input::{number, sink::Quantity, vocabulary};

/// How a table is to be read.
pub(super) struct TableReading {
    pub(super) form: TableForm,
    /// What was assumed, and why.
    pub(super) warnings: Vec<Warning>,
    pub(super) support: Support,
}

pub(super) enum TableForm {
    Edges(Box<EdgeColumns>),
    Matrix(MatrixShape),
}

/// What speaks for the nodes being where a reading has them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Support {
    Place,
    Values,
    Names,
}

/// About the most memory that it takes to judge a table of edges, or else of points, all of whose columns count.
pub(super) fn memory(sample: &Sample, has_edges: bool) -> usize {
    let rows = sample.data();
    let widths = || rows.iter().map(|row| row.len());
    let width = widths().take(header::INSPECTED).fold(usual_width(widths()), usize::max);
    Sketch::memory(&rows, if has_edges { width.min(table::WIDEST) } else { width })
}

pub(super) fn judge(
    sample: &Sample,
    setting: &Setting,
    quantity: &dyn Quantity,
) -> Result<TableReading> {
    let (rows, mut warnings) = (sample.data(), Vec::new());
    let shape = shape::choose(&rows, sample.complete, setting)?;
    if let Some((shape, title)) = accept(shape, "assumed_shape", &mut warnings) {
        warnings.extend(title_warning(&rows[..title]));
        let form = TableForm::Matrix(shape);
        return Ok(TableReading { form, warnings, support: Support::Values });
    }
    let header = accept(header::choose(&rows, setting)?, "assumed_header", &mut warnings);
    warnings.extend(title_warning(&rows[..header.title]));
    if header.lacks_corner {
        let text = "the header is one name short, so the first column was taken for row numbers, \
                    as R writes them";
        warnings.push(Warning::new("assumed_columns", text));
    }
    let table = Table::new(&header.names, &rows[header.rows..], setting);
    let pair @ [source, target] = accept(ends::choose(&table)?, "assumed_columns", &mut warnings);
    let weight = weight::choose(&table, pair, sample.complete, quantity)?;
    let weight = accept(weight, "assumed_columns", &mut warnings);

    let ends = pair.map(|end| &table.columns[end]);
    let others = table.others([source, target, weight.unwrap_or(source)]);
    let others: Vec<&Sketch> = others.map(|number| &table.columns[number]).collect();
    let weight = weight.map(|number| &table.columns[number]);
    warnings.extend(others.first().and_then(|next| text_warning(&table, ends, weight, next)));
    let support = match vocabulary::ends(ends.iter().map(|end| end.name)) {
        Some(_) => Support::Names,
        None if source == target || table.overlap(source, target) > Overlap::None => {
            Support::Values
        }
        None => Support::Place,
    };
    let unused = || others.iter().filter(|it| may_be_weight(it));
    let columns = EdgeColumns {
        above: rows[..header.rows].last().map_or(0, |row| row.line),
        width: table.width,
        ends: ends.map(|end| end.at),
        end_labels: ends.map(Sketch::label),
        numeric_ids: ends.iter().all(|end| end.kind.is_number()),
        has_fractional_ids: ends.iter().any(|end| end.kind == CellType::Amount),
        weight: weight.map(|column| weight_in(column, &table, quantity)),
        node_rows: node_rows(ends, &others),
        unused: unused().map(|it| it.label()).collect(),
        candidates: unused().filter(|it| would_weigh(it)).map(|it| it.label()).collect(),
        blank_weight: (others.iter())
            .find(|it| it.distinct.is_empty() && vocabulary::weight_rank(it.name).is_some())
            .map(|it| it.at),
        directed: others
            .iter()
            .any(|it| it.distinct.iter().any(|it| it.eq_ignore_ascii_case("directed"))),
        may_have_header: header.is_uncertain,
        names: header.names.clone(),
    };

    Ok(TableReading { form: TableForm::Edges(Box::new(columns)), warnings, support })
}

fn accept<T>(choice: Verdict<T>, code: &'static str, warnings: &mut Vec<Warning>) -> T {
    warnings.extend(choice.caveat.map(|caveat| Warning::new(code, caveat)));
    choice.answer
}

fn weight_in(column: &Sketch, table: &Table, quantity: &dyn Quantity) -> WeightColumn {
    let values = || column.distinct.iter().copied();
    let decimal = table.setting.options.decimal.or_else(|| number::infer_decimal(values()));
    let has = |mark| values().any(|value| value.contains(mark));
    WeightColumn {
        at: column.at,
        label: column.label(),
        is_dict: column.kind == CellType::Dict,
        is_optional: quantity.is_optional()
            && table.names.is_empty()
            && table::lists_some_weights(table.rows),
        decimal,
        assumes_point: decimal.is_none() && has('.') && !has(','),
    }
}

/// Whether the user may have meant a column for the weight.
fn may_be_weight(column: &Sketch) -> bool {
    let is_named = vocabulary::weight_rank(column.name).is_some();
    let is_index = !column.name.is_empty() && vocabulary::is_index(column.name);
    let numbers_rows = column.name.is_empty() && column.at == 0 && column.is_key();
    let has_digits = column.is_mostly(|cell| cell.contains(|it: char| it.is_ascii_digit()));
    (column.kind.is_number() && !is_index && !numbers_rows) || (is_named && has_digits)
}

/// Whether nothing in a column's values speaks against their being weights.
fn would_weigh(column: &Sketch) -> bool {
    let has_sign = column.distinct.iter().any(|value| value.len() > 1 && value.starts_with('-'));
    let is_other =
        column.is_time || column.is_serial() || (column.is_counter() && column.cells.len() > 3);
    vocabulary::weight_rank(column.name).is_some() || !(has_sign || is_other)
}

/// The columns of the id and the label in rows that are nodes, as in Neo4j's export of both.
fn node_rows(ends: [&Sketch; 2], others: &[&Sketch]) -> Option<(usize, Option<usize>)> {
    let is_node = |row: usize| ends.iter().all(|end| end.cells[row].is_empty());
    let id = others.iter().find(|column| {
        let mut rows = column.cells.iter().enumerate();
        vocabulary::words(column.name) == ["id"]
            && rows.all(|(row, id)| id.is_empty() != is_node(row))
    })?;
    let label = others.iter().find(|column| vocabulary::is_display_label(column.name));
    Some((id.at, label.map(|column| column.at)))
}

fn title_warning(title: &[&TableRow]) -> Option<Warning> {
    let (first, last) = (title.first()?, title.last()?);
    let start = Quoted(first.values().next().unwrap_or_default());
    let text =
        format!("all up to line {} was taken for a title, beginning with {start}", last.line);
    Some(Warning::new("skipped_title", text))
}

/// Where a weight would stand, text may be the rest of an id.
fn text_warning(
    table: &Table,
    ends: [&Sketch; 2],
    weight: Option<&Sketch>,
    next: &Sketch,
) -> Option<Warning> {
    let is_in_place = weight.is_none() && table.is_positional() && next.at > ends[1].at;
    let is_guessed =
        table.setting.options.source.is_none() && table.setting.options.weight.is_none();
    (is_in_place && is_guessed && !next.kind.is_number()).then(|| {
        let example = Quoted(next.cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&""));
        let text = format!("column {} holds text such as {example} and was not used", next.at + 1);
        Warning::new("unused_column", text)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{ReadOptions, formats::table::split::Splitter, sink::Weight, text::Head};

    /// The columns of the ends and the weight, and the codes of the warnings.
    fn reading(text: &str, options: &ReadOptions) -> Result<String> {
        let dialect = delimiter::choose(Head { text, complete: true }, None, options, &Weight)?;
        let mut splitter = Splitter::new(dialect);
        let rows = text.lines().zip(1..).map(|(text, line)| splitter.row(text).on_line(line));
        let sample = Sample::of(rows.collect(), true);
        let reading = judge(&sample, &Setting::of_text(text, dialect, options), &Weight)?;
        let mut parts = match reading.form {
            TableForm::Edges(it) => {
                [it.end_labels.to_vec(), Vec::from_iter(it.weight.map(|it| it.label))].concat()
            }
            TableForm::Matrix(_) => vec!["matrix".to_owned()],
        };
        parts.extend(reading.warnings.iter().map(|warning| format!("!{}", warning.code)));
        Ok(parts.join(" "))
    }

    const TWO_PAIRS: &str = "cat,dog,hen,fox,n\na,b,p,q,1\nb,c,p,r,2\nc,a,s,p,3\nd,a,p,t,4";

    #[test]
    fn values_can_outweigh_names() {
        for (text, expected) in [
            ("start,end,n\na,b,2\nb,c,3", "start end n"),
            ("start,end,ego,pal\n9:00,9:30,a,b\n9:10,9:40,b,c\n9:20,9:50,c,a", "ego pal"),
            ("a b 20200131\nb c 20200201", "1 2"),
            ("a b 31\nb c 1", "1 2 3"),
            (",a,b\na,0,1\nb,1,0", "matrix"),
        ] {
            assert_eq!(reading(text, &ReadOptions::default()).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn a_narrow_lead_shows_the_other_reading() {
        let found = reading(TWO_PAIRS, &ReadOptions::default());
        assert_eq!(found.unwrap(), "cat dog n !assumed_columns");
    }

    #[test]
    fn one_given_column_finds_its_partner() {
        let given = |source: Option<&str>, target: Option<&str>| {
            let [source, target] = [source, target].map(|it| it.map(str::to_owned));
            reading(TWO_PAIRS, &ReadOptions { source, target, ..ReadOptions::default() }).unwrap()
        };
        assert!(given(Some("hen"), None).starts_with("hen fox n"));
        assert!(given(None, Some("cat")).starts_with("dog cat n"));
        assert_eq!(given(Some("dog"), Some("fox")), "dog fox n");
    }
}
