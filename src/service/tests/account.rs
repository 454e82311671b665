//! Whatever happens, all that was reserved comes back, and an idle server is never busy.

use fastrand::Rng;
use futures_util::future::join_all;

use super::*;
use crate::input::ReadOptions;
use crate::{CutOptions, Refine, Request};

fn labels(nodes: usize) -> impl Stream<Item = std::io::Result<String>> {
    stream::iter([Ok((0..nodes).map(|node| format!("{node},c{}\n", node / 50)).collect())])
}

fn headless() -> ReadOptions {
    ReadOptions { header: Some(false), ..ReadOptions::default() }
}

/// One of the things that a client can do with the path through so many `nodes`.
async fn act(service: &Service, nodes: usize, rng: &mut Rng) -> Result<()> {
    let stored =
        service.upload(unnamed(), Default::default(), stream::iter([Ok(path(nodes))])).await?;
    let graph = service.ready(stored.graph.id.public(), PATIENCE).await?;
    let options = CutOptions {
        objective: rng.choice(Objective::ALL).copied(),
        balance: if rng.u8(..4) == 0 { 0.5 } else { 0.0 },
        refine: if rng.bool() { Refine::Nodes } else { Refine::Multilevel },
        ..CutOptions::default()
    };
    let plan = Request { k: vec![crate::K::Exactly(2)], ..Request::default() }.plan().unwrap();
    match rng.u8(..8) {
        0 | 1 => service.delete(stored.graph.id.public()).await,
        2 => graph.partition_from(headless(), labels(nodes), &options, |_| 0).await.map(drop),
        3 => graph.inside(&plan, 0).await?.0.partition(2, &options).await.map(drop),
        4 => graph.curve(&Default::default()).await.map(drop),
        _ => {
            let _answer =
                graph.partitions(&[rng.usize(2..9), rng.usize(2..900)], &options, 1 << 20).await?;
            graph.download().await.map(drop)
        }
    }
}

#[test]
fn random_uploads_cuts_and_deletes_on_two_replicas_leave_nothing_reserved() {
    on(Database::fresh(), async |database| {
        let config = Config { memory: 12 << 20, ..config() };
        let mut rigs = Vec::new();
        for _ in 0..2 {
            let rig = rigs.push_mut(Rig::on(Store::on(database).await, config.clone()));
            rig.open_gate();
            rig.open_other_gate();
        }
        let (rigs, done) = (&rigs, &AtomicUsize::new(0));
        join_all((0..4).map(async |seed| {
            let mut rng = Rng::with_seed(seed);
            for _ in 0..50 {
                let service = rigs[rng.usize(..2)].service.for_client(seed % 3);
                // Some clients leave half way.
                let patience = if rng.u8(..4) == 0 {
                    Duration::from_micros(rng.u64(..20_000))
                } else {
                    PATIENCE
                };
                let acting = act(&service, 1000 * rng.usize(1..7), &mut rng);
                match tokio::time::timeout(patience, acting).await {
                    Ok(Ok(())) => _ = done.fetch_add(1, SeqCst),
                    Ok(Err(Error::NotFound { .. } | Error::Busy { .. })) => {}
                    Ok(Err(error)) => panic!("{error:?}"),
                    Err(_left) => assert!(patience < PATIENCE),
                }
            }
        }))
        .await;
        assert!(done.load(SeqCst) >= 80, "{done:?}");
        until(async || {
            for record in rigs[0].service.list(None, 100, None).await.unwrap().0.graphs {
                rigs[0].service.delete(record.id.public()).await.unwrap();
            }
            rigs.iter().all(|rig| rig.reserved() == 0 && rig.service.budget().idle() == 0)
        })
        .await;
    });
}

#[test]
fn a_graph_that_is_deleted_elsewhere_and_sent_again_at_once_is_released() {
    on(Database::fresh(), async |database| {
        let (rig, elsewhere) =
            (Rig::on(Store::on(database).await, config()), Store::on(database).await);
        let graph = rig.ready(5000).await;
        graph.partition(2, &Default::default()).await.unwrap();
        elsewhere.delete(&graph.record().id, crate::store::Deletion::Requested).await.unwrap();
        drop(graph);
        let id = rig.upload(5000).await;
        rig.record(&id, PATIENCE).await;
        rig.empty_cache().await;
    });
}

#[test]
fn a_graph_that_is_forgotten_during_its_second_build_is_released() {
    Rig::run(config(), async |rig| {
        let id = rig.ready(5000).await.record().id.clone();
        rig.service.order(rig.record(&id, NOW).await, COMMUNITIES).await.unwrap();
        rig.builds_entered(2).await;
        rig.shared().cache.forget(&id);
        rig.open_other_gate();
        rig.service.settled(id.public(), Some(COMMUNITIES), PATIENCE).await.unwrap();
        rig.empty_cache().await;
    });
}

#[test]
fn under_any_budget_a_lone_request_is_served_or_told_that_it_never_fits() {
    on(Database::fresh(), async |database| {
        let worker = Rig::on(Store::on(database).await, config());
        let id = worker.ready(20_000).await.record().id.clone();
        let (options, mut outcomes) = (CutOptions::default(), [0; 2]);
        for memory in (8..48).map(|quarters| quarters << 18) {
            let api = Rig::on(Store::on(database).await, Config { workers: 0, memory, ..config() });
            let graph = api.service.ready(id.public(), NOW).await.unwrap();
            let long = (0..20_000).map(|node| Ok(format!("{node},{node:x<40}\n")));
            let sending =
                async |answer: Result<_>| graph.download().await.and(answer.map(|(_, _)| ()));
            let each = [
                graph
                    .partition_from(headless(), labels(20_000), &options, |_| 1 << 20)
                    .await
                    .map(drop),
                graph
                    .partition_from(headless(), stream::iter(long), &options, |_| 0)
                    .await
                    .map(drop),
                sending(graph.partitions(&[2, 3, 9000], &options, 2 << 20).await).await,
            ];
            for outcome in each {
                assert!(
                    matches!(outcome, Ok(()) | Err(Error::NeverFits { .. })),
                    "{memory}: {outcome:?}"
                );
                outcomes[usize::from(outcome.is_ok())] += 1;
            }
            api.service.close().await;
        }
        assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
    });
}

#[test]
fn labels_that_arrive_slowly_take_an_eighth_of_the_budget_and_no_place_of_an_upload() {
    let memory = 64 << 20;
    Rig::run(Config { memory, ..config() }, async |rig| {
        let (graph, options) = (rig.ready(20_000).await, CutOptions::default());
        let cached = graph.hierarchy(LOWEST_CUT).await.unwrap().bytes();
        let stalled = (0..30).map(|_| {
            graph.partition_from(headless(), labels(9).chain(stream::pending()), &options, |_| 0)
        });
        tokio::select! {
            biased;
            _ = join_all(stalled) => panic!("no body ends"),
            () = async {
                until(async || rig.shared().builds.running() == 0).await;
                assert!((cached + memory / 16..cached + memory / 7).contains(&rig.reserved()));
                rig.ready(120_000).await;
            } => {}
        }
    });
}

#[test]
fn labels_that_grow_beyond_any_need_are_refused_at_a_quarter_of_the_budget() {
    let memory = 64 << 20;
    Rig::run(Config { memory, ..config() }, async |rig| {
        let strangers = (0..).map(|number| Ok(format!(r#""x{number}":"{number:y<999}","#)));
        let body = stream::iter([Ok("{".to_owned())].into_iter().chain(strangers));
        let outcome = rig
            .ready(10)
            .await
            .partition_from(Default::default(), body, &Default::default(), |_| 0)
            .await;
        assert!(matches!(outcome, Err(Error::NeverFits { budget, .. }) if budget < memory / 3));
    });
}
