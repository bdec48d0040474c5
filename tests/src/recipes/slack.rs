//! Slack's Web API.

use api_error_catalog::{ApiErrorCatalog, envelope};

envelope! {
    #[status = 200]
    pub struct Slack { "ok": false, "error": code, ..details }

    pub struct SlackRateLimit { "ok": false, "error": code }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(axum, envelope = Slack)]
pub enum ApiError {
    /// No channel has this id.
    #[api_error(status = 404)]
    ChannelNotFound,

    /// The token lacks a scope.
    #[api_error(status = 403)]
    MissingScope {
        #[api_error(detail)]
        needed: String,
    },

    /// Too many calls of this method.
    #[api_error(status = 429, code = "ratelimited", retry_after = 1, envelope = SlackRateLimit)]
    RateLimited,
}
