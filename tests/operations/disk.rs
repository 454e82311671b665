//! SQLite on a disk that is full.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, Command, Stdio};

use crate::support::{Database, Server, eventually, ganc, graphs};
use crate::{catalogue, id_of, partition, settled};

/// A small file system under a database, in a mount namespace that lasts as long as this.
struct Disk {
    database: Database,
    holder: Child,
}

impl Disk {
    fn of(mebibytes: usize) -> Self {
        let database = Database::sqlite();
        let script =
            format!(r#"mount -t tmpfs -o size={mebibytes}m none "$0" && echo && exec cat"#);
        let mut command = Command::new("unshare");
        command.args(["--map-root-user", "--mount", "sh", "-c", &script]);
        command.arg(database.sqlite_path().unwrap().parent().unwrap());
        let mut holder = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        BufReader::new(holder.stdout.take().unwrap())
            .lines()
            .next()
            .expect("the disk is mounted")
            .unwrap();
        Self { database, holder }
    }

    fn serve(&self) -> Server {
        let mut command = Command::new("nsenter");
        command.args([
            "--user",
            "--mount",
            "--preserve-credentials",
            "--target",
            &self.holder.id().to_string(),
        ]);
        command.arg(ganc().get_program()).arg("serve");
        let server = Server::run(&self.database, command);
        self.await_reserve();
        server
    }

    /// The path of one of its files, from outside.
    fn path(&self, name: &str) -> String {
        let path = self.database.sqlite_path().unwrap().with_file_name(name);
        format!("/proc/{}/root{}", self.holder.id(), path.display())
    }

    fn size(&self, name: &str) -> u64 {
        fs::metadata(self.path(name)).map_or(0, |file| file.len())
    }

    /// The bytes that a file really has, as one that is being extended has holes.
    fn taken(&self, name: &str) -> u64 {
        fs::metadata(self.path(name)).map_or(0, |file| 512 * file.blocks())
    }

    /// Takes every byte that is left, as another program might.
    fn fill(&self) {
        let mut filler =
            fs::File::options().create(true).append(true).open(self.path("filler")).unwrap();
        while filler.write_all(&[1; 1 << 16]).is_ok() {}
    }

    fn await_reserve(&self) {
        eventually("the reserve is whole", || {
            (self.size("ganc.db-reserve") == 1 << 20).then_some(())
        });
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        self.holder.kill().unwrap();
        self.holder.wait().unwrap();
    }
}

/// A star whose ids take about so many thousand bytes.
fn star(size: usize) -> String {
    (0..size).map(|leaf| format!("0 {leaf:01000}\n")).collect()
}

#[track_caller]
fn delete(server: &Server, id: &str) {
    assert_eq!(server.delete(&format!("/v1/graphs/{id}")).status, 204);
}

#[test]
#[ignore = "needs a mount namespace"]
fn a_graph_too_large_for_the_disk_does_not_block_it() {
    let disk = Disk::of(8);
    let server = disk.serve();
    // The second fits into the log, but not into the database as well.
    for size in [9000, 5000] {
        server.post("/v1/graphs", star(size)).problem(507, "storage_full");
        delete(&server, &server.upload(star(1000)));
    }
}

#[test]
#[ignore = "needs a mount namespace"]
fn once_uploads_have_filled_the_disk_a_delete_makes_room() {
    let disk = Disk::of(64);
    let (server, body) = (disk.serve(), star(10_000));
    for _ in 0..2 {
        let upload = |name: u32| server.post(&format!("/v1/graphs?name={name}"), body.clone());
        (0..10)
            .map(upload)
            .find(|answer| answer.status > 202)
            .unwrap()
            .problem(507, "storage_full");
        let stored = catalogue(&server);
        assert!(stored.len() >= 4, "{stored:?}");
        delete(&server, &stored[stored.len() - 1]);
        server.upload(star(2000));
        catalogue(&server).iter().for_each(|id| delete(&server, id));
        eventually("the file has shrunk", || (disk.size("ganc.db") < 1 << 20).then_some(()));
    }
}

#[test]
#[ignore = "needs a mount namespace"]
fn a_full_disk_gives_507_and_a_delete_makes_room() {
    let disk = Disk::of(16);
    let server = disk.serve();
    let kept = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &kept);
    // The disk fills while this is still in the log, but not in the moment when the reserve hands its room over.
    let large = server.upload(star(3000));
    eventually("the graph has its room", || {
        server.signal("STOP");
        let has_room =
            disk.taken("ganc.db") + disk.taken("ganc.db-reserve") > (1 << 20) + 3_000_000;
        let filled = has_room.then(|| disk.fill());
        server.signal("CONT");
        filled
    });

    // Small graphs use up what room the database's own files had left.
    let small = |name: u32| server.post(&format!("/v1/graphs?name={name}"), star(100));
    (0..1000).map(small).find(|answer| answer.status > 202).unwrap().problem(507, "storage_full");
    assert_eq!(server.get("/readyz").status, 200);
    assert_eq!(partition(&server, &kept), before);
    assert_eq!(server.get(&format!("/v1/graphs/{kept}/partitions/4?balance=1")).json()["k"], 4);

    delete(&server, &large);
    let id = id_of(&server.post("/v1/graphs", "b c").json());
    fs::remove_file(disk.path("filler")).unwrap();
    assert!(catalogue(&server).contains(&id));
    assert!(catalogue(&server).iter().all(|id| settled(&server, id)["status"] == "ready"));
    disk.await_reserve();
}

#[test]
#[ignore = "needs a mount namespace"]
fn it_starts_on_a_full_disk_and_deletes_a_large_graph() {
    let disk = Disk::of(300);
    let mut server = disk.serve();
    // Deleting it at one go would take more log than the reserve holds.
    let large = server.upload(star(120_000));
    let kept = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &kept);
    // More often than the reserve has slices.
    for _ in 0..10 {
        assert!(server.terminate().success());
        disk.fill();
        server.restart();
        assert_eq!(partition(&server, &kept), before);
    }
    disk.fill();
    delete(&server, &large);
    server.upload(star(20_000));
    assert_eq!(partition(&server, &kept), before);
}
