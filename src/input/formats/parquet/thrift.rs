//! Thrift's compact protocol, in which footers and page headers are written.
//!
//! A structure is checked once and then read in place, so nothing that it declares is allocated.

/// Parquet's own structures nest half as deep.
const MAX_DEPTH: u8 = 16;

const TRUE: u8 = 1;
const FALSE: u8 = 2;
const BYTE: u8 = 3;
const I16: u8 = 4;
const I64: u8 = 6;
const DOUBLE: u8 = 7;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const SET: u8 = 10;
const STRUCT: u8 = 12;

/// The bytes of a structure that is known to be whole.
#[derive(Clone, Copy)]
pub(super) struct Struct<'a>(&'a [u8]);

#[derive(Clone, Copy)]
pub(super) enum ThriftValue<'a> {
    /// A number of any width, an enumeration or a truth value.
    Int(i64),
    Binary(&'a [u8]),
    List {
        kind: u8,
        items: &'a [u8],
    },
    Struct(Struct<'a>),
}

impl<'a> Struct<'a> {
    /// The structure that `bytes` begin with, unless it is cut short or malformed.
    pub(super) fn parse(mut bytes: &'a [u8]) -> Option<Self> {
        value(&mut bytes, STRUCT, 0)?.as_struct()
    }

    pub(super) fn len(self) -> usize {
        self.0.len()
    }

    /// Each field with its id.
    pub(super) fn fields(self) -> impl Iterator<Item = (i64, ThriftValue<'a>)> {
        let (mut bytes, mut id) = (self.0, 0);
        std::iter::from_fn(move || field(&mut bytes, &mut id, 0)?.map(|value| (id, value)))
    }

    fn get(self, id: i64) -> Option<ThriftValue<'a>> {
        self.fields().find(|field| field.0 == id).map(|(_, value)| value)
    }

    /// A number, if it is there and fits.
    pub(super) fn int<T: TryFrom<i64>>(self, id: i64) -> Option<T> {
        self.get(id)?.as_int()?.try_into().ok()
    }

    pub(super) fn binary(self, id: i64) -> Option<&'a [u8]> {
        if let ThriftValue::Binary(bytes) = self.get(id)? { Some(bytes) } else { None }
    }

    pub(super) fn child(self, id: i64) -> Option<Self> {
        self.get(id)?.as_struct()
    }

    /// The items of a list. One that is not there has none.
    pub(super) fn list(self, id: i64) -> impl Iterator<Item = ThriftValue<'a>> {
        let (kind, mut items) = match self.get(id) {
            Some(ThriftValue::List { kind, items }) => (kind, items),
            _ => (BYTE, &[][..]),
        };
        std::iter::from_fn(move || value(&mut items, kind, 0))
    }

    pub(super) fn children(self, id: i64) -> impl Iterator<Item = Self> {
        self.list(id).map_while(ThriftValue::as_struct)
    }
}

impl<'a> ThriftValue<'a> {
    pub(super) fn as_int(self) -> Option<i64> {
        if let Self::Int(number) = self { Some(number) } else { None }
    }

    pub(super) fn as_struct(self) -> Option<Struct<'a>> {
        if let Self::Struct(fields) = self { Some(fields) } else { None }
    }
}

/// Consumes the field after the one with this `id`, or else the structure's end.
fn field<'a>(bytes: &mut &'a [u8], id: &mut i64, depth: u8) -> Option<Option<ThriftValue<'a>>> {
    let head = *bytes.split_off_first()?;
    *id = match head >> 4 {
        _ if head == 0 => return Some(None),
        0 => zigzag(bytes)?,
        step => id.checked_add(step.into())?,
    };
    match head & 0xf {
        kind @ (TRUE | FALSE) => Some(Some(ThriftValue::Int((kind == TRUE).into()))),
        kind => value(bytes, kind, depth).map(Some),
    }
}

/// Consumes a value, which takes at least one byte.
fn value<'a>(bytes: &mut &'a [u8], kind: u8, depth: u8) -> Option<ThriftValue<'a>> {
    let since = |start: &'a [u8], rest: &[u8]| &start[..start.len() - rest.len()];
    Some(match kind {
        _ if depth > MAX_DEPTH => return None,
        TRUE | FALSE | BYTE => ThriftValue::Int((*bytes.split_off_first()?).into()),
        I16..=I64 => ThriftValue::Int(zigzag(bytes)?),
        DOUBLE => ThriftValue::Binary(bytes.split_off(..8)?),
        BINARY => {
            let len = varint(bytes)?.try_into().ok()?;
            ThriftValue::Binary(bytes.split_off(..len)?)
        }
        LIST | SET => {
            let head = *bytes.split_off_first()?;
            let len = if head >> 4 == 15 { varint(bytes)? } else { (head >> 4).into() };
            let (kind, start) = (head & 0xf, *bytes);
            (0..len).try_for_each(|_| value(bytes, kind, depth + 1).map(drop))?;
            ThriftValue::List { kind, items: since(start, bytes) }
        }
        STRUCT => {
            let (start, mut id) = (*bytes, 0);
            while field(bytes, &mut id, depth + 1)?.is_some() {}
            ThriftValue::Struct(Struct(since(start, bytes)))
        }
        _ => return None,
    })
}

/// Consumes a number of seven bits a byte, the lowest first.
pub(super) fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

fn zigzag(bytes: &mut &[u8]) -> Option<i64> {
    varint(bytes).map(|bits| (bits >> 1) as i64 ^ -((bits & 1) as i64))
}
