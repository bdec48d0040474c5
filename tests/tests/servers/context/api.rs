//! One API with three envelopes and three languages, served by each framework.

use std::convert::Infallible;
use std::io;
use std::task::Poll;

use actix_web::HttpResponse;
use actix_web::web::{self, ServiceConfig};
use api_error_catalog::{ApiErrorCatalog, Issue, Issues, Render, RequestId, envelope};
use api_error_catalog_middleware::error_layer::{Translate, When};
use api_error_catalog_middleware::idempotency::IdempotencyError;
use api_error_catalog_middleware::{ErrorLayer, Reporter};
use axum::body::Body;
use axum::extract::Path;
use axum::routing::any;
use axum::{Router, response::Response};
use bytes::Bytes;
use futures_util::{Stream, StreamExt as _, stream};
use http::{HeaderName, Method};
use tokio::task::yield_now;

use crate::support::{Reply, SECRET, Server};

pub const PROBLEM: &str = "application/problem+json";

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix, envelope = envelope::Flat)]
pub enum Shop {
    #[api_error(status = 404, message = "Order {0} was not found.")]
    OrderNotFound(#[api_error(detail = "id")] u64),
    #[api_error(status = 409, message = "The shop is closed.", title = "Closed")]
    Closed,
    #[api_error(status = 422, message = "The order is invalid.")]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 410, message = "Gone.", envelope = envelope::Minimal)]
    Legacy,
    #[api_error(status = 451, message = "Verboten.", headers("Content-Language" = "de-CH"))]
    Blocked,
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    Internal,
    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] io::Error),
    #[api_error(transparent)]
    Idempotency(#[api_error(from)] IdempotencyError),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Problem, docs_url = "https://example.com/v2#{code}")]
#[expect(dead_code, reason = "the layer needs only the catalog")]
pub enum V2 {
    #[api_error(transparent)]
    All(Shop),
}

envelope! {
    #[status = 200]
    #[header("x-message" = message)]
    pub struct Rpc {
        "fault": code, "text": message, "at": request_path, "request": request_id,
        "issues"?: issues { "text": message }, ..details
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Rpc, rename_all = "SCREAMING_SNAKE_CASE")]
#[expect(dead_code, reason = "the layer needs only the catalog")]
pub enum V3 {
    #[api_error(transparent)]
    All(Shop),
    #[api_error(status = 500, message = "Crashed.", fallback)]
    Crashed,
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::context::api::Shop,
    crate::context::api::V2,
    crate::context::api::V3
);

pub struct Translator;

impl Translate for Translator {
    fn message(&self, language: &str, error: &Render<'_>) -> Option<String> {
        match (error.code(), error.details().get::<u64>("id")) {
            ("closed", _) if language == "pt-BR" => None,
            (_, Some(13)) => panic!("cannot log in with {SECRET}"),
            (_, Some(66)) => Some("a \"quote\"\r\nx-injected: 1".to_owned()),
            (code, Some(id)) => Some(format!("[{language}] {code} {id}")),
            (code, None) => Some(format!("[{language}] {code}")),
        }
    }

    fn issue(&self, language: &str, issue: &Issue) -> Option<String> {
        Some(format!("[{language}] ≥ {}", issue.get_param("min")?))
    }
}

pub fn layer() -> ErrorLayer<Shop> {
    with_choices(ErrorLayer::new())
}

pub fn with_choices(layer: ErrorLayer<Shop>) -> ErrorLayer<Shop> {
    let version = When::header(HeaderName::from_static("api-version"), |value| match value {
        "panic" => panic!("cannot log in with {SECRET}"),
        value => value == "3",
    });
    let layer = layer.answer_as::<V3>(version).answer_as::<V2>(When::accepted());
    layer.translate(["en", "fr", "de", "pt-BR"], Translator)
}

pub fn error(name: &str) -> Shop {
    match name {
        "closed" => Shop::Closed,
        "invalid" => Shop::Invalid(Issues::from_iter([
            Issue::new("is too small").key("a.b").index(0).code("range").param("min", 3),
            Issue::new("is odd").key("count"),
        ])),
        "legacy" => Shop::Legacy,
        "blocked" => Shop::Blocked,
        "io" => io::Error::other(SECRET).into(),
        "panic" => panic!("cannot log in with {SECRET}"),
        id => Shop::OrderNotFound(id.parse().unwrap()),
    }
}

/// One line with the current id, the error's JSON, and nothing after that.
pub fn lines(name: String) -> impl Stream<Item = Result<Bytes, Infallible>> {
    let first = stream::once(async {
        yield_now().await;
        Ok(format!("{}\n", RequestId::current().unwrap()).into())
    });
    let rest = stream::poll_fn(move |_| Poll::Ready(Some(Err(error(&name)))));
    Reporter::current().stream(first.chain(rest), |error| Ok(error.to_json().into()))
}

pub fn router() -> Router {
    async fn fail(Path(name): Path<String>) -> Shop {
        yield_now().await;
        error(&name)
    }
    async fn spawned(Path(name): Path<String>) -> Response {
        let task = RequestId::propagate(async move { error(&name).to_response() });
        tokio::spawn(task).await.unwrap().map(Body::from)
    }
    Router::new()
        .route("/fail/{name}", any(fail))
        .route("/spawned/{name}", any(spawned))
        .route("/stream/{name}", any(async |Path(name)| Body::from_stream(lines(name))))
        .route("/ok", any(async || Shop::Closed.to_json()))
}

pub fn routes(config: &mut ServiceConfig) {
    async fn fail(name: web::Path<String>) -> Result<String, Shop> {
        yield_now().await;
        Err(error(&name))
    }
    async fn spawned(name: web::Path<String>) -> HttpResponse {
        let task = RequestId::propagate(async move { HttpResponse::from_error(error(&name)) });
        actix_web::rt::spawn(task).await.unwrap()
    }
    let stream =
        async |name: web::Path<String>| HttpResponse::Ok().streaming(lines(name.into_inner()));
    config
        .route("/fail/{name}", web::to(fail))
        .route("/spawned/{name}", web::to(spawned))
        .route("/stream/{name}", web::to(stream))
        .route("/ok", web::to(async || Shop::Closed.to_json()));
}

pub fn servers(layer: ErrorLayer<Shop>) -> [Server; 2] {
    [Server::axum(router().layer(layer.clone())), Server::actix_under(layer, routes)]
}

pub async fn get(server: &Server, path: &str, headers: &[(&str, &str)]) -> Reply {
    let request = server.request(Method::GET, path);
    Reply::to(headers.iter().fold(request, |it, (name, value)| it.header(*name, value.as_bytes())))
        .await
}

/// Every name in every `Vary` line.
pub fn vary(reply: &Reply) -> Vec<&str> {
    let lines = reply.headers.get_all("vary").iter();
    lines.flat_map(|line| line.to_str().unwrap().split(", ")).collect()
}
