//! SIGKILL at a random moment of each kind of work, with the result held against an undisturbed one.
//!
//! `GANC_TEST_KILLS` sets the number of kills and `GANC_TEST_SEED` their moments. With `--nocapture`
//! the test says how many of them came before the work had ended.

use std::time::{Duration, Instant};
use std::{env, thread};

use reqwest::Method;
use serde_json::{Value, json};

use crate::support::{Server, eventually, graphs};
use crate::upgrade::kept_database;
use crate::{
    await_log, await_second, catalogue, communities, id_of, kill_and_restart, partition, settled,
    stored_chunks,
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Work {
    Upload,
    FirstBuild,
    SecondBuild,
    Search,
    Delete,
    Migration,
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
    assert!(!server.log().contains("damaged"));

    assert_eq!(server.delete(&format!("/v1/graphs/{id}")).status, 204);
    eventually("no chunk is left", || (stored_chunks(server.database()) == 0).then_some(()));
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
    let kinds = [Upload, FirstBuild, SecondBuild, Search, Delete, Migration];
    let kills = setting("GANC_TEST_KILLS", 18) as usize;
    let mut random = fastrand::Rng::with_seed(setting("GANC_TEST_SEED", 1));
    for (index, work) in kinds.into_iter().enumerate() {
        let mut server = Server::start();
        let mut trial = |delay| match work {
            Migration => on_an_old_database(delay),
            _ => on_a_graph(work, &mut server, delay),
        };
        let undisturbed = (0..3).map(|_| trial(None)).min_by_key(|it| it.duration).unwrap();
        assert!(undisturbed.answers.to_string().contains("\"labels\""));
        let (count, mut early) = ((index..kills).step_by(kinds.len()).count(), 0);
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
