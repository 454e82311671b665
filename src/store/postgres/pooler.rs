//! Telling a pooler that lends out its connections one transaction at a time.
//!
//! Behind one, prepared statements, settings, notifications and the lock of the migrations would each end
//! up with another client. That goes wrong only under load, so it is refused at the start.

use sqlx::{Connection, PgConnection, Row};

use super::Connector;
use crate::store::OpenError;

/// A connection that has one session of the server to itself.
pub(super) async fn connect_for_session(connector: &Connector) -> Result<PgConnection, OpenError> {
    let (mut connection, mut other) = (connector.connect().await?, connector.connect().await?);
    let own = process(&mut connection, "").await?;
    // Such a pooler would give this the session that has just become free.
    let is_shared =
        process(&mut other, "BEGIN;").await? == own || process(&mut connection, "").await? != own;
    sqlx::raw_sql("ROLLBACK").execute(&mut other).await?;
    other.close().await?;
    if is_shared { Err(OpenError::TransactionPooling) } else { Ok(connection) }
}

/// The server's process that runs a query after the statement `before`.
async fn process(connection: &mut PgConnection, before: &'static str) -> sqlx::Result<i32> {
    let query = sqlx::raw_sql(sqlx::AssertSqlSafe(format!("{before} SELECT pg_backend_pid()")));
    query.fetch_all(connection).await?.first().ok_or(sqlx::Error::RowNotFound)?.try_get(0)
}
