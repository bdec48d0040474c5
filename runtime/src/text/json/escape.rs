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

/// Looks at sixteen bytes at a time. The last block overlaps the one before it, and a shorter text
/// fills a block with its two ends.
#[inline(always)]
pub(crate) fn needs_escapes(text: &[u8]) -> bool {
    if let Some(last) = text.last_chunk::<16>() {
        let (blocks, _) = text[..text.len() - 1].as_chunks::<16>();
        let mut found = specials(*last);
        for &block in blocks {
            found |= specials(block);
        }
        found != 0
    } else if let (Some(&head), Some(&tail)) = (text.first_chunk::<8>(), text.last_chunk::<8>()) {
        specials(joined(&[head, tail])) != 0
    } else if let (Some(&head), Some(&tail)) = (text.first_chunk::<4>(), text.last_chunk::<4>()) {
        specials(joined(&[head, tail, head, tail])) != 0
    } else {
        text.iter().any(|&byte| is_special(byte))
    }
}

/// Without a branch, so that it compiles to a few vector instructions.
#[inline(always)]
fn specials(mut block: [u8; 16]) -> u128 {
    for byte in &mut block {
        *byte = u8::from(is_special(*byte)).wrapping_neg();
    }
    u128::from_ne_bytes(block)
}

#[inline(always)]
fn joined<const N: usize>(parts: &[[u8; N]]) -> [u8; 16] {
    std::array::from_fn(|at| parts.as_flattened()[at])
}

#[inline(always)]
const fn is_special(byte: u8) -> bool {
    (byte < 0x20) | (byte == b'"') | (byte == b'\\')
}

#[cold]
pub(crate) fn write_escaped(out: &mut Vec<u8>, text: &[u8]) {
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
            for (len, byte) in (1..=35).flat_map(|len| (0..=255).map(move |byte| (len, byte))) {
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
