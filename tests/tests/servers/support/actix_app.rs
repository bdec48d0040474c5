//! The test API in actix-web.

use std::future;
use std::time::Duration;

use actix_web::body::{BodyStream, BoxBody};
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::StatusCode;
use actix_web::middleware::{Next, from_fn};
use actix_web::web::{self, Json, JsonConfig, Path, Query, ReqData, ServiceConfig};
use actix_web::{Error, HttpResponse, error, rt};
use api_error_catalog::RequestId;
use tokio::task::yield_now;

use super::catalogs::{Api, query};
use super::{BODY_LIMIT, Count, Raw, SECRET};

pub fn routes<E: Api>(config: &mut ServiceConfig) {
    config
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
        .service(web::resource("/guarded").wrap(from_fn(fail::<E>)));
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
    match raw.stream() {
        Some(stream) => head.body(BodyStream::new(stream)),
        None => head.body(raw.body()),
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
