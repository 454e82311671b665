use std::sync::mpsc;

use futures_util::FutureExt;
use futures_util::future::join_all;

use super::*;
use crate::service::lanes::Lane;
use crate::{CutError, CutOptions, Refine};

#[test]
fn equal_requests_share_one_result_and_a_delete_frees_it() {
    Rig::run(config(), async |rig| {
        let (graph, options) = (rig.ready(1000).await, CutOptions::default());
        let shared = join_all((0..16).map(|_| graph.partition(4, &options))).await;
        let cached = graph.partition(4, &options).await.unwrap();
        assert!(shared.into_iter().all(|partition| Arc::ptr_eq(&partition.unwrap(), &cached)));
        let other = CutOptions { max_iterations: Some(1), ..options };
        assert!(!Arc::ptr_eq(&graph.partition(4, &other).await.unwrap(), &cached));
        let beyond = graph.partition(1001, &options).await;
        assert!(matches!(beyond, Err(Error::Cut(CutError::KOutOfRange { .. }))));

        graph.cache_answer("request", "answer".into());
        assert_eq!(graph.cached_answer("request").unwrap(), "answer");
        rig.service.delete(&graph.record().id).await.unwrap();
        graph.cache_answer("late", "answer".into());
        assert!(rig.shared().memory.budget.reserved() >= cached.heap_size());
        drop(cached);
        until(async || rig.shared().memory.budget.reserved() == 0).await;
        assert!(matches!(graph.hierarchy(LOWEST_CUT).await, Err(Error::NotFound { .. })));
    });
}

#[test]
fn a_fresh_hierarchy_is_cached_and_an_evicted_one_is_loaded() {
    Rig::run(config(), async |rig| {
        let (graph, memory) = (rig.ready(1000).await, &rig.shared().memory);
        until(async || memory.cache.bytes(crate::service::cache::ValueKind::Hierarchy) > 0).await;
        let merges = graph.hierarchy(LOWEST_CUT).await.unwrap().merges().to_vec();
        until(async || memory.try_reserve(config().memory).is_some()).await;
        assert_eq!(memory.budget.reserved(), 0);
        assert_eq!(graph.hierarchy(LOWEST_CUT).await.unwrap().merges(), merges);
    });
}

#[test]
fn a_client_s_downloads_pin_a_share_of_the_budget_in_which_a_graph_counts_once() {
    Rig::run(config(), async |rig| {
        let (pinned, further) = (rig.ready(1000).await, rig.ready(1001).await);
        let bytes = pinned.hierarchy(LOWEST_CUT).await.unwrap().heap_size();
        let _held = further.hierarchy(LOWEST_CUT).await.unwrap();
        let _all_but_one = rig
            .shared()
            .quotas
            .pinning
            .take(Client::default(), config().memory / 2 - 3 * bytes / 2)
            .await;
        let downloads = [(); 3].map(|()| pinned.download().now_or_never().unwrap().unwrap());
        assert!(further.download().now_or_never().is_none());

        let other = rig.service.on_behalf_of(Client::of("other"));
        let others = other.ready(&further.record().id, NOW).await.unwrap();
        assert!(others.download().now_or_never().unwrap().is_ok());
        drop(downloads);
        assert!(further.download().now_or_never().unwrap().is_ok());
    });
}

#[test]
fn quick_cuts_pass_slow_ones() {
    Rig::run(config(), async |rig| {
        let (graph, slow) = (rig.ready(10_000).await, &rig.shared().lanes.slow);
        let occupied = (
            slow.acquire(Client::default()).await.unwrap(),
            slow.acquire(Client::default()).await.unwrap(),
        );
        let best = CutOptions { refine: Refine::Best, ..CutOptions::default() };
        let (best, ()) = tokio::join!(graph.partition(4, &best), async {
            until(async || slow.waiting() == 1).await;
            assert_eq!(graph.partition(4, &CutOptions::default()).await.unwrap().k(), 4);
            drop(occupied);
        });
        assert_eq!(best.unwrap().k(), 4);
    });
}

#[test]
fn a_cut_that_waits_in_one_client_s_queue_does_not_hold_up_the_same_cut_of_another() {
    Rig::run(config(), async |rig| {
        let (graph, small) = (rig.ready(1000).await, &rig.shared().lanes.small);
        let other = rig.service.on_behalf_of(Client::of("other"));
        let others = other.ready(&graph.record().id, NOW).await.unwrap();
        let occupied = join_all([(); 2].map(|()| small.acquire(Client::default()))).await;
        let options = CutOptions::default();
        let (late, early) = tokio::join!(graph.partition(4, &options), async {
            until(async || small.waiting() == 1).await;
            let passing = tokio::time::timeout(PATIENCE, others.partition(4, &options)).await;
            drop(occupied);
            passing.unwrap()
        });
        assert!(Arc::ptr_eq(&late.unwrap(), &early.unwrap()), "it is still computed once");
    });
}

#[tokio::test]
async fn work_stops_when_its_last_caller_has_gone() {
    let (single_flight, lane) = (SingleFlight::default(), Arc::new(Lane::new("test", 1, 1)));
    let (started, controls) = mpsc::channel();
    let join = || {
        let (lane, started) = (lane.clone(), started.clone());
        let work = move |control: &Control| {
            started.send(control.clone()).unwrap();
            while !control.is_cancelled() {
                std::thread::sleep(Duration::from_millis(1));
            }
        };
        single_flight
            .join("key", async move { lane.acquire(Client::default()).await?.run(work).await })
    };
    let next_control = async || {
        let mut control = None;
        until(async || {
            control = controls.try_recv().ok();
            control.is_some()
        })
        .await;
        control.unwrap()
    };

    let (first, second) = (join(), join());
    let control = next_control().await;
    drop(first);
    tokio::task::yield_now().await;
    assert!(!control.is_cancelled() && lane.waiting() == 0);
    drop(second);
    until(async || control.is_cancelled() && lane.running() == 0).await;

    let _third = join();
    assert!(!next_control().await.is_cancelled());
}

#[tokio::test]
async fn a_lane_bounds_its_queue_and_outlives_a_panic() {
    let lane = Lane::new("test", 1, 1);
    let running = lane.acquire(Client::default()).await.unwrap();
    let mut waiting = Box::pin(lane.acquire(Client::default()));
    assert!((&mut waiting).now_or_never().is_none());
    assert!(matches!(lane.acquire(Client::default()).await, Err(Error::Busy { .. })));
    let outcome: Result<()> = running.run(|_| panic!("on purpose")).await;
    assert!(matches!(outcome, Err(Error::Internal { .. })));
    assert_eq!(waiting.await.unwrap().run(|_| 7).await.unwrap(), 7);
}
