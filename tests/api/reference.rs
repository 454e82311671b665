//! `openapi.yaml` and `/docs`.

use std::{collections::BTreeSet, env, fs, path::Path};

use reqwest::Method;

use crate::support::{Server, send};

#[test]
fn openapi_yaml_is_current() {
    let served = Server::start().get("/openapi.yaml");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("openapi.yaml");
    if env::var_os("UPDATE_OPENAPI").is_some() {
        fs::write(&path, &served.body).unwrap();
    }
    let kept = fs::read_to_string(path).unwrap();
    let current = kept.lines().eq(served.text().lines());
    assert!(current, "openapi.yaml is stale; run `UPDATE_OPENAPI=1 cargo test --test api openapi`");
}

/// The method, path and query parameters of each operation under `/v1`, told by their indentation.
fn operations(yaml: &str) -> Vec<(Method, &str, BTreeSet<&str>)> {
    let (mut found, mut path) = (Vec::new(), "");
    for (line, next) in yaml.lines().zip(yaml.lines().skip(1)) {
        if line.starts_with("  /") {
            path = line.trim().trim_end_matches(':');
        } else if let "    get:" | "    post:" | "    put:" | "    delete:" = line {
            let method = line.trim().trim_end_matches(':').to_uppercase();
            found.push((method.parse().unwrap(), path, BTreeSet::new()));
        } else if let (Some(name), "in: query") = (line.strip_prefix("      - name: "), next.trim())
        {
            found.last_mut().unwrap().2.insert(name);
        }
    }
    found.retain(|(_, path, _)| path.starts_with("/v1"));
    found
}

#[test]
fn every_route_takes_exactly_the_parameters_that_it_documents() {
    let server = Server::start();
    let document = server.get("/openapi.yaml");
    let operations = operations(document.text());
    assert!(operations.len() >= 13);
    for (method, path, documented) in operations {
        let answer = send(server.request(method, &format!("{path}?typo=1")));
        let problem = answer.problem(400, "unknown_parameter");
        let (_, taken) = problem["detail"].as_str().unwrap().split_once(" takes ").unwrap();
        let taken: BTreeSet<_> = taken.split(", ").filter(|&name| name != "none").collect();
        assert_eq!(taken, documented, "{path}");
    }
}

#[test]
fn every_parameter_is_described() {
    let yaml = include_str!("../../openapi.yaml");
    let lines: Vec<_> = yaml.lines().map(str::trim).collect();
    for three in lines.windows(3).filter(|three| three[1].starts_with("in: ")) {
        assert!(three[2].starts_with("description: "), "{}", three[0]);
    }
}

#[test]
fn the_docs_come_from_the_binary_alone() {
    let server = Server::start();
    let page = server.get("/docs");
    assert!(page.header("content-security-policy").unwrap().starts_with("default-src 'self'"));
    let links = page
        .text()
        .split(['"', '\''])
        .filter(|word| word.ends_with(".js") || word.ends_with(".css"));
    let statuses: Vec<_> = links.map(|link| server.get(&format!("/docs/{link}")).status).collect();
    assert!(statuses.len() >= 3 && statuses.iter().all(|&status| status == 200), "{statuses:?}");
    assert!(server.get("/docs/swagger-initializer.js").text().contains("../openapi.yaml"));
}
