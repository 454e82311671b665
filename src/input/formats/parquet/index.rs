//! The index of a frame, which pandas describes in the footer.

use serde::Deserialize;

use super::schema::SchemaField;
use super::thrift::Struct;

#[derive(Default, Deserialize)]
pub(super) struct Index {
    #[serde(rename = "index_columns")]
    levels: Vec<Level>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Level {
    /// The name of a column that is stored.
    Column(String),
    Range(RangeIndex),
}

/// An index that counts in even steps, and is stored nowhere but in the footer.
#[derive(Clone, Deserialize)]
pub(super) struct RangeIndex {
    pub(super) name: Option<String>,
    start: i64,
    stop: i64,
    step: i64,
}

impl Index {
    pub(super) fn of(footer: Struct) -> Self {
        let note = footer.children(5).find(|pair| pair.binary(1) == Some(b"pandas"));
        note.and_then(|pair| serde_json::from_slice(pair.binary(2)?).ok()).unwrap_or_default()
    }

    /// pandas stores an index last, and makes up a name if it has none. The index of a matrix names its
    /// rows, and so belongs in front, where a CSV file would have it.
    pub(super) fn put_first(&self, fields: &mut [SchemaField]) {
        let stored = self.levels.iter().filter_map(|level| match level {
            Level::Column(name) => Some(name.as_str()),
            Level::Range(_) => None,
        });
        let stored: foldhash::HashSet<&str> = stored.collect();
        let is_made_up =
            |name: &str| name.starts_with("__index_level_") || name == "__null_dask_index__";
        fields.sort_by_key(|field| !is_made_up(&field.name) && !stored.contains(&*field.name));
        fields
            .iter_mut()
            .filter(|field| is_made_up(&field.name))
            .for_each(|field| field.name.clear());
    }

    /// The range of a file with so many `rows`. One of another length is left over from the frame before it
    /// was filtered or cut into parts.
    pub(super) fn into_range(mut self, rows: u64) -> Option<RangeIndex> {
        let Level::Range(range) = self.levels.pop()? else { return None };
        let is_within = |row: u64| {
            i128::from(range.stop).saturating_sub(range.get(row)).signum() * i128::from(range.step)
                > 0
        };
        (is_within(rows.checked_sub(1)?) && !is_within(rows)).then_some(range)
    }
}

impl RangeIndex {
    pub(super) fn get(&self, row: u64) -> i128 {
        (i128::from(self.step) * i128::from(row)).saturating_add(self.start.into())
    }

    /// Whether it only numbers the rows from 0, as every frame has them unless it is told otherwise.
    pub(super) fn is_default(&self) -> bool {
        self.name.is_none() && [self.start, self.step] == [0, 1]
    }
}
