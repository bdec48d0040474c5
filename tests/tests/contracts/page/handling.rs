//! The samples of "Handling errors", compiled and run on responses from a server.

use std::fs;
use std::process::Command;

use api_error_catalog::__private::Bare;
use api_error_catalog::bytes::Bytes;
use api_error_catalog::envelope::{Flagged, Minimal, Nested, Problem, Text};
use api_error_catalog::{ApiErrorCatalog, Catalog, Issue, Issues, StatusCode, envelope};
use api_error_catalog_tests::loopback;
use api_error_catalog_tests::recipes::{fastapi, google, json_api, json_rpc, slack};
use api_error_catalog_tests::samples::{Listed, forms};
use axum::Router;
use axum::body::Body;
use axum::routing::get;
use http::Response;
use serde_json::{Value, json};

use super::reading::Reading;

const OWN_TEXT: &str = "It's \"gone\" `${now}` \\ é\u{2028}";
const MISSING: &str = "No such order.";

envelope! {
    struct WithoutCode { "message": message }
}

/// A page's samples, and responses with what the samples must make of each.
struct Trial {
    catalog: &'static Catalog,
    cases: Vec<(Response<Bytes>, Value)>,
}

macro_rules! trial {
    ($envelope:path, $code:literal, $results:expr) => {{
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = $envelope, docs_url = "https://example.com/errors#{code}")]
        enum Errors {
            #[api_error(status = 409, message = "Too late.")]
            Shipped,
            #[api_error(status = 404, code = $code, message = "No such order.")]
            #[allow(deprecated, reason = "the braces in `user_message` are meant")]
            #[api_error(user_message = "It's \"gone\" `${now}` \\ é\u{2028}")]
            Missing,
        }
        Trial::new(&Errors::Missing, &Errors::Shipped, $results)
    }};
}

impl Trial {
    /// `results` are for the unexpected error and for a bare 405.
    fn new<E: ApiErrorCatalog>(expected: &E, other: &E, results: [&str; 2]) -> Self {
        assert_eq!(expected.message(), MISSING);
        let bare = Bare::new(E::CATALOG, StatusCode::METHOD_NOT_ALLOWED).unwrap();
        let foreign = |status, body: &'static str| {
            Response::builder().status(status).body(Bytes::from(body)).unwrap()
        };
        let html = "<h1>Bad Gateway</h1>";
        let from_proxy = if E::CATALOG.envelope().is_plain_text() { html } else { "HTTP 502" };
        let cases = vec![
            (expected.to_response(), json!(OWN_TEXT)),
            (other.to_response(), json!(results[0])),
            (bare.render().to_response(), json!(results[1])),
            (foreign(502, html), json!(from_proxy)),
            (foreign(413, ""), json!("HTTP 413")),
            (foreign(200, r#"{"ok":true,"jsonrpc":"2.0","result":7}"#), Value::Null),
            (foreign(204, ""), Value::Null),
        ];
        Self { catalog: E::CATALOG, cases }
    }

    /// The TypeScript and the Python.
    fn samples(&self) -> [String; 2] {
        let blocks = Reading::of_markdown(&self.catalog.markdown()).code_blocks;
        let samples = Vec::from_iter(blocks.into_iter().filter(|code| code.contains("explain(")));
        samples.try_into().unwrap()
    }
}

fn with_issues() -> Trial {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = json_api::JsonApi)]
    enum Errors {
        #[api_error(status = 422, message = "No such order.")]
        #[allow(deprecated, reason = "the braces in `user_message` are meant")]
        #[api_error(user_message = "It's \"gone\" `${now}` \\ é\u{2028}")]
        Missing(#[api_error(issues)] Issues),
        #[api_error(status = 400)]
        Invalid(#[api_error(issues)] Issues),
    }
    let issues = || Issues::from_iter([Issue::new("is blank").key("title")]);
    let results = ["is blank", "Method Not Allowed"];
    Trial::new(&Errors::Missing(issues()), &Errors::Invalid(issues()), results)
}

fn trials() -> Vec<Trial> {
    let (messages, statuses) = (["Too late.", "Method Not Allowed"], ["HTTP 409", "HTTP 405"]);
    vec![
        trial!(Nested, "missing", messages),
        trial!(Flagged, 40401, messages),
        trial!(Problem, "a\"b\"\\", messages),
        trial!(Listed, "missing", messages),
        trial!(google::Google, "missing", messages),
        trial!(json_rpc::JsonRpc, -32004, messages),
        trial!(fastapi::FastApi, 40401, messages),
        trial!(forms::CodedText, "missing", messages),
        trial!(Text, "missing", messages),
        trial!(WithoutCode, "missing", messages),
        trial!(Minimal, "missing", statuses),
        trial!(forms::PlainProblem, "missing", statuses),
        trial!(slack::Slack, "missing", ["HTTP 200", "HTTP 405"]),
        with_issues(),
    ]
}

#[test]
fn a_sample_branches_on_what_its_envelope_sends() {
    let condition = |trial: &Trial| {
        let [typescript, _] = trial.samples();
        let line = typescript.lines().find(|line| line.contains(" === ")).unwrap();
        line.split(") return").next().unwrap().replace("  if (", "")
    };
    insta::assert_snapshot!(Vec::from_iter(trials().iter().map(condition)).join("\n"), @r#"
    body?.error?.code === "missing"
    body?.code === 40401
    body?.code === "a\"b\"\\"
    body?.errors?.[0]?.["the \"code\""] === "missing"
    body?.error?.details?.[0]?.reason === "missing"
    body?.error?.code === -32004
    response.headers.get("x-error-code") === "40401"
    response.headers.get("X-Error-Code") === "missing"
    response.status === 404
    response.status === 404
    body?.error === "missing"
    body?.type === "https://example.com/errors#missing"
    body?.error === "missing"
    body?.errors?.[0]?.code === "missing"
    "#);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
#[ignore = "needs TypeScript and requests, which .ci/check-page-samples installs"]
async fn the_samples_explain_real_responses() {
    let (folder, trials, mut router) = (tempfile::tempdir().unwrap(), trials(), Router::new());
    let write = |name: &str, contents: &str| fs::write(folder.path().join(name), contents).unwrap();
    let mut expected = Vec::new();
    for (number, trial) in trials.iter().enumerate() {
        let [typescript, python] = trial.samples();
        write(&format!("sample{number}.mts"), &format!("export {typescript}"));
        write(&format!("sample{number}.py"), &python);
        for (position, (response, result)) in trial.cases.iter().cloned().enumerate() {
            let path = format!("/sample{number}/{position}");
            router = router.route(&path, get(async move || response.map(Body::from)));
            expected.push((path, result));
        }
    }
    let origin = format!("http://{}", loopback::serve(router));
    let paths = Vec::from_iter(expected.iter().map(|(path, _)| path.as_str())).join(" ");
    write("run.mjs", include_str!("../../../sites/samples.mjs"));
    write("run.py", include_str!("../../../sites/samples.py"));

    let typescript = "tsc --strict --target es2020 --module nodenext sample*.mts && node run.mjs";
    for runner in [typescript, "python run.py"] {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{runner} {origin} {paths}")]).env("NO_PROXY", "127.0.0.1");
        let output = shell.current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let results: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
        let paths = expected.iter().map(|(path, _)| path.clone());
        assert_eq!(Vec::from_iter(paths.zip(results)), expected, "{runner}");
    }
}
