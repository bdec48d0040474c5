//! Azure's REST guidelines.

use api_error_catalog::{ApiErrorCatalog, Issues, envelope};

envelope! {
    #[header("x-ms-error-code" = code)]
    pub struct Azure {
        "error": {
            "code": code,
            "message": message,
            "target"?: detail("target"),
            "details"?: issues {
                "code": code else error.code,
                "message": message,
                "target"?: field,
            },
            "innererror"?: { ..details },
        }
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Azure, rename_all = "PascalCase")]
pub enum ApiError {
    /// The container holds no such blob.
    #[api_error(status = 404, message = "The blob does not exist.")]
    BlobNotFound {
        #[api_error(detail)]
        target: String,
        #[api_error(detail)]
        container: String,
    },

    /// Some fields are not valid.
    #[api_error(status = 400)]
    InvalidInput(#[api_error(issues)] Issues),
}
