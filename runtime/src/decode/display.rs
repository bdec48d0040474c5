//! A received error in a log.

use std::fmt::{self, Write as _};

use super::received::Received;
use crate::text::char_boundary;

/// The most bytes that are shown of any one text.
const SHORT: usize = 256;

/// Text from the network, which must not flood a log, forge its lines or drive a terminal.
struct OneLine<'a>(&'a str);

impl fmt::Display for OneLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, rest) = self.0.split_at(char_boundary::floor(self.0, SHORT));
        for character in shown.chars() {
            let moves_text = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if character.is_control() || moves_text {
                write!(f, "{}", character.escape_default())?;
            } else {
                f.write_char(character)?;
            }
        }
        f.write_str(if rest.is_empty() { "" } else { "…" })
    }
}

/// Shows one line: `HTTP 404 order_not_found: Order 7 was not found. (request id req_1)`.
impl fmt::Display for Received {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HTTP {}", self.status().as_str())?;
        if let Some(name) = self.code().or(self.status().canonical_reason()) {
            write!(f, " {}", OneLine(name))?;
        }
        let unread = self.code().is_none().then(|| self.body_excerpt());
        if let Some(text) = self.message().or(unread).filter(|text| !text.is_empty()) {
            write!(f, ": {}", OneLine(text))?;
        }
        match self.request_id() {
            Some(id) => write!(f, " (request id {})", OneLine(id)),
            None => Ok(()),
        }
    }
}

/// Leaves out the headers, which may hold cookies.
impl fmt::Debug for Received {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Received");
        fields
            .field("status", &self.status())
            .field("code", &self.code())
            .field("message", &self.message())
            .field("request_id", &self.request_id())
            .field("retry", &self.retry())
            .field("retry_after", &self.retry_after())
            .field("details", self.details())
            .field("issues", self.issues());
        if self.code().is_none() {
            fields.field("body_excerpt", &self.body_excerpt());
        }
        fields.finish_non_exhaustive()
    }
}

impl std::error::Error for Received {}
