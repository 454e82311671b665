//! The dashboard's files. What the page does is tested in a browser, from `web/tests`.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::support::Server;

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let visible =
        paths.filter(|path| !path.file_name().unwrap().to_string_lossy().starts_with('.'));
    visible.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

#[test]
fn every_file_is_served_without_a_key_under_a_strict_policy() {
    let server = Server::with(&["--write-keys", "writer-0123456789abcdef"]);
    server.get("/v1/graphs").problem(401, "unauthorized");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("web/public");
    let files = files_in(&folder);
    assert!(files.contains(&folder.join("index.html")));
    for file in files {
        let name = file.strip_prefix(&folder).unwrap().to_str().unwrap().replace('\\', "/");
        let (path, media_type) = match name.rsplit_once('.').unwrap() {
            ("index", "html") => ("/".to_owned(), "text/html"),
            (_, "js") => (format!("/web/{name}"), "text/javascript"),
            (_, "css") => (format!("/web/{name}"), "text/css"),
            (_, "svg") => (format!("/web/{name}"), "image/svg+xml"),
            _ => panic!("{name} is of no known type"),
        };
        let answer = server.get(&path);
        assert_eq!(answer.status, 200, "{name}");
        assert_eq!(answer.text(), fs::read_to_string(&file).unwrap(), "{name}");
        assert!(answer.header("content-type").unwrap().starts_with(media_type), "{name}");
        let policy = answer.header("content-security-policy").unwrap();
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{policy}");
    }
}

#[test]
fn nothing_else_is_served_and_a_worker_has_no_page() {
    let server = Server::start();
    for path in ["/web/package.json", "/web/..%2Fpackage.json", "/web/api"] {
        server.get(path).problem(404, "route_not_found");
    }
    Server::with(&["--role", "worker"]).get("/").problem(404, "route_not_found");
}
