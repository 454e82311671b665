//! Known graphs and the spellings of their ids, around which tests build tables.

use std::collections::BTreeMap;

use fastrand::Rng;
use ganc::input::Loaded;

/// How many styles [`id`] has. The first four are numbers.
pub const ID_STYLES: usize = 8;

/// The weight between each two ids, of which the lesser comes first.
pub type Edges = BTreeMap<[String; 2], f64>;

/// A connected graph, in which each node links to a few earlier ones, in some usual order.
pub fn links(nodes: usize, random: &mut Rng) -> Vec<[usize; 2]> {
    let mut links = Vec::new();
    for node in 1..nodes {
        for other in random.choose_multiple(0..node, 2) {
            links.push(if random.bool() { [node, other] } else { [other, node] });
        }
    }
    match random.u8(..3) {
        0 => random.shuffle(&mut links),
        1 => links.sort_unstable(),
        _ => {
            links.iter_mut().for_each(|link| link.sort_unstable());
            links.sort_unstable();
        }
    }
    links
}

pub fn word(mut number: usize) -> String {
    let mut word = String::new();
    while word.len() < 4 || number > 0 {
        word += ["ba", "ke", "li", "mo", "nu", "ra", "se", "ti", "vo", "zu", "dal"][number % 11];
        number /= 11;
    }
    word
}

pub fn id(style: usize, node: usize) -> String {
    match style {
        0 => node.to_string(),
        1 => (node + 1).to_string(),
        2 => (4101 + 3 * node).to_string(),
        3 => (node * 2_654_435_761 % 2_000_000_011).to_string(),
        4 => format!("P{node:05}"),
        5 => format!("{}@example.org", word(node)),
        6 => format!("A{} B{}", word(node % 13), word(node)),
        _ => word(node),
    }
}

pub fn time(style: usize, step: usize) -> String {
    let (year, month, day) = (2015 + step / 336, 1 + step / 28 % 12, 1 + step % 28);
    match style {
        0 => format!("{year}-{month:02}-{day:02}"),
        1 => format!("{month}/{day}/{year}"),
        2 => format!("{year}-{month:02}-{day:02}T{:02}:30:00Z", step % 24),
        3 => format!("{year}{month:02}{day:02}"),
        _ => (1_500_000_000 + 3600 * step).to_string(),
    }
}

pub fn sorted(mut ends: [String; 2]) -> [String; 2] {
    ends.sort_unstable();
    ends
}

pub fn edges_of(Loaded { graph, .. }: &Loaded) -> Edges {
    let id = |node| graph.ids().get(node).to_owned();
    graph.edges().map(|(u, v, weight)| (sorted([id(u), id(v)]), weight)).collect()
}
