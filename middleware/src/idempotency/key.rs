//! Reading the `Idempotency-Key` header.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use http::{HeaderMap, HeaderName};

use super::error::KeyFault;

pub(super) const HEADER: HeaderName = HeaderName::from_static("idempotency-key");

/// The key without its quotes, so that both spellings name one record.
pub(super) fn read<'a>(
    headers: &'a HeaderMap,
    length: &RangeInclusive<usize>,
) -> Result<Cow<'a, str>, KeyFault> {
    let mut values = headers.get_all(HEADER).iter();
    let value = values.next().ok_or(KeyFault::Missing)?;
    if values.next().is_some() {
        return Err(KeyFault::Repeated);
    }
    let text = value.to_str().map_err(|_| KeyFault::Malformed)?.trim_ascii();
    let key = match text.strip_prefix('"') {
        Some(quoted) => Cow::Owned(unquote(quoted)?),
        // This is how proxies and `fetch` join two headers of one name.
        None if text.contains(", ") => return Err(KeyFault::Repeated),
        None => Cow::Borrowed(text),
    };
    if key.trim_ascii().is_empty() {
        Err(KeyFault::Blank)
    } else if key.contains('\t') {
        Err(KeyFault::Malformed)
    } else if key.len() < *length.start() {
        Err(KeyFault::TooShort(*length.start()))
    } else if key.len() > *length.end() {
        Err(KeyFault::TooLong(*length.end()))
    } else {
        Ok(key)
    }
}

/// A structured field's string (RFC 8941, 3.3.3), from after its opening quote. Parameters mean
/// nothing for this header.
fn unquote(quoted: &str) -> Result<String, KeyFault> {
    let mut key = String::with_capacity(quoted.len());
    let mut rest = quoted.chars();
    loop {
        match rest.next().ok_or(KeyFault::Malformed)? {
            '"' => break,
            '\\' => {
                let escaped = rest.next().filter(|escaped| matches!(escaped, '"' | '\\'));
                key.push(escaped.ok_or(KeyFault::Malformed)?);
            }
            other => key.push(other),
        }
    }
    match rest.next() {
        None | Some(';') => Ok(key),
        Some(',') => Err(KeyFault::Repeated),
        Some(_) => Err(KeyFault::Malformed),
    }
}
