use api_error_catalog::{ApiErrorCatalog, Issue, Issues, envelope};
use axum::response::{IntoResponse as _, Response};

use super::{ORDER, SHOP, ten_issues};

envelope! {
    pub struct Own {
        "success": false,
        "status": status,
        "code": code,
        "message": message,
        "meta": {
            "errors"?: issues { "field": field, "error": message, "location": location },
            ..details,
        },
        "requestId"?: request_id,
    }
}

macro_rules! catalog {
    ($name:ident in $envelope:path) => {
        #[derive(Debug, ApiErrorCatalog)]
        #[api_error(envelope = $envelope)]
        pub enum $name {
            #[api_error(status = 401, message = "Sign in to continue.")]
            Unauthenticated,
            #[api_error(status = 404, message = "Order {id} was not found in the shop {shop}.")]
            OrderNotFound { id: u64, shop: String },
            #[api_error(status = 400, message = "The input is invalid.")]
            ValidationError(#[api_error(issues)] Issues),
        }

        impl $name {
            pub fn unit() -> Self {
                Self::Unauthenticated
            }

            pub fn message() -> Self {
                Self::OrderNotFound { id: ORDER, shop: SHOP.into() }
            }

            pub fn issues() -> Self {
                let issues = ten_issues().map(|(field, message)| Issue::new(message).key(field));
                Self::ValidationError(issues.collect())
            }
        }
    };
}

catalog!(InNested in envelope::Nested);
catalog!(InOwn in Own);

/// What the `axum` key's `into_response` does.
pub fn respond(error: &impl ApiErrorCatalog, request_id: Option<&str>) -> Response {
    match request_id {
        Some(id) => error.render().request_id(id).into_response(),
        None => error.render().into_response(),
    }
}
