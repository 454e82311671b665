//! Version 1 of attributes as bytes: one column after the other, each with its name and its form.

use super::Blob;
use super::wire::{Reader, Writer};
use crate::Attributes;
use crate::graph::{Attribute, Coded, MISSING, Values, as_integer};

const CATEGORY: u8 = 0;
const TEXT: u8 = 1;
const FLOATS: u8 = 2;
/// Numbers that are all whole.
const INTEGERS: u8 = 3;

pub(super) fn write(attributes: &Attributes) -> Blob {
    let columns = attributes.columns();
    let nodes = columns.first().map_or(0, Attribute::len);
    // A code takes four bytes in memory, and five here if it is very high.
    Blob::write([b'A', 1], attributes.heap_size() + (nodes >> 28) * nodes, |writer| {
        writer.size(columns.len());
        writer.size(nodes);
        for Attribute { name, values } in columns {
            writer.strings(&[name].into_iter().collect());
            match values {
                Values::Category(coded) => write_coded(writer, CATEGORY, coded),
                Values::Text(coded) => write_coded(writer, TEXT, coded),
                Values::Number(numbers) => write_numbers(writer, numbers),
            }
        }
    })
}

/// A missing value is 0, and the others are one more than their codes.
fn write_coded(writer: &mut Writer, form: u8, Coded { codes, texts }: &Coded) {
    writer.size(form.into());
    writer.size(texts.len());
    writer.strings(texts);
    codes.iter().for_each(|code| writer.integer(code.wrapping_add(1).into()));
}

/// Among integers a missing value is 0, and the others are 1, 2, 3, … for 0, −1, 1, ….
fn write_numbers(writer: &mut Writer, numbers: &[f64]) {
    if numbers.iter().all(|&it| it.is_nan() || as_integer(it).is_some()) {
        writer.size(INTEGERS.into());
        let zigzag = |whole: i64| (whole << 1 ^ whole >> 63).cast_unsigned() + 1;
        numbers.iter().for_each(|&it| writer.integer(as_integer(it).map_or(0, zigzag)));
    } else {
        writer.size(FLOATS.into());
        numbers.iter().for_each(|&it| writer.float(it));
    }
}

pub(super) fn read(reader: &mut Reader) -> Option<Attributes> {
    let (count, nodes) = (reader.count()?, reader.count()?);
    let column = |_| {
        let name = reader.strings(1)?.get(0).to_owned();
        let values = match reader.integer()? {
            CATEGORY => Values::Category(read_coded(reader, nodes)?),
            TEXT => Values::Text(read_coded(reader, nodes)?),
            FLOATS => {
                Values::Number(exactly(nodes, || reader.float().filter(|it| !it.is_infinite()))?)
            }
            INTEGERS => Values::Number(exactly(nodes, || {
                let whole = reader.integer::<i64>()? - 1;
                Some(if whole < 0 { f64::NAN } else { (whole >> 1 ^ -(whole & 1)) as f64 })
            })?),
            _ => return None,
        };
        Some(Attribute { name, values })
    };
    (0..count).map(column).collect::<Option<_>>().map(Attributes::new)
}

fn read_coded(reader: &mut Reader, nodes: usize) -> Option<Coded> {
    let texts = reader.count().and_then(|count| reader.strings(count))?;
    let is_valid = |&code: &u32| code == MISSING || (code as usize) < texts.len();
    let codes = exactly(nodes, || Some(reader.integer::<u32>()?.wrapping_sub(1)).filter(is_valid))?;
    Some(Coded { codes, texts })
}

/// So many values, in a list with no room to spare.
fn exactly<T>(count: usize, mut read: impl FnMut() -> Option<T>) -> Option<Vec<T>> {
    let mut values = Vec::with_capacity(count);
    (0..count).try_for_each(|_| read().map(|value| values.push(value)))?;
    Some(values)
}
