//! `Accept` (RFC 9110, 12.5.1).

use super::weighted::Element;

/// The weight that `Accept` gives `content_type`: that of the most specific range which matches
/// it, or 0 if none does.
pub(super) fn weight(accept: &[Element<'_>], content_type: &str) -> u16 {
    let Some(offered) = Element::parse(content_type.as_bytes()) else { return 0 };
    let ranked = |range: Element<'_>| Some((specificity(range, offered)?, range.weight));
    accept.iter().copied().filter_map(ranked).max().map_or(0, |(_, weight)| weight)
}

/// Orders `*/*`, `text/*`, `text/plain` and `text/plain;format=flowed` in that way. Returns `None`
/// if `range` does not match `offered`.
fn specificity(range: Element<'_>, offered: Element<'_>) -> Option<(u8, usize)> {
    let starts_with = |start: &[u8]| {
        offered.value.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
    };
    let level = match range.value {
        b"*/*" => 0,
        [kind @ .., b'*'] if kind.ends_with(b"/") && starts_with(kind) => 1,
        whole if whole.eq_ignore_ascii_case(offered.value) => 2,
        _ => return None,
    };
    // Every body is UTF-8, whether or not its content type says so.
    let own = || offered.parameters().chain([(&b"charset"[..], &b"utf-8"[..])]);
    let is_offered = |(name, value): (&[u8], &[u8])| {
        own().any(|own| own.0.eq_ignore_ascii_case(name) && own.1.eq_ignore_ascii_case(value))
    };
    let count = |count, parameter| is_offered(parameter).then_some(count + 1);
    Some((level, range.parameters().try_fold(0, count)?))
}
