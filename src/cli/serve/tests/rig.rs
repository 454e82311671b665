//! A server whose heap is compared with its reservations during each request.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use clap::Parser;
use tokio::runtime::Runtime;

use super::super::*;
use super::{HEAP, alone};

/// What one connection and the database's driver may take outside the budget.
const SLACK: usize = 768 << 10;

/// A server in this process, and the requests to it that took too much.
pub(super) struct Rig {
    pub(super) service: Service,
    address: SocketAddr,
    pub(super) slack: usize,
    faults: Vec<String>,
    pub(super) runtime: Runtime,
    _folder: tempfile::TempDir,
}

impl Rig {
    pub(super) fn run(test: impl FnOnce(&mut Self)) {
        alone(|| {
            let mut rig = Self::start();
            let budget = rig.service.budget();
            HEAP.watch(move || budget.reserved());
            // Threads, connections and metrics come with their first use, and then stay.
            let graph = rig.upload("", b"a b\nb c\n");
            rig.get(&format!("{graph}/partitions/2"));
            HEAP.tare();
            rig.faults.clear();
            test(&mut rig);
            assert!(rig.faults.is_empty(), "beyond what was reserved:\n{}", rig.faults.join("\n"));
        });
    }

    fn start() -> Self {
        #[derive(Parser)]
        struct Command {
            #[command(flatten)]
            args: Args,
        }
        let flags = ["serve", "--listen=127.0.0.1:0", "--threads=2", "--memory=4GiB"];
        let Args { role, http, capacity, limits, .. } = Command::parse_from(flags).args;
        let (runtime, folder) = (Runtime::new().unwrap(), tempfile::tempdir().unwrap());
        let database = Location::Sqlite(folder.path().join("ganc.db").display().to_string());
        let stopping = CancellationToken::new();
        let server = runtime.block_on(Server::bind(http, Routes::All, stopping.clone())).unwrap();
        let (config, entrance) = (capacity.into_config(role, limits), server.entrance());
        let address = entrance.address;
        let service =
            runtime.block_on(start(&database, config, entrance, &stopping)).unwrap().unwrap();
        runtime.spawn(server.serve(1024, stopping));
        Self { service, address, slack: SLACK, faults: Vec::new(), runtime, _folder: folder }
    }

    /// Sends a request, and returns the start of its answer.
    pub(super) fn ask(&mut self, method: &str, path: &str, headers: &str, body: &[u8]) -> String {
        let mut start = Vec::with_capacity(1024);
        let excess = HEAP.excess_during(|| {
            let (mut stream, length) = (TcpStream::connect(self.address).unwrap(), body.len());
            write!(stream, "{method} {path} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {length}\r\n\r\n").unwrap();
            stream.write_all(body).unwrap();
            (&stream).take(1024).read_to_end(&mut start).unwrap();
            // A client that is slow to read lets the buffers fill.
            std::thread::sleep(Duration::from_millis(20));
            io::copy(&mut stream, &mut io::sink()).unwrap();
        });
        let start = String::from_utf8_lossy(&start).into_owned();
        assert!(start.starts_with("HTTP/1.1 20"), "{method} {path}: {start}");
        if excess > self.slack {
            self.faults.push(format!("{method} {path}: {} KiB", excess >> 10));
        }
        start
    }

    pub(super) fn get(&mut self, path: &str) {
        self.ask("GET", path, "", b"");
    }

    pub(super) fn get_each(&mut self, graph: &str, requests: &[&str]) {
        requests.iter().for_each(|rest| self.get(&format!("{graph}/{rest}")));
    }

    /// The path of the graph, once it is ready.
    pub(super) fn upload(&mut self, options: &str, body: &[u8]) -> String {
        let answer = self.ask("POST", &format!("/v1/graphs?wait=600&{options}"), "", body);
        answer.lines().find_map(|line| line.strip_prefix("location: ")).unwrap().to_owned()
    }
}

/// The test's own data is no part of the server's heap.
pub(super) fn outside_the_account<T>(make: impl FnOnce() -> T) -> &'static T {
    let before = HEAP.bytes.load(super::SeqCst);
    let data = Box::leak(Box::new(make()));
    HEAP.bytes.store(before, super::SeqCst);
    data
}
