//! One client's connection: its timeouts, and a close that loses no answer.

use std::convert::Infallible;
use std::io;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::{HeaderValue, Request, Version, header};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use socket2::SockRef;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;
use tower::ServiceExt;

use super::peers::{Peer, Registration};
use super::problem::{Code, Problem};
use super::socket::{Exchange, Socket};

/// How long a refused upload may go on arriving, and the silence that ends it sooner.
const LINGER: Duration = Duration::from_secs(300);
const LINGER_SILENCE: Duration = Duration::from_secs(2);
const LINGER_SILENCE_AT_SHUTDOWN: Duration = Duration::from_millis(100);

/// How long a connection that has to make room may take over its last answer.
const LAST_ANSWER: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub(super) struct Timeouts {
    /// How long a client may stop in the middle of a request or an answer.
    pub(super) stall: Duration,
    /// How long a client may take to send a further request.
    pub(super) idle: Duration,
}

pub(super) async fn serve(
    stream: TcpStream,
    registration: Registration,
    router: Router,
    timeouts: Timeouts,
    (leaving, shutdown): (CancellationToken, CancellationToken),
) {
    let open = metrics::gauge!("ganc_http_connections");
    open.increment(1);
    let dismissal = async {
        registration.peer.dismissed.cancelled().await;
        shutdown.cancel();
        tokio::time::sleep(LAST_ANSWER).await;
        Err(io::Error::other("it had to make room"))
    };
    let outcome = tokio::select! {
        biased;
        // First, so that the last answer says that the connection closes.
        dismissed = dismissal => dismissed,
        ended = attend(stream, &registration.peer, router, timeouts, (&leaving, &shutdown)) => ended,
    };
    if let Err(error) = outcome {
        tracing::debug!(%error, "dropped a connection");
    }
    open.decrement(1);
}

async fn attend(
    mut stream: TcpStream,
    peer: &Arc<Peer>,
    router: Router,
    timeouts: Timeouts,
    (leaving, shutdown): (&CancellationToken, &CancellationToken),
) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let exchange = Exchange::default();
    let mut socket = Socket::new(&mut stream, peer, &exchange, timeouts.stall);
    let route = |mut request: Request<Incoming>| {
        exchange.begin(request.version() < Version::HTTP_11);
        request.extensions_mut().insert(peer.clone());
        let (answer, exchange) = (router.clone().oneshot(request), &exchange);
        async move {
            let mut response = answer.await?;
            if leaving.is_cancelled() {
                // Otherwise the client could send its next request just as the connection closes.
                response
                    .headers_mut()
                    .insert(header::CONNECTION, HeaderValue::from_static("close"));
            }
            exchange.advance();
            Ok::<_, Infallible>(response)
        }
    };
    let ended = {
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(timeouts.idle);
        let mut connection =
            pin!(builder.serve_connection(TokioIo::new(&mut socket), service_fn(route)));
        match shutdown.run_until_cancelled(connection.as_mut()).await {
            Some(ended) => ended,
            None => {
                connection.as_mut().graceful_shutdown();
                connection.await
            }
        }
    };
    let Socket { owes_refusal, resets, .. } = socket;
    match ended {
        Ok(()) => {}
        Err(error) if owes_refusal => {
            stream.write_all(unparsable(&error).to_last_answer().as_bytes()).await?;
        }
        // After an earlier request, hyper's own refusal has gone out.
        Err(error) if error.is_parse() => {}
        Err(error) => return Err(io::Error::other(error)),
    }
    if resets {
        SockRef::from(&stream).set_linger(None)?;
    }
    let silence = if shutdown.is_cancelled() { LINGER_SILENCE_AT_SHUTDOWN } else { LINGER_SILENCE };
    timeout(LINGER, close(stream, silence)).await?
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
