//! One graph in every text format, for the tests and the benchmark.

/// A graph whose nodes are written as the numbers from 1. No pair of nodes has two edges.
pub struct Sample {
    pub nodes: usize,
    pub edges: Vec<(usize, usize, f64)>,
}

pub struct Writer {
    pub name: &'static str,
    pub write: fn(&Sample) -> String,
}

impl Sample {
    /// A ring, so that no node is isolated, with `reach - 1` random chords from each node.
    pub fn random(nodes: usize, reach: usize, weighted: bool, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let stride = (nodes / 2 - 2) / reach;
        let mut edges = Vec::with_capacity(nodes * reach);
        for u in 0..nodes {
            for chord in 0..reach {
                let step = if chord == 0 { 1 } else { chord * stride + random.usize(1..=stride) };
                let weight = if weighted { f64::from(random.u32(1..1000)) / 10.0 } else { 1.0 };
                edges.push((u, (u + step) % nodes, weight));
            }
        }
        Self { nodes, edges }
    }

    pub fn each_edge(&self, line: impl Fn(usize, usize, f64) -> String) -> String {
        self.edges.iter().map(|&(u, v, weight)| line(u + 1, v + 1, weight)).collect()
    }

    fn each_node(&self, line: impl Fn(usize) -> String) -> String {
        (1..=self.nodes).map(line).collect()
    }

    /// `line` gets each node, and its targets with a tab before each.
    fn each_list(&self, line: impl Fn(usize, &str) -> String) -> String {
        let mut lists = vec![String::new(); self.nodes];
        self.edges.iter().for_each(|&(u, v, _)| lists[u] += &format!("\t{}", v + 1));
        self.each_node(|u| line(u, &lists[u - 1]))
    }

    fn rows(&self) -> Vec<Vec<(usize, f64)>> {
        let mut rows = vec![Vec::new(); self.nodes];
        for &(u, v, weight) in &self.edges {
            rows[u].push((v, weight));
            rows[v].push((u, weight));
        }
        rows
    }
}

pub const WRITERS: &[Writer] = &[
    Writer {
        name: "edgelist",
        write: |graph| graph.each_edge(|u, v, w| format!("{u}\t{v}\t{w}\n")),
    },
    Writer {
        name: "dicts",
        write: |graph| graph.each_edge(|u, v, w| format!("{u} {v} {{'weight': {w}}}\n")),
    },
    Writer {
        name: "csv",
        write: |graph| {
            "Weight,Source,Target\r\n".to_owned()
                + &graph.each_edge(|u, v, w| format!("{w},\"{u}\",\"{v}\"\r\n"))
        },
    },
    Writer { name: "matrix", write: matrix },
    Writer { name: "mtx", write: mtx },
    Writer { name: "metis", write: metis },
    Writer { name: "gml", write: gml },
    Writer { name: "graphml", write: graphml },
    Writer { name: "gexf", write: gexf },
    Writer { name: "pajek", write: pajek },
    Writer { name: "infomap", write: infomap },
    Writer { name: "dimacs", write: dimacs },
    Writer {
        name: "dot",
        write: |graph| {
            format!(
                "graph {{\n{}}}\n",
                graph.each_edge(|u, v, w| format!("{u} -- {v} [weight={w}];\n"))
            )
        },
    },
    Writer {
        name: "json",
        write: |graph| {
            format!(
                "{{\"edges\": [{}]}}",
                graph
                    .each_edge(|u, v, w| format!("[\"{u}\", \"{v}\", {w}],"))
                    .trim_end_matches(',')
            )
        },
    },
    Writer { name: "node-link", write: node_link },
    Writer {
        name: "jsonl",
        write: |graph| {
            graph.each_edge(|u, v, w| format!("{{\"from\": {u}, \"to\": {v}, \"weight\": {w}}}\n"))
        },
    },
];

/// The formats that have no weights.
pub const LISTS: &[Writer] = &[
    Writer {
        name: "adjlist",
        write: |graph| {
            "#writers\n# GMT Mon Jan  1 00:00:00 2024\n# \n".to_owned()
                + &graph.each_list(|u, list| format!("{u}{list}\n"))
        },
    },
    Writer {
        name: "sif",
        write: |graph| {
            graph.each_list(|u, list| {
                if list.is_empty() { format!("{u}\n") } else { format!("{u}\tpp{list}\n") }
            })
        },
    },
];

fn matrix(graph: &Sample) -> String {
    let line = |row: Vec<(usize, f64)>| {
        let mut cells = vec![0.0; graph.nodes];
        row.into_iter().for_each(|(v, weight)| cells[v] = weight);
        cells.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n"
    };
    graph.rows().into_iter().map(line).collect()
}

fn mtx(graph: &Sample) -> String {
    let (n, m) = (graph.nodes, graph.edges.len());
    let entries = graph.each_edge(|u, v, w| format!("{} {} {w}\n", u.max(v), u.min(v)));
    format!("%%MatrixMarket matrix coordinate real symmetric\n{n} {n} {m}\n{entries}")
}

fn metis(graph: &Sample) -> String {
    let line = |row: &Vec<(usize, f64)>| {
        row.iter().map(|(v, w)| format!("{} {w} ", v + 1)).collect::<String>() + "\n"
    };
    format!(
        "{} {} 1\n{}",
        graph.nodes,
        graph.edges.len(),
        graph.rows().iter().map(line).collect::<String>()
    )
}

fn gml(graph: &Sample) -> String {
    let nodes = graph.each_node(|u| format!("node [ id {u} label \"Node {u}\" ]\n"));
    let edges = graph.each_edge(|u, v, w| format!("edge [ source {u} target {v} value {w} ]\n"));
    format!("graph [\n{nodes}{edges}]\n")
}

fn graphml(graph: &Sample) -> String {
    let nodes = graph.each_node(|u| format!("<node id=\"{u}\"/>\n"));
    let edges = graph.each_edge(|u, v, w| {
        format!("<edge source=\"{u}\" target=\"{v}\"><data key=\"d0\">{w}</data></edge>\n")
    });
    format!(
        "<graphml><key id=\"d0\" for=\"edge\" attr.name=\"weight\"/><graph>\n{nodes}{edges}</graph></graphml>\n"
    )
}

fn gexf(graph: &Sample) -> String {
    let nodes = graph.each_node(|u| format!("<node id=\"{u}\" label=\"Node {u}\"/>\n"));
    let edges = graph
        .each_edge(|u, v, w| format!("<edge source=\"{u}\" target=\"{v}\" weight=\"{w}\"/>\n"));
    format!("<gexf><graph><nodes>\n{nodes}</nodes><edges>\n{edges}</edges></graph></gexf>\n")
}

fn pajek(graph: &Sample) -> String {
    let nodes = graph.each_node(|u| format!("{u} \"Node {u}\"\n"));
    format!(
        "*Vertices {}\n{nodes}*Edges\n{}",
        graph.nodes,
        graph.each_edge(|u, v, w| format!("{u} {v} {w}\n"))
    )
}

fn infomap(graph: &Sample) -> String {
    let nodes = graph.each_node(|u| format!("{u} \"Node {u}\"\n"));
    format!("*Vertices\n{nodes}*Links\n{}", graph.each_edge(|u, v, w| format!("{u} {v} {w}\n")))
}

fn dimacs(graph: &Sample) -> String {
    let edges = graph.each_edge(|u, v, w| format!("e {u} {v} {w}\n"));
    format!("c a sample\np edge {} {}\n{edges}", graph.nodes, graph.edges.len())
}

fn node_link(graph: &Sample) -> String {
    let nodes = graph.each_node(|u| format!("{{\"id\": {u}}},"));
    let links = graph
        .each_edge(|u, v, w| format!("{{\"source\": {u}, \"target\": {v}, \"weight\": {w}}},"));
    format!(
        "{{\"nodes\": [{}], \"links\": [{}]}}",
        nodes.trim_end_matches(','),
        links.trim_end_matches(',')
    )
}
