//! `Serialize`, by replaying the rendered JSON: with one encoder, the two cannot disagree.

use serde::ser::{Error as _, Serialize, Serializer};
use serde_json::value::RawValue;

use super::render::Render;
use crate::text::json;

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
            Some(b'{') => {
                let members = json::members(text.as_bytes()).map_err(S::Error::custom)?;
                serializer.collect_map(members.iter().map(|(key, raw)| (key, Replay(raw.get()))))
            }
            Some(b'[') => {
                let items: Vec<&RawValue> = serde_json::from_str(text).map_err(S::Error::custom)?;
                serializer.collect_seq(items.iter().map(|raw| Replay(raw.get())))
            }
            Some(b'"') => {
                let string: String = serde_json::from_str(text).map_err(S::Error::custom)?;
                serializer.serialize_str(&string)
            }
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
