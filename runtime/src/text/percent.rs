//! Percent-encoding (RFC 3986) of the text that goes into URLs.

use std::borrow::Cow;

/// Encodes a code so that it is one value in a URL's path, query or fragment.
pub(crate) fn code(code: &str) -> Cow<'_, str> {
    encode(code, b"-._~:@/")
}

/// Encodes what a URL's fragment may not hold.
pub(crate) fn fragment(text: &str) -> Cow<'_, str> {
    encode(text, b"-._~!$&'()*+,;=:@/?")
}

/// Encodes what could end a link's target in markdown or HTML, or make a browser read it anew.
pub(crate) fn link(url: &str) -> Cow<'_, str> {
    encode(url, b"-._~!&+,;=:@/?#%")
}

fn encode<'a>(text: &'a str, allowed: &[u8]) -> Cow<'a, str> {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || allowed.contains(&byte);
    if text.bytes().all(is_allowed) {
        return Cow::Borrowed(text);
    }
    let mut encoded = String::with_capacity(text.len() * 3);
    for byte in text.bytes() {
        if is_allowed(byte) {
            encoded.push(char::from(byte));
        } else {
            let escape = [b'%', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]];
            encoded.extend(escape.map(char::from));
        }
    }
    Cow::Owned(encoded)
}

/// A code's documentation link, from the text around each `{code}` of a `docs_url`, if there is one.
pub(crate) fn docs_url(around_code: &[&str], text: &str) -> Option<String> {
    (!around_code.is_empty()).then(|| around_code.join(&code(text)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_code_cannot_leave_its_place_in_a_url() {
        let url = super::docs_url(&["/errors?code=", "#top"], "a&b #é%");
        assert_eq!(url.unwrap(), "/errors?code=a%26b%20%23%C3%A9%25#top");
    }
}
