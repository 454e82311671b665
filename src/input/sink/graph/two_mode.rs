//! Sources and targets as two kinds of node. Users and films are often both numbered from 1, and
//! must not become one node in silence.

use super::GraphSink;
use crate::advice::Message;
use crate::input::context::Context;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::number;
use crate::input::vocabulary::{self, NodeKinds};

/// The prefixes that keep apart the rows and the columns of a two-mode graph.
pub(crate) const SIDES: [&str; 2] = ["r", "c"];

/// The attribute that tells the two kinds apart.
const SIDE: &str = "side";

impl GraphSink<'_> {
    /// Makes sources and targets two kinds of node, whose ids begin with these `prefixes`.
    pub(crate) fn keep_apart(&mut self, prefixes: [impl Into<String>; 2]) {
        let own = prefixes.map(Into::into);
        // The file may have the known kinds the other way round.
        let known =
            self.known_sides.clone().filter(|known| known.iter().any(|it| !own.contains(it)));
        let prefixes = known.unwrap_or(own);
        let message = format!(
            "sources and targets are two kinds of node, so the ids of the first kind begin with \
             {} and those of the second with {}",
            Quoted(&prefixes[0]),
            Quoted(&prefixes[1])
        );
        self.cx.warn("two_mode", message);
        (self.cx.report.two_mode, self.sides) = (true, Some(prefixes));
    }

    /// Keeps sources and targets apart by the usual prefixes, if the caller asks for two kinds of node.
    pub(crate) fn keep_apart_if_asked(&mut self) {
        if self.cx.options.two_mode == Some(true) {
            self.keep_apart(SIDES);
        }
    }

    /// Notes two kinds of node with ids of their own, and their `names`. The second begins at the node `second`.
    pub(crate) fn note_modes(&mut self, second: u32, names: [&'static str; 2]) {
        (self.cx.report.two_mode, self.modes) = (true, Some((second, names)));
    }

    /// Gives each node of a two-mode graph its kind as an attribute.
    pub(super) fn describe_sides(&mut self) -> Result<()> {
        let Self { draft, sides, known_sides, modes, cells, cx, .. } = self;
        let count = draft.node_count() as u32;
        let mut describe = |node, side: &str, cx: &mut Context| cells.set(node, SIDE, side, cx);
        if let Some(prefixes) = sides.as_ref().or(known_sides.as_ref()) {
            let names = match prefixes.each_ref().map(|prefix| prefix.strip_suffix(':')) {
                [Some(source), Some(target)] => [source, target],
                _ => ["row", "column"],
            };
            // The prefix `user:` does not claim the ids of `user:page:`.
            let longer = usize::from(prefixes[1].len() > prefixes[0].len());
            let side = |node| longer ^ usize::from(!draft.id_begins(node, &prefixes[longer]));
            (0..count).try_for_each(|node| describe(node, names[side(node)], cx))?;
        } else if let Some((second, names)) = *modes {
            (0..count)
                .try_for_each(|node| describe(node, names[usize::from(node >= second)], cx))?;
        } else if cx.report.two_mode {
            let _claim = cx.memory.claim(count as usize)?;
            let mut is_source = vec![None; count as usize];
            for &[source, target] in draft.edges.pairs() {
                (is_source[source as usize], is_source[target as usize]) =
                    (Some(true), Some(false));
            }
            let is_split = draft
                .edges
                .pairs()
                .iter()
                .all(|it| it.map(|end| is_source[end as usize]) == [Some(true), Some(false)]);
            for (node, is_source) in (0..).zip(is_source).filter(|_| is_split) {
                describe(
                    node,
                    is_source.map_or("", |it| if it { "source" } else { "target" }),
                    cx,
                )?;
            }
        } else {
            return Ok(());
        }
        cells.declare(SIDE, true, "", cx)
    }

    /// What the names of the columns or keys that were read say.
    pub(crate) fn kinds_by_name(&self) -> NodeKinds {
        let names = self.cx.report.source.as_ref().zip(self.cx.report.target.as_ref());
        names.map_or(NodeKinds::Same, |(source, target)| vocabulary::kinds(source, target))
    }

    /// Objects if an id is both a source and a target though these may be different `kinds`.
    pub(crate) fn check_kinds(&mut self, kinds: NodeKinds) -> Result<()> {
        if kinds == NodeKinds::Same || self.cx.options.two_mode.is_some() || self.cx.report.two_mode
        {
            return Ok(());
        }
        let Some(shared) = self.source_that_is_target() else { return Ok(()) };
        let question = format!(
            "the columns {} may hold two kinds of node, and both have the id {}",
            listed(self.cx.report.source.iter().chain(&self.cx.report.target)),
            Quoted(shared)
        );
        // A word in both columns may well be one thing, and whoever chose them may know as much.
        if kinds == NodeKinds::Different
            && number::is_integer(shared)
            && self.cx.options.source.is_none()
        {
            return Err(ReadError::either(question, "two_mode", [true, false]).in_whole_file());
        }
        let way_out = Message::new(", which was taken for one node; keep them apart with ");
        self.cx.warn("shared_ids", Message::new(question).then(way_out.offer("two_mode", true)));
        Ok(())
    }

    fn source_that_is_target(&self) -> Option<&str> {
        let (pairs, mut is_source) =
            (self.draft.edges.pairs(), vec![false; self.draft.nodes.len()]);
        pairs.iter().for_each(|&[source, _]| is_source[source as usize] = true);
        let &[_, node] = pairs.iter().find(|&&[_, target]| is_source[target as usize])?;
        Some(self.draft.nodes.ids().get(node))
    }
}
