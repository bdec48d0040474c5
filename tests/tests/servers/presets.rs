//! Every kind of failure, from each framework, in each preset.

use api_error_catalog_middleware::ErrorLayer;
use http::Method;
use reqwest::RequestBuilder;

use crate::support::catalogs::*;
use crate::support::{BODY_LIMIT, Framework, Raw, Reply, SECRET, Server};

pub struct Failure {
    pub request: fn(&Server) -> RequestBuilder,
    pub status: u16,
    pub code: &'static str,
    pub message: &'static str,
}

/// The statuses and texts of a framework's rejections are its own.
pub fn failures(framework: Framework) -> Vec<Failure> {
    fn get(server: &Server, path: &str) -> RequestBuilder {
        server.request(Method::GET, path)
    }
    let failure = |request, (status, code, message)| Failure { request, status, code, message };
    let either = |axum, actix| if framework == Framework::Actix { actix } else { axum };
    let internal = |status| (status, "internal", "The server failed.");
    vec![
        failure(|s| get(s, "/orders/7"), (404, "order_not_found", "Order 7 was not found.")),
        failure(|s| get(s, "/guarded"), (404, "order_not_found", "Order 0 was not found.")),
        failure(|s| get(s, "/source"), internal(500)),
        failure(|s| get(s, "/panic"), internal(500)),
        failure(|s| get(s, &Raw::text(502, SECRET).path()), internal(502)),
        failure(|s| get(s, "/nowhere"), (404, "no_route", "Nothing is here.")),
        failure(|s| get(s, "/json"), (405, "method_not_allowed", "Method Not Allowed")),
        failure(|s| get(s, "/slow"), (408, "request_timeout", "Request Timeout")),
        failure(|s| get(s, "/private"), (401, "unauthenticated", "Sign in.")),
        failure(
            |s| s.post_json("/json", "{"),
            either(
                (
                    400,
                    "bad_request",
                    "Failed to parse the request body as JSON: EOF while parsing an object at line 1 column 1",
                ),
                (
                    400,
                    "bad_request",
                    "Json deserialize error: EOF while parsing an object at line 1 column 1",
                ),
            ),
        ),
        failure(
            |s| s.request(Method::POST, "/json"),
            either(
                (
                    415,
                    "unsupported_media_type",
                    "Expected request with `Content-Type: application/json`",
                ),
                (415, "unsupported_media_type", "Content type error"),
            ),
        ),
        failure(
            |s| get(s, "/orders/seven"),
            either(
                (
                    400,
                    "bad_request",
                    "Invalid URL: Cannot parse `seven` to a whole number from 0 to 18446744073709551615",
                ),
                (
                    404,
                    "no_route",
                    "can not parse \"seven\" to a whole number from 0 to 18446744073709551615",
                ),
            ),
        ),
        failure(
            |s| get(s, "/query"),
            either(
                (400, "bad_request", "Failed to deserialize query string: missing field `count`"),
                (400, "bad_request", "Query deserialize error: missing field `count`"),
            ),
        ),
        failure(
            // A server may close a connection whose request it has not read to the end.
            |s| s.post_json("/json", " ".repeat(BODY_LIMIT + 1)).header("connection", "close"),
            either(
                (
                    413,
                    "payload_too_large",
                    "Failed to buffer the request body: length limit exceeded",
                ),
                (
                    413,
                    "payload_too_large",
                    "JSON payload (257 bytes) is larger than allowed (limit: 256 bytes)",
                ),
            ),
        ),
    ]
}

pub fn assert_envelope<E: InPreset>(reply: &Reply, failure: &Failure) {
    let Failure { status, code, message, .. } = *failure;
    assert_eq!(reply.json(), E::body(&Expected { status, code, message, id: reply.id() }));
    assert_eq!(reply.status, status);
    assert_eq!(reply.header("content-type"), Some(E::CONTENT_TYPE));
    assert_eq!(reply.header("content-length"), Some(&*reply.body.len().to_string()));
    assert!(!reply.has_secret(), "{reply:?}");
}

async fn every_failure_has_the_envelope<E: InPreset>() {
    for server in Server::each(ErrorLayer::<E>::new()) {
        for failure in failures(server.framework) {
            assert_envelope::<E>(&Reply::to((failure.request)(&server)).await, &failure);
        }
        let success = Reply::to(server.post_json("/json", r#"{"count":3}"#)).await;
        assert_eq!((success.status, &*success.body), (200, r#"{"count":3}"#));
        assert_eq!(success.id().len(), 36);
    }
}

macro_rules! presets {
    ($($test:ident: $api:ty),*) => {$(
        #[tokio::test]
        async fn $test() {
            every_failure_has_the_envelope::<$api>().await;
        }
    )*};
}

presets!(nested: NestedApi, flat: FlatApi, tagged: TaggedApi);
presets!(minimal: MinimalApi, flagged: FlaggedApi, problem: ProblemApi);
