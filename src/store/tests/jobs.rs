//! Leases and fences.

use super::*;

#[test]
fn one_of_many_rivals_gets_the_lease() {
    with_store(async |store| {
        let record = store.add("contested", 2).await;
        let leases = join_all((0..8).map(|_| claim(&store, &record))).await;
        assert_eq!(leases.iter().flatten().count(), 1);
        assert!(store.claimable(10).await.unwrap().is_empty());
        assert!(claim(&store, &store.get(&record.id).await.unwrap().unwrap()).await.is_none());
    });
}

#[test]
fn a_worker_that_lost_its_lease_cannot_write() {
    with_store(async |store| {
        let old = claimed(&store).await;
        store.expire_leases().await.unwrap();
        let abandoned = store.claimable(10).await.unwrap().remove(0);
        assert_eq!(abandoned.default_job().deaths(), 1);
        let new = claim(&store, &abandoned).await.unwrap();

        assert!(!store.renew(&old, 0.5, None).await.unwrap());
        assert!(!store.fail(&old, "late").await.unwrap());
        assert!(!store.hand_back(&old).await.unwrap());
        assert!(store.finish(&old, &built(2)).await.unwrap().is_none());
        assert!(
            store
                .read(&old.graph_id, BlobKind::Merges(LOWEST_CUT))
                .await
                .unwrap()
                .as_bytes()
                .is_empty()
        );

        let ready = store.finish(&new, &built(2)).await.unwrap().unwrap();
        assert_eq!((ready.status(), ready.default_job().build_ms), (Status::Ready, Some(1.5)));
        assert!(store.still_built(&[ready.serial, 99]).await.unwrap().contains_key(&ready.serial));
    });
}

#[test]
fn a_lease_does_not_outlive_its_graph() {
    with_store(async |store| {
        let old = claimed(&store).await;
        store.delete(&old.graph_id, Deletion::Requested).await.unwrap();
        assert_eq!(claimed(&store).await.graph_id, old.graph_id);
        assert!(store.finish(&old, &built(2)).await.unwrap().is_none());
    });
}

#[test]
fn a_late_renewal_saves_a_lease_that_nobody_took() {
    with_store(async |store| {
        let lease = claimed(&store).await;
        store.expire_leases().await.unwrap();
        let seen = store.claimable(10).await.unwrap().remove(0);
        assert!(store.renew(&lease, 0.5, None).await.unwrap());
        assert!(claim(&store, &seen).await.is_none());
        assert_eq!(store.get(&lease.graph_id).await.unwrap().unwrap().state().progress, 0.5);
    });
}

#[test]
fn handing_back_is_no_death() {
    with_store(async |store| {
        assert!(store.hand_back(&claimed(&store).await).await.unwrap());
        assert_eq!(store.claimable(10).await.unwrap()[0].default_job().deaths(), 0);
    });
}

#[test]
fn damage_that_two_replicas_see_is_rebuilt_once() {
    with_store(async |store| {
        let seen = store.finish(&claimed(&store).await, &built(2)).await.unwrap().unwrap();
        assert!(store.rebuild(seen.default_job()).await.unwrap());
        let lease = claim(&store, &store.claimable(1).await.unwrap()[0]).await.unwrap();
        store.finish(&lease, &built(2)).await.unwrap().unwrap();
        assert!(!store.rebuild(seen.default_job()).await.unwrap());
        assert_eq!(status(&store, &seen.id).await, Status::Ready);
    });
}

#[test]
fn a_hierarchy_waits_for_the_search_and_a_failed_graph_starts_over() {
    with_store(async |store| {
        let (points, searched) = points();
        let search = insert(&store, &points, Start::Claimed).await.2.unwrap();
        assert_eq!(search.job.kind, JobKind::Search);
        assert_eq!(store.queue_length().await.unwrap(), 0);

        let record = store.finish(&search, &searched).await.unwrap().unwrap();
        assert_eq!((record.status(), record.state().progress), (Status::Building, 0.8));
        assert!(record.facts.edge_count > 0);
        assert!(store.still_built(&[record.serial]).await.unwrap().is_empty());
        let hierarchy = claim(&store, &store.claimable(10).await.unwrap()[0]).await.unwrap();
        assert_eq!(hierarchy.job.kind, JobKind::Hierarchy(LOWEST_CUT));

        store.fail(&hierarchy, "the graph is damaged").await.unwrap();
        assert_eq!(insert(&store, &points, Start::Claimed).await.2.unwrap().job, search.job);
    });
}

#[test]
fn a_failed_search_fails_the_default_hierarchy_too() {
    with_store(async |store| {
        let search = insert(&store, &points().0, Start::Claimed).await.2.unwrap();
        store.fail(&search, "no luck").await.unwrap();
        let record = store.get(&search.graph_id).await.unwrap().unwrap();
        let failed = BuildState { status: Status::Failed, progress: 0.0, error: Some("no luck") };
        assert_eq!([record.state(), record.state_of(record.job(LOWEST_CUT).unwrap())], [failed; 2]);
        assert!(record.due_job().is_none() && store.claimable(10).await.unwrap().is_empty());
    });
}
