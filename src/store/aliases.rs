//! Aliases: names that move from one ready graph to the next.
//!
//! An alias changes only by a *move*, which is [requested](request) with a ticket of its space and waits in
//! `alias_moves`. The transaction that makes a graph ready [carries out](settle) its moves, and drops those of the
//! same aliases with lower tickets. So a move that still waits is later than all that have happened.

use sqlx::Row;
use sqlx::any::AnyRow;

use super::record::Timestamp;
use super::spaces::{self, ALIAS_BYTES};
use super::{AliasName, GraphId, GraphRecord, Refusal, Result, Session, Space, Status, Store};

/// An alias as it was when it was read.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Alias {
    pub(crate) name: String,
    pub(crate) graph: GraphId,
    /// The graph that it last left, which may since have been deleted.
    pub(crate) previous: Option<GraphId>,
    pub(crate) moved_at: Timestamp,
}

impl Alias {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let previous: Option<String> = row.try_get("previous_id")?;
        Ok(Self {
            name: row.try_get("name")?,
            graph: GraphId::from_stored(&row.try_get::<String, _>("graph_id")?),
            previous: previous.as_deref().map(GraphId::from_stored),
            moved_at: Timestamp::from_millis(row.try_get("moved_at")?),
        })
    }
}

impl Store {
    pub(crate) async fn alias(&self, space: &Space, name: &AliasName) -> Result<Option<Alias>> {
        find(&mut self.readers.session().await?, space, name).await
    }

    /// Up to `limit` aliases in the order of their names.
    pub(crate) async fn aliases(
        &self,
        space: &Space,
        limit: u32,
        after: Option<&AliasName>,
    ) -> Result<Vec<Alias>> {
        let query = sqlx::query(
            "SELECT name, graph_id, previous_id, moved_at FROM aliases
             WHERE space = $1 AND name > $2 ORDER BY name LIMIT $3",
        );
        let query = query.bind(space.as_str()).bind(after.map_or("", AliasName::as_str));
        let rows = self.readers.session().await?.rows(query.bind(i64::from(limit))).await?;
        Ok(rows.iter().map(Alias::from_row).collect::<sqlx::Result<_>>()?)
    }

    /// Points an alias at a ready `graph`, unless that is gone.
    pub(crate) async fn set_alias(
        &self,
        name: &AliasName,
        graph: &GraphRecord,
    ) -> Result<Option<Alias>> {
        let Some(mut transaction) = self.begin_on(graph.serial).await? else { return Ok(None) };
        let space = graph.id.space();
        let ticket = spaces::lock(&mut transaction, &space).await?;
        let added = request(&mut transaction, name, graph, ticket).await?;
        self.check_quota(&mut transaction, &space, added).await?;
        let alias = find(&mut transaction, &space, name).await?;
        self.commit(transaction).await?;
        Ok(alias)
    }

    /// Removes an alias with the moves that wait for it. False if there was neither.
    pub(crate) async fn remove_alias(&self, space: &Space, name: &AliasName) -> Result<bool> {
        let remove = || async {
            let (mut transaction, mut is_removed) = (self.begin().await?, false);
            spaces::lock(&mut transaction, space).await?;
            for sql in [
                "DELETE FROM aliases WHERE space = $1 AND name = $2",
                "DELETE FROM alias_moves WHERE space = $1 AND name = $2",
            ] {
                is_removed |= transaction
                    .execute(sqlx::query(sql).bind(space.as_str()).bind(name.as_str()))
                    .await?;
            }
            transaction.commit().await.map(|()| is_removed)
        };
        self.freeing(remove).await
    }
}

async fn find(session: &mut Session, space: &Space, name: &AliasName) -> Result<Option<Alias>> {
    let query = sqlx::query(
        "SELECT name, graph_id, previous_id, moved_at FROM aliases WHERE space = $1 AND name = $2",
    );
    let rows = session.rows(query.bind(space.as_str()).bind(name.as_str())).await?;
    Ok(rows.first().map(Alias::from_row).transpose()?)
}

/// Has an alias move to a locked `graph` as soon as that is ready, and returns the bytes that this adds to its space.
pub(super) async fn request(
    transaction: &mut Session,
    name: &AliasName,
    graph: &GraphRecord,
    ticket: i64,
) -> Result<u64> {
    let space = graph.id.space();
    let query = |sql| sqlx::query(sql).bind(space.as_str()).bind(name.as_str());
    let known = query(
        "SELECT name FROM aliases WHERE space = $1 AND name = $2
         UNION SELECT name FROM alias_moves WHERE space = $1 AND name = $2",
    );
    let is_new = transaction.rows(known).await?.is_empty();
    let add = query(
        "INSERT INTO alias_moves (space, name, graph_id, ticket) VALUES ($1, $2, $3, $4)
         ON CONFLICT (graph_id, name) DO UPDATE SET ticket = excluded.ticket",
    );
    transaction.execute(add.bind(graph.id.qualified()).bind(ticket)).await?;
    settle(transaction, graph).await?;
    Ok(if is_new { ALIAS_BYTES } else { 0 })
}

/// Carries out the moves to a locked `graph` if it is ready, and drops them if it has failed.
pub(super) async fn settle(transaction: &mut Session, graph: &GraphRecord) -> Result<()> {
    match graph.status() {
        Status::Ready => end_moves(transaction, &graph.id, true).await,
        Status::Failed => end_moves(transaction, &graph.id, false).await,
        Status::Queued | Status::Building => Ok(()),
    }
}

/// Drops the moves to a locked graph that is to be deleted, or refuses because aliases point to it.
pub(super) async fn release(transaction: &mut Session, id: &GraphId) -> Result<()> {
    let query = sqlx::query("SELECT name FROM aliases WHERE graph_id = $1 ORDER BY name LIMIT 10");
    let aliases: Vec<String> = transaction.values(query.bind(id.qualified())).await?;
    if !aliases.is_empty() {
        return Err(Refusal::Aliased { aliases }.into());
    }
    end_moves(transaction, id, false).await
}

async fn end_moves(transaction: &mut Session, id: &GraphId, carries_out: bool) -> Result<()> {
    let query = |sql| sqlx::query(sql).bind(id.qualified());
    let any = query("SELECT ticket FROM alias_moves WHERE graph_id = $1 LIMIT 1");
    if transaction.number(any).await?.is_none() {
        return Ok(());
    }
    spaces::lock(transaction, &id.space()).await?;
    if carries_out {
        let carry_out = query(
            "INSERT INTO aliases (space, name, graph_id, moved_at)
             SELECT space, name, graph_id, (SELECT now FROM clock) FROM alias_moves WHERE graph_id = $1
             ON CONFLICT (space, name) DO UPDATE
             SET previous_id = aliases.graph_id, graph_id = excluded.graph_id, moved_at = excluded.moved_at
             WHERE aliases.graph_id <> excluded.graph_id",
        );
        let drop_earlier = query(
            "DELETE FROM alias_moves WHERE (graph_id, name) IN (
                 SELECT earlier.graph_id, name FROM alias_moves AS own JOIN alias_moves AS earlier USING (space, name)
                 WHERE own.graph_id = $1 AND earlier.ticket < own.ticket
             )",
        );
        transaction.execute(carry_out).await?;
        transaction.execute(drop_earlier).await?;
    }
    transaction.execute(query("DELETE FROM alias_moves WHERE graph_id = $1")).await.map(drop)
}
