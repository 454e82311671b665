//! The aliases of a space.
//!
//! None is cached: a request takes the result only of a query that began after it came. So every replica follows a
//! move at once, and a client reads its own writes behind any balancer.

use std::time::{Duration, Instant};

use tokio::sync::Mutex;

use super::while_held::WhileHeld;
use super::{Alias, AliasName, Client, Error, Permit, Result, Service, Space};

/// The most memory that one alias of a page takes, as a row and as text.
const LISTED_BYTES: usize = 2 << 10;

/// The last query for each alias that requests are waiting for. Those that come during one share the next, if they are
/// of one client. Others would wait for that client's turn.
pub(super) type AliasQueries = WhileHeld<(Space, Client, AliasName), Mutex<Option<Query>>>;

pub(super) struct Query {
    began: Instant,
    found: Result<Option<Alias>>,
}

impl Service {
    pub(crate) async fn alias(&self, name: &str) -> Result<Alias> {
        let parsed: AliasName = name.parse().map_err(|_| Error::no_alias(name))?;
        let (came, key) = (Instant::now(), (self.space.clone(), self.client, parsed.clone()));
        let last = self.shared.alias_queries.get(key, Mutex::default);
        let mut last = last.lock().await;
        let query = match last.take().filter(|query| query.began > came) {
            Some(query) => query,
            None => Query {
                began: Instant::now(),
                found: self.look_up(self.shared.store.alias(&self.space, &parsed)).await,
            },
        };
        last.insert(query).found.clone()?.ok_or_else(|| Error::no_alias(name))
    }

    /// Up to `limit` aliases in the order of their names.
    pub(crate) async fn aliases(
        &self,
        limit: u32,
        after: Option<&AliasName>,
    ) -> Result<(Vec<Alias>, Permit)> {
        let permit = self.admit_answer(limit as usize * LISTED_BYTES, 0).await?;
        Ok((self.look_up(self.shared.store.aliases(&self.space, limit, after)).await?, permit))
    }

    /// Points an alias at the graph `id`, after waiting up to `wait` until that is ready.
    pub(crate) async fn set_alias(
        &self,
        name: &AliasName,
        id: &str,
        wait: Duration,
    ) -> Result<Alias> {
        // A cached record may be that of a graph which was deleted and sent again.
        let graph = self.get(id, wait).await?;
        self.require_ready(&graph)?;
        let alias = self
            .shared
            .store
            .set_alias(name, &graph)
            .await?
            .ok_or_else(|| Error::not_found(&graph.id))?;
        tracing::info!(alias = alias.name, graph = %graph.id, "alias set");
        Ok(alias)
    }

    pub(crate) async fn remove_alias(&self, name: &str) -> Result<()> {
        let parsed = name.parse().map_err(|_| Error::no_alias(name))?;
        let is_removed = self.shared.store.remove_alias(&self.space, &parsed).await?;
        is_removed.then_some(()).ok_or_else(|| Error::no_alias(name))
    }
}
