//! What an archive offers: its files, and the folders in which one table is cut into parts.

use std::collections::BTreeMap;

use crate::input::vocabulary;

const DOCUMENTS: &str = "readme license licence copying citation changelog thumbs";
const NOT_DATA: &str = "md pdf html png jpg svg doc docx py r ipynb bib ini crc";
/// How the files and folders begin that Spark, Hadoop and Dask put beside their parts.
const MARKERS: &str = "_SUCCESS _committed _common_metadata _delta_log _logs _metadata \
    _spark_metadata _started _temporary";

/// A file, or a folder of parts.
pub(super) struct Dataset {
    /// The dataset's path, which for a folder ends in `/`.
    pub(super) name: String,
    pub(super) members: Vec<usize>,
}

impl Dataset {
    pub(super) fn is_folder(&self) -> bool {
        self.name.ends_with('/')
    }

    pub(super) fn base_name(&self) -> &str {
        split(self.name.trim_end_matches('/')).1
    }
}

/// The datasets that may hold data, of an archive whose members have these `paths`.
pub(super) fn list(paths: &[String]) -> Vec<Dataset> {
    let is_marked = |path: &&String| is_marker(split(path).1);
    let mut marked: Vec<&str> = paths.iter().filter(is_marked).map(|path| split(path).0).collect();
    marked.sort_unstable();
    let mut icebergs: Vec<&str> = paths.iter().filter_map(|path| iceberg_of(path)).collect();
    icebergs.sort_unstable();
    let is_iceberg = |folder: &str, name| {
        folder.strip_suffix(name).is_some_and(|table| icebergs.binary_search(&table).is_ok())
    };

    let (mut datasets, mut folders) = (Vec::new(), BTreeMap::<&str, Vec<usize>>::new());
    for (member, path) in paths.iter().enumerate().filter(|(_, path)| may_be_data(path)) {
        let ((folder, name), root) = (split(path), root_of(path));
        if is_iceberg(folder, "metadata/") {
            continue;
        }
        // Other writers number their parts in other ways, so there the folder has to tell.
        let is_table = root != folder
            || root.ends_with(".parquet/")
            || is_iceberg(root, "data/")
            || marked.binary_search(&root).is_ok();
        if is_part(name) || (is_table && is_numbered(name) && !vocabulary::names_nodes(name)) {
            folders.entry(root).or_default().push(member);
        } else {
            datasets.push(Dataset { name: path.clone(), members: vec![member] });
        }
    }
    datasets.extend(folders.into_iter().map(|(root, mut members)| {
        members
            .sort_by_key(|&member| (split(&paths[member]).0, paths[member].len(), &paths[member]));
        Dataset { name: if root.is_empty() { "./" } else { root }.to_owned(), members }
    }));
    datasets
}

/// The folder of an Iceberg table, if `path` is that of one version's description.
pub(super) fn iceberg_of(path: &str) -> Option<&str> {
    split(path).0.strip_suffix("metadata/").filter(|_| path.ends_with(".metadata.json"))
}

/// The columns that are left out of a part, since its folders are called like `year=2024`.
pub(super) fn constants(path: &str) -> Vec<(String, String)> {
    let folders = split(path).0[root_of(path).len()..].split('/');
    let constant = |(name, value): (&str, &str)| {
        let is_null = value == "__HIVE_DEFAULT_PARTITION__";
        (unescaped(name), if is_null { String::new() } else { unescaped(value) })
    };
    folders.filter_map(|folder| folder.split_once('=')).map(constant).collect()
}

/// The folder of a part's table, above any that are called like `year=2024`.
pub(super) fn root_of(path: &str) -> &str {
    let mut root = split(path).0;
    while let Some((above, name)) = root.strip_suffix('/').map(split)
        && name.contains('=')
    {
        root = above;
    }
    root
}

/// A path's folder, with its `/`, and its last name.
pub(super) fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |at| at + 1))
}

/// Whether `name` is like `part-00000.csv`, `part-r-00000`, `part.0.parquet` or `0.part`.
fn is_part(name: &str) -> bool {
    let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
    match name.split(['-', '.', '_']).take(3).collect::<Vec<_>>()[..] {
        ["part", "r" | "m", number] | ["part", number, ..] | [number, "part", ..] => {
            is_number(number)
        }
        _ => false,
    }
}

fn is_numbered(name: &str) -> bool {
    name.split('.').next().is_some_and(|stem| stem.contains(|it: char| it.is_ascii_digit()))
}

fn is_marker(name: &str) -> bool {
    let follows = |rest: &str| rest.is_empty() || rest.starts_with('_');
    MARKERS.split(' ').any(|marker| name.strip_prefix(marker).is_some_and(follows))
}

fn may_be_data(path: &str) -> bool {
    let name = split(path).1.to_ascii_lowercase();
    let is_hidden =
        path.split('/').any(|part| part.starts_with('.') || part == "__MACOSX" || is_marker(part));
    let has_extension =
        |extension: &str| name.rsplit_once('.').is_some_and(|(_, last)| last == extension);
    !(name.is_empty()
        || is_hidden
        || DOCUMENTS.split(' ').any(|start| name.starts_with(start))
        || NOT_DATA.split(' ').any(has_extension))
}

/// Decodes percent escapes such as `%2F`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
