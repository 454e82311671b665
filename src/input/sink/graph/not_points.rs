//! Points that were sent as a graph. Almost any table of numbers can be read as edges or as a
//! matrix, so it is the graph that comes out which gives them away.

use super::GraphSink;
use crate::advice::Message;
use crate::input::error::{ErrorKind, ReadError, Result, listed};
use crate::input::{FileKind, Format, number, vocabulary};

/// So many edges show what the ids and the weights are like.
const SAMPLE: usize = 1000;
/// Fewer rows than this may have the shape of a table of points by chance.
const CONVINCING: usize = 10;

/// What the start of a file says for its rows being points.
#[derive(Clone, Copy)]
pub(crate) struct Suspicion {
    /// The number of coordinates that each row would have.
    pub(crate) dimensions: usize,
    /// Whether that is likelier than a graph, should the file be refused as one.
    pub(crate) is_likely: bool,
}

impl GraphSink<'_> {
    /// Notes that the file's rows could well be points, unless the caller has said how to read them.
    pub(crate) fn suspect_points(&mut self, suspicion: Suspicion) {
        let options = self.cx.options;
        let is_told = options.kind.is_some()
            || options.source.is_some()
            || options.two_mode.is_some()
            || matches!(options.format, Some(Format::EdgeList | Format::Matrix));
        self.suspicion = (!is_told).then_some(suspicion);
    }

    /// Notes that the rows have turned out to name nodes, so that a fault in them is likely just that.
    pub(crate) fn prefer_graph(&mut self) {
        self.suspicion.iter_mut().for_each(|suspicion| suspicion.is_likely = false);
    }

    /// Adds the way out for points to a refusal that they may have caused.
    pub(crate) fn with_points_in_mind(&self, error: ReadError) -> ReadError {
        let is_damage =
            ["truncated_file", "not_in_file", "uncalculated_formula"].contains(&error.code());
        let points = |words| Message::new(words).offer("kind", FileKind::Points);
        match self.suspicion.filter(|_| error.kind() == ErrorKind::Unreadable && !is_damage) {
            None => error,
            Some(Suspicion { is_likely: true, .. }) => error.preceded_by(
                points("the rows look like points; cluster them with ").then(". As a graph, "),
            ),
            Some(_) => {
                let hint = points("If each row is a point, use ");
                let is_only = error.choices().is_empty();
                error.with_hint(if is_only { hint.without_choices() } else { hint })
            }
        }
    }

    pub(super) fn check_not_points(&mut self) -> Result<()> {
        let Some(Suspicion { dimensions, is_likely }) = self.suspicion else { return Ok(()) };
        let pairs = self.draft.edges.pairs();
        let sides = [0, 1].map(|side| {
            let mut nodes: Vec<u32> = pairs.iter().take(SAMPLE).map(|pair| pair[side]).collect();
            nodes.sort_unstable();
            nodes.dedup();
            nodes
        });
        let (sign, is_sure) = match self.cx.report.source.is_some() || !self.cx.report.two_mode {
            true => self.sign_in_ends(&sides, dimensions),
            false if self.is_dense_block() => {
                (Some("the matrix is not square and has hardly a zero".to_owned()), true)
            }
            false => return Ok(()),
        };
        let is_bare =
            is_likely && self.cx.report.source.is_some() && self.cx.report.header == Some(true);
        let (sign, is_sure) = match sign {
            Some(sign) => (sign, is_sure),
            None if is_bare => {
                ("nothing but their place speaks for two columns being nodes".to_owned(), false)
            }
            None => return Ok(()),
        };
        let message =
            Message::new(format!("{sign}, so the rows look like points; cluster them with "))
                .offer("kind", FileKind::Points)
                .then(", or confirm that they are a graph with ")
                .offer("kind", FileKind::Edges);
        if is_sure {
            return Err(ReadError::ambiguous(message).in_whole_file());
        }
        self.cx.warn("assumed_edges", message);
        Ok(())
    }

    /// What speaks against the sampled `sides` being nodes, and whether that settles it.
    fn sign_in_ends(&self, sides: &[Vec<u32>; 2], dimensions: usize) -> (Option<String>, bool) {
        let (report, draft) = (&self.cx.report, &self.draft);
        let columns = report.source.iter().chain(&report.target).map(String::as_str);
        let names = || columns.clone().filter(|_| report.header != Some(false));
        let values = |side: &[u32]| -> Vec<f64> {
            let value = |&node| number::value(&draft.shown_id(node), None).ok();
            side.iter().filter_map(value).filter(|it| it.is_finite()).collect()
        };
        let numbers = sides.each_ref().map(|side| values(side));
        let has_fractions = (0..2).any(|side| {
            numbers[side].iter().filter(|it| it.fract() != 0.0).count() * 2 > sides[side].len()
        });
        let are_axes = names().filter(|name| vocabulary::is_coordinate(name)).count() == 2
            && !numbers[0].is_empty();
        let (nodes, edges) = (draft.nodes.len(), draft.edges.len());
        if has_fractions || are_axes {
            let are_measures = names().count() == 2
                && vocabulary::ends(names()).is_none()
                && !names().any(vocabulary::is_role);
            let is_sure = nodes > edges + 1
                || numbers.iter().flatten().any(|&id| id < 0.0)
                || (has_fractions && (are_axes || are_measures || dimensions > 3));
            let first = draft.edges.pairs().iter().flatten().take(2);
            let first = listed(first.map(|&node| draft.shown_id(node)));
            return (Some(format!("the first edge would join the numbers {first}")), is_sure);
        }
        // Each row then hangs on a class, or on nothing that another has.
        let are_apart = !sides[0].iter().any(|node| sides[1].binary_search(node).is_ok());
        let is_forest = are_apart
            && edges >= CONVINCING
            && nodes > edges
            && sides.iter().any(|side| side.len() == edges.min(SAMPLE));
        let are_roles =
            names().filter(|name| vocabulary::is_role(name) && !vocabulary::is_class(name)).count()
                == 2;
        let sign = "each row would be an edge with a node of its own";
        // Records have no header. Their keys are chosen with more care, so that a pair of them counts.
        let are_paired = report.header.is_none() && vocabulary::ends(names()).is_some();
        ((is_forest && !are_roles).then(|| sign.to_owned()), !are_paired)
    }

    /// Whether a two-mode graph has nearly every edge, with weights that are no counts.
    fn is_dense_block(&self) -> bool {
        let (pairs, nodes) = (self.draft.edges.pairs(), self.draft.node_count());
        let mut is_row = vec![false; nodes];
        pairs.iter().for_each(|&[row, _]| is_row[row as usize] = true);
        let rows = is_row.iter().filter(|&&is_row| is_row).count();
        let sampled = pairs.len().min(SAMPLE);
        let fractions =
            (0..sampled).filter(|&edge| self.draft.edges.weight(edge).fract() != 0.0).count();
        rows >= CONVINCING
            && pairs.len() * 10 >= rows * (nodes - rows) * 9
            && fractions * 2 > sampled
    }
}
