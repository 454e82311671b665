//! A hierarchy that is not the graph's default one.

use futures_util::future::join_all;

use super::*;
use crate::CutOptions;

fn balanced() -> CutOptions {
    CutOptions { balance: 0.25, ..CutOptions::default() }
}

impl Rig {
    async fn other_job(&self, graph: &ReadyGraph) -> Option<Job> {
        self.record(&graph.record().id, NOW).await.job(COMMUNITIES).cloned()
    }

    async fn other_is(&self, graph: &ReadyGraph, status: Status) {
        until(async || self.other_job(graph).await.is_some_and(|job| job.status == status)).await;
    }

    /// Another process on the same database, which has no worker and gives up on one at once.
    async fn api_beside(database: &Database, graph: &ReadyGraph) -> (Self, ReadyGraph) {
        let config = Config { workers: 0, worker_timeout: NOW, ..config() };
        let api = Self::on(Store::on(database).await, config);
        let graph = api.service.ready(graph.record().id.public(), NOW).await.unwrap();
        (api, graph)
    }
}

#[test]
fn it_is_built_once_from_the_cached_graph_while_the_graph_stays_ready() {
    Rig::run(config(), async |rig| {
        let graph = rig.ready(1000).await;
        let first = graph.hierarchy(LOWEST_CUT).await.unwrap();
        rig.shared().store.execute("DELETE FROM chunks").await;
        let (seconds, ()) =
            tokio::join!(join_all((0..8).map(|_| graph.hierarchy(COMMUNITIES))), async {
                rig.other_is(&graph, Status::Building).await;
                assert_eq!(rig.record(&graph.record().id, NOW).await.status(), Status::Ready);
                rig.open_other_gate();
            });
        let second = graph.hierarchy(COMMUNITIES).await.unwrap();
        assert!(seconds.into_iter().all(|other| is_same(&other.unwrap(), &second)));
        assert!(Arc::ptr_eq(&first.shared_graph(), &second.shared_graph()));
        rig.other_is(&graph, Status::Ready).await;
        assert_eq!(rig.gate.entered.load(SeqCst), 2);
    });
}

#[test]
fn one_that_is_finished_while_a_request_reads_its_job_is_not_loaded_again() {
    Rig::run(config(), async |rig| {
        let (graph, store) = (rig.ready(1000).await, &rig.shared().store);
        let record = rig.record(&graph.record().id, NOW).await;
        rig.service.order(record.clone(), COMMUNITIES).await.unwrap();
        let all_lookups =
            join_all([(); 2].map(|()| rig.service.admit(Work::Lookup.taking(0)))).await;
        let (second, ()) = tokio::join!(graph.hierarchy(COMMUNITIES), async {
            rig.open_other_gate();
            until(async || {
                store.get(&record.id).await.unwrap().unwrap().is_settled(Some(COMMUNITIES))
            })
            .await;
            // A load would now find damage, and have the hierarchy built again.
            store.execute("DELETE FROM chunks WHERE kind = 'modularity merges'").await;
            drop(all_lookups);
        });
        assert!(is_same(&second.unwrap(), &graph.hierarchy(COMMUNITIES).await.unwrap()));
        assert_eq!(rig.other_job(&graph).await.unwrap().status, Status::Ready);
        assert_eq!(rig.gate.entered.load(SeqCst), 2);
    });
}

#[test]
fn two_requests_that_load_it_in_different_ways_keep_one_copy() {
    Rig::run(config(), async |rig| {
        rig.open_other_gate();
        let (graph, options) = (rig.ready(10_000).await, balanced());
        graph.hierarchy(COMMUNITIES).await.unwrap();
        rig.other_is(&graph, Status::Ready).await;
        rig.empty_cache().await;
        let (one, other) =
            tokio::join!(graph.hierarchy(COMMUNITIES), graph.hierarchy_for(4, &options));
        assert!(is_same(&one.unwrap(), &other.unwrap()));
    });
}

#[test]
fn a_shared_graph_is_counted_once_and_evicted_last() {
    Rig::run(config(), async |rig| {
        rig.open_other_gate();
        let graph = rig.ready(10_000).await;
        graph.hierarchy(COMMUNITIES).await.unwrap();
        rig.other_is(&graph, Status::Ready).await;
        rig.empty_cache().await;

        let (first, second) =
            tokio::join!(graph.hierarchy(LOWEST_CUT), graph.hierarchy(COMMUNITIES));
        let (first, second) = (first.unwrap(), second.unwrap());
        let held = first.heap_size() + second.heap_size() + first.graph().heap_size();
        let records = 32 << 10;
        assert!((held..held + records).contains(&rig.reserved()));
        drop(first);
        assert!(rig.take(config().memory - second.bytes() - records).is_some());
        assert!(rig.take(config().memory - second.bytes()).is_none());
        assert!(rig.shared().cache.bytes(ValueKind::Graph) > 0);
        drop(second);
        rig.empty_cache().await;
    });
}

#[test]
fn neither_the_graph_nor_one_hierarchy_needs_the_other() {
    Rig::run(config(), async |rig| {
        rig.open_other_gate();
        let graph = rig.ready(100).await;
        rig.empty_cache().await;
        rig.shared().store.execute("DELETE FROM chunks WHERE kind = 'merges'").await;
        assert_eq!(graph.graph().await.unwrap().node_count(), 100);
        assert_eq!(rig.other_job(&graph).await, None);
        let options =
            CutOptions { objective: Some(Objective::Modularity), ..CutOptions::default() };
        assert_eq!(graph.partition(4, &options).await.unwrap().k(), 4);
    });
}

#[test]
fn asked_for_at_upload_it_is_built_before_the_graph_is_ready() {
    Rig::run(config(), async |rig| {
        rig.open_gate();
        let upload = Upload { upfront: COMMUNITIES, ..unnamed() };
        let stored = rig
            .service
            .upload(upload, Default::default(), stream::iter([Ok(path(50))]))
            .await
            .unwrap();
        let id = &stored.graph.id;
        rig.builds_entered(2).await;
        assert!(matches!(rig.service.ready(id.public(), NOW).await, Err(Error::NotReady { .. })));
        rig.open_other_gate();
        let last = rig.service.watch(id, None).collect::<Vec<_>>().await.pop().unwrap().unwrap();
        assert!(last.jobs().iter().map(|job| job.status).eq([Status::Ready; 2]));
    });
}

#[test]
fn its_failure_spares_the_graph_and_an_upload_retries_it() {
    Rig::run(config(), async |rig| {
        let graph = rig.ready(POISONOUS_LATER).await;
        for _ in 0..2 {
            let error = graph.hierarchy(COMMUNITIES).await.err().unwrap().to_string();
            assert!(
                error.contains("no modularity hierarchy") && error.contains("unlucky"),
                "{error}"
            );
        }
        assert_eq!(rig.gate.entered.load(SeqCst), 2);
        let record = rig.record(&graph.record().id, NOW).await;
        assert_eq!((record.status(), record.state().error), (Status::Ready, None));
        rig.upload(POISONOUS_LATER).await;
        rig.builds_entered(3).await;
    });
}

#[test]
fn a_delete_cancels_it_and_releases_its_requests() {
    Rig::run(config(), async |rig| {
        let graph = rig.ready(50).await;
        let (outcome, ()) = tokio::join!(graph.hierarchy(COMMUNITIES), async {
            rig.builds_entered(2).await;
            rig.service.delete(graph.record().id.public()).await.unwrap();
        });
        assert!(matches!(outcome, Err(Error::NotFound { .. })));
        until(async || rig.gate.cancelled.load(SeqCst) == 1).await;
        until(async || rig.reserved() == graph.bytes()).await;
    });
}

#[test]
fn closing_hands_it_back_and_releases_its_requests() {
    on(Database::fresh(), async |database| {
        let rig = Rig::on(Store::on(database).await, config());
        let graph = rig.ready(50).await;
        let (outcome, ()) = tokio::join!(graph.hierarchy(COMMUNITIES), async {
            rig.builds_entered(2).await;
            rig.shared().stopping.cancel();
        });
        assert!(matches!(outcome, Err(Error::ShuttingDown)));
        rig.service.close().await;
        let queue = Store::on(database).await.claimable(10).await.unwrap();
        let job = queue[0].due_job().unwrap();
        assert_eq!(job.id.kind.objective(), Some(Objective::Modularity));
        assert_eq!((job.status, job.deaths()), (Status::Queued, 0));
    });
}

#[test]
fn a_request_waits_behind_a_live_worker_but_balance_does_not() {
    on(Database::fresh(), async |database| {
        let worker = Rig::on(Store::on(database).await, Config { workers: 1, ..config() });
        let (ahead, behind) = (worker.ready(50).await, worker.ready(60).await);
        let record = worker.record(&ahead.record().id, NOW).await;
        worker.service.order(record, COMMUNITIES).await.unwrap();
        worker.builds_entered(3).await;

        let (api, behind) = Rig::api_beside(database, &behind).await;
        let (waited, ()) = tokio::join!(behind.hierarchy(COMMUNITIES), async {
            api.other_is(&behind, Status::Queued).await;
            assert_eq!(behind.partition(4, &balanced()).await.unwrap().k(), 4);
        });
        assert_eq!(waited.unwrap().objective(), Objective::Modularity);
        api.other_is(&behind, Status::Ready).await;
        assert_eq!(worker.gate.entered.load(SeqCst), 3);
    });
}

#[test]
fn with_no_worker_a_request_gives_up_and_its_job_stays() {
    on(Database::fresh(), async |database| {
        let worker = Rig::on(Store::on(database).await, config());
        let graph = worker.ready(50).await;
        worker.service.close().await;
        let (api, graph) = Rig::api_beside(database, &graph).await;
        assert!(matches!(graph.hierarchy(COMMUNITIES).await, Err(Error::NoWorker { .. })));
        assert_eq!(api.other_job(&graph).await.unwrap().status, Status::Queued);
    });
}

#[test]
fn a_full_disk_stops_neither_balance_nor_a_build_in_this_process() {
    Rig::run(config(), async |rig| {
        let (unaided, aided) = (rig.ready(20_000).await, rig.ready(20_001).await);
        rig.shared().store.fill_disk().await;
        assert_eq!(unaided.partition(4, &balanced()).await.unwrap().k(), 4);
        rig.open_other_gate();
        assert_eq!(aided.hierarchy(COMMUNITIES).await.unwrap().merges().len(), 20_000);
        assert_eq!(rig.other_job(&aided).await.unwrap().status, Status::Building);
        rig.shared().store.free_disk().await;
        rig.other_is(&aided, Status::Ready).await;
    });
}
