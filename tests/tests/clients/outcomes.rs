//! What a failed call tells its caller. The scenarios have the cases that all clients share.

use std::sync::Mutex;
use std::time::Duration;

use api_error_catalog::StopReason::{self, *};
use api_error_catalog_middleware::client::{Outcome, RetryMiddleware};
use api_error_catalog_tests::apis::flat::FlatError;
use http::Extensions;
use reqwest::multipart::Form;
use reqwest_middleware::{Error, RequestBuilder};

use crate::loopback::*;

const SECOND: Duration = Duration::from_secs(1);

fn keyed() -> RetryMiddleware {
    retries::<FlatError>().with_idempotency_keys()
}

async fn failure(request: RequestBuilder) -> (Error, (u32, Option<StopReason>, bool)) {
    let ((client, request), mut extensions) = (request.build_split(), Extensions::new());
    let error = client.execute_with_extensions(request.unwrap(), &mut extensions).await;
    let outcome = extensions.get::<Outcome>().unwrap();
    (error.unwrap_err(), (outcome.attempts(), outcome.stop_reason(), outcome.may_have_run()))
}

#[tokio::test(start_paused = true)]
async fn the_text_warns_of_a_write_that_may_have_run() {
    let text = async |first, method| {
        let server = Server::playing([bare(first, &[]), bare(429, &[])]).await;
        outcome(client(keyed()).request(method, &server.url)).await.to_string()
    };
    let plain = format!("stopped after 5 attempts: {}", AttemptsExhausted(5));
    assert_eq!(text(429, http::Method::POST).await, plain);
    assert_eq!(text(504, http::Method::GET).await, plain);
    assert_eq!(
        text(504, http::Method::POST).await,
        plain + " (it may have run: send it again only with the same idempotency key)",
    );

    let server = silent_server().await;
    let cut_off = outcome(client(retries::<FlatError>().with_deadline(SECOND)).post(&server.url));
    assert!(
        cut_off.await.to_string().ends_with("may have run: check that before you send it again)")
    );
}

#[tokio::test(start_paused = true)]
async fn a_lost_attempt_counts_when_later_ones_get_no_connection() {
    let ((_socket, closed), server) = (closed_port(), Server::playing([LOSE]).await);
    let first = Mutex::new(Some(server.url.parse().unwrap()));
    let once_open = middleware(move |mut request, extensions, next| {
        if let Some(url) = first.lock().unwrap().take() {
            *request.url_mut() = url;
        }
        Box::pin(next.run(request, extensions))
    });
    let client = builder(keyed()).with(once_open).build();
    assert_eq!(failure(client.post(&closed)).await.1, (5, Some(AttemptsExhausted(5)), true));
    assert_eq!(failure(client.post(&closed)).await.1, (5, Some(AttemptsExhausted(5)), false));
}

#[tokio::test(start_paused = true)]
async fn reqwests_own_errors_keep_their_kind() {
    let client = client(keyed().with_reqwest_errors().with_deadline(9 * SECOND));
    let (held, (_socket, closed)) = (hold_clock(), closed_port());
    let impatient =
        crate::loopback::client(keyed().with_reqwest_errors().with_deadline(SECOND / 10));
    let (error, ending) = failure(impatient.post(closed)).await;
    assert!(error.is_connect() && !error.is_timeout());
    assert_eq!(ending, (1, Some(DeadlineReached), false));
    drop(held);

    let server = silent_server().await;
    let (error, ending) = failure(client.post(&server.url).timeout(SECOND * 89 / 10)).await;
    assert!(error.is_timeout() && error.is_request());
    assert_eq!(ending, (1, Some(DeadlineReached), true));

    let server = silent_server().await;
    let (error, ending) = failure(client.post(&server.url)).await;
    assert!(error.is_timeout() && !error.is_connect());
    assert_eq!(error.url().unwrap().as_str(), server.url);
    assert_eq!(ending, (1, Some(DeadlineReached), true));
}

#[tokio::test(start_paused = true)]
async fn an_error_that_passes_through_has_an_outcome_too() {
    let server = Server::playing([bare(307, &[("location", "/")])]).await;
    let (error, ending) = failure(client(keyed()).post(&server.url)).await;
    assert_eq!((error.is_redirect(), ending), (true, (1, Some(NotRetryable), true)));
}

#[tokio::test(start_paused = true)]
async fn the_callers_mistake_is_returned_at_once_and_has_not_run() {
    let server = Server::playing([ok()]).await;
    let (error, ending) = failure(client(keyed()).post(server.url.replace("http", "ftp"))).await;
    assert_eq!((error.is_builder(), ending), (true, (1, Some(NotRetryable), false)));

    let schemeless = server.url.replace("http://127.0.0.1", "localhost");
    assert!(client(keyed()).post(schemeless).send().await.unwrap_err().is_builder());
}

#[tokio::test(start_paused = true)]
async fn a_multipart_body_is_a_stream() {
    let server = Server::playing([bare(503, &[]), ok()]).await;
    let (client, request) = client(keyed()).post(&server.url).build_split();
    let upload = reqwest::RequestBuilder::from_parts(reqwest::Client::new(), request.unwrap());
    let upload = upload.multipart(Form::new().text("name", "tea")).build().unwrap();
    assert_eq!(ending(RequestBuilder::from_parts(client, upload)).await, (1, Some(StreamedBody)));
}
