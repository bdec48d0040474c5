//! JSON that goes into a page or into source code.

/// Escapes what JSON allows in a string, but would end a `<script>` or a line of source code.
pub(crate) fn embeddable(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        if character == '<' || character > '~' && is_invisible(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Whether the character breaks a line, or changes the order in which others are shown.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}
