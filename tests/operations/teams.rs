//! Quotas, aliases and expiry on several replicas.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use crate::support::{Caller, Database, Server, Teams, eventually, graphs};
use crate::{behind, execute, id_of, stored_chunks};

#[test]
fn racing_uploads_on_two_replicas_stay_within_the_quota() {
    let (teams, database) = (Teams::default(), Database::fresh());
    let replicas = [(); 2].map(|()| teams.serve(&database, &["--space-quota", "400000"]));
    let upload = |number: usize| {
        let (query, body) = match number % 3 {
            0 => ("kind=points", graphs::two_clouds(200, 4)),
            _ => ("", graphs::random(2000, 4000, 1)),
        };
        Caller(&replicas[number % 2], "red-secret")
            .upload(&format!("{query}&objective=modularity&name={number}"), body)
    };
    let answers = thread::scope(|scope| {
        let racers: Vec<_> = (0..16).map(|number| scope.spawn(move || upload(number))).collect();
        racers.into_iter().map(|racer| racer.join().unwrap()).collect::<Vec<_>>()
    });
    let (stored, refused): (Vec<_>, Vec<_>) = answers.iter().partition(|it| it.status == 201);
    assert!(stored.len() >= 4 && refused.len() >= 4, "{} were stored", stored.len());
    refused.iter().for_each(|answer| drop(answer.problem(507, "quota_exceeded")));
    let counted = Caller(&replicas[0], "red-secret").space()["stored_bytes"].as_i64().unwrap();
    let sum = sqlx::query_scalar("SELECT sum(length(bytes)) FROM chunks");
    let real: i64 = behind(&database, async |connection| sum.fetch_one(connection).await);
    assert!(counted / 2 < real && real <= counted && counted <= 400_000, "{real} of {counted}");
}

#[test]
fn readers_of_an_alias_get_no_error_while_it_moves_and_old_graphs_are_deleted() {
    let writer = Server::start();
    let other = Server::on(writer.database(), &["--role", "api"]);
    // Two graphs alternate, so that each comes back after it was deleted.
    let publish = |day: usize| {
        let body = graphs::random(3000 + day % 2, 9000, 1);
        id_of(&writer.post("/v1/graphs?alias=live&wait=50", body).json())
    };
    let (mut live, is_done) = (publish(0), AtomicBool::new(false));
    let read = |server: &Server| {
        for k in (2..50).cycle().take_while(|_| !is_done.load(Relaxed)) {
            assert_eq!(
                server.get(&format!("/v1/graphs/@live/partitions/{k}?refine=multilevel")).json()["k"],
                k
            );
        }
    };
    thread::scope(|scope| {
        for server in [&writer, &other, &other] {
            scope.spawn(|| read(server));
        }
        let publishing = scope.spawn(|| {
            for day in 1..20 {
                let old = std::mem::replace(&mut live, publish(day));
                assert_eq!(other.get("/v1/graphs/@live").json()["id"], *live);
                assert_eq!(writer.delete(&format!("/v1/graphs/{old}")).status, 204);
            }
        });
        let published = publishing.join();
        is_done.store(true, Relaxed);
        published.unwrap();
    });
}

#[test]
fn any_process_deletes_what_expired_while_none_ran() {
    let mut server = Server::start();
    server.post("/v1/graphs?ttl=3600&wait=50", graphs::ring_of_cliques(4, 5)).json();
    server.kill();
    execute(server.database(), "UPDATE graphs SET expires_at = expires_at - 3600000");
    let worker = Server::on(server.database(), &["--role", "worker"]);
    eventually("the room is free", || (stored_chunks(worker.database()) == 0).then_some(()));
    assert_eq!(worker.metric("ganc_expired_graphs_total"), Some(1.0));
}
