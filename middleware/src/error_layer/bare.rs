//! Which errors are bare, and how one is put in the envelope.

use api_error_catalog::__private::Bare;
use api_error_catalog::{Catalog, Entry, RequestId};
use bytes::Bytes;
use http::header::{
    CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, RETRY_AFTER, TRANSFER_ENCODING,
};

use super::head::Head;

/// A body of this many bytes is somebody's content, and is not buffered.
pub(super) const LARGE_BODY: usize = 64 * 1024;

/// A longer text is no message for a person.
const LONGEST_MESSAGE: usize = 1024;

/// Whether the layer gives this response the body of `Catalog::fallback_for` its status.
/// `body_len` is `None` for a stream.
pub(crate) fn is_bare(head: &impl Head, body_len: Option<u64>) -> bool {
    if !head.is_error() || head.extension::<&'static Entry>().is_some() {
        return false;
    }
    match body_len {
        Some(0) => true,
        Some(len) => len < LARGE_BODY as u64 && is_plain_text(head) && !is_encoded(head),
        None => false,
    }
}

/// hyper and actix-web send a handler's string without any content type.
fn is_plain_text(head: &impl Head) -> bool {
    head.header(&CONTENT_TYPE).is_none() || head.has_media_type("text/plain")
}

fn is_encoded(head: &impl Head) -> bool {
    head.header(&CONTENT_ENCODING).is_some_and(|value| !value.eq_ignore_ascii_case(b"identity"))
}

/// Returns the new body for a response whose old one was `text`, and makes `head` fit it.
pub(super) fn put_in_envelope(
    head: &mut impl Head,
    text: &[u8],
    catalog: &'static Catalog,
    id: &RequestId,
) -> Bytes {
    let Some(mut bare) = Bare::new(catalog, head.status()) else {
        return Bytes::copy_from_slice(text);
    };
    if head.status().is_client_error() {
        let text = str::from_utf8(text).ok().map(str::trim);
        bare.message = text.filter(|text| (1..=LONGEST_MESSAGE).contains(&text.len()));
    }
    if let Some(wait) = head.header_text(&RETRY_AFTER) {
        bare.set_retry_after(wait);
    }
    let (rendered, body) = bare.render().request_id(id.as_str()).to_response().into_parts();

    for of_old_body in [CONTENT_TYPE, CONTENT_LENGTH, CONTENT_ENCODING, TRANSFER_ENCODING] {
        head.remove_header(&of_old_body);
    }
    head.append_header(&CONTENT_LENGTH, &body.len().into());
    for name in rendered.headers.keys() {
        if head.header(name).is_none() {
            rendered.headers.get_all(name).iter().for_each(|value| head.append_header(name, value));
        }
    }
    head.insert_extension(bare.entry());
    body
}
