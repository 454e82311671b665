//! `ganc cluster`.

use std::{
    fs::{self, File},
    io::Read,
    process::{Command, Stdio},
};

use tempfile::TempDir;

use crate::{
    Served, TRIANGLES,
    support::{ganc, graphs},
};

/// A folder that holds `graph.txt`.
struct Folder(TempDir);

impl Folder {
    fn with(graph: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("graph.txt"), graph).unwrap();
        Self(folder)
    }

    /// The command, with the graph on its standard input too.
    fn command(&self, arguments: &str) -> Command {
        let mut command = ganc();
        command.current_dir(&self.0).arg("cluster").args(arguments.split_whitespace());
        command.stdin(File::open(self.0.path().join("graph.txt")).unwrap());
        command
    }

    /// The exit code, stdout and stderr.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }
}

#[test]
fn it_prints_the_same_bytes_as_the_service() {
    let graph = graphs::random(400, 1200, 9) + "x y\n";
    let (folder, served) = (Folder::with(&graph), Served::new(graph));
    for (arguments, rest) in [
        ("graph.txt", "partitions/auto?format=csv"),
        ("- -k 8 --refine none", "partitions/8?format=csv&refine=none"),
        ("-k 2,4,auto --max-k 9 --threads 1", "partitions?k=2,4,auto&max_k=9&format=csv"),
        ("-k 5 --balance 0.25 --emit json", "partitions/5?balance=0.25"),
        ("--min-size 9 --max-size 30 --emit json", "partitions/auto?min_size=9&max_size=30"),
        ("-k 30 --connected --emit json", "partitions/30?connected=true"),
        (
            "-k 5 --components largest --max-iterations 1",
            "partitions/5?components=largest&max_iterations=1&format=csv",
        ),
        ("-k 2,9 --emit json --include links --top 3", "partitions?k=2,9&include=links&top=3"),
        ("--emit curve --select refined --max-k 9", "curve?refine=nodes&max_k=9"),
        ("--objective modularity --emit json", "partitions/auto?objective=modularity"),
        ("--balance 0.25 --emit json", "partitions/auto?balance=0.25"),
        ("--objective modularity --emit curve", "curve?objective=modularity"),
        (
            "--objective modularity --emit dendrogram --top 9",
            "dendrogram?objective=modularity&top=9",
        ),
        ("--select codelength --emit json", "partitions/auto?select=codelength"),
        ("--select codelength --emit curve", "curve?select=codelength"),
        ("--levels", "levels?format=csv"),
        ("--levels -k 3 --emit json", "levels?k=3"),
        (
            "--levels --max-size 20 --objective modularity --emit json",
            "levels?max_size=20&objective=modularity",
        ),
        ("--emit dendrogram", "dendrogram"),
        (
            "--emit scipy --top 999 --components largest",
            "dendrogram?format=scipy&top=999&components=largest",
        ),
        ("--emit newick", "dendrogram?format=newick"),
        ("-k 2,5 --emit graphml", "partitions?k=2,5&format=graphml"),
        ("-k 5 --emit json --include merges", "partitions/5?include=merges"),
    ] {
        let (code, printed, errors) = folder.run(arguments);
        assert_eq!((code, &*printed), (0, served.get(rest).text()), "{arguments}: {errors}");
    }
}

#[test]
fn it_prints_parquet_as_the_service_does() {
    let printed = Folder::with(TRIANGLES).command("-k 2,3 --emit parquet").output().unwrap();
    let expected = Served::new(TRIANGLES).get("partitions?k=2,3&format=parquet");
    assert!(printed.stdout.starts_with(b"PAR1") && printed.stdout == expected.body);
}

#[test]
fn it_tells_how_it_read_the_file_unless_it_is_to_be_quiet() {
    let folder = Folder::with("from;to;weight\nAnn;B\u{202e}ob;2,5\nAnn;Cy;1\n");
    let expected = r#"ganc: read as csv, delimiter semicolon, a header, source "from", target "to", weight "weight"
ganc: first edges: "Ann" - "B\u{202e}ob" (2.5), "Ann" - "Cy" (1)
"#;
    assert_eq!(folder.run("-k 1").2, expected);
    assert_eq!(folder.run("-k 1 --quiet").2, "");

    let rectangle = Folder::with("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n");
    assert!(rectangle.run("-k 1 --two-mode").2.contains("no weights, two kinds of node"));
    assert!(rectangle.run("-k 1 --two-mode false").2.contains("leave out --two-mode"));
}

#[test]
fn it_warns_in_its_own_spelling() {
    let folder = Folder::with(&(graphs::ring_of_cliques(6, 5) + "98 99\n"));
    let warnings = folder.run("-k 2,2").2;
    assert!(
        warnings.lines().skip(2).all(|line| line.starts_with("ganc: warning: at k = 2, 2: ")),
        "{warnings}"
    );
    assert_eq!(warnings.lines().count(), 4);
    assert!(
        warnings.contains("--components=largest") && warnings.contains("--balance="),
        "{warnings}"
    );
    assert_eq!(folder.run("-k 2 --quiet").2, "");
}

#[test]
fn the_user_s_own_words_are_never_taken_for_parameters() {
    let folder = Folder::with("source,target,max_kw,a delimiter=b\na,b,5,3\nb,c,7,2\nc,a,9,4\n");
    let warning = folder.run("-k 1").2;
    assert!(warning.contains(r#""max_kw", "a delimiter=b" were not used"#), "{warning}");
    assert!(warning.ends_with(" --weight=max_kw\n"), "{warning}");
    let error = folder.run("--weight min_k").2;
    assert!(error.contains(r#"no column "min_k""#) && error.ends_with(" --weight\n"), "{error}");

    let spaced = Folder::with("source,target,it's kW\na,b,5\nb,c,7\nc,a,9\n").run("-k 1").2;
    assert!(spaced.contains(r"--weight='it'\''s kW'"), "{spaced}");
}

#[test]
fn a_failure_names_the_cause_and_the_flag_that_mends_it() {
    let folder = Folder::with("a b 1\nb c 2\nc d -1\n");
    for (arguments, code, words) in [
        ("graph.txt", 1, "graph.txt: line 3"),
        ("-", 1, "--bad-edges=skip"),
        ("missing.txt", 1, "missing.txt"),
        ("--bad-edges skip -k 9", 1, "k = 9 is out of range"),
        ("--bad-edges skip --max-nodes 2", 1, "nodes"),
        ("-k 2 --max-k 3", 1, "-k auto"),
        ("-k 2 --emit newick", 1, "leave out -k"),
        ("--emit newick --components largest", 1, "--top=50"),
        ("--emit curve --balance 0.5", 1, "leave out --balance"),
        ("--balance 0.5 --refine none", 1, "--refine=best"),
        ("--bad-edges skip --min-k 3 --max-k 2", 1, "--min-k (3) must not exceed --max-k (2)"),
        ("--include links", 1, "--emit=json"),
        ("--include moves", 1, "leave moves out of --include"),
        ("--levels --emit curve", 1, "leave out --levels"),
        ("--update", 2, "--start <FILE>"),
        ("--match name", 2, "--start <FILE>"),
        ("-k -1", 2, "auto or a whole number"),
        ("--balance 2", 2, "0 to 1"),
    ] {
        let (status, printed, errors) = folder.run(arguments);
        assert!(
            status == code && printed.is_empty() && errors.contains(words),
            "{arguments}: {errors}"
        );
    }
}

#[test]
fn a_library_s_panic_on_a_damaged_file_is_one_line() {
    let folder = Folder::with(TRIANGLES);
    let whole = folder.command("-k 2 --emit parquet").output().unwrap().stdout;
    let refusals = (4..80).map(|at| {
        let mut damaged = whole.clone();
        damaged[at] ^= 0x04;
        fs::write(folder.0.path().join("graph.txt"), damaged).unwrap();
        folder.run("-k 1 --quiet --source 1 --target 2").2
    });
    let refusals: Vec<String> = refusals.collect();
    assert!(refusals.iter().all(|refusal| refusal.lines().count() <= 1), "{refusals:?}");
    assert!(refusals.iter().any(|refusal| refusal.contains("contradicts itself")), "{refusals:?}");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with(&graphs::random(50_000, 0, 0));
    for arguments in ["-k 2 --quiet", "-k 2 --quiet --emit parquet"] {
        let mut command = folder.command(arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
    }
}

#[test]
fn it_starts_from_labels_as_the_service_does_and_names_the_flags_of_their_file() {
    let (folder, served) = (Folder::with(TRIANGLES), Served::new(TRIANGLES));
    let labels = "node,k2,k3\na,0,0\nc,1,1\nf,1,2\ngone,0,0\n";
    fs::write(folder.0.path().join("labels.csv"), labels).unwrap();
    let (code, _, refusal) = folder.run("--start labels.csv");
    assert!(code == 1 && refusal.contains("labels.csv: ") && refusal.contains("--start-label=k2"));

    let (_, printed, warnings) = folder.run("--start labels.csv --start-label k2 --emit json");
    let expected = served.server.post(&format!("{}/partitions?label=k2", served.path), labels);
    assert_eq!(printed, expected.text());
    assert!(warnings.contains("\"gone\""), "{warnings}");
    for (arguments, code, words) in [
        ("--start labels.csv -k 2", 1, "leave out -k"),
        ("--start labels.csv --emit curve", 1, "leave out --start"),
        ("--start-label k2", 2, "--start <FILE>"),
        ("-k 2 --max-size 2", 1, "--max-size=3, or ask for -k 3"),
    ] {
        let (found, _, refusal) = folder.run(arguments);
        assert!(found == code && refusal.contains(words), "{arguments}: {refusal}");
    }
}

#[test]
fn it_updates_and_matches_as_the_service_does() {
    let graph =
        "*Vertices 6\n1 a\n2 b\n3 c\n4 d\n5 e\n6 f\n*Edges\n1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n";
    let (folder, served) = (Folder::with(graph), Served::new(graph));
    let labels = "node,name,level0,level1\n6,a,7,x\n5,b,7,x\n4,c,7,x\n3,d,7,y\n2,e,7,y\n";
    fs::write(folder.0.path().join("old.csv"), labels).unwrap();
    let (code, _, refusal) = folder.run("--levels --start old.csv");
    assert!(code == 1 && refusal.contains("--match=name") && refusal.contains("--match=id"));
    for (arguments, rest) in [
        ("--levels", "levels?format=csv"),
        ("--levels --max-size 2 --emit json", "levels?max_size=2"),
        ("--levels --include moves", "levels?include=moves&format=csv"),
        ("--start-label level1 --update --emit json", "partitions?label=level1&update=true"),
    ] {
        let (code, printed, errors) =
            folder.run(&format!("--start old.csv --match name {arguments}"));
        let expected = served.post(&format!("{rest}&match=name"), labels);
        assert_eq!((code, &*printed), (0, expected.text()), "{arguments}: {errors}");
    }
}

#[test]
fn a_cluster_is_printed_as_a_graph_that_reads_back_whole() {
    let named =
        "*Vertices 5\n1 A\n2 B\n3 C\n4 D\n5 E\n*Edges\n1 2 9\n2 3 0.1\n3 4 2.5\n4 5 3\n5 5 7\n";
    let folder = Folder::with(named);
    let served = Served::new(folder.run("-k 2 --emit graph --cluster 0").1);
    let expected = serde_json::json!({"nodes": ["3", "4", "5"], "names": ["C", "D", "E"],
        "edges": [[0, 1, 2.5], [1, 2, 3.0], [2, 2, 7.0]]});
    assert_eq!(served.json("edges"), expected);
    for (arguments, words) in [
        ("-k 2 --emit graph --cluster 2", "the ids run from 0 to 1"),
        ("-k 2,3 --emit graph --cluster 0", "one cluster at one k"),
        ("--cluster 0", "--emit=graph"),
    ] {
        let (code, _, refusal) = folder.run(arguments);
        assert!(code == 1 && refusal.contains(words), "{arguments}: {refusal}");
    }
}

#[test]
fn points_are_clustered_as_by_the_service() {
    let table = graphs::two_clouds(300, 4);
    let (folder, server) = (Folder::with(&table), crate::Server::start());
    let stored = server.post("/v1/graphs?kind=points&standardize=true&columns=-x1", table).json();
    let path = format!(
        "/v1/graphs/{}/partitions?k=2,5&format=csv&wait=60",
        stored["id"].as_str().unwrap()
    );
    let (code, labels, told) = folder.run("-k 2,5 --kind points --columns -x1 --standardize");
    assert_eq!((code, labels.as_str()), (0, server.get(&path).text()));
    assert!(told.contains(r#"coordinates: 3 from "x0", "x2", "x3""#), "{told}");
    for arguments in ["-k 2", "--source 1 --target 2 --kind edges --assign graph.txt"] {
        let (code, _, told) = folder.run(arguments);
        assert!(code != 0 && told.contains("--kind=points"), "{told}");
    }

    let (graph, flags) = (
        path.split("/partitions").next().unwrap(),
        "--kind points --columns -x1 --standardize -k 3",
    );
    let told = folder.run(&format!("{flags} --outliers --include strength")).1;
    assert_eq!(
        told,
        server
            .get(&format!("{graph}/partitions/3?outliers=true&include=strength&format=csv"))
            .text()
    );
    let new = graphs::two_clouds(310, 4);
    fs::write(folder.0.path().join("new.csv"), &new).unwrap();
    let told = folder.run(&format!("{flags} --assign new.csv")).1;
    assert_eq!(
        told,
        server.post(&format!("{graph}/partitions/3/assign?columns=-x1&format=csv"), new).text()
    );
}

#[test]
fn changes_apply_in_turn_and_have_reading_options_of_their_own() {
    let folder = Folder::with(TRIANGLES);
    for (name, text) in [
        ("monday.csv", "p,q,r\n7,f,g\n"),
        ("tuesday.json", r#"{"remove": {"nodes": ["a"]}, "add": {"edges": [["g", "d"]]}}"#),
        ("wednesday.txt", "g e\n"),
        ("weighted.txt", "g e 2\n"),
        ("whole.txt", "b c\nc d\nd e\ne f\nf d\ng d\ng e\n"),
    ] {
        fs::write(folder.0.path().join(name), text).unwrap();
    }
    let (code, changed, _) = folder.run("-k 2 --changes tuesday.json --changes wednesday.txt");
    assert_eq!((code, changed), (0, folder.run("whole.txt -k 2").1));

    let ends = "--changes monday.csv --changes-with source=q --changes-with target=r";
    let (_, _, told) = folder.run(&format!("{ends} --changes-with weight=p"));
    assert!(told.contains("\"f\" - \"g\" (7)"), "{told}");
    let (_, _, told) = folder.run("--changes weighted.txt");
    assert!(told.contains("--changes-with=weight=none"), "{told}");
    let (code, _, told) = folder.run("--changes tuesday.json --changes tuesday.json");
    assert!(code == 1 && told.contains("tuesday.json: line 1: remove.nodes[0]"), "{told}");
    assert_eq!(folder.run("--changes monday.csv --changes-with typo=1").0, 2);
}

#[test]
fn a_dry_run_tells_how_the_file_was_read_and_by_which_scores() {
    let (code, out, err) =
        Folder::with("from,to,n\na,b,2\nb,c,3\n").run("--dry-run --show-scores -q graph.txt");
    let reading: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!((code, &reading["total_weight"]), (0, &5.0.into()));
    let weight = "best  +40 with weights such as \"2\" by weight=n\n";
    assert!(err.contains(weight) && err.contains("+40 its name says so"), "{err}");
    assert!(err.contains("or   +3 without weights"), "{err}");
}

#[test]
fn it_describes_clusters_as_the_service_does() {
    let graph = graphs::ring_of_cliques(4, 10);
    let rows: String =
        (0..40).map(|node| format!("T{};{node};{},5\n", node / 10, node % 7)).collect();
    let (folder, served, table) =
        (Folder::with(&graph), Served::new(graph), format!("team;id;cost\n{rows}"));
    fs::write(folder.0.path().join("staff.csv"), &table).unwrap();
    served.describe("", table).json();
    for (arguments, rest) in [
        ("-k 4 --emit profile --traits 1", "partitions/4/profile?traits=1"),
        ("-k 2,4 --emit profile", "partitions?k=2,4&include=profile"),
        (
            "--levels -k 2,4 --emit json --include clusters,profile",
            "levels?k=2,4&include=clusters,profile",
        ),
        ("-k 4 --include attributes", "partitions/4?format=csv&include=attributes"),
        ("-k 3 --size-by cost --max-size 48 --emit json", "partitions/3?size_by=cost&max_size=48"),
    ] {
        let (code, printed, told) = folder.run(&format!("graph.txt --nodes staff.csv {arguments}"));
        assert_eq!((code, printed.as_str()), (0, served.get(rest).text()), "{told}");
        assert!(told.contains(r#"attributes: "team" (category), "cost" (number)"#), "{told}");
    }
    let (_, part, _) = folder.run("graph.txt --nodes staff.csv -k 4 --emit graph --cluster 0");
    let (_, told, _) = Folder::with(&part).run("-k 1 --include attributes");
    assert!(told.starts_with("node,k1,team,cost\n"), "{told}");
    let (code, _, told) = folder.run("graph.txt --nodes staff.csv --nodes-with id=who");
    assert!(code == 1 && told.contains("--nodes-with=id=COLUMN"), "{told}");
}
