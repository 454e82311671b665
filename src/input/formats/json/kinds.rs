//! Whether the sources and the targets of a list of edges are two kinds of node.

use crate::advice::Message;
use crate::input::error::Quoted;
use crate::input::{number, sink::Sink, vocabulary};

/// Warns if keys that are no known pair, such as `userId` and `movieId`, have a number in common.
pub(super) fn warn_of_shared_ids(sink: &mut Sink) {
    let (Some(source), Some(target), None) =
        (&sink.report.source, &sink.report.target, sink.options.two_mode)
    else {
        return;
    };
    let is_pair = vocabulary::ends([source.as_str(), target].into_iter()).is_some();
    let Some(id) = (!is_pair).then(|| shared_number(sink)).flatten() else { return };
    let message = Message::new(format!(
        "{} and {} both hold ids such as {}, and each was taken for one node; if they are two \
         kinds of node, keep them apart with ",
        Quoted(source),
        Quoted(target),
        Quoted(id)
    ));
    sink.warn("shared_ids", message.offer("two_mode", true));
}

fn shared_number<'s>(sink: &'s Sink) -> Option<&'s str> {
    let pairs = sink.edges().pairs();
    let mut is_source = vec![false; sink.nodes().len()];
    pairs.iter().for_each(|&[u, _]| is_source[u as usize] = true);
    let shared = pairs.iter().filter(|&&[_, v]| is_source[v as usize]);
    shared.map(|&[_, v]| sink.nodes().ids().get(v)).find(|id| number::is_integer(id))
}
