//! Making a connection as the settings ask.

use std::io;

use sqlx::postgres::{PgConnectOptions, PgSslMode};
use sqlx::{ConnectOptions, PgConnection, Row};

use super::Settings;

pub(super) struct Connector {
    first: PgConnectOptions,
    /// With TLS if the first is without, and the other way round.
    second: Option<PgConnectOptions>,
    unfitness: Option<&'static str>,
}

impl Connector {
    pub(super) fn new(settings: &Settings) -> sqlx::Result<Self> {
        let (options, (first, second)) = (settings.options()?, settings.tls.modes());
        let second = second.map(|mode| options.clone().ssl_mode(mode));
        Ok(Self { first: options.ssl_mode(first), second, unfitness: settings.unfitness() })
    }

    pub(super) async fn connect(&self) -> sqlx::Result<PgConnection> {
        let mut connection = self.negotiate(|options| options.connect()).await?;
        if let Some(query) = self.unfitness
            && sqlx::raw_sql(query).fetch_one(&mut connection).await?.try_get(0)?
        {
            let why = "the server is read-only, which target_session_attrs rules out";
            return Err(io::Error::other(why).into());
        }
        Ok(connection)
    }

    /// Has `connect` try the first options, and the second if the server takes only those.
    pub(super) async fn negotiate<'a, T, F: Future<Output = sqlx::Result<T>>>(
        &'a self,
        connect: impl Fn(&'a PgConnectOptions) -> F,
    ) -> sqlx::Result<T> {
        match (Box::pin(connect(&self.first)).await, &self.second) {
            (Err(error), Some(second)) if self.calls_for_second(&error) => {
                Box::pin(connect(second)).await
            }
            (outcome, _) => outcome,
        }
    }

    /// Unlike libpq, this never gives up TLS that a server offers, as it would for a bad certificate.
    fn calls_for_second(&self, error: &sqlx::Error) -> bool {
        match (self.first.get_ssl_mode(), error) {
            // No line of `pg_hba.conf` lets the client in.
            (PgSslMode::Disable, sqlx::Error::Database(refusal)) => {
                refusal.code().is_some_and(|code| code == "28000")
            }
            (_, sqlx::Error::Tls(cause)) => cause.to_string() == "server does not support TLS",
            _ => false,
        }
    }
}
