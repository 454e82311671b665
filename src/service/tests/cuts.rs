use std::sync::mpsc;

use futures_util::FutureExt;
use futures_util::future::join_all;
use tokio::task::coop::unconstrained;

use super::*;
use crate::service::cache::Subject;
use crate::service::ready::Task;
use crate::service::while_held::{Call, WhileHeld};
use crate::{CutError, CutOptions, Refine};

#[test]
fn equal_requests_share_one_result_and_a_delete_frees_it() {
    Rig::run(config(), async |rig| {
        let (graph, options) = (rig.ready(1000).await, CutOptions::default());
        let shared = join_all((0..16).map(|_| graph.partition(4, &options))).await;
        let cached = graph.partition(4, &options).await.unwrap();
        assert!(shared.into_iter().all(|partition| is_same(&partition.unwrap(), &cached)));
        let other = CutOptions { max_iterations: Some(1), ..options };
        assert!(!is_same(&graph.partition(4, &other).await.unwrap(), &cached));
        let beyond = graph.partition(1001, &options).await;
        assert!(matches!(beyond, Err(Error::Cut(CutError::KOutOfRange { .. }))));

        graph.cache_answer(1, b"answer");
        assert_eq!(graph.cached_answer(1).unwrap(), "answer");
        rig.service.delete(graph.record().id.public()).await.unwrap();
        graph.cache_answer(2, b"late");
        assert!(rig.reserved() >= cached.heap_size());
        drop(cached);
        until(async || rig.reserved() == graph.bytes()).await;
        assert!(matches!(graph.hierarchy(LOWEST_CUT).await, Err(Error::NotFound { .. })));
    });
}

#[test]
fn a_fresh_hierarchy_is_cached_and_an_evicted_one_is_loaded() {
    Rig::run(config(), async |rig| {
        let graph = rig.ready(1000).await;
        until(async || rig.shared().cache.bytes(ValueKind::Hierarchy) > 0).await;
        let merges = graph.hierarchy(LOWEST_CUT).await.unwrap().merges().to_vec();
        rig.empty_cache().await;
        assert_eq!(graph.hierarchy(LOWEST_CUT).await.unwrap().merges(), merges);
    });
}

#[test]
fn a_client_s_downloads_pin_a_share_of_the_budget_in_which_a_graph_counts_once() {
    Rig::run(Config { memory: 64 << 20, ..config() }, async |rig| {
        // Each takes over a quarter of the budget.
        let (pinned, further) = (rig.ready(1000).await, rig.ready(1001).await);
        rig.empty_cache().await;
        let cache = &rig.shared().cache;
        let large =
            || cache.adopt(Graph::from_edges(1_200_000, [], crate::Duplicates::Sum).unwrap());
        let held = [large(), large()];
        for (graph, held) in [&pinned, &further].into_iter().zip(&held) {
            let id = &graph.record().id;
            // A late notification from PostgreSQL drops the record, without which nothing is kept.
            until(async || {
                let _known = rig.service.ready(id.public(), NOW).await.unwrap();
                cache.keep(Subject::of(id).graph(), held.clone());
                cache.footprint(Subject::of(id)) > 0
            })
            .await;
        }
        let downloads = [(); 3].map(|()| pinned.download().now_or_never().unwrap().unwrap());
        assert!(further.download().now_or_never().is_none());

        let other = rig.service.for_client("other");
        let others = other.ready(further.record().id.public(), NOW).await.unwrap();
        assert!(others.download().now_or_never().unwrap().is_ok());
        drop(downloads);
        assert!(further.download().now_or_never().unwrap().is_ok());
    });
}

#[test]
fn quick_cuts_pass_slow_ones() {
    Rig::run(config(), async |rig| {
        let (graph, slow) =
            (rig.ready(10_000).await, &rig.shared().admission.lanes[Weight::Slow as usize]);
        let occupied = rig.occupy(Weight::Slow).await;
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
        let (graph, small) =
            (rig.ready(1000).await, &rig.shared().admission.lanes[Weight::Small as usize]);
        let other = rig.service.for_client("other");
        let others = other.ready(graph.record().id.public(), NOW).await.unwrap();
        let occupied = rig.occupy(Weight::Small).await;
        let options = CutOptions::default();
        let (late, early) = tokio::join!(graph.partition(4, &options), async {
            until(async || small.waiting() == 1).await;
            let passing = tokio::time::timeout(PATIENCE, others.partition(4, &options)).await;
            drop(occupied);
            passing.unwrap()
        });
        assert!(is_same(&late.unwrap(), &early.unwrap()), "it is still computed once");
    });
}

#[test]
fn work_stops_when_its_last_caller_has_gone() {
    Rig::run(config(), async |rig| {
        let (started, controls) = mpsc::channel();
        let (calls, lane) =
            (WhileHeld::default(), &rig.shared().admission.lanes[Weight::Small as usize]);
        let join = || {
            let (service, started) = (rig.service.clone(), started.clone());
            let work = move |_: &mut Permit, control: &Control| {
                started.send(control.clone()).unwrap();
                while !control.is_cancelled() {
                    std::thread::sleep(Duration::from_millis(1));
                }
                Ok(())
            };
            let need = Work::Cut(Weight::Small).taking(0);
            let running =
                async move { Task::new(need, work).run(service.admit(need).await?).await };
            calls.get("key", || Call::start(running))
        };

        let (first, second) = (join(), join());
        let control = controls.recv().unwrap();
        drop(first);
        tokio::task::yield_now().await;
        assert!(!control.is_cancelled() && lane.waiting() == 0);
        drop(second);
        until(async || control.is_cancelled() && lane.running() == 0).await;

        let _third = join();
        assert!(!controls.recv().unwrap().is_cancelled());
    });
}

#[test]
fn a_lane_bounds_its_queue_and_outlives_a_panic() {
    Rig::run(config(), async |rig| {
        let admit =
            || Box::pin(unconstrained(rig.service.admit(Work::Cut(Weight::Slow).taking(0))));
        let [running, _other] = rig.occupy(Weight::Slow).await;
        let mut waiting: Vec<_> = (0..512).map(|_| admit()).collect();
        assert!(waiting.iter_mut().all(|it| it.now_or_never().is_none()));
        assert!(matches!(admit().await, Err(Error::Busy { .. })));
        let outcome: Result<()> = running.run(|_| panic!("on purpose")).await;
        assert!(matches!(outcome, Err(Error::Internal { .. })));
        assert_eq!(waiting.remove(0).await.unwrap().run(|_| Ok(7)).await.unwrap(), 7);
    });
}
