//! Prometheus metrics.

use std::sync::LazyLock;

use metrics::{
    Counter, counter, describe_counter, describe_gauge, describe_histogram, gauge, histogram,
};
use metrics_exporter_prometheus::{PrometheusBuilder, PrometheusHandle};
use strum::{IntoStaticStr, VariantArray};

use super::cache::ValueKind;
use super::{Shared, host};

/// Every histogram is of seconds, from a cached answer to a long build.
const BUCKETS: [f64; 14] =
    [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 2.5, 10.0, 60.0, 600.0];

static RECORDER: LazyLock<PrometheusHandle> = LazyLock::new(|| {
    let builder = PrometheusBuilder::new().set_buckets(&BUCKETS).expect("there are buckets");
    let handle = builder.install_recorder().expect("nothing else installs a recorder");
    describe();
    handle
});

pub(super) fn install() {
    LazyLock::force(&RECORDER);
    // A series that begins with its first event shows no increase then, so an alert would miss it.
    for name in ["ganc_refusals_total", "ganc_damaged_blobs_total", "ganc_expired_graphs_total"] {
        counter!(name).increment(0);
    }
    for &outcome in Outcome::VARIANTS {
        outcome.counter().increment(0);
    }
    gauge!("ganc_database_up").set(1);
    gauge!("ganc_queue_length").increment(0);
    let _ = histogram!("ganc_build_duration_seconds");
    LazyLock::force(&LOOKUPS);
}

fn describe() {
    describe_gauge!("ganc_database_up", "Whether the database answered its last check");
    describe_gauge!("ganc_queue_length", "Graphs that wait for a worker, on all replicas");
    describe_gauge!("ganc_builds_running", "Builds that run in this process");
    describe_counter!("ganc_builds_total", "Builds that ended in this process, by outcome");
    describe_histogram!("ganc_build_duration_seconds", "Time to build a hierarchy");
    describe_gauge!("ganc_uploads_running", "Uploads that are being read or stored");
    describe_gauge!("ganc_cuts_running", "Computations that run, by lane");
    describe_gauge!("ganc_cuts_waiting", "Computations that wait for a thread, by lane");
    describe_histogram!("ganc_result_duration_seconds", "Time to load or compute after a miss");
    describe_counter!("ganc_cache_lookups_total", "Looks into the cache, by kind and result");
    describe_gauge!("ganc_cache_bytes", "Memory that the cache holds, by kind");
    describe_gauge!("ganc_memory_budget_bytes", "The memory budget");
    describe_gauge!("ganc_memory_reserved_bytes", "The part of the budget in use, cache included");
    describe_gauge!("process_resident_memory_bytes", "Resident memory of the process");
    describe_counter!(
        "ganc_expired_graphs_total",
        "Graphs that this process deleted after their ttl"
    );
    describe_counter!("ganc_refusals_total", "Work turned away for a full queue, budget or share");
    describe_counter!(
        "ganc_damaged_blobs_total",
        "Stored graphs and hierarchies that failed to load"
    );
}

/// How a build ended.
#[derive(Clone, Copy, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub(super) enum Outcome {
    Ready,
    Failed,
    HandedBack,
    Dropped,
}

impl Outcome {
    pub(super) fn count(self) {
        self.counter().increment(1);
    }

    fn counter(self) -> Counter {
        counter!("ganc_builds_total", "outcome" => <&str>::from(self))
    }
}

/// They are resolved once, as they are on the path of every cached answer.
static LOOKUPS: LazyLock<[[Counter; 2]; ValueKind::VARIANTS.len()]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let kind: &str = ValueKind::VARIANTS[index].into();
        ["miss", "hit"]
            .map(|result| counter!("ganc_cache_lookups_total", "kind" => kind, "result" => result))
    })
});

pub(super) fn count_lookup(kind: ValueKind, hit: bool) {
    LOOKUPS[kind as usize][usize::from(hit)].increment(1);
}

/// Notes the queue's length, or that the database did not tell it.
pub(super) fn note_poll(queue_length: Option<i64>) {
    gauge!("ganc_database_up").set(u8::from(queue_length.is_some()));
    if let Some(length) = queue_length {
        gauge!("ganc_queue_length").set(length as f64);
    }
    // Histograms hold every sample until this runs, whether anybody scrapes or not.
    RECORDER.run_upkeep();
}

pub(super) fn render(shared: &Shared) -> String {
    let Shared { config, admission, cache, builds, .. } = shared;
    gauge!("ganc_builds_running").set(builds.running() as f64);
    let reading = config.max_uploads as usize - admission.uploads.available_permits();
    gauge!("ganc_uploads_running").set(reading as f64);
    for lane in &admission.lanes {
        gauge!("ganc_cuts_running", "lane" => lane.name).set(lane.running() as f64);
        gauge!("ganc_cuts_waiting", "lane" => lane.name).set(lane.waiting() as f64);
    }
    for &kind in ValueKind::VARIANTS {
        let name: &str = kind.into();
        gauge!("ganc_cache_bytes", "kind" => name).set(cache.bytes(kind) as f64);
    }
    gauge!("ganc_memory_budget_bytes").set(admission.budget.limit as f64);
    gauge!("ganc_memory_reserved_bytes").set(admission.budget.reserved() as f64);
    if let Some(bytes) = host::resident_bytes() {
        gauge!("process_resident_memory_bytes").set(bytes as f64);
    }
    RECORDER.render()
}
