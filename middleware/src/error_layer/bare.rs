//! Which errors are bare, and how one is put in the envelope.

use api_error_catalog::__private::{Bare, Cause, client_message};
use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::Bytes;
use http::header::{self, CONTENT_ENCODING, CONTENT_RANGE, CONTENT_TYPE, RETRY_AFTER};
use http::{HeaderName, StatusCode};

use super::head::{Head, WasBare};

/// A 4xx text of this many bytes is somebody's content, and is not buffered.
pub(super) const LARGE_BODY: usize = 64 * 1024;

/// The most bytes of a 5xx text that are read for the log.
pub(super) const LOGGED_TEXT: usize = 16 * 1024;

/// The headers that describe a body, and so are dropped with it.
static BODY_HEADERS: [HeaderName; 14] = [
    CONTENT_TYPE,
    CONTENT_ENCODING,
    header::CONTENT_LENGTH,
    header::CONTENT_DISPOSITION,
    header::CONTENT_LANGUAGE,
    header::CONTENT_LOCATION,
    header::ETAG,
    header::LAST_MODIFIED,
    header::TRAILER,
    header::TRANSFER_ENCODING,
    HeaderName::from_static("content-digest"),
    HeaderName::from_static("content-md5"),
    HeaderName::from_static("digest"),
    HeaderName::from_static("repr-digest"),
];

/// What becomes of an error's body.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Keep,
    /// It gets the body of `Catalog::fallback_for` its status.
    Replace,
    /// A 4xx text that is large or of unknown length is kept, unless it turns out at once to be
    /// empty or an extractor's refusal, which may quote a large value.
    Peek,
}

/// `body_len` is `None` for a stream.
#[inline]
pub(super) fn verdict(head: &impl Head, body_len: Option<u64>) -> Verdict {
    if !head.is_error() || head.extension::<&'static Entry>().is_some() {
        return Verdict::Keep;
    }
    match body_len.or_else(|| head.declared_len()) {
        Some(0) => Verdict::Replace,
        _ if !is_plain_text(head) => Verdict::Keep,
        _ if head.status().is_server_error() => Verdict::Replace,
        _ if is_encoded(head) => Verdict::Keep,
        Some(len) if len < LARGE_BODY as u64 => Verdict::Replace,
        _ => Verdict::Peek,
    }
}

#[cfg(feature = "idempotency")]
pub(crate) fn is_bare(head: &impl Head, body_len: Option<u64>) -> bool {
    verdict(head, body_len) == Verdict::Replace
}

/// hyper and actix-web send a handler's string without any content type.
fn is_plain_text(head: &impl Head) -> bool {
    head.header(&CONTENT_TYPE).is_none() || head.has_media_type("text/plain")
}

pub(super) fn is_encoded(head: &impl Head) -> bool {
    head.header(&CONTENT_ENCODING).is_some_and(|value| !value.eq_ignore_ascii_case(b"identity"))
}

/// Gives a bare error the extensions that a declared one has.
pub(super) fn classify(head: &mut impl Head, text: &[u8], catalog: &'static Catalog) {
    let Some(entry) = catalog.fallback_for(head.status()) else { return };
    head.insert_extension(entry);
    head.insert_extension(WasBare);

    // The text of a 4xx is its message.
    let text = text[..text.len().min(LOGGED_TEXT)].trim_ascii();
    if head.status().is_server_error() && !text.is_empty() && !is_encoded(head) {
        head.insert_extension(Cause::named(None, String::from_utf8_lossy(text).into_owned()));
    }
}

/// Returns the new body for a response whose old one was `text`, and makes `head` fit it, but for
/// its length. It must run in the request's context. `answers_as` is the catalog that `answer_as`
/// has chosen there.
pub(super) fn put_in_envelope(
    head: &mut impl Head,
    text: &[u8],
    catalog: &'static Catalog,
    answers_as: Option<&'static Catalog>,
) -> Bytes {
    let Some(mut bare) = Bare::new(catalog, head.status()) else {
        return Bytes::copy_from_slice(text);
    };
    classify(head, text, answers_as.unwrap_or(catalog));
    let message = head.status().is_client_error().then(|| client_message(text)).flatten();
    bare.message = message.as_deref();
    if let Some(wait) = head.header_text(&RETRY_AFTER) {
        bare.set_retry_after(wait);
    }
    // A replayed response names the id of its first request.
    let named = head.extension::<RequestId>();
    let render = named.iter().fold(bare.render(), |render, id| render.request_id(id.as_str()));
    let (rendered, body) = render.to_response().into_parts();
    let entry = head.extension().unwrap_or(bare.entry());
    #[cfg(feature = "tonic")]
    if let Some(status) =
        rendered.extensions.get::<api_error_catalog::__private::grpc::PendingStatus>()
    {
        head.insert_extension(status.clone());
    }

    BODY_HEADERS.iter().for_each(|name| head.remove_header(name));
    // A 416 gives the resource's length there.
    if head.status() != StatusCode::RANGE_NOT_SATISFIABLE {
        head.remove_header(&CONTENT_RANGE);
    }
    for name in rendered.headers.keys() {
        // Keep the response's own headers, and add the entry's only where they are missing. The
        // envelope's headers describe the new body, so they always replace the response's.
        let is_declared = name == RETRY_AFTER || entry.headers().any(|(own, _)| name == own);
        if !is_declared || head.header(name).is_none() {
            head.remove_header(name);
            rendered.headers.get_all(name).iter().for_each(|value| head.append_header(name, value));
        }
    }
    body
}
