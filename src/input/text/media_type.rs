//! The syntax of media types, as in `Content-Type` and `Accept`.

/// The media types in a list.
pub(crate) fn list(text: &str) -> impl Iterator<Item = &str> {
    split(text, ',')
}

/// The names and values of a media type's parameters, without their quotes.
pub(crate) fn parameters(media_type: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = split(media_type, ';').skip(1).filter_map(|pair| pair.split_once('='));
    pairs.map(|(name, value)| (name.trim(), value.trim().trim_matches(['"', '\''])))
}

/// The `charset` of a `Content-Type`, which a client may have sent twice.
pub(super) fn charset(content_type: &str) -> Option<&str> {
    let mut all = list(content_type).flat_map(parameters);
    let (_, label) = all.find(|(name, _)| name.eq_ignore_ascii_case("charset"))?;
    // With these, `file --mime` says that it cannot name one.
    (!["", "binary", "unknown-8bit"].iter().any(|none| label.eq_ignore_ascii_case(none)))
        .then_some(label)
}

/// Splits at each `separator` that is not in a quoted string.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped) = (false, false);
    text.split(move |letter| {
        quoted ^= letter == '"' && !escaped;
        escaped = quoted && !escaped && letter == '\\';
        letter == separator && !quoted
    })
}
