//! Which keys of JSON objects hold an edge's nodes.
//!
//! A format for graphs says so, with `source` and `target` in a list of edges. Any other objects are the rows
//! of a table, and the first of them wait here until they have been judged as those of any table are.

use foldhash::HashSet;

use super::record::{ID_KEYS, JsonRecord};
use crate::input::context::Context;
use crate::input::error::Result;
use crate::input::formats::table::TableRow;
use crate::input::formats::table::keys::{self, EdgeKeys, Records, SAMPLE_BYTES, SAMPLE_ROWS};
use crate::input::sink::GraphSink;
use crate::input::vocabulary::{self, Pairing};

/// Only so many keys are judged.
const MOST_KEYS: usize = 100;

/// Where an object stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Edges,
    /// Nodes may stand among the edges here, as in Cytoscape's elements or Neo4j's lines.
    Anywhere,
}

/// The keys of the ends, if the caller, the original of some changes or the format leaves no doubt.
pub(super) fn stated(record: &JsonRecord, place: Place, cx: &Context) -> Option<[String; 2]> {
    let given = [&cx.options.source, &cx.options.target];
    let has = |key: &Option<String>| {
        key.clone().filter(|key| record.keys().iter().any(|own| own.eq_ignore_ascii_case(key)))
    };
    let both = |[source, target]: [&Option<String>; 2]| Some([has(source)?, has(target)?]);
    if given.iter().any(|key| key.is_some()) {
        return both(given);
    }
    cx.original.and_then(|it| both([&it.source, &it.target])).or_else(|| {
        let ends =
            vocabulary::ends(record.keys().iter()).filter(|it| it.pairing == Pairing::Named)?;
        let [source, target] = [ends.source, ends.target].map(|at| record.fields().nth(at));
        let is_edge =
            source?.nested || (place == Place::Edges && !vocabulary::may_be_span(source?.key));
        is_edge.then_some([source?.key.to_owned(), target?.key.to_owned()])
    })
}

/// Whether an object says that it is a node.
pub(super) fn is_called_node(record: &JsonRecord) -> bool {
    (record.has("group", "nodes") || record.has("type", "node")) && record.first(ID_KEYS).is_some()
}

/// Whether an object has an id and no keys that are named like an edge's ends.
pub(super) fn may_be_node(record: &JsonRecord) -> bool {
    record.first(ID_KEYS).is_some()
        && vocabulary::ends(record.keys().iter()).is_none_or(|ends| ends.pairing == Pairing::Marked)
}

/// The objects that have been met while the keys were not known, each with its line.
#[derive(Default)]
pub(super) struct Waiting {
    pub(super) records: Vec<(JsonRecord, u64, Place)>,
    bytes: usize,
}

impl Waiting {
    /// Keeps a `record`, and says whether there are enough to judge by.
    pub(super) fn push(
        &mut self,
        record: &JsonRecord,
        line: u64,
        place: Place,
        cx: &mut Context,
    ) -> Result<bool> {
        // A judged record has a row too, in which each key has a cell.
        cx.hold(2 * record.heap_size() + MOST_KEYS * size_of::<usize>())?;
        self.bytes += record.heap_size();
        self.records.push((record.clone(), line, place));
        Ok(self.records.len() >= SAMPLE_ROWS || self.bytes >= SAMPLE_BYTES)
    }

    /// What the keys mean, unless all the objects are nodes. `are_all` says that the file has no further edges.
    pub(super) fn judge(&self, are_all: bool, sink: &mut GraphSink) -> Result<Option<EdgeKeys>> {
        let open = self
            .records
            .iter()
            .filter(|(record, _, place)| *place == Place::Edges || !is_called_node(record));
        let (edges, doubtful): (Vec<_>, Vec<_>) =
            open.partition(|(record, _, place)| *place == Place::Edges || !may_be_node(record));
        if !edges.is_empty() {
            return judge(&edges, are_all, sink).map(Some);
        }
        // Objects with ids may be the nodes of edges that are yet to come.
        let is_id = |key: &String| ID_KEYS.iter().any(|id| id.eq_ignore_ascii_case(key));
        let are_edges =
            |keys: &EdgeKeys| are_all || !(keys.is_guess || keys.ends.iter().any(is_id));
        let is_plain =
            |(record, ..): &&(JsonRecord, u64, Place)| record.fields().all(|field| !field.nested);
        let may_be_edges = !doubtful.is_empty() && doubtful.iter().all(is_plain);
        Ok(may_be_edges.then(|| judge(&doubtful, are_all, sink).ok().filter(are_edges)).flatten())
    }
}

fn judge(
    records: &[&(JsonRecord, u64, Place)],
    are_all: bool,
    sink: &mut GraphSink,
) -> Result<EdgeKeys> {
    let mut seen = HashSet::default();
    let all = records.iter().flat_map(|(record, ..)| record.keys().iter());
    let new = all.filter(|key| !key.is_empty() && seen.insert(key.to_ascii_lowercase()));
    let mut keys: Vec<String> = new.take(MOST_KEYS).map(str::to_owned).collect();
    let are_edges = records.iter().all(|(.., place)| *place == Place::Edges);
    // Beside the names of two ends, an id is the edge's own.
    let pair = vocabulary::ends(keys.iter().map(String::as_str));
    if pair.is_some_and(|pair| are_edges || pair.pairing == Pairing::Named) {
        keys.retain(|key| !key.eq_ignore_ascii_case("id"));
    }
    let row = |(record, line, _): &&(JsonRecord, u64, Place)| {
        let mut row = TableRow::default();
        keys.iter().for_each(|key| row.push(record.get(key).map_or("", |field| field.value)));
        row.on_line(*line)
    };
    let rows = records.iter().map(row).collect();
    keys::judge(Records { keys, rows, complete: are_all, are_edges }, sink)
}
