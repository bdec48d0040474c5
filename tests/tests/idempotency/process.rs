//! An instance in a process of its own, which a test can stop or kill.

use std::process::Stdio;
use std::time::Duration;
use std::{env, io, thread};

use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::idempotency::{IdempotencyLayer, PostgresStore, RedisStore, Tx};
use api_error_catalog_tests::{loopback, signal};
use axum::routing::post;
use axum::{Extension, Router};
use http::{HeaderMap, StatusCode};
use rustls::crypto::CryptoProvider;
use serde::{Deserialize, Serialize};
use sqlx::{AssertSqlSafe, PgPool};
use tokio::io::{AsyncBufReadExt as _, BufReader, Lines};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};
use tokio::signal::unix::{self, SignalKind};

use crate::postgres::insert;
use crate::support::{Server, ShopError, caller, in_memory, layer, send};

const SETUP: &str = "INSTANCE_SETUP";

#[derive(Clone, Serialize, Deserialize)]
pub enum Keys {
    Memory,
    Redis(String),
    Postgres,
    Transaction,
}

/// `POST /entries` puts its body in the ledger, works for the milliseconds of the header `x-work`,
/// and answers with the row's id. In a transaction, it first runs the SQL of the header `x-sql`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Setup {
    pub keys: Keys,
    pub ledger: Option<String>,
    pub lease: Duration,
    pub drains: bool,
    pub installs_tls_provider: bool,
}

impl Setup {
    pub const fn new(keys: Keys) -> Self {
        Self {
            keys,
            ledger: None,
            lease: Duration::from_secs(30),
            drains: true,
            installs_tls_provider: false,
        }
    }

    /// A second copy of the test program.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", "process::an_instance_ends_on_sigterm", "--nocapture"]);
        command.env(SETUP, serde_json::to_string(self).unwrap());
        command
    }

    pub async fn start(&self) -> Instance {
        Instance::start(&mut self.command()).await.expect("the instance did not start")
    }

    async fn serve(self) {
        // Its input ends with the test, however that ends.
        thread::spawn(|| {
            _ = io::copy(&mut io::stdin(), &mut io::sink());
            std::process::exit(1);
        });
        let pool = self.ledger.map(|url| PgPool::connect_lazy(&url).unwrap());
        let store = || PostgresStore::new(pool.clone().unwrap());
        if self.installs_tls_provider {
            rustls_graviola::default_provider().install_default().unwrap();
        }
        let layer = match self.keys {
            Keys::Memory => in_memory(),
            Keys::Redis(url) => layer(RedisStore::connect(url).await.unwrap()),
            Keys::Postgres => layer(store()),
            Keys::Transaction => IdempotencyLayer::transactional(store(), caller),
        };
        // The store leaves the choice of a default to the program.
        assert_eq!(CryptoProvider::get_default().is_some(), self.installs_tls_provider);
        let write = async move |tx: Option<Extension<Tx>>, headers: HeaderMap, entry: String| {
            if let (Some(tx), Some(sql)) = (&tx, headers.get("x-sql")) {
                let sql = sqlx::raw_sql(AssertSqlSafe(sql.to_str().unwrap().to_owned()));
                let ran = sql.execute(&mut *tx.connection().await).await;
                ran.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
            }
            let id = match (tx, &pool) {
                (Some(tx), _) => insert(&mut *tx.connection().await, &entry).await,
                (None, Some(pool)) => insert(pool, &entry).await,
                (None, None) => Ok(0),
            };
            let work = headers.get("x-work").map_or("0", |millis| millis.to_str().unwrap());
            tokio::time::sleep(Duration::from_millis(work.parse().unwrap())).await;
            id.map(|id| id.to_string()).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
        };
        let app = Router::new()
            .route("/entries", post(write))
            .layer(layer.clone().lease(self.lease))
            .layer(ErrorLayer::<ShopError>::new());

        let mut sigterm = unix::signal(SignalKind::terminate()).unwrap();
        let (listener, address) = loopback::listen();
        println!("listening on {address}");
        let shutdown = async move { _ = sigterm.recv().await };
        axum::serve(listener, app).with_graceful_shutdown(shutdown).await.unwrap();
        if self.drains {
            layer.drain().await;
        }
    }
}

/// It is killed when dropped.
pub struct Instance {
    pub server: Server,
    process: Child,
    _pipes: (ChildStdin, Lines<BufReader<ChildStdout>>),
}

impl Instance {
    /// Returns `None` if the program ends before it prints its address.
    pub async fn start(command: &mut Command) -> Option<Self> {
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true);
        let mut process = command.spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let server = loop {
            if let Some((_, address)) =
                lines.next_line().await.unwrap()?.split_once("listening on ")
            {
                break Server::at(address.into());
            }
        };
        Some(Self { server, _pipes: (process.stdin.take().unwrap(), lines), process })
    }

    pub fn signal(&self, name: &str) {
        signal::send(name, self.process.id().unwrap());
    }

    pub async fn kill(mut self) {
        self.process.kill().await.unwrap();
    }

    pub async fn terminate(mut self) {
        self.signal("TERM");
        assert!(self.process.wait().await.unwrap().success());
    }
}

/// In the second copy of the program, this is the instance.
#[tokio::test]
async fn an_instance_ends_on_sigterm() {
    if let Ok(setup) = env::var(SETUP) {
        return serde_json::from_str::<Setup>(&setup).unwrap().serve().await;
    }
    let instance = Setup::new(Keys::Memory).start().await;
    let first = send(instance.server.post("/entries", "k")).await;
    assert_eq!(send(instance.server.post("/entries", "k")).await, first.replayed());
    instance.terminate().await;
}
