//! The message for a bare 4xx, from its text. When an extractor of axum or actix-web refuses a
//! request, that text is all that the error layer sees of it.

use std::borrow::Cow;

use super::serde_words::{LONGEST_QUOTE, in_json_words, scalar};
use crate::model::issues::shorten::{LONGEST_MESSAGE, shortened};

const STARTS: [&str; 12] = [
    // axum
    "Failed to deserialize ",
    "Failed to parse the request body as JSON",
    "Failed to buffer the request body",
    "Expected request with `Content-Type",
    "Invalid URL: ",
    // actix-web
    "Json deserialize error: ",
    "Query deserialize error: ",
    "Path deserialize error: ",
    "Parse error: ",
    "can not parse ",
    // Its `Path` sends serde's message alone.
    "invalid type: ",
    "invalid value: ",
];

/// Whether a body that starts so is an extractor's refusal.
pub fn is_rejection(text: &[u8]) -> bool {
    STARTS.iter().any(|start| text.starts_with(start.as_bytes()))
}

/// `None` if the text is not fit to be a message.
pub fn client_message(text: &[u8]) -> Option<Cow<'_, str>> {
    let message = str::from_utf8(text).ok()?.trim();
    if is_rejection(text) {
        return Some(unparsed_parameter(message).unwrap_or_else(|| in_json_words(message)).into());
    }
    (1..=LONGEST_MESSAGE).contains(&message.len()).then_some(message.into())
}

fn unparsed_parameter(message: &str) -> Option<String> {
    let (start, name) = message.rsplit_once(" to a ")?;
    let wanted = scalar(name.trim_matches('`'))?;
    Some(format!("{} to {wanted}", shortened(start, 2 * LONGEST_QUOTE)))
}
