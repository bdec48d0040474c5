//! `translate`.

use api_error_catalog::{ApiErrorCatalog as _, Render};
use api_error_catalog_middleware::error_layer::When;
use api_error_catalog_middleware::{ErrorLayer, Reporter};
use serde_json::json;

use super::api::{PROBLEM, Shop, V2, get, layer, servers};
use crate::support::{SECRET, log};

const FRENCH: (&str, &str) = ("accept-language", "fr");

#[tokio::test]
async fn the_language_is_looked_up_by_weight() {
    // The limit falls inside the last range, which must not count as `fr`.
    let cut = format!("{},fr;q=0", "x".repeat(8 * 1024 - 3));
    let cases: &[(&[&str], &str)] = &[
        (&[], "en"),
        (&["FR"], "fr"),
        (&["de-AT-1996"], "de"),
        (&["pt-br"], "pt-BR"),
        (&["pt"], "en"),
        (&["fra, d"], "en"),
        (&["fr;q=0.5, de;q=0.501"], "de"),
        (&["de, fr"], "de"),
        (&["ja, fr;q=0.1"], "fr"),
        (&["en-GB, fr;q=0.9"], "en"),
        (&["fr;q=0.2", "de;q=0.3"], "de"),
        (&["fr;q=0"], "en"),
        (&["de-AT, de;q=0.0, fr;q=0.1"], "fr"),
        (&["*"], "en"),
        (&["*, fr;q=0.5"], "fr"),
        (&["de;q=2, de;q=-1, de;q=x, -, é, ;, fr;q=0.1"], "fr"),
        (&[&cut], "en"),
    ];
    for server in servers(layer()) {
        for &(lines, language) in cases {
            let headers = Vec::from_iter(lines.iter().map(|line| ("accept-language", *line)));
            let reply = get(&server, "/fail/7", &headers).await;
            assert_eq!(reply.header("content-language"), Some(language), "{lines:?}");
            let message = match language {
                "en" => "Order 7 was not found.".to_owned(),
                other => format!("[{other}] order_not_found 7"),
            };
            assert_eq!(reply.json()["message"], message);
        }
    }
}

#[tokio::test]
async fn the_layers_own_errors_are_translated_but_not_titles_or_logs() {
    for server in servers(layer()) {
        for (path, code, title) in [
            ("/nowhere", "not_found", "Not Found"),
            ("/fail/panic", "internal", "Internal Server Error"),
            ("/spawned/closed", "closed", "Closed"),
        ] {
            let reply = get(&server, path, &[FRENCH, ("accept", PROBLEM)]).await;
            assert_eq!(reply.header("content-language"), Some("fr"));
            let body = reply.json();
            assert_eq!(
                [&body["detail"], &body["title"]],
                [&json!(format!("[fr] {code}")), &json!(title)]
            );
            assert!(!log::only(reply.id()).text.contains("[fr]"));
        }
        let success = get(&server, "/ok", &[FRENCH]).await;
        assert_eq!(success.json()["message"], "The shop is closed.");
        assert_eq!(success.header("content-language"), None);
    }
}

#[tokio::test]
async fn content_language_names_the_message_that_was_sent() {
    for server in servers(layer()) {
        let missing = get(&server, "/fail/closed", &[("accept-language", "pt-BR")]).await;
        assert_eq!(missing.json()["message"], "The shop is closed.");
        assert_eq!(missing.header("content-language"), Some("en"));

        let panicked = get(&server, "/fail/13", &[FRENCH]).await;
        assert_eq!(panicked.json()["message"], "Order 13 was not found.");
        assert_eq!(panicked.header("content-language"), Some("en"));
        let logged = format!("ERROR the translator panicked cause=cannot log in with {SECRET}");
        assert_eq!(log::of(panicked.id())[0], logged);

        let own = get(&server, "/fail/blocked", &[FRENCH]).await;
        assert_eq!(own.header("content-language"), Some("de-CH"));
    }
}

#[tokio::test]
async fn issues_are_translated_from_their_parameters_and_keep_their_paths() {
    for server in servers(layer()) {
        assert_eq!(
            get(&server, "/fail/invalid", &[FRENCH]).await.json()["issues"],
            json!([{ "path": ["a.b", 0], "message": "[fr] ≥ 3" }, { "path": ["count"], "message": "is odd" }]),
        );
    }
}

#[tokio::test]
async fn a_translation_is_escaped_in_json_and_checked_for_a_header() {
    for server in servers(layer()) {
        let headers = [FRENCH, ("api-version", "3")];
        let plain = get(&server, "/fail/7", &headers).await;
        assert_eq!(plain.header("x-message"), Some("[fr] order_not_found 7"));
        let odd = get(&server, "/fail/66", &headers).await;
        assert_eq!(odd.json()["text"], "a \"quote\"\r\nx-injected: 1");
        assert_eq!((odd.header("x-message"), odd.header("x-injected")), (None, None));
    }
}

#[tokio::test]
async fn what_a_translator_or_a_hook_renders_ignores_the_request() {
    let translator = |_: &str, error: &Render<'_>| -> Option<String> {
        let other = Reporter::current().report(&Shop::Closed).message();
        Some(format!("{} {other}", error.to_response().headers()["content-type"].to_str().ok()?))
    };
    let layer = ErrorLayer::<Shop>::new()
        .answer_as::<V2>(When::accepted())
        .translate(["en", "fr"], translator)
        .on_error(|_| {
            assert!(Shop::Closed.to_response().body().starts_with(br#"{"error":"closed""#))
        });
    for server in servers(layer) {
        for path in ["/fail/7", "/nowhere"] {
            let reply = get(&server, path, &[FRENCH, ("accept", PROBLEM)]).await;
            assert_eq!(reply.json()["detail"], "application/json The shop is closed.");
            assert!(log::of(reply.id()).iter().all(|line| !line.contains("panicked")));
        }
    }
}

#[tokio::test]
async fn a_language_that_is_no_tag_is_ignored() {
    let translator = |language: &str, _: &Render<'_>| Some(language.to_owned());
    log::install();
    let layer = ErrorLayer::<Shop>::new().translate(["en\r\nx: 1", "pt_BR", "fr"], translator);
    assert!(log::of("").iter().any(|line| line.starts_with("WARN") && line.contains("pt_BR")));
    for server in servers(layer) {
        let reply = get(&server, "/fail/7", &[("accept-language", "pt_BR")]).await;
        assert_eq!(reply.json()["message"], "Order 7 was not found.");
        assert_eq!(reply.header("content-language"), None);
        assert_eq!(get(&server, "/fail/7", &[FRENCH]).await.json()["message"], "fr");
    }
}
