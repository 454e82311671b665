//! The one rule: each possible answer is scored by the facts for and against it, and the best must lead.

use std::cmp::Reverse;

use crate::advice::Message;
use crate::input::ReadOptions;
use crate::input::error::{ReadError, Result};

/// An answer whose score leads by less than this is too close to call.
const LEAD: i32 = 3;
/// An answer whose score leads by less than this is taken with a warning.
const CLEAR_LEAD: i32 = 6;

/// A possible answer to one question about a table, with the evidence for and against it.
pub(super) struct Candidate<T> {
    pub(super) answer: T,
    evidence: Vec<(i32, &'static str)>,
}

/// The answer that won.
pub(super) struct Verdict<T> {
    pub(super) answer: T,
    /// What to tell the user, if the answer won narrowly.
    pub(super) caveat: Option<Message>,
}

impl<T> Candidate<T> {
    pub(super) fn new(answer: T) -> Self {
        Self { answer, evidence: Vec::new() }
    }

    /// Adds `score` for a `fact` that `holds`.
    pub(super) fn score(mut self, holds: bool, score: i32, fact: &'static str) -> Self {
        self.evidence.extend((holds && score != 0).then_some((score, fact)));
        self
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Candidate<U> {
        Candidate { answer: change(self.answer), evidence: self.evidence }
    }

    pub(super) fn total(&self) -> i32 {
        self.evidence.iter().map(|(score, _)| score).sum()
    }

    /// The strongest fact on each side, to follow a description of the answer.
    fn reasons(&self) -> String {
        let most = self.evidence.iter().filter(|it| it.0 > 0).min_by_key(|it| Reverse(it.0));
        let least = self.evidence.iter().filter(|it| it.0 < 0).min_by_key(|it| it.0);
        match (most, least) {
            (Some((_, pro)), Some((_, contra))) => format!(" ({pro}, but {contra})"),
            (Some((_, pro)), None) => format!(" ({pro})"),
            (None, _) => String::new(),
        }
    }
}

/// Sorts the best first, and equals as they come.
pub(super) fn rank<T>(candidates: &mut [Candidate<T>]) {
    candidates.sort_by_key(|candidate| Reverse(candidate.total()));
}

/// The best of `candidates`, of which there is at least one, or a refusal if the next is close.
///
/// `describe` words an answer so that it follows "read", and names the parameters that ask for it.
pub(super) fn choose<T>(
    mut candidates: Vec<Candidate<T>>,
    options: &ReadOptions,
    describe: impl Fn(&T) -> Message,
) -> Result<Verdict<T>> {
    rank(&mut candidates);
    if let Some(print) = options.print_scores {
        for (place, candidate) in candidates.iter().enumerate() {
            let rank = if place == 0 { "best" } else { "  or" };
            print(&format!("{rank} {:+4} {}", candidate.total(), describe(&candidate.answer)));
            for (score, fact) in &candidate.evidence {
                print(&format!("{score:+13} {fact}"));
            }
        }
    }
    let best = candidates.remove(0);
    let shown = |candidate: &Candidate<T>| describe(&candidate.answer).then(candidate.reasons());
    let caveat = match candidates.first().map(|next| (best.total() - next.total(), next)) {
        Some((..LEAD, next)) => {
            let both = Message::new("the table can be read ").then(shown(&best));
            return Err(ReadError::ambiguous(both.then(", or ").then(shown(next))));
        }
        Some((..CLEAR_LEAD, next)) => {
            let taken = Message::new("the table was read ").then(shown(&best).without_remedies());
            Some(taken.then("; it can also be read ").then(shown(next)))
        }
        _ => None,
    };
    Ok(Verdict { answer: best.answer, caveat })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(score: i32) -> Result<Verdict<bool>> {
        let without = Candidate::new(false).score(true, 3, "it is usual");
        let with = Candidate::new(true)
            .score(true, score + 1, "it has names")
            .score(true, -1, "one recurs")
            .score(false, 50, "it is certain");
        choose(vec![without, with], &ReadOptions::default(), |&answer| {
            Message::new("with ").offer("header", answer)
        })
    }

    #[test]
    fn a_close_call_is_refused_with_both_answers_and_their_reasons() {
        let refusal = between(5).err().unwrap();
        assert_eq!(
            refusal.to_string(),
            "the table can be read with header=true (it has names, but one recurs), or with \
             header=false (it is usual)"
        );
        assert_eq!(refusal.remedies().len(), 2);
    }

    #[test]
    fn only_a_narrow_lead_comes_with_a_caveat() {
        let outcome = |score| between(score).map(|it| (it.answer, it.caveat.is_some())).unwrap();
        assert_eq!([0, 6, 9].map(outcome), [(false, true), (true, true), (true, false)]);
    }
}
