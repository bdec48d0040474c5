//! A real Redis that fails and recovers, under one `RedisStore`.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog_middleware::idempotency::RedisStore;
use api_error_catalog_tests::redis_server::RedisServer;
use api_error_catalog_tests::{loopback, signal};
use tokio::io::{AsyncRead, AsyncReadExt as _, AsyncWrite, AsyncWriteExt as _};
use tokio::net::TcpStream;

use crate::redis_admin::Admin;
use crate::support::{Server, Shop, eventually, layer, send};

/// Stands in for a name and a network: new connections go where it points, and old ones stay.
#[derive(Default)]
struct Route {
    port: Mutex<u16>,
    opened: AtomicUsize,
    /// So many of the first connections lose all that is sent.
    silenced: AtomicUsize,
}

impl Route {
    async fn to(redis: &RedisServer) -> (Arc<Self>, String) {
        let (listener, address) = loopback::listen();
        let url = format!("redis://{address}/");
        let route = Arc::new(Self { port: redis.port().into(), ..Self::default() });
        let shared = Arc::clone(&route);
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(Arc::clone(&shared).carry(client));
            }
        });
        (route, url)
    }

    async fn carry(self: Arc<Self>, mut client: TcpStream) {
        let (number, port) = (self.opened.fetch_add(1, SeqCst), *self.port.lock().unwrap());
        let mut server = TcpStream::connect(("127.0.0.1", port)).await.unwrap();
        let ((from_client, to_client), (from_server, to_server)) = (client.split(), server.split());
        tokio::select! {
            () = self.copy(number, from_client, to_server) => {}
            () = self.copy(number, from_server, to_client) => {}
        }
    }

    async fn copy(
        &self,
        number: usize,
        mut from: impl AsyncRead + Unpin,
        mut to: impl AsyncWrite + Unpin,
    ) {
        let mut buffer = [0; 4096];
        while let Ok(len @ 1..) = from.read(&mut buffer).await {
            if number >= self.silenced.load(SeqCst) {
                _ = to.write_all(&buffer[..len]).await;
            }
        }
    }
}

/// A shop whose first write has passed. Its timeout leaves a busy machine time to connect.
pub async fn shop_at(url: &str) -> (Shop, Server) {
    let (shop, store) = (Shop::new(), RedisStore::connect(url).await.unwrap());
    let server = shop.open(layer(store).store_timeout(Duration::from_secs(8))).await;
    assert_passes(&server, "first").await;
    (shop, server)
}

async fn assert_passes(server: &Server, key: &str) {
    let first = send(server.post("/orders", key)).await;
    assert_eq!(first.status, 200, "{}", first.body);
    assert_eq!(send(server.post("/orders", key)).await, first.replayed());
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn writes_follow_the_name_of_a_demoted_primary() {
    let (old, new) = (RedisServer::start(&[]), RedisServer::start(&[]));
    let (route, url) = Route::to(&old).await;
    let (_, server) = shop_at(&url).await;
    Admin::of(&old).run(&format!("REPLICAOF 127.0.0.1 {}", new.port()));
    send(server.post("/orders", "k")).await.assert_error(503, "idempotency_unavailable");

    *route.port.lock().unwrap() = new.port();
    // Taking back the refused claim may have opened one more connection to the old primary.
    assert_eq!(server.settled("/orders", "k").await.body, "2:");
    assert_passes(&server, "next").await;
    assert_eq!(Admin::of(&new).ask::<u32>("DBSIZE"), 2);
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_silent_connection_is_replaced() {
    let redis = RedisServer::start(&[]);
    let (route, url) = Route::to(&redis).await;
    let silence = || route.silenced.store(route.opened.load(SeqCst), SeqCst);
    let (_, server) = shop_at(&url).await;
    silence();
    assert_passes(&server, "k").await;

    // Also if each request gives up before the store would.
    let store = RedisStore::connect(url).await.unwrap();
    let hasty = Shop::new().open(layer(store).store_timeout(Duration::from_millis(300))).await;
    silence();
    send(hasty.post("/orders", "hasty")).await.assert_error(503, "idempotency_unavailable");
    assert_eq!(hasty.settled("/orders", "hasty").await.status, 200);
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_claim_that_a_frozen_server_stores_late_is_taken_back() {
    let (redis, shop) = (RedisServer::start(&[]), Shop::new());
    let layer = layer(RedisStore::connect(redis.url()).await.unwrap());
    let server = shop.open(layer.clone().lease(Duration::from_hours(1))).await;
    server.settled("/orders", "first").await;

    signal::send("STOP", redis.process_id());
    send(server.post("/orders", "k")).await.assert_error(503, "idempotency_unavailable");
    layer.drain().await;
    signal::send("CONT", redis.process_id());
    assert_eq!(server.settled("/orders", "k").await.body, "2:");
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn a_password_that_was_refused_is_tried_again() {
    let redis = RedisServer::start(&[]);
    let mut admin = Admin::of(&redis);
    admin.run("CONFIG SET requirepass right");
    let (_, server) = shop_at(&redis.url().replace("//", "//:right@")).await;
    admin.run("CONFIG SET requirepass other");
    admin.run("CLIENT KILL TYPE normal");
    send(server.post("/orders", "k")).await.assert_error(503, "idempotency_unavailable");
    admin.run("CONFIG SET requirepass right");
    assert_eq!(server.settled("/orders", "k").await.body, "2:");
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn the_write_after_an_idle_connection_was_closed_passes() {
    let mut redis = RedisServer::start(&["--timeout", "1"]);
    let (_, server) = shop_at(&redis.url()).await;
    let clients = || Admin::of(&redis).ask::<String>("CLIENT LIST").lines().count();
    eventually(async || (clients() == 1).then_some(())).await;
    assert_passes(&server, "after the timeout").await;

    redis.kill();
    redis.restart();
    assert_passes(&server, "after a restart").await;
}

#[tokio::test]
#[ignore = "needs redis-server"]
async fn at_maxmemory_the_lease_is_kept_until_the_outcome_can_be_stored() {
    const LEASE: Duration = Duration::from_secs(3);
    let (redis, shop) = (RedisServer::start(&[]), Shop::new());
    let mut admin = Admin::of(&redis);
    let server =
        shop.open(layer(RedisStore::connect(redis.url()).await.unwrap()).lease(LEASE)).await;
    let running = tokio::spawn(send(server.post("/slow", "k")));
    shop.has_begun(1).await;
    let is_still_held_after_a_lease = async || {
        tokio::time::sleep(LEASE + LEASE / 6).await;
        send(server.post("/slow", "k")).await.assert_error(409, "idempotency_key_in_progress");
    };

    admin.run("CONFIG SET maxmemory 1");
    send(server.post("/orders", "new")).await.assert_error(503, "idempotency_unavailable");
    is_still_held_after_a_lease().await;
    shop.let_one_finish();
    let first = running.await.unwrap();
    is_still_held_after_a_lease().await;

    admin.run("CONFIG SET maxmemory 0");
    assert_eq!((server.settled("/slow", "k").await, shop.runs()), (first.replayed(), 1));
}
