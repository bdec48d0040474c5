//! Catalogs in the forms whose responses are no JSON object, or have several shapes.

use std::time::SystemTime;

use api_error_catalog::bytes::Bytes;
use api_error_catalog::http::Response;
use api_error_catalog::{ApiErrorCatalog, Catalog, Issue, Issues, envelope};
use serde_json::{Value, json};

envelope! {
    #[content_type = "text/plain; charset=utf-8"]
    #[header("X-Error-Code" = code)]
    #[header("x-title" = title)]
    pub struct CodedText(message);

    #[header("x-error-code" = code)]
    pub struct Raw(detail("body"));

    #[status = 200]
    pub struct AlwaysOk { "ok": false, "code": code }

    pub struct Legacy { "code": code, "reason": message }

    pub struct Current { "code": code, "message": message, "param": detail("param") }

    pub struct PlainProblem { "type": docs_url else "about:blank", "title": title, ..details }

    pub struct Guarded {
        "errors": issues { "code": error.code, "detail": message, "source"?: { "pointer": pointer } }
            else [{ "code": code, "detail": message, "meta"?: { ..details } }],
        "data"?: detail("data"),
        "waits": [{ "quota": detail("quota") } if retry_after],
    }
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = envelope::Text)]
pub enum Plain {
    #[api_error(status = 404, message = "No {0}")]
    NotFound(&'static str),
}

#[derive(Debug, PartialEq, ApiErrorCatalog)]
#[api_error(decode, envelope = CodedText)]
pub enum Coded {
    #[api_error(status = 403, code = "no access", title = "Stop, stop")]
    NoAccess(#[api_error(message)] String),
    #[api_error(status = 400, code = "é,è")]
    Accented,
    #[api_error(status = 503)]
    Closed(#[api_error(retry_after)] SystemTime),
    #[api_error(status = 502, envelope = Raw)]
    Forwarded(#[api_error(detail = "body")] Value),
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Current)]
pub enum Mixed {
    #[api_error(status = 400, message = "Current")]
    BadParam(#[api_error(detail = "param")] Option<&'static str>),
    #[api_error(status = 404, message = "Plain", envelope = envelope::Text)]
    NoPage,
    #[api_error(status = 410, message = "Legacy", envelope = Legacy)]
    Gone,
    #[api_error(status = 503, code = "busy", shared_code, envelope = AlwaysOk)]
    Full,
    #[api_error(status = 503, code = "busy", shared_code, envelope = AlwaysOk)]
    Slow,
}

#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = PlainProblem, docs_url = "https://example.com/problems/{code}")]
pub enum Linked {
    #[api_error(status = 429, retry = never)]
    OutOfCredit(#[api_error(detail = "balance")] u32),
}

/// Its envelope has a place for each detail, but does not always write it.
#[derive(Debug, ApiErrorCatalog)]
#[api_error(envelope = Guarded, status = 400)]
pub enum Withheld {
    Sent(#[api_error(detail = "limit")] u32),
    BesideIssues(#[api_error(detail = "limit")] u32, #[api_error(issues)] Issues),
    Empty(#[api_error(detail = "data")] Value),
    WithoutWait(#[api_error(detail = "quota")] u32),
    #[api_error(status = 429, retry_after = 1)]
    WithWait(#[api_error(detail = "quota")] u32),
}

/// Each catalog with its name, and real responses.
pub fn all() -> [(&'static str, &'static Catalog, Vec<Response<Bytes>>); 5] {
    fn of<E: ApiErrorCatalog>(
        name: &'static str,
        errors: &[E],
    ) -> (&'static str, &'static Catalog, Vec<Response<Bytes>>) {
        (name, E::CATALOG, errors.iter().map(E::to_response).collect())
    }
    let coded = [
        Coded::NoAccess("\"Mine\" é\n".to_owned()),
        Coded::NoAccess(String::new()),
        Coded::Accented,
        Coded::Closed(SystemTime::UNIX_EPOCH),
        Coded::Forwarded(json!({ "a": [1] })),
        Coded::Forwarded(json!(null)),
    ];
    let withheld = [
        Withheld::Sent(1),
        Withheld::BesideIssues(1, Issues::from_iter([Issue::new("is blank").key("title")])),
        Withheld::BesideIssues(1, Issues::default()),
        Withheld::Empty(json!({})),
        Withheld::WithoutWait(1),
        Withheld::WithWait(1),
    ];
    [
        of("withheld", &withheld),
        of("plain", &[Plain::NotFound("<b>page</b>")]),
        of("coded", &coded),
        of(
            "mixed",
            &[
                Mixed::BadParam(None),
                Mixed::BadParam(Some("a")),
                Mixed::NoPage,
                Mixed::Gone,
                Mixed::Slow,
            ],
        ),
        of("linked", &[Linked::OutOfCredit(3)]),
    ]
}
