//! The files of `migrations/`, compiled into the binary.
//!
//! `sqlx::migrate!` does the same, but its macro would have sqlx, its drivers and SQLite built twice.

use std::sync::LazyLock;

use include_dir::{Dir, File, include_dir};
use sqlx::SqlSafeStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

/// `build.rs` has the binary built again when any of these changes.
static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/migrations");

/// The migrations in the folder of an `engine`.
pub(super) fn of(engine: &str) -> Migrator {
    let folder = FILES.get_dir(engine).expect("each engine has a folder");
    let mut migrator = Migrator::with_migrations(folder.files().filter_map(migration).collect());
    // The table `compatibility` says whether those of a newer program matter.
    migrator.set_ignore_missing(true);
    migrator
}

/// The number of the last migration, which is the same for both engines.
pub(super) fn latest() -> i64 {
    static LATEST: LazyLock<i64> =
        LazyLock::new(|| of("sqlite").iter().map(|it| it.version).max().unwrap_or(0));
    *LATEST
}

/// Reads a file that is named like `0001_graphs.sql`.
fn migration(file: &'static File) -> Option<Migration> {
    let (version, words) =
        file.path().file_name()?.to_str()?.strip_suffix(".sql")?.split_once('_')?;
    let (description, sql) = (words.replace('_', " ").into(), file.contents_utf8()?.into_sql_str());
    Some(Migration::new(version.parse().ok()?, description, MigrationType::Simple, sql, false))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[tokio::test]
    async fn they_are_what_sqlx_reads_from_the_folders() {
        for engine in ["postgres", "sqlite"] {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("migrations").join(engine);
            let expected = Migrator::new(folder).await.unwrap();
            let stored = |it: &Migration| (it.version, it.description.clone(), it.checksum.clone());
            assert!(of(engine).iter().map(stored).eq(expected.iter().map(stored)), "{engine}");
            assert_eq!(expected.iter().count() as i64, latest(), "{engine}");
        }
    }
}
