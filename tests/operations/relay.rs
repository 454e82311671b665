//! A relay on loopback between a server and PostgreSQL, which can fail as networks and failovers do.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::thread;

use reqwest::Url;

use crate::support::{Database, Server, eventually};

pub struct Relay {
    database: Database,
    url: Url,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    traps: Vec<Trap>,
    links: Vec<Arc<Link>>,
    is_down: bool,
    /// The writes of the server that have passed.
    messages: usize,
}

/// Silences the first connection on which the server sends `text`.
struct Trap {
    text: &'static str,
    /// Whether the database still gets it, and only the answer is lost.
    arrives: bool,
}

/// One connection. Once silent, it stays open at both ends whatever either does.
struct Link {
    server: TcpStream,
    database: TcpStream,
    is_silent: AtomicBool,
}

impl Relay {
    pub fn to(database: &Database) -> Self {
        let (listener, mut url) =
            (TcpListener::bind("127.0.0.1:0").unwrap(), Url::parse(&database.url()).unwrap());
        let target = url.socket_addrs(|| Some(5432)).expect("GANC_TEST_POSTGRES_URL is set")[0];
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        url.set_query(Some("sslmode=disable"));
        let state = Arc::new(Mutex::new(State::default()));
        let shared = state.clone();
        thread::spawn(move || {
            for server in listener.incoming().flatten() {
                // Held until the link is listed, so that none slips past an outage.
                let mut state = shared.lock().unwrap();
                if state.is_down {
                    continue;
                }
                let database = TcpStream::connect(target).unwrap();
                [&server, &database]
                    .into_iter()
                    .for_each(|stream| stream.set_nodelay(true).unwrap());
                let link = Arc::new(Link { server, database, is_silent: false.into() });
                state.links.push(link.clone());
                for is_request in [true, false] {
                    let (link, state) = (link.clone(), shared.clone());
                    thread::spawn(move || link.pass_on(is_request, &state));
                }
            }
        });
        Self { database: database.clone(), url, state }
    }

    pub fn url(&self) -> &str {
        self.url.as_str()
    }

    pub fn serve(&self, role: &str) -> Server {
        Server::through(&self.database, self.url(), &["--role", role])
    }

    /// See [`Trap`]. A prepared statement has its text sent only the first time on a connection.
    pub fn trap(&self, text: &'static str, arrives: bool) {
        self.state.lock().unwrap().traps.push(Trap { text, arrives });
    }

    pub fn await_traps(&self) {
        eventually("the traps have sprung", || {
            self.state.lock().unwrap().traps.is_empty().then_some(())
        });
    }

    /// Silences every connection that is open. New ones work.
    pub fn fail_over(&self) {
        self.state.lock().unwrap().links.iter().for_each(|link| link.is_silent.store(true, SeqCst));
    }

    /// Breaks all connections and takes no new ones, or takes them again.
    pub fn set_down(&self, is_down: bool) {
        let mut state = self.state.lock().unwrap();
        state.is_down = is_down;
        state.links.drain(..).for_each(|link| link.close());
    }

    pub fn messages(&self) -> usize {
        self.state.lock().unwrap().messages
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.set_down(true);
    }
}

impl Link {
    fn pass_on(&self, is_request: bool, state: &Mutex<State>) {
        let (mut from, mut to) = if is_request {
            (&self.server, &self.database)
        } else {
            (&self.database, &self.server)
        };
        let mut buffer = vec![0; 64 << 10];
        while let Ok(len @ 1..) = from.read(&mut buffer) {
            let mut passes = !self.is_silent.load(SeqCst);
            if passes && is_request {
                let (mut state, text) =
                    (state.lock().unwrap(), String::from_utf8_lossy(&buffer[..len]));
                state.messages += 1;
                if let Some(at) = state.traps.iter().position(|trap| text.contains(trap.text)) {
                    self.is_silent.store(true, SeqCst);
                    passes = state.traps.remove(at).arrives;
                }
            }
            if passes && to.write_all(&buffer[..len]).is_err() {
                break;
            }
        }
        if !self.is_silent.load(SeqCst) {
            self.close();
        }
    }

    fn close(&self) {
        // It fails for one that is closed already.
        let _ = (self.server.shutdown(Shutdown::Both), self.database.shutdown(Shutdown::Both));
    }
}
