//! Format 2. These bytes must open in every later release.

use api_error_catalog_middleware::idempotency::{MemoryStore, Put};

use crate::format::{put, unhex};
use crate::support::{Answer, Log, Shop, layer, send};

struct Fixture {
    content_type: &'static str,
    body: &'static str,
    respelled: &'static str,
    /// Of `POST /orders?a=1` with `body`: the hash of its bytes, and that of its meaning.
    fingerprint: [&'static str; 2],
}

const FIXTURES: [Fixture; 4] = [
    Fixture {
        content_type: "application/json",
        body: r#"{"b":[1.50,"x"],"a":null}"#,
        respelled: r#"{"a": null, "b": [1.50, "x"]}"#,
        fingerprint: [
            "39a533052732c81105e2435eca5a55d13d4734944730e1f5747f1430b990a5f1",
            "7fc7f2694a4b1cdd96cccec6a14f539c76f7fc53368fe27bbb7a20139b6d0feb",
        ],
    },
    Fixture {
        content_type: "application/x-www-form-urlencoded",
        body: "b=x+y&a=1&b=z",
        respelled: "a=1&b=x%20y&b=z",
        fingerprint: [
            "a33cd8fcaff79e2536ca6daa5d750ad45382993fe0b6b13aa8bb6a74ed002d1f",
            "ba11f88ae3979ff2711baed545ac3bf60ca4ca782e8ac6201c7487349df28ab3",
        ],
    },
    Fixture {
        content_type: "multipart/form-data; boundary=one",
        body: "--one\r\nContent-Disposition: form-data; name=a\r\n\r\n1\r\n--one--\r\n",
        respelled: "--one\r\nContent-Disposition: form-data; name=a\r\n\r\n1\r\n--one--",
        fingerprint: [
            "d797b8c84a056fc23322e7eafc863a02641563e46e2ac40f4b82ab7375c12a06",
            "776faefbefa3f26dd7c2d0c201eae9ba656fb64d2aeec1ba62718990a493b9e0",
        ],
    },
    // An object so long that its hash stands for it. Each `_` is 200 `x`s.
    Fixture {
        content_type: "application/json",
        body: r#"{"a":"_"}"#,
        respelled: r#"{ "a": "_" }"#,
        fingerprint: [
            "a3b7130dded52b924ee9450ecb021cb67cc950baec796fbe23edeb5a937a077d",
            "7e9eb3ea8a77dd029b48810afd08118034903d405e08a3bae0f93a2857a57f65",
        ],
    },
];

/// All but the body.
const RESPONSE: &[u8] = b"\x02\x00\xc8\0\0\0\0\0\0\0\x02r1\0\0\0\0\0\0\0\x01\
    \0\0\0\x0ccontent-type\0\0\0\x19text/plain; charset=utf-8";
/// Sent as a 200, of an entry whose status is 500, with 502 as its own.
const ERROR: &[u8] = b"\x02\x00\xc8\x01\xf4\x01\xf6\0\0\0\0\0\0\0\x08internal\0\0\0\0{}";
const RUNNING: &[u8] = b"\x000123456789abcdef";
const NOT_KEPT: &[u8] = b"\x01\x00\xc9";

fn expand(body: &str) -> String {
    body.replace('_', &"x".repeat(200))
}

impl Fixture {
    fn record(&self, state: &[u8]) -> Vec<u8> {
        [&[2], self.fingerprint.map(unhex).as_flattened(), state].concat()
    }

    async fn request(&self, store: &MemoryStore, body: &str) -> Answer {
        let server = Shop::new().open(layer(store.clone())).await;
        let request = server.post("/orders?a=1", "k").header("x-request-id", "r1");
        send(request.header("content-type", self.content_type).body(expand(body))).await
    }

    async fn answer_to(&self, record: &[u8]) -> Answer {
        let store = MemoryStore::new();
        assert_eq!(put(&store, record).await, Put::Stored);
        self.request(&store, self.respelled).await
    }
}

#[tokio::test]
async fn a_body_with_several_spellings_is_stored_in_format_2() {
    for fixture in FIXTURES {
        let store = MemoryStore::new();
        let first = fixture.request(&store, fixture.body).await;
        let record = fixture.record(&[RESPONSE, first.body.as_bytes()].concat());
        assert_eq!(fixture.answer_to(&record).await, first.replayed());
        assert_eq!(put(&store, b"").await, Put::Occupied(record.into()));
    }
}

#[tokio::test]
async fn each_kind_of_record_opens() {
    let (log, _guard) = Log::capture();
    let answer_to = async |state| FIXTURES[0].answer_to(&FIXTURES[0].record(state)).await;
    let error = answer_to(ERROR).await;
    assert_eq!((error.status, &*error.body), (200, "{}"));
    assert!(log.text().contains(r#"code="internal" status=502"#), "{}", log.text());
    answer_to(RUNNING).await.assert_error(409, "idempotency_key_in_progress");
    assert!(answer_to(NOT_KEPT).await.member("message").contains("201 Created"));
}

#[tokio::test]
async fn a_record_that_is_cut_short_is_refused() {
    let whole = FIXTURES[0].record(RESPONSE);
    for len in 0..whole.len() {
        FIXTURES[0].answer_to(&whole[..len]).await.assert_error(503, "idempotency_unavailable");
    }
}

#[tokio::test]
async fn a_record_of_format_1_matches_the_same_bytes() {
    for fixture in FIXTURES {
        let (store, hash) = (MemoryStore::new(), unhex(fixture.fingerprint[0]));
        assert_eq!(put(&store, &[&[1], &hash[..], RUNNING].concat()).await, Put::Stored);
        let answer = fixture.request(&store, fixture.body).await;
        answer.assert_error(409, "idempotency_key_in_progress");
    }
}
