//! Bodies from synchronous writers: whole when small, and else chunk by chunk.

use std::io::{self, Write};
use std::mem;

use axum::body::{Body, Bytes};
use futures_util::stream;
use tokio::sync::mpsc;

use super::problem::Problem;
use crate::service::{self, Download};

/// The largest chunk, and so the most that is ever written on the reactor.
const CHUNK: usize = 64 << 10;

/// Gathers bytes, and hands on each full chunk.
pub(super) struct Chunks {
    buffer: Vec<u8>,
    /// Without an outlet, writing fails at the first full chunk.
    outlet: Option<Outlet>,
}

struct Outlet {
    client: mpsc::Sender<Bytes>,
    download: Download,
    /// The permit to write is given up while the client is slow to read.
    permit: Option<Box<dyn Send>>,
}

pub(super) enum Written {
    /// The whole answer fits in a chunk.
    Whole(Bytes),
    Streamed(Body),
}

impl From<Written> for Body {
    fn from(written: Written) -> Self {
        match written {
            Written::Whole(bytes) => bytes.into(),
            Written::Streamed(body) => body,
        }
    }
}

/// What `write` makes of `view`. The `download` is awaited only if that is large.
pub(super) async fn body<V: Send + 'static>(
    download: impl Future<Output = Result<Download, service::Error>>,
    view: V,
    write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
) -> Result<Written, Problem> {
    let whole = {
        let mut chunks = Chunks { buffer: Vec::with_capacity(4 << 10), outlet: None };
        write(&view, &mut chunks).map(|()| chunks.buffer)
    };
    Ok(match whole {
        Ok(bytes) => Written::Whole(bytes.into()),
        Err(_) => Written::Streamed(stream(download.await?, view, write)),
    })
}

/// Writes `view` on a blocking thread, as fast as the client reads.
fn stream<V: Send + 'static>(
    download: Download,
    view: V,
    write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
) -> Body {
    let (client, receiver) = mpsc::channel(2);
    let writer = tokio::task::spawn_blocking(move || {
        let outlet =
            Outlet { permit: Some(Box::new(download.permit_to_write())), client, download };
        let mut chunks = Chunks { buffer: Vec::with_capacity(CHUNK), outlet: Some(outlet) };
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
    Body::from_stream(chunks)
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
        let Outlet { client, download, permit } =
            self.outlet.as_mut().ok_or(io::ErrorKind::StorageFull)?;
        let chunk = mem::replace(&mut self.buffer, Vec::with_capacity(CHUNK));
        *permit = None;
        client.blocking_send(chunk.into()).map_err(|_| io::ErrorKind::BrokenPipe)?;
        *permit = Some(Box::new(download.permit_to_write()));
        Ok(())
    }
}
