//! The lengths of a column's lists, which a page does not declare.
//!
//! The library reads whole lists, and a few bytes can stand for one of any length. So the repetition
//! levels are read here first: a 0 begins a list, and a 1 goes on with it.

/// Follows the lists of one chunk from page to page.
#[derive(Default)]
pub(super) struct Lengths {
    /// The length so far of the list that the last page ended in.
    open: u64,
    pub(super) longest: u64,
}

impl Lengths {
    /// Reads `count` levels of one bit, in runs that are repeated or packed. `None` if they are broken.
    pub(super) fn read(&mut self, mut bytes: &[u8], mut count: u64) -> Option<()> {
        while count > 0 {
            let header = super::thrift::varint(&mut bytes)?;
            if header & 1 == 0 {
                let (run, level) = (count.min(header >> 1), *bytes.split_off_first()?);
                self.run(level != 0, run);
                count -= run;
            } else {
                for byte in
                    bytes.split_off(..usize::try_from(header >> 1).ok()?.min(bytes.len()))?
                {
                    (0..count.min(8)).for_each(|bit| self.run(byte >> bit & 1 != 0, 1));
                    count = count.saturating_sub(8);
                }
            }
        }
        Some(())
    }

    fn run(&mut self, goes_on: bool, len: u64) {
        if len > 0 {
            self.open = if goes_on { self.open + len } else { 1 };
            self.longest = self.longest.max(self.open);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_followed_through_runs_and_pages() {
        let mut lengths = Lengths::default();
        // Packed: 0 1 1 0 1 1 1 1, then a run of 100 ones.
        lengths.read(&[3, 0b1111_0110, 200, 1, 1], 108).unwrap();
        assert_eq!(lengths.longest, 105);
        lengths.read(&[4, 1, 6, 0], 5).unwrap();
        assert_eq!((lengths.longest, lengths.open), (107, 1));
        assert_eq!(lengths.read(&[4, 1], 3), None);
    }
}
