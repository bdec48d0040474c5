//! The table, and the store beside any layer.

use std::time::Duration;

use api_error_catalog_middleware::idempotency::{PostgresStore, Put, Store as _, StoreKey};
use api_error_catalog_tests::postgres_server::{PgBouncer, PostgresServer};
use futures_util::future::join_all;
use sqlx::PgPool;

use super::{Database, pool, start_server};
use crate::conformance::conforms;
use crate::instances::{duplicates_run_once, no_write_is_doubled_or_lost};
use crate::support::{Shop, eventually, layer, send};

const HOUR: Duration = Duration::from_secs(3600);

async fn created(pool: PgPool) -> PostgresStore {
    let store = PostgresStore::new(pool);
    store.create_table().await.unwrap();
    store
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
async fn it_conforms_whatever_the_databases_defaults() {
    let odd = ["default_transaction_isolation=serializable", "bytea_output=escape"];
    for server in [start_server(), PostgresServer::start(&odd)] {
        conforms(created(pool(&server.url(), 10)).await).await;
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn it_conforms_through_pgbouncer() {
    let server = start_server();
    let bouncer = PgBouncer::start(&server, 3);
    conforms(created(pool(&bouncer.url(), 10)).await).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
async fn duplicates_and_lost_responses_double_nothing() {
    let database = Database::start().await;
    duplicates_run_once([database.store(5), database.store(5)]).await;
    no_write_is_doubled_or_lost(database.store(5)).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
async fn several_instances_create_the_table_at_once() {
    let database = Database::start().await;
    let stores = Vec::from_iter((0..12).map(|_| database.store(1)));
    for _ in 0..10 {
        database.run("DROP TABLE idempotency_records").await;
        for result in join_all(stores.iter().map(PostgresStore::create_table)).await {
            result.unwrap();
        }
    }
    let indexes = "SELECT count(*) FROM pg_indexes WHERE tablename = 'idempotency_records'";
    assert_eq!(database.number(indexes).await, 2);

    // One that may only use the table finds it, and keeps its rows.
    let key = StoreKey::from([1; 32]);
    assert_eq!(stores[0].put(&key, b"a", b"a", HOUR).await.unwrap(), Put::Stored);
    database
        .run("CREATE USER app; GRANT SELECT, INSERT, UPDATE, DELETE ON idempotency_records TO app")
        .await;
    let app = created(pool(&database.server.url().replace("postgres@", "app@"), 1)).await;
    assert_eq!(app.put(&key, b"b", b"b", HOUR).await.unwrap(), Put::Occupied("a".into()));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn expired_rows_go_by_themselves_in_small_batches() {
    let database = Database::start().await;
    let setup = "
        INSERT INTO idempotency_records
        SELECT int8send(n), '', now() - interval '1 second' FROM generate_series(1, 5000) n;
        CREATE TABLE batches (size bigint);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN INSERT INTO batches SELECT count(*) FROM gone; RETURN NULL; END';
        CREATE TRIGGER note AFTER DELETE ON idempotency_records REFERENCING OLD TABLE AS gone
        EXECUTE FUNCTION note()";
    database.run(setup).await;
    let (store, key) = (database.store(1), StoreKey::from([1; 32]));
    assert_eq!(store.put(&key, b"live", b"live", HOUR).await.unwrap(), Put::Stored);

    let left = async || database.number("SELECT count(*) FROM idempotency_records").await;
    eventually(async || (left().await == 1).then_some(())).await;
    assert_eq!(database.number("SELECT max(size) FROM batches").await, 500);
    assert_eq!(store.put(&key, b"b", b"b", HOUR).await.unwrap(), Put::Occupied("live".into()));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn an_outcome_is_stored_once_the_database_is_back() {
    let (mut database, shop) = (Database::start().await, Shop::new());
    let server = shop.open(layer(database.store(2))).await;
    let running = tokio::spawn(send(server.post("/slow", "running")));
    shop.has_begun(1).await;

    database.server.stop("QUIT");
    shop.let_one_finish();
    send(server.post("/orders", "later")).await.assert_error(503, "idempotency_unavailable");
    let running = running.await.unwrap();
    database.server.restart();
    assert_eq!(server.settled("/slow", "running").await, running.replayed());
    assert_eq!(server.settled("/orders", "later").await.body, "2:");
}
