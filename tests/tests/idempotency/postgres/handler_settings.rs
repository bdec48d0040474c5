//! The layer's own statements do not depend on what a handler has set.

use api_error_catalog_middleware::idempotency::{IdempotencyLayer, PostgresStore, Tx};
use api_error_catalog_tests::postgres_server::PgBouncer;
use axum::routing::post;
use axum::{Extension, Router};
use sqlx::AssertSqlSafe;

use super::{Database, PATIENCE, insert, pool};
use crate::support::{Server, Shop, ShopError, caller, send};

/// The tenant has a key table of its own, and a deferred trigger that notes who runs it.
const TENANTS: &str = "
    CREATE ROLE tenant; CREATE USER app IN ROLE tenant;
    CREATE SCHEMA empty; CREATE SCHEMA shop;
    CREATE TABLE shop.idempotency_records (LIKE idempotency_records INCLUDING ALL);
    CREATE TABLE shop.orders (id int); CREATE TABLE shop.audit (who text);
    CREATE FUNCTION shop.note() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN INSERT INTO audit VALUES (current_user); RETURN NULL; END';
    CREATE CONSTRAINT TRIGGER note AFTER INSERT ON shop.orders DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION shop.note();
    GRANT ALL ON SCHEMA shop TO tenant; GRANT ALL ON ALL TABLES IN SCHEMA shop TO tenant;
    GRANT ALL ON ledger, ledger_id_seq TO tenant; GRANT ALL ON idempotency_records TO app;
    CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN PERFORM pg_sleep(0.02); RETURN NULL; END';
    CREATE TRIGGER slow AFTER INSERT ON idempotency_records EXECUTE FUNCTION slow()";

const SETTINGS: [&str; 9] = [
    "SET LOCAL search_path = empty",
    "SET LOCAL search_path = shop",
    "SET LOCAL ROLE tenant",
    "SET LOCAL ROLE tenant; SET LOCAL search_path = shop; INSERT INTO orders VALUES (1)",
    "SET search_path = shop; SET ROLE tenant",
    "SET LOCAL statement_timeout = 15",
    "SET TRANSACTION READ ONLY",
    "SET LOCAL bytea_output = escape; SET LOCAL row_security = off",
    "RESET ALL",
];

/// One connection, so that each request meets what the one before has left.
async fn open(url: &str) -> Server {
    let write_then_run = async |Extension(tx): Extension<Tx>, sql: String| {
        let mut connection = tx.connection().await;
        insert(&mut *connection, &sql).await.unwrap();
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut *connection).await.unwrap();
    };
    let store = PostgresStore::new(pool(url, 1));
    let layer = IdempotencyLayer::<ShopError>::transactional(store, caller).store_timeout(PATIENCE);
    Shop::new().open_with(Router::new().route("/run", post(write_then_run)), layer).await
}

async fn assert_runs_once(database: &Database, server: &Server, key: &str, sql: &'static str) {
    let before = database.rows().await;
    assert_eq!(send(server.request("POST", "/run").body(sql)).await.status, 200, "{sql}");
    let first = send(server.post("/run", key).body(sql)).await;
    assert_eq!(first.status, 200, "{sql}");
    assert_eq!(send(server.post("/run", key).body(sql)).await, first.replayed(), "{sql}");
    assert_eq!(database.rows().await, before + 2, "{sql}");
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn a_keyed_write_runs_once_under_any_role_or_search_path() {
    let database = Database::start().await;
    database.run(TENANTS).await;
    let bouncer = PgBouncer::start(&database.server, 1);
    let as_app = database.server.url().replace("postgres@", "app@");
    for (route, url) in [as_app, bouncer.url()].iter().enumerate() {
        let server = open(url).await;
        for (number, sql) in SETTINGS.into_iter().enumerate() {
            assert_runs_once(&database, &server, &format!("{route}-{number}"), sql).await;
        }
    }
    let as_superuser = open(&database.server.url()).await;
    assert_runs_once(&database, &as_superuser, "k", "SET LOCAL SESSION AUTHORIZATION tenant").await;

    assert_eq!(database.number("SELECT count(*) FROM shop.idempotency_records").await, 0);
    assert_eq!(database.number("SELECT count(*) FROM shop.audit WHERE who = 'tenant'").await, 4);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_database_that_is_set_to_read_only_stays_so() {
    let database = Database::start().await;
    database.run("ALTER DATABASE postgres SET default_transaction_read_only = on").await;
    let server = open(&database.server.url()).await;
    assert_eq!(send(server.post("/run", "k").body("SELECT 1")).await.status, 500);
    assert_eq!(database.rows().await, 0);
}
