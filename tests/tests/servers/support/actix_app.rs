//! The test API in actix-web.

use std::convert::Infallible;
use std::future;
use std::net::TcpListener;
use std::time::Duration;

use actix_web::body::BoxBody;
use actix_web::dev::{Server, ServiceRequest, ServiceResponse};
use actix_web::http::StatusCode;
use actix_web::middleware::{Logger, Next, from_fn};
use actix_web::web::{self, Bytes, Json, JsonConfig, Path, Query, ReqData};
use actix_web::{App, Error, HttpResponse, HttpServer, error, rt};
use api_error_catalog::RequestId;
use api_error_catalog_middleware::ErrorLayer;
use futures_util::stream;
use tokio::task::yield_now;

use super::catalogs::{Api, query};
use super::{BODY_LIMIT, Count, Raw, SECRET};

pub fn serve<E: Api>(listener: TcpListener, layer: ErrorLayer<E>) -> Server {
    let app = move || {
        App::new()
            .app_data(JsonConfig::default().limit(BODY_LIMIT))
            .service(web::resource("/id").to(id))
            .service(web::resource("/spawned").to(spawned))
            .service(web::resource("/orders/{id}").to(order::<E>))
            .service(web::resource("/source").to(source::<E>))
            .service(web::resource("/panic").to(panics))
            .service(web::resource("/json").post(async |count: Json<Count>| count))
            .service(web::resource("/query").to(async |count: Query<Count>| Json(count.0)))
            .service(web::resource("/raw").to(raw))
            .service(web::resource("/slow").to(future::pending::<String>).wrap(from_fn(timeout)))
            .service(web::resource("/private").wrap(from_fn(refuse)))
            .service(web::resource("/guarded").wrap(from_fn(fail::<E>)))
            // Its body has a size, but gives its bytes only when it is polled.
            .wrap(Logger::default())
            .wrap(layer.clone())
    };
    // Without timers, a loaded machine cannot close a connection under a test.
    let server = HttpServer::new(app).workers(2).disable_signals();
    let server = server.client_request_timeout(Duration::ZERO);
    server.keep_alive(actix_web::http::KeepAlive::Os).listen(listener).unwrap().run()
}

async fn id(id: ReqData<RequestId>) -> String {
    yield_now().await;
    format!("{} {}", *id, RequestId::current().unwrap())
}

async fn spawned() -> String {
    let with = rt::spawn(RequestId::propagate(async { RequestId::current() }));
    let without = rt::spawn(async { RequestId::current() });
    format!("{} {:?}", with.await.unwrap().unwrap(), without.await.unwrap())
}

async fn order<E: Api>(id: Path<u64>) -> Result<String, E> {
    yield_now().await;
    Err(E::order_not_found(*id))
}

async fn source<E: Api>() -> Result<String, E> {
    yield_now().await;
    Ok(query()?)
}

async fn panics() -> String {
    yield_now().await;
    panic!("cannot log in with {SECRET}")
}

async fn raw(raw: Query<Raw>) -> HttpResponse {
    let mut head = HttpResponse::build(StatusCode::from_u16(raw.status).unwrap());
    raw.header_pairs().for_each(|pair| _ = head.append_header(pair));
    match raw.streamed {
        true => head.streaming(stream::iter([Ok::<_, Infallible>(Bytes::from(raw.body()))])),
        false => head.body(raw.body()),
    }
}

async fn timeout(request: ServiceRequest, next: Next<BoxBody>) -> Result<ServiceResponse, Error> {
    let answer = rt::time::timeout(Duration::ZERO, next.call(request)).await;
    answer.map_err(|_| error::ErrorRequestTimeout(""))?
}

async fn refuse(_: ServiceRequest, _: Next<BoxBody>) -> Result<ServiceResponse, Error> {
    Err(error::ErrorUnauthorized(""))
}

async fn fail<E: Api>(_: ServiceRequest, _: Next<BoxBody>) -> Result<ServiceResponse, Error> {
    Err(E::order_not_found(0).into())
}
