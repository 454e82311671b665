//! The table of layers in `docs/architecture.md` is true of the code.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

/// For each folder of `src/`, the others that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

#[test]
fn the_table_lists_what_each_layer_uses() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    assert_eq!(uses_in(&root.join("src")), documented(&page), "the code, then the table");
}

#[test]
fn a_use_is_found_however_it_is_written() {
    let src = tempfile::tempdir().unwrap();
    for (path, code) in [
        ("lib.rs", "mod low;\npub use low::{Other, Thing};"),
        ("low/mod.rs", "use super::low::x; // not crate::high\nmod tests { use super::Thing; }"),
        ("grouped/mod.rs", "use crate::{\n    grouped::{high, x},\n    low::y,\n};"),
        ("exported/mod.rs", "fn f(_: crate::Thing) {}"),
        ("relative/deep.rs", "use super::high; use super::super::low;"),
        ("high/mod.rs", "use crate::{exported::f, relative};"),
    ] {
        let path = src.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, code).unwrap();
    }
    let table = "| Folder | Job | Uses |\n|---|---|---|\n| `low` | | |\n| `grouped` | | `low` |\n\
                 | `exported` | | `low` |\n| `relative` | | `low` |\n\
                 | `high` | | `exported`, `relative` |";
    assert_eq!(uses_in(src.path()), documented(table));

    fs::write(src.path().join("low/upward.rs"), "use crate::high;").unwrap();
    assert_ne!(uses_in(src.path()), documented(table));
}

#[test]
#[should_panic(expected = "low may use only the layers before it")]
fn the_table_cannot_allow_a_cycle() {
    documented(
        "| Folder | Job | Uses |\n|---|---|---|\n| `low` | | `high` |\n| `high` | | `low` |",
    );
}

fn documented(page: &str) -> Uses {
    let table = page.lines().skip_while(|line| !line.starts_with("| Folder"));
    let mut uses = Uses::new();
    for row in table.take_while(|line| line.starts_with('|')).skip(2) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let layer = cells[1].trim_matches('`');
        let used: BTreeSet<_> = cells[3].split('`').skip(1).step_by(2).map(str::to_owned).collect();
        let is_earlier = |other| uses.contains_key(other);
        assert!(used.iter().all(is_earlier), "{layer} may use only the layers before it");
        uses.insert(layer.to_owned(), used);
    }
    uses
}

fn uses_in(src: &Path) -> Uses {
    let name = |folder: &Path| folder.file_name().unwrap().to_str().unwrap().to_owned();
    let layers: Vec<_> =
        entries(src).filter(|path| path.is_dir()).map(|path| name(&path)).collect();
    let lib = fs::read_to_string(src.join("lib.rs")).unwrap();
    let mut homes = BTreeMap::new();
    for layer in &layers {
        homes.insert(layer.clone(), layer);
        let exported = names_after(&format!("pub use {layer}::"), &lib);
        homes.extend(exported.into_iter().map(|item| (item, layer)));
    }
    let used_by = |layer: &String| {
        let names = root_names(&src.join(layer), 1);
        let used = names.iter().filter_map(|name| homes.get(name).copied());
        (layer.clone(), used.filter(|&other| other != layer).cloned().collect())
    };
    layers.iter().map(used_by).collect()
}

/// What the files in `folder`, a module `depth` below the crate's root, take from that root.
fn root_names(folder: &Path, depth: usize) -> Vec<String> {
    let names_in = |path: PathBuf| {
        if path.is_dir() {
            return root_names(&path, depth + 1);
        }
        let text = fs::read_to_string(&path).unwrap_or_default();
        let code: String = text.lines().filter_map(|line| line.split("//").next()).collect();
        let upward = "super::".repeat(depth + usize::from(!path.ends_with("mod.rs")));
        [names_after("crate::", &code), names_after(&upward, &code)].concat()
    };
    entries(folder).flat_map(names_in).collect()
}

/// The name after each `prefix`, or the first name of each path in the braces after it.
fn names_after(prefix: &str, code: &str) -> Vec<String> {
    let name = |text: &str| {
        text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        names.push(name(rest));
        let mut depth = 0;
        for (at, letter) in rest.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match (depth, letter) {
                (..=0, _) => break,
                (1, '{' | ',') => names.push(name(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    // A trailing comma leaves an empty one.
    names.retain(|name: &String| !name.is_empty());
    names
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}
