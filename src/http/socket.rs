//! The stream as hyper gets to see it.

use std::io::{self, IoSlice};
use std::pin::{Pin, pin};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use socket2::SockRef;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep};

use super::peers::Peer;

/// Hyper doubles its buffer whenever a read fills it, and keeps that outside the budget until the connection
/// ends. This stops it at 128 KiB. Its own setting would also refuse longer heads.
const LARGEST_READ: u64 = 127 << 10;

/// What the requests of a connection tell its [`Socket`].
#[derive(Default)]
pub(super) struct Exchange {
    /// Counts up as a request reaches the router, and again as its answer leaves it.
    step: AtomicU64,
    /// Whether an answer may have no length and no chunks, so that only the close ends it.
    is_unframed: AtomicBool,
}

impl Exchange {
    pub(super) fn begin(&self, is_unframed: bool) {
        self.is_unframed.fetch_or(is_unframed, Relaxed);
        self.advance();
    }

    pub(super) fn advance(&self) {
        self.step.fetch_add(1, Relaxed);
    }
}

/// A stream that fails once the client has stalled for too long, in reading an answer or in sending a head.
pub(super) struct Socket<'a> {
    stream: &'a mut TcpStream,
    peer: &'a Peer,
    exchange: &'a Exchange,
    patience: Duration,
    stalled: Option<Pin<Box<Sleep>>>,
    /// The step at which a head began to arrive, and when its time is up.
    head: Option<(u64, Option<Pin<Box<Sleep>>>)>,
    /// Whether hyper's refusal of a first request that it could not parse was held back. It has no body,
    /// and hyper has no way to give it one.
    pub(super) owes_refusal: bool,
    /// Whether any close but a deliberate one resets the connection, also if the process dies. An unframed
    /// answer that is cut off would otherwise pass for whole.
    pub(super) resets: bool,
}

impl<'a> Socket<'a> {
    pub(super) fn new(
        stream: &'a mut TcpStream,
        peer: &'a Peer,
        exchange: &'a Exchange,
        patience: Duration,
    ) -> Self {
        Self {
            stream,
            peer,
            exchange,
            patience,
            stalled: None,
            head: Some((0, None)),
            owes_refusal: false,
            resets: false,
        }
    }
}

impl AsyncWrite for Socket<'_> {
    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffers: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        if self.exchange.step.load(Relaxed) == 0 {
            self.owes_refusal = true;
            return Poll::Ready(Ok(buffers.iter().map(|buffer| buffer.len()).sum()));
        }
        if !self.resets && self.exchange.is_unframed.load(Relaxed) {
            SockRef::from(&*self.stream).set_linger(Some(Duration::ZERO))?;
            self.resets = true;
        }
        let written = Pin::new(&mut *self.stream).poll_write_vectored(cx, buffers);
        if written.is_ready() {
            (self.stalled, self.head) = (None, None);
            self.peer.note_activity();
            return written;
        }
        let patience = self.patience;
        ready!(self.stalled.get_or_insert_with(|| Box::pin(sleep(patience))).as_mut().poll(cx));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }

    fn poll_write(
        self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(cx, &[IoSlice::new(buffer)])
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_flush(cx)
    }

    /// The stream's owner closes it, and may have more to write first.
    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

impl AsyncRead for Socket<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let (step, patience) = (self.exchange.step.load(Relaxed), self.patience);
        self.head.take_if(|(began, _)| *began != step);
        let read = pin!((&mut *self.stream).take(LARGEST_READ)).poll_read(cx, buffer);
        if read.is_ready() {
            self.peer.note_activity();
            if step.is_multiple_of(2) {
                self.head.get_or_insert((step, None));
            }
            return read;
        }
        let Some((_, deadline)) = &mut self.head else { return Poll::Pending };
        ready!(deadline.get_or_insert_with(|| Box::pin(sleep(patience))).as_mut().poll(cx));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }
}
