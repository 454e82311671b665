//! The syntax of libpq's URLs, which is not that of the web's.
//!
//! A stray character in a password moves its rest into another part, so no message quotes any.

use percent_encoding::percent_decode_str;

use crate::store::OpenError;

/// A parameter as a URL or a variable gives it.
pub(super) struct Given {
    pub(super) name: String,
    pub(super) value: String,
    /// What a message may call it.
    pub(super) origin: String,
}

/// The parameters in what follows `postgres://`. A later one overrides an earlier one.
pub(super) fn parse(location: &str) -> Result<Vec<Given>, OpenError> {
    // A URL that comes from a file often brings its line end along.
    let location = location.trim_end();
    let (address, query) = location.split_once('?').unwrap_or((location, ""));
    let (authority, dbname) = address.split_once('/').unwrap_or((address, ""));
    let (credentials, server) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
    let (host, port) = match server.rsplit_once(':') {
        Some((host, port)) if !port.ends_with(']') => (host, port),
        _ => (server, ""),
    };

    let mut all = Vec::new();
    let names = ["user", "password", "host", "port", "dbname"];
    for (name, value) in names.into_iter().zip([user, password, host, port, dbname]) {
        if !value.is_empty() {
            let origin = format!("the {name} in the database URL");
            all.push(Given { name: name.to_owned(), value: decode(value, &origin)?, origin });
        }
    }
    let mut may_be_password = credentials.is_empty() && location.contains('@');
    for (pair, number) in query.split('&').filter(|pair| !pair.is_empty()).zip(1..) {
        let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
        let place = format!("parameter {number} of the database URL");
        let name = decode(name, &place)?;
        let origin = if may_be_password || pair.contains('@') {
            place
        } else {
            format!("{name:?} in the database URL")
        };
        may_be_password |= name.contains("password");
        // Libraries for URLs write the spaces between options so.
        let value = if name == "options" { &value.replace('+', " ") } else { value };
        all.push(Given { value: decode(value, &origin)?, name, origin });
    }
    Ok(all)
}

fn decode(text: &str, origin: &str) -> Result<String, OpenError> {
    let decoded = percent_decode_str(text).decode_utf8().ok().filter(|text| !text.contains('\0'));
    decoded.map(String::from).ok_or_else(|| {
        OpenError::setting(origin, "its percent escapes make no text; write % itself as %25")
    })
}
