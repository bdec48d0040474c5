//! A multipart body (RFC 2046, 5.1.1) without its boundary.

use memchr::memmem::{self, Finder};

use super::canonical::{self, Field};
use super::parameters;

/// The parts keep their order.
pub(super) fn canonical(body: &[u8], boundary: &[u8]) -> Option<Vec<u8>> {
    let (mut out, parts) = split(body, boundary)?;
    parts.iter().for_each(|part| canonical::put_text(&mut out, part));
    Some(out)
}

/// Only the parts of one name keep their order.
pub(super) fn canonical_form(body: &[u8], boundary: &[u8]) -> Option<Vec<u8>> {
    let (mut out, parts) = split(body, boundary)?;
    let mut fields = Vec::with_capacity(parts.len());
    for part in parts {
        let start = out.len();
        canonical::put_text(&mut out, name_of(part).unwrap_or_default());
        canonical::put_text(&mut out, part);
        fields.push(Field::ending(&out, start)?);
    }
    canonical::sort(&mut out, &mut fields, canonical::compare_form_names);
    Some(out)
}

/// Returns the canonical form of the text around the parts, and each part with its headers.
fn split<'a>(body: &'a [u8], boundary: &[u8]) -> Option<(Vec<u8>, Vec<&'a [u8]>)> {
    let delimiter = [b"\r\n--", boundary].concat();
    let finder = Finder::new(&delimiter);
    let cut =
        |text: &'a [u8]| finder.find(text).map(|at| (&text[..at], &text[at + delimiter.len()..]));
    let (preamble, mut rest) = match body.strip_prefix(&delimiter[2..]) {
        Some(rest) => (&[][..], rest),
        None => cut(body)?,
    };
    let mut parts = Vec::new();
    let epilogue = loop {
        if let Some(epilogue) = rest.strip_prefix(b"--") {
            break epilogue;
        }
        let padding = rest.iter().take_while(|byte| b" \t".contains(byte)).count();
        let (part, after) = cut(rest[padding..].strip_prefix(b"\r\n")?)?;
        parts.push(part);
        rest = after;
    };
    let mut out = Vec::with_capacity(body.len());
    canonical::put_text(&mut out, preamble.trim_ascii());
    canonical::put_text(&mut out, epilogue.trim_ascii());
    Some((out, parts))
}

fn name_of(part: &[u8]) -> Option<&[u8]> {
    const HEADER: &[u8] = b"content-disposition:";
    let headers = &part[..memmem::find(part, b"\r\n\r\n").unwrap_or(part.len())];
    let disposition = headers.split(|&byte| byte == b'\n').find_map(|line| {
        let (name, value) = line.split_at_checked(HEADER.len())?;
        name.eq_ignore_ascii_case(HEADER).then_some(value)
    })?;
    parameters::find(disposition, "name")
}
