//! `openapi.yaml` and `/docs`.

use std::{collections::BTreeSet, env, fs, path::Path};

use crate::document::{Operation, operations};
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

#[test]
fn every_route_takes_exactly_the_parameters_that_it_documents() {
    let server = Server::start();
    for operation in operations().iter().filter(|it| it.path.starts_with("/v1")) {
        let Operation { method, path, .. } = operation;
        let in_query = operation.parameters().filter(|it| it["in"] == "query");
        let documented: BTreeSet<_> = in_query.map(|it| it["name"].as_str().unwrap()).collect();
        let answer = send(server.request(method.clone(), &format!("{path}?typo=1")));
        let problem = answer.problem(400, "unknown_parameter");
        let (_, taken) = problem["detail"].as_str().unwrap().split_once(" takes ").unwrap();
        let taken: BTreeSet<_> = taken.split(", ").filter(|&name| name != "none").collect();
        assert_eq!(taken, documented, "{path}");
    }
}

#[test]
fn every_parameter_is_described() {
    for operation in operations() {
        for parameter in operation.parameters() {
            assert!(parameter["description"].is_string(), "{operation}: {}", parameter["name"]);
        }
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
