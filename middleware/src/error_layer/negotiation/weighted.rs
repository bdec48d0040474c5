//! Headers that list values with weights, such as `de-AT, en;q=0.5` (RFC 9110, 5.6 and 12.4.2).
//!
//! They are outside input. What is malformed is skipped, and what is beyond the limits is not read.

use std::iter;

const MOST_BYTES_OF_A_LINE: usize = 8 * 1024;
const MOST_ELEMENTS: usize = 128;

/// The weight of an element without `q`. Weights are in thousandths.
const FULL_WEIGHT: u16 = 1000;

/// One element of a list.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub(super) value: &'a [u8],
    pub(super) weight: u16,
    /// What follows the first `;`.
    parameters: Option<&'a [u8]>,
}

impl<'a> Element<'a> {
    /// Returns `None` for an empty element, and for one whose `q` is not a weight.
    pub(super) fn parse(text: &'a [u8]) -> Option<Self> {
        let (value, parameters) = split_once(text, b';');
        let q = split(parameters, b';').filter_map(parameter).find(|(name, _)| is_q(name));
        let weight = q.map_or(Some(FULL_WEIGHT), |(_, text)| weight(text))?;
        (!value.is_empty()).then_some(Self { value, weight, parameters })
    }

    /// The name and value of each parameter before `q`.
    pub(super) fn parameters(self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        split(self.parameters, b';').filter_map(parameter).take_while(|(name, _)| !is_q(name))
    }
}

/// The elements of all lines of one header.
pub(super) fn elements<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Vec<Element<'a>> {
    let texts = lines.flat_map(|line| split(Some(within_limit(line)), b','));
    texts.take(MOST_ELEMENTS).filter_map(Element::parse).collect()
}

/// A long line is cut at a comma, because the rest of `fr;q=0` must not count as `fr`.
fn within_limit(line: &[u8]) -> &[u8] {
    if line.len() <= MOST_BYTES_OF_A_LINE {
        return line;
    }
    &line[..line[..MOST_BYTES_OF_A_LINE].iter().rposition(|&byte| byte == b',').unwrap_or(0)]
}

fn split(mut rest: Option<&[u8]>, separator: u8) -> impl Iterator<Item = &[u8]> {
    iter::from_fn(move || {
        let part;
        (part, rest) = split_once(rest?, separator);
        Some(part)
    })
}

/// Splits at the first `separator` outside quotes, and trims the first part.
fn split_once(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    let mut bytes = text.iter();
    while let Some(&found) = bytes.find(|&&byte| byte == separator || byte == b'"') {
        if found == separator {
            let rest = bytes.as_slice();
            return (text[..text.len() - rest.len() - 1].trim_ascii(), Some(rest));
        }
        // Skips to the closing quote. A backslash escapes the byte after it.
        while bytes.find(|byte| matches!(byte, b'"' | b'\\')) == Some(&b'\\') {
            bytes.next();
        }
    }
    (text.trim_ascii(), None)
}

/// A quoted value means the same as a bare one.
fn parameter(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, rest) = text.split_at(text.iter().position(|&byte| byte == b'=')?);
    let ([b'"', value @ .., b'"'] | value) = rest[1..].trim_ascii();
    Some((name.trim_ascii(), value))
}

const fn is_q(name: &[u8]) -> bool {
    matches!(name, b"q" | b"Q")
}

/// A number from 0 to 1 with at most three decimals.
fn weight(text: &[u8]) -> Option<u16> {
    let (whole, decimals) = match text {
        [whole] => (whole, &[][..]),
        [whole, b'.', decimals @ ..] if decimals.len() <= 3 => (whole, decimals),
        _ => return None,
    };
    let mut digits = iter::once(whole).chain(decimals).chain(iter::repeat(&b'0')).take(4);
    let add =
        |sum: u16, digit: &u8| digit.is_ascii_digit().then(|| sum * 10 + u16::from(digit - b'0'));
    digits.try_fold(0, add).filter(|&weight| weight <= FULL_WEIGHT)
}
