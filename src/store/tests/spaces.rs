//! Quotas, and the turns that spaces take.

use super::*;
use crate::input::{self, FileKind, Parsed, ReadOptions};
use crate::{Control, Hierarchy};

/// The first letter of a name is its space, and the second its client.
fn owned(name: &str) -> NewGraph {
    let (space, client) = (name[..1].parse().unwrap(), ClientTag(name.as_bytes()[1].into()));
    NewGraph { space, client, ..new_graph(name, "a b") }
}

#[test]
fn spaces_take_turns_in_the_queue_however_many_clients_each_has() {
    with_store(async |store| {
        let admits =
            async |name| store.insert(&owned(name), Start::Queued { capacity: 6 }).await.is_ok();
        for name in ["ra1", "ra2", "rb1", "rc1", "ga1", "ga2"] {
            assert!(admits(name).await, "{name}");
        }
        assert!(!admits("rd1").await && admits("ba1").await);
        let mut served = Vec::new();
        while let Some(record) = store.claimable(1).await.unwrap().pop() {
            claim(&store, &record).await.unwrap();
            served.extend(record.name);
        }
        assert_eq!(served, ["ra1", "ga1", "ba1", "rb1", "ga2", "rc1", "ra2"]);
    });
}

#[test]
fn racing_uploads_of_two_processes_stay_within_the_quota() {
    on(Database::fresh(), async |database| {
        let first = Store::on(database).await;
        let quota = 3 * insert(&first, &owned("ba0"), ROOMY).await.0.size;
        let stores = [first, Store::on(database).await].map(|it| it.with_quota(Some(quota)));
        let graphs: Vec<_> = (0..10).map(|number| owned(&format!("ra{number}"))).collect();
        let racers =
            graphs.iter().zip(stores.iter().cycle()).map(|(it, store)| store.insert(it, ROOMY));
        let (stored, refused): (Vec<_>, Vec<_>) =
            join_all(racers).await.into_iter().partition(Result::is_ok);
        assert!(
            refused
                .iter()
                .all(|it| matches!(it, Err(StoreError::Refused(Refusal::OverQuota { .. }))))
        );
        let usage = stores[0].usage(&graphs[0].space).await.unwrap();
        assert_eq!((stored.len(), usage.graphs, usage.bytes), (3, 3, quota));
    });
}

#[test]
fn the_room_that_an_upload_counts_holds_what_its_jobs_store() {
    let mut rng = fastrand::Rng::with_seed(1);
    for count in [2, 3, 64, 65, 128, 129, 3000] {
        // With a small range many points are copies, and with few neighbours there are many gaps.
        for (range, neighbors) in [(3, 5), (1 << 20, 1), (1 << 20, 15)] {
            let row = |at| {
                format!("{},{}\n", rng.u32(..range), if at == 0 { range } else { rng.u32(..range) })
            };
            let rows: String = (0..count).map(row).collect();
            let options = ReadOptions {
                kind: Some(FileKind::Points),
                header: Some(false),
                neighbors: Some(neighbors),
                ..ReadOptions::default()
            };
            let Ok(Parsed::Points(it)) = input::parse(rows.as_bytes(), &options) else {
                panic!("{rows}")
            };
            let room = Blob::most_of_joined(&it.points, &it.neighborhood);
            let graph = it.points.join(&it.neighborhood, &Control::new()).unwrap().graph;
            assert!(Blob::of_graph(&graph).as_bytes().len() <= room, "{count} {range} {neighbors}");
            let merges =
                Blob::of_merges(Hierarchy::build(graph, &Control::new()).unwrap().merges());
            assert!(merges.as_bytes().len() <= Blob::most_of_merges(count), "{count}");
        }
    }
}
