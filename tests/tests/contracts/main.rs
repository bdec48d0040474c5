//! The reference page, the manifest and the exports.

mod awkward;
mod builds;
mod changes;
mod described;
mod files;
mod formatters;
mod forms;
mod generators;
mod identity;
mod manifest;
mod modules;
mod openapi;
mod page;
mod promise;
mod schemas;
mod stored;
mod subsets;

/// The same text as Windows and editors save it.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("no final newline", text.trim_end().into()),
        ("two final newlines", format!("{text}\n").into()),
        ("UTF-16 LE", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", windows.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ]
}
