//! What Sentry makes of the log's events, with its own layer and no other code.

use std::io;
use std::num::ParseIntError;

use actix_web::{App, test as actix_test, web};
use api_error_catalog::ApiErrorCatalog;
use api_error_catalog_middleware::ErrorLayer;
use axum::Router;
use axum::routing::get;
use sentry::ClientOptions;
use sentry::integrations::panic::PanicIntegration;
use sentry::protocol::Event;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::Layer as _;
use tracing_subscriber::layer::SubscriberExt as _;

use crate::support::{SECRET, Server, log};

#[derive(Debug, thiserror::Error)]
#[error("cannot read the settings")]
struct SettingsError(#[from] io::Error);

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix)]
enum ApiError {
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] SettingsError),
    #[api_error(same_as = Internal)]
    Parse(#[api_error(from)] ParseIntError),
    #[api_error(status = 503)]
    Overloaded,
    #[api_error(status = 504, code = 50401)]
    TimedOut,
}

api_error_catalog_tests::same_from_source!("tests/servers/main.rs", crate::sentry::ApiError);

async fn read() -> Result<String, ApiError> {
    Err(SettingsError(io::ErrorKind::NotFound.into()).into())
}

async fn parse() -> Result<String, ApiError> {
    Ok("x".parse::<u8>()?.to_string())
}

const PATHS: [&str; 3] = ["/read", "/parse", "/nowhere"];

/// Sentry's hub and the subscriber are those of this thread, so `requests` must stay on it.
fn captured(options: ClientOptions, requests: impl Future<Output = ()>) -> Vec<Event<'static>> {
    log::install();
    let layer = sentry::integrations::tracing::ErrorLayer::new().with_filter(LevelFilter::ERROR);
    let _default = tracing::subscriber::set_default(tracing_subscriber::registry().with(layer));
    let run = || actix_web::rt::System::new().block_on(requests);
    sentry::test::with_captured_events_options(run, options)
}

fn assert_two_exceptions(requests: impl Future<Output = ()>) {
    let events = captured(ClientOptions::default(), requests);
    let chains = events.iter().map(|event| {
        Vec::from_iter(
            event.exception.iter().map(|link| (&*link.ty, link.value.as_deref().unwrap())),
        )
    });
    assert_eq!(
        Vec::from_iter(chains),
        [
            vec![("Kind", "entity not found"), ("SettingsError", "cannot read the settings")],
            vec![("ParseIntError", "invalid digit found in string")],
        ],
        "{events:#?}",
    );
}

#[test]
fn under_axum_an_io_failure_and_a_parse_failure_are_two_exceptions() {
    assert_two_exceptions(async {
        let router = Router::new().route("/read", get(read)).route("/parse", get(parse));
        let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));
        for path in PATHS {
            server.get(path).await;
        }
    });
}

#[test]
fn under_actix_an_io_failure_and_a_parse_failure_are_two_exceptions() {
    assert_two_exceptions(async {
        let app = App::new().route("/read", web::to(read)).route("/parse", web::to(parse));
        let app = actix_test::init_service(app.wrap(ErrorLayer::<ApiError>::new())).await;
        for path in PATHS {
            actix_test::call_service(&app, actix_test::TestRequest::with_uri(path).to_request())
                .await;
        }
    });
}

/// Sentry ignores the message of an event that has an exception, and the numbers in its value.
#[test]
fn each_code_without_a_cause_is_an_exception_type_of_its_own() {
    let events = captured(ClientOptions::default(), async {
        let router = Router::new()
            .route("/a", get(async || ApiError::Overloaded))
            .route("/b", get(async || ApiError::TimedOut));
        let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));
        server.get("/a").await;
        server.get("/b").await;
    });
    let types = events.iter().flat_map(|event| event.exception.iter().map(|link| &link.ty));
    assert_eq!(Vec::from_iter(types), ["overloaded", "50401"]);
}

/// The `before_send` of docs/monitoring.md.
fn without_second_panic(event: Event<'static>) -> Option<Event<'static>> {
    let is_ours = event.logger.as_deref() == Some("api_error_catalog");
    let is_panic = event.exception.iter().any(|exception| exception.ty == "panic");
    (!(is_ours && is_panic)).then_some(event)
}

#[test]
fn the_manuals_filter_leaves_one_event_for_a_panic() {
    async fn panics() {
        panic!("cannot log in with {SECRET}")
    }
    let loggers = |options: ClientOptions| {
        let events = captured(options.add_integration(PanicIntegration::new()), async {
            let router = Router::new().route("/panic", get(panics)).route("/parse", get(parse));
            let server = Server::axum(router.layer(ErrorLayer::<ApiError>::new()));
            server.get("/panic").await;
            server.get("/parse").await;
        });
        Vec::from_iter(events.into_iter().map(|event| event.logger.is_some()))
    };
    assert_eq!(loggers(ClientOptions::default()), [false, true, true]);
    assert_eq!(loggers(ClientOptions::default().before_send(without_second_panic)), [false, true]);
}
