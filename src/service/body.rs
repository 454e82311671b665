//! Reading an asynchronous body with a blocking reader, within the limits and the budget.

use std::io::{self, Cursor, Read};
use std::pin::pin;
use std::sync::Arc;

use futures_util::{Stream, StreamExt};
use parking_lot::Mutex;
use tokio::sync::mpsc;

use crate::input::{ErrorKind, MemoryHook, ReadError, ReadOptions};
use crate::service::{Error, Permit, Result, Service};

/// So many pieces of a body are in memory at once: the reader's, the next, and two that the connection has.
const PIECES: usize = 4;
/// The most that those take. A connection reads up to 128 KiB at once, and a form may join two such reads.
pub(super) const PIECES_BYTES: usize = PIECES * (256 << 10);

/// What the reader is told when the body will not be completed.
const BROKEN: io::ErrorKind = io::ErrorKind::ConnectionAborted;

/// A permit that grows as its reader does, and the reason if it could not.
struct Reading {
    permit: Permit,
    /// The bytes that the reader has asked for.
    claimed: usize,
    largest_piece: usize,
    refusal: Option<Error>,
}

impl Service {
    /// Runs `read` under a `permit`, and feeds it `body` no faster than it reads.
    pub(crate) async fn read_body<B: AsRef<[u8]> + Send + 'static, T: Send + 'static>(
        &self,
        permit: Permit,
        body: impl Stream<Item = io::Result<B>> + Send,
        mut options: ReadOptions,
        read: impl FnOnce(&mut dyn Read, &ReadOptions) -> Result<T, ReadError> + Send + 'static,
    ) -> Result<(T, Permit)> {
        let (sender, pieces) = mpsc::channel(1);
        options.limits = self.shared.config.limits;
        let reading = permit.run(move |permit| {
            let reading = Reading { permit, claimed: 0, largest_piece: 0, refusal: None };
            let reading = Arc::new(Mutex::new(reading));
            let growing = reading.clone();
            options.memory = Some(MemoryHook::new(move |bytes| growing.lock().grow(bytes, 0)));
            let mut source = Source { pieces, current: None, ended: false, reading: &reading };
            let outcome = read(&mut source, &options);
            drop((source, options));
            let Reading { permit, refusal, .. } =
                Arc::into_inner(reading).expect("the hook is gone").into_inner();
            refusal.map_or_else(|| Ok((outcome.map_err(explain)?, permit)), Err)
        });
        tokio::select! {
            fed = feed(body, &sender) => fed.map_err(|error| Error::Body(Arc::new(error)))?,
            // The reader has seen enough, which need not wait for the client's next piece.
            () = sender.closed() => {}
        }
        reading.await
    }
}

impl Reading {
    fn grow(&mut self, claimed: usize, piece: usize) -> bool {
        (self.claimed, self.largest_piece) =
            (self.claimed.max(claimed), self.largest_piece.max(piece));
        let bytes = self.claimed.saturating_add((PIECES * self.largest_piece).min(PIECES_BYTES));
        if self.refusal.is_none() && bytes > self.permit.bytes() {
            self.refusal = self.permit.resize(bytes).err();
        }
        self.refusal.is_none()
    }
}

async fn feed<B>(
    body: impl Stream<Item = io::Result<B>>,
    sender: &mpsc::Sender<Option<B>>,
) -> io::Result<()> {
    let mut body = pin!(body);
    while let Ok(place) = sender.reserve().await {
        let piece = body.next().await.transpose()?;
        let is_last = piece.is_none();
        place.send(piece);
        if is_last {
            break;
        }
    }
    Ok(())
}

/// The end of the body is a `None`, so that a channel that merely closes is never taken for it.
struct Source<'a, B> {
    pieces: mpsc::Receiver<Option<B>>,
    current: Option<Cursor<B>>,
    ended: bool,
    reading: &'a Mutex<Reading>,
}

impl<B: AsRef<[u8]>> Read for Source<'_, B> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.ended && !buffer.is_empty() {
            if let Some(current) = &mut self.current
                && let count @ 1.. = current.read(buffer)?
            {
                return Ok(count);
            }
            self.current = None;
            let piece = self.pieces.blocking_recv().ok_or(BROKEN)?;
            let mut reading = self.reading.lock();
            match piece {
                Some(piece) if reading.grow(0, piece.as_ref().len()) => {
                    self.current = Some(Cursor::new(piece))
                }
                Some(_) => return Err(io::ErrorKind::OutOfMemory.into()),
                None => {
                    self.ended = true;
                    // Until now the client set the pace, and one thread could keep up with it.
                    reading.permit.use_all_threads();
                }
            }
        }
        Ok(0)
    }
}

/// A broken body is reported by [`feed`], so an I/O error here is a temporary file's.
fn explain(error: ReadError) -> Error {
    match error.io_error().map(io::Error::kind) {
        Some(io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) => Error::StorageFull,
        Some(BROKEN) => Error::Read(Arc::new(error)),
        _ if error.kind() == ErrorKind::Io => Error::internal(error),
        _ => Error::Read(Arc::new(error)),
    }
}
