//! Transactions that hold up others: a frozen instance's, and those with an abandoned statement.

use std::time::{Duration, Instant};

use api_error_catalog_middleware::idempotency::{IdempotencyLayer, PostgresStore, Tx};
use api_error_catalog_tests::postgres_server::PgBouncer;
use axum::extract::State;
use axum::routing::post;
use axum::{Extension, Router};
use futures_util::future::join_all;
use http::StatusCode;
use reqwest::RequestBuilder;
use tokio::sync::Notify;
use tokio::time::sleep;

use super::{Database, PATIENCE, insert, pool};
use crate::process::{Instance, Keys, Setup};
use crate::support::{Log, Shop, ShopError, caller, eventually, send};

const COUNTER: &str = "CREATE TABLE counter AS SELECT 0::bigint AS value";
const INCREMENT: &str = "UPDATE counter SET value = value + 1";
const WAITING: &str = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'";
const SLEEPING: &str = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
const LONG_STATEMENT: &str = "SELECT pg_sleep(3600)";

/// Long enough for a live instance to renew it on a busy machine.
const LEASE: Duration = Duration::from_secs(3);

fn transactional(url: &str, connections: u32) -> IdempotencyLayer<ShopError> {
    IdempotencyLayer::transactional(PostgresStore::new(pool(url, connections)), caller).lease(LEASE)
}

fn process(url: String, lease: Duration) -> Setup {
    Setup { ledger: Some(url), lease, ..Setup::new(Keys::Transaction) }
}

async fn wait_for(database: &Database, query: &'static str, number: i64) {
    eventually(async || (database.number(query).await == number).then_some(())).await;
}

async fn increment(tx: Extension<Tx>) {
    sqlx::raw_sql(INCREMENT).execute(&mut *tx.connection().await).await.unwrap();
}

/// Repeats a request while the pool is full.
async fn until_served(request: RequestBuilder) -> u16 {
    let status = async || send(request.try_clone().unwrap()).await.status;
    eventually(async || Some(status().await).filter(|&status| status != 503)).await
}

/// Starts an instance, and freezes it with one transaction on the counter and five waiting for it.
async fn freeze_on_the_counter(database: &Database, url: &str, has_key: bool) -> Instance {
    let frozen = process(url.into(), Duration::from_secs(1)).start().await;
    for number in 0..6 {
        let request = match has_key {
            true => frozen.server.post("/entries", &format!("frozen-{number}")),
            false => frozen.server.request("POST", "/entries"),
        };
        tokio::spawn(request.header("x-sql", INCREMENT).header("x-work", 600_000).send());
    }
    wait_for(database, WAITING, 5).await;
    frozen.signal("STOP");
    frozen
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn writes_that_fill_the_pool_behind_a_frozen_instance_get_through() {
    for (has_key, through_pgbouncer) in [(true, false), (false, false), (true, true)] {
        let (log, _guard) = Log::capture();
        let database = Database::start().await;
        database.run(COUNTER).await;
        let bouncer = through_pgbouncer.then(|| PgBouncer::start(&database.server, 20));
        let url = bouncer.as_ref().map_or(database.server.url(), PgBouncer::url);
        let _frozen = freeze_on_the_counter(&database, &url, has_key).await;

        let routes = Router::new().route("/increment", post(increment));
        let healthy = Shop::new().open_with(routes, transactional(&url, 4)).await;
        let writes = (0..12).map(|key| until_served(healthy.post("/increment", &key.to_string())));
        let start = Instant::now();
        assert_eq!(join_all(writes).await, [200; 12]);
        println!("all writes were served after {:?}", start.elapsed());
        assert_eq!(database.number("SELECT value FROM counter").await, 12);
        // Its waiting transactions go in the same round, and do not take a lease each.
        eventually(async || log.lines_with("with 6 still open").pop()).await;
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_pool_that_other_queries_fill_behind_a_frozen_instance_is_freed_too() {
    let database = Database::start().await;
    database.run(COUNTER).await;
    let _frozen = freeze_on_the_counter(&database, &database.server.url(), true).await;
    let pool = pool(&database.server.url(), 1);
    let layer =
        IdempotencyLayer::<ShopError>::transactional(PostgresStore::new(pool.clone()), caller);
    let healthy = Shop::new().open(layer.lease(LEASE)).await;

    let outside_the_layer =
        tokio::spawn(async move { sqlx::raw_sql(INCREMENT).execute(&pool).await });
    wait_for(&database, WAITING, 6).await;
    assert_eq!(until_served(healthy.post("/orders", "k")).await, 200);
    outside_the_layer.await.unwrap().unwrap();
}

/// Each holder has its instance's only connection, and outlasts its own lease and its rival's.
#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_live_handler_that_blocks_others_is_never_ended() {
    let cases = [(true, true), (true, false), (false, true), (false, false)];
    let database = Database::start().await;
    let url = database.server.url();
    let (shop, mut running) = (Shop::new(), Vec::new());
    for (lock, (has_key, keeps_guard)) in (0_i64..).zip(cases) {
        let take_lock = move || sqlx::query("SELECT pg_advisory_xact_lock($1)").bind(lock);
        let hold = async move |tx: Extension<Tx>, shop: State<Shop>| {
            let mut connection = tx.connection().await;
            take_lock().execute(&mut *connection).await.unwrap();
            insert(&mut *connection, "held").await.unwrap();
            let _connection = keeps_guard.then_some(connection);
            shop.wait_for_its_turn().await;
        };
        let wait = async move |tx: Extension<Tx>| {
            take_lock().execute(&mut *tx.connection().await).await.unwrap();
        };
        let routes = || Router::new().route("/hold", post(hold)).route("/wait", post(wait));
        let layer = || transactional(&url, 1).store_timeout(PATIENCE);
        let holder = shop.open_with(routes(), layer()).await;
        let rival = shop.open_with(routes(), layer().lease(LEASE / 6)).await;
        running.push(tokio::spawn(send(match has_key {
            true => holder.post("/hold", &lock.to_string()),
            false => holder.request("POST", "/hold"),
        })));
        eventually(async || (database.inserts().await > lock).then_some(())).await;
        running.push(tokio::spawn(send(rival.request("POST", "/wait"))));
    }
    wait_for(&database, WAITING, 4).await;
    sleep(LEASE * 2).await;
    cases.iter().for_each(|_| shop.let_one_finish());
    for answer in join_all(running).await {
        assert_eq!(answer.unwrap().status, 200);
    }
    assert_eq!(database.rows().await, 4);
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn a_statement_that_a_handler_gives_up_on_is_ended_before_the_answer() {
    static TIMEOUT: Notify = Notify::const_new();
    let times_out = async |tx: Extension<Tx>| {
        let mut connection = tx.connection().await;
        insert(&mut *connection, "abandoned").await.unwrap();
        tokio::select! {
            _ = sqlx::raw_sql(LONG_STATEMENT).execute(&mut *connection) => unreachable!(),
            () = TIMEOUT.notified() => StatusCode::GATEWAY_TIMEOUT,
        }
    };
    let database = Database::start().await;
    let bouncer = PgBouncer::start(&database.server, 4);
    for url in [database.server.url(), bouncer.url()] {
        let layer = transactional(&url, 1).store_timeout(PATIENCE * 60);
        let server =
            Shop::new().open_with(Router::new().route("/long", post(times_out)), layer).await;
        let first = tokio::spawn(send(server.post("/long", &url)));
        wait_for(&database, SLEEPING, 1).await;
        TIMEOUT.notify_one();
        assert_eq!(tokio::time::timeout(PATIENCE, first).await.unwrap().unwrap().status, 504);
        assert_eq!(database.number(SLEEPING).await, 0);
        assert_eq!(send(server.post("/orders", &url)).await.status, 200);

        // Without a key, a client that disconnects abandons the statement.
        let client = tokio::spawn(server.request("POST", "/long").send());
        wait_for(&database, SLEEPING, 1).await;
        client.abort();
        wait_for(&database, SLEEPING, 0).await;
    }
    assert_eq!(database.rows().await, 0);
}

#[tokio::test]
#[ignore = "needs PostgreSQL 14 and PgBouncer"]
async fn the_statement_of_a_killed_instance_ends_without_waiting_for_the_lease() {
    let database = Database::start().await;
    let bouncer = PgBouncer::start(&database.server, 4);
    for url in [database.server.url(), bouncer.url()] {
        let setup = process(url.clone(), PATIENCE * 60);
        let (victim, survivor) = tokio::join!(setup.start(), setup.start());
        tokio::spawn(victim.server.post("/entries", &url).header("x-sql", LONG_STATEMENT).send());
        wait_for(&database, SLEEPING, 1).await;
        victim.kill().await;
        assert_eq!(survivor.server.settled("/entries", &url).await.status, 200);
    }
}
