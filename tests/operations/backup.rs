//! The backups that `docs/operations.md` describes, taken from a running server.

use std::process::Command;

use crate::support::{Database, Server, graphs};
use crate::{catalogue, execute, partition};

fn assert_copy_serves(
    original: Database,
    copy: Database,
    back_up: impl FnOnce(&Database, &Database),
) {
    let server = Server::on(&original, &[]);
    let id = server.upload(graphs::random(500, 2000, 1));
    back_up(&original, &copy);
    server.upload("after the\nthe backup");

    let restored = Server::on(&copy, &[]);
    assert_eq!(catalogue(&restored), [id.as_str()]);
    assert_eq!(partition(&restored, &id), partition(&server, &id));
    assert!(!restored.log().contains("build started"));
    assert_eq!(restored.upload("after the\nthe restore"), catalogue(&restored)[0]);
}

#[test]
fn a_sqlite_backup_can_be_served() {
    assert_copy_serves(Database::sqlite(), Database::sqlite(), |original, copy| {
        execute(original, &format!("VACUUM INTO '{}'", copy.sqlite_path().unwrap().display()));
    });
}

#[test]
#[ignore = "needs PostgreSQL and its client programs"]
fn a_postgres_dump_can_be_served() {
    assert_copy_serves(Database::fresh(), Database::fresh(), |original, copy| {
        let script = r#"pg_dump --format custom "$0" | pg_restore --no-owner --dbname "$1""#;
        let status = Command::new("sh").args(["-c", script, &original.url(), &copy.url()]).status();
        assert!(status.unwrap().success());
    });
}
