mod aliases;
mod jobs;
mod migration;
mod others;
mod spaces;

use futures_util::future::join_all;

use super::testing::{Database, built, new_graph, on, path, points};
use super::*;
use crate::Objective;
use crate::cluster::TreeKind;

const LOWEST_CUT: TreeKind = TreeKind::LOWEST_CUT;
const COMMUNITIES: TreeKind = TreeKind::COMMUNITIES;
const ROOMY: Start = Start::Queued { capacity: 100 };

fn with_store(test: impl AsyncFnOnce(Store)) {
    on(Database::fresh(), async |database| test(Store::on(database).await).await);
}

async fn insert(
    store: &Store,
    graph: &NewGraph,
    start: Start,
) -> (GraphRecord, bool, Option<Lease>) {
    let Inserted { record, repeated, lease } = store.insert(graph, start).await.unwrap();
    (record, repeated, lease)
}

/// Claims the due job of `record`.
async fn claim(store: &Store, record: &GraphRecord) -> Option<Lease> {
    store.claim(&record.id, record.due_job().unwrap()).await.unwrap()
}

async fn claimed(store: &Store) -> Lease {
    insert(store, &new_graph("claimed", "a b"), Start::Claimed).await.2.unwrap()
}

async fn status(store: &Store, id: &GraphId) -> Status {
    store.get(id).await.unwrap().unwrap().status()
}

#[test]
fn a_graph_of_several_chunks_comes_back() {
    with_store(async |store| {
        let graph = new_graph("it's; --", &path(300_000));
        assert!(graph.encoded.blob.as_bytes().len() > 2 << 20);
        let (stored, repeated, lease) = insert(&store, &graph, ROOMY).await;
        assert!(!repeated && lease.is_none());
        let record = store.get(&stored.id).await.unwrap().unwrap();
        assert_eq!((record.status(), &record.name), (Status::Queued, &graph.name));
        assert_eq!((record.facts.node_count, record.facts.read_ms), (300_000, 0.25));
        let blob = store.read(&record.id, BlobKind::Graph).await.unwrap();
        assert!(blob.as_bytes() == graph.encoded.blob.as_bytes());
    });
}

#[test]
fn the_same_graph_under_the_same_name_is_stored_once() {
    with_store(async |store| {
        let graph = new_graph("twice", "a b");
        let racers = join_all((0..6).map(|_| insert(&store, &graph, Start::Claimed))).await;
        assert_eq!(racers.iter().filter(|(_, repeated, _)| !repeated).count(), 1);
        assert_eq!(racers.iter().filter(|(.., lease)| lease.is_some()).count(), 1);
        for other in [new_graph("twice", "a c"), new_graph("other", "a b")] {
            assert!(!insert(&store, &other, ROOMY).await.1);
        }
        assert_eq!(store.listed(10, None).await.graphs.len(), 3);
    });
}

/// Clients keep ids, so these literals hold for ever.
#[test]
fn ids_are_those_that_the_first_release_gave() {
    let triangles = "a b\nb c\na c\nc d\nd e\ne f\nd f\n";
    assert_eq!(new_graph("plain", triangles).id().qualified(), "48a67b5dba7fe0a512e7e398e42e3c78");
    let named = r#"{"nodes": [{"id": "a", "label": "Zoë"}, {"id": "alone", "label": "Al"}],
                    "edges": [["a", "b", 0.25], ["b", "b", 2]]}"#;
    assert_eq!(
        new_graph("whole", "a b 3\nb c 300\n").id().qualified(),
        "c8980417099c43f5e993fa83107fef19"
    );
    assert_eq!(new_graph("named", named).id().qualified(), "ea8133314e8edf8182826929f68a0f3a");
}

#[test]
fn another_default_objective_gives_another_id() {
    let plain = new_graph("plain", "a b\nb c\na c\nc d\nd e\ne f\nd f\n");
    assert_eq!(
        NewGraph { default_objective: Objective::Modularity, ..plain }.id().qualified(),
        "e5e514d00cedf99b4acaf4d731ce68b8"
    );
}

#[test]
fn a_failed_graph_is_queued_again_by_its_upload() {
    with_store(async |store| {
        let lease = claimed(&store).await;
        assert!(store.fail(&lease, "no luck").await.unwrap());
        let (record, repeated, _) = insert(&store, &new_graph("claimed", "a b"), ROOMY).await;
        assert_eq!((record.status(), record.state().error, repeated), (Status::Queued, None, true));
    });
}

#[test]
fn a_full_queue_stores_nothing_but_still_knows_repeats() {
    with_store(async |store| {
        let (first, second) = (new_graph("first", "a b"), new_graph("second", "a b"));
        let tight = Start::Queued { capacity: 1 };
        insert(&store, &first, tight).await;
        assert!(matches!(
            store.insert(&second, tight).await,
            Err(StoreError::Refused(Refusal::QueueFull))
        ));
        assert!(insert(&store, &first, tight).await.1);
        assert_eq!(store.queue_length().await.unwrap(), 1);
    });
}

#[test]
fn clients_take_turns_in_the_queue_and_a_full_one_admits_those_with_nothing_in_it() {
    with_store(async |store| {
        // The first letter of a name is its client.
        let admits = async |name: &str| {
            let client = ClientTag(name.as_bytes()[0].into());
            let graph = NewGraph { client, ..new_graph(name, "a b") };
            store.insert(&graph, Start::Queued { capacity: 4 }).await.is_ok()
        };
        let queue = async || store.claimable(10).await.unwrap();
        let names = async || queue().await.into_iter().flat_map(|it| it.name).collect::<Vec<_>>();
        for name in ["a1", "a2", "a3", "b1", "c1"] {
            assert!(admits(name).await, "{name}");
        }
        assert!(!admits("a4").await && !admits("b2").await);
        assert_eq!(names().await, ["a1", "b1", "c1", "a2", "a3"]);

        for record in &queue().await[..3] {
            store.delete(&record.id, Deletion::Requested).await.unwrap();
        }
        for name in ["b2", "b3", "c2", "d1", "e1", "f1"] {
            assert!(admits(name).await, "{name}");
        }
        assert!(!admits("g1").await);
        assert_eq!(names().await, ["a2", "b2", "c2", "d1", "e1", "f1", "a3", "b3"]);
    });
}

#[test]
fn pages_run_from_newest_to_oldest_despite_deletes() {
    with_store(async |store| {
        for name in ["a", "b", "c", "d"] {
            store.add(name, 2).await;
        }
        let names =
            |page: &Page| page.graphs.iter().flat_map(|g| g.name.clone()).collect::<String>();
        let first = store.listed(2, None).await;
        store.delete(&first.graphs[1].id, Deletion::Requested).await.unwrap().unwrap();
        let cursor = first.next.unwrap().to_string().parse().ok();
        let second = store.listed(2, cursor).await;
        assert_eq!((names(&first), names(&second), second.next), ("dc".into(), "ba".into(), None));
    });
}

#[test]
fn a_delete_takes_the_blobs() {
    with_store(async |store| {
        let record = store.add("gone", 5).await;
        assert_eq!(
            store.delete(&record.id, Deletion::Requested).await.unwrap(),
            Some(record.serial)
        );
        assert!(store.get(&record.id).await.unwrap().is_none());
        assert!(store.delete(&record.id, Deletion::Requested).await.unwrap().is_none());
        assert!(store.listed(10, None).await.graphs.is_empty());
        store.sweep().await.unwrap();
        assert!(store.read(&record.id, BlobKind::Graph).await.unwrap().as_bytes().is_empty());
    });
}

#[test]
fn a_graph_that_comes_again_before_its_sweep_is_stored_anew() {
    with_store(async |store| {
        let first = store.add("again", 5).await;
        store.delete(&first.id, Deletion::Requested).await.unwrap();
        let second = store.add("again", 5).await;
        store.sweep().await.unwrap();
        assert!(second.id == first.id && second.serial > first.serial);
        let blob = store.read(&second.id, BlobKind::Graph).await.unwrap();
        assert_eq!(blob.into_graph().unwrap().node_count(), 5);
    });
}

#[test]
fn a_full_disk_stores_nothing_and_is_forgotten_afterwards() {
    with_store(async |store| {
        let graph = new_graph("large", &path(20_000));
        store.fill_disk().await;
        assert!(matches!(store.insert(&graph, ROOMY).await, Err(StoreError::Full(_))));
        assert!(store.listed(10, None).await.graphs.is_empty());
        store.free_disk().await;
        assert!(!insert(&store, &graph, ROOMY).await.1);
    });
}

#[test]
fn sqlite_gives_the_space_of_deleted_graphs_back() {
    on(Database::sqlite(), async |database| {
        let store = Store::on(database).await;
        let size = async || {
            store.tidy().await.unwrap();
            database.sqlite_path().unwrap().metadata().unwrap().len()
        };
        let empty = size().await;
        let record = store.add("large", 600_000).await;
        assert!(size().await > empty + (5 << 20));
        let log = database.sqlite_path().unwrap().with_extension("db-wal");
        assert!(log.metadata().unwrap().len() <= 4 << 20);
        store.delete(&record.id, Deletion::Requested).await.unwrap();
        assert_eq!(size().await, empty);
    });
}

#[test]
fn sqlite_ends_leases_at_once_only_if_their_holder_must_be_dead() {
    on(Database::sqlite(), async |database| {
        let first = Store::on(database).await;
        claimed(&first).await;
        assert!(Store::on(database).await.claimable(10).await.unwrap().is_empty());
        drop(first);
        assert_eq!(Store::on(database).await.claimable(10).await.unwrap().len(), 1);
    });
}

#[tokio::test]
async fn a_bad_url_is_explained_without_being_repeated() {
    for (url, advice) in [
        ("ganc.db", "sqlite://PATH"),
        ("mysql://user:secret@127.0.0.1/ganc", "postgres://"),
        ("postgres://user:secret@127.0.0.1:port/ganc", "port"),
        ("sqlite::memory:", "path of a file"),
        ("sqlite://ganc.db?mode=ro", "no options"),
        ("sqlite://no/such/folder/ganc.db", "folder must exist"),
    ] {
        let message = Store::open(url).await.err().unwrap().to_string();
        assert!(message.contains(advice) && !message.contains("secret"), "{message}");
    }
}
