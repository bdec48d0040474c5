//! This code and the first release's, on one Redis. `.ci/test-redis` builds the release's instance
//! from `tests/released`, and names it in `RELEASED_INSTANCE`.

use std::env;

use api_error_catalog_middleware::idempotency::RedisStore;
use api_error_catalog_tests::redis_server::RedisServer;
use reqwest::RequestBuilder;
use tokio::process::Command;

use crate::fingerprint::{RESPELLED, Spelling};
use crate::process::Instance;
use crate::support::{Server, Shop, eventually, layer, send};

struct Both {
    old: Instance,
    new: Server,
    shop: Shop,
    _redis: RedisServer,
}

impl Both {
    async fn start() -> Self {
        let program = env::var("RELEASED_INSTANCE").expect("run this test by .ci/test-redis");
        let (redis, shop) = (RedisServer::start(&[]), Shop::new());
        let old = Instance::start(Command::new(program).arg(redis.url())).await.unwrap();
        let new = shop.open(layer(RedisStore::connect(redis.url()).await.unwrap())).await;
        Self { old, new, shop, _redis: redis }
    }

    async fn old_runs(&self) -> usize {
        send(self.old.server.request("GET", "/runs")).await.body.parse().unwrap()
    }
}

fn post(
    server: &Server,
    path: &str,
    case: usize,
    (kind, body): Spelling<'static>,
) -> RequestBuilder {
    server.post(path, &format!("{path}{case}")).header("content-type", kind).body(body)
}

#[tokio::test]
#[ignore = "needs redis-server and the release's commit"]
async fn the_releases_records_match_the_same_bytes() {
    let both = Both::start().await;
    let (old, new) = (&both.old.server, &both.new);
    for (case, &(spelling, _)) in RESPELLED.iter().enumerate() {
        for path in ["/orders", "/fails"] {
            let first = send(post(old, path, case, spelling)).await;
            assert_eq!(send(post(new, path, case, spelling)).await, first.replayed());
            let other = send(post(new, path, case, (spelling.0, "[]"))).await;
            other.assert_error(409, "idempotency_key_conflict");
        }
        tokio::spawn(post(old, "/slow", case, spelling).send());
        eventually(async || (both.old_runs().await == 3 * (case + 1)).then_some(())).await;
        let repeat = send(post(new, "/slow", case, spelling)).await;
        repeat.assert_error(409, "idempotency_key_in_progress");
    }
    assert_eq!(both.shop.runs(), 0);
}

#[tokio::test]
#[ignore = "needs redis-server and the release's commit"]
async fn the_release_neither_runs_a_newer_record_again_nor_calls_it_a_conflict() {
    let both = Both::start().await;
    let (old, new) = (&both.old.server, &both.new);
    for (case, &(spelling, respelled)) in RESPELLED.iter().enumerate() {
        let running = tokio::spawn(send(post(new, "/slow", case, spelling)));
        both.shop.has_begun(case + 1).await;
        let the_release_says_wait = async || {
            for retry in [spelling, respelled] {
                let answer = send(post(old, "/slow", case, retry)).await;
                answer.assert_error(503, "idempotency_unavailable");
            }
        };
        the_release_says_wait().await;
        both.shop.let_one_finish();
        let first = running.await.unwrap();
        the_release_says_wait().await;
        assert_eq!(send(post(new, "/slow", case, respelled)).await, first.replayed());
    }

    // A body with one spelling needs no newer record.
    let text = ("text/plain", "x");
    let first = send(post(new, "/orders", 0, text)).await;
    assert_eq!(send(post(old, "/orders", 0, text)).await, first.replayed());
    assert_eq!(both.old_runs().await, 0);
}
