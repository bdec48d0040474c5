//! Headers as a proxy may leave them. `fetch` joins repeated ones with commas, so one header with
//! two members and two headers must mean the same.

use http::header::{AsHeaderName, CONTENT_TYPE};
use http::{HeaderMap, HeaderValue};

/// What stands between the commas of each header with this name, if it is ASCII and not empty.
pub(super) fn members(headers: &HeaderMap, name: impl AsHeaderName) -> impl Iterator<Item = &str> {
    let values = headers.get_all(name).into_iter().map(HeaderValue::as_bytes);
    let pieces = values.flat_map(|value| value.split(|&byte| byte == b',')).map(<[u8]>::trim_ascii);
    pieces.filter(|it| !it.is_empty() && it.is_ascii()).filter_map(|it| str::from_utf8(it).ok())
}

/// All headers with this name as one text: UTF-8, or else Latin-1.
pub(super) fn joined(headers: &HeaderMap, name: impl AsHeaderName) -> Option<String> {
    let values: Vec<_> =
        headers.get_all(name).iter().map(|it| it.as_bytes().trim_ascii()).collect();
    let bytes = (!values.is_empty()).then(|| values.join(&b", "[..]))?;
    let latin_1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
    Some(String::from_utf8(bytes).unwrap_or_else(|invalid| latin_1(invalid.as_bytes())))
}

/// `a` for `a, a`. Any other comma may be the value's own.
pub(super) fn undoubled(text: &str) -> &str {
    let mut members = text.split(',').map(str::trim_ascii);
    members.next().filter(|&first| members.all(|other| other == first)).unwrap_or(text)
}

/// Whether `Content-Type` is `text/plain`, or `None` if there is no such header.
pub(super) fn is_plain_text(headers: &HeaderMap) -> Option<bool> {
    let media_type = members(headers, CONTENT_TYPE).next()?.split(';').next()?;
    Some(media_type.trim_ascii().eq_ignore_ascii_case("text/plain"))
}
