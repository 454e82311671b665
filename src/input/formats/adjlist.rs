//! Adjacency lists, as networkx writes them: a node and its neighbours on each line.

use foldhash::HashSet;

use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::text::{Text, fields, is_blank};
use crate::input::{Delimiter, number, sink::GraphSink};

/// The less an id is likely to hold a delimiter, the earlier it comes.
const DELIMITERS: [Delimiter; 4] =
    [Delimiter::Tab, Delimiter::Bar, Delimiter::Semicolon, Delimiter::Comma];

/// Nothing but networkx's opening comment tells these from an edge list with faulty rows.
pub(crate) fn recognise(head: &str) -> bool {
    let mut lines = head.lines();
    lines.next().is_some_and(|line| line.starts_with('#'))
        && lines.next().is_some_and(|line| line.starts_with("# GMT "))
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    if sink.cx.options.header == Some(true) {
        sink.cx.report.header = Some(true);
        text.skip_comments(b'#')?;
        text.skip_line()?;
    }
    let separators = Separators::of(text.head().text, sink.cx.options.delimiter);
    sink.cx.report.delimiter = separators.delimiter;
    sink.keep_apart_if_asked();
    while text.skip_comments(b'#')?.is_some() {
        read_line(separators, text, sink)?;
        text.skip_line()?;
    }
    Ok(())
}

/// Reads a line up to its end or its comment.
fn read_line(separators: Separators, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let mut owner = None;
    while let Some(field) = text.field(|byte| separators.separates(byte))? {
        let (mut id, has_comment) = before_comment(field);
        if owner.is_none() && !id.is_empty() {
            let (node, neighbour) = separators.split_owner(id);
            owner = Some(sink.end(0, checked(node, separators)?)?);
            id = neighbour;
        }
        if let Some(u) = owner.filter(|_| !id.is_empty()) {
            let v = sink.end(1, checked(id, separators)?)?;
            sink.edge(u, v, 1.0)?;
        }
        if has_comment {
            break;
        }
    }
    Ok(())
}

/// Refuses what is a piece of something larger than an id.
fn checked(id: &str, separators: Separators) -> Result<&str> {
    if id.starts_with('{') || id.contains(" {") {
        return Err(ReadError::malformed(
            "this adjacency list has attributes; write it as an edge list or as GraphML",
        ));
    }
    let is_unclosed = match id.as_bytes() {
        [b'(' | b'[', ..] => !id.contains([')', ']']),
        [b'"', rest @ ..] => separators.delimiter.is_some() && !rest.contains(&b'"'),
        _ => false,
    };
    if is_unclosed {
        let text = "this adjacency list has separators within brackets or quotes; write it as an \
                    edge list, or with a separator that no id holds, as in ";
        return Err(ReadError::malformed(Message::new(text).ask("delimiter", "tab")));
    }
    Ok(id)
}

/// What separates the ids of an adjacency list.
///
/// In `Ann Lee,Bob` the blank is part of an id, and in `1 2,3` it is not. The lines tell by what
/// recurs: an id heads one line and is a neighbour in others, and the halves of an id never do.
#[derive(Clone, Copy)]
struct Separators {
    /// The delimiter between ids. Without one, every blank, comma and semicolon separates.
    delimiter: Option<Delimiter>,
    /// A separator of its own between a line's first node, its owner, and the neighbours.
    mark: Option<&'static str>,
}

impl Separators {
    const LOOSE: Self = Self { delimiter: None, mark: None };

    fn of(head: &str, given: Option<Delimiter>) -> Self {
        let rows: Vec<&str> = fields::rows(head).map(|row| before_comment(row).0).collect();
        let plain = Self { delimiter: given.or_else(|| sole_delimiter(&rows)), mark: None };
        let marked = mark(&rows).map(|mark| Self {
            delimiter: Some(given.unwrap_or_else(|| delimiter_after(mark, &rows))),
            mark: Some(mark),
        });
        let recurring = |separators| IdSets::of(&rows, separators).recurring().count();
        let best = marked.filter(|&marked| recurring(marked) >= recurring(plain)).unwrap_or(plain);
        let is_guess = given.is_none() && best.delimiter.is_some();
        if is_guess && IdSets::of(&rows, best).are_lists() { Self::LOOSE } else { best }
    }

    #[inline]
    fn separates(self, byte: u8) -> bool {
        self.delimiter.map_or_else(|| is_loose(byte), |delimiter| fields::at(delimiter)(byte))
    }

    /// The owner in a line's first field, and the neighbour after it, which may be empty.
    fn split_owner(self, field: &str) -> (&str, &str) {
        let (owner, neighbour) =
            self.mark.and_then(|mark| field.split_once(mark)).unwrap_or((field, ""));
        (fields::trim(owner.strip_suffix(':').unwrap_or(owner)), fields::trim(neighbour))
    }
}

/// Cuts `text` at any comment, and says whether it had one. `Room #5` has none.
fn before_comment(text: &str) -> (&str, bool) {
    let end = if text.starts_with('#') { Some(0) } else { text.find(" # ") };
    (end.map_or(text, |end| fields::trim(&text[..end])), end.is_some())
}

fn is_loose(byte: u8) -> bool {
    is_blank(byte) || byte == b',' || byte == b';'
}

fn has(delimiter: Delimiter, text: &str) -> bool {
    text.bytes().any(fields::at(delimiter))
}

/// The tab of `a<TAB>b,c` or the colon of `a: b, c`.
fn mark(rows: &[&str]) -> Option<&'static str> {
    let owners = || rows.iter().map(|row| row.split_once(": ").map_or(*row, |(owner, _)| owner));
    let colons = rows.iter().filter(|row| row.contains(": ") || row.ends_with(':')).count();
    let is_one_id = |owner| !DELIMITERS.iter().any(|&delimiter| has(delimiter, owner));
    match rows.iter().map(|row| row.matches('\t').count()).max()? {
        1 => Some("\t"),
        0 if 2 * colons > rows.len() && owners().all(is_one_id) => Some(": "),
        _ => None,
    }
}

/// A delimiter that the lists hold and their owners do not. A tab leaves each list one id.
fn delimiter_after(mark: &str, rows: &[&str]) -> Delimiter {
    let halves = || rows.iter().map(|row| row.split_once(mark).unwrap_or((row, "")));
    let separates = |&delimiter: &Delimiter| {
        halves().any(|(_, list)| has(delimiter, list))
            && !halves().any(|(owner, _)| has(delimiter, owner))
    };
    DELIMITERS.into_iter().find(separates).unwrap_or(Delimiter::Tab)
}

/// The delimiter under which most ids recur, or else the first that is common.
fn sole_delimiter(rows: &[&str]) -> Option<Delimiter> {
    let counts = DELIMITERS.map(|delimiter| rows.iter().filter(|row| has(delimiter, row)).count());
    let most = counts.into_iter().max()?;
    let merit = |&(delimiter, count): &(Delimiter, usize)| {
        let ids = IdSets::of(rows, Separators { delimiter: Some(delimiter), mark: None });
        (ids.recurring().count(), 2 * count >= most)
    };
    let found = DELIMITERS.into_iter().zip(counts).filter(|&(_, count)| count > 0);
    found.rev().max_by_key(merit).map(|(delimiter, _)| delimiter)
}

/// The ids that one choice of separators makes of the rows.
#[derive(Default)]
struct IdSets<'h> {
    owners: HashSet<&'h str>,
    neighbours: HashSet<&'h str>,
    /// The owners that have their line to themselves.
    lone: HashSet<&'h str>,
    /// Whether no line has more than one neighbour.
    are_pairs: bool,
}

impl<'h> IdSets<'h> {
    fn of(rows: &[&'h str], separators: Separators) -> Self {
        let mut ids = Self { are_pairs: true, ..Self::default() };
        for row in rows {
            let mut fields = fields::fields(row, |byte| separators.separates(byte));
            let (owner, first) = separators.split_owner(fields.next().unwrap_or_default());
            let neighbours = Some(first).filter(|id| !id.is_empty()).into_iter().chain(fields);
            let count = neighbours.clone().count();
            ids.owners.insert(owner);
            ids.neighbours.extend(neighbours);
            ids.lone.extend((count == 0).then_some(owner));
            ids.are_pairs &= count < 2;
        }
        ids
    }

    fn recurring(&self) -> impl Iterator<Item = &'h str> {
        self.owners.intersection(&self.neighbours).copied()
    }

    /// Whether the ids that hold blanks, commas or semicolons are really several ids each.
    fn are_lists(&self) -> bool {
        let is_compound = |id: &str| id.bytes().any(is_loose);
        let all = self.owners.union(&self.neighbours).copied();
        let compounds: Vec<&str> = all.filter(|id| is_compound(id)).collect();
        if compounds.is_empty() || self.recurring().any(is_compound) {
            return false;
        }
        let is_id = |piece: &str| self.owners.contains(piece) || self.neighbours.contains(piece);
        let is_list = |id: &&&str| {
            let mut pieces = fields::fields(id, is_loose);
            self.lone.contains(**id) || pieces.clone().all(number::is_number) || pieces.any(is_id)
        };
        let follow_plain_owners = self.are_pairs
            && !self.owners.iter().any(|id| is_compound(id))
            && 2 * compounds.len() >= self.neighbours.len();
        follow_plain_owners || 2 * compounds.iter().filter(is_list).count() >= compounds.len()
    }
}
