//! Zip and tar. Choosing a member takes a look at all of them, so the archive is spooled first.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use zip::ZipArchive;

use super::ByteSource;
use super::meter::{Meter, Metered, corrupt};
use super::spool::Spool;
use crate::input::error::{ReadError, Result};

const MAX_MEMBERS: usize = 10_000;

#[derive(Clone, Copy)]
pub(crate) enum ArchiveFormat {
    Zip,
    Tar,
}

impl ArchiveFormat {
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
        if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
            return Some(Self::Zip);
        }
        matches!(start.get(257..265), Some(b"ustar\x0000" | b"ustar  \0")).then_some(Self::Tar)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Zip => "zip",
            Self::Tar => "tar",
        }
    }
}

pub(crate) struct Archive {
    /// The path of each member. That of a folder ends in `/`.
    names: Vec<String>,
    directory: Directory,
}

enum Directory {
    Zip(ZipArchive<Spool>),
    /// A tar file, with each member's start and length.
    Tar(Spool, Vec<(u64, u64)>),
}

impl Archive {
    pub(crate) fn open(format: ArchiveFormat, spool: Spool) -> Result<Self> {
        let opened = match format {
            ArchiveFormat::Zip => Self::open_zip(spool),
            ArchiveFormat::Tar => Self::open_tar(spool),
        };
        opened
            .map_err(|error| error.downcast().unwrap_or_else(|error| corrupt(format.name(), error)))
    }

    fn open_zip(mut spool: Spool) -> io::Result<Self> {
        // The library holds the whole directory, so its records are counted first.
        let mut records = 0;
        while let bytes @ [_, ..] = spool.fill_buf()? {
            let len = bytes.len();
            records += memchr::memmem::find_iter(bytes, b"PK\x01\x02").count();
            check_members(records)?;
            spool.consume(len);
        }
        let zip = ZipArchive::new(spool)?;
        let names = zip.file_names().map(|name| Ok(name?.replace('\\', "/")));
        Ok(Self { names: names.collect::<io::Result<_>>()?, directory: Directory::Zip(zip) })
    }

    fn open_tar(mut spool: Spool) -> io::Result<Self> {
        let len = spool.len();
        let (mut names, mut spans) = (Vec::new(), Vec::new());
        // The library holds long names whole, so their records are measured first.
        for entry in tar::Archive::new(&mut spool).entries_with_seek()?.raw(true) {
            let entry = entry?;
            if !entry.header().entry_type().is_file() && entry.size() > 8 << 10 {
                return Err(io::Error::other("a header is too long"));
            }
        }
        spool.rewind()?;
        for entry in tar::Archive::new(&mut spool).entries_with_seek()? {
            let entry = entry?;
            if entry.raw_file_position().saturating_add(entry.size()) > len {
                return Err(io::Error::other("it ends inside a file"));
            }
            if entry.header().entry_type().is_file() {
                check_members(names.len() + 1)?;
                let path = entry.path_bytes();
                names.push(String::from_utf8_lossy(&path).trim_start_matches("./").to_owned());
                spans.push((entry.raw_file_position(), entry.size()));
            }
        }
        Ok(Self { names, directory: Directory::Tar(spool, spans) })
    }

    pub(crate) fn format(&self) -> ArchiveFormat {
        match self.directory {
            Directory::Zip(_) => ArchiveFormat::Zip,
            Directory::Tar(..) => ArchiveFormat::Tar,
        }
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn member(&mut self, index: usize, meter: &Meter) -> Result<ByteSource<'_>> {
        let packing = self.format().name();
        let member: ByteSource = match &mut self.directory {
            Directory::Zip(zip) => {
                let file = zip.by_index(index).map_err(|error| corrupt(packing, error))?;
                meter.limits.check_unpacked(file.size())?;
                Box::new(file)
            }
            Directory::Tar(spool, spans) => {
                let (start, len) = spans[index];
                spool.seek(SeekFrom::Start(start))?;
                Box::new(spool.take(len))
            }
        };
        Ok(Metered::unpacked(member, packing, meter.clone()))
    }

    pub(crate) fn is_workbook(&self) -> bool {
        matches!(self.directory, Directory::Zip(_))
            && self.names.iter().any(|name| name == "xl/workbook.xml")
    }

    /// NumPy saves several arrays as a zip file that holds nothing else.
    pub(crate) fn is_npz(&self) -> bool {
        matches!(self.directory, Directory::Zip(_))
            && !self.names.is_empty()
            && self.names.iter().all(|name| name.ends_with(".npy"))
    }

    /// The archive's own bytes, from their start.
    pub(crate) fn into_spool(self) -> Result<Spool> {
        let mut spool = match self.directory {
            Directory::Zip(zip) => zip.into_inner(),
            Directory::Tar(spool, _) => spool,
        };
        spool.rewind()?;
        Ok(spool)
    }
}

fn check_members(count: usize) -> Result<()> {
    if count <= MAX_MEMBERS {
        return Ok(());
    }
    Err(ReadError::unsupported(format!(
        "the archive holds more than {MAX_MEMBERS} files; send the graph's file alone"
    )))
}
