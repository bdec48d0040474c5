//! Which requests the middleware repeats, and what the caller gets.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use api_error_catalog::StopReason::*;
use api_error_catalog::{ApiErrorCatalog, Received};
use api_error_catalog_middleware::client::{NoResponse, Outcome};
use api_error_catalog_tests::apis::flat::FlatError;
use http::{HeaderName, Method};
use http_body_util::BodyExt;

use crate::loopback::*;
use crate::response;

const KEY: &str = "idempotency-key";

#[tokio::test(start_paused = true)]
async fn a_success_is_one_attempt() {
    let server = Server::playing([ok()]).await;
    let response = client(retries::<FlatError>()).get(&server.url).send().await.unwrap();
    let outcome = Outcome::of(&response).unwrap();
    assert_eq!(outcome.to_string(), "answered after 1 attempt");
    assert_eq!((outcome.stop_reason(), outcome.received()), (None, None));
    assert_eq!((response.text().await.unwrap().as_str(), server.count()), ("done", 1));
}

#[tokio::test(start_paused = true)]
async fn a_spent_quota_is_tried_once() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Quota {
        #[allow(deprecated, reason = "the wait must not make a client retry")]
        #[api_error(status = 429, retry = never, retry_after = 1)]
        Spent,
    }
    let server = Server::playing([refuse(Quota::Spent), ok()]).await;
    assert_eq!(ending(client(retries::<Quota>()).get(&server.url)).await, (1, Some(NotRetryable)));
    assert_eq!(server.count(), 1);
}

#[tokio::test(start_paused = true)]
async fn a_key_is_the_same_on_each_attempt_and_new_for_the_next_call() {
    for method in [Method::POST, Method::PATCH] {
        let server = Server::playing([LOSE, refuse(FlatError::Internal), ok()]).await;
        let client = client(retries::<FlatError>().with_idempotency_keys());
        let request = || client.request(method.clone(), &server.url).body("one order");
        let response = request().send().await.unwrap();
        assert_eq!(ending(request()).await, (1, None));

        let keys = server.seen(KEY);
        assert_eq!(keys.len(), 4);
        assert_eq!((&keys[1], &keys[2]), (&keys[0], &keys[0]));
        assert_ne!(keys[3], keys[0]);
        assert_eq!(uuid::Uuid::parse_str(&keys[0]).unwrap().get_version_num(), 4);
        assert_eq!(Outcome::of(&response).unwrap().idempotency_key().unwrap(), &keys[0]);
        for arrival in server.arrivals() {
            assert_eq!(arrival.line, format!("{method} / HTTP/1.1"));
            assert_eq!(arrival.body, b"one order");
        }
    }
}

#[tokio::test(start_paused = true)]
async fn idempotent_methods_are_repeated_without_a_key() {
    for method in [Method::GET, Method::HEAD, Method::PUT, Method::DELETE] {
        let server = Server::playing([LOSE, bare(503, &[]), ok()]).await;
        let client = client(retries::<FlatError>().with_idempotency_keys());
        assert_eq!(ending(client.request(method, &server.url)).await, (3, None));
        assert_eq!(server.seen(KEY), ["", "", ""]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_callers_own_key_is_kept() {
    for retries in [retries::<FlatError>(), retries::<FlatError>().with_idempotency_keys()] {
        let server = Server::playing([LOSE, ok()]).await;
        let request = client(retries).post(&server.url).header(KEY, "order-17");
        assert_eq!(ending(request).await, (2, None));
        assert_eq!(server.seen(KEY), ["order-17", "order-17"]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_blank_key_is_no_licence_to_repeat() {
    let server = Server::playing([LOSE, ok()]).await;
    let request = client(retries::<FlatError>()).post(&server.url).header(KEY, " ");
    assert_eq!((ending(request).await, server.count()), ((1, Some(NotRepeatable)), 1));
}

#[tokio::test(start_paused = true)]
async fn a_post_without_a_key_whose_response_was_lost_is_never_sent_again() {
    let half_a_head = Act::Send(b"HTTP/1.1 201 Crea".to_vec());
    for loss in [LOSE, half_a_head, Act::Send(b"not HTTP\r\n\r\n".to_vec())] {
        let server = Server::playing([loss, ok()]).await;
        let error = client(retries::<FlatError>()).post(&server.url).send().await.unwrap_err();
        let failure = NoResponse::of(&error).unwrap();
        assert_eq!(failure.outcome().stop_reason(), Some(NotRepeatable));
        assert!(failure.source().unwrap().is::<reqwest::Error>());
        assert!(error.to_string().starts_with("no response; stopped after 1 attempt: repeating"));
        assert_eq!(server.seen(KEY), [""]);
    }
}

#[tokio::test(start_paused = true)]
async fn a_timeout_counts_as_a_lost_response() {
    for (method, expected) in [(Method::POST, NotRepeatable), (Method::GET, DeadlineReached)] {
        let server = silent_server().await;
        let client = client(retries::<FlatError>().with_deadline(Duration::from_millis(1100)));
        let request = client.request(method, &server.url).timeout(Duration::from_secs(1));
        let error = request.send().await.unwrap_err();
        let failure = NoResponse::of(&error).unwrap();
        assert!(failure.cause().unwrap().is_timeout());
        assert_eq!((failure.outcome().stop_reason(), server.count()), (Some(expected), 1));
    }
}

#[tokio::test(start_paused = true)]
async fn a_connection_that_never_opened_is_retried_even_for_a_post() {
    let (socket, url) = closed_port();
    let (socket, server) = (Mutex::new(Some(socket)), Arc::new(Mutex::new(None)));
    let (attempts, started) = (AtomicUsize::new(0), server.clone());
    let start_after_second = after_attempt(move || {
        if attempts.fetch_add(1, Ordering::Relaxed) == 1 {
            let listener = socket.lock().unwrap().take().unwrap().listen(8).unwrap();
            *started.lock().unwrap() = Some(Server::on(listener, |_| ok()));
        }
    });
    let client = builder(retries::<FlatError>()).with(start_after_second).build();
    assert_eq!(ending(client.post(url).body("order")).await, (3, None));
    assert_eq!(server.lock().unwrap().as_ref().unwrap().count(), 1);
}

#[tokio::test(start_paused = true)]
async fn a_server_that_stays_down_gives_the_last_error() {
    let (_socket, url) = closed_port();
    let error = client(retries::<FlatError>()).post(url).send().await.unwrap_err();
    let failure = NoResponse::of(&error).unwrap();
    assert_eq!(failure.outcome().stop_reason(), Some(AttemptsExhausted(5)));
    assert!(failure.cause().unwrap().is_connect());
}

#[tokio::test(start_paused = true)]
async fn a_streamed_body_is_sent_once() {
    for act in [bare(503, &[]), bare(429, &[]), LOSE] {
        let server = Server::playing([act, ok()]).await;
        let chunks = futures_util::stream::iter([Ok::<_, std::io::Error>("chunk")]);
        let client = client(retries::<FlatError>());
        let request = client.put(&server.url).body(reqwest::Body::wrap_stream(chunks));
        assert_eq!((ending(request).await, server.count()), ((1, Some(StreamedBody)), 1));
        assert_eq!(server.arrivals()[0].body, b"5\r\nchunk\r\n0\r\n\r\n");
    }
}

#[tokio::test(start_paused = true)]
async fn a_replayed_error_ends_the_call() {
    let mark = |value| bare(500, &[("Idempotent-Replayed", value)]);
    let server = Server::playing([mark("false"), mark("true"), ok()]).await;
    let request = client(retries::<FlatError>().with_idempotency_keys()).post(&server.url);
    assert_eq!((ending(request).await, server.count()), ((2, Some(Replayed)), 2));
}

#[tokio::test(start_paused = true)]
async fn a_post_is_not_repeated_for_what_a_redirects_target_says() {
    let script = |arrival: &Arrival| match arrival.line.contains("/receipt") {
        true => bare(429, &[]),
        false => bare(303, &[("location", "/receipt")]),
    };
    let (server, client) = (Server::start(script).await, client(retries::<FlatError>()));
    assert_eq!(ending(client.post(&server.url)).await, (1, Some(NotRepeatable)));
    assert_eq!(server.count(), 2);
    assert_eq!(ending(client.get(&server.url)).await, (5, Some(AttemptsExhausted(5))));
}

#[tokio::test(start_paused = true)]
async fn an_unusual_url_is_not_taken_for_a_redirect() {
    for rest in ["a b/é?q=[1]|'\"#top", "?", "a/../b#"] {
        let server = Server::playing([bare(429, &[]), ok()]).await;
        let url = server.url.replace("://", "://user:secret@") + rest;
        assert_eq!(ending(client(retries::<FlatError>()).post(url)).await, (2, None), "{rest}");
    }
}

#[tokio::test(start_paused = true)]
async fn errors_that_are_no_failed_attempt_pass_through() {
    let server = Server::playing([bare(302, &[("location", "/")])]).await;
    let error = client(retries::<FlatError>()).get(&server.url).send().await.unwrap_err();
    assert!(error.is_redirect());
    assert_eq!(server.count(), 11);

    let refuse_all = middleware(|_, _, _| {
        Box::pin(async { Err(reqwest_middleware::Error::middleware(std::fmt::Error)) })
    });
    let client = builder(retries::<FlatError>()).with(refuse_all).build();
    let error = client.get(&server.url).send().await.unwrap_err();
    assert_eq!(error.to_string(), std::fmt::Error.to_string());
    assert!(NoResponse::of(&error).is_none());
}

#[tokio::test(start_paused = true)]
async fn the_caller_gets_the_last_response_whole() {
    let body = |number| format!(r#"{{"error":"internal","message":"failure {number}"}}"#);
    let headers = [("x-amzn-requestid", "r5"), ("set-cookie", "a=1"), ("set-cookie", "b=2")];
    let server = Server::start(move |at| response(503, &headers, body(at.number)).into()).await;
    let id_header = HeaderName::from_static("x-amzn-requestid");
    let client = client(retries::<FlatError>().with_request_id_header(id_header));
    let url = format!("{}orders?page=2", server.url);
    let response = client.get(&url).send().await.unwrap();

    let outcome = Outcome::of(&response).unwrap();
    assert_eq!((outcome.attempts(), outcome.stop_reason()), (5, Some(AttemptsExhausted(5))));
    let shown = outcome.received().unwrap().to_string();
    assert_eq!(shown, "HTTP 503 internal: failure 5 (request id r5)");
    assert_eq!((response.status().as_u16(), response.url().as_str()), (503, url.as_str()));
    assert_eq!(response.headers().get_all("set-cookie").iter().count(), 2);
    assert_eq!(response.remote_addr().unwrap().port(), response.url().port().unwrap());
    assert_eq!(response.content_length(), Some(body(5).len() as u64));
    assert_eq!(response.text().await.unwrap(), body(5));
}

#[tokio::test(start_paused = true)]
async fn an_endless_error_body_is_handed_on_unread() {
    let page: Vec<u8> = (0..=250).cycle().take(Received::MAX_BODY_LEN * 2).collect();
    let server =
        Server::playing([Act::Stall([b"HTTP/1.1 404 \r\n\r\n", &page[..]].concat())]).await;
    let mut response = client(retries::<FlatError>()).get(&server.url).send().await.unwrap();
    assert_eq!(Outcome::of(&response).unwrap().stop_reason(), Some(NotRetryable));
    let mut body = Vec::new();
    while body.len() < page.len() {
        body.extend_from_slice(&response.chunk().await.unwrap().unwrap());
    }
    assert!(body == page);
}

#[tokio::test(start_paused = true)]
async fn a_body_that_breaks_off_is_judged_by_its_status_and_still_fails_for_the_caller() {
    let cut = Act::Send(b"HTTP/1.1 502 \r\ncontent-length: 99\r\n\r\n{\"error\":".to_vec());
    let server = Server::playing([cut]).await;
    let mut response = client(retries::<FlatError>()).get(&server.url).send().await.unwrap();
    assert_eq!(server.count(), 5);
    assert_eq!(response.chunk().await.unwrap().unwrap(), r#"{"error":"#);
    assert!(response.chunk().await.is_err());
}

#[tokio::test(start_paused = true)]
async fn trailers_reach_the_caller() {
    let wire = b"HTTP/1.1 404 \r\ntransfer-encoding: chunked\r\n\r\n\
                 9\r\n{\"error\":\r\nc\r\n\"not_found\"}\r\n0\r\nchecksum: 7\r\n\r\n";
    let server = Server::playing([Act::Send(wire.to_vec())]).await;
    let response = client(retries::<FlatError>()).get(&server.url).send().await.unwrap();
    assert_eq!(Outcome::of(&response).unwrap().received().unwrap().code(), Some("not_found"));
    let body = reqwest::Body::from(response).collect().await.unwrap();
    assert_eq!(body.trailers().unwrap()["checksum"], "7");
    assert_eq!(body.to_bytes(), r#"{"error":"not_found"}"#);
}
