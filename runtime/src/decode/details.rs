//! The details of a received error.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// The members that stand where a response's envelope has `..details`, ordered by key.
///
/// Each is kept as the JSON that arrived, so a number of any size keeps its digits.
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
pub struct Details(BTreeMap<String, Box<RawValue>>);

impl Details {
    /// One detail, or `None` if it is absent or not a `T`. A `serde_json::Value` takes any.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let json = self.json(key)?;
        exact_float(json).or_else(|| serde_json::from_str(json).ok())
    }

    /// One detail as JSON text.
    pub fn json(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|json| json.get())
    }

    /// Each key with its JSON text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, json)| (key.as_str(), json.get()))
    }

    /// The number of details.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn insert(&mut self, key: &str, json: &RawValue) {
        self.0.entry(key.to_owned()).or_insert_with(|| json.to_owned());
    }
}

/// Without its `float_roundtrip` feature, serde_json may read a float's last bit wrong.
fn exact_float<T: DeserializeOwned>(json: &str) -> Option<T> {
    let number = serde_json::Number::from_f64(json.parse().ok()?)?;
    let has_every_digit = number.to_string() == json;
    has_every_digit.then(|| serde_json::from_value(number.into()).ok())?
}

/// Writes a JSON object. It is meant for serde_json, the only format that takes JSON text as it is.
impl Serialize for Details {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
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
