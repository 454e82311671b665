//! Kinds of table whose names or first columns mislead. Each is written in many wordings: with
//! other ids, sizes and delimiters, and if it has a header, with its columns in another order.

use std::ops::Range;

use fastrand::Rng;
use ganc::input::read;

use crate::check::{first_choice, options};
use crate::known::{Edges, ID_STYLES, edges_of, id, links, sorted, time};

const NUMBERS: Range<usize> = 0..4;
const WORDS: Range<usize> = 4..ID_STYLES;
/// Those without a blank.
const SINGLE_WORDS: Range<usize> = 4..6;

/// A kind of table. `<u>`, `<v>` and `<w>` in its row are the edge, and `/` is the delimiter.
#[derive(Clone)]
struct Kind {
    header: &'static str,
    row: &'static str,
    query: &'static str,
    ids: Range<usize>,
    delimiters: &'static [&'static str],
    may_be_reversed: bool,
    may_be_refused: bool,
}

fn named(header: &'static str, row: &'static str) -> Kind {
    Kind { header, may_be_reversed: true, ..bare(row) }
}

fn bare(row: &'static str) -> Kind {
    Kind {
        header: "",
        row,
        query: "",
        ids: 0..ID_STYLES,
        delimiters: &[",", ";", "\t", "|"],
        may_be_reversed: false,
        may_be_refused: false,
    }
}

impl Kind {
    fn in_order(self) -> Self {
        Self { may_be_reversed: false, ..self }
    }

    fn with_ids(self, ids: Range<usize>) -> Self {
        Self { ids, ..self }
    }

    fn parted_by(self, delimiters: &'static [&'static str]) -> Self {
        Self { delimiters, ..self }
    }

    fn given(self, query: &'static str) -> Self {
        Self { query, ..self.in_order() }
    }

    fn or_refused(self) -> Self {
        Self { may_be_refused: true, ..self }
    }

    fn write(&self, ids: usize, nodes: usize, random: &mut Rng) -> (String, Edges) {
        let delimiter = self.delimiters[random.usize(..self.delimiters.len())];
        let (is_reversed, times) = (self.may_be_reversed && random.bool(), random.usize(..5));
        let line = |template: &str| {
            let mut cells: Vec<&str> = template.split('/').collect();
            if is_reversed {
                cells.reverse();
            }
            cells.join(delimiter) + "\n"
        };
        let mut file = if self.header.is_empty() { String::new() } else { line(self.header) };
        let mut edges = Edges::new();
        for (at, [u, v]) in links(nodes, random).into_iter().enumerate() {
            let weight = if self.row.contains("<w>") { random.u32(1..40) } else { 1 };
            let country = |node: usize| ["DE", "FR", "IT"][node % 3].to_owned();
            let cells = [
                ("<u>", id(ids, u)),
                ("<v>", id(ids, v)),
                ("<w>", weight.to_string()),
                ("<row>", (7001 + at).to_string()),
                ("<since>", time(times, at)),
                ("<until>", time(times, at + 40)),
                ("<day>", time(3, at)),
                ("<country u>", country(u)),
                ("<country v>", country(v)),
                ("<number u>", (900 + 7 * u).to_string()),
                ("<number v>", (900 + 7 * v).to_string()),
                ("<origin>", ["curated", "mined"][random.usize(..2)].to_owned()),
                ("<score>", if at % 6 == 5 { "0.25" } else { "-" }.to_owned()),
            ];
            file += &cells.iter().fold(line(self.row), |row, (mark, cell)| row.replace(mark, cell));
            edges.insert(sorted([u, v].map(|node| id(ids, node))), weight.into());
        }
        (file, edges)
    }
}

#[track_caller]
fn check(kinds: &[Kind]) {
    let (mut random, mut faults) = (Rng::with_seed(14), String::new());
    for kind in kinds {
        for (ids, nodes) in kind.ids.clone().flat_map(|ids| [9, 25, 120].map(|it| (ids, it))) {
            let (file, edges) = kind.write(ids, nodes, &mut random);
            let mut result = read(file.as_bytes(), &options(kind.query));
            if let Some(choice) =
                result.as_ref().err().and_then(first_choice).filter(|_| kind.may_be_refused)
            {
                result = read(file.as_bytes(), &options(&format!("{}&{choice}", kind.query)));
            }
            let fault = match result {
                Ok(loaded) if edges_of(&loaded) == edges => continue,
                Ok(loaded) => format!("misread as {:?}", loaded.report.first_edges.first()),
                Err(error) if kind.may_be_refused && !error.remedies().is_empty() => continue,
                Err(error) => error.to_string(),
            };
            faults += &format!("\n{:?} of {nodes}: {fault}", Vec::from_iter(file.lines().take(3)));
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn times_are_neither_nodes_nor_weights() {
    check(&[
        named("person1/person2/start/end/weight", "<u>/<v>/<since>/<until>/<w>"),
        named("From/To/firm_a/firm_b", "<since>/<until>/<u>/<v>"),
        named("start_time/end_time/caller/callee", "<since>/<until>/<u>/<v>"),
        named("begin/finish/mentor/mentee", "<since>/<until>/<u>/<v>"),
        bare("<since>/<u>/<v>").or_refused(),
        bare("<u>/<v>/<day>"),
        named("/giver/taker/strength/onset/end", "<row>/<u>/<v>/<w>/<day>/<day>")
            .in_order()
            .or_refused(),
    ]);
}

#[test]
fn what_is_said_of_nodes_is_not_taken_for_them() {
    check(&[
        named("author/coauthor/country1/country2", "<u>/<v>/<country u>/<country v>"),
        named("region_a/region_b/lender/borrower", "<country u>/<country v>/<u>/<v>"),
        named("doctor/colleague/ward1/ward2", "<u>/<v>/<country u>/<country v>").in_order(),
        named("from/to/from_weight/to_weight/count", "<u>/<v>/<number u>/<number v>/<w>"),
        named("src/dst/srcWeight/dstWeight/strength", "<u>/<v>/<number u>/<number v>/<w>"),
    ]);
}

#[test]
fn a_column_called_source_or_target_need_not_be_an_end() {
    check(&[
        named("regulator/target/weight/source", "<u>/<v>/<w>/<origin>"),
        named("Source/tf/Target", "<origin>/<u>/<v>"),
        named("Type/Source/Destination/Target", "link/<u>/<v>/_self"),
    ]);
}

#[test]
fn odd_headers_do_not_become_edges() {
    check(&[
        named("level_0/level_1/0", "<u>/<v>/<w>").in_order(),
        named("//0", "<u>/<v>/<w>").in_order(),
        named("u/v", "<u>/<v>"),
        named("hunter/habitat/visits/quarry", "<u>/<origin>/7/<v>").with_ids(WORDS).or_refused(),
        named("winner/loser", "<u>/<v>").parted_by(&[" "]).with_ids(7..8),
        named("i/j/w", "<u>/<v>/<w>"),
        named("node1/node2", "<u>/<v>").parted_by(&[" "]).with_ids(SINGLE_WORDS),
        named("#Entry/Drug/Effect/Partner", "<row>/<u>/blocks/<v>")
            .given("source=Drug&target=Partner"),
        named("#Drug/Partner", "<u>/<v>").given("source=Drug&target=Partner"),
    ]);
}

#[test]
fn weights_are_found_in_amounts_and_nowhere_else() {
    check(&[
        named("payer/payee/amount", "<u>/<v>/$<w>.00"),
        named("From/To/Value", "<u>/<v>/<w> €"),
        named("#ID/Interactor A/Interactor B/Score", "<row>/<u>/<v>/<score>").in_order(),
        bare("XX/7/<u>/<number u>/<v>/<number v>/0").given("source=3&target=5"),
    ]);
}

#[test]
fn something_may_stand_before_between_or_after_the_ids() {
    check(&[
        bare("<u>/pp/<v>").parted_by(&[" ", "\t"]).with_ids(NUMBERS),
        bare("<u>/binds/<v>").parted_by(&[" ", "\t"]).with_ids(NUMBERS),
        bare("e/<u>/<v>").parted_by(&[" "]).with_ids(NUMBERS).or_refused(),
        bare("1/<u>/<v>/1").with_ids(NUMBERS).or_refused(),
        bare("<row>/<u>/<v>/<w>").or_refused(),
        bare("link(<u>/<v>).").parted_by(&[",", ", "]).or_refused(),
        named("source/target;", "<u>/<v>;").parted_by(&[",", "\t"]).in_order(),
        bare("<u>/<v>/<w>,").parted_by(&[";", "\t"]),
        bare("<u>/<v>/<w>").parted_by(&["::"]).given("two_mode=false"),
    ]);
}

#[test]
fn a_cell_may_hold_both_ends() {
    check(&[
        named("pair/count", "\"('<u>', '<v>')\"/<w>"),
        named("route/weight", "<u> -> <v>/<w>").with_ids(WORDS),
        named("SUID/interaction/name/weight", "<row>/binds/<u> (binds) <v>/<w>"),
    ]);
}

#[test]
fn the_number_of_a_record_is_no_node() {
    check(&[
        named("txn_id/account/other_account/kind/start/end", "<row>/<u>/<v>/<origin>/1/1")
            .in_order(),
        named("Transaction No/payer/beneficiary/amount", "<row>/<u>/<v>/<w>").in_order(),
        named("PaymentID/acct/counterpart/booked", "<row>/<u>/<v>/<day>").in_order(),
    ]);
}

#[test]
fn linked_records_are_not_the_values_that_were_compared() {
    check(&[
        named("id_l/id_r/city_l/city_r/gamma_city", "<u>/<v>/<country u>/<country u>/2"),
        named("name_left/name_right/rec_left/rec_right", "<country v>/<country v>/<u>/<v>"),
        named("surname_1/surname_2/record_1/record_2", "<country u>/<country u>/<u>/<v>"),
    ]);
}
