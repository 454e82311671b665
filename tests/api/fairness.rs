//! A greedy client gets its share and no more. How long the others wait is for `benches/fairness.py`.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::support::{Database, PATIENCE, Server, eventually, ganc, graphs};
use crate::{Served, TRIANGLES};

/// The tests' own requests name no address, and so are another client's.
const GREEDY: &str = "X-Real-IP: 192.0.2.1\r\n";

fn serve(flags: &[&str]) -> Server {
    Server::with(&[&["--client-header", "x-real-ip", "--threads", "2"], flags].concat())
}

/// Sends a request of the greedy client, and reads nothing.
fn ask(server: &Server, path: &str) -> TcpStream {
    let mut stream = TcpStream::connect(server.address()).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    write!(stream, "GET {path} HTTP/1.1\r\n{GREEDY}\r\n").unwrap();
    stream
}

fn status(mut stream: &TcpStream) -> u16 {
    let mut line = [0; 12];
    stream.read_exact(&mut line).unwrap();
    str::from_utf8(&line[9..]).unwrap().parse().unwrap()
}

fn is_unanswered(stream: &TcpStream) -> bool {
    stream.set_nonblocking(true).unwrap();
    let is_unanswered = stream.peek(&mut [0]).is_err();
    stream.set_nonblocking(false).unwrap();
    is_unanswered
}

fn ks(range: std::ops::Range<usize>) -> String {
    range.map(|k| k.to_string()).collect::<Vec<_>>().join(",")
}

#[track_caller]
fn await_metric(server: &Server, series: &str, is_reached: impl Fn(f64) -> bool) {
    eventually(series, || server.metric(series).filter(|&value| is_reached(value)));
}

#[test]
fn slow_cuts_hold_up_nobody_else_and_stop_with_a_delete() {
    let large = Served::on(serve(&[]), graphs::random(60_000, 300_000, 1));
    let (server, slow_cuts) = (&large.server, r#"ganc_cuts_running{lane="slow"}"#);
    let [small, middling] =
        [TRIANGLES.to_owned(), graphs::random(2000, 6000, 1)].map(|it| server.upload(it));
    let greedy = ask(server, &format!("{}/partitions?k={}&refine=best", large.path, ks(20..52)));
    await_metric(server, slow_cuts, |running| running == 2.0);

    assert_eq!(server.get(&format!("/v1/graphs/{middling}/partitions/2?refine=best")).status, 200);
    assert_eq!(status(&ask(server, &format!("/v1/graphs/{small}/partitions/2?refine=best"))), 200);
    assert!(is_unanswered(&greedy));
    assert_eq!(server.delete(&large.path).status, 204);
    assert_eq!(status(&greedy), 404);
    await_metric(server, slow_cuts, |running| running == 0.0);
}

#[test]
fn values_of_k_that_never_fit_together_are_refused_at_once() {
    let served = Served::on(serve(&["--memory", "48MiB"]), graphs::random(100_000, 0, 1));
    served
        .get(&format!("partitions?k={}&top=1", ks(50_000..50_064)))
        .problem(422, "exceeds_memory");
    assert_eq!(
        served.server.metric(r#"ganc_result_duration_seconds_count{kind="partition"}"#),
        None
    );
    // Each of these fits alone, and they are served in turn.
    let asking = [2, 70, 140].map(|from| {
        ask(
            &served.server,
            &format!("{}/partitions?k={}&refine=none&top=1", served.path, ks(from..from + 45)),
        )
    });
    assert_eq!(asking.each_ref().map(status), [200; 3]);
}

#[test]
fn unread_trees_stay_within_their_client_s_share_of_the_budget() {
    let served = Served::on(serve(&["--memory", "256MiB"]), graphs::random(200_000, 0, 1));
    let (server, path) = (&served.server, format!("{}/dendrogram?top=200000", served.path));
    let reserved = || server.metric("ganc_memory_reserved_bytes").unwrap();
    assert_eq!(server.get(&path).status, 200);
    let before = reserved();

    let unread: Vec<_> = (0..24).map(|_| ask(server, &path)).collect();
    let sent = unread.iter().filter(|stream| status(stream) == 200).count();
    assert!((1..8).contains(&sent), "{sent}");
    // A tree has a leaf, an id and a merge for each node.
    assert!(reserved() - before >= (sent * 200_000 * 50) as f64);
    assert_eq!(server.metric("ganc_refusals_total"), Some((24 - sent) as f64));
    assert_eq!(server.get(&path).status, 200);

    // What the downloads hold still counts after their graph is gone.
    assert_eq!(server.delete(&served.path).status, 204);
    assert!(reserved() >= (sent * 200_000 * 50) as f64);
    drop(unread);
    await_metric(server, "ganc_memory_reserved_bytes", |bytes| bytes == 0.0);
}

#[test]
fn slow_downloads_leave_large_answers_to_others_and_their_refusals_are_counted() {
    // That is eight downloads for each client.
    let served = Served::on(serve(&["--memory", "64MiB"]), graphs::random(40_000, 0, 1));
    let path = format!("{}/partitions?k={}&include=nodes,names", served.path, ["2"; 64].join(","));
    let unread: Vec<_> = (0..10).map(|_| ask(&served.server, &path)).collect();
    await_metric(&served.server, "ganc_refusals_total", |count| count == 2.0);
    assert_eq!(unread.iter().filter(|stream| status(stream) == 503).count(), 2);
    assert!(served.get("partitions/2").json()["nodes"].as_array().unwrap().len() > 30_000);
}

#[test]
fn stalled_uploads_leave_a_place_for_others() {
    let server = serve(&["--max-uploads", "4"]);
    let stall = |_| {
        let mut stream = TcpStream::connect(server.address()).unwrap();
        write!(stream, "POST /v1/graphs HTTP/1.1\r\n{GREEDY}Content-Length: 9\r\n\r\n").unwrap();
        stream
    };
    let _stalled: Vec<_> = (0..4).map(stall).collect();
    await_metric(&server, "ganc_refusals_total", |count| count == 1.0);
    server.upload(TRIANGLES);
}

#[test]
#[cfg(target_os = "linux")]
fn a_stalled_upload_has_one_thread() {
    let server = Server::with(&["--threads", "32"]);
    let threads = || std::fs::read_dir(format!("/proc/{}/task", server.pid())).unwrap().count();
    let before = threads();
    let stall = |_| {
        let mut stream = TcpStream::connect(server.address()).unwrap();
        write!(stream, "POST /v1/graphs HTTP/1.1\r\nContent-Length: 9\r\n\r\na b\n").unwrap();
        stream
    };
    let _stalled: Vec<_> = (0..48).map(stall).collect();
    await_metric(&server, "ganc_memory_reserved_bytes", |bytes| bytes >= 48.0 * 1024.0 * 1024.0);
    assert!(threads() < before + 2 * 48, "{} after {before}", threads());
}

#[test]
#[cfg(unix)]
fn more_waiting_requests_than_files_lock_nobody_out() {
    let mut command = std::process::Command::new("sh");
    command
        .args(["-c", r#"ulimit -n 128 && exec "$0" serve --role api"#])
        .arg(ganc().get_program());
    let server = Server::run(&Database::fresh(), command);
    let path = server.post("/v1/graphs", TRIANGLES).header("location").unwrap().to_owned();
    let first = ask(&server, &format!("{path}?wait=600"));
    assert_eq!(server.get(&path).status, 200);
    let waiting: Vec<_> = (0..150).map(|_| ask(&server, &format!("{path}?wait=600"))).collect();

    assert_eq!(status(&first), 503);
    assert_eq!(status(&ask(&server, "/readyz")), 200);
    assert!(is_unanswered(&waiting[149]));
    let _worker = Server::on(server.database(), &["--role", "worker"]);
    assert_eq!(status(&waiting[149]), 200);
}
