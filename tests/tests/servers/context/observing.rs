//! `observe_only`.

use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::InternalError;
use actix_web::middleware::{Next, from_fn};
use actix_web::web::{self, ServiceConfig};
use actix_web::{App, HttpResponse};
use api_error_catalog::{ApiErrorCatalog as _, RequestId};
use api_error_catalog_middleware::ErrorLayer;
use axum::middleware;
use axum::routing::any;
use http::{Method, StatusCode};

use super::api::{self, PROBLEM, Shop, V3, get, layer, with_choices};
use crate::support::reports::hooked;
use crate::support::{Reply, SECRET, Server, log};

fn router() -> axum::Router {
    let slots = async || V3::Crashed.to_json();
    (api::router().route("/slots", any(slots)))
        .route("/text", any(async || (StatusCode::BAD_GATEWAY, SECRET)))
        .route("/refused", any(async || api::error("io")))
        .route("/once", any(async || (StatusCode::FORBIDDEN, "only once")))
}

fn routes(config: &mut ServiceConfig) {
    type Refusal = Result<ServiceResponse, actix_web::Error>;
    let refuse =
        async |_: ServiceRequest, _: Next<BoxBody>| -> Refusal { Err(api::error("io").into()) };
    // This error gives its response to the first caller, and a 500 to any later one.
    let once = async |_: ServiceRequest, _: Next<BoxBody>| -> Refusal {
        Err(InternalError::from_response("", HttpResponse::Forbidden().body("only once")).into())
    };
    api::routes(config);
    config
        .route("/slots", web::to(async || V3::Crashed.to_json()))
        .route("/text", web::to(async || HttpResponse::BadGateway().body(SECRET)))
        .service(web::resource("/refused").wrap(from_fn(refuse)))
        .service(web::resource("/once").wrap(from_fn(once)));
}

fn wire(mut reply: Reply) -> (u16, http::HeaderMap, String) {
    reply.headers.remove("date");
    (reply.status, reply.headers, reply.body)
}

#[tokio::test]
async fn every_error_is_reported_and_no_byte_changes() {
    let (layer, reports) = hooked();
    let layer = with_choices(layer.observe_only()).catch_panics(true);
    let pairs = [
        (Server::axum(router()), Server::axum(router().layer(layer.clone()))),
        (Server::actix(|| App::new().configure(routes)), Server::actix_under(layer, routes)),
    ];
    let failed = format!("ERROR request failed code=internal status=500 cause={SECRET}");
    for (without, with) in pairs {
        for (path, event) in [
            ("/ok", None),
            ("/slots", None),
            ("/fail/7", Some("INFO request refused code=order_not_found status=404")),
            ("/spawned/io", Some(&failed)),
            ("/refused", Some(&failed)),
            ("/nowhere", Some("INFO request refused status=404")),
            ("/text", Some("ERROR request failed status=502")),
            ("/once", Some("INFO request refused status=403")),
        ] {
            let id = format!("observed-{:?}{path}", with.framework);
            let headers = [("x-request-id", &*id), ("accept", PROBLEM), ("accept-language", "fr")];
            assert_eq!(
                wire(get(&with, path, &headers).await),
                wire(get(&without, path, &headers).await)
            );
            assert_eq!(log::of(&id), Vec::from_iter(event), "{id}");
            assert_eq!(reports.of(&id).len(), log::of(&id).len(), "{id}");
        }
        let streamed =
            get(&with, "/stream/closed", &[("x-request-id", "seen"), ("accept", PROBLEM)]).await;
        assert_eq!(
            streamed.body,
            "seen\n{\"error\":\"closed\",\"message\":\"The shop is closed.\"}"
        );

        let id = format!("observed-{:?}-panic", with.framework);
        assert!(
            with.request(Method::GET, "/fail/panic")
                .header("x-request-id", &id)
                .send()
                .await
                .is_err()
        );
        let panicked =
            format!("ERROR request failed status=500 cause=panicked: cannot log in with {SECRET}");
        assert_eq!((log::of(&id), reports.of(&id).len()), (vec![panicked], 1));
    }
}

#[tokio::test]
async fn inside_another_layer_it_changes_nothing_and_each_error_is_reported_once() {
    let (observer, reports) = hooked::<Shop>();
    let without = Server::axum(router().layer(layer()));
    let with = Server::axum(router().layer(observer.observe_only()).layer(layer()));
    for path in ["/fail/7", "/nowhere", "/fail/panic", "/stream/panic"] {
        let id = format!("observed-inside{path}");
        let headers = [("x-request-id", &*id), ("api-version", "3"), ("accept-language", "fr")];
        let observed = wire(get(&with, path, &headers).await);
        assert_eq!((log::of(&id).len(), reports.of(&id).len()), (1, 1), "{path}");
        assert_eq!(observed, wire(get(&without, path, &headers).await));
    }
}

#[tokio::test]
async fn an_id_that_the_application_sets_itself_stays_in_its_bodies() {
    let own_id = middleware::from_fn(|request, next: middleware::Next| {
        RequestId::new("the-applications").unwrap().scope_future(next.run(request))
    });
    let observer = ErrorLayer::<Shop>::new().observe_only();
    let inside = router().layer(own_id.clone()).layer(observer.clone());
    for app in [inside, router().layer(observer).layer(own_id)] {
        assert_eq!(Server::axum(app).get("/fail/7").await.json()["requestId"], "the-applications");
    }
}
