//! Whether a column holds numbers, categories or text. All its values are seen, so no late row can surprise.

use foldhash::HashSet;

use crate::advice::Message;
use crate::graph::{Attribute, AttributeType, Coded, Value, Values, as_integer};
use crate::input::error::Quoted;
use crate::input::{Decimal, context::Context, number, vocabulary};

/// Whole numbers under a name that says nothing are classes if there are no more than this many different ones.
const MOST_CLASSES: usize = 30;
/// A float holds every whole number of so many digits. Longer ones are codes.
const EXACT_DIGITS: usize = 15;

/// The attribute with these `cells`, one for each node. `is_category` is what the file declares.
pub(super) fn attribute(
    name: String,
    mut cells: Vec<&str>,
    is_category: bool,
    cx: &mut Context,
) -> Attribute {
    drop_placeholders(&mut cells);
    let given = cx.options.type_of(&name);
    if let Some(given @ (AttributeType::Category | AttributeType::Text)) = given {
        return Attribute::of(name, given, cells.iter().map(|it| filled(it).map(Value::Text)));
    }
    let numbers = Numbers::of(&cells, cx.options.decimal, given.is_some());
    match (numbers, given) {
        (Some(numbers), None) if numbers.other.is_none() && !are_codes(&cells) => {
            let is_float = cells.iter().any(|cell| cell.contains(['.', ',']));
            if !are_classes(&name, &numbers.values, is_category, is_float) {
                return Attribute { name, values: Values::Number(numbers.values) };
            }
            // A data frame turns a column of integers into floats if one is missing.
            let values =
                numbers.values.iter().map(|&it| as_integer(it).map(|_| Value::Number(it).text()));
            Attribute { name, values: by_repeats(Coded::of(values)) }
        }
        (Some(numbers), Some(_)) => {
            numbers.warn(&name, Message::new(", which were taken for missing"), cx);
            Attribute { name, values: Values::Number(numbers.values) }
        }
        (numbers, _) => {
            let advice = Message::new(", so it has no mean; take those for missing with ");
            let advice = advice.offer("types", cx.options.types_with(&name, AttributeType::Number));
            if let Some(numbers) = numbers {
                numbers.warn(&name, advice, cx);
            }
            let values = cells.iter().map(|cell| filled(cell).map(Into::into));
            Attribute { name, values: by_repeats(Coded::of(values)) }
        }
    }
}

fn filled(cell: &str) -> Option<&str> {
    Some(cell).filter(|cell| !cell.is_empty())
}

/// Empties the cells that stand for a missing value. Among codes of two capitals, `NA` is Namibia or North America.
fn drop_placeholders(cells: &mut [&str]) {
    let is_code = |cell: &str| cell.len() == 2 && cell.bytes().all(|it| it.is_ascii_uppercase());
    let has_codes = cells.iter().all(|cell| is_code(cell) || vocabulary::is_missing(cell))
        && cells.iter().any(|cell| !vocabulary::is_missing(cell));
    for cell in
        cells.iter_mut().filter(|it| vocabulary::is_missing(it) && !(has_codes && **it == "NA"))
    {
        *cell = "";
    }
}

/// A column that is read as numbers.
struct Numbers<'c> {
    values: Vec<f64>,
    /// The first cell that is none, and the number of those.
    other: Option<(&'c str, usize)>,
}

impl<'c> Numbers<'c> {
    /// Gives up once a tenth of the values are no numbers, unless it `must_be` read so.
    fn of(cells: &[&'c str], decimal: Option<Decimal>, must_be: bool) -> Option<Self> {
        let values = || cells.iter().copied().filter_map(filled);
        let has_commas = values().any(|cell| cell.contains(',') && number::is_amount(cell));
        let decimal = decimal.or_else(|| has_commas.then(|| number::infer_decimal(values()))?);
        let (tolerated, mut other) = (values().count() / 10, None);
        let mut read = |cell: &'c str| {
            let value = number::value(cell, decimal).unwrap_or(f64::NAN);
            let is_flag = !must_be && number::flag(cell).is_some();
            if value.is_nan() || is_flag {
                other.get_or_insert((cell, 0)).1 += 1;
            }
            let goes_on = must_be || other.is_none_or(|(_, count)| count <= tolerated);
            goes_on.then_some(if value.is_finite() { value } else { f64::NAN })
        };
        let mut numbers = Vec::with_capacity(cells.len());
        for cell in cells {
            numbers.push(filled(cell).map_or(Some(f64::NAN), &mut read)?);
        }
        Some(Self { values: numbers, other })
    }

    fn warn(&self, name: &str, consequence: Message, cx: &mut Context) {
        if let Some((first, count)) = self.other {
            let (name, first) = (Quoted(name), Quoted(first));
            let text = format!(
                "the attribute {name} has values that are no numbers ({count} in all, such as {first})"
            );
            cx.warn("mixed_attribute", Message::new(text).then(consequence));
        }
    }
}

/// Whether reading the `cells` as numbers would lose something, as of a postcode `01067` or a long id.
fn are_codes(cells: &[&str]) -> bool {
    let has_zero = |cell: &str| cell.len() > 1 && cell.starts_with('0');
    cells
        .iter()
        .any(|cell| (has_zero(cell) || cell.len() > EXACT_DIGITS) && number::is_integer(cell))
}

/// Whether some `numbers` only stand for classes. In doubt a few whole ones do, since the share of a count is
/// still true, while the mean of a code is nonsense.
fn are_classes(name: &str, numbers: &[f64], is_category: bool, is_float: bool) -> bool {
    let values = || numbers.iter().copied().filter(|it| !it.is_nan());
    if !values().all(|it| as_integer(it).is_some()) {
        return false;
    }
    let most = MOST_CLASSES.min(values().count() / 3);
    let mut distinct = HashSet::default();
    let are_few = || {
        values().all(|it| {
            distinct.insert(it.to_bits());
            distinct.len() <= most
        })
    };
    match vocabulary::counts_something(name) {
        _ if is_category => true,
        Some(is_quantity) => !is_quantity,
        None => !is_float && { are_few }(),
    }
}

/// Values that each have two nodes on average are categories, and others are text.
fn by_repeats(coded: Coded) -> Values {
    let filled = (0..coded.codes.len() as u32).filter(|&node| coded.get(node).is_some()).count();
    if 2 * coded.texts.len() <= filled { Values::Category(coded) } else { Values::Text(coded) }
}
