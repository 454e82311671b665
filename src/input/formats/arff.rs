//! Weka's ARFF: a declaration of each column, and then the rows of a table, dense or sparse.

use super::table::{RowSource, Schema, TableRow};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::{Text, starts_with_any_case};
use crate::input::{context::Context, number, source::Meter};

pub(crate) fn recognise(head: &str) -> bool {
    let mut lines =
        head.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with(['%', '#']));
    ["@relation", "@attribute"]
        .iter()
        .all(|word| lines.next().is_some_and(|it| starts_with_any_case(it, word)))
}

pub(crate) struct ArffRows<'t, 's> {
    text: &'t mut Text<'s>,
    /// The names of the columns, until they have been given as the first row.
    names: Option<TableRow>,
    /// What each column has where a sparse row leaves it out.
    defaults: TableRow,
    /// A few bytes of a sparse row can stand for any number of cells.
    filled: Meter,
    schema: Schema,
    cell: String,
}

impl<'t, 's> ArffRows<'t, 's> {
    /// Reads the declarations.
    pub(crate) fn open(text: &'t mut Text<'s>, cx: &mut Context) -> Result<Self> {
        let (mut names, mut defaults, mut schema, mut cell) =
            <(TableRow, TableRow, Schema, String)>::default();
        loop {
            text.skip_comments(b'%')?;
            let line = text.line()?.ok_or_else(|| ReadError::truncated("before its @data"))?;
            let (keyword, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            match keyword.to_ascii_lowercase().as_str() {
                "@data" => break,
                "@attribute" => {}
                other if other == "@relation" || other.starts_with('#') => continue,
                _ => {
                    let fault = format!(
                        "expected @attribute or @data, not {}; correct it",
                        Quoted(keyword)
                    );
                    return Err(ReadError::malformed(fault));
                }
            }
            let kind = value(rest, &[' ', '\t', '{'], &mut cell)?.trim();
            names.push(&cell);
            let is = |kinds: &[&str]| kinds.iter().any(|it| starts_with_any_case(kind, it));
            if is(&["relational"]) {
                let text = "a column holds tables of its own; save the data with one plain row for each point";
                return Err(ReadError::unsupported(text));
            } else if is(&["numeric", "real", "integer"]) {
                defaults.push("0");
            } else {
                schema.categories.push(defaults.written());
                value(kind.strip_prefix('{').unwrap_or_default(), &[',', '}'], &mut cell)?;
                defaults.push(&cell);
            }
            cx.limits.check_record(names.heap_size() + defaults.heap_size())?;
        }
        cx.hold(names.heap_size() + defaults.heap_size())?;
        let names = Some(names.on_line(text.line_number()));
        Ok(Self { text, names, defaults, filled: Meter::new(cx.limits), schema, cell })
    }
}

impl<'s> RowSource<'s> for ArffRows<'_, '_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        if let Some(names) = self.names.take() {
            *row = names;
            return Ok(true);
        }
        row.clear();
        self.text.skip_comments(b'%')?;
        row.line = self.text.next_line_number();
        let Some(line) = self.text.line()? else { return Ok(false) };
        match line.strip_prefix('{') {
            Some(entries) => {
                self.filled.add(self.defaults.cells().map(|cell| cell.len() as u64 + 1).sum())?;
                read_sparse(entries, &self.defaults, &mut self.cell, row)?;
            }
            None => read_dense(line, &mut self.cell, row)?,
        }
        Ok(true)
    }

    fn schema(&self) -> Option<Schema> {
        Some(self.schema.clone())
    }
}

/// Reads `1.5, 'a b', ?`. Without commas, blanks part the values.
fn read_dense(line: &str, cell: &mut String, row: &mut TableRow) -> Result<()> {
    let ends: &[char] = if line.contains(',') { &[',', '%'] } else { &[' ', '\t', '%'] };
    let mut rest = line;
    while !rest.is_empty() && !rest.starts_with('%') {
        rest = value(rest, ends, cell)?.trim_start();
        rest = rest.strip_prefix(',').unwrap_or(rest).trim_start();
        row.push(cell);
    }
    Ok(())
}

/// Reads `0 1.5, 7 'a b'}`, which has each column that differs from its default, counted from 0.
fn read_sparse(
    mut rest: &str,
    defaults: &TableRow,
    cell: &mut String,
    row: &mut TableRow,
) -> Result<()> {
    let fill_to = |end: usize, row: &mut TableRow| {
        (row.written()..end).for_each(|at| row.push(defaults.get(at)))
    };
    while !rest.trim_start().starts_with('}') {
        rest = value(rest, &[' ', '\t'], cell)?;
        let columns = row.written() as u64..defaults.written() as u64;
        let column = number::count(cell).filter(|it| columns.contains(it)).ok_or_else(|| {
            ReadError::malformed(format!(
                "expected the number of a further column or }}, not {}; list the columns in rising order",
                Quoted(cell)
            ))
        })?;
        fill_to(column as usize, row);
        rest = value(rest, &[',', '}'], cell)?.trim_start();
        rest = rest.strip_prefix(',').unwrap_or(rest);
        row.push(cell);
    }
    fill_to(defaults.written(), row);
    Ok(())
}

/// Overwrites `cell` with the value that opens `text`, and returns the rest. Unless it is in quotes, one of
/// `ends` follows it.
fn value<'l>(text: &'l str, ends: &[char], cell: &mut String) -> Result<&'l str> {
    let text = text.trim_start();
    cell.clear();
    let mut letters = text.chars();
    let Some(quote @ ('\'' | '"')) = letters.next() else {
        let (value, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
        cell.push_str(value.trim_end());
        return Ok(rest);
    };
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => cell.extend(letters.next()),
            _ if letter == quote => return Ok(letters.as_str()),
            _ => cell.push(letter),
        }
    }
    Err(ReadError::malformed("the line ends inside quotes; close them"))
}
