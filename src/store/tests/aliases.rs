//! Aliases and expiry.

use std::time::Duration;

use super::*;

fn name() -> AliasName {
    "current".parse().unwrap()
}

fn aliased(graph: &str) -> NewGraph {
    NewGraph { keeping: Keeping { alias: Some(name()), ttl: None }, ..new_graph(graph, "a b") }
}

async fn target(store: &Store) -> Option<GraphId> {
    store.alias(&Space::default(), &name()).await.unwrap().map(|alias| alias.graph)
}

/// Does the due job of a graph, or fails at it.
async fn work_on(store: &Store, id: &GraphId, succeeds: bool) {
    let lease = claim(store, &store.get(id).await.unwrap().unwrap()).await.unwrap();
    match succeeds {
        true => assert!(store.finish(&lease, &built(2)).await.unwrap().is_some()),
        false => assert!(store.fail(&lease, "no luck").await.unwrap()),
    }
}

/// The naive rule: the alias is where the latest request put it that has taken effect.
#[test]
fn an_alias_follows_the_latest_request_whose_graph_is_ready() {
    with_store(async |store| {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut waiting, mut latest) = (Vec::<(usize, GraphId)>::new(), (0, None));
        let mut moves = 0;
        for step in 1..400 {
            let graph = aliased(&rng.u8(..5).to_string());
            let (id, before) = (graph.id(), latest.1.clone());
            let record = store.get(&id).await.unwrap();
            match (rng.u8(..10), record.as_ref().map(GraphRecord::status)) {
                (0..4, Some(Status::Queued)) => work_on(&store, &id, rng.u8(..4) > 0).await,
                (4, Some(Status::Ready)) => {
                    store.set_alias(&name(), &record.unwrap()).await.unwrap().unwrap();
                    waiting.push((step, id.clone()));
                }
                (5..8, Some(_)) => {
                    let is_refused = store.delete(&id, Deletion::Requested).await.is_err();
                    assert_eq!(is_refused, before.as_ref() == Some(&id), "step {step}");
                }
                (8, Some(Status::Ready)) => {
                    store.remove_alias(&Space::default(), &name()).await.unwrap();
                    latest = (step, None);
                }
                _ => waiting.push((step, insert(&store, &graph, ROOMY).await.0.id)),
            }
            let status = store.get(&id).await.unwrap().map(|record| record.status());
            for (asked, id) in
                waiting.extract_if(.., |it| it.1 == id && status != Some(Status::Queued))
            {
                if status == Some(Status::Ready) && asked > latest.0 {
                    latest = (asked, Some(id));
                }
            }
            assert_eq!(target(&store).await, latest.1, "step {step}");
            moves += usize::from(latest.1 != before);
        }
        assert!(moves > 40, "{moves}");
    });
}

#[test]
fn of_builds_that_end_at_once_the_last_upload_wins() {
    with_store(async |store| {
        let mut ids = Vec::new();
        for number in 0..8 {
            ids.push(insert(&store, &aliased(&number.to_string()), ROOMY).await.0.id);
        }
        join_all(ids.iter().rev().map(|id| work_on(&store, id, true))).await;
        assert_eq!(target(&store).await.as_ref(), ids.last());
    });
}

#[test]
fn an_alias_waits_for_an_upfront_job_however_that_ends() {
    with_store(async |store| {
        for succeeds in [true, false] {
            let graph = NewGraph { upfront: COMMUNITIES, ..aliased(&succeeds.to_string()) };
            let id = insert(&store, &graph, ROOMY).await.0.id;
            work_on(&store, &id, true).await;
            assert_ne!(target(&store).await.as_ref(), Some(&id));
            work_on(&store, &id, succeeds).await;
            assert_eq!(target(&store).await, Some(id));
        }
    });
}

#[test]
fn a_graph_expires_only_if_nothing_has_renewed_it_or_holds_it() {
    with_store(async |store| {
        let upload = async |ttl: Option<u64>, alias| {
            let keeping = Keeping { alias, ttl: ttl.map(Duration::from_secs) };
            insert(&store, &NewGraph { keeping, ..new_graph("brief", "a b") }, ROOMY).await.0
        };
        let id = upload(Some(0), None).await.id;
        let stays = async || {
            store.expired().await.unwrap().is_empty()
                && store.delete(&id, Deletion::Expired).await.unwrap().is_none()
        };
        assert_eq!(store.expired().await.unwrap().first(), Some(&id));
        assert!(upload(Some(3600), None).await.expires_at.is_some() && stays().await);
        assert!(upload(None, None).await.expires_at.is_none() && stays().await);

        upload(Some(0), Some(name())).await;
        assert!(stays().await, "an alias waits for it");
        work_on(&store, &id, true).await;
        assert!(stays().await, "an alias points to it");
        work_on(&store, &insert(&store, &aliased("next"), ROOMY).await.0.id, true).await;
        store.execute("UPDATE aliases SET moved_at = moved_at + 60000").await;
        assert!(stays().await, "an alias has only just left it");
        store.execute("UPDATE aliases SET moved_at = 0").await;
        assert!(store.delete(&id, Deletion::Expired).await.unwrap().is_some());
    });
}
