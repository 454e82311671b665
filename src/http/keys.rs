//! Bearer keys.

use std::{fs, path::Path};

use super::config::{Config, StartError};

const SHORT_KEY: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Right {
    Read,
    Write,
}

/// The keys as hashes, which have one length and which `blake3` compares in constant time.
#[derive(Default)]
pub(super) struct Keys(Vec<(blake3::Hash, Right)>);

impl Keys {
    pub(super) fn load(config: &Config) -> Result<Self, StartError> {
        let mut keys = Self::default();
        for (given, right) in [(&config.write_keys, Right::Write), (&config.read_keys, Right::Read)]
        {
            // An empty variable is how Compose passes on one that is not set.
            let mut given = given.iter().map(|key| key.trim()).filter(|key| !key.is_empty());
            given.try_for_each(|key| keys.add(key, right))?;
        }
        if let Some(path) = &config.keys_file {
            keys.add_file(path)?;
        }
        Ok(keys)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// What `key` may do, if anything. Every key is tried, whichever matches.
    pub(super) fn right_of(&self, key: &[u8]) -> Option<Right> {
        let hash = blake3::hash(key);
        self.0.iter().filter(|(known, _)| *known == hash).map(|&(_, right)| right).max()
    }

    fn add(&mut self, key: &str, right: Right) -> Result<(), StartError> {
        if !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(StartError::BadKey);
        }
        if key.len() < SHORT_KEY {
            tracing::warn!("a key of under {SHORT_KEY} characters is easy to guess");
        }
        self.0.push((blake3::hash(key.as_bytes()), right));
        Ok(())
    }

    fn add_file(&mut self, path: &Path) -> Result<(), StartError> {
        let text = fs::read_to_string(path)
            .map_err(|cause| StartError::KeysFile { path: path.into(), cause })?;
        let before = self.0.len();
        for (line, content) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let words = content.split_whitespace().take_while(|word| !word.starts_with('#'));
            match words.collect::<Vec<_>>()[..] {
                [] => {}
                ["write", key] => self.add(key, Right::Write)?,
                ["read", key] => self.add(key, Right::Read)?,
                _ => return Err(StartError::KeysLine { path: path.into(), line }),
            }
        }
        if self.0.len() == before {
            return Err(StartError::NoKeysInFile(path.into()));
        }
        Ok(())
    }
}
