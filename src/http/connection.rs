//! One client's connection: its timeouts, and a close that loses no answer.

use std::{
    io,
    pin::pin,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    time::Duration,
};

use axum::{Router, http::Request};
use hyper::{body::Incoming, server::conn::http1};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::timeout,
};
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

use super::{
    problem::{Code, Problem},
    socket::Socket,
};

/// How long a refused upload may go on arriving, and the silence that ends it sooner.
const LINGER: Duration = Duration::from_secs(300);
const LINGER_SILENCE: Duration = Duration::from_secs(2);
const LINGER_SILENCE_AT_SHUTDOWN: Duration = Duration::from_millis(100);

pub(super) async fn serve(
    stream: TcpStream,
    router: Router,
    patience: Duration,
    shutdown: CancellationToken,
) {
    let open = metrics::gauge!("ganc_http_connections");
    open.increment(1);
    if let Err(error) = attend(stream, router, patience, &shutdown).await {
        tracing::debug!(%error, "dropped a connection");
    }
    open.decrement(1);
}

async fn attend(
    mut stream: TcpStream,
    router: Router,
    patience: Duration,
    shutdown: &CancellationToken,
) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let routed = AtomicBool::new(false);
    let mut socket = Socket::new(&mut stream, patience, &routed);
    match converse(&mut socket, router, &routed, patience, shutdown).await {
        Ok(()) => {}
        Err(error) if socket.owes_refusal => {
            stream.write_all(unparsable(&error).to_last_answer().as_bytes()).await?;
        }
        // After an earlier request, hyper's own refusal has gone out.
        Err(error) if error.is_parse() => {}
        Err(error) => return Err(io::Error::other(error)),
    }
    let silence = if shutdown.is_cancelled() { LINGER_SILENCE_AT_SHUTDOWN } else { LINGER_SILENCE };
    timeout(LINGER, close(stream, silence)).await?
}

async fn converse(
    socket: &mut Socket<'_>,
    router: Router,
    routed: &AtomicBool,
    patience: Duration,
    shutdown: &CancellationToken,
) -> hyper::Result<()> {
    let router = router.map_request(|request: Request<Incoming>| {
        routed.store(true, Relaxed);
        request
    });
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(patience)
            .serve_connection(TokioIo::new(socket), TowerToHyperService::new(router))
    );
    if let Some(ended) = shutdown.run_until_cancelled(connection.as_mut()).await {
        return ended;
    }
    connection.as_mut().graceful_shutdown();
    connection.await
}

fn unparsable(error: &hyper::Error) -> Problem {
    if error.is_parse_too_large() {
        return Code::HeadTooLarge.because("the address or the headers are too long; shorten them");
    }
    Code::MalformedRequest.because(format!(
        "the request is not valid HTTP/1.1 ({error}); in an address, percent-encode spaces and \
         characters such as < and >"
    ))
}

/// Closes the connection, but first discards what the client still sends.
///
/// Closing on unread bytes resets the connection, and most clients send their whole body before
/// they read: they would see the reset and never the refusal.
async fn close(mut stream: TcpStream, silence: Duration) -> io::Result<()> {
    stream.shutdown().await?;
    let mut scrap = vec![0; 64 << 10];
    while let Ok(Ok(1..)) = timeout(silence, stream.read(&mut scrap)).await {}
    Ok(())
}
