//! Where bytes come from: streams, which are decompressed and metered, spools and archives.

mod archive;
mod codec;
pub(super) mod hadoop;
mod meter;
mod spool;
mod xz;

use std::io::Read;

pub(super) use self::archive::{Archive, ArchiveFormat};
pub(super) use self::codec::Codec;
pub(super) use self::meter::{Meter, Metered};
pub(super) use self::spool::{Spool, Spooler};

/// A stream of bytes: an upload, a member of an archive, or what a decoder makes of either.
pub(super) type ByteSource<'a> = Box<dyn Read + 'a>;
