//! What an operator sees: settings, logs, metrics and the health check.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Stdio;

use serde_json::Value;

use crate::support::{Database, Server, eventually, ganc, graphs};
use crate::{await_log, catalogue, metric, partition};

#[test]
fn the_health_check_follows_the_server() {
    let mut server = Server::start();
    let everywhere = format!("0.0.0.0:{}", server.address().port());
    let check = || ganc().arg("healthcheck").env("GANC_LISTEN", &everywhere).output().unwrap();
    assert!(check().status.success());
    server.kill();
    let down = check();
    assert_eq!(down.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&down.stderr).contains("no answer"));
}

#[test]
fn a_private_server_leaves_nothing_behind_once_its_stdin_closes() {
    let temporary = tempfile::Builder::new().prefix("100%20 ?#").tempdir().unwrap();
    let mut command = ganc();
    command.args(["serve", "--private", "--listen", "127.0.0.1:0"]).env("TMPDIR", temporary.path());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut server = command.spawn().unwrap();
    let line = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let greeting: Value = serde_json::from_str(&line).unwrap();

    let folder = Path::new(greeting["folder"].as_str().unwrap());
    assert!(folder.join("ganc.db").exists());
    assert_eq!(folder.metadata().unwrap().permissions().mode() & 0o777, 0o700);
    let address = greeting["url"].as_str().unwrap().trim_start_matches("http://");
    assert!(ganc().args(["healthcheck", "--listen", address]).status().unwrap().success());

    drop(server.stdin.take());
    assert!(eventually("it stops", || server.try_wait().unwrap()).success());
    assert_eq!(temporary.path().read_dir().unwrap().count(), 0);

    let named = ganc().args(["serve", "--private", "--database-url", "sqlite://mine.db"]).output();
    assert_eq!(named.unwrap().status.code(), Some(2), "a named database would be passed over");
}

#[test]
fn json_logs_tie_an_upload_to_its_request() {
    let server = Server::with(&["--log-format", "json"]);
    let answer = server.post("/v1/graphs?wait=50", "a b");
    await_log(&server, "build finished");
    let log = server.log();
    let mut lines = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let stored = lines.find(|line| line["message"] == "graph stored").unwrap();
    assert_eq!(stored["graph"], answer.json()["id"]);
    assert_eq!(stored["span"]["request_id"], answer.header("x-request-id").unwrap());
}

#[test]
fn metrics_follow_the_queue_builds_caches_and_memory() {
    let api = Server::with(&["--role", "api", "--memory", "64MiB"]);
    let id = crate::id_of(&api.post("/v1/graphs", graphs::ring_of_cliques(4, 5)).json());
    let reaches = |server, series, value| {
        eventually(series, || (metric(server, series) == value).then_some(()));
    };
    reaches(&api, "ganc_queue_length", 1.0);
    let worker = Server::on(api.database(), &["--role", "worker"]);
    reaches(&worker, r#"ganc_builds_total{outcome="ready"}"#, 1.0);
    reaches(&worker, "ganc_build_duration_seconds_count", 1.0);
    reaches(&api, "ganc_queue_length", 0.0);

    partition(&api, &id);
    partition(&api, &id);
    assert_eq!(metric(&api, r#"ganc_result_duration_seconds_count{kind="partition"}"#), 1.0);
    assert!(metric(&api, r#"ganc_cache_bytes{kind="hierarchy"}"#) > 0.0);
    assert_eq!(metric(&api, "ganc_memory_budget_bytes"), f64::from(64 << 20));
    assert!(metric(&api, "process_resident_memory_bytes") > 1e6);
    assert_eq!(metric(&worker, "ganc_memory_reserved_bytes"), 0.0, "a worker caches nothing");
}

#[test]
fn a_graph_beyond_the_budget_is_refused_with_the_figures() {
    let server = Server::with(&["--memory", "16MiB"]);
    let problem =
        server.post("/v1/graphs", graphs::random(400_000, 0, 1)).problem(413, "exceeds_memory");
    assert!(
        problem["detail"].as_str().unwrap().contains("budget for it is 16.00 MiB"),
        "{problem}"
    );
    assert!(catalogue(&server).is_empty());
    server.upload(graphs::ring_of_cliques(4, 5));
}

#[test]
fn a_clean_stop_leaves_everything_in_the_one_sqlite_file() {
    let mut server = Server::on(&Database::sqlite(), &[]);
    let id = server.upload(graphs::ring_of_cliques(4, 5));
    assert!(server.terminate().success());
    let copy = Database::sqlite();
    std::fs::copy(server.database().sqlite_path().unwrap(), copy.sqlite_path().unwrap()).unwrap();
    assert_eq!(partition(&Server::on(&copy, &[]), &id)["k"], 4);
}

#[test]
fn every_setting_has_a_variable_and_is_documented() {
    let url = "postgres://user:secret@127.0.0.1/ganc";
    let help = ganc().args(["serve", "--help"]).env("GANC_DATABASE_URL", url).output().unwrap();
    let help = String::from_utf8(help.stdout).unwrap();
    assert!(!help.contains("secret"));
    let flags = help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next());
    let page = include_str!("../../docs/configuration.md");
    let mut count = 0;
    for flag in flags {
        let variable = format!("GANC_{}", flag.to_uppercase().replace('-', "_"));
        assert!(help.contains(&variable), "--{flag} lacks {variable}");
        assert!(
            page.contains(&format!("| `--{flag}` | `{variable}` |")),
            "--{flag} is not documented"
        );
        count += 1;
    }
    assert_eq!(count, page.matches("\n| `--").count());
}

#[test]
fn the_counters_that_alerts_use_begin_at_zero() {
    let server = Server::start();
    for series in [
        "ganc_refusals_total",
        "ganc_damaged_blobs_total",
        "ganc_queue_length",
        "ganc_build_duration_seconds_count",
        r#"ganc_builds_total{outcome="failed"}"#,
        r#"ganc_builds_total{outcome="handed_back"}"#,
        r#"ganc_cache_lookups_total{kind="graph",result="miss"}"#,
        r#"ganc_http_requests_total{method="POST",route="/v1/graphs",status="507"}"#,
    ] {
        assert_eq!(server.metric(series), Some(0.0), "{series}");
    }
}

#[test]
fn each_fault_in_the_docs_names_a_test_that_exists() {
    fn sources(folder: &std::path::Path) -> String {
        let read = |path: std::path::PathBuf| match path.is_dir() {
            true => sources(&path),
            false => std::fs::read_to_string(path).unwrap_or_default(),
        };
        folder.read_dir().unwrap().map(|entry| read(entry.unwrap().path())).collect()
    }
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let code = sources(&root.join("tests")) + &sources(&root.join("src/service/tests"));
    let page = include_str!("../../docs/operations.md");
    let lines = page.lines().skip_while(|line| *line != "## When things go wrong");
    let rows: Vec<_> = lines
        .skip(1)
        .take_while(|it| !it.starts_with('#'))
        .filter(|it| it.starts_with("| "))
        .skip(1)
        .collect();
    assert!(rows.len() > 10);
    for row in rows {
        let names =
            row.split_once("<!-- ").and_then(|(_, rest)| rest.split_once(" -->")).expect(row).0;
        names.split(' ').for_each(|name| assert!(code.contains(&format!("fn {name}()")), "{name}"));
    }
}
