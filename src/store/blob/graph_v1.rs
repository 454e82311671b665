//! Version 1 of a graph as bytes: its ids, then each edge once, as the gap from the edge before.
//!
//! These bytes also define a graph's [`Fingerprint`](super::Fingerprint), so the writer is frozen
//! and stays when a later version is stored instead.

use super::Blob;
use super::wire::{INTEGER_LIMIT, Reader, Writer};
use crate::graph::{Adjacency, Graph};

/// How the weights of the edges are written.
#[derive(Clone, Copy, PartialEq)]
enum Weights {
    AllOne = 0,
    Integers = 1,
    Floats = 2,
}

impl Weights {
    fn of(adjacency: &Adjacency) -> Self {
        let whole = |&weight: &f64| (weight as u64 % INTEGER_LIMIT) as f64 == weight;
        match adjacency.weights() {
            None => Self::AllOne,
            Some(all) if all.iter().all(whole) => Self::Integers,
            Some(_) => Self::Floats,
        }
    }
}

pub(super) const HEADER: [u8; 2] = [b'G', 1];

pub(super) fn write(graph: &Graph) -> Blob {
    Blob::write(HEADER, expected_size(graph), |writer| write_content(writer, graph))
}

/// Half of the adjacency is left out, and capacity that is never touched costs nothing.
pub(super) fn expected_size(graph: &Graph) -> usize {
    graph.heap_size() - graph.adjacency().heap_size() / 3
}

pub(super) fn write_content(writer: &mut Writer, graph: &Graph) {
    writer.size(graph.node_count());
    writer.strings(graph.ids());
    writer.size(graph.names().is_some().into());
    if let Some(names) = graph.names() {
        writer.strings(names);
    }
    write_loops(writer, graph.adjacency());
    write_edges(writer, graph.adjacency());
}

pub(super) fn read(reader: &mut Reader) -> Option<Graph> {
    let nodes = reader.count().filter(|&nodes| u32::try_from(nodes).is_ok())?;
    let ids = reader.strings(nodes)?;
    let names = match reader.integer()? {
        0_u8 => None,
        _ => Some(reader.strings(nodes)?),
    };
    let loops = read_loops(reader, nodes)?;
    Some(Graph::new(ids, names, read_edges(reader, nodes, loops)?))
}

fn write_loops(writer: &mut Writer, adjacency: &Adjacency) {
    let loops = adjacency.loops().unwrap_or_default().iter().enumerate();
    let loops = loops.filter(|&(_, &weight)| weight > 0.0);
    writer.size(loops.clone().count());
    for (node, &weight) in loops {
        writer.size(node);
        writer.float(weight);
    }
}

/// Every node's self-loop, or an empty list if there is none.
fn read_loops(reader: &mut Reader, nodes: usize) -> Option<Vec<f64>> {
    let count = reader.count()?;
    let mut loops = vec![0.0; if count > 0 { nodes } else { 0 }];
    for _ in 0..count {
        let node: usize = reader.integer()?;
        *loops.get_mut(node)? = reader.float()?;
    }
    Some(loops)
}

fn write_edges(writer: &mut Writer, adjacency: &Adjacency) {
    let form = Weights::of(adjacency);
    writer.integer(form as u64);
    for node in adjacency.nodes() {
        writer.size(adjacency.span(node).len());
    }
    let (targets, weights) = (adjacency.targets(), adjacency.weights().unwrap_or_default());
    for node in adjacency.nodes() {
        let earlier = adjacency.row(node).partition_point(|&target| target < node);
        let mut previous = node;
        for at in adjacency.span(node).skip(earlier) {
            writer.integer(u64::from(targets[at] - previous - 1));
            previous = targets[at];
            match form {
                Weights::AllOne => {}
                Weights::Integers => writer.integer(weights[at] as u64),
                Weights::Floats => writer.float(weights[at]),
            }
        }
    }
}

/// Fills both directions in one pass. When a node's turn comes, its edges to earlier nodes are in
/// its row already, and the room that is left tells how many edges follow.
fn read_edges(reader: &mut Reader, nodes: usize, loops: Vec<f64>) -> Option<Adjacency> {
    let forms = [Weights::AllOne, Weights::Integers, Weights::Floats];
    let form = *forms.get(reader.integer::<usize>()?)?;
    let offsets = read_offsets(reader, nodes)?;
    let entries = Some(offsets[nodes] as usize).filter(|all| all / 2 <= reader.remaining())?;
    let mut targets = vec![0; entries];
    let mut weights = (form != Weights::AllOne).then(|| vec![0.0; entries]);
    let mut next_free = offsets[..nodes].to_vec();
    for node in 0..nodes {
        let mut target = node;
        if next_free[node] > offsets[node + 1] {
            return None;
        }
        for at in next_free[node] as usize..offsets[node + 1] as usize {
            target += 1 + reader.integer::<u32>()? as usize;
            let free = next_free.get_mut(target)?;
            let mirror = std::mem::replace(free, free.checked_add(1)?) as usize;
            *targets.get_mut(mirror)? = node as u32;
            targets[at] = target as u32;
            if let Some(weights) = &mut weights {
                weights[at] = match form {
                    Weights::Integers => reader.integer::<u64>()? as f64,
                    _ => reader.float()?,
                };
                weights[mirror] = weights[at];
            }
        }
    }
    Some(Adjacency::new(offsets, targets, weights, Some(loops).filter(|all| !all.is_empty())))
}

fn read_offsets(reader: &mut Reader, nodes: usize) -> Option<Vec<u32>> {
    let mut offsets = Vec::with_capacity(nodes + 1);
    offsets.push(0_u32);
    for node in 0..nodes {
        offsets.push(offsets[node].checked_add(reader.integer()?)?);
    }
    Some(offsets)
}
