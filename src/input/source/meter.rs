//! Holding a stream to the limits on its size.

use std::fmt::Display;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::ByteSource;
use crate::input::Limits;
use crate::input::error::{ReadError, Result};

/// A count of unpacked bytes, which its clones share.
#[derive(Clone)]
pub(crate) struct Meter {
    bytes: Arc<AtomicU64>,
    pub(crate) limits: Limits,
}

impl Meter {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { bytes: Arc::default(), limits }
    }

    pub(crate) fn add(&self, bytes: u64) -> Result<()> {
        self.limits.check_unpacked(self.count(bytes))
    }

    fn count(&self, bytes: u64) -> u64 {
        self.bytes.fetch_add(bytes, Relaxed).saturating_add(bytes)
    }
}

/// Holds a stream to its limit, and turns its failures into a [`ReadError`] where they arise, so
/// that a broken connection is never blamed on the file.
pub(crate) struct Metered<'a> {
    inner: ByteSource<'a>,
    /// What `inner` unpacks, unless it is the body itself.
    packing: Option<&'static str>,
    meter: Meter,
    ended: bool,
}

impl<'a> Metered<'a> {
    pub(crate) fn body(inner: ByteSource<'a>, limits: Limits) -> ByteSource<'a> {
        Box::new(Self { inner, packing: None, meter: Meter::new(limits), ended: false })
    }

    pub(crate) fn unpacked(
        inner: ByteSource<'a>,
        packing: &'static str,
        meter: Meter,
    ) -> ByteSource<'a> {
        Box::new(Self { inner, packing: Some(packing), meter, ended: false })
    }

    fn blame(&self, error: io::Error) -> io::Error {
        if error.kind() == io::ErrorKind::Interrupted {
            return error;
        }
        let blame = |error| match self.packing {
            Some(packing) => corrupt(packing, error),
            None => ReadError::from(error),
        };
        error.downcast().unwrap_or_else(blame).into()
    }
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A terminal would wait for a second end of input.
        if self.ended || buffer.is_empty() {
            return Ok(0);
        }
        let len = self.inner.read(buffer).map_err(|error| self.blame(error))?;
        self.ended = len == 0;
        match self.packing {
            Some(_) => self.meter.add(len as u64)?,
            None => self.meter.limits.check_body(self.meter.count(len as u64))?,
        }
        Ok(len)
    }
}

pub(super) fn corrupt(packing: &str, cause: impl Display) -> ReadError {
    let message = format!(
        "the {packing} data cannot be unpacked ({cause}); if it was cut short or damaged, pack or \
         download it again, and with curl send it by --data-binary, not -d"
    );
    ReadError::unreadable("corrupt_archive", message).in_whole_file()
}
