//! An asynchronous body as a blocking reader.

use std::io::{self, Cursor, Read};
use std::pin::pin;
use std::sync::Arc;

use futures_util::{Stream, StreamExt};
use tokio::sync::mpsc;

use crate::service::{Error, Result};

/// How far the network may run ahead of the reader, in pieces of the body.
const PIECES_AHEAD: usize = 4;

/// What the reader is told when the body will not be completed.
pub(super) const BROKEN: io::ErrorKind = io::ErrorKind::ConnectionAborted;

/// Runs `read` on a blocking thread and feeds it `body`, no faster than it reads.
pub(super) async fn read_blocking<B, T>(
    body: impl Stream<Item = io::Result<B>>,
    read: impl FnOnce(Source<B>) -> T + Send + 'static,
) -> Result<T>
where
    B: AsRef<[u8]> + Send + 'static,
    T: Send + 'static,
{
    let (sender, pieces) = mpsc::channel(PIECES_AHEAD);
    let source = Source { pieces, current: None, ended: false };
    let reading = tokio::task::spawn_blocking(move || read(source));
    tokio::select! {
        fed = feed(body, &sender) => fed.map_err(|error| Error::Body(Arc::new(error)))?,
        // The reader has seen enough, which need not wait for the client's next piece.
        () = sender.closed() => {}
    }
    Ok(reading.await?)
}

async fn feed<B>(
    body: impl Stream<Item = io::Result<B>>,
    sender: &mpsc::Sender<Option<B>>,
) -> io::Result<()> {
    let mut body = pin!(body);
    loop {
        let piece = body.next().await.transpose()?;
        let last = piece.is_none();
        if sender.send(piece).await.is_err() || last {
            return Ok(());
        }
    }
}

/// The end of the body is a `None`, so that a channel that merely closes is never taken for it.
pub(super) struct Source<B> {
    pieces: mpsc::Receiver<Option<B>>,
    current: Option<Cursor<B>>,
    ended: bool,
}

impl<B: AsRef<[u8]>> Read for Source<B> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.ended && !buffer.is_empty() {
            if let Some(current) = &mut self.current
                && let count @ 1.. = current.read(buffer)?
            {
                return Ok(count);
            }
            self.current = self.pieces.blocking_recv().ok_or(BROKEN)?.map(Cursor::new);
            self.ended = self.current.is_none();
        }
        Ok(0)
    }
}
