//! One client's connection: its timeouts, and a close that loses no answer.

use std::{
    io::{self, IoSlice},
    pin::{Pin, pin},
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, ReadBuf},
    net::TcpStream,
    time::{Sleep, sleep, timeout},
};
use tokio_util::sync::CancellationToken;

/// How long a refused upload may go on arriving, and the silence that ends it sooner.
const LINGER: Duration = Duration::from_secs(300);
const LINGER_SILENCE: Duration = Duration::from_secs(2);
const LINGER_SILENCE_AT_SHUTDOWN: Duration = Duration::from_millis(100);

pub(super) async fn serve(
    mut stream: TcpStream,
    router: Router,
    patience: Duration,
    shutdown: CancellationToken,
) {
    let open = metrics::gauge!("ganc_http_connections");
    open.increment(1);
    match converse(&mut stream, router, patience, &shutdown).await {
        Ok(()) => {
            let stopping = shutdown.is_cancelled();
            linger(stream, if stopping { LINGER_SILENCE_AT_SHUTDOWN } else { LINGER_SILENCE }).await
        }
        Err(error) => tracing::debug!(%error, "dropped a connection"),
    }
    open.decrement(1);
}

async fn converse(
    stream: &mut TcpStream,
    router: Router,
    patience: Duration,
    shutdown: &CancellationToken,
) -> Result<(), axum::BoxError> {
    stream.set_nodelay(true)?;
    let socket = TokioIo::new(Impatient { stream, patience, stalled: None });
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(patience)
            .serve_connection(socket, TowerToHyperService::new(router))
    );
    if let Some(ended) = shutdown.run_until_cancelled(connection.as_mut()).await {
        return Ok(ended?);
    }
    connection.as_mut().graceful_shutdown();
    Ok(connection.await?)
}

/// Discards what the client still sends.
///
/// Closing on unread bytes resets the connection, and most clients send their whole body before
/// they read: they would see the reset and never the refusal.
async fn linger(mut stream: TcpStream, silence: Duration) {
    let mut scrap = vec![0; 64 << 10];
    let discard =
        async { while let Ok(Ok(1..)) = timeout(silence, stream.read(&mut scrap)).await {} };
    let _ = timeout(LINGER, discard).await;
}

/// A socket whose writes fail once the client has read nothing for too long.
struct Impatient<'a> {
    stream: &'a mut TcpStream,
    patience: Duration,
    stalled: Option<Pin<Box<Sleep>>>,
}

impl AsyncWrite for Impatient<'_> {
    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffers: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut *self.stream).poll_write_vectored(cx, buffers);
        if written.is_ready() {
            self.stalled = None;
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

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_shutdown(cx)
    }
}

impl AsyncRead for Impatient<'_> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_read(cx, buffer)
    }
}
