//! Which node of the graph an entry of a file of labels or attributes is about.
//!
//! A program that saves a graph may number its nodes anew and keep their names. So unless the caller
//! has chosen, entries are matched by id, and their names tell at the end whether that was right.

use foldhash::HashMap;

use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Match, context::Context};
use crate::{Graph, Strings};

/// What a table of ids or of names takes for each node.
const INDEX_BYTES: usize = 58;

/// The nodes of a graph, or some points.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    pub(crate) ids: &'a Strings,
    pub(crate) names: Option<&'a Strings>,
}

impl<'a> From<&'a Graph> for Nodes<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self { ids: graph.ids(), names: graph.names() }
    }
}

/// Finds the nodes of entries. Where the graph or the file has no names, its ids stand for them.
pub(crate) struct Matcher<'a> {
    graph: Nodes<'a>,
    by: Option<Match>,
    ids: HashMap<&'a str, u32>,
    /// The node of each name, or `None` if several have it. Not every format keeps a name's padding.
    names: Option<HashMap<&'a str, Option<u32>>>,
    /// How many entries have had the name of each node.
    mentions: Vec<u8>,
    /// Whether the file's nodes have names, of which it shows only a few.
    lacks_names: bool,
    found_by_id: u64,
    /// Entries whose id is unknown, and whose name is not.
    found_only_by_name: u64,
    /// Entries whose name leads to another node than their id.
    displaced: Tally,
    /// Entries whose id is known, and whose name leads to no node.
    stray: u64,
    /// Entries with another name than their node has.
    renamed: Tally,
    /// Entries that were left out, since their name is not that of one node alone.
    shared: Tally,
    unknown: Tally,
}

/// A number of entries, and words about the first.
#[derive(Default)]
struct Tally {
    count: u64,
    first: String,
}

impl Tally {
    fn add(&mut self, describe: impl FnOnce() -> String) {
        if self.count == 0 {
            self.first = describe();
        }
        self.count += 1;
    }

    fn summary(&self) -> Option<String> {
        (self.count > 0).then(|| format!("{} in all, the first {}", self.count, self.first))
    }
}

impl<'a> Matcher<'a> {
    pub(super) fn new(graph: Nodes<'a>, by: Option<Match>) -> Self {
        let count = graph.ids.len();
        let names = graph.names.map(|names| {
            let mut nodes = HashMap::with_capacity_and_hasher(count, Default::default());
            for (name, node) in names.iter().zip(0..) {
                nodes.entry(name.trim()).and_modify(|it| *it = None).or_insert(Some(node));
            }
            nodes
        });
        Self {
            graph,
            by,
            ids: graph.ids.iter().zip(0..).collect(),
            names,
            mentions: vec![0; count],
            lacks_names: false,
            found_by_id: 0,
            found_only_by_name: 0,
            displaced: Tally::default(),
            stray: 0,
            renamed: Tally::default(),
            shared: Tally::default(),
            unknown: Tally::default(),
        }
    }

    pub(super) fn memory(graph: Nodes) -> usize {
        (INDEX_BYTES + graph.names.map_or(0, |_| INDEX_BYTES) + 1) * graph.ids.len()
    }

    pub(crate) fn graph_has_names(&self) -> bool {
        self.graph.names.is_some()
    }

    /// Whether `key` is the id of a node, or its name if nodes are matched by that.
    pub(crate) fn knows(&self, key: &str) -> bool {
        if self.by == Some(Match::Name) { self.knows_name(key) } else { self.ids.contains_key(key) }
    }

    pub(crate) fn knows_name(&self, name: &str) -> bool {
        self.called(name).is_some()
    }

    /// If some node has this `name`, that node, unless there are several.
    fn called(&self, name: &str) -> Option<Option<u32>> {
        match &self.names {
            Some(names) => names.get(name.trim()).copied(),
            None => self.ids.get(name).copied().map(Some),
        }
    }

    /// Counts a mention of the name of `node`, and says whether it is the first.
    fn mention(&mut self, node: u32) -> bool {
        let mentions = &mut self.mentions[node as usize];
        *mentions = mentions.saturating_add(1);
        *mentions == 1
    }

    /// The node of an entry.
    pub(super) fn node(&mut self, id: &str, name: Option<&str>) -> Option<u32> {
        let name = name.unwrap_or(id);
        if self.by == Some(Match::Name) {
            return self.node_called(name);
        }
        if self.by.is_none() && !self.lacks_names {
            self.compare(id, name);
        }
        let node = self.ids.get(id).copied();
        if node.is_none() {
            self.unknown.add(|| Quoted(id).to_string());
        }
        node
    }

    fn node_called(&mut self, name: &str) -> Option<u32> {
        let tally = match self.called(name) {
            Some(Some(node)) if self.mention(node) => return Some(node),
            Some(_) => &mut self.shared,
            None => &mut self.unknown,
        };
        tally.add(|| Quoted(name).to_string());
        None
    }

    /// The nodes that were matched by a name, which then turned out to be that of several entries.
    pub(super) fn doubtful(&self) -> impl Iterator<Item = usize> {
        let nodes = 0..if self.by == Some(Match::Name) { self.mentions.len() } else { 0 };
        nodes.filter(|&node| self.mentions[node] > 1)
    }

    /// Takes one of the few names that a file shows, whose entries have only ids.
    pub(crate) fn sample(&mut self, id: &str, name: &str) -> Result<()> {
        self.lacks_names = true;
        match self.by {
            None => self.compare(id, name),
            Some(Match::Name) => {
                let cause = Message::new("the partition lacks the names of its nodes");
                return Err(self.refusal(cause));
            }
            Some(Match::Id) => {}
        }
        Ok(())
    }

    /// Notes whether `id` and `name` lead to the same node.
    fn compare(&mut self, id: &str, name: &str) {
        let Some(&node) = self.ids.get(id) else {
            let other = self.called(name).flatten().filter(|&other| self.mention(other));
            self.found_only_by_name += u64::from(other.is_some());
            return;
        };
        self.found_by_id += 1;
        let graph = self.graph;
        let own = graph.names.unwrap_or(graph.ids).get(node);
        if own.trim() == name.trim() {
            self.mention(node);
            return;
        }
        let (id_text, name_text) = (Quoted(id), Quoted(name));
        match self.called(name).flatten().filter(|&other| self.mention(other)) {
            Some(other) => self.displaced.add(|| {
                let other = Quoted(graph.ids.get(other));
                format!("{name_text}, which has the id {id_text} here and {other} in the graph")
            }),
            None => self.stray += 1,
        }
        if name != id && own != id {
            let own = Quoted(own);
            self.renamed
                .add(|| format!("{id_text}, which is {name_text} here and {own} in the graph"));
        }
    }

    /// Refuses ids that the names contradict. A few renamed nodes may take the names of others.
    pub(super) fn check(&self) -> Result<()> {
        let cause = match self.displaced.summary() {
            Some(them) if self.displaced.count > self.stray.max(1) => {
                format!("names belong to other ids than in the graph: {them}")
            }
            _ if self.found_only_by_name > self.found_by_id => {
                let first = &self.unknown.first;
                format!("the graph lacks ids such as {first}, but knows their nodes by name")
            }
            _ => return Ok(()),
        };
        Err(self.refusal(cause.into()))
    }

    fn refusal(&self, cause: Message) -> ReadError {
        let by_name = if self.lacks_names {
            cause.then("; send the partition as CSV or with its list of \"names\"")
        } else {
            cause.then("; if the nodes were numbered anew, use ").offer("match", Match::Name)
        };
        let message = by_name.then(", or to go by the ids all the same, use ");
        ReadError::unreadable("mismatched_names", message.offer("match", Match::Id)).in_whole_file()
    }

    /// The number of entries that have no node.
    pub(super) fn unmatched(&self) -> u64 {
        self.unknown.count + self.shared.count + self.doubtful().count() as u64
    }

    /// The refusal of a file that labels no node.
    pub(super) fn no_labels(&self) -> ReadError {
        self.nothing_matched("no_labels", "a label", "labels")
    }

    /// The refusal of a file that gives no node `one` of the things that it should have `many` of.
    pub(super) fn nothing_matched(&self, code: &'static str, one: &str, many: &str) -> ReadError {
        let (keys, example) = match self.by {
            Some(Match::Name) => ("names", self.graph.names.unwrap_or(self.graph.ids)),
            _ => ("ids", self.graph.ids),
        };
        let lacking = self.unknown.summary().map(|them| format!(" (it lacks those named: {them})"));
        let shared = self.shared.summary().map(|them| format!(" (names are shared: {them})"));
        let message = format!(
            "no node of the graph has {one}{}; send a table of {keys} such as {} and their {many}",
            shared.or(lacking).unwrap_or_default(),
            Quoted(example.get(0))
        );
        ReadError::unreadable(code, message)
    }

    pub(super) fn warn(&self, cx: &mut Context) {
        if let Some(them) = self.unknown.summary() {
            cx.warn("unknown_nodes", format!("nodes that the graph lacks were left out: {them}"));
        }
        if let Some(them) = self.shared.summary() {
            let text = format!(
                "names that several nodes share were left out: {them}; if the ids have lasted, use "
            );
            cx.warn("shared_names", Message::new(text).offer("match", Match::Id));
        }
        // Where ids stand for names none is renamed, and a name that is a number may be an id by chance.
        let beyond_chance = self.displaced.count > (self.stray / 10).max(1);
        let displaced = self.displaced.summary().filter(|_| beyond_chance);
        if let Some(them) = self.renamed.summary().or(displaced) {
            let text = format!("nodes were matched by id although their names differ: {them}; ");
            let mut message =
                Message::new(text).then("confirm that with ").offer("match", Match::Id);
            if !self.lacks_names {
                message = message.then(", or use ").offer("match", Match::Name);
            }
            cx.warn("renamed_nodes", message);
        }
    }
}
