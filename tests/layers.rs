//! The tables of layers and of the floors of `input` in `docs/architecture.md` are true of the code.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

/// For each module in a folder, the others in that folder that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

/// What a module is said to use when it takes an item that its parent defines.
const PARENT: &str = "super";

#[test]
fn the_table_lists_what_each_layer_uses() {
    let src = root().join("src");
    // The single files beside the layers are open to all.
    let is_layer = |name: &String| src.join(name).is_dir();
    let mut uses = uses_in(&src, &[]);
    uses.retain(|name, _| is_layer(name));
    uses.values_mut().for_each(|used| used.retain(is_layer));
    assert_eq!(uses, documented(&page(), "Folder"), "the code, then the table");
}

#[test]
fn the_table_lists_what_each_floor_of_input_uses() {
    let uses = uses_in(&root().join("src"), &["input"]);
    assert_eq!(uses, documented(&page(), "Floor"), "the code, then the table");
}

#[test]
fn no_siblings_within_input_use_each_other_in_a_circle() {
    fn check(src: &Path, module: &[&str]) {
        let uses = uses_in(src, module);
        assert_eq!(in_cycles(uses.clone()), Uses::new(), "in {}", module.join("::"));
        for child in uses.keys().filter(|child| src.join(module.join("/")).join(child).is_dir()) {
            check(src, &[module, &[child]].concat());
        }
    }
    check(&root().join("src"), &["input"]);
}

#[test]
fn a_use_is_found_however_it_is_written() {
    let src = written(&[
        ("lib.rs", "mod low;\npub use low::{Other, Thing};"),
        ("low/mod.rs", "use super::low::x; // not crate::high\nmod tests { use super::Thing; }"),
        ("grouped/mod.rs", "use crate::{\n    grouped::{high, x},\n    low::y,\n};"),
        ("exported/mod.rs", "fn f(_: crate::Thing) {}"),
        ("relative/deep.rs", "use super::high; use super::super::low;"),
        ("high/mod.rs", "use crate::{exported::f, relative};"),
    ]);
    let table = "| Folder | Job | Uses |\n|---|---|---|\n| `low` | | |\n| `grouped` | | `low` |\n\
                 | `exported` | | `low` |\n| `relative` | | `low` |\n\
                 | `high` | | `exported`, `relative` |";
    assert_eq!(uses_in(src.path(), &[]), documented(table, "Folder"));

    fs::write(src.path().join("low/upward.rs"), "use crate::high;").unwrap();
    assert_ne!(uses_in(src.path(), &[]), documented(table, "Folder"));
}

#[test]
fn a_use_of_a_higher_floor_is_found_however_it_is_written() {
    let table = "| Floor | Job | Uses |\n|---|---|---|\n| `low` | | |\n| `high` | | `low` |";
    let uses_with = |low| {
        let src = written(&[
            ("input/mod.rs", "pub(crate) use self::high::Thing;\npub fn read() {}"),
            ("input/low.rs", low),
            ("input/high/deep.rs", "use crate::input::{high::x, low::y};"),
        ]);
        uses_in(src.path(), &["input"])
    };
    assert_eq!(uses_with("use crate::high;"), documented(table, "Floor"));
    for upward in ["use super::high;", "use crate::{x, input::{y, high}};", "use super::Thing;"] {
        assert_eq!(in_cycles(uses_with(upward)).len(), 2, "{upward}");
    }
    assert_ne!(uses_with("fn f() { crate::input::read() }"), documented(table, "Floor"));
}

#[test]
#[should_panic(expected = "low may use only the rows before it")]
fn the_table_cannot_allow_a_cycle() {
    let table =
        "| Folder | Job | Uses |\n|---|---|---|\n| `low` | | `high` |\n| `high` | | `low` |";
    documented(table, "Folder");
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn page() -> String {
    fs::read_to_string(root().join("docs/architecture.md")).unwrap()
}

fn written(files: &[(&str, &str)]) -> tempfile::TempDir {
    let src = tempfile::tempdir().unwrap();
    for (path, code) in files {
        let path = src.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, code).unwrap();
    }
    src
}

/// The table of `page` whose first column has this `heading`.
fn documented(page: &str, heading: &str) -> Uses {
    let table = page.lines().skip_while(|line| !line.starts_with(&format!("| {heading}")));
    let mut uses = Uses::new();
    for row in table.take_while(|line| line.starts_with('|')).skip(2) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let name = cells[1].trim_matches('`');
        let used: BTreeSet<_> = cells[3].split('`').skip(1).step_by(2).map(str::to_owned).collect();
        let is_earlier = |other| uses.contains_key(other);
        assert!(used.iter().all(is_earlier), "{name} may use only the rows before it");
        uses.insert(name.to_owned(), used);
    }
    uses
}

/// The modules that are in a cycle, or use one that is.
fn in_cycles(mut uses: Uses) -> Uses {
    while let Some((bottom, _)) =
        uses.iter().find(|(_, used)| !used.iter().any(|other| uses.contains_key(other)))
    {
        uses.remove(&bottom.clone());
    }
    uses
}

/// What the children of `module`, a path from the crate's root in `src`, use of each other.
fn uses_in(src: &Path, module: &[&str]) -> Uses {
    let folder = src.join(module.join("/"));
    let is_own = |path: &PathBuf| ["lib", "main", "mod"].contains(&stem(path));
    let (own, children): (Vec<_>, Vec<_>) = entries(&folder).partition(is_own);
    let own: String = own.iter().map(|path| code_of(path)).collect();

    // The child that each name in the module's scope leads to.
    let mut homes = BTreeMap::new();
    for keyword in ["fn ", "struct ", "enum ", "trait ", "type ", "const "] {
        homes.extend(paths_after(keyword, &own).into_iter().map(|path| (path[0], PARENT)));
    }
    for child in children.iter().map(|path| stem(path)) {
        let imported = paths_after("use ", &own).into_iter();
        let imported =
            imported.filter(|it| it.starts_with(&[child]) || it.starts_with(&["self", child]));
        homes.extend(imported.map(|path| (path[path.len() - 1], child)));
        homes.insert(child, child);
    }
    let used_by = |child: &PathBuf| {
        let names = names_taken(module, child, module);
        let used = names.iter().filter_map(|name| homes.get(name.as_str()).copied());
        (stem(child).to_owned(), used.filter(|&it| it != stem(child)).map(str::to_owned).collect())
    };
    children.iter().map(used_by).collect()
}

/// The names that the code at `path`, a file or folder in the module `parent`, takes from `module`.
fn names_taken(module: &[&str], path: &Path, parent: &[&str]) -> Vec<String> {
    let own = if path.ends_with("mod.rs") { parent } else { &[parent, &[stem(path)]].concat() };
    if path.is_dir() {
        return entries(path).flat_map(|entry| names_taken(module, &entry, own)).collect();
    }
    let code = code_of(path);
    let relative = (1..=own.len()).flat_map(|steps| {
        let paths = paths_after(&"super::".repeat(steps), &code).into_iter();
        paths.map(move |path| [&own[..own.len() - steps], &path].concat())
    });
    let paths = paths_after("crate::", &code).into_iter().chain(relative);
    paths.filter_map(|path| Some(path.strip_prefix(module)?.first()?.to_string())).collect()
}

/// The paths that follow each `prefix`, with their braces multiplied out.
fn paths_after<'c>(prefix: &str, code: &'c str) -> Vec<Vec<&'c str>> {
    // The rest of a longer chain of `super` is no path of its own.
    let starts = code.match_indices(prefix).filter(|(at, _)| !code[..*at].ends_with("::"));
    starts.flat_map(|(at, _)| paths(&mut &code[at + prefix.len()..])).collect()
}

/// Consumes one path, or a tree of them such as `a::{b, c::d}`.
fn paths<'c>(code: &mut &'c str) -> Vec<Vec<&'c str>> {
    let eat = |code: &mut &str, mark| code.strip_prefix(mark).map(|rest| *code = rest).is_some();
    *code = code.trim_start();
    if eat(code, "{") {
        let mut all = paths(code);
        while eat(code, ",") {
            all.extend(paths(code));
        }
        eat(code, "}");
        return all;
    }
    let len = code.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(code.len());
    let name;
    (name, *code) = code.split_at(len);
    // A trailing comma or a glob leaves no name.
    if name.is_empty() {
        return Vec::new();
    }
    let tails = if eat(code, "::") { paths(code) } else { vec![Vec::new()] };
    // An alias is passed over, so that the rest of its braces is still read.
    if eat(code, " as ") {
        paths(code);
    }
    tails.into_iter().map(|tail| [vec![name], tail].concat()).collect()
}

/// The text of a file without its comments.
fn code_of(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap_or_default();
    text.lines().filter_map(|line| line.split("//").next()).collect()
}

fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}
