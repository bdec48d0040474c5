//! Which responses are put in the envelope, and what they keep.

use std::time::{Duration, SystemTime};

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_tests::apis::flagged::FlaggedError;
use http::Method;
use tower_http::cors::CorsLayer;
use tower_http::limit::RequestBodyLimitLayer;

use crate::support::catalogs::{FlatApi, NestedApi};
use crate::support::{Delivery, FRAMEWORKS, Framework, Raw, Reply, SECRET, Server, axum_app, log};

const KIB: usize = 1024;

fn sized(status: u16, len: usize) -> Raw {
    Raw { repeat: Some(len), ..Raw::text(status, "x") }
}

#[tokio::test]
async fn a_short_4xx_text_becomes_the_message() {
    for server in Server::each_flat() {
        for (raw, message) in [
            (Raw::text(409, "\"Née\" \\ <b>\n\u{1}"), "\"Née\" \\ <b>\n\u{1}"),
            (Raw::text(409, " taken\n"), "taken"),
            (Raw::untyped(409, "taken"), "taken"),
            (Raw::untyped(409, "taken").header("content-type: Text/Plain ;x=y"), "taken"),
            (Raw::text(409, "taken").header("content-encoding: identity"), "taken"),
            (sized(409, KIB), &"x".repeat(KIB)),
            (sized(409, KIB + 1), "Conflict"),
            (sized(409, 64 * KIB - 1), "Conflict"),
            (Raw::text(409, " \n"), "Conflict"),
            (Raw::untyped(409, "").header("content-type: text/html"), "Conflict"),
            (Raw::untyped(409, "").header("content-encoding: gzip"), "Conflict"),
        ] {
            let reply = server.raw(&raw).await;
            assert_eq!(reply.json()["message"], message, "{raw:?}");
            assert_eq!(reply.header("content-type"), Some("application/json"));
            assert_eq!(reply.header("content-encoding"), None);
        }
    }
}

#[tokio::test]
async fn a_5xx_text_is_never_sent() {
    for server in Server::each_flat() {
        let text = || Raw::text(503, SECRET);
        for raw in [
            Raw::text(500, SECRET),
            Raw::untyped(599, SECRET),
            Raw { repeat: Some(2000), ..text() },
            Raw { repeat: Some(100_000), ..text() },
            text().sent(Delivery::Streamed),
            Raw::untyped(500, SECRET).sent(Delivery::Streamed),
            text().sent(Delivery::Stalled),
            text().sent(Delivery::Endless),
            Raw::text(500, "").sent(Delivery::Stalled),
            text().header("content-encoding: br"),
        ] {
            let reply = server.raw(&raw).await;
            assert_eq!((reply.status, &reply.json()["error"]), (raw.status, &"internal".into()));
            assert!(!reply.has_secret());
            assert_eq!(reply.header("content-encoding"), None);
        }
    }
}

#[tokio::test]
async fn only_the_start_of_a_5xx_text_is_logged() {
    for server in Server::each_flat() {
        let start = "x".repeat(16 * KIB);
        for (raw, cause) in [
            (sized(500, 1024 * KIB), &*start),
            (sized(500, 100).sent(Delivery::Endless), &start),
            (Raw::text(500, "the pool is").sent(Delivery::Stalled), "the pool is"),
        ] {
            let event = format!("ERROR request failed code=internal status=500 cause={cause}");
            assert_eq!(log::of(server.raw(&raw).await.id()), [event], "{server:?}");
        }
    }
}

#[tokio::test]
async fn a_4xx_text_that_stalls_short_of_its_length_does_not_hold_the_answer() {
    for server in Server::each_flat() {
        let raw = Raw::text(409, "is tak").header("content-length: 8").sent(Delivery::Stalled);
        assert_eq!(server.raw(&raw).await.json()["message"], "Conflict", "{server:?}");
    }
}

#[tokio::test]
async fn headers_that_describe_the_old_body_go_with_it() {
    let described = [
        "etag: \"v1\"",
        "last-modified: Sun, 06 Nov 1994 08:49:37 GMT",
        "content-digest: sha-256=:YQ==:",
        "repr-digest: sha-256=:YQ==:",
        "digest: sha-256=YQ==",
        "content-md5: YQ==",
        "content-disposition: attachment; filename=a.txt",
        "content-language: de",
        "content-location: /a.txt",
        "content-range: bytes 0-3/9",
    ];
    for server in Server::each_flat() {
        for raw in [Raw::text(404, "gone"), Raw::untyped(412, ""), Raw::text(500, "oops")] {
            let raw = described.into_iter().fold(raw, Raw::header);
            let reply = server.raw(&raw).await;
            for (name, _) in raw.header_pairs().filter(|&(name, _)| name != "content-type") {
                assert_eq!(reply.header(name), None, "{name} on {server:?}");
            }
        }
        // This one tells the length of the resource.
        let reply = server.raw(&Raw::untyped(416, "").header("content-range: bytes */9")).await;
        assert_eq!(reply.json()["error"], "range_not_satisfiable");
        assert_eq!(reply.header("content-range"), Some("bytes */9"));
    }
}

#[tokio::test]
async fn other_responses_pass_untouched() {
    for server in Server::each_flat() {
        for raw in [
            Raw::untyped(400, r#"{"own":1}"#).header("content-type: application/json"),
            Raw::untyped(500, "<h1>Sorry</h1>").header("content-type: text/html"),
            Raw::untyped(400, "x").header("content-type: text/plainer"),
            Raw::text(400, "packed").header("content-encoding: br"),
            Raw::text(400, "streamed").sent(Delivery::Streamed),
            sized(400, 64 * KIB),
            Raw::untyped(500, "{}")
                .header("content-type: application/json")
                .sent(Delivery::Streamed),
            Raw::untyped(404, "{}").header("content-type: application/json").header("etag: \"v1\""),
            Raw::text(200, "fine"),
            Raw::text(399, "odd"),
            Raw::text(600, "odder"),
            Raw::untyped(204, ""),
        ] {
            let reply = server.raw(&raw).await;
            assert_eq!((reply.status, &reply.body), (raw.status, &raw.body()));
            for (name, value) in raw.header_pairs() {
                assert_eq!(reply.header(name), Some(value));
            }
            assert_eq!(reply.id().len(), 36);
        }
    }
}

#[tokio::test]
async fn the_other_headers_stay() {
    for server in Server::each_flat() {
        assert_eq!(server.get("/json").await.header("allow"), Some("POST"));

        let raw = Raw::text(429, "slow down").header("retry-after: 7").header("content-length: 9");
        let raw = raw.header("access-control-allow-origin: *");
        let reply = server.raw(&raw.header("set-cookie: a=1").header("set-cookie: b=2")).await;
        assert_eq!(reply.json()["error"], "too_many_requests");
        assert_eq!(reply.header("retry-after"), Some("7"));
        assert_eq!(reply.header("access-control-allow-origin"), Some("*"));
        assert_eq!(reply.headers.get_all("set-cookie").iter().count(), 2);
    }
}

#[tokio::test]
async fn the_entrys_headers_fill_in_what_the_response_lacks() {
    for server in Server::each_flat() {
        assert_eq!(server.get("/private").await.header("www-authenticate"), Some("Bearer"));
        let reply = server.raw(&Raw::untyped(401, "").header("www-authenticate: Basic")).await;
        assert_eq!(reply.header("www-authenticate"), Some("Basic"));
    }
}

#[tokio::test]
async fn retry_after_reaches_an_envelope_that_has_a_place_for_it() {
    let past = httpdate::fmt_http_date(SystemTime::UNIX_EPOCH + Duration::from_secs(1));
    for framework in FRAMEWORKS {
        let server = Server::start(framework, ErrorLayer::<NestedApi>::new());
        for (header, seconds) in [("7", Some(7)), (&*past, Some(0)), ("soon", None)] {
            let raw = Raw::untyped(503, "").header(&format!("retry-after: {header}"));
            let reply = server.raw(&raw).await;
            assert_eq!(reply.json()["error"]["details"]["retryAfter"].as_u64(), seconds);
            assert_eq!(reply.header("retry-after"), Some(header));
        }
    }
}

#[tokio::test]
async fn the_code_is_the_fallback_for_the_status_or_the_class_or_the_reason_phrase() {
    let router = axum_app::router::<FlatApi>;
    let server = Server::axum(router().layer(ErrorLayer::<FlaggedError>::new()));
    for (status, code) in [
        (503, "SERVICE_UNAVAILABLE"),
        (504, "ERROR"),
        (405, "METHOD_NOT_ALLOWED"),
        (499, "CLIENT_ERROR"),
    ] {
        let body = server.raw(&Raw::untyped(status, "")).await.json();
        assert_eq!((&body["status"], &body["code"]), (&status.into(), &code.into()));
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(rename_all = "kebab-case")]
    enum OnlyClientErrors {
        #[api_error(status = 400, fallback = "4xx")]
        YourFault,
    }
    let server = Server::axum(router().layer(ErrorLayer::<OnlyClientErrors>::new()));
    assert_eq!(server.get("/nowhere").await.json()["error"]["code"], "your-fault");
    assert_eq!(server.get("/panic").await.json()["error"]["code"], "internal-server-error");
}

#[tokio::test]
async fn head_has_the_headers_of_get_and_no_body() {
    let json = Raw::untyped(400, "{}").header("content-type: application/json").path();
    let html = Raw::untyped(400, "<p>").header("content-type: text/html").path();
    let streamed = Raw::text(400, "streamed").sent(Delivery::Streamed).path();
    let failed = Raw::text(500, SECRET).path();
    for server in Server::each_flat() {
        for path in ["/nowhere", "/orders/7", "/panic", "/query", &json, &html, &streamed, &failed]
        {
            let get = server.get(path).await;
            let head = Reply::to(server.request(Method::HEAD, path)).await;
            assert_eq!((head.status, &*head.body), (get.status, ""));
            assert_eq!(head.header("content-type"), get.header("content-type"), "{path}");
            // The router drops the text that would be the message before the layer sees it.
            let is_unknown = server.framework == Framework::AroundAxum && path == "/query";
            if path != streamed {
                let length = get.header("content-length").filter(|_| !is_unknown);
                assert_eq!(head.header("content-length"), length, "{server:?} {path}");
            }
        }
    }
}

#[tokio::test]
async fn tower_https_layers_work_on_either_side() {
    let layers = tower::ServiceBuilder::new()
        .layer(CorsLayer::permissive())
        .layer(ErrorLayer::<FlatApi>::new())
        .layer(RequestBodyLimitLayer::new(4));
    let server = Server::axum(axum_app::router::<FlatApi>().layer(layers));

    let too_large =
        Reply::to(server.post_json("/json", "12345").header("connection", "close")).await;
    assert_eq!(too_large.json()["error"], "payload_too_large");
    let panicked = server.get("/panic").await;
    assert_eq!(panicked.header("access-control-allow-origin"), Some("*"));
}

#[tokio::test]
async fn a_panic_can_be_left_to_the_server() {
    for framework in FRAMEWORKS {
        let server = Server::start(framework, ErrorLayer::<FlatApi>::new().catch_panics(false));
        assert!(server.request(Method::GET, "/panic").send().await.is_err());
        assert_eq!(server.get("/orders/7").await.status, 404);
    }
}
