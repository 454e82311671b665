//! The ids of points, for which the numbers of their rows may have to stand in.

use super::PointSink;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::{Strings, graph::Interner};

/// How far the ids that come with the points are relied on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    /// The caller or the file says that they are ids, so each must be there and its point's own.
    Stated,
    /// They are names that were taken for ids, which they may yet turn out not to be.
    Assumed,
    /// They have, and the rows' numbers stand in for them.
    Dropped,
}

impl PointSink<'_> {
    /// The `id` of the next point, unless the points are numbered.
    pub(super) fn accept_id<'i>(&mut self, id: Option<&'i str>) -> Result<Option<&'i str>> {
        let id = id.filter(|_| self.naming != Naming::Dropped);
        let fault = match id {
            Some("") => "a point has no id".to_owned(),
            Some(id) if self.ids.find(id).is_some() => {
                format!("the id {} is that of an earlier point", Quoted(id))
            }
            _ => return Ok(id),
        };
        if self.naming == Naming::Stated {
            let message =
                Message::new(fault).then("; give each point its own, choose another column with ");
            let message = message.ask("id", "COLUMN").then(", or number the rows with ");
            return Err(ReadError::unreadable("bad_id", message.offer("id", "none")));
        }
        (self.naming, self.ids) = (Naming::Dropped, Interner::default());
        let mut message =
            Message::new(fault).then(", so the points are numbered from 0; give each its own");
        if !self.is_transposed() {
            let report = &mut self.cx.report;
            report.unused_columns.get_or_insert_default().extend(report.id.take());
            message = message.then(", or choose another column with ").ask("id", "COLUMN");
        }
        self.cx.warn("numbered_points", message);
        Ok(None)
    }

    /// Names the points by a list that stands apart from them, which has each id with its line.
    pub(crate) fn name_all(&mut self, ids: &Strings, lines: &[u64]) -> Result<()> {
        self.add_columns()?;
        (self.naming, self.ids) = (Naming::Stated, Interner::default());
        if ids.len() != self.met as usize {
            let (ids, points) = (ids.len(), self.met);
            let message = format!("there are {ids} ids for {points} points; give each point one");
            return Err(ReadError::malformed(message).in_whole_file());
        }
        for at in 0..self.rows.len() {
            let row = self.rows[at];
            self.accept_id(Some(ids.get(row))).map_err(|error| error.at(lines[row as usize]))?;
            self.ids.intern(ids.get(row));
        }
        self.cx.report.id = Some("ids".to_owned());
        Ok(())
    }
}
