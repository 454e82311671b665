//! Taking the compression off a stream, however many layers there are, to see what lies below.

use std::io::{self, Cursor, Read};

use crate::input::error::{ReadError, Result};
use crate::input::formats::{numpy, parquet};
use crate::input::source::{Archive, ArchiveFormat, ByteSource, Codec, Meter, Metered};
use crate::input::{context::Context, memory::Account, number};

/// The most layers that are unpacked, which is more than anyone wraps by accident.
const MAX_LAYERS: usize = 6;

/// The first bytes of binary files that people mistake for readable ones.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"7z\xbc\xaf", "a 7z archive; unpack it, or use gzip, zstd, bzip2, xz or zip"),
    (b"Rar!\x1a", "a RAR archive; unpack it, or use gzip, zstd, bzip2, xz or zip"),
    (b"\x04\x22\x4d\x18", "packed with LZ4; unpack it, or use gzip, zstd, bzip2, xz or zip"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or password-protected Excel workbook; save it as plain xlsx or CSV",
    ),
    (b"ARROW1\0", "Arrow; export it as Parquet or CSV"),
    (b"SQLite format 3\0", "an SQLite database; export its edges as CSV"),
    (b"MATLAB 5", "a MATLAB file; export it as CSV or Matrix Market"),
    (b"MATLAB 7", "a MATLAB file; export it as CSV or Matrix Market"),
    (
        b"\x89HDF\r\n\x1a\n",
        "HDF5, as .h5, .h5ad and .loom files are; save its array as .npy, as in `numpy.save(\"points.npy\", \
         h5py.File(path)[name][:])`, or a sparse one with scipy.sparse.save_npz",
    ),
    (b"\xba\x16\x4f\x2f", "a model of fastText; send its .vec file"),
    (b"%PDF-", "a PDF document; send the graph's data instead"),
];

const BINARY_WORD2VEC: &str = "in word2vec's binary format; save it as text, as gensim's \
    `KeyedVectors.load_word2vec_format(path, binary=True).save_word2vec_format(\"words.txt\")` does";

/// Unpacks streams. The limit on unpacked bytes holds for the sum of them all, in each layer.
pub(super) struct Layers {
    meters: [Meter; MAX_LAYERS + 1],
    memory: Account,
    /// The number of layers around the streams, which count against the limit too.
    depth: usize,
}

/// A stream without its compression.
pub(super) struct Unpacked<'a> {
    pub(super) source: ByteSource<'a>,
    pub(super) signature: Signature,
    /// The compression that was taken off, outermost first.
    pub(super) codecs: Vec<Codec>,
}

impl Layers {
    pub(super) fn new(depth: usize, cx: &Context) -> Self {
        let meters = std::array::from_fn(|_| Meter::new(cx.limits));
        Self { meters, memory: cx.memory.clone(), depth }
    }

    /// Forgets the bytes that were unpacked so far, since they are to be read again.
    pub(super) fn restart(&mut self) {
        self.meters = self.meters.each_ref().map(|meter| Meter::new(meter.limits));
    }

    /// Unpacks `source`. `outermost` may know of a first layer that has no signature.
    pub(super) fn strip<'a>(
        &self,
        mut source: ByteSource<'a>,
        outermost: impl Fn(&[u8]) -> Option<Codec>,
    ) -> Result<Unpacked<'a>> {
        let mut codecs = Vec::new();
        for meter in self.meters.iter().skip(self.depth) {
            let start = peek(&mut source)?;
            let known = outermost(&start).filter(|_| codecs.is_empty());
            let Some(codec) = known.or_else(|| Codec::of(&start)) else {
                return Ok(Unpacked { source, signature: Signature::of(&start), codecs });
            };
            let decoder = codec.decoder(source, &self.memory)?;
            source = Metered::unpacked(decoder, codec.name(), meter.clone());
            codecs.push(codec);
        }
        Err(ReadError::unsupported(format!(
            "the file is packed more than {MAX_LAYERS} times over; unpack it"
        )))
    }

    /// Unpacks a member of an archive.
    pub(super) fn open<'a>(&self, archive: &'a mut Archive, member: usize) -> Result<Unpacked<'a>> {
        let name = archive.names()[member].clone();
        let source = archive.member(member, &self.meters[0])?;
        self.strip(source, |start| Codec::by_name(&name, start))
    }
}

/// The first bytes of `source`, which stay in it.
fn peek(source: &mut ByteSource) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(512).read_to_end(&mut start)?;
    let rest = std::mem::replace(source, Box::new(io::empty()));
    *source = Box::new(Cursor::new(start.clone()).chain(rest));
    Ok(start)
}

/// What the first bytes of an uncompressed stream say about it.
#[derive(Clone, Copy)]
pub(super) enum Signature {
    Archive(ArchiveFormat),
    Parquet,
    Npy,
    /// A format that is not read: what it is, and the way out.
    Foreign(&'static str),
    Empty,
    /// The stream has no known mark, so it is text if it is anything.
    Plain,
}

impl Signature {
    pub(super) fn of(start: &[u8]) -> Self {
        let foreign = || FOREIGN.iter().find(|(magic, _)| start.starts_with(magic));
        ArchiveFormat::of(start)
            .map(Self::Archive)
            .or_else(|| parquet::recognise(start).then_some(Self::Parquet))
            .or_else(|| numpy::recognise(start).then_some(Self::Npy))
            .or_else(|| foreign().map(|&(_, what)| Self::Foreign(what)))
            .or_else(|| is_binary_word2vec(start).then_some(Self::Foreign(BINARY_WORD2VEC)))
            .unwrap_or(if start.is_empty() { Self::Empty } else { Self::Plain })
    }
}

/// It opens with two counts as text. Control characters are rare in a text and common among floats.
fn is_binary_word2vec(start: &[u8]) -> bool {
    let mut lines = start.splitn(2, |&byte| byte == b'\n');
    let counts =
        str::from_utf8(lines.next().unwrap_or_default()).ok().and_then(|it| it.split_once(' '));
    // Files are padded with the first two.
    let is_control = |byte: &u8| *byte < b' ' && !b"\0\x1a\t\n\r\x0c".contains(byte);
    counts
        .is_some_and(|(words, dimensions)| [words, dimensions].into_iter().all(number::is_integer))
        && lines.next().is_some_and(|vectors| vectors.iter().any(is_control))
}
