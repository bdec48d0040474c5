//! What is done to constant text at compile time, so that the runtime need not.

/// The text as it stands between the quotes of a JSON string, in serde_json's spelling.
pub fn json_escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' => escaped.push_str("\\\""),
            '\\' => escaped.push_str("\\\\"),
            '\u{8}' => escaped.push_str("\\b"),
            '\u{c}' => escaped.push_str("\\f"),
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '\t' => escaped.push_str("\\t"),
            ..' ' => escaped.push_str(&format!("\\u{:04x}", u32::from(character))),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// FNV-1a, which unlike the standard library's hasher is the same under every compiler.
pub fn hash(text: &str) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for &byte in text.as_bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    }
    hash
}

/// A code's hash for the runtime's check of nested catalogs, which uses the low bits.
pub fn code_hash(code: &str) -> u32 {
    let hash = hash(code);
    (hash ^ (hash >> 32)) as u32
}

/// Whether HTTP allows the text as a header's name (RFC 9110, 5.1).
pub fn is_header_name(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !name.is_empty() && name.bytes().all(is_allowed)
}

/// Whether HTTP allows the text as a header's value (RFC 9110, 5.5), obsolete forms aside.
pub fn is_header_value(value: &str) -> bool {
    value.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ' || byte == b'\t')
}

#[cfg(test)]
mod tests {
    #[test]
    fn escapes_match_serde_json() {
        let text: String = ('\0'..='\u{100}').chain(['\u{2028}', '🦀']).collect();
        let quoted = format!("\"{}\"", super::json_escaped(&text));
        assert_eq!(quoted, serde_json::to_string(&text).unwrap());
    }
}
