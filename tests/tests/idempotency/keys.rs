//! Which requests are guarded, and whose key is whose.

use http::{HeaderValue, Method};

use crate::support::{Shop, in_memory, send};

#[tokio::test]
async fn post_and_patch_are_guarded_unless_other_methods_are_set() {
    let cases = [
        (in_memory(), &["POST", "PATCH"][..]),
        (in_memory().methods([Method::DELETE]), &["DELETE"]),
    ];
    for (layer, guarded) in cases {
        let server = Shop::new().open(layer).await;
        for method in ["GET", "PUT", "DELETE", "POST", "PATCH"] {
            let request = || {
                let request = server.request(method, "/orders").header("authorization", "alice");
                request.header("idempotency-key", method)
            };
            send(request()).await;
            assert_eq!(send(request()).await.is_replayed, guarded.contains(&method), "{method}");
        }
    }
}

#[tokio::test]
async fn a_key_is_optional_unless_required() {
    let shop = Shop::new();
    let (optional, required) =
        (shop.open(in_memory()).await, shop.open(in_memory().require_key(true)).await);
    for expected in ["1:", "2:"] {
        let answer =
            send(optional.request("POST", "/orders").header("authorization", "alice")).await;
        assert_eq!(answer.body, expected);
    }
    let answer = send(required.request("POST", "/orders").header("authorization", "alice")).await;
    answer.assert_error(400, "invalid_idempotency_key");
    assert_eq!(answer.member("message"), "The Idempotency-Key header is required.");
    assert_eq!(shop.runs(), 2);
}

#[tokio::test]
async fn a_quoted_key_is_the_bare_key() {
    let server = Shop::new().open(in_memory()).await;
    let first = send(server.post("/orders", r#"a"b\c d"#)).await;
    for quoted in [r#""a\"b\\c d""#, r#""a\"b\\c d";v=1"#] {
        assert_eq!(send(server.post("/orders", quoted)).await, first.replayed());
    }
}

#[tokio::test]
async fn a_bad_key_is_a_400_that_names_the_fault() {
    let shop = Shop::new();
    let server = shop.open(in_memory().key_length(8..=128)).await;
    let long = "k".repeat(129);
    let malformed = "must be printable ASCII, bare or as one quoted string";
    let cases: [(&[&str], &str); 13] = [
        (&[""], "is blank"),
        (&["\"        \""], "is blank"),
        (&["1234567"], "must have at least 8 characters"),
        (&["\"1234567\""], "must have at least 8 characters"),
        (&[&long], "must have at most 128 characters"),
        (&["12345678", "12345678"], "was sent more than once"),
        (&["12345678, 12345678"], "was sent more than once"),
        (&["\"12345678\", \"12345678\""], "was sent more than once"),
        (&["\"12345678"], malformed),
        (&["\"12345678\"9"], malformed),
        (&["\"1234\\5678\""], malformed),
        (&["1234\t5678"], malformed),
        (&["schlüssel"], malformed),
    ];
    for (values, fault) in cases {
        let mut request = server.request("POST", "/orders").header("authorization", "alice");
        for value in values {
            request = request
                .header("idempotency-key", HeaderValue::from_bytes(value.as_bytes()).unwrap());
        }
        let answer = send(request).await;
        answer.assert_error(400, "invalid_idempotency_key");
        assert_eq!(answer.member("message"), format!("The Idempotency-Key header {fault}."));
        assert_eq!(answer.member("requestId"), answer.headers["x-request-id"]);
    }
    assert_eq!(shop.runs(), 0);
    for key in ["12345678", &long[1..], &format!("\"{}\"", &long[1..])] {
        assert_eq!(send(server.post("/orders", key)).await.status, 200);
    }
}

#[tokio::test]
async fn by_default_a_key_has_1_to_255_characters() {
    let server = Shop::new().open(in_memory()).await;
    for (length, status) in [(1, 200), (255, 200), (256, 400)] {
        assert_eq!(send(server.post("/orders", &"k".repeat(length))).await.status, status);
    }
}

#[tokio::test]
async fn two_callers_with_one_key_never_see_each_others_response() {
    let server = Shop::new().open(in_memory()).await;
    // The last two would be one if caller and key were simply joined.
    let pairs = [("alice", "k"), ("bob", "k"), ("ab", "c"), ("a", "bc")];
    for is_replayed in [false, true] {
        for (run, (caller, key)) in (1..).zip(pairs) {
            let request = server.request("POST", "/orders").header("authorization", caller);
            let answer = send(request.header("idempotency-key", key)).await;
            assert_eq!((answer.body, answer.is_replayed), (format!("{run}:"), is_replayed));
        }
    }
}

#[tokio::test]
async fn without_a_caller_nothing_is_checked_stored_or_replayed() {
    let store = api_error_catalog_middleware::idempotency::MemoryStore::new();
    let server = Shop::new().open(crate::support::layer(store.clone()).require_key(true)).await;
    for (key, expected) in [("k", "1:"), ("k", "2:"), ("", "3:")] {
        let answer = send(server.request("POST", "/orders").header("idempotency-key", key)).await;
        assert_eq!(answer.body, expected);
    }
    assert_eq!(store.used_bytes(), 0);
}

#[tokio::test]
async fn another_method_path_query_or_body_is_a_conflict() {
    let shop = Shop::new();
    let server = shop.open(in_memory()).await;
    let first = send(server.post("/orders?a=1", "k").body("x")).await;
    let patch = server.request("PATCH", "/orders?a=1").header("authorization", "alice");
    for other in [
        patch.header("idempotency-key", "k").body("x"),
        server.post("/slow?a=1", "k").body("x"),
        server.post("/orders?a=2", "k").body("x"),
        server.post("/orders?a=1", "k").body("y"),
        server.post("/orders?a=1x", "k"),
    ] {
        let answer = send(other).await;
        answer.assert_error(409, "idempotency_key_conflict");
        assert_eq!(answer.headers.get("retry-after"), None);
    }
    let repeat = server.post("/orders?a=1", "k").header("user-agent", "another").body("x");
    assert_eq!(send(repeat).await, first.replayed());
    assert_eq!((shop.runs(), &*first.body), (1, "1:x"));
}
