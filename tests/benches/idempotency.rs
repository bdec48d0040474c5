//! What `IdempotencyLayer` adds to a successful request. The rows with a server need `redis-server`
//! or PostgreSQL, and `-- --include-ignored`. Each iteration is 100 requests, one after the other.

use api_error_catalog_middleware::idempotency::{
    IdempotencyError, IdempotencyLayer, MemoryStore, RedisStore, Store,
};
use api_error_catalog_tests::redis_server::RedisServer;
use axum::Router;
use axum::body::Body;
use axum::routing::post;
use divan::Bencher;
use http::Request;
use http::request::Parts;
use tokio::runtime::{Builder, Runtime};
use tower::Service as _;

const KEYS: [&str; 2] = ["new keys", "replays"];
const CHARGE: &str = r#"{"id":"ch_1","amount":1200,"currency":"eur"}"#;

fn runtime() -> Runtime {
    Builder::new_current_thread().enable_all().build().unwrap()
}

fn alice(_: &Parts) -> Option<String> {
    Some("alice".into())
}

fn plain(store: impl Store) -> IdempotencyLayer<IdempotencyError> {
    IdempotencyLayer::new(store, alice)
}

fn measure(bencher: Bencher, runtime: &Runtime, app: Router, keys: &str) {
    let (mut app, mut key) = (app.with_state(()), 0_u64);
    let mut request = || {
        key += u64::from(keys == KEYS[0]);
        let request = Request::post("/").header("content-type", "application/json");
        let body = Body::from(r#"{"amount":1200,"currency":"eur"}"#);
        request.header("idempotency-key", key).body(body).unwrap()
    };
    let requests = || Vec::from_iter(std::iter::repeat_with(&mut request).take(100));
    bencher.with_inputs(requests).bench_local_values(|requests| {
        runtime.block_on(async {
            for request in requests {
                assert!(app.call(request).await.unwrap().status().is_success());
            }
        });
    });
}

#[divan::bench_group(sample_count = 100, sample_size = 1, items_count = 100_u32)]
mod without_a_write {
    use super::*;

    fn router() -> Router {
        Router::new().route("/", post(async || CHARGE))
    }

    #[divan::bench]
    fn router_alone(bencher: Bencher) {
        measure(bencher, &runtime(), router(), KEYS[0]);
    }

    #[divan::bench(args = KEYS)]
    fn memory(bencher: Bencher, keys: &str) {
        measure(bencher, &runtime(), router().layer(plain(MemoryStore::new())), keys);
    }

    #[divan::bench(args = KEYS, ignore)]
    fn redis(bencher: Bencher, keys: &str) {
        let (server, runtime) = (RedisServer::start(&[]), runtime());
        let store = runtime.block_on(RedisStore::connect(server.url())).unwrap();
        measure(bencher, &runtime, router().layer(plain(store)), keys);
    }
}

/// Each handler inserts one row in a transaction. PostgreSQL has its defaults, so each commit waits
/// for the disk.
#[cfg(unix)]
#[divan::bench_group(sample_count = 20, sample_size = 1, items_count = 100_u32, ignore)]
mod postgres {
    use api_error_catalog_middleware::idempotency::{PostgresStore, Tx};
    use api_error_catalog_tests::postgres_server::PostgresServer;
    use axum::Extension;
    use sqlx::{PgConnection, PgPool};

    use super::*;

    async fn charge(connection: &mut PgConnection) -> &'static str {
        let insert = sqlx::query("INSERT INTO charges VALUES ($1)").bind(1200);
        insert.execute(connection).await.unwrap();
        CHARGE
    }

    fn in_its_own_transaction(pool: PgPool) -> Router {
        let handler = async move || {
            let mut transaction = pool.begin().await.unwrap();
            let answer = charge(&mut transaction).await;
            transaction.commit().await.unwrap();
            answer
        };
        Router::new().route("/", post(handler))
    }

    fn with_database(bencher: Bencher, keys: &str, app: fn(PgPool, PostgresStore) -> Router) {
        let (server, runtime) = (PostgresServer::start(&[]), runtime());
        let _entered = runtime.enter();
        let pool = PgPool::connect_lazy(&server.url()).unwrap();
        for table in [PostgresStore::SCHEMA, "CREATE TABLE charges (cents int)"] {
            runtime.block_on(sqlx::raw_sql(table).execute(&pool)).unwrap();
        }
        measure(bencher, &runtime, app(pool.clone(), PostgresStore::new(pool)), keys);
    }

    #[divan::bench]
    fn transaction_alone(bencher: Bencher) {
        with_database(bencher, KEYS[0], |pool, _| in_its_own_transaction(pool));
    }

    #[divan::bench(args = KEYS)]
    fn plain_store(bencher: Bencher, keys: &str) {
        with_database(bencher, keys, |pool, store| {
            in_its_own_transaction(pool).layer(plain(store))
        });
    }

    #[divan::bench(args = KEYS)]
    fn transactional(bencher: Bencher, keys: &str) {
        with_database(bencher, keys, |_, store| {
            let handler =
                async |Extension(tx): Extension<Tx>| charge(&mut *tx.connection().await).await;
            let layer = IdempotencyLayer::<IdempotencyError>::transactional(store, alice);
            Router::new().route("/", post(handler)).layer(layer)
        });
    }
}

fn main() {
    divan::main();
}
