use super::*;
use crate::cluster::Structure;

#[test]
fn a_panic_fails_only_its_own_build() {
    Rig::run(config(), async |rig| {
        let (innocent, poisonous) = (rig.upload(5).await, rig.upload(POISONOUS).await);
        let failed = rig.record(&poisonous, PATIENCE).await;
        assert_eq!(failed.status(), Status::Failed);
        assert!(failed.state().error.unwrap().contains("an unlucky graph"), "{:?}", *failed);
        assert!(matches!(
            rig.service.ready(poisonous.public(), NOW).await,
            Err(Error::BuildFailed { .. })
        ));
        rig.open_gate();
        assert_eq!(rig.record(&innocent, PATIENCE).await.status(), Status::Ready);
        assert!(rig.try_upload(POISONOUS).await.unwrap().repeated);
        rig.builds_entered(3).await;
    });
}

#[test]
fn the_queue_is_bounded_and_served_in_order() {
    Rig::run(Config { workers: 1, max_queue: 2, ..config() }, async |rig| {
        let ids = [rig.upload(2).await, rig.upload(3).await, rig.upload(4).await];
        assert!(matches!(rig.try_upload(5).await, Err(Error::Busy { .. })));
        assert!(matches!(
            rig.service.ready(ids[1].public(), NOW).await,
            Err(Error::NotReady { .. })
        ));
        rig.builds_entered(1).await;
        rig.service.delete(ids[0].public()).await.unwrap();
        rig.builds_entered(2).await;
        assert_eq!(rig.gate.cancelled.load(SeqCst), 1);
        assert_eq!(rig.record(&ids[1], NOW).await.status(), Status::Building);
        assert_eq!(rig.record(&ids[2], NOW).await.status(), Status::Queued);
    });
}

#[test]
fn another_client_s_graph_passes_a_long_queue() {
    Rig::run(Config { workers: 1, max_queue: 2, ..config() }, async |rig| {
        let greedy = [rig.upload(2).await, rig.upload(3).await, rig.upload(4).await];
        let other = rig.service.for_client("other");
        let stored =
            other.upload(unnamed(), Default::default(), stream::iter([Ok(path(5))])).await.unwrap();
        rig.builds_entered(1).await;
        rig.service.delete(greedy[0].public()).await.unwrap();
        rig.builds_entered(2).await;
        assert_eq!(rig.record(&stored.graph.id, NOW).await.status(), Status::Building);
        assert_eq!(rig.record(&greedy[1], NOW).await.status(), Status::Queued);
    });
}

#[test]
fn a_build_waits_in_the_queue_for_memory() {
    Rig::run(config(), async |rig| {
        rig.open_gate();
        let hog = rig.take_all();
        let id = rig.shared().store.add("patient", 100).await.id;
        builds_look_at_queue(&rig).await;
        assert_eq!(rig.record(&id, NOW).await.status(), Status::Queued);
        drop(hog);
        assert_eq!(rig.record(&id, PATIENCE).await.status(), Status::Ready);
    });
}

async fn builds_look_at_queue(rig: &Rig) {
    rig.shared().builds.wake();
    until(async || rig.shared().builds.has_backlog()).await;
}

#[test]
fn a_graph_beyond_the_worker_s_budget_fails_with_the_figures() {
    Rig::run(Config { memory: 1 << 10, ..config() }, async |rig| {
        let id = rig.shared().store.add("large", 1000).await.id;
        let error = rig.record(&id, PATIENCE).await.state().error.unwrap().to_owned();
        assert!(error.contains("budget for it is 1.00 KiB"), "{error}");
    });
}

#[test]
fn the_third_attempt_runs_alone_and_is_the_last() {
    on(Database::fresh(), async |database| {
        let store = Store::on(database).await;
        let mut ids = Vec::new();
        for deaths in [3, 2, 0] {
            let id = store.add(&deaths.to_string(), 5).await.id;
            for _ in 0..deaths {
                store.die_on(&id).await;
            }
            ids.push(id);
        }
        let rig = Rig::on(store, config());
        let error = rig.record(&ids[0], PATIENCE).await.state().error.unwrap().to_owned();
        assert!(error.contains("died 3 times"), "{error}");
        builds_look_at_queue(&rig).await;
        assert_eq!(rig.record(&ids[1], NOW).await.status(), Status::Building);
        assert_eq!(rig.record(&ids[2], NOW).await.status(), Status::Queued);
        rig.open_gate();
        assert_eq!(rig.record(&ids[2], PATIENCE).await.status(), Status::Ready);
    });
}

#[test]
fn a_build_stops_when_it_is_taken_over() {
    Rig::run(config(), async |rig| {
        rig.upload(5).await;
        rig.builds_entered(1).await;
        let takeover = "UPDATE jobs SET attempt = attempt + 1, lease_until = 2 * lease_until";
        rig.shared().store.execute(takeover).await;
        until(async || rig.gate.cancelled.load(SeqCst) == 1).await;
    });
}

#[test]
fn closing_hands_builds_back_and_releases_waiters() {
    on(Database::fresh(), async |database| {
        let rig = Rig::on(Store::on(database).await, config());
        let id = rig.upload(5).await;
        let mut events = Box::pin(rig.service.watch(&id, None));
        assert_eq!(events.next().await.unwrap().unwrap().status(), Status::Building);
        rig.service.close().await;
        assert!(events.next().await.is_none());
        assert!(matches!(rig.service.check_ready().await, Err(Error::ShuttingDown)));
        let queue = Store::on(database).await.claimable(10).await.unwrap();
        assert_eq!((queue[0].status(), queue[0].default_job().deaths()), (Status::Queued, 0));
    });
}

#[test]
fn a_hierarchy_that_cannot_be_stored_is_kept_until_it_can() {
    Rig::run(config(), async |rig| {
        let id = rig.upload(20_000).await;
        rig.shared().store.fill_disk().await;
        assert!(matches!(rig.try_upload(30_000).await, Err(Error::StorageFull)));
        rig.open_gate();
        until(async || rig.record(&id, NOW).await.state().error.is_some()).await;
        assert!(rig.record(&id, NOW).await.state().error.unwrap().contains("disk is full"));
        rig.shared().store.free_disk().await;
        let record = rig.record(&id, PATIENCE).await;
        assert_eq!((record.status(), record.state().error), (Status::Ready, None));
        assert_eq!(rig.gate.entered.load(SeqCst), 1);
    });
}

#[test]
fn watching_ends_with_the_build_or_the_graph() {
    Rig::run(config(), async |rig| {
        let (kept, deleted) = (rig.upload(5).await, rig.upload(6).await);
        let [mut kept_events, mut deleted_events] =
            [&kept, &deleted].map(|id| Box::pin(rig.service.watch(id, None)));
        assert_eq!(kept_events.next().await.unwrap().unwrap().status(), Status::Building);
        assert_eq!(deleted_events.next().await.unwrap().unwrap().status(), Status::Building);
        rig.service.delete(deleted.public()).await.unwrap();
        assert!(matches!(
            deleted_events.collect::<Vec<_>>().await[..],
            [Err(Error::NotFound { .. })]
        ));
        rig.open_gate();
        let last = kept_events.collect::<Vec<_>>().await.pop().unwrap().unwrap();
        assert_eq!((last.status(), last.state().progress), (Status::Ready, 1.0));
    });
}

#[test]
fn a_lack_of_structure_is_stored_by_the_job_and_decided_again_only_if_it_is_missing() {
    Rig::run(config(), async |rig| {
        rig.open_gate();
        let clique: String =
            (0..40).flat_map(|u| (0..u).map(move |v| format!("{u} {v}\n"))).collect();
        let uploading =
            rig.service.upload(unnamed(), Default::default(), stream::iter([Ok(clique)]));
        let graph =
            rig.service.ready(uploading.await.unwrap().graph.id.public(), PATIENCE).await.unwrap();
        let stored = async || rig.record(&graph.record().id, NOW).await.default_job().structure;
        let is_warned_after = async |change| {
            rig.shared().store.execute(change).await;
            rig.empty_cache().await;
            let partition = graph.partition(2, &Default::default()).await.unwrap();
            partition.warnings().iter().any(|warning| warning.code == "no_structure")
        };
        let decided = stored().await;
        assert!(matches!(decided, Some(Structure::Absent { .. })));
        assert!(!is_warned_after(r#"UPDATE jobs SET structure = '"present"'"#).await);
        assert!(is_warned_after("UPDATE jobs SET structure = NULL").await);
        until(async || stored().await == decided).await;
    });
}
