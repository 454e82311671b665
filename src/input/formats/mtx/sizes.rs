//! Finding the sizes of a matrix, which Network Repository puts in a comment or leaves out.

use super::Banner;
use crate::input::error::{ReadError, Result};
use crate::input::number;
use crate::input::text::{Head, Text, is_blank};

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) rows: u64,
    pub(super) columns: u64,
    /// An array does not count them.
    pub(super) entries: Option<u64>,
}

/// Reads up to the first entry. Only a matrix in coordinates may have no sizes.
pub(super) fn read(banner: &Banner, text: &mut Text) -> Result<Option<Sizes>> {
    let mut commented = None;
    while text.skip_while(is_blank)? == Some(b'%') {
        let comment = text.line()?.unwrap_or_default().trim_start_matches('%');
        commented = Sizes::parse(comment, banner).or(commented);
    }
    if text.peek()?.is_none() && commented.is_none() {
        return Err(ReadError::truncated("before the sizes of the matrix"));
    }
    let head = text.head_of_line()?;
    let (first, rest) = head.text.split_once('\n').unwrap_or((head.text, ""));
    let stated = Sizes::parse(first, banner);
    let commented = commented
        .map(|sizes| (sizes, sizes.fit(head, banner)))
        .filter(|(_, fit)| banner.dense || fit.is_possible());
    // Three integers may just as well be an entry.
    let is_entry = |sizes: Sizes| {
        let own = sizes.fit(Head { text: rest, ..head }, banner);
        match &commented {
            Some((_, other)) => !own.is_possible() || (!own.is_counted && other.is_counted),
            None => !own.is_counted && (own.is_lopsided || 2 * own.outside > own.entries),
        }
    };
    match stated {
        Some(sizes) if banner.dense || banner.pattern || !is_entry(sizes) => {
            text.skip_line().map(|()| Some(sizes))
        }
        _ if commented.is_some() => Ok(commented.map(|(sizes, _)| sizes)),
        _ if !banner.dense && first.split_ascii_whitespace().count() == banner.width() => Ok(None),
        _ => Err(ReadError::malformed(
            "expected the numbers of rows, columns and, unless the matrix is an array, entries; correct this line",
        )
        .at(text.next_line_number())),
    }
}

/// How the entries in view agree with some sizes.
struct Fit {
    entries: u64,
    /// How many lie outside the matrix.
    outside: u64,
    /// There are as many as declared, or may yet be.
    is_counted: bool,
    /// The matrix would be symmetric and not square.
    is_lopsided: bool,
}

impl Fit {
    fn is_possible(&self) -> bool {
        self.outside == 0 && !self.is_lopsided
    }
}

impl Sizes {
    fn parse(line: &str, banner: &Banner) -> Option<Self> {
        let counts: Vec<u64> =
            line.split_ascii_whitespace().take(4).map(number::count).collect::<Option<_>>()?;
        match (&counts[..], banner.dense) {
            (&[rows, columns], true) => Some(Self { rows, columns, entries: None }),
            (&[rows, columns, entries], false) => {
                Some(Self { rows, columns, entries: Some(entries) })
            }
            _ => None,
        }
    }

    fn fit(self, head: Head, banner: &Banner) -> Fit {
        let (mut entries, mut outside) = (0, 0);
        let lines = head.text.lines().map(str::trim_start);
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('%')) {
            let indices = line.split_ascii_whitespace().map(number::count);
            let mut bounded = indices.zip([self.rows, self.columns]);
            outside += u64::from(bounded.any(|(index, size)| index > Some(size)));
            entries += 1;
        }
        let is_counted = self
            .entries
            .is_some_and(|declared| entries == declared || (entries < declared && !head.complete));
        let is_lopsided = banner.symmetric && self.rows != self.columns;
        Fit { entries, outside, is_counted, is_lopsided }
    }
}
