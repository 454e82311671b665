use futures_util::future::join_all;

use super::testing::{Database, new_graph, on, path};
use super::*;

const ROOMY: Start = Start::Queued { capacity: 100 };

fn with_store(test: impl AsyncFnOnce(Store)) {
    on(Database::fresh(), async |database| test(Store::on(database).await).await);
}

async fn insert(
    store: &Store,
    graph: &NewGraph,
    start: Start,
) -> (GraphRecord, bool, Option<Lease>) {
    match store.insert(graph, start).await.unwrap() {
        Insertion::Stored { record, repeated, lease } => (*record, repeated, lease),
        Insertion::QueueFull => panic!("the queue is full"),
    }
}

async fn claimed(store: &Store) -> Lease {
    insert(store, &new_graph("claimed", "a b"), Start::Claimed).await.2.unwrap()
}

async fn status(store: &Store, id: &str) -> Status {
    store.get(id).await.unwrap().unwrap().status
}

fn built() -> Built {
    Built { merges: Blob::of_merges(&[]), suggested_k: 2, build_ms: 1.5 }
}

#[test]
fn a_graph_of_several_chunks_comes_back() {
    with_store(async |store| {
        let graph = new_graph("it's; --", &path(300_000));
        assert!(graph.blob.as_bytes().len() > 2 << 20);
        let (stored, repeated, lease) = insert(&store, &graph, ROOMY).await;
        assert!(!repeated && lease.is_none());
        let record = store.get(&stored.id).await.unwrap().unwrap();
        assert_eq!((record.status, &record.name), (Status::Queued, &graph.name));
        assert_eq!((record.facts.node_count, record.facts.read_ms), (300_000, 0.25));
        let blob = store.read(&record.id, Kind::Graph).await.unwrap();
        assert!(blob.as_bytes() == graph.blob.as_bytes());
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
        assert_eq!(store.list(10, None).await.unwrap().graphs.len(), 3);
    });
}

#[test]
fn a_failed_graph_is_queued_again_by_its_upload() {
    with_store(async |store| {
        let lease = claimed(&store).await;
        assert!(store.fail(&lease, "no luck").await.unwrap());
        let (record, repeated, _) = insert(&store, &new_graph("claimed", "a b"), ROOMY).await;
        assert_eq!((record.status, record.error, repeated), (Status::Queued, None, true));
    });
}

#[test]
fn a_full_queue_stores_nothing_but_still_knows_repeats() {
    with_store(async |store| {
        let (first, second) = (new_graph("first", "a b"), new_graph("second", "a b"));
        let tight = Start::Queued { capacity: 1 };
        insert(&store, &first, tight).await;
        assert!(matches!(store.insert(&second, tight).await, Ok(Insertion::QueueFull)));
        assert!(insert(&store, &first, tight).await.1);
        assert_eq!(store.queue_length().await.unwrap(), 1);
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
        let first = store.list(2, None).await.unwrap();
        store.delete(&first.graphs[1].id).await.unwrap().unwrap();
        let cursor = first.next.unwrap().to_string().parse().ok();
        let second = store.list(2, cursor).await.unwrap();
        assert_eq!((names(&first), names(&second), second.next), ("dc".into(), "ba".into(), None));
    });
}

#[test]
fn a_delete_takes_the_blobs_and_any_text_is_a_safe_id() {
    with_store(async |store| {
        let record = store.add("gone", 5).await;
        assert_eq!(store.delete(&record.id).await.unwrap(), Some(record.serial));
        assert!(store.read(&record.id, Kind::Graph).await.unwrap().as_bytes().is_empty());
        for id in [&record.id, "", "a\0b", "' OR 1=1 --"] {
            assert!(store.get(id).await.unwrap().is_none());
            assert!(store.delete(id).await.unwrap().is_none());
        }
    });
}

#[test]
fn one_of_many_rivals_gets_the_lease() {
    with_store(async |store| {
        let record = store.add("contested", 2).await;
        let rival = async |mut record| store.claim(&mut record).await.unwrap();
        let leases = join_all((0..8).map(|_| rival(record.clone()))).await;
        assert_eq!(leases.iter().flatten().count(), 1);
        assert!(store.claimable(10).await.unwrap().is_empty());
        assert!(rival(store.get(&record.id).await.unwrap().unwrap()).await.is_none());
    });
}

#[test]
fn a_worker_that_lost_its_lease_cannot_write() {
    with_store(async |store| {
        let old = claimed(&store).await;
        store.expire_leases().await.unwrap();
        let mut abandoned = store.claimable(10).await.unwrap().remove(0);
        assert_eq!(abandoned.deaths(), 1);
        let new = store.claim(&mut abandoned).await.unwrap().unwrap();

        assert!(!store.renew(&old, 0.5, None).await.unwrap());
        assert!(!store.fail(&old, "late").await.unwrap());
        assert!(!store.hand_back(&old).await.unwrap());
        assert!(store.finish(&old, &built()).await.unwrap().is_none());
        assert!(store.read(&old.id, Kind::Merges).await.unwrap().as_bytes().is_empty());

        let ready = store.finish(&new, &built()).await.unwrap().unwrap();
        assert_eq!((ready.status, ready.suggested_k), (Status::Ready, Some(2)));
        assert!(store.still_ready(&[ready.serial, 99]).await.unwrap().contains(&ready.id));
    });
}

#[test]
fn a_lease_does_not_outlive_its_graph() {
    with_store(async |store| {
        let old = claimed(&store).await;
        store.delete(&old.id).await.unwrap();
        assert_eq!(claimed(&store).await.id, old.id);
        assert!(store.finish(&old, &built()).await.unwrap().is_none());
    });
}

#[test]
fn a_late_renewal_saves_a_lease_that_nobody_took() {
    with_store(async |store| {
        let lease = claimed(&store).await;
        store.expire_leases().await.unwrap();
        let mut seen = store.claimable(10).await.unwrap().remove(0);
        assert!(store.renew(&lease, 0.5, None).await.unwrap());
        assert!(store.claim(&mut seen).await.unwrap().is_none());
        assert_eq!(store.get(&lease.id).await.unwrap().unwrap().progress, 0.5);
    });
}

#[test]
fn handing_back_is_no_strike() {
    with_store(async |store| {
        assert!(store.hand_back(&claimed(&store).await).await.unwrap());
        assert_eq!(store.claimable(10).await.unwrap()[0].deaths(), 0);
    });
}

#[test]
fn damage_that_two_replicas_see_is_rebuilt_once() {
    with_store(async |store| {
        let seen = store.finish(&claimed(&store).await, &built()).await.unwrap().unwrap();
        assert!(store.rebuild(&seen).await.unwrap());
        let lease = store.claim(&mut store.claimable(1).await.unwrap()[0]).await.unwrap().unwrap();
        store.finish(&lease, &built()).await.unwrap().unwrap();
        assert!(!store.rebuild(&seen).await.unwrap());
        assert_eq!(status(&store, &seen.id).await, Status::Ready);
    });
}

#[test]
fn a_full_disk_stores_nothing_and_is_forgotten_afterwards() {
    with_store(async |store| {
        let graph = new_graph("large", &path(20_000));
        store.fill_disk().await;
        assert!(matches!(store.insert(&graph, ROOMY).await, Err(StoreError::Full(_))));
        assert!(store.list(10, None).await.unwrap().graphs.is_empty());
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
        store.delete(&record.id).await.unwrap();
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
