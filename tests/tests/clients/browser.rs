//! The TypeScript module in Chromium, on a page whose origin is not the API's.
//! `.ci/check-browser` runs it.

use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_tests::loopback;
use axum::response::Html;
use axum::routing::{get, post};
use axum::{Json, Router};
use http::{HeaderMap, HeaderName, StatusCode};
use serde_json::{Value, json};
use tokio::process::Command;
use tokio::sync::mpsc;
use tower_http::cors::{Any, CorsLayer};

use crate::scenarios::manual::CodeInHeader;
use crate::scenarios::modules;

/// The names in the manual's call of `method`, such as `expose_headers`.
fn in_the_manual(method: &str) -> Vec<HeaderName> {
    let manual = include_str!("../../../docs/client-modules.md");
    let list = manual.split_once(&format!(".{method}(")).unwrap().1.split_once(']').unwrap().0;
    list.split('"').skip(1).step_by(2).map(|name| name.parse().unwrap()).collect()
}

/// Each header that the module reads is sent, and is the only source of its value.
fn api(exposed: Vec<HeaderName>) -> String {
    let failing = |id_header: &'static str| {
        post(async move || {
            let headers = [
                (id_header, "r1"),
                ("x-error-code", "busy"),
                ("idempotent-replayed", "true"),
                ("date", "Sun, 06 Nov 1994 08:49:30 GMT"),
                ("retry-after", "Sun, 06 Nov 1994 08:49:37 GMT"),
            ];
            (StatusCode::SERVICE_UNAVAILABLE, headers)
        })
    };
    let cors = CorsLayer::new().allow_origin(Any).allow_methods(Any);
    let router = Router::new()
        .route("/0", failing("x-request-id"))
        .route("/1", failing("request-id"))
        .route("/2", failing("x-trace-id"))
        .route("/referer", get(async |sent: HeaderMap| sent["referer"].as_bytes().to_vec()))
        .layer(cors.allow_headers(in_the_manual("allow_headers")).expose_headers(exposed));
    format!("http://{}", loopback::serve(router))
}

/// The module as JavaScript, which puts its functions into `exports`.
fn compiled(directory: &Path) -> String {
    fs::write(directory.join("errors.ts"), CodeInHeader::CATALOG.typescript()).unwrap();
    let tsc = ["tsc", "--noCheck", "--target", "es2020", "--module", "commonjs", "errors.ts"];
    modules::run(directory, &tsc, "");
    fs::read_to_string(directory.join("errors.js")).unwrap()
}

fn chromium(profile: &Path, url: &str) -> tokio::process::Child {
    let is_root = std::process::Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
    Command::new("chromium")
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .args(["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"])
        // It keeps the browser open after the page has loaded.
        .arg("--remote-debugging-port=0")
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", profile.display()))
        .arg(url)
        .stderr(Stdio::null())
        .kill_on_drop(true)
        .spawn()
        .unwrap()
}

#[tokio::test]
#[ignore = "needs Chromium and tsc"]
async fn the_manuals_cors_headers_are_all_needed_and_enough() {
    let exposed = in_the_manual("expose_headers");
    let without = |left_out| api(exposed.iter().filter(|it| *it != left_out).cloned().collect());
    let apis: Vec<_> =
        [api(exposed.clone())].into_iter().chain(exposed.iter().map(without)).collect();

    let scratch = tempfile::tempdir().unwrap();
    let (module, calls) = (compiled(scratch.path()), include_str!("../../clients/browser.js"));
    let page = format!(
        "<script>const exports = {{}}, APIS = {};</script>\
         <script src=module.js></script><script type=module>{calls}</script>",
        json!(apis),
    );
    let (sender, mut reports) = mpsc::unbounded_channel();
    let site = Router::new()
        .route("/", get(async || Html(page)))
        .route(
            "/module.js",
            get(async || ([("content-type", "text/javascript; charset=utf-8")], module)),
        )
        .route(
            "/report",
            post(async move |Json(report): Json<Value>| sender.send(report).unwrap()),
        );
    let url = format!("http://{}/", loopback::serve(site));

    let mut browser = chromium(&scratch.path().join("profile"), &url);
    let report = tokio::time::timeout(Duration::from_secs(300), reports.recv()).await;
    browser.kill().await.unwrap();
    let report = report.expect("the page has sent no report").unwrap();

    let read =
        json!({ "rawCode": "busy", "requestId": "r1", "retryAfterMs": 7000, "replayed": true });
    let all_read = json!([read, read, read]);
    assert_eq!(report["errors"][0], all_read, "{report}");
    for (position, name) in exposed.iter().enumerate() {
        let errors = &report["errors"][position + 1];
        assert!(errors.is_array() && *errors != all_read, "{name} makes no difference");
    }
    assert_eq!(report["referer"], url + "basket");
    assert_eq!(report["mistake"], "TypeError");
}
