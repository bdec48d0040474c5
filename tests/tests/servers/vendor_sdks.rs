//! The recipes, read by the vendors' own SDKs. Each test serves one catalog on loopback and runs
//! its script under `tests/sdks`. No handler writes a response: each returns an error.

use std::convert::Infallible;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, fs, future};

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, RequestId};
use api_error_catalog_middleware::{ErrorLayer, Reporter};
use api_error_catalog_tests::loopback;
use api_error_catalog_tests::recipes::{azure, google, json_rpc, openai, slack, stripe};
use axum::extract::Request;
use axum::middleware::map_request;
use axum::response::sse::{Event, Sse};
use axum::routing::{MethodRouter, any};
use axum::{Json, Router};
use futures_util::stream;
use http::HeaderName;
use serde_json::Value;
use tokio::process::Command;

/// The path of each request that reached the server.
struct Arrivals(Vec<String>);

impl Arrivals {
    fn at(&self, path: &str) -> usize {
        self.0.iter().filter(|arrived| *arrived == path).count()
    }
}

async fn run<E: ApiErrorCatalog + 'static>(
    script: &str,
    routes: Router,
    layer: ErrorLayer<E>,
) -> Arrivals {
    let paths = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&paths);
    let app = routes.layer(layer).layer(map_request(move |request: Request| {
        noted.lock().unwrap().push(request.uri().path().to_owned());
        future::ready(request)
    }));
    run_script(script, &format!("http://{}", loopback::serve(app))).await;
    Arrivals(paths.lock().unwrap().clone())
}

pub async fn run_script(script: &str, origin: &str) {
    // With an empty home and no other variable, an SDK finds no proxy, key or setting of the machine.
    let home = tempfile::tempdir().unwrap();
    let output = Command::new(env::var_os("SDK_PYTHON").expect("`.ci/check-sdks` sets SDK_PYTHON"))
        .arg("-B")
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("sdks").join(script))
        .arg(origin)
        .env_clear()
        .env("HOME", home.path())
        .output()
        .await
        .unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
}

fn fails<E: axum::response::IntoResponse + 'static>(error: fn() -> E) -> MethodRouter {
    any(move || async move { error() })
}

fn issues() -> Issues {
    Issues::from_iter([
        Issue::new("is \"blank\"").key("authors").index(1).key("name").code("Blank"),
        Issue::new("is too large"),
    ])
}

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn google_api_core_and_protobuf_read_each_detail() {
    use google::ApiError::{self, InvalidBook, NoBook, QuotaExceeded};

    let no_book = || NoBook { book: "<Emma>".into(), shelf: 7, nearby: Some(vec![6, 8]) };
    let routes = Router::new()
        .route("/missing", fails(no_book))
        .route("/quota", fails(|| QuotaExceeded(Duration::from_millis(1500))))
        .route("/forever", fails(|| QuotaExceeded(Duration::MAX)))
        .route("/invalid", fails(|| InvalidBook(issues())));
    run("check_google.py", routes, ErrorLayer::<ApiError>::new()).await;
}

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn openai_reads_the_error_and_retries_as_the_catalog_says() {
    use openai::ApiError::{self, InsufficientQuota, RateLimitExceeded, UnsupportedValue};

    let routes = Router::new()
        .route("/v1/models/invalid", fails(|| UnsupportedValue { param: "temperature".into() }))
        .route("/v1/models/quota", fails(|| InsufficientQuota))
        .route("/v1/models/busy", fails(|| RateLimitExceeded(Duration::from_millis(5))));
    let arrivals = run("check_openai.py", routes, ErrorLayer::<ApiError>::new()).await;
    assert_eq!(arrivals.at("/v1/models/quota"), 1);
    assert_eq!(arrivals.at("/v1/models/busy"), 3);
}

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn stripe_reads_the_error_and_retries_as_the_catalog_says() {
    use stripe::ApiError::{
        self, AlreadyRefunded, CardDeclined, CardLimitReached, LockTimeout, ParameterMissing,
    };

    let routes = Router::new()
        .route("/v1/charges/declined", fails(|| CardDeclined { decline_code: "lost_card".into() }))
        .route("/v1/charges/invalid", fails(|| ParameterMissing("amount".into())))
        .route("/v1/charges/limit", fails(|| CardLimitReached))
        .route("/v1/charges/refunded", fails(|| AlreadyRefunded))
        .route("/v1/charges/locked", fails(|| LockTimeout));
    let id_header = HeaderName::from_static("request-id");
    let layer = ErrorLayer::<ApiError>::new().request_id_header(id_header);
    let arrivals = run("check_stripe.py", routes, layer).await;
    assert_eq!(arrivals.at("/v1/charges/limit"), 1);
    // Left to itself, the SDK would repeat the 409 and not the 429.
    assert_eq!(arrivals.at("/v1/charges/refunded"), 1);
    assert_eq!(arrivals.at("/v1/charges/locked"), 2);
}

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn azure_core_reads_the_code_from_the_body_and_the_header() {
    use azure::ApiError::{self, BlobNotFound, InvalidInput};

    let missing = || BlobNotFound { target: "a.txt".into(), container: "notes".into() };
    let routes = Router::new()
        .route("/missing", fails(missing))
        .route("/invalid", fails(|| InvalidInput(issues())));
    run("check_azure.py", routes, ErrorLayer::<ApiError>::new()).await;
}

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn slack_sdk_raises_for_a_200_and_waits_out_a_429() {
    use slack::ApiError::{self, ChannelNotFound, MissingScope, RateLimited};

    let routes = Router::new()
        .route("/api/chat.postMessage", fails(|| ChannelNotFound))
        .route("/api/users.list", fails(|| MissingScope { needed: "users:read".into() }))
        .route("/api/conversations.list", fails(|| RateLimited));
    let arrivals = run("check_slack.py", routes, ErrorLayer::<ApiError>::new()).await;
    assert_eq!(arrivals.at("/api/chat.postMessage"), 1);
    assert_eq!(arrivals.at("/api/conversations.list"), 2);
}

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn a_json_rpc_client_gets_a_negative_code_and_its_own_id() {
    use json_rpc::{ApiError, Fault};

    let call = async |Json(request): Json<Value>| {
        let method = request["method"].as_str().unwrap_or_default().to_owned();
        ApiError { fault: Fault::MethodNotFound { method }, id: request["id"].clone() }
    };
    let routes = Router::new().route("/rpc", any(call));
    run("check_json_rpc.py", routes, ErrorLayer::<ApiError>::new()).await;
}

#[derive(Debug, ApiErrorCatalog)]
enum StreamError {
    #[api_error(status = 503, message = "The model is overloaded.")]
    Overloaded(#[api_error(detail = "queue")] u32),
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::vendor_sdks::StreamError
);

#[tokio::test]
#[ignore = "needs the SDKs that .ci/check-sdks installs"]
async fn openai_and_anthropic_raise_on_the_same_frame_of_a_stream() {
    let stream_after = |first: Event| {
        any(async move || {
            let events = stream::iter([Ok(first), Err(StreamError::Overloaded(12))]);
            Sse::new(Reporter::current().stream(events, |error| {
                Ok::<_, Infallible>(Event::default().event("error").data(error.to_json()))
            }))
        })
    };
    let chunk = Event::default().data(r#"{"id":"first","choices":[]}"#);
    let block = Event::default()
        .event("content_block_stop")
        .data(r#"{"type":"content_block_stop","index":0}"#);
    let routes = Router::new()
        .route("/v1/chat/completions", stream_after(chunk))
        .route("/v1/messages", stream_after(block));
    let arrivals = run("check_streams.py", routes, ErrorLayer::<StreamError>::new()).await;
    assert_eq!(arrivals.0.len(), 2);
}

#[tokio::test]
#[ignore = "needs the compilers that .ci/check-sdks installs"]
async fn the_generated_modules_read_a_frame_of_a_stream() {
    let reporter = RequestId::new("r1").unwrap().scope(Reporter::current);
    let frame = reporter.report(&StreamError::Overloaded(12)).to_json();
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("errors.py"), StreamError::CATALOG.python()).unwrap();
    fs::write(folder.path().join("errors.ts"), StreamError::CATALOG.typescript()).unwrap();
    let output = async |program: &str, arguments: &[&str]| {
        let output =
            Command::new(program).args(arguments).current_dir(&folder).output().await.unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };

    let python = "import errors, sys; e = errors.parse_error(200, sys.argv[1]); \
        print(e.code, e.details['queue'], e.request_id, e.retry)";
    let javascript = "const e = require('./errors.js').parseError(200, process.argv[1]); \
        console.log([e.code, e.details.queue, e.requestId, e.retry].join(' '))";
    output("tsc", &["--target", "es2020", "--module", "commonjs", "errors.ts"]).await;
    let expected = format!("overloaded 12 r1 {}\n", StreamError::Overloaded(12).retry());
    assert_eq!(output("python", &["-c", python, &frame]).await, expected);
    assert_eq!(output("node", &["-e", javascript, &frame]).await, expected);
}
