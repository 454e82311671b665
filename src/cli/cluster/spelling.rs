//! Messages speak of query parameters, which are flags here.

use crate::input;

/// Respells the parameters that a message names as flags.
pub(super) fn as_flags(message: impl ToString) -> String {
    const SPELLINGS: [(&str, &str); 9] = [
        (" balance=", " --balance="),
        (" components=", " --components="),
        (" refine=", " --refine="),
        (" select=", " --select="),
        (" k=auto", " -k auto"),
        ("max_iterations", "--max-iterations"),
        ("min_k", "--min-k"),
        ("max_k", "--max-k"),
        (" and select ", " and --select "),
    ];
    let message = input::as_flags(&message.to_string());
    SPELLINGS.iter().fold(message, |message, (name, flag)| message.replace(name, flag))
}
