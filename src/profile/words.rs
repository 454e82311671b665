//! The words of a text.

/// Only the first words of a long text count.
const MOST_WORDS: usize = 64;
/// A longer run of letters is a code.
const LONGEST: usize = 48;

/// English words, and parts of addresses, that name nothing however a cluster favours them. They are in order.
const STOP_WORDS: [&str; 26] = [
    "an", "and", "are", "as", "at", "be", "by", "com", "for", "from", "has", "http", "https", "in",
    "is", "it", "of", "on", "or", "that", "the", "this", "to", "was", "with", "www",
];

/// Calls `take` with each word of `text` in lower case, by way of a `buffer`.
///
/// A word is a run of letters and digits that has two letters or more. In scripts without spaces it is each two
/// characters in a row.
pub(super) fn for_each(text: &str, buffer: &mut String, mut take: impl FnMut(&str)) {
    let runs = text.split(|letter: char| !letter.is_alphanumeric() && !is_mark(letter));
    let words = runs.flat_map(pieces).filter(|word| word.len() <= LONGEST);
    let has_letters = |word: &&str| word.chars().filter(|it| it.is_alphabetic()).nth(1).is_some();
    for word in words.filter(has_letters).take(MOST_WORDS) {
        buffer.clear();
        if word.is_ascii() {
            buffer.push_str(word);
            buffer.make_ascii_lowercase();
        } else {
            buffer.extend(word.chars().flat_map(char::to_lowercase));
        }
        if buffer.len() > 5 || STOP_WORDS.binary_search(&buffer.as_str()).is_err() {
            take(buffer);
        }
    }
}

/// The words in a `run` of letters, which is one unless it has some of a script without spaces.
fn pieces(mut run: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut letters = run.chars();
        let first = letters.next()?;
        let (len, step) = if is_unspaced(first) {
            let second = letters.next().filter(|&it| is_unspaced(it));
            (first.len_utf8() + second.map_or(0, char::len_utf8), first.len_utf8())
        } else {
            let len = run.find(is_unspaced).unwrap_or(run.len());
            (len, len)
        };
        let word = &run[..len];
        run = &run[step..];
        Some(word)
    })
}

/// Thai, Lao, kana and Chinese characters.
fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}')
}

/// An accent that is written after its letter, or a sign that joins two.
fn is_mark(letter: char) -> bool {
    !letter.is_ascii() && unicode_normalization::char::is_combining_mark(letter)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_runs_of_letters_or_pairs_of_characters() {
        assert!(STOP_WORDS.is_sorted() && STOP_WORDS.iter().all(|word| word.len() <= 5));
        for (text, expected) in [
            ("The Art of WAR, vol. 2", "art war vol"),
            ("n17 2024 TP53 covid-19 x", "tp53 covid"),
            ("https://www.rust-lang.org/Ärger_im_Büro", "rust lang org ärger im büro"),
            ("東京大学のAI研究", "東京 京大 大学 学の ai 研究"),
            ("हिन्दी भाषा", "हिन्दी भाषा"),
        ] {
            let mut words = Vec::new();
            for_each(text, &mut String::new(), |word| words.push(word.to_owned()));
            assert_eq!(words.join(" "), expected);
        }
    }
}
