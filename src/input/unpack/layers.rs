//! Taking the compression off a stream, however many layers there are.

use std::io::{self, Cursor, Read};

use super::archive::Archive;
use super::streams::{Codec, Meter, Metered};
use super::{Source, signature::Signature};
use crate::input::error::{ReadError, Result};
use crate::input::sink::{Memory, Sink};

/// More layers than anyone wraps by accident.
const MAX_LAYERS: usize = 6;

/// Unpacks streams. The limit on unpacked bytes holds for the sum of them all, in each layer.
pub(super) struct Layers {
    meters: [Meter; MAX_LAYERS + 1],
    memory: Memory,
}

/// A stream without its compression.
pub(super) struct Bare<'a> {
    pub(super) source: Source<'a>,
    pub(super) signature: Signature,
    /// What was taken off, outermost first.
    pub(super) codecs: Vec<Codec>,
}

impl Layers {
    pub(super) fn new(sink: &Sink) -> Self {
        let meters = std::array::from_fn(|_| Meter::new(sink.options.limits));
        Self { meters, memory: sink.memory().clone() }
    }

    /// Unpacks `source`, which lay below `depth` layers. `outermost` may know of a first layer that
    /// has no signature.
    pub(super) fn strip<'a>(
        &self,
        mut source: Source<'a>,
        outermost: impl Fn(&[u8]) -> Option<Codec>,
        depth: usize,
    ) -> Result<Bare<'a>> {
        let mut codecs = Vec::new();
        for meter in self.meters.iter().skip(depth) {
            let start = peek(&mut source)?;
            let known = outermost(&start).filter(|_| codecs.is_empty());
            let Some(codec) = known.or_else(|| Codec::of(&start)) else {
                return Ok(Bare { source, signature: Signature::of(&start), codecs });
            };
            let decoder = codec.decoder(source, &self.memory)?;
            source = Metered::unpacked(decoder, codec.name(), meter.clone());
            codecs.push(codec);
        }
        Err(ReadError::unsupported(format!(
            "the file is packed more than {MAX_LAYERS} times over; unpack it"
        )))
    }

    /// Unpacks a member of an archive, which with it makes `depth` layers.
    pub(super) fn open<'a>(
        &self,
        archive: &'a mut Archive,
        member: usize,
        depth: usize,
    ) -> Result<Bare<'a>> {
        let name = archive.names()[member].clone();
        let source = archive.member(member, &self.meters[0])?;
        self.strip(source, |start| Codec::by_name(&name, start), depth)
    }
}

/// The first bytes of `source`, which stay in it.
fn peek(source: &mut Source) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(512).read_to_end(&mut start)?;
    let rest = std::mem::replace(source, Box::new(io::empty()));
    *source = Box::new(Cursor::new(start.clone()).chain(rest));
    Ok(start)
}
