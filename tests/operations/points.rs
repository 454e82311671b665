//! Points outlive a crash during their search, and damage to their graph.

use crate::damage::shorten;
use crate::support::{Server, graphs};
use crate::{await_second, communities, id_of, kill_and_restart, partition, settled};

#[test]
fn a_search_that_is_killed_is_done_again_with_the_same_result() {
    let (mut server, table) = (Server::start(), graphs::two_clouds(6000, 20));
    let upload = |server: &Server, name| {
        id_of(&server.post(&format!("/v1/graphs?kind=points&name={name}"), table.clone()).json())
    };
    let interrupted = upload(&server, "interrupted");
    assert!(!server.log().contains("neighbours found"));
    kill_and_restart(&mut server);
    assert_eq!(settled(&server, &interrupted)["components"], 2);
    assert_eq!(
        partition(&server, &interrupted),
        partition(&server, &upload(&server, "undisturbed"))
    );
}

#[test]
fn a_damaged_graph_is_found_again_from_its_points() {
    let (mut server, table) = (Server::start(), graphs::two_clouds(200, 3));
    let upload =
        |server: &Server| id_of(&server.post("/v1/graphs?kind=points", table.clone()).json());
    let id = upload(&server);
    let before = (partition(&server, &id), communities(&server, &id));
    await_second(&server, &id);

    shorten(&mut server, "merges");
    assert_eq!(partition(&server, &id), before.0);
    assert!(!server.log().contains("neighbours found"), "a sound graph is kept");

    shorten(&mut server, "graph");
    assert_eq!((partition(&server, &id), communities(&server, &id)), before);

    shorten(&mut server, "points");
    shorten(&mut server, "graph");
    server.get(&format!("/v1/graphs/{id}/curve?wait=50")).problem(409, "build_failed");
    assert_eq!(partition(&server, &upload(&server)), before.0);
}
