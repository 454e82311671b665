//! The values of attributes as a file spells them. They arrive in any order, and for any of the nodes.

use foldhash::HashMap;

use super::typing;
use crate::Attributes;
use crate::graph::Attribute;
use crate::input::error::{Quoted, Result};
use crate::input::{context::Context, report};

pub(crate) const MOST_COLUMNS: usize = 256;
/// Each column has a place for every node, so a small file could otherwise take any amount of memory.
const MOST_PLACES: usize = 1 << 28;
/// The node of an entry that has lost its own.
const NOBODY: u32 = u32::MAX;

/// How many attributes so many `nodes` may have.
pub(crate) fn fitting_columns(nodes: usize) -> usize {
    (MOST_PLACES / nodes.max(1)).clamp(1, MOST_COLUMNS)
}

/// A graph is never refused for its attributes: what passes their limits is left out, with a warning.
#[derive(Default)]
pub(crate) struct Cells {
    columns: Vec<Column>,
    places: HashMap<String, usize>,
    /// The name of the first column that there was no room for.
    surplus: Option<String>,
    /// The name of the first column that had too long a value.
    overlong: Option<String>,
}

#[derive(Default)]
struct Column {
    name: String,
    /// Whether the file says that it holds no quantities.
    is_category: bool,
    /// The value of the nodes that have no entry.
    default: String,
    /// The values, end to end.
    text: String,
    /// The node and the length of each value. Of two for one node the later stands.
    entries: Vec<(u32, u32)>,
}

impl Cells {
    /// Opens a column of a table. If an earlier one has its `name`, it gets a number too.
    pub(crate) fn open(&mut self, name: &str, is_category: bool, cx: &mut Context) -> Result<()> {
        let name = report::shortened(name);
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let free =
            [name.clone()].into_iter().chain(numbered).find(|it| !self.places.contains_key(it));
        if let Some(at) = self.add(free.unwrap_or_default(), cx)? {
            self.columns[at].is_category = is_category;
        }
        Ok(())
    }

    /// Takes what a file declares of an attribute: whether it `is_category`, and its `default` if that is not empty.
    pub(crate) fn declare(
        &mut self,
        name: &str,
        is_category: bool,
        default: &str,
        cx: &mut Context,
    ) -> Result<()> {
        let Some(at) = self.place(name, cx)? else { return Ok(()) };
        cx.hold(default.len())?;
        (self.columns[at].is_category, self.columns[at].default) =
            (is_category, default.to_owned());
        Ok(())
    }

    /// Gives a `node` its `value` of the attribute called `name`.
    pub(crate) fn set(
        &mut self,
        node: u32,
        name: &str,
        value: &str,
        cx: &mut Context,
    ) -> Result<()> {
        let place = if value.is_empty() { None } else { self.place(name, cx)? };
        place.map_or(Ok(()), |column| self.set_at(node, column, value, cx))
    }

    /// The same for a `column` that was [opened](Self::open), by its place among those.
    #[inline]
    pub(crate) fn set_at(
        &mut self,
        node: u32,
        column: usize,
        value: &str,
        cx: &mut Context,
    ) -> Result<()> {
        let Some(column) = self.columns.get_mut(column).filter(|_| !value.is_empty()) else {
            return Ok(());
        };
        let fits = value.len() <= cx.limits.field_bytes;
        let Some(length) = u32::try_from(value.len()).ok().filter(|_| fits) else {
            self.overlong.get_or_insert_with(|| column.name.clone());
            return Ok(());
        };
        cx.hold(Column::peak(value.len(), 1))?;
        column.text.push_str(value);
        column.entries.push((node, length));
        Ok(())
    }

    fn place(&mut self, name: &str, cx: &mut Context) -> Result<Option<usize>> {
        if let Some(&at) = self.places.get(name) {
            return Ok(Some(at));
        }
        let name = report::shortened(name);
        self.places.get(&name).copied().map_or_else(|| self.add(name, cx), |at| Ok(Some(at)))
    }

    fn add(&mut self, name: String, cx: &mut Context) -> Result<Option<usize>> {
        if !cx.options.keeps_attributes() {
            return Ok(None);
        }
        if self.columns.len() == MOST_COLUMNS {
            self.surplus.get_or_insert(name);
            return Ok(None);
        }
        cx.hold(4 * size_of::<Column>() + 2 * name.len())?;
        self.places.insert(name.clone(), self.columns.len());
        self.columns.push(Column { name, ..Column::default() });
        Ok(Some(self.columns.len() - 1))
    }

    /// Leaves out the column that was [opened](Self::open) in this `place`.
    pub(crate) fn clear(&mut self, place: usize) {
        if let Some(column) = self.columns.get_mut(place) {
            *column = Column::default();
        }
    }

    /// Gives the values of each node to its new `number`, or to none.
    pub(crate) fn renumber(&mut self, number: impl Fn(u32) -> Option<u32>) {
        let entries = self.columns.iter_mut().flat_map(|column| &mut column.entries);
        entries.filter(|it| it.0 != NOBODY).for_each(|it| it.0 = number(it.0).unwrap_or(NOBODY));
    }

    /// Takes over the values of `other`.
    pub(crate) fn append(&mut self, other: Self, cx: &mut Context) -> Result<()> {
        if self.columns.is_empty() {
            *self = other;
            return Ok(());
        }
        for column in &other.columns {
            column
                .values()
                .try_for_each(|(node, value)| self.set(node, &column.name, value, cx))?;
        }
        self.surplus = self.surplus.take().or(other.surplus);
        self.overlong = self.overlong.take().or(other.overlong);
        Ok(())
    }

    /// The attributes of so many `nodes`. A column in which the file has no value is none.
    pub(crate) fn finish(mut self, nodes: usize, cx: &mut Context) -> Result<Attributes> {
        self.columns.retain(|it| it.values().next().is_some() || !it.default.is_empty());
        let most = fitting_columns(nodes);
        let surplus = self.columns.get(most).map(|column| column.name.clone()).or(self.surplus);
        self.columns.truncate(most);
        if let Some(name) = surplus {
            cx.warn_of_surplus_attributes(&name, most);
        }
        if let Some(name) = self.overlong {
            let (name, most) = (Quoted(&name), cx.limits.field_bytes);
            let text = format!("values of over {most} bytes were left out, the first in {name}");
            cx.warn("unread_attributes", text);
        }
        let typed = self.columns.into_iter().map(|column| column.finish(nodes, cx));
        typed.collect::<Result<_>>().map(Attributes::new)
    }
}

impl Column {
    /// The most that so many values of so many `bytes` in all take, in lists that double as they grow.
    fn peak(bytes: usize, values: usize) -> usize {
        2 * (bytes + values * size_of::<(u32, u32)>())
    }

    fn values(&self) -> impl Iterator<Item = (u32, &str)> {
        let mut rest = self.text.as_str();
        let values = self.entries.iter().map(move |&(node, length)| {
            let value;
            (value, rest) = rest.split_at(length as usize);
            (node, value)
        });
        values.filter(|&(node, _)| node != NOBODY)
    }

    fn finish(self, nodes: usize, cx: &mut Context) -> Result<Attribute> {
        let bytes = (size_of::<&str>() + Attribute::NODE_PEAK) * nodes + 2 * self.text.len();
        let _claim = cx.memory.claim(bytes)?;
        let mut cells = vec![self.default.as_str(); nodes];
        self.values().for_each(|(node, value)| cells[node as usize] = value.trim());
        let attribute = typing::attribute(self.name.clone(), cells, self.is_category, cx);
        cx.release(Self::peak(self.text.len(), self.entries.len()));
        cx.hold(attribute.heap_size()).map(|()| attribute)
    }
}
