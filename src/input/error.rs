//! Why a file was refused.

use std::{fmt, io};

/// The broad cause of a [`ReadError`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is broken, holds no graph, or can be read in two ways.
    Unreadable,
    /// The file passes one of the [`Limits`](super::Limits).
    TooLarge,
    /// The source, or a temporary file, failed.
    Io,
    /// The [`MemoryHook`](super::MemoryHook) refused.
    OutOfMemory,
    /// An option has a value that no file could satisfy.
    BadOption,
}

/// A refusal. It displays as the cause and the way out.
#[derive(Debug)]
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    code: &'static str,
    line: Option<u64>,
    message: String,
    cause: Option<io::Error>,
}

impl ReadError {
    pub(super) fn new(kind: ErrorKind, code: &'static str, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, code, line: None, message: message.into(), cause: None }))
    }

    pub(super) fn unreadable(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unreadable, code, message)
    }

    /// Says where the fault lies, unless that is known already.
    pub(super) fn at(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// A stable name for programs, such as `bad_weight`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The line or spreadsheet row at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The failure behind [`ErrorKind::Io`], exactly as the source returned it.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.cause.as_ref()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.0.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for ReadError {}

impl From<io::Error> for ReadError {
    /// Recovers a refusal that travelled through [`io::Read`], or wraps a real failure.
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| {
            let message = format!("the file could not be read to its end: {error}");
            let mut wrapped = Self::new(ErrorKind::Io, "read_failed", message);
            wrapped.0.cause = Some(error);
            wrapped
        })
    }
}

impl From<ReadError> for io::Error {
    fn from(error: ReadError) -> Self {
        Self::other(error)
    }
}
