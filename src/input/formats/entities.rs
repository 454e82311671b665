//! HTML's character entities, which GML and Pajek use for everything beyond ASCII.

use std::borrow::Cow;

/// The names of U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
    Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml \
    Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml \
    igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute \
    ucirc uuml yacute thorn yuml";

/// Replaces the entities in `text`. An `&` that begins none stays.
pub(super) fn decode(text: &str) -> Cow<'_, str> {
    let Some((plain, rest)) = text.split_once('&') else { return text.into() };
    let mut decoded = plain.to_owned();
    for part in rest.split('&') {
        let entity = part.split_once(';').and_then(|(name, after)| Some((character(name)?, after)));
        let (first, after) = entity.unwrap_or(('&', part));
        decoded.push(first);
        decoded.push_str(after);
    }
    decoded.into()
}

/// The character that `&name;` stands for.
pub(super) fn character(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => char::from_u32(match name.strip_prefix('#') {
            Some(code) => match code.strip_prefix(['x', 'X']) {
                Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok()?,
                None => code.parse().ok()?,
            },
            None => 0xa0 + LATIN_1.split(' ').position(|known| known == name)? as u32,
        }),
    }
}
