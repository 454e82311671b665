//! libpq's file of passwords. The driver's own reader logs the lines that it cannot parse.

use std::path::Path;
use std::{fs, io};

/// The password of the first line that fits one of the `hosts`, and the port, database and user.
pub(super) fn find(path: &Path, hosts: &[&str], rest: [&str; 3]) -> Option<String> {
    let text = read(path).inspect_err(|error| {
        if error.kind() != io::ErrorKind::NotFound {
            tracing::warn!(%error, "ignoring the password file {}", path.display());
        }
    });
    String::from_utf8_lossy(&text.ok()?).lines().find_map(|line| {
        let [host, port, database, user, password] = &fields(line)[..] else { return None };
        let fits = |field: &str, value: &str| field == "*" || field == value;
        let is_ours = hosts.iter().any(|ours| fits(host, ours))
            && [port, database, user].iter().zip(rest).all(|(field, ours)| fits(field, ours));
        is_ours.then(|| password.clone())
    })
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&fs::metadata(path)?) & 0o077 != 0 {
        return Err(io::Error::other("others have access to it; give it the mode 0600"));
    }
    fs::read(path)
}

/// Colons part the fields, and a backslash makes the next character plain.
fn fields(line: &str) -> Vec<String> {
    let (mut fields, mut field, mut letters) = (Vec::new(), String::new(), line.chars());
    while let Some(letter) = letters.next() {
        match letter {
            // The driver has always let the password take the rest of the line.
            ':' if fields.len() < 4 => fields.push(std::mem::take(&mut field)),
            '\\' => field.push(letters.next().unwrap_or(letter)),
            _ => field.push(letter),
        }
    }
    fields.push(field);
    fields
}
