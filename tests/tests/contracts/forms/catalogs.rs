//! A struct around a kind, with an envelope that uses each form and variants that have their own.

use std::time::{Duration, SystemTime};

use api_error_catalog::{ApiErrorCatalog, Issue, Issues, envelope};

use crate::awkward::Period;

envelope! {
    #[header("x-error-code" = code)]
    #[header("x-should-retry" = retryable)]
    #[header("x-area" = tag("area"))]
    pub struct Rich {
        "code": code,
        "status": status,
        "type": tag("type") else "api_error",
        "param": detail("param"),
        "instance"?: request_path,
        "wait": retry_after else 0,
        "trace": request_id else false,
        "cause": detail("line") else "unknown",
        "detail": issues { "loc": [location, ..path], "msg": message, "of": error.code } else message,
        "extras": [
            { "kind": "info", "metadata": { ..details_as_text } },
            { "kind": "retry", "delay": retry_after_duration } if retry_after,
        ],
    }

    #[status = 200]
    pub struct AlwaysOk { "ok": false, "error": code, ..details }

    pub struct Listed([code, status_string, { ..details }]);

    #[content_type = "application/vnd.raw+json"]
    pub struct Raw(detail("body"));
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(status = 400, envelope = Rich)]
pub enum Kind {
    #[api_error(code = "bad filter", tags(type = "invalid_request", area = "search"))]
    BadFilter {
        /// The parameter that holds the filter.
        #[api_error(detail, example = "q")]
        param: String,
        #[api_error(detail, example = 12)]
        column: u32,
        #[api_error(detail)]
        line: Option<u32>,
    },
    #[api_error(status = 422)]
    Invalid(#[api_error(issues)] Issues),
    #[api_error(status = 429)]
    Slow {
        #[api_error(retry_after)]
        wait: Option<Duration>,
        #[api_error(header = "X-Limit", example = 60)]
        limit: u32,
        #[api_error(detail)]
        per: Period,
    },
    #[api_error(status = 502)]
    Upstream(#[api_error(status)] Option<u16>),
    #[api_error(status = 503)]
    Closed(#[api_error(retry_after)] SystemTime),
    #[api_error(status = 500, fallback = "5xx")]
    Internal,
    #[api_error(status = 403, envelope = AlwaysOk)]
    NotInChannel,
    #[api_error(status = 409, envelope = Listed)]
    Taken(#[api_error(detail = "by")] String),
}

#[derive(Debug, ApiErrorCatalog)]
pub struct Traced {
    #[api_error(kind)]
    pub kind: Kind,
    #[api_error(message)]
    pub text: Option<String>,
    /// How long the request ran.
    #[api_error(detail, example = 250)]
    pub took_ms: u64,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Rich)]
pub enum Forms {
    #[api_error(transparent)]
    Traced(Traced),
    #[api_error(transparent)]
    Plain(Kind),
    #[api_error(status = 404, fallback, envelope = envelope::Text)]
    NoRoute,
    #[api_error(status = 410, envelope = Raw)]
    Forwarded(#[api_error(detail = "body")] Vec<u8>),
}

pub fn kinds() -> Vec<Kind> {
    let issues = vec![Issue::new("is empty").key("pages").index(2), Issue::new("is wrong")];
    vec![
        Kind::BadFilter { param: "q".to_owned(), column: 3, line: None },
        Kind::BadFilter { param: "q".to_owned(), column: 3, line: Some(2) },
        Kind::Invalid(issues.into()),
        Kind::Invalid(Issues::new()),
        Kind::Slow { wait: None, limit: 5, per: Period::Day },
        Kind::Slow { wait: Some(Duration::from_millis(1500)), limit: 5, per: Period::Month },
        Kind::Upstream(None),
        Kind::Closed(SystemTime::UNIX_EPOCH + Duration::from_secs(4_000_000_000)),
        Kind::Internal,
        Kind::NotInChannel,
        Kind::Taken("ada".to_owned()),
    ]
}

pub fn samples() -> Vec<Forms> {
    let traced = |kind| Forms::Traced(Traced { kind, text: Some("\"Own\"".into()), took_ms: 7 });
    let both = kinds().into_iter().map(traced).chain(kinds().into_iter().map(Forms::Plain));
    both.chain([Forms::NoRoute, Forms::Forwarded(vec![1]), Forms::Forwarded(Vec::new())]).collect()
}
