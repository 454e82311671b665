//! Realistic tables around a known graph. Each is read right or refused, and never misread.

use fastrand::Rng;
use ganc::input::read;

use crate::check::{first_choice, options};
use crate::known::{Edges, ID_STYLES, edges_of, id, links, sorted, time, word};

const TABLES: u64 = 1500;

/// Names for the two ends, from the most usual to some that no list of words has.
const ENDS: &[[&str; 2]] = &[
    ["source", "target"],
    ["From", "To"],
    ["src_id", "dst_id"],
    ["from_station", "to_station"],
    ["gene1", "gene2"],
    ["Person A", "Person B"],
    ["u", "v"],
    ["author", "coauthor"],
    ["user_id", "friend_id"],
    ["regulator", "target"],
    ["predator", "prey"],
    ["Winner", "Loser"],
];
const SPANS: &[[&str; 2]] =
    &[["start", "end"], ["from", "to"], ["start_time", "end_time"], ["onset", "terminus"]];
const ATTRIBUTES: &[[&str; 2]] =
    &[["country1", "country2"], ["dept_a", "dept_b"], ["source_type", "target_type"]];

struct Column {
    name: &'static str,
    cells: Vec<String>,
}

struct Table {
    random: Rng,
    edges: Vec<[usize; 2]>,
    columns: Vec<Column>,
}

impl Table {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let nodes =
            if seed.is_multiple_of(50) { 1500 } else { [8, 12, 30, 100][random.usize(..4)] };
        Self { edges: links(nodes, &mut random), random, columns: Vec::new() }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn sometimes(&mut self) -> bool {
        self.random.u8(..4) == 0
    }

    /// Adds a column, unless there is one of that name. `cell` gets the row's number and edge.
    fn add(&mut self, name: &'static str, cell: impl Fn(usize, [usize; 2], &mut Rng) -> String) {
        if !self.columns.iter().any(|column| column.name.eq_ignore_ascii_case(name)) {
            let rows = self.edges.iter().enumerate();
            let cells = rows.map(|(row, &edge)| cell(row, edge, &mut self.random)).collect();
            self.columns.push(Column { name, cells });
        }
    }

    /// Adds a column for each end, which says something of its node.
    fn add_pair(&mut self, names: [&'static str; 2], of_node: impl Fn(usize) -> String) {
        (0..2).for_each(|end| self.add(names[end], |_, edge, _| of_node(edge[end])));
    }

    fn add_time(&mut self) {
        let (name, style) = (self.pick(&["date", "timestamp", "when"]), self.random.usize(..5));
        self.add(name, |row, _, _| time(style, row / 2));
    }

    fn add_category(&mut self) {
        let name = self.pick(&["type", "source", "layer", "method"]);
        self.add(name, |_, _, random| ["curated", "predicted"][random.usize(..2)].to_owned());
    }

    /// Adds the weights, and returns them.
    fn add_weights(&mut self, may_be_money: bool) -> Vec<f64> {
        let name = self.pick(&["weight", "Count", "strength", "amount", "edge_weight"]);
        let (most, unit) = self.pick(&[(5, 1.0), (60, 1.0), (400, 0.25)]);
        let weights: Vec<f64> =
            self.edges.iter().map(|_| f64::from(self.random.u32(1..=most)) * unit).collect();
        let sign = if may_be_money && self.sometimes() { "$" } else { "" };
        self.add(name, |row, _, _| format!("{sign}{}", weights[row]));
        weights
    }

    /// What only a table with a header has, since nothing else could tell it from nodes or weights.
    fn add_named_extras(&mut self, ids: usize) {
        if self.sometimes() {
            let (names, style) = (self.pick(SPANS), self.random.usize(..5));
            (0..2).for_each(|end| self.add(names[end], |row, _, _| time(style, row + 3 * end)));
        }
        if self.sometimes() {
            let names = self.pick(ATTRIBUTES);
            self.add_pair(names, |node| ["DE", "FR", "IT"][node % 3].to_owned());
        }
        if self.sometimes() {
            self.add_pair(["source_weight", "target_weight"], |node| format!("{}.5", node % 7));
        }
        if self.sometimes() {
            let name = self.pick(&["distance", "rating", "p_value"]);
            self.add(name, |_, _, random| format!("{:.3}", random.f64()));
        }
        if self.sometimes() && ids != 7 {
            self.add("note", |_, _, random| word(random.usize(..5000)));
        }
    }

    fn text(&self, delimiter: char, has_header: bool) -> String {
        let quoted =
            |cell: &str| match cell.contains(delimiter) || (cell.is_empty() && delimiter == ' ') {
                true => format!("\"{cell}\""),
                false => cell.to_owned(),
            };
        let line = |cells: Vec<String>| cells.join(&delimiter.to_string()) + "\n";
        let header =
            has_header.then(|| line(self.columns.iter().map(|it| quoted(it.name)).collect()));
        let row = |row: usize| line(self.columns.iter().map(|it| quoted(&it.cells[row])).collect());
        header.into_iter().chain((0..self.edges.len()).map(row)).collect()
    }

    /// The position of the column `name`, from 1.
    fn position(&self, name: &str) -> usize {
        1 + self.columns.iter().position(|column| column.name == name).unwrap()
    }
}

/// A file, the parameters that say all about it, and its edges.
fn generate(seed: u64) -> (String, String, Edges) {
    let mut table = Table::new(seed);
    let (has_header, ids, ends) =
        (!table.sometimes(), table.random.usize(..ID_STYLES), table.pick(ENDS));
    table.add_pair(ends, |node| id(ids, node));
    let weights = table.random.bool().then(|| table.add_weights(has_header));
    let weight = weights.as_ref().map(|_| table.columns[2].name);
    if table.sometimes() {
        table.add_category();
    }
    if table.sometimes() {
        table.add_time();
        if table.random.bool() {
            table.columns.rotate_right(1);
        }
    }
    if has_header {
        table.add_named_extras(ids);
        if table.random.bool() {
            table.random.shuffle(&mut table.columns);
        }
    }
    if table.sometimes() && (has_header || ids > 1) {
        let (name, first) = table.pick(&[("", 0), ("id", 1), ("edge_id", 1)]);
        table.add(name, |row, _, _| (first + row).to_string());
        table.columns.rotate_right(1);
    }
    let delimiter = table.pick(&[',', ',', ';', '\t', '|', ' ']);
    let [source, target] = ends.map(|name| table.position(name));
    let weight = weight.map_or("none".to_owned(), |name| table.position(name).to_string());
    let query = format!("header={has_header}&source={source}&target={target}&weight={weight}");
    let edge = |(row, edge): (usize, &[usize; 2])| {
        (sorted(edge.map(|node| id(ids, node))), weights.as_ref().map_or(1.0, |it| it[row]))
    };
    (table.text(delimiter, has_header), query, table.edges.iter().enumerate().map(edge).collect())
}

/// Whether the table of this `seed` is read under `query`, which must then be right. So must the first
/// choice of a refusal.
fn is_read(seed: u64, table @ (file, _, edges): &(String, String, Edges), query: &str) -> bool {
    let start: Vec<&str> = file.lines().take(3).collect();
    match read(file.as_bytes(), &options(query)) {
        Ok(loaded) => {
            let first = &loaded.report.first_edges;
            assert!(edges_of(&loaded) == *edges, "{seed} {start:?} {query}: misread as {first:?}");
            true
        }
        Err(error) => {
            assert!(!error.remedies().is_empty(), "{seed} {start:?} {query}: {error}");
            if let Some(choice) = first_choice(&error) {
                is_read(seed, table, &format!("{query}&{choice}"));
            }
            false
        }
    }
}

#[test]
fn a_table_is_read_right_or_refused_with_a_way_out() {
    let refused = (0..TABLES).filter(|&seed| !is_read(seed, &generate(seed), "")).count();
    // Refusing everything would be safe too.
    assert!(refused as u64 * 50 < TABLES, "{refused} were refused");
}

#[test]
fn parameters_are_heeded_and_spoil_no_other_guess() {
    for seed in 0..TABLES / 2 {
        let table @ (_, all, _) = &generate(seed);
        assert!(is_read(seed, table, all), "{seed} is refused with {all}");
        let mut random = Rng::with_seed(seed);
        let some = Vec::from_iter(all.split('&').filter(|_| random.bool())).join("&");
        let is_no_worse = is_read(seed, table, &some) || !is_read(seed, table, "");
        assert!(is_no_worse, "{seed} is refused only with {some}");
    }
}

#[test]
fn a_plain_list_is_read_whatever_the_shape_of_its_graph() {
    type Link = fn(usize) -> [usize; 2];
    let shapes: [Link; 6] = [
        |at| [at, at + 1],
        |at| [0, at + 1],
        |at| [at + 1, 0],
        |at| [at + 1, at / 2],
        |at| [2 * at, 2 * at + 1],
        |at| [at.min(2), at.min(2) + 1],
    ];
    // The last two are as large as Unix times, in seconds and in nanoseconds.
    let firsts = [0, 1, 1000, 900_000_000, 1_200_000_000_000_000_000];
    for (link, first) in shapes.iter().flat_map(|link| firsts.map(|first| (link, first))) {
        for (rows, rest) in
            [6, 40].into_iter().flat_map(|rows| ["", " 1", " 0.5"].map(|it| (rows, it)))
        {
            let row = |at| format!("{} {}{rest}\n", first + link(at)[0], first + link(at)[1]);
            let file: String = (0..rows).map(row).collect();
            let report = read(file.as_bytes(), &options("")).expect(&file).report;
            assert_eq!([report.source, report.target].map(Option::unwrap), ["1", "2"], "{file}");
            assert_eq!(report.weight.is_some(), !rest.is_empty(), "{file}");
        }
    }
}
