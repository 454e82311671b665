//! The command line's spelling of the parameters that messages name.

const PARAMETERS: [&str; 12] = [
    "bad_edges",
    "decimal",
    "delimiter",
    "duplicates",
    "encoding",
    "format",
    "header",
    "member",
    "sheet",
    "source",
    "target",
    "weight",
];

/// Respells each `bad_edges=skip` in one of the reader's messages as `--bad-edges=skip`.
pub fn as_flags(message: &str) -> String {
    PARAMETERS.iter().fold(message.to_owned(), |message, name| {
        message.replace(&format!(" {name}="), &format!(" --{}=", name.replace('_', "-")))
    })
}
