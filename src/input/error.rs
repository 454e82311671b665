//! Why a file was refused.

use std::collections::BTreeMap;
use std::{fmt, io};

pub(super) use crate::advice::Quoted;
use crate::advice::{Message, Remedy};

const BAD_ROW: &str = "bad_row";
const BAD_WEIGHT: &str = "bad_weight";
const BAD_DISTANCE: &str = "bad_distance";
const BAD_POINT: &str = "bad_point";

pub(super) type Result<T, E = ReadError> = std::result::Result<T, E>;

/// The broad cause of a [`ReadError`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is broken, holds no graph, or can be read in two ways.
    Unreadable,
    /// The file passes one of the [`Limits`](super::Limits).
    TooLarge,
    /// The source, or a temporary file, failed.
    Io,
    /// The [`MemoryHook`](super::MemoryHook) refused.
    OutOfMemory,
    /// An option has a value that no file could satisfy, or clashes with another.
    BadOption,
}

/// A refusal. It displays as the cause and the way out.
#[derive(Debug)]
pub struct ReadError(Box<Refusal>);

#[derive(Debug)]
struct Refusal {
    kind: ErrorKind,
    code: &'static str,
    line: Option<u64>,
    /// The fault lies in the file as a whole, so no line is to blame.
    whole_file: bool,
    fault: Message,
    /// The way out, which follows the fault and is left out when a skipped row is reported.
    advice: Message,
    cause: Option<io::Error>,
    /// The text of a bad weight and what is wrong with it, kept so that it can be reworded.
    number: Option<String>,
    /// The columns of a table that lacks the one that was named.
    columns: Vec<String>,
}

impl ReadError {
    pub(super) fn new(kind: ErrorKind, code: &'static str, message: impl Into<Message>) -> Self {
        let whole_file = !matches!(kind, ErrorKind::Unreadable | ErrorKind::TooLarge);
        let (fault, advice) = (message.into(), Message::default());
        Self(Box::new(Refusal {
            kind,
            code,
            line: None,
            whole_file,
            fault,
            advice,
            cause: None,
            number: None,
            columns: Vec::new(),
        }))
    }

    pub(super) fn unreadable(code: &'static str, message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Unreadable, code, message)
    }

    pub(super) fn bad_option(code: &'static str, message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::BadOption, code, message)
    }

    /// The file breaks the rules of its format.
    pub(super) fn malformed(message: impl Into<Message>) -> Self {
        Self::unreadable("malformed_file", message)
    }

    /// The file ends before its format allows. `place` says where, such as "inside a string".
    pub(super) fn truncated(place: impl fmt::Display) -> Self {
        Self::unreadable(
            "truncated_file",
            format!("the file ends {place}; if it was cut short, export or download it again"),
        )
    }

    /// The file has two readings. The message names the parameter that decides.
    pub(super) fn ambiguous(message: impl Into<Message>) -> Self {
        Self::unreadable("ambiguous_file", message)
    }

    /// The file has two readings, one for each of two values of `parameter`.
    pub(super) fn either(
        question: impl Into<Message>,
        parameter: &'static str,
        [one, other]: [impl ToString; 2],
    ) -> Self {
        let message = Message::new(question).then("; decide with ");
        Self::ambiguous(message.offer(parameter, one).then(" or ").offer(parameter, other))
    }

    /// The file is something other than one graph in a known format.
    pub(super) fn unsupported(message: impl Into<Message>) -> Self {
        Self::unreadable("unsupported_format", message).in_whole_file()
    }

    /// An option names a column, attribute, sheet or member that the file lacks.
    pub(super) fn not_in_file(message: impl Into<Message>) -> Self {
        Self::unreadable("not_in_file", message).in_whole_file()
    }

    /// Changes remove what their graph lacks.
    pub(super) fn not_in_graph(message: impl Into<Message>) -> Self {
        Self::unreadable("not_in_graph", message)
    }

    /// Changes are sound in themselves, but do not go with their graph.
    pub(super) fn incompatible(message: impl Into<Message>) -> Self {
        Self::unreadable("incompatible_changes", message)
    }

    pub(super) fn no_edges_of_points() -> Self {
        Self::incompatible("the edges of points follow from their coordinates; change the points")
    }

    pub(super) fn several_graphs() -> Self {
        Self::unreadable(
            "several_graphs",
            "a second graph begins here; save each in a file of its own",
        )
    }

    /// Levels are wanted, and the file does not have them in order.
    pub(super) fn no_levels() -> Self {
        let message = "the file does not have the columns level0, level1 and so on, each once, or the \
                       JSON of levels; send an answer of levels, or name its columns so from coarse to fine";
        Self::unreadable("no_levels", message).in_whole_file()
    }

    /// One edge cannot be made out.
    pub(super) fn bad_row(fault: impl Into<Message>) -> Self {
        Self::skippable(BAD_ROW, fault, "edges")
    }

    /// One point cannot be made out.
    pub(super) fn bad_point(fault: impl Into<Message>) -> Self {
        Self::skippable(BAD_POINT, fault, "rows")
    }

    fn skippable(code: &'static str, fault: impl Into<Message>, rows: &str) -> Self {
        let way_out = Message::new(format!("; correct it, or leave such {rows} out with "));
        Self::unreadable(code, fault).advise(way_out.offer("bad_edges", "skip"))
    }

    /// A weight that is written `text` has a `fault`, such as "is negative".
    pub(super) fn bad_weight(text: &str, fault: &str) -> Self {
        let way_out = Message::new("; correct it, leave such edges out with ")
            .offer("bad_edges", "skip")
            .then(", or ignore all weights with ")
            .offer("weight", "none");
        let number = format!("{} {fault}", Quoted(text));
        let mut error =
            Self::unreadable(BAD_WEIGHT, format!("the weight {number}")).advise(way_out);
        error.0.number = Some(number);
        error
    }

    /// Rewords the refusal of a bad weight for a file whose numbers are distances.
    pub(super) fn of_distances(self) -> Self {
        let Some(number) = &self.0.number else { return self };
        let error = Self::skippable(BAD_DISTANCE, format!("the distance {number}"), "pairs");
        self.0.line.into_iter().fold(error, Self::at)
    }

    /// Whether the fault is in an edge's weight, which the graph could go without.
    pub(super) fn is_of_weight(&self) -> bool {
        self.0.code == BAD_WEIGHT
    }

    /// Whether leaving out one edge or point gets past the fault.
    pub(super) fn is_skippable(&self) -> bool {
        [BAD_ROW, BAD_WEIGHT, BAD_DISTANCE, BAD_POINT].contains(&self.0.code)
    }

    /// The line and what is wrong there, without the advice.
    pub(super) fn fault(&self) -> Message {
        let place = self.0.line.map(|line| format!("line {line}: "));
        Message::new(place.unwrap_or_default()).then(self.0.fault.clone())
    }

    /// The whole message: the line, the fault and the advice.
    pub(crate) fn message(&self) -> Message {
        self.fault().then(self.0.advice.clone())
    }

    /// Says where the fault lies, unless that is settled already.
    pub(super) fn at(mut self, line: u64) -> Self {
        if !self.0.whole_file {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Names the `part` of a document in which the fault lies.
    pub(super) fn within(self, part: String) -> Self {
        if self.0.whole_file { self } else { self.preceded_by(Message::new(part).then(": ")) }
    }

    /// Puts some `words` before the fault, and so any way out that they offer before the others.
    pub(super) fn preceded_by(mut self, words: Message) -> Self {
        self.0.fault = words.then(self.0.fault);
        self
    }

    pub(super) fn with_columns(mut self, columns: Vec<String>) -> Self {
        self.0.columns = columns;
        self
    }

    pub(super) fn in_whole_file(mut self) -> Self {
        self.0.whole_file = true;
        self
    }

    /// The same refusal for a caller who cannot change the parameters that it names.
    pub(super) fn without_remedies(mut self) -> Self {
        self.0.fault = self.0.fault.without_remedies();
        self.0.advice = self.0.advice.without_remedies();
        self
    }

    /// Adds a likely explanation.
    pub(super) fn with_hint(self, hint: impl Into<Message>) -> Self {
        self.advise(Message::new(". ").then(hint))
    }

    /// Exchanges the way out for one that is better informed.
    pub(super) fn with_advice(mut self, advice: Message) -> Self {
        self.0.advice = advice;
        self
    }

    fn advise(mut self, advice: Message) -> Self {
        self.0.advice = self.0.advice.then(advice);
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// A stable name for programs, such as `bad_weight`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The line or spreadsheet row at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The [`ReadOptions`](super::ReadOptions) that the message suggests, in its order.
    pub fn remedies(&self) -> Vec<Remedy> {
        self.message().remedies()
    }

    /// Each whole way out, as the names and values of options to add, the likeliest first.
    pub fn choices(&self) -> Vec<BTreeMap<String, String>> {
        self.message().choices()
    }

    /// The columns of a table that lacks the one that an option names, each as that option would name it.
    #[cfg(feature = "server")]
    pub(crate) fn columns(&self) -> &[String] {
        &self.0.columns
    }

    /// The failure behind [`ErrorKind::Io`], exactly as the source returned it.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.cause.as_ref()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for ReadError {}

impl From<io::Error> for ReadError {
    /// Recovers a refusal that travelled through [`io::Read`], or wraps a real failure.
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| {
            let message = format!("the file could not be read to its end: {error}");
            let mut wrapped = Self::new(ErrorKind::Io, "read_failed", message);
            wrapped.0.cause = Some(error);
            wrapped
        })
    }
}

impl From<ReadError> for io::Error {
    fn from(error: ReadError) -> Self {
        Self::other(error)
    }
}

/// Asks for the columns or keys of an edge's two nodes.
pub(super) fn ask_for_ends(example: &str) -> Message {
    Message::default().ask("source", example).then(" and ").ask("target", example)
}

/// The first few of `names`, for a message.
pub(super) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> =
        names.by_ref().take(10).map(|name| Quoted(name.as_ref()).to_string()).collect();
    shown.extend(names.next().map(|_| "and more".to_owned()));
    shown.join(", ")
}
