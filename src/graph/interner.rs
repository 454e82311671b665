//! From ids to node numbers, in order of first appearance.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::{HashMap, fast::RandomState};
use hashbrown::{HashTable, hash_table::Entry};

use super::Strings;
use crate::prefetch::prefetch;

/// Numerals below this always get a slot of their own. Slots that stay unused cost no memory.
const DIRECT_FLOOR: usize = 1 << 22;
/// The direct table grows past [`DIRECT_FLOOR`] only up to this many slots for each known node.
const SLOTS_PER_NODE: usize = 8;

/// Numbers ids. Most files use decimal numerals, which index a table instead of being hashed.
#[derive(Debug, Default)]
pub(crate) struct Interner {
    ids: Strings,
    /// For each numeral, its node plus one, or zero.
    direct: Vec<u32>,
    /// The numerals that lie beyond `direct`.
    sparse: HashMap<u64, u32>,
    /// The ids that are no numerals, as node and hash, so that growing needs no look at their text.
    words: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl Interner {
    pub(crate) fn len(&self) -> usize {
        self.ids.len()
    }

    pub(crate) fn ids(&self) -> &Strings {
        &self.ids
    }

    pub(crate) fn into_ids(mut self) -> Strings {
        self.ids.shrink_to_fit();
        self.ids
    }

    /// The number of `id`, which is added if it is new.
    pub(crate) fn intern(&mut self, id: &str) -> u32 {
        match numeral(id) {
            Some(value) => self.seen(value).unwrap_or_else(|| self.intern_numeral(value, id)),
            None => self.intern_word(id),
        }
    }

    pub(crate) fn find(&self, id: &str) -> Option<u32> {
        if let Some(value) = numeral(id) {
            return self.seen(value).or_else(|| self.sparse.get(&value).copied());
        }
        let hash = self.hasher.hash_one(id) as u32;
        let is_it = |&(node, other): &(u32, u32)| other == hash && self.ids.get(node) == id;
        self.words.find(spread(hash), is_it).map(|&(node, _)| node)
    }

    /// A shortcut to the node whose id is the numeral of `value`. It may miss.
    #[inline]
    pub(crate) fn seen(&self, value: u64) -> Option<u32> {
        self.direct.get(usize::try_from(value).ok()?)?.checked_sub(1)
    }

    /// Brings what it takes to find `ids` into the cache. A hash table has no prefetch, but the reads
    /// of a tight loop overlap too.
    pub(crate) fn prefetch(&self, ids: &[&str]) {
        let mut hashes = Vec::with_capacity(ids.len());
        for id in ids {
            match numeral(id) {
                Some(value) => self.prefetch_numeral(value),
                None => hashes.push(self.hasher.hash_one(id) as u32),
            }
        }
        let likely = |hash| Some(self.words.find(spread(hash), |word| word.1 == hash)?.0);
        let nodes: Vec<u32> = hashes.into_iter().filter_map(likely).collect();
        nodes.into_iter().for_each(|node| self.ids.prefetch(node));
    }

    /// Brings what it takes to find the numeral of `value` into the cache.
    #[inline]
    pub(crate) fn prefetch_numeral(&self, value: u64) {
        if value < self.direct.len() as u64 {
            prefetch(&self.direct, value as usize);
        } else {
            black_box(self.sparse.contains_key(&value));
        }
    }

    fn intern_numeral(&mut self, value: u64, id: &str) -> u32 {
        let next = self.len() as u32;
        let node = if let Some(slot) = self.slot(value) {
            if *slot == 0 {
                *slot = next + 1;
            }
            *slot - 1
        } else {
            *self.sparse.entry(value).or_insert(next)
        };
        if node == next {
            self.ids.push(id);
        }
        node
    }

    /// The place of `value` in the direct table, which grows if the nodes so far justify it.
    fn slot(&mut self, value: u64) -> Option<&mut u32> {
        let at = usize::try_from(value).ok()?;
        if at >= self.direct.len() {
            let len = at.checked_add(1)?.checked_next_power_of_two()?;
            if len > DIRECT_FLOOR.max(self.len().saturating_mul(SLOTS_PER_NODE)) {
                return None;
            }
            let mut wider = vec![0; len];
            wider[..self.direct.len()].copy_from_slice(&self.direct);
            for (value, node) in self.sparse.extract_if(|&value, _| value < len as u64) {
                wider[value as usize] = node + 1;
            }
            self.sparse.shrink_to_fit();
            self.direct = wider;
        }
        self.direct.get_mut(at)
    }

    fn intern_word(&mut self, id: &str) -> u32 {
        let hash = self.hasher.hash_one(id) as u32;
        let is_it = |&(node, other): &(u32, u32)| other == hash && self.ids.get(node) == id;
        match self.words.entry(spread(hash), is_it, |&(_, hash)| spread(hash)) {
            Entry::Occupied(found) => found.get().0,
            Entry::Vacant(place) => {
                let node = self.ids.len() as u32;
                place.insert((node, hash));
                self.ids.push(id);
                node
            }
        }
    }
}

/// The value of `id` if that is the only way to write it: digits, without a sign or leading zero.
pub(crate) fn numeral(id: &str) -> Option<u64> {
    match id.as_bytes() {
        [b'0'] => Some(0),
        [b'1'..=b'9', ..] => id.parse().ok(),
        _ => None,
    }
}

/// The table takes its bucket from a hash's low bits and its tag from the high ones.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_numeral_keeps_its_node_when_the_direct_table_grows_over_it() {
        let mut interner = Interner::default();
        let far = (DIRECT_FLOOR + 5).to_string();
        assert_eq!(interner.intern(&far), 0);
        assert_eq!(interner.sparse.len(), 1);
        for value in 0..2 * DIRECT_FLOOR / SLOTS_PER_NODE {
            interner.intern(&value.to_string());
        }
        assert_eq!(interner.intern(&far), 0);
        assert_eq!(interner.find(&far), Some(0));
        assert!(interner.sparse.is_empty());
    }

    #[test]
    fn spellings_of_one_number_are_different_ids() {
        let ids = [
            "7",
            "007",
            "+7",
            "7.0",
            "0",
            "00",
            "",
            "18446744073709551615",
            "18446744073709551616",
        ];
        let mut interner = Interner::default();
        for _ in 0..2 {
            assert!(ids.iter().map(|id| interner.intern(id)).eq(0..ids.len() as u32));
        }
        assert!(interner.into_ids().iter().eq(ids));
    }
}
