//! The open connections. When there are too many, whoever has the most loses one, so nobody is locked out.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use parking_lot::Mutex;
use tokio_util::sync::CancellationToken;

use super::problem::Problem;
use crate::service;

pub(super) struct Peers {
    capacity: usize,
    began: Instant,
    /// This fires when all have to go.
    closing: CancellationToken,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The connections of each network, by their numbers. No list is empty.
    networks: HashMap<IpAddr, HashMap<u64, Arc<Peer>>>,
    count: usize,
    admitted: u64,
}

/// The other end of one connection. Each of its requests carries it.
pub(super) struct Peer {
    pub(super) address: IpAddr,
    /// This fires when the connection has to make room.
    pub(super) dismissed: CancellationToken,
    closing: CancellationToken,
    began: Instant,
    /// When a byte last passed, in microseconds since `began`.
    active: AtomicU64,
}

/// Keeps a connection among the [`Peers`] until it is dropped.
pub(super) struct Registration {
    pub(super) peer: Arc<Peer>,
    peers: Arc<Peers>,
    number: u64,
}

impl Peers {
    pub(super) fn new(capacity: usize) -> Arc<Self> {
        Arc::new(Self {
            capacity,
            began: Instant::now(),
            closing: CancellationToken::new(),
            state: Mutex::default(),
        })
    }

    pub(super) fn admit(self: &Arc<Self>, address: IpAddr) -> Registration {
        let peer = Arc::new(Peer {
            address,
            dismissed: self.closing.child_token(),
            closing: self.closing.clone(),
            began: self.began,
            active: 0.into(),
        });
        peer.note_activity();
        let mut state = self.state.lock();
        if state.count >= self.capacity {
            state.dismiss_one();
        }
        (state.count, state.admitted) = (state.count + 1, state.admitted + 1);
        let number = state.admitted;
        state.networks.entry(network(address)).or_default().insert(number, peer.clone());
        Registration { peer, peers: self.clone(), number }
    }

    pub(super) fn dismiss_all(&self) {
        self.closing.cancel();
    }
}

impl State {
    /// Dismisses, of the network with the most connections, the one that has been quiet for longest.
    fn dismiss_one(&mut self) {
        let most = self.networks.values().max_by_key(|peers| peers.len()).into_iter().flatten();
        if let Some((&number, peer)) =
            most.min_by_key(|&(number, peer)| (peer.active.load(Relaxed), number))
        {
            peer.dismissed.cancel();
            self.remove(peer.address, number);
        }
    }

    fn remove(&mut self, address: IpAddr, number: u64) {
        let Some(peers) = self.networks.get_mut(&network(address)) else { return };
        self.count -= usize::from(peers.remove(&number).is_some());
        if peers.is_empty() {
            self.networks.remove(&network(address));
        }
    }
}

impl Peer {
    pub(super) fn note_activity(&self) {
        self.active.store(self.began.elapsed().as_micros() as u64, Relaxed);
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        self.peers.state.lock().remove(self.peer.address, self.number);
    }
}

/// An IPv4 address, or the first half of an IPv6 one, since one machine may have all that begin so.
pub(super) fn network(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => IpAddr::V6((address.to_bits() & !0 << 64).into()),
        v4 => v4,
    }
}

/// Answers a request whose connection has to make room, rather than leave its client guessing.
pub(super) async fn give_way(request: Request, next: Next) -> Result<Response, Problem> {
    let Some(peer) = request.extensions().get::<Arc<Peer>>().cloned() else {
        return Ok(next.run(request).await);
    };
    let answer = peer.dismissed.run_until_cancelled(next.run(request)).await;
    Ok(answer.ok_or_else(|| match peer.closing.is_cancelled() {
        true => service::Error::ShuttingDown,
        false => service::Error::busy("too many connections come from this address"),
    })?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_network_with_the_most_connections_loses_its_quietest() {
        let peers = Peers::new(4);
        let admit = |address: &str| peers.admit(address.parse().unwrap());
        let mut open = vec![
            admit("192.0.2.1"),
            admit("2001:db8::1"),
            admit("2001:db8::2"),
            admit("2001:db8::3"),
        ];
        open[1].peer.active.store(u64::MAX, Relaxed);
        open.push(admit("192.0.2.2"));
        let dismissed = |open: &[Registration]| {
            open.iter().map(|it| it.peer.dismissed.is_cancelled()).collect::<Vec<_>>()
        };
        assert_eq!(dismissed(&open), [false, false, true, false, false]);
        open.drain(2..4);
        open.push(admit("192.0.2.3"));
        assert_eq!(dismissed(&open), [false; 4]);
    }
}
