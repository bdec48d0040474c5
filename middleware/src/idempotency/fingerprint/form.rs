//! A URL-encoded form without its escapes and the order of its fields.
//!
//! form_urlencoded would make one character of all bytes that are not UTF-8, and take any text at
//! all for a form.

use super::canonical::{self, Field};

pub(super) fn canonical(body: &[u8]) -> Option<Vec<u8>> {
    let encoded_fields = || body.split(|&byte| byte == b'&').filter(|field| !field.is_empty());
    let count = encoded_fields().count();
    // A field grows by one byte, and by about one more for each 128. Sorting needs a second copy.
    let mut out = Vec::with_capacity(2 * (body.len() + 1 + count + body.len() / 128));
    let (mut fields, mut text) = (Vec::with_capacity(count), Vec::new());
    for field in encoded_fields() {
        let (start, mut halves) = (out.len(), field.splitn(2, |&byte| byte == b'='));
        // Even `curl -d` leaves these only in a value, so this is other text under a form's type.
        let name = halves.next().filter(|name| memchr::memchr2(b' ', b'"', name).is_none())?;
        canonical::put_text(&mut out, decode(name, &mut text)?);
        let value = halves.next();
        out.push(value.is_some().into());
        if let Some(value) = value {
            canonical::put_text(&mut out, decode(value, &mut text)?);
        }
        fields.push(Field::ending(&out, start)?);
    }
    canonical::sort(&mut out, &mut fields, canonical::compare_form_names);
    Some(out)
}

fn decode<'a>(encoded: &[u8], text: &'a mut Vec<u8>) -> Option<&'a [u8]> {
    text.clear();
    let mut rest = encoded.iter().copied();
    while let Some(byte) = rest.next() {
        let mut digit = || char::from(rest.next()?).to_digit(16);
        text.push(match byte {
            b'+' => b' ',
            b'%' => u8::try_from(digit()? << 4 | digit()?).ok()?,
            ..b' ' => return None,
            other => other,
        });
    }
    Some(text)
}
