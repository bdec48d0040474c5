use std::io;

use actix_web::test::{TestRequest, call_service, init_service, read_body};
use actix_web::{App, web};
use api_error_catalog::ApiErrorCatalog;
use api_error_catalog::export::Subset;
use axum::response::IntoResponse;
use utoipa::IntoResponses;

use crate::support::parts;

#[derive(Debug, thiserror::Error, ApiErrorCatalog)]
#[api_error(
    axum,
    actix,
    sets(FindError(OrderNotFound, Io), PayError(OrderNotFound, Billing, Io, Never))
)]
#[api_error(sets(Wrapped(Context, Parse), Infallible()))]
pub enum ApiError {
    /// The order is not there.
    #[error("no order {id}")]
    #[api_error(status = 404, message = "Order {id} was not found.")]
    OrderNotFound { id: u64 },
    #[error("internal")]
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[error("bad request")]
    #[api_error(status = 400, fallback = "4xx")]
    BadRequest,
    #[error("i/o")]
    #[api_error(same_as = Internal)]
    Io(#[from] io::Error),
    #[error("parse")]
    #[api_error(same_as = BadRequest)]
    Parse(#[api_error(from)] std::num::ParseIntError),
    #[error(transparent)]
    #[api_error(transparent)]
    Billing(#[from] BillingError),
    #[error("context")]
    #[api_error(transparent)]
    Context(Box<Self>),
    #[cfg(false)]
    Never(NoSuchType),
}

#[derive(Debug, ApiErrorCatalog)]
pub enum BillingError {
    #[api_error(status = 402)]
    Declined,
    /// The outer enum's goes first, so this one is never a fallback.
    #[api_error(status = 503, fallback = "5xx")]
    Down,
}

api_error_catalog_tests::same_from_source!(
    "tests/adopting/main.rs",
    crate::sets::ApiError,
    crate::sets::BillingError
);

fn find(id: u64) -> Result<u64, FindError> {
    match id {
        0 => Err(io::Error::other("disk"))?,
        1 => Ok(id),
        _ => Err(FindError::OrderNotFound { id }),
    }
}

fn pay(id: u64) -> Result<String, PayError> {
    find(id)?;
    Err(BillingError::Declined)?
}

fn whole(id: u64) -> ApiError {
    pay(id).unwrap_err().into()
}

#[test]
fn a_set_converts_into_wider_sets_and_the_enum() {
    assert_eq!([0, 1, 2].map(|id| whole(id).code()), ["internal", "declined", "order_not_found"]);
    let parsed = Wrapped::from("x".parse::<u8>().unwrap_err());
    assert_eq!(ApiError::from(Wrapped::Context(Box::new(parsed.into()))).code(), "bad_request");
}

#[test]
fn the_enum_converts_back_or_is_returned() {
    assert!(matches!(FindError::try_from(whole(2)), Ok(FindError::OrderNotFound { id: 2 })));
    assert!(matches!(FindError::try_from(whole(1)), Err(ApiError::Billing(_))));
    assert!(Infallible::try_from(whole(1)).is_err());
}

#[test]
fn debug_is_as_derived_and_passes_over_a_field_without_it() {
    struct Opaque;

    #[derive(ApiErrorCatalog)]
    #[api_error(display = false, status = 400, sets(Few(Unit, Held)))]
    enum E {
        Unit,
        Held(u8, Opaque),
    }
    assert_eq!(format!("{:?}", find(2).unwrap_err()), "OrderNotFound { id: 2 }");
    assert_eq!(format!("{:?} {:?}", Few::Unit, Few::Held(1, Opaque)), "Unit Held(1, ..)");
}

#[actix_web::test]
async fn it_answers_as_the_enum_on_axum_and_actix() {
    let app =
        init_service(App::new().route("/{id}", web::get().to(async |id: web::Path<u64>| pay(*id))))
            .await;
    for id in [0, 1, 2] {
        let expected = parts(whole(id).into_response()).await;
        assert_eq!(parts(pay(id).into_response()).await, expected);

        let response =
            call_service(&app, TestRequest::with_uri(&format!("/{id}")).to_request()).await;
        assert_eq!(response.status().as_u16(), expected.0);
        assert_eq!(read_body(response).await, expected.2);
    }
}

#[test]
fn its_openapi_has_its_errors_and_the_fallbacks_that_are_sent() {
    assert_eq!(
        Vec::from_iter(FindError::entries().map(|entry| entry.code())),
        ["order_not_found", "internal"]
    );
    assert_eq!(
        Vec::from_iter(FindError::responses().into_keys()),
        ["400", "404", "4XX", "500", "5XX"]
    );
    let document = FindError::openapi();
    assert!(
        document.contains("bad_request")
            && !document.contains("declined")
            && !document.contains("\"down\"")
    );
    assert!(PayError::openapi().contains("declined"));
}

#[test]
fn a_set_includes_others_which_may_come_later() {
    #[derive(Debug, ApiErrorCatalog)]
    #[api_error(status = 400, sets(Put(Exists, ..Get, ..Auth, Expired), Get(NotFound, ..Auth)))]
    #[api_error(sets(Auth(Expired, Forbidden)))]
    enum Error {
        Expired,
        Forbidden,
        NotFound,
        Exists,
        Other,
    }

    fn put() -> Result<(), Put> {
        let get = || -> Result<(), Get> { Err(Auth::Forbidden)? };
        Ok(get()?)
    }

    assert!(matches!(put(), Err(Put::Forbidden)));
    assert!(Put::try_from(Error::Other).is_err() && Get::try_from(Error::Exists).is_err());
    let codes = <Put as api_error_catalog::export::Subset>::entries().map(|entry| entry.code());
    assert!(codes.eq(["expired", "forbidden", "not_found", "exists"]));
}
