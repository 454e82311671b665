//! A multipart form, which has a file and for an upload perhaps a table of nodes.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use axum::body::Bytes;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use multer::{Field, Multipart};
use tokio::io::{AsyncSeekExt, AsyncWriteExt};

use super::problem::{Code, Problem, refusal};
use crate::service::{self, NodesField, Permit};

/// The form parser keeps all that it cannot yet hand on, so that is bounded.
const MAX_BACKLOG: u64 = 4 << 20;
/// Beyond this it must hand something on before it is given more.
const USUAL_BACKLOG: u64 = 64 << 10;
/// What the buffers take while a table of nodes that comes first is set aside.
const ASIDE_BYTES: usize = 3 << 20;

/// The field `file`.
pub(super) struct FileField {
    pub(super) name: Option<String>,
    pub(super) media_type: Option<String>,
    pub(super) content: stream::BoxStream<'static, Result<Bytes, Problem>>,
    pub(super) nodes: Option<NodesField>,
}

struct Form {
    fields: Multipart<'static>,
    /// The bytes that the parser has been given since it last handed some on.
    backlog: Arc<AtomicU64>,
    nodes: Option<NodesField>,
    /// The most bytes of the table of nodes.
    limit: u64,
}

/// Reads a form of this `media_type` up to its file. That of an admitted `upload` may also have a table of nodes,
/// which waits in a temporary file until the graph is read.
pub(super) async fn open(
    bytes: impl Stream<Item = Result<Bytes, Problem>> + Send + 'static,
    media_type: &str,
    upload: Option<&mut Permit>,
    limit: u64,
) -> Result<FileField, Problem> {
    let reserved = upload.map(|permit| permit.resize(permit.bytes().max(ASIDE_BYTES)));
    let nodes = reserved.transpose().map_err(refusal)?.map(|()| NodesField::default());
    let backlog = Arc::new(AtomicU64::new(0));
    let counted = Arc::clone(&backlog);
    let mut bytes =
        Box::pin(bytes.and_then(move |piece| throttle(piece, counted.clone())).peekable());
    // The parser takes a form for incomplete if all of it arrives between its first two looks.
    bytes.as_mut().peek().await;
    let fields = Multipart::new(bytes, multer::parse_boundary(media_type)?);
    let mut form = Form { fields, backlog: backlog.clone(), nodes: nodes.clone(), limit };
    let field = match form.next().await? {
        Some(field) if field.name() == Some("file") => field,
        Some(field) => return Err(stray(&field)),
        None => return Err(bad_form("it has no file")),
    };
    let name = field.file_name().filter(|name| !name.is_empty()).map(str::to_owned);
    let media_type = field.content_type().map(ToString::to_string);
    let file = field.err_into().inspect_ok(move |_| backlog.store(0, Ordering::Relaxed));
    // The file ends only once the form has, so nothing is stored from a faulty one.
    let end =
        stream::once(
            async move { form.next().await?.map_or(Ok(None), |field| Err(stray(&field))) },
        );
    let end = end.filter_map(async |ended| ended.transpose());
    let content = stream::iter([file.boxed(), end.boxed()]).flatten().boxed();
    Ok(FileField { name, media_type, content, nodes })
}

/// Counts a `piece` toward the parser's `backlog`. The parser takes all that has arrived, unless the stream pauses.
async fn throttle(piece: Bytes, backlog: Arc<AtomicU64>) -> Result<Bytes, Problem> {
    match backlog.fetch_add(piece.len() as u64, Ordering::Relaxed) {
        waiting if waiting > MAX_BACKLOG => return Err(bad_form("its boundary was not found")),
        waiting if waiting >= USUAL_BACKLOG => tokio::task::yield_now().await,
        _ => {}
    }
    Ok(piece)
}

impl Form {
    /// The next field that is not the table of nodes, which is set aside.
    async fn next(&mut self) -> Result<Option<Field<'static>>, Problem> {
        let field = self.fields.next_field().await?;
        let Some(table) =
            self.nodes.take_if(|_| field.as_ref().is_some_and(|it| it.name() == Some("nodes")))
        else {
            return Ok(field);
        };
        let file =
            tokio::task::spawn_blocking(tempfile::tempfile).await.map_err(service::Error::from)?;
        let (mut file, mut length) = (tokio::fs::File::from_std(file.map_err(unwritable)?), 0);
        let mut chunks = stream::iter(field).flatten();
        while let Some(chunk) = chunks.try_next().await? {
            self.backlog.store(0, Ordering::Relaxed);
            length += chunk.len() as u64;
            if length > self.limit {
                return Err(Code::BodyTooLarge.because(format!(
                    "the table of nodes has more than {} bytes; compress it, or raise the server's --max-body",
                    self.limit
                )));
            }
            file.write_all(&chunk).await.map_err(unwritable)?;
        }
        drop(chunks);
        file.flush().await.map_err(unwritable)?;
        file.rewind().await.map_err(unwritable)?;
        // A browser sends an empty field for a file that was not chosen.
        if length > 0 {
            let file = file.into_std().await;
            table.get_or_init(|| file);
        }
        Ok(self.fields.next_field().await?)
    }
}

fn unwritable(error: io::Error) -> Problem {
    match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            service::Error::StorageFull.into()
        }
        _ => service::Error::internal(error).into(),
    }
}

impl From<multer::Error> for Problem {
    fn from(error: multer::Error) -> Self {
        match error {
            multer::Error::StreamReadFailed(cause) => match cause.downcast::<Self>() {
                Ok(problem) => *problem,
                Err(cause) => bad_form(&cause.to_string()),
            },
            error => bad_form(&error.to_string()),
        }
    }
}

fn stray(field: &Field<'_>) -> Problem {
    let name = field.name().unwrap_or_default();
    bad_form(&format!("it has an unexpected field {name:?}, and options belong in the query"))
}

fn bad_form(cause: &str) -> Problem {
    Code::InvalidForm.because(format!(
        "the form cannot be used: {cause}; send one field named `file`, as `curl -F file=@FILE` does, and with an \
         upload at most one named `nodes`"
    ))
}
