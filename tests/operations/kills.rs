//! SIGKILL at a random moment of each kind of work, with the result held against an undisturbed one.
//!
//! `GANC_TEST_KILLS` sets the number of kills and `GANC_TEST_SEED` their moments. With `--nocapture`
//! the test says how many of them came before the work had ended.

use std::time::{Duration, Instant};
use std::{env, thread};

use reqwest::Method;
use serde_json::{Value, json};
use strum::VariantArray;

use crate::support::{Server, eventually, graphs};
use crate::upgrade::kept_database;
use crate::{
    await_log, await_second, catalogue, communities, execute, id_of, kill_and_restart, partition,
    settled, stored_chunks,
};

#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
enum Work {
    Upload,
    FirstBuild,
    SecondBuild,
    Search,
    Delete,
    Migration,
    Alias,
    Expiry,
    Attributes,
    Changes,
}

/// What a trial ended in.
struct Outcome {
    /// Must be the same with and without a kill.
    answers: Value,
    /// How long the work took, unless it was interrupted.
    duration: Option<Duration>,
}

/// Sends a request, and kills and restarts the server `delay` after that. Without a delay it is left alone.
/// Returns how long a successful answer took, if one came.
fn interrupt(
    server: &mut Server,
    delay: Option<Duration>,
    (method, path, body): (Method, &str, &str),
) -> Option<Duration> {
    let (request, start) = (server.request(method, path).body(body.to_owned()), Instant::now());
    let answer = thread::spawn(move || {
        let status = request.send().ok()?.status();
        assert!(status.is_success(), "{status}");
        Some(start.elapsed())
    });
    if let Some(delay) = delay {
        thread::sleep(delay);
        kill_and_restart(server);
    }
    answer.join().unwrap()
}

/// Leaves the server's database empty.
fn on_a_graph(work: Work, server: &mut Server, delay: Option<Duration>) -> Outcome {
    let (upload, body) = match work {
        Work::Search => ("/v1/graphs?kind=points", graphs::two_clouds(2000, 16)),
        _ => ("/v1/graphs", graphs::random(4000, 20_000, 1)),
    };
    let store = |server: &Server| id_of(&server.post(upload, body.clone()).json());
    let duration = if work == Work::Upload {
        interrupt(server, delay, (Method::POST, upload, &body))
    } else {
        let id = store(server);
        let (method, rest) = match work {
            Work::Delete => (Method::DELETE, ""),
            Work::SecondBuild => (Method::GET, "/partitions/4?objective=modularity"),
            _ => (Method::GET, "?wait=50"),
        };
        if matches!(work, Work::Delete | Work::SecondBuild) {
            settled(server, &id);
        }
        interrupt(server, delay, (method, &format!("/v1/graphs/{id}{rest}"), ""))
    };

    // What was acknowledged holds, and the rest has happened whole or not at all.
    let stored = catalogue(server);
    match (work, duration) {
        (Work::Upload | Work::Delete, None) => {}
        (Work::Delete, Some(_)) => assert!(stored.is_empty(), "a deleted graph is back"),
        _ => assert_eq!(stored.len(), 1, "an acknowledged graph is lost"),
    }
    let id = stored.first().cloned().unwrap_or_else(|| store(server));
    let answers = json!([partition(server, &id), communities(server, &id)]);
    await_second(server, &id);
    clear(server);
    Outcome { answers, duration }
}

/// Deletes all that is stored, which must leave nothing behind.
fn clear(server: &Server) {
    assert!(!server.log().contains("damaged"));
    server.delete("/v1/aliases/live");
    for id in catalogue(server) {
        assert_eq!(server.delete(&format!("/v1/graphs/{id}")).status, 204);
    }
    eventually("no chunk is left", || (stored_chunks(server.database()) == 0).then_some(()));
    assert_eq!(server.get("/v1/space").json()["stored_bytes"], 0);
}

/// Stores a graph as `@live`, and returns its id.
fn publish(server: &Server, query: &str) -> String {
    id_of(
        &server
            .post(
                &format!("/v1/graphs?alias=live&wait=50&{query}"),
                graphs::random(4000, 20_000, 1),
            )
            .json(),
    )
}

/// An alias moves on to another upload, or to the graph with some changes.
fn on_a_successor(work: Work, server: &mut Server, delay: Option<Duration>) -> Outcome {
    let old = publish(server, "");
    let (route, body) = match work {
        Work::Changes => (format!("/v1/graphs/{old}/changes"), graphs::random(4100, 500, 2)),
        _ => ("/v1/graphs".to_owned(), graphs::random(4000, 20_000, 2)),
    };
    let path = format!("{route}?alias=live&wait=50");
    let duration = interrupt(server, delay, (Method::POST, &path, &body));

    let live = || server.get("/v1/graphs/@live").json();
    assert_eq!(live()["status"], "ready");
    match catalogue(server).iter().find(|id| **id != old) {
        Some(new) => {
            assert_eq!(settled(server, new)["id"], live()["id"], "the alias has stayed behind")
        }
        None => {
            assert!(duration.is_none() && live()["id"] == old, "an acknowledged graph is lost");
            server.post(&path, body).json();
        }
    }
    let answers = json!([live()["id"], partition(server, "@live"), partition(server, &old)]);
    clear(server);
    Outcome { answers, duration }
}

/// Twenty graphs expire at once, and an alias holds one more.
fn on_expired_graphs(server: &mut Server, delay: Option<Duration>) -> Outcome {
    let held = publish(server, "ttl=3600");
    for name in 0..20 {
        server.post(&format!("/v1/graphs?ttl=3600&name={name}"), "a b").json();
    }
    let expired = |server: &Server| server.log().matches("graph expired").count();
    let before = expired(server);
    execute(server.database(), "UPDATE graphs SET expires_at = 1");
    eventually("expiry begins", || (expired(server) > before).then_some(()));
    let (start, mut is_early) = (Instant::now(), false);
    if let Some(delay) = delay {
        thread::sleep(delay);
        server.kill();
        is_early = expired(server) < before + 20;
        kill_and_restart(server);
    }
    eventually("only the held graph is left", || (catalogue(server) == [&*held]).then_some(()));
    let duration = (!is_early).then(|| start.elapsed());
    let answers = partition(server, "@live");
    clear(server);
    Outcome { answers, duration }
}

fn on_attributes(server: &mut Server, delay: Option<Duration>) -> Outcome {
    let path = "/v1/graphs/@live/attributes";
    let table = |column| {
        (0..4000)
            .fold(format!("id,{column}\n"), |table, node| table + &format!("{node},{node:x<400}\n"))
    };
    let described = |server: &Server| {
        server.get("/v1/graphs/@live/partitions/2?include=labels,attributes").json()
    };
    publish(server, "");
    server.put(path, table("old")).json();
    let old = described(server);
    let duration = interrupt(server, delay, (Method::PUT, path, &table("new")));
    if described(server) == old {
        assert!(duration.is_none(), "acknowledged attributes are lost");
        server.put(path, table("new")).json();
    }
    let answers = described(server);
    clear(server);
    Outcome { answers, duration }
}

fn on_an_old_database(delay: Option<Duration>) -> Outcome {
    let database = kept_database();
    let (mut server, start) = (Server::starting(&database, &database.url()), Instant::now());
    match delay {
        Some(delay) => thread::sleep(delay),
        None => await_log(&server, "listening on"),
    }
    server.kill();
    let duration = server.log().contains("listening on").then(|| start.elapsed());
    match duration {
        Some(_) => kill_and_restart(&mut server),
        // There may be no table of leases yet.
        None => server.restart(),
    }
    let whole = |id: &String| {
        let halves = |objective| {
            server
                .get(&format!("/v1/graphs/{id}/partitions/2?objective={objective}&wait=50"))
                .json()
        };
        json!([id, halves("ncut"), halves("modularity")])
    };
    Outcome { answers: catalogue(&server).iter().map(whole).collect(), duration }
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

#[test]
fn kills_at_random_moments_lose_nothing_and_change_no_answer() {
    use Work::*;
    let kills = setting("GANC_TEST_KILLS", 20) as usize;
    let mut random = fastrand::Rng::with_seed(setting("GANC_TEST_SEED", 1));
    for (index, &work) in Work::VARIANTS.iter().enumerate() {
        let mut server = Server::start();
        let mut trial = |delay| match work {
            Migration => on_an_old_database(delay),
            Alias | Changes => on_a_successor(work, &mut server, delay),
            Expiry => on_expired_graphs(&mut server, delay),
            Attributes => on_attributes(&mut server, delay),
            _ => on_a_graph(work, &mut server, delay),
        };
        let undisturbed = (0..3).map(|_| trial(None)).min_by_key(|it| it.duration).unwrap();
        assert!(undisturbed.answers.to_string().contains("\"labels\""));
        let (count, mut early) = ((index..kills).step_by(Work::VARIANTS.len()).count(), 0);
        for _ in 0..count {
            // Some moments fall just after the answer, when its result may still be on its way to the disk.
            let delay = undisturbed.duration.unwrap().mul_f64(1.25 * random.f64());
            let disturbed = trial(Some(delay));
            assert!(disturbed.answers == undisturbed.answers, "{work:?}, killed after {delay:?}");
            early += usize::from(disturbed.duration.is_none());
        }
        println!("{work:?}: {count} kills, {early} of them before its end");
    }
}
