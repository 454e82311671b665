//! Bearer keys, and the file in which they can change while the server runs.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use parking_lot::RwLock;
use sha2::{Digest, Sha256};

use super::config::{Config, KeysError};
use crate::service::Space;

const SHORT_KEY: usize = 16;
/// How often the file is read. A change counts once two reads agree, since a line that is half written could
/// put its key into the wrong space.
const POLL: Duration = Duration::from_millis(400);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Right {
    Read,
    Write,
}

/// What a key stands for.
#[derive(Clone)]
pub(super) struct Grant {
    pub(super) right: Right,
    pub(super) space: Space,
    /// The first bytes of the key's SHA-256, by which the log names it and `sha256sum` finds it.
    pub(super) short_hash: u32,
}

/// Keys are looked up by their hashes, so the time that this takes tells nothing about them.
#[derive(Clone, Default)]
struct Grants(HashMap<blake3::Hash, Grant>);

pub(super) struct Keys {
    /// Those of the flags, which never change.
    fixed: Grants,
    current: RwLock<Grants>,
    /// The file, and its text at the start.
    file: Option<(PathBuf, String)>,
}

impl Keys {
    pub(super) fn load(config: &Config) -> Result<Self, KeysError> {
        let mut fixed = Grants::default();
        for (given, right) in [(&config.write_keys, Right::Write), (&config.read_keys, Right::Read)]
        {
            // An empty variable is how Compose passes on one that is not set.
            let mut given = given.iter().map(|key| key.trim()).filter(|key| !key.is_empty());
            given.try_for_each(|key| fixed.add(key, right, Space::default()))?;
        }
        let file = match &config.keys_file {
            Some(path) => Some((path.clone(), read(path)?)),
            None => None,
        };
        let current = match &file {
            Some((path, text)) => fixed.with_file(path, text)?,
            None => fixed.clone(),
        };
        Ok(Self { fixed, current: RwLock::new(current), file })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.current.read().0.is_empty()
    }

    pub(super) fn grant(&self, key: &[u8]) -> Option<Grant> {
        self.current.read().0.get(&blake3::hash(key)).cloned()
    }

    /// Takes over each change of the file. It returns at once if there is none that can be read again, as a pipe cannot.
    pub(super) async fn follow_file(&self) {
        let Some((path, text)) = self.file.as_ref().filter(|(path, _)| path.is_file()) else {
            return;
        };
        let (mut taken, mut last) = (Ok(text.clone()), Ok(text.clone()));
        metrics::describe_gauge!(
            "ganc_keys_file_valid",
            "Whether the keys in force are those of the file"
        );
        let is_valid = metrics::gauge!("ganc_keys_file_valid");
        is_valid.set(1);
        loop {
            tokio::time::sleep(POLL).await;
            let owned = path.clone();
            let Ok(found) = tokio::task::spawn_blocking(move || read(&owned)).await else { return };
            if found == last && found != taken {
                taken = found.clone();
                let grants = found.clone().and_then(|text| self.fixed.with_file(path, &text));
                is_valid.set(u8::from(grants.is_ok()));
                match grants {
                    Ok(grants) => {
                        let keys = grants.0.len();
                        *self.current.write() = grants;
                        tracing::info!(keys, "the keys file was read again");
                    }
                    Err(error) => tracing::error!("the old keys stay in force: {error}"),
                }
            }
            last = found;
        }
    }
}

fn read(path: &Path) -> Result<String, KeysError> {
    fs::read_to_string(path)
        .map_err(|cause| KeysError::Unreadable { path: path.into(), cause: cause.to_string() })
}

impl Grants {
    fn add(&mut self, key: &str, right: Right, space: Space) -> Result<(), KeysError> {
        if !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(KeysError::BadKey);
        }
        if key.len() < SHORT_KEY {
            tracing::warn!("a key of under {SHORT_KEY} characters is easy to guess");
        }
        let short_hash =
            u32::from_be_bytes(*Sha256::digest(key).first_chunk().expect("a hash is longer"));
        let new = Grant { right, space: space.clone(), short_hash };
        let grant = self.0.entry(blake3::hash(key.as_bytes())).or_insert(new);
        grant.right = grant.right.max(right);
        if grant.space == space { Ok(()) } else { Err(KeysError::TwoSpaces) }
    }

    /// These, and those in the `text` of a file.
    fn with_file(&self, path: &Path, text: &str) -> Result<Self, KeysError> {
        let (mut grants, mut is_empty) = (self.clone(), true);
        for (line, content) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let words: Vec<_> =
                content.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
            if !words.is_empty() {
                grants.add_line(&words).map_err(|fault| KeysError::Line {
                    path: path.into(),
                    line,
                    fault: fault.into(),
                })?;
                is_empty = false;
            }
        }
        if is_empty { Err(KeysError::Empty(path.into())) } else { Ok(grants) }
    }

    fn add_line(&mut self, words: &[&str]) -> Result<(), KeysError> {
        let (right, key, space) = match *words {
            [right, key] => (right, key, Space::default()),
            [right, key, space] => (right, key, space.parse().map_err(KeysError::BadSpace)?),
            _ => return Err(KeysError::BadLine),
        };
        match right {
            "write" => self.add(key, Right::Write, space),
            "read" => self.add(key, Right::Read, space),
            _ => Err(KeysError::BadLine),
        }
    }
}
