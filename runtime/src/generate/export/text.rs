//! Text as Windows and editors save it.

/// Reads UTF-8 or UTF-16. The error continues the words "the file is".
pub(super) fn decode(bytes: &[u8]) -> Result<String, String> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err("UTF-32; save it as UTF-8".into()),
        // Without a mark, the zero beside the first character, which is ASCII, tells the order.
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
            format!("not UTF-8 at line {line}; save it as UTF-8")
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>();
    text.ok().filter(|_| rest.is_empty()).ok_or_else(|| "UTF-16 that is cut off or broken".into())
}

/// Without a byte-order mark, with `\n` for each line ending, and with one at the end.
pub(super) fn normalized(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
    text.replace("\r\n", "\n").replace('\r', "\n") + "\n"
}
