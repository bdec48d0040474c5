//! `answer_as`.

use actix_web::ResponseError as _;
use api_error_catalog::{ApiErrorCatalog, Issue, Issues, envelope};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_middleware::error_layer::When;
use axum::Router;
use axum::routing::any;
use http::StatusCode;
use serde_json::json;

use super::api::{self, PROBLEM, Shop, V2, V3, get, layer, servers, vary};
use crate::support::{Server, log};

const AS_V2: &[(&str, &str)] = &[("accept", PROBLEM)];
const AS_V3: &[(&str, &str)] = &[("api-version", "3")];

#[tokio::test]
async fn a_matching_request_gets_the_other_envelope_and_its_links() {
    for server in servers(layer()) {
        for path in ["/fail/7", "/spawned/7"] {
            let reply = get(&server, path, AS_V2).await;
            assert_eq!((reply.status, reply.header("content-type")), (404, Some(PROBLEM)));
            assert_eq!(
                reply.json(),
                json!({
                    "type": "https://example.com/v2#order_not_found", "title": "Not Found",
                    "status": 404, "detail": "Order 7 was not found.", "code": "order_not_found",
                    "id": 7, "requestId": reply.id(),
                }),
            );
            assert_eq!(log::of(reply.id()).len(), 1);
            assert_eq!(get(&server, path, &[]).await.json()["error"], "order_not_found");
        }
        let own_envelope = get(&server, "/fail/legacy", AS_V2).await;
        assert_eq!(own_envelope.json(), json!({ "error": "legacy" }));
        assert_eq!(
            get(&server, "/ok", AS_V2).await.json()["error"],
            "closed",
            "`to_json` ignores it"
        );
    }
    let cached = Shop::Closed.to_response();
    assert_eq!(cached.body(), r#"{"error":"closed","message":"The shop is closed."}"#);
}

#[tokio::test]
async fn the_first_match_brings_its_status_line_path_fallback_and_case() {
    for server in servers(layer()) {
        let reply = get(&server, "/fail/closed?x=1", &[AS_V2[0], AS_V3[0]]).await;
        let body = json!({ "fault": "closed", "text": "The shop is closed.", "at": "/fail/closed", "request": reply.id() });
        assert_eq!((reply.status, reply.json()), (200, body));
        assert_eq!(log::of(reply.id()), ["INFO request refused code=closed status=409"]);

        for (path, status, code) in
            [("/nowhere", 404, "NOT_FOUND"), ("/fail/panic", 500, "CRASHED")]
        {
            let reply = get(&server, path, AS_V3).await;
            assert_eq!((reply.status, &reply.json()["fault"]), (status, &json!(code)));
            assert!(log::only(reply.id()).text.contains(code));
        }
    }
}

#[tokio::test]
async fn accept_is_read_by_its_weights_and_most_specific_ranges() {
    let after_junk = format!("{}{PROBLEM}", "a/b,".repeat(3000));
    let cases: &[(&[&str], bool)] = &[
        (&["Application/Problem+JSON"], true),
        (&["application/problem+json; charset=\"UTF-8\""], true),
        (&["application/json;q=0.899, application/problem+json ; Q=0.9"], true),
        (&["application/json;q=0.5", "*/*"], true),
        (&["application/*, application/json;q=0"], true),
        (&["text/html;x=\"a,application/json\\\",\", application/problem+json;q=0.001"], true),
        (&[",, é ;;=,application/problem+json;q=1.000"], true),
        (&["*/*"], false),
        (&["application/json, application/problem+json"], false),
        (&["application/problem+json;q=0.9, */*"], false),
        (&["application/problem+json;q=0"], false),
        (&["application/problem+json;version=2"], false),
        (&["application/problem+json;q=1.5"], false),
        (&["application/problem+json;q=NaN"], false),
        (&["application/problem+json;q="], false),
        (&["text/html;x=\",application/problem+json"], false),
        (&["text/html"], false),
        (&[""], false),
        (&[&after_junk], false),
    ];
    for server in servers(layer()) {
        for (lines, is_problem) in cases {
            let headers = Vec::from_iter(lines.iter().map(|line| ("accept", *line)));
            let reply = get(&server, "/fail/7", &headers).await;
            assert_eq!(reply.status, 404, "{lines:?}");
            assert_eq!(reply.header("content-type") == Some(PROBLEM), *is_problem, "{lines:?}");
        }
    }
}

#[tokio::test]
async fn a_header_rule_reads_the_first_line_and_a_panic_does_not_match() {
    for server in servers(layer()) {
        for (values, status) in [(["3", "2"], 200), (["2", "3"], 404), (["panic", "3"], 404)] {
            let reply = get(&server, "/fail/7", &values.map(|it| ("api-version", it))).await;
            assert_eq!(reply.status, status, "{values:?}");
        }
        let success = get(&server, "/ok", &[("api-version", "panic")]).await;
        assert_eq!(log::of(success.id()), [""; 0], "a success asks no predicate");
    }
}

#[tokio::test]
async fn a_path_rule_sees_the_prefix_of_a_nested_router() {
    let layer = ErrorLayer::<Shop>::new().answer_as::<V2>(When::path(|it| it.starts_with("/v2/")));
    let api = api::router().layer(layer);
    let server = Server::axum(Router::new().nest("/v1", api.clone()).nest("/v2", api));
    let (old, new) = (server.get("/v1/fail/7").await, server.get("/v2/fail/7").await);
    assert_eq!(
        (&old.json()["error"], &new.json()["code"]),
        (&json!("order_not_found"), &json!("order_not_found"))
    );
    assert_eq!(new.header("vary"), None);
}

#[tokio::test]
async fn every_error_names_each_header_in_vary_once() {
    for server in servers(layer()) {
        for (path, headers) in
            [("/fail/7", &[][..]), ("/fail/7", AS_V3), ("/nowhere", AS_V2), ("/fail/panic", &[])]
        {
            let reply = get(&server, path, headers).await;
            assert_eq!(vary(&reply), ["api-version", "Accept", "Accept-Language"]);
        }
        assert_eq!(server.get("/ok").await.header("vary"), None);
    }
    let varying = |vary| any(async move || (StatusCode::CONFLICT, [("vary", vary)], axum::Json(1)));
    let routes =
        Router::new().route("/some", varying("Origin, ACCEPT")).route("/all", varying("*"));
    let server = Server::axum(routes.layer(layer()).layer(layer()));
    assert_eq!(
        vary(&server.get("/some").await),
        ["Origin", "ACCEPT", "api-version", "Accept-Language"]
    );
    assert_eq!(vary(&server.get("/all").await), ["*"]);
}

#[tokio::test]
async fn an_error_that_the_other_catalog_does_not_declare_is_sent_as_before() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    enum Lookalike {
        #[api_error(status = 409)]
        Closed,
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    struct Checked {
        #[api_error(kind)]
        kind: Lookalike,
        #[api_error(issues)]
        issues: Issues,
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(axum)]
    enum Wrapped {
        Traced(#[api_error(kind)] Shop, #[api_error(detail = "trace")] u8),
        #[api_error(transparent)]
        Plain(Shop),
    }

    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(envelope = envelope::Problem)]
    #[expect(dead_code, reason = "the layer needs only the catalog")]
    enum Around<E: ApiErrorCatalog> {
        #[api_error(transparent)]
        All(E),
    }

    let routes = Router::new()
        .route("/lookalike", any(async || Lookalike::Closed))
        .route("/traced", any(async || Wrapped::Traced(Shop::Closed, 1)))
        .route(
            "/checked",
            any(async || Checked { kind: Lookalike::Closed, issues: Issue::new("is odd").into() }),
        )
        .route("/plain", any(async || Wrapped::Plain(Shop::Closed)));
    let layer = ErrorLayer::<Shop>::new;
    for (layer, expected) in [
        (layer().answer_as::<V2>(When::accepted()), [false, false, false, true]),
        (layer().answer_as::<Around<Lookalike>>(When::accepted()), [true, false, false, false]),
        (layer().answer_as::<Around<Wrapped>>(When::accepted()), [false, true, false, true]),
        (layer().answer_as::<Around<Checked>>(When::accepted()), [true, false, true, false]),
    ] {
        let server = Server::axum(routes.clone().layer(layer));
        for (path, is_problem) in
            ["/lookalike", "/traced", "/checked", "/plain"].into_iter().zip(expected)
        {
            let reply = get(&server, path, AS_V2).await;
            assert_eq!(
                reply.header("content-type") == Some(PROBLEM),
                is_problem,
                "{path} of {expected:?}"
            );
        }
    }
}

#[tokio::test]
async fn actixs_status_code_is_that_of_the_response() {
    let layer = ErrorLayer::<Shop>::new().answer_as::<V3>(When::path(|_| true));
    let server = Server::actix_under(layer, |config| {
        config.route("/", actix_web::web::to(async || Shop::Closed.status_code().to_string()));
    });
    assert_eq!(server.get("/").await.body, "200 OK");
}

#[tokio::test]
async fn documents_ignore_the_request() {
    let page = || Shop::CATALOG.markdown() + &V3::CATALOG.markdown() + &Shop::CATALOG.openapi();
    let server = Server::axum(Router::new().route("/", any(async move || page())).layer(layer()));
    assert_eq!(get(&server, "/", &[AS_V3[0], ("accept-language", "fr")]).await.body, page());
}
