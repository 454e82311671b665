//! `ganc serve`: the life of the process, from its flags to its exit.

mod files;
mod logging;
mod private;
mod signals;
#[cfg(test)]
mod tests;

use std::num::NonZero;
use std::time::Duration;

use clap::{builder::BoolishValueParser, value_parser};
use indicatif::HumanBytes;
use tokio_util::sync::CancellationToken;

use self::private::Private;
use super::Outcome;
use super::limits::{LimitArgs, parse_bytes};
use crate::http::{self, Entrance, MAX_CONNECTIONS, Routes, Server};
use crate::service::{self, Service};
use crate::store::Location;

/// After the usual delay of two seconds and five for requests to drain, this keeps the exit within ten.
const CLOSE_PATIENCE: Duration = Duration::from_millis(2500);

const CAPACITY: &str = "Capacity";

#[derive(clap::Args)]
pub(super) struct Args {
    /// Where graphs are kept: sqlite://PATH or postgres://USER:PASSWORD@HOST/DATABASE.
    #[arg(long, env = "GANC_DATABASE_URL", hide_env_values = true, value_name = "URL")]
    #[arg(default_value = "sqlite://ganc.db")]
    database_url: String,
    /// Serve only the program that started it: keep graphs in a temporary folder, print the address on stdout, and
    /// stop and remove the folder when stdin closes.
    #[arg(long, env = "GANC_PRIVATE", value_parser = BoolishValueParser::new())]
    #[arg(conflicts_with_all = ["database_url", "role"])]
    private: bool,
    /// What this process does.
    #[arg(long, env = "GANC_ROLE", default_value = "all")]
    role: Role,
    /// How long it goes on serving after SIGTERM while /readyz fails, so that a load balancer can take it out first.
    #[arg(long, env = "GANC_SHUTDOWN_DELAY", value_name = "SECONDS")]
    #[arg(default_value_t = 2, value_parser = value_parser!(u64).range(0..=600))]
    shutdown_delay: u64,
    #[command(flatten)]
    http: http::Config,
    #[command(flatten)]
    capacity: CapacityArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    logging: logging::LogArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Role {
    /// Answer requests and build hierarchies.
    All,
    /// Answer requests, and leave builds to workers on the same database.
    Api,
    /// Build hierarchies, and answer only health checks and /metrics.
    Worker,
}

#[derive(clap::Args)]
struct CapacityArgs {
    /// How many hierarchies are built at once.
    #[arg(long, env = "GANC_WORKERS", help_heading = CAPACITY, value_name = "N")]
    #[arg(default_value_t = 2, value_parser = value_parser!(u32).range(1..=256))]
    workers: u32,
    /// How many threads a computation may use [default: one for each core].
    #[arg(long, env = "GANC_THREADS", help_heading = CAPACITY, value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The memory for uploads, builds, cuts and caches [default: 3/4 of the container's limit, or
    /// else half of the machine's memory].
    #[arg(long, env = "GANC_MEMORY", help_heading = CAPACITY, value_name = "SIZE")]
    #[arg(value_parser = parse_bytes)]
    memory: Option<u64>,
    /// How many graphs may wait for a worker.
    #[arg(long, env = "GANC_MAX_QUEUE", help_heading = CAPACITY, value_name = "N")]
    #[arg(default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    max_queue: u32,
    /// Seconds that a request waits for a hierarchy to be built while no worker is at work.
    #[arg(long, env = "GANC_WORKER_TIMEOUT", help_heading = CAPACITY, value_name = "SECONDS")]
    #[arg(default_value_t = 10, value_parser = value_parser!(u64).range(1..=600))]
    worker_timeout: u64,
    /// How many uploads are read at once.
    #[arg(long, env = "GANC_MAX_UPLOADS", help_heading = CAPACITY, value_name = "N")]
    #[arg(default_value_t = 64, value_parser = value_parser!(u32).range(1..=256))]
    max_uploads: u32,
    /// The most that each space may store [default: no limit].
    #[arg(long, env = "GANC_SPACE_QUOTA", help_heading = CAPACITY, value_name = "SIZE")]
    #[arg(value_parser = parse_bytes)]
    space_quota: Option<u64>,
}

impl CapacityArgs {
    fn into_config(self, role: Role, limits: LimitArgs) -> service::Config {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let memory = self.memory.map(|bytes| bytes.try_into().unwrap_or(usize::MAX));
        service::Config {
            workers: if role == Role::Api { 0 } else { self.workers },
            serves_results: role != Role::Worker,
            threads: self.threads.map_or_else(cores, usize::from),
            memory: memory.unwrap_or_else(service::default_memory_budget),
            max_queue: self.max_queue,
            worker_timeout: Duration::from_secs(self.worker_timeout),
            max_uploads: self.max_uploads,
            space_quota: self.space_quota,
            limits: limits.into(),
        }
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let Args { database_url, private, role, shutdown_delay, http, capacity, limits, logging } =
        args;
    logging.install()?;
    let private = private.then(Private::new).transpose()?;
    let database = match &private {
        Some(private) => private.database(),
        None => Location::read(&database_url)?,
    };
    if let Location::Postgres(settings) = &database {
        #[expect(unsafe_code)]
        // SAFETY: the process's other threads start with the runtime below.
        unsafe {
            settings.isolate();
        }
    }
    let config = capacity.into_config(role, limits);
    let (routes, delay) = match role {
        // No requests have to be led away from it.
        Role::Worker => (Routes::Operations, Duration::ZERO),
        Role::All | Role::Api => (Routes::All, Duration::from_secs(shutdown_delay)),
    };

    // Each download parks a blocking thread while its client reads.
    let mut runtime = tokio::runtime::Builder::new_multi_thread();
    let runtime = runtime.enable_all().max_blocking_threads(MAX_CONNECTIONS + 512).build()?;
    let outcome = runtime.block_on(serve(&database, private.as_ref(), config, http, routes, delay));
    // Dropping the runtime would wait for blocking work, whose results nobody wants any more.
    runtime.shutdown_background();
    outcome
}

async fn serve(
    database: &Location,
    private: Option<&Private>,
    config: service::Config,
    http: http::Config,
    routes: Routes,
    shutdown_delay: Duration,
) -> Outcome {
    let stopping = CancellationToken::new();
    let leaving = signals::cancel_on_termination(stopping.clone(), shutdown_delay)?;
    let server = Server::bind(http, routes, leaving).await?;
    let entrance = server.entrance();
    let starting = async {
        let address = entrance.address;
        let service = start(database, config, entrance, &stopping).await;
        if let (Ok(Some(_)), Some(private)) = (&service, private) {
            private.greet(address, stopping.clone());
        }
        service
    };
    let ((), service) =
        tokio::join!(server.serve(files::raise_limit(), stopping.clone()), starting);
    let Some(service) = service? else { return Ok(()) };
    if tokio::time::timeout(CLOSE_PATIENCE, service.close()).await.is_err() {
        tracing::warn!("the database is slow to answer; unfinished writes will be rolled back");
    }
    tracing::info!("stopped");
    Ok(())
}

/// Opens the database and lets requests in, unless the process is stopped first. A failure stops it.
async fn start(
    database: &Location,
    config: service::Config,
    entrance: Entrance,
    stopping: &CancellationToken,
) -> Outcome<Option<Service>> {
    let opened = stopping.run_until_cancelled(database.open()).await.transpose();
    let Some(store) = opened.inspect_err(|_| stopping.cancel())? else { return Ok(None) };
    tracing::info!(
        version = env!("CARGO_PKG_VERSION"),
        workers = config.workers,
        threads = config.threads,
        memory = %HumanBytes(config.memory as u64),
        "starting"
    );
    let service = Service::start(store, config, stopping.clone());
    entrance.open(service.clone());
    Ok(Some(service))
}
