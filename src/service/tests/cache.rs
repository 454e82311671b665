use super::*;
use crate::service::cache::ValueKind;

/// A budget of 1000 bytes, of which the cache may hold 500, and one known graph.
fn with_memory(test: impl FnOnce(&Memory, &Arc<GraphRecord>)) {
    on(Database::sqlite(), async |database| {
        let store = Store::on(database).await;
        let id = store.add("known", 2).await.id;
        store.execute("UPDATE jobs SET status = 'ready'").await;
        let record = Arc::new(store.get(&id).await.unwrap().unwrap());
        let memory = Memory::new(1000);
        memory.cache.confirm(&record, Instant::now());
        test(&memory, &record);
    });
}

fn key(record: &GraphRecord, variant: char) -> Key {
    Key { kind: ValueKind::Answer, variant: variant.into(), ..Key::of_graph(&record.id) }
}

fn put(memory: &Memory, record: &GraphRecord, variant: char, bytes: usize) {
    memory.cache.insert(key(record, variant), Arc::new(()), memory.try_reserve(bytes).unwrap());
}

fn kept(memory: &Memory, record: &GraphRecord) -> String {
    ('a'..='d').filter(|&variant| memory.cache.get(&key(record, variant)).is_some()).collect()
}

#[test]
fn the_least_recently_used_entry_goes_first() {
    with_memory(|memory, record| {
        put(memory, record, 'a', 200);
        put(memory, record, 'b', 200);
        memory.cache.get(&key(record, 'a'));
        put(memory, record, 'c', 200);
        assert_eq!((kept(memory, record), memory.budget.reserved()), ("ac".into(), 400));
        put(memory, record, 'd', 600);
        assert_eq!(
            (kept(memory, record), memory.cache.bytes(ValueKind::Answer)),
            ("d".into(), 600)
        );
    });
}

#[test]
fn the_cache_gives_way_to_work_but_not_in_vain() {
    with_memory(|memory, record| {
        put(memory, record, 'a', 200);
        put(memory, record, 'b', 200);
        let _in_use = memory.cache.get(&key(record, 'a'));
        assert!(memory.try_reserve(900).is_none());
        assert_eq!(kept(memory, record), "ab");
        let _work = memory.try_reserve(800).unwrap();
        assert_eq!((kept(memory, record), memory.budget.reserved()), ("a".into(), 1000));
    });
}

#[test]
fn a_record_is_trusted_only_while_it_is_confirmed() {
    with_memory(|Memory { cache, .. }, record| {
        cache.confirm(record, Instant::now() - Duration::from_secs(2));
        assert!(cache.record(&record.id).is_none());
        let fresh = Instant::now() + PATIENCE;
        cache.confirm(record, fresh);
        assert!(cache.record(&record.id).is_some());
        cache.mark_stale(&record.id);
        assert!(cache.record(&record.id).is_none());
        cache.mark_deleted(&record.id, record.serial);
        cache.confirm(record, fresh);
        assert!(cache.record(&record.id).is_none());
    });
}
