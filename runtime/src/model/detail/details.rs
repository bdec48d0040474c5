//! The values of one error's details.

use std::fmt;

use serde::de::DeserializeOwned;
use serde::ser::{Error as _, SerializeMap as _};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::text::json::Document;
use crate::text::texts::{Piece, Texts};

/// The details of one error, ordered by key. In a response, they are sent where the envelope has
/// `..details` or `detail("key")`.
///
/// Each is kept as JSON text, so a number of any size keeps its digits.
///
/// ```
/// use api_error_catalog::{ApiErrorCatalog, Received, http::Response};
/// # #[derive(Debug, ApiErrorCatalog)]
/// # enum ApiError {}
///
/// let body = r#"{"error":{"code":"over_quota","details":{"limit":100,"plan":"free"}}}"#;
/// let received = Received::new(ApiError::CATALOG, &Response::new(body));
///
/// assert_eq!(received.details().get::<u64>("limit"), Some(100));
/// assert_eq!(received.details().get::<u64>("plan"), None);
/// assert_eq!(received.details().json("plan"), Some(r#""free""#));
/// ```
#[derive(Clone, Default)]
pub struct Details {
    texts: Texts,
    /// Ordered by key, with each key once.
    all: Vec<Stored>,
}

#[derive(Clone, Copy)]
struct Stored {
    key: Piece,
    json: Piece,
    /// `..details_as_text` writes both `7` and `"7"` as `"7"`. This is the less likely of the two.
    other_json: Option<Piece>,
}

impl Details {
    /// One detail, or `None` if it is absent or not a `T`. Any detail can be read as a
    /// `serde_json::Value`, and `7.0` can be read as an integer.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let stored = self.all[self.position(key).ok()?];
        parse(self.texts.get(stored.json)).or_else(|| parse(self.texts.get(stored.other_json?)))
    }

    /// One detail as JSON text.
    pub fn json(&self, key: &str) -> Option<&str> {
        Some(self.texts.get(self.all[self.position(key).ok()?].json))
    }

    /// Each key with its JSON text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all.iter().map(|it| (self.texts.get(it.key), self.texts.get(it.json)))
    }

    /// The number of details.
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn position(&self, key: &str) -> Result<usize, usize> {
        self.all.binary_search_by(|it| self.texts.get(it.key).cmp(key))
    }

    /// Adds a detail, unless there is one with its key.
    pub(crate) fn add(&mut self, key: &str, json: &str) {
        let earlier = self.len();
        self.push(key, json, None);
        self.settle(earlier);
    }

    #[inline]
    pub(crate) fn reserve(&mut self, bytes: usize) {
        if self.all.is_empty() {
            self.texts = Texts::with_capacity(bytes.min(1024));
        }
    }

    /// Leaves the details out of order until they [`settle`](Self::settle).
    #[inline]
    pub(crate) fn push(&mut self, key: &str, json: &str, other_json: Option<&str>) {
        let (key, json) = (self.texts.keep(key), self.texts.keep(json));
        let other_json = other_json.map(|other| self.texts.keep(other));
        self.all.push(Stored { key, json, other_json });
    }

    /// Of a repeated key, one among the `earlier` first details counts, or else the last.
    #[inline]
    pub(crate) fn settle(&mut self, earlier: usize) {
        let Self { texts, all } = self;
        if all.len() > earlier.max(1) {
            all[earlier..].reverse();
            all.sort_by_key(|it| texts.get(it.key));
            all.dedup_by_key(|it| texts.get(it.key));
        }
    }
}

fn parse<T: DeserializeOwned>(json: &str) -> Option<T> {
    let as_it_is = || serde_json::from_str(json).ok();
    let with_integers = || serde_json::from_str(&Document::whole(json)?.with_plain_integers()).ok();
    exact_float(json).or_else(as_it_is).or_else(with_integers)
}

/// Without its `float_roundtrip` feature, serde_json may read a float's last bit wrong.
fn exact_float<T: DeserializeOwned>(json: &str) -> Option<T> {
    // It reads an integer right.
    if json.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let number = serde_json::Number::from_f64(json.parse().ok()?)?;
    let has_every_digit = number.to_string() == json;
    has_every_digit.then(|| serde_json::from_value(number.into()).ok())?
}

/// Writes a JSON object. It is meant for serde_json, the only format that takes JSON text as it is.
impl Serialize for Details {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.len()))?;
        for (key, json) in self.iter() {
            let json: &RawValue = serde_json::from_str(json).map_err(S::Error::custom)?;
            map.serialize_entry(key, json)?;
        }
        map.end()
    }
}

/// Compares the JSON as text.
impl PartialEq for Details {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Details {}

impl fmt::Debug for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        for (key, json) in self.iter() {
            map.entry(&key, &format_args!("{json}"));
        }
        map.finish()
    }
}
