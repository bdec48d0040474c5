//! A header's value with parameters, such as `multipart/form-data; boundary="a b"`.

pub(super) fn without(header: &[u8]) -> &[u8] {
    pieces(header).next().unwrap_or_default().trim_ascii()
}

/// The value of one parameter, without its quotes.
pub(super) fn find<'a>(header: &'a [u8], wanted: &str) -> Option<&'a [u8]> {
    pieces(header).skip(1).find_map(|parameter| {
        let mut halves = parameter.splitn(2, |&byte| byte == b'=').map(<[u8]>::trim_ascii);
        let (name, value) = (halves.next()?, halves.next()?);
        name.eq_ignore_ascii_case(wanted.as_bytes()).then_some(match value {
            [b'"', inside @ .., b'"'] => inside,
            bare => bare,
        })
    })
}

fn pieces(header: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    header.split(move |&byte| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = is_quoted && byte == b'\\' && !is_escaped;
        byte == b';' && !is_quoted
    })
}
