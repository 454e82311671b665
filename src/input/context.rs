//! What every read keeps, whatever the file holds: its options, its findings and its memory.

use super::error::{Quoted, ReadError, Result};
use super::memory::{Account, Claim};
use super::{BadEdges, Format, Limits, ReadOptions, Report, vocabulary};
use crate::Warning;
use crate::advice::Message;

/// The buffers of any read, however small its file.
pub(super) const BUFFER_BYTES: usize = 1 << 20;
/// The peak that a node causes, apart from the text of its id.
pub(super) const NODE_BYTES: usize = 60;

/// The state of one read, apart from the graph, points or labels that it collects.
pub(super) struct Context<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) limits: Limits,
    /// If the file holds changes, how the whole file was read from which their graph descends.
    pub(super) original: Option<&'a Report>,
    /// Whether a table of nodes is to be chosen among several files or sheets, and not a graph.
    pub(super) wants_nodes: bool,
    pub(super) report: Report,
    pub(super) warnings: Vec<Warning>,
    /// The account for memory that is given back before the read ends, as a decoder's is.
    pub(super) memory: Account,
    /// An estimate of the bytes that stay until the read ends.
    held: usize,
    claim: Claim,
    /// The number of bad edges or points that were left out.
    skipped: u64,
    first_skipped: Option<ReadError>,
}

impl<'a> Context<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Result<Self> {
        Self::on(Account::new(options.memory.clone()), options)
    }

    /// The context of a file of changes.
    pub(super) fn after(original: &'a Report, options: &'a ReadOptions) -> Result<Self> {
        Ok(Self { original: Some(original), ..Self::new(options)? })
    }

    /// The context of a further step of the read that has this `memory`.
    pub(super) fn on(memory: Account, options: &'a ReadOptions) -> Result<Self> {
        Ok(Self {
            options,
            limits: options.limits,
            original: None,
            wants_nodes: false,
            report: Report::new(Format::EdgeList),
            warnings: Vec::new(),
            held: BUFFER_BYTES,
            claim: memory.claim(BUFFER_BYTES)?,
            memory,
            skipped: 0,
            first_skipped: None,
        })
    }

    /// What is chosen among several files or sheets, for a message.
    pub(super) fn wanted(&self) -> &'static str {
        if self.wants_nodes { "the table" } else { "the graph" }
    }

    /// Accounts for memory that is about to be taken, and stays until the read ends.
    #[inline]
    pub(super) fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held = self.held.saturating_add(bytes);
        self.claim.raise_to(self.held)
    }

    pub(super) fn release(&mut self, bytes: usize) {
        self.held -= bytes;
    }

    /// Checks the `count`th node of a list against the limits, and accounts for it.
    pub(super) fn admit_node(&mut self, id: &str, count: usize) -> Result<()> {
        self.limits.check_field(id.len())?;
        self.limits.check_nodes(count as u64)?;
        self.hold(NODE_BYTES + 2 * id.len())
    }

    pub(super) fn admit_label(&mut self, label: &str) -> Result<()> {
        self.limits.check_field(label.len())?;
        self.hold(24 + 3 * label.len())
    }

    pub(super) fn warn(&mut self, code: &str, message: impl Into<Message>) {
        self.warnings.push(Warning::new(code, message));
    }

    /// Leaves out the bad row on `line` if the caller allows that, and says how many there have been.
    #[cold]
    pub(super) fn skip(&mut self, error: ReadError, line: u64) -> Result<u64> {
        if self.options.bad_edges == BadEdges::Reject || !error.is_skippable() {
            return Err(error.at(line));
        }
        self.skipped += 1;
        self.first_skipped.get_or_insert(error.at(line));
        Ok(self.skipped)
    }

    pub(super) fn warn_of_skipped(&mut self, row: &str) {
        if let Some(first) = &self.first_skipped {
            let text = format!("bad {row}s were left out: {} in all, the first at ", self.skipped);
            self.warn(&format!("skipped_{row}s"), Message::new(text).then(first.fault()));
        }
    }

    /// Warns that the nodes may have only so many attributes, and `first` is one more.
    pub(super) fn warn_of_surplus_attributes(&mut self, first: &str, most: usize) {
        let first = Quoted(first);
        let text = format!(
            "these nodes may have {most} attributes, so {first} and any later ones were left out"
        );
        self.warn("unread_attributes", text);
    }

    /// The refusal of a file that has not one good `row`, which is an edge or a point.
    pub(super) fn lacks(&self, row: &str) -> ReadError {
        let message = match &self.first_skipped {
            Some(first) => {
                Message::new(format!("every {row} was skipped, the first at ")).then(first.fault())
            }
            None => format!("the file holds no {row}s; check how it was exported").into(),
        };
        ReadError::unreadable("empty_file", message)
    }

    /// Reports a binary format, which the caller may have named, or else the shape of its table.
    pub(super) fn note_format(&mut self, found: Format) -> Result<()> {
        self.report.format = found;
        match self.options.format {
            None | Some(Format::EdgeList | Format::Csv | Format::Matrix) => Ok(()),
            Some(asked) if asked == found => Ok(()),
            Some(asked) => {
                let message = Message::new(format!("the file is {found}, not {asked}; leave out "));
                Err(ReadError::unsupported(message.blame("format")))
            }
        }
    }

    /// Reports a layer of compression or archiving, inside those that are noted already.
    pub(super) fn note_layer(&mut self, name: &str) {
        let outer = self.report.compression.take();
        self.report.compression =
            Some(outer.map_or_else(|| name.to_owned(), |outer| format!("{outer}+{name}")));
    }

    /// An option that names a part of the file must not be passed over in silence.
    pub(super) fn check_options_applied(&self) -> Result<()> {
        let (options, report) = (self.options, &self.report);
        // A table's column may have been given by its position.
        let weight = report.weight.as_ref().filter(|used| {
            report.source.is_some()
                || options.weight_name().is_some_and(|name| vocabulary::same_name(name, used))
        });
        let pairs = [
            ("source", options.source.as_deref(), report.source.as_ref()),
            ("target", options.target.as_deref(), report.target.as_ref()),
            ("weight", options.weight_name(), weight),
            ("sheet", options.sheet.as_deref(), report.sheet.as_ref()),
            ("member", options.member.as_deref(), report.member.as_ref()),
        ];
        if options.two_mode.is_some_and(|asked| asked != report.two_mode) {
            let kinds = if report.two_mode { "two kinds" } else { "one kind" };
            let text = format!("this {} file has {kinds} of node; leave out ", report.format);
            return Err(ReadError::not_in_file(Message::new(text).blame("two_mode")));
        }
        match pairs.iter().find(|(_, given, used)| given.is_some() && used.is_none()) {
            Some((name, given, _)) => {
                let (format, given) = (report.format, Quoted(given.unwrap_or_default()));
                let text = format!(
                    "the file was read as {format}, where {given} chooses nothing; leave out "
                );
                Err(ReadError::not_in_file(Message::new(text).blame(name)))
            }
            None => Ok(()),
        }
    }
}
