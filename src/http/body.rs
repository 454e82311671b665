//! The file in a request's body, raw or in a form, as a stream.

use std::io;
use std::time::Duration;

use axum::body::{Body, BodyDataStream, Bytes, HttpBody};
use axum::http::{HeaderMap, header};
use futures_util::stream::{self, BoxStream};
use futures_util::{StreamExt, TryStreamExt};
use tokio::time::{Instant, timeout};

use super::App;
use super::form::{self, FileField};
use super::problem::{Code, Problem};
use crate::input::ReadOptions;
use crate::service::{NodesField, Permit};

/// A client that sends less than this within its timeout has stalled.
const LEAST_PROGRESS: usize = 4 << 10;
const SHORT_BYTES: usize = 1 << 10;

/// The bytes of a file. Each error of the stream holds a [`Problem`].
type Content = BoxStream<'static, io::Result<Bytes>>;

/// An uploaded file.
pub(super) struct File {
    pub name: Option<String>,
    media_type: Option<String>,
    content_encoding: Option<String>,
    content: Content,
    /// The table of nodes that may come with it, if it is in a form that takes one.
    pub(super) nodes: Option<NodesField>,
}

impl File {
    pub(super) async fn open(headers: &HeaderMap, body: Body, app: &App) -> Result<Self, Problem> {
        Self::open_for(None, headers, body, app).await
    }

    /// [Opens](Self::open) a file that may come with a table of nodes, if there is the permit of an `upload`.
    pub(super) async fn open_for(
        upload: Option<&mut Permit>,
        headers: &HeaderMap,
        body: Body,
        app: &App,
    ) -> Result<Self, Problem> {
        check_length(body.size_hint().exact(), app.service.limits().body_bytes)?;
        let text = |name| {
            let values =
                headers.get_all(name).iter().map(|v| String::from_utf8_lossy(v.as_bytes()));
            Some(values.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
        };
        let (media_type, content_encoding) =
            (text(header::CONTENT_TYPE), text(header::CONTENT_ENCODING));
        let bytes = stream::try_unfold(Paced::new(body, app), Paced::next);
        let form = |text: &&str| text.to_ascii_lowercase().starts_with("multipart/form-data");
        match media_type.as_deref().filter(form) {
            None => {
                let content = bytes.map_err(io::Error::other).boxed();
                Ok(Self { name: None, media_type, content_encoding, content, nodes: None })
            }
            Some(_) if content_encoding.is_some_and(|coding| coding != "identity") => {
                Err(Code::UnsupportedContentEncoding.because(
                    "a form cannot have a Content-Encoding; put the compressed file in a plain form",
                ))
            }
            Some(form) => {
                let limit = app.service.limits().body_bytes;
                let FileField { name, media_type, content, nodes } = form::open(bytes, form, upload, limit).await?;
                let content = content.map_err(io::Error::other).boxed();
                Ok(Self { name, media_type, content_encoding: None, content, nodes })
            }
        }
    }

    /// `options` with the hints that came with the file, and its content.
    pub(super) fn into_parts(self, options: ReadOptions) -> (ReadOptions, Content) {
        let Self { name, media_type, content_encoding, content, .. } = self;
        let file_name = name.or(options.file_name);
        (ReadOptions { file_name, media_type, content_encoding, ..options }, content)
    }
}

/// A whole body that is too short to need a reservation.
pub(super) async fn short(body: Body, app: &App) -> Result<Vec<u8>, Problem> {
    let (mut paced, mut bytes) = (Paced::new(body, app), Vec::new());
    while let Some((piece, rest)) = paced.next().await? {
        if bytes.len() + piece.len() > SHORT_BYTES {
            return Err(Code::BodyTooLarge
                .because(format!("this route takes no file, and at most {SHORT_BYTES} bytes")));
        }
        bytes.extend_from_slice(&piece);
        paced = rest;
    }
    Ok(bytes)
}

fn check_length(length: Option<u64>, limit: u64) -> Result<(), Problem> {
    length.filter(|&length| length > limit).map_or(Ok(()), |length| {
        Err(Code::BodyTooLarge.because(format!(
            "the body has {length} bytes, and the limit is {limit}; compress the file, or raise \
             the server's --max-body"
        )))
    })
}

/// A body that fails when its client stalls. Time in which the server is not reading is free.
struct Paced {
    body: BodyDataStream,
    patience: Duration,
    waited: Duration,
    got: usize,
}

impl Paced {
    fn new(body: Body, app: &App) -> Self {
        Self {
            body: body.into_data_stream(),
            patience: app.client_timeout,
            waited: Duration::ZERO,
            got: 0,
        }
    }

    async fn next(mut self) -> Result<Option<(Bytes, Self)>, Problem> {
        let began = Instant::now();
        let left = self.patience.saturating_sub(self.waited);
        let chunk = timeout(left, self.body.try_next()).await.map_err(|_| {
            let seconds = self.patience.as_secs();
            Code::RequestTimeout.because(format!(
                "under {LEAST_PROGRESS} bytes arrived in {seconds} s, so nothing was stored; \
                 send the file again"
            ))
        })?;
        let chunk = chunk.map_err(|_| {
            Code::IncompleteBody
                .because("the body broke off, so nothing was stored; send the file again")
        })?;
        self.waited += began.elapsed();
        self.got += chunk.as_ref().map_or(0, Bytes::len);
        if self.got >= LEAST_PROGRESS {
            (self.waited, self.got) = (Duration::ZERO, 0);
        }
        Ok(chunk.map(|chunk| (chunk, self)))
    }
}
