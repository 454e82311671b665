//! The job of a hierarchy that is not the graph's default one.

use super::*;

fn with_both(name: &str) -> NewGraph {
    NewGraph { upfront: COMMUNITIES, ..new_graph(name, "a b") }
}

async fn ready(store: &Store) -> GraphRecord {
    store.finish(&claimed(store).await, &built(2)).await.unwrap().unwrap()
}

async fn enqueue(store: &Store, record: &GraphRecord) -> Option<Lease> {
    store.enqueue(record, COMMUNITIES, Start::Claimed, ClientTag(0)).await.unwrap()
}

#[test]
fn one_asked_for_at_upload_follows_the_default_and_delays_the_graph() {
    with_store(async |store| {
        let first = insert(&store, &with_both("both"), Start::Claimed).await.2.unwrap();
        assert!(store.claimable(10).await.unwrap().is_empty());
        assert_eq!(store.queue_length().await.unwrap(), 0);

        let half = store.finish(&first, &built(2)).await.unwrap().unwrap();
        assert_eq!((half.status(), half.state().progress), (Status::Building, 0.5));
        assert_eq!(store.queue_length().await.unwrap(), 1);
        let second = claim(&store, &store.claimable(10).await.unwrap()[0]).await.unwrap();
        let whole = store.finish(&second, &built(3)).await.unwrap().unwrap();
        assert_eq!((whole.status(), whole.state().progress), (Status::Ready, 1.0));
        for (tree, merges) in [(LOWEST_CUT, 1), (COMMUNITIES, 2)] {
            let blob = store.read(&whole.id, BlobKind::Merges(tree)).await.unwrap();
            assert_eq!(blob.into_merges().unwrap().len(), merges);
        }

        assert!(store.rebuild(whole.job(COMMUNITIES).unwrap()).await.unwrap());
        assert_eq!(status(&store, &whole.id).await, Status::Ready);
        assert_eq!(store.listed(1, None).await.graphs[0].jobs().len(), 2);
    });
}

#[test]
fn either_objective_can_be_the_default_and_goes_first() {
    with_store(async |store| {
        for (own, other) in [(LOWEST_CUT, COMMUNITIES), (COMMUNITIES, LOWEST_CUT)] {
            let default_objective = own.objective();
            let graph = NewGraph { default_objective, upfront: other, ..new_graph("both", "a b") };
            let (record, _, lease) = insert(&store, &graph, Start::Claimed).await;
            assert_eq!(record.default_objective, default_objective);
            assert_eq!(lease.as_ref().unwrap().job.kind, JobKind::Hierarchy(own));
            store.finish(&lease.unwrap(), &built(2)).await.unwrap();
            let lease = claim(&store, &store.claimable(10).await.unwrap()[0]).await.unwrap();
            assert_eq!(lease.job.kind, JobKind::Hierarchy(other));
            store.fail(&lease, "no luck").await.unwrap();
            assert_eq!(status(&store, &record.id).await, Status::Ready);
            assert!(
                store.still_built(&[record.serial]).await.unwrap().contains_key(&record.serial)
            );
        }
    });
}

#[test]
fn one_behind_a_failed_default_takes_no_place_in_the_queue() {
    with_store(async |store| {
        let first = insert(&store, &with_both("both"), Start::Claimed).await.2.unwrap();
        store.fail(&first, "no luck").await.unwrap();
        let record = store.get(&first.graph_id).await.unwrap().unwrap();
        assert!(record.is_settled(Some(COMMUNITIES)) && record.due_job().is_none());
        assert_eq!(store.queue_length().await.unwrap(), 0);
    });
}

#[test]
fn a_ready_graph_stays_so_when_an_upload_asks_for_more() {
    with_store(async |store| {
        ready(&store).await;
        let (record, repeated, lease) = insert(&store, &with_both("claimed"), Start::Claimed).await;
        assert_eq!((record.status(), repeated), (Status::Ready, true));
        assert!(record.is_settled(Some(LOWEST_CUT)) && !record.is_settled(Some(COMMUNITIES)));
        assert_eq!(lease.unwrap().job.kind, JobKind::Hierarchy(COMMUNITIES));
    });
}

#[test]
fn many_requests_make_one_job_within_the_queue_s_bound() {
    with_store(async |store| {
        let record = ready(&store).await;
        store.add("ahead", 2).await;
        let refused =
            store.enqueue(&record, COMMUNITIES, Start::Queued { capacity: 1 }, ClientTag(0)).await;
        assert!(matches!(refused, Err(StoreError::Refused(Refusal::QueueFull))));
        assert!(!store.is_queue_served().await.unwrap());
        let leases = join_all((0..6).map(|_| enqueue(&store, &record))).await;
        assert_eq!(leases.iter().flatten().count(), 1);
        assert!(store.is_queue_served().await.unwrap());
        store.expire_leases().await.unwrap();
        assert!(!store.is_queue_served().await.unwrap());
        store.delete(&record.id, Deletion::Requested).await.unwrap();
        assert!(enqueue(&store, &record).await.is_none());
    });
}

#[test]
fn a_failure_is_retried_by_a_later_request_or_any_upload() {
    with_store(async |store| {
        let record = ready(&store).await;
        let fail = async |lease: Option<Lease>| store.fail(&lease.unwrap(), "no luck").await;
        fail(enqueue(&store, &record).await).await.unwrap();
        assert!(enqueue(&store, &record).await.is_none());
        store.execute("UPDATE jobs SET failed_at = failed_at - 3600000").await;
        fail(enqueue(&store, &record).await).await.unwrap();
        let (again, ..) = insert(&store, &new_graph("claimed", "a b"), ROOMY).await;
        assert_eq!(again.job(COMMUNITIES).unwrap().status, Status::Queued);
    });
}

#[test]
fn one_stored_without_a_claim_ends_a_running_job_and_replaces_nothing() {
    with_store(async |store| {
        let record = ready(&store).await;
        let lease = enqueue(&store, &record).await.unwrap();
        for nodes in [3, 4] {
            store.finish_unclaimed(&record, COMMUNITIES, &built(nodes)).await.unwrap();
        }
        assert!(store.finish(&lease, &built(5)).await.unwrap().is_none());
        let blob = store.read(&record.id, BlobKind::Merges(COMMUNITIES)).await.unwrap();
        assert_eq!(blob.into_merges().unwrap().len(), 2);
    });
}

#[test]
fn a_delete_that_meets_a_finish_does_not_deadlock() {
    with_store(async |store| {
        let built = built(2);
        for _ in 0..20 {
            let lease = claimed(&store).await;
            tokio::try_join!(
                store.finish(&lease, &built),
                store.delete(&lease.graph_id, Deletion::Requested)
            )
            .unwrap();
            store.sweep().await.unwrap();
            let left = store.read(&lease.graph_id, BlobKind::Merges(LOWEST_CUT)).await.unwrap();
            assert!(left.as_bytes().is_empty());
        }
    });
}
