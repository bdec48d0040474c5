//! A tonic client calls a server that has the error layer.

use std::net::SocketAddr;

use api_error_catalog::{ApiErrorCatalog as _, Received};
use api_error_catalog_middleware::ErrorLayer;
use api_error_catalog_tests::loopback;
use http::Method;
use tonic::client::Grpc;
use tonic::transport::{Channel, Endpoint};
use tonic::{Code, Request, Status};
use tonic_prost::ProstCodec;
use tonic_types::StatusExt as _;

use super::service::{ApiError, router, serve, with_choices};
use crate::support::catalogs::FlatApi;
use crate::support::reports::hooked;
use crate::support::{Reply, SECRET, Server, log};

type Metadata<'a> = &'a [(&'static str, &'a str)];

async fn prepare(
    address: SocketAddr,
    name: &str,
    metadata: Metadata<'_>,
) -> (Grpc<Channel>, Request<String>) {
    let endpoint = Endpoint::from_shared(format!("http://{address}")).unwrap();
    let mut client = Grpc::new(endpoint.connect().await.unwrap());
    client.ready().await.unwrap();
    let mut request = Request::new(name.to_owned());
    for (key, value) in metadata {
        request.metadata_mut().insert(*key, value.parse().unwrap());
    }
    (client, request)
}

async fn call(
    address: SocketAddr,
    method: &str,
    name: &str,
    metadata: Metadata<'_>,
) -> Result<tonic::Response<String>, Status> {
    let (mut client, request) = prepare(address, name, metadata).await;
    client
        .unary(request, format!("/shop.Orders/{method}").parse().unwrap(), ProstCodec::default())
        .await
}

async fn failure(address: SocketAddr, name: &str, metadata: Metadata<'_>) -> Status {
    call(address, "Get", name, metadata).await.unwrap_err()
}

fn header<'a>(status: &'a Status, name: &str) -> Option<&'a str> {
    status.metadata().get(name).map(|value| value.to_str().unwrap())
}

fn id(status: &Status) -> &str {
    header(status, "x-request-id").unwrap()
}

fn read(status: &Status) -> Received {
    Received::from_grpc(ApiError::CATALOG, status)
}

#[tokio::test]
async fn each_failure_of_a_unary_call_is_a_status_that_is_reported_once() {
    let (layer, reports) = hooked();
    let layer = with_choices(layer);
    let refuse = |how| vec![("x-refuse", how)];
    let failed = "ERROR request failed code=internal";
    #[rustfmt::skip]
    let cases = [
        ("7", vec![], Code::NotFound, "Order 7 was not found.", "INFO request refused code=order_not_found status=404".to_owned()),
        ("io", vec![], Code::Internal, "The server failed.", format!("{failed} status=500 cause={SECRET}")),
        ("reported", vec![], Code::Internal, "The server failed.", format!("{failed} status=500 cause={SECRET}")),
        ("panic", vec![], Code::Internal, "The server failed.", format!("{failed} status=500 cause=panicked: cannot log in with {SECRET}")),
        ("ok", refuse("8"), Code::NotFound, "Order 8 was not found.", "INFO request refused code=order_not_found status=404".to_owned()),
        ("ok", refuse("cached"), Code::NotFound, "Not Found", "INFO request refused code=order_not_found status=404".to_owned()),
        ("ok", refuse("io"), Code::Internal, "The server failed.", format!("{failed} status=500 cause={SECRET}")),
        ("ok", refuse("bare"), Code::Unauthenticated, "Sign in.", "INFO request refused code=unauthenticated status=401".to_owned()),
        ("ok", refuse("text"), Code::ResourceExhausted, "Slow down.", "INFO request refused code=too_many_requests status=429".to_owned()),
        ("ok", refuse("secret"), Code::Unavailable, "The server failed.", format!("{failed} status=502 cause={SECRET}")),
    ];
    let nested = router().layer(layer.clone()).layer(ErrorLayer::<ApiError>::new());
    for address in [serve(layer), loopback::serve(nested)] {
        for (name, metadata, code, message, event) in &cases {
            let status = failure(address, name, metadata).await;
            assert_eq!((status.code(), status.message()), (*code, *message), "{name} {metadata:?}");
            assert!(!format!("{status:?}").contains(SECRET));
            let received = read(&status);
            assert!(event.contains(&format!("code={} ", received.code().unwrap())));
            assert_eq!(status.get_details_request_info().unwrap().request_id, id(&status));
            assert!(
                received.docs_url().unwrap().starts_with("https://example.com/e#"),
                "`answer_as` does not apply"
            );
            assert_eq!(
                (log::of(id(&status)), reports.of(id(&status)).len()),
                (vec![event.clone()], 1)
            );
            assert_eq!(header(&status, "vary"), None);
        }
        let success = call(address, "Get", "ok", &[]).await.unwrap();
        assert!(
            log::of(success.metadata().get("x-request-id").unwrap().to_str().unwrap()).is_empty()
        );
    }
}

#[tokio::test]
async fn a_refusal_keeps_the_headers_that_fit_and_its_wait() {
    let address = serve(ErrorLayer::<ApiError>::new());
    let status = failure(address, "ok", &[("x-refuse", "text")]).await;
    let names = ["x-limit", "x-huge", "grpc-retry-pushback-ms"];
    assert_eq!(names.map(|name| header(&status, name)), [Some("10"), None, Some("2000")]);
    let status = failure(address, "ok", &[("x-refuse", "bare")]).await;
    assert_eq!(Vec::from_iter(status.metadata().get_all("www-authenticate")), ["Bearer"]);
}

#[tokio::test]
async fn an_unknown_method_is_unimplemented() {
    let status = call(serve(ErrorLayer::<ApiError>::new()), "Nothing", "", &[]).await.unwrap_err();
    assert_eq!((status.code(), read(&status).code()), (Code::Unimplemented, Some("not_found")));
}

#[tokio::test]
async fn another_status_is_left_as_it_is_and_reported_without_a_code() {
    let address = serve(ErrorLayer::<ApiError>::new());
    let status = failure(address, "foreign", &[]).await;
    assert_eq!(
        (status.code(), status.message(), status.details()),
        (Code::Unavailable, "no backend", &[][..])
    );
    assert_eq!(log::of(id(&status)), ["ERROR request failed status=503 cause=no backend"]);

    let status =
        failure(address, "ok", &[("x-refuse", "json"), ("x-request-id", "grpc-json")]).await;
    assert_eq!(
        (read(&status).code(), log::of("grpc-json")),
        (None, vec!["INFO request refused status=403".to_owned()])
    );
}

#[tokio::test]
async fn a_translation_is_a_detail_beside_the_original_message() {
    let address = serve(with_choices(ErrorLayer::new()));
    let status = failure(address, "invalid", &[("accept-language", "fr-CA")]).await;
    let localized = status.get_details_localized_message().unwrap();
    assert_eq!(
        [status.message(), &localized.locale, &localized.message],
        ["The order is invalid.", "fr", "[fr] invalid"]
    );
    assert!(failure(address, "invalid", &[]).await.get_details_localized_message().is_none());
}

#[tokio::test]
async fn a_stream_ends_with_the_status_in_its_trailers() {
    let address = serve(with_choices(ErrorLayer::new()));
    for (name, code) in [("7", "order_not_found"), ("panic", "internal")] {
        let (mut client, request) = prepare(address, name, &[("accept-language", "fr")]).await;
        let path = "/shop.Orders/Watch".parse().unwrap();
        let response =
            client.server_streaming(request, path, ProstCodec::<String, String>::default());
        let (metadata, mut items, _) = response.await.unwrap().into_parts();
        assert_eq!(items.message().await.unwrap().unwrap(), "first");

        let status = items.message().await.unwrap_err();
        let id = metadata.get("x-request-id").unwrap().to_str().unwrap();
        assert_eq!((read(&status).code(), read(&status).request_id()), (Some(code), Some(id)));
        assert!(status.get_details_localized_message().unwrap().message.starts_with("[fr]"));
        assert!(log::only(id).text.contains(code));
    }
}

#[tokio::test]
async fn one_router_serves_http_and_grpc_together() {
    let address = loopback::serve(router().layer(ErrorLayer::<ApiError>::new()));
    assert_eq!(failure(address, "7", &[]).await.code(), Code::NotFound);
    for server in Server::at(address).each_version() {
        let reply = server.get("/orders/7").await;
        assert_eq!(
            (reply.status, &reply.json()["error"]["code"]),
            (404, &"order_not_found".into())
        );
        for (content_type, status) in [
            ("application/grpc+proto", 200),
            ("Application/GRPC", 200),
            ("application/grpc-web", 404),
            ("application/grpcx", 404),
        ] {
            let request =
                server.request(Method::POST, "/nowhere").header("content-type", content_type);
            let reply = Reply::to(request).await;
            assert_eq!(
                (reply.status, reply.header("grpc-status").is_some()),
                (status, status == 200)
            );
        }
    }
}

#[tokio::test]
async fn without_the_key_the_layer_treats_a_call_as_http() {
    let server = Server::axum(router().layer(ErrorLayer::<FlatApi>::new()));
    let request =
        server.request(Method::POST, "/nowhere").header("content-type", "application/grpc");
    assert_eq!(Reply::to(request).await.json()["error"], "no_route");
}

#[tokio::test]
async fn a_layer_that_only_observes_reports_a_status_and_adds_no_id() {
    let address = serve(ErrorLayer::<ApiError>::new().observe_only());
    let status = failure(address, "io", &[("x-request-id", "grpc-observed")]).await;
    assert_eq!(read(&status).request_id(), None);
    assert!(log::only("grpc-observed").text.ends_with(SECRET));
}
