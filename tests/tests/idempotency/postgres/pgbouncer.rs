//! The manual's advice for a user's own queries behind PgBouncer.

use std::str::FromStr as _;

use api_error_catalog_tests::postgres_server::PgBouncer;
use futures_util::future::join_all;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{AssertSqlSafe, PgExecutor};

use super::{PATIENCE, start_server};

/// Each task has a statement of its own, so one that runs another's gets a wrong sum.
async fn is_answered_right(executor: impl PgExecutor<'_>, task: i32) -> bool {
    let sum = sqlx::query_scalar::<_, i32>(AssertSqlSafe(format!("SELECT {task} + $1")));
    sum.bind(1000).fetch_one(executor).await.is_ok_and(|sum| sum == task + 1000)
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn without_a_statement_cache_queries_are_right_only_inside_a_transaction() {
    let server = start_server();
    let bouncer = PgBouncer::start(&server, 3);
    let options = PgConnectOptions::from_str(&bouncer.url()).unwrap().statement_cache_capacity(0);
    let pool = PgPoolOptions::new().acquire_timeout(PATIENCE).connect_lazy_with(options);

    let inside = join_all((0..400).map(async |task| {
        let mut transaction = pool.begin().await.unwrap();
        let is_right = is_answered_right(&mut *transaction, task).await;
        transaction.commit().await.unwrap();
        is_right
    }));
    assert_eq!(inside.await, [true; 400]);

    let outside = join_all((0..400).map(|task| is_answered_right(&pool, task))).await;
    assert!(outside.contains(&false), "this load cannot show a mix-up");
}
