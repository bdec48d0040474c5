//! The enum keys `axum` and `actix`, without the layer, and what only actix-web has.

use std::fmt::Debug;
use std::time::Duration;

use actix_web::dev::Service as _;
use actix_web::{App, HttpResponse, ResponseError, test as actix_test, web};
use api_error_catalog::{ApiErrorCatalog, Entry, RequestId, envelope};
use api_error_catalog_middleware::ErrorLayer;
use axum::response::IntoResponse;
use serde::Serialize;

use crate::support::catalogs::FlatApi;
use crate::support::{SECRET, log};

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, actix)]
enum Generic<'a, T: Serialize, const N: usize>
where
    T: Clone,
{
    #[api_error(status = 429, headers("Link" = "</a>"))]
    Limited {
        #[api_error(detail)]
        quota: T,
        #[api_error(header = "Link")]
        link: &'a str,
        #[api_error(retry_after)]
        wait: Duration,
    },
}

const LIMITED: Generic<'_, u8, 1> =
    Generic::Limited { quota: 5, link: "</b>", wait: Duration::from_secs(2) };
const BODY: &str = r#"{"error":{"code":"limited","message":"Too Many Requests","details":{"quota":5,"retryAfter":2}}}"#;

#[tokio::test]
async fn axum_gets_the_status_headers_and_body() {
    let (head, body) = LIMITED.into_response().into_parts();
    assert_eq!(head.status, 429);
    assert_eq!(head.headers["content-type"], "application/json");
    assert_eq!(head.headers["retry-after"], "2");
    assert_eq!(Vec::from_iter(head.headers.get_all("link")), ["</a>", "</b>"]);
    assert_eq!(axum::body::to_bytes(body, usize::MAX).await.unwrap(), BODY);
}

#[tokio::test]
async fn actix_gets_the_status_headers_and_body() {
    let (head, body) = LIMITED.error_response().into_parts();
    assert_eq!((head.status().as_u16(), LIMITED.status_code().as_u16()), (429, 429));
    assert_eq!(head.headers().get("content-type").unwrap(), "application/json");
    assert_eq!(head.headers().get("retry-after").unwrap(), "2");
    assert_eq!(Vec::from_iter(head.headers().get_all("link")), ["</a>", "</b>"]);
    assert_eq!(actix_web::body::to_bytes(body).await.unwrap(), BODY);
}

#[test]
fn actixs_status_code_is_the_status_line() {
    envelope! {
        #[status = 200]
        struct AlwaysOk { "error": code }
    }
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(actix)]
    enum ApiError {
        #[api_error(status = 404, envelope = AlwaysOk)]
        NoChannel,
        #[api_error(status = 502)]
        Upstream(#[api_error(status)] u16),
    }

    for (error, line) in [(ApiError::NoChannel, 200), (ApiError::Upstream(429), 429)] {
        assert_eq!(error.status_code().as_u16(), line);
        assert_eq!(error.error_response().status().as_u16(), line);
    }
}

#[actix_web::test]
async fn an_actix_response_carries_its_entry_and_its_error() {
    let order = web::to(async || Err::<String, _>(FlatApi::OrderNotFound(7)));
    let app = App::new().route("/order", order).wrap(ErrorLayer::<FlatApi>::new());
    let app = actix_test::init_service(app).await;
    for (path, code) in [("/order", "order_not_found"), ("/", "no_route")] {
        let response =
            app.call(actix_test::TestRequest::with_uri(path).to_request()).await.unwrap();
        let response = response.response();
        assert_eq!(response.extensions().get::<&'static Entry>().unwrap().code(), code);
        assert_eq!(response.error().is_some(), path == "/order");
    }
}

#[actix_web::test]
async fn an_actix_response_that_names_its_id_is_sent_under_it() {
    let replayed = web::to(async || {
        let mut response = HttpResponse::NotFound().finish();
        response.extensions_mut().insert(RequestId::new("first-in-actix").unwrap());
        response
    });
    let app = App::new().route("/", replayed).wrap(ErrorLayer::<FlatApi>::new());
    let app = actix_test::init_service(app).await;
    let response = app.call(actix_test::TestRequest::get().to_request()).await.unwrap();
    assert_eq!(response.headers().get("x-request-id").unwrap(), "first-in-actix");
    let body: serde_json::Value = actix_test::read_body_json(response).await;
    assert_eq!(body["requestId"], "first-in-actix");
}

#[actix_web::test]
async fn nested_actix_layers_log_a_panic_once_and_keep_its_text_from_outer_middleware() {
    log::install();
    let panics = web::to(async || -> String { panic!("cannot log in with {SECRET}") });
    let scope = web::scope("/v1").route("", panics).wrap(ErrorLayer::<FlatApi>::new());
    let app =
        actix_test::init_service(App::new().service(scope).wrap(ErrorLayer::<FlatApi>::new()));
    let request = actix_test::TestRequest::with_uri("/v1").to_request();
    let error = app.await.call(request).await.err().unwrap();
    assert!(!format!("{error} {error:?}").contains(SECRET));

    let response = error.error_response();
    assert_eq!(response.extensions().get::<&'static Entry>().unwrap().code(), "internal");
    assert_eq!(log::of(response.headers().get("x-request-id").unwrap().to_str().unwrap()).len(), 1);
}

#[test]
fn the_layer_is_send_and_sync_whatever_the_catalog_is() {
    #[derive(Debug, ApiErrorCatalog)]
    enum Local {
        #[api_error(status = 500, fallback)]
        Internal(#[expect(dead_code)] std::rc::Rc<()>),
    }
    fn shown(layer: impl Clone + Debug + Send + Sync) -> String {
        format!("{layer:?}")
    }
    assert_eq!(Local::Internal(().into()).status(), 500);
    assert!(shown(ErrorLayer::<Local>::default()).contains(r#"catalog: "Local""#));
}
