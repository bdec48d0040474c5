//! `Serialize`, by replaying the rendered JSON: with one encoder, the two cannot disagree.

use serde::ser::{Error as _, Serialize, Serializer};

use super::render::Render;
use crate::text::json::split;

impl Serialize for Render<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Replay(&self.to_json()).serialize(serializer)
    }
}

/// One JSON value, without space around it.
struct Replay<'a>(&'a str);

impl Serialize for Replay<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.0;
        match text.bytes().next() {
            // The parts are collected first, as some formats must know their number.
            Some(b'{') => {
                let members = split::members(text).map(|(key, value)| (key, Replay(value)));
                serializer.collect_map(Vec::from_iter(members))
            }
            Some(b'[') => serializer.collect_seq(Vec::from_iter(split::items(text).map(Replay))),
            Some(b'"') => serializer.serialize_str(&split::string(text)),
            Some(b'n') => serializer.serialize_unit(),
            Some(b't' | b'f') => serializer.serialize_bool(text == "true"),
            _ => serialize_number(text, serializer),
        }
    }
}

/// Uses the standard parsers, which are exact where serde_json's default rounds.
fn serialize_number<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if let Ok(number) = text.parse() {
        serializer.serialize_u64(number)
    } else if let Ok(number) = text.parse() {
        serializer.serialize_i64(number)
    } else if let Ok(number) = text.parse() {
        serializer.serialize_u128(number)
    } else if let Ok(number) = text.parse() {
        serializer.serialize_i128(number)
    } else {
        serializer.serialize_f64(text.parse().map_err(S::Error::custom)?)
    }
}
