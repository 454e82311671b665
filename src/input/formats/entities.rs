//! HTML's character entities, which GML and Pajek use for everything beyond ASCII.

use std::borrow::Cow;

use html_escape::NAMED_ENTITIES;

/// Replaces the entities in `text`. An `&` that begins none stays.
pub(super) fn decode(text: &str) -> Cow<'_, str> {
    let Some((plain, rest)) = text.split_once('&') else { return text.into() };
    let mut decoded = plain.to_owned();
    for part in rest.split('&') {
        let entity = part.split_once(';').and_then(|(name, after)| Some((resolve(name)?, after)));
        let (first, after) = entity.unwrap_or(("&".into(), part));
        decoded.extend([&first, after]);
    }
    decoded.into()
}

/// The text that `&name;` stands for.
pub(super) fn resolve(name: &str) -> Option<Cow<'static, str>> {
    let Some(code) = name.strip_prefix('#') else {
        let at = NAMED_ENTITIES.binary_search_by_key(&name.as_bytes(), |(name, _)| name).ok()?;
        return Some(NAMED_ENTITIES[at].1.into());
    };
    let code = match code.strip_prefix(['x', 'X']) {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None => code.parse(),
    };
    Some(char::from_u32(code.ok()?)?.to_string().into())
}
