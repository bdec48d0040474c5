//! Keeping a status small enough. A client drops trailers that are larger than its limit, and then
//! reports a transport error in place of the real one.

use std::borrow::Cow;

use super::protobuf::Content;
use super::status::PUSHBACK;
use crate::text::char_boundary;

/// The usual limit is 8 KiB. The rest is for the request id's header with an id of 128 bytes, and
/// for `:status`, `content-type`, `content-length` and `date`, which a trailers-only response has.
pub(super) const BUDGET: usize = 8 * 1024 - 512;

/// What one field counts against the limit, as in HTTP/2's `SETTINGS_MAX_HEADER_LIST_SIZE`.
pub(super) const fn field_size(name: &str, value_len: usize) -> usize {
    name.len() + value_len + 32
}

impl Content<'_> {
    /// Encodes the status, after giving up as little as is needed: first issues, then whole
    /// details and headers, and last the end of the message.
    pub(super) fn fit_and_encode(&mut self) -> Vec<u8> {
        let encoded = self.encode();
        // Most statuses fit even if each byte of the message is encoded, which saves counting them.
        if self.size(&encoded, 3 * self.message.len()) <= BUDGET || self.fits() {
            return encoded;
        }
        let issues = self.issues;
        let keep_issues = |content: &mut Self, count| content.issues = &issues[..count];
        if !self.keep_most(issues.len().min(BUDGET), keep_issues) {
            while !self.fits() && self.drop_largest() {}
            if !self.fits() {
                self.shorten_messages();
            }
        }
        self.encode()
    }

    /// Calls `keep` with the largest amount up to `most` at which the status fits. If even 0 is
    /// too much, that is kept, and the result is `false`.
    fn keep_most(&mut self, most: usize, keep: impl Fn(&mut Self, usize)) -> bool {
        keep(self, 0);
        if !self.fits() {
            return false;
        }
        let (mut fitting, mut too_much) = (0, most + 1);
        while too_much - fitting > 1 {
            let middle = usize::midpoint(fitting, too_much);
            keep(self, middle);
            *(if self.fits() { &mut fitting } else { &mut too_much }) = middle;
        }
        keep(self, fitting);
        true
    }

    /// Drops the largest detail or header. Returns `false` if there is none.
    fn drop_largest(&mut self) -> bool {
        let details = self.details.iter().map(|(key, text)| key.len() + text.len());
        let headers = self.headers.iter().map(|(name, value)| name.as_str().len() + value.len());
        let Some((_, position)) = details.chain(headers).zip(0_usize..).max() else { return false };
        match position.checked_sub(self.details.len()) {
            Some(position) => drop(self.headers.remove(position)),
            None => drop(self.details.remove(position)),
        }
        true
    }

    /// Cuts the message and its translation to one length.
    fn shorten_messages(&mut self) {
        let message = self.message.clone();
        let translation = self.localized_message.as_ref().map(|it| it.value.clone());
        let cut_to = |content: &mut Self, len| {
            content.message = shortened(&message, len);
            if let (Some(localized), Some(whole)) = (&mut content.localized_message, &translation) {
                localized.value = shortened(whole, len);
            }
        };
        if !self.keep_most(BUDGET, cut_to) {
            // Only an enormous `docs_url`, or an id given to `Render::request_id`, gets here.
            (self.docs_url, self.request_id) = (None, None);
            self.keep_most(BUDGET, cut_to);
        }
    }

    fn fits(&self) -> bool {
        self.size(&self.encode(), self.message.bytes().map(percent_encoded_len).sum()) <= BUDGET
    }

    /// The size of the trailers. The message is in them twice: percent-encoded in `grpc-message`,
    /// and inside `encoded`, which is sent in base64.
    fn size(&self, encoded: &[u8], message_len: usize) -> usize {
        let headers =
            self.headers.iter().map(|(name, value)| field_size(name.as_str(), value.len()));
        let pushback = self.wait.map_or(0, |_| field_size(PUSHBACK.as_str(), "2147483647".len()));
        field_size("grpc-status", 2)
            + field_size("grpc-message", message_len)
            + field_size("grpc-status-details-bin", encoded.len().div_ceil(3) * 4)
            + pushback
            + headers.sum::<usize>()
    }
}

/// tonic encodes more bytes than gRPC requires.
const fn percent_encoded_len(byte: u8) -> usize {
    match byte {
        ..=b' ' | b'"' | b'#' | b'%' | b'<' | b'>' | b'?' | b'`' | b'{' | b'}' | 0x7f.. => 3,
        _ => 1,
    }
}

fn shortened(text: &str, len: usize) -> Cow<'static, str> {
    if text.len() <= len {
        return text.to_owned().into();
    }
    format!("{}…", &text[..char_boundary::floor(text, len)]).into()
}
