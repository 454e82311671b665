//! The order of nodes by their ids, which no order of a file's rows can change.

use rayon::prelude::*;

use super::{Strings, numeral};
use crate::parallel;

/// Numerals are placed without sorting if they skip no more than this many values for each node.
const SKIPPED_PER_NODE: usize = 4;
const NO_NODE: u32 = u32::MAX;

/// Sorts the nodes by their ids, the shorter first, so that numerals are in order of value. Ids that
/// are near in this order are often near in the graph, which is kind to the cache.
pub(crate) fn id_order(ids: &Strings) -> Vec<u32> {
    by_value(ids).unwrap_or_else(|| by_text(ids))
}

fn by_value(ids: &Strings) -> Option<Vec<u32>> {
    let most = ((SKIPPED_PER_NODE + 1) * ids.len()).min(NO_NODE as usize) as u64;
    let value =
        |node| numeral(ids.get(node)).filter(|&value| value < most).map_or(NO_NODE, |it| it as u32);
    let values: Vec<u32> = parallel::nodes(ids.len()).map(value).collect();
    let last = values.iter().copied().max().filter(|&last| last != NO_NODE)?;
    let mut nodes = vec![NO_NODE; last as usize + 1];
    values.into_iter().zip(0..).for_each(|(value, node)| nodes[value as usize] = node);
    nodes.retain(|&node| node != NO_NODE);
    nodes.shrink_to_fit();
    Some(nodes)
}

fn by_text(ids: &Strings) -> Vec<u32> {
    let common = |prefix: &[u8], id: &str| {
        prefix.iter().zip(id.as_bytes()).take_while(|(a, b)| a == b).count()
    };
    let first = ids.get(0).as_bytes();
    let skipped = ids.iter().fold(first.len(), |len, id| common(&first[..len], id));
    // The length and the first bytes that can differ settle most, without a visit to the text.
    let key = |node: u32| {
        let (text, mut head) = (&ids.get(node).as_bytes()[skipped..], [0; 8]);
        let len = text.len().min(head.len());
        head[..len].copy_from_slice(&text[..len]);
        (text.len() as u128) << 96 | u128::from(u64::from_be_bytes(head)) << 32 | u128::from(node)
    };
    let mut keys: Vec<u128> = parallel::nodes(ids.len()).map(key).collect();
    keys.par_sort_unstable();
    for alike in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|alike| alike.len() > 1) {
        alike.par_sort_unstable_by_key(|&key| ids.get(key as u32));
    }
    keys.into_iter().map(|key| key as u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_come_by_length_and_then_by_text() {
        let spellings: [fn(u32) -> String; 5] = [
            |number| number.to_string(),
            |number| (1000 * number).to_string(),
            |number| format!("{number:0width$}", width = number as usize % 5),
            |number| format!("é{}", char::from_u32(0xe0 + number).unwrap()),
            |number| format!("https://example.org/{}/a/long/path/{number}", number % 3),
        ];
        for (spell, seed) in spellings.into_iter().zip(0..) {
            let mut given: Vec<String> = (0..300).filter(|it| it % 7 > 0).map(spell).collect();
            fastrand::Rng::with_seed(seed).shuffle(&mut given);
            let ids: Strings = given.iter().collect();
            given.sort_by_key(|id| (id.len(), id.clone()));
            assert!(id_order(&ids).into_iter().map(|node| ids.get(node)).eq(&given), "{seed}");
        }
    }
}
