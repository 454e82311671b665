//! The last step of a read: the graph, and what is to be said about the file as a whole.

use std::mem::take;

use super::Sink;
use crate::advice::Message;
use crate::graph::{Assembled, assemble};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::vocabulary::{distance_rank, same_name};
use crate::input::{FileKind, Loaded};
use crate::{Duplicates, Graph, GraphError, Strings};

impl Sink<'_> {
    pub(in crate::input) fn finish(mut self) -> Result<Loaded> {
        self.check_options_applied()?;
        self.check_not_points()?;
        let has_distances = self.options.has_distances();
        let linkage = if has_distances {
            Some(self.choose_nearest()?)
        } else {
            self.note_first_edges();
            None
        };
        let ids = self.take_ids();
        let assembled = assemble(ids.len(), take(&mut self.edges), self.options.duplicates);
        let Assembled { adjacency, merged, plain_sums } =
            assembled.map_err(|error| self.explain(&error))?;
        self.warn_of_declarations(&ids);
        self.warn_of_skipped("edge");
        self.warn_of_edges(if has_distances { 0 } else { self.merged + merged });
        if adjacency.targets().is_empty() && ids.len() > 1 {
            self.warn("no_edges", "no edge joins two nodes, so there is nothing to cluster by; check how the file was exported");
        }
        let names = self.names.in_node_order(&ids);
        let mut graph = Graph::new(ids, names, adjacency);
        if let Some(linkage) = linkage {
            graph = linkage.annotate(graph);
        }
        Ok(Loaded { graph, report: self.report, warnings: self.warnings, plain_sums })
    }

    /// An option that names a part of the file must not be passed over in silence.
    pub(in crate::input) fn check_options_applied(&self) -> Result<()> {
        let (options, report) = (self.options, &self.report);
        // A table's column may have been given by its position.
        let weight = report.weight.as_ref().filter(|used| {
            report.source.is_some()
                || options.weight_name().is_some_and(|name| same_name(name, used))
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

    fn take_ids(&mut self) -> Strings {
        let (mut ids, mut id) = (take(&mut self.nodes).into_ids(), String::new());
        for (prefix, numbers) in &self.numbered {
            for number in numbers.clone() {
                id.clear();
                id.extend([*prefix, itoa::Buffer::new().format(number)]);
                ids.push(&id);
            }
        }
        ids.shrink_to_fit();
        ids
    }

    fn explain(&self, error: &GraphError) -> ReadError {
        if *error != GraphError::Empty {
            return ReadError::unreadable("bad_weight", error.to_string());
        }
        self.with_points_in_mind(self.lacks("edge"))
    }

    /// The refusal of a file that has not one good `row`, which is an edge or a point.
    pub(in crate::input) fn lacks(&self, row: &str) -> ReadError {
        let message = match &self.first_skipped {
            Some(first) => {
                Message::new(format!("every {row} was skipped, the first at ")).then(first.fault())
            }
            None => format!("the file holds no {row}s; check how it was exported").into(),
        };
        ReadError::unreadable("empty_file", message)
    }

    fn warn_of_declarations(&mut self, ids: &Strings) {
        if !self.declared.is_empty() {
            self.declared.resize(ids.len(), false);
            let declared = take(&mut self.declared);
            self.warn_undeclared(
                ids.iter().zip(declared).filter(|&(_, declared)| !declared).map(|(id, _)| id),
            );
        }
        self.warn_redeclared(self.redeclared);
    }

    pub(in crate::input) fn warn_undeclared<'i>(&mut self, mut ids: impl Iterator<Item = &'i str>) {
        if let Some(first) = ids.next() {
            let message = format!(
                "edges name nodes that the file's list of nodes lacks, which were added: {} in all, the first {}",
                1 + ids.count(),
                Quoted(first)
            );
            self.warn("undeclared_nodes", message);
        }
    }

    pub(in crate::input) fn warn_redeclared(&mut self, count: u64) {
        if count > 0 {
            let message = format!(
                "nodes with the id of an earlier one were taken for the same node: {count} in all"
            );
            self.warn("repeated_nodes", message);
        }
    }

    pub(in crate::input) fn warn_of_skipped(&mut self, row: &str) {
        if let Some(first) = &self.first_skipped {
            let text = format!("bad {row}s were left out: {} in all, the first at ", self.skipped);
            self.warn(&format!("skipped_{row}s"), Message::new(text).then(first.fault()));
        }
    }

    fn warn_of_edges(&mut self, merged: usize) {
        let weight = self.report.weight.as_deref().filter(|_| self.options.kind.is_none());
        if let Some(name) = weight.filter(|name| distance_rank(name).is_some()) {
            let text = format!(
                "{} was taken for weights, which joins most strongly what has the highest; to join what is near, use ",
                Quoted(name)
            );
            self.warn(
                "distances_as_weights",
                Message::new(text).offer("kind", FileKind::Distances),
            );
        }
        if merged > 0 && self.mirror.is_none() {
            let how = match self.options.duplicates {
                Duplicates::Sum => Message::new("the weights were added up, where ")
                    .offer("duplicates", Duplicates::Max)
                    .then(" keeps the highest"),
                Duplicates::Max => "the highest weight was kept".into(),
            };
            let text = format!(
                "edges that repeat a pair of nodes, in either direction, were merged: \
                 {merged} in all; "
            );
            self.warn("merged_duplicates", Message::new(text).then(how));
        }
        let lopsided = self.mirror.as_ref().is_some_and(|mirror| !mirror.is_symmetric());
        self.report.directed |= lopsided;
        if self.report.directed {
            let message = match (lopsided, self.options.duplicates) {
                (true, Duplicates::Sum) => Message::new(
                    "the matrix is not symmetric, so each pair got the mean of its two entries",
                )
                .then(", where ")
                .offer("duplicates", Duplicates::Max)
                .then(" takes the higher"),
                (true, Duplicates::Max) => {
                    "the matrix is not symmetric, so each pair got the higher of its two entries"
                        .into()
                }
                (false, _) => "the file's edges have directions, which clustering ignores".into(),
            };
            self.warn("ignored_directions", message);
        }
    }
}
