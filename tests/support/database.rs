//! A database of one test's own.

use std::{env, path::PathBuf, sync::Arc};

use reqwest::Url;
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tempfile::TempDir;

/// An empty database that is removed with its last clone.
#[derive(Clone)]
pub struct Database(Arc<Place>);

struct Place {
    folder: TempDir,
    postgres: Option<Postgres>,
}

struct Postgres {
    server: Url,
    name: String,
}

impl Database {
    /// On the PostgreSQL server at `GANC_TEST_POSTGRES_URL` if that is set, and else on SQLite.
    pub fn fresh() -> Self {
        let url = env::var("GANC_TEST_POSTGRES_URL").ok().filter(|url| !url.is_empty());
        let folder = tempfile::tempdir().unwrap();
        let postgres = url.map(|url| {
            let unique = folder.path().file_name().unwrap().display();
            let postgres = Postgres { server: url.parse().unwrap(), name: format!("ganc{unique}") };
            postgres.execute(format!(r#"CREATE DATABASE "{}""#, postgres.name)).unwrap();
            postgres
        });
        Self(Arc::new(Place { folder, postgres }))
    }

    /// On SQLite, whatever the environment says.
    pub fn sqlite() -> Self {
        Self(Arc::new(Place { folder: tempfile::tempdir().unwrap(), postgres: None }))
    }

    /// The value for `--database-url`.
    pub fn url(&self) -> String {
        let Some(Postgres { server, name }) = &self.0.postgres else {
            return format!("sqlite://{}", self.sqlite_path().unwrap().display());
        };
        let mut url = server.clone();
        url.set_path(name);
        url.into()
    }

    /// The file, if this is SQLite. The first server creates it.
    pub fn sqlite_path(&self) -> Option<PathBuf> {
        self.0.postgres.is_none().then(|| self.0.folder.path().join("ganc.db"))
    }
}

impl Postgres {
    fn execute(&self, sql: String) -> sqlx::Result<()> {
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            let mut connection = PgConnection::connect(self.server.as_str()).await?;
            sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut connection).await?;
            connection.close().await
        })
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        // A failure here must not hide the test's own.
        let _ = self.execute(format!(r#"DROP DATABASE "{}" WITH (FORCE)"#, self.name));
    }
}
