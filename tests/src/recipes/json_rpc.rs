//! JSON-RPC 2.0 over HTTP.

use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[status = 200]
    pub struct JsonRpc {
        "jsonrpc": "2.0",
        "error": { "code": code, "message": message, "data"?: { ..details } },
        "id": detail("id"),
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = JsonRpc)]
pub enum Fault {
    /// The body is no request object.
    #[api_error(status = 400, code = -32600, message = "Invalid Request", fallback = "4xx")]
    InvalidRequest,

    /// No method has this name.
    #[api_error(status = 404, code = -32601, message = "Method not found")]
    MethodNotFound {
        #[api_error(detail)]
        method: String,
    },

    /// The server failed.
    #[api_error(status = 500, code = -32603, message = "Internal error", fallback = "5xx")]
    Internal,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum)]
pub struct ApiError {
    #[api_error(kind)]
    pub fault: Fault,
    /// The request's id.
    #[api_error(detail)]
    pub id: serde_json::Value,
}
