use bytes::Bytes;

use super::*;
use crate::service::budget::OBJECT_BYTES;
use crate::service::cache::Subject;

const UNIT: usize = 1 << 20;

/// A budget of a little over 10 units, of which the cache may hold half, and one known graph.
fn with_graph(test: impl AsyncFnOnce(&Rig, Held<GraphRecord>)) {
    Rig::run(Config { workers: 0, memory: 10 * UNIT + UNIT / 8, ..config() }, async |rig| {
        let id = rig.shared().store.add("known", 2).await.id;
        rig.shared().store.execute("UPDATE jobs SET status = 'ready'").await;
        // The upkeep would confirm the records.
        rig.shared().stopping.cancel();
        test(&rig, rig.record(&id, NOW).await).await;
    });
}

fn put(rig: &Rig, record: &GraphRecord, name: char, units: usize) -> Held<Bytes> {
    let value =
        rig.take(units * UNIT).unwrap().hold(Bytes::from(vec![0; units * UNIT - OBJECT_BYTES]));
    rig.shared().cache.keep(Subject::of(&record.id).answer(name.into()), value)
}

fn get(rig: &Rig, record: &GraphRecord, name: char) -> Option<Held<Bytes>> {
    rig.shared().cache.get(Subject::of(&record.id).answer(name.into()))
}

/// The names of the values that are cached, and the units that are reserved.
fn kept(rig: &Rig, record: &GraphRecord) -> (String, usize) {
    (('a'..='d').filter(|&name| get(rig, record, name).is_some()).collect(), rig.reserved() / UNIT)
}

#[test]
fn the_least_recently_used_value_goes_first() {
    with_graph(async |rig, record| {
        put(rig, &record, 'a', 2);
        put(rig, &record, 'b', 2);
        get(rig, &record, 'a');
        put(rig, &record, 'c', 2);
        assert_eq!(kept(rig, &record), ("ac".into(), 4));
        put(rig, &record, 'd', 6);
        assert_eq!(kept(rig, &record), ("d".into(), 6));
    });
}

#[test]
fn the_cache_gives_way_to_work_but_not_in_vain() {
    with_graph(async |rig, record| {
        let _in_use = put(rig, &record, 'a', 2);
        put(rig, &record, 'b', 2);
        assert!(rig.take(9 * UNIT).is_none());
        assert_eq!(kept(rig, &record), ("ab".into(), 4));
        let _work = rig.take(8 * UNIT).unwrap();
        assert_eq!(kept(rig, &record), ("a".into(), 10));
    });
}

#[test]
fn a_value_is_charged_once_and_until_its_last_holder_drops_it() {
    with_graph(async |rig, record| {
        let holders = [put(rig, &record, 'a', 2), put(rig, &record, 'a', 2)];
        assert_eq!(kept(rig, &record), ("a".into(), 2));
        rig.shared().cache.forget(&record.id);
        let late = put(rig, &record, 'b', 1);
        assert_eq!(kept(rig, &record), (String::new(), 3));
        drop((holders, late, record));
        assert_eq!(rig.reserved(), 0);
    });
}

#[test]
fn a_record_is_trusted_only_while_it_is_confirmed() {
    with_graph(async |rig, record| {
        let cache = &rig.shared().cache;
        let is_trusted = || cache.record(Subject::of(&record.id)).is_some();
        cache.keep_record(&record, Instant::now() - Duration::from_secs(2));
        assert!(!is_trusted());
        let fresh = Instant::now() + PATIENCE;
        cache.confirm(&[(record.serial, Some(0))].into_iter().collect(), fresh);
        assert!(is_trusted());
        cache.mark_stale(&record.id);
        assert!(!is_trusted());
        cache.mark_deleted(&record.id, record.serial);
        cache.keep_record(&record, fresh);
        assert!(!is_trusted());
    });
}

#[test]
fn records_are_charged_and_evicted_and_a_page_of_them_is_as_long_as_fits() {
    let memory = 2 << 20;
    Rig::run(Config { workers: 0, memory, ..config() }, async |rig| {
        let (store, mut ids) = (&rig.shared().store, Vec::new());
        for number in 0..20 {
            let mut wide = new_graph(&number.to_string(), &path(2));
            wide.facts.input.columns = Some(vec!["c".repeat(100); 1000]);
            ids.push(store.insert(&wide, Start::Queued { capacity: 99 }).await.unwrap().record.id);
        }
        store.execute("UPDATE jobs SET status = 'ready'").await;
        for id in &ids {
            rig.service.ready(id.public(), NOW).await.unwrap();
            assert!((100_000..=memory / 2).contains(&rig.reserved()));
        }
        let (mut listed, mut after) = (Vec::new(), None);
        while listed.len() < ids.len() {
            let (page, permit) = rig.service.list(None, 100, after).await.unwrap();
            assert!((100_000 * page.graphs.len()..memory / 2).contains(&permit.bytes()));
            listed.extend(page.graphs.into_iter().map(|record| record.id));
            after = page.next;
        }
        assert!(after.is_none() && listed.iter().eq(ids.iter().rev()));
    });
}
