//! Whatever a handler does on its connection, a success has exactly its writes and a failure has
//! none. Each handler here follows a script.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::mem;

use api_error_catalog_middleware::idempotency::{IdempotencyLayer, PostgresStore, Tx};
use api_error_catalog_tests::postgres_server::PgBouncer;
use axum::routing::post;
use axum::{Extension, Json, Router};
use fastrand::Rng;
use futures_util::future::BoxFuture;
use futures_util::{FutureExt as _, StreamExt as _, stream};
use http::StatusCode;
use serde::{Deserialize, Serialize};
use sqlx::{Connection as _, PgConnection, PgPool};

use self::End::{CancelledCommit, CancelledRollback, Commit, Drop, Leak, Rollback};
use self::Step::{CancelledBegin, CancelledQuery, Fail, Insert, Savepoint, SendRollback};
use super::{Database, insert, pool};
use crate::support::{Server, Shop, ShopError, caller, send};

#[derive(Debug, Clone, Serialize, Deserialize)]
enum Step {
    Insert,
    /// A statement whose error is swallowed.
    Fail,
    CancelledBegin,
    CancelledQuery,
    SendRollback,
    Savepoint(Vec<Step>, End),
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum End {
    Commit,
    Rollback,
    Drop,
    Leak,
    CancelledCommit,
    CancelledRollback,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct Script {
    name: String,
    steps: Vec<Step>,
    has_key: bool,
    keeps_guard: bool,
    succeeds: bool,
}

/// The rows that a handler has reason to believe in.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Writes {
    certain: BTreeSet<i64>,
    /// Those of a savepoint whose commit was cancelled, or that was never ended.
    possible: BTreeSet<i64>,
    /// Whether a reply came so quickly that there was nothing left to cancel.
    missed_a_cancel: bool,
}

impl Writes {
    /// Polls the future once, which sends its statement, and drops it as a timeout does.
    fn cancel(&mut self, future: impl Future) {
        self.missed_a_cancel |= tokio::task::unconstrained(future).now_or_never().is_some();
    }
}

fn perform<'a>(
    step: &'a Step,
    connection: &'a mut PgConnection,
    name: &'a str,
    writes: &'a mut Writes,
) -> BoxFuture<'a, ()> {
    Box::pin(async move {
        match step {
            Insert => writes.certain.extend(insert(connection, name).await),
            Fail => _ = sqlx::raw_sql("SELECT 1 / 0").execute(connection).await,
            CancelledBegin => writes.cancel(connection.begin()),
            CancelledQuery => writes.cancel(sqlx::raw_sql("SELECT 1").execute(connection)),
            SendRollback => _ = sqlx::raw_sql("ROLLBACK").execute(connection).await,
            Savepoint(steps, end) => {
                let Ok(mut savepoint) = connection.begin().await else { return };
                let mut inner = Writes::default();
                for step in steps {
                    perform(step, &mut savepoint, name, &mut inner).await;
                }
                writes.missed_a_cancel |= inner.missed_a_cancel;
                match end {
                    Commit => match savepoint.commit().await {
                        Ok(()) => writes.certain.append(&mut inner.certain),
                        Err(_) => return,
                    },
                    CancelledCommit => writes.cancel(savepoint.commit()),
                    Leak => mem::forget(savepoint),
                    Rollback => return drop(savepoint.rollback().await),
                    CancelledRollback => return writes.cancel(savepoint.rollback()),
                    Drop => return,
                }
                writes.possible.extend(inner.certain.into_iter().chain(inner.possible));
            }
        }
    })
}

async fn handler(tx: Extension<Tx>, Json(script): Json<Script>) -> (StatusCode, Json<Writes>) {
    let (mut writes, mut guard) = (Writes::default(), tx.connection().await);
    for step in &script.steps {
        if !script.keeps_guard {
            drop(guard);
            guard = tx.connection().await;
        }
        perform(step, &mut guard, &script.name, &mut writes).await;
    }
    let status = if script.succeeds { StatusCode::OK } else { StatusCode::INTERNAL_SERVER_ERROR };
    (status, Json(writes))
}

struct Trial {
    database: Database,
    server: Server,
    pool: PgPool,
    bouncer: Option<PgBouncer>,
}

impl Trial {
    async fn start(through_pgbouncer: bool) -> Self {
        let database = Database::start().await;
        database.run("CREATE INDEX ON ledger (entry)").await;
        let bouncer = through_pgbouncer.then(|| PgBouncer::start(&database.server, 6));
        let pool = pool(&bouncer.as_ref().map_or(database.server.url(), PgBouncer::url), 4);
        let layer =
            IdempotencyLayer::<ShopError>::transactional(PostgresStore::new(pool.clone()), caller);
        let routes = Router::new().route("/script", post(handler));
        let server = Shop::new().open_with(routes, layer.store_timeout(super::PATIENCE)).await;
        Self { database, server, pool, bouncer }
    }

    /// Returns the handler's writes if the request was answered with a success.
    async fn check(&self, script: &Script) -> Option<Writes> {
        let request = || match script.has_key {
            true => self.server.post("/script", &script.name).json(script),
            false => self.server.request("POST", "/script").json(script),
        };
        let answer = send(request()).await;
        let rows = sqlx::query_scalar("SELECT id FROM ledger WHERE entry = $1").bind(&script.name);
        let rows = BTreeSet::<i64>::from_iter(rows.fetch_all(&self.database.admin).await.unwrap());
        if answer.status != 200 {
            assert_eq!((answer.status, rows), (500, BTreeSet::new()), "{script:?}");
            return None;
        }
        let writes: Writes = serde_json::from_str(&answer.body).unwrap();
        assert_eq!(&rows - &writes.possible, writes.certain, "{script:?}");
        if script.has_key {
            assert_eq!(send(request()).await, answer.replayed(), "{script:?}");
        }
        Some(writes)
    }

    /// Runs the steps in each kind of request, of which four return a 200. Returns the successes.
    async fn check_all_ways(&self, name: &str, steps: &[Step]) -> Vec<Writes> {
        let mut successes = Vec::new();
        for way in 0..8 {
            let [has_key, keeps_guard, succeeds] = [1, 2, 4].map(|bit| way & bit != 0);
            let (name, steps) = (format!("{name}-{way}"), steps.to_vec());
            let script = Script { name, steps, has_key, keeps_guard, succeeds };
            successes.extend(self.check(&script).await);
        }
        successes
    }

    /// Whoever borrows a connection next must find it outside a transaction, and able to write.
    async fn assert_pool_is_clean(&self) {
        let mut connections = Vec::new();
        for _ in 0..self.pool.options().get_max_connections() {
            let mut connection = self.pool.acquire().await.unwrap();
            assert!(!connection.is_in_transaction());
            let before = self.database.rows().await;
            let write = sqlx::raw_sql("INSERT INTO ledger DEFAULT VALUES");
            write.execute(&mut *connection).await.unwrap();
            assert_eq!(self.database.rows().await, before + 1);
            connections.push(connection);
        }
    }
}

fn savepoint(steps: &[Step], end: End) -> Step {
    Savepoint(steps.to_vec(), end)
}

async fn known_scripts(trial: Trial) {
    let nested = |end| savepoint(&[Insert, CancelledBegin, Insert], end);
    let kept = || savepoint(&[Insert], Commit);
    let mut doomed = vec![
        vec![Insert, CancelledBegin],
        vec![Insert, Fail, kept(), kept()],
        vec![CancelledBegin, Insert],
        [vec![Insert, Fail], vec![kept(); 12], vec![Insert]].concat(),
        [vec![CancelledBegin; 12], vec![Insert, kept()]].concat(),
        vec![Insert, nested(Commit), Insert],
        vec![Insert, nested(Drop), Insert],
        vec![Insert, nested(Commit), nested(Commit), nested(Commit), nested(Commit), Insert],
        vec![Insert, CancelledBegin, CancelledBegin, savepoint(&[], Leak), savepoint(&[], Leak)],
        vec![Insert, savepoint(&[Insert], Leak)],
        vec![savepoint(&[], Leak), nested(Commit)],
        vec![Insert, savepoint(&[Insert], CancelledCommit)],
        vec![savepoint(&[Insert], Drop), kept(), savepoint(&[Insert], CancelledCommit)],
        vec![Insert, SendRollback],
    ];
    if trial.bouncer.is_none() {
        doomed.push(vec![Insert, SendRollback, Insert, kept()]);
    }
    for (number, steps) in doomed.iter().enumerate() {
        let successes = trial.check_all_ways(&format!("doomed-{number}"), steps).await;
        assert!(successes.iter().all(|writes| writes.missed_a_cancel), "{steps:?}");
    }

    let failing = |end| savepoint(&[Insert, Fail], end);
    let sound = [
        vec![Insert, failing(Drop), kept(), failing(Drop), failing(Rollback), failing(Drop)],
        vec![Insert, savepoint(&[Insert, failing(Drop), kept()], Commit), CancelledQuery],
        vec![failing(CancelledRollback), Insert, savepoint(&[CancelledQuery], Drop), Insert],
    ];
    for (number, steps) in sound.iter().enumerate() {
        let successes = trial.check_all_ways(&format!("sound-{number}"), steps).await;
        assert_eq!(successes.len(), 4, "{steps:?}");
    }
    trial.assert_pool_is_clean().await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn known_scripts_keep_all_or_nothing() {
    known_scripts(Trial::start(false).await).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn known_scripts_keep_all_or_nothing_through_pgbouncer() {
    known_scripts(Trial::start(true).await).await;
}

struct Generator {
    random: Rng,
    may_send_rollback: bool,
    /// Whether sqlx has left a savepoint behind that the layer cannot know of.
    has_hidden_savepoint: bool,
}

impl Generator {
    fn steps(&mut self, depth: usize) -> Vec<Step> {
        (0..self.random.usize(1..7 - 2 * depth)).map(|_| self.step(depth)).collect()
    }

    fn step(&mut self, depth: usize) -> Step {
        match self.random.u32(0..40) {
            0..2 => Fail,
            2..5 => {
                // If the reply is too quick, this is a savepoint that is dropped.
                self.has_hidden_savepoint |= depth > 0;
                CancelledBegin
            }
            5..7 => CancelledQuery,
            7 if self.may_send_rollback => SendRollback,
            8..22 if depth < 2 => Savepoint(self.steps(depth + 1), self.end(depth)),
            _ => Insert,
        }
    }

    /// Leaves out the one case that the manual warns of: a cancelled `commit` after a savepoint that
    /// was ended by `rollback()`, or that was dropped inside another one.
    fn end(&mut self, depth: usize) -> End {
        let ends =
            [Commit, Commit, Commit, Rollback, Drop, Drop, CancelledRollback, CancelledCommit];
        let end = if depth == 0 && self.random.u32(0..30) == 0 {
            Leak
        } else {
            self.random.choice(ends).unwrap()
        };
        if end == CancelledCommit && self.has_hidden_savepoint {
            return Commit;
        }
        // A nested `commit` that fails drops its savepoint too.
        self.has_hidden_savepoint |= matches!(end, Rollback | Leak) || depth > 0;
        end
    }
}

async fn random_scripts(trial: Trial, count: u64) {
    let first_seed = std::env::var("SCRIPT_SEED").map_or(0, |seed| seed.parse().unwrap());
    let successes = Cell::new(0);
    stream::iter(first_seed..first_seed + count)
        .for_each_concurrent(4, async |seed| {
            let mut random = Rng::with_seed(seed);
            let (has_key, keeps_guard, succeeds) =
                (random.bool(), random.bool(), random.u8(0..4) > 0);
            let may_send_rollback = trial.bouncer.is_none();
            let steps =
                Generator { random, may_send_rollback, has_hidden_savepoint: false }.steps(0);
            let script =
                Script { name: format!("seed-{seed}"), steps, has_key, keeps_guard, succeeds };
            let is_success = trial.check(&script).await.is_some();
            successes.set(successes.get() + u64::from(is_success));
        })
        .await;
    // Refusing every request would keep the promise too.
    let successes = successes.get();
    println!("{successes} of {count} scripts were committed");
    assert!((count / 5..count * 2 / 3).contains(&successes), "{successes} of {count}");
    trial.assert_pool_is_clean().await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn random_scripts_keep_all_or_nothing() {
    random_scripts(Trial::start(false).await, 1000).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn random_scripts_keep_all_or_nothing_through_pgbouncer() {
    random_scripts(Trial::start(true).await, 500).await;
}
