//! PHYLIP's distances: the number of nodes, and then each node's name and its row of the matrix.
//!
//! Nothing says whether the rows are whole or those of a triangle. Their lengths have to.

use std::ops::Range;

use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::Text;
use crate::input::{FileKind, number, sink::GraphSink};

/// So many rows show the layout.
const INSPECTED: usize = 8;
/// The room that the strict form has for a name, which may have blanks in it.
const NAME_CHARS: usize = 10;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Square,
    Upper,
    LowerWithDiagonal,
    Lower,
}

impl Layout {
    /// The layout of a matrix of `count` nodes that begins with these `rows`.
    fn of(rows: &[impl AsRef<str>], count: usize) -> Option<Self> {
        let fits = |layout: &Self| {
            rows.iter().enumerate().all(|(at, row)| {
                split(row.as_ref(), layout.columns(at, count).len()).is_some_and(|(_, entries)| {
                    let last = entries.split_ascii_whitespace().next_back();
                    *layout != Self::LowerWithDiagonal
                        || last.is_some_and(|it| it.parse() == Ok(0.0))
                })
            })
        };
        [Self::Square, Self::Upper, Self::LowerWithDiagonal, Self::Lower].into_iter().find(fits)
    }

    fn columns(self, row: usize, count: usize) -> Range<usize> {
        match self {
            Self::Square => 0..count,
            Self::Upper => row + 1..count,
            Self::LowerWithDiagonal => 0..row + 1,
            Self::Lower => 0..row,
        }
    }
}

/// A list of edges may follow a count too, but the lengths of its rows fit no layout.
pub(crate) fn recognise(head: &str) -> bool {
    let mut lines = head.lines().filter(|line| !line.trim().is_empty());
    let Some(count @ 3..) = lines.next().and_then(|line| line.trim().parse().ok()) else {
        return false;
    };
    let mut rows: Vec<String> = Vec::new();
    for line in lines {
        let is_enough = rows.len() > INSPECTED;
        match rows.last_mut() {
            Some(row) if goes_on(line) => row.push_str(line),
            _ if is_enough => break,
            _ => rows.push(line.to_owned()),
        }
    }
    // The last may be cut short, unless it ends the matrix.
    if rows.len() != count {
        rows.pop();
    }
    let layout = Layout::of(&rows, count);
    // A row of very many numbers is proof enough, and the head may hold few of them.
    let is_long = count > 100 && matches!(layout, Some(Layout::Square | Layout::Upper));
    layout.is_some() && rows.len() >= if is_long { 1 } else { 3 }
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    if sink.cx.options.kind.is_none() {
        let message = Message::new(
            "the file is PHYLIP's, whose numbers are distances as a rule; read it with ",
        );
        let message =
            message.offer("kind", FileKind::Distances).then(", or take them for weights with ");
        return Err(ReadError::ambiguous(message.offer("kind", FileKind::Edges)).in_whole_file());
    }
    let count = next_row(text)?.and_then(|(_, row)| number::count(row.trim()));
    let count = count.ok_or_else(|| {
        ReadError::malformed("expected the number of nodes; add it as the first line")
    })?;
    sink.cx.limits.check_nodes(count)?;
    sink.cx.limits.check_edges(count * count.saturating_sub(1) / 2)?;
    let count = count as usize;
    sink.cx.report.weight = (!sink.cx.options.ignores_weights()).then(|| "value".to_owned());

    let (mut lines, mut first) = (Vec::new(), Vec::new());
    while first.len() < INSPECTED.min(count)
        && let Some((line, row)) = next_row(text)?
    {
        sink.cx.hold(row.capacity())?;
        lines.push(line);
        first.push(row);
    }
    // A fault in a later row is told with its line.
    let layout = (1..=first.len()).rev().find_map(|len| Layout::of(&first[..len], count));
    let (layout, mut first) = (layout.unwrap_or(Layout::Square), lines.into_iter().zip(first));
    for at in 0..count {
        let Some((line, row)) = first.next().map_or_else(|| next_row(text), |it| Ok(Some(it)))?
        else {
            return Err(ReadError::truncated(format_args!("after {at} of its {count} rows")));
        };
        read_row(&row, line, layout, [at, count], sink).map_err(|error| error.at(line))?;
    }
    match next_row(text)? {
        Some((line, _)) => Err(ReadError::several_graphs().at(line)),
        None => Ok(()),
    }
}

/// Reads the row of node `at`, which is one of `count`.
fn read_row(
    row: &str,
    line: u64,
    layout: Layout,
    [at, count]: [usize; 2],
    sink: &mut GraphSink,
) -> Result<()> {
    let columns = layout.columns(at, count);
    let (name, entries) = split(row, columns.len()).ok_or_else(|| {
        ReadError::malformed(format!(
            "expected a name and {} distances; correct this row",
            columns.len()
        ))
    })?;
    let u = sink.node(name)?;
    if u as usize != at {
        let text =
            format!("two rows are called {}; give each node a name of its own", Quoted(name));
        return Err(ReadError::malformed(text));
    }
    for (v, entry) in columns.zip(entries.split_ascii_whitespace()) {
        let Some(value) = sink.quantity.entry(entry.parse().unwrap_or(f64::NAN)) else { continue };
        let value = if sink.cx.options.ignores_weights() {
            Ok(1.0)
        } else {
            number::check_weight(value, entry)
        };
        let added = value.and_then(|value| {
            sink.entry(u, v as u32, value)?;
            // A triangle of weights would count as half. Distances need no mirror image.
            let is_mirrored = layout != Layout::Square && v != at && sink.quantity.is_optional();
            if is_mirrored { sink.entry(v as u32, u, value) } else { Ok(()) }
        });
        sink.tolerate(added, line)?;
    }
    Ok(())
}

/// The next row and its first line.
fn next_row(text: &mut Text) -> Result<Option<(u64, String)>> {
    text.skip_while(|byte| byte <= b' ')?;
    let line = text.next_line_number();
    let Some(mut row) = text.line()?.map(str::to_owned) else { return Ok(None) };
    while goes_on(text.head_of_line()?.text) {
        row.push_str(text.line()?.unwrap_or_default());
        text.limits.check_record(row.len())?;
    }
    Ok(Some((line, row)))
}

/// Whether the line that opens `text` belongs to the row above, as PHYLIP wraps long ones.
fn goes_on(text: &str) -> bool {
    let word =
        text.trim_start_matches([' ', '\t']).split([' ', '\t', '\n']).next().unwrap_or_default();
    text.starts_with([' ', '\t']) && word.contains('.') && word.parse::<f64>().is_ok()
}

/// The name in a `row`, and the `count` entries after it.
fn split(row: &str, count: usize) -> Option<(&str, &str)> {
    split_at_blank(row, count).or_else(|| {
        // In the strict form, nothing follows a name that fills its room.
        let (name, entries) = row.split_at(row.char_indices().nth(NAME_CHARS)?.0);
        let words = || entries.split_ascii_whitespace();
        let fits = words().next()?.contains('.')
            && !name.rsplit([' ', '\t']).next().is_some_and(number::is_number)
            && words().count() == count
            && words().all(|word| word.parse::<f64>().is_ok());
        (fits && !name.ends_with([' ', '\t']) && !entries.starts_with([' ', '\t']))
            .then_some((name, entries))
    })
}

fn split_at_blank(row: &str, count: usize) -> Option<(&str, &str)> {
    let (row, is_number) = (row.trim(), |word: &str| word.parse::<f64>().is_ok());
    let mut name = row;
    for _ in 0..count {
        let (before, _) = name.rsplit_once([' ', '\t']).filter(|(_, entry)| is_number(entry))?;
        name = before.trim_end();
    }
    // A surplus number is a part of the name only as in `Sample 7`.
    let is_name = name.rsplit_once([' ', '\t']).is_none_or(|(start, last)| {
        !is_number(last)
            || (number::is_integer(last)
                && !is_number(start.trim())
                && name.chars().count() <= NAME_CHARS)
    });
    is_name.then(|| (name, &row[name.len()..]))
}
