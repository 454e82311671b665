//! Stores for tests, on the engine that `GANC_TEST_POSTGRES_URL` selects, and ways to break them.

#[path = "../../tests/support/database.rs"]
mod database;

pub(crate) use self::database::Database;
use super::{
    Built, ClientTag, EncodedGraph, Engine, Facts, GraphId, GraphRecord, Keeping, NewGraph, Space,
    Start, Store,
};
use crate::input::{self, FileKind, Parsed, ReadOptions};
use crate::{Control, Hierarchy, Objective};

/// Runs `test` with a database that outlives the runtime, as dropping it blocks.
pub(crate) fn on(database: Database, test: impl AsyncFnOnce(&Database)) {
    tokio::runtime::Runtime::new().unwrap().block_on(test(&database));
}

/// The edge list of a path through `nodes` nodes.
pub(crate) fn path(nodes: usize) -> String {
    (1..nodes).map(|node| format!("{} {node}\n", node - 1)).collect()
}

pub(crate) fn new_graph(name: &str, edges: &str) -> NewGraph {
    named(name, &input::parse(edges.as_bytes(), &ReadOptions::default()).unwrap())
}

/// A few points, and what their search finds.
pub(super) fn points() -> (NewGraph, Built) {
    let options = ReadOptions { kind: Some(FileKind::Points), ..ReadOptions::default() };
    let parsed = input::parse(&b"[[0, 1], [1, 3], [5, 2], [7, 7]]"[..], &options).unwrap();
    let new = named("points", &parsed);
    let Parsed::Points(loaded) = parsed else { unreachable!("points were asked for") };
    let joined = loaded.points.join(&loaded.neighborhood, &Control::new()).unwrap();
    let searched = Built::graph(&joined, new.facts.clone(), 1.5);
    (new, searched)
}

fn named(name: &str, parsed: &Parsed) -> NewGraph {
    NewGraph {
        space: Space::default(),
        keeping: Keeping::default(),
        attributes: None,
        name: Some(name.to_owned()),
        facts: Facts::of(parsed, 0.25),
        default_objective: Objective::Ncut,
        upfront: Objective::Ncut.tree(),
        encoded: EncodedGraph::of(parsed),
        client: ClientTag::default(),
    }
}

/// The hierarchy of a path through `nodes` nodes.
pub(super) fn built(nodes: usize) -> Built {
    let graph = input::read(path(nodes).as_bytes(), &ReadOptions::default()).unwrap().graph;
    Built::hierarchy(&Hierarchy::build(graph, &Control::new()).unwrap(), 1.5)
}

impl Store {
    pub(crate) async fn on(database: &Database) -> Self {
        Self::open(&database.url()).await.unwrap()
    }

    /// Queues a small graph.
    pub(crate) async fn add(&self, name: &str, nodes: usize) -> GraphRecord {
        let start = Start::Queued { capacity: u32::MAX };
        self.insert(&new_graph(name, &path(nodes)), start).await.unwrap().record
    }

    pub(super) async fn listed(&self, limit: u32, after: Option<super::Cursor>) -> super::Page {
        self.page(self.list((&Space::default(), None), limit, after, usize::MAX).await.unwrap())
            .await
            .unwrap()
    }

    /// Leaves a graph's due job as a worker does that claims it and dies.
    pub(crate) async fn die_on(&self, id: &GraphId) {
        let record = self.get(id).await.unwrap().unwrap();
        self.claim(id, record.due_job().unwrap()).await.unwrap().unwrap();
        self.expire_leases().await.unwrap();
    }

    /// Has the engine refuse further chunks with its own error for a full disk.
    pub(crate) async fn fill_disk(&self) {
        self.execute(match self.engine {
            Engine::Sqlite(_) => "PRAGMA max_page_count = 1",
            Engine::Postgres(_) => {
                "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql
                     AS 'BEGIN RAISE disk_full; END';
                 CREATE TRIGGER refuse BEFORE INSERT ON chunks EXECUTE FUNCTION refuse()"
            }
        })
        .await;
    }

    pub(crate) async fn free_disk(&self) {
        self.execute(match self.engine {
            Engine::Sqlite(_) => "PRAGMA max_page_count = 1000000",
            Engine::Postgres(_) => "DROP FUNCTION refuse CASCADE",
        })
        .await;
    }

    pub(crate) async fn execute(&self, sql: &'static str) {
        self.write(sqlx::raw_sql(sql)).await.unwrap();
    }
}
