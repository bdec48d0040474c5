//! What a lent transaction commits, and what it does not.

use std::time::Duration;

use api_error_catalog_middleware::idempotency::{IdempotencyLayer, PostgresStore, Tx};
use axum::extract::{Path, State};
use axum::response::{IntoResponse as _, Response};
use axum::routing::{any, post};
use axum::{Extension, Json, Router};
use futures_util::future::join_all;
use http::StatusCode;
use sqlx::Connection as _;
use sqlx::postgres::PgAdvisoryLock;
use tokio::sync::mpsc;

use super::{Database, insert};
use crate::envelopes::OkError;
use crate::support::{Log, Server, Shop, ShopError, caller, eventually, layer, send};

fn transactional(store: PostgresStore) -> IdempotencyLayer<ShopError> {
    IdempotencyLayer::transactional(store, caller)
}

/// Writes a row, and then does what its path says.
async fn write(Path(then): Path<String>, Extension(tx): Extension<Tx>) -> Response {
    let mut connection = tx.connection().await;
    let id = insert(&mut *connection, &then).await.unwrap();
    let failing = || sqlx::raw_sql("SELECT 1 / 0");
    match &*then {
        "declared" => return ShopError::Internal.into_response(),
        "bare" => return StatusCode::BAD_REQUEST.into_response(),
        "foreign" => return (StatusCode::CONFLICT, Json("no")).into_response(),
        "declared-as-200" => return OkError::Declined.into_response(),
        "grpc-failure" => return [("grpc-status", "9")].into_response(),
        "grpc-success" => return [("grpc-status", "0")].into_response(),
        "commit" => {
            let refusal = sqlx::raw_sql("COMMIT").execute(&mut *connection).await.unwrap_err();
            assert!(refusal.to_string().contains("only IdempotencyLayer may commit"));
        }
        "panic" => panic!("secret"),
        "redirect" => return StatusCode::SEE_OTHER.into_response(),
        "swallow" => _ = failing().execute(&mut *connection).await.unwrap_err(),
        "savepoint" => {
            let mut savepoint = connection.begin().await.unwrap();
            failing().execute(&mut *savepoint).await.unwrap_err();
            savepoint.rollback().await.unwrap();
        }
        "work" => tokio::time::sleep(Duration::from_millis(60)).await,
        _ => {}
    }
    id.to_string().into_response()
}

fn routes() -> Router<Shop> {
    Router::new().route("/write/{then}", post(write))
}

async fn open(shop: &Shop, database: &Database) -> Server {
    shop.open_with(routes(), transactional(database.store(2))).await
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_success_is_committed_before_it_is_answered() {
    let (database, shop) = (Database::start().await, Shop::new());
    let (server, other) = (open(&shop, &database).await, open(&shop, &database).await);
    let paths = ["/write/ok", "/write/redirect", "/write/savepoint", "/write/grpc-success"];
    for (rows, path) in (1..).zip(paths) {
        let first = send(server.post(path, path)).await;
        assert_eq!(database.rows().await, rows);
        assert_eq!(send(other.post(path, path)).await, first.replayed());
        send(other.post(path, path).body("x")).await.assert_error(409, "idempotency_key_conflict");
    }
    assert_eq!(database.inserts().await, 4);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn each_request_of_its_methods_is_lent_a_transaction() {
    let (database, shop) = (Database::start().await, Shop::new());
    let has_tx = any(async |tx: Option<Extension<Tx>>| tx.is_some().to_string());
    let server =
        shop.open_with(routes().route("/has-tx", has_tx), transactional(database.store(2))).await;
    let anonymous = || server.request("POST", "/write/ok");
    for _ in 0..2 {
        send(anonymous()).await;
        send(anonymous().header("authorization", "alice")).await;
        send(anonymous().header("idempotency-key", "k")).await;
    }
    assert_eq!(database.rows().await, 6);
    assert_eq!(database.number("SELECT count(*) FROM idempotency_records").await, 0);
    assert_eq!(send(server.request("PATCH", "/has-tx")).await.body, "true");
    assert_eq!(send(server.request("GET", "/has-tx")).await.body, "false");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn an_error_or_a_panic_rolls_back_and_frees_the_key_with_or_without_the_error_layer() {
    let (database, shop) = (Database::start().await, Shop::new());
    let alone = Server::start(shop.routes(routes()).layer(transactional(database.store(2)))).await;
    let cases = [
        ("declared", 500),
        ("bare", 400),
        ("foreign", 409),
        ("declared-as-200", 200),
        ("grpc-failure", 200),
        ("panic", 500),
    ];
    for server in [open(&shop, &database).await, alone] {
        for (then, status) in cases {
            let path = format!("/write/{then}");
            for request in [server.post(&path, "k"), server.request("POST", &path)] {
                let answer = send(request).await;
                assert_eq!((answer.status, answer.is_replayed), (status, false), "{then}");
            }
        }
    }
    assert_eq!((database.rows().await, database.inserts().await), (0, 24));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_swallowed_error_or_a_failed_commit_is_a_500_and_leaves_no_row() {
    let (log, _guard) = Log::capture();
    let (database, shop) = (Database::start().await, Shop::new());
    let unique_at_commit = "
        ALTER TABLE ledger ADD UNIQUE (entry) DEFERRABLE INITIALLY DEFERRED;
        INSERT INTO ledger (entry) VALUES ('taken')";
    database.run(unique_at_commit).await;
    let server = open(&shop, &database).await;
    let cases = [
        ("/write/swallow", "is aborted"),
        ("/write/taken", "duplicate key"),
        ("/write/commit", "has sent `COMMIT` or `ROLLBACK` itself"),
    ];
    for (path, cause) in cases {
        for request in [server.post(path, path), server.request("POST", path)] {
            let answer = send(request).await;
            answer.assert_error(500, "internal");
            assert!(!answer.body.contains(cause));
        }
        assert_eq!(log.lines_with(cause).len(), 2, "{}", log.text());
    }
    assert_eq!(database.rows().await, 1);
    assert_eq!(send(server.post("/write/ok", "/write/swallow")).await.status, 200);
    assert_eq!(server.settled("/write/fixed", "/write/taken").await.status, 200);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_commit_an_error_and_a_refused_commit_each_leave_the_connection_usable() {
    let database = Database::start().await;
    database.run("ALTER TABLE ledger ADD UNIQUE (entry) DEFERRABLE INITIALLY DEFERRED").await;
    let pool = super::pool(&database.server.url(), 1);
    let layer = transactional(PostgresStore::new(pool.clone())).store_timeout(super::PATIENCE);
    let server = Shop::new().open_with(routes(), layer).await;
    let session = async || {
        let select = "SELECT pg_backend_pid(), current_setting('transaction_read_only')";
        sqlx::query_as::<_, (i32, String)>(select).fetch_one(&pool).await.unwrap()
    };
    let before = session().await;
    for (path, status) in [("/write/ok", 200), ("/write/bare", 400), ("/write/ok", 500)] {
        assert_eq!(send(server.request("POST", path)).await.status, status);
        assert_eq!(session().await, before, "{status}");
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn dropped_lock_guards_are_not_taken_for_lost_savepoints() {
    let database = Database::start().await;
    let locks_in_turn = async |Extension(tx): Extension<Tx>| {
        let mut connection = tx.connection().await;
        for name in ["a", "b", "c"] {
            let lock = PgAdvisoryLock::new(name);
            let mut locked = lock.acquire(&mut *connection).await.unwrap();
            insert(locked.as_mut(), name).await.unwrap();
        }
    };
    let routes = Router::new().route("/locks", post(locks_in_turn));
    let server = Shop::new().open_with(routes, transactional(database.store(1))).await;
    assert_eq!((send(server.post("/locks", "k")).await.status, database.rows().await), (200, 3));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn after_a_commit_whose_outcome_is_unknown_the_retry_finds_out() {
    let (database, shop) = (Database::start().await, Shop::new());
    let commits_wait = "
        CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql AS
        'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
        CREATE CONSTRAINT TRIGGER wait AFTER INSERT ON ledger DEFERRABLE INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION wait();
        SELECT pg_advisory_lock(1)";
    database.run(commits_wait).await;
    let server = open(&shop, &database).await;
    send(server.post("/write/ok", "k")).await.assert_error(500, "internal");

    database.run("SELECT pg_advisory_unlock(1)").await;
    let retry = server.settled("/write/ok", "k").await;
    assert_eq!((&*retry.body, retry.is_replayed, database.inserts().await), ("1", true, 1));
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_repeat_during_the_first_run_gets_409_however_long_that_takes() {
    let (database, shop) = (Database::start().await, Shop::new());
    let lease = Duration::from_secs(3);
    let holds_its_connection = async |Extension(tx): Extension<Tx>, shop: State<Shop>| {
        let _connection = tx.connection().await;
        shop.wait_for_its_turn().await;
    };
    let routes = || Router::new().route("/holding", post(holds_its_connection));
    let instance = |connections| transactional(database.store(connections)).lease(lease);
    // The first has no connection left for a repeat, and the second one to show that it lives.
    let (first, second, other) = (
        shop.open_with(routes(), instance(1)).await,
        shop.open_with(routes(), instance(2)).await,
        shop.open_with(routes(), instance(1)).await,
    );
    let runs = [(&first, "/slow"), (&second, "/holding")];
    let running = runs.map(|(server, path)| tokio::spawn(send(server.post(path, path))));
    shop.has_begun(2).await;
    for wait in [Duration::ZERO, lease + lease / 3] {
        tokio::time::sleep(wait).await;
        for (server, path) in runs {
            for server in [server, &other] {
                send(server.post(path, path))
                    .await
                    .assert_error(409, "idempotency_key_in_progress");
            }
        }
    }
    shop.let_one_finish();
    shop.let_one_finish();
    for (answer, (_, path)) in join_all(running).await.into_iter().zip(runs) {
        assert_eq!(send(other.post(path, path)).await, answer.unwrap().replayed());
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
async fn a_pool_of_two_serves_fifty_requests_at_once() {
    let (database, shop) = (Database::start().await, Shop::new());
    let server = open(&shop, &database).await;
    // Together they take longer than `store_timeout`.
    let requests = (0..100).map(|n| match n % 2 {
        0 => server.post("/write/work", &n.to_string()),
        _ => server.request("POST", "/write/work"),
    });
    assert!(join_all(requests.map(send)).await.iter().all(|answer| answer.status == 200));
    assert_eq!(database.rows().await, 100);

    let answers = join_all((0..50).map(|_| server.settled("/write/work", "one key"))).await;
    assert!(answers.iter().all(|answer| answer.body == "101"));
    assert_eq!(database.inserts().await, 101);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn under_serializable_isolation_other_keys_do_not_conflict() {
    let (database, shop) = (Database::start().await, Shop::new());
    database.run("ALTER DATABASE postgres SET default_transaction_isolation = serializable").await;
    let isolation = async |Extension(tx): Extension<Tx>| {
        let show = sqlx::query_scalar::<_, String>("SHOW transaction_isolation");
        show.fetch_one(&mut *tx.connection().await).await.unwrap()
    };
    let routes = routes().route("/isolation", post(isolation));
    let server = shop.open_with(routes, transactional(database.store(8))).await;
    assert_eq!(send(server.post("/isolation", "k")).await.body, "serializable");

    let writes = || join_all((0..40).map(|key| send(server.post("/write/work", &key.to_string()))));
    let firsts = writes().await;
    assert!(firsts.iter().all(|first| first.status == 200), "{firsts:?}");
    assert_eq!(writes().await, Vec::from_iter(firsts.iter().map(|first| first.replayed())));

    database.run("UPDATE idempotency_records SET expires_at = now()").await;
    assert_eq!(server.settled("/write/ok", "k").await.body, "41");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_client_that_goes_rolls_back_only_a_request_without_a_key() {
    let (database, shop) = (Database::start().await, Shop::new());
    let slow = async |Extension(tx): Extension<Tx>, shop: State<Shop>| {
        insert(&mut *tx.connection().await, "slow").await.unwrap();
        shop.wait_for_its_turn().await;
    };
    let layer = transactional(database.store(2)).max_running(1);
    let server = shop.open_with(routes().route("/wait", post(slow)), layer.clone()).await;
    let requests = [server.post("/wait", "k"), server.request("POST", "/wait")];
    let clients = requests.map(|request| tokio::spawn(request.send()));
    eventually(async || (database.inserts().await == 2).then_some(())).await;
    clients.iter().for_each(tokio::task::JoinHandle::abort);
    let writers = "SELECT count(*) FROM pg_locks WHERE relation = 'ledger'::regclass";
    eventually(async || (database.number(writers).await == 1).then_some(())).await;
    send(server.post("/write/ok", "other")).await.assert_error(503, "idempotency_unavailable");

    shop.let_one_finish();
    layer.drain().await;
    assert_eq!(database.rows().await, 1);
    assert!(send(server.post("/wait", "k")).await.is_replayed);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_tx_that_outlives_its_handler_holds_no_connection() {
    let (database, (keep, mut kept)) = (Database::start().await, mpsc::unbounded_channel());
    let leak = async move |Extension(tx): Extension<Tx>| keep.send(tx).unwrap();
    let routes = routes().route("/leak", post(leak));
    let server = Shop::new().open_with(routes, transactional(database.store(1))).await;
    assert_eq!(send(server.post("/leak", "a")).await.status, 200);
    assert_eq!(send(server.post("/write/ok", "b")).await.status, 200);
    let tx = kept.recv().await.unwrap();
    assert!(tokio::spawn(async move { drop(tx.connection().await) }).await.unwrap_err().is_panic());
}

/// During an upgrade, an instance of the release before holds its keys by this lock.
#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_key_is_locked_by_its_first_64_bits_and_the_tables_id() {
    let (database, shop) = (Database::start().await, Shop::new());
    let server = open(&shop, &database).await;
    assert_eq!(send(server.post("/write/ok", "k")).await.status, 200);
    let lock_and_forget = "
        WITH record AS (DELETE FROM idempotency_records RETURNING key, tableoid)
        SELECT pg_advisory_lock(('x' || left(encode(key, 'hex'), 16))::bit(64)::bigint # tableoid::bigint)
        FROM record";
    database.run(lock_and_forget).await;
    send(server.post("/write/ok", "k")).await.assert_error(409, "idempotency_key_in_progress");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn both_modes_share_one_table() {
    let (database, shop) = (Database::start().await, Shop::new());
    let (plain, atomic) = (shop.open(layer(database.store(2))).await, open(&shop, &database).await);
    for (key, first, second) in [("a", &plain, &atomic), ("b", &atomic, &plain)] {
        let first = send(first.post("/orders", key)).await;
        assert_eq!(send(second.post("/orders", key)).await, first.replayed());
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_success_that_is_too_large_to_keep_or_has_expired_is_as_in_any_store() {
    let (database, shop) = (Database::start().await, Shop::new());
    let small =
        shop.open_with(routes(), transactional(database.store(1)).max_response_body(0)).await;
    assert_eq!(send(small.post("/write/ok", "k")).await.body, "1");
    send(small.post("/write/ok", "k")).await.assert_error(409, "idempotency_response_not_kept");
    database.run("UPDATE idempotency_records SET expires_at = now()").await;
    assert_eq!(small.settled("/write/ok", "k").await.body, "2");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn nothing_runs_while_the_database_is_down() {
    let (mut database, shop) = (Database::start().await, Shop::new());
    let server = open(&shop, &database).await;
    database.server.stop("INT");
    let requests = [server.post("/write/ok", "k"), server.request("POST", "/write/ok")];
    for answer in join_all(requests.map(send)).await {
        answer.assert_error(503, "idempotency_unavailable");
    }
    database.server.restart();
    assert_eq!((server.settled("/write/ok", "k").await.status, shop.runs()), (200, 1));
}
