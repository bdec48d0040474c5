//! `PostgresStore` and the transactional layer. Each test has a server of its own, with a ledger
//! whose rows are the writes that have happened.

mod crashes;
mod frozen;
mod handler_settings;
mod pgbouncer;
mod pool;
mod scripts;
mod store;
mod transactions;

use std::time::Duration;

use api_error_catalog_middleware::idempotency::PostgresStore;
use api_error_catalog_tests::postgres_server::PostgresServer;
use sqlx::postgres::PgPoolOptions;
use sqlx::{PgExecutor, PgPool, Row as _};

/// A `store_timeout` that a busy machine does not reach.
const PATIENCE: Duration = Duration::from_secs(60);

/// No test stops the machine, so no commit need wait for the disk.
pub fn start_server() -> PostgresServer {
    PostgresServer::start(&["fsync=off"])
}

pub fn pool(url: &str, connections: u32) -> PgPool {
    PgPoolOptions::new().max_connections(connections).connect_lazy(url).unwrap()
}

pub struct Database {
    pub server: PostgresServer,
    admin: PgPool,
}

impl Database {
    pub async fn start() -> Self {
        let server = start_server();
        let database = Self { admin: pool(&server.url(), 1), server };
        database.run(PostgresStore::SCHEMA).await;
        database.run("CREATE TABLE ledger (id bigserial, entry text)").await;
        database
    }

    /// A store with a pool of its own, as an instance has.
    pub fn store(&self, connections: u32) -> PostgresStore {
        PostgresStore::new(pool(&self.server.url(), connections))
    }

    pub async fn run(&self, statements: &'static str) {
        sqlx::raw_sql(statements).execute(&self.admin).await.unwrap();
    }

    pub async fn number(&self, query: &'static str) -> i64 {
        sqlx::raw_sql(query).fetch_one(&self.admin).await.unwrap().get(0)
    }

    pub async fn rows(&self) -> i64 {
        self.number("SELECT count(*) FROM ledger").await
    }

    /// Those that were rolled back too.
    pub async fn inserts(&self) -> i64 {
        self.number("SELECT CASE WHEN is_called THEN last_value ELSE 0 END FROM ledger_id_seq")
            .await
    }
}

/// Returns the row's id.
pub async fn insert(executor: impl PgExecutor<'_>, entry: &str) -> sqlx::Result<i64> {
    let insert = sqlx::query_scalar("INSERT INTO ledger (entry) VALUES ($1) RETURNING id");
    insert.bind(entry.to_owned()).persistent(false).fetch_one(executor).await
}
