//! Whether this program may use a database that a newer one has migrated.

use sqlx::Row;

use super::{Refusal, Result, Session, Store, migrations};

impl Store {
    /// Succeeds if the database answers right now, and this program may use it.
    pub(crate) async fn ping(&self) -> Result<()> {
        self.check_schema(&mut self.monitor.session().await?).await
    }

    /// Fails for good once any check has found the database too new.
    pub(crate) fn ensure_compatible(&self) -> Result<(), Refusal> {
        self.outdated.get().cloned().map_or(Ok(()), Err)
    }

    /// In a transaction this also holds off a migration that locks the table.
    pub(super) async fn check_schema(&self, session: &mut Session) -> Result<()> {
        let query =
            sqlx::query("SELECT oldest_version FROM compatibility WHERE oldest_schema > $1");
        if let Some(row) = session.rows(query.bind(migrations::latest())).await?.first() {
            let oldest = row.try_get(0)?;
            self.outdated.get_or_init(|| Refusal::Outdated { oldest });
        }
        Ok(self.ensure_compatible()?)
    }
}
