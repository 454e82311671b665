//! One use of a connection. Every statement goes through here, and so none can hang.

use std::time::Duration;

use futures_util::TryStreamExt;
use sqlx::any::AnyRow;
use sqlx::{Any, Decode, Either, Execute, Row, Type};

use super::Result;
use super::pool::{Pooled, Source, silent};

/// A commit has to make all that was written durable, at no fewer than so many bytes a second.
const COMMIT_RATE: f64 = 32e6;

/// Dropping it rolls back what is not committed.
pub(crate) struct Session {
    /// `None` once it has fallen silent.
    connection: Option<Pooled>,
    source: Source,
    /// The bytes of blobs that the open transaction has written, if there is one.
    written: Option<usize>,
}

impl Session {
    pub(super) fn new(connection: Pooled, source: Source) -> Self {
        Self { connection: Some(connection), source, written: None }
    }

    /// Whether the statement changed a row.
    pub(super) async fn execute<'q>(&mut self, query: impl Execute<'q, Any>) -> Result<bool> {
        Ok(self.each_row(query, |_| Ok(())).await? > 0)
    }

    pub(super) async fn rows<'q>(&mut self, query: impl Execute<'q, Any>) -> Result<Vec<AnyRow>> {
        let mut rows = Vec::new();
        self.each_row(query, |row| {
            rows.push(row);
            Ok(())
        })
        .await?;
        Ok(rows)
    }

    /// The first column of each row.
    pub(super) async fn values<'q, T>(&mut self, query: impl Execute<'q, Any>) -> Result<Vec<T>>
    where
        T: for<'r> Decode<'r, Any> + Type<Any>,
    {
        Ok(self.rows(query).await?.iter().map(|row| row.try_get(0)).collect::<sqlx::Result<_>>()?)
    }

    /// The one number that a statement gives, if it gives a row.
    pub(super) async fn number<'q>(&mut self, query: impl Execute<'q, Any>) -> Result<Option<i64>> {
        Ok(self.values(query).await?.pop())
    }

    /// Hands the rows to `take` as they come, and returns how many were changed. The deadline is for each
    /// row, so a large result may take long while a silence is noticed soon.
    pub(super) async fn each_row<'q>(
        &mut self,
        query: impl Execute<'q, Any>,
        take: impl FnMut(AnyRow) -> sqlx::Result<()>,
    ) -> Result<u64> {
        self.run(query, Duration::ZERO, take).await
    }

    pub(super) async fn begin(mut self, statement: &'static str) -> Result<Self> {
        self.written = Some(0);
        self.execute(sqlx::raw_sql(statement)).await?;
        Ok(self)
    }

    pub(super) fn note_written(&mut self, bytes: usize) {
        self.written = self.written.map(|written| written + bytes);
    }

    /// After an error it is unknown whether the transaction took effect.
    pub(super) async fn commit(mut self) -> Result<()> {
        let flushing = Duration::from_secs_f64(self.written.unwrap_or(0) as f64 / COMMIT_RATE);
        self.run(sqlx::raw_sql("COMMIT"), flushing, |_| Ok(())).await?;
        self.written = None;
        Ok(())
    }

    async fn run<'q>(
        &mut self,
        mut query: impl Execute<'q, Any>,
        more_patience: Duration,
        mut take: impl FnMut(AnyRow) -> sqlx::Result<()>,
    ) -> Result<u64> {
        let arguments = query.take_arguments().map_err(sqlx::Error::Encode)?;
        let patience = self.source.patience.map_or(Duration::MAX, |usual| usual + more_patience);
        let connection = self.connection.as_mut().ok_or_else(|| silent(patience))?;
        let persistent = query.persistent();
        let (mut results, mut changed) =
            (connection.fetch_many(query.sql(), persistent, arguments), 0);
        while let Ok(result) = tokio::time::timeout(patience, results.try_next()).await {
            match result? {
                Some(Either::Left(done)) => changed += done.rows_affected(),
                Some(Either::Right(row)) => take(row)?,
                None => return Ok(changed),
            }
        }
        drop(results);
        drop(self.connection.take().map(Pooled::take));
        self.source.note_silence();
        Err(silent(patience).into())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let (Some(connection), Some(_)) = (self.connection.take(), self.written) else { return };
        let Ok(runtime) = tokio::runtime::Handle::try_current() else {
            return drop(Pooled::take(connection));
        };
        let mut session = Self::new(connection, self.source.clone());
        // It fails if the engine has rolled back by itself, or if the connection is broken, which the
        // next ping shows.
        runtime.spawn(async move { session.execute(sqlx::raw_sql("ROLLBACK")).await });
    }
}
