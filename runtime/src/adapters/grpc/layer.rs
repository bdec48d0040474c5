//! What the error layer needs to answer and to report a gRPC call.

use std::error::Error as _;
use std::mem;

use http::header::{CONTENT_TYPE, RETRY_AFTER};
use http::{Extensions, HeaderMap, HeaderName, Response, StatusCode};
use tonic::Status;

use super::fit::{BUDGET, field_size};
use super::status::{Origin, metadata};
use crate::model::catalog::{Catalog, Entry};
use crate::model::grpc::GrpcCode;
use crate::model::values::fields::{Fields, Visit};
use crate::model::values::message::{self, MessageWriter};
use crate::render::cause::{Cause, Reported, Severity};
use crate::render::response::Render;

const GRPC_STATUS: HeaderName = HeaderName::from_static("grpc-status");

/// The status that takes the place of an HTTP response to a gRPC call. It is made together with
/// that response, because the error's fields are gone by the time the layer sees it.
#[derive(Debug, Clone)]
pub struct PendingStatus(Status);

pub fn add_pending_status(render: &Render<'_>, extensions: &mut Extensions) {
    extensions.insert(PendingStatus(render.to_grpc()));
}

/// Whether the head of a response has a `grpc-status` other than `OK`.
pub fn has_failed(headers: &HeaderMap) -> bool {
    headers.get(GRPC_STATUS).is_some_and(|code| code != "0")
}

/// Gives a response that [has failed](has_failed) the extensions from which an error is reported.
///
/// It avoids `Status::from_header_map`, which panics on details that are not base64.
pub fn note_failure<B>(response: &mut Response<B>) {
    let status = response.extensions().get::<Status>();
    if let Some(origin) = status.and_then(|status| status.source()?.downcast_ref::<Origin>()) {
        let (incident, is_reported) = (origin.incident.clone(), origin.is_reported);
        let extensions = response.extensions_mut();
        extensions.insert(incident.entry);
        extensions.insert(incident.severity);
        incident.cause.map(|cause| extensions.insert(cause));
        is_reported.then(|| extensions.insert(Reported));
        return;
    }

    let number = response.headers().get(GRPC_STATUS).and_then(|it| it.to_str().ok()?.parse().ok());
    let http_status = number.map_or(GrpcCode::Unknown, GrpcCode::from_number).http_status();
    // As with a bare error, the text of a server's failure goes to the log.
    let text =
        status.map(Status::message).filter(|it| http_status.is_server_error() && !it.is_empty());
    if let Some(text) = text.map(str::to_owned) {
        response.extensions_mut().insert(Cause::named(None, text));
    }
    response.extensions_mut().insert(Severity { status: http_status, declared: None });
}

/// Turns the head of a catalog's HTTP response into a trailers-only gRPC response. Headers that
/// other layers have added stay, as far as there is room.
pub fn make_trailers_only(head: &mut Response<()>, catalog: &'static Catalog) {
    let pending = head.extensions_mut().remove().map(|PendingStatus(status)| status);
    let of_entry = || {
        let entry = head.extensions().get::<&'static Entry>()?;
        Some(Render::new(catalog, entry, &WithoutFields(entry)).to_grpc())
    };
    let Some(status) = pending.or_else(of_entry) else { return };

    let (parts, ()) = status.into_http().into_parts();
    let old_headers = mem::replace(head.headers_mut(), parts.headers);
    *head.status_mut() = StatusCode::OK;
    head.extensions_mut().extend(parts.extensions);

    let counted = head.headers().iter().filter(|(name, _)| *name != CONTENT_TYPE);
    let mut size: usize = counted.map(|(name, value)| field_size(name.as_str(), value.len())).sum();
    for name in old_headers.keys() {
        let describes_body = name.as_str().starts_with("content-");
        if describes_body || name == RETRY_AFTER || head.headers().contains_key(name) {
            continue;
        }
        for value in old_headers.get_all(name) {
            let with_it = size + field_size(name.as_str(), value.len());
            if with_it <= BUDGET
                && let Some((name, value)) = metadata(name.as_str(), value.as_bytes())
            {
                head.headers_mut().append(name, value);
                size = with_it;
            }
        }
    }
}

/// An error of which only the entry is known, because its response was made for another request,
/// as a cached one is.
struct WithoutFields(&'static Entry);

impl Fields for WithoutFields {
    fn message(&self, out: &mut MessageWriter) {
        message::text(out, self.0.title());
    }

    fn visit<'a>(&'a self, _: &mut Visit<'_, 'a>) {}
}
