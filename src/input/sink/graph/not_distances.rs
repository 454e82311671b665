//! Distances that were sent as weights, which would join most strongly what is farthest apart.

use crate::Graph;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{FileKind, context::Context, vocabulary};

/// A smaller graph may join all its nodes by chance.
const LEAST_NODES: usize = 5;
/// Among fewer nodes, weights may meet the triangle inequality by chance.
const CONVINCING: usize = 10;
/// The triangles among so many nodes are looked at.
const SAMPLE: usize = 32;

/// Objects to a `graph` whose weights look like distances, unless the caller has said what they are. If it
/// came from a matrix, `is_mirrored` says whether that was symmetric or one triangle.
pub(super) fn check(graph: &Graph, is_mirrored: Option<bool>, cx: &mut Context) -> Result<()> {
    let Some(name) = cx.report.weight.as_deref().filter(|_| cx.options.kind.is_none()) else {
        return Ok(());
    };
    let (nodes, edges) = (graph.node_count(), graph.edge_count());
    // Equal points have a distance of 0, which is no edge.
    let is_full = nodes >= LEAST_NODES
        && graph.self_loop_count() == 0
        && 2 * edges >= nodes * (nodes - 1) / 20 * 19;
    let likeness = (is_full && cx.original.is_none()).then(|| Likeness::of(graph));
    let sign = match (likeness, is_mirrored) {
        _ if vocabulary::distance_rank(name).is_some() => {
            format!("{} was taken for weights", Quoted(name))
        }
        (Some(Likeness::Metric), Some(true)) => {
            let text = "the matrix is full, and no detour is shorter than the direct way, as \
                        with distances; read it with ";
            let message = Message::new(text).offer("kind", FileKind::Distances);
            let message = message.then(", or confirm that a higher number is a closer tie with ");
            return Err(
                ReadError::ambiguous(message.offer("kind", FileKind::Edges)).in_whole_file()
            );
        }
        (Some(Likeness::Varied), Some(true)) | (Some(Likeness::Metric), None) => {
            let sign = "every pair has a number and no node one of its own, as with distances";
            format!("{sign}, but they were taken for weights")
        }
        _ => return Ok(()),
    };
    let text = format!(
        "{sign}, which joins most strongly what has the highest; to join what is near, use "
    );
    cx.warn("distances_as_weights", Message::new(text).offer("kind", FileKind::Distances));
    Ok(())
}

/// How much the weights of a graph that has nearly every edge are like distances.
enum Likeness {
    Equal,
    Varied,
    /// They meet the triangle inequality, and vary too much to do so anyway.
    Metric,
}

impl Likeness {
    fn of(graph: &Graph) -> Self {
        let sample: Vec<u32> =
            (0..graph.node_count() as u32).step_by(graph.node_count().div_ceil(SAMPLE)).collect();
        let row = |&u: &u32| -> Vec<f64> {
            sample.iter().map(|&v| graph.adjacency().weight_between(u, v).unwrap_or(0.0)).collect()
        };
        let rows: Vec<Vec<f64>> = sample.iter().map(row).collect();
        let weights = || rows.iter().flatten().copied().filter(|&weight| weight > 0.0);
        let (least, most) = (weights().fold(f64::MAX, f64::min), weights().fold(0.0, f64::max));
        // Distances are often rounded to a few digits.
        let is_direct = |from: &[f64], to: &[f64], direct: f64| {
            from.iter().zip(to).all(|(first, second)| direct <= first + second + most / 100.0)
        };
        let is_metric = rows
            .iter()
            .all(|from| rows.iter().zip(from).all(|(to, &direct)| is_direct(from, to, direct)));
        match is_metric && rows.len() >= CONVINCING && most > 3.0 * least {
            true => Self::Metric,
            false if least < most => Self::Varied,
            false => Self::Equal,
        }
    }
}
