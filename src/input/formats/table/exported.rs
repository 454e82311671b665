//! ganc's own CSV of a partition. It is read by RFC 4180 alone, since an id may look like a comment, a
//! tuple or padding.

use std::borrow::Cow;

use super::row::{RowSource, TableRow};
use crate::input::error::{ReadError, Result};
use crate::input::{number, text::Text};

/// Whether `head` begins as in `node,name,k2,k4` or `node,level0,level1`.
pub(super) fn is_exported(head: &str) -> bool {
    let header = head.lines().next().and_then(|line| line.strip_prefix("node,"));
    let columns = header.map(|rest| rest.strip_prefix("name,").unwrap_or(rest));
    let is_k = |name: &str| name.strip_prefix('k').is_some_and(number::is_integer);
    columns.is_some_and(|columns| {
        columns.split(',').all(|name| is_k(name) || level_of(name).is_some())
    })
}

/// The number in the name of a column such as `level2` or `Level 2`.
pub(super) fn level_of(name: &str) -> Option<usize> {
    let (word, digits) = name.trim().split_at_checked("level".len())?;
    let digits = digits.strip_prefix([' ', '_']).unwrap_or(digits);
    (word.eq_ignore_ascii_case("level") && number::is_integer(digits))
        .then(|| digits.parse().ok())?
}

/// The known id or name that a cell stands for. It may have been through ganc's own CSV, or a change of
/// line ends.
pub(super) fn spelling(cell: &str, is_known: impl Fn(&str) -> bool) -> Option<Cow<'_, str>> {
    fn exact(text: &str, is_known: impl Fn(&str) -> bool) -> Option<&str> {
        unescaped(text).into_iter().chain([text]).find(|text| is_known(text))
    }
    let with_line_end = |end| {
        let text = cell.contains('\n').then(|| cell.replace('\n', end))?;
        exact(&text, &is_known).map(|text| text.to_owned().into())
    };
    let as_it_is = exact(cell, &is_known).or_else(|| exact(cell.trim(), &is_known));
    as_it_is.map(Cow::from).or_else(|| ["\r\n", "\r"].into_iter().find_map(with_line_end))
}

/// The text that a cell stands for, if its apostrophe is the one that keeps it from being a formula.
pub(super) fn unescaped(cell: &str) -> Option<&str> {
    let is_formula = |id: &&str| {
        id.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
    };
    cell.strip_prefix('\'').filter(is_formula)
}

pub(super) struct ExportedRows<'t, 's> {
    text: &'t mut Text<'s>,
    cell: String,
}

impl<'t, 's> ExportedRows<'t, 's> {
    pub(super) fn new(text: &'t mut Text<'s>) -> Self {
        Self { text, cell: String::new() }
    }

    fn read_cell(&mut self) -> Result<()> {
        let Self { text, cell } = self;
        cell.clear();
        while text.eat("\"")? {
            cell.push_str(text.take_while(|byte| byte != b'"')?);
            if !text.eat("\"")? {
                return Err(ReadError::truncated("inside quotes"));
            }
            cell.extend(text.sees("\"")?.then_some('"'));
            text.limits.check_field(cell.len())?;
        }
        cell.push_str(text.take_while(|byte| byte != b',' && byte != b'\n')?);
        Ok(())
    }
}

impl<'s> RowSource<'s> for ExportedRows<'_, 's> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        row.clear();
        while row.len() == 0 && self.text.skip_while(|byte| byte == b'\n')?.is_some() {
            row.clear();
            row.line = self.text.next_line_number();
            let mut bytes = 0;
            while row.written() == 0 || self.text.eat(",")? {
                self.read_cell()?;
                bytes += self.cell.len() + 1;
                self.text.limits.check_record(bytes)?;
                row.push(if row.written() == 0 { &self.cell } else { self.cell.trim() });
            }
        }
        Ok(row.len() > 0)
    }
}
