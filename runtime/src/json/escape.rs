//! JSON strings, escaped byte for byte as serde_json escapes them.

/// Appends `text` as a JSON string, with its quotes.
#[inline]
pub(crate) fn write_string(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    if needs_escapes(text) {
        write_escaped(out, text);
    } else {
        out.extend_from_slice(text);
    }
    out.push(b'"');
}

/// Escapes the text that was appended to `out` from `start` on.
#[inline]
pub(crate) fn escape_tail(out: &mut Vec<u8>, start: usize) {
    if needs_escapes(&out[start..]) {
        let text = out.split_off(start);
        write_escaped(out, &text);
    }
}

/// Looks at eight bytes at a time. The last word overlaps the one before it.
#[inline]
fn needs_escapes(text: &[u8]) -> bool {
    let flags = if let Some(last) = text.last_chunk::<8>() {
        let (words, _) = text.as_chunks::<8>();
        let flags = |word: &[u8; 8]| special_bytes(u64::from_ne_bytes(*word));
        words.iter().fold(flags(last), |found, word| found | flags(word))
    } else if let (Some(head), Some(tail)) = (text.first_chunk::<4>(), text.last_chunk::<4>()) {
        let half = |bytes: &[u8; 4]| u64::from(u32::from_ne_bytes(*bytes));
        special_bytes(half(head) << 32 | half(tail))
    } else {
        return text.iter().any(|&byte| is_special(byte));
    };
    flags != 0
}

/// Nonzero if and only if one of the word's bytes [is special](is_special).
#[inline]
const fn special_bytes(word: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xff;
    // A byte below the subtrahend borrows, which sets its high bit. `!word` drops the bytes that
    // had that bit already.
    let control = word.wrapping_sub(ONES * 0x20);
    let quote = (word ^ (ONES * b'"' as u64)).wrapping_sub(ONES);
    let backslash = (word ^ (ONES * b'\\' as u64)).wrapping_sub(ONES);
    (control | quote | backslash) & !word & (ONES * 0x80)
}

const fn is_special(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

#[cold]
fn write_escaped(out: &mut Vec<u8>, text: &[u8]) {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    for &byte in text {
        match byte {
            b'"' | b'\\' => out.extend([b'\\', byte]),
            0x08 => out.extend(b"\\b"),
            0x0c => out.extend(b"\\f"),
            b'\n' => out.extend(b"\\n"),
            b'\r' => out.extend(b"\\r"),
            b'\t' => out.extend(b"\\t"),
            ..0x20 => {
                out.extend(b"\\u00");
                out.extend([HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]);
            }
            _ => out.push(byte),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scan_finds_exactly_the_special_bytes_at_every_position() {
        for filler in [b' ', b'a', 0x7f, 0x80, 0xa2, 0xdc, 0xff] {
            for (len, byte) in (1..=25).flat_map(|len| (0..=255).map(move |byte| (len, byte))) {
                for position in 0..len {
                    let mut text = vec![filler; len];
                    text[position] = byte;
                    assert_eq!(needs_escapes(&text), is_special(byte), "{text:?}");
                }
            }
        }
    }

    #[test]
    fn escapes_match_serde_json() {
        let text: String = ('\0'..='\u{100}').chain(['\u{2028}', '🦀']).collect();
        let mut out = Vec::new();
        write_string(&mut out, text.as_bytes());
        assert_eq!(out, serde_json::to_vec(&text).unwrap());
    }
}
