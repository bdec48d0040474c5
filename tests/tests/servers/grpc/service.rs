//! A tonic service that fails as each request says. It is put together from the parts that
//! tonic's generated code uses, so the tests need no `protoc`.

use std::io;
use std::net::SocketAddr;
use std::task::Poll;
use std::time::Duration;

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, envelope};
use api_error_catalog_middleware::error_layer::When;
use api_error_catalog_middleware::{ErrorLayer, Reporter};
use api_error_catalog_tests::loopback;
use axum::extract::Request;
use axum::middleware::map_request;
use axum::response::{IntoResponse as _, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use futures_util::{StreamExt as _, stream};
use http::StatusCode;
use tonic::Status;
use tonic::server::Grpc;
use tonic::service::Routes;
use tonic::transport::server::{Server, TcpIncoming};
use tonic_prost::ProstCodec;
use tower::service_fn;

use crate::context::api::Translator;
use crate::support::{SECRET, log};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(
    axum,
    tonic,
    grpc_domain = "shop.example.com",
    docs_url = "https://example.com/e#{code}"
)]
#[api_error(sets(FindError(OrderNotFound)))]
pub enum ApiError {
    #[api_error(status = 401, message = "Sign in.", fallback, headers("WWW-Authenticate" = "Bearer"))]
    Unauthenticated,
    #[api_error(status = 404, message = "Order {0} was not found.")]
    OrderNotFound(#[api_error(detail = "id")] u64),
    #[api_error(status = 409, grpc = FAILED_PRECONDITION)]
    OrderShipped,
    #[api_error(status = 422, message = "The order is invalid.")]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 400, message = "Too much.")]
    Large {
        #[api_error(message)]
        message: Option<String>,
        #[api_error(detail)]
        small: u8,
        #[api_error(detail)]
        text: String,
        #[api_error(header = "X-Note")]
        note: Option<String>,
        #[api_error(issues)]
        issues: Issues,
    },
    #[api_error(status = 503)]
    Busy(#[api_error(retry_after)] Duration),
    #[api_error(status = 500, message = "The server failed.", fallback = "5xx")]
    Internal,
    #[api_error(same_as = Internal)]
    Io(#[api_error(from)] io::Error),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Problem, rename_all = "UPPERCASE", docs_url = "https://example.com/v2")]
#[expect(dead_code, reason = "the layer needs only the catalog")]
enum V2 {
    #[api_error(transparent)]
    All(ApiError),
}

api_error_catalog_tests::same_from_source!(
    "tests/servers/main.rs",
    crate::grpc::service::ApiError,
    crate::grpc::service::V2
);

pub const PUSHBACK: Duration = Duration::from_millis(400);

pub fn error(name: &str) -> ApiError {
    let large = |message, text| ApiError::Large {
        message,
        small: 1,
        text,
        note: None,
        issues: Issues::new(),
    };
    let issue =
        |index| Issue::new("is too small").key("items").index(index).code("range").param("min", 3);
    match name {
        "invalid" => ApiError::Invalid(Issues::from_iter([issue(0), Issue::new("is odd")])),
        "many issues" => ApiError::Invalid((0..5000).map(issue).collect()),
        "large detail" => large(None, "x".repeat(100_000)),
        "long message" => large(Some("заказ 😀 % ".repeat(5000)), String::new()),
        "busy" => ApiError::Busy(PUSHBACK),
        "io" => io::Error::other(SECRET).into(),
        "panic" => panic!("cannot log in with {SECRET}"),
        id => ApiError::OrderNotFound(id.parse().unwrap()),
    }
}

async fn unary(request: tonic::Request<String>) -> Result<tonic::Response<String>, Status> {
    match request.get_ref().as_str() {
        "ok" => Ok(tonic::Response::new("fine".to_owned())),
        "foreign" => Err(Status::unavailable("no backend")),
        "reported" => Err(Reporter::current().report(&error("io")).to_grpc()),
        name => Err(error(name))?,
    }
}

pub fn router() -> Router {
    let grpc = || Grpc::new(ProstCodec::<String, String>::default());
    let streaming = service_fn(async |request: tonic::Request<String>| {
        let name = request.into_inner();
        let rest = stream::poll_fn(move |_| Poll::Ready(Some(Err(error(&name)))));
        let items = stream::iter([Ok("first".to_owned())]).chain(rest);
        Ok(tonic::Response::new(Reporter::current().stream(items, |error| Err(error.to_grpc()))))
    });
    Router::new()
        .route(
            "/shop.Orders/Get",
            post(async move |it: Request| grpc().unary(service_fn(unary), it).await),
        )
        .route(
            "/shop.Orders/Watch",
            post(async move |it: Request| grpc().server_streaming(streaming, it).await),
        )
        .route("/orders/7", get(async || error("7")))
        .layer(map_request(refuse))
}

/// An inner layer that knows nothing of gRPC.
async fn refuse(request: Request) -> Result<Request, Response> {
    let Some(how) = request.headers().get("x-refuse") else { return Ok(request) };
    let headers = [("x-limit", "10"), ("x-huge", &*"x".repeat(9000).leak()), ("retry-after", "2")];
    Err(match how.to_str().unwrap() {
        "bare" => StatusCode::UNAUTHORIZED.into_response(),
        "text" => (StatusCode::TOO_MANY_REQUESTS, headers, "Slow down.").into_response(),
        "secret" => (StatusCode::BAD_GATEWAY, SECRET).into_response(),
        "json" => (StatusCode::FORBIDDEN, Json(1)).into_response(),
        "cached" => {
            let mut response = StatusCode::NOT_FOUND.into_response();
            response.extensions_mut().insert(error("7").entry());
            response
        }
        name => error(name).into_response(),
    })
}

pub fn with_choices(layer: ErrorLayer<ApiError>) -> ErrorLayer<ApiError> {
    let is_call = When::path(|path| path.starts_with("/shop."));
    layer.answer_as::<V2>(is_call).translate(["en", "fr"], Translator)
}

/// tonic's own server.
pub fn serve<E: 'static>(layer: ErrorLayer<E>) -> SocketAddr {
    log::install();
    let (listener, address) = loopback::listen();
    let server = Server::builder().layer(layer).add_routes(Routes::from(router()));
    tokio::spawn(server.serve_with_incoming(TcpIncoming::from(listener)));
    address
}
