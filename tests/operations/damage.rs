//! Blobs that no longer hold what was written.

use crate::support::{Server, graphs};
use crate::{await_second, communities, execute, metric, partition, settled};

pub fn shorten(server: &mut Server, kind: &str) {
    server.kill();
    let sql = format!("UPDATE chunks SET bytes = substr(bytes, 2) WHERE kind = '{kind}'");
    execute(server.database(), &sql);
    server.restart();
}

#[test]
fn a_damaged_hierarchy_is_rebuilt_from_its_graph() {
    let mut server = Server::start();
    let id = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &id);

    shorten(&mut server, "merges");
    server.kill();
    let api = Server::on(server.database(), &["--role", "api"]);
    api.get(&format!("/v1/graphs/{id}/partitions/4")).problem(409, "not_ready");
    server.restart();
    assert_eq!(partition(&api, &id), before);
    assert_eq!(metric(&api, "ganc_damaged_blobs_total"), 1.0);
    drop(api);

    shorten(&mut server, "merges");
    assert_eq!(partition(&server, &id), before, "one request that waits sees no error");

    server.restart();
    assert_eq!(partition(&server, &id), before);
    assert!(!server.log().contains("build started"));
}

#[test]
fn a_damaged_second_hierarchy_is_rebuilt_unnoticed() {
    let mut server = Server::start();
    let id = server.upload(graphs::ring_of_cliques(4, 5));
    let balanced =
        |server: &Server| server.get(&format!("/v1/graphs/{id}/partitions/4?balance=1")).json();
    for read in [&|server: &Server| communities(server, &id), &balanced as &dyn Fn(&Server) -> _] {
        let before = read(&server);
        await_second(&server, &id);
        shorten(&mut server, "modularity merges");
        assert_eq!(read(&server), before);
        assert_eq!(metric(&server, "ganc_damaged_blobs_total"), 1.0);
    }
    await_second(&server, &id);
    server.restart();
    communities(&server, &id);
    assert!(!server.log().contains("build started"));
}

#[test]
fn a_damaged_graph_fails_clearly_and_is_mended_by_its_upload() {
    let (mut server, body) = (Server::start(), graphs::ring_of_cliques(4, 5));
    let id = server.upload(body.clone());
    let before = partition(&server, &id);

    shorten(&mut server, "graph");
    let problem =
        server.get(&format!("/v1/graphs/{id}/curve?wait=50")).problem(409, "build_failed");
    assert!(problem["detail"].as_str().unwrap().contains("damaged; upload"), "{problem}");
    assert_eq!(settled(&server, &id)["status"], "failed");

    assert_eq!(server.upload(body), id);
    server.restart();
    assert_eq!(partition(&server, &id), before);
}

#[test]
fn damaged_attributes_fail_clearly_and_spare_the_partitions() {
    let mut server = Server::start();
    let id = server.upload(graphs::ring_of_cliques(4, 5));
    let (attributes, profile) =
        (format!("/v1/graphs/{id}/attributes"), format!("/v1/graphs/{id}/partitions/4/profile"));
    let table = "id,team\n0,a\n1,a\n5,b\n6,b\n";
    server.put(&attributes, table).json();
    let before = (partition(&server, &id), server.get(&profile).json());
    server.restart();
    assert_eq!(server.get(&profile).json(), before.1);

    shorten(&mut server, "attributes");
    server.get(&profile).problem(409, "damaged_attributes");
    server.post(&format!("/v1/graphs/{id}/changes"), "0 9\n").problem(409, "damaged_attributes");
    assert_eq!(partition(&server, &id), before.0);
    server.put(&attributes, table).json();
    assert_eq!(server.get(&profile).json(), before.1);
}
