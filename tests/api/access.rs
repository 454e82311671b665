//! Keys, the guards of a server without them, and CORS.

use std::{fs, process::Stdio};

use reqwest::Method;

use crate::{
    TRIANGLES,
    support::{Answer, Database, Server, ganc, send},
};

const DASHBOARD: &str = "https://dash.example.com";

fn call(server: &Server, method: Method, path: &str, headers: &[(&str, &str)]) -> Answer {
    let request = server.request(method.clone(), path);
    let request =
        headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
    send(if method == Method::POST { request.body(TRIANGLES) } else { request })
}

fn read(server: &Server, headers: &[(&str, &str)]) -> Answer {
    call(server, Method::GET, "/v1/graphs", headers)
}

fn write(server: &Server, headers: &[(&str, &str)]) -> Answer {
    call(server, Method::POST, "/v1/graphs", headers)
}

/// What `ganc serve` says when it will not start with these flags.
fn refusal(flags: &[&str]) -> String {
    // A database that cannot be opened ends the process even if the flags pass.
    let nowhere = ["serve", "--database-url", "sqlite:///dev/null/ganc.db"];
    let output = ganc().args(nowhere).args(flags).stdin(Stdio::null()).output().unwrap();
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn keys_decide_who_reads_and_who_writes_and_are_never_logged() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "# keys\r\nwrite file-writer  # deploys\r\n\r\nread file-reader\r\n").unwrap();
    let mut command = ganc();
    command.env("GANC_WRITE_KEYS", "old-writer, new-writer").env("GANC_READ_KEYS", "env-reader");
    command.env("GANC_KEYS_FILE", file.path()).env("GANC_LOG", "debug");
    let server = Server::run(&Database::fresh(), command);

    for key in ["Bearer old-writer", "bearer new-writer", "Bearer file-writer"] {
        assert!(write(&server, &[("authorization", key)]).status < 300);
    }
    for key in ["Bearer env-reader", "Bearer file-reader"] {
        let key = [("authorization", key), ("host", "ganc.example.com")];
        let id = read(&server, &key).json()["graphs"][0]["id"].as_str().unwrap().to_owned();
        write(&server, &key).problem(403, "read_only_key");
        call(&server, Method::POST, &format!("/v1/graphs/{id}/partitions/1/assign?wait=60"), &key)
            .problem(422, "no_points");
        call(&server, Method::DELETE, &format!("/v1/graphs/{id}"), &key)
            .problem(403, "read_only_key");
    }
    for key in
        ["", "Bearer", "Bearer old-write", "Bearer old-writer2", "Basic old-writer", "old-writer"]
    {
        read(&server, &[("authorization", key)]).problem(401, "unauthorized");
    }
    assert_eq!(server.get("/metrics?key=old-writer").header("www-authenticate"), Some("Bearer"));
    for open in ["/healthz", "/readyz", "/openapi.yaml", "/docs"] {
        assert_eq!(server.get(open).status, 200);
    }
    assert!(!server.log().contains("-writer") && !server.log().contains("-reader"));
}

#[test]
fn help_does_not_show_the_keys() {
    let help = ganc().args(["serve", "--help"]).env("GANC_WRITE_KEYS", "hush").output().unwrap();
    let help = String::from_utf8(help.stdout).unwrap();
    assert!(help.contains("GANC_WRITE_KEYS") && !help.contains("hush"));
}

#[test]
fn settings_that_would_expose_the_server_stop_it_from_starting() {
    assert!(refusal(&["--listen", "0.0.0.0:0"]).contains("--allow-anonymous"));
    assert!(refusal(&["--listen", "0.0.0.0:0", "--write-keys", " "]).contains("no key is set"));
    assert!(refusal(&["--allow-anonymous", "--read-keys", "k"]).contains("pointless"));
    assert!(refusal(&["--cors-origins", "*"]).contains("every web page"));
    assert!(refusal(&["--cors-origins", "example.com"]).contains("not an origin"));

    let file = tempfile::NamedTempFile::new().unwrap();
    let flags = ["--keys-file", file.path().to_str().unwrap()];
    assert!(refusal(&flags).contains("holds no key"));
    fs::write(&file, "read a-key-of-some-length\nhush\n").unwrap();
    let message = refusal(&flags);
    assert!(message.contains("line 2") && !message.contains("hush"), "{message}");
}

#[test]
fn without_a_key_other_sites_pages_can_neither_write_nor_read() {
    for flags in [&[][..], &["--allow-anonymous"]] {
        let server = Server::with(flags);
        for headers in [
            &[("origin", DASHBOARD)][..],
            &[("origin", "null")],
            &[("origin", "http://127.0.0.1:1"), ("sec-fetch-site", "same-site")],
            &[("sec-fetch-site", "cross-site"), ("sec-fetch-dest", "script")],
            &[("sec-fetch-site", "cross-site"), ("sec-fetch-dest", "iframe")],
        ] {
            write(&server, headers).problem(403, "cross_site");
            read(&server, headers).problem(403, "cross_site");
        }
        let link = [("sec-fetch-site", "cross-site"), ("sec-fetch-dest", "document")];
        write(&server, &link).problem(403, "cross_site");
        assert_eq!(read(&server, &link).json()["graphs"], serde_json::json!([]));

        assert!(write(&server, &[("origin", &server.url())]).status < 300);
        assert!(
            write(&server, &[("origin", &server.url()), ("sec-fetch-site", "same-origin")]).status
                < 300
        );
    }
}

#[test]
fn without_a_key_a_foreign_host_name_needs_allow_anonymous() {
    let rebound = [("host", "example.com:8080"), ("sec-fetch-site", "same-origin")];
    let server = Server::start();
    read(&server, &rebound).problem(403, "foreign_host");
    assert_eq!(read(&server, &[("host", "localhost:8080")]).status, 200);
    assert_eq!(read(&Server::with(&["--allow-anonymous"]), &rebound).status, 200);
}

#[test]
fn a_listed_origin_may_call_and_read_the_answers() {
    let allowed = |answer: &Answer| answer.header("access-control-allow-origin").map(str::to_owned);
    let keyless =
        Server::with(&["--cors-origins", "https://other.example.com,https://dash.example.com/"]);
    let answer = write(&keyless, &[("origin", DASHBOARD), ("sec-fetch-site", "cross-site")]);
    assert_eq!((answer.status, allowed(&answer)), (202, Some(DASHBOARD.into())));
    assert!(answer.header("access-control-expose-headers").unwrap().contains("location"));
    let stranger = read(&keyless, &[("origin", "https://example.org")]);
    assert_eq!((stranger.status, allowed(&stranger)), (403, None));

    let keyed = Server::with(&["--cors-origins", DASHBOARD, "--write-keys", "k"]);
    let asking = [("origin", DASHBOARD), ("access-control-request-method", "DELETE")];
    let preflight = call(&keyed, Method::OPTIONS, "/v1/graphs/x", &asking);
    assert_eq!((preflight.status, allowed(&preflight)), (200, Some(DASHBOARD.into())));
    assert!(preflight.header("access-control-allow-headers").unwrap().contains("authorization"));
    let refused = read(&keyed, &[("origin", DASHBOARD)]);
    assert_eq!((refused.status, allowed(&refused)), (401, Some(DASHBOARD.into())));
}

#[test]
fn a_key_that_only_reads_may_try_a_file_and_not_store_it() {
    let mut command = ganc();
    command.env("GANC_WRITE_KEYS", "a-writer").env("GANC_READ_KEYS", "a-reader");
    let (server, key) =
        (Server::run(&Database::fresh(), command), [("authorization", "Bearer a-reader")]);
    let status = |query| call(&server, Method::POST, &format!("/v1/graphs?{query}"), &key).status;
    let queries = [
        "dry_run=true",
        "dry%5Frun=TRUE",
        "dry_run=false",
        "name=dry_run=true",
        "dry_run=true&dry_run=false",
    ];
    assert_eq!(queries.map(status), [200, 200, 403, 403, 400]);
    assert_eq!(read(&server, &key).json()["graphs"], serde_json::json!([]));
}
