//! JSON:API.

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

envelope! {
    #[content_type = "application/vnd.api+json"]
    pub struct JsonApi {
        "errors": issues {
            "status": error.status_string,
            "code": error.code,
            "title": error.title,
            "detail": message,
            "source": { "pointer": pointer },
        } else [{ "status": status_string, "code": code, "title": title, "detail": message }],
        "meta"?: { ..details },
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = JsonApi)]
pub enum ApiError {
    /// No article has this id.
    #[api_error(status = 404, message = "No article has the id {id}.")]
    NoArticle {
        #[api_error(detail)]
        id: u64,
    },

    /// Some attributes are not valid.
    #[api_error(status = 422, title = "Invalid attribute")]
    Invalid(#[api_error(issues)] Issues),
}
