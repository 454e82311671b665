//! A server that belongs to the program that started it, as that of the Python package does.
//!
//! The owner holds the other end of stdin. The system closes that however the owner ends, also by a kill, which no
//! signal or exit handler could promise.

use std::io::{self, Write};
use std::net::SocketAddr;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use tempfile::TempDir;
use tokio_util::sync::CancellationToken;

use crate::store::Location;

/// The folder of the database, which is removed when this is dropped.
pub(super) struct Private(TempDir);

impl Private {
    pub(super) fn new() -> Result<Self, String> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        builder.prefix("ganc-").tempdir().map(Self).map_err(|cause| {
            format!("no temporary folder can be made: {cause}; set TMPDIR to a writable one")
        })
    }

    pub(super) fn database(&self) -> Location {
        let file = self.0.path().join("ganc.db");
        let path = percent_encode(file.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
        Location::Sqlite(path.to_string())
    }

    /// Tells the owner on stdout that requests may come, and fires `stopping` once the owner has gone.
    pub(super) fn greet(&self, address: SocketAddr, stopping: CancellationToken) {
        let (url, folder) = (format!("http://{address}"), self.0.path().to_string_lossy());
        // Either failure means that the owner has gone already.
        _ = writeln!(io::stdout(), "{}", serde_json::json!({"url": url, "folder": folder}));
        std::thread::spawn(move || {
            _ = io::copy(&mut io::stdin(), &mut io::sink());
            stopping.cancel();
        });
    }
}
