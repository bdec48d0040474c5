//! 1,000 keyed writes from 16 clients over two processes, while things fail.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::time::Duration;

use api_error_catalog_tests::postgres_server::PgBouncer;
use api_error_catalog_tests::redis_server::RedisServer;
use futures_util::{StreamExt as _, stream};
use tokio::sync::Notify;
use tokio::time::sleep;

use super::Database;
use crate::process::{Instance, Keys, Setup};
use crate::support::{Server, eventually};

const LEASE: Duration = Duration::from_secs(1);

struct Clients {
    servers: RefCell<[Option<Server>; 2]>,
    /// The row's id that each write was answered with.
    answers: RefCell<BTreeMap<String, i64>>,
    retries: Cell<u32>,
    answered: Notify,
    hang_up: Notify,
}

impl Clients {
    fn of(instances: [&Instance; 2]) -> Self {
        Self {
            servers: instances.map(|instance| Some(instance.server.clone())).into(),
            answers: RefCell::default(),
            retries: Cell::new(0),
            answered: Notify::new(),
            hang_up: Notify::new(),
        }
    }

    fn set_first(&self, instance: Option<&Instance>) {
        self.servers.borrow_mut()[0] = instance.map(|instance| instance.server.clone());
    }

    /// Makes the next 100 writes, and starts `trouble` when 30 of them are done.
    async fn hundred_writes<T>(&self, trouble: impl Future<Output = T>) -> T {
        let first = self.answers.borrow().len();
        let writes = stream::iter(first..first + 100).for_each_concurrent(16, |n| self.write(n));
        let trouble = async {
            while self.answers.borrow().len() < first + 30 {
                self.answered.notified().await;
            }
            trouble.await
        };
        tokio::join!(writes, trouble).1
    }

    /// Tries until it has a success, and turns to the other instance when one does not answer.
    async fn write(&self, number: usize) {
        let (entry, mut turn) = (number.to_string(), number);
        let id = eventually(async || {
            let server = self.servers.borrow()[turn % 2].clone();
            let attempt = async {
                let request = server?.post("/entries", &entry).body(entry.clone());
                let request = request.header("x-work", 10 + number % 30).timeout(LEASE * 2);
                let response = request.send().await.ok()?;
                Some((response.status(), response.text().await.ok()?))
            };
            let answer = tokio::select! {
                answer = attempt => answer,
                () = self.hang_up.notified() => None,
            };
            match answer {
                Some((status, id)) if status == 200 => return Some(id.parse().unwrap()),
                Some((status, body)) => assert!(
                    status.is_server_error() || body.contains("idempotency_key_in_progress"),
                    "{body}"
                ),
                None => turn += 1,
            }
            self.retries.update(|retries| retries + 1);
            sleep(Duration::from_millis(20)).await;
            None
        })
        .await;
        self.answers.borrow_mut().insert(entry, id);
        self.answered.notify_one();
    }

    async fn assert_each_answer_is_the_only_row(self, database: &Database) {
        let ledger = sqlx::query_as("SELECT entry, id FROM ledger").fetch_all(&database.admin);
        let rows: Vec<(String, i64)> = ledger.await.unwrap();
        let (inserts, retries) = (database.inserts().await, self.retries.get());
        println!("{} rows of {inserts} inserts, after {retries} retries", rows.len());
        assert_eq!(rows.len(), 1000);
        assert_eq!(BTreeMap::from_iter(rows), self.answers.into_inner());
        assert!(retries > 0, "no write was disturbed");
    }
}

async fn two_instances(setup: &Setup) -> (Instance, Instance, Clients) {
    let (first, second) = tokio::join!(setup.start(), setup.start());
    let clients = Clients::of([&first, &second]);
    (first, second, clients)
}

fn transactional(url: String) -> Setup {
    Setup { ledger: Some(url), lease: LEASE, ..Setup::new(Keys::Transaction) }
}

async fn kill_ten_times(database: &Database, url: String) {
    let setup = transactional(url);
    let (mut victim, _survivor, clients) = two_instances(&setup).await;
    for _ in 0..10 {
        let replace = async {
            clients.set_first(None);
            victim.kill().await;
            setup.start().await
        };
        victim = clients.hundred_writes(replace).await;
        clients.set_first(Some(&victim));
    }
    clients.assert_each_answer_is_the_only_row(database).await;
    assert!(database.inserts().await > 1000, "no kill came between a write and its commit");
}

/// The writes must end while the instance is stopped, though it holds the keys of some.
async fn stop_past_the_lease(database: &Database, url: String) {
    let (victim, _survivor, clients) = two_instances(&transactional(url)).await;
    for round in 0..10 {
        if round % 4 != 1 {
            clients.hundred_writes(async {}).await;
            continue;
        }
        let stop = async {
            victim.signal("STOP");
            clients.set_first(None);
            sleep(LEASE * 2).await;
        };
        clients.hundred_writes(stop).await;
        victim.signal("CONT");
        clients.set_first(Some(&victim));
    }
    victim.terminate().await;
    clients.assert_each_answer_is_the_only_row(database).await;
    assert!(database.inserts().await > 1000, "no stop came between a write and its commit");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn an_instance_is_killed_ten_times() {
    let database = Database::start().await;
    kill_ten_times(&database, database.server.url()).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn an_instance_is_stopped_past_the_lease_and_continued() {
    let database = Database::start().await;
    stop_past_the_lease(&database, database.server.url()).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn an_instance_behind_pgbouncer_is_killed_and_stopped() {
    let database = Database::start().await;
    let bouncer = PgBouncer::start(&database.server, 15);
    kill_ten_times(&database, bouncer.url()).await;
    database.run("TRUNCATE ledger, idempotency_records RESTART IDENTITY").await;
    stop_past_the_lease(&database, bouncer.url()).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn the_database_restarts_and_crashes() {
    let mut database = Database::start().await;
    let (_first, _second, clients) = two_instances(&transactional(database.server.url())).await;
    for round in 0..10 {
        let restart = async {
            if round % 2 == 1 {
                database.server.stop(if round % 4 == 1 { "INT" } else { "QUIT" });
                database.server.restart();
            }
        };
        clients.hundred_writes(restart).await;
    }
    clients.assert_each_answer_is_the_only_row(&database).await;
}

/// The clients hang up before each SIGTERM, so that the server has no connection to wait for.
async fn terminate_ten_times(database: &Database, setup: Setup) -> Clients {
    database.run("TRUNCATE ledger RESTART IDENTITY").await;
    let setup = Setup { ledger: Some(database.server.url()), ..setup };
    let (mut victim, _survivor, clients) = two_instances(&setup).await;
    for _ in 0..10 {
        let replace = async {
            clients.set_first(None);
            clients.hang_up.notify_waiters();
            sleep(Duration::from_millis(1)).await;
            victim.terminate().await;
            setup.start().await
        };
        victim = clients.hundred_writes(replace).await;
        clients.set_first(Some(&victim));
    }
    clients
}

#[tokio::test]
#[ignore = "needs PostgreSQL and redis-server"]
async fn with_a_plain_store_sigterm_and_drain_double_nothing() {
    let (database, redis) = (Database::start().await, RedisServer::start(&[]));
    for keys in [Keys::Postgres, Keys::Redis(redis.url())] {
        let clients = terminate_ten_times(&database, Setup::new(keys)).await;
        clients.assert_each_answer_is_the_only_row(&database).await;
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn without_drain_a_plain_store_runs_the_write_again() {
    let database = Database::start().await;
    let setup = transactional(database.server.url());
    let setup = Setup { keys: Keys::Postgres, drains: false, ..setup };
    let (victim, survivor, _) = two_instances(&setup).await;
    let client = tokio::spawn(victim.server.post("/entries", "k").header("x-work", 600_000).send());
    eventually(async || (database.rows().await == 1).then_some(())).await;
    client.abort();
    victim.terminate().await;
    assert_eq!(survivor.server.settled("/entries", "k").await.body, "2");
}
