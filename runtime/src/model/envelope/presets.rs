//! The presets. Each is a plain declaration, as a user would write it.

crate::envelope! {
    /// The default: one `error` object, whose `details` is always there.
    ///
    /// ```json
    /// {"error":{"code":"…","message":"…","details":{"name":["…"],"retryAfter":3},"requestId":"…"}}
    /// ```
    pub struct Nested {
        "error": {
            "code": code,
            "message": message,
            "details": {
                ..messages_by_field("non_field_errors"),
                ..details,
                "retryAfter"?: retry_after,
            },
            "requestId"?: request_id,
        }
    }

    /// The code under `error`, with a list of issues.
    ///
    /// ```json
    /// {"error":"…","message":"…","issues":[{"path":["pages",2],"message":"…"}],"details":{},"requestId":"…"}
    /// ```
    pub struct Flat {
        "error": code,
        "message": message,
        "issues"?: issues { "path": path, "message": message },
        "details"?: { ..details },
        "requestId"?: request_id,
    }

    /// Marked by `"status":"error"`, with one message per invalid field.
    ///
    /// ```json
    /// {"status":"error","code":"…","message":"…","request_id":"…","details":{"currency":"…"}}
    /// ```
    pub struct Tagged {
        "status": "error",
        "code": code,
        "message": message,
        "request_id"?: request_id,
        "details"?: { ..message_by_field("base"), ..details },
    }

    /// The code alone, with the first issue and the details beside it.
    ///
    /// ```json
    /// {"error":"insufficient_scope","required":"reports:write"}
    /// ```
    pub struct Minimal {
        "error": code,
        ..first_issue { "field"?: field, "message": message },
        ..details,
    }

    /// Marked by `"success":false`, with a `meta` that is always there.
    ///
    /// ```json
    /// {"success":false,"status":400,"code":"…","message":"…","meta":{"errors":[{"field":"slug","error":"…","location":"body"}]}}
    /// ```
    pub struct Flagged {
        "success": false,
        "status": status,
        "code": code,
        "message": message,
        "meta": {
            "errors"?: issues { "field": field, "error": message, "location": location },
            ..details,
        },
    }

    /// Problem details (RFC 9457), sent as `application/problem+json`.
    ///
    /// ```json
    /// {"type":"…","title":"…","status":422,"detail":"…","code":"…","errors":[{"detail":"…","pointer":"#/age"}],"requestId":"…"}
    /// ```
    #[content_type = "application/problem+json"]
    pub struct Problem {
        "type"?: docs_url,
        "title": title,
        "status": status,
        "detail": message,
        "code": code,
        "errors"?: issues { "detail": message, "pointer": fragment },
        ..details,
        "requestId"?: request_id,
    }

    /// The message alone, sent as `text/plain; charset=utf-8`. `to_json` and `Serialize` give it as
    /// a JSON string.
    ///
    /// ```
    /// use api_error_catalog::{ApiErrorCatalog, envelope};
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// #[api_error(envelope = envelope::Text)]
    /// enum ApiError {
    ///     #[api_error(status = 404, message = "No such shelf.")]
    ///     NoShelf,
    /// }
    ///
    /// assert_eq!(ApiError::NoShelf.to_response().body(), "No such shelf.");
    /// assert_eq!(ApiError::NoShelf.to_json(), r#""No such shelf.""#);
    /// ```
    #[content_type = "text/plain; charset=utf-8"]
    pub struct Text(message);
}
