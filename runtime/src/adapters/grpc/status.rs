//! From an error to a `Status`.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use tonic::metadata::MetadataMap;
use tonic::{Code, Status};

use super::protobuf::{Content, Localized};
use crate::model::body::RareSlots as _;
use crate::model::grpc::GrpcCode;
use crate::render::cause::Incident;
use crate::render::context::Observer;
use crate::render::response::Render;
use crate::text::json::split;

pub(super) const PUSHBACK: HeaderName = HeaderName::from_static("grpc-retry-pushback-ms");

impl Render<'_> {
    /// The error as a gRPC status (feature `tonic`).
    ///
    /// Its `ErrorInfo` has the code, the catalog's domain and the details. Issues, a wait, the
    /// request id, the `docs_url` and a translation are each sent in the matching `google.rpc`
    /// detail. The status is shortened to fit the 8 KiB that clients accept, and always keeps the
    /// code.
    ///
    /// ```
    /// use api_error_catalog::ApiErrorCatalog;
    /// use tonic_types::StatusExt;
    ///
    /// #[derive(Debug, ApiErrorCatalog)]
    /// #[api_error(grpc_domain = "shop.example.com")]
    /// enum ApiError {
    ///     #[api_error(status = 409, grpc = FAILED_PRECONDITION)]
    ///     OrderShipped,
    /// }
    ///
    /// let status = ApiError::OrderShipped.render().to_grpc();
    /// assert_eq!(status.code(), tonic::Code::FailedPrecondition);
    /// assert_eq!(status.get_details_error_info().unwrap().reason, "order_shipped");
    /// ```
    pub fn to_grpc(&self) -> Status {
        if self.needs_binding() {
            return self.bound_to_current().to_grpc();
        }
        let mut status = self.public_status();
        let is_reported = self.binding.as_ref().is_some_and(|binding| binding.is_reported);
        status.set_source(Arc::new(Origin {
            incident: Incident::of(self, Observer::current()),
            is_reported,
        }));
        status
    }

    fn public_status(&self) -> Status {
        let untranslated = Render { binding: None, request_id: None, ..*self };
        let (message, details, issues) =
            (untranslated.message(), untranslated.details(), untranslated.issues());
        let (values, binding, mut id_buffer) = (self.values(), self.binding.as_deref(), None);
        let docs_url = self.docs_url();

        let mut headers = Vec::new();
        if values.may_have_headers() {
            values.each_header(|name, value| headers.extend(metadata(name, value.as_bytes())));
        }
        let mut content = Content {
            code: self.grpc_code(values.status),
            reason: self.code(),
            domain: self.catalog.grpc_domain,
            message: Cow::Borrowed(&message),
            details: details.iter().map(|(key, json)| (key, as_text(json))).collect(),
            issues: issues.as_slice(),
            wait: values.retry_after,
            request_id: self.id_for_slot(&mut id_buffer),
            docs_url: docs_url.as_deref(),
            localized_message: binding.and_then(|it| {
                Some(Localized {
                    locale: it.language.as_ref()?,
                    value: it.message.as_deref()?.into(),
                })
            }),
            localized_issues: binding.and_then(|it| {
                Some(Localized {
                    locale: it.issue_language.as_ref()?,
                    value: it.issues.as_deref()?,
                })
            }),
            headers,
        };
        let encoded = content.fit_and_encode();

        let pushback = content.wait.map(|wait| (PUSHBACK, pushback_millis(wait).into()));
        let headers = HeaderMap::from_iter(content.headers.into_iter().chain(pushback));
        Status::with_details_and_metadata(
            Code::from_i32(content.code as i32),
            content.message,
            encoded.into(),
            MetadataMap::from_headers(headers),
        )
    }

    /// A router's 404 means that there is no such method, and not that a resource is missing.
    fn grpc_code(&self, status: StatusCode) -> GrpcCode {
        if self.is_bare && status == StatusCode::NOT_FOUND {
            return GrpcCode::Unimplemented;
        }
        self.entry().grpc_code_at(status)
    }
}

/// A string as it is, and any other value as its JSON.
fn as_text(json: &str) -> Cow<'_, str> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(text) if text.contains('\\') => split::string(json).into(),
        Some(text) => text.into(),
        None => json.into(),
    }
}

/// Rounded up, so that no client comes back early. grpc-java reads it as a 32-bit number.
fn pushback_millis(wait: Duration) -> i32 {
    i32::try_from(wait.as_nanos().div_ceil(1_000_000)).unwrap_or(i32::MAX)
}

/// A header as gRPC metadata, or `None` if gRPC reserves its name or does not allow its value.
pub(super) fn metadata(name: &str, value: &[u8]) -> Option<(HeaderName, HeaderValue)> {
    let name = HeaderName::try_from(name).ok()?;
    let is_reserved = name.as_str().starts_with("grpc-") || name.as_str().ends_with("-bin");
    if is_reserved || !value.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return None;
    }
    Some((name, HeaderValue::from_bytes(value.trim_ascii()).ok()?))
}

/// The source by which the error layer knows a catalog's status, and learns its cause.
///
/// tonic prints a source's `Debug` in the status's `Display`, which may reach a client. So this
/// shows only the code, and names no source of its own.
pub(super) struct Origin {
    pub(super) incident: Incident,
    pub(super) is_reported: bool,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.incident.entry.code())
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Origin {}
