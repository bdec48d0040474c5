//! Issues from the rejections of axum's extractors.

use std::error::Error;
use std::iter;

use axum::extract::path::ErrorKind;
use axum::extract::rejection::{JsonRejection, PathRejection, QueryRejection};

use super::serde_path;
use super::serde_words::{in_json_words, scalar};
use crate::model::issues::{Issue, Issues, Location};

/// One issue in the body. A body that is not JSON, is too large or has the wrong content type
/// gives an issue without a path; look at the rejection's `status()` first to keep a 413 or 415.
///
/// ```
/// use api_error_catalog::Issues;
/// use axum::Json;
///
/// let rejection = Json::<Vec<u8>>::from_bytes(br#"[1,"two"]"#).unwrap_err();
/// assert_eq!(Issues::from(rejection).as_slice()[0].pointer(), "/1");
/// ```
impl From<JsonRejection> for Issues {
    fn from(rejection: JsonRejection) -> Self {
        let issue = if let Some(error) = source(&rejection) {
            serde_path::issue::<serde_json::Error>(error)
        } else if let Some(trailing_text) = source(&rejection) {
            serde_path::syntax_issue(trailing_text)
        } else if matches!(rejection, JsonRejection::MissingJsonContentType(_)) {
            Issue::new("must be sent with `Content-Type: application/json`").code("content_type")
        } else if rejection.status() == http::StatusCode::PAYLOAD_TOO_LARGE {
            Issue::new("is too large").code("too_large")
        } else {
            Issue::new("could not be read").code("unreadable")
        };
        issue.into()
    }
}

/// One issue in the query string.
impl From<QueryRejection> for Issues {
    fn from(rejection: QueryRejection) -> Self {
        let issue = match source(&rejection) {
            Some(error) => serde_path::issue::<serde::de::value::Error>(error),
            None => Issue::new(in_json_words(&rejection.body_text())).code("invalid"),
        };
        issue.location(Location::Query).into()
    }
}

/// One issue in the path's parameters. The rejection comes back if it is the server's fault, as
/// when a handler asks for more parameters than its route has.
impl TryFrom<PathRejection> for Issues {
    type Error = PathRejection;

    fn try_from(rejection: PathRejection) -> Result<Self, PathRejection> {
        let kind = match &rejection {
            PathRejection::FailedToDeserializePathParams(failure)
                if failure.status().is_client_error() =>
            {
                failure.kind()
            }
            _ => return Err(rejection),
        };
        let expected = |name| match scalar(name) {
            Some(words) => Issue::new(format!("must be {words}")),
            None => Issue::new("is not valid"),
        };
        let reworded = |message: &str| Issue::new(in_json_words(message));
        let issue = match kind {
            ErrorKind::ParseErrorAtKey { key, expected_type, .. } => {
                expected(expected_type).key(key)
            }
            ErrorKind::ParseErrorAtIndex { index, expected_type, .. } => {
                expected(expected_type).index(*index)
            }
            ErrorKind::ParseError { expected_type, .. } => expected(expected_type),
            ErrorKind::InvalidUtf8InPathParam { key } => Issue::new("is not valid UTF-8").key(key),
            ErrorKind::DeserializeError { key, message, .. } => reworded(message).key(key),
            other => reworded(&other.to_string()),
        };
        Ok(issue.code("invalid").location(Location::Params).into())
    }
}

fn source<'a, T: Error + 'static>(rejection: &'a (dyn Error + 'static)) -> Option<&'a T> {
    iter::successors(rejection.source(), |&error| error.source())
        .find_map(<dyn Error>::downcast_ref)
}
