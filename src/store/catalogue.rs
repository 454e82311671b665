//! Finding and listing graphs.

use std::collections::HashMap;

use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, AssertSqlSafe, Row};

use super::jobs::Phase;
use super::record::{Listing, select_records};
use super::{Cursor, Facts, GraphId, GraphRecord, Page, Result, Session, Space, Store};
use crate::Objective;

/// A record is read as one row for each job, each with the facts and so many other bytes.
const MOST_JOBS: usize = 1 + Objective::ALL.len();
const ROW_BYTES: usize = 4 << 10;

impl Store {
    pub(crate) async fn get(&self, id: &GraphId) -> Result<Option<GraphRecord>> {
        find(&mut self.readers.session().await?, id).await
    }

    /// The records of the graphs with these `ids`, as far as they exist.
    pub(crate) async fn get_all(&self, ids: &[GraphId]) -> Result<Vec<GraphRecord>> {
        let ids: Vec<&str> = ids.iter().map(GraphId::qualified).collect();
        // An id has no quotes, and so is safe in a statement.
        let sql = format!(select_records!("WHERE id IN ('{}') ORDER BY serial"), ids.join("','"));
        self.records(sqlx::query(AssertSqlSafe(sql)).persistent(false)).await
    }

    pub(super) async fn records(
        &self,
        query: Query<'_, Any, AnyArguments>,
    ) -> Result<Vec<GraphRecord>> {
        let rows = self.readers.session().await?.rows(query).await?;
        Ok(GraphRecord::from_rows(&rows)?)
    }

    /// Chooses up to `limit` graphs of a `space` for a page, perhaps only those of one `name`: as many as can be
    /// loaded in `most_bytes`, and at least one.
    pub(crate) async fn list(
        &self,
        (space, name): (&Space, Option<&str>),
        limit: u32,
        after: Option<Cursor>,
        most_bytes: usize,
    ) -> Result<Listing> {
        let sql = format!(
            "SELECT serial, CAST(octet_length(facts) + COALESCE(octet_length(attributes), 0) AS BIGINT), ticket
             FROM graphs WHERE space = $1 {} AND deleted = 0 AND ticket < $2 ORDER BY ticket DESC LIMIT $3",
            if name.is_some() { "AND name = $4" } else { "" }
        );
        let query = sqlx::query(AssertSqlSafe(sql))
            .bind(space.as_str())
            .bind(after.map_or(i64::MAX, |cursor| cursor.0))
            .bind(i64::from(limit) + 1);
        let query = name.into_iter().fold(query, Query::bind);
        let (mut listing, mut last) = (Listing { serials: Vec::new(), bytes: 0, next: None }, None);
        for row in self.readers.session().await?.rows(query).await? {
            let length = row.try_get::<i64, _>(1)? as usize;
            let bytes =
                listing.bytes + Facts::size_from_json(length) + MOST_JOBS * (length + ROW_BYTES);
            let is_full = listing.serials.len() == limit as usize || bytes > most_bytes;
            if is_full && last.is_some() {
                return Ok(Listing { next: last, ..listing });
            }
            listing.serials.push(row.try_get(0)?);
            (listing.bytes, last) = (bytes, Some(Cursor(row.try_get(2)?)));
        }
        Ok(listing)
    }

    /// The graphs of a listing, as far as they still exist.
    pub(crate) async fn page(&self, Listing { serials, next, .. }: Listing) -> Result<Page> {
        let sql = format!(
            select_records!("WHERE serial IN ({}) ORDER BY ticket DESC"),
            sql_list(&serials)
        );
        let graphs = self.records(sqlx::query(AssertSqlSafe(sql)).persistent(false)).await?;
        Ok(Page { graphs, next })
    }

    /// The revision of each graph among `serials` that still exists and [is built](GraphRecord::is_built).
    pub(crate) async fn still_built(&self, serials: &[i64]) -> Result<HashMap<i64, i64>> {
        if serials.is_empty() {
            return Ok(HashMap::new());
        }
        let sql = format!(
            "SELECT serial, revision FROM graphs WHERE serial IN ({}) AND deleted = 0 AND NOT EXISTS (
                 SELECT 1 FROM jobs WHERE graph_serial = serial AND phase < {} AND status <> 'ready'
             )",
            sql_list(serials),
            Phase::OtherHierarchy as i64
        );
        let query = sqlx::query(AssertSqlSafe(sql)).persistent(false);
        let rows = self.monitor.session().await?.rows(query).await?;
        let entry = |row: &AnyRow| Ok((row.try_get(0)?, row.try_get(1)?));
        Ok(rows.iter().map(entry).collect::<sqlx::Result<_>>()?)
    }
}

/// No graph has the serial 0, which keeps the list from being empty.
fn sql_list(serials: &[i64]) -> String {
    serials
        .iter()
        .fold("0".to_owned(), |list, serial| list + "," + itoa::Buffer::new().format(*serial))
}

pub(super) async fn find(session: &mut Session, id: &GraphId) -> Result<Option<GraphRecord>> {
    let query = sqlx::query(select_records!("WHERE id = $1"));
    Ok(GraphRecord::from_rows(&session.rows(query.bind(id.qualified())).await?)?.pop())
}
