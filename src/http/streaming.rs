//! Bodies from synchronous writers: whole when small, and else chunk by chunk.

use std::io::{self, Write};
use std::mem;
use std::ops::Range;

use axum::body::{Body, Bytes};
use futures_util::stream;
use tokio::sync::mpsc;
use tokio::task::{JoinHandle, spawn_blocking};

use super::problem::Problem;
use crate::service::{self, Permit};

/// The largest chunk, and so the most that is ever written on the reactor.
const CHUNK: usize = 64 << 10;

pub(super) enum Written {
    /// The whole answer fits in a chunk.
    Whole(Bytes),
    Large(Box<Large>),
}

/// An answer that is admitted, and is written anew whenever any of it is wanted.
pub(super) struct Large {
    write: Box<Writer>,
    download: Permit,
}

type Writer = dyn Fn(&mut Chunks) -> io::Result<()> + Send;

/// What `write` makes of `view`. The `download` is awaited only if that is large.
pub(super) async fn body<V: Send + 'static>(
    download: impl Future<Output = Result<Permit, service::Error>>,
    view: V,
    write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
) -> Result<Written, Problem> {
    let whole = {
        let mut chunks = Chunks { buffer: Vec::with_capacity(4 << 10), outlet: None };
        write(&view, &mut chunks).map(|()| chunks.buffer)
    };
    if let Ok(bytes) = whole {
        return Ok(Written::Whole(bytes.into()));
    }
    let write = Box::new(move |out: &mut Chunks| write(&view, out));
    Ok(Written::Large(Box::new(Large { write, download: download.await? })))
}

impl Written {
    /// The bytes in a `window`, as fast as the client reads them.
    pub(super) fn within(self, window: Range<u64>) -> Body {
        let large = match self {
            Self::Whole(bytes) => return overlap(&bytes, 0, &window).into(),
            Self::Large(large) => large,
        };
        // The answer is handed back with the last chunk, so its permit lasts until that has been taken.
        let chunks = stream::try_unfold(large.start(window), async |(mut receiver, writer)| {
            // Chunks are compressed on the reactor, so other requests get a turn between them.
            tokio::task::yield_now().await;
            match receiver.recv().await {
                Some(chunk) => Ok(Some((chunk, (receiver, writer)))),
                // A failed writer must break the connection, or its part would pass for the whole.
                None => writer.await?.map(|_| None),
            }
        });
        Body::from_stream(chunks)
    }

    /// Its length, which for a large one takes as long as writing it.
    pub(super) async fn measured(self) -> Result<(u64, Self), service::Error> {
        match self {
            Self::Whole(ref bytes) => Ok((bytes.len() as u64, self)),
            Self::Large(large) => {
                let (_listening, writer) = large.start(u64::MAX..u64::MAX);
                let (length, large) = writer.await?.map_err(service::Error::internal)?;
                Ok((length, Self::Large(large)))
            }
        }
    }
}

impl From<Written> for Body {
    fn from(written: Written) -> Self {
        written.within(0..u64::MAX)
    }
}

/// The chunks of an answer, and the thread that writes them and then tells how far it got.
type Writing = (mpsc::Receiver<Bytes>, JoinHandle<io::Result<(u64, Box<Large>)>>);

impl Large {
    fn start(self: Box<Self>, window: Range<u64>) -> Writing {
        let (client, receiver) = mpsc::channel(2);
        let writer = spawn_blocking(move || {
            let Self { write, download } = *self;
            let permit = Some(download.admit_chunk().map_err(io::Error::other)?);
            let outlet = Outlet { client, window, position: 0, download, permit };
            let mut chunks = Chunks { buffer: Vec::with_capacity(CHUNK), outlet: Some(outlet) };
            let outcome = write(&mut chunks).and_then(|()| chunks.hand_on());
            let Outlet { window, position, download, .. } = chunks.outlet.expect("it stays");
            if position < window.end {
                outcome?;
            }
            Ok((position, Box::new(Self { write, download })))
        });
        (receiver, writer)
    }
}

/// Gathers bytes, and hands on each full chunk.
pub(super) struct Chunks {
    buffer: Vec<u8>,
    /// Without an outlet, writing fails at the first full chunk.
    outlet: Option<Outlet>,
}

struct Outlet {
    client: mpsc::Sender<Bytes>,
    /// The bytes that the client wants. Writing fails after the last of them.
    window: Range<u64>,
    position: u64,
    download: Permit,
    /// The permit to write is given up while the client is slow to read.
    permit: Option<Permit>,
}

impl Chunks {
    #[cold]
    fn overflow(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some((first, rest)) = bytes.split_at_checked(CHUNK - self.buffer.len()) {
            self.buffer.extend_from_slice(first);
            self.hand_on()?;
            bytes = rest;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn hand_on(&mut self) -> io::Result<()> {
        let Outlet { client, window, position, download, permit } =
            self.outlet.as_mut().ok_or(io::ErrorKind::StorageFull)?;
        let chunk = Bytes::from(mem::replace(&mut self.buffer, Vec::with_capacity(CHUNK)));
        let wanted = overlap(&chunk, *position, window);
        (*position, *permit) = (*position + chunk.len() as u64, None);
        let is_sent = wanted.is_empty() || client.blocking_send(wanted).is_ok();
        if !is_sent || client.is_closed() || *position >= window.end {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        *permit = Some(download.admit_chunk().map_err(io::Error::other)?);
        Ok(())
    }
}

/// What lies in the `window` of some `bytes` that begin at `position`.
fn overlap(bytes: &Bytes, position: u64, window: &Range<u64>) -> Bytes {
    let inside = |at: u64| at.saturating_sub(position).min(bytes.len() as u64) as usize;
    bytes.slice(inside(window.start)..inside(window.end))
}

impl Write for Chunks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.buffer.len() + bytes.len() > CHUNK {
            return self.overflow(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// A writer's flush must not make a large answer of a small one.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
