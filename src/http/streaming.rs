//! Bodies from synchronous writers: whole when small, and else chunk by chunk.

use std::{
    io::{self, Write},
    mem,
};

use axum::body::{Body, Bytes};
use futures_util::stream;
use tokio::sync::{Semaphore, mpsc};

use super::problem::{Code, Problem};

/// The largest chunk, and so the most that is ever written on the reactor.
const CHUNK: usize = 64 << 10;

/// Each stream parks a blocking thread while its client reads, and uploads need those too.
static STREAMS: Semaphore = Semaphore::const_new(256);

/// Gathers bytes, and hands on each full chunk.
pub(super) struct Chunks {
    buffer: Vec<u8>,
    /// Without one, writing fails at the first full chunk.
    client: Option<mpsc::Sender<Bytes>>,
}

/// All that `write` makes of `view`, if that fits in a chunk.
pub(super) fn whole_if_small<V>(
    view: &V,
    write: impl Fn(&V, &mut Chunks) -> io::Result<()>,
) -> Option<Bytes> {
    let mut chunks = Chunks { buffer: Vec::with_capacity(4 << 10), client: None };
    write(view, &mut chunks).ok()?;
    Some(chunks.buffer.into())
}

/// Writes `view` on a blocking thread, as fast as the client reads.
pub(super) fn stream<V: Send + 'static>(
    view: V,
    write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
) -> Result<Body, Problem> {
    let permit = STREAMS.try_acquire().map_err(|_| {
        Code::Busy.because("too many large answers are being sent; try again in a moment")
    })?;
    let (sender, receiver) = mpsc::channel(4);
    let writer = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        let mut chunks = Chunks { buffer: Vec::with_capacity(CHUNK), client: Some(sender) };
        write(&view, &mut chunks).and_then(|()| chunks.flush())
    });
    let chunks = stream::try_unfold((receiver, writer), async |(mut receiver, writer)| {
        // Chunks are compressed on the reactor, so other requests get a turn between them.
        tokio::task::yield_now().await;
        match receiver.recv().await {
            Some(chunk) => Ok(Some((chunk, (receiver, writer)))),
            // A failed writer must break the connection, or its part would pass for the whole.
            None => writer.await?.map(|()| None),
        }
    });
    Ok(Body::from_stream(chunks))
}

impl Write for Chunks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.buffer.len() + bytes.len() > CHUNK {
            self.flush()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[cold]
    fn flush(&mut self) -> io::Result<()> {
        let client = self.client.as_ref().ok_or(io::ErrorKind::StorageFull)?;
        let chunk = mem::replace(&mut self.buffer, Vec::with_capacity(CHUNK));
        client.blocking_send(chunk.into()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}
