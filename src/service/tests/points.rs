//! The search for neighbours as a job of its own.

use super::*;
use crate::input::{self, FileKind, Loaded, Parsed, ReadOptions};

impl Rig {
    /// Uploads so many random `points` of 30 dimensions.
    async fn upload_points(&self, points: usize) -> Result<Uploaded> {
        let mut rng = fastrand::Rng::with_seed(1);
        let rows: Vec<[u8; 30]> = (0..points).map(|_| [(); 30].map(|()| rng.u8(..))).collect();
        let options = ReadOptions { kind: Some(FileKind::Points), ..ReadOptions::default() };
        self.service.upload(unnamed(), options, stream::iter([Ok(format!("{rows:?}"))])).await
    }
}

#[test]
fn the_graph_is_stored_before_its_hierarchy_is_built() {
    Rig::run(config(), async |rig| {
        let uploaded = rig.upload_points(100).await.unwrap().graph;
        assert_eq!((uploaded.facts.node_count, uploaded.facts.edge_count), (100, 0));
        rig.builds_entered(1).await;
        let record = rig.record(&uploaded.id, NOW).await;
        assert_eq!((record.status(), record.state().progress), (Status::Building, 0.8));
        let stored =
            rig.shared().store.read(&record.id, crate::store::BlobKind::Graph).await.unwrap();
        assert_eq!(stored.into_graph().unwrap().edge_count(), record.facts.edge_count);
        assert!(record.facts.edge_count >= 750);
    });
}

#[test]
fn a_search_shows_progress_holds_memory_and_stops_with_a_delete() {
    Rig::run(config(), async |rig| {
        let record = rig.upload_points(20_000).await.unwrap().graph;
        until(async || rig.record(&record.id, NOW).await.state().progress > 0.0).await;
        assert!(rig.reserved() >= record.facts.search.as_ref().unwrap().peak);
        rig.service.delete(record.id.public()).await.unwrap();
        until(async || rig.reserved() == record.bytes()).await;
        assert_eq!(rig.gate.entered.load(SeqCst), 0);
    });
}

#[test]
fn points_whose_graph_could_never_be_built_are_refused_at_once() {
    Rig::run(Config { memory: 6 << 20, ..config() }, async |rig| {
        let refusal = rig.upload_points(5000).await.err().unwrap();
        assert!(
            matches!(refusal, Error::NeverFits { work: "building this graph", .. }),
            "{refusal}"
        );
    });
}

#[test]
fn distances_that_are_stored_in_their_former_form_keep_their_id_and_their_edges() {
    const FILE: &str = "a b 1\nb c 9\nc d 1.5\na d 7\nx y 2\n";
    Rig::run(config(), async |rig| {
        let options = ReadOptions { kind: Some(FileKind::Distances), ..ReadOptions::default() };
        let upload = async || {
            rig.service.upload(unnamed(), options.clone(), stream::iter([Ok(FILE)])).await.unwrap()
        };
        let Ok(Parsed::Graph(loaded)) = input::parse(FILE.as_bytes(), &options) else {
            panic!("it is sound")
        };
        let fresh = upload().await.graph.id.clone();

        let former = Parsed::Graph(Loaded::of(*loaded.former.unwrap(), loaded.report, Vec::new()));
        let permit = rig.take(0).unwrap();
        let stored = rig
            .service
            .store(permit, unnamed(), None, std::time::Instant::now(), || former)
            .await
            .unwrap();
        // Version 0.3 gave the file this id.
        assert!(
            stored.graph.id.public() == "ffde7377e432c58820896d52e0f43a48"
                && stored.graph.id != fresh
        );
        let again = upload().await;
        assert!(again.repeated && again.graph.id == stored.graph.id);
    });
}
