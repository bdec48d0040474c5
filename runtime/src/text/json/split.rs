//! Takes apart JSON that this crate has written, one level at a time.
//!
//! The text is known to be valid, so nothing is checked. serde_json's parser would do the same,
//! but every program that renders an error would link it, with its float formatting.

use std::iter;

use super::unescape::unescape;

/// The keys of an object in their order, each with the JSON of its value.
pub(crate) fn members(object: &str) -> impl Iterator<Item = (String, &str)> {
    let mut parts = items(object);
    iter::from_fn(move || Some((string(parts.next()?), parts.next()?)))
}

/// The JSON of each item of a list. For an object, keys and values alternate.
pub(crate) fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut rest = inside(list);
    iter::from_fn(move || {
        let (item, after) = rest.split_at(first_length(rest));
        rest = after.get(1..).unwrap_or_default();
        Some(item.trim_ascii()).filter(|item| !item.is_empty())
    })
}

/// The text of a JSON string.
pub(crate) fn string(json: &str) -> String {
    unescape(inside(json))
}

/// What stands between the quotes or brackets.
fn inside(json: &str) -> &str {
    json.get(1..json.len().saturating_sub(1)).unwrap_or_default()
}

/// The position of the first comma or colon that is outside all strings and brackets.
fn first_length(values: &str) -> usize {
    let (mut depth, mut is_in_string, mut is_escaped) = (0_isize, false, false);
    for (position, byte) in values.bytes().enumerate() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            b',' | b':' if depth == 0 => return position,
            _ => {}
        }
    }
    values.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separators_inside_strings_and_brackets_do_not_split() {
        let object = r#"{"a:\"b\\":"],\"é","c" : [1, {"d":2}],"":{}}"#;
        let expected = [("a:\"b\\", r#""],\"é""#), ("c", r#"[1, {"d":2}]"#), ("", "{}")];
        assert_eq!(Vec::from_iter(members(object)), expected.map(|(key, it)| (key.into(), it)));
        assert_eq!(Vec::from_iter(items(expected[1].1)), ["1", r#"{"d":2}"#]);
    }

    #[test]
    fn an_empty_list_or_object_has_no_parts() {
        assert_eq!((items("[]").count(), items("[ ]").count(), members("{}").count()), (0, 0, 0));
    }
}
