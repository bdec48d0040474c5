//! Decoding a gRPC status.

use std::time::Duration;

use http::StatusCode;
use prost::Message;
use tonic::{Code, Status};
use tonic_types::{BadRequest, ErrorInfo, Help, RequestInfo, RetryInfo, pb};

use super::decoded::DecodedFields;
use super::reader::BodyReader;
use super::received::Received;
use super::{issue, spreads};
use crate::model::catalog::{Catalog, Entry, Fallback};
use crate::model::grpc::GrpcCode;
use crate::model::issues::Issue;

impl Received {
    /// Decodes a gRPC status (feature `tonic`). It never fails. A detail that cannot be decoded is
    /// treated as absent.
    ///
    /// The code is the `reason` of the status's `ErrorInfo`, and has an [entry](Self::entry) only
    /// if the domain is the catalog's. [`status`](Self::status) is the entry's HTTP status. For an
    /// unknown code, or a `"4xx"` or `"5xx"` fallback, it is the HTTP status that
    /// `google/rpc/code.proto` gives for the gRPC code.
    ///
    /// ```
    /// use api_error_catalog::{ApiErrorCatalog, Received};
    ///
    /// #[derive(Debug, PartialEq, ApiErrorCatalog)]
    /// #[api_error(tonic, decode)]
    /// enum ApiError {
    ///     #[api_error(status = 404)]
    ///     OrderNotFound(#[api_error(detail = "id")] u64),
    /// }
    ///
    /// let status = tonic::Status::from(ApiError::OrderNotFound(7));
    /// let received = Received::from_grpc(ApiError::CATALOG, &status);
    /// assert_eq!(received.typed(), Some(ApiError::OrderNotFound(7)));
    /// ```
    pub fn from_grpc(catalog: &'static Catalog, status: &Status) -> Self {
        let bytes = Some(status.details()).filter(|bytes| bytes.len() <= Self::MAX_BODY_LEN);
        let sent = bytes.and_then(|bytes| pb::Status::decode(bytes).ok()).unwrap_or_default();
        let mut decoded = DecodedFields::default();
        decoded.message = Some(decoded.texts.keep(status.message()));
        read_identity(&mut decoded, catalog, status.code(), &sent);

        let violations = details::<pb::BadRequest>(&sent, BadRequest::TYPE_URL);
        decoded.issues = violations.flat_map(|it| it.field_violations).map(to_issue).collect();
        let id = details::<pb::RequestInfo>(&sent, RequestInfo::TYPE_URL)
            .map(|it| it.request_id)
            .find(|id| !id.is_empty());
        decoded.request_id = id.map(|id| decoded.texts.keep(&id));
        let link = details::<pb::Help>(&sent, Help::TYPE_URL).flat_map(|help| help.links).next();
        decoded.docs_url = link.map(|link| decoded.texts.keep(&link.url));

        let headers = status.metadata().clone().into_headers();
        let pushback = || headers.get("grpc-retry-pushback-ms")?.to_str().ok()?.parse().ok();
        decoded.retry_after = details::<pb::RetryInfo>(&sent, RetryInfo::TYPE_URL)
            .find_map(wait)
            .or_else(|| pushback().map(Duration::from_millis));
        Self::from_decoded(catalog, decoded.status, headers, decoded)
    }
}

/// The status's details of one type, apart from damaged ones.
fn details<'a, T: Message + Default>(
    status: &'a pb::Status,
    type_url: &'a str,
) -> impl Iterator<Item = T> + 'a {
    let of_type = status.details.iter().filter(move |any| any.type_url == type_url);
    of_type.filter_map(|any| T::decode(&*any.value).ok())
}

/// Fills in the code, the entry, the HTTP status and the details.
fn read_identity(
    decoded: &mut DecodedFields,
    catalog: &'static Catalog,
    code: Code,
    sent: &pb::Status,
) {
    let grpc_code = GrpcCode::from_number(code as i32);
    decoded.status = if code == Code::Ok { StatusCode::OK } else { grpc_code.http_status() };

    // A gateway may have added an `ErrorInfo` of its own.
    let infos = details::<pb::ErrorInfo>(sent, ErrorInfo::TYPE_URL);
    let Some(info) = infos.min_by_key(|info| info.domain != catalog.grpc_domain) else { return };
    decoded.code = (!info.reason.is_empty()).then(|| decoded.texts.keep(&info.reason));
    let is_ours = info.domain == catalog.grpc_domain && code != Code::Ok;
    let listed = is_ours.then(|| find_entry(catalog, &info.reason, grpc_code)).flatten();
    decoded.entry = listed.map(Entry::original);
    if let Some(entry) = listed.filter(|entry| entry.fallback() != Some(Fallback::Class)) {
        decoded.status = entry.status();
    }

    for (key, text) in &info.metadata {
        let json = serde_json::Value::from(text.as_str()).to_string();
        spreads::push_text(&mut decoded.details, key, &json, text, listed);
    }
    decoded.details.settle(0);
}

/// The gRPC code matters only to a code that several entries share.
fn find_entry(
    catalog: &'static Catalog,
    code: &str,
    grpc_code: GrpcCode,
) -> Option<&'static Entry> {
    let cases = &BodyReader::of(catalog).codes.find(code)?.cases;
    let entries = || cases.iter().map(|case| case.listed);
    let may_have_another =
        |it: &&Entry| cases.len() == 1 || it.fallback().is_some() || it.status_varies();
    entries()
        .find(|entry| entry.grpc_code() == grpc_code)
        .or_else(|| entries().find(may_have_another))
}

fn to_issue(violation: pb::bad_request::FieldViolation) -> Issue {
    let issue = match &*violation.field {
        "" => Issue::new(&violation.description),
        field => issue::at_field(&violation.description, field),
    };
    if violation.reason.is_empty() { issue } else { issue.code(&violation.reason) }
}

/// `None` for a negative or malformed delay.
fn wait(info: pb::RetryInfo) -> Option<Duration> {
    let delay = info.retry_delay?;
    let nanos = u32::try_from(delay.nanos).ok().filter(|&nanos| nanos < 1_000_000_000)?;
    Some(Duration::new(delay.seconds.try_into().ok()?, nanos))
}
