//! The columns of a file. Numbers are those of fields and enumerations in `parquet.thrift`.

use parquet::basic::Type;

use super::damaged;
use super::thrift::Struct;
use crate::input::{Limits, error::Result};

const OPTIONAL: i64 = 1;
const REPEATED: i64 = 2;

/// A column as its user knows it.
pub(super) struct SchemaField {
    /// The column's name, which within a structure is its path, as in `edge.source`.
    pub(super) name: String,
    /// Where the values are. A map has no leaf, and nor has a list of anything but numbers.
    pub(super) leaf: Option<Leaf>,
    /// Whether its values are declared to be categories.
    pub(super) is_enum: bool,
}

/// A column with at most one value, or one list of numbers, in each row.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    /// The place of the column's chunk in a row group.
    pub(super) chunk: usize,
    pub(super) physical: Type,
    /// The bytes of a value of fixed length.
    pub(super) width: usize,
    /// The definition level of a value that is not null.
    pub(super) defined: i16,
    pub(super) meaning: Meaning,
    /// The definition level of an item that is there, be it null, if the column holds lists.
    pub(super) listed: Option<i16>,
}

impl Leaf {
    fn is_number(&self) -> bool {
        let is_numeric =
            matches!(self.physical, Type::INT32 | Type::INT64 | Type::FLOAT | Type::DOUBLE);
        match self.meaning {
            Meaning::Itself | Meaning::Unsigned => is_numeric,
            meaning => matches!(meaning, Meaning::Decimal { .. } | Meaning::Half),
        }
    }
}

/// What a stored value stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Itself,
    Unsigned,
    Decimal { scale: u8 },
    Half,
    Uuid,
    Date,
    Time { per_second: i64 },
    Timestamp { per_second: i64 },
}

/// A group of the schema whose children are being listed.
#[derive(Default)]
struct Group {
    children_left: u32,
    /// What the names of the group's children begin with.
    prefix: String,
    defined: i16,
    is_in_list: bool,
    /// How many of this group and those around it repeat, and the definition level at the last such.
    repeats: (u8, i16),
    /// Whether the list around the group has several fields, as a map has.
    is_forked: bool,
}

/// The columns of the file with this `footer`.
pub(super) fn fields(footer: Struct, limits: &Limits) -> Result<Vec<SchemaField>> {
    let broken = || damaged("its schema is broken");
    let mut elements = footer.children(2);
    let children_left = elements.next().ok_or_else(broken)?.int(5).unwrap_or(0);
    let mut open = vec![Group { children_left, ..Group::default() }];
    let (mut fields, mut chunks, mut bytes) = (Vec::new(), 0, 0);
    while let Some(parent) = open.last_mut() {
        if parent.children_left == 0 {
            open.pop();
            continue;
        }
        parent.children_left -= 1;
        let element = elements.next().ok_or_else(broken)?;
        let own_name = String::from_utf8_lossy(element.binary(4).ok_or_else(broken)?);
        let name = [&parent.prefix, &*own_name].concat();
        // The names make a row, in which the path of a group counts for each of its children.
        bytes += name.len() + size_of::<SchemaField>();
        limits.check_record(bytes)?;
        let defined =
            parent.defined + i16::from(matches!(element.int(3), Some(OPTIONAL | REPEATED)));
        let repeats = match element.int(3) {
            Some(REPEATED) => (parent.repeats.0.saturating_add(1), defined),
            _ => parent.repeats,
        };
        let is_forked = parent.is_forked;
        let is_in_list = parent.is_in_list || is_list(element);
        if is_in_list && !parent.is_in_list {
            fields.push(SchemaField { name: name.clone(), leaf: None, is_enum: false });
        }
        match (element.int(5).unwrap_or(0), element.int::<i64>(1)) {
            (0, Some(_)) if is_in_list => {
                let items = leaf(element, chunks, defined)
                    .filter(|it| it.is_number() && repeats.0 == 1 && !is_forked);
                if let Some(list) = fields.last_mut() {
                    list.leaf = items.map(|items| Leaf { listed: Some(repeats.1), ..items });
                }
                chunks += 1;
            }
            (0, Some(_)) => {
                let leaf = leaf(element, chunks, defined).ok_or_else(broken)?;
                fields.push(SchemaField { name, leaf: Some(leaf), is_enum: is_enum(element) });
                chunks += 1;
            }
            (children_left, _) => {
                limits.check_nesting(open.len())?;
                let is_forked = is_forked || (is_in_list && children_left > 1);
                let prefix = name + ".";
                open.push(Group { children_left, prefix, defined, is_in_list, repeats, is_forked });
            }
        }
    }
    if elements.next().is_some() {
        return Err(broken());
    }
    Ok(fields)
}

fn is_list(element: Struct) -> bool {
    element.int(3) == Some(REPEATED)
        || matches!(element.int(6), Some(1..=3_i64))
        || matches!(logical_type(element), Some((2 | 3 | 16, _)))
}

fn is_enum(element: Struct) -> bool {
    element.int(6) == Some(4_i64) || matches!(logical_type(element), Some((4, _)))
}

fn leaf(element: Struct, chunk: usize, defined: i16) -> Option<Leaf> {
    let physical = *Type::VARIANTS.iter().find(|&&it| element.int(1) == Some(it as i64))?;
    let width = match physical {
        Type::FIXED_LEN_BYTE_ARRAY => element.int::<i32>(2).filter(|&width| width > 0)? as usize,
        _ => 0,
    };
    Some(Leaf { chunk, physical, width, defined, meaning: meaning(element)?, listed: None })
}

/// What the logical type says, or else the converted type that older writers give.
fn meaning(element: Struct) -> Option<Meaning> {
    let per_second = |time: Struct| match time.child(2)?.fields().next()?.0 {
        unit @ 1..=3 => Some(1000_i64.pow(unit as u32)),
        _ => None,
    };
    Some(match (logical_type(element), element.int(6).unwrap_or(-1)) {
        (Some((5, decimal)), _) => Meaning::Decimal { scale: decimal.int(1)? },
        (Some((6, _)), _) | (None, 6) => Meaning::Date,
        (Some((7, time)), _) => Meaning::Time { per_second: per_second(time)? },
        (Some((8, time)), _) => Meaning::Timestamp { per_second: per_second(time)? },
        (Some((10, integer)), _) if integer.int(2) == Some(0) => Meaning::Unsigned,
        (Some((14, _)), _) => Meaning::Uuid,
        (Some((15, _)), _) => Meaning::Half,
        (None, 5) => Meaning::Decimal { scale: element.int(7).unwrap_or(0) },
        (None, 7) => Meaning::Time { per_second: 1000 },
        (None, 8) => Meaning::Time { per_second: 1_000_000 },
        (None, 9) => Meaning::Timestamp { per_second: 1000 },
        (None, 10) => Meaning::Timestamp { per_second: 1_000_000 },
        (None, 11..=14) => Meaning::Unsigned,
        _ => Meaning::Itself,
    })
}

/// The member of the union, and its details.
fn logical_type(element: Struct) -> Option<(i64, Struct)> {
    let (id, details) = element.child(10)?.fields().next()?;
    Some((id, details.as_struct()?))
}
