//! Cytoscape's SIF: `source relation target...`, or a lone node, on each line.

use foldhash::{HashMap, HashSet};

use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::{Text, fields, is_blank};
use crate::input::{Delimiter, number, sink::GraphSink, vocabulary};

/// Among so many rows, one must have a target.
const OPENING_ROWS: usize = 1000;
/// Words in the heading of a column of relations.
const HEADINGS: &[&str] = &["interaction", "relation", "type"];

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let delimiter = sink.cx.options.delimiter.unwrap_or_else(|| delimiter(text.head().text));
    sink.cx.report.delimiter = Some(delimiter);
    sink.keep_apart_if_asked();
    skip_header(delimiter, text, sink)?;
    let (mut source, mut ambiguous_comment) = (String::new(), None);
    while let Some(first) = text.skip_while(is_blank)? {
        text.field(fields::at(delimiter))?.unwrap_or_default().clone_into(&mut source);
        if first == b'#' {
            if source[1..].starts_with(char::is_alphanumeric) {
                ambiguous_comment.get_or_insert_with(|| text.line_number());
            }
            text.skip_line()?;
        } else if !source.is_empty() {
            let added = read_targets(&source, delimiter, text, sink);
            sink.tolerate(added, text.line_number())?;
        }
    }
    if let Some(line) = ambiguous_comment {
        let message = format!(
            "lines that begin with # were taken for comments, such as line {line}; if those are \
             nodes, rename them"
        );
        sink.cx.warn("assumed_comments", message);
    }
    Ok(())
}

/// The format's own rule: blanks belong to the ids of a file that has tabs.
fn delimiter(head: &str) -> Delimiter {
    if head.contains('\t') && fields::rows(head).any(|row| row.contains('\t')) {
        Delimiter::Tab
    } else {
        Delimiter::Space
    }
}

/// The format has no header, but some exports add one.
fn skip_header(delimiter: Delimiter, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let first = fields::rows(text.head().text).next().unwrap_or_default();
    let names: Vec<&str> = fields::fields(first, fields::at(delimiter)).take(3).collect();
    if sink.cx.options.header.unwrap_or_else(|| is_header(&names)) {
        sink.cx.report.header = Some(true);
        text.skip_comments(b'#')?;
        text.skip_line()?;
    }
    Ok(())
}

/// Reads the rest of the line that `source` opens.
fn read_targets(
    source: &str,
    delimiter: Delimiter,
    text: &mut Text,
    sink: &mut GraphSink,
) -> Result<()> {
    if text.field(fields::at(delimiter))?.is_none() {
        return sink.end(0, source).map(drop);
    }
    let mut owner = None;
    while let Some(target) = text.field(fields::at(delimiter))? {
        let u = owner.map_or_else(|| sink.end(0, source), Ok)?;
        owner = Some(u);
        sink.end(1, target).and_then(|v| sink.edge(u, v, 1.0))?;
    }
    owner.map(drop).ok_or_else(|| {
        ReadError::bad_row(format!("{} has a relation and no target", Quoted(source)))
    })
}

/// About the most memory that it takes to [`recognise`] a file that begins with `head`.
pub(crate) fn memory(head: &str) -> usize {
    let delimiter = delimiter(head);
    if !(has_link(head, delimiter) && has_relations(head, delimiter)) {
        return 0;
    }
    // Each field is listed and may be in a set, and each row is a list of at least four.
    let count = |is_mark: fn(u8) -> bool| head.bytes().filter(|&byte| is_mark(byte)).count();
    72 * count(is_blank) + 64 * count(|byte| byte == b'\n')
}

fn has_link(head: &str, delimiter: Delimiter) -> bool {
    let mut rows = fields::rows(head).take(OPENING_ROWS);
    rows.any(|row| fields::fields(row, fields::at(delimiter)).nth(2).is_some())
}

/// Whether each row has a word in its second place and goes on, unless it is a lone node.
fn has_relations(head: &str, delimiter: Delimiter) -> bool {
    fields::rows(head).all(|row| {
        let mut rest = fields::fields(row, fields::at(delimiter)).skip(1);
        rest.next().is_none_or(|relation| is_word(relation) && rest.next().is_some())
    })
}

/// Tells SIF, which has no mark, from tables and adjacency lists. If the file `is_called` so, it
/// need only be unlike a table.
pub(crate) fn recognise(head: &str, given: Option<Delimiter>, is_called: bool) -> bool {
    let delimiter = given.unwrap_or_else(|| delimiter(head));
    let split = |row| fields::fields(row, fields::at(delimiter));
    // Most files are ruled out here, before their rows are gathered.
    if !has_link(head, delimiter) || !(is_called || has_relations(head, delimiter)) {
        return false;
    }
    let rows: Vec<Vec<&str>> = fields::rows(head).map(|row| split(row).collect()).collect();
    let links: Vec<&[&str]> = rows.iter().map(Vec::as_slice).filter(|row| row.len() > 2).collect();
    if is_header(links[0])
        || vocabulary::names_ends(links[0].iter().copied())
        || has_attributes(&links)
    {
        return false;
    }
    let marked = || fields::rows(head).filter(|row| row.contains([',', ';', '|'])).count();
    // SIF has no quotes, so blanks within them only seem to make rows of several widths.
    if !is_called && links.iter().copied().flatten().any(|field| field.starts_with('"')) {
        return false;
    }
    if delimiter == Delimiter::Space && 2 * marked() > rows.len() {
        return is_called && links.iter().all(|row| !row[1].contains([',', ';', '|']));
    }
    let usage = Usage::of(&rows);
    // Even rows of one width, as in a regular graph, are no table if they go on so far after `pp`.
    let are_plain_lists = links.iter().all(|row| is_usual(row[1]) && row.len() > 4);
    is_called
        || (usage.shows_relations()
            && !usage.has_header()
            && (is_ragged(head, delimiter) || usage.has_further_nodes() || are_plain_lists))
}

fn is_word(field: &str) -> bool {
    field.contains(char::is_alphabetic) && !number::is_number(field)
}

/// Empty fields count, since a table has them where a value is missing.
fn is_ragged(head: &str, delimiter: Delimiter) -> bool {
    let width = |line: &str| match delimiter {
        Delimiter::Space => line.split_ascii_whitespace().count(),
        _ => line.as_bytes().split(|&byte| fields::at(delimiter)(byte)).count(),
    };
    let mut widths = head.lines().filter(|line| fields::rows(line).next().is_some()).map(width);
    widths.next().is_some_and(|first| widths.any(|width| width != first))
}

/// Whether `row` is like `source interaction target`.
fn is_header(row: &[&str]) -> bool {
    let is_heading = |word: &String| HEADINGS.contains(&word.as_str());
    row.get(1).is_some_and(|name| vocabulary::words(name).iter().any(is_heading))
        && vocabulary::ends(row.iter().copied()).is_some()
}

/// Whether what follows the first targets is of another kind than they are, as weights are.
fn has_attributes(links: &[&[&str]]) -> bool {
    let is_value = |field: &str| number::is_number(field) || field.starts_with(['{', '[']);
    let ends = || links.iter().flat_map(|row| [row[0], row[2]]);
    let further = || links.iter().flat_map(|row| &row[3..]);
    let always_one = links.len() > 2 && links.iter().all(|row| row.len() == 4);
    if ends().all(number::is_integer) {
        further().any(|field| always_one || !number::is_integer(field))
    } else {
        !ends().any(is_value) && further().any(|field| is_value(field))
    }
}

/// What stands in each place of the rows.
struct Usage<'h> {
    rows: &'h [Vec<&'h str>],
    sources: HashSet<&'h str>,
    targets: HashSet<&'h str>,
    /// How many rows have each.
    relations: HashMap<&'h str, usize>,
}

impl<'h> Usage<'h> {
    fn of(rows: &'h [Vec<&'h str>]) -> Self {
        let (sources, targets, relations) = Default::default();
        let mut usage = Self { rows, sources, targets, relations };
        for row in rows {
            if let [source, relation, targets @ ..] = &row[..] {
                usage.sources.insert(source);
                usage.targets.extend(targets);
                *usage.relations.entry(relation).or_default() += 1;
            }
        }
        usage
    }

    /// The second half of a name may also be rare and never a node. But it goes with the first
    /// half, and that is never a target.
    fn shows_relations(&self) -> bool {
        let relations = || self.relations.keys().copied();
        let is_node = |id: &str| self.sources.contains(id) || self.targets.contains(id);
        let is_lone = |row: &Vec<&str>| matches!(row[..], [id] if self.relations.contains_key(id));
        let are_few = self.relations.len() < self.sources.len()
            && 3 * self.relations.len() <= 2 * self.relations.values().sum::<usize>();
        self.has_lists()
            && !relations().any(is_node)
            && !self.rows.iter().any(is_lone)
            && (relations().all(is_usual) || (are_few && !self.sources.is_disjoint(&self.targets)))
    }

    /// Whether no other row has any field of the first, as with the names of columns.
    fn has_header(&self) -> bool {
        let [first, rest @ ..] = self.rows else { return false };
        let names: HashSet<_> = first.iter().collect();
        first.len() > 2 && !rest.iter().flatten().any(|field| names.contains(field))
    }

    /// Whether the fields after the first targets are mostly sources too, unlike a table's further
    /// columns. Numbers may be so by chance.
    fn has_further_nodes(&self) -> bool {
        let further = || self.rows.iter().flat_map(|row| row.iter().skip(3));
        let nodes = further().filter(|id| self.sources.contains(*id) && !number::is_number(id));
        2 * nodes.count() > further().count()
    }

    /// Whether a row has several targets or a lone node, and is not just a title or a footer.
    fn has_lists(&self) -> bool {
        let has_spaces = self.sources.union(&self.targets).any(|id| id.contains(' '));
        self.rows.iter().any(|row| match row[..] {
            [node] => has_spaces || !node.contains(' '),
            [_, relation, _, _, ..] => self.relations[relation] > 1 || is_usual(relation),
            _ => false,
        })
    }
}

fn is_usual(relation: &str) -> bool {
    vocabulary::INTERACTIONS.contains(&relation)
}
